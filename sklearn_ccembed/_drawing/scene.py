"""The Scene: all that a picture shows, as arrays and text. It knows no renderer."""

import dataclasses
from collections.abc import Mapping
from numbers import Real
from typing import NamedTuple

import numpy as np

from .._base.geometry import angles_of, wrap
from .._base.names import PARTS
from .._base.thresholds import N_RANKED
from .._network.container import two_modes
from .._result.layout import Layout, shows_distances, wedge_numbers
from .captions import Arc, caption, rim_arcs, value_texts, warn_if_squeezed
from .colors import Theme, qualitative, rgba_rows, wedge_colors
from .edges import Edges, build_edges
from .encodings import Key, Values, encode_colors
from .key_players import circled_nodes, key_player_keys
from .modes import key_of_modes
from .names import Labels, as_nodes, by_rank, choose_labels
from .nodes import map_areas, node_areas, node_colors
from .ranking import ranking
from .style import Style
from .ties import Ties, wedge_ties
from .whiskers import whiskers

_RING_DIGITS = 4
# The rays along which the rings may be labelled: the nearest to the vertical first, up before down.
_RAYS = np.radians(
    [way + side * tilt for tilt in range(0, 50, 5) for side in (1, -1) for way in (90, 270)]
)
_RAY_IN_3D = float(np.radians(30))
# Half the height and half the width of a ring's label, as shares of the outer radius.
_LABEL_HALF_HEIGHT = 0.035
_LABEL_HALF_WIDTH = 0.07


class Scene(NamedTuple):
    theme: Theme
    positions: np.ndarray  # In two or three dimensions.
    centre: np.ndarray
    outer: float
    order: np.ndarray  # In which to draw the nodes: the most central last.
    colors: np.ndarray
    color_key: Key | None  # One of the keys, unless the rim explains the colours.
    areas: np.ndarray
    squares: np.ndarray | None  # The nodes of the second mode.
    fixed_areas: bool  # The user gave them in points, so they do not shrink with the picture.
    edges: Edges
    whiskers: np.ndarray  # Segments that show the leaders' ranges of rank.
    rings: list[tuple[float, str]]
    ray: float  # The angle along which the rings are labelled.
    labels: Labels
    keys: list[Key]
    ranking: Key | None  # One of the keys, which a small picture can do without.
    ranked: list[int]  # The rows that the ranking lists.
    size_key: Key | None  # One of the keys, whose samples are as large as the markers.
    font_size: float | None
    is_map: bool
    arcs: list[Arc]
    wedges: np.ndarray | None  # Each node's place in the Layout's wedges.
    ties: Ties | None
    caption: str
    chose_parts: bool  # The user did, so the disc may shrink to give them room.
    title: str | None

    @property
    def flat(self) -> bool:
        return self.positions.shape[1] == 2


class _Coloring(NamedTuple):
    nodes: np.ndarray
    wedges: np.ndarray
    keys: list[Key]


def build_scene(layout: Layout, style: Style, theme: Theme) -> Scene:
    layout = _in_two_or_three_dimensions(layout)
    style = style.settled(layout.style)
    is_map = style.style == "map"
    wedges = wedge_numbers(layout) if is_map else None
    highlight = [*as_nodes(style.highlight), *circled_nodes(layout)]
    labels = choose_labels(layout, style.labels, style.names, highlight, wedges)
    coloring = _coloring(layout, style, theme, wedges)
    edges = build_edges(layout, style, theme, wedges, _edge_tints(coloring, wedges))
    areas, size_keys = _areas(layout, style, theme)
    squares = two_modes(layout.network)
    keys = [*key_player_keys(layout, coloring.nodes, style.names), *coloring.keys, *size_keys]
    if squares is not None:
        keys.append(key_of_modes(layout.network, squares, rgba_rows(theme.ring)[0]))
    rings = _rings(layout, style)

    parts = PARTS if style.parts is None else list(style.parts)
    keys = keys + edges.keys if "legend" in parts else []
    arcs = []
    ties = None
    if wedges is not None and layout.positions.shape[1] == 2:
        arcs = rim_arcs(layout, wedges, coloring.wedges, style.names)
        if "ties" in parts:
            ties = wedge_ties(layout.network, wedges, arcs)
    leaders = None
    text = ""
    if is_map:
        if "ranking" in parts and labels.texts and np.ptp(layout.centrality):
            leaders = ranking(layout, coloring.nodes, style.names)
            keys.insert(0, leaders)
        text = caption(layout, wedges, edges, style.size is None, style.names)
    else:
        warn_if_squeezed(layout)

    return Scene(
        theme=theme,
        positions=layout.positions,
        centre=np.array(layout.scale.centre),
        outer=layout.scale.outer,
        order=np.argsort(layout.centrality, kind="stable"),
        colors=coloring.nodes,
        color_key=next(iter(coloring.keys), None),
        areas=areas,
        squares=squares,
        fixed_areas=isinstance(style.size, Real),
        edges=edges,
        whiskers=whiskers(layout),
        rings=rings,
        ray=_clearest_ray(layout, [radius for radius, _ in rings]),
        labels=labels,
        keys=keys,
        ranking=leaders,
        ranked=[] if leaders is None else by_rank(layout)[:N_RANKED].tolist(),
        size_key=next(iter(size_keys), None),
        font_size=style.font_size,
        is_map=is_map,
        title=layout.network.title,
        arcs=arcs,
        wedges=wedges,
        ties=ties,
        caption=text if "caption" in parts else "",
        chose_parts=style.parts is not None,
    )


