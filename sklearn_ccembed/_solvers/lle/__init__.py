"""Locally linear embedding on the rings."""
