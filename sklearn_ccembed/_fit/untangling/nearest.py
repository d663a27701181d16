"""How near a node must come to another, to be among those drawn nearest to it.

A node with k neighbours has k seats, which go to the k nodes drawn nearest. A picture keeps
neighbours if they hold the seats.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ..._graph.graph import Graph

# One seat of a node with more neighbours is worth too little to look for.
_MOST_SEATS = 24
# Most nodes have no more than this, and a search for so few is quicker.
_FEW_SEATS = 4


class Seats(NamedTuple):
    """For each node. Distances are squared."""

    worth: np.ndarray  # Of one seat: 1 / k, or 0 if they are not looked for.
    last: np.ndarray  # The distance of the node in the last seat,
    next: np.ndarray  # and of the first without one.
    guard: np.ndarray  # A node inside this distance keeps a neighbour from its seat.
    guarded: np.ndarray  # That neighbour, or -1.


NO_SEATS = Seats._make([*np.empty((4, 0), np.float32), np.empty(0, np.int32)])


def find_seats(graph: Graph, points: np.ndarray) -> Seats:
    """The seats in a picture, whose points are the rows of an array."""
    degrees = graph.degrees()
    tree = KDTree(points, balanced_tree=False)
    counted = (degrees > 0) & (degrees <= min(_MOST_SEATS, graph.n - 2))
    squares = np.zeros((2, graph.n), np.float32)
    holders = np.full((2, graph.n), -1, np.int32)
    has_few = degrees <= _FEW_SEATS
    for batch in (counted & has_few, counted & ~has_few):
        nodes = np.flatnonzero(batch)
        if len(nodes):
            distances, others = tree.query(points[nodes], degrees[nodes].max() + 2)
            places = degrees[nodes, None] + [0, 1]  # The node itself comes first.
            squares[:, nodes] = np.take_along_axis(distances, places, axis=1).T ** 2
            holders[:, nodes] = np.take_along_axis(others, places, axis=1).T

    rows = graph.rows()
    guard = np.zeros(graph.n, np.float32)
    guarded = np.full(graph.n, -1, np.int32)
    for square, holder in zip(squares, holders):
        nodes = rows[holder[rows] == graph.indices]
        guard[nodes] = square[nodes]
        guarded[nodes] = holder[nodes]
    worth = (counted / np.maximum(degrees, 1)).astype(np.float32)
    return Seats(worth, squares[0], squares[1], guard, guarded)
