"""Closeness and harmonic centrality, exact or from sampled sources.

Both add up a term for each other node: its distance, or the inverse. A sample of the nodes gives
an estimate of that sum for all nodes at once (Eppstein and Wang 2001).
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..._base.intrinsics import ROW_WIDTH
from ..._base.runtime import chunks, run_tasks
from ..graph import Graph, label_components
from .deep import DEEPEST, deep_totals
from .leaders import closeness_from_sums, with_exact_leaders
from .sampling import (
    Sampling,
    draw_sources,
    exactness_of_search,
    note_exactness,
    resolve_sources,
    search_budget,
)
from .traversal import SHALLOW, WORD, Levels, Searcher, hop_totals, levels
from .trees import fold_trees, hand_down

# The mean number of nodes round each node whose harmonic terms are summed exactly.
_NEAR_NODES = 128
# The number of searches from which the distance that takes in so many nodes is estimated.
_NEAR_PROBES = 32
# Deep graphs cost more for each source, but their closeness varies smoothly and needs few.
_HUGE_NODES = 200_000
_SOURCES_WHEN_HUGE = 256
# In one sum over a batch of sources, each source in reach adds this much beside its hops.
_TALLY = 2.0**36
# Past this size it pays to fold trees away before an exact search.
_FOLDED_NODES = 10_000
# Searching a word of sources at once is so much quicker that exact sums may take this much work.
_EXACT_WORK_BY_WORD = 3e10
# The nodes and entries that one task visits, for each kind of search. That is a few hundredths of
# a second: longer tasks share out badly among threads.
_WORD_TASK_WORK = 4e6
_DEEP_TASK_WORK = 5e6
_SINGLE_TASK_WORK = 5e7
_NEAR_TASK_NODES = 8192


def closeness(graph: Graph, arcs: Graph | None, sampling: Sampling) -> np.ndarray:
    """Wasserman and Faust's (1994) closeness: it falls with the share of nodes out of reach.

    Along arcs, the distances are those toward each node.
    """
    by_level = levels(graph)
    count = _count_sources(graph, by_level, sampling)
    is_huge_and_deep = graph.n > _HUGE_NODES and by_level.depth > SHALLOW
    if is_huge_and_deep and sampling.n_sources == "auto":
        count = _SOURCES_WHEN_HUGE
    is_sampled = _note_sampling(graph, by_level, count, sampling)
    is_large_and_exact = count >= graph.n > _FOLDED_NODES
    if is_large_and_exact and arcs is None and _suits_words(graph, by_level):
        return closeness_from_sums(*_folded_sums(graph, by_level, sampling.n_jobs), graph.n)

    search = _prepare_search(graph, arcs, by_level, count, sampling)
    sums = _estimate_sums(search, _Term(inverse=False))
    if arcs is None:
        values = closeness_from_sums(sums, _others_in_component(by_level), graph.n)
    else:
        values = closeness_from_sums(sums[0], sums[1], graph.n)
    if is_sampled:
        values = _with_exact_leaders(values, search, harmonic=False)
    return _in_node_order(values, by_level)


def harmonic(graph: Graph, arcs: Graph | None, sampling: Sampling) -> np.ndarray:
    """The sum of 1 / distance from every other node (Marchiori and Latora 2000)."""
    by_level = levels(graph)
    count = _count_sources(graph, by_level, sampling)
    is_sampled = _note_sampling(graph, by_level, count, sampling)
    search = _prepare_search(graph, arcs, by_level, count, sampling)
    near = 0.0
    if is_sampled and not _suits_words(graph, by_level):
        near = _near_radius(search.graph, search.sources)
    totals = _estimate_sums(search, _Term(inverse=True, near=near))
    if near:
        tasks = [(search.reverse, part, near) for part in chunks(graph.n, _NEAR_TASK_NODES)]
        corrections = run_tasks(_near_totals, tasks, sampling.n_jobs, "harmonic")
        totals += np.concatenate(list(corrections))
    if is_sampled:
        totals = _with_exact_leaders(totals, search, harmonic=True)
    return _in_node_order(totals, by_level)


class _Search(NamedTuple):
    """The sources, and the graph to search from them, with its nodes in level order."""

    graph: Graph
    reverse: Graph  # The same graph, unless it is directed.
    directed: bool
    by_level: Levels
    sources: np.ndarray
    n_jobs: int | None


class _Term(NamedTuple):
    """What a source adds to a node's sum: its distance, or 1 / max(distance, near)."""

    inverse: bool
    near: float = 0.0

    @property
    def measure(self) -> str:
        return "harmonic" if self.inverse else "closeness"

    def of_hops(self, count: int) -> np.ndarray:
        """The term for each number of hops below count."""
        hops = np.arange(count, dtype=np.float64)
        if self.inverse:
            return 1 / np.maximum(hops, self.near or 1)
        return hops


