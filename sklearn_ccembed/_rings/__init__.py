"""Radius maps, the paper's f, and the scale that a picture reads off them."""
