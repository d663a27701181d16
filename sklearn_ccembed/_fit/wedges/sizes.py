"""Which groups get a wedge of their own, and how wide it is."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._base.thresholds import (
    MOST_IN_SMALL_COMMUNITIES,
    MOST_MINOR_SHARE,
    MOST_WEDGES,
    N_LEADERS,
    N_RANKED,
    SMALL_COMMUNITY_SHARE,
)
from ..._graph.graph import Graph
from ..problem import Groups
from .sectors import plan_for_map

# A round merges this share of the small communities. Merging one at a time would be slow.
_MERGED_PER_ROUND = 1 / 8
# A wedge is as wide as its share of the nodes, plus a little for its name, plus a part of its share
# of the leaders, who need room where wedges are narrowest. The grey wedge, which shows least, gives
# up a part of its width.
_ROOM_FOR_NAME = 0.012
_ROOM_FOR_LEADERS = 0.15
_GIVEN_UP_BY_GREY = 0.4
# The wedges of minor components get at most this share of the room. With their gaps, and the strip
# at the top, that is under a fifth of the circle.
_MOST_MINOR_WIDTH = 0.13


class Standing(NamedTuple):
    """Who matters, and so must not be lost among the small groups and components."""

    centrality: np.ndarray
    ranked: np.ndarray  # The rows of the ranking, from the top.
    is_minor: np.ndarray  # The nodes outside the largest component, if that one leads.
    weights: np.ndarray  # How much each node counts toward the size of its group.


def standing_of(
    centrality: np.ndarray, components: list[np.ndarray], ranked: np.ndarray | None = None
) -> Standing:
    if ranked is None:
        ranked = ranked_nodes(centrality)
    is_minor = np.zeros(len(centrality), bool)
    weights = np.ones(len(centrality))
    if largest_leads(ranked, components):
        is_minor[np.concatenate(components[1:])] = True
        most_weight = len(components[0]) * MOST_MINOR_SHARE / (1 - MOST_MINOR_SHARE)
        weights[is_minor] = min(1.0, most_weight / is_minor.sum())
    return Standing(centrality, ranked, is_minor, weights)


def ranked_nodes(centrality: np.ndarray) -> np.ndarray:
    """The rows of the ranking, but for any at the lowest value: those lead nobody."""
    rows = np.argsort(-centrality, kind="stable")[:N_RANKED]
    return rows[centrality[rows] > centrality.min()]


def largest_leads(ranked: np.ndarray, components: list[np.ndarray]) -> bool:
    """Whether one of several components is the largest, and holds the leaders."""
    if len(components) == 1 or len(components[0]) == len(components[1]):
        return False
    # The first places count most: a large clique elsewhere can fill the lower ones by itself.
    votes = 1 / np.arange(1, len(ranked) + 1)
    return bool(2 * votes[np.isin(ranked, components[0])].sum() > votes.sum())


class _Links(NamedTuple):
    """The summed strength of the edges between two communities, listed both ways."""

    first: np.ndarray
    second: np.ndarray
    strengths: np.ndarray

    def relabelled(self, labels: np.ndarray) -> "_Links":
        first = labels[self.first]
        second = labels[self.second]
        apart = first != second
        return _Links(first[apart], second[apart], self.strengths[apart])


def merge_small_communities(labels: np.ndarray, graph: Graph, standing: Standing) -> np.ndarray:
    """Join communities that get no wedge to their neighbours, until few nodes are left in such."""
    count = labels.max() + 1
    rows = graph.rows()
    volumes = np.bincount(labels[rows], graph.strengths, count)
    first, second, strengths = _Links(rows, graph.indices, graph.strengths).relabelled(labels)
    summed = sparse.coo_array((strengths, (first, second)), shape=(count, count)).tocsr().tocoo()
    links = _Links(summed.row, summed.col, summed.data)
    while True:
        sizes = np.bincount(labels, standing.weights, count)
        named = _deserving(sizes, linked=links.first, of_ranked=labels[standing.ranked])
        small = np.setdiff1d(links.first, named)  # Whole components have no one to join.
        if sizes[small].sum() <= MOST_IN_SMALL_COMMUNITIES * sizes.sum():
            return labels
        by_size = small[np.argsort(sizes[small], kind="stable")]
        joined = _join_neighbours(
            by_size[: 1 + int(len(small) * _MERGED_PER_ROUND)], links, volumes
        )
        labels = joined[labels]
        links = links.relabelled(joined)
        volumes = np.bincount(joined, volumes, count)


def number_communities(
    labels: np.ndarray, graph: Graph, standing: Standing
) -> tuple[np.ndarray, int]:
    """Number the communities that get a wedge by size, and give the rest -1.

    Also returns how many those others are, without the single nodes among them.
    """
    count = labels.max() + 1
    sizes = np.bincount(labels, standing.weights, count)
    linked = _Links(graph.rows(), graph.indices, graph.strengths).relabelled(labels).first
    named = _deserving(sizes, linked, of_ranked=labels[standing.ranked])
    numbers = np.full(count, -1)
    numbers[named] = np.arange(len(named))
    has_several = np.bincount(labels, minlength=count) > 1
    return numbers[labels], int(np.sum(has_several & (numbers < 0)))


def _deserving(sizes: np.ndarray, linked: np.ndarray, of_ranked: np.ndarray) -> np.ndarray:
    """The communities that get a wedge, the largest first. One is left for any rest."""
    least = SMALL_COMMUNITY_SHARE * sizes.sum()
    if not len(linked):  # None can grow. Where all are small, the largest still get wedges.
        least = min(least, sizes.max() / 2)
    largest = np.argsort(-sizes, kind="stable")[:MOST_WEDGES]
    large_enough = largest[sizes[largest] >= max(least, 2)]
    named = _first_distinct([*of_ranked, *large_enough], MOST_WEDGES)
    if len(named) < np.count_nonzero(sizes):
        named = named[: MOST_WEDGES - 1]
    return named[np.lexsort((named, -sizes[named]))]


def _first_distinct(numbers: list[int], count: int) -> np.ndarray:
    return np.array(list(dict.fromkeys(numbers))[:count], np.intp)


def _join_neighbours(communities: np.ndarray, links: _Links, volumes: np.ndarray) -> np.ndarray:
    """New labels, which join each of these to the neighbour that costs the least modularity."""
    joined = np.arange(len(volumes))
    for community in communities:
        own = links.first == community
        neighbours, neighbour_of_link = np.unique(joined[links.second[own]], return_inverse=True)
        observed = np.bincount(neighbour_of_link, links.strengths[own])
        expected = volumes[community] * volumes[neighbours] / volumes.sum()
        gains = np.where(neighbours == community, -np.inf, observed - expected)
        joined[joined == community] = neighbours[gains.argmax()]
    return joined


def with_plan(groups: Groups, graph: Graph, standing: Standing) -> Groups:
    """The groups with a map's wedges, which run clockwise from the top and end with the grey."""
    if len(groups.wedge_labels) > MOST_WEDGES:
        groups = _with_fewer_wedges(groups, standing.ranked)
    numbers = groups.numbers
    centrality = standing.centrality
    shares = np.bincount(numbers, standing.weights) / standing.weights.sum()
    leading = centrality >= np.sort(centrality)[-min(N_LEADERS, len(numbers))]
    shares_of_leaders = np.bincount(numbers, leading) / leading.sum()
    weights = shares + _ROOM_FOR_NAME + _ROOM_FOR_LEADERS * shares_of_leaders
    if None in groups.wedge_labels:
        last = groups.wedge_labels.index(None)
        weights[last] -= _GIVEN_UP_BY_GREY * shares[last]
    else:
        last = int(shares.argmin())

    is_minor = np.bincount(numbers, standing.is_minor) > np.bincount(numbers) / 2
    minor_width = weights[is_minor].sum() / weights.sum()
    if _MOST_MINOR_WIDTH < minor_width < 1:
        weights[is_minor] *= _MOST_MINOR_WIDTH / minor_width
        weights[~is_minor] *= (1 - _MOST_MINOR_WIDTH) / (1 - minor_width)
    return groups._replace(plan=plan_for_map(graph, numbers, weights, last, is_minor))


def _with_fewer_wedges(groups: Groups, ranked: np.ndarray) -> Groups:
    """The smallest groups share the grey wedge, unless they hold a node of the ranking."""
    labels = groups.wedge_labels
    by_size = np.argsort(-np.bincount(groups.numbers), kind="stable")
    candidates = [*groups.numbers[ranked], *by_size]
    kept = _first_distinct([k for k in candidates if labels[k] is not None], MOST_WEDGES - 1)
    renumbered = np.full(len(labels), len(kept))
    renumbered[kept] = np.arange(len(kept))
    wedge_labels = [*(labels[number] for number in kept), None]
    return groups._replace(numbers=renumbered[groups.numbers], wedge_labels=wedge_labels)
