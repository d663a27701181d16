"""Whether a map's edges are straight, shaded, bundled or thinned to a backbone."""

import math

import numpy as np

from .._base import thresholds
from .._graph.crossings import crossings_per_edge
from .record import EDGES, Choice


def choose_edges(
    positions: np.ndarray,
    first: np.ndarray,
    second: np.ndarray,
    outer: float,
    modularity: float | None,
    doubted: bool,
) -> Choice:
    """Straight edges unless they are a hairball.

    modularity is that of the wedges, if there are any. doubted says that they are communities
    that mean nothing.
    """
    if positions.shape[1] != 2:
        return Choice(EDGES, "straight", "not flat")
    length = ink(positions, first, second, outer)
    if length <= thresholds.MOST_INK:
        return Choice(EDGES, "straight", "little ink", length, thresholds.MOST_INK)
    crossings = crossings_per_edge(positions, first, second)
    most_crossings = thresholds.MOST_CROSSINGS_PER_EDGE
    if crossings <= most_crossings:
        return Choice(EDGES, "straight", "few crossings", crossings, most_crossings)

    # Bundles and a backbone would both make arbitrary groups look close-knit.
    least_modularity = thresholds.LEAST_WEDGE_MODULARITY
    if modularity is not None and modularity < least_modularity:
        return Choice(EDGES, "shaded", "loose wedges", modularity, least_modularity)
    density = len(first) / math.comb(len(positions), 2)
    is_worth_shading = modularity is not None or len(first) <= thresholds.MOST_SHADED_EDGES
    if density > thresholds.DENSE_SHARE_OF_PAIRS and is_worth_shading:
        return Choice(EDGES, "shaded", "dense", density, thresholds.DENSE_SHARE_OF_PAIRS)

    per_node = len(first) / len(positions)
    most_per_node = thresholds.MOST_LIGHT_EDGES_PER_NODE
    if per_node <= most_per_node and len(first) <= thresholds.MOST_LIGHT_EDGES:
        return Choice(EDGES, "straight", "light", per_node, most_per_node)
    least_per_node = thresholds.LEAST_EDGES_PER_NODE_TO_THIN
    if per_node <= least_per_node:
        return Choice(EDGES, "straight", "sparse", per_node, least_per_node)

    # Any bundle looks like a tree, so only groups that are there get bundles.
    if modularity is not None and not doubted:
        most_edges = thresholds.MOST_BUNDLED_EDGES
        if len(first) > most_edges:
            return Choice(EDGES, "bundled backbone", "too many", len(first), most_edges)
        return Choice(EDGES, "bundled", "hairball in wedges", crossings, most_crossings)
    return Choice(EDGES, "backbone", "hairball", crossings, most_crossings)


def ink(positions: np.ndarray, first: np.ndarray, second: np.ndarray, outer: float) -> float:
    """The total length of some edges, in outer radii."""
    lengths = np.linalg.norm(positions[first] - positions[second], axis=1)
    return float(lengths.sum() / outer)
