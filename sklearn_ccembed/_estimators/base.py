"""What the two estimators share: the course of a fit, transform and score."""

import warnings
from abc import ABCMeta, abstractmethod
from collections.abc import Hashable, Mapping
from functools import cached_property, partial
from numbers import Integral, Real
from typing import Any, Self

import joblib
import numpy as np
from scipy.spatial.distance import cdist
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import check_is_fitted, validate_data

from .._measures.base import BaseCentrality, BaseDissimilarity, make_rng
from .._measures.dissimilarity import DISSIMILARITIES
from .._measures.neighbours import DEFAULT_NEIGHBORS
from .._measures.radius import RADIUS_MAPS, RadiusMap, check_radii
from .._network.by_node import as_positions
from .._network.convert import is_graph_object
from .._scoring.stress import reference_distances, stress, stress_of_blocks
from .._sklearn_compat import Interval, StrOptions, check_parameters, output_container
from .._solvers.graph import label_components
from .._solvers.rings import best_rotation
from .._solvers.runtime import show_progress
from .layout import Memory, Piece, Solved, arrange, solve_components, total_losses
from .placement import is_fitted_matrix, place
from .problem import (
    Centrality,
    Problem,
    Source,
    build_problem,
    read_input,
    resolve_groups,
    resolve_radius,
)

AUTO = StrOptions({"auto"})
COUNT = Interval(Integral, 1, None, closed="left")
NOT_NEGATIVE = Interval(Real, 0, None, closed="left")


