"""Linear systems in the Laplacian of a connected graph.

A sparse direct solver fills in on small-world graphs, and plain conjugate gradients crawl on roads
and meshes. Conjugate gradients suit both, when preconditioned by the approximate Cholesky factor
of Kyng and Sachdeva (2016).
"""

import numpy as np
from scipy import sparse

from ..._base.kernels import allocating_kernel, fast_kernel, kernel
from ..graph import Graph

_MAX_STEPS = 500
# Random numbers are drawn once and reused in a cycle, whose length is prime.
_N_DRAWS = 65521

_FourArrays = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]


class LaplacianSolver:
    """Solves L x = b for columns b that sum to zero."""

    def __init__(self, graph: Graph, rng: np.random.Generator) -> None:
        # Eliminating low degrees first, in random order among equals, keeps the factor sparse.
        self._order = np.argsort(graph.degrees() + rng.random(graph.n))
        ordered = graph.subgraph(self._order)
        adjacency = ordered.matrix()
        self._laplacian = (sparse.diags_array(adjacency.sum(axis=1)) - adjacency).tocsr()
        upper = sparse.triu(adjacency, format="coo")
        self._factor = _factorise(
            graph.n, upper.row.astype(np.intp), upper.col.astype(np.intp), upper.data, rng
        )

    def solve(self, right: np.ndarray, tol: float) -> np.ndarray:
        """The solutions with mean zero, to a relative error of about tol in L's own norm."""
        residual = np.ascontiguousarray(right[self._order])
        solution = np.zeros_like(residual)
        direction = np.zeros_like(residual)
        guess, energy = self._precondition(residual)
        small_enough = tol**2 * energy
        for _ in range(_MAX_STEPS):
            if np.all(energy <= small_enough):
                break
            direction += guess
            image = self._laplacian @ direction
            step = _ratio(energy, _column_dots(direction, image))
            _advance(solution, residual, direction, image, step)
            previous_energy = energy
            guess, energy = self._precondition(residual)
            direction *= _ratio(energy, previous_energy)
        else:
            raise ArithmeticError(
                f"The Laplacian system did not converge in {_MAX_STEPS} steps. The edge weights "
                "may span too many orders of magnitude: compress them, say by a logarithm."
            )
        result = np.empty_like(solution)
        result[self._order] = solution - solution.mean(axis=0)
        return result

    def _precondition(self, residual: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The factor's guess at the error, and the square of that error's norm in each column."""
        guess = residual.copy()
        _substitute(*self._factor, guess)
        return guess, _column_dots(residual, guess)


def _column_dots(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->j", first, second)


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0)


@fast_kernel
def _advance(
    solution: np.ndarray,
    residual: np.ndarray,
    direction: np.ndarray,
    image: np.ndarray,
    step: np.ndarray,
) -> None:
    for row in range(len(solution)):
        for column in range(len(step)):
            solution[row, column] += step[column] * direction[row, column]
            residual[row, column] -= step[column] * image[row, column]


def _factorise(
    n: int, low: np.ndarray, high: np.ndarray, weights: np.ndarray, rng: np.random.Generator
) -> _FourArrays:
    """Eliminate the nodes in order, given each edge's lower end, higher end and weight.

    The factor has a CSR row for each node: its neighbours when it was eliminated, and the share of
    its weight that went to each. That weight is its pivot.
    """
    # Each edge waits in a linked list at its lower end. Eliminating a node frees as many edges as
    # it adds, so the lists need no more room.
    first_edge = np.full(n, -1)
    next_edge = np.empty(len(low), np.intp)
    _link(low, first_edge, next_edge)
    lists = (first_edge, next_edge, high, weights.copy())
    scratch = (np.zeros(n), np.empty(n, np.intp), np.empty(n, np.intp))
    uniform = rng.random(_N_DRAWS)

    indptr = np.zeros(n + 1, np.intp)
    indices = np.empty(2 * len(low) + n, np.uint32)
    shares = np.empty(len(indices))
    pivots = np.zeros(n)
    node = 0
    while node < n:
        if len(indices) - indptr[node] < n:  # The next row might not fit, so double the room.
            indices = np.tile(indices, 2)
            shares = np.tile(shares, 2)
        node = _eliminate(node, lists, scratch, uniform, (indptr, indices, shares, pivots))
    return indptr, indices[: indptr[-1]].copy(), shares[: indptr[-1]].copy(), pivots


@kernel
def _link(low: np.ndarray, first_edge: np.ndarray, next_edge: np.ndarray) -> None:
    """Put each edge at the front of its lower end's list."""
    for edge in range(len(low)):
        next_edge[edge] = first_edge[low[edge]]
        first_edge[low[edge]] = edge


@allocating_kernel
def _eliminate(
    start: int,
    lists: _FourArrays,
    scratch: tuple[np.ndarray, np.ndarray, np.ndarray],
    uniform: np.ndarray,
    factor: _FourArrays,
) -> int:
    """Eliminate nodes from start on, while the factor has room; return the next node."""
    first_edge, next_edge, high, weights = lists
    weight_to, neighbours, freed_edges = scratch
    indptr, indices, shares, pivots = factor
    n = len(first_edge)
    for node in range(start, n):
        offset = indptr[node]
        if len(indices) - offset < n:
            return node

        # Add up the node's edges to each neighbour: earlier eliminations leave parallel ones.
        count = 0
        edge = first_edge[node]
        while edge >= 0:
            if weight_to[high[edge]] == 0:
                neighbours[count] = high[edge]
                freed_edges[count] = edge
                count += 1
            weight_to[high[edge]] += weights[edge]
            edge = next_edge[edge]
        indptr[node + 1] = offset + count
        if count == 0:
            continue

        by_weight = neighbours[:count][np.argsort(weight_to[neighbours[:count]])]
        running = np.cumsum(weight_to[by_weight])
        total = running[-1]
        pivots[node] = total
        for k in range(count):
            neighbour = by_weight[k]
            share = weight_to[neighbour] / total
            indices[offset + k] = neighbour
            shares[offset + k] = share
            weight_to[neighbour] = 0.0
            if k == count - 1:
                break
            # Exact elimination joins all neighbours. Join each to one heavier one, drawn so
            # that the expected Laplacian is the same.
            heavier_weight = total - running[k]
            draw = running[k] + heavier_weight * uniform[(offset + k) % len(uniform)]
            drawn = np.searchsorted(running, draw)
            partner = by_weight[min(max(drawn, k + 1), count - 1)]
            edge = freed_edges[k]
            low = min(neighbour, partner)
            high[edge] = max(neighbour, partner)
            weights[edge] = share * heavier_weight
            next_edge[edge] = first_edge[low]
            first_edge[low] = edge
    return n


@fast_kernel
def _substitute(
    indptr: np.ndarray, indices: np.ndarray, shares: np.ndarray, pivots: np.ndarray, x: np.ndarray
) -> None:
    """Solve with the factor in place: a sweep forward, and then one back."""
    n, width = x.shape
    for node in range(n):
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            share = shares[entry]
            for column in range(width):
                x[other, column] += share * x[node, column]
    for node in range(n - 1, -1, -1):
        scale = 1 / pivots[node] if pivots[node] > 0 else 0.0
        for column in range(width):
            x[node, column] *= scale
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            share = shares[entry]
            for column in range(width):
                x[node, column] += share * x[other, column]
