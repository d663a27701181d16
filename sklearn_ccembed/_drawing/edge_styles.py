"""Colours, widths and labels of edges, from their attributes."""

from collections.abc import Mapping, Sized
from itertools import compress
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import list_some
from .._base.text import printable
from .._network.by_node import is_missing
from .._network.container import Network, details, listed_edges, merged_weights, with_details
from .colors import ColorMapLike, Theme, class_palette, gradient, rgba_rows, to_rgba
from .encodings import (
    FEW_CLASSES,
    Entry,
    Key,
    Legend,
    Values,
    class_name,
    encode_colors,
    encode_sizes,
    listed_values,
    literal_colors,
)
from .focus import name_of_weights
from .names import shorten
from .style import EdgeSource, Style

# For negative values, zero and positive values.
_SIGN_COLORS = ["#c8391d", "#b8b8b8", "#2f6db5"]
# Widths in points: for the least and the greatest value, if all are equal, and in a colour legend.
_WIDTHS = (0.4, 4.0)
_USUAL_WIDTH = 1.0
_LEGEND_WIDTH = 2.0
# The most letters of a label, and the digits of a number in it.
_LONGEST_LABEL = 24
_LABEL_DIGITS = 4


class EdgeStyles(NamedTuple):
    """For each listed edge, or one for all, or None if not asked for."""

    colors: np.ndarray | None
    widths: np.ndarray | None
    labels: list[Any] | None
    keys: list[Key]
    are_merged: bool = False  # They show the weights of repeated edges together.

    @property
    def differ(self) -> bool:
        """Whether each edge has its own."""
        return any(x is not None and len(x) > 1 for x in (self.colors, self.widths, self.labels))

    @property
    def part_repeats(self) -> bool:
        """Whether parallel edges must all show."""
        return self.differ and not self.are_merged


def edge_styles(network: Network, style: Style, theme: Theme) -> EdgeStyles:
    colors = None
    widths = None
    labels = None
    keys: list[Key] = []
    merged = _with_merged_weights(network, style)
    are_merged = merged is not network
    network = merged
    if style.edge_color is not None:
        colors, keys = _colors(network, style, theme)
    if isinstance(style.edge_width, Real):
        widths = np.array([float(style.edge_width)])
    elif style.edge_width is not None:
        values = _values(network, style.edge_width, "edge_width")
        widths, key = _widths(values.limited(style.limits, "edge_width"), theme)
        keys.append(key)
    if style.edge_labels is not None:
        labels = list(_values(network, style.edge_labels, "edge_labels").items)
    return EdgeStyles(colors, widths, labels, keys, are_merged)


def _with_merged_weights(network: Network, style: Style) -> Network:
    """If the user summed or averaged the weights of repeats, and draws only those, they show so."""
    kept = details(network)
    if kept.repeats not in ("sum", "mean") or kept.listed is None or kept.weight_kind is None:
        return network
    name = name_of_weights(network)
    styles = [x for x in (style.edge_width, style.edge_labels) if not isinstance(x, Real | None)]
    if style.edge_color is not None and not _is_one_color(style.edge_color, network):
        styles.append(style.edge_color)
    if not styles or not all(isinstance(given, str) and given == name for given in styles):
        return network
    attributes = kept.listed.attributes | {name: merged_weights(network).tolist()}
    # The states of a sequence share a scale of the weights as they were listed.
    listed = kept.listed._replace(attributes=attributes)
    return with_details(network, kept._replace(listed=listed))


def _is_one_color(given: object, network: Network) -> bool:
    return isinstance(given, str) and given not in network.edge_attributes


def label_texts(labels: list[Any] | None, places: np.ndarray) -> list[str]:
    """The text for each of these listed edges, or no list at all if they have no labels."""
    if labels is None:
        return []
    texts = [_label_text(labels[place]) for place in places.tolist()]
    distinct = list(dict.fromkeys(texts))
    short = dict(zip(distinct, shorten(distinct, _LONGEST_LABEL)))
    return [text and short[text] for text in texts]


