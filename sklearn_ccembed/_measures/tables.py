"""What measures need of a network that joins the nearest rows of a table or matrix."""

from functools import partial

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse
from sklearn.utils.extmath import row_norms

from .._base.runtime import chunks
from .._base.types import Features, Metric
from .._graph.clusters import ClusterDistances
from .._graph.communities.gaps import MeanSquares
from .._graph.distances import SMALL, Distances, Points, Stored
from .._input.row_distances import BLOCK_ENTRIES, centred, table_distances, with_scales
from .._network.container import Network, details
from .transformers import graph_of

# Where a group has no mean, so many of its rows stand for it.
_SAMPLED_ROWS = 200
_PAIRS_AT_ONCE = 256


def joins_nearest_rows(network: Network) -> bool:
    return details(network).features is not None or details(network).matrix is not None


def separate_clusters(network: Network, n_jobs: int | None = None) -> ClusterDistances | None:
    """The distances among a table's rows, if they fall into clusters. None for any other input."""
    if not joins_nearest_rows(network) or not network.n_edges:
        return None
    graph = graph_of(network)
    clusters = graph.components()
    if len(clusters) == 1:
        return None
    return ClusterDistances(graph, clusters, _straight_distances(network), n_jobs)


def mean_squares_to_groups(network: Network, labels: np.ndarray) -> MeanSquares | None:
    """For groups that are numbered from 0. They may be thousands, so it answers on demand.

    None unless the network is that of a table, or of a matrix whose distances are all known.
    """
    if not joins_nearest_rows(network) or not network.n_edges:
        return None
    kept = details(network)
    if kept.matrix is not None and not np.isfinite(kept.matrix).all():
        return None
    members = np.split(np.argsort(labels, kind="stable"), np.bincount(labels).cumsum()[:-1])
    if kept.features is not None and kept.metric == "euclidean":
        sums_of_squares = partial(_squares_by_means, centred(kept.features), members)
    else:
        metric = kept.metric if kept.features is None else with_scales(kept.metric, kept.features)
        sums_of_squares = partial(_squares_by_sample, network, metric, members)

    def mean_squares(rows: np.ndarray, group: int) -> np.ndarray:
        totals, counted = sums_of_squares(rows, group)
        # In many columns, a row's distance of 0 to itself would open a gap round any group.
        return totals / np.maximum(len(counted) - np.isin(rows, counted), 1)

    return mean_squares


def _squares_by_means(
    table: Features, members: list[np.ndarray], rows: np.ndarray, group: int
) -> tuple[np.ndarray, np.ndarray]:
    """The sums of squared Euclidean distances from some rows to a group's rows; and those."""
    counted = members[group]
    points = table[rows]
    others = table[counted]
    products = points @ np.asarray(others.sum(axis=0)).ravel()
    own_squares = len(counted) * row_norms(points, squared=True)
    return own_squares - 2 * products + row_norms(others, squared=True).sum(), counted


def _squares_by_sample(
    network: Network, metric: Metric, members: list[np.ndarray], rows: np.ndarray, group: int
) -> tuple[np.ndarray, np.ndarray]:
    """The same for any distance. One that is undefined counts as the row's mean."""
    counted = np.random.default_rng(0).permutation(members[group])[:_SAMPLED_ROWS]
    matrix = details(network).matrix
    table: Features = details(network).features
    if matrix is None:
        distances = table_distances(table[rows], table[counted], metric)
    else:
        distances = matrix[np.ix_(rows, counted)]
    known = np.isfinite(distances)
    totals = np.sum(np.square(distances), axis=1, where=known)
    return totals * (len(counted) / np.maximum(known.sum(axis=1), 1)), counted


def _straight_distances(network: Network) -> Distances:
    matrix = details(network).matrix
    if matrix is not None:
        return Stored(matrix)
    table: Features = details(network).features
    metric = details(network).metric
    if metric == "euclidean" and not sparse.issparse(table) and network.n_nodes > SMALL:
        # Dot products are quick. On a centred table they lose only distances far below the gaps.
        return Points(table - table.mean(axis=0))
    return TableDistances(table, metric)


class TableDistances(Distances):
    """The straight distances between a table's rows."""

    is_on_demand = True

    def __init__(self, table: Features, metric: Metric) -> None:
        self.n = table.shape[0]
        self.batch = max(1, BLOCK_ENTRIES // self.n)
        self.table = table
        self.metric = with_scales(metric, table)

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        return table_distances(self.table[sources], self.table, self.metric).T

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """A few at a time, among their own rows: so the cost does not grow with the table."""
        result = np.empty(len(first))
        for part in chunks(len(first), _PAIRS_AT_ONCE):
            rows, down = np.unique(first[part], return_inverse=True)
            others, across = np.unique(second[part], return_inverse=True)
            block = table_distances(self.table[rows], self.table[others], self.metric)
            result[part] = block[down, across]
        return result

    def part(self, nodes: np.ndarray) -> Distances:
        return self if len(nodes) == self.n else TableDistances(self.table[nodes], self.metric)
