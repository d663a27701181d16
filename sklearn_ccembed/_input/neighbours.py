"""Nearest-neighbour graphs of feature tables and of dissimilarity matrices."""

from collections.abc import Callable, Hashable

import numpy as np
from scipy import sparse
from sklearn.utils import check_array

from .._base.runtime import chunks
from .._base.types import Columns, Features, Frame, Metric
from .._network.build import Parts, Request, build_network, edge_rows
from .._network.container import Network, details, with_details, with_work
from .convert import checked_coo
from .frames import is_frame
from .large_tables import MOST_ROWS_COMPARED, approximate_neighbours, is_searched_approximately
from .row_distances import BLOCK_ENTRIES, DistancesTo, name_of_metric

DEFAULT_NEIGHBORS = 10
_MAX_TREE_COLUMNS = 15  # With more, a k-d tree is slower than comparing every pair of rows.
# Duplicate rows are this share of the median length apart, since a length must be positive.
_MIN_RELATIVE_LENGTH = 1e-3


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
) -> tuple[np.ndarray, np.ndarray]:
    """Distances to, and numbers of, the nearest rows. Without queries, each row's nearest."""
    from sklearn.neighbors import NearestNeighbors

    if queries is None and is_searched_approximately(table, metric):
        return approximate_neighbours(table, count, metric)
    # Threads and trees choose among equally near rows in different ways: use one way.
    dense_and_narrow = not sparse.issparse(table) and table.shape[1] <= _MAX_TREE_COLUMNS
    if dense_and_narrow and metric in ("euclidean", "manhattan", "chebyshev"):
        search = NearestNeighbors(n_neighbors=count, algorithm="kd_tree", metric=metric)
        return search.set_params(n_jobs=n_jobs).fit(table).kneighbors(queries)
    is_large_and_dense = table.shape[0] > MOST_ROWS_COMPARED and not sparse.issparse(table)
    if is_large_and_dense and metric == "euclidean":
        # Several times quicker than blocks. Its dot products need a centred table.
        middle = table.mean(axis=0)
        search = NearestNeighbors(n_neighbors=count, algorithm="brute").fit(table - middle)
        return search.kneighbors(None if queries is None else queries - middle)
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
) -> tuple[np.ndarray, np.ndarray]:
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
    count = min(n_neighbors, len(nodes) - 1)
    found = nearest_rows(table, None, count, metric, n_jobs) if count else None
    network = _neighbour_network(nodes, found)
    made_from = details(network)._replace(features=table, metric=metric, n_neighbors=n_neighbors)
    return with_work(with_details(network, made_from), None)


def unjoined_table(table: Features, nodes: list[Hashable], attributes: Columns) -> Network:
    """A checked table with the attributes of its rows. An estimator will find the neighbours."""
    network = Network(nodes, sparse.csr_array((len(nodes), len(nodes))), attributes)
    return with_details(network, details(network)._replace(features=table))


def matrix_network(matrix: np.ndarray, nodes: list[Hashable], n_neighbors: int) -> Network:
    """Join each node to those least dissimilar to it."""
    count = min(n_neighbors, len(nodes) - 1)
    found = nearest_in(matrix.__getitem__, matrix.shape, count, skip_self=True) if count else None
    network = _neighbour_network(nodes, found)
    network = with_details(network, details(network)._replace(n_neighbors=n_neighbors))
    return with_work(network, None)


def _neighbour_network(
    nodes: list[Hashable], found: tuple[np.ndarray, np.ndarray] | None
) -> Network:
    if found is None:
        return Network(nodes, sparse.csr_array((len(nodes), len(nodes))))
    distances, others = found
    known = np.isfinite(distances)
    sources = np.nonzero(known)[0]
    targets = others[known]
    lengths = distances[known]
    positive = lengths[lengths > 0]
    typical = np.median(positive) if len(positive) else 1.0
    lengths = np.maximum(lengths, _MIN_RELATIVE_LENGTH * typical)
    parts = Parts(nodes, edge_rows(sources, targets), weights=lengths)
    network = build_network(parts, Request("length", repeats="closest"))
    # Duplicate rows would have all but infinite strength, and swamp every other edge.
    network.adjacency.data[:] = 1
    return with_details(network, details(network)._replace(listed=None))
