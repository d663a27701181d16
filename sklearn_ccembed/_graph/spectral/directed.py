"""Centralities that follow directions by linear algebra. A matrix has a row for each source."""

import numpy as np
from scipy import sparse

from ..._base.kernels import kernel
from .symmetric import leading_authorities

_Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]  # Row starts, columns and weights.

# No PageRank is off by more than this share of itself.
_RANK_ERROR = 1e-6


def directed_pagerank(matrix: sparse.csr_array, sent: np.ndarray, damping: float) -> np.ndarray:
    """PageRank by pushing residuals (Andersen, Chung and Lang 2006). `sent` has the row sums.

    Each node starts with a residual of 1, and pushes a share of it along its arcs, until little is
    left. Most nodes are soon done. Those with one number of arcs take their turn together, so that
    equal nodes stay equal and the loops are predictable. Only the senders, the nodes with arcs,
    take part: dead ends get their shares once, at the end.
    """
    n = matrix.shape[0]
    degrees = np.diff(matrix.indptr).clip(max=255).astype(np.uint8)
    bounds = np.bincount(degrees).cumsum()
    senders = np.argsort(degrees, kind="stable")[bounds[0] :]
    count = len(senders)
    weighted = np.any(matrix.data != 1)
    places = np.full(n, count, np.uint32)
    places[senders] = np.arange(count)
    inner = (
        np.zeros(count + 1, np.uint32),
        np.empty(matrix.nnz + 1, np.uint32),
        np.empty(matrix.nnz + 1 if weighted else 0),
    )
    loops = np.zeros(count)
    _among_senders((matrix.indptr, matrix.indices, matrix.data), senders, places, inner, loops)
    # What comes back through a loop is pushed again, without end.
    shares = damping / (sent[senders] - damping * loops)
    residuals = np.ones(count)
    pushed = np.zeros(count)
    turns = bounds - bounds[0]
    scratch = np.empty(count + 1, np.uint32), np.empty(count)
    while residuals.max(initial=0) > _RANK_ERROR:
        _push(inner, shares, turns, residuals, pushed, scratch)
    per_weight = np.zeros(n)
    per_weight[senders] = (pushed + residuals) * shares
    rank = 1 + matrix.T @ per_weight
    return rank / rank.sum()


@kernel
def _among_senders(
    arcs: _Arrays, senders: np.ndarray, places: np.ndarray, inner: _Arrays, loops: np.ndarray
) -> None:
    """Copy the arcs between different senders to inner, and the weights of loops to loops."""
    indptr, indices, weights = arcs
    starts, targets, kept_weights = inner
    count = 0
    for k, node in enumerate(senders):
        for entry in range(indptr[node], indptr[node + 1]):
            # Each arc is written, and then kept or not, which spares a mispredicted branch.
            other = places[indices[entry]]
            targets[count] = other
            if len(kept_weights):
                kept_weights[count] = weights[entry]
            if other == k:
                loops[k] = weights[entry]
            count += (other != k) & (other != len(senders))
        starts[k + 1] = count


@kernel
def _push(
    arcs: _Arrays,
    shares: np.ndarray,
    turns: np.ndarray,
    residuals: np.ndarray,
    pushed: np.ndarray,
    scratch: tuple[np.ndarray, np.ndarray],
) -> None:
    """Give each sender a turn to push its residual, if that is still large enough."""
    indptr, indices, weights = arcs
    active, amounts = scratch
    for turn in range(len(turns) - 1):
        count = 0
        for node in range(np.uint32(turns[turn]), np.uint32(turns[turn + 1])):
            active[count] = node
            # Going below the limit keeps the last small residuals from trickling down long chains.
            count += residuals[node] > _RANK_ERROR / 2
        for k in range(count):
            node = active[k]
            amounts[k] = residuals[node] * shares[node]
            pushed[node] += residuals[node]
            residuals[node] = 0
        for k in range(count):
            amount = amounts[k]
            entries = range(indptr[active[k]], indptr[active[k] + np.uint32(1)])
            if len(weights):
                for entry in entries:
                    residuals[indices[entry]] += amount * weights[entry]
            else:
                for entry in entries:
                    residuals[indices[entry]] += amount


def hits(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Kleinberg's (1999) hubs and authorities, each summing to 1."""
    n = matrix.shape[0]
    incoming = matrix.T
    if not matrix.nnz:
        return np.full(n, 1 / n), np.full(n, 1 / n)
    vector = leading_authorities(matrix)
    hubs = matrix @ np.where(vector > 1e-10 * vector.max(), vector, 0.0)
    authorities = incoming @ hubs
    return hubs / hubs.sum(), authorities / authorities.sum()


def katz(matrix: sparse.csr_array, alpha: float, largest: float) -> np.ndarray:
    """Katz's (1953) sum of the walks that end in each node, a step counting alpha; of unit norm."""
    incoming = matrix.T
    total = np.ones(matrix.shape[0])
    walks = np.ones(matrix.shape[0])
    while walks.max() > 1e-12 * (1 - alpha * largest) * total.max():
        walks = alpha * (incoming @ walks)
        total += walks
        top = total.max()
        if top > 1e100:  # Only the proportions matter, so scale down before anything overflows.
            total = total / top
            walks = walks / top
    return total / np.linalg.norm(total)
