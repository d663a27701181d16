"""Exact closeness and harmonic centrality for the leaders, where the rest is sampled.

A sample says well enough who is near the top, and one search from a node gives its exact value
(Okamoto, Chen and Li 2008).
"""

from functools import partial

import numpy as np

from ..._base.kernels import kernel
from ..._base.runtime import chunks, run_tasks
from ..graph import Graph
from .search import Search
from .traversal import WORD, Searcher

# The highest this many values are exact. One word of searches finds them among twice as many.
N_EXACT_LEADERS = 30
_N_CANDIDATES = WORD
# On a mesh, the sample may put the whole summit in a slightly wrong place. So the nodes round the
# best one are searched too, and again if that finds a better one.
_MOST_CLIMBS = 3
# Directions and lengths make the estimates rougher. So further candidates are searched, until a
# whole batch of them holds no leader.
_MOST_BATCHES = 8
_SINGLE_TASK_NODES = 8
# Many searches are short ones, and would drown in the cost of a task each.
_MOST_TASKS = 64


def closeness_from_sums(totals: np.ndarray, in_reach: np.ndarray, n: int) -> np.ndarray:
    """From each node's sum of distances, and the number of other nodes that reach it."""
    scale = in_reach**2 / max(n - 1, 1)
    return np.divide(scale, totals, out=np.zeros(len(totals)), where=totals > 0)


def with_exact_leaders(
    estimates: np.ndarray, search: Search, seldom: np.ndarray, harmonic: bool, n_jobs: int | None
) -> np.ndarray:
    """The estimates are in level order. The seldom reached nodes get exact values too."""
    graph = search.reverse
    exact = np.full(graph.n, np.nan)
    if len(seldom):
        exact[seldom] = _exact_values(search, seldom, harmonic, n_jobs)
    is_small_world = search.by_words and not search.directed
    by_estimate = np.argsort(-estimates, kind="stable")
    by_estimate = by_estimate[np.isnan(exact[by_estimate])]
    n_batches = _MOST_BATCHES if search.directed or graph.weighted else 1
    for batch in chunks(len(by_estimate), _N_CANDIDATES)[:n_batches]:
        candidates = by_estimate[batch]
        exact[candidates] = _exact_values(search, candidates, harmonic, n_jobs)
        if exact[candidates].max() <= _last_leader(exact):
            break
    n_climbs = 0 if is_small_world else _MOST_CLIMBS
    for _ in range(n_climbs):
        nearest = Searcher(graph).run(int(np.nanargmax(exact)))[:_N_CANDIDATES]
        candidates = nearest[np.isnan(exact[nearest])].astype(np.intp)
        if not len(candidates):
            break
        exact[candidates] = _exact_values(search, candidates, harmonic, n_jobs)

    # No estimate may pass for a leader's value.
    capped = np.minimum(estimates, _last_leader(exact) * (1 - 1e-9))
    return np.where(np.isnan(exact), capped, exact)


def _last_leader(exact: np.ndarray) -> float:
    return np.sort(exact[~np.isnan(exact)])[-N_EXACT_LEADERS:][0]


def _exact_values(
    search: Search, nodes: np.ndarray, harmonic: bool, n_jobs: int | None
) -> np.ndarray:
    add_up = partial(_sums_of_hops, search)
    task_size = search.width
    if not search.hop_dtype:
        add_up = partial(_sums_by_single_searches, search.reverse)
        task_size = max(_SINGLE_TASK_NODES, len(nodes) // _MOST_TASKS)
    tasks = [(nodes[part],) for part in chunks(len(nodes), task_size)]
    in_reach, totals, inverses = np.hstack(list(run_tasks(add_up, tasks, n_jobs, "leaders")))
    if harmonic:
        return inverses
    return closeness_from_sums(totals, in_reach, search.graph.n)


# Each of these gives three rows, with a column for each node: the number of others in its reach,
# the sum of their distances, and the sum of the inverses.


def _sums_by_single_searches(graph: Graph, nodes: np.ndarray) -> np.ndarray:
    searcher = Searcher(graph)
    sums = np.empty((3, len(nodes)))
    for column, node in enumerate(nodes):
        reached = searcher.run(node)[1:]
        distances = searcher.distances[reached].astype(np.float64)
        sums[:, column] = len(distances), distances.sum(), np.sum(1 / distances)
    return sums


def _sums_of_hops(search: Search, nodes: np.ndarray) -> np.ndarray:
    counts = np.zeros((search.far + 1, len(nodes)), np.uint32)
    _count_hops(np.ascontiguousarray(search.hops(search.ordered, nodes)), counts)
    distances = np.arange(1.0, search.far)
    return np.array([np.ones_like(distances), distances, 1 / distances]) @ counts[1:-1]


@kernel
def _count_hops(hops: np.ndarray, counts: np.ndarray) -> None:
    """A histogram of each column. With numpy this would take longer than the searches."""
    for row in range(hops.shape[0]):
        for column in range(hops.shape[1]):
            counts[hops[row, column], column] += 1
