"""Layouts as files, and back."""
