"""What the estimators share: the course of a fit, transform and score."""

import warnings
from abc import ABCMeta, abstractmethod
from collections.abc import Hashable, Mapping
from functools import cached_property
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import cdist
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin, clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from .._base.runtime import show_progress, thread_pool
from .._base.sklearn_compat import (
    Interval,
    ParameterRules,
    StrOptions,
    check_parameters,
    output_container,
)
from .._base.types import Frame, GraphLike
from .._input.source import GRAPH, Source
from .._measures.communities import Communities
from .._measures.dissimilarity import DISSIMILARITIES
from .._measures.stress import reference_distances, source_distances, stress, stress_of_blocks
from .._measures.transformers import BaseCentrality, BaseDissimilarity
from .._old_pickles import migrated
from .._result.layout import Layout
from .._rings.maps import RADIUS_MAPS, RadiusMap
from .arrange import Arranged, arrange
from .fitted import Fitted
from .group import group
from .measure import measure
from .placement import Placer, is_fitted_matrix
from .reader import Reader
from .recipe import Recipe
from .shared_groups import share_groups
from .solve import Solved, solve
from .solver import Solver

AUTO = StrOptions({"auto"})
COUNT = Interval(Integral, 1, None, closed="left")
NOT_NEGATIVE = Interval(Real, 0, None, closed="left")
SHARED_CONSTRAINTS: ParameterRules = {
    "n_components": [COUNT],
    "centrality": [str, BaseCentrality, Mapping, "array-like"],
    "dissimilarity": [StrOptions({"auto", "precomputed", *DISSIMILARITIES}), BaseDissimilarity],
    "radius": [StrOptions(set(RADIUS_MAPS)), RadiusMap, callable],
    "affinity": [StrOptions({"auto", "precomputed", "nearest_neighbors"})],
    "n_neighbors": [AUTO, COUNT],
    "metric": [str, callable],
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


class RadialEmbedding(
    ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator, metaclass=ABCMeta
):
    """An estimator that puts each node on the ring of its centrality."""

    _fitted: Fitted

    @abstractmethod
    def _recipe(self) -> Recipe:
        """What the parameters ask of the stages."""

    def fit(self, X: GraphLike, y: object = None) -> Self:
        """Compute the layout.

        Parameters
        ----------
        X : graph, feature table or matrix
            Anything that :func:`as_network` takes, a feature table of shape (N, n_features), or
            N x N dissimilarities with ``dissimilarity="precomputed"``.
        y : None
            Ignored.

        Returns
        -------
        self
        """
        recipe = recipe_of(self)
        before = self._fitted if self.warm_start and hasattr(self, "embedding_") else None
        with show_progress(self.verbose), thread_pool(self.n_jobs):
            source = recipe.reader.read(X)
            recipe = share_groups(recipe, [source])
            problem = measure(source, recipe, before)
            problem = group(problem, recipe)
            candidates = solve(problem, recipe, before)
            arranged = arrange(candidates, recipe)
            self._adopt(X, arranged)
        return self

    def fit_transform(self, X: GraphLike, y: object = None) -> np.ndarray:
        """Compute the layout and return it.

        Parameters
        ----------
        X : graph, feature table or matrix
            As in :meth:`fit`.
        y : None
            Ignored.

        Returns
        -------
        ndarray of shape (N, n_components)
        """
        self.fit(X)
        return self._labelled(self.embedding_.copy(), self.nodes_, self._fitted.from_network)

    def transform(self, X: GraphLike) -> np.ndarray:
        """Place new rows or nodes on their rings, leaving the fitted ones where they are.

        A new row takes the mean direction and centrality of its nearest fitted rows. A new node
        takes its centrality in the grown graph, and the mean direction of its neighbours.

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
        return self._labelled(self._place(source), source.nodes, source.network is not None)

    def score(self, X: GraphLike, y: object = None) -> float:
        """Return minus the :func:`~sklearn_ccembed.metrics.normalized_stress` of X's layout.

        It is measured against shortest paths, or X's own distances, whatever ``dissimilarity``
        is, so that any two candidates of a search can be compared.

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
        if source.matrix is not None and not is_fitted_matrix(source.matrix, len(self.nodes_)):
            return -stress_of_blocks([(source.matrix, cdist(positions, self.embedding_))])
        return -stress(source_distances(source), positions)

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
        source = Reader.of(self).after_fit(self._fitted.network).read(X)
        if source.kind != self._fitted.kind:
            raise ValueError(
                f"X must be a {self._fitted.kind}, as in fit, but is a {source.kind}. Fit again to "
                "lay it out."
            )
        if source.kind != GRAPH:
            columns = X if source.network is None else source.table
            validate_data(self, columns, reset=False, skip_check_array=True)
        return source

    def _place(self, source: Source) -> np.ndarray:
        placer = Placer(
            fitted=self._fitted,
            positions=self.embedding_,
            centrality=self.centrality_,
            measure=self.centrality,
            n_neighbors=Reader.of(self).n_neighbors,
            n_jobs=self.n_jobs,
        )
        return placer.place(source)

    def _takes_matrix(self) -> bool:
        return Reader.of(self).expected in ("dissimilarities", "distances")

    def _recipe_with(self, *solvers: Solver) -> Recipe:
        """The recipe of the parameters that all estimators have."""
        return Recipe(
            reader=Reader.of(self),
            centrality=self.centrality,
            dissimilarity=self.dissimilarity,
            radius=self.radius,
            groups=self.groups,
            solvers=solvers,
            min_separation=self.min_separation,
            n_jobs=self.n_jobs,
            random_state=self.random_state,
        )

    def _attributes(self, arranged: Arranged) -> dict[str, object]:
        """The fitted attributes, by name."""
        problem = arranged.solved.problem
        losses = _total_losses(arranged.solved)
        attributes = {
            "embedding_": arranged.positions,
            "radii_": problem.radii,
            "centrality_": problem.centrality.values,
            "nodes_": list(problem.network.nodes),
            "loss_curve_": losses,
            "n_iter_": len(losses),
            "_n_features_out": self.n_components,
            "_fitted": arranged.fitted,
        }
        if problem.source.matrix is not None:  # The matrix is not kept, so this cannot wait.
            attributes["stress_"] = stress(source_distances(problem.source), arranged.positions)
        return attributes

    def _adopt(self, X: GraphLike, arranged: Arranged) -> None:
        """Replace the fitted state in one step, so that a failed fit leaves the old one whole."""
        _warn_if_unconverged(arranged.solved)
        source = arranged.solved.problem.source
        columns = BaseEstimator()
        if source.kind != GRAPH:
            table = X if source.network is None else source.table
            validate_data(columns, table, skip_check_array=True)
        stale = ("positions_", "stress_", "n_features_in_", "feature_names_in_")
        kept = {name: value for name, value in vars(self).items() if name not in stale}
        self.__dict__ = kept | vars(columns) | self._attributes(arranged)

    def _labelled(self, positions: np.ndarray, nodes: list[Hashable], by_node: bool) -> Frame:
        """For pandas output, index the rows by node. A table's own index is added for us."""
        if output_container(self) != "pandas" or not by_node:
            return positions
        import pandas

        index = pandas.Index(nodes, tupleize_cols=False)
        return pandas.DataFrame(positions, index=index, columns=self.get_feature_names_out())

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(migrated(state))

    def __sklearn_is_fitted__(self) -> bool:
        return "embedding_" in vars(self)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self._takes_matrix()
        tags.input_tags.sparse = Reader.of(self).expected != "dissimilarities"
        return tags


# These two are functions, since a method would be public, and so promised to users.


def recipe_of(estimator: RadialEmbedding) -> Recipe:
    """Check an estimator's parameters, and return what they ask of the stages."""
    check_parameters(estimator)
    recipe = estimator._recipe()  # noqa: SLF001
    for solver in recipe.solvers:
        if solver.untangle != "auto" and solver.untangle and not solver.can_untangle:
            raise ValueError(
                f"untangle=True needs n_components=2 and nodes that stay on their rings, but got "
                f"{estimator!r}. Use untangle='auto'."
            )
    if recipe.n_components == 1 and not (recipe.groups is None or recipe.chooses_groups):
        raise ValueError("groups need angles, so n_components must be 2 or more, not 1.")
    return recipe


def fitted_clone(estimator: RadialEmbedding, X: GraphLike, arranged: Arranged) -> RadialEmbedding:
    """A clone that holds a result of the stages, as if its own fit had made it."""
    result = clone(estimator)
    result._adopt(X, arranged)  # noqa: SLF001
    return result


def _total_losses(solved: Solved) -> np.ndarray:
    """The summed cost after each sweep. A component that has stopped keeps its last."""
    curves = [solution.run.losses for solution in solved.solutions]
    total = np.zeros(max(map(len, curves), default=0))
    for curve in filter(None, curves):
        total[: len(curve)] += curve
        total[len(curve) :] += curve[-1]
    return total


def _warn_if_unconverged(solved: Solved) -> None:
    solver = solved.solver
    converged = all(solution.run.converged for solution in solved.solutions)
    if solver.max_iter != "auto" and solver.tol > 0 and not converged:
        warnings.warn(
            f"The layout still moved by more than tol={solver.tol:g} after max_iter="
            f"{solver.max_iter} sweeps. Raise max_iter or tol, or pass tol=0.",
            ConvergenceWarning,
            stacklevel=4,
        )
