"""Dissimilarity matrices that the user computed."""

from collections.abc import Hashable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from sklearn.utils import assert_all_finite, check_array

from .._base.checks import check_square_fits, list_some
from .._base.runtime import chunks
from .._base.types import MatrixLike
from .convert import aligned_square, checked_coo
from .neighbours import row_labels
from .row_distances import rounding_noise


def read_dissimilarities(X: MatrixLike, labelled: bool) -> tuple[list[Hashable], np.ndarray]:
    """Return the row labels and the values. NaN is unknown, and inf is out of reach."""
    if labelled:
        nodes, values = aligned_square(X)
    else:
        values = check_array(X, dtype=np.float64, ensure_all_finite=False, input_name="X")
        nodes = row_labels(X, len(values))
    if values.ndim != 2 or not values.size:
        raise ValueError(
            f"Precomputed dissimilarities must be a matrix that is not empty, but have shape "
            f"{values.shape}."
        )
    values = _without_noise_below_zero(values)
    if np.any(values < 0):
        entries = ((nodes[i], int(j), float(values[i, j])) for i, j in np.argwhere(values < 0)[:6])
        raise ValueError(
            "Negative values in data: precomputed dissimilarities must not be negative, but "
            f"(row, column, value) {list_some(entries)} are. Use NaN for an unknown one."
        )
    return nodes, _known_both_ways(values)


def _without_noise_below_zero(values: np.ndarray) -> np.ndarray:
    is_negative = values < 0
    if not is_negative.any():
        return values
    return np.where(is_negative & (values >= -rounding_noise(values)), 0.0, values)


def _known_both_ways(values: np.ndarray) -> np.ndarray:
    """Among nodes and themselves, a pair that is unknown one way has the value of the other."""
    unknown = np.isnan(values)
    if values.shape[0] != values.shape[1] or not unknown.any():
        return values
    if np.any(values.diagonal() > rounding_noise(values)):  # These are new rows.
        return values
    return np.where(unknown, values.T, values)


def from_neighbour_graph(X: sparse.sparray, after_fit: bool) -> np.ndarray:
    """Path lengths through a graph of neighbours, as in Isomap (Tenenbaum et al., 2000).

    New rows are only filled in.
    """
    entries = checked_coo(X).copy()
    if not np.iscomplexobj(entries):
        entries.data = _without_noise_below_zero(entries.data)
    if np.iscomplexobj(entries) or not np.all(np.isfinite(entries.data) & (entries.data >= 0)):
        raise ValueError(
            "Precomputed distances must be finite and not negative. Correct those stored."
        )
    n = entries.shape[0]
    # After a fit, a square matrix is the fitted rows only if each is at distance 0 from itself.
    zero_diagonal = (entries.row == entries.col) & (entries.data == 0)
    check_square_fits(
        max(entries.shape), 8, "metric='precomputed'", "Pass as_network(X, length=True)."
    )
    if n == entries.shape[1] and (not after_fit or zero_diagonal.sum() == n):
        return shortest_path(sparse.csr_matrix(entries), directed=False)
    values = np.full(entries.shape, np.inf)
    values[entries.row, entries.col] = entries.data
    return values


def check_square(values: np.ndarray, nodes: list[Hashable]) -> None:
    """Refuse a matrix that is not square, symmetric and zero on its diagonal."""
    n = len(values)
    if values.shape != (n, n):
        assert_all_finite(values)  # Of two faults, scikit-learn names this one.
        raise ValueError(
            f"Precomputed dissimilarities must be square, but have shape {values.shape}. For a "
            "feature table, leave dissimilarity out."
        )
    noise = rounding_noise(values)
    for part in chunks(n, 2**20 // n):
        rows = values[part]
        columns = values[:, part].T
        differ = ~np.isclose(rows, columns, rtol=1e-6, atol=noise, equal_nan=True)
        if differ.any():
            i, j = np.argwhere(differ)[0]
            a = nodes[part.start + i]
            b = nodes[j]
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
