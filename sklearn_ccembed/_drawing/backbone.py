"""A few of the edges, which keep each component connected and each node's strongest tie."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from .._network.container import simple_edges
from .._result.layout import Layout
from .names import by_rank

# An edge's cost is its length, less this share of the way that it leads inward. An edge along a
# ring would chain equals together, and says less than one that leads toward the centre.
_INWARD_DISCOUNT = 0.8
# This share of its inner end's radius is added, so that a node prefers a more central neighbour.
_OUTER_PENALTY = 0.3
# The cost is divided by this power of the edge's strength. A higher one gives longer edges.
_STRENGTH_POWER = 0.25
# Of the edges between wedges about this many are shown as well, but at most one in so many.
_SHOWN_BETWEEN = 2500
_LEAST_STRIDE = 3
# A node may hold this share of the kept edges, or its share of all if that is more. Even if only
# its own edges run both ways, it then holds no more than a third of the arrows.
_MOST_HUB_SHARE = 0.2
# The edges among this many leaders all stay, or close allies would look like strangers. A small
# network has fewer leaders: one for every so many nodes.
_MOST_LEADERS = 10
_NODES_PER_LEADER = 20


def backbone(layout: Layout, wedges: np.ndarray | None) -> np.ndarray:
    """Which of the simple edges to keep.

    They are a minimum spanning forest of strong, short, inward edges, each node's strongest edge,
    those among the leaders, and as many more as it takes for no node to look like more of a hub
    than it is.
    """
    first, second, places = simple_edges(layout.network)
    if not len(first):
        return np.zeros(0, bool)
    strengths = layout.network.adjacency.data[places]
    costs = _costs(layout, first, second, strengths)
    kept = _skeleton(first, second, costs, wedges)
    if np.ptp(strengths):
        kept[_best_of_each_node(first, second, strengths, costs)] = True
    n_leaders = min(_MOST_LEADERS, layout.network.n_nodes // _NODES_PER_LEADER)
    is_leader = np.zeros(layout.network.n_nodes, bool)
    is_leader[by_rank(layout)[:n_leaders]] = True
    kept |= is_leader[first] & is_leader[second]

    # Each round gives every other node its best edge that is not yet kept and avoids the hub.
    while (hub := _overdrawn_hub(first, second, kept)) is not None:
        spare = np.flatnonzero(~kept & (first != hub) & (second != hub))
        best = _best_of_each_node(first[spare], second[spare], strengths[spare], costs[spare])
        kept[spare[best]] = True
    return kept


def _best_of_each_node(
    first: np.ndarray, second: np.ndarray, strengths: np.ndarray, costs: np.ndarray
) -> np.ndarray:
    """The place of each node's strongest edge. Among equally strong ones it is the cheapest."""
    ends = np.concatenate((first, second))
    edges = np.tile(np.arange(len(first)), 2)
    for merits in (strengths, -costs, np.arange(len(first), dtype=float)):
        best = np.full(ends.max() + 1, -np.inf)
        np.maximum.at(best, ends, merits[edges])
        is_best = merits[edges] == best[ends]
        ends = ends[is_best]
        edges = edges[is_best]
    return edges


def _overdrawn_hub(first: np.ndarray, second: np.ndarray, kept: np.ndarray) -> int | None:
    """A node that holds too large a share of the kept edges, if there is one."""
    degrees = np.bincount(np.concatenate((first, second)))
    kept_degrees = np.bincount(np.concatenate((first[kept], second[kept])), minlength=len(degrees))
    excess = kept_degrees / kept.sum() - np.maximum(_MOST_HUB_SHARE, degrees / len(first))
    return int(excess.argmax()) if excess.max() > 0 else None


def _skeleton(
    first: np.ndarray, second: np.ndarray, costs: np.ndarray, wedges: np.ndarray | None
) -> np.ndarray:
    """A forest that crosses between wedges only where it must, and a sample of those that do."""
    if wedges is None:
        return _spanning_forest(first, second, np.argsort(costs, kind="stable"))
    between = wedges[first] != wedges[second]
    kept = _spanning_forest(first, second, np.lexsort((costs, between)))
    # Evenly along the pairs of wedges, so that each pair keeps its share.
    pairs = np.sort((wedges[first[between]], wedges[second[between]]), axis=0)
    by_pair = np.flatnonzero(between)[np.lexsort(pairs)]
    stride = max(_LEAST_STRIDE, len(by_pair) // _SHOWN_BETWEEN)
    kept[by_pair[::stride]] = True
    return kept


def _costs(
    layout: Layout, first: np.ndarray, second: np.ndarray, strengths: np.ndarray
) -> np.ndarray:
    radii = layout.radii
    lengths = np.linalg.norm(layout.positions[first] - layout.positions[second], axis=1)
    inward = np.abs(radii[first] - radii[second])
    inner_radii = np.minimum(radii[first], radii[second])
    costs = lengths - _INWARD_DISCOUNT * inward + _OUTER_PENALTY * inner_radii
    # With 1 added, strength counts among very short edges too.
    return (costs / layout.scale.outer + 1) / strengths**_STRENGTH_POWER


def _spanning_forest(first: np.ndarray, second: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Which edges a forest takes, if it tries them in this order (Kruskal, 1956)."""
    # With its rank as its weight, each edge of the forest can be traced back to the list.
    ranks = np.empty(len(first))
    ranks[order] = np.arange(1, len(first) + 1)
    n = int(max(first.max(), second.max())) + 1
    graph = sparse.csr_array((ranks, (first.astype(np.int32), second.astype(np.int32))), (n, n))
    kept = np.zeros(len(first), bool)
    kept[order[minimum_spanning_tree(graph).data.astype(np.intp) - 1]] = True
    return kept
