"""Joining the communities of a table's rows wherever no gap in density parts them.

The graph of nearest rows has good communities even if the rows are one cloud, since it only ever
joins rows that are near. So each two communities that touch are projected on the line between
their means, and the rows are counted along it, much as in Dip-means (Kalogeratos and Likas, 2012).
Clusters leave a valley there. Pieces of one cloud do not, once the rows of other pieces that touch
both are counted too.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..._base.arrays import split_by_label
from ..graph import Graph
from .boundaries import Boundaries

# Rows are counted at these stations, and this far to either side. The middle of one community is at
# 0, and that of the other at 1. A shorter reach would find valleys by luck.
_STATIONS = np.linspace(0, 1, 11)
_REACH = 0.2
# A valley lies this share below the lower of its peaks. Those of a large cloud reach about 0.1.
_LEAST_DEPTH = 0.2
# Tables of round clusters have an elongation of up to 2, and rings and crescents 4 or more.
_STRAND_ELONGATION = 3.0

# From some rows and a community, each row's mean squared distance to that community's other rows.
MeanSquares = Callable[[np.ndarray, int], np.ndarray]


class Proof(NamedTuple):
    """What makes a valley more than luck. Either is enough."""

    errors: float  # Its depth, in standard errors of the counts.
    separation: float  # The distance between the communities, in their standard deviations.


# The halves of a normal distribution have a separation of 2.7, and those of an even one 3.5.
USUAL_PROOF = Proof(errors=3.0, separation=3.8)
# In a sheet or a strand, Leiden finds the holes that chance has left, and cuts there.
PROOF_IN_A_MESH = Proof(errors=4.5, separation=6.0)


def is_strand(graph: Graph) -> bool:
    """Whether the largest component is far longer than any set of round clusters."""
    _, component = connected_components(graph.matrix(), connection="strong")
    return Boundaries(graph, component).elongation > _STRAND_ELONGATION


def join_across_no_gap(
    graph: Graph, labels: np.ndarray, mean_squares: MeanSquares, proof: Proof
) -> np.ndarray:
    """Each row's cluster, from its community. Both are numbered from 0.

    The difference of two mean squares is the projection, and needs no coordinates.
    """
    members = split_by_label(labels)
    members.sort(key=lambda rows: labels[rows[0]])
    ends = (labels[graph.rows()], graph.indices)
    touched = sparse.csr_array((np.ones(len(graph.indices)), ends), (len(members), graph.n))
    beside = np.split(touched.indices, touched.indptr[1:-1])

    joined = sparse.lil_array((len(members), len(members)))
    for first, near_first in enumerate(beside):
        others = np.unique(labels[near_first])
        for second in others[others > first]:
            between = np.intersect1d(near_first, beside[second], assume_unique=True)
            between = between[~np.isin(labels[between], (first, second))]
            rows = np.concatenate((members[first], members[second], between))
            places = mean_squares(rows, first) - mean_squares(rows, second)
            bounds = np.cumsum([len(members[first]), len(members[second])])
            lower, upper, middle = np.split(places, bounds)
            joined[first, second] = not has_gap(lower, upper, middle, proof)
    return connected_components(joined.tocsr(), directed=False)[1][labels]


def has_gap(lower: np.ndarray, upper: np.ndarray, between: np.ndarray, proof: Proof) -> bool:
    """Whether a valley parts two sets of places on a line, and the third does not fill it."""
    start = np.median(lower)
    span = np.median(upper) - start
    if span <= 0:
        return False
    places = (np.concatenate((lower, upper, between)) - start) / span
    counts = np.count_nonzero(np.abs(places[:, None] - _STATIONS) < _REACH, axis=0)
    peaks = np.minimum(np.maximum.accumulate(counts), np.maximum.accumulate(counts[::-1])[::-1])
    drops = peaks - counts
    is_deep = drops > _LEAST_DEPTH * peaks
    is_sure = drops > proof.errors * np.sqrt(peaks + counts)
    spread = np.sqrt((lower.var() + upper.var()) / 2)
    are_apart = upper.mean() - lower.mean() > proof.separation * spread
    return bool(np.any(is_deep & (is_sure | are_apart)))
