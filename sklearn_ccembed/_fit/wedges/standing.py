"""Who matters in a map, and so must not be lost among the small groups and components."""

from typing import NamedTuple

import numpy as np

from ..._base.thresholds import MOST_MINOR_SHARE, N_RANKED


class Standing(NamedTuple):
    centrality: np.ndarray
    ranked: np.ndarray  # The rows of the ranking, from the top.
    is_minor: np.ndarray  # The nodes outside the largest component, if that one leads.
    weights: np.ndarray  # How much each node counts toward the size of its group.


def standing_of(
    centrality: np.ndarray, ranked: np.ndarray, components: list[np.ndarray]
) -> Standing:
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
