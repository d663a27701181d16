"""A measure of a Network is computed once, however many fits ask for it."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike
from sklearn.base import BaseEstimator

from .._base.sklearn_compat import own_attributes
from .._graph.distances import Distances
from .._network.container import Network, details, with_work, work_of
from .._network.work import Work, checksum

T = TypeVar("T")

# The attributes of a transformer that change no result.
_IDLE = ("n_jobs", "verbose", "_n_nodes", "_reference")


def shared(compute: Callable[[Any, Network], T], measure: BaseEstimator, network: Network) -> T:
    """compute(measure, network), unless that has been done with the same contents of both."""
    return _result(_place_for(compute, measure, network), compute, measure, network)


def shared_distances(
    compute: Callable[[Any, Network], Distances], measure: BaseEstimator, network: Network
) -> Distances:
    """As shared. Of distances that are computed on demand, each answer is kept as well."""
    place = _place_for(compute, measure, network)
    distances = _result(place, compute, measure, network)
    if place is None or not distances.is_on_demand:
        return distances
    return _Remembered(distances, *place)


def _result(
    place: tuple[Work, Hashable] | None,
    compute: Callable[[Any, Network], T],
    measure: BaseEstimator,
    network: Network,
) -> T:
    # A result may hold its network, and must not thereby keep all the others alive.
    task = partial(compute, measure, with_work(network, None))
    if place is None:
        return task()
    work, key = place
    return work.result(key, task)


def _place_for(
    compute: Callable[..., object], measure: BaseEstimator, network: Network
) -> tuple[Work, Hashable] | None:
    """Where the result is kept, and its key. None if it is not to be kept."""
    work = work_of(network)
    settings = {name: value for name, value in own_attributes(measure).items() if name not in _IDLE}
    draws_afresh = not isinstance(settings.get("random_state", 0), int | np.integer)
    if work is None or draws_afresh or details(network).given is not None:
        return None
    contents = checksum(settings, contents_of(network))
    if contents is None:
        return None
    key: tuple[object, ...] = (compute, type(measure), type(measure).compute, contents)
    return work, key


def contents_of(network: Network) -> tuple[object, ...]:
    """All that a measure can read. It may be the user's own, and read any attribute."""
    kept = details(network)
    matrices = [network.adjacency]
    if kept.arcs is not None:
        matrices.append(kept.arcs.strengths)
    arrays = [(matrix.indptr, matrix.indices, matrix.data) for matrix in matrices]
    columns = (network.nodes, network.node_attributes, kept.listed)
    return (*columns, arrays, kept.lengths, kept.weight_kind, kept.features)


class _Remembered(Distances):
    """Other distances, which are asked each question once."""

    def __init__(self, distances: Distances, work: Work, key: Hashable) -> None:
        self.n = distances.n
        self.whole_dtype = distances.whole_dtype
        self.batch = distances.batch
        self._distances = distances
        self._work = work
        self._key = key

    def _answer(self, method: str, *args: object) -> Any:
        ask = partial(getattr(self._distances, method), *args)
        return np.copy(self._work.result((self._key, method, checksum(*args)), ask))

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        return self._distances.block(sources, dtype)

    def columns(self, sources: np.ndarray, dtype: DTypeLike = np.float64) -> np.ndarray:
        return self._answer("columns", sources, dtype)

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self._answer("pairs", first, second)

    def blocks(self, members: np.ndarray) -> np.ndarray:
        return self._answer("blocks", members)

    def largest(self, starts: np.ndarray) -> float:
        return float(self._answer("largest", starts))

    def mean_squares(self, components: list[np.ndarray]) -> np.ndarray:
        return self._answer("mean_squares", components)

    def part(self, nodes: np.ndarray) -> Distances:
        if len(nodes) == self.n:
            return self
        key = (self._key, checksum(nodes))
        return _Remembered(self._distances.part(nodes), self._work, key)
