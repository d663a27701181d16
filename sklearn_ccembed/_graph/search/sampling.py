"""Which sources a per-source centrality searches from, and whether that makes it an estimate."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

import numpy as np

from ..._base.stored import stored_as
from ..graph import Graph

AUTO_SOURCES = 1024
# The nodes and entries that searches from all sources may visit before "auto" samples instead.
# Dijkstra's search is about five times slower than breadth-first search.
_EXACT_WORK = 2e9
_EXACT_WORK_WEIGHTED = 4e8


class Sampling(NamedTuple):
    n_sources: int | str | None
    rng: np.random.Generator
    n_jobs: int | None


@stored_as("exactness")
class Exactness(NamedTuple):
    """How a measure that can sample was computed."""

    is_sampled: bool
    has_exact_leaders: bool = False
    # What decided it: "work" or "nodes", with a size and its limit; "small parts"; or "asked".
    reason: str = "asked"
    size: float | None = None
    limit: float | None = None


_log: ContextVar[list[Exactness] | None] = ContextVar("exactness", default=None)


@contextmanager
def logging_exactness() -> Iterator[list[Exactness]]:
    """Collect what measures note meanwhile, even from inside a measure of the user's own."""
    entries: list[Exactness] = []
    token = _log.set(entries)
    try:
        yield entries
    finally:
        _log.reset(token)


def note_exactness(exactness: Exactness) -> None:
    if (entries := _log.get()) is not None:
        entries.append(exactness)


def exactness_of_search(
    is_sampled: bool, sampling: Sampling, graph: Graph, exact_work: float
) -> Exactness:
    if sampling.n_sources != "auto":
        return Exactness(is_sampled)
    work = graph.n * graph.search_work
    if work > exact_work and not is_sampled:
        return Exactness(is_sampled, reason="small parts")
    return Exactness(is_sampled, reason="work", size=work, limit=exact_work)


def search_budget(graph: Graph) -> float:
    """The work allowed for exact values, when sources are searched one at a time."""
    return _EXACT_WORK_WEIGHTED if graph.weighted else _EXACT_WORK


def resolve_sources(n_sources: int | str | None, graph: Graph, exact_work: float) -> int:
    """Sources per component. "auto" takes all while nodes x (nodes + 2 edges) <= exact_work."""
    if n_sources is None:
        return graph.n
    if n_sources != "auto":
        return int(n_sources)
    if graph.n * graph.search_work <= exact_work:
        return graph.n
    return AUTO_SOURCES


def draw_sources(
    bounds: np.ndarray, importance: np.ndarray, n_sources: int, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Draw up to n_sources from each component; return them sorted, with 1 / probability.

    Draws are evenly spaced along the nodes, which are in level order, so every part of the graph
    gets its share.
    """
    chance = np.ones(len(importance))
    chosen = np.ones(len(importance), np.bool_)
    for component in np.flatnonzero(np.diff(bounds) > n_sources):
        part = slice(bounds[component], bounds[component + 1])
        chance[part] = _inclusion(importance[part], n_sources)
        # Systematic sampling: a node is drawn when the running sum passes a whole number.
        running = np.cumsum(chance[part]) + rng.random()
        chosen[part] = np.diff(np.floor(running), prepend=0) > 0
    sources = np.flatnonzero(chosen)
    return sources, 1 / chance[sources]


def _inclusion(importance: np.ndarray, count: int) -> np.ndarray:
    """Probabilities in proportion to importance, none above 1, that sum to count."""
    certain = np.zeros(len(importance), np.bool_)
    while True:
        rate = (count - certain.sum()) / importance[~certain].sum()
        over = ~certain & (importance * rate > 1)
        if not over.any():
            return np.where(certain, 1.0, importance * rate)
        certain |= over
