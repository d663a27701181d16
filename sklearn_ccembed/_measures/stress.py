"""Scale-normalised stress against the distances that the input itself defines."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from .._base.arrays import finite_max, fixed_sample
from .._base.runtime import chunks
from .._base.types import Features, Metric
from .._graph.distances import Distances, FromRows, Stored
from .._graph.graph_distances import ShortestPaths
from .._input.precomputed import check_square
from .._input.row_distances import table_distances
from .._input.source import Source
from .._network.container import Network, details
from .transformers import graph_of

ALL_PAIRS_NODES = 6000
SAMPLED_SOURCES = 256
# Weights are 1 / distance^2, so a pair of near copies would outweigh all other pairs of a table.
# They stop growing below this share of the usual distance from a row to its tenth nearest. On a
# path that distance is 5, so no matrix of hops is touched.
_FLOOR_SHARE = 0.15
_FLOOR_NEIGHBOUR = 10
_FLOOR_ROWS = 64
# Below this share of a row's largest distance, two rows are equal but for rounding.
_ROUNDING = 1e-12
# A pair nearer than this share of the floor counts no more than one of equal rows does.
_EQUAL_SHARE = 1e-5
_BLOCK_PAIRS = 2**16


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
    distances: Distances,
    positions: np.ndarray,
    n_sources: int | str | None = "auto",
    rows: np.ndarray | None = None,
) -> float:
    """Over the pairs that begin at some rows, by default at all."""
    sources = _sources(np.arange(distances.n) if rows is None else rows, distances.n, n_sources)
    return _least_stress(_moments(distances, positions, sources).sum(axis=1))


def stress_and_scale(distances: Distances, positions: np.ndarray) -> tuple[float, float]:
    """The stress, and the factor on the drawn distances that gives it."""
    sources = _sources(np.arange(distances.n), distances.n, "auto")
    _, cross, drawn = moments = _moments(distances, positions, sources).sum(axis=1)
    return _least_stress(moments), float(cross / drawn) if drawn else 1.0


def stress_by_node(distances: Distances, positions: np.ndarray) -> np.ndarray:
    """Each node's stress over its own pairs, at the scale that is best for all."""
    n = distances.n
    moments = _moments(distances, positions, _sources(np.arange(n), n, "auto"))
    _, cross, drawn = moments.sum(axis=1)
    scale = cross / drawn if drawn else 0.0
    if isinstance(distances, ShortestPaths) and n > ALL_PAIRS_NODES:
        for nodes in distances.graph.components():
            if len(nodes) > 1 and not moments[0, nodes].all():  # The sample has all but missed it.
                sources = fixed_sample(len(nodes), SAMPLED_SOURCES)
                moments[:, nodes] = _moments(distances.part(nodes), positions[nodes], sources)
    wanted, cross, drawn = moments
    errors = np.maximum(wanted - 2 * scale * cross + scale**2 * drawn, 0)
    return np.divide(errors, wanted, out=np.zeros(n), where=wanted > 0)


def stress_of_blocks(blocks: Iterable[tuple[np.ndarray, np.ndarray]], floor: float = 0.0) -> float:
    """Stress from blocks of wanted and drawn distances."""
    return _least_stress(sum(_row_moments(*block, floor).sum(axis=1) for block in blocks))


def floor_of(distances: Distances) -> float:
    """The distance below which a pair weighs no more. A graph's lengths are the user's own."""
    if isinstance(distances, ShortestPaths):
        return 0.0
    return floor_of_rows(distances.columns(fixed_sample(distances.n, _FLOOR_ROWS)).T)


def floor_of_rows(rows: np.ndarray) -> float:
    """As floor_of, from some rows of distances."""
    reaches = []
    for row in rows[fixed_sample(len(rows), _FLOOR_ROWS)]:
        apart = np.sort(row[(row > _ROUNDING * finite_max(row)) & (row < np.inf)])
        reaches += apart[:_FLOOR_NEIGHBOUR][-1:].tolist()
    return _FLOOR_SHARE * float(np.median(reaches)) if reaches else 0.0


def _sources(rows: np.ndarray, n: int, n_sources: int | str | None) -> np.ndarray:
    if n_sources == "auto":
        n_sources = None if n <= ALL_PAIRS_NODES else SAMPLED_SOURCES
    return rows[fixed_sample(len(rows), int(n_sources or len(rows)))]


def _moments(distances: Distances, positions: np.ndarray, sources: np.ndarray) -> np.ndarray:
    """The three moments of each node's pairs with the sources."""
    floor = floor_of(distances)
    moments = np.zeros((3, distances.n))
    for batch in chunks(len(sources), distances.batch):
        wanted = distances.block(sources[batch], np.float64)
        for part in chunks(distances.n, _BLOCK_PAIRS // wanted.shape[1]):
            drawn = cdist(positions[part], positions[sources[batch]])
            moments[:, part] += _row_moments(wanted[part], drawn, floor)
    return moments


def _row_moments(wanted: np.ndarray, drawn: np.ndarray, floor: float) -> np.ndarray:
    """Each row's sums of w d^2, w d e and w e^2, over the d that are finite and not zero."""
    counted = (wanted > _EQUAL_SHARE * floor) & (wanted < np.inf)
    divisor = np.maximum(wanted, floor) if floor else wanted
    drawn = np.divide(drawn, divisor, out=np.zeros_like(drawn), where=counted)
    squares = np.einsum("ij,ij->i", drawn, drawn)
    if not floor:  # Then each w d^2 is 1.
        return np.array([counted.sum(axis=1), drawn.sum(axis=1), squares])
    wanted = np.divide(wanted, divisor, out=np.zeros_like(drawn), where=counted)
    return np.array(
        [np.einsum("ij,ij->i", wanted, wanted), np.einsum("ij,ij->i", wanted, drawn), squares]
    )


def _least_stress(moments: Any) -> float:
    """The sum of w (s e - d)^2 over that of w d^2, at the scale s that makes it least."""
    wanted, cross, drawn = moments
    if wanted == 0:
        return 0.0
    if drawn == 0:
        return 1.0
    return max(0.0, float(1 - cross**2 / (drawn * wanted)))


def sampled_pairs(
    distances: Distances, positions: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """The true and the drawn distances of about so many pairs, or of all, that have a true one."""
    n = distances.n
    rng = np.random.default_rng(0)
    takes_all = n * (n - 1) <= 2 * count
    sources = np.arange(n) if takes_all else fixed_sample(n, max(SAMPLED_SOURCES, 2**22 // n))
    true = []
    drawn = []
    for batch in chunks(len(sources), distances.batch):
        block = distances.block(sources[batch], np.float64)
        if takes_all:
            rows, columns = np.nonzero(np.arange(n)[:, None] < sources[batch])
        else:
            size = block.shape[1] * max(count // len(sources), 1)
            rows, columns = rng.integers(block.shape, size=(size, 2)).T
        others = sources[batch][columns]
        known = np.isfinite(block[rows, columns]) & (rows != others)
        true.append(block[rows, columns][known])
        drawn.append(np.linalg.norm(positions[rows] - positions[others], axis=1)[known])
    return np.concatenate(true), np.concatenate(drawn)
