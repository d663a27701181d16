"""Self-loops: small circles beside their nodes."""

from typing import NamedTuple

import numpy as np

from .._base.geometry import angles_of
from .._network.container import Network, details
from .._result.layout import Layout

# In points: how far a loop reaches beyond its node's marker, and each further one beyond that.
_REACH = 16.0
_NEXT_REACH = 7.0
# A loop points this far aside from straight outward, so that those on the rim clear the arcs.
_TURN = np.radians(80)


class Loops(NamedTuple):
    rows: np.ndarray  # Of their nodes.
    ways: np.ndarray  # Each is a circle through its node's middle, which lies this way from it,
    reaches: np.ndarray  # and ends so many points beyond the marker.
    colors: np.ndarray
    widths: np.ndarray
    texts: list[str]  # Empty unless the edges are labelled.


def listed_loops(network: Network) -> np.ndarray:
    """The places of the self-loops in the list of edges. Like any edge, one of weight 0 is none."""
    listed = details(network).listed
    if listed is None:
        return np.zeros(0, np.intp)
    is_loop = listed.ends[:, 0] == listed.ends[:, 1]
    if listed.weights is not None:
        is_loop &= listed.weights > 0
    return np.flatnonzero(is_loop)


def build_loops(
    layout: Layout, rows: np.ndarray, colors: np.ndarray, widths: np.ndarray, texts: list[str]
) -> Loops:
    """A loop for each row. The colours and widths may be one for all."""
    angles = angles_of(layout.positions[rows] - layout.scale.centre) + _TURN
    earlier = np.zeros(len(rows))
    for row in np.unique(rows):
        earlier[rows == row] = np.arange(np.sum(rows == row))
    return Loops(
        rows=rows,
        ways=np.column_stack((np.cos(angles), np.sin(angles))),
        # By the root, so that many loops on one node do not cover the picture.
        reaches=_REACH + _NEXT_REACH * np.sqrt(earlier),
        colors=np.broadcast_to(colors, (len(rows), 4)),
        widths=np.broadcast_to(widths, len(rows)),
        texts=texts,
    )
