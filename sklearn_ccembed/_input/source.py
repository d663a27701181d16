"""From an estimator's X to a graph, a feature table or a matrix of dissimilarities."""

import warnings
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.utils import check_array

from .._base.types import Features, GraphLike, Metric
from .._network.by_node import matching_rows
from .._network.container import Network, details, with_details, with_selection, with_work
from .convert import as_network
from .frames import collected
from .kinds import Expected, Form, graph_form, recognise
from .neighbours import DEFAULT_NEIGHBORS, check_table, matrix_network, row_labels, table_network
from .precomputed import check_square, from_neighbour_graph, read_dissimilarities

GRAPH = "graph"
TABLE = "feature table"
MATRIX = "dissimilarity matrix"
# A fold has none of the fitted edges, but for those that are listed twice.
_MIN_SHARED_EDGES = 0.2


@dataclass
class Source:
    """What the user passed as X. A Network that a transformer made of a table has both."""

    nodes: list[Hashable]
    network: Network | None = None
    table: Features | None = None
    matrix: np.ndarray | None = None
    metric: Metric = "euclidean"
    n_neighbors: int = DEFAULT_NEIGHBORS
    selected: np.ndarray | None = None  # The rows of network[rows]. All else is the whole graph's.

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
    kept = details(network)
    whole = with_selection(network, None)
    return Source(network.nodes, whole, kept.features, metric=metric, selected=kept.selected)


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
    if estimator.affinity == "precomputed" and expected == "graph" and _is_odd_array(X):
        X = check_array(X)  # For scikit-learn's own words on what is wrong.
    source = read_source(X, expected, estimator.metric, after_fit=fitted is not None)
    if estimator.n_neighbors != "auto":
        source.n_neighbors = estimator.n_neighbors
    if source.network is not None and not isinstance(X, Network):  # Nobody will see it again.
        source.network = with_work(source.network, None)
    return source


def _is_odd_array(X: object) -> bool:
    if not isinstance(X, np.ndarray) or X.dtype.kind in "US":
        return False
    return X.dtype.kind not in "biuf" or X.shape != (len(X), len(X))


def warn_of_cut_adjacency(source: Source, n_fitted: int) -> None:
    """The folds of a square matrix are not square, and so have been read as feature tables."""
    if source.table is None or source.network is not None:
        return
    n_new, n_columns = source.table.shape
    if n_fitted + n_new == n_columns:
        warnings.warn(
            f"The {n_fitted} fitted rows and these {n_new} add up to their {n_columns} columns, as "
            "the folds of an adjacency matrix do. They were read as feature tables, so for a graph "
            "the result means nothing. Pass as_network(X), whose folds keep the graph.",
            stacklevel=4,
        )


def warn_of_cut_edges(source: Source, fitted: Network) -> None:
    """The folds of a table of edges are different graphs."""
    assert source.network is not None
    rows = matching_rows(fitted.nodes, source.nodes)[source.network.edge_list]
    first, second = rows[(rows >= 0).all(axis=1)].T
    if len(first) and fitted.adjacency[first, second].astype(bool).mean() < _MIN_SHARED_EDGES:
        warnings.warn(
            "Few of the edges in X are edges of the fitted graph, as in the folds of a table of "
            "edges, and so the score means little. Pass as_network(X), whose folds keep the graph.",
            stacklevel=3,
        )


def read_like(network: Network, X: GraphLike) -> Source:
    """X as the estimator read it that made a layout of this network."""
    kept = details(network)
    expected: Expected = "auto"
    if kept.n_neighbors and not graph_form(X):
        expected = "distances" if kept.features is None else "features"
    source = read_source(X, expected, kept.metric)
    source.n_neighbors = kept.n_neighbors or DEFAULT_NEIGHBORS
    return source
