"""Betweenness by Brandes's (2001) method, with trees folded away and optional sampling.

A path from s to t counts for an inner node v with weight d(s, v) / d(s, t) (Geisberger, Sanders
and Schultes 2008). Both directions add up to one, so the sum over all sources is exact, while a
sample no longer flatters the neighbours of its sources.
"""

from collections.abc import Iterator

import numpy as np

from ..._base.kernels import kernel
from ..._base.runtime import chunks, run_tasks
from ..graph import Graph
from ..precision import warn_of_wide_weights
from .sampling import (
    Sampling,
    draw_sources,
    exactness_of_search,
    note_exactness,
    resolve_sources,
    search_budget,
)
from .search import Search
from .traversal import Searcher
from .trees import fold_trees

# Path counts pass the range of a float on large meshes. Above this they are kept as logarithms.
_MOST_PATHS = 1e280
# Path lengths within this share of each other are equal, as in igraph: 0.1 + 0.2 is 0.3.
_TIED = 1e-10
# But beside a very long edge, that would swallow whole short ones. So a difference must also be
# under this share of the shortest edge, unless it is no more than rounding error.
_TIED_OF_SHORTEST = 1e-3
_ROUNDING = 1e-14
# The nodes and entries that one task visits. Longer tasks share out badly among threads.
_TASK_WORK = 2e7

# The tails and the heads of the arcs on shortest paths from one source, by distance of the tails.
_Arcs = tuple[np.ndarray, np.ndarray]


def betweenness(graph: Graph, arcs: Graph | None, sampling: Sampling) -> np.ndarray:
    """The share of pairs of other nodes whose shortest paths pass each node."""
    budget = search_budget(graph)
    count = resolve_sources(sampling.n_sources, graph, budget)
    search = Search(graph, arcs)
    warn_of_wide_weights(search.graph, search.graph.lengths, "betweenness")
    ordered_pairs = (graph.n - 1) * (graph.n - 2)
    if arcs is None:
        pairs, is_sampled = _pairs_along_edges(search, count, sampling)
        pairs *= 2
    else:
        pairs, is_sampled = _pairs_along_arcs(search, count, sampling)
    note_exactness(exactness_of_search(is_sampled, sampling, graph, budget))
    return pairs / max(ordered_pairs, 1)


def _pairs_along_edges(search: Search, count: int, sampling: Sampling) -> tuple[np.ndarray, bool]:
    """The pairs that each node lies between, and whether they are sampled.

    Only the core is searched. Each of its nodes has the mass of the tree that hangs off it.
    """
    graph = search.graph
    order = search.order
    bounds = search.bounds
    component_sizes = np.empty(graph.n)
    component_sizes[order] = np.repeat(np.diff(bounds), np.diff(bounds))

    if graph.weighted:
        # Folding would shorten the paths, and with them the tolerance within which they tie.
        degrees = graph.degrees()
        mass = np.ones(graph.n)
        branch_squares = np.zeros(graph.n)
    else:
        degrees, mass, children, parents = fold_trees(graph)
        branch_squares = np.bincount(parents, mass[children] ** 2, graph.n).astype(np.float64)
    # A node separates pairs in two of its folded branches, and pairs in one and beyond it.
    below = mass - 1
    pairs = (below**2 - branch_squares) / 2 + below * (component_sizes - mass)

    is_in_core = degrees[order] > 0
    core = order[is_in_core]
    is_sampled = False
    if len(core):
        inner = graph.subgraph(core)
        core_mass = mass[core]
        core_bounds = np.unique(np.concatenate(([0], np.cumsum(is_in_core)))[bounds])
        # A source that carries a tree starts more of the paths.
        sources, inverse_chances = draw_sources(core_bounds, core_mass, count, sampling.rng)
        weights = inverse_chances * core_mass[sources]
        parts = chunks(len(sources), _task_size(inner))
        tasks = [(inner, core_mass, sources[part], weights[part]) for part in parts]
        pairs[core] += sum(run_tasks(_dependencies, tasks, sampling.n_jobs, "betweenness"))
        is_sampled = len(sources) < len(core)
    return pairs, is_sampled


