"""Which edges a picture shows, along which curves and in which colours."""

from typing import NamedTuple

import numpy as np

from .._graph.crossings import crossings_per_edge
from .._layout import Layout
from .._network.network import has_one_way_edges, simple_edges
from .._solvers.rings import directions
from .backbone import backbone
from .bundling import bundle, straight
from .colors import Theme, rgba_rows
from .edge_styles import edge_styles, listed_among
from .encodings import Key
from .style import Style

# Straight edges are a hairball once they add up to this many radii, each crossed this often.
_LITTLE_INK, _FEW_CROSSINGS = 450, 4
_MOST_BUNDLED, _MOST_BOWED, _MOST_HEADS = 200_000, 10_000, 1000
# How strong each third of a directed edge is, from its source on.
SHADES = (0.35, 0.9, 1.9)


class Edges(NamedTuple):
    """In the order of drawing."""

    first: np.ndarray
    second: np.ndarray
    curves: np.ndarray | None  # The points along each; None for straight lines.
    colors: np.ndarray  # RGBA for each, or one row for all.
    widths: np.ndarray  # In points: for each, or one for all.
    bundled: bool
    thinned: bool
    arrows: str | None  # "heads", or "shade": darker toward the target.
    by_wedge: bool  # They take the colour of their wedge.
    keys: list[Key]


def build_edges(
    layout: Layout, style: Style, theme: Theme, wedges: np.ndarray | None, tints: np.ndarray | None
) -> Edges:
    """tints has a colour for each node, which its edges take inside a wedge."""
    network = layout.network
    first, second, _ = simple_edges(network)
    thinned, bundled = _choose(layout, style.edges, first, second, wedges is not None)
    kept = backbone(layout, wedges) if thinned else np.full(len(first), bool(style.edges))
    first, second = first[kept], second[kept]
    if style.arrows and not network.directed:
        raise ValueError(
            "arrows=True needs directions, but the network has none. Pass directed=True to "
            "as_network or read_network (--directed)."
        )
    directed = bool(style.arrows or (style.arrows is None and has_one_way_edges(network)))
    chosen_colors, chosen_widths, keys = edge_styles(network, style, theme)
    places = np.arange(len(first))
    if directed or any(x is not None and len(x) > 1 for x in (chosen_colors, chosen_widths)):
        first, second, places = listed_among(
            network, first, second, directed, bool(keys) or chosen_colors is not None
        )
    between = np.zeros(len(first), bool) if wedges is None else wedges[first] != wedges[second]
    order = np.argsort(~between, kind="stable")
    first, second, between, places = first[order], second[order], between[order], places[order]

    opacity = float(np.clip(5.5 / np.sqrt(_ink(layout, first, second) + 1), 0.03, 0.55))
    colors = rgba_rows(theme.edge) * [1, 1, 1, opacity]
    widths = np.clip([2.4 * opacity], 0.6 if bundled else 0.35, 0.8)
    if chosen_colors is not None:
        colors = chosen_colors[places if len(chosen_colors) > 1 else slice(1)] * [
            1,
            1,
            1,
            min(2.5 * opacity, 1),
        ]
        widths = widths * (1 + 1.5 * opacity)
    elif tints is not None:
        outer_end = np.where(layout.radii[first] > layout.radii[second], first, second)
        colors = np.where(between[:, None], colors, tints[outer_end]).astype(np.float32)
        colors[:, 3] = np.where(between, min(0.9 * opacity, 0.35), min(2.8 * opacity, 0.6))
    if chosen_widths is not None:
        widths = chosen_widths[places if len(chosen_widths) > 1 else slice(1)]
    flat, curves = layout.positions.shape[1] == 2, None
    if bundled:
        curves = _curves(layout, first, second, int(between.sum()))
    elif flat and keys and len(first) <= _MOST_BOWED:
        curves = _side_by_side(layout, first, second)
    few = flat and not bundled and len(first) <= _MOST_HEADS
    arrows = None if not directed else "heads" if few else "shade"
    by_wedge = chosen_colors is None and tints is not None
    return Edges(
        first,
        second,
        curves,
        colors,
        widths,
        bundled,
        thinned,
        arrows,
        by_wedge,
        keys if len(first) else [],
    )


def _side_by_side(layout: Layout, first: np.ndarray, second: np.ndarray) -> np.ndarray | None:
    """Bow edges that join the same two nodes apart, so that each one's style shows."""
    low, high = np.minimum(first, second).astype(np.int64), np.maximum(first, second)
    _, pair, counts = np.unique(
        low * len(layout.radii) + high, return_inverse=True, return_counts=True
    )
    if counts.max(initial=0) < 2:
        return None
    turn = np.empty(len(pair))
    turn[np.argsort(pair, kind="stable")] = np.arange(len(pair)) - np.repeat(
        np.cumsum(counts) - counts, counts
    )
    points = layout.positions
    across = directions((points[high] - points[low])[:, ::-1] * [-1, 1])
    bows = (
        (turn - (counts[pair] - 1) / 2)
        * np.minimum(0.009, 0.06 / counts[pair])
        * layout.scale.outer
    )
    swell = np.sin(np.linspace(0, np.pi, 9)).round(9)[:, None] ** 0.6
    return straight(points[first], points[second], 9) + (bows[:, None] * across)[:, None] * swell


def _choose(
    layout: Layout, asked: bool | str, first: np.ndarray, second: np.ndarray, wedged: bool
) -> tuple[bool, bool]:
    """Whether to thin the edges, and whether to bundle them."""
    flat = layout.positions.shape[1] == 2
    if asked == "bundled" and not flat:
        raise ValueError("Bundles need n_components=2. Use edges='straight' or 'backbone'.")
    if asked != "auto":
        return asked == "backbone", asked == "bundled"
    if (
        not flat
        or _ink(layout, first, second) <= _LITTLE_INK
        or crossings_per_edge(layout.positions, first, second) <= _FEW_CROSSINGS
    ):
        return False, False
    # Any bundle looks like a tree, so only communities that are there get bundles.
    if wedged and not layout.note:
        return len(first) > _MOST_BUNDLED, True
    return len(first) > 1.5 * layout.network.n_nodes, False


def _curves(layout: Layout, first: np.ndarray, second: np.ndarray, n_between: int) -> np.ndarray:
    centre, outer = np.array(layout.scale.centre), layout.scale.outer
    points = (layout.positions - centre) / outer
    curves = straight(points[first], points[second], 24 if len(first) <= 20_000 else 12)
    # Ties between wedges are bundled apart, or they would vanish into the wedges' own trunks.
    for part in (curves[:n_between], curves[n_between:]):
        if len(part):
            bundle(part)
    curves *= outer
    curves += centre
    return curves


def _ink(layout: Layout, first: np.ndarray, second: np.ndarray) -> float:
    """The edges' total length, in outer radii."""
    lengths = np.linalg.norm(layout.positions[first] - layout.positions[second], axis=1)
    return float(lengths.sum() / layout.scale.outer)
