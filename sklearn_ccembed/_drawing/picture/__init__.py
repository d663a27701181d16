"""A Scene, drawn with matplotlib. Only plot.py may be imported without it."""
