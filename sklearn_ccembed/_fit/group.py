"""The second stage: each node's wedge, if there are to be wedges."""

from typing import NamedTuple

import numpy as np

from .._base import thresholds
from .._graph.communities.structure import Evidence
from .._graph.graph import Graph
from .._measures.bridges import GroupsLike, asks_for_communities
from .._measures.communities import COMMUNITIES, Communities, find_communities
from .._measures.transformers import graph_of
from .._network.build import union_of
from .._network.by_node import group_labels, matching_rows, object_array
from .._network.container import Network, with_matrix
from .._result.layout import group_texts
from .._result.record import SMALL_COMMUNITIES, WEDGES, Choice
from .._rings.scale import converted
from .problem import Groups, Problem
from .recipe import FoundCommunities, Recipe
from .wedges.clusters import find_clusters, judge_clusters
from .wedges.sizes import merge_small_communities, number_communities, with_plan
from .wedges.standing import Standing, ranked_nodes, standing_of


class Grouping(NamedTuple):
    groups: Groups | None
    choices: tuple[Choice, ...]


def group(problem: Problem, recipe: Recipe) -> Problem:
    """Add the groups to a problem, and the reasons for them."""
    values = problem.centrality.values
    standing = standing_of(values, ranked_nodes(values), problem.components)
    network = with_matrix(problem.network, problem.source.matrix)
    grouping = _group_nodes(network, problem.graph, standing, recipe)
    return problem._replace(groups=grouping.groups, choices=problem.choices + grouping.choices)


def group_states(problems: list[Problem], recipe: Recipe) -> tuple[list[Problem], Graph]:
    """As group, for the states of a changing network. Also returns the union of their graphs.

    Communities, and any wedges of a map, are planned once for the union, so that each keeps its
    place and its colour.
    """
    whole = union_of([problem.network for problem in problems])
    graph = graph_of(whole)
    if not recipe.is_map and not asks_for_communities(recipe.groups, whole):
        return [group(problem, recipe) for problem in problems], graph

    rows_of_states = [matching_rows(whole.nodes, problem.network.nodes) for problem in problems]
    greatest_centrality = np.full(whole.n_nodes, -np.inf)
    best_rank: dict[int, int] = {}
    for problem, rows in zip(problems, rows_of_states):
        values = problem.centrality.values
        np.maximum.at(greatest_centrality, rows, converted(values, problem.scale.units))
        for rank, row in enumerate(rows[ranked_nodes(values)].tolist()):
            best_rank[row] = min(rank, best_rank.get(row, rank))
    ranked = np.array(sorted(best_rank, key=best_rank.__getitem__), np.intp)
    standing = standing_of(greatest_centrality, ranked, graph.components())
    shared, choices = _group_nodes(whole, graph, standing, recipe)

    # How many small communities the union has says nothing of any one state.
    choices = tuple(choice for choice in choices if choice.topic != SMALL_COMMUNITIES)
    grouped = []
    for problem, rows in zip(problems, rows_of_states):
        own = None
        if shared is not None:
            own = shared._replace(
                labels=shared.labels[rows], numbers=shared.numbers[rows], fixed=True
            )
        grouped.append(problem._replace(groups=own, choices=problem.choices + choices))
    return grouped, graph


def _group_nodes(network: Network, graph: Graph, standing: Standing, recipe: Recipe) -> Grouping:
    asked = recipe.groups
    if asked is None:
        return _no_wedges("asked")
    if recipe.communities is not None and (recipe.n_components == 2 or not recipe.chooses_groups):
        groups, choices = _in_wedges(recipe.communities, graph, standing)
    elif recipe.chooses_groups:
        groups, choices = _communities_if_real(network, graph, standing, recipe.n_components)
    elif asks_for_communities(asked, network):
        groups, choices = _communities(_found_on_request(network, graph, recipe), graph, standing)
    else:
        groups = given_groups(asked, network)
        choices = (Choice(WEDGES, "groups", "asked"),)
        if not recipe.is_map:  # Their wedges will follow the solver's layout.
            return Grouping(groups, choices)
    if groups is not None:
        groups = with_plan(groups, graph, standing)
    return Grouping(groups, choices)


def _no_wedges(
    reason: str, figure: float | None = None, threshold: float | None = None
) -> Grouping:
    return Grouping(None, (Choice(WEDGES, "none", reason, figure, threshold),))


def _communities_if_real(
    network: Network, graph: Graph, standing: Standing, n_components: int
) -> Grouping:
    if n_components != 2:
        return _no_wedges("not flat")
    if graph.n < thresholds.LEAST_NODES_FOR_WEDGES:
        return _no_wedges("few nodes", graph.n, thresholds.LEAST_NODES_FOR_WEDGES)
    if not len(graph.indices):
        return _no_wedges("no edges")
    labels, evidence = find_clusters(network, graph)
    if not evidence.is_real:
        return _no_wedges(*evidence)
    return _communities(_found(labels, evidence), graph, standing)


def communities_ahead(network: Network, recipe: Recipe) -> FoundCommunities:
    """For a centrality that needs them, real or not. Until it is known, degree says who matters."""
    graph = graph_of(network)
    if recipe.chooses_groups:
        found = _found(*find_clusters(network, graph))
    else:
        found = _found_on_request(network, graph, recipe)
    degrees = graph.degrees().astype(np.float64)
    standing = standing_of(degrees, ranked_nodes(degrees), graph.components())
    return found._replace(labels=merge_small_communities(found.labels, graph, standing))


def _found(labels: np.ndarray, evidence: Evidence) -> FoundCommunities:
    return FoundCommunities(labels, Choice(WEDGES, "communities", *evidence))


def _found_on_request(network: Network, graph: Graph, recipe: Recipe) -> FoundCommunities:
    clusterer = recipe.groups
    if not isinstance(clusterer, Communities):
        # Without a seed they keep their own fixed one, or no warm start could keep its wedges.
        seed = 0 if recipe.random_state is None else recipe.random_state
        clusterer = Communities(random_state=seed)
    return judged(find_communities(clusterer, graph), network)


def judged(labels: np.ndarray, network: Network) -> FoundCommunities:
    return _found(labels, judge_clusters(network, graph_of(network), labels))


def _communities(found: FoundCommunities, graph: Graph, standing: Standing) -> Grouping:
    merged = merge_small_communities(found.labels, graph, standing)
    return _in_wedges(found._replace(labels=merged), graph, standing)


def _in_wedges(found: FoundCommunities, graph: Graph, standing: Standing) -> Grouping:
    choice = found.choice
    labels, n_left_over = number_communities(found.labels, graph, standing)
    n_named = labels.max() + 1
    wedge_labels: list[str | None] = [str(number) for number in range(n_named)]
    if labels.min() < 0:
        wedge_labels.append(None)
    groups = Groups(labels, COMMUNITIES, np.where(labels < 0, n_named, labels), wedge_labels)
    if not n_left_over:
        return Grouping(groups, (choice,))
    left_over = Choice(SMALL_COMMUNITIES, "shared", "no room", n_left_over, thresholds.MOST_WEDGES)
    return Grouping(groups, (choice, left_over))


def given_groups(asked: GroupsLike, network: Network) -> Groups:
    """The user's own. Nodes whose label is None or NaN form one group."""
    name = asked if isinstance(asked, str) else None
    labels = group_labels(asked, network)
    texts = group_texts(labels)
    number_of = {label: number for number, label in enumerate(texts)}
    numbers = np.array([number_of[label] for label in labels])
    return Groups(object_array(labels), name, numbers, list(texts.values()))
