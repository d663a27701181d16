"""What measures need of a network that joins the nearest rows of a table or matrix."""

from functools import partial

import numpy as np
from scipy import sparse
from sklearn.utils.extmath import row_norms, safe_sparse_dot

from .._base.types import Features, Metric
from .._graph.clusters import ClusterDistances
from .._graph.distances import SMALL, Distances, FromRows, Points, Stored
from .._input.row_distances import table_distances
from .._network.container import Network, details
from .transformers import graph_of

# Where a group has no mean, so many of its rows stand for it.
_SAMPLED_ROWS = 200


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


def mean_squares_to_groups(network: Network, labels: np.ndarray) -> np.ndarray | None:
    """Each row's mean squared distance to the other rows of each group, numbered from 0.

    None unless the network is that of a table or matrix whose distances are all known.
    """
    if not joins_nearest_rows(network) or not network.n_edges:
        return None
    table = details(network).features
    is_counted = np.ones(len(labels), bool)
    if table is not None and details(network).metric == "euclidean":
        totals = _squares_by_means(table, labels)
    else:
        distances = _straight_distances(network)
        totals = np.empty((len(labels), labels.max() + 1))
        for group in range(totals.shape[1]):
            rows = np.random.default_rng(0).permutation(np.flatnonzero(labels == group))
            is_counted[rows[_SAMPLED_ROWS:]] = False
            totals[:, group] = np.square(distances.columns(rows[:_SAMPLED_ROWS])).sum(axis=1)
    if not np.isfinite(totals).all():
        return None
    # In many columns, a row's distance of 0 to itself would open a gap round any group.
    counts = np.bincount(labels, is_counted)
    means = totals / counts
    rows = np.flatnonzero(is_counted)
    means[rows, labels[rows]] = totals[rows, labels[rows]] / np.maximum(counts - 1, 1)[labels[rows]]
    return means


def _squares_by_means(table: Features, labels: np.ndarray) -> np.ndarray:
    """The sums of squared Euclidean distances from each row to the rows of each group."""
    if not sparse.issparse(table):
        table = table - table.mean(axis=0)
    members = sparse.csr_array((np.ones(len(labels)), (labels, np.arange(len(labels)))))
    squares = row_norms(table, squared=True)
    products = safe_sparse_dot(table, (members @ table).T, dense_output=True)
    return np.outer(squares, np.bincount(labels)) - 2 * products + members @ squares


def _straight_distances(network: Network) -> Distances:
    matrix = details(network).matrix
    if matrix is not None:
        return Stored(matrix)
    table: Features = details(network).features
    metric = details(network).metric
    if metric == "euclidean" and not sparse.issparse(table) and network.n_nodes > SMALL:
        # Dot products are quick. On a centred table they lose only distances far below the gaps.
        return Points(table - table.mean(axis=0))
    return FromRows(network.n_nodes, partial(_rows, table, metric))


def _rows(table: Features, metric: Metric, sources: np.ndarray) -> np.ndarray:
    return table_distances(table[sources], table, metric)
