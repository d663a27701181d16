"""A Scene, and what the page's menus add to it, as JSON with packed arrays."""

import base64
from collections.abc import Hashable, Iterable
from numbers import Real
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from ..._base.checks import list_some
from ..._base.text import printable
from ..._layout import Layout, has_communities
from ..._network.by_node import is_missing
from ..._network.network import has_one_way_edges, listed_edges, simple_edges, two_modes
from ..._solvers.rings import directions
from ..colors import THEMES, Theme, rgba_rows, to_hex, wedge_colors
from ..edges import SHADES
from ..encodings import Entry, Key, Legend, Ramp, Values, class_name, encode_colors
from ..explain import value_texts
from ..names import name_attribute, node_names
from ..nodes import areas_by, node_values
from ..scene import Scene, build_scene
from ..style import DISC_POINTS, Style

Json = dict[str, object]

_RAMP_STEPS = 5
# The inner points that a curve keeps: all of them, or this many if there are very many curves.
_MANY_CURVES, _FEW_POINTS = 50_000, 5


def held_attributes(
    layout: Layout, style: Style, asked: str | Iterable[Hashable]
) -> list[Hashable]:
    """The node attributes that a page holds: those that its picture uses, and those asked for."""
    present = layout.network.node_attributes
    if isinstance(asked, str) and asked == "all":
        return list(present)
    used = [x for x in (style.color, style.size) if isinstance(x, str)]
    used += [layout.groups_name or ""] * (style.settled(layout.style).style == "map")
    used += ["bipartite"] * (two_modes(layout.network) is not None)
    shown = [layout.centrality_name, name_attribute(layout.network)]
    wanted = [*used, *shown, *([asked] if isinstance(asked, str) else asked)]
    return [name for name in present if name in wanted]


def page_data(
    layouts: dict[str, Layout], style: Style, theme: Theme, attributes: str | Iterable[Hashable]
) -> Json:
    if not (isinstance(attributes, str) and attributes == "all"):
        attributes = [attributes] if isinstance(attributes, str) else list(attributes)
        present = {name: None for x in layouts.values() for name in x.network.node_attributes}
        if unknown := [name for name in attributes if name not in present]:
            raise ValueError(
                f"attributes must be 'all' or name node attributes, but got {list_some(unknown)}. "
                f"The nodes have: {list_some(present, 10) or 'none'}."
            )
    packer, numbers, names, views = _Packer(), dict[Hashable, int](), list[str](), []
    # The states of a sequence share a scale, which the page must keep.
    one_scale = len({(x.centrality_name, x.scale.low, x.scale.high) for x in layouts.values()}) == 1
    widest = max(layout.scale.outer for layout in layouts.values())
    for name, layout in layouts.items():
        ids = np.array([numbers.setdefault(node, len(numbers)) for node in layout.network.nodes])
        names += node_names(layout.network, np.flatnonzero(ids >= len(names)).tolist())
        scene = build_scene(layout, style, theme)
        view = _View(layout, scene, widest if one_scale else scene.outer, packer)
        held = held_attributes(layout, style, attributes)
        views.append(
            {"name": name, "ids": packer.whole(ids), **view.picture(), **view.menus(held, style)}
        )
    return {
        "names": names,
        "layouts": views,
        "sequence": len(views) > 1 and len({x.centrality_name for x in layouts.values()}) == 1,
        "theme": theme._asdict(),
        "shades": SHADES,
        "discPoints": DISC_POINTS,
        "arrays": list(packer.places),
    }


class _Packer:
    """Arrays as base64, each stored once however many layouts share it."""

    def __init__(self) -> None:
        self.places: dict[str, int] = {}

    def pack(self, values: ArrayLike, dtype: str) -> tuple[str, int]:
        text = base64.b64encode(np.asarray(values).astype(f"<{dtype}").tobytes()).decode()
        return dtype, self.places.setdefault(text, len(self.places))

    def whole(self, values: np.ndarray) -> tuple[str, int]:
        return self.pack(values, f"u{np.min_scalar_type(int(values.max(initial=0))).itemsize}")

    def palette(self, colors: np.ndarray) -> Json:
        packed = np.ascontiguousarray(np.round(colors[:, ::-1] * 255), np.uint8).view("<u4").ravel()
        distinct, codes = np.unique(packed, return_inverse=True)
        return {"palette": [f"#{color:08x}" for color in distinct], "codes": self.whole(codes)}

    def sizes(self, values: np.ndarray) -> Json:
        """In 256 steps, which the eye cannot tell from more."""
        step = float(values.max(initial=0)) / 255 or 1.0
        return {"step": step, "codes": self.pack(np.round(values / step), "u1")}


