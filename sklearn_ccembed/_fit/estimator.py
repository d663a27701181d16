"""What the estimators share: the course of a fit, transform and score."""

import copy
import warnings
from abc import ABCMeta, abstractmethod
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import cdist
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin, clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import Tags, assert_all_finite
from sklearn.utils.validation import check_is_fitted, validate_data

from .._base.checks import list_some
from .._base.runtime import show_progress, thread_pool
from .._base.sklearn_compat import (
    HasMethods,
    Interval,
    ParameterRules,
    StrOptions,
    check_parameters,
    output_container,
)
from .._base.stored import Storable
from .._base.types import Frame, GraphLike
from .._graph.graph import label_components
from .._input.frames import is_table
from .._input.row_distances import table_distances
from .._input.source import (
    GRAPH,
    Source,
    expected_by,
    read_for,
    warn_of_cut_adjacency,
    warn_of_cut_edges,
)
from .._measures.catalogue import CENTRALITIES
from .._measures.communities import COMMUNITIES, Communities
from .._measures.dissimilarity import DISSIMILARITIES
from .._measures.new_rows import Neighbours, is_same_table
from .._measures.stress import (
    floor_of_rows,
    reference_distances,
    source_distances,
    stress,
    stress_of_blocks,
)
from .._measures.transformers import BaseDissimilarity
from .._network.container import Network, as_kept, details
from .._result.layout import Layout
from .._result.method import provenance_of
from .._rings.maps import RADIUS_MAPS, RadiusMap
from .fitted import Fitted
from .placement import is_fitted_matrix, place
from .solve import Draft
from .solver import Run
from .stages import Stages

# Any two rows have no stress, and a few have little. A halving search starts with such folds.
_MIN_SCORED_ROWS = 10

AUTO = StrOptions({"auto"})
COUNT = Interval(Integral, 1, None, closed="left")
NOT_NEGATIVE = Interval(Real, 0, None, closed="left")
SHARED_CONSTRAINTS: ParameterRules = {
    "n_components": [COUNT],
    "centrality": [str, Mapping, "array-like", callable, HasMethods("fit")],
    "dissimilarity": [StrOptions({"auto", "precomputed", *DISSIMILARITIES}), BaseDissimilarity],
    "radius": [StrOptions(set(RADIUS_MAPS)), RadiusMap, callable],
    "affinity": [StrOptions({"auto", "precomputed", "nearest_neighbors"})],
    "n_neighbors": [AUTO, COUNT],
    "metric": [str, callable],
    "metric_params": [None, dict],
    "groups": [None, str, Communities, Mapping, "array-like"],
    "min_separation": [None, Interval(Real, 0, 2, closed="both")],
    "warm_start": ["boolean"],
    "stability": [NOT_NEGATIVE],
    "n_jobs": [None, Integral],
    "random_state": ["random_state"],
    "verbose": ["verbose"],
}
SWEEP_CONSTRAINTS: ParameterRules = {
    "untangle": [AUTO, "boolean"],
    "init": [StrOptions({"pivot", "random"}), Mapping, "array-like"],
    "max_iter": [AUTO, COUNT],
    "tol": [NOT_NEGATIVE],
}
CLASSES_BY_NAME: dict[str, Mapping[str, type]] = {
    "centrality": CENTRALITIES,
    "dissimilarity": DISSIMILARITIES,
    "radius": {name: cls for name, cls in RADIUS_MAPS.items() if name != "auto"},
    "groups": {COMMUNITIES: Communities},
}


