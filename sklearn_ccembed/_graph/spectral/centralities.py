"""Centralities that need no search: eigenvector, PageRank, HITS, Katz and core number."""

import numpy as np
from scipy import sparse

from ..._base.kernels import kernel
from ..graph import Graph
from .symmetric import leading_authorities, leading_vector

_RANK_TOLERANCE = 1e-14


def eigenvector(graph: Graph) -> np.ndarray:
    """The leading eigenvector of unit norm. Where several lead, the one nearest to all ones."""
    vector = leading_vector(graph)
    # What is left in the other components is rounding error, and must not rank their nodes.
    return np.where(vector > 1e-12, vector, 0.0)


def pagerank(incoming: sparse.sparray, damping: float, landings: np.ndarray) -> np.ndarray:
    """The stationary share of a walker who jumps with probability 1 - damping.

    incoming has a row for each target. A jump ends at each node in proportion to its landings.
    """
    n = len(landings)
    sent = np.ones(n) @ incoming
    per_strength = np.divide(damping, sent, out=np.zeros(n), where=sent > 0)
    total = landings.sum()
    rank = landings / total
    # The error shrinks by the damping factor or more in each step.
    for _ in range(int(np.log(_RANK_TOLERANCE) / np.log(damping)) + 1):
        previous = rank
        rank = incoming @ (rank * per_strength)
        rank += (1 - rank.sum()) / total * landings
        if np.abs(rank - previous).sum() < _RANK_TOLERANCE:
            break
    return rank


def hits(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Kleinberg's (1999) hubs and authorities, each summing to 1. A row is a source."""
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


def core_number(graph: Graph) -> np.ndarray:
    """The largest k for which each node lies in a subgraph of least degree k."""
    degrees = graph.degrees()
    order = np.argsort(degrees, kind="stable")
    starts = np.searchsorted(degrees[order], np.arange(degrees.max() + 1))
    _peel(graph.indptr, graph.indices, degrees, order, np.argsort(order), starts)
    return degrees.astype(np.float64)


@kernel
def _peel(
    indptr: np.ndarray,
    indices: np.ndarray,
    degrees: np.ndarray,
    order: np.ndarray,
    place: np.ndarray,
    starts: np.ndarray,
) -> None:
    """Remove nodes by least degree, keeping the rest sorted (Batagelj and Zaversnik 2003)."""
    for position in range(len(order)):
        node = order[position]
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            degree = degrees[other]
            if degree > degrees[node]:
                # Swap the neighbour to the front of its degree, and move that boundary past it.
                front = starts[degree]
                here = place[other]
                displaced = order[front]
                order[here] = displaced
                place[displaced] = here
                order[front] = other
                place[other] = front
                starts[degree] += 1
                degrees[other] -= 1
