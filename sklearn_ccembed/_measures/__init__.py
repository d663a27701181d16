"""Centralities, dissimilarities and radius maps."""
