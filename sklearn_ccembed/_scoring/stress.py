"""Scale-normalised stress against the distances that the input itself defines."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from .._measures.neighbours import table_distances
from .._network.network import Network
from .._solvers.distances import Distances, FromRows
from .._solvers.graph import Graph
from .._solvers.graph_distances import ShortestPaths
from .._solvers.runtime import chunks

ALL_PAIRS_NODES = 6000
SAMPLED_SOURCES = 256


def table_reference(table: Any, metric: Any) -> Distances:
    return FromRows(table.shape[0], lambda rows: table_distances(table[rows], table, metric))


def reference_distances(network: Network, metric: Any = "euclidean") -> Distances:
    """A feature table's own distances, or else the graph's shortest paths."""
    if network._features is not None:
        return table_reference(network._features, metric)
    return ShortestPaths(Graph.of(network))


def fixed_sample(n: int, count: int) -> np.ndarray:
    """The same nodes for every layout of a graph, so that scores can be compared."""
    return np.arange(n) if count >= n else np.random.default_rng(0).choice(n, count, replace=False)


def stress(distances: Distances, positions: np.ndarray, n_sources: Any = "auto") -> float:
    n = distances.n
    if n_sources == "auto":
        n_sources = n if n <= ALL_PAIRS_NODES else SAMPLED_SOURCES
    sources = fixed_sample(n, n_sources or n)

    def blocks() -> Iterable[tuple[np.ndarray, np.ndarray]]:
        for batch in chunks(len(sources), distances.batch):
            wanted = distances.block(sources[batch], np.float64)
            for part in chunks(n, 2**16 // wanted.shape[1]):
                yield wanted[part], cdist(positions[part], positions[sources[batch]])

    return stress_of_blocks(blocks())


def stress_of_blocks(blocks: Iterable[tuple[np.ndarray, np.ndarray]]) -> float:
    """Stress from blocks of wanted and drawn distances, over those wanted above 0 and finite."""
    count, total, squares = 0, 0.0, 0.0
    for wanted, drawn in blocks:
        counted = (wanted > 0) & (wanted < np.inf)
        ratios = np.divide(drawn, wanted, out=np.zeros_like(drawn), where=counted & (drawn > 0))
        count += int(np.count_nonzero(counted))
        total += float(ratios.sum())
        squares += float(np.einsum("ij,ij->", ratios, ratios))
    if count == 0:
        return 0.0
    return max(0.0, 1 - total**2 / (squares * count)) if squares else 1.0
