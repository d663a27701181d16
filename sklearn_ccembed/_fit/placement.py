"""Placing rows and nodes that were not there in ``fit``."""

from collections.abc import Callable, Hashable

import numpy as np
from sklearn.base import BaseEstimator

from .._base.checks import list_some
from .._base.geometry import TAU, angles_of, directions, on_rings
from .._graph.graph import Graph
from .._input.row_distances import rounding_noise
from .._input.source import Source
from .._measures.centrality import matrix_closeness
from .._measures.model import ModelCentrality, scores_of
from .._measures.new_rows import (
    Neighbours,
    is_same_table,
    neighbours_in_matrix,
    neighbours_in_table,
)
from .._measures.transformers import BaseCentrality, centrality_of_new, check_centrality, graph_of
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
# Scores that differ by less than this share of their range differ by rounding.
_SAME_SCORE = 1e-6

# The weight of each of a new row's nearest fitted rows, in its direction.
Weigh = Callable[[Neighbours], np.ndarray]


def is_fitted_matrix(matrix: np.ndarray, n_fitted: int) -> bool:
    return len(matrix) == n_fitted and not np.any(matrix.diagonal() > rounding_noise(matrix))


def place(model: BaseEstimator, fitted: Fitted, source: Source, weigh: Weigh) -> np.ndarray:
    """Positions for the input: fitted ones as they are, new ones on their rings."""
    positions = model.embedding_
    values = fitted.centrality.values
    if source.matrix is not None:
        if is_fitted_matrix(source.matrix, len(positions)):
            return positions.copy()
        near = neighbours_in_matrix(fitted.network, source.matrix, source.n_neighbors)
    elif source.table is not None:
        table = details(fitted.network).features
        if is_same_table(table, source.table):
            if fitted.centrality.attribute is None:
                return positions.copy()
            near = Neighbours(np.zeros((len(values), 1)), np.arange(len(values))[:, None])
        else:
            count = source.n_neighbors
            near = neighbours_in_table(
                fitted.network, source.table, count, fitted.metric, model.n_jobs
            )
    else:
        return _place_nodes(model, fitted, source)

    # No new row lies beyond the fitted rings.
    centrality = np.clip(_centrality_of_rows(fitted, source, near), values.min(), values.max())
    points = np.einsum("ij,ijk->ik", weigh(near), positions[near.rows])
    radii = _new_radii(fitted, centrality, source.nodes)
    # Rows that tie with the leader would else get a ring whose size depends on their batch.
    radii[centrality == values.max()] = model.radii_[values.argmax()]
    placed = on_rings(points, radii)
    nearest = near.rows[:, 0]
    has_its_score = np.abs(centrality - values[nearest]) <= _SAME_SCORE * np.ptp(values)
    return np.where((near.is_fitted & has_its_score)[:, None], positions[nearest], placed)


def _centrality_of_rows(fitted: Fitted, source: Source, near: Neighbours) -> np.ndarray:
    """Each row's own score, if there is a way to tell it. Otherwise its neighbours'."""
    centrality = fitted.centrality
    values = centrality.values
    if isinstance(centrality.measure, ModelCentrality):
        return scores_of(centrality.measure, source)
    if centrality.attribute in source.attributes:
        return check_centrality(
            source.attributes[centrality.attribute], source.nodes, are_rows=True
        )
    if centrality.attribute is not None and not fitted.from_network:
        raise ValueError(
            f"New rows need their own {centrality.attribute!r}, which is the centrality, but X has "
            "no such column. Pass a DataFrame that has it."
        )
    if centrality.measure is not None:
        return centrality_of_new(centrality.measure, values, near, fitted.network)
    if source.matrix is not None and centrality.short_name == "closeness":
        return _matrix_closeness_of_rows(source.matrix, values, near)
    return near.mean(values)


def _matrix_closeness_of_rows(
    matrix: np.ndarray, values: np.ndarray, near: Neighbours
) -> np.ndarray:
    """A row that knows only its neighbours is as far from the rest as they are, or as from them."""
    own = matrix_closeness(matrix, are_new=True)
    with np.errstate(divide="ignore"):
        by_way_of_them = np.minimum(near.mean(values), 1 / near.distances[:, 0])
    own = np.where(np.isinf(matrix).any(axis=1), by_way_of_them, own)
    return np.where(near.is_fitted, values[near.rows[:, 0]], own)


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
