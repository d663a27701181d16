"""Dissimilarities read off the graph on demand: shortest paths and unshared neighbours."""

import numpy as np
from numpy.typing import DTypeLike
from scipy.sparse.csgraph import dijkstra

from .._base.intrinsics import prefetch
from .._base.kernels import kernel
from .._base.runtime import chunks
from .distances import FEW_SOURCES, Distances
from .graph import Graph
from .search.search import Search
from .search.traversal import Searcher

# Up to this size scipy takes a millisecond, and a first picture need not wait for the compiler.
_UNCOMPILED_NODES = 128


class ShortestPaths(Distances):
    """Path lengths. ``pairs`` and ``blocks`` look at short paths only, to stay local."""

    is_on_demand = True

    def __init__(self, graph: Graph, n_jobs: int | None = None) -> None:
        self.n = graph.n
        self.graph = graph
        self.n_jobs = n_jobs
        self._search = Search(graph)
        self.whole_dtype = self._search.hop_dtype
        if self.whole_dtype:
            self.batch = self._search.width
        # Passes need level order. Single searches of a large graph are twice as fast in it.
        if not self._search.by_words:
            self._ordered = self._search.ordered
            self._place = np.argsort(self._search.order)

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        search = self._search
        if not self.whole_dtype:
            return self._searched_singly(sources)
        if not search.by_words:
            hops = search.hops(self._ordered, self._place[sources]).take(self._place, axis=0)
        elif self.n <= _UNCOMPILED_NODES:
            found = dijkstra(self.graph.matrix(), indices=sources, unweighted=True).T
            hops = np.minimum(found, search.far).astype(np.uint8, order="C")
        else:
            hops = search.hops(self.graph, sources)
        if np.dtype(dtype).kind == "u":
            return hops
        values = hops.astype(np.float32)
        values[hops == search.far] = np.inf
        return values

    def _searched_singly(self, sources: np.ndarray) -> np.ndarray:
        searcher = Searcher(self._ordered)
        rows = np.empty((len(sources), self.n), searcher.distances.dtype)
        for row, source in zip(rows, sources):
            searcher.run(self._place[source])
            row[:] = searcher.distances
        columns = np.empty(rows.shape[::-1], rows.dtype)
        for part in chunks(self.n, 4096):  # In pieces that stay in the cache.
            columns[part] = rows[:, part].T
        return columns.take(self._place, axis=0)

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The length of the edge between each pair; the pairs must be edges."""
        if not self.graph.weighted:
            return np.ones(len(first))
        return np.asarray(self.graph.matrix(self.graph.lengths)[first, second]).ravel()

    def blocks(self, members: np.ndarray) -> np.ndarray:
        """Shortest paths that stay inside each neighbourhood: exact for one unweighted hop."""
        result = np.full(members.shape + members.shape[1:], np.inf)
        _local_paths(self.graph.indptr, self.graph.indices, self.graph.lengths, members, result)
        return result

    def mean_squares(self, components: list[np.ndarray]) -> np.ndarray:
        # One search serves a source in every component.
        nodes = np.concatenate(components)
        sizes = np.fromiter(map(len, components), np.intp)
        graph = self.graph.subgraph(nodes)
        result = np.zeros(self.n)
        lengths = graph.matrix(graph.lengths if graph.weighted else np.ones(len(graph.indices)))
        for k in range(FEW_SOURCES):
            sources = np.cumsum(sizes) - sizes + k * sizes // FEW_SOURCES
            result[nodes] += dijkstra(lengths, indices=sources, min_only=True) ** 2 / FEW_SOURCES
        return result

    def part(self, nodes: np.ndarray) -> Distances:
        if len(nodes) == self.n:
            return self
        return ShortestPaths(self.graph.subgraph(nodes), self.n_jobs)


class NeighbourDifference(Distances):
    """The L1 or L2 distance between rows of the adjacency, divided by a constant."""

    is_on_demand = True

    def __init__(self, graph: Graph, squared: bool, divisor: float = 1.0) -> None:
        self.n = graph.n
        self.graph = graph
        self.squared = squared
        self.divisor = divisor
        self._sizes = graph.matrix(graph.strengths ** (2 if squared else 1)) @ np.ones(graph.n)

    def _finish(self, sizes: np.ndarray, overlaps: np.ndarray) -> np.ndarray:
        values = sizes - 2 * overlaps
        values[values < 1e-13 * sizes] = 0
        if self.squared:
            values = np.sqrt(values)
        return values / self.divisor

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        overlaps = np.zeros((len(sources), self.n))
        _overlap_rows(*self.graph[:3], self.squared, np.array(sources, np.intp), overlaps)
        return self._finish(self._sizes[sources, None] + self._sizes, overlaps).T

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        # Two hubs meet in many neighbourhoods, and are costly to compare: do each pair once.
        keys = np.minimum(first, second).astype(np.intp) * self.n + np.maximum(first, second)
        keys, back = np.unique(keys, return_inverse=True)
        low, high = np.divmod(keys, self.n)
        overlaps = np.zeros(len(keys))
        for part in chunks(len(keys), 2**18):
            _overlap_pairs(*self.graph[:3], self.squared, low[part], high[part], overlaps[part])
        return self._finish(self._sizes[low] + self._sizes[high], overlaps)[back]

    def part(self, nodes: np.ndarray) -> Distances:
        if len(nodes) == self.n:
            return self
        return NeighbourDifference(self.graph.subgraph(nodes), self.squared, self.divisor)


@kernel
def _find(indptr: np.ndarray, indices: np.ndarray, node: int, other: int | np.int64) -> int:
    """The entry of the edge between two nodes, or -1. Rows must be sorted."""
    low = np.int64(indptr[node])
    high = np.int64(indptr[node + 1])
    while low < high:
        middle = (low + high) // 2
        if indices[middle] == other:
            return int(middle)
        if indices[middle] < other:
            low = middle + 1
        else:
            high = middle
    return -1


@kernel
def _local_paths(
    indptr: np.ndarray,
    indices: np.ndarray,
    lengths: np.ndarray,
    members: np.ndarray,
    result: np.ndarray,
) -> None:
    """Look up the edges within each row of members, then apply Floyd and Warshall's method."""
    size = members.shape[1]
    for row in range(len(members)):
        block = result[row]
        if row + 2 < len(members):
            for a in range(size):
                prefetch(indptr, members[row + 2, a])
                prefetch(indices, indptr[members[row + 1, a]])
        for a in range(size):
            block[a, a] = 0.0
            for b in range(a):
                # Search the shorter row: a hub's is far from the cache.
                u = members[row, a]
                v = members[row, b]
                if indptr[u + 1] - indptr[u] > indptr[v + 1] - indptr[v]:
                    u, v = v, u
                entry = _find(indptr, indices, u, v)
                if entry >= 0:
                    block[a, b] = block[b, a] = lengths[entry] if len(lengths) else 1.0
        for via in range(size):
            for a in range(size):
                first_leg = block[a, via]
                for b in range(size):
                    detour = first_leg + block[via, b]
                    block[a, b] = detour if detour < block[a, b] else block[a, b]


