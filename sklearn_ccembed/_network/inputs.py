"""Telling a graph from a feature table."""

import os
from collections.abc import Collection
from typing import Any

import numpy as np
from scipy import sparse

from .checks import is_instance, list_some
from .convert import endpoint_columns, is_graph_object, is_labelled_square, is_neighbour_views

_SETTLE_IT = (
    "Pass affinity='precomputed' (or as_network(X)) for a graph, affinity='nearest_neighbors' "
    "for a feature table"
)


def is_feature_table(X: Any) -> bool:
    """Tell whether X is a table of features and not a graph; refuse what could be either."""
    if is_graph_object(X) or is_neighbour_views(X) or isinstance(X, str | os.PathLike):
        return False
    if is_instance(X, "pandas", "DataFrame"):
        return _frame_is_table(X)
    if sparse.issparse(X):
        return len(X.shape) != 2 or X.shape[0] != X.shape[1]
    values = np.asarray(X)
    pairs = values.ndim == 2 and values.shape[1] == 2 and values.dtype.kind in "iuU"
    if pairs and isinstance(X, Collection) and isinstance(next(iter(X), None), tuple):
        raise ValueError(
            f"Pairs such as {next(iter(X))!r} could be edges or the rows of a feature table. Pass "
            "networkx.Graph(X) for edges, or affinity='nearest_neighbors' for a table."
        )
    if values.ndim != 2 or values.shape[0] != values.shape[1] or values.dtype.kind not in "biuf":
        return True
    _check_is_adjacency(values)
    return False


def _frame_is_table(frame: Any) -> bool:
    if is_labelled_square(frame):
        if is_instance(frame.columns, "pandas", "RangeIndex"):
            _check_is_adjacency(frame.to_numpy(np.float64))
        return False
    kinds = [dtype.kind for dtype in frame.dtypes]
    if endpoint_columns(frame.columns) or (len(kinds) > 1 and not set(kinds[:2]) & set("biufc")):
        return False
    if len(kinds) == 2 and set(kinds) <= set("iu"):
        raise ValueError(
            f"A DataFrame of two whole-number columns, {list_some(frame.columns)}, could be an "
            f"edge list or a feature table. {_SETTLE_IT}."
        )
    return True


def _check_is_adjacency(values: np.ndarray) -> None:
    n = len(values)
    if not np.isfinite(values).all():
        raise ValueError(
            "X must be finite, but holds NaN or infinity. Put 0 where a graph has no edge, or pass "
            "dissimilarity='precomputed' if X holds dissimilarities."
        )
    symmetric, hollow = np.array_equal(values, values.T), not values.diagonal().any()
    if np.isin(values, (0, 1)).all() and (symmetric or hollow):
        return
    # Dissimilarities are symmetric too, but few of them are zero.
    absent = n * n - np.count_nonzero(values) - np.count_nonzero(values.diagonal() == 0)
    if (symmetric or hollow) and absent >= 0.2 * n * (n - 1) > 0:
        return
    raise ValueError(
        f"X is a dense {n} x {n} array, which could be an adjacency, a feature table or "
        f"dissimilarities. {_SETTLE_IT}, or dissimilarity='precomputed' for dissimilarities."
    )
