"""Pickles of format 1 look for Memory here."""

from .components import Memory

__all__ = ["Memory"]
