"""From an estimator's input and parameters to the arrays of one layout problem."""

import copy
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from sklearn.base import clone

from .._measures.base import BaseCentrality, check_centrality
from .._measures.centrality import CENTRALITIES, FocusCentrality
from .._measures.dissimilarity import DISSIMILARITIES
from .._measures.neighbours import (
    DEFAULT_NEIGHBORS,
    check_table,
    matrix_network,
    row_labels,
    table_network,
)
from .._measures.precomputed import check_square, matrix_closeness, read_dissimilarities
from .._measures.radius import RADIUS_MAPS, FunctionRadius, RadiusMap
from .._network.by_node import in_row_order, is_missing
from .._network.checks import list_some
from .._network.convert import as_network, is_graph_object
from .._network.inputs import is_feature_table
from .._network.network import Network
from .._scoring.stress import reference_distances, table_reference
from .._sklearn_compat import check_parameters
from .._solvers.distances import Distances, Stored
from .._solvers.graph import Graph


@dataclass
class Source:
    """What the user passed as X: a graph, a feature table or a matrix of dissimilarities."""

    nodes: list[Hashable]
    network: Network | None = None
    table: Any = None
    matrix: np.ndarray | None = None
    metric: Any = "euclidean"

    @property
    def kind(self) -> str:
        if self.matrix is not None:
            return "dissimilarity matrix"
        return "graph" if self.table is None else "feature table"

    def to_network(self, n_neighbors: int, n_jobs: int | None) -> Network:
        """The graph itself, or the one that joins near rows."""
        if self.matrix is not None:
            check_square(self.matrix, self.nodes)
            return matrix_network(self.matrix, self.nodes, n_neighbors)
        as_transformers_make_it = n_neighbors == DEFAULT_NEIGHBORS and self.metric == "euclidean"
        if self.network is not None and (self.table is None or as_transformers_make_it):
            return self.network
        network = table_network(self.table, self.nodes, n_neighbors, self.metric, n_jobs)
        if self.network is not None:
            network._measures = self.network._measures
        return network

    def reference(self) -> Distances:
        """The distances that a layout is scored against."""
        if self.matrix is not None:
            check_square(self.matrix, self.nodes)
            return Stored(self.matrix)
        if self.network is None:
            return table_reference(self.table, self.metric)
        return reference_distances(self.network, self.metric)


class Centrality(NamedTuple):
    values: np.ndarray
    name: str  # For the legend of a picture.
    measure: BaseCentrality | None = None  # The transformer that made the values, if one did.


@dataclass
class Problem:
    """Everything about the input that does not depend on the radius map or the solver."""

    source: Source
    network: Network
    graph: Graph
    components: list[np.ndarray]
    centrality: Centrality
    distances: Distances
    diameter: float


def read_input(X: Any, affinity: str, precomputed: bool, metric: Any) -> Source:
    if precomputed and not (isinstance(X, Network) and "dissimilarity" in X._measures):
        nodes, matrix = read_dissimilarities(X)
        return Source(nodes, matrix=matrix)
    if not isinstance(X, Network):
        if affinity == "nearest_neighbors" and is_graph_object(X):
            raise ValueError(
                f"affinity='nearest_neighbors' needs a feature table, but X is a "
                f"{type(X).__name__}. Leave affinity at 'auto' for a graph."
            )
        if affinity == "nearest_neighbors" or (affinity == "auto" and is_feature_table(X)):
            table = check_table(X)
            return Source(row_labels(X, table.shape[0]), table=table, metric=metric)
    network = as_network(X)
    return Source(network.nodes, network, network._features, metric=metric)


def build_problem(
    source: Source, centrality: Any, dissimilarity: Any, n_neighbors: int, n_jobs: int | None
) -> Problem:
    network = source.to_network(n_neighbors, n_jobs)
    graph = Graph.of(network)
    components = graph.components()
    if not isinstance(centrality, Centrality):
        centrality = resolve_centrality(centrality, network, source.matrix, n_jobs)
    if source.matrix is not None:
        distances: Distances = Stored(source.matrix)
    else:
        distances = _resolve_distances(dissimilarity, network, n_jobs).kept()
    starts = np.array([nodes[0] for nodes in components[:16]])
    diameter = distances.largest(starts) or 2.0
    return Problem(source, network, graph, components, centrality, distances, diameter)