def _pairs_along_arcs(search: Search, count: int, sampling: Sampling) -> tuple[np.ndarray, bool]:
    """A sample is searched both ways, so that each path's two shares again add up to one."""
    arcs = search.ordered
    mass = np.ones(arcs.n)
    sources, weights = draw_sources(search.bounds, mass, count, sampling.rng)
    exact = len(sources) == arcs.n
    ways = [arcs] if exact else [arcs, search.reverse]
    tasks = []
    for way, back in zip(ways, reversed(ways)):
        weight_of = np.zeros(arcs.n)
        weight_of[sources] = weights
        if not exact:  # Sources that reach little are cheap, so all of those are searched.
            weight_of[search.seldom_reached(back, sources, sampling.n_jobs)] = 1
        starts = np.flatnonzero(weight_of)
        # The added starts cost little, so there are as many tasks as the sample alone needs.
        task_size = _task_size(arcs) * len(starts) // len(sources)
        parts = chunks(len(starts), task_size)
        tasks += [(way, mass, starts[part], weight_of[starts[part]], exact) for part in parts]
    pairs = np.empty(arcs.n)
    pairs[search.order] = sum(run_tasks(_dependencies, tasks, sampling.n_jobs, "betweenness"))
    rounding_error = 1e-9 / arcs.n
    return np.where(pairs > rounding_error, pairs, 0.0), not exact


