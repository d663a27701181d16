"""Nearest-neighbour graphs of feature tables and of dissimilarity matrices."""

import warnings
from collections.abc import Callable, Hashable

import numpy as np
from scipy import sparse
from sklearn.utils import check_array

from .._base.checks import list_some
from .._base.runtime import chunks
from .._base.types import Columns, Features, Frame, Metric
from .._network.build import Parts, Request, build_network, edge_rows
from .._network.container import Network, details, with_details, with_work
from .convert import checked_coo
from .copies import distinct_rows, originals_in_matrix, originals_in_table
from .frames import is_frame
from .large_tables import (
    FEW_COLUMNS,
    LARGE_METRICS,
    MINKOWSKI,
    MOST_ROWS_COMPARED,
    approximate_neighbours,
    exact_neighbours,
    is_searched_approximately,
)
from .row_distances import BLOCK_ENTRIES, DistancesTo, name_of_metric, with_scales

DEFAULT_NEIGHBORS = 10
_MAX_TREE_COLUMNS = 15  # With more, a k-d tree is slower than comparing every pair of rows.
# Duplicate rows are this share of the median length apart, since a length must be positive.
_MIN_RELATIVE_LENGTH = 1e-3
# Under these, two rows that have nothing in common are at a distance of 1, as a row of zeros is
# from any other. They are no neighbours: chance would pick among them, and so link all clusters.
_OF_OVERLAP = (
    "braycurtis",
    "correlation",
    "cosine",
    "dice",
    "jaccard",
    "russellrao",
    "sokalsneath",
)

Found = tuple[np.ndarray, np.ndarray]  # The distances to each row's nearest, and their numbers.


def check_table(X: sparse.sparray, metric: Metric = "euclidean") -> Features:
    """Return a float array or CSR matrix of our own. It is finite, unless the metric takes gaps."""
    if sparse.issparse(X) and len(X.shape) == 2:
        X = sparse.csr_matrix(checked_coo(X))
    takes_gaps = name_of_metric(metric) == "nan_euclidean"
    table = check_array(
        X,
        accept_sparse="csr",
        dtype=np.float64,
        order="C",
        copy=True,
        ensure_all_finite="allow-nan" if takes_gaps else True,
    )
    return table.toarray() if takes_gaps and sparse.issparse(table) else table


def row_labels(X: Frame, n: int) -> list[Hashable]:
    """A DataFrame's index, if it names each row once, else the row numbers."""
    if is_frame(X) and X.index.is_unique:
        return list(X.index)
    return list(range(n))


def nearest_rows(
    table: Features, queries: Features | None, count: int, metric: Metric, n_jobs: int | None
) -> Found:
    """Without queries, each row's own nearest. Where a row has too few, the rest are at inf."""
    distances, others = _search(table, queries, count, metric, n_jobs)
    if name_of_metric(metric) in _OF_OVERLAP:
        distances[distances == 1] = np.inf
    return distances, others


def _search(
    table: Features, queries: Features | None, count: int, metric: Metric, n_jobs: int | None
) -> Found:
    from sklearn.neighbors import NearestNeighbors

    if queries is None and is_searched_approximately(table, metric):
        return approximate_neighbours(table, count, metric)
    is_dense = not sparse.issparse(table)
    is_large = table.shape[0] > MOST_ROWS_COMPARED
    max_tree_columns = FEW_COLUMNS if is_large and queries is not None else _MAX_TREE_COLUMNS
    # Threads and trees choose among equally near rows in different ways: use one way.
    if is_dense and table.shape[1] <= max_tree_columns and metric in MINKOWSKI:
        search = NearestNeighbors(n_neighbors=count, algorithm="kd_tree", metric=metric)
        return search.set_params(n_jobs=n_jobs).fit(table).kneighbors(queries)
    if is_dense and is_large and metric in LARGE_METRICS:
        return exact_neighbours(table, queries, count, metric)
    distances_from = DistancesTo(table, metric)
    source = table if queries is None else queries
    return nearest_in(
        lambda rows: distances_from(source[rows]),
        (source.shape[0], table.shape[0]),
        count,
        skip_self=queries is None,
    )