class RadialEmbedding(
    Storable, ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator, metaclass=ABCMeta
):
    """An estimator that puts each node on the ring of its centrality."""

    _fitted: Fitted
    _classes_by_name = CLASSES_BY_NAME

    @abstractmethod
    def _stages(self) -> Stages:
        """The stages of one fit, with the estimator's solver."""

    def fit(self, X: GraphLike, y: object = None) -> Self:
        """Compute the layout.

        Parameters
        ----------
        X : graph, feature table or matrix
            Anything that :func:`as_network` takes, a feature table of shape (N, n_features), or
            N x N dissimilarities with ``dissimilarity="precomputed"``.
        y : array-like, optional
            For a model that is given as the ``centrality``. Otherwise it is ignored.

        Returns
        -------
        self
        """
        stages = stages_of(self)
        before = self._fitted if self.warm_start and hasattr(self, "embedding_") else None
        with show_progress(self.verbose), thread_pool(self.n_jobs):
            source = read_for(self, X)
            if self.affinity == "auto":
                _warn_of_one_column(source)
            draft = stages.run(source, y, before)
            self._adopt(X, draft, stages.style)
        return self

    def fit_transform(self, X: GraphLike, y: object = None) -> np.ndarray:
        """Compute the layout and return it.

        Parameters
        ----------
        X : graph, feature table or matrix
            As in :meth:`fit`.
        y : array-like, optional
            As in :meth:`fit`.

        Returns
        -------
        ndarray of shape (N, n_components)
        """
        self.fit(X, y)
        selected = details(X).selected if isinstance(X, Network) else None
        positions = self.embedding_.copy()
        return self._labelled(positions, self.nodes_, selected, self._fitted.from_network)

    def transform(self, X: GraphLike) -> np.ndarray:
        """Place new rows or nodes on their rings, leaving the fitted ones where they are.

        A new row is scored or measured against the fitted rows, within their range, and takes the
        mean direction of the nearest. A new node takes its centrality in the grown graph, and the
        mean direction of its neighbours.

        Parameters
        ----------
        X : graph, feature table or matrix
            Of the kind that was fitted: a graph, whose nodes are matched by label; rows with the
            same features; or dissimilarities of shape (n_new, N) to the fitted nodes.

        Returns
        -------
        ndarray of shape (len(X), n_components)
        """
        check_is_fitted(self)
        source = self._read_again(X)
        positions = self._place(source)
        return self._labelled(positions, source.nodes, source.selected, source.network is not None)

    def score(self, X: GraphLike, y: object = None) -> float:
        """Return minus the :func:`~sklearn_ccembed.metrics.normalized_stress` of X's layout.

        It is measured against shortest paths, or X's own distances, whatever ``dissimilarity``
        is, so that any two candidates of a search can be compared. Of ``network[rows]``, the
        pairs count that begin at those rows. Fewer than 10 new rows of a table, and any of a
        matrix, are scored by their distances to the fitted rows.

        Parameters
        ----------
        X : graph, feature table or matrix
            As in :meth:`transform`.
        y : None
            Ignored.

        Returns
        -------
        float
        """
        check_is_fitted(self)
        source = self._read_again(X)
        positions = self._place(source)
        to_fitted = self._distances_to_fitted(source)
        if to_fitted is not None:
            block = to_fitted, cdist(positions, self.embedding_)
            return -stress_of_blocks([block], floor_of_rows(to_fitted))
        if source.kind == GRAPH and is_table(X):
            warn_of_cut_edges(source, self._fitted.network)
        return -stress(source_distances(source), positions, rows=source.selected)

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> np.ndarray:
        """Name the layout's columns.

        Parameters
        ----------
        input_features : array-like of str, optional
            Only checked against the columns of the table that was fitted.

        Returns
        -------
        ndarray of str
        """
        check_is_fitted(self)
        return super().get_feature_names_out(None if self._fitted.from_network else input_features)

    @cached_property
    def positions_(self) -> dict[Hashable, np.ndarray]:
        """Each node's coordinates, as ``networkx.draw`` takes them."""
        check_is_fitted(self)
        return dict(zip(self.nodes_, self.embedding_.copy()))

    @cached_property
    def stress_(self) -> float:
        """The scale-normalised stress of ``embedding_``: minus the score on the fitted data."""
        check_is_fitted(self)
        return stress(
            reference_distances(self._fitted.network, self._fitted.metric), self.embedding_
        )

    @property
    def layout_(self) -> Layout:
        """The result of the fit, without the estimator."""
        check_is_fitted(self)
        return self._fitted.layout(self.embedding_, self.radii_, self.centrality_)

    def _read_again(self, X: GraphLike) -> Source:
        source = read_for(self, X, self._fitted.network)
        if source.kind != self._fitted.kind:
            raise ValueError(
                f"X must be a {self._fitted.kind}, as in fit, but is a {source.kind}. Fit again to "
                "lay it out."
            )
        if source.kind != GRAPH:
            columns = X if source.network is None else source.table
            if source.matrix is not None and source.matrix.shape[1] != len(self.nodes_):
                assert_all_finite(source.matrix)  # Of two faults, scikit-learn names this one.
            validate_data(self, columns, reset=False, skip_check_array=True)
        if self.affinity == "auto":
            warn_of_cut_adjacency(source, len(self.nodes_))
        return source

    def _distances_to_fitted(self, source: Source) -> np.ndarray | None:
        """Where new rows are scored by those: in a matrix, and if they are few."""
        if source.matrix is not None:
            return None if is_fitted_matrix(source.matrix, len(self.nodes_)) else source.matrix
        table = details(self._fitted.network).features
        if source.table is None or len(source.nodes) >= _MIN_SCORED_ROWS:
            return None
        if is_same_table(table, source.table):
            return None
        return table_distances(source.table, table, self._fitted.metric)

    def _place(self, source: Source) -> np.ndarray:
        return place(self, self._fitted, source, self._weigh_neighbours)

    def _weigh_neighbours(self, neighbours: Neighbours) -> np.ndarray:
        """How far each of a new row's nearest fitted rows decides its direction."""
        return neighbours.weights()

    def _takes_matrix(self) -> bool:
        return expected_by(self) in ("dissimilarities", "distances")

    def _attributes(self, draft: Draft, positions: np.ndarray) -> dict[str, object]:
        """The public fitted attributes, by name."""
        problem = draft.problem
        losses = _total_losses(draft.runs)
        attributes = {
            "embedding_": positions,
            "radii_": problem.radii,
            "centrality_": problem.centrality.values,
            "nodes_": list(problem.network.nodes),
            "loss_curve_": losses,
            "n_iter_": len(losses),
        }
        if problem.source.matrix is not None:  # The matrix is not kept, so this cannot wait.
            attributes["stress_"] = stress(source_distances(problem.source), positions)
        return attributes

    def _adopt(self, X: GraphLike, draft: Draft, style: str) -> None:
        """Replace the fitted state in one step, so that a failed fit leaves the old one whole."""
        _warn_if_unconverged(draft)
        problem = draft.problem
        source = problem.source
        shift = np.zeros(self.n_components)
        if draft.solver.centres:
            shift = draft.positions.mean(axis=0)
        fitted = Fitted(
            network=as_kept(problem.network),
            kind=source.kind,
            from_network=source.network is not None,
            metric=source.metric,
            centrality=problem.centrality,
            dissimilarity=copy.copy(self.dissimilarity),
            radius=copy.copy(self.radius),
            scale=problem.scale,
            final=draft.positions,
            unpacked=draft.unpacked,
            component=label_components(problem.components),
            ring_centre=-shift,
            groups=draft.groups,
            choices=problem.choices,
            style=style,
            provenance=provenance_of(self),
        )
        columns = BaseEstimator()
        if source.kind != GRAPH:
            table = X if source.network is None else source.table
            validate_data(columns, table, skip_check_array=True)
        stale = ("positions_", "stress_", "n_features_in_", "feature_names_in_")
        kept = {name: value for name, value in vars(self).items() if name not in stale}
        private = {"_fitted": fitted, "_n_features_out": self.n_components}
        public = self._attributes(draft, draft.positions - shift)
        self.__dict__ = kept | vars(columns) | private | public

    def _labelled(
        self,
        positions: np.ndarray,
        nodes: list[Hashable],
        selected: np.ndarray | None,
        by_node: bool,
    ) -> Frame:
        """The rows that were asked for. For pandas output, they are indexed by node.

        A table's own index is added for us.
        """
        if selected is not None:
            positions = positions[selected]
            nodes = [nodes[row] for row in selected]
        if output_container(self) != "pandas" or not by_node:
            return positions
        import pandas

        index = pandas.Index(nodes, tupleize_cols=False)
        return pandas.DataFrame(positions, index=index, columns=self.get_feature_names_out())

    def set_params(self, **params: Any) -> Self:
        """Set parameters. Those of a measure or radius map can be set where it is given by name.

        Parameters
        ----------
        **params : dict
            As in scikit-learn, such as ``radius="exponential", radius__beta=2``.

        Returns
        -------
        self
        """
        for parameter, classes in self._classes_by_name.items():
            name = params.get(parameter, getattr(self, parameter, None))
            has_settings = any(key.startswith(f"{parameter}__") for key in params)
            if has_settings and isinstance(name, str):
                params[parameter] = _made_from(name, parameter, classes)
        return super().set_params(**params)

    def __sklearn_is_fitted__(self) -> bool:
        return "embedding_" in vars(self)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self._takes_matrix()
        tags.input_tags.positive_only = self._takes_matrix() or expected_by(self) == "graph"
        tags.input_tags.allow_nan = self.metric == "nan_euclidean"
        tags.input_tags.sparse = expected_by(self) != "dissimilarities"
        return tags


