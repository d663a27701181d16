"""The key of a two-mode network, whose second mode is drawn as squares."""

import numpy as np

from .._base.text import printable
from .._network.container import Network, details, listed_edges
from .encodings import Entry, Legend

# Headings that any list of edges may have, and that tell nothing about the modes.
_MERE_ENDS = {"source", "target", "from", "to", "src", "dst", "u", "v", "node1", "node2"}


def key_of_modes(network: Network, squares: np.ndarray, color: np.ndarray) -> Legend:
    """Each mode's mark, name and number of nodes."""
    names = _from_attribute(network, squares) or _from_headings(network, squares)
    entries = [
        Entry(f"{name} ({count:,})", color, mark=mark)
        for name, count, mark in zip(names or ("first", "second"), np.bincount(squares), "os")
    ]
    return Legend("Modes", entries)


def _from_attribute(network: Network, squares: np.ndarray) -> list[str] | None:
    """The values of a node attribute that has one text for each mode."""
    for column in network.node_attributes.values():
        texts = [column[np.argmin(squares)], column[np.argmax(squares)]]
        are_names = all(isinstance(text, str) and text for text in texts) and len(set(texts)) == 2
        if are_names and all(
            isinstance(value, str) and value == texts[mode]
            for value, mode in zip(column, squares.tolist())
        ):
            return list(map(printable, texts))
    return None


def _from_headings(network: Network, squares: np.ndarray) -> list[str] | None:
    """The headings of an edge list's two columns, if each column holds one mode."""
    headings = details(network).end_names
    if headings is None or _MERE_ENDS.intersection(map(str.lower, headings)):
        return None
    if not np.all(squares[listed_edges(network).ends] == (False, True)):
        return None
    return list(headings)
