"""The colour and the size of each node."""

from collections.abc import Hashable, Mapping
from numbers import Real

import numpy as np
from scipy.spatial import KDTree

from .._base.checks import list_some
from .._base.text import printable
from .._base.thresholds import N_LEADERS
from .._base.types import NodeValues
from .._measures.stress import source_distances, stress_by_node
from .._network.by_node import is_missing, values_for
from .._network.container import Network, details
from .._result.layout import Layout, name_of_values, truth_of
from .colors import Theme, rgba_rows, to_rgba
from .encodings import (
    Entry,
    Key,
    Legend,
    Values,
    encode_colors,
    encode_sizes,
    listed_values,
    literal_colors,
)
from .names import by_rank
from .style import DISC_POINTS, Style

# The diameter in points of a map's marker at the centre.
_WIDEST = 10
# A leader's diameter is at most this share of the way to the next leader, but does not vanish.
_GAP_SHARE = 0.92
_THINNEST_LEADER = 0.3
# To make room for the leaders, all markers shrink together to no less than this share.
_LEAST_COMMON_SHRINK = 0.55
# In a sequence the markers cannot shrink to suit one state's leaders, so they all have this share.
_SEQUENCE_SHRINK = 0.8
# In square points: what a plain picture adds to a lone marker at the centre.
_CENTRE_BONUS = 45
# Markers that are sized by a value may always grow to this area.
_LARGE_AREA = 90


def attribute_values(network: Network, name: Hashable) -> Values:
    shared = details(network).shared
    peers = shared.node_values.get(name) if shared else None
    return Values(network.node_attributes[name], printable(name), peers=peers)


def _group_values(layout: Layout, groups: list[Hashable], title: str) -> Values:
    shared = details(layout.network).shared
    peers: list[Hashable] = []
    if shared:
        peers = shared.node_values.get(layout.groups_name, [])
    if shared and not peers:  # All states have the same wedges.
        peers = [wedge.label for wedge in layout.wedges if wedge.label is not None]
    return Values(groups, title, classes=peers or list(dict.fromkeys(groups)), peers=peers or None)


def node_values(layout: Layout, given: str | NodeValues, parameter: str) -> Values:
    network = layout.network
    attributes = network.node_attributes
    if isinstance(given, str):
        if given in attributes:
            return attribute_values(network, given)
        if given == "centrality":
            limits = layout.scale.low, layout.scale.high
            return Values(layout.centrality, name_of_values(layout), limits=limits)
        if given in ("group", layout.groups_name) and layout.groups is not None:
            title = printable(layout.groups_name or given)
            return _group_values(layout, layout.groups.tolist(), title)
        if given == "degree":
            shared = details(network).shared
            peers = shared.degrees if shared else None
            return Values(np.diff(network.adjacency.indptr), given, peers=peers)
        if given == "stress":
            source, positions = truth_of(layout)
            return Values(stress_by_node(source_distances(source), positions), given)
        raise ValueError(
            f"{parameter} must name a node attribute, 'centrality' or 'degree', or be 'stress', "
            f"but got {given!r}. The nodes have: {list_some(attributes, 10) or 'no attribute'}."
        )
    items = list(values_for(network, given, parameter))
    if len(items) != network.n_nodes:
        raise ValueError(
            f"{parameter} must have one value per node, but has {len(items)} for "
            f"{network.n_nodes} nodes."
        )
    return listed_values(items, given)


