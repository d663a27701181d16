"""The graph as every later stage sees it, and the parser of in-memory input."""
