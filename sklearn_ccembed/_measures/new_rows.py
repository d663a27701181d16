"""Measuring new rows against the fitted rows of a table, each by itself."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._base.arrays import fixed_sample
from .._base.runtime import chunks
from .._base.stored import stored_as
from .._base.types import Features, Metric
from .._graph.distances import SMALL, Distances
from .._input.copies import distinct_rows
from .._input.neighbours import nearest_in, nearest_rows
from .._input.row_distances import rounding_noise, with_scales
from .._network.container import Network, details

# A row this much nearer to one neighbour than to the last is that row, but for rounding. An earlier
# step of a Pipeline, such as PCA, seldom gives the same bits in transform as in fit.
_SAME_ROW = 1e-5
_SAME_ROW_IN_MATRIX = 1e-3  # Its entries may come in single precision.
# In a large table, the paths to this many rows stand for those to all.
_SAMPLED_TARGETS = 32
_BLOCK_ENTRIES = 2**22


@stored_as("neighbours")
class Neighbours(NamedTuple):
    """Each new row's nearest fitted rows, the nearest first, and of copies the original.

    Its equal is at a distance of 0.
    """

    distances: np.ndarray
    rows: np.ndarray

    @property
    def is_fitted(self) -> np.ndarray:
        """Whether each row is one of the fitted rows."""
        return self.distances[:, 0] == 0

    def weights(self) -> np.ndarray:
        """They go by 1 / distance^2, and sum to 1."""
        with np.errstate(invalid="ignore", divide="ignore"):
            weights = np.nan_to_num(np.square(self.distances[:, :1] / self.distances), nan=0.0)
        weights[:, 0] = 1
        return weights / weights.sum(axis=1, keepdims=True)

    def mean(self, values: np.ndarray) -> np.ndarray:
        """The weighted mean of the neighbours' values."""
        return np.einsum("ij,ij->i", self.weights(), values[self.rows])

    def part(self, rows: np.ndarray | slice) -> "Neighbours":
        return Neighbours(self.distances[rows], self.rows[rows])

    def paths(self, of_fitted: np.ndarray) -> np.ndarray:
        """From the fitted rows' paths to some targets, the new rows' own: by way of a neighbour."""
        paths = (self.distances[:, :, None] + of_fitted[self.rows]).min(axis=1)
        return np.where(self.is_fitted[:, None], of_fitted[self.rows[:, 0]], paths)


def is_same_table(first: Features, second: Features) -> bool:
    if first.shape != second.shape:
        return False
    if sparse.issparse(first) or sparse.issparse(second):
        return (sparse.csr_array(first) != sparse.csr_array(second)).nnz == 0
    return np.array_equal(first, second, equal_nan=True)


def neighbours_in_table(
    fitted: Network, rows: Features, count: int, metric: Metric, n_jobs: int | None
) -> Neighbours:
    table: Features = details(fitted).features
    metric = with_scales(metric, table)
    distinct = distinct_rows(details(fitted).originals, fitted.n_nodes)
    if len(distinct) < fitted.n_nodes:
        table = table[distinct]
    if sparse.issparse(table) != sparse.issparse(rows):
        as_sparse = sparse.csr_matrix(rows)
        rows = as_sparse if sparse.issparse(table) else as_sparse.toarray()
    distances, others = nearest_rows(table, rows, min(count, table.shape[0]), metric, n_jobs)
    to_nearest, to_farthest = (_summed_differences(rows, table[others[:, k]]) for k in (0, -1))
    distances[to_nearest <= _SAME_ROW * np.nan_to_num(to_farthest), 0] = 0
    return Neighbours(distances, distinct[others])


def _summed_differences(first: Features, second: Features) -> np.ndarray:
    if sparse.issparse(first):
        return np.asarray(abs(first - second).sum(axis=1)).ravel()
    is_gap_in_one = np.isnan(first) != np.isnan(second)
    return np.where(is_gap_in_one.any(axis=1), np.nan, np.nansum(np.abs(first - second), axis=1))