class RadialEmbedding(
    ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator, metaclass=ABCMeta
):
    """An estimator that puts each node on the ring of its centrality. Subclasses find angles."""

    _parameter_constraints: dict[str, list[Any]] = {
        "n_components": [COUNT],
        "centrality": [str, BaseCentrality, Mapping, "array-like"],
        "dissimilarity": [StrOptions({"auto", "precomputed", *DISSIMILARITIES}), BaseDissimilarity],
        "radius": [StrOptions(set(RADIUS_MAPS)), RadiusMap, callable],
        "affinity": [StrOptions({"auto", "precomputed", "nearest_neighbors"})],
        "n_neighbors": [AUTO, COUNT],
        "metric": [str, callable],
        "groups": [None, str, Mapping, "array-like"],
        "min_separation": [None, Interval(Real, 0, 2, closed="both")],
        "init": [StrOptions({"pivot", "random"}), Mapping, "array-like"],
        "max_iter": [AUTO, COUNT],
        "tol": [NOT_NEGATIVE],
        "warm_start": ["boolean"],
        "stability": [NOT_NEGATIVE],
        "n_jobs": [None, Integral],
        "random_state": ["random_state"],
        "verbose": ["verbose"],
    }

    @abstractmethod
    def _solve(self, piece: Piece, problem: Problem, rng: np.random.Generator) -> Solved:
        """Lay out one component."""

    @abstractmethod
    def _follows_paper(self) -> bool:
        """Tell whether the sweeps are the paper's own."""

    @abstractmethod
    def _centres(self) -> bool:
        """Tell whether the fit ends by moving the mean position to the origin."""

    @abstractmethod
    def _check_source(self, source: Source) -> None:
        """Refuse what this estimator cannot lay out, before the work starts."""

    def _own_attributes(
        self, embedding: np.ndarray, solutions: list[tuple[np.ndarray, Solved]]
    ) -> dict[str, Any]:
        return {}

    def fit(self, X: Any, y: Any = None) -> Self:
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
        check_parameters(self)
        with show_progress(self.verbose):
            problem = self._problem(X)
            before = self if self.warm_start and hasattr(self, "embedding_") else None
            self._fit_problem(X, problem, self._scale(problem, before), before)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> np.ndarray:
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
        return self._labelled(self.embedding_.copy(), self.nodes_, self._kind)

    def transform(self, X: Any) -> np.ndarray:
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
        source = self._read(X, reset=False)
        return self._labelled(place(self, source), source.nodes, source.kind)

    def score(self, X: Any, y: Any = None) -> float:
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
        source = self._read(X, reset=False)
        positions = place(self, source)
        if source.matrix is not None and not is_fitted_matrix(self, source.matrix):
            return -stress_of_blocks([(source.matrix, cdist(positions, self.embedding_))])
        return -stress(source.reference(), positions)

    @cached_property
    def positions_(self) -> dict[Hashable, np.ndarray]:
        """Each node's coordinates, as ``networkx.draw`` takes them."""
        check_is_fitted(self)
        return dict(zip(self.nodes_, self.embedding_.copy()))

    @cached_property
    def stress_(self) -> float:
        """The scale-normalised stress of ``embedding_``: minus the score on the fitted data."""
        check_is_fitted(self)
        return stress(reference_distances(self._network, self._metric), self.embedding_)

    def _read(self, X: Any, reset: bool) -> Source:
        affinity = self.affinity
        if not reset and affinity == "auto" and not is_graph_object(X):
            affinity = "nearest_neighbors" if self._kind == "feature table" else "precomputed"
        source = read_input(X, affinity, self._takes_matrix(), self.metric)
        if not reset:
            if source.kind != self._kind:
                raise ValueError(
                    f"X must be a {self._kind}, as in fit, but is a {source.kind}. Fit again to "
                    "lay it out."
                )
            if source.kind != "graph":
                columns = X if source.network is None else source.table
                validate_data(self, columns, reset=False, skip_check_array=True)
        return source

    def _takes_matrix(self) -> bool:
        return any(
            isinstance(name, str) and name == "precomputed"
            for name in (self.dissimilarity, self.metric)
        )

    def _neighbor_count(self) -> int:
        return DEFAULT_NEIGHBORS if self.n_neighbors == "auto" else self.n_neighbors

    def _problem(self, X: Any, known: Centrality | None = None) -> Problem:
        if self.groups is not None and self.n_components == 1:
            raise ValueError("groups need angles, so n_components must be 2 or more, not 1.")
        source = self._read(X, reset=True)
        self._check_source(source)
        return build_problem(
            source,
            known or self.centrality,
            self.dissimilarity,
            self._neighbor_count(),
            self.n_jobs,
        )

    def _scale_key(self, problem: Problem) -> tuple[str, ...]:
        radius = self.radius
        settings = joblib.hash(radius) if isinstance(radius, str | RadiusMap) else "function"
        return problem.centrality.name, repr(self.dissimilarity), settings

    def _scale(self, problem: Problem, before: "RadialEmbedding | None") -> RadiusMap:
        """Fit the radius map. A warm start keeps the scale, and widens it if it must."""
        values, diameter = problem.centrality.values, problem.diameter
        if before is not None and before._scale_settings == self._scale_key(problem):
            kept = before._radius_map
            beyond = values[(values < kept._levels[0]) | (values > kept._levels[-1])]
            values = np.concatenate((np.repeat(kept._levels, kept._counts), beyond))
            diameter = 2 * kept._outer
        return resolve_radius(self.radius).fit(values, diameter=diameter)

    def _fit_problem(
        self, X: Any, problem: Problem, radius_map: RadiusMap, before: "RadialEmbedding | None"
    ) -> None:
        nodes, rng = problem.network.nodes, make_rng(self.random_state)
        centrality = problem.centrality.values
        radii = check_radii(radius_map.transform(centrality), centrality, nodes)
        groups = resolve_groups(self.groups, problem.network)
        init = self.init
        if not isinstance(init, str):
            init = as_positions(init, nodes, "init", self.n_components)
        memory = None
        if before is not None and before.embedding_.shape[1] == self.n_components:
            memory = before._memory.carried_to(before.nodes_, nodes)
            memory = memory if memory.final.any() else None

        solve = partial(self._solve, rng=rng, problem=problem)
        unpacked, solutions = solve_components(
            problem, radii, init, self.n_components, memory, self.stability, solve
        )
        # From a given start, the paper's sweeps are returned as they fall.
        untouched = self._follows_paper() and not isinstance(init, str)
        previous = memory.final if memory else None
        embedding = arrange(
            unpacked, problem, radii, groups, self.min_separation, previous, untouched, rng
        )
        if previous is not None:
            # Wedges are always dealt from the first axis on: turn the picture back.
            rotation = best_rotation(embedding, previous)
            embedding, unpacked = embedding @ rotation, unpacked @ rotation
        shift = embedding.mean(axis=0) if self._centres() else np.zeros(self.n_components)
        memory = Memory(embedding, unpacked, label_components(problem.components))
        embedding = embedding - shift

        runs = [solved.run for _, solved in solutions]
        if self.max_iter != "auto" and self.tol > 0 and not all(run.converged for run in runs):
            warnings.warn(
                f"The layout still moved by more than tol={self.tol:g} after max_iter="
                f"{self.max_iter} sweeps. Raise max_iter or tol, or pass tol=0.",
                ConvergenceWarning,
                stacklevel=3,
            )
        losses = total_losses(runs)
        state = {
            "embedding_": embedding,
            "radii_": radii,
            "centrality_": centrality,
            "nodes_": list(nodes),
            "loss_curve_": np.array(losses),
            "n_iter_": len(losses),
            "_n_features_out": self.n_components,
            "_network": problem.network._without_measures(),
            "_kind": problem.source.kind,
            "_metric": self.metric,
            "_centrality_name": problem.centrality.name,
            "_centrality_measure": problem.centrality.measure,
            "_radius_map": radius_map,
            "_scale_settings": self._scale_key(problem),
            "_memory": memory,
            "_ring_centre": -shift,
            **self._own_attributes(embedding, solutions),
        }
        if problem.source.matrix is not None:  # The matrix is not kept, so this cannot wait.
            state["stress_"] = stress(problem.source.reference(), embedding)
        self._adopt(X, problem.source, state)

    def _adopt(self, X: Any, source: Source, state: dict[str, Any]) -> None:
        """Replace the fitted state in one step, so that a failed fit leaves the old one whole."""
        columns = BaseEstimator()
        if source.kind != "graph":
            validate_data(
                columns, X if source.network is None else source.table, skip_check_array=True
            )
        stale = ("positions_", "stress_", "n_features_in_", "feature_names_in_")
        kept = {name: value for name, value in vars(self).items() if name not in stale}
        self.__dict__ = kept | vars(columns) | state

    def _labelled(self, positions: np.ndarray, nodes: list[Hashable], kind: str) -> Any:
        """For pandas output, index the rows by node. A table's own index is added for us."""
        if output_container(self) != "pandas" or kind != "graph":
            return positions
        import pandas

        index = pandas.Index(nodes, tupleize_cols=False)
        return pandas.DataFrame(positions, index=index, columns=self.get_feature_names_out())

    def __sklearn_is_fitted__(self) -> bool:
        return "embedding_" in vars(self)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self._takes_matrix()
        tags.input_tags.sparse = not self._takes_matrix()
        return tags


def unwrap(estimator: Any) -> RadialEmbedding:
    """The fitted estimator itself, or the one at the end of a Pipeline or search."""
    inner = getattr(estimator, "best_estimator_", estimator)
    inner = inner.steps[-1][1] if hasattr(inner, "steps") else inner
    if not isinstance(inner, RadialEmbedding):
        raise TypeError(
            "estimator must be a fitted CentralityMDS or CentralityLLE, or a Pipeline or search "
            f"that ends in one, but got {type(inner).__name__}."
        )
    check_is_fitted(inner)
    return inner
