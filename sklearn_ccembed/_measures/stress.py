"""Scale-normalised stress against the distances that the input itself defines."""

from collections.abc import Iterable

import numpy as np
from scipy.spatial.distance import cdist

from .._base.arrays import fixed_sample
from .._base.runtime import chunks
from .._base.types import Features, Metric
from .._graph.distances import Distances, FromRows, Stored
from .._graph.graph_distances import ShortestPaths
from .._input.neighbours import table_distances
from .._input.precomputed import check_square
from .._input.source import Source
from .._network.container import Network, details
from .transformers import graph_of

ALL_PAIRS_NODES = 6000
SAMPLED_SOURCES = 256


def _table_reference(table: Features, metric: Metric) -> Distances:
    return FromRows(table.shape[0], lambda rows: table_distances(table[rows], table, metric))


def reference_distances(network: Network, metric: Metric = "euclidean") -> Distances:
    """A feature table's own distances, or else the graph's shortest paths."""
    if details(network).features is not None:
        return _table_reference(details(network).features, metric)
    return ShortestPaths(graph_of(network))


def source_distances(source: Source) -> Distances:
    """The distances that a layout of this input is scored against."""
    if source.matrix is not None:
        check_square(source.matrix, source.nodes)
        return Stored(source.matrix)
    if source.network is None:
        return _table_reference(source.table, source.metric)
    return reference_distances(source.network, source.metric)


def stress(
    distances: Distances, positions: np.ndarray, n_sources: int | str | None = "auto"
) -> float:
    n = distances.n
    if n_sources == "auto":
        n_sources = n if n <= ALL_PAIRS_NODES else SAMPLED_SOURCES
    sources = fixed_sample(n, int(n_sources or n))

    def blocks() -> Iterable[tuple[np.ndarray, np.ndarray]]:
        for batch in chunks(len(sources), distances.batch):
            wanted = distances.block(sources[batch], np.float64)
            for part in chunks(n, 2**16 // wanted.shape[1]):
                yield wanted[part], cdist(positions[part], positions[sources[batch]])

    return stress_of_blocks(blocks())


def stress_of_blocks(blocks: Iterable[tuple[np.ndarray, np.ndarray]]) -> float:
    """Stress from blocks of wanted and drawn distances, over those wanted above 0 and finite."""
    count = 0
    total = 0.0
    squares = 0.0
    for wanted, drawn in blocks:
        counted = (wanted > 0) & (wanted < np.inf)
        ratios = np.divide(drawn, wanted, out=np.zeros_like(drawn), where=counted & (drawn > 0))
        count += int(np.count_nonzero(counted))
        total += float(ratios.sum())
        squares += float(np.einsum("ij,ij->", ratios, ratios))
    if count == 0:
        return 0.0
    if squares == 0:
        return 1.0
    # The mean of (s * ratio - 1)^2, at the scale s = total / squares that makes it least.
    return max(0.0, 1 - total**2 / (squares * count))
