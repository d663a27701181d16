"""Directions and centralities for rows and nodes that were not there in ``fit``."""

from typing import Any

import numpy as np
from scipy import sparse

from .._measures.neighbours import nearest_in, nearest_rows
from .._solvers.graph import Graph
from .._solvers.rings import TAU, angles_of, directions, on_rings
from .._solvers.start import fill_from_neighbours


def same_table(first: Any, second: Any) -> bool:
    if first.shape != second.shape:
        return False
    if sparse.issparse(first) or sparse.issparse(second):
        return (sparse.csr_array(first) != sparse.csr_array(second)).nnz == 0
    return np.array_equal(first, second)


def neighbours_in_table(
    table: Any, rows: Any, count: int, metric: Any, n_jobs: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """Each new row's nearest training rows, with a distance of exactly 0 to its equal."""
    if sparse.issparse(table) != sparse.issparse(rows):
        rows = sparse.csr_matrix(rows) if sparse.issparse(table) else rows.toarray()
    distances, others = nearest_rows(table, rows, min(count, table.shape[0]), metric, n_jobs)
    differences = np.asarray(abs(rows - table[others[:, 0]]).sum(axis=1)).ravel()
    distances[differences == 0, 0] = 0
    return distances, others


def neighbours_in_matrix(matrix: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    found = nearest_in(matrix.__getitem__, matrix.shape, min(count, matrix.shape[1]), False)
    lost = np.flatnonzero(np.isinf(found[0][:, 0]))
    if len(lost):
        raise ValueError(
            f"A new row needs a finite dissimilarity to some fitted node, but row {lost[0]} has "
            "only NaN or infinity. Drop it, or fit again with it."
        )
    return found


def blend_neighbours(
    distances: np.ndarray, others: np.ndarray, embedding: np.ndarray, centrality: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The mean direction and centrality of each row's neighbours, weighted by 1 / distance^2."""
    with np.errstate(invalid="ignore", divide="ignore"):
        weights = np.nan_to_num(np.square(distances[:, :1] / distances), nan=0.0)
    weights[:, 0] = 1
    weights /= weights.sum(axis=1, keepdims=True)
    points = np.einsum("ij,ijk->ik", weights, embedding[others])
    return directions(points), np.einsum("ij,ij->i", weights, centrality[others])


def grow(graph: Graph, positions: np.ndarray, known: np.ndarray, radii: np.ndarray) -> np.ndarray:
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
