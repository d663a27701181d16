"""The k nodes that have the most nodes within a few steps: the maximum coverage problem.

The greedy choice comes within 1 - 1/e of the best (Nemhauser, Wolsey and Fisher 1978). A local
search then drops a few members at a time and chooses greedily again.
"""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..._base.kernels import allocating_kernel
from ..._base.runtime import chunks
from ..graph import Graph

# The search ends after this many rounds, or once it has visited this many nodes and edge ends,
# which takes a few seconds.
_MOST_ROUNDS = 2_000
_MOST_WORK = 500_000_000
_MOST_DROPPED = 4
# A call of the kernel starts this many searches at most, so that Ctrl-C is felt.
_SEARCHES_IN_A_CALL = 512


def reach(graph: Graph, members: np.ndarray, steps: int) -> float:
    """The share of the nodes within so many steps of a member, members included."""
    hops = dijkstra(graph.matrix(), indices=members, unweighted=True, min_only=True, limit=steps)
    return float(np.isfinite(hops).mean())


def most_reaching(graph: Graph, k: int, steps: int, rng: np.random.Generator) -> np.ndarray:
    """The rows of the best set that was found."""
    cover = _Cover(graph, steps, rng)
    members = np.array([cover.add_best() for _ in range(k)])
    cover.work = 0
    for _ in range(_MOST_ROUNDS):
        if cover.n_reached == graph.n or cover.work > _MOST_WORK:
            break
        reached_before = cover.n_reached
        places = rng.choice(k, rng.integers(min(k, _MOST_DROPPED)) + 1, replace=False)
        dropped = members[places]
        for node in dropped:
            cover.drop(node)
        # One is barred, or the same set would mostly come back.
        added = [cover.add_best(barred=dropped[0]) for _ in dropped]
        if cover.n_reached >= reached_before:
            members[places] = added
            continue
        for node in added:
            cover.drop(node)
        for node in dropped:
            cover.add(node)
    return np.sort(members)


class _Cover:
    """A set of nodes, with how many more nodes each other one would reach."""

    def __init__(self, graph: Graph, steps: int, rng: np.random.Generator) -> None:
        self.graph = graph
        self.steps = steps
        self.rng = rng
        self.work = 0
        self.n_reached = 0
        self.is_member = np.zeros(graph.n, bool)
        self.times_reached = np.zeros(graph.n, np.int64)
        self.gains = np.zeros(graph.n, np.int64)
        self._add_round(np.arange(graph.n), self.gains, 1)

    def add_best(self, barred: int | None = None) -> int:
        gains = np.where(self.is_member, -1, self.gains)
        if barred is not None:
            gains[barred] = -1
        node = int(self.rng.choice(np.flatnonzero(gains == gains.max())))
        self.add(node)
        return node

    def add(self, node: int) -> None:
        self.is_member[node] = True
        self._count(node, 1)

    def drop(self, node: int) -> None:
        self.is_member[node] = False
        self._count(node, -1)

    def _count(self, node: int, change: int) -> None:
        was_reached = self.times_reached > 0
        self._add_round(np.array([node], np.intp), self.times_reached, change)
        changed = np.flatnonzero(was_reached != (self.times_reached > 0))
        self.n_reached += change * len(changed)
        # Whatever a node reaches also reaches it.
        self._add_round(changed, self.gains, -change)

    def _add_round(self, centres: np.ndarray, totals: np.ndarray, amount: int) -> None:
        indptr = self.graph.indptr
        indices = self.graph.indices
        for part in chunks(len(centres), _SEARCHES_IN_A_CALL):
            self.work += _add_in_reach(indptr, indices, centres[part], self.steps, totals, amount)


@allocating_kernel
def _add_in_reach(
    indptr: np.ndarray,
    indices: np.ndarray,
    centres: np.ndarray,
    steps: int,
    totals: np.ndarray,
    amount: int,
) -> int:
    """For each centre, add the amount to the total of every node in reach. Returns the work."""
    n = len(totals)
    depths = np.full(n, -1, np.int32)
    queue = np.empty(n, np.int64)
    work = n
    for centre in centres:
        queue[0] = centre
        depths[centre] = 0
        head = 0
        tail = 1
        while head < tail and depths[queue[head]] < steps:
            node = queue[head]
            head += 1
            for other in indices[indptr[node] : indptr[node + 1]]:
                work += 1
                if depths[other] < 0:
                    depths[other] = depths[node] + 1
                    queue[tail] = other
                    tail += 1
        for node in queue[:tail]:
            totals[node] += amount
            depths[node] = -1
    return work
