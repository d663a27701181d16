"""The colour and the size of each node."""

from collections.abc import Mapping
from numbers import Real

import numpy as np
from scipy.spatial import KDTree

from .._base.checks import list_some
from .._base.text import printable
from .._base.types import NodeValues
from .._layout import Layout
from .._network.by_node import in_row_order, is_missing
from .colors import Theme, rgba_rows, to_rgba
from .encodings import Entry, Key, Legend, Values, encode_colors, encode_sizes, literal_colors
from .style import DISC_POINTS, SizeSource, Style

_CLEAR_LEADERS = 30


def node_values(layout: Layout, given: str | NodeValues, parameter: str) -> Values:
    network, attributes = layout.network, layout.network.node_attributes
    if isinstance(given, str):
        if given in attributes:
            return Values(attributes[given], printable(given))
        if given == "centrality":
            limits = layout.scale.low, layout.scale.high
            return Values(layout.centrality, printable(layout.centrality_name), limits=limits)
        if given in ("group", layout.groups_name) and layout.groups is not None:
            return Values(
                layout.groups.tolist(),
                printable(layout.groups_name or given),
                list(dict.fromkeys(layout.groups.tolist())),
            )
        if given == "degree":
            return Values(np.diff(network.adjacency.indptr), given)
        raise ValueError(
            f"{parameter} must name a node attribute, 'centrality' or 'degree', but got {given!r}. "
            f"The nodes have: {list_some(attributes, 10) or 'no attribute'}."
        )
    items = list(in_row_order(given, network.nodes, parameter))
    if len(items) != network.n_nodes:
        raise ValueError(
            f"{parameter} must have one value per node, but has {len(items)} for "
            f"{network.n_nodes} nodes."
        )
    categories = getattr(getattr(given, "dtype", None), "categories", None)
    title = printable(getattr(given, "name", None) or "")
    return Values(items, title, None if categories is None else list(categories))


def node_colors(layout: Layout, style: Style, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    color, n = "centrality" if style.color is None else style.color, layout.network.n_nodes
    if isinstance(color, str):
        single = color not in ("centrality", "degree", *layout.network.node_attributes)
    else:  # Three numbers for three nodes are a value each, as in networkx.
        single = isinstance(color, tuple | list) and len(color) != n
    if single and (rgba := to_rgba(color)):
        return np.tile(rgba, (n, 1)), []
    cmap = style.cmap
    if isinstance(color, Mapping) and (classes := _classes_named(layout, color)):
        values, cmap = classes, color
    else:
        values = node_values(layout, color, "color")
        given = not isinstance(color, str) and not values.classes and not isinstance(cmap, Mapping)
        if given and (colors := literal_colors(list(values.items))) is not None:
            return colors, []
    colors, key = encode_colors(values, cmap, theme)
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


def usual_area(n: int) -> float:
    return float(np.clip(420 / n**0.55, 0.5, 70))


def map_areas(layout: Layout) -> np.ndarray:
    """Larger toward the centre, but never so large that the leaders cover each other."""
    n, outer = len(layout.radii), layout.scale.outer
    ranks = np.searchsorted(np.sort(layout.radii), layout.radii, side="right")
    least = np.clip(min(17 / n**0.24, 180 / n**0.5), 0.55, 7)
    inward = 1 - layout.radii / outer
    widths = (
        least + (10 - least) * np.minimum(inward**1.5 * 1.2, 1) * np.minimum(30 / ranks, 1) ** 0.4
    )
    top = np.argsort(-layout.centrality, kind="stable")[:_CLEAR_LEADERS]
    if len(top) > 1:
        points = layout.positions[top] * DISC_POINTS / outer
        gaps = KDTree(points).query(points, k=2)[0][:, 1]
        # All shrink together as far as that helps, and then each leader for itself.
        room = np.maximum(0.92 * gaps, 0.3)
        widths = np.maximum(least, widths * np.clip((room / widths[top]).min(), 0.55, 1))
        widths[top] = np.minimum(widths[top], room)
    return widths**2


def node_areas(layout: Layout, size: SizeSource, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    """The area of each marker, in square points."""
    radii, base = layout.radii, usual_area(len(layout.radii))
    if size is None:
        # A little larger toward the centre, where the few nodes that matter most would get lost.
        inward = 1 - radii / (radii.max() or 1)
        rare = 1 / np.sqrt(np.searchsorted(np.sort(radii), radii, side="right"))
        return base + np.maximum(0, 45 * inward * rare**0.7 - base / 3), []
    if isinstance(size, Real):
        return np.full(len(radii), float(size)), []
    return areas_by(node_values(layout, size, "size"), theme)


def areas_by(values: Values, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    base = usual_area(len(values.items))
    areas, samples = encode_sizes(values, "size", (base / 2, max(5 * base, 90)), base)
    grey = rgba_rows(theme.ring)[0]
    return areas, [Legend(values.title, [Entry(text, grey, area**0.5) for text, area in samples])]