def nearest_in(
    block: Callable[[np.ndarray], np.ndarray], shape: tuple[int, int], count: int, skip_self: bool
) -> Found:
    """The least entries of each row of a matrix that comes block by block; inf for unknown."""
    distances = np.empty((shape[0], count))
    others = np.empty((shape[0], count), np.intp)
    for part in chunks(shape[0], BLOCK_ENTRIES // shape[1]):
        rows = np.arange(part.start, part.stop)
        values = np.nan_to_num(block(rows), nan=np.inf, posinf=np.inf)
        if skip_self:
            values[np.arange(len(rows)), rows] = np.inf
        rounded = values.astype(np.float32)
        found = np.argpartition(rounded, count - 1, axis=1)[:, :count]
        order = np.argsort(np.take_along_axis(rounded, found, 1), axis=1, kind="stable")
        others[part] = np.take_along_axis(found, order, 1)
        distances[part] = np.take_along_axis(values, others[part], 1)
    return distances, others


def table_network(
    table: Features, nodes: list[Hashable], n_neighbors: int, metric: Metric, n_jobs: int | None
) -> Network:
    """Join each row of a checked table to its nearest rows."""
    originals = originals_in_table(table, metric)
    rows = distinct_rows(originals, len(nodes))
    distinct = table if originals is None else table[rows]
    count = min(n_neighbors, len(rows) - 1)
    found = None
    if count:
        found = nearest_rows(distinct, None, count, with_scales(metric, table), n_jobs)
    network = _neighbour_network(nodes, found, originals)
    if count:
        _warn_of_unlinked_rows(network, metric)
    made_from = details(network)._replace(features=table, metric=metric, n_neighbors=n_neighbors)
    return with_work(with_details(network, made_from), None)


def _warn_of_unlinked_rows(network: Network, metric: Metric) -> None:
    rows = np.flatnonzero(np.diff(network.adjacency.indptr) == 0)
    if len(rows):
        warnings.warn(
            f"Under the metric {name_of_metric(metric) or 'given'}, {len(rows):,} of "
            f"{network.n_nodes:,} rows are like no other row, as an empty or constant row is: "
            f"{list_some(network.nodes[row] for row in rows)}. They have no neighbours, so their "
            "places mean little. Drop them, or choose another metric.",
            stacklevel=2,
        )


def unjoined_table(table: Features, nodes: list[Hashable], attributes: Columns) -> Network:
    """A checked table with the attributes of its rows. An estimator will find the neighbours."""
    network = Network(nodes, sparse.csr_array((len(nodes), len(nodes))), attributes)
    return with_details(network, details(network)._replace(features=table))


def matrix_network(matrix: np.ndarray, nodes: list[Hashable], n_neighbors: int) -> Network:
    """Join each node to those least dissimilar to it."""
    originals = originals_in_matrix(matrix)
    rows = distinct_rows(originals, len(nodes))
    distinct = matrix if originals is None else matrix[np.ix_(rows, rows)]
    count = min(n_neighbors, len(rows) - 1)
    found = None
    if count:
        found = nearest_in(distinct.__getitem__, distinct.shape, count, skip_self=True)
    network = _neighbour_network(nodes, found, originals)
    network = with_details(network, details(network)._replace(n_neighbors=n_neighbors))
    return with_work(network, None)


def _neighbour_network(
    nodes: list[Hashable], found: Found | None, originals: np.ndarray | None
) -> Network:
    """found is among the distinct rows."""
    ends, lengths = _edges(found, originals, len(nodes))
    if not len(lengths):
        network = Network(nodes, sparse.csr_array((len(nodes), len(nodes))))
        return with_details(network, details(network)._replace(originals=originals))
    positive = lengths[lengths > 0]
    typical = np.median(positive) if len(positive) else 1.0
    lengths = np.maximum(lengths, _MIN_RELATIVE_LENGTH * typical)
    parts = Parts(nodes, edge_rows(*ends), weights=lengths)
    network = build_network(parts, Request("length", repeats="closest"))
    # Duplicate rows would have all but infinite strength, and swamp every other edge.
    network.adjacency.data[:] = 1
    return with_details(network, details(network)._replace(listed=None, originals=originals))


def _edges(
    found: Found | None, originals: np.ndarray | None, n: int
) -> tuple[np.ndarray, np.ndarray]:
    """The two rows of ends, and the lengths: to the nearest rows, and from copies to originals."""
    rows = distinct_rows(originals, n)
    distances, others = found or (np.empty((0, 0)), np.empty((0, 0), np.intp))
    known = np.isfinite(distances)
    ends = rows[np.array([np.nonzero(known)[0], others[known]])]
    lengths = distances[known]
    if originals is None:
        return ends, lengths
    is_joined = originals != np.arange(n)
    if found is not None:  # Empty rows are not like each other, and must make no dense spot.
        is_joined &= np.isin(originals, ends)
    copies = np.flatnonzero(is_joined)
    return np.hstack((ends, [copies, originals[copies]])), np.append(lengths, np.zeros(len(copies)))
