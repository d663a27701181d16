"""Graph searches: breadth-first, from 64 sources at once, and Dijkstra's (1959).

The search from 64 sources gives each a bit of one word for each node (Then and others 2014). It
pushes from a narrow frontier and pulls from a wide one (Beamer, Asanović and Patterson 2012).
"""

from collections.abc import Iterator

import numpy as np

from ..._base.intrinsics import prefetch
from ..._base.kernels import kernel
from ..._base.runtime import chunks
from ..graph import Graph

WORD = 64
UNREACHED = 255
# Searching 64 sources at once pays only while their frontiers overlap. This depth also keeps
# every hop count, at most twice as much, within a byte.
SHALLOW = 60
# A search waits mostly for memory. So it asks for a queued node's row start, its row and its
# neighbours' distances this many nodes ahead, each in time for the next.
_START_AHEAD = 16
_ROW_AHEAD = 8
_DISTANCES_AHEAD = 3
# A pull asks for a neighbour's word this many entries ahead.
_WORD_AHEAD = 48

_Edges = tuple[np.ndarray, np.ndarray]  # Row starts and columns.


def levels(graph: Graph) -> tuple[np.ndarray, np.ndarray, int]:
    """The nodes in breadth-first order, which puts neighbours close in memory; bounds; and depth.

    Component c is order[bounds[c]:bounds[c + 1]]. The diameter is between the depth and twice that.
    """
    order = np.empty(graph.n, np.uint32)
    first = np.zeros(graph.n, np.bool_)
    hops = np.full(graph.n, -1, np.int32)
    depth = _order_levels(graph.indptr, graph.indices, hops, order, first)
    return order.astype(np.intp), np.append(np.flatnonzero(first), graph.n), depth


@kernel
def _order_levels(
    indptr: np.ndarray, indices: np.ndarray, hops: np.ndarray, order: np.ndarray, first: np.ndarray
) -> int:
    """Fill the order, and mark the first node of each component; return the most hops."""
    head = 0
    tail = 0
    depth = 0
    for root in range(len(hops)):
        if hops[root] >= 0:
            continue
        hops[root] = 0
        order[tail] = root
        first[tail] = True
        tail += 1
        while head < tail:
            if head + _START_AHEAD < tail:
                prefetch(indptr, order[head + _START_AHEAD])
                prefetch(indices, indptr[order[head + _ROW_AHEAD]])
            node = order[head]
            head += 1
            if hops[node] > depth:
                depth = hops[node]
            for entry in range(indptr[node], indptr[node + 1]):
                other = indices[entry]
                if hops[other] < 0:
                    hops[other] = hops[node] + 1
                    order[tail] = other
                    tail += 1
    return depth


