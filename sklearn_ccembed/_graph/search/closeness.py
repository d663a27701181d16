"""Closeness and harmonic centrality, exact or from sampled sources.

Both add up a term for each other node: its distance, or the inverse. A sample of the nodes gives
an estimate of that sum for all nodes at once (Eppstein and Wang 2001).
"""

import numpy as np

from ..._base.runtime import chunks, run_tasks
from ..graph import Graph, label_components
from .leaders import closeness_from_sums, with_exact_leaders
from .sampling import (
    Sampling,
    draw_sources,
    exactness_of_search,
    note_exactness,
    resolve_sources,
    search_budget,
)
from .search import Search, word_task_size
from .traversal import SHALLOW, Searcher, hop_totals
from .trees import fold_trees, hand_down

# The mean number of nodes round each node whose harmonic terms are summed exactly.
_NEAR_NODES = 128
# The number of searches from which the distance that takes in so many nodes is estimated.
_NEAR_PROBES = 32
# Deep graphs cost more for each source, but their closeness varies smoothly and needs few.
_HUGE_NODES = 200_000
_SOURCES_WHEN_HUGE = 256
# Past this size it pays to fold trees away before an exact search.
_FOLDED_NODES = 10_000
# Searching a word of sources at once is so much quicker that exact sums may take this much work.
_EXACT_WORK_BY_WORD = 3e10
_NEAR_TASK_NODES = 8192


def closeness(graph: Graph, arcs: Graph | None, sampling: Sampling, harmonic: bool) -> np.ndarray:
    """Wasserman and Faust's (1994) closeness, which falls with the share of nodes out of reach.

    Or harmonic centrality, the sum of 1 / distance from every other node (Marchiori and Latora
    2000). Along arcs, the distances are those toward each node.
    """
    search = Search(graph, arcs)
    budget = _EXACT_WORK_BY_WORD if search.by_words else search_budget(graph)
    # A lone source would have no other to measure itself against.
    count = max(2, resolve_sources(sampling.n_sources, graph, budget))
    is_huge_and_deep = graph.n > _HUGE_NODES and search.depth > SHALLOW
    if is_huge_and_deep and sampling.n_sources == "auto" and not harmonic:
        count = _SOURCES_WHEN_HUGE
    is_sampled = bool(count < np.diff(search.bounds).max())
    exactness = exactness_of_search(is_sampled, sampling, graph, budget)
    note_exactness(exactness._replace(has_exact_leaders=True))

    is_large_and_exact = count >= graph.n > _FOLDED_NODES
    if is_large_and_exact and search.by_words and not search.directed and not harmonic:
        return closeness_from_sums(*_folded_sums(search, sampling.n_jobs), graph.n)
    sources, _ = draw_sources(search.bounds, np.ones(graph.n), count, sampling.rng)
    near = 0.0
    if harmonic and is_sampled and not search.by_words:
        near = _near_radius(search.ordered, sources)
    values = _from_sources(search, sources, harmonic, near, sampling.n_jobs)
    if is_sampled:
        seldom = np.empty(0, np.intp)
        if search.directed:
            seldom = search.seldom_reached(search.ordered, sources, sampling.n_jobs)
        values = with_exact_leaders(values, search, seldom, harmonic, sampling.n_jobs)
    in_node_order = np.empty_like(values)
    in_node_order[search.order] = values
    return in_node_order


def _from_sources(
    search: Search, sources: np.ndarray, harmonic: bool, near: float, n_jobs: int | None
) -> np.ndarray:
    """The centrality in level order. Sums are scaled up to all other nodes of each component."""
    n = search.graph.n
    sizes = np.diff(search.bounds)
    other_nodes = np.repeat(sizes - 1.0, sizes)
    other_sources = np.repeat(np.diff(np.searchsorted(sources, search.bounds)), sizes)
    other_sources[sources] -= 1
    scale = other_nodes / np.maximum(other_sources, 1)
    sums = sum(search.partial_sums(sources, harmonic, near, n_jobs)) * scale
    if near:
        tasks = [(search.reverse, part, near) for part in chunks(n, _NEAR_TASK_NODES)]
        sums += np.concatenate(list(run_tasks(_near_totals, tasks, n_jobs, "harmonic")))
    if harmonic:
        return sums
    if search.directed:
        return closeness_from_sums(sums[0], sums[1], n)
    return closeness_from_sums(sums, other_nodes, n)


def _folded_sums(search: Search, n_jobs: int | None) -> tuple[np.ndarray, np.ndarray]:
    """The exact sums of hops. Trees need no search: all paths into one pass its root."""
    graph = search.graph
    order = search.order
    bounds = search.bounds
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
        hops = np.arange(2.0 * search.depth + 2)
        # A source stands for its whole tree, so sources with trees of one size search together.
        tasks = []
        for tree_size in np.unique(mass[core]):
            sources = np.flatnonzero(mass[core] == tree_size)
            for part in chunks(len(sources), word_task_size(inner)):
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
