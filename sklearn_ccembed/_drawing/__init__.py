"""A Layout becomes a Scene, and a Scene a picture or a page."""
