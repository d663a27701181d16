"""What a page offers beyond its picture: other colours and sizes, and the table's columns."""

from collections.abc import Hashable
from typing import NamedTuple, cast

import numpy as np

from ..._result.layout import Layout, has_communities, name_of_values, shows_distances
from ..colors import gradient
from ..encodings import Legend, Ramp, Values, encode_colors
from ..names import name_attribute
from ..nodes import areas_by, attribute_values, node_values
from ..scene import Scene
from ..style import Style
from .bins import bins_of, is_skewed
from .columns import column_json
from .groups import wedge_title
from .legends import in_steps, key_json, missing_entry
from .packing import Json, Packer
from .tones import Tones

_AS_DRAWN = "as drawn"


class Offer(NamedTuple):
    """Values by which the nodes can be coloured or sized."""

    values: Values
    pool: np.ndarray | None  # If they are numbers: those that decide the bins, in all states.


def shown_unit(layout: Layout, style: Style) -> float:
    """A centrality times this is the value that the rings show."""
    if style.settled(layout.style).style == "map" or shows_distances(layout):
        return layout.scale.unit
    return 1.0


def shown_centrality(layout: Layout, style: Style) -> Values:
    """In the rings' unit. Counts are freed of their rounding errors."""
    values = layout.centrality * shown_unit(layout, style) + 0.0  # No zero keeps a sign.
    counts = np.round(values)
    if np.allclose(counts, values, rtol=1e-12, atol=0):
        values = counts
    return Values(values, name_of_values(layout))


def offered_values(
    layout: Layout, style: Style, measures: list[Values], attributes: list[Hashable]
) -> dict[str, Values]:
    """By title: the measures, the degree, and the page's attributes but for names and wedges."""
    offered: dict[str, Values] = {}
    for values in measures:
        offered.setdefault(values.title, values)
    # An attribute that the page leaves out must not come in as the degree.
    if "degree" not in layout.network.node_attributes:
        offered.setdefault("degree", node_values(layout, "degree", ""))
    for name in attributes:
        if name not in (name_attribute(layout.network, style.names), layout.centrality_name):
            values = attribute_values(layout.network, name)
            offered[values.title] = values
    return offered


def colorings(
    layout: Layout,
    scene: Scene,
    style: Style,
    offers: dict[str, Offer],
    wedges: Json | None,
    tones: Tones,
    packer: Packer,
) -> list[Json]:
    """The ways to colour the nodes, each title once, and the picture's own first."""
    found = []
    if wedges is None or scene.color_key is not None or style.color is not None:
        found.append(_own_coloring(layout, scene, style, offers, tones, packer))
    if wedges is not None:
        found.append(wedges)
    for title, offer in offers.items():
        if wedges is not None and has_communities(layout) and title == wedges["title"]:
            offer = offer._replace(values=offer.values._replace(title=f"{title} (attribute)"))
        found.append(_offered_coloring(offer, tones, packer))
    by_title: dict[object, Json] = {}
    for coloring in found:
        by_title.setdefault(coloring["title"], {"id": f"by {coloring['title']}"} | coloring)
    return list(by_title.values())


def _own_coloring(
    layout: Layout,
    scene: Scene,
    style: Style,
    offers: dict[str, Offer],
    tones: Tones,
    packer: Packer,
) -> Json:
    """The picture's colours, unless they leave skewed values alike and the user set no scale."""
    key = scene.color_key or Legend("", [])
    are_groups = isinstance(key, Legend) and key.codes is not None
    if isinstance(key, Ramp):
        is_limited = "color" in (style.limits or ())
        is_named = style.color is None or isinstance(style.color, str)
        offer = offers.get(key.title) if is_named else None
        if offer is None and not is_named:
            values = node_values(layout, cast(str, style.color), "color")
            offer = Offer(values, values.deciding().numbers())
        is_free = not is_limited and isinstance(style.cmap, str) and style.cmap == "viridis"
        if is_free and offer and offer.pool is not None and is_skewed(offer.pool):
            return _binned(offer, tones, packer)
        unit = shown_unit(layout, style) if _is_centrality(style.color, layout) else 1.0
        key = in_steps(key, tones, unit)
    key = key._replace(title=key.title or _AS_DRAWN)
    colors = tones.palette(scene.colors, packer)
    return key_json(key, tones, packer) | colors | {"areGroups": are_groups}