@kernel
def _overlap_rows(
    indptr: np.ndarray,
    indices: np.ndarray,
    strengths: np.ndarray,
    squared: bool,
    sources: np.ndarray,
    overlaps: np.ndarray,
) -> None:
    """What each source's row of the adjacency has in common with every row, by two steps out."""
    for row in range(len(sources)):
        for near in range(indptr[sources[row]], indptr[sources[row] + 1]):
            shared = indices[near]
            a = strengths[near]
            for far in range(indptr[shared], indptr[shared + 1]):
                b = strengths[far]
                overlaps[row, indices[far]] += a * b if squared else min(a, b)


@kernel
def _overlap_pairs(
    indptr: np.ndarray,
    indices: np.ndarray,
    strengths: np.ndarray,
    squared: bool,
    first: np.ndarray,
    second: np.ndarray,
    overlaps: np.ndarray,
) -> None:
    """What each pair's rows have in common, by looking the shorter up in the longer."""
    for pair in range(len(first)):
        small = first[pair]
        large = second[pair]
        if indptr[small + 1] - indptr[small] > indptr[large + 1] - indptr[large]:
            small, large = large, small
        for entry in range(indptr[small], indptr[small + 1]):
            match = _find(indptr, indices, large, np.int64(indices[entry]))
            if match >= 0:
                a = strengths[entry]
                b = strengths[match]
                overlaps[pair] += a * b if squared else min(a, b)
