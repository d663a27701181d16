"""Which edges a picture shows, along which curves and in which colours."""

from typing import NamedTuple

import numpy as np

from .._graph.crossings import crossings_per_edge
from .._layout import Layout
from .._network.network import simple_edges
from .backbone import backbone
from .bundling import bundle, straight
from .colors import Theme, rgba_rows
from .style import Style

# Straight edges are a hairball once they add up to this many radii, each crossed this often.
_LITTLE_INK, _FEW_CROSSINGS = 450, 4
_MOST_BUNDLED = 200_000


class Edges(NamedTuple):
    """In the order of drawing."""

    first: np.ndarray
    second: np.ndarray
    curves: np.ndarray | None  # The points along each; None for straight lines.
    colors: np.ndarray  # RGBA for each, or one row for all.
    widths: np.ndarray  # In points: for each, or one for all.
    thinned: bool


def build_edges(
    layout: Layout, style: Style, theme: Theme, wedges: np.ndarray | None, tints: np.ndarray | None
) -> Edges:
    """tints has a colour for each node, which its edges take inside a wedge."""
    first, second, _ = simple_edges(layout.network)
    thinned, bundled = _choose(layout, style.edges, first, second, wedges is not None)
    kept = backbone(layout, wedges) if thinned else np.full(len(first), bool(style.edges))
    first, second = first[kept], second[kept]
    between = np.zeros(len(first), bool) if wedges is None else wedges[first] != wedges[second]
    order = np.argsort(~between, kind="stable")
    first, second, between = first[order], second[order], between[order]

    colors = rgba_rows(theme.edge)
    opacity = float(np.clip(5.5 / np.sqrt(_ink(layout, first, second) + 1), 0.03, 0.55))
    colors[:, 3] = opacity
    if tints is not None:
        outer_end = np.where(layout.radii[first] > layout.radii[second], first, second)
        colors = np.where(between[:, None], colors, tints[outer_end]).astype(np.float32)
        colors[:, 3] = np.where(between, min(0.9 * opacity, 0.35), min(2.8 * opacity, 0.6))
    curves = _curves(layout, first, second, int(between.sum())) if bundled else None
    return Edges(
        first,
        second,
        curves,
        colors,
        np.clip([2.4 * opacity], 0.6 if bundled else 0.35, 0.8),
        thinned,
    )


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
