"""How strongly a map's wedges are tied to each other, against what chance would give."""

from typing import NamedTuple

import numpy as np

from .._graph.communities.bridges import ties_between_groups
from .._network.container import Network, details
from .captions import Arc


class Ties(NamedTuple):
    title: str
    colors: np.ndarray  # Of the wedges, in their order round the rim.
    ratios: np.ndarray  # From each wedge to each: the ties over those expected by chance.


def wedge_ties(network: Network, wedges: np.ndarray, arcs: list[Arc]) -> Ties | None:
    """The matrix of group_ties over its expectation, if colours can tell its rows apart.

    Chance keeps each wedge's total of ties and joins their ends at random, as in modularity.
    """
    arcs = sorted(arcs, key=lambda arc: arc.wedge)
    colors = np.array([arc.color for arc in arcs])
    if len(np.unique(colors, axis=0)) < 2:
        return None
    directed = details(network).arcs
    matrix = network.adjacency if directed is None else directed.strengths
    rows = np.searchsorted([arc.wedge for arc in arcs], wedges)
    ties = ties_between_groups(matrix, rows)
    if not ties.any():
        return None
    expected = np.outer(ties.sum(axis=1), ties.sum(axis=0) / ties.sum())
    ratios = np.divide(ties, expected, out=np.zeros(ties.shape), where=expected > 0)
    title = "Ties between wedges" if directed is None else "Ties from row to column"
    return Ties(title, colors, ratios)