def _task_size(graph: Graph) -> int:
    return int(np.clip(_TASK_WORK // graph.search_work, 2, 256))


def _dependencies(
    graph: Graph, mass: np.ndarray, sources: np.ndarray, weights: np.ndarray, whole: bool = False
) -> np.ndarray:
    """The weighted sum over the sources of the paths that pass each node.

    With whole, a path counts 1 for each of its inner nodes, however far along.
    """
    totals = np.zeros(graph.n)
    ones = np.ones(graph.n, np.float64 if graph.weighted else np.int32)
    scratch = (np.zeros(graph.n), np.zeros(graph.n))
    search = _search_by_length if graph.weighted else _search_by_hops
    for weight, (arcs, order, distances) in zip(weights.tolist(), search(graph, sources)):
        if whole:
            distances = ones
        arguments = (arcs, order, distances, mass, weight, scratch, totals)
        if not _accumulate(*arguments):
            _accumulate_logarithms(*arguments)
    return totals


def _search_by_hops(
    graph: Graph, sources: np.ndarray
) -> Iterator[tuple[_Arcs, np.ndarray, np.ndarray]]:
    """For each source, the arcs on shortest paths, the nodes reached in order, and the distances.

    The arrays are reused for the next source.
    """
    hops = np.full(graph.n, -1, np.int32)
    # Each list has one spare place, which the branch-free search writes to and abandons.
    queue = np.empty(graph.n + 1, np.uint32)
    tails, heads = np.empty((2, len(graph.indices) + 1), np.uint32)
    for source in sources.tolist():
        n_reached, n_arcs = _hop_arcs(
            graph.indptr, graph.indices, source, hops, queue, (tails, heads)
        )
        order = queue[:n_reached]
        yield (tails[:n_arcs], heads[:n_arcs]), order, hops
        # Filling is about eight times quicker for each node than indexing.
        if 8 * n_reached < graph.n:
            hops[order] = -1
        else:
            hops.fill(-1)


def _search_by_length(
    graph: Graph, sources: np.ndarray
) -> Iterator[tuple[_Arcs, np.ndarray, np.ndarray]]:
    """The same as `_search_by_hops`, where edges have lengths."""
    searcher = Searcher(graph)
    edges = (graph.indptr, graph.indices, graph.lengths)
    rank = np.empty(graph.n, np.intp)
    tails, heads = np.empty((2, len(graph.indices)), np.uint32)
    slack = _TIED_OF_SHORTEST * graph.lengths.min()
    for source in sources.tolist():
        order = searcher.run(source)
        rank[order] = np.arange(len(order))
        n_arcs = _weighted_arcs(edges, searcher.distances, order, rank, slack, (tails, heads))
        yield (tails[:n_arcs], heads[:n_arcs]), order, searcher.distances


@kernel
def _hop_arcs(
    indptr: np.ndarray,
    indices: np.ndarray,
    source: int,
    hops: np.ndarray,
    order: np.ndarray,
    arcs: _Arcs,
) -> tuple[int, int]:
    """List the arcs on shortest paths from the source, by distance of their tails."""
    tails, heads = arcs
    one = np.uint64(1)
    hops[source] = 0
    order[0] = source
    head = np.uint64(0)
    count = one
    n_arcs = np.uint64(0)
    while head < count:
        node = order[head]
        head += one
        step = hops[node] + 1
        # No branches here: on small-world graphs they would be mispredicted half the time.
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            seen = hops[other]
            level = step if seen < 0 else seen
            hops[other] = level
            order[count] = other
            count += np.uint64(seen < 0)
            tails[n_arcs] = node
            heads[n_arcs] = other
            n_arcs += np.uint64(level == step)
    return int(count), int(n_arcs)


@kernel
def _weighted_arcs(
    edges: tuple[np.ndarray, np.ndarray, np.ndarray],
    distances: np.ndarray,
    order: np.ndarray,
    rank: np.ndarray,
    slack: float,
    arcs: _Arcs,
) -> int:
    """List the arcs on shortest paths. The rank keeps a very short edge from going both ways."""
    indptr, indices, lengths = edges
    tails, heads = arcs
    n_arcs = 0
    for node in order:
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            excess = distances[node] + lengths[entry] - distances[other]
            is_near = excess <= slack or excess <= _ROUNDING * distances[other]
            if excess <= _TIED * distances[other] and is_near and rank[node] < rank[other]:
                tails[n_arcs] = node
                heads[n_arcs] = other
                n_arcs += 1
    return n_arcs


@kernel
def _accumulate(
    arcs: _Arcs,
    order: np.ndarray,
    distances: np.ndarray,
    mass: np.ndarray,
    weight: float,
    scratch: tuple[np.ndarray, np.ndarray],
    totals: np.ndarray,
) -> bool:
    """Add one source's dependencies to totals, unless its paths are too many to count."""
    tails, heads = arcs
    paths, flow = scratch
    # Going outward, count the shortest paths to each node.
    for node in order:
        paths[node] = 0.0
    paths[order[0]] = 1.0
    for arc in range(len(tails)):
        paths[heads[arc]] += paths[tails[arc]]
    for node in order[1:]:
        if paths[node] > _MOST_PATHS:
            return False
        flow[node] = mass[node] / (distances[node] * paths[node])
    # Going inward, gather what each path through a node carries to the nodes beyond it.
    for arc in range(len(tails) - 1, -1, -1):
        flow[tails[arc]] += flow[heads[arc]]
    for node in order[1:]:
        scale = distances[node] * paths[node]
        totals[node] += weight * scale * (flow[node] - mass[node] / scale)
    return True


@kernel
def _accumulate_logarithms(
    arcs: _Arcs,
    order: np.ndarray,
    distances: np.ndarray,
    mass: np.ndarray,
    weight: float,
    scratch: tuple[np.ndarray, np.ndarray],
    totals: np.ndarray,
) -> None:
    """The same as `_accumulate`, with the logarithms of the path counts. It is slower."""
    tails, heads = arcs
    paths, flow = scratch
    for node in order:
        paths[node] = -np.inf
        flow[node] = 0.0
    paths[order[0]] = 0.0
    for arc in range(len(tails)):
        paths[heads[arc]] = np.logaddexp(paths[heads[arc]], paths[tails[arc]])
    for arc in range(len(tails) - 1, -1, -1):
        tail = tails[arc]
        head = heads[arc]
        share = np.exp(paths[tail] - paths[head])
        flow[tail] += share * (mass[head] / distances[head] + flow[head])
    for node in order:
        totals[node] += weight * distances[node] * flow[node]