def node_colors(layout: Layout, style: Style, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    color = "centrality" if style.color is None else style.color
    n = layout.network.n_nodes
    if isinstance(color, str):
        single = color not in ("centrality", "degree", "stress", *layout.network.node_attributes)
    else:  # Three numbers for three nodes are a value each, as in networkx.
        single = isinstance(color, tuple | list) and len(color) != n
    if single and (rgba := to_rgba(color)):
        return np.tile(rgba, (n, 1)), []
    if isinstance(color, Mapping) and (classes := _classes_named(layout, color)):
        colors, key = encode_colors(classes, color, theme)
        return colors, [key]
    values = node_values(layout, color, "color").limited(style.limits, "color")
    are_classes = bool(values.classes) or isinstance(style.cmap, Mapping)
    if not isinstance(color, str) and not are_classes:
        literal = literal_colors(list(values.items), theme.quiet)
        if literal is not None:
            return literal, []
    colors, key = encode_colors(values, style.cmap, theme)
    return colors, [key]


def _classes_named(layout: Layout, colors: Mapping[object, object]) -> Values | None:
    """The groups or the attribute whose values a mapping gives colours to, if not to nodes."""
    if all(node in colors for node in layout.network.nodes):
        return None
    columns = list(layout.network.node_attributes.items())
    if layout.groups is not None:
        columns.insert(0, (layout.groups_name or "", layout.groups.tolist()))
    for name, column in columns:
        if {str(x) for x in column if not is_missing(x)} <= set(map(str, colors)):
            return Values(column, printable(name), list(colors))
    return None


def _usual_area(n: int) -> float:
    """In square points. It falls with about the root of n, so more nodes still give more ink."""
    return float(np.clip(420 / n**0.55, 0.5, 70))


def _rim_diameter(n: int) -> float:
    """In points, on a map. It falls slowly up to about 9,000 nodes; then the ink stays constant."""
    return float(np.clip(min(17 / n**0.24, 180 / n**0.5), 0.55, 7))


def _most_nodes(layout: Layout) -> int:
    shared = details(layout.network).shared
    return shared.most_nodes if shared else layout.network.n_nodes


def _shares_rings(layout: Layout) -> bool:
    """In such a state of a sequence, a marker's size may depend on nothing but its ring."""
    shared = details(layout.network).shared
    return shared is not None and shared.one_scale


def _ranks(layout: Layout) -> np.ndarray:
    """For each node, how many lie on its ring or inside it. In a sequence, on an even disc."""
    if _shares_rings(layout):
        return 1 + _most_nodes(layout) * (layout.radii / layout.scale.outer) ** 2
    _, ring, counts = np.unique(layout.radii, return_inverse=True, return_counts=True)
    return np.cumsum(counts)[ring]


def map_areas(layout: Layout) -> np.ndarray:
    """Larger toward the centre, but never so large that a single map's leaders cover each other."""
    least = _rim_diameter(_most_nodes(layout))
    inward = np.maximum(1 - layout.radii / layout.scale.outer, 0)
    # Both run up to 1: the first near the centre, and the second while few nodes lie farther in.
    central = np.minimum(inward**1.5 * 1.2, 1)
    rare = np.minimum(N_LEADERS / _ranks(layout), 1) ** 0.4
    diameters = least + (_WIDEST - least) * central * rare
    if _shares_rings(layout):
        return np.maximum(least, _SEQUENCE_SHRINK * diameters) ** 2
    return _with_room_for_leaders(layout, diameters, least) ** 2


def _with_room_for_leaders(layout: Layout, diameters: np.ndarray, least: float) -> np.ndarray:
    """Shrink all markers together as far as that helps, and then each leader for itself."""
    leaders = by_rank(layout)[:N_LEADERS]
    if len(leaders) < 2:
        return diameters
    points = layout.positions[leaders] * DISC_POINTS / layout.scale.outer
    gaps = KDTree(points).query(points, k=2)[0][:, 1]
    room = np.maximum(_GAP_SHARE * gaps, _THINNEST_LEADER)
    shrink = np.clip((room / diameters[leaders]).min(), _LEAST_COMMON_SHRINK, 1)
    diameters = np.maximum(least, diameters * shrink)
    diameters[leaders] = np.minimum(diameters[leaders], room)
    return diameters


def node_areas(layout: Layout, style: Style, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    """The area of each marker, in square points."""
    if style.size is None:
        return _plain_areas(layout), []
    if isinstance(style.size, Real):
        return np.full(len(layout.radii), float(style.size)), []
    values = node_values(layout, style.size, "size").limited(style.limits, "size")
    return areas_by(layout, values, theme)


def _plain_areas(layout: Layout) -> np.ndarray:
    """A little larger toward the centre, where the few nodes that matter most would get lost."""
    usual = _usual_area(_most_nodes(layout))
    farthest = layout.scale.outer if _shares_rings(layout) else layout.radii.max()
    inward = 1 - layout.radii / (farthest or 1)
    rare = 1 / _ranks(layout) ** 0.35
    # Markers that are large already get less of the bonus.
    return usual + np.maximum(0, _CENTRE_BONUS * inward * rare - usual / 3)


def areas_by(layout: Layout, values: Values, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    usual = _usual_area(_most_nodes(layout))
    ends = (usual / 2, max(5 * usual, _LARGE_AREA))
    areas, samples = encode_sizes(values, "size", ends, usual)
    grey = rgba_rows(theme.ring)[0]
    return areas, [Legend(values.title, [Entry(text, grey, area**0.5) for text, area in samples])]