def _in_two_or_three_dimensions(layout: Layout) -> Layout:
    """A layout on a line is drawn along the x axis."""
    dims = layout.positions.shape[1]
    if dims > 3:
        raise ValueError(f"A picture has 2 or 3 dimensions, but n_components is {dims}. Fit again.")
    if dims > 1:
        return layout
    scale = layout.scale._replace(centre=(*layout.scale.centre, 0.0))
    positions = np.pad(layout.positions, ((0, 0), (0, 1)))
    return dataclasses.replace(layout, positions=positions, scale=scale)


def _coloring(layout: Layout, style: Style, theme: Theme, wedges: np.ndarray | None) -> _Coloring:
    """The colours asked for, or else a map's own: by wedge, by group, or one for all."""
    palette = wedge_colors([wedge.label is None for wedge in layout.wedges], theme)
    if style.color is not None or style.style == "plain":
        colors, keys = node_colors(layout, style, theme)
        # The arcs are grey, unless these colours happen to tell the wedges apart.
        palette[:] = rgba_rows(theme.ring)
        if wedges is not None and _one_color_per_wedge(colors, wedges):
            palette[wedges] = colors
        return _Coloring(colors, palette, keys)
    if wedges is not None and layout.positions.shape[1] == 2:
        palette = _own_wedge_colors(layout, style, theme, palette)
        return _Coloring(palette[wedges], palette, [])
    if layout.groups is not None:
        colors, keys = node_colors(layout, style._replace(color="group"), theme)
        return _Coloring(colors, palette, keys)
    # Among coloured edges the nodes are neutral.
    color = rgba_rows(theme.wedges if style.edge_color is None else theme.edge)[0]
    return _Coloring(np.tile(color, (layout.network.n_nodes, 1)), palette, [])


def _own_wedge_colors(layout: Layout, style: Style, theme: Theme, usual: np.ndarray) -> np.ndarray:
    """The wedges are classes to a cmap that serves classes."""
    named = [k for k, wedge in enumerate(layout.wedges) if wedge.label is not None]
    is_for_edges = style.edge_color is not None  # They take any cmap but a mapping.
    is_palette = not is_for_edges and qualitative(style.cmap) is not None
    serves_classes = is_palette or isinstance(style.cmap, Mapping)
    if not named or not serves_classes:
        return usual
    labels = [layout.wedges[k].label for k in named]
    classes = Values(labels, classes=sorted(labels, key=str))
    colors = usual.copy()
    colors[named] = encode_colors(classes, style.cmap, theme)[0]
    return colors


def _one_color_per_wedge(colors: np.ndarray, wedges: np.ndarray) -> bool:
    """Tell whether each wedge has one colour, and not all the same."""
    table = np.zeros((wedges.max() + 1, 4))
    table[wedges] = colors
    return np.array_equal(table[wedges], colors) and bool(np.ptp(colors, axis=0).any())


def _edge_tints(coloring: _Coloring, wedges: np.ndarray | None) -> np.ndarray | None:
    """The nodes' colours for the edges to take, if they are those of the wedges."""
    if wedges is not None and np.array_equal(coloring.nodes, coloring.wedges[wedges]):
        return coloring.nodes
    return None


def _areas(layout: Layout, style: Style, theme: Theme) -> tuple[np.ndarray, list[Key]]:
    if style.style == "map" and style.size is None:
        return map_areas(layout), []
    return node_areas(layout, style, theme)


def _rings(layout: Layout, style: Style) -> list[tuple[float, str]]:
    """The radius and the label of each ring."""
    if not style.rings:
        return []
    levels = layout.scale.rings
    if style.style == "map" or shows_distances(layout):
        levels = layout.scale.counted_rings
    texts = value_texts(np.array([value for _, value in levels]), _RING_DIGITS)
    return [(radius, text) for (radius, _), text in zip(levels, texts)]


def _clearest_ray(layout: Layout, ring_radii: list[float]) -> float:
    """The ray near the vertical on which the rings' labels cover the fewest nodes."""
    if layout.positions.shape[1] == 3:
        return _RAY_IN_3D
    up = float(_RAYS[0])
    covers_up = [
        abs(wrap(_RAYS[0] - (wedge.start + wedge.stop) / 2)) < (wedge.stop - wedge.start) / 2
        for wedge in layout.wedges
    ]
    if layout.wedges and not any(covers_up):
        return up  # A map leaves a gap there for the labels.
    outer = layout.scale.outer
    near_a_ring = np.zeros(len(layout.radii), bool)
    for radius in ring_radii:
        near_a_ring |= np.abs(layout.radii - radius) < _LABEL_HALF_HEIGHT * outer
    angles = angles_of(layout.positions[near_a_ring] - layout.scale.centre)
    radii = layout.radii[near_a_ring]
    covered = [
        np.sum(np.abs(wrap(angles - ray)) * radii < _LABEL_HALF_WIDTH * outer) for ray in _RAYS
    ]
    return float(_RAYS[np.argmin(covered)])