@kernel
def _count_bits(word: np.uint64) -> np.uint64:
    # LLVM recognises this and emits one instruction.
    word = word - ((word >> np.uint64(1)) & np.uint64(0x5555555555555555))
    pairs = np.uint64(0x3333333333333333)
    word = (word & pairs) + ((word >> np.uint64(2)) & pairs)
    word = (word + (word >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return np.multiply(word, np.uint64(0x0101010101010101)) >> np.uint64(56)


@kernel
def _search_word(
    edges: tuple[_Edges, _Edges],
    sources: np.ndarray,
    span: tuple[int, int],
    words: np.ndarray,
    sums: tuple[np.ndarray, np.ndarray],
    hops: np.ndarray,
) -> None:
    """Search from up to 64 distinct sources, a bit each, among the nodes of the span.

    The edges are the outgoing and the incoming ones, and the sums are per_level and totals. Adds
    per_level[d] to totals[v] for each source at d hops from v, or, if totals is empty, writes d to
    hops[v, source].
    """
    outgoing, incoming = edges
    low, high = span
    per_level, totals = sums
    unseen = words[0]  # The sources that have not yet reached each node.
    frontier = words[1]  # Those that reached it at the last level.
    reached = words[2]  # Those that reach it at this level, perhaps not for the first time.
    zero = np.uint64(0)
    one = np.uint64(1)
    all_sources = ~zero >> np.uint64(WORD - len(sources))
    for node in range(low, high):
        unseen[node] = all_sources
        frontier[node] = zero
        reached[node] = zero
    for bit in range(len(sources)):
        frontier[sources[bit]] |= one << np.uint64(bit)
        unseen[sources[bit]] &= ~(one << np.uint64(bit))

    level = 0
    frontier_size = len(sources)
    while frontier_size:
        level += 1
        if 4 * frontier_size < high - low:
            _push(outgoing, span, frontier, reached)
        else:
            _pull(incoming, span, unseen, frontier, reached)
        frontier_size = 0
        for node in range(low, high):
            word = reached[node] & unseen[node]
            frontier[node] = word
            reached[node] = zero
            unseen[node] ^= word
            frontier_size += word != zero
        if len(totals):
            amount = per_level[level]
            for node in range(low, high):
                totals[node] += amount * np.int64(_count_bits(frontier[node]))
        else:
            for node in range(low, high):
                word = frontier[node]
                while word:
                    lowest_bit = _count_bits(~word & (word - one))
                    hops[node, lowest_bit] = level
                    word &= word - one


@kernel
def _push(
    outgoing: _Edges, span: tuple[int, int], frontier: np.ndarray, reached: np.ndarray
) -> None:
    """Each node of the frontier hands its sources to its neighbours."""
    indptr, indices = outgoing
    low, high = span
    for node in range(low, high):
        word = frontier[node]
        if word:
            for entry in range(indptr[node], indptr[node + 1]):
                reached[indices[entry]] |= word


@kernel
def _pull(
    incoming: _Edges,
    span: tuple[int, int],
    unseen: np.ndarray,
    frontier: np.ndarray,
    reached: np.ndarray,
) -> None:
    """Each node that some source has yet to reach collects the sources of its neighbours."""
    indptr, indices = incoming
    low, high = span
    last_entry = len(indices) - 1
    for node in range(low, high):
        if unseen[node]:
            word = np.uint64(0)
            for entry in range(indptr[node], indptr[node + 1]):
                prefetch(frontier, indices[min(int(entry) + _WORD_AHEAD, last_entry)])
                word |= frontier[indices[entry]]
            reached[node] = word


def hop_columns(graph: Graph, sources: np.ndarray) -> np.ndarray:
    """Hops from every node to up to 64 sources of a shallow graph, as bytes."""
    hops = np.full((graph.n, len(sources)), UNREACHED, np.uint8)
    hops[sources, np.arange(len(sources))] = 0
    words = np.empty((3, graph.n), np.uint64)
    no_sums = (np.empty(0), np.empty(0))
    edges = (graph.indptr, graph.indices)
    starts = np.array(sources, np.intp)
    _search_word((edges, edges), starts, (0, graph.n), words, no_sums, hops)
    return hops


def source_batches(
    sources: np.ndarray, bounds: np.ndarray, size: int
) -> Iterator[tuple[np.ndarray, int, int]]:
    """Sorted sources in batches, each with the bounds of the components that it touches."""
    for part in chunks(len(sources), size):
        batch = np.array(sources[part], np.intp)
        first, last = np.searchsorted(bounds, batch[[0, -1]], side="right")
        yield batch, int(bounds[first - 1]), int(bounds[last])


def hop_totals(
    graph: Graph, reverse: Graph, sources: np.ndarray, bounds: np.ndarray, per_level: np.ndarray
) -> np.ndarray:
    """Sum per_level[hops] over sorted sources, for each node of a shallow graph in level order."""
    totals = np.zeros(graph.n)
    words = np.empty((3, graph.n), np.uint64)
    no_hops = np.empty((0, 0), np.uint8)
    edges = ((graph.indptr, graph.indices), (reverse.indptr, reverse.indices))
    for batch, low, high in source_batches(sources, bounds, WORD):
        _search_word(edges, batch, (low, high), words, (per_level, totals), no_hops)
    return totals


@kernel
def _breadth_first(
    indptr: np.ndarray,
    indices: np.ndarray,
    source: int,
    limit: float,
    distances: np.ndarray,
    order: np.ndarray,
) -> int:
    """Fill the distances below the limit, and the order; return the number of nodes reached."""
    distances[source] = 0
    order[0] = source
    head = 0
    tail = 1
    while head < tail:
        if head + _START_AHEAD < tail:
            prefetch(indptr, order[head + _START_AHEAD])
            prefetch(indices, indptr[order[head + _ROW_AHEAD]])
            soon = order[head + _DISTANCES_AHEAD]
            prefetch(distances, indices[indptr[soon]])
            prefetch(distances, indices[indptr[soon + 1] - 1])
        node = order[head]
        head += 1
        step = distances[node] + np.float32(1)
        if step >= limit:
            break
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            if distances[other] > step:
                distances[other] = step
                order[tail] = other
                tail += 1
    return tail


@kernel
def _dijkstra(
    edges: tuple[np.ndarray, np.ndarray, np.ndarray],
    source: int,
    limit: float,
    distances: np.ndarray,
    order: np.ndarray,
    heap: tuple[np.ndarray, np.ndarray],
) -> int:
    """The same as `_breadth_first`, where edges have lengths. The heap is a binary one."""
    indptr, indices, lengths = edges
    keys, nodes = heap
    distances[source] = 0.0
    keys[0] = 0.0
    nodes[0] = source
    size = 1
    count = 0
    while size:
        distance = keys[0]
        node = nodes[0]
        # Take the top off the heap, and sift the last item down from there.
        size -= 1
        hole = 0
        child = 1
        while child < size:
            right_is_nearer = child + 1 < size and keys[child + 1] < keys[child]
            child += right_is_nearer  # A branch would be mispredicted half the time.
            if keys[child] >= keys[size]:
                break
            keys[hole] = keys[child]
            nodes[hole] = nodes[child]
            hole = child
            child = 2 * child + 1
        keys[hole] = keys[size]
        nodes[hole] = nodes[size]
        if distance > distances[node]:  # A shorter path has been found since this was queued.
            continue

        order[count] = node
        count += 1
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            farther = distance + lengths[entry]
            if farther < distances[other] and farther < limit:
                distances[other] = farther
                # Add the neighbour at the heap's end, and sift it up.
                hole = size
                size += 1
                while hole and keys[(hole - 1) // 2] > farther:
                    parent = (hole - 1) // 2
                    keys[hole] = keys[parent]
                    nodes[hole] = nodes[parent]
                    hole = parent
                keys[hole] = farther
                nodes[hole] = other
    return count


class Searcher:
    """Searches from one source at a time, reusing its work arrays. One per thread."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.distances: np.ndarray = np.full(
            graph.n, np.inf, np.float64 if graph.weighted else np.float32
        )
        self._order = np.empty(graph.n, np.uint32)
        self._count = 0
        size = len(graph.lengths) + 1
        self._heap = np.empty(size), np.empty(size, np.uint32)

    def run(self, source: int, limit: float = np.inf) -> np.ndarray:
        """Fill ``distances`` below the limit; return the nodes reached, nearest first."""
        graph = self.graph
        # Filling is about eight times quicker for each node than indexing.
        if self._count * 8 > graph.n:
            self.distances.fill(np.inf)
        else:
            self.distances[self._order[: self._count]] = np.inf
        work = (int(source), float(limit), self.distances, self._order)
        if graph.weighted:
            edges = (graph.indptr, graph.indices, graph.lengths)
            self._count = _dijkstra(edges, *work, self._heap)
        else:
            self._count = _breadth_first(graph.indptr, graph.indices, *work)
        return self._order[: self._count]
