"""The largest eigenvalue of each strong component, and its eigenvectors (Perron and Frobenius).

A matrix here has no negative entry, and a row for each target: it carries values along the arcs.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackError, eigs, splu

# Eigenvalues within this share of each other are equal.
_EQUAL_EIGENVALUES = 1e-9
# So many steps of the power iteration bound each component's eigenvalue before any is solved.
_BOUNDING_STEPS = 4
# ARPACK refuses a smaller matrix.
LEAST_ARNOLDI_NODES = 3
# Arnoldi's method is given up after this many restarts, as it must be on a long one-way loop.
_MOST_RESTARTS = 100
# Its eigenvalue is off by up to its residual over the cosine of the two eigenvectors. In a graph
# that is nearly acyclic they hardly overlap, and it returns false eigenvalues with tiny residuals.
_RESIDUAL = 1e-13
_LEAST_COSINE = 1e-4
# Inverse iteration stops when its bounds on the eigenvalue are this close.
_BOUNDS_GAP = 1e-12
_MOST_FACTORS = 2000


class Perron(NamedTuple):
    value: float
    vector: np.ndarray  # What the matrix leaves in place, but for a factor.
    dual: np.ndarray  # The same for its transpose: how much each node feeds that vector.


def leading_components(matrix: sparse.csr_array, components: np.ndarray) -> Perron:
    """The largest eigenvalue, and the vectors of the components that have it; 0 on all others.

    The nodes must be sorted by their strong component. Without a cycle the value is 0.
    """
    inner = _within(matrix, components)
    starts = np.searchsorted(components, np.arange(components[-1] + 2))
    sizes = np.diff(starts)
    is_even = _is_constant(inner.sum(axis=1), starts) & _is_constant(inner.sum(axis=0), starts)
    # Where all rows and columns have one sum, as in a plain cycle, ones are both eigenvectors.
    values = np.where(is_even, inner.sum(axis=1)[starts[:-1]], 0.0)
    vector = np.ones(len(components))
    dual = np.ones(len(components))

    upper = _upper_bounds(inner, starts)
    largest = values.max()
    uneven = np.flatnonzero(~is_even)
    for component in uneven[np.argsort(-upper[uneven], kind="stable")]:
        if upper[component] < largest * (1 - _EQUAL_EIGENVALUES):
            break
        nodes = slice(starts[component], starts[component + 1])
        values[component], vector[nodes], dual[nodes] = _perron(inner[nodes, nodes])
        largest = max(largest, values[component])
    leads = np.repeat(values >= largest * (1 - _EQUAL_EIGENVALUES), sizes)
    return Perron(float(largest), vector * leads, dual * leads)


def _within(matrix: sparse.csr_array, components: np.ndarray) -> sparse.csr_array:
    """Without the arcs between components."""
    inner = matrix.copy()
    inner.data[np.repeat(components, np.diff(matrix.indptr)) != components[matrix.indices]] = 0
    inner.eliminate_zeros()
    return inner


def _is_constant(values: np.ndarray, starts: np.ndarray) -> np.ndarray:
    highest = np.maximum.reduceat(values, starts[:-1])
    lowest = np.minimum.reduceat(values, starts[:-1])
    return highest - lowest <= _BOUNDS_GAP * highest


def _upper_bounds(inner: sparse.csr_array, starts: np.ndarray) -> np.ndarray:
    """No eigenvalue exceeds the most that any positive vector grows by (Collatz and Wielandt)."""
    vector = np.ones(inner.shape[0])
    scale = inner.data.max(initial=0) or 1.0
    for _ in range(_BOUNDING_STEPS):
        vector += inner @ vector / scale
    return np.maximum.reduceat(inner @ vector / vector, starts[:-1])


def _perron(block: sparse.csr_array) -> Perron:
    """Of one strong component. Arnoldi's method is trusted only if its two vectors overlap."""
    found = _by_arnoldi(block) if block.shape[0] >= LEAST_ARNOLDI_NODES else None
    if found is not None:
        return found
    value, vector = _by_inverse_iteration(block)
    _, dual = _by_inverse_iteration(block.T.tocsr())
    return Perron(value, vector, dual)


def _by_arnoldi(block: sparse.csr_array) -> Perron | None:
    ones = np.ones(block.shape[0])
    found = []
    for matrix in (block, block.T):
        try:
            _, vectors = eigs(matrix, 1, which="LR", v0=ones, tol=_RESIDUAL, maxiter=_MOST_RESTARTS)
        except ArpackError:
            return None
        found.append(np.abs(vectors[:, 0]))
    vector, dual = found  # Each has unit norm.
    cosine = vector @ dual
    if not cosine >= _LEAST_COSINE:
        return None
    image = block @ vector
    value = float(dual @ image / cosine)
    if np.linalg.norm(image - value * vector) > _EQUAL_EIGENVALUES * value:
        return None
    return Perron(value, vector, dual)


def _by_inverse_iteration(block: sparse.csr_array) -> tuple[float, np.ndarray]:
    """Noda's (1971) iteration, which keeps the eigenvalue between two bounds throughout.

    The vector may span more than the range of a float. So its logarithm is kept, and is folded into
    the matrix, whose row sums are then the bounds. They meet when the vector is found.
    """
    n = block.shape[0]
    rows = np.repeat(np.arange(n), np.diff(block.indptr))
    logarithms = np.zeros(n)
    balanced = block.copy()
    # Noda shifts by the upper bound, and creeps where that is far off. This dares to go lower.
    daring = 0.0
    for _ in range(_MOST_FACTORS):
        sums = balanced.sum(axis=1)
        upper = sums.max()
        gap = upper - sums.min()
        if gap <= _BOUNDS_GAP * upper:
            return float(upper), np.exp(logarithms - logarithms.max())
        shift = upper * (1 + _BOUNDS_GAP / 10) - daring * gap
        solved = solve_shifted(balanced, shift, np.ones(n))
        if not np.all((solved > 0) & (solved < np.inf)):  # The shift fell below the eigenvalue.
            daring /= 4
            continue
        daring = min(2 * daring + 0.01, 0.5)
        logarithms += np.log(solved / solved.max())
        balanced.data *= solved[block.indices] / solved[rows]
    raise ValueError(
        f"The largest eigenvalue of a strong component of {n:,} nodes was not found in "
        f"{_MOST_FACTORS:,} steps. Use PageRankCentrality(directed=True), which needs none."
    )


def solve_shifted(block: sparse.csr_array, shift: float, right: np.ndarray) -> np.ndarray:
    """The x with shift * x = block @ x + right; NaN if there is none."""
    system = (shift * sparse.eye_array(block.shape[0]) - block).tocsc()
    try:
        # Without pivoting nothing cancels, and the smallest values are as exact as the largest.
        solver = splu(system, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0)
    except RuntimeError:
        return np.full(len(right), np.nan)
    return solver.solve(right)
