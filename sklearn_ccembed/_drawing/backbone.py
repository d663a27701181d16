"""A few of the edges, which keep each component connected."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from .._layout import Layout
from .._network.network import simple_edges

# Of the ties between wedges that the tree leaves out, about this many are shown as well.
_BETWEEN = 2500


def backbone(layout: Layout, wedges: np.ndarray | None) -> np.ndarray:
    """Which of the simple edges to keep: a spanning forest of strong, short, inward ones."""
    first, second, places = simple_edges(layout.network)
    if not len(first):
        return np.zeros(0, bool)
    n, positions, radii = len(layout.radii), layout.positions, layout.radii
    lengths = np.linalg.norm(positions[first] - positions[second], axis=1)
    # An edge along a ring would chain equals together, and says less than one that leads inward.
    inward = np.abs(radii[first] - radii[second])
    costs = (
        lengths - 0.8 * inward + 0.3 * np.minimum(radii[first], radii[second])
    ) / layout.scale.outer
    costs = (costs + 1) / layout.network.adjacency.data[places] ** 0.25
    between = np.zeros(len(first), bool) if wedges is None else wedges[first] != wedges[second]
    ranks = np.empty(len(first))
    ranks[order := np.lexsort((costs, between))] = np.arange(1, len(first) + 1)
    graph = sparse.csr_array((ranks, (first.astype(np.int32), second.astype(np.int32))), (n, n))
    kept = np.zeros(len(first), bool)
    kept[order[minimum_spanning_tree(graph).data.astype(np.intp) - 1]] = True
    if wedges is not None and between.any():
        # Evenly along the pairs of wedges, so that each pair keeps its share.
        ends = np.sort((wedges[first[between]], wedges[second[between]]), axis=0)
        by_pair = np.flatnonzero(between)[np.lexsort(ends)]
        kept[by_pair[:: max(3, len(by_pair) // _BETWEEN)]] = True
    return kept
