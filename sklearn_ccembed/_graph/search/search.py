"""Searching a graph from many sources, in the quickest of three ways.

A shallow graph is searched by words, a bit for each source (``traversal.py``), and a deep one by
passes (``deep.py``). Where edges have lengths, each source is searched singly.
"""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ..._base.intrinsics import ROW_WIDTH
from ..._base.runtime import chunks, run_tasks
from ..graph import Graph
from .deep import DEEPEST, FAR, deep_hops, deep_totals
from .traversal import SHALLOW, UNREACHED, WORD, Searcher, hop_columns, hop_totals, levels

# The nodes and entries that one task visits, for each way. That is a few hundredths of a second:
# longer tasks share out badly among threads.
_WORD_TASK_WORK = 4e6
_DEEP_TASK_WORK = 5e6
_SINGLE_TASK_WORK = 5e7
# In one sum over a batch of sources, each source in reach adds this much beside its hops.
_TALLY = 2.0**36
# A node is seldom reached by under this share of the sources. Searching from such nodes may take
# this multiple of the sample's own work.
_SELDOM_SHARE = 1 / 8
_SELDOM_WORK = 2


class Search:
    """A graph's levels, and the way to search it. With arcs, the searches follow those."""

    def __init__(self, graph: Graph, arcs: Graph | None = None) -> None:
        self.order, self.bounds, self.depth = levels(graph)
        self.directed = arcs is not None
        self.graph = graph if arcs is None else arcs
        self.by_words = not self.graph.weighted and self.depth <= SHALLOW
        self.width = WORD if self.by_words else ROW_WIDTH  # The sources in one search.
        self.far = UNREACHED if self.by_words else FAR  # The hops to a node out of reach.
        # The type that holds any number of hops. Along arcs, the depth sets no bound on them.
        self.hop_dtype: type | None = None
        if self.graph.weighted or self.directed:
            return
        if self.by_words:
            self.hop_dtype = np.uint8
        elif self.depth < DEEPEST:
            self.hop_dtype = np.uint16

    @cached_property
    def ordered(self) -> Graph:
        """The graph with its nodes in level order."""
        return self.graph.subgraph(self.order)

    @cached_property
    def reverse(self) -> Graph:
        return self.ordered.reversed() if self.directed else self.ordered

    def hops(self, graph: Graph, sources: np.ndarray) -> np.ndarray:
        """A column for each of up to `width` sources. Only words can do without level order."""
        if self.by_words:
            return hop_columns(graph, sources)
        return deep_hops(graph, sources, slice(0, graph.n))[:, : len(sources)]

    def partial_sums(
        self, sources: np.ndarray, harmonic: bool, near: float, n_jobs: int | None
    ) -> Iterable[np.ndarray]:
        """For each batch of the sorted sources, each node's sum of their distances to it.

        A harmonic sum is of 1 / max(distance, near). All is in level order. For distances along
        arcs, a second row counts the sources in reach.
        """
        graph = self.ordered
        stage = "harmonic" if harmonic else "closeness"
        counts_reach = self.directed and not harmonic
        if not self.by_words and not self.hop_dtype:
            parts = chunks(len(sources), np.clip(_SINGLE_TASK_WORK // graph.search_work, 4, 256))
            singles = [(graph, sources[part], harmonic, near, counts_reach) for part in parts]
            return run_tasks(_single_totals, singles, n_jobs, stage)

        most_hops = graph.n if self.directed else 2 * self.depth + 1
        per_level = np.arange(most_hops + 1.0)
        if harmonic:
            per_level = 1 / np.maximum(per_level, near or 1)
        if not self.by_words:
            task_size = ROW_WIDTH * np.clip(_DEEP_TASK_WORK // graph.search_work, 1, 16)
            parts = chunks(len(sources), task_size)
            passes = [(graph, sources[part], self.bounds, per_level) for part in parts]
            return run_tasks(deep_totals, passes, n_jobs, stage)

        if counts_reach:
            per_level += _TALLY
        parts = chunks(len(sources), word_task_size(graph))
        words = [(graph, self.reverse, sources[part], self.bounds, per_level) for part in parts]
        totals = run_tasks(hop_totals, words, n_jobs, stage)
        return map(_split_tally, totals) if counts_reach else totals

    def seldom_reached(self, way: Graph, sources: np.ndarray, n_jobs: int | None) -> np.ndarray:
        """The nodes that too few of the sampled sources reach for an estimate, along these arcs.

        Few other nodes reach them either, so an exact search back from each is cheap.
        """
        way = way._replace(lengths=np.empty(0))
        parts = [sources[part] for part in chunks(len(sources), word_task_size(way))]
        if self.depth <= SHALLOW:
            back = way.reversed()
            words = [(way, back, part, self.bounds, np.ones(way.n + 1)) for part in parts]
            counts = sum(run_tasks(hop_totals, words, n_jobs, "reach"), np.zeros(way.n))
        else:
            singles = [(way, part, False, 0.0, True) for part in parts]
            counts = sum(run_tasks(_single_totals, singles, n_jobs, "reach"), np.zeros((2, 1)))[1]
        nodes = np.unique(way.indices).astype(np.intp)
        nodes = nodes[np.argsort(counts[nodes], kind="stable")]
        counts = counts[nodes]
        # A node that k of S sources reach costs about k / S of a whole search.
        is_affordable = np.cumsum(counts) <= _SELDOM_WORK * len(sources) ** 2
        return np.sort(nodes[is_affordable & (counts < _SELDOM_SHARE * len(sources))])


def word_task_size(graph: Graph) -> int:
    return WORD * int(np.clip(_WORD_TASK_WORK // graph.search_work, 1, 8))


def _split_tally(sums: np.ndarray) -> np.ndarray:
    in_reach, hops = np.divmod(sums, _TALLY)
    return np.array([hops, in_reach])


def _single_totals(
    graph: Graph, sources: np.ndarray, harmonic: bool, near: float, counts_reach: bool
) -> np.ndarray:
    totals = np.zeros(graph.n)
    in_reach = np.zeros(graph.n)
    searcher = Searcher(graph)
    for source in sources:
        reached = searcher.run(source)[1:].astype(np.intp)
        distances = searcher.distances[reached].astype(np.float64, copy=False)
        totals[reached] += 1 / np.maximum(distances, near) if harmonic else distances
        if counts_reach:
            in_reach[reached] += 1
    return np.array([totals, in_reach]) if counts_reach else totals
