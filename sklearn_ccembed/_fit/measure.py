"""The first stage: the graph, its distances, and each node's centrality and ring."""

import functools
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator

from .._base.runtime import map_on_threads
from .._base.sklearn_compat import check_parameters
from .._graph.distances import Distances, Stored
from .._graph.graph import Graph
from .._input.source import Source
from .._measures.dissimilarity import DISSIMILARITIES, DissimilarityLike, ShortestPathDistance
from .._measures.tables import separate_clusters
from .._measures.transformers import (
    AttachedDissimilarity,
    BaseDissimilarity,
    graph_of,
    kept_distances,
)
from .._network.container import Network, details, with_matrix, without_measures
from .._rings.scale import RadiusLike, Scale, converted, span_of
from .centrality import CentralityLike, resolve_centrality, with_jobs
from .fitted import Fitted
from .problem import Problem

# The diameter is looked for in this many of the largest components.
_COMPONENTS_SEARCHED = 16
# The states of a sequence keep their distances for the solver up to this many pairs in all, which
# is 256 MB. Those of later states would fill memory, and are computed again.
_MOST_PAIRS_KEPT = 2**25


def measure(
    source: Source, centrality: CentralityLike, model: BaseEstimator, diameter: float | None
) -> Problem:
    """Measure the nodes. The outer ring's diameter is by default the largest dissimilarity."""
    network = source.to_network(model.n_jobs)
    graph = _graph_to_lay_out(source, network, model.dissimilarity)
    components = graph.components()
    distances = _lazy_distances(source, network, model)
    find_centrality = functools.partial(
        resolve_centrality, centrality, network, source.matrix, model.n_jobs
    )
    if diameter is None:
        starts = np.array([nodes[0] for nodes in components[:_COMPONENTS_SEARCHED]])
        find_diameter = functools.partial(distances().largest, starts)
        steps: list[Callable[[], Any]] = [find_centrality, find_diameter]
        found, diameter = map_on_threads(operator.call, steps)
    else:
        found = find_centrality()
    diameter = diameter or 2.0  # Without edges there is no distance: take the unit circle.
    return Problem(source, network, graph, components, distances, found, diameter)


def measure_states(
    sources: list[Source], centrality: CentralityLike, model: BaseEstimator, diameter: float | None
) -> list[Problem]:
    """As measure, for the states of a changing network."""
    states = []
    n_pairs = 0
    for source in sources:
        state = measure(source, centrality, model, diameter)
        n_pairs += state.graph.n**2
        if n_pairs > _MOST_PAIRS_KEPT:
            state.distances = _lazy_distances(source, state.network, model)
        states.append(state)
    return states


def put_on_rings(problem: Problem, radius: RadiusLike, parts_copies: bool = False) -> None:
    """Fit a scale to the problem's own centralities."""
    values = problem.centrality.values
    span = span_of(values, problem.components)
    radius = problem.centrality.radius_for(radius)
    originals = details(problem.network).originals
    if originals is not None and not parts_copies and isinstance(radius, str) and radius == "auto":
        # These rings make room for markers, and the copies of a row need that of one.
        is_first = originals == np.arange(len(values))
        values = values[is_first | (values != values[originals])]
    problem.put_on(Scale.fit(radius, values, problem.diameter, span))
    problem.learns_rings = problem.scale.can_be_learnt


def put_on_old_rings(
    problem: Problem, radius: RadiusLike, before: Fitted, counts_degrees: bool
) -> None:
    """A warm start keeps the scale, and widens it if it must."""
    centrality = problem.centrality
    old, new = before.scale.units
    scale_unit = before.centrality.unit if old == new else new
    units = centrality.units_on(scale_unit, counts_degrees)
    problem.put_on(before.scale.widened(centrality.radius_for(radius), centrality.values, units))


def put_on_shared_rings(states: list[Problem], radius: RadiusLike, counts_degrees: bool) -> None:
    """The states of a changing network share one scale."""
    largest = max(states, key=lambda state: state.graph.n).centrality
    all_units = [state.centrality.units_on(largest.unit, counts_degrees) for state in states]
    values = []
    spans = []
    for state, units in zip(states, all_units):
        values.append(converted(state.centrality.values, units))
        own_span = span_of(state.centrality.values, state.components)
        if own_span is not None:
            spans.append(converted(np.array(own_span), units))
    span = None
    if len(spans) == len(states):
        span = (float(np.min(spans)), float(np.max(spans)))
    diameter = max(state.diameter for state in states)
    scale = Scale.fit(largest.radius_for(radius), np.concatenate(values), diameter, span)
    scale = scale.shared_by(values)
    for state, units in zip(states, all_units):
        state.put_on(scale._replace(units=units))


def _graph_to_lay_out(source: Source, network: Network, asked: DissimilarityLike) -> Graph:
    """Separate clusters are laid out as one where the distances between them are known."""
    knows_gaps = source.matrix is not None
    if source.table is not None:
        knows_gaps = isinstance(_dissimilarity(network, asked), ShortestPathDistance)
    apart = separate_clusters(with_matrix(network, source.matrix)) if knows_gaps else None
    return graph_of(network) if apart is None else apart.joined_graph()


def _lazy_distances(
    source: Source, network: Network, model: BaseEstimator
) -> Callable[[], Distances]:
    if source.matrix is not None:
        return functools.partial(Stored, source.matrix)
    attached = _attached_dissimilarity(network, model.dissimilarity)
    if attached is not None and attached.near is not None:  # It leads to other rows than these.
        attached = None
    if attached is not None and attached.matrix is not None:
        return functools.partial(Stored, attached.matrix)
    transformer = with_jobs(_dissimilarity(network, model.dissimilarity), model.n_jobs)
    check_parameters(transformer)
    measured = without_measures(network) if attached is None else attached.network
    return functools.cache(lambda: kept_distances(transformer, measured))


def _dissimilarity(network: Network, asked: DissimilarityLike) -> BaseDissimilarity:
    """The transformer that the parameter means."""
    if not isinstance(asked, str):
        return asked
    if asked in DISSIMILARITIES:
        return DISSIMILARITIES[asked]()
    attached = _attached_dissimilarity(network, asked)
    return ShortestPathDistance() if attached is None else attached.transformer


def _attached_dissimilarity(
    network: Network, asked: DissimilarityLike
) -> AttachedDissimilarity | None:
    """That of an earlier step of a Pipeline, unless the parameter names another."""
    attached = details(network).measures.get("dissimilarity")
    names_one = not isinstance(asked, str) or asked in DISSIMILARITIES
    return attached if isinstance(attached, AttachedDissimilarity) and not names_one else None