def neighbours_in_matrix(fitted: Network, matrix: np.ndarray, count: int) -> Neighbours:
    distinct = distinct_rows(details(fitted).originals, fitted.n_nodes)
    shape = (len(matrix), len(distinct))
    distances, others = nearest_in(
        lambda rows: matrix[np.ix_(rows, distinct)], shape, min(count, len(distinct)), False
    )
    lost = np.flatnonzero(np.isinf(distances[:, 0]))
    if len(lost):
        raise ValueError(
            f"A new row needs a finite dissimilarity to some fitted node, but row {lost[0]} has "
            "only NaN or infinity. Drop it, or fit again with it."
        )
    # A fitted row's distance to itself is seldom quite 0, as with one minus a similarity.
    for row in np.flatnonzero(distances[:, 0] <= _SAME_ROW_IN_MATRIX * distances[:, -1]):
        if distances[row, 0] <= rounding_noise(matrix[row]):
            distances[row, 0] = 0
    return Neighbours(distances, distinct[others])


def by_paths(values: np.ndarray, near: Neighbours, paths: Distances, harmonic: bool) -> np.ndarray:
    """Closeness or harmonic centrality, from each row's own paths to the fitted rows.

    It is the neighbours' value, times how the row compares with them. So what sampling does to
    the paths of both cancels out.
    """
    targets = np.sort(fixed_sample(paths.n, paths.n if paths.n <= SMALL else _SAMPLED_TARGETS))
    of_fitted = paths.columns(targets)

    def nearness(rows: np.ndarray) -> np.ndarray:
        counted = (rows > 0) & (rows < np.inf)
        count = counted.sum(axis=1)
        if harmonic:
            total = np.divide(1, rows, out=np.zeros(rows.shape), where=counted).sum(axis=1)
            return total / np.maximum(count, 1)
        total = np.sum(rows, axis=1, where=counted)
        return np.divide(count, total, out=np.zeros(len(rows)), where=total > 0)

    parts = chunks(len(near.rows), _BLOCK_ENTRIES // (near.rows.shape[1] * len(targets)))
    own = np.concatenate([nearness(near.part(part).paths(of_fitted)) for part in parts])
    around = near.mean(nearness(of_fitted))
    return near.mean(values) * np.divide(own, around, out=np.ones(len(own)), where=around > 0)


def by_neighbours(values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
    """The neighbours' value, which fades to the least where none of them would reach the row."""
    lengths = fitted.adjacency.copy()
    if not lengths.nnz:
        return near.mean(values)
    lengths.data = details(fitted).lengths
    reach = np.ravel(lengths.max(axis=1).toarray())[near.rows].max(axis=1)
    nearest = near.distances[:, 0]
    share = np.divide(reach, nearest, out=np.ones(len(reach)), where=nearest > reach) ** 2
    return values.min() + share * (near.mean(values) - values.min())


def dissimilarities_of(near: Neighbours, fitted: Distances, are_paths: bool) -> np.ndarray:
    """From each new row to each fitted one: a path, or else the mean of its neighbours' values."""
    result = np.empty((len(near.rows), fitted.n))
    for part in chunks(len(result), _BLOCK_ENTRIES // (near.rows.shape[1] * fitted.n)):
        distances, rows = near.part(part)
        needed, places = np.unique(rows, return_inverse=True)
        local = Neighbours(distances, places.reshape(rows.shape))
        known = fitted.columns(needed).T
        if are_paths:
            result[part] = local.paths(known)
        else:
            # A neighbour in another component has no say.
            values = known[local.rows]
            weights = local.weights()[:, :, None] * np.isfinite(values)
            totals = np.sum(weights * np.nan_to_num(values, posinf=0), axis=1)
            weight = weights.sum(axis=1)
            result[part] = np.divide(
                totals, weight, out=np.full_like(totals, np.inf), where=weight > 0
            )
    return result
