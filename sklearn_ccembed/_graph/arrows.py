"""Centralities that follow directions by linear algebra. A matrix has a row for each source."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import LinearOperator, eigs, eigsh

from .._base.runtime import kernel
from .graph import Graph

_DENSE_NODES = 200
# No PageRank is off by more than this share of itself.
_RANK_ERROR = 5e-7


def leading_eigenpair(matrix: sparse.csr_array) -> tuple[float, np.ndarray]:
    """The largest eigenvalue, and its left vector nearest to all ones; 0 if there is no cycle."""
    n, ones = matrix.shape[0], np.ones(matrix.shape[0])
    if connected_components(matrix, connection="strong")[0] == n and not matrix.diagonal().any():
        return 0.0, ones
    incoming = matrix.T
    if n <= _DENSE_NODES:
        # Squaring gives a very high power at once. The identity keeps a cycle from going round.
        power = incoming.toarray() / matrix.data.max() + np.eye(n)
        for _ in range(45):
            power = power @ power
            power /= power.max()
        vector = power @ ones
    elif np.ptp(incoming @ ones) <= 1e-12 * matrix.data.max():
        vector = ones
    else:
        vector = np.abs(eigs(incoming, k=1, which="LR", v0=ones, ncv=20, tol=1e-10)[1][:, 0])
    vector /= np.linalg.norm(vector)
    return float(np.linalg.norm(incoming @ vector)), np.where(vector > 1e-10, vector, 0.0)


def directed_pagerank(arcs: Graph, damping: float) -> np.ndarray:
    """Each node starts with 1 and hands on a share of what it gets, until little is left to hand.

    Most nodes are soon done. Equal nodes stay exactly equal, as under power iteration.
    """
    strengths = arcs.matrix() @ np.ones(arcs.n)
    shares = np.divide(damping, strengths, out=np.zeros(arcs.n), where=strengths > 0)
    weights = arcs.strengths if np.any(arcs.strengths != 1) else np.empty(0)
    senders = np.flatnonzero(strengths).astype(np.uint32)
    fresh, rank = np.ones(arcs.n), np.zeros(arcs.n)
    scratch = np.empty(arcs.n + 1, np.uint32), np.empty(arcs.n)
    while _hand_on((arcs.indptr, arcs.indices, weights), shares, senders, fresh, rank, scratch):
        pass
    return (rank + fresh) / np.sum(rank + fresh)


@kernel
def _hand_on(
    arcs: tuple[np.ndarray, np.ndarray, np.ndarray],
    shares: np.ndarray,
    senders: np.ndarray,
    fresh: np.ndarray,
    rank: np.ndarray,
    scratch: tuple[np.ndarray, np.ndarray],
) -> int:
    (indptr, indices, weights), (active, amounts), count = arcs, scratch, 0
    for node in senders:
        active[count] = node
        count += fresh[node] > _RANK_ERROR
    for k in range(count):
        node = active[k]
        amounts[k], rank[node], fresh[node] = (
            fresh[node] * shares[node],
            rank[node] + fresh[node],
            0,
        )
    for k in range(count):
        amount, entries = amounts[k], range(indptr[active[k]], indptr[active[k] + np.uint32(1)])
        if len(weights):
            for entry in entries:
                fresh[indices[entry]] += amount * weights[entry]
        else:
            for entry in entries:
                fresh[indices[entry]] += amount
    return count


def hits(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Kleinberg's hubs and authorities, each summing to 1."""
    n, incoming = matrix.shape[0], matrix.T
    if not matrix.nnz:
        return np.full(n, 1 / n), np.full(n, 1 / n)
    start = incoming @ np.ones(n)
    if n <= _DENSE_NODES:
        values, vectors = np.linalg.eigh((incoming @ matrix).toarray())
        leading = vectors[:, values >= values[-1] * (1 - 1e-12)]
        vector = leading @ (leading.T @ start)
    else:
        both = LinearOperator((n, n), lambda x: incoming @ (matrix @ x), dtype=np.float64)
        vector = eigsh(both, k=1, which="LA", v0=start, ncv=8, tol=1e-10)[1][:, 0]
    vector = np.abs(vector)
    hubs = matrix @ np.where(vector > 1e-10 * vector.max(), vector, 0.0)
    authorities = incoming @ hubs
    return hubs / hubs.sum(), authorities / authorities.sum()


def katz(matrix: sparse.csr_array, alpha: float, largest: float) -> np.ndarray:
    """The walks that end in each node, each step counting alpha, with unit norm."""
    incoming = matrix.T
    total, walks = np.ones(matrix.shape[0]), np.ones(matrix.shape[0])
    while walks.max() > 1e-12 * (1 - alpha * largest) * total.max():
        walks = alpha * (incoming @ walks)
        total += walks
        if (top := total.max()) > 1e100:
            total, walks = total / top, walks / top
    return total / np.linalg.norm(total)
