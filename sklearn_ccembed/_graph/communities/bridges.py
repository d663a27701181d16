"""How far a node's edges lead beyond its own circle. A matrix has a row for each source."""

import numpy as np
from scipy import sparse

from ..._base.kernels import kernel

NO_GROUP = -1


def strength_by_group(matrix: sparse.csr_array, groups: np.ndarray) -> sparse.coo_array:
    """The summed strength from each node to each group. groups has each node's, or NO_GROUP."""
    members = np.flatnonzero(groups != NO_GROUP)
    shape = (len(groups), max(groups.max() + 1, 1))
    membership = sparse.csr_array((np.ones(len(members)), (members, groups[members])), shape)
    return (matrix @ membership).tocoo()


def ties_between_groups(matrix: sparse.csr_array, groups: np.ndarray) -> np.ndarray:
    """The summed strength from each group to each, without loops. Every node has a group."""
    entries = matrix.tocoo()
    strengths = entries.data * (entries.row != entries.col)
    return sparse.coo_array(
        (strengths, (groups[entries.row], groups[entries.col])), shape=(groups.max() + 1,) * 2
    ).toarray()


def bridge_strength(matrix: sparse.csr_array, groups: np.ndarray) -> np.ndarray:
    """The summed strength from each node to groups other than its own."""
    ties = strength_by_group(matrix, groups)
    own = groups[ties.row]
    crosses = (own != NO_GROUP) & (own != ties.col)
    return np.bincount(ties.row, ties.data * crosses, len(groups)).astype(np.float64)


def participation(matrix: sparse.csr_array, groups: np.ndarray) -> np.ndarray:
    """The chance that two of a node's edges, drawn by strength, lead to different groups."""
    ties = strength_by_group(matrix, groups)
    totals = np.bincount(ties.row, ties.data, len(groups))
    shares = ties.data / totals[ties.row]
    return np.bincount(ties.row, shares * (1 - shares), len(groups)).astype(np.float64)


def effective_size(matrix: sparse.csr_array) -> np.ndarray:
    """Burt's (1992) count of neighbours less their redundancy. Symmetric, and without loops."""
    totals = matrix @ np.ones(matrix.shape[0])
    strongest = matrix.max(axis=1).toarray().ravel()
    sizes = np.diff(matrix.indptr).astype(np.float64)
    arrays = (matrix.indptr, matrix.indices, matrix.data)
    _subtract_redundancy(arrays, totals, strongest, sizes, np.zeros(len(sizes)))
    return sizes


@kernel
def _subtract_redundancy(
    arrays: tuple[np.ndarray, np.ndarray, np.ndarray],
    totals: np.ndarray,
    strongest: np.ndarray,
    sizes: np.ndarray,
    from_node: np.ndarray,
) -> None:
    """Each edge is redundant by the neighbours that its ends share. from_node is zero, as scratch.

    Only the end with fewer neighbours is scanned, which keeps hubs cheap.
    """
    indptr, indices, strengths = arrays
    for node in range(len(sizes)):
        entries = range(indptr[node], indptr[node + 1])
        for entry in entries:
            from_node[indices[entry]] = strengths[entry]
        for entry in entries:
            other = indices[entry]
            if (indptr[other + 1] - indptr[other], other) > (len(entries), node):
                continue
            shared = 0.0
            for onward in range(indptr[other], indptr[other + 1]):
                shared += from_node[indices[onward]] * strengths[onward]
            sizes[node] -= shared / (totals[node] * strongest[other])
            sizes[other] -= shared / (totals[other] * strongest[node])
        for entry in entries:
            from_node[indices[entry]] = 0
