"""Which rows of a table or matrix are copies of an earlier one.

The first of some equal rows is their *original*, and a row without an equal is its own. Only the
originals are searched for neighbours, and each other row has one short edge to its original. So
copies cost little, take nobody's place among the nearest rows, and still count: their original is
a hub that is near to many rows. Whatever is then measured, a copy has its original's value.
"""

from collections.abc import Hashable, Iterable

import numpy as np
from scipy import sparse

from .._base.runtime import chunks
from .._base.types import Features, Metric
from .row_distances import BLOCK_ENTRIES, OF_SETS, name_of_metric, rounding_noise

# Two rows of a matrix are equal if their entries differ by less than this share.
_ROUNDING = 1e-12


def originals_in_table(table: Features, metric: Metric) -> np.ndarray | None:
    """Each row's original. None if no row is a copy."""
    name = name_of_metric(metric)
    rows = _canonical(table)
    # These metrics cannot tell a row from its multiples.
    if name in OF_SETS:
        rows = rows.astype(bool)
    elif name in ("cosine", "correlation"):
        rows = _over_largest(rows)
    if not sparse.issparse(rows):
        return first_equals(row.tobytes() for row in rows)
    rows = sparse.csr_matrix(rows)
    runs = map(slice, rows.indptr[:-1], rows.indptr[1:])
    return first_equals(rows.indices[run].tobytes() + rows.data[run].tobytes() for run in runs)


def _canonical(table: Features) -> Features:
    """A copy in which equal rows have equal bytes."""
    if not sparse.issparse(table):
        return table + 0.0  # That drops the sign of a zero.
    rows = sparse.csr_matrix(table, copy=True)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    return rows


def _over_largest(rows: Features) -> Features:
    if not sparse.issparse(rows):
        largest = np.abs(rows).max(axis=1, keepdims=True)
        return rows / np.where(largest > 0, largest, 1)
    matrix = sparse.csr_matrix(rows)
    largest = abs(matrix).max(axis=1).toarray().ravel()
    matrix.data = matrix.data / largest.repeat(np.diff(matrix.indptr))
    return matrix


def originals_in_matrix(matrix: np.ndarray) -> np.ndarray | None:
    """As originals_in_table. A copy is at 0 from its original, and as far from all others."""
    noise = rounding_noise(matrix)
    own = np.arange(len(matrix))
    originals = own.copy()
    for part in chunks(len(matrix), max(1, BLOCK_ENTRIES // len(matrix))):
        is_zero = matrix[part] <= noise
        is_zero[np.arange(len(is_zero)), own[part]] = True
        candidates = is_zero.argmax(axis=1)
        found = np.flatnonzero(candidates < own[part])
        rows = matrix[part][found]
        agree = np.isclose(rows, matrix[candidates[found]], rtol=_ROUNDING, atol=0, equal_nan=True)
        found = found[(agree | is_zero[found]).all(axis=1)]
        originals[part.start + found] = candidates[found]
    # Rounding can make a row the copy of a copy.
    while np.any(originals[originals] != originals):
        originals = originals[originals]
    return None if np.array_equal(originals, own) else originals


def first_equals(keys: Iterable[Hashable]) -> np.ndarray | None:
    """For each key, the place of the first that equals it. None if all differ."""
    places: dict[Hashable, int] = {}
    firsts = [places.setdefault(key, place) for place, key in enumerate(keys)]
    return None if len(places) == len(firsts) else np.array(firsts, np.intp)


def distinct_rows(originals: np.ndarray | None, n: int) -> np.ndarray:
    """The originals, each once and in order."""
    rows = np.arange(n)
    return rows if originals is None else rows[originals == rows]
