"""Dissimilarity matrices that the user computed."""

from collections.abc import Hashable

import numpy as np

from .._base.arrays import finite_max
from .._base.checks import list_some
from .._base.runtime import chunks
from .._base.types import MatrixLike
from .convert import aligned_square
from .neighbours import row_labels


def read_dissimilarities(X: MatrixLike, labelled: bool) -> tuple[list[Hashable], np.ndarray]:
    """Return the row labels and the values. NaN is unknown, and inf is out of reach."""
    if labelled:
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
