"""Folding the trees that hang off a graph into their roots."""

from typing import NamedTuple

import numpy as np

from ..._base.kernels import kernel
from ..graph import Graph


class Folded(NamedTuple):
    degrees: np.ndarray  # In what is left.
    mass: np.ndarray  # The nodes of each node's tree, itself included.
    children: np.ndarray  # The folded nodes, each before its parent.
    parents: np.ndarray


def fold_trees(graph: Graph) -> Folded:
    """Fold each node of degree one into its neighbour until none is left."""
    degrees = graph.degrees()
    mass = np.ones(graph.n)
    children = np.empty(graph.n, np.intp)
    parents = np.empty(graph.n, np.intp)
    count = _fold(graph.indptr, graph.indices, degrees, mass, children, parents)
    return Folded(degrees, mass, children[:count], parents[:count])


@kernel
def _fold(
    indptr: np.ndarray,
    indices: np.ndarray,
    degrees: np.ndarray,
    mass: np.ndarray,
    children: np.ndarray,
    parents: np.ndarray,
) -> int:
    count = 0
    for start in range(len(degrees)):
        node = start
        while degrees[node] == 1:
            # The parent is the one neighbour that is not yet folded.
            entry = np.int64(indptr[node])
            while degrees[indices[entry]] == 0:
                entry += 1
            parent = int(indices[entry])
            degrees[node] = 0
            degrees[parent] -= 1
            mass[parent] += mass[node]
            children[count] = node
            parents[count] = parent
            node = parent
            count += 1
    return count


@kernel
def hand_down(
    children: np.ndarray, parents: np.ndarray, steps: np.ndarray, values: np.ndarray
) -> None:
    """Give each folded node its parent's value plus its own step."""
    for k in range(len(children) - 1, -1, -1):
        values[children[k]] = values[parents[k]] + steps[children[k]]