class _View:
    def __init__(self, layout: Layout, scene: Scene, outer: float, packer: _Packer) -> None:
        self.layout, self.scene, self.outer, self.packer = layout, scene, outer, packer

    def picture(self) -> Json:
        layout, scene, packer = self.layout, self.scene, self.packer
        values = layout.centrality * (layout.scale.unit if scene.is_map else 1)
        counts = np.round(values)
        return {
            "measure": printable(layout.centrality_name),
            "xy": packer.pack((scene.positions - scene.centre) / self.outer, "f4"),
            "values": packer.pack(
                counts if np.allclose(counts, values, rtol=1e-12, atol=0) else values, "f8"
            ),
            "order": packer.whole(np.argsort(-layout.centrality, kind="stable")),
            "squares": None if scene.squares is None else packer.whole(scene.squares),
            "rings": [(radius / self.outer, text) for radius, text in scene.rings],
            "ray": scene.ray,
            "arcs": [
                arc._asdict()
                | {
                    "color": to_hex(arc.color),
                    "leader": None if arc.leader is None else int(arc.leader),
                }
                for arc in scene.arcs
            ],
            "wedges": None if scene.wedges is None else packer.whole(scene.wedges),
            "wedgeTitle": "community"
            if has_communities(layout)
            else printable(layout.groups_name or "group"),
            "labels": {"rows": scene.labels.rows.tolist(), "texts": scene.labels.texts},
            "caption": scene.caption,
            "keys": [
                _key(key)
                for key in scene.keys
                if key is not scene.ranking and key is not scene.color_key
            ],
            "edges": self._edges(),
            "graph": self._graph(),
        }

    def _edges(self) -> Json:
        edges, points = self.scene.edges, self.scene.positions
        # In random order, the first edges that the page draws are a fair sample.
        order = np.random.default_rng(0).permutation(len(edges.first))
        first, second, bends = edges.first[order], edges.second[order], None
        if edges.curves is not None and len(order):
            # Curves only bend across their edge, so each point is one number.
            inner = np.arange(1, edges.curves.shape[1] - 1)
            if len(order) > _MANY_CURVES:
                inner = inner[np.linspace(0, len(inner) - 1, _FEW_POINTS).round().astype(int)]
            across = directions((points[second] - points[first])[:, ::-1] * [-1, 1])
            offsets = np.einsum(
                "ijk,ik->ij", edges.curves[:, inner][order] - points[first, None], across
            )
            along = (inner / (edges.curves.shape[1] - 1)).tolist()
            bends = {
                "along": along,
                "offsets": self.packer.pack(np.round(offsets / self.outer * 2**14), "i2"),
            }
        colors, widths = (x[order] if len(x) > 1 else x for x in (edges.colors, edges.widths))
        return {
            "ends": self.packer.whole(np.column_stack((first, second))),
            "bends": bends,
            "colors": self.packer.palette(colors),
            "widths": self.packer.sizes(widths),
            "arrows": edges.arrows,
        }

    def _graph(self) -> Json:
        """Every edge once, by its lower end, for neighbours and paths. Its ways are two bits."""
        network = self.layout.network
        (first, second, _), n, ways = simple_edges(network), network.n_nodes, None
        if has_one_way_edges(network):
            listed = listed_edges(network)
            sources, targets = listed.ends.T.astype(np.int64)
            bits = np.where(sources < targets, 1, 2) | (
                0 if listed.mutual is None else 3 * listed.mutual
            )
            keys, pairs = (
                np.append(first * n + second, n * n),
                np.minimum(sources, targets) * n + np.maximum(sources, targets),
            )
            places = np.searchsorted(keys, pairs)
            bits *= (keys[places] == pairs) & (listed.weights is None or listed.weights > 0)
            ways = sum(
                bit * (np.bincount(places, bits & bit, len(keys))[:-1] > 0) for bit in (1, 2)
            )
        return {
            "count": len(first),
            "degrees": self.packer.whole(np.bincount(first, minlength=n)),
            "others": self.packer.whole(second),
            "ways": None if ways is None else self.packer.pack(ways, "u1"),
        }

    def menus(self, attributes: list[Hashable], style: Style) -> Json:
        """The ways to colour and to size the nodes, the picture's own first, and the columns."""
        layout, scene = self.layout, self.scene
        wedge_key, key = self._wedge_key(), scene.color_key
        colorings = [
            self._coloring(scene.colors, key or (wedge_key if style.color is None else None))
        ]
        if wedge_key and (key or style.color is not None):
            table = np.array([entry.color for entry in wedge_key.entries])
            colorings.append(self._coloring(table[wedge_key.codes], wedge_key))
        sizings: list[Json] = [
            {"title": "as drawn", "key": None, **self.packer.sizes(np.sqrt(scene.areas))}
        ]
        columns = []
        built_in = ["centrality", "degree"][: 1 + (layout.centrality_name != "degree")]
        for name in dict.fromkeys([*built_in, *attributes]):
            if name == name_attribute(layout.network) or (
                name in built_in
                and name not in attributes
                and name in layout.network.node_attributes
            ):
                continue
            values = (
                Values(layout.network.node_attributes[name], printable(name))
                if name in attributes
                else node_values(layout, str(name), "")
            )
            numbers = values.numbers()
            if key is None or key.title != values.title:
                colorings.append(self._coloring(*encode_colors(values, "viridis", scene.theme)))
            if numbers is not None and np.isfinite(numbers).any() and not np.isinf(numbers).any():
                areas, keys = areas_by(values, scene.theme)
                sizings.append(
                    {
                        "title": values.title,
                        "key": _key(keys[0]),
                        **self.packer.sizes(np.sqrt(areas)),
                    }
                )
            if (
                name in attributes
                and name != layout.centrality_name
                and not (scene.arcs and name == layout.groups_name)
            ):
                columns.append(self._column(values))
        return {"colorings": colorings, "sizings": sizings, "columns": columns}

    def _wedge_key(self) -> Legend | None:
        arcs, wedges = self.scene.arcs, self.scene.wedges
        if not arcs or wedges is None:
            return None
        place = np.zeros(len(self.layout.wedges), np.intp)
        place[[arc.wedge for arc in arcs]] = np.arange(len(arcs))
        colors = wedge_colors(
            [wedge.label is None for wedge in self.layout.wedges], self.scene.theme
        )
        title = "community" if has_communities(self.layout) else self.layout.groups_name or "group"
        return Legend(
            printable(title), [Entry(arc.name, colors[arc.wedge]) for arc in arcs], place[wedges]
        )

    def _coloring(self, colors: np.ndarray, key: Key | None) -> Json:
        legend = _in_steps(key, self.scene.theme) if isinstance(key, Ramp) else key
        classes = (
            None if legend is None or legend.codes is None else self.packer.whole(legend.codes)
        )
        shown = _key(legend) if legend else {"title": "", "entries": []}
        return {
            **shown,
            "title": shown["title"] or "as drawn",
            "classes": classes,
            **self.packer.palette(colors),
        }

    def _column(self, values: Values) -> Json:
        exact = all(
            isinstance(x, float)
            or x is None
            or (isinstance(x, Real) and not isinstance(x, bool) and -(2**53) < float(x) < 2**53)
            for x in values.items
        )
        if exact:
            return {
                "title": values.title,
                "numbers": self.packer.pack(cast(np.ndarray, values.numbers()), "f8"),
            }
        texts: dict[str, int] = {}
        codes = [
            texts.setdefault("" if is_missing(x) else printable(x), len(texts))
            for x in values.items
        ]
        return {
            "title": values.title,
            "texts": list(texts),
            "codes": self.packer.whole(np.array(codes)),
        }


def _in_steps(ramp: Ramp, theme: Theme) -> Legend:
    """A colour bar as a few ranges, which can be switched off like classes."""
    bounds = value_texts(np.linspace(ramp.low, ramp.high, _RAMP_STEPS + 1))
    middles = ((np.arange(_RAMP_STEPS) + 0.5) * len(ramp.colors) / _RAMP_STEPS).astype(int)
    entries = [
        Entry(f"{a} to {b}", color) for a, b, color in zip(bounds, bounds[1:], ramp.colors[middles])
    ]
    entries += [Entry(class_name(None), rgba_rows(theme.quiet)[0])] * bool(np.any(ramp.codes < 0))
    steps = np.where(ramp.codes < 0, _RAMP_STEPS, ramp.codes * _RAMP_STEPS // len(ramp.colors))
    return Legend(ramp.title, entries, steps)


def _key(key: Key) -> Json:
    if isinstance(key, Ramp):
        key = _in_steps(key._replace(codes=key.codes[:0]), THEMES["light"])
    return {
        "title": key.title,
        "entries": [entry._asdict() | {"color": to_hex(entry.color)} for entry in key.entries],
    }
