"""How near a node must come to another, to be among those drawn nearest to it.

A picture preserves the neighbourhood of a node with k neighbours as far as they are the k nodes
drawn nearest to it.
"""

import numpy as np
from scipy.spatial import KDTree

from ..._graph.graph import Graph

# For a node with more neighbours, keeping one of them is worth too little to look for.
_MAX_DEGREE = 24
# Most nodes have no more than this, and a search for so few is quicker.
_LOW_DEGREE = 4


def drawn_neighbourhoods(graph: Graph, points: np.ndarray) -> tuple[np.ndarray, ...]:
    """Five figures for each node of a picture, whose points are rows. Distances are squared.

    worth    What keeping one of its k neighbours is worth: 1 / k, or 0 if they are not looked for.
    last     The distance of the k-th nearest node,
    next_    and of the one after it.
    guard    A stranger inside this distance keeps a neighbour out of the nearest k.
    guarded  That neighbour, or -1.
    """
    degrees = graph.degrees()
    tree = KDTree(points, balanced_tree=False)
    counted = (degrees > 0) & (degrees <= min(_MAX_DEGREE, graph.n - 2))
    squares = np.zeros((2, graph.n), np.float32)
    borderline = np.full((2, graph.n), -1, np.int32)
    has_few = degrees <= _LOW_DEGREE
    for batch in (counted & has_few, counted & ~has_few):
        nodes = np.flatnonzero(batch)
        if len(nodes):
            distances, others = tree.query(points[nodes], degrees[nodes].max() + 2)
            places = degrees[nodes, None] + [0, 1]  # The node itself comes first.
            squares[:, nodes] = np.take_along_axis(distances, places, axis=1).T ** 2
            borderline[:, nodes] = np.take_along_axis(others, places, axis=1).T

    rows = graph.rows()
    guard = np.zeros(graph.n, np.float32)
    guarded = np.full(graph.n, -1, np.int32)
    for square, other in zip(squares, borderline):
        nodes = rows[other[rows] == graph.indices]
        guard[nodes] = square[nodes]
        guarded[nodes] = other[nodes]
    worth = (counted / np.maximum(degrees, 1)).astype(np.float32)
    return worth, squares[0], squares[1], guard, guarded
