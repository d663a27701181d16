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
    ties: Json = {
        "count": len(first),
        "noun": "linked pair" if has_repeats else "edge",
        "unit": unit_of_distance(layout),
        "degrees": packer.whole(np.bincount(first, minlength=network.n_nodes)),
        "others": packer.whole(second),
        "weights": _weights(network, packer) or _widths_as_weights(network, style, packer),
    }
    if has_one_way_edges(network):
        places, found = find_listed(network, first, second)
        ways = np.zeros(len(first), np.uint8)
        np.bitwise_or.at(ways, places[found], _listed_ways(network)[found])
        ties["ways"] = packer.whole(ways)
    if attributes or classes is not None:
        ties["listed"] = _listed(network, attributes, classes, packer)
    return ties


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
    if not isinstance(style.edge_width, str) or not style.edges or not len(first):
        return None
    numbers = Values(network.edge_attributes[style.edge_width]).numbers()
    if numbers is None:
        return None
    places, found = find_listed(network, first, second)
    # As in the picture, a signed value is as strong as it is far from zero.
    greatest = np.zeros(len(first))
    np.fmax.at(greatest, places[found], np.abs(numbers[found]))
    title = printable(style.edge_width)
    if np.any(numbers < 0):
        title = f"size of {title}"
    return {"title": title, "kind": "width", "values": packer.numbers(greatest)}


def _listed(
    network: Network, attributes: list[Hashable], classes: np.ndarray | None, packer: Packer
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
        if (weights := listed_edges(network).weights) is not None:
            listed["weights"] = packer.numbers(weights[order])
    return listed
