"""Distances in a table whose graph of nearest rows falls into separate clusters.

Within a cluster they are paths, as in Isomap. No path runs between two clusters. An edge that
joined them would carry every such path, its ends would be the most central rows, and closeness
would count the steps from them. So between clusters the distance is the straight one.
"""

import math
from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .._base.arrays import fixed_sample
from .._base.runtime import chunks, run_tasks
from .distances import Distances, Stored
from .graph import Graph, label_components
from .graph_distances import ShortestPaths
from .search.closeness import closeness
from .search.leaders import closeness_from_sums
from .search.sampling import (
    Sampling,
    draw_sources,
    exactness_of_search,
    logging_exactness,
    note_exactness,
    resolve_sources,
    search_budget,
)

# The detour is a mean over the paths from so many rows. It differs little from row to row.
_DETOUR_SOURCES = 32
# A table's graph has no hubs or long branches that a sample could miss, so it needs fewer sources
# than a network does.
TABLE_SOURCES = 256
# Joining edges are looked for among so many rows. They need not be the very shortest.
_JOINING_ROWS = 1024
_BLOCK_ENTRIES = 2**21  # So many straight distances are in one task's memory at once.


class ClusterDistances(Distances):
    """Paths within a cluster, and between clusters the straight distance times the detour.

    The detour is how much longer paths are than straight lines: about 1.1 in two columns, and 3 in
    fifty. Without it, a small and remote cluster would seem nearer to the rows of a large one than
    those are to each other, and would be drawn at the centre.
    """

    def __init__(
        self, graph: Graph, clusters: list[np.ndarray], straight: Distances, n_jobs: int | None
    ) -> None:
        self.n = graph.n
        self.n_jobs = n_jobs
        self.graph = graph
        self.clusters = clusters
        self.labels = label_components(clusters)
        self.straight = straight
        self.paths = ShortestPaths(graph, n_jobs)
        self.detour = self._mean_detour()

    def _mean_detour(self) -> float:
        # From dense rows to sparse ones, so that the order of the rows does not matter.
        by_reach = np.argsort(self.graph.matrix(self.graph.lengths).sum(axis=1), kind="stable")
        steps = (np.arange(_DETOUR_SOURCES) + 0.5) * self.n / _DETOUR_SOURCES
        sources = np.unique(by_reach[steps.astype(np.intp)])
        paths = self.paths.block(sources, np.float64)
        straight = self.straight.block(sources, np.float64)
        known = np.isfinite(paths) & np.isfinite(straight) & (straight > 0)
        if not known.any():
            return 1.0
        return float(paths[known].sum() / straight[known].sum())

    def _stretched(self, straight: np.ndarray) -> np.ndarray:
        """Equal rows stay an edge apart, as within a cluster. What is unknown is out of reach."""
        values = straight * self.detour
        values[np.isnan(values)] = np.inf
        return np.maximum(values, self._shortest_edge, out=values)

    @cached_property
    def _shortest_edge(self) -> float:
        return float(self.graph.lengths.min())

    def across(self, sources: np.ndarray) -> np.ndarray:
        """As block, but inf within a cluster."""
        values = self._stretched(self.straight.block(sources, np.float64))
        values[self.labels[:, None] == self.labels[sources]] = np.inf
        return values

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        return np.minimum(self.paths.block(sources, np.float64), self.across(sources))

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Pairs within a cluster must be edges."""
        result = self.paths.pairs(first, second)
        apart = self.labels[first] != self.labels[second]
        result[apart] = self._stretched(self.straight.pairs(first[apart], second[apart]))
        return result

    def blocks(self, members: np.ndarray) -> np.ndarray:
        result = self.paths.blocks(members)
        labels = self.labels[members]
        block, row, column = np.nonzero(labels[:, :, None] != labels[:, None, :])
        straight = self.straight.pairs(members[block, row], members[block, column])
        result[block, row, column] = self._stretched(straight)
        return result

    def joined_graph(self) -> Graph:
        """The graph with a tree of short edges between its clusters, for the solvers to walk on.

        No centrality or distance is measured along those edges.
        """
        rows = np.arange(self.n)
        first_rows = np.array([nodes[0] for nodes in self.clusters])
        if not isinstance(self.straight, Stored):  # A matrix may know only a few of its pairs.
            rows = np.union1d(fixed_sample(self.n, _JOINING_ROWS), first_rows[:_JOINING_ROWS])
        labels = np.unique(self.labels[rows], return_inverse=True)[1]
        tree = rows[_spanning_edges(self.straight.part(rows).kept(), labels)]
        # A tree among thousands of clusters would cost their square, so the small ones hang on it.
        left_out = np.delete(first_rows, self.labels[rows])
        first, second = np.vstack((tree, _edges_to_nearest(self.straight, left_out, rows))).T
        if not len(first):
            return self.graph
        joins = sparse.csr_array((self.pairs(first, second), (first, second)), (self.n, self.n))
        lengths = self.graph.matrix(self.graph.lengths) + joins + joins.T
        return Graph.of(lengths.sign(), lengths.data)


def _edges_to_nearest(straight: Distances, rows: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """From each of some rows to the nearest target, if one is in reach."""
    edges = [np.empty((0, 2), np.intp)]
    for part in chunks(len(rows), _JOINING_ROWS):
        both = np.union1d(rows[part], targets)
        block = straight.part(both).columns(np.searchsorted(both, rows[part]))
        block = np.nan_to_num(block[np.searchsorted(both, targets)], nan=np.inf, posinf=np.inf)
        ends = np.column_stack((rows[part], targets[block.argmin(axis=0)]))
        edges.append(ends[np.isfinite(block.min(axis=0))])
    return np.vstack(edges)


def _spanning_edges(straight: Distances, labels: np.ndarray) -> np.ndarray:
    """Join each cluster to its nearest, round by round, as in Boruvka's spanning tree (1926)."""
    edges = np.empty((0, 2), np.intp)
    while labels.max() > 0:
        nearest = np.empty(straight.n, np.intp)
        gaps = np.empty(straight.n)
        for part in chunks(straight.n, max(1, _BLOCK_ENTRIES // straight.n)):
            block = straight.block(np.arange(part.start, part.stop), np.float64)
            block = np.where(np.isnan(block) | (labels[:, None] == labels[part]), np.inf, block)
            nearest[part] = block.argmin(axis=0)
            gaps[part] = block.min(axis=0)
        by_gap = np.argsort(gaps, kind="stable")
        exits = by_gap[np.unique(labels[by_gap], return_index=True)[1]]
        exits = exits[np.isfinite(gaps[exits])]
        if not len(exits):
            break
        edges = np.vstack((edges, np.column_stack((exits, nearest[exits]))))
        ends = (labels[exits].astype(np.int32), labels[nearest[exits]].astype(np.int32))
        links = sparse.csr_array((np.ones(len(exits)), ends), (labels.max() + 1,) * 2)
        labels = connected_components(links, directed=False)[1][labels]
    return np.unique(np.sort(edges, axis=1), axis=0)


def table_centrality(
    graph: Graph, apart: ClusterDistances | None, sampling: Sampling, harmonic: bool
) -> np.ndarray:
    """Closeness or harmonic centrality of a table's rows. apart is None if they hang together."""
    budget = search_budget(graph)
    count = resolve_sources(sampling.n_sources, graph, budget)
    count_within = count
    if sampling.n_sources == "auto" and count < graph.n:
        count = TABLE_SOURCES
        # The smaller the clusters, the less of each sum is paths, which are the costly part.
        share = 1.0 if apart is None else len(apart.clusters[0]) / graph.n
        count_within = math.ceil(count * math.sqrt(share))
    with logging_exactness():
        values = closeness(graph, None, sampling._replace(n_sources=count_within), harmonic)
    if apart is None:
        exactness = exactness_of_search(count < graph.n, sampling, graph, budget)
        note_exactness(exactness._replace(has_exact_leaders=True))
        return values

    n_largest = len(apart.clusters[0])
    is_sampled = count_within < n_largest or count < graph.n - n_largest
    note_exactness(exactness_of_search(is_sampled, sampling, graph, budget))
    totals, in_reach = _sums_across(apart, count, sampling, harmonic)
    if harmonic:
        return values + totals
    # Closeness within a cluster gives back the sum of the paths that it was made from.
    n_others = np.bincount(apart.labels)[apart.labels] - 1
    scale = n_others**2 / (graph.n - 1)
    totals += np.divide(scale, values, out=np.zeros(graph.n), where=values > 0)
    return closeness_from_sums(totals, in_reach + n_others, graph.n)


def _sums_across(
    apart: ClusterDistances, count: int, sampling: Sampling, inverse: bool
) -> np.ndarray:
    """Each row's sum of distances, or of their inverses, to other clusters' rows; and how many."""
    # The largest cluster is sampled apart from the rest, or the rest might get no source.
    order = np.concatenate(apart.clusters)
    bounds = np.array([0, len(apart.clusters[0]), apart.n])
    places, weights = draw_sources(bounds, np.ones(apart.n), max(count, 2), sampling.rng)
    sources = order[places]
    parts = chunks(len(sources), max(1, _BLOCK_ENTRIES // apart.n))
    tasks = [(apart, sources[part], weights[part], inverse) for part in parts]
    sums = np.zeros((2, apart.n))
    for partial_sums in run_tasks(_weighted_sums, tasks, sampling.n_jobs, "clusters"):
        sums += partial_sums
    # Scale from the rows that the sources stand for to those that there are.
    sizes = np.bincount(apart.labels)
    sampled_sizes = np.bincount(apart.labels[sources], weights, len(sizes))
    return sums * ((apart.n - sizes) / (weights.sum() - sampled_sizes))[apart.labels]


def _weighted_sums(
    apart: ClusterDistances, sources: np.ndarray, weights: np.ndarray, inverse: bool
) -> np.ndarray:
    distances = apart.across(sources)
    in_reach = np.isfinite(distances)
    terms = 1 / distances if inverse else np.where(in_reach, distances, 0)
    return np.array([np.einsum("ij,j->i", values, weights) for values in (terms, in_reach)])
