"""Dissimilarity matrices that the user computed."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from scipy import sparse

from .._network.checks import is_instance, list_some
from .._network.convert import aligned_square, is_graph_object, is_labelled_square
from .._solvers.distances import finite_max
from .._solvers.runtime import chunks
from .neighbours import row_labels


def read_dissimilarities(X: Any) -> tuple[list[Hashable], np.ndarray]:
    """Return the row labels and the values. NaN is unknown, and inf is out of reach."""
    if sparse.issparse(X) or is_graph_object(X):
        raise TypeError(
            "With dissimilarity='precomputed', X must be a dense matrix of dissimilarities, but "
            f"got the graph or sparse matrix {type(X).__name__}. For a graph, leave dissimilarity "
            "out; for unknown entries, use NaN."
        )
    if is_instance(X, "pandas", "DataFrame") and is_labelled_square(X):
        nodes, values = aligned_square(X)
    else:
        if np.iscomplexobj(X):
            raise ValueError("Complex data not supported: dissimilarities are real numbers.")
        values = np.asarray(X, dtype=np.float64)
        nodes = row_labels(X, len(values)) if values.ndim else []
    if values.ndim != 2 or not values.size:
        raise ValueError(
            f"Precomputed dissimilarities must be a matrix that is not empty, but have shape "
            f"{values.shape}."
        )
    if np.any(values < 0):
        entries = ((nodes[i], int(j), float(values[i, j])) for i, j in np.argwhere(values < 0)[:6])
        raise ValueError(
            f"Precomputed dissimilarities must not be negative, but (row, column, value) "
            f"{list_some(entries)} are. Use NaN for an unknown one."
        )
    return nodes, values


def rounding_noise(values: np.ndarray) -> float:
    """The size up to which an entry counts as zero."""
    return 1e-7 * finite_max(values)


def check_square(values: np.ndarray, nodes: list[Hashable]) -> None:
    """Refuse a matrix that is not square, symmetric and zero on its diagonal."""
    n = len(values)
    if values.shape != (n, n):
        raise ValueError(
            f"Precomputed dissimilarities must be square, but have shape {values.shape}. For a "
            "feature table, leave dissimilarity out."
        )
    noise = rounding_noise(values)
    for part in chunks(n, 2**20 // n):
        rows, columns = values[part], values[:, part].T
        differ = ~np.isclose(rows, columns, rtol=1e-6, atol=noise, equal_nan=True)
        if differ.any():
            i, j = np.argwhere(differ)[0]
            a, b = nodes[part.start + i], nodes[j]
            raise ValueError(
                f"Precomputed dissimilarities must be symmetric, but X[{a!r}, {b!r}] is "
                f"{rows[i, j]:g} and X[{b!r}, {a!r}] is {columns[i, j]:g}. Use (X + X.T) / 2."
            )
    nonzero = np.flatnonzero(values.diagonal() > noise)
    if len(nonzero):
        raise ValueError(
            "Precomputed dissimilarities must be zero on the diagonal, but are not for "
            f"{list_some(nodes[k] for k in nonzero)}. If X holds similarities, convert them first."
        )


def matrix_closeness(values: np.ndarray) -> np.ndarray:
    """Closeness from the known entries of each row, falling with the share that is inf."""
    n = len(values)
    known = np.isfinite(values)
    np.fill_diagonal(known, False)
    totals = np.sum(values, axis=1, where=known)
    in_reach = 1 - np.isinf(values).sum(axis=1) / max(n - 1, 1)
    return np.divide(known.sum(axis=1) * in_reach, totals, out=np.zeros(n), where=totals > 0)
