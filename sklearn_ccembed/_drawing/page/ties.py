"""The network behind a page's picture, for neighbours, paths and filters.

A tie is a pair of neighbours. It stands for all the listed edges that join the two.
"""

from collections.abc import Hashable

import numpy as np
from scipy import sparse

from ..._base.text import printable
from ..._network.container import (
    Network,
    details,
    given_weights,
    has_one_way_edges,
    listed_edges,
    simple_edges,
)
from ..._result.layout import Layout
from ..._result.method import name_of_weights
from ..edge_styles import find_listed
from ..encodings import Values
from ..focus import unit_of_distance
from ..scene import Scene
from ..style import Style
from .columns import column_json
from .packing import Json, Packer

# The bits that say which ways an edge runs: from its lower end to its higher one, and back.
_FORWARD = 1
_BACKWARD = 2


def ties_json(
    layout: Layout,
    scene: Scene,
    style: Style,
    attributes: list[Hashable],
    classes: np.ndarray | None,
    packer: Packer,
) -> Json:
    """Each tie once, by its lower end. classes has each listed edge's entry in the edge legend."""
    network = layout.network
    first, second, _ = simple_edges(network)
    has_repeats = network.directed or len(scene.edges.first) > len(first)
    weights = listed_weights(network, style)
    ties: Json = {
        "count": len(first),
        "noun": "linked pair" if has_repeats else "edge",
        "unit": unit_of_distance(layout),
        "degrees": packer.whole(np.bincount(first, minlength=network.n_nodes)),
        "others": packer.whole(second),
        "weights": _weights(network, packer) or _widths_as_weights(network, style, packer),
    }
    if has_one_way_edges(network) or _opposite_arcs_differ(network, weights, classes):
        places, found = find_listed(network, first, second)
        ways = np.zeros(len(first), np.uint8)
        np.bitwise_or.at(ways, places[found], _listed_ways(network)[found])
        ties["ways"] = packer.whole(ways)
    if attributes or classes is not None:
        ties["listed"] = _listed(network, attributes, classes, weights, packer)
    return ties


def listed_weights(network: Network, style: Style) -> np.ndarray | None:
    """What the slider of weights goes by, for each listed edge: its weight, or else its width."""
    weights = listed_edges(network).weights
    if weights is not None or not isinstance(style.edge_width, str) or not style.edges:
        return weights
    numbers = Values(network.edge_attributes[style.edge_width]).numbers()
    # As in the picture, a signed value is as strong as it is far from zero.
    return None if numbers is None else np.fmax(np.abs(numbers), 0)


def _opposite_arcs_differ(network: Network, *columns: np.ndarray | None) -> bool:
    """Whether a filter of these values could leave an arc without its opposite."""
    known = [column for column in columns if column is not None]
    if not network.directed or not known:
        return False
    ends = np.sort(network.edge_list, axis=1)
    arcs = np.column_stack([ends, *known])
    ways = np.where(ends[:, 0] == ends[:, 1], 0, _listed_ways(network))
    forward = arcs[ways == _FORWARD]
    backward = arcs[ways == _BACKWARD]
    return not np.array_equal(forward[np.lexsort(forward.T)], backward[np.lexsort(backward.T)])


def _listed_ways(network: Network) -> np.ndarray:
    listed = listed_edges(network)
    sources, targets = listed.ends.T
    bits = np.where(sources < targets, _FORWARD, _BACKWARD).astype(np.uint8)
    if not listed.directed:
        bits[:] = _FORWARD | _BACKWARD
    elif listed.mutual is not None:
        bits[listed.mutual] = _FORWARD | _BACKWARD
    return bits


def _weights(network: Network, packer: Packer) -> Json | None:
    """As the user gave them: for each tie, and in a directed network for each of its ways."""
    kept = details(network)
    given = given_weights(network)
    first, second, places = simple_edges(network)
    if given is None or not len(first):
        return None
    weights: Json = {
        "title": name_of_weights(network) or kept.weight_kind,
        "kind": kept.weight_kind,
        "repeats": kept.repeats or "closest",
        "values": packer.numbers(given[places]),
    }
    if kept.arcs is not None:
        arcs = kept.arcs.strengths
        if kept.weight_kind == "length":
            arcs = sparse.csr_array((kept.arcs.lengths, arcs.indices, arcs.indptr), arcs.shape)
        weights["forward"] = packer.numbers(arcs[first, second])
        weights["backward"] = packer.numbers(arcs[second, first])
    return weights


def _widths_as_weights(network: Network, style: Style, packer: Packer) -> Json | None:
    """Without weights, what sets the edges' widths can sort and filter the ties, but no path."""
    first, second, _ = simple_edges(network)
    widths = listed_weights(network, style)
    if widths is None or not len(first):
        return None
    places, found = find_listed(network, first, second)
    ways = _listed_ways(network)

    def greatest(way: int) -> tuple[str, int]:
        chosen = found & (ways & way > 0)
        values = np.zeros(len(first))
        np.maximum.at(values, places[chosen], widths[chosen])
        return packer.numbers(values)

    title = printable(style.edge_width)
    signed = Values(network.edge_attributes[style.edge_width]).numbers()
    if signed is not None and np.any(signed < 0):
        title = f"size of {title}"
    weights: Json = {"title": title, "kind": "width", "repeats": "closest"}
    weights["values"] = greatest(_FORWARD | _BACKWARD)
    if network.directed:
        weights["forward"] = greatest(_FORWARD)
        weights["backward"] = greatest(_BACKWARD)
    return weights


def _listed(
    network: Network,
    attributes: list[Hashable],
    classes: np.ndarray | None,
    weights: np.ndarray | None,
    packer: Packer,
) -> Json:
    """The listed edges that make up the ties, in the order of the ties."""
    first, second, _ = simple_edges(network)
    places, found = find_listed(network, first, second)
    order = np.flatnonzero(found)
    order = order[np.argsort(places[order], kind="stable")]
    columns = []
    for name in attributes:
        column = network.edge_attributes[name]
        values = Values([column[place] for place in order.tolist()], printable(name))
        columns.append(column_json(values, packer))
    listed: Json = {
        "counts": packer.whole(np.bincount(places[order], minlength=len(first))),
        "ways": packer.whole(_listed_ways(network)[order]),
        "columns": columns,
    }
    if classes is not None:
        listed["classes"] = packer.whole(classes[order])
    if weights is not None:
        listed["weights"] = packer.numbers(weights[order])
    return listed
