"""From an estimator's X to a graph, a feature table or a matrix of dissimilarities."""

import warnings
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.utils import check_array

from .._base.names import CENTRALITY_NAMES
from .._base.types import Columns, Features, GraphLike, Metric
from .._network.by_node import matching_rows
from .._network.container import (
    Measure,
    Network,
    Preparation,
    details,
    with_details,
    with_selection,
    with_work,
)
from .._network.variance import preparation_of
from .convert import as_network
from .frames import collected
from .kinds import Expected, Form, graph_form, recognise
from .neighbours import (
    DEFAULT_NEIGHBORS,
    matrix_network,
    table_network,
    unjoined_table,
)
from .precomputed import check_square, from_neighbour_graph, read_dissimilarities
from .row_distances import with_params
from .tables.features import TableOptions, features_in_memory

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
    given: Any = None  # These two are as in Details.
    feature_names: tuple[Hashable, ...] | None = None
    attributes: Columns = field(default_factory=dict)  # Of a table's rows, beside the features.
    preparation: Preparation = Preparation()

    @property
    def kind(self) -> str:
        if self.matrix is not None:
            return MATRIX
        return GRAPH if self.table is None else TABLE

    def unjoined(self) -> Network:
        """The graph itself, or a table's rows without edges."""
        if self.network is not None:
            return self.network
        network = unjoined_table(self.table, self.nodes, self.attributes)
        kept = details(network)._replace(
            given=self.given, feature_names=self.feature_names, preparation=self.preparation
        )
        return with_work(with_details(network, kept), None)

    def to_network(self, n_jobs: int | None = None) -> Network:
        """The graph itself, or the one that joins near rows."""
        n_neighbors = self.n_neighbors
        if self.matrix is not None:
            check_square(self.matrix, self.nodes)
            return matrix_network(self.matrix, self.nodes, n_neighbors)
        measures: Mapping[str, Measure] = {}
        if self.network is not None:
            kept = details(self.network)
            if self.table is None or (kept.n_neighbors, kept.metric) == (n_neighbors, self.metric):
                return self.network
            measures = kept.measures
        network = table_network(self.table, self.nodes, n_neighbors, self.metric, n_jobs)
        network.node_attributes = self.attributes
        kept = details(network)._replace(
            given=self.given,
            feature_names=self.feature_names,
            preparation=self.preparation,
            measures=measures,
        )
        return with_details(network, kept)


def read_source(
    X: GraphLike,
    expected: Expected = "auto",
    metric: Metric = "euclidean",
    after_fit: bool = False,
    options: TableOptions | None = None,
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
        rows = features_in_memory(X, (options or TableOptions())._replace(metric=metric))
        kept = details(rows)
        return Source(
            rows.nodes,
            table=kept.features,
            metric=metric,
            given=kept.given,
            feature_names=kept.feature_names,
            attributes=rows.node_attributes,
            preparation=kept.preparation,
        )
    network = as_network(X)
    kept = details(network)
    whole = with_selection(network, None)
    return Source(
        network.nodes,
        whole,
        kept.features,
        metric=metric,
        selected=kept.selected,
        given=kept.given,
        feature_names=kept.feature_names,
        attributes=network.node_attributes,
        preparation=kept.preparation,
    )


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
    options = TableOptions(apart=columns_apart(estimator.centrality, estimator.groups))
    if fitted is not None:
        options = options._replace(chosen=details(fitted).feature_names)
    metric = with_params(estimator.metric, estimator.metric_params)
    source = read_source(X, expected, metric, after_fit=fitted is not None, options=options)
    if estimator.n_neighbors != "auto":
        source.n_neighbors = estimator.n_neighbors
    if source.network is not None and not isinstance(X, Network):  # Nobody will see it again.
        source.network = with_work(source.network, None)
    return source


def columns_apart(centrality: object, groups: object) -> list[str]:
    """The columns that these parameters name. A built-in measure's name keeps its meaning."""
    names = [name for name in (centrality, groups) if isinstance(name, str) and name != "auto"]
    if isinstance(centrality, str) and centrality in CENTRALITY_NAMES:
        names.remove(centrality)
    return names


def options_behind(network: Network) -> TableOptions:
    """Those that read a table again as it was read for this network."""
    preparation = preparation_of(network)
    missing = "drop" if preparation.dropped else "median" if preparation.n_filled else None
    chosen = details(network).feature_names or preparation.features or None
    return TableOptions(chosen, scale=preparation.scaled, missing=missing)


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
