"""Whether a map's edges are straight, shaded, bundled or thinned to a backbone."""

import math

import numpy as np

from .._graph.crossings import crossings_per_edge
from .record import EDGES, Choice

# Straight edges are a hairball once they add up to this many outer radii,
MOST_INK = 450
# and each is crossed more than this often.
MOST_CROSSINGS_PER_EDGE = 4
# Wedges whose modularity is below this hold hardly more edges than chance would put in them.
# Arbitrary groups have about 0, and the weak communities of a food web nearly 0.2.
LEAST_WEDGE_MODULARITY = 0.1
# A network is dense if more than this share of its pairs of nodes are tied. Bundles would give it
# limbs, and a backbone would hide most of it. Journals, food webs and nervous systems have 0.05 to
# 0.25, and air routes, co-authors and the characters of a novel less than 0.01.
DENSE_SHARE_OF_PAIRS = 0.02
# Without wedges, more edges than this shade the disc evenly, and take far longer than a backbone.
MOST_SHADED_EDGES = 6000
# A network is light if it has no more than this many edges for each node, and in all. Its straight
# edges can be followed, whereas bundles or a backbone would make it look like a tree.
MOST_LIGHT_EDGES_PER_NODE = 3
MOST_LIGHT_EDGES = 6000
# With fewer edges between the wedges, bundles would clear the core and leave trunks that are not
# there. Air routes and co-authors have under 3,000, and the links of an encyclopaedia 55,000.
MIN_BUNDLED_BETWEEN = 20_000
# More edges than this take too long to bundle, and are thinned first.
MOST_BUNDLED_EDGES = 200_000
# A backbone keeps about one edge for each node, so thinning a sparser network would gain little.
LEAST_EDGES_PER_NODE_TO_THIN = 1.5


def choose_edges(
    positions: np.ndarray,
    first: np.ndarray,
    second: np.ndarray,
    outer: float,
    modularity: float | None,
    doubted: bool,
    n_between: int = 0,
) -> Choice:
    """Straight edges unless they are a hairball.

    modularity is that of the wedges, if there are any. doubted says that they are communities
    that mean nothing, and n_between how many edges join two of them.
    """
    if positions.shape[1] != 2:
        return Choice(EDGES, "straight", "not flat")
    length = ink(positions, first, second, outer)
    if length <= MOST_INK:
        return Choice(EDGES, "straight", "little ink", length, MOST_INK)
    crossings = crossings_per_edge(positions, first, second)
    if crossings <= MOST_CROSSINGS_PER_EDGE:
        return Choice(EDGES, "straight", "few crossings", crossings, MOST_CROSSINGS_PER_EDGE)

    # Bundles and a backbone would both make arbitrary groups look close-knit.
    if modularity is not None and modularity < LEAST_WEDGE_MODULARITY:
        return Choice(EDGES, "shaded", "loose wedges", modularity, LEAST_WEDGE_MODULARITY)
    density = len(first) / math.comb(len(positions), 2)
    is_worth_shading = modularity is not None or len(first) <= MOST_SHADED_EDGES
    if density > DENSE_SHARE_OF_PAIRS and is_worth_shading:
        return Choice(EDGES, "shaded", "dense", density, DENSE_SHARE_OF_PAIRS)

    per_node = len(first) / len(positions)
    if per_node <= MOST_LIGHT_EDGES_PER_NODE and len(first) <= MOST_LIGHT_EDGES:
        return Choice(EDGES, "straight", "light", per_node, MOST_LIGHT_EDGES_PER_NODE)
    if per_node <= LEAST_EDGES_PER_NODE_TO_THIN:
        return Choice(EDGES, "straight", "sparse", per_node, LEAST_EDGES_PER_NODE_TO_THIN)

    has_open_core = modularity is not None and n_between < MIN_BUNDLED_BETWEEN
    if has_open_core and len(first) <= MOST_BUNDLED_EDGES:
        return Choice(EDGES, "straight", "open core", n_between, MIN_BUNDLED_BETWEEN)
    # Any bundle looks like a tree, so only groups that are there get bundles.
    if modularity is not None and not doubted:
        if len(first) > MOST_BUNDLED_EDGES:
            return Choice(EDGES, "bundled backbone", "too many", len(first), MOST_BUNDLED_EDGES)
        return Choice(EDGES, "bundled", "hairball in wedges", crossings, MOST_CROSSINGS_PER_EDGE)
    return Choice(EDGES, "backbone", "hairball", crossings, MOST_CROSSINGS_PER_EDGE)


def ink(positions: np.ndarray, first: np.ndarray, second: np.ndarray, outer: float) -> float:
    """The total length of some edges, in outer radii."""
    lengths = np.linalg.norm(positions[first] - positions[second], axis=1)
    return float(lengths.sum() / outer)
