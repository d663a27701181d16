"""Closeness and harmonic centrality, exact or from sampled sources."""

import numpy as np

from .._base.intrinsics import ROW_WIDTH
from .._base.runtime import chunks, run_tasks
from .deep import DEEPEST, deep_totals
from .graph import Graph, label_components
from .sampling import Sampling, draw_sources, resolve_sources
from .search import SHALLOW, WORD, Levels, Searcher, hop_totals, levels
from .trees import fold_trees, hand_down

# The mean number of nodes round each node whose harmonic terms are summed exactly.
_NEAR_NODES = 128
# Deep graphs cost more for each source, but their closeness varies smoothly and needs few.
_HUGE_NODES, _SOURCES_WHEN_HUGE = 200_000, 256
# In one sum over a batch of sources, each source in reach adds this much beside its hops.
_TALLY = 2.0**36
# Past this size it pays to fold trees away before an exact search.
_FOLDED_NODES = 10_000


def closeness(graph: Graph, arcs: Graph | None, sampling: Sampling) -> np.ndarray:
    """Wasserman and Faust's closeness: it falls with the share of nodes out of reach.

    Along arcs, the distances are those toward each node.
    """
    totals, others = _distance_sums(graph, arcs, False, sampling)
    scale = others**2 / max(graph.n - 1, 1)
    return np.divide(scale, totals, out=np.zeros(graph.n), where=totals > 0)


def harmonic(graph: Graph, arcs: Graph | None, sampling: Sampling) -> np.ndarray:
    """The sum of 1 / distance from every other node."""
    return _distance_sums(graph, arcs, True, sampling)[0]