# These two are functions, since a method would be public, and so promised to users.


def stages_of(estimator: RadialEmbedding) -> Stages:
    """Check an estimator's parameters, and return the stages of one fit."""
    check_parameters(estimator)
    return estimator._stages()  # noqa: SLF001


def fitted_clones(estimator: RadialEmbedding, graphs: list[GraphLike]) -> Iterator[RadialEmbedding]:
    """A clone for each state of a sequence, as if its own fit had started from the one before."""
    stages = stages_of(estimator)
    problems = stages.prepare_states([read_for(estimator, X) for X in graphs])
    before = None
    for X, problem in zip(graphs, problems):
        fit = clone(estimator)
        fit._adopt(X, stages.lay_out(problem, before), stages.style)  # noqa: SLF001
        before = fit._fitted  # noqa: SLF001
        yield fit


def _made_from(name: str, parameter: str, classes: Mapping[str, type]) -> BaseEstimator:
    if name not in classes:
        raise ValueError(
            f"{parameter}={name!r} has no parameters of its own to set. Give an object as "
            f"{parameter}, or one of {list_some(classes, 20)}."
        )
    return classes[name]()


def _total_losses(runs: list[Run]) -> np.ndarray:
    """The summed cost after each sweep. A component that has stopped keeps its last."""
    curves = [run.losses for run in runs]
    total = np.zeros(max(map(len, curves), default=0))
    for curve in filter(None, curves):
        total[: len(curve)] += curve
        total[len(curve) :] += curve[-1]
    return total


def _warn_of_one_column(source: Source) -> None:
    if source.table is not None and source.table.shape[1] == 1:
        warnings.warn(
            "X is a feature table of one column, so the angles have nothing to show. If that "
            "column is a centrality, then an earlier step has made an array of it, and the graph "
            "is lost. Drop that step, and bend the rings with radius instead, such as "
            "radius='log'. For such a table, pass affinity='nearest_neighbors'.",
            stacklevel=3,
        )


def _warn_if_unconverged(draft: Draft) -> None:
    model = draft.solver.model
    converged = all(run.converged for run in draft.runs)
    if model.max_iter != "auto" and model.tol > 0 and not converged:
        warnings.warn(
            f"The layout still moved by more than tol={model.tol:g} after max_iter="
            f"{model.max_iter} sweeps. Raise max_iter or tol, or pass tol=0.",
            ConvergenceWarning,
            stacklevel=4,
        )
