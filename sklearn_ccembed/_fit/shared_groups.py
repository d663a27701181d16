"""Before the first stage: one set of groups for the wedges and for a centrality that needs some."""

import copy

import numpy as np

from .._input.source import Source
from .._measures.bridges import (
    GroupedCentrality,
    GroupsLike,
    asks_for_communities,
    group_numbers,
    held_groups,
    with_groups,
)
from .._measures.catalogue import CENTRALITIES
from .._measures.communities import Communities, find_communities
from .._measures.resampled import ResampledCentrality, wrapped_measure
from .._measures.transformers import AttachedCentrality, graph_of
from .._network.build import union_of
from .._network.container import Network, details
from .._result.layout import Layout, has_communities
from .group import communities_ahead, judged
from .recipe import CentralityLike, Recipe


def share_groups(recipe: Recipe, sources: list[Source]) -> Recipe:
    """Give such a centrality the wedges' groups, or a map's wedges the centrality's own."""
    given = _asked_centrality(recipe, sources[0].network)
    measure = _grouped_measure(given, sources[0].network)
    if measure is None:
        return recipe
    chooses_wedges = recipe.chooses_groups and recipe.n_components == 2
    if measure.groups is not None and not chooses_wedges:
        return recipe

    networks = [source.to_network(recipe.reader.n_neighbors, recipe.n_jobs) for source in sources]
    whole = networks[0] if len(networks) == 1 else union_of(networks)
    if measure.groups is not None:
        recipe = recipe._replace(groups=measure.groups)
        numbers = group_numbers(measure.groups, whole)
        if asks_for_communities(measure.groups, whole):
            recipe = recipe._replace(communities=judged(numbers, whole))
    elif recipe.chooses_groups or asks_for_communities(recipe.groups, whole):
        communities = communities_ahead(whole, recipe)
        recipe = recipe._replace(communities=communities)
        numbers = communities.labels
    elif recipe.is_map or recipe.groups is None:
        numbers = group_numbers(recipe.groups, whole)
    else:  # Each state of a plain sequence has wedges of its own.
        return _measured_among(recipe.groups, given, measure, recipe)
    return _measured_among(held_groups(numbers, whole), given, measure, recipe)


def with_groups_of(layout: Layout, recipe: Recipe) -> Recipe:
    """As share_groups, for a further centrality on the wedges of a finished layout."""
    network = layout.network
    measure = _grouped_measure(recipe.centrality, network)
    if measure is None or measure.groups is not None or layout.groups is None:
        return recipe
    if not has_communities(layout):
        return _measured_among(layout.groups, recipe.centrality, measure, recipe)
    numbers = np.array(layout.groups, np.intp)
    grey = np.flatnonzero(numbers < 0)
    if len(grey):  # A layout does not keep the small communities that share the grey wedge.
        small = find_communities(Communities(), graph_of(network).subgraph(grey))
        numbers[grey] = numbers.max() + 1 + small
    return _measured_among(held_groups(numbers, network), recipe.centrality, measure, recipe)


def _asked_centrality(recipe: Recipe, network: Network | None) -> CentralityLike:
    """The parameter, or the transformer that an earlier step of a Pipeline attached."""
    is_auto = isinstance(recipe.centrality, str) and recipe.centrality == "auto"
    if is_auto and network is not None:
        attached = details(network).measures.get("centrality")
        if isinstance(attached, AttachedCentrality):
            return attached.transformer
    return recipe.centrality


def _grouped_measure(given: CentralityLike, network: Network | None) -> GroupedCentrality | None:
    """The measure that is meant, if it needs groups. An attribute wins over its short name."""
    if isinstance(given, ResampledCentrality):
        given = wrapped_measure(given)
    elif isinstance(given, str) and given in CENTRALITIES:
        is_attribute = network is not None and given in network.node_attributes
        given = given if is_attribute else CENTRALITIES[given]()
    return given if isinstance(given, GroupedCentrality) else None


def _measured_among(
    groups: GroupsLike, given: CentralityLike, measure: GroupedCentrality, recipe: Recipe
) -> Recipe:
    measure = with_groups(measure, groups)
    if isinstance(given, ResampledCentrality):
        return recipe._replace(centrality=copy.copy(given).set_params(centrality=measure))
    return recipe._replace(centrality=measure)