def _distance_sums(
    graph: Graph, arcs: Graph | None, inverse: bool, sampling: Sampling
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's sum of distances (or their inverses), and how many others reach it."""
    n_sources, rng, n_jobs = sampling
    order, bounds, depth = by_level = levels(graph)
    by_word = depth <= SHALLOW and not graph.weighted
    exact_work = 3e10 if by_word else 4e8 if graph.weighted else 2e9
    # A lone source would have no other to measure itself against.
    count = max(2, resolve_sources(n_sources, graph, exact_work))
    if count >= graph.n > _FOLDED_NODES and by_word and not (arcs or inverse):
        return _folded_sums(graph, by_level, n_jobs)
    if n_sources == "auto" and depth > SHALLOW and not inverse and graph.n > _HUGE_NODES:
        count = _SOURCES_WHEN_HUGE
    sources, _ = draw_sources(bounds, np.ones(graph.n), count, rng)
    graph = (arcs or graph).subgraph(order)
    reverse = graph.reversed() if arcs else graph
    stage = "harmonic" if inverse else "closeness"
    work, tallied, near = graph.n + len(graph.indices), bool(arcs) and not inverse, 0.0
    if inverse and len(sources) < graph.n and not by_word:
        near = _near_radius(graph, sources)

    if by_word:
        hops = np.arange(graph.n + 1 if arcs else 2 * depth + 2, dtype=np.float64)
        per_level = 1 / np.maximum(hops, 1) if inverse else hops + _TALLY * tallied
        parts = chunks(len(sources), _task_size(graph))
        tasks = [(graph, reverse, sources[part], bounds, per_level) for part in parts]
        sums = run_tasks(hop_totals, tasks, n_jobs, stage)
        results = (np.array(np.divmod(x, _TALLY)[::-1]) for x in sums) if tallied else sums
    elif not (graph.weighted or arcs) and depth < DEEPEST:
        hops = np.arange(2.0 * depth + 2)
        per_level = 1 / np.maximum(hops, near or 1) if inverse else hops
        parts = chunks(len(sources), ROW_WIDTH * np.clip(5e6 // work, 1, 16))
        runs = [(graph, sources[part], bounds, per_level) for part in parts]
        results = run_tasks(deep_totals, runs, n_jobs, stage)
    else:
        parts = chunks(len(sources), np.clip(5e7 // work, 4, 256))
        search = _arc_totals if arcs else _search_totals
        results = run_tasks(
            search, [(graph, sources[p], inverse, near) for p in parts], n_jobs, stage
        )

    sizes = np.diff(bounds)
    others = np.repeat(sizes - 1.0, sizes)
    heard_from = np.repeat(np.diff(np.searchsorted(sources, bounds)), sizes)
    heard_from[sources] -= 1
    totals = sum(results) * (others / np.maximum(heard_from, 1))
    if tallied:
        totals, others = totals
    if near:
        balls = [(reverse, part, near) for part in chunks(graph.n, 8192)]
        totals += np.concatenate(list(run_tasks(_near_totals, balls, n_jobs, stage)))
    back = np.empty_like(order)
    back[order] = np.arange(graph.n)
    return totals[back], others[back]


def _task_size(graph: Graph) -> int:
    """Whole words of sources, for a few hundredths of a second: longer tasks share out badly."""
    return WORD * int(np.clip(4e6 // (graph.n + len(graph.indices)), 1, 8))


def _folded_sums(
    graph: Graph, by_level: Levels, n_jobs: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """The exact sums of hops. Trees need no search: all paths into one pass its root."""
    order, bounds, depth = by_level
    degrees, mass, children, parents = fold_trees(graph)
    labels = label_components(np.split(order, bounds[1:-1]))
    sizes = np.diff(bounds)[labels]
    # Each folded edge is on the way from the core to all the nodes below it.
    totals = np.bincount(labels[children], mass[children], len(bounds))[labels].astype(np.float64)
    if len(core := order[degrees[order] > 0]):
        inner, hops = graph.subgraph(core), np.arange(2.0 * depth + 2)
        inner_bounds = np.unique(np.searchsorted(labels[core], np.arange(len(bounds))))
        tasks = [
            (inner, inner, alike[part], inner_bounds, hops * weight)
            for weight in np.unique(mass[core])
            for alike in [np.flatnonzero(mass[core] == weight)]
            for part in chunks(len(alike), _task_size(inner))
        ]
        totals[core] += sum(run_tasks(hop_totals, tasks, n_jobs, "closeness"))
    hand_down(children, parents, sizes - 2 * mass, totals)
    return totals, sizes - 1.0


def _arc_totals(arcs: Graph, sources: np.ndarray, inverse: bool, near: float) -> np.ndarray:
    """The sums of inverse distances; or those of distances, and of the sources in reach."""
    totals, searcher = np.zeros((2, arcs.n)), Searcher(arcs)
    for source in sources:
        reached = searcher.run(source)[1:].astype(np.intp)
        distances = searcher.distances[reached].astype(np.float64)
        totals[0][reached] += 1 / np.maximum(distances, near) if inverse else distances
        totals[1][reached] += 1
    return totals[0] if inverse else totals


def _search_totals(graph: Graph, sources: np.ndarray, inverse: bool, near: float) -> np.ndarray:
    totals, searcher = np.zeros(graph.n), Searcher(graph)
    for source in sources:
        reached = searcher.run(source)
        # In level order a component is one run of nodes.
        part = slice(int(reached.min()), int(reached.max()) + 1)
        distances = searcher.distances[part]
        if inverse:
            distances = np.maximum(distances, near, dtype=np.float64)
            distances[source - part.start] = np.inf
        totals[part] += 1 / distances if inverse else distances
    return totals


def _near_radius(graph: Graph, sources: np.ndarray) -> float:
    """The distance below which harmonic terms are summed exactly.

    On a road map, a node that happens to lie beside a sampled source would otherwise stand out.
    """
    searcher = Searcher(graph)
    probes = sources[:: max(1, len(sources) // 32)]
    rank = _NEAR_NODES * len(probes)
    found = np.concatenate([searcher.distances[searcher.run(s)[: rank + 1]] for s in probes])
    return float(np.sort(found)[min(rank, len(found) - 1)])


def _near_totals(graph: Graph, part: slice, near: float) -> np.ndarray:
    searcher = Searcher(graph)
    totals = np.empty(part.stop - part.start)
    for node in range(part.start, part.stop):
        distances = searcher.distances[searcher.run(node, near)[1:]]
        totals[node - part.start] = np.reciprocal(distances, dtype=np.float64).sum()
        totals[node - part.start] -= len(distances) / near
    return totals
