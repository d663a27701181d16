"""A Scene, as one interactive page. assets/ has its script, in modules with one job each."""
