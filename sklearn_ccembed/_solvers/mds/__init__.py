"""Stress majorisation on the rings."""
