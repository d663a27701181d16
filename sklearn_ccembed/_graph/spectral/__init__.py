"""Measures from eigenvectors and linear systems."""