def resolve_centrality(
    centrality: Any, network: Network, matrix: np.ndarray | None, n_jobs: int | None
) -> Centrality:
    if isinstance(centrality, str):
        attached: Any = network._measures.get("centrality")
        if centrality == "auto" and attached:
            return Centrality(
                attached.values(), _name_of(attached.transformer), attached.transformer
            )
        name = "closeness" if centrality == "auto" else centrality
        if name == "closeness" and matrix is not None:
            return Centrality(matrix_closeness(matrix), name)
        if name in CENTRALITIES:
            centrality = CENTRALITIES[name]()
        elif name in network.node_attributes:
            return Centrality(check_centrality(network.node_attributes[name], network.nodes), name)
        else:
            raise ValueError(
                f"centrality must be one of {list_some(CENTRALITIES, 8)} or a node attribute "
                f"({list_some(network.node_attributes) or 'there is none'}), but got {name!r}."
            )
    if isinstance(centrality, BaseCentrality):
        measure = _with_jobs(centrality, n_jobs)
        return Centrality(measure._values(network._without_measures()), _name_of(measure), measure)
    values = in_row_order(centrality, network.nodes, "centrality")
    return Centrality(check_centrality(values, network.nodes), "centrality")


def resolve_radius(radius: Any) -> RadiusMap:
    """An unfitted radius map of our own."""
    if isinstance(radius, str):
        return RADIUS_MAPS[radius]()
    return clone(radius) if isinstance(radius, RadiusMap) else FunctionRadius(radius)


def resolve_groups(groups: Any, network: Network) -> np.ndarray | None:
    """Number the groups in order of appearance. Nodes whose label is None or NaN form one."""
    if groups is None:
        return None
    if isinstance(groups, str):
        if groups not in network.node_attributes:
            raise ValueError(
                f"groups must name a node attribute, but got {groups!r}. The nodes have: "
                f"{list_some(network.node_attributes, 10) or 'none'}."
            )
        groups = network.node_attributes[groups]
    labels = list(in_row_order(groups, network.nodes, "groups"))
    if len(labels) != network.n_nodes or not all(isinstance(x, Hashable) for x in labels):
        raise ValueError(
            f"groups must have one hashable label for each of {network.n_nodes} nodes, but has "
            f"{len(labels)} entries: {list_some(labels, 3)}"
        )
    numbers: dict[Any, int] = {}
    labels = [None if is_missing(label) else label for label in labels]
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels])


def _resolve_distances(dissimilarity: Any, network: Network, n_jobs: int | None) -> Distances:
    if isinstance(dissimilarity, str):
        attached: Any = network._measures.get("dissimilarity")
        if dissimilarity in DISSIMILARITIES:
            dissimilarity = DISSIMILARITIES[dissimilarity]()
        elif attached:
            dissimilarity, network = attached.transformer, attached.network
        else:
            dissimilarity = DISSIMILARITIES["shortest_path"]()
    check_parameters(dissimilarity)
    return _with_jobs(dissimilarity, n_jobs)._distances(network._without_measures())


def _with_jobs(transformer: Any, n_jobs: int | None) -> Any:
    """A copy that takes the estimator's n_jobs, unless it has its own."""
    transformer = copy.copy(transformer)
    if getattr(transformer, "n_jobs", 0) is None:
        transformer.n_jobs = n_jobs
    return transformer


def _name_of(measure: BaseCentrality) -> str:
    names = {cls: name.replace("_", " ") for name, cls in CENTRALITIES.items()}
    names[FocusCentrality] = "minus the distance from the focus"
    return names.get(type(measure), type(measure).__name__)
