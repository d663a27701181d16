"""The leading eigenvector of a symmetric matrix that has no negative entry.

Where several eigenvectors lead, the answer is the limit of the power iteration from a given start.
Nodes in like positions then get equal values.
"""

import functools
from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from ..graph import Graph
from ..search.search import Search

# Lanczos stops when its residual is this small beside the eigenvalue.
_RESIDUAL = 1e-13
# Its basis is cut back to the best few vectors when it is full. A longer one needs fewer steps, but
# each step costs more.
_MOST_BASIS = 16
_KEPT_BASIS = 5
# It takes about as many steps as the graph is deep, unless one place stands out. A graph that is
# far deeper than a square mesh is cheap to factorise, so there it gives up early.
_MOST_STEPS = 20_000
_MOST_STEPS_WHEN_THIN = 300
_THIN_DEPTH = 3
# Inverse iteration solves a few times with each factor, since factorising costs most.
_MOST_FACTORS = 100
_SOLVES_PER_FACTOR = 4
# Eigenvalues within this share of each other are equal.
_EQUAL_EIGENVALUES = 1e-11


def leading_vector(graph: Graph) -> np.ndarray:
    """The part of all ones that lies in the leading eigenspace, with unit norm."""
    matrix = graph.matrix()
    ones = np.ones(graph.n)
    vector = _lanczos(matrix.dot, ones, lambda: _is_thin(graph))
    if vector is None:
        return _inverse_iteration(matrix, ones)
    return vector


def leading_authorities(arcs: sparse.csr_array) -> np.ndarray:
    """The same for arcs.T @ arcs, from the in-degrees. That product is never formed."""
    n = arcs.shape[0]
    incoming = arcs.T
    start = incoming @ np.ones(n)

    # With each node split into a hub and an authority, the arcs make an undirected graph.
    @functools.cache
    def split() -> sparse.csr_array:
        return sparse.block_array([[None, arcs], [incoming, None]], format="csr")

    vector = _lanczos(lambda x: incoming @ (arcs @ x), start, lambda: _is_thin(Graph.of(split())))
    if vector is None:
        return _inverse_iteration(split(), np.append(np.zeros(n), start))[n:]
    return vector


def _is_thin(graph: Graph) -> bool:
    return Search(graph).depth > _THIN_DEPTH * np.sqrt(graph.n)


def _lanczos(
    multiply: Callable[[np.ndarray], np.ndarray], start: np.ndarray, is_thin: Callable[[], bool]
) -> np.ndarray | None:
    """Lanczos's method with thick restarts (Wu and Simon 2000); None if it is too slow.

    ARPACK would not do. Once it has exhausted the directions that start leads to, as it soon does
    on a symmetrical graph, it goes on with random ones, and mixes equal eigenvectors at random.
    """
    basis = np.empty((_MOST_BASIS, len(start)))
    basis[0] = start / np.linalg.norm(start)
    projected = np.zeros((_MOST_BASIS, _MOST_BASIS))  # The matrix, in that basis.
    size = 1
    for step in range(_MOST_STEPS):
        known = basis[:size]
        image = multiply(known[-1])
        projected[:size, size - 1] = _orthogonalise(image, known)
        values, vectors = np.linalg.eigh(projected[:size, :size], UPLO="U")
        length = np.linalg.norm(image)
        if length * abs(vectors[-1, -1]) <= _RESIDUAL * values[-1]:
            return np.abs(vectors[:, -1] @ known)
        if step == _MOST_STEPS_WHEN_THIN and is_thin():
            break

        if size == _MOST_BASIS:
            size = _KEPT_BASIS
            basis[:size] = vectors[:, -size:].T @ known
            projected[:size, :size] = np.diag(values[-size:])
        basis[size] = image / length
        size += 1
    return None


def _orthogonalise(vector: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """Take the vector's parts along the basis out of it, and return them."""
    # Nearly all lies along the last two. Taking those first leaves little to cancel in the rest.
    parts = np.zeros(len(basis))
    for rows in (slice(-2, None), slice(None)):
        along = basis[rows] @ vector
        vector -= along @ basis[rows]
        parts[rows] += along
    return parts


def _inverse_iteration(matrix: sparse.csr_array, start: np.ndarray) -> np.ndarray:
    """Noda's (1971) iteration. Its shift falls from the largest row sum to the eigenvalue."""
    n = matrix.shape[0]
    matrix = matrix / matrix.sum(axis=1).max()
    _, components = connected_components(matrix, connection="strong")
    shift = 1.0
    # The shift keeps a margin, or rounding would tip the balance between equal eigenvectors. That
    # is far below the gap to the next eigenvalue, which even on a path is about 1 / n**2.
    margin = max(1e-4 / n**2, 1e-14)
    change = np.inf
    vector = np.full(n, n**-0.5)
    for _ in range(_MOST_FACTORS):
        system = (sparse.eye_array(n) * (shift + margin) - matrix).tocsc()
        solver = splu(
            system,
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,
            options={"SymmetricMode": True},
        )
        for _ in range(_SOLVES_PER_FACTOR):
            previous = vector
            solved = np.abs(solver.solve(vector))
            # Each component seeks its own eigenvector, whatever the others' eigenvalues are.
            vector = solved / np.sqrt(np.bincount(components, solved**2))[components]
        values = np.bincount(components, vector * (matrix @ vector))
        leads = (values >= values.max() * (1 - _EQUAL_EIGENVALUES))[components]
        known = previous > 1e-200
        fall = np.min(previous[known] / solved[known]) - margin
        shift -= fall
        last_change = change
        change = np.abs(vector - previous)[leads].max()
        is_settled = change < 1e-12 or change > last_change / 2  # The rest is rounding.
        if is_settled and shift <= values.max() * (1 + _EQUAL_EIGENVALUES):
            break
    vector = leads * vector * np.bincount(components, vector * start)[components]
    return vector / np.linalg.norm(vector)
