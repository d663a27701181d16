"""Placing rows and nodes that were not there in ``fit``."""

from collections.abc import Callable, Hashable

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator

from .._base.checks import list_some
from .._base.geometry import TAU, angles_of, directions, on_rings
from .._base.types import Metric
from .._graph.graph import Graph
from .._input.neighbours import nearest_in, nearest_rows
from .._input.precomputed import rounding_noise
from .._input.source import Source
from .._measures.density import DensityCentrality, density_of
from .._measures.transformers import BaseCentrality, graph_of
from .._network.by_node import is_keyed, matching_rows
from .._network.container import details
from .._rings.maps import check_radii
from .centrality import resolve_centrality
from .fitted import Fitted
from .start import fill_from_neighbours

# In radians: about half the distance between the nodes of a picture, and never so much that a new
# node seems to belong elsewhere.
_NOISE = 0.5
_MOST_NOISE = 0.05
# A row this much nearer to one neighbour than to the last is that row, but for rounding. An earlier
# step of a Pipeline, such as PCA, seldom gives the same bits in transform as in fit.
_SAME_ROW = 1e-5

# From the distances to each new row's nearest fitted rows, and those rows, to their weights.
Weigh = Callable[[np.ndarray, np.ndarray], np.ndarray]


def is_fitted_matrix(matrix: np.ndarray, n_fitted: int) -> bool:
    return len(matrix) == n_fitted and not np.any(matrix.diagonal() > rounding_noise(matrix))


def place(model: BaseEstimator, fitted: Fitted, source: Source, weigh: Weigh) -> np.ndarray:
    """Positions for the input: fitted ones as they are, new ones on their rings."""
    positions = model.embedding_
    if source.matrix is not None:
        if is_fitted_matrix(source.matrix, len(positions)):
            return positions.copy()
        distances, others = _neighbours_in_matrix(source.matrix, source.n_neighbors)
    elif source.table is not None:
        table = details(fitted.network).features
        if _same_table(table, source.table):
            return positions.copy()
        distances, others = _neighbours_in_table(
            table, source.table, source.n_neighbors, fitted.metric, model.n_jobs
        )
    else:
        return _place_nodes(model, fitted, source)
    weights = weigh(distances, others)
    weights /= weights.sum(axis=1, keepdims=True)
    points = directions(np.einsum("ij,ijk->ik", weights, positions[others]))
    centrality = np.einsum("ij,ij->i", weights, model.centrality_[others])
    if isinstance(fitted.centrality.measure, DensityCentrality):
        centrality = density_of(distances)  # An outlier's neighbours need not be outliers.
    # No new row lies beyond the fitted rings.
    centrality = np.clip(centrality, model.centrality_.min(), model.centrality_.max())
    placed = on_rings(points, _new_radii(fitted, centrality, source.nodes))
    return np.where(distances[:, :1] == 0, positions[others[:, 0]], placed)


def _place_nodes(model: BaseEstimator, fitted: Fitted, source: Source) -> np.ndarray:
    if source.nodes == fitted.network.nodes:
        return model.embedding_.copy()
    rows = matching_rows(fitted.network.nodes, source.nodes)
    known = rows >= 0
    if known.all():
        return model.embedding_[rows]
    if not known.any():
        raise ValueError(
            "transform matches nodes by label, but X shares none with the fitted graph: it has "
            f"{list_some(source.nodes, 3)}, not {list_some(fitted.network.nodes, 3)}. "
            "Use fit_transform."
        )
    measure = fitted.centrality.measure or model.centrality
    if not (isinstance(measure, str | BaseCentrality) or is_keyed(measure)):
        raise ValueError(
            "New nodes need a centrality, but it was given as an array for the fitted nodes "
            "alone. Give it as a mapping by node, a node attribute or a measure."
        )
    network = source.to_network(model.n_jobs)
    centrality = resolve_centrality(measure, network, None, model.n_jobs).values
    radii = _new_radii(fitted, centrality, source.nodes)
    return _grow(graph_of(network), model.embedding_[rows], known, radii)


def _new_radii(fitted: Fitted, centrality: np.ndarray, nodes: list[Hashable]) -> np.ndarray:
    """Radii on the fitted scale, mapped beside the fitted values so that ties are seen."""
    both = np.concatenate((fitted.centrality.values, centrality))
    radii = check_radii(fitted.scale.radii(both), both, fitted.network.nodes + nodes)
    return radii[fitted.network.n_nodes :]


def _same_table(first: sparse.sparray, second: sparse.sparray) -> bool:
    if first.shape != second.shape:
        return False
    if sparse.issparse(first) or sparse.issparse(second):
        return (sparse.csr_array(first) != sparse.csr_array(second)).nnz == 0
    return np.array_equal(first, second)


def _neighbours_in_table(
    table: sparse.sparray, rows: sparse.sparray, count: int, metric: Metric, n_jobs: int | None
) -> tuple[np.ndarray, np.ndarray]:
    """Each new row's nearest training rows, with a distance of exactly 0 to its equal."""
    if sparse.issparse(table) != sparse.issparse(rows):
        rows = sparse.csr_matrix(rows) if sparse.issparse(table) else rows.toarray()
    distances, others = nearest_rows(table, rows, min(count, table.shape[0]), metric, n_jobs)
    to_nearest, to_farthest = (
        np.asarray(abs(rows - table[others[:, k]]).sum(axis=1)).ravel() for k in (0, -1)
    )
    distances[to_nearest <= _SAME_ROW * to_farthest, 0] = 0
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


def weights_by_distance(distances: np.ndarray) -> np.ndarray:
    """1 / distance^2 for each row's neighbours, scaled so that the nearest has 1."""
    with np.errstate(invalid="ignore", divide="ignore"):
        weights = np.nan_to_num(np.square(distances[:, :1] / distances), nan=0.0)
    weights[:, 0] = 1
    return weights


def _grow(graph: Graph, positions: np.ndarray, known: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Put new nodes on their rings, toward their neighbours; new components where there is room."""
    rng = np.random.default_rng(0)
    points, reached = fill_from_neighbours(graph, positions, known)
    new_components = [nodes for nodes in graph.components() if not reached[nodes[0]]]
    for nodes, point in zip(
        new_components, _open_directions(positions[known], len(new_components), rng)
    ):
        points[nodes] = point
    # A little noise, since new nodes with the same neighbours would share a point.
    lost = ~points.any(axis=1)
    spread = np.where(lost, 1.0, min(_MOST_NOISE, _NOISE / np.sqrt(graph.n)))
    points += spread[:, None] * rng.standard_normal(points.shape)
    return np.where(known[:, None], positions, on_rings(points, radii))


def _open_directions(taken: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Directions into the widest gaps between those taken, and round again if the gaps run out."""
    if taken.shape[1] != 2:
        return directions(rng.standard_normal((count, taken.shape[1])))
    angles = np.sort(angles_of(taken))
    gaps = np.diff(angles, append=angles[0] + TAU)
    widest = np.resize(np.argsort(-gaps), count)
    laps = np.arange(count) // len(gaps)
    chosen = angles[widest] + gaps[widest] / (2 + laps)
    return np.column_stack((np.cos(chosen), np.sin(chosen)))