def _label_text(value: object) -> str:
    if is_missing(value):
        return ""
    if not isinstance(value, float | np.floating):
        return printable(value)
    # The digits before the point all stay, so that 12345.6 gets no exponent.
    return f"{value:.{max(_LABEL_DIGITS, len(f'{abs(value):.0f}'))}g}"


def _widths(values: Values, theme: Theme) -> tuple[np.ndarray, Key]:
    """Signed values are as wide as they are far from zero."""
    numbers = values.numbers()
    deciding = values.deciding().numbers()
    if numbers is not None and deciding is not None and np.any(np.append(numbers, deciding) < 0):
        title = f"size of {values.title}" if values.title else ""
        limits = values.limits
        if limits and limits[0] < 0:
            limits = (max(0, -limits[1]), max(-limits[0], limits[1]))
        values = Values(np.abs(numbers), title, limits=limits, peers=np.abs(deciding))
    widths, samples = encode_sizes(values, "edge_width", _WIDTHS, _USUAL_WIDTH)
    color = rgba_rows(theme.edge)[0]
    return widths, Legend(values.title, [Entry(text, color, width, "-") for text, width in samples])


def _values(network: Network, given: EdgeSource, parameter: str) -> Values:
    """Self-loops do not decide the scale: a node's tie to itself often dwarfs all others."""
    values = _given_values(network, given, parameter)
    shared = details(network).shared
    if shared and isinstance(given, str):
        return values._replace(peers=shared.edge_values.get(given))
    sources, targets = network.edge_list.T
    if np.all(sources != targets):
        return values
    return values._replace(peers=list(compress(values.items, sources != targets)))


def _given_values(network: Network, given: EdgeSource, parameter: str) -> Values:
    attributes = network.edge_attributes
    if isinstance(given, str):
        if given not in attributes:
            raise ValueError(
                f"{parameter} must name an edge attribute, but got {given!r}. The edges have: "
                f"{list_some(attributes, 10) or 'no attribute'}."
            )
        return Values(attributes[given], printable(given))
    if isinstance(given, Mapping):
        items = _looked_up(network, given)
        # One state of a sequence may well lack the few edges that a mapping names.
        if items and all(item is None for item in items) and not _names_edges(network, given):
            raise ValueError(
                f"{parameter} must map pairs of nodes, a multigraph's (u, v, key), or an "
                f"attribute's values, but has {list_some(given)}."
            )
        return Values(items)
    count = len(network.edge_list)
    if not isinstance(given, Sized) or len(given) != count:
        raise ValueError(
            f"{parameter} must have a value for each of the {count} rows of edge_list, but "
            f"got {repr(given)[:60]}."
        )
    return listed_values(list(given), given)  # type: ignore[call-overload, unused-ignore]


def _names_edges(network: Network, given: Mapping[Any, Any]) -> bool:
    """Whether a mapping may be meant for the edges of the other states of a sequence."""
    return details(network).shared is not None and all(isinstance(key, tuple) for key in given)


def _looked_up(network: Network, given: Mapping[Any, Any]) -> list[Any]:
    """Each listed edge's value under (u, v, key), or else under (u, v), or else None."""
    listed = listed_edges(network)
    items = []
    for place, (source, target) in enumerate(listed.ends.tolist()):
        pair = (network.nodes[source], network.nodes[target])
        names: list[tuple[Any, ...]] = [pair] if network.directed else [pair, pair[::-1]]
        if listed.keys is not None:
            names = [(*name, listed.keys[place]) for name in names] + names
        items.append(next((given[name] for name in names if name in given), None))
    return items


