"""Turning single nodes along their rings, to remove crossings."""