def _suits_words(graph: Graph, by_level: Levels) -> bool:
    """Whether a whole word of sources can be searched at once."""
    return by_level.depth <= SHALLOW and not graph.weighted


def _exact_work(graph: Graph, by_level: Levels) -> float:
    if _suits_words(graph, by_level):
        return _EXACT_WORK_BY_WORD
    return search_budget(graph)


def _count_sources(graph: Graph, by_level: Levels, sampling: Sampling) -> int:
    # A lone source would have no other to measure itself against.
    return max(2, resolve_sources(sampling.n_sources, graph, _exact_work(graph, by_level)))


def _note_sampling(graph: Graph, by_level: Levels, count: int, sampling: Sampling) -> bool:
    """Whether count sources leave out some node of a component."""
    is_sampled = bool(count < np.diff(by_level.bounds).max())
    exactness = exactness_of_search(is_sampled, sampling, graph, _exact_work(graph, by_level))
    note_exactness(exactness._replace(has_exact_leaders=True))
    return is_sampled


def _with_exact_leaders(estimates: np.ndarray, search: _Search, harmonic: bool) -> np.ndarray:
    depth = None if search.directed or search.graph.weighted else search.by_level.depth
    return with_exact_leaders(estimates, search.reverse, depth, harmonic, search.n_jobs)


def _prepare_search(
    graph: Graph, arcs: Graph | None, by_level: Levels, count: int, sampling: Sampling
) -> _Search:
    sources, _ = draw_sources(by_level.bounds, np.ones(graph.n), count, sampling.rng)
    if arcs is None:
        ordered = graph.subgraph(by_level.order)
        reverse = ordered
    else:
        ordered = arcs.subgraph(by_level.order)
        reverse = ordered.reversed()
    return _Search(ordered, reverse, arcs is not None, by_level, sources, sampling.n_jobs)


def _estimate_sums(search: _Search, term: _Term) -> np.ndarray:
    """The sums over the sources, scaled up to all the other nodes of each component.

    For distances along arcs, a second row has the number of nodes that reach each node.
    """
    is_plain = not search.graph.weighted and not search.directed
    if _suits_words(search.graph, search.by_level):
        sums = _sums_by_word(search, term)
    elif is_plain and search.by_level.depth < DEEPEST:
        sums = _sums_by_passes(search, term)
    else:
        sums = _sums_by_single_searches(search, term)
    bounds = search.by_level.bounds
    sources_in_component = np.diff(np.searchsorted(search.sources, bounds))
    other_sources = np.repeat(sources_in_component, np.diff(bounds))
    other_sources[search.sources] -= 1
    return sum(sums) * (_others_in_component(search.by_level) / np.maximum(other_sources, 1))


def _sums_by_word(search: _Search, term: _Term) -> Iterable[np.ndarray]:
    graph = search.graph
    most_hops = 2 * search.by_level.depth + 1
    if search.directed:
        most_hops = graph.n
    per_level = term.of_hops(most_hops + 1)
    counts_reach = search.directed and not term.inverse
    if counts_reach:
        per_level += _TALLY
    tasks = [
        (graph, search.reverse, search.sources[part], search.by_level.bounds, per_level)
        for part in chunks(len(search.sources), _word_task_size(graph))
    ]
    sums = run_tasks(hop_totals, tasks, search.n_jobs, term.measure)
    if counts_reach:
        return map(_split_tally, sums)
    return sums


def _split_tally(sums: np.ndarray) -> np.ndarray:
    in_reach, hops = np.divmod(sums, _TALLY)
    return np.array([hops, in_reach])


