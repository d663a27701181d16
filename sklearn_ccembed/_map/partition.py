"""Whether a partition makes the picture clearer, although its parts are no communities.

A tree or a small world has none that beat chance. But without wedges its branches, or its stretches
of lattice, are smeared round the rings. Random graphs gain nothing, and a mesh has a shape to keep.
"""

import numpy as np

from .._fit.problem import Groups
from .._graph.communities.boundaries import share_on_short_cycles
from .._graph.communities.structure import Evidence
from .._graph.graph import Graph
from .._network.by_node import object_array
from .._network.container import Network
from .._network.hubs import hubs_of_groups
from .._result.layout import group_texts

# In a smaller component, every branch can be followed as it is.
MIN_NODES_FOR_PARTS = 100
# A path or a few long arms have fewer leaves than this share of the nodes, and are best left as
# they are.
_MIN_LEAVES = 0.1
# A sparse random graph is mostly branches too. But it has no hubs, so that the variance of its
# degrees is about their mean, and a core with more than a tenth of its nodes.
_HUB_DISPERSION = 2.0
_FOREST_ON_BRANCHES = 0.9
# In a small world most edges within a part close a triangle or a square, as all of a mesh's do.
# Between its parts, more than an eighth are shortcuts that close none.
_MIN_CLOSED_WITHIN = 0.5
_MAX_CLOSED_BETWEEN = 0.875


def reason_for_parts(graph: Graph, labels: np.ndarray, evidence: Evidence) -> Evidence | None:
    """Why these parts get wedges, if they do."""
    largest = graph.components()[0]
    if len(largest) < MIN_NODES_FOR_PARTS or np.ptp(labels[largest]) == 0:
        return None
    if evidence.verdict == "tree":
        degrees = graph.degrees()[largest]
        has_hubs = degrees.var() > _HUB_DISPERSION * degrees.mean()
        is_random = not has_hubs and evidence.figure < _FOREST_ON_BRANCHES
        return evidence if np.mean(degrees == 1) >= _MIN_LEAVES and not is_random else None
    if evidence.verdict == "mesh":
        is_cut = labels[graph.rows()] != labels[graph.indices]
        between = share_on_short_cycles(graph, is_cut)
        is_local = share_on_short_cycles(graph, ~is_cut) >= _MIN_CLOSED_WITHIN
        if is_local and between < _MAX_CLOSED_BETWEEN:
            return Evidence("small world", 1 - between, 1 - _MAX_CLOSED_BETWEEN)
    return None


def as_branches(groups: Groups, network: Network) -> Groups:
    """A branch has no number that would mean anything, and goes by the label of its hub."""
    hubs = [
        None if label is None else network.nodes[row]
        for label, row in zip(groups.wedge_labels, hubs_of_groups(network, groups.numbers))
    ]
    texts = group_texts(hubs)
    return groups._replace(
        labels=object_array(hubs)[groups.numbers],
        name="branches",
        wedge_labels=[texts[hub] for hub in hubs],
    )
