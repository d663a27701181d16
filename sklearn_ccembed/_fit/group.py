"""The second stage: each node's wedge, if there are to be wedges."""

import copy
from collections.abc import Callable

import numpy as np

from .._base import thresholds
from .._base.types import Seed
from .._graph.graph import Graph
from .._measures.brokers import GroupedCentrality, GroupsLike, with_groups
from .._measures.catalogue import CENTRALITIES
from .._measures.communities import COMMUNITIES, Communities, find_communities
from .._measures.resampled import ResampledCentrality, wrapped_measure
from .._measures.transformers import AttachedCentrality, graph_of
from .._network.by_node import group_labels, matching_rows, object_array
from .._network.container import Network, details
from .._result.layout import group_texts
from .._result.record import SMALL_COMMUNITIES, WEDGES, Choice
from .._rings.scale import converted
from .centrality import CentralityLike
from .problem import Groups, Problem
from .wedges.clusters import judge_clusters, with_copies_together
from .wedges.sizes import (
    Standing,
    merge_small_communities,
    number_communities,
    ranked_nodes,
    standing_of,
    with_plan,
)

Found = tuple[np.ndarray, Choice]  # Each node's community, and whether they are real.
Grouping = tuple[Groups | None, tuple[Choice, ...]]


def no_wedges(reason: str, figure: float | None = None, threshold: float | None = None) -> Grouping:
    return None, (Choice(WEDGES, "none", reason, figure, threshold),)


def given_groups(asked: GroupsLike, network: Network) -> Groups:
    """The user's own. Nodes whose label is None or NaN form one group."""
    name = asked if isinstance(asked, str) else None
    labels = group_labels(asked, network)
    texts = group_texts(labels)
    number_of = {label: number for number, label in enumerate(texts)}
    numbers = np.array([number_of[label] for label in labels])
    return Groups(object_array(labels), name, numbers, list(texts.values()))


def found_on_request(asked: GroupsLike, network: Network, graph: Graph, seed: Seed) -> Found:
    if not isinstance(asked, Communities):
        # Without a seed they keep their own fixed one, or no warm start could keep its wedges.
        asked = Communities(random_state=0 if seed is None else seed)
    return judged(find_communities(asked, graph), network)


def judged(labels: np.ndarray, network: Network) -> Found:
    labels = with_copies_together(labels, network)
    evidence = judge_clusters(network, graph_of(network), labels)
    return labels, Choice(WEDGES, "communities", *evidence)


def merged(found: Found, graph: Graph, standing: Standing) -> Found:
    labels, choice = found
    return merge_small_communities(labels, graph, standing), choice


def in_wedges(found: Found, graph: Graph, standing: Standing) -> Grouping:
    """A wedge for each community that deserves one, and a grey one for the rest."""
    communities, choice = found
    labels, n_left_over = number_communities(communities, graph, standing)
    n_named = labels.max() + 1
    wedge_labels: list[str | None] = [str(number) for number in range(n_named)]
    if labels.min() < 0:
        wedge_labels.append(None)
    groups = Groups(labels, COMMUNITIES, np.where(labels < 0, n_named, labels), wedge_labels)
    groups = with_plan(groups, graph, standing)
    if not n_left_over:
        return groups, (choice,)
    left_over = Choice(SMALL_COMMUNITIES, "shared", "no room", n_left_over, thresholds.MOST_WEDGES)
    return groups, (choice, left_over)


def group_together(
    problems: list[Problem],
    whole: Network,
    group_nodes: Callable[[Network, Graph, Standing], Grouping],
) -> None:
    """Plan the wedges once for the union of all states, so that each keeps its place and colour."""
    rows_of_states = [matching_rows(whole.nodes, problem.network.nodes) for problem in problems]
    greatest_centrality = np.full(whole.n_nodes, -np.inf)
    best_rank: dict[int, int] = {}
    for problem, rows in zip(problems, rows_of_states):
        values = problem.centrality.values
        np.maximum.at(greatest_centrality, rows, converted(values, problem.scale.units))
        for rank, row in enumerate(rows[ranked_nodes(values)].tolist()):
            best_rank[row] = min(rank, best_rank.get(row, rank))
    ranked = np.array(sorted(best_rank, key=best_rank.__getitem__), np.intp)
    graph = graph_of(whole)
    standing = standing_of(greatest_centrality, graph.components(), ranked)
    shared, choices = group_nodes(whole, graph, standing)

    # How many small communities the union has says nothing of any one state.
    choices = tuple(choice for choice in choices if choice.topic != SMALL_COMMUNITIES)
    for problem, rows in zip(problems, rows_of_states):
        problem.choices += choices
        if shared is not None:
            problem.groups = shared._replace(
                labels=shared.labels[rows], numbers=shared.numbers[rows], fixed=True
            )


# A centrality that needs groups takes those of the wedges.


def grouped_measure(given: CentralityLike, network: Network | None) -> GroupedCentrality | None:
    """The measure that is meant, if it needs groups. An attribute wins over its short name."""
    given = _asked_centrality(given, network)
    if isinstance(given, ResampledCentrality):
        given = wrapped_measure(given)
    elif isinstance(given, str) and given in CENTRALITIES:
        is_attribute = network is not None and given in network.node_attributes
        given = given if is_attribute else CENTRALITIES[given]()
    return given if isinstance(given, GroupedCentrality) else None


def measured_among(
    groups: GroupsLike, given: CentralityLike, network: Network | None
) -> CentralityLike:
    """The centrality, which needs groups, with these."""
    measure = grouped_measure(given, network)
    assert measure is not None
    measure = with_groups(measure, groups)
    given = _asked_centrality(given, network)
    if isinstance(given, ResampledCentrality):
        return copy.copy(given).set_params(centrality=measure)
    return measure


def _asked_centrality(given: CentralityLike, network: Network | None) -> CentralityLike:
    """The parameter, or the transformer that an earlier step of a Pipeline attached."""
    is_auto = isinstance(given, str) and given == "auto"
    if is_auto and network is not None:
        attached = details(network).measures.get("centrality")
        if isinstance(attached, AttachedCentrality):
            return attached.transformer
    return given
