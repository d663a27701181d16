"""The best-connected nodes, which a reader looks for and which give their names to wedges."""

import numpy as np

from .container import Network, two_modes


def degrees_of(network: Network) -> np.ndarray:
    """The number of each node's neighbours."""
    return np.diff(network.adjacency.indptr)


def in_mode_of_hubs(network: Network) -> np.ndarray:
    """Whether each node is of the mode that has the hubs. Without two modes, all are."""
    modes = two_modes(network)
    if modes is None:
        return np.ones(network.n_nodes, bool)
    # Both modes hold one end of each edge. The sum of squares is larger where the ends gather.
    first, second = np.bincount(modes, weights=degrees_of(network).astype(float) ** 2)
    if first == second:
        return np.ones(network.n_nodes, bool)
    return modes if second > first else ~modes


def hubs_of_groups(network: Network, numbers: np.ndarray) -> np.ndarray:
    """The row of each group's best-connected member, in the order of the numbers that occur.

    It has the most neighbours, and among equals the strongest ties. In two modes it is of the mode
    that has the hubs, if the group has such a member, so that all groups get names of one kind.
    """
    strengths = network.adjacency.sum(axis=1)
    best_first = np.lexsort((-strengths, -degrees_of(network), ~in_mode_of_hubs(network)))
    _, firsts = np.unique(numbers[best_first], return_index=True)
    return best_first[firsts]