def _word_task_size(graph: Graph) -> int:
    return WORD * int(np.clip(_WORD_TASK_WORK // graph.search_work, 1, 8))


def _sums_by_passes(search: _Search, term: _Term) -> Iterable[np.ndarray]:
    per_level = term.of_hops(2 * search.by_level.depth + 2)
    task_size = ROW_WIDTH * np.clip(_DEEP_TASK_WORK // search.graph.search_work, 1, 16)
    tasks = [
        (search.graph, search.sources[part], search.by_level.bounds, per_level)
        for part in chunks(len(search.sources), task_size)
    ]
    return run_tasks(deep_totals, tasks, search.n_jobs, term.measure)


def _sums_by_single_searches(search: _Search, term: _Term) -> Iterable[np.ndarray]:
    task_size = np.clip(_SINGLE_TASK_WORK // search.graph.search_work, 4, 256)
    parts = chunks(len(search.sources), task_size)
    tasks = [(search.graph, search.sources[part], term) for part in parts]
    add_up = _arc_totals if search.directed else _edge_totals
    return run_tasks(add_up, tasks, search.n_jobs, term.measure)


def _arc_totals(arcs: Graph, sources: np.ndarray, term: _Term) -> np.ndarray:
    """The sums of inverse distances; or those of distances, and of the sources in reach."""
    totals = np.zeros(arcs.n)
    in_reach = np.zeros(arcs.n)
    searcher = Searcher(arcs)
    for source in sources:
        reached = searcher.run(source)[1:].astype(np.intp)
        distances = searcher.distances[reached].astype(np.float64)
        if term.inverse:
            totals[reached] += 1 / np.maximum(distances, term.near)
        else:
            totals[reached] += distances
            in_reach[reached] += 1
    if term.inverse:
        return totals
    return np.array([totals, in_reach])


def _edge_totals(graph: Graph, sources: np.ndarray, term: _Term) -> np.ndarray:
    totals = np.zeros(graph.n)
    searcher = Searcher(graph)
    for source in sources:
        reached = searcher.run(source)
        # In level order a component is one run of nodes.
        component = slice(int(reached.min()), int(reached.max()) + 1)
        distances = searcher.distances[component]
        if term.inverse:
            distances = np.maximum(distances, term.near, dtype=np.float64)
            distances[source - component.start] = np.inf
            totals[component] += 1 / distances
        else:
            totals[component] += distances
    return totals


def _others_in_component(by_level: Levels) -> np.ndarray:
    sizes = np.diff(by_level.bounds)
    return np.repeat(sizes - 1.0, sizes)


def _in_node_order(values: np.ndarray, by_level: Levels) -> np.ndarray:
    result = np.empty_like(values)
    result[by_level.order] = values
    return result


def _folded_sums(
    graph: Graph, by_level: Levels, n_jobs: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """The exact sums of hops. Trees need no search: all paths into one pass its root."""
    order, bounds, depth = by_level
    degrees, mass, children, parents = fold_trees(graph)
    labels = label_components(np.split(order, bounds[1:-1]))
    sizes = np.diff(bounds)[labels]
    # Each folded edge is on the way from the core to all the nodes below it.
    hops_in_trees = np.bincount(labels[children], mass[children], len(bounds))
    totals = hops_in_trees[labels].astype(np.float64)
    core = order[degrees[order] > 0]
    if len(core):
        inner = graph.subgraph(core)
        inner_bounds = np.unique(np.searchsorted(labels[core], np.arange(len(bounds))))
        hops = np.arange(2.0 * depth + 2)
        # A source stands for its whole tree, so sources with trees of one size search together.
        tasks = []
        for tree_size in np.unique(mass[core]):
            sources = np.flatnonzero(mass[core] == tree_size)
            for part in chunks(len(sources), _word_task_size(inner)):
                tasks.append((inner, inner, sources[part], inner_bounds, hops * tree_size))
        totals[core] += sum(run_tasks(hop_totals, tasks, n_jobs, "closeness"))
    # A step down to a child is a step toward the nodes of its tree, and away from all others.
    hand_down(children, parents, sizes - 2 * mass, totals)
    return totals, sizes - 1.0


def _near_radius(graph: Graph, sources: np.ndarray) -> float:
    """The distance below which harmonic terms are summed exactly.

    On a road map, a node that happens to lie beside a sampled source would otherwise stand out.
    """
    searcher = Searcher(graph)
    probes = sources[:: max(1, len(sources) // _NEAR_PROBES)]
    rank = _NEAR_NODES * len(probes)
    nearest = []
    for probe in probes:
        reached = searcher.run(probe)
        nearest.append(searcher.distances[reached[: rank + 1]])
    distances = np.sort(np.concatenate(nearest))
    return float(distances[min(rank, len(distances) - 1)])


def _near_totals(graph: Graph, part: slice, near: float) -> np.ndarray:
    """What the nodes nearer than `near` add, beyond the 1 / near that the sample gave each."""
    searcher = Searcher(graph)
    totals = np.empty(part.stop - part.start)
    for node in range(part.start, part.stop):
        distances = searcher.distances[searcher.run(node, near)[1:]]
        exact = np.reciprocal(distances, dtype=np.float64).sum()
        totals[node - part.start] = exact - len(distances) / near
    return totals
