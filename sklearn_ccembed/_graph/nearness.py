"""How well nearness in a layout matches a graph's edges, or a table's nearest rows."""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from .._base.arrays import fixed_sample
from .._base.runtime import chunks
from .distances import Distances

_MOST_QUERIED = 20_000
_TRUSTED_NEIGHBOURS = 10
# Each of these rows is compared with all rows. More would change only the third decimal.
_MOST_RANKED = 2000


def neighbours_kept(
    adjacency: sparse.csr_array, positions: np.ndarray, rows: np.ndarray | None = None
) -> float:
    """The mean Jaccard index of a node's k neighbours and the k nodes drawn nearest to it."""
    degrees = np.diff(adjacency.indptr)
    nodes = np.flatnonzero(degrees) if rows is None else rows[degrees[rows] > 0]
    if not len(nodes):
        return 1.0
    nodes = nodes[fixed_sample(len(nodes), _MOST_QUERIED)]
    tree = KDTree(positions)
    total = 0.0
    for degree in np.unique(degrees[nodes]):
        batch = nodes[degrees[nodes] == degree]
        nearest = _nearest_others(tree, batch, degree)
        linked = adjacency[np.repeat(batch, degree), nearest.ravel()] != 0
        shared = np.asarray(linked).reshape(len(batch), degree).sum(axis=1)
        total += np.sum(shared / (2 * degree - shared))
    return float(total / len(nodes))


def trustworthiness_and_recall(
    distances: Distances, positions: np.ndarray, rows: np.ndarray | None = None
) -> tuple[float, float]:
    """Whether the rows drawn nearest to a row are truly near it: 1 at best.

    In trustworthiness (Venna and Kaski 2001), each costs as many places as it truly ranks behind
    the nearest, and chance gives 0.5. Recall is the share of them that are among the nearest. Rows
    that tie are taken in every order, and the mean counts.
    """
    n = distances.n
    count = min(_TRUSTED_NEIGHBOURS, (n - 1) // 2)
    if count < 1:
        return 1.0, 1.0
    rows = np.arange(n) if rows is None else rows
    rows = rows[fixed_sample(len(rows), _MOST_RANKED)]
    drawn_nearest = _nearest_others(KDTree(positions), rows, count)
    first_ranks = []
    last_ranks = []
    for part in chunks(len(rows), distances.batch):
        block = distances.block(rows[part], np.float64).T
        for row, true, others in zip(rows[part], block, drawn_nearest[part]):
            true = np.where(np.isnan(true), np.inf, true)
            true[row] = -np.inf
            # The row itself is among those that are nearer, so ranks start at 1.
            first_ranks.append(np.count_nonzero(true < true[others, None], axis=1))
            last_ranks.append(np.count_nonzero(true <= true[others, None], axis=1) - 1)
    before = np.concatenate(first_ranks) - 1.0
    last = np.concatenate(last_ranks)

    def cost_up_to(rank: np.ndarray) -> np.ndarray:
        behind = np.maximum(rank - count, 0)
        return behind * (behind + 1) / 2

    costs = (cost_up_to(last) - cost_up_to(before)) / (last - before)
    worst_cost = (2 * n - 3 * count - 1) / 2
    recalled = np.clip((count - before) / (last - before), 0, 1)
    return float(1 - costs.mean() / worst_cost), float(recalled.mean())


def _nearest_others(tree: KDTree, nodes: np.ndarray, count: int) -> np.ndarray:
    nearest = tree.query(tree.data[nodes], k=count + 1)[1]
    # A node comes first in its own list, unless others share its point.
    itself_last = np.argsort(nearest == nodes[:, None], axis=1, kind="stable")
    return np.take_along_axis(nearest, itself_last[:, :count], axis=1)
