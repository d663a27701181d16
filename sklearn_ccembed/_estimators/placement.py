"""Placing rows and nodes that were not there in ``fit``. Here fit is a fitted estimator."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from scipy import sparse

from .._measures.base import BaseCentrality
from .._measures.neighbours import nearest_in, nearest_rows
from .._measures.precomputed import rounding_noise
from .._measures.radius import check_radii
from .._network.by_node import is_keyed, matching_rows
from .._network.checks import list_some
from .._solvers.graph import Graph
from .._solvers.rings import TAU, angles_of, directions, on_rings
from .._solvers.start import fill_from_neighbours
from .problem import Source, resolve_centrality


def is_fitted_matrix(fit: Any, matrix: np.ndarray) -> bool:
    noise = rounding_noise(matrix)
    return len(matrix) == len(fit.nodes_) and not np.any(matrix.diagonal() > noise)


def place(fit: Any, source: Source) -> np.ndarray:
    """Positions for the input of transform: fitted ones as they are, new ones on their rings."""
    count = fit._neighbor_count()
    if source.matrix is not None:
        if is_fitted_matrix(fit, source.matrix):
            return fit.embedding_.copy()
        distances, others = _neighbours_in_matrix(source.matrix, count)
    elif source.table is not None:
        table = fit._network._features
        if _same_table(table, source.table):
            return fit.embedding_.copy()
        distances, others = _neighbours_in_table(
            table, source.table, count, fit._metric, fit.n_jobs
        )
    else:
        return _place_nodes(fit, source)
    points, centrality = _blend_neighbours(distances, others, fit.embedding_, fit.centrality_)
    # Rounding must not carry a mean past the values that it came from.
    centrality = np.clip(centrality, fit.centrality_.min(), fit.centrality_.max())
    positions = on_rings(points, _new_radii(fit, centrality, source.nodes))
    return np.where(distances[:, :1] == 0, fit.embedding_[others[:, 0]], positions)


def _place_nodes(fit: Any, source: Source) -> np.ndarray:
    if source.nodes == fit.nodes_:
        return fit.embedding_.copy()
    rows = matching_rows(fit.nodes_, source.nodes)
    known = rows >= 0
    if known.all():
        return fit.embedding_[rows]
    if not known.any():
        raise ValueError(
            "transform matches nodes by label, but X shares none with the fitted graph: it has "
            f"{list_some(source.nodes, 3)}, not {list_some(fit.nodes_, 3)}. Use fit_transform."
        )
    measure = fit._centrality_measure or fit.centrality
    if not (isinstance(measure, str | BaseCentrality) or is_keyed(measure)):
        raise ValueError(
            "New nodes need a centrality, but it was given as an array for the fitted nodes "
            "alone. Give it as a mapping by node, a node attribute or a measure."
        )
    network = source.to_network(fit._neighbor_count(), fit.n_jobs)
    centrality = resolve_centrality(measure, network, None, fit.n_jobs).values
    radii = _new_radii(fit, centrality, source.nodes)
    return _grow(Graph.of(network), fit.embedding_[rows], known, radii)


def _new_radii(fit: Any, centrality: np.ndarray, nodes: list[Hashable]) -> np.ndarray:
    """Radii on the fitted scale, mapped beside the fitted values so that ties are seen."""
    both = np.concatenate((fit.centrality_, centrality))
    radii = check_radii(fit._radius_map.transform(both), both, fit.nodes_ + nodes)
    return radii[len(fit.centrality_) :]


def _same_table(first: Any, second: Any) -> bool:
    if first.shape != second.shape:
        return False
    if sparse.issparse(first) or sparse.issparse(second):
        return (sparse.csr_array(first) != sparse.csr_array(second)).nnz == 0
    return np.array_equal(first, second)


def _neighbours_in_table(
    table: Any, rows: Any, count: int, metric: Any, n_jobs: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """Each new row's nearest training rows, with a distance of exactly 0 to its equal."""
    if sparse.issparse(table) != sparse.issparse(rows):
        rows = sparse.csr_matrix(rows) if sparse.issparse(table) else rows.toarray()
    distances, others = nearest_rows(table, rows, min(count, table.shape[0]), metric, n_jobs)
    differences = np.asarray(abs(rows - table[others[:, 0]]).sum(axis=1)).ravel()
    distances[differences == 0, 0] = 0
    return distances, others


def _neighbours_in_matrix(matrix: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    found = nearest_in(matrix.__getitem__, matrix.shape, min(count, matrix.shape[1]), False)
    lost = np.flatnonzero(np.isinf(found[0][:, 0]))
    if len(lost):
        raise ValueError(
            f"A new row needs a finite dissimilarity to some fitted node, but row {lost[0]} has "
            "only NaN or infinity. Drop it, or fit again with it."
        )
    return found


def _blend_neighbours(
    distances: np.ndarray, others: np.ndarray, embedding: np.ndarray, centrality: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The mean direction and centrality of each row's neighbours, weighted by 1 / distance^2."""
    with np.errstate(invalid="ignore", divide="ignore"):
        weights = np.nan_to_num(np.square(distances[:, :1] / distances), nan=0.0)
    weights[:, 0] = 1
    weights /= weights.sum(axis=1, keepdims=True)
    points = np.einsum("ij,ijk->ik", weights, embedding[others])
    return directions(points), np.einsum("ij,ij->i", weights, centrality[others])


def _grow(graph: Graph, positions: np.ndarray, known: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Put new nodes on their rings, toward their neighbours; new components where there is room."""
    rng, dims = np.random.default_rng(0), positions.shape[1]
    points, reached = fill_from_neighbours(graph, positions, known)
    strays = [nodes for nodes in graph.components() if not reached[nodes[0]]]
    for nodes, point in zip(strays, _open_directions(positions[known], len(strays), rng)):
        points[nodes] = point
    # A little noise, since new nodes with the same neighbours would share a point.
    lost = ~points.any(axis=1)
    spread = np.where(lost, 1.0, min(0.05, 0.5 / np.sqrt(graph.n)))
    points += spread[:, None] * rng.standard_normal((graph.n, dims))
    return np.where(known[:, None], positions, on_rings(points, radii))


def _open_directions(taken: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    if taken.shape[1] != 2:
        return directions(rng.standard_normal((count, taken.shape[1])))
    angles = np.sort(angles_of(taken))
    gaps = np.diff(angles, append=angles[0] + TAU)
    widest = np.resize(np.argsort(-gaps), count)
    laps = np.arange(count) // len(gaps)
    chosen = angles[widest] + gaps[widest] / (2 + laps)
    return np.column_stack((np.cos(chosen), np.sin(chosen)))
