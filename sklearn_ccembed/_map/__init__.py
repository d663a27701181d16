"""One call from a network to its map: the choices that are made for the user."""
