"""The k nodes that have the most nodes within a few steps: the maximum coverage problem.

The greedy choice comes within 1 - 1/e of the best (Nemhauser, Wolsey and Fisher 1978). A local
search then drops a few members at a time and chooses greedily again.

The greedy choice needs a search from every node, which is quadratic where each reaches most others.
So the searches run in a random order and stop at a limit. The nodes that they started from are the
targets: all nodes, or else a uniform sample that stands in for them.
"""

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..._base.kernels import kernel
from ..._base.runtime import progress
from ..graph import Graph

# Work counts the nodes and edge ends visited. Finding the targets may take this much, which is
# a second or two. The greedy choice and the local search may each take the second limit.
_MAX_TARGET_WORK = 200_000_000
_MAX_WORK = 500_000_000
_MAX_ROUNDS = 2_000
_MAX_DROPPED = 4
# The targets are found in this many calls, between which progress shows and Ctrl-C is felt.
_TARGET_CALLS = 20


def reach(graph: Graph, members: np.ndarray, steps: int) -> float:
    """The share of the nodes within so many steps of a member, members included."""
    hops = dijkstra(graph.matrix(), indices=members, unweighted=True, min_only=True, limit=steps)
    return float(np.isfinite(hops).mean())


def most_reaching(graph: Graph, k: int, steps: int, rng: np.random.Generator) -> np.ndarray:
    """The rows of the best set that was found."""
    cover = _Cover(graph, steps, rng)
    cover.add_targets()
    _choose_greedily(cover, k)
    if cover.is_target.all():  # On a sample, the local search would only fit its noise.
        _exchange_members(cover)
    return np.flatnonzero(cover.is_member)


def _choose_greedily(cover: "_Cover", k: int) -> None:
    cover.work = 0
    # Gains only fall, so the nodes that tie for the best are listed once and not for each member.
    tied: list[int] = []
    best_gain = 0
    for n_chosen in progress(range(k), "Choosing players"):
        is_done = cover.n_reached == cover.graph.n
        if is_done or cover.work > _MAX_WORK:
            cover.add_at_once(k - n_chosen)
            return
        if cover.n_open_targets == 0:  # A sample is reached, but other nodes are not.
            cover.add_targets()
            tied = []
        while tied and cover.gains[tied[-1]] < best_gain:
            tied.pop()
        if not tied:
            tied = cover.rng.permutation(cover.best_nodes()).tolist()
            best_gain = cover.gains[tied[-1]]
        cover.add(tied.pop())


def _exchange_members(cover: "_Cover") -> None:
    if cover.work > _MAX_WORK:
        return
    cover.work = 0
    rng = cover.rng
    members = np.flatnonzero(cover.is_member)
    k = len(members)
    for _ in progress(range(_MAX_ROUNDS), "Exchanging players"):
        if cover.n_reached == cover.graph.n or cover.work > _MAX_WORK:
            break
        reached_before = cover.n_reached
        places = rng.choice(k, rng.integers(min(k, _MAX_DROPPED)) + 1, replace=False)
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


class _Cover:
    """A set of nodes, with how many more targets each other node would reach."""

    def __init__(self, graph: Graph, steps: int, rng: np.random.Generator) -> None:
        self.graph = graph
        self.steps = steps
        self.rng = rng
        self.work = 0
        self.n_reached = 0
        self.n_open_targets = 0  # Those that no member reaches.
        self.is_member = np.zeros(graph.n, bool)
        self.is_target = np.zeros(graph.n, bool)
        self.times_reached = np.zeros(graph.n, np.int64)
        self.gains = np.zeros(graph.n, np.int64)
        # Kept between searches, so that each costs only what it visits.
        self._depths = np.full(graph.n, -1, np.int32)
        self._queue = np.empty(graph.n, np.intp)

    def add_targets(self) -> None:
        """Make targets of the nodes that are not reached, in random order, up to the limit."""
        waiting = self.rng.permutation(np.flatnonzero(self.times_reached == 0))
        self.work += self.graph.n
        for _ in progress(range(_TARGET_CALLS), "Counting reach"):
            done, _ = self._search(waiting, self.gains, 1, _MAX_TARGET_WORK / _TARGET_CALLS)
            self.is_target[waiting[:done]] = True
            self.n_open_targets += done
            waiting = waiting[done:]

    def best_nodes(self, barred: int | None = None) -> np.ndarray:
        self.work += self.graph.n
        gains = np.where(self.is_member, -1, self.gains)
        if barred is not None:
            gains[barred] = -1
        return np.flatnonzero(gains == gains.max())

    def add_best(self, barred: int) -> int:
        node = int(self.rng.choice(self.best_nodes(barred)))
        self.add(node)
        return node

    def add_at_once(self, count: int) -> None:
        """End the search with the nodes of most gain, then of most edges, whatever they share."""
        ranked = np.lexsort((-self.graph.degrees(), -self.gains, self.is_member))
        self.is_member[ranked[:count]] = True

    def add(self, node: int) -> None:
        self.is_member[node] = True
        self._count(node, 1)

    def drop(self, node: int) -> None:
        self.is_member[node] = False
        self._count(node, -1)

    def _count(self, node: int, change: int) -> None:
        _, in_reach = self._search(np.array([node], np.intp), self.times_reached, change)
        changed = in_reach[self.times_reached[in_reach] == max(change, 0)]
        self.n_reached += change * len(changed)
        targets = changed[self.is_target[changed]]
        self.n_open_targets -= change * len(targets)
        # Whatever a node reaches also reaches it.
        self._search(targets, self.gains, -change)

    def _search(
        self, centres: np.ndarray, totals: np.ndarray, amount: int, max_work: float = np.inf
    ) -> tuple[int, np.ndarray]:
        """How many centres were searched from, and the nodes in reach of the last."""
        graph = self.graph
        done, n_in_reach, work = _add_in_reach(
            graph.indptr, graph.indices, centres, self.steps, totals, amount, max_work,
            self._depths, self._queue,
        )  # fmt: skip
        self.work += work
        return done, self._queue[:n_in_reach]


@kernel
def _add_in_reach(
    indptr: np.ndarray,
    indices: np.ndarray,
    centres: np.ndarray,
    steps: int,
    totals: np.ndarray,
    amount: int,
    max_work: float,
    depths: np.ndarray,
    queue: np.ndarray,
) -> tuple[int, int, int]:
    """For each centre, add the amount to the total of every node in reach, until the work is spent.

    Returns the number of centres done, the length of the last one's queue, and the work.
    """
    done = 0
    tail = 0
    work = 0
    while done < len(centres) and work <= max_work:
        queue[0] = centres[done]
        depths[centres[done]] = 0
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
        done += 1
    return done, tail, work