def _colors(network: Network, style: Style, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    given = style.edge_color
    if _may_be_one_color(network, given) and (rgba := to_rgba(given)):
        return np.array([rgba]), []
    # A mapping in cmap is meant for the nodes' classes.
    cmap: ColorMapLike = "viridis" if isinstance(style.cmap, Mapping) else style.cmap
    if isinstance(given, Mapping) and (name := _attribute_with_classes(network, given)):
        return _encoded(_values(network, name, "edge_color"), given, theme)
    values = _values(network, given, "edge_color")
    if isinstance(given, Mapping) and all(item is None for item in values.items):
        return rgba_rows(theme.edge), []
    if not isinstance(given, str) and not values.classes:
        literal = literal_colors(list(values.items), theme.edge)
        if literal is not None:
            return literal, []
    return _encoded(values.limited(style.limits, "edge_color"), cmap, theme)


def _attribute_with_classes(network: Network, colors: Mapping[Any, Any]) -> Any:
    """The attribute whose values all get colours, or else one that has all the values named."""
    named = set(map(class_name, colors))
    shared = details(network).shared
    columns = shared.edge_values if shared else network.edge_attributes
    classes = {
        name: set(map(class_name, columns.get(name, ()))) for name in network.edge_attributes
    }
    whole = [name for name, found in classes.items() if found and found <= named]
    partial = [name for name, found in classes.items() if named and named <= found]
    return next(iter(whole + partial), None)


def _may_be_one_color(network: Network, given: EdgeSource) -> bool:
    if isinstance(given, str):
        return given not in network.edge_attributes
    return isinstance(given, tuple) and len(given) != len(network.edge_list)


def _encoded(values: Values, cmap: ColorMapLike, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    numbers = values.deciding().numbers()
    few = FEW_CLASSES
    if numbers is not None and len(numbers) and values.numbers() is not None:
        is_signed = np.any(np.append(numbers, values.limits or 0) < 0)
        if is_signed and cmap == "viridis":
            values, cmap = _by_sign(values, numbers)
        # Whole numbers without a gap are codes, such as a railway's lines, while the colours last.
        if np.ptp(numbers) + 1 == len(np.unique(numbers)):
            few = len(class_palette())
    colors, key = encode_colors(values, cmap, theme, few)
    if isinstance(key, Legend):
        lines = [entry._replace(size=_LEGEND_WIDTH, mark="-") for entry in key.entries]
        key = key._replace(entries=lines)
    return colors, [key]


def _by_sign(values: Values, numbers: np.ndarray) -> tuple[Values, ColorMapLike]:
    """Red and blue: classes if each sign has one value, or else a ramp that is grey at 0.

    numbers are those that decide the scale.
    """
    levels = np.unique(numbers[np.isfinite(numbers)])
    if values.limits or len(np.unique(np.sign(levels))) < len(levels):
        top = np.abs(values.limits or levels).max()
        limits = values.limits or (-top, top)
        table = gradient(_SIGN_COLORS)
        first, last = np.interp(limits, (-top, top), (0, len(table) - 1)).round().astype(int)
        return values._replace(limits=limits, classes=None), table[first : last + 1].tolist()
    colors = {
        item: _SIGN_COLORS[int(np.sign(float(item))) + 1]
        for item in {*values.deciding().items, *values.items}
        if not is_missing(item)
    }
    return values, colors


def find_listed(
    network: Network, first: np.ndarray, second: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each listed edge, its place among these sorted pairs, and whether it joins that pair.

    An edge of weight 0 joins none.
    """
    listed = listed_edges(network)
    n = network.n_nodes
    sources, targets = listed.ends.T.astype(np.int64)
    # Each pair becomes one number. The last is greater than any, so that each search ends on one.
    wanted = np.append(first.astype(np.int64) * n + second, n * n)
    pairs = np.minimum(sources, targets) * n + np.maximum(sources, targets)
    places = np.searchsorted(wanted, pairs)
    found = wanted[places] == pairs
    if listed.weights is not None:
        found &= listed.weights > 0
    return places, found


def listed_among(
    network: Network, first: np.ndarray, second: np.ndarray, directed: bool, repeats: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The listed edges that join these pairs: their sources, targets and places in the list."""
    listed = listed_edges(network)
    _, found = find_listed(network, first, second)
    places = np.flatnonzero(found)
    ends = listed.ends[places].astype(np.int64)
    if directed and listed.mutual is not None:
        back = listed.mutual[places]
        ends = np.concatenate((ends, ends[back, ::-1]))
        places = np.concatenate((places, places[back]))
    sources, targets = ends.T
    if repeats:
        return sources, targets, places
    _, once = np.unique(sources * network.n_nodes + targets, return_index=True)
    return sources[once], targets[once], places[once]


def for_edges(styles: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """The colours or widths of the chosen edges. One that serves all edges stays one."""
    if len(styles) > 1:
        return styles[chosen]
    return styles
