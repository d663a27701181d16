"""The terms of the stress: over all pairs, or over edges and pivots.

The second is the sparse stress model of Ortmann, Klimenta and Brandes (2016). A node keeps the
exact terms of its edges, and each pivot stands in for the other nodes of its region.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._base.geometry import snap
from .._base.runtime import chunks, map_on_threads
from .._graph.distances import Distances
from .._graph.graph import Graph
from .schedule import DOUBLE_NODES

# Weights stop growing below this share of the typical edge. A stiffer pair could not move, since
# sweeps shift one node at a time.
WEIGHT_FLOOR = 0.05
UNKNOWN = -1
# The matrix is rescaled in blocks of this many entries, so that no copy of it is made.
_BLOCK_ENTRIES = 2**18
# The ramp is fitted to about this many nodes, between these quantiles of their distance to the
# nearest pivot.
_RAMP_SAMPLE = 5000
_RAMP_QUANTILES = (0.05, 0.9)


class Terms(NamedTuple):
    """Node i should lie deltas[i, k] from node targets[k]. Each edge adds a term of its own."""

    deltas: np.ndarray  # In units of `unit`; negative where unknown.
    ramp: np.ndarray  # How many nodes each target stands for; empty where it is one.
    targets: np.ndarray
    power: float  # A pair's weight is its dissimilarity to the minus this.
    graph: Graph
    edge_weights: np.ndarray
    edge_pulls: np.ndarray  # Weight times dissimilarity.
    edge_constant: float  # The sum of weight times squared dissimilarity.
    unit: float
    dtype: type

    @property
    def exact(self) -> bool:
        """Whether every node is a target."""
        return self.ramp.size == 0


def exact_dtype(distances: Distances, power: float) -> type:
    """How the n x n matrix is stored."""
    if distances.n <= DOUBLE_NODES:
        return np.float64
    if distances.whole_dtype:
        return distances.whole_dtype
    if power:
        return np.float32
    return np.float64


def weights_of(deltas: np.ndarray, power: float) -> np.ndarray:
    """The weight of each pair in the stress; zero where its dissimilarity is unknown."""
    return np.where(deltas < 0, 0, np.maximum(deltas, WEIGHT_FLOOR) ** -power)


def exact_terms(
    distances: Distances, graph: Graph, power: float, smoothness: float, rounded: bool
) -> Terms:
    """The terms of all pairs. With rounded, dissimilarities keep single precision only."""
    deltas = distances.matrix(exact_dtype(distances, power))
    unit = _typical(deltas[graph.rows(), graph.indices])
    _normalise(deltas, unit, power, rounded)
    dtype: type = np.float32
    if deltas.dtype == np.float64 or not power:
        dtype = np.float64
    # The edges are among the pairs already, and add only the smoothness penalty of equation (16).
    edge_weights = smoothness * _relative_strengths(graph)
    return Terms(
        deltas=deltas,
        ramp=np.empty(0),
        targets=np.arange(graph.n),
        power=power,
        graph=graph,
        edge_weights=edge_weights,
        edge_pulls=np.zeros_like(edge_weights),
        edge_constant=0.0,
        unit=unit,
        dtype=dtype,
    )


def pivot_terms(
    distances: Distances, graph: Graph, power: float, smoothness: float, pivots: np.ndarray
) -> Terms:
    """The terms of the edges, and of each node with each pivot."""
    steps: list[Callable[[], Any]] = [
        partial(distances.columns, pivots, distances.whole_dtype or np.float32),
        partial(_edge_terms, distances, graph, power, smoothness),
    ]
    deltas, edge_terms = map_on_threads(operator.call, steps)
    edge_weights, edge_pulls, edge_constant, unit = edge_terms
    _normalise(deltas, unit, power, rounded=False)
    return Terms(
        deltas=deltas,
        ramp=_region_ramp(deltas, power),
        targets=pivots,
        power=power,
        graph=graph,
        edge_weights=edge_weights,
        edge_pulls=edge_pulls,
        edge_constant=edge_constant,
        unit=unit,
        dtype=np.float32,
    )


def _edge_terms(
    distances: Distances, graph: Graph, power: float, smoothness: float
) -> tuple[np.ndarray, np.ndarray, float, float]:
    """The edges' weights, pulls and constant, and the unit."""
    deltas = distances.pairs(graph.rows(), graph.indices.astype(np.intp))
    unit = _typical(deltas)
    _normalise(deltas[:, None], unit, power, rounded=True)
    weights = weights_of(deltas, power)
    constant = float(np.sum(weights * deltas**2)) / 2  # Each edge is listed from both ends.
    smoothing = smoothness * _relative_strengths(graph)
    return weights + smoothing, weights * deltas, constant, unit


def _relative_strengths(graph: Graph) -> np.ndarray:
    """Strengths without their unit, so that smoothness means the same at any scale."""
    return snap(graph.strengths / np.median(graph.strengths))


def _typical(values: np.ndarray) -> float:
    """The mean of the finite, positive values, or else 1."""
    positive = values[(values > 0) & np.isfinite(values)]
    if not len(positive):
        return 1.0
    return float(positive.mean(dtype=np.float64))


def _normalise(deltas: np.ndarray, unit: float, power: float, rounded: bool) -> None:
    """Divide by the unit, and mark what is unknown, in place."""
    if deltas.dtype.kind == "u":  # Hops: the unit is 1.
        return
    for part in chunks(len(deltas), _BLOCK_ENTRIES // deltas.shape[1]):
        block = deltas[part]
        block /= unit
        if rounded:
            block[:] = snap(block)
        np.nan_to_num(block, copy=False, nan=UNKNOWN, posinf=UNKNOWN)
        if power:  # Structurally equal nodes belong side by side, not on one point.
            block[block == 0] = 2 * WEIGHT_FLOOR


def _region_ramp(deltas: np.ndarray, power: float) -> np.ndarray:
    """How many nodes a pivot stands for: the offset, slope and top of a ramp in delta.

    Ortmann, Klimenta and Brandes count the nodes of a pivot's region within delta / 2 of it.
    Random pivots have regions alike, and one ramp fitted to all has less noise than each one's own
    counts, gives less stress on small-world graphs, and needs no second N x pivots array.
    """
    n, n_pivots = deltas.shape
    top = n / n_pivots
    sample = deltas[:: max(1, n // _RAMP_SAMPLE)].astype(np.float32)
    to_nearest = np.where(sample < 0, np.inf, sample).min(axis=1)
    to_nearest = to_nearest[np.isfinite(to_nearest)]
    if not power or not len(to_nearest):  # Unweighted pairs are all alike.
        return np.array([top, 0.0, top])
    near, far = 2 * np.quantile(to_nearest, _RAMP_QUANTILES)
    slope = (top - 1) / max(far - near, 1.0)
    return np.array([1 - slope * near, slope, top])
