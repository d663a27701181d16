"""The first stage: the graph, its distances, and each node's centrality and ring."""

import functools
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._base.runtime import map_on_threads
from .._base.sklearn_compat import check_parameters
from .._graph.distances import Distances, Stored
from .._graph.graph import Graph
from .._input.source import Source
from .._measures.centrality import PageRankCentrality
from .._measures.dissimilarity import DISSIMILARITIES, ShortestPathDistance
from .._measures.tables import separate_clusters
from .._measures.transformers import (
    AttachedDissimilarity,
    BaseDissimilarity,
    distances_of,
    graph_of,
)
from .._network.container import Network, details, with_matrix, without_measures
from .._rings.maps import check_radii
from .._rings.scale import Scale, Span, converted, span_of
from .centrality import Centrality, resolve_centrality, with_jobs
from .fitted import Fitted
from .problem import Problem
from .recipe import Recipe

# The diameter is looked for in this many of the largest components.
_COMPONENTS_SEARCHED = 16
# The states of a sequence keep their distances for the solver up to this many pairs in all, which
# is 256 MB. Those of later states would fill memory, and are computed again.
_MOST_PAIRS_KEPT = 2**25


class _Measured(NamedTuple):
    """A Problem that has no scale yet."""

    source: Source
    network: Network
    graph: Graph
    components: list[np.ndarray]
    distances: Callable[[], Distances]
    centrality: Centrality
    diameter: float

    @property
    def span(self) -> Span:
        return span_of(self.centrality.values, self.components[0])

    def on_scale(self, scale: Scale) -> Problem:
        values = self.centrality.values
        return Problem(
            source=self.source,
            network=self.network,
            graph=self.graph,
            components=self.components,
            distances=self.distances,
            centrality=self.centrality,
            scale=scale,
            radii=check_radii(scale.radii(values), values, self.network.nodes),
        )


def measure(source: Source, recipe: Recipe, before: Fitted | None = None) -> Problem:
    """Put each node on its ring. A warm start keeps the scale, and widens it if it must."""
    measured = _measure_nodes(source, _following_directions(recipe, [source]))
    centrality = measured.centrality
    radius = centrality.radius_for(recipe.radius)
    if before is not None and before.has_scale_for(centrality, recipe):
        old, new = before.scale.units
        scale_unit = before.centrality.unit if old == new else new
        units = centrality.units_on(scale_unit, recipe)
        return measured.on_scale(before.scale.widened(radius, centrality.values, units))
    return measured.on_scale(Scale.fit(radius, centrality.values, measured.diameter, measured.span))


def measure_states(sources: list[Source], recipe: Recipe) -> list[Problem]:
    """As measure, for the states of a changing network, which share one scale."""
    recipe = _following_directions(recipe, sources)
    states = []
    n_pairs = 0
    for source in sources:
        state = _measure_nodes(source, recipe)
        n_pairs += state.graph.n**2
        if n_pairs > _MOST_PAIRS_KEPT:
            state = state._replace(distances=_lazy_distances(source, state.network, recipe))
        states.append(state)

    largest = max(states, key=lambda state: state.graph.n).centrality
    radius = largest.radius_for(recipe.radius)
    all_units = [state.centrality.units_on(largest.unit, recipe) for state in states]
    values = []
    spans = []
    for state, units in zip(states, all_units):
        values.append(converted(state.centrality.values, units))
        if state.span is not None:
            spans.append(converted(np.array(state.span), units))
    span = None
    if len(spans) == len(states):
        span = (float(np.min(spans)), float(np.max(spans)))
    diameter = max(state.diameter for state in states)
    scale = Scale.fit(radius, np.concatenate(values), diameter, span).shared_by(values)
    return [state.on_scale(scale._replace(units=units)) for state, units in zip(states, all_units)]


def _following_directions(recipe: Recipe, sources: list[Source]) -> Recipe:
    """Whoever asks a map of a directed network for PageRank means the directed kind."""
    wants_pagerank = isinstance(recipe.centrality, str) and recipe.centrality == "pagerank"
    directed = all(source.network is not None and source.network.directed for source in sources)
    if recipe.is_map and wants_pagerank and directed:
        return recipe._replace(centrality=PageRankCentrality(directed=True))
    return recipe


def _measure_nodes(source: Source, recipe: Recipe) -> _Measured:
    for solver in recipe.solvers:
        solver.check(source)
    network = source.to_network(recipe.reader.n_neighbors, recipe.n_jobs)
    graph = _graph_to_lay_out(source, network, recipe)
    components = graph.components()
    distances = _lazy_distances(source, network, recipe)
    find_centrality = functools.partial(
        resolve_centrality, recipe.centrality, network, source.matrix, recipe.n_jobs
    )
    if recipe.diameter is None:
        starts = np.array([nodes[0] for nodes in components[:_COMPONENTS_SEARCHED]])
        find_diameter = functools.partial(distances().largest, starts)
        steps: list[Callable[[], Any]] = [find_centrality, find_diameter]
        centrality, diameter = map_on_threads(operator.call, steps)
    else:
        centrality = find_centrality()
        diameter = recipe.diameter
    return _Measured(
        source=source,
        network=network,
        graph=graph,
        components=components,
        distances=distances,
        centrality=centrality,
        diameter=diameter or 2.0,  # Without edges there is no distance: take the unit circle.
    )


def _graph_to_lay_out(source: Source, network: Network, recipe: Recipe) -> Graph:
    """Separate clusters are laid out as one where the distances between them are known."""
    knows_gaps = source.matrix is not None
    if source.table is not None:
        dissimilarity, _ = _dissimilarity(network, recipe)
        knows_gaps = isinstance(dissimilarity, ShortestPathDistance)
    apart = separate_clusters(with_matrix(network, source.matrix)) if knows_gaps else None
    return graph_of(network) if apart is None else apart.joined_graph()


def _lazy_distances(source: Source, network: Network, recipe: Recipe) -> Callable[[], Distances]:
    if source.matrix is not None:
        return functools.partial(Stored, source.matrix)
    dissimilarity, network = _dissimilarity(network, recipe)
    check_parameters(dissimilarity)
    transformer = with_jobs(dissimilarity, recipe.n_jobs)
    return functools.cache(lambda: distances_of(transformer, without_measures(network)).kept())


def _dissimilarity(network: Network, recipe: Recipe) -> tuple[BaseDissimilarity, Network]:
    """The transformer that the recipe means, and the network that it is to measure."""
    asked = recipe.dissimilarity
    if not isinstance(asked, str):
        return asked, network
    if asked in DISSIMILARITIES:
        return DISSIMILARITIES[asked](), network
    attached = details(network).measures.get("dissimilarity")
    if isinstance(attached, AttachedDissimilarity):
        return attached.transformer, attached.network
    return ShortestPathDistance(), network
