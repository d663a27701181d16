"""The Scene: all that a picture shows, as arrays and text. It knows no renderer."""

from numbers import Real
from typing import NamedTuple

import numpy as np

from .._layout import Layout
from .._measures.scale import Rings
from .._solvers.rings import angles_of, wrap
from .colors import Theme
from .edges import Edges, build_edges
from .encodings import Key
from .names import Labels, choose_labels
from .nodes import node_areas, node_colors
from .style import Style


class Scene(NamedTuple):
    theme: Theme
    positions: np.ndarray  # In two or three dimensions.
    centre: np.ndarray
    outer: float
    order: np.ndarray  # In which to draw the nodes: the most central last.
    colors: np.ndarray
    areas: np.ndarray
    fixed_areas: bool  # The user gave them in points, so they do not shrink with the picture.
    edges: Edges
    rings: list[tuple[float, str]]
    ray: float  # The angle along which the rings are labelled.
    labels: Labels
    keys: list[Key]


def build_scene(layout: Layout, style: Style, theme: Theme) -> Scene:
    dims = layout.positions.shape[1]
    if dims > 3:
        raise ValueError(f"A picture has 2 or 3 dimensions, but n_components is {dims}. Fit again.")
    padding = (0, max(0, 2 - dims))
    positions, centre = (
        np.pad(layout.positions, ((0, 0), padding)),
        np.pad(layout.scale.centre, padding),
    )
    labels = choose_labels(layout, style.labels)
    colors, color_keys = node_colors(layout, style, theme)
    areas, size_keys = node_areas(layout, style.size, theme)
    rings = _ring_texts(layout.scale.rings) if style.rings else []
    return Scene(
        theme=theme,
        positions=positions,
        centre=centre,
        outer=layout.scale.outer,
        order=np.argsort(layout.centrality, kind="stable"),
        colors=colors,
        areas=areas,
        fixed_areas=isinstance(style.size, Real),
        edges=build_edges(layout, style, theme),
        rings=rings,
        ray=_clearest_ray(layout, positions - centre, rings),
        labels=labels,
        keys=color_keys + size_keys,
    )


def _ring_texts(rings: Rings) -> list[tuple[float, str]]:
    digits = next(d for d in range(4, 18) if len({f"{v:.{d}g}" for _, v in rings}) == len(rings))
    return [
        (r, f"{v:,.0f}" if 1e3 <= abs(v) < 1e9 and v % 1 == 0 else f"{v:.{digits}g}")
        for r, v in rings
    ]


def _clearest_ray(layout: Layout, points: np.ndarray, rings: list[tuple[float, str]]) -> float:
    """The ray near the vertical on which the rings' labels cover the fewest nodes."""
    if points.shape[1] == 3:
        return float(np.radians(30))
    rays = np.radians([90 + s * a + h for a in range(0, 50, 5) for s in (1, -1) for h in (0, 180)])
    outer, near = layout.scale.outer, np.zeros(len(points), bool)
    for radius, _ in rings:
        near |= np.abs(layout.radii - radius) < 0.035 * outer
    angles, radii = angles_of(points[near]), layout.radii[near]
    return float(
        min(rays, key=lambda ray: np.sum(np.abs(wrap(angles - ray)) * radii < 0.07 * outer))
    )
