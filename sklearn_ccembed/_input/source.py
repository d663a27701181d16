"""From an estimator's X to a graph, a feature table or a matrix of dissimilarities."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from sklearn.base import BaseEstimator

from .._base.types import Features, GraphLike, Metric
from .._network.container import Network, details, with_details
from .convert import as_network
from .frames import collected
from .kinds import Expected, Form, graph_form, recognise
from .neighbours import DEFAULT_NEIGHBORS, check_table, matrix_network, row_labels, table_network
from .precomputed import check_square, from_neighbour_graph, read_dissimilarities

GRAPH = "graph"
TABLE = "feature table"
MATRIX = "dissimilarity matrix"


@dataclass
class Source:
    """What the user passed as X. A Network that a transformer made of a table has both."""

    nodes: list[Hashable]
    network: Network | None = None
    table: Features | None = None
    matrix: np.ndarray | None = None
    metric: Metric = "euclidean"
    n_neighbors: int = DEFAULT_NEIGHBORS

    @property
    def kind(self) -> str:
        if self.matrix is not None:
            return MATRIX
        return GRAPH if self.table is None else TABLE

    def to_network(self, n_jobs: int | None = None) -> Network:
        """The graph itself, or the one that joins near rows."""
        n_neighbors = self.n_neighbors
        if self.matrix is not None:
            check_square(self.matrix, self.nodes)
            return matrix_network(self.matrix, self.nodes, n_neighbors)
        if self.network is None:
            return table_network(self.table, self.nodes, n_neighbors, self.metric, n_jobs)
        given = details(self.network)
        if self.table is None or (given.n_neighbors, given.metric) == (n_neighbors, self.metric):
            return self.network
        network = table_network(self.table, self.nodes, n_neighbors, self.metric, n_jobs)
        network.node_attributes = self.network.node_attributes
        return with_details(network, details(network)._replace(measures=given.measures))


def read_source(
    X: GraphLike, expected: Expected = "auto", metric: Metric = "euclidean", after_fit: bool = False
) -> Source:
    X = collected(X)
    form = recognise(X, expected)
    if form is Form.NEIGHBOUR_DISTANCES:
        X = from_neighbour_graph(X, after_fit)
        form = Form.DISSIMILARITIES
    if form in (Form.DISSIMILARITIES, Form.LABELLED_DISSIMILARITIES):
        nodes, matrix = read_dissimilarities(X, form is Form.LABELLED_DISSIMILARITIES)
        return Source(nodes, matrix=matrix)
    if form is Form.FEATURES:
        table = check_table(X)
        return Source(row_labels(X, table.shape[0]), table=table, metric=metric)
    network = as_network(X)
    return Source(network.nodes, network, details(network).features, metric=metric)


def expected_by(estimator: BaseEstimator) -> Expected:
    """What the parameters of one of our estimators say that X is."""
    if estimator.metric == "precomputed":
        return "distances"
    if estimator.dissimilarity == "precomputed":
        return "dissimilarities"
    if estimator.affinity == "precomputed":
        return "graph"
    return "features" if estimator.affinity == "nearest_neighbors" else "auto"


def read_for(estimator: BaseEstimator, X: GraphLike, fitted: Network | None = None) -> Source:
    """X as an estimator reads it: in fit, or later, given the network that was fitted."""
    expected = expected_by(estimator)
    if expected == "auto" and fitted is not None and not graph_form(X):
        # A few new rows may well look like a graph: take them for what was fitted.
        expected = "graph" if details(fitted).features is None else "features"
    source = read_source(X, expected, estimator.metric, after_fit=fitted is not None)
    if estimator.n_neighbors != "auto":
        source.n_neighbors = estimator.n_neighbors
    return source
