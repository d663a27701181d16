"""The words of a map whose rings are the distance from a focus."""

from collections.abc import Hashable

import numpy as np

from .._base.text import plural
from .._measures.transformers import graph_of
from .._network.container import details
from .._result.layout import Layout, n_features_of
from .._result.method import name_of_weights
from .names import node_names, shorten


def name_of_focus(layout: Layout, attribute: Hashable | None = None) -> str:
    """attribute holds the nodes' names, if the user chose one."""
    rows = np.flatnonzero(layout.centrality == 0)
    if len(rows) > 1:
        return f"the {len(rows):,} nodes of the focus"
    return shorten(node_names(layout.network, rows, attribute))[0]


def about_reach(layout: Layout) -> list[str]:
    """The caption's sentence on the nodes that no path joins to the focus, if there are any."""
    components = graph_of(layout.network).components()
    n_out_of_reach = sum(len(nodes) for nodes in components if layout.centrality[nodes].max() < 0)
    if n_out_of_reach and n_features_of(layout) is None:
        return [f"On the rim, at no true distance: {plural(n_out_of_reach, 'node')} out of reach."]
    return []


def unit_of_distance(layout: Layout) -> str:
    if n_features_of(layout) is not None:
        return "by way of near rows"
    network = layout.network
    kind = details(network).weight_kind
    if kind is None:
        return "in steps"
    name = name_of_weights(network) or kind
    if kind == "strength":
        return f"(each edge counts 1 / {name})"
    return f"by {name}"