def _is_centrality(source: object, layout: Layout) -> bool:
    if not isinstance(source, str):
        return source is None
    return source == "centrality" and source not in layout.network.node_attributes


def _offered_coloring(offer: Offer, tones: Tones, packer: Packer) -> Json:
    colors, key = encode_colors(offer.values, "viridis", tones.themes[0])
    if isinstance(key, Ramp):
        return _binned(offer, tones, packer)
    return key_json(key, tones, packer) | tones.palette(colors, packer) | {"areGroups": True}


def _binned(offer: Offer, tones: Tones, packer: Packer) -> Json:
    numbers = cast(np.ndarray, offer.values.numbers())
    bins = bins_of(numbers if offer.pool is None else offer.pool)
    is_known = np.isfinite(numbers)
    codes = np.searchsorted(bins.tops[:-1], numbers)
    codes[~is_known] = len(bins.texts)
    texts = bins.texts
    palette = tones.along(gradient("viridis"), bins.shares)
    missing = missing_entry(tones)
    if not is_known.all():
        texts = [*texts, missing.text]
        palette.append(tones.of(missing.color))
    entries = [
        missing._asdict() | {"text": text, "key": text, "color": color}
        for text, color in zip(texts, palette)
    ]
    classes = packer.whole(codes)
    return {
        "title": offer.values.title or _AS_DRAWN,
        "entries": entries,
        "classes": classes,
        "codes": classes,
        "palette": palette,
    }


def sizings(
    layout: Layout,
    scene: Scene,
    style: Style,
    offers: dict[str, Offer],
    tones: Tones,
    packer: Packer,
) -> list[Json]:
    """The ways to size the nodes, the picture's own first."""

    def sizing(title: str, areas: np.ndarray, key: object) -> Json:
        listed = key_json(key, tones, packer) if isinstance(key, Legend) else None
        return {"title": title, "key": listed, **packer.sizes(np.sqrt(areas))}

    own_key = scene.size_key
    if own_key is not None and _is_centrality(style.size, layout):
        own_key = _in_unit(cast(Legend, own_key), layout, style, tones)
    found = [sizing(_AS_DRAWN, scene.areas, own_key)]
    for title, (values, pool) in offers.items():
        if _can_be_sizes(values):
            areas, keys = areas_by(layout, values._replace(peers=pool), scene.theme)
            found.append(sizing(title, areas, keys[0]))
    return found


def _in_unit(key: Legend, layout: Layout, style: Style, tones: Tones) -> Legend:
    """The key of sizes by centrality, with samples at round values of the rings' unit."""
    unit = shown_unit(layout, style)
    if unit < 0:
        return key
    low, high = (style.limits or {}).get("size", (layout.scale.low, layout.scale.high))
    values = shown_centrality(layout, style)._replace(limits=(low * unit, high * unit))
    return cast(Legend, areas_by(layout, values, tones.themes[0])[1][0])


def _can_be_sizes(values: Values) -> bool:
    numbers = values.numbers()
    if numbers is None:
        return False
    return bool(np.isfinite(numbers).any() and not np.isinf(numbers).any())


def attribute_columns(
    layout: Layout, scene: Scene, style: Style, attributes: list[Hashable], packer: Packer
) -> list[Json]:
    """The table always has the name, the centrality and the wedge, so those are left out."""
    shown = [name_attribute(layout.network, style.names), layout.centrality_name]
    if scene.arcs and not has_communities(layout):
        shown.append(layout.groups_name)
    columns = []
    for name in attributes:
        if name in shown:
            continue
        values = attribute_values(layout.network, name)
        if scene.arcs and values.title == wedge_title(layout):
            values = values._replace(title=f"{values.title} (attribute)")
        columns.append(column_json(values, packer))
    return columns
