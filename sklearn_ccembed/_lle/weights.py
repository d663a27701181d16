"""Reconstruction weights under the centrality constraint: the paper's equation (26).

LLE (Roweis and Saul, 2000) writes each point as a weighted sum of its neighbours. A graph has no
points, but the weights need only their inner products. Classical scaling gets those from the
squared dissimilarities D2, as H = -J D2 J / 2, where J subtracts the mean: equation (25).
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._base.kernels import kernel
from .._base.runtime import chunks, one_blas_thread, run_tasks
from .._graph.distances import Distances
from .._graph.graph import Graph
from .eigen import eigh

# The matrices of one batch have about this many entries in all, which bounds the memory.
_BATCH_ENTRIES = 2**19
# Less than this share of a sum is rounding error.
_ROUNDING = 1e-12


class WeightSettings(NamedTuple):
    """How neighbourhoods are chosen, and their weights found."""

    n_hops: int
    most_neighbours: int
    reg: float  # The share of its trace that is added to the diagonal of each local matrix.
    n_jobs: int | None


def reconstruction_weights(
    distances: Distances,
    mean_squares: np.ndarray,
    graph: Graph,
    radii: np.ndarray,
    settings: WeightSettings,
    labels: np.ndarray | None = None,
) -> sparse.csr_array:
    """Weights for a connected graph, or for the components that labels number.

    mean_squares holds the row means of each component's squared matrix.
    """
    n = graph.n
    members = np.empty((n, min(settings.most_neighbours, n - 1) + 1), np.int32)
    sizes = np.empty(n, np.intp)
    _neighbourhoods(graph.indptr, graph.indices, settings.n_hops, np.full(n, -1), members, sizes)

    # H has the trace n * mean(D2) / 2. Scaled to the sum of the squared radii, it fits the rings.
    # At its own scale, the constraint is often out of reach for every node.
    if labels is None:
        labels = np.zeros(n, np.intp)
    trace = np.bincount(labels, mean_squares) / 2
    wanted = np.bincount(labels, radii**2)
    scales = np.divide(wanted, trace, out=np.zeros(len(trace)), where=trace > 0)[labels]
    # With these offsets, H[i, j] = (offsets[i] + offsets[j] - D2[i, j]) / 2.
    offsets = mean_squares - (trace / np.bincount(labels))[labels]

    # Neighbourhoods of one size are solved together.
    batches = []
    for size in np.unique(sizes):
        nodes = np.flatnonzero(sizes == size)
        batches += [nodes[part] for part in chunks(len(nodes), _BATCH_ENTRIES // size**2)]
    tasks = []
    for nodes in batches:
        rows = members[nodes, : sizes[nodes[0]]]
        tasks.append((distances, rows, offsets, scales[nodes], radii[nodes], settings.reg))
    with one_blas_thread():  # Otherwise two threads take longer than one.
        results = list(run_tasks(_batch_weights, tasks, settings.n_jobs, "weights"))

    indptr = np.concatenate(([0], np.cumsum(sizes - 1)))
    data = np.empty(indptr[-1])
    indices = np.empty(indptr[-1], np.int32)
    for weights, nodes in zip(results, batches):
        n_neighbours = weights.shape[1]
        places = indptr[nodes, None] + np.arange(n_neighbours)
        data[places] = weights
        indices[places] = members[nodes, 1 : n_neighbours + 1]
    matrix = sparse.csr_array((data, indices, indptr.astype(np.int32)), shape=(n, n))
    matrix.sort_indices()
    return matrix


def _batch_weights(
    distances: Distances,
    members: np.ndarray,
    offsets: np.ndarray,
    scales: np.ndarray,
    radii: np.ndarray,
    reg: float,
) -> np.ndarray:
    """The weights for rows of members, each of which lists a node and then its neighbours."""
    if members.shape[1] == 2:
        return np.ones((len(members), 1))
    local = offsets[members]
    gram = local[:, :, None] + local[:, None, :] - np.square(distances.blocks(np.array(members)))
    gram *= scales[:, None, None] / 2
    return constrained_weights(gram[:, 1:, 1:], gram[:, 1:, 0], radii, reg)


def constrained_weights(H: np.ndarray, h: np.ndarray, radii: np.ndarray, reg: float) -> np.ndarray:
    """Minimise w'Hw - 2h'w subject to sum(w) = 1 and w'Hw <= radius^2, for a stack of problems.

    H first loses its negative eigenvalues and gains reg times its trace on the diagonal. Where
    no w meets the constraint, the one of least w'Hw is returned.
    """
    values, vectors = eigh(H)
    values = np.maximum(values, 0)
    trace = values.sum(axis=1, keepdims=True)
    # Where H is zero, nothing tells the neighbours apart, and they get equal weights.
    flat = trace <= _ROUNDING * np.abs(h).sum(axis=1, keepdims=True)
    values = np.where(flat, 1.0, values + max(reg, _ROUNDING) * trace)

    # In the basis of eigenvectors, the inverse of H is a division.
    ones = np.einsum("nji->ni", vectors)
    h = np.where(flat, 0.0, np.einsum("nji,nj->ni", vectors, h))
    solved_ones = ones / values
    solved_h = h / values

    # Of all w that sum to 1, `shortest` has the least w'Hw, namely 1 / total. Without the second
    # constraint the solution is shortest + step, where step sums to 0.
    total = (ones * solved_ones).sum(axis=1)
    shortest = solved_ones / total[:, None]
    step = solved_h - ((ones * solved_h).sum(axis=1) / total)[:, None] * solved_ones

    # The two are orthogonal under H. So a share t of the step adds t^2 step'H step to w'Hw, and the
    # solution takes the largest share that fits. That is equation (31), without its multipliers.
    needed = (step * step * values).sum(axis=1)
    room = np.maximum(radii**2 - 1 / total, 0)
    share = np.sqrt(np.divide(room, needed, out=np.ones_like(needed), where=needed > room))
    return np.einsum("nij,nj->ni", vectors, shortest + share[:, None] * step)


@kernel
def _neighbourhoods(
    indptr: np.ndarray,
    indices: np.ndarray,
    n_hops: int,
    seen_by: np.ndarray,
    members: np.ndarray,
    sizes: np.ndarray,
) -> None:
    """List each node and then its neighbourhood, nearest first, until its row is full."""
    width = members.shape[1]
    for node in range(len(members)):
        row = members[node]
        row[0] = node
        seen_by[node] = node
        # A breadth-first search, whose queue is the row from head to size.
        head = 0
        size = 1
        for _ in range(n_hops):
            stop = size
            while head < stop and size < width:
                begin = np.int64(indptr[row[head]])
                degree = np.int64(indptr[row[head] + 1]) - begin
                head += 1
                # A hub gives an even sample of its neighbours, and another to each that asks.
                count = min(degree, width - 1)
                for k in range(count):
                    place = k
                    if count < degree:
                        place = (node + k * degree // count) % degree
                    other = indices[begin + place]
                    if seen_by[other] != node and size < width:
                        seen_by[other] = node
                        row[size] = other
                        size += 1
            if size == stop:
                break
        sizes[node] = size
