"""Each row's nearest rows in a large table: by pynndescent if it is installed."""

import threading
import warnings
from importlib.util import find_spec

import numpy as np
from scipy import sparse

from .._base.runtime import chunks
from .._base.types import Features, Metric

# Up to this many rows, comparing every pair takes less time than loading pynndescent does.
MOST_ROWS_COMPARED = 20_000
# With so few columns, a k-d tree is quick and exact however many rows there are.
FEW_COLUMNS = 6
MINKOWSKI = ("euclidean", "manhattan", "chebyshev")
_ANGULAR = ("cosine", "correlation")
LARGE_METRICS = MINKOWSKI + _ANGULAR
# The search finds more of the true neighbours if it keeps a few beyond those that are wanted.
_SPARE_NEIGHBOURS = 10
_ROWS_AT_ONCE = 2048
# numba's plainest thread pool, which pynndescent may run on, must not be entered twice at once.
_ONE_SEARCH = threading.Lock()


def is_searched_approximately(table: Features, metric: Metric) -> bool:
    """Tell whether pynndescent is to be used. Warn if it would be, but is missing."""
    n_rows, n_columns = table.shape
    is_slow = n_rows > MOST_ROWS_COMPARED and n_columns > FEW_COLUMNS
    if not is_slow or sparse.issparse(table) or metric not in LARGE_METRICS:
        return False
    if find_spec("pynndescent") is not None:
        return True
    warnings.warn(
        f"Finding the nearest of {n_rows:,} rows exactly is slow. With pynndescent it takes "
        "seconds: run 'pip install pynndescent', or install sklearn-ccembed[large].",
        stacklevel=2,
    )
    return False


def approximate_neighbours(
    table: np.ndarray, count: int, metric: Metric
) -> tuple[np.ndarray, np.ndarray]:
    """Distances to, and numbers of, rows that are nearly all among each row's nearest.

    The method is nearest-neighbour descent (Dong, Charikar and Li 2011). A row that it failed to
    find is at distance inf.
    """
    from pynndescent import NNDescent

    # It works in single precision, in which a large offset or unit would swallow the differences.
    rows = table if metric in _ANGULAR else table - table.mean(axis=0)
    rows = (rows / (np.abs(rows).max() or 1.0)).astype(np.float32)
    n_kept = min(count + 1 + _SPARE_NEIGHBOURS, len(table) - 1)
    # One thread and a fixed seed, since its result may depend on both.
    with _ONE_SEARCH:
        search = NNDescent(rows, metric=metric, n_neighbors=n_kept, random_state=0, n_jobs=1)
        others, _ = search.neighbor_graph

    distances = np.empty(others.shape)
    for part in chunks(len(table), _ROWS_AT_ONCE):
        distances[part] = _paired(table[part, None], table[others[part]], metric)
    is_no_neighbour = (others < 0) | (others == np.arange(len(table))[:, None])
    distances[is_no_neighbour | np.isnan(distances)] = np.inf
    nearest = np.argsort(distances, axis=1, kind="stable")[:, :count]
    others = np.maximum(others, 0).astype(np.intp)
    return np.take_along_axis(distances, nearest, 1), np.take_along_axis(others, nearest, 1)


def exact_neighbours(
    table: np.ndarray, queries: np.ndarray | None, count: int, metric: Metric
) -> tuple[np.ndarray, np.ndarray]:
    """By scikit-learn's own search, which is several times quicker than blocks of distances."""
    from sklearn.neighbors import NearestNeighbors

    middle = table.mean(axis=0)  # Dot products need a centred table.

    def points(rows: np.ndarray) -> np.ndarray:
        return _on_sphere(rows, metric) if metric in _ANGULAR else rows - middle

    between_points = "euclidean" if metric in _ANGULAR else metric
    search = NearestNeighbors(n_neighbors=count, algorithm="brute", metric=between_points)
    search.fit(points(table))
    distances, others = search.kneighbors(None if queries is None else points(queries))
    if metric in _ANGULAR:
        rows = table if queries is None else queries
        for part in chunks(len(rows), _ROWS_AT_ONCE):
            distances[part] = _paired(rows[part, None], table[others[part]], metric)
    return distances, others


def _on_sphere(rows: np.ndarray, metric: Metric) -> np.ndarray:
    """Points whose Euclidean distances rise with the metric's."""
    if metric == "correlation":
        rows = rows - rows.mean(axis=1, keepdims=True)
    norms = np.linalg.norm(rows, axis=1, keepdims=True)
    # A row without a direction gets one of its own, at right angles to all others.
    return np.hstack((rows / np.where(norms > 0, norms, 1), norms == 0))


def _paired(first: np.ndarray, second: np.ndarray, metric: Metric) -> np.ndarray:
    """Distances along the last axis, in double precision."""
    if metric == "correlation":
        first = first - first.mean(axis=-1, keepdims=True)
        second = second - second.mean(axis=-1, keepdims=True)
    if metric in _ANGULAR:
        norms = np.linalg.norm(first, axis=-1) * np.linalg.norm(second, axis=-1)
        cosines = np.sum(first * second, axis=-1) / np.where(norms > 0, norms, 1)
        return np.maximum(1 - cosines, 0)
    order = {"manhattan": 1, "euclidean": 2, "chebyshev": np.inf}[str(metric)]
    return np.linalg.norm(first - second, order, axis=-1)
