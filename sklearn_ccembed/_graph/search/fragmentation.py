"""The k nodes whose removal leaves the fewest pairs connected: the critical node problem.

It is NP-hard, so this is a local search. Its two moves are to remove the node that parts the most
pairs, and to put back the node that joins the fewest (Arulselvan, Commander, Elefteriadou and
Pardalos 2009). The first sees only cuts of one node. Wider cuts are found by removing far too many
nodes and putting most of them back.
"""

import heapq

import numpy as np

from ..._base.kernels import allocating_kernel, kernel
from ..._base.runtime import progress
from ..graph import Graph

# The search ends after this many rounds, or once it has visited this many nodes and edge ends,
# which takes a few seconds.
_MOST_ROUNDS = 400
_MOST_WORK = 200_000_000
# After this many rounds without a gain it starts afresh.
_PATIENCE = 25
# Putting many nodes back takes about as long as this many searches of the graph.
_SEARCHES_IN_PUTTING_BACK = 5
# The greedy start removes several nodes at a time if it would take more steps than this.
_MOST_GREEDY_STEPS = 100
# A node goes back if its cost has grown by no more than this factor since it was last computed.
# Each return raises the cost of all that border a giant component, so 1 would take quadratic time.
_STALE_COST = 1.1


def fragmentation(graph: Graph, removed: np.ndarray) -> float:
    """The share of the pairs of remaining nodes that no path joins (Borgatti 2006)."""
    is_removed = np.zeros(graph.n, bool)
    is_removed[removed] = True
    remaining = graph.n - len(removed)
    pairs, _ = _pairs_and_cuts(graph.indptr, graph.indices, is_removed)
    return 1 - pairs / (remaining * (remaining - 1) // 2)


def most_fragmenting(graph: Graph, k: int, rng: np.random.Generator) -> np.ndarray:
    """The rows of the best set that was found."""
    search = _Search(graph, k, rng)
    best = search.greedy()
    fewest = search.pairs(best)
    current = best
    pairs = fewest
    idle = 0
    for round_number in progress(range(_MOST_ROUNDS), "Exchanging players"):
        if not fewest or search.is_spent:
            break
        starts_afresh = round_number == 0 or idle == _PATIENCE
        trial = search.fresh_start() if starts_afresh else search.perturbed(current)
        trial_pairs = search.swap(trial)
        idle = 0 if starts_afresh or trial_pairs < pairs else idle + 1
        if starts_afresh or trial_pairs <= pairs:
            current = trial
            pairs = trial_pairs
        if trial_pairs < fewest:
            best = trial
            fewest = trial_pairs
    return np.flatnonzero(best)


class _Search:
    """The moves, and the work that they have taken. A set is a truth value for each node."""

    def __init__(self, graph: Graph, k: int, rng: np.random.Generator) -> None:
        self.graph = graph
        self.k = k
        self.rng = rng
        self.work = 0
        # Below 1, so that it only decides between nodes that part equally many pairs.
        self.preference = graph.degrees() / graph.n

    @property
    def is_spent(self) -> bool:
        return self.work > _MOST_WORK

    def pairs(self, is_removed: np.ndarray) -> int:
        return self._cuts(is_removed)[0]

    def greedy(self) -> np.ndarray:
        is_removed = np.zeros(self.graph.n, bool)
        for batch in np.array_split(np.arange(self.k), min(self.k, _MOST_GREEDY_STEPS)):
            merits = self._cuts(is_removed)[1] + self.preference
            is_removed[np.argpartition(-merits, len(batch) - 1)[: len(batch)]] = True
        return is_removed

    def fresh_start(self) -> np.ndarray:
        return self._cut_down(np.ones(self.graph.n, bool))

    def perturbed(self, is_removed: np.ndarray) -> np.ndarray:
        """Also remove a random share of all nodes, or the nodes round one; then put back."""
        n = self.graph.n
        if self.rng.random() < 0.5:
            extra = self.rng.random(n) < self.rng.random()
        else:
            extra = self._border_of_region(is_removed)
        trial = is_removed | extra
        if trial.sum() > self.k:  # One must go, or the same set would mostly come back.
            trial[self.rng.choice(np.flatnonzero(is_removed))] = False
        return self._cut_down(trial)

    def swap(self, is_removed: np.ndarray) -> int:
        """Exchange members for better nodes, in place, while that helps. Returns the pairs left."""
        pairs = self.pairs(is_removed)
        improved = True
        while improved:
            improved = False
            for member in self.rng.permutation(np.flatnonzero(is_removed)):
                if self.is_spent:
                    return pairs
                is_removed[member] = False
                pairs_with_member, parted = self._cuts(is_removed)
                chosen = np.argmax(parted + self.preference)
                is_removed[chosen] = True
                improved |= pairs_with_member - parted[chosen] < pairs
                pairs = pairs_with_member - parted[chosen]
        return pairs

    def _border_of_region(self, is_removed: np.ndarray) -> np.ndarray:
        """The nodes that lie one to three steps from a random one, the last step only."""
        matrix = self.graph.matrix()
        border = np.zeros(self.graph.n, bool)
        border[self.rng.choice(np.flatnonzero(~is_removed))] = True
        seen = is_removed | border
        for _ in range(self.rng.integers(1, 4)):
            border = (matrix @ border > 0) & ~seen
            seen |= border
        return border

    def _cut_down(self, is_removed: np.ndarray) -> np.ndarray:
        self.work += _SEARCHES_IN_PUTTING_BACK * self.graph.search_work
        # Among equals, nodes with few neighbours tend to go back first.
        lots = self.preference * self.rng.random(self.graph.n)
        _put_back(self.graph.indptr, self.graph.indices, is_removed, self.k, lots)
        return is_removed

    def _cuts(self, is_removed: np.ndarray) -> tuple[int, np.ndarray]:
        self.work += self.graph.search_work
        return _pairs_and_cuts(self.graph.indptr, self.graph.indices, is_removed)


@allocating_kernel
def _pairs_and_cuts(
    indptr: np.ndarray, indices: np.ndarray, is_removed: np.ndarray
) -> tuple[int, np.ndarray]:
    """The connected pairs, and how many of them each node's removal would end; -1 if it is gone.

    One depth-first search finds the subtrees that hang on each node (Hopcroft and Tarjan 1973).
    """
    n = len(is_removed)
    # When each node was reached. A removed one counts as reached last, so no edge to it matters.
    reached = np.empty(n, np.int32)
    for node in range(n):
        reached[node] = n if is_removed[node] else -1
    earliest = np.empty(n, np.int32)  # The earliest node that an edge from its subtree leads to.
    subtree = np.ones(n, np.int64)
    hanging = np.zeros(n, np.int64)  # The nodes that its removal cuts off from the root,
    hanging_pairs = np.zeros(n, np.int64)  # and the pairs that stay connected among those.
    next_entry = indptr[:-1].copy()
    order = np.empty(n, np.int32)
    path = np.empty(n, np.int32)
    parted = np.full(n, -1, np.int64)
    pairs = 0
    clock = 0
    for root in range(n):
        if reached[root] >= 0:
            continue
        first = clock
        depth = 0
        path[0] = root
        while depth >= 0:
            node = path[depth]
            if reached[node] < 0:
                reached[node] = clock
                earliest[node] = clock
                order[clock] = node
                clock += 1
            entry = np.int64(next_entry[node])
            while entry < indptr[node + 1] and reached[indices[entry]] >= 0:
                earliest[node] = min(earliest[node], reached[indices[entry]])
                entry += 1
            if entry < indptr[node + 1]:
                next_entry[node] = entry + 1
                depth += 1
                path[depth] = indices[entry]
                continue
            depth -= 1
            if depth >= 0:
                parent = path[depth]
                subtree[parent] += subtree[node]
                earliest[parent] = min(earliest[parent], earliest[node])
                if earliest[node] >= reached[parent]:
                    hanging[parent] += subtree[node]
                    hanging_pairs[parent] += _pairs_among(subtree[node])
        size = clock - first
        pairs += _pairs_among(size)
        for node in order[first:clock]:
            rest = size - 1 - hanging[node]
            parted[node] = _pairs_among(size) - hanging_pairs[node] - _pairs_among(rest)
    return pairs, parted


@kernel
def _pairs_among(count: int) -> int:
    return count * (count - 1) // 2


@allocating_kernel
def _put_back(
    indptr: np.ndarray, indices: np.ndarray, is_removed: np.ndarray, k: int, lots: np.ndarray
) -> None:
    """Put back the node that joins the fewest pairs, until k are left. lots decide among equals.

    The components are a union-find forest. Costs seldom fall, so one is only brought up to date
    when it comes to the top of the heap.
    """
    n = len(is_removed)
    parents = np.arange(n)
    sizes = np.ones(n, np.int64)
    for node in range(n):
        if not is_removed[node]:
            _join(node, indices[indptr[node] : indptr[node + 1]], is_removed, parents, sizes)
    heap = [(lots[node], node) for node in range(n) if is_removed[node]]
    heapq.heapify(heap)
    counted_in = np.zeros(n, np.int64)  # The last turn in which each component was counted.
    turn = 0
    while len(heap) > k:
        known_cost, node = heapq.heappop(heap)
        neighbours = indices[indptr[node] : indptr[node + 1]]
        turn += 1
        joined = 1
        new_pairs = 0
        for other in neighbours:
            root = _root(np.int64(other), parents)
            if not is_removed[other] and counted_in[root] != turn:
                counted_in[root] = turn
                new_pairs += joined * sizes[root]
                joined += sizes[root]
        cost = new_pairs + lots[node]
        if cost > _STALE_COST * known_cost:
            heapq.heappush(heap, (cost, node))
        else:
            is_removed[node] = False
            _join(node, neighbours, is_removed, parents, sizes)


@kernel
def _join(
    node: int,
    neighbours: np.ndarray,
    is_removed: np.ndarray,
    parents: np.ndarray,
    sizes: np.ndarray,
) -> None:
    for other in neighbours:
        if is_removed[other]:
            continue
        larger = _root(np.int64(node), parents)
        smaller = _root(np.int64(other), parents)
        if larger == smaller:
            continue
        if sizes[larger] < sizes[smaller]:
            larger, smaller = smaller, larger
        parents[smaller] = larger
        sizes[larger] += sizes[smaller]


@kernel
def _root(node: np.int64, parents: np.ndarray) -> np.int64:
    while parents[node] != node:
        parents[node] = parents[parents[node]]
        node = parents[node]
    return node
