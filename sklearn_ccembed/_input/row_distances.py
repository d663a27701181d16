"""The distances between the rows of a feature table, under any of scikit-learn's metrics."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from .._base.arrays import finite_max, fixed_sample
from .._base.runtime import chunks
from .._base.types import Features, Metric, MetricWithParams

BLOCK_ENTRIES = 2**22  # So many distances, or values of a sparse table, are in memory at once.

# These ask of each value only whether it is zero.
OF_SETS = (
    "dice",
    "jaccard",
    "rogerstanimoto",
    "russellrao",
    "sokalmichener",
    "sokalsneath",
    "yule",
)
# scikit-learn computes these from dot products, in which a large offset swallows the differences.
_BY_DOT_PRODUCTS = ("euclidean", "l2", "nan_euclidean")
_TAKE_SPARSE_ROWS = ("cityblock", "cosine", "euclidean", "l1", "l2", "manhattan")
# A column's median is taken over so many rows.
_MEDIAN_ROWS = 101
# A few roundings of float32, in which distances often come.
_NOISE = 1e-6
# One minus a similarity has the rounding of 1, however small it is. That is allowed for up to this
# share of the largest entry.
_MAX_NOISE_SHARE = 1e-3


def with_params(metric: Metric, params: Mapping[str, Any] | None) -> Metric:
    """The estimators' metric and metric_params as one value."""
    if not params:
        return metric
    if metric == "precomputed":
        raise ValueError(
            f"metric='precomputed' takes no parameters, but metric_params has {list(params)}. "
            "Leave it out, and use them where you compute the distances."
        )
    return MetricWithParams(metric, dict(params))


def name_of_metric(metric: Metric) -> str | None:
    """None for a function."""
    bare = metric.metric if isinstance(metric, MetricWithParams) else metric
    return bare if isinstance(bare, str) else None


def with_scales(metric: Metric, table: Features) -> Metric:
    """Add what two metrics take from the whole table, and must not take from each block of it."""
    name = name_of_metric(metric)
    params = metric.params if isinstance(metric, MetricWithParams) else {}
    if name == "seuclidean" and "V" not in params:
        variances = np.var(_dense(table), axis=0, ddof=1)
        # A constant column adds nothing to any distance, but would add 0 / 0.
        return with_params(name, params | {"V": np.where(variances > 0, variances, np.inf)})
    if name == "mahalanobis" and "VI" not in params:
        covariances = np.atleast_2d(np.cov(_dense(table).T))
        return with_params(name, params | {"VI": np.linalg.pinv(covariances)})
    return metric


def centred(table: Features, rows: Features | None = None) -> Features:
    """The rows, by default the table's own, less about the median of each of the table's columns.

    That is a value of the column, so whole numbers stay whole, and sparse columns stay sparse.
    """
    rows = table if rows is None else rows
    sample = table[fixed_sample(table.shape[0], _MEDIAN_ROWS)]
    if not sparse.issparse(table):
        return _dense(rows) - _medians(sample)
    filled = np.flatnonzero(2 * sample.getnnz(axis=0) > sample.shape[0])
    if not len(filled):
        return rows
    medians = _medians(sample[:, filled].toarray())
    shift = sparse.csr_matrix((medians, filled, [0, len(filled)]), (1, table.shape[1]))
    return sparse.csr_matrix(rows) - shift[np.zeros(rows.shape[0], np.intp)]


def _medians(sample: np.ndarray) -> np.ndarray:
    middles = np.count_nonzero(~np.isnan(sample), axis=0) // 2  # NaN is sorted to the end.
    return np.nan_to_num(np.sort(sample, axis=0)[middles, np.arange(sample.shape[1])])


class DistancesTo:
    """A function from some rows to their distances to all rows of a table."""

    def __init__(self, table: Features, metric: Metric) -> None:
        metric = with_scales(metric, table)
        self.name = name_of_metric(metric)
        self.metric = metric.metric if isinstance(metric, MetricWithParams) else metric
        self.params = metric.params if isinstance(metric, MetricWithParams) else {}
        self.table = table
        self.prepared = self._prepare(table)

    def __call__(self, rows: Features) -> np.ndarray:
        rows = self._prepare(rows)
        table = self.prepared
        is_sparse = sparse.issparse(table) or sparse.issparse(rows)
        if not is_sparse or self.name is None or self.name in _TAKE_SPARSE_ROWS:
            return self._between(rows, table)
        if self.name == "jaccard" and not self.params:
            return _sparse_jaccard(rows, table)
        # scipy takes dense rows only.
        result = np.empty((rows.shape[0], table.shape[0]))
        count = max(1, BLOCK_ENTRIES // table.shape[1])
        for down in chunks(rows.shape[0], count):
            for across in chunks(table.shape[0], count):
                result[down, across] = self._between(_dense(rows[down]), _dense(table[across]))
        return result

    def _prepare(self, rows: Features) -> Features:
        if self.name in _BY_DOT_PRODUCTS:
            return centred(self.table, rows)
        return rows.astype(bool) if self.name in OF_SETS else rows

    def _between(self, first: Features, second: Features) -> np.ndarray:
        from sklearn.metrics import pairwise_distances

        try:
            return pairwise_distances(first, second, metric=self.metric, **self.params)
        except TypeError as error:
            if not self.params or self.name is None:  # Of a function, Python says it clearly.
                raise
            raise TypeError(
                f"metric_params must hold parameters of metric={self.metric!r}, but it refused "
                f"{list(self.params)}. See its function in scipy.spatial.distance."
            ) from error


def table_distances(rows: Features, table: Features, metric: Metric) -> np.ndarray:
    """Distances from some rows to all rows of a table."""
    if metric == "euclidean" and not sparse.issparse(table) and not sparse.issparse(rows):
        # The dot-product form loses the small distances, and those weigh most.
        from scipy.spatial.distance import cdist

        return cdist(rows, table)
    return DistancesTo(table, metric)(rows)


def rounding_noise(values: np.ndarray) -> float:
    """The size up to which an entry of a matrix of distances counts as zero."""
    largest = finite_max(values)
    return max(_NOISE * largest, min(_NOISE, _MAX_NOISE_SHARE * largest))


def _sparse_jaccard(first: Features, second: Features) -> np.ndarray:
    first = sparse.csr_array(first, dtype=np.float64)
    second = sparse.csr_array(second, dtype=np.float64)
    in_both = (first @ second.T).toarray()
    in_either = first.sum(axis=1)[:, None] + second.sum(axis=1) - in_both
    return (in_either - in_both) / np.maximum(in_either, 1)


def _dense(rows: Features) -> np.ndarray:
    return rows.toarray() if sparse.issparse(rows) else rows  # type: ignore[union-attr]
