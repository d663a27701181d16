"""Which edges a picture shows, along which curves and in which colours."""

from typing import NamedTuple

import numpy as np

from .._base.geometry import directions
from .._network.container import has_one_way_edges, simple_edges
from .._result.edges import ink
from .._result.layout import Layout, edges_of_map
from .._result.record import EDGES, Choice
from .backbone import backbone
from .bundling import bundle, straight
from .colors import Theme, rgba_rows
from .edge_styles import EdgeStyles, edge_styles, for_edges, label_texts, listed_among
from .encodings import Key
from .loops import Loops, build_loops, listed_loops
from .style import Style

# Self-loops are drawn up to this many nodes. Among more they would cover their neighbours.
MOST_NODES_FOR_LOOPS = 100
# How strong each third of a directed edge is, from its source on.
SHADES = (0.35, 0.9, 1.9)
# Among more edges than these, arrowheads are a blur, and parallel edges cannot be told apart.
_MOST_HEADS = 1000
_MOST_BOWED = 10_000

# Opacity falls with the root of the edges' total length, so that any picture has about the same
# tone. These are its scale, and the bounds that keep edges in sight and behind the nodes.
_TONE = 5.5
_OPACITY_RANGE = (0.03, 0.55)
# In points: the width for each unit of opacity, and its bounds. Bundles need more body.
_WIDTH_PER_OPACITY = 2.4
_WIDTH_RANGE = (0.35, 0.8)
_BUNDLED_WIDTH_RANGE = (0.6, 0.8)
# A colour needs more opacity than grey to be known. Each pair is a factor and an upper bound.
_CHOSEN_OPACITY = (2.5, 1.0)
_INSIDE_OPACITY = (2.8, 0.6)
_BETWEEN_OPACITY = (0.9, 0.35)
# Shading must show where the edges are, so those inside a wedge get only what their colour needs.
_SHADED_INSIDE_OPACITY = (1.5, 0.6)
# In shading, the opacity of the weakest and of the strongest edge, as multiples of the usual one.
# Between them it follows the rank of the strength, to this power, since few edges are strong.
_STRENGTH_OPACITY = (0.5, 3.5)
_STRENGTH_POWER = 4
# Without strengths, an edge that has few others near it gets up to this multiple. They are counted
# at so many points along it, on a grid with so many cells to a side.
_MOST_LONELY_OPACITY = 3.5
_CROWD_SAMPLES = 15
_CROWD_CELLS = 24
# So much length times opacity in a cell gives about half the tone of a node. Where there is more,
# the opacity is halved, up to so many times.
_MOST_CROWD_INK = 3.0
_MOST_HALVINGS = 3
# Edges in chosen colours are wider too, by this share for each unit of opacity.
_CHOSEN_WIDENING = 1.5

# The points along a bundled edge. Among very many, half as many are smooth enough.
_CURVE_POINTS = 24
_MANY_CURVES = 20_000
# As shares of the outer radius: the gap between parallel edges, and the width of all together.
_BOW_GAP = 0.009
_BOWS_WIDTH = 0.06
_BOW_POINTS = 9


class Edges(NamedTuple):
    """In the order of drawing."""

    first: np.ndarray
    second: np.ndarray
    places: np.ndarray  # In the network's list of edges, if each has a style of its own.
    curves: np.ndarray | None  # The points along each; None for straight lines.
    colors: np.ndarray  # RGBA for each, or one row for all.
    widths: np.ndarray  # In points: for each, or one for all.
    choice: Choice
    arrows: str | None  # "heads", or "shade": darker toward the target.
    by_wedge: bool  # They take the colour of their wedge.
    by_strength: bool  # The stronger are more opaque.
    keys: list[Key]
    texts: list[str]  # Empty unless they are labelled.
    loops: Loops | None  # None if there are none, or if they are not drawn.

    @property
    def bundled(self) -> bool:
        return _is_bundled(self.choice)

    @property
    def shaded(self) -> bool:
        return self.choice.chosen == "shaded"

    @property
    def thinned(self) -> bool:
        return _is_thinned(self.choice)


class _Shown(NamedTuple):
    """The edges to draw: those between wedges first, so that they lie underneath."""

    first: np.ndarray
    second: np.ndarray
    between: np.ndarray
    places: np.ndarray  # In the network's list of edges, if any style needs that.


def _is_bundled(choice: Choice) -> bool:
    return choice.chosen in ("bundled", "bundled backbone")


def _is_thinned(choice: Choice) -> bool:
    return choice.chosen in ("backbone", "bundled backbone")


def build_edges(
    layout: Layout, style: Style, theme: Theme, wedges: np.ndarray | None, tints: np.ndarray | None
) -> Edges:
    """tints has a colour for each node, which its edges take inside a wedge."""
    network = layout.network
    choice = _choose(layout, style.edges, in_wedges=wedges is not None)
    if choice.reason == "loose wedges":  # In colour, the few edges inside them would stand out.
        tints = None
    directed = _shows_directions(layout, style)
    styles = edge_styles(network, style, theme)
    shown = _shown(layout, choice, wedges, styles, directed)

    length = ink(layout.positions, shown.first, shown.second, layout.scale.outer)
    opacity = float(np.clip(_TONE / np.sqrt(length + 1), *_OPACITY_RANGE))
    colors, widths = _listed_strokes(styles, choice, theme, opacity)
    loops = _loops(layout, choice, styles, colors, widths)
    colors = for_edges(colors, shown.places)
    by_wedge = False
    if styles.colors is None and tints is not None:
        by_wedge = True
        colors = _wedge_colors(layout, shown, tints, theme, opacity, choice)
        if choice.reason == "open core":
            colors = _faint_where_crowded(colors, layout, shown)
    is_unstyled = styles.colors is None and styles.widths is None
    by_strength = choice.chosen == "shaded" and is_unstyled and np.ptp(network.adjacency.data) > 0
    if by_strength:
        colors = _opaque_by_strength(colors, network.adjacency[shown.first, shown.second])
    elif choice.chosen == "shaded" and is_unstyled and len(shown.first) <= _MANY_CURVES:
        colors = _opaque_where_lonely(colors, layout, shown)

    return Edges(
        first=shown.first,
        second=shown.second,
        places=shown.places,
        curves=_curves(layout, shown, choice, styled=styles.part_repeats),
        colors=colors,
        widths=for_edges(widths, shown.places),
        choice=choice,
        arrows=_kind_of_arrows(layout, shown, choice) if directed else None,
        by_wedge=by_wedge,
        by_strength=bool(by_strength),
        keys=styles.keys if len(shown.first) or loops else [],
        texts=label_texts(styles.labels, shown.places),
        loops=loops,
    )


def _shown(
    layout: Layout, choice: Choice, wedges: np.ndarray | None, styles: EdgeStyles, directed: bool
) -> _Shown:
    first, second, _ = simple_edges(layout.network)
    if _is_thinned(choice):
        kept = backbone(layout, wedges)
    else:
        kept = np.full(len(first), choice.chosen != "none")
    first = first[kept]
    second = second[kept]
    places = np.arange(len(first))
    if directed or styles.differ:
        first, second, places = listed_among(
            layout.network, first, second, directed, styles.part_repeats
        )
    return _in_drawing_order(first, second, places, wedges)


def _listed_strokes(
    styles: EdgeStyles, choice: Choice, theme: Theme, opacity: float
) -> tuple[np.ndarray, np.ndarray]:
    """The colours and the widths, for each listed edge or one for all."""
    width_range = _BUNDLED_WIDTH_RANGE if _is_bundled(choice) else _WIDTH_RANGE
    widths = np.clip([_WIDTH_PER_OPACITY * opacity], *width_range)
    colors = rgba_rows(theme.edge) * [1, 1, 1, opacity]
    if styles.colors is not None:
        colors = styles.colors * [1, 1, 1, _scaled(opacity, *_CHOSEN_OPACITY)]
        widths *= 1 + _CHOSEN_WIDENING * opacity
    if styles.widths is not None:
        widths = styles.widths
    return colors, widths


def _loops(
    layout: Layout, choice: Choice, styles: EdgeStyles, colors: np.ndarray, widths: np.ndarray
) -> Loops | None:
    network = layout.network
    has_room = network.n_nodes <= MOST_NODES_FOR_LOOPS and layout.positions.shape[1] == 2
    if not has_room or choice.chosen == "none":
        return None
    places = listed_loops(network)
    if not len(places):
        return None
    if not styles.part_repeats:
        places = places[np.unique(network.edge_list[places, 0], return_index=True)[1]]
    return build_loops(
        layout,
        rows=network.edge_list[places, 0],
        colors=for_edges(colors, places),
        widths=for_edges(widths, places),
        texts=label_texts(styles.labels, places),
    )


def _choose(layout: Layout, asked: bool | str, in_wedges: bool) -> Choice:
    if asked == "auto":
        return edges_of_map(layout, in_wedges)
    if asked == "bundled" and layout.positions.shape[1] != 2:
        raise ValueError("Bundles need n_components=2. Use edges='straight' or 'backbone'.")
    return Choice(EDGES, asked if isinstance(asked, str) else "none", "asked")


def _shows_directions(layout: Layout, style: Style) -> bool:
    if style.arrows is None:
        return has_one_way_edges(layout.network)
    if style.arrows and not layout.network.directed:
        raise ValueError(
            "arrows=True needs directions, but the network has none. Pass directed=True to "
            "as_network or read_network (--directed)."
        )
    return bool(style.arrows)


def _kind_of_arrows(layout: Layout, shown: _Shown, choice: Choice) -> str:
    flat = layout.positions.shape[1] == 2
    if flat and choice.chosen in ("straight", "backbone") and len(shown.first) <= _MOST_HEADS:
        return "heads"
    return "shade"


def _in_drawing_order(
    first: np.ndarray, second: np.ndarray, places: np.ndarray, wedges: np.ndarray | None
) -> _Shown:
    if wedges is None:
        return _Shown(first, second, np.zeros(len(first), bool), places)
    between = wedges[first] != wedges[second]
    order = np.argsort(~between, kind="stable")
    return _Shown(first[order], second[order], between[order], places[order])


def _scaled(opacity: float, factor: float, most: float) -> float:
    return min(factor * opacity, most)


def _wedge_colors(
    layout: Layout, shown: _Shown, tints: np.ndarray, theme: Theme, opacity: float, choice: Choice
) -> np.ndarray:
    """Inside a wedge an edge has the colour of its outer end, and between two it is grey."""
    first_is_outer = layout.radii[shown.first] > layout.radii[shown.second]
    colors = tints[np.where(first_is_outer, shown.first, shown.second)].astype(np.float32)
    inside = _SHADED_INSIDE_OPACITY if choice.chosen == "shaded" else _INSIDE_OPACITY
    colors[:, 3] = _scaled(opacity, *inside)
    colors[shown.between] = rgba_rows(theme.edge)[0]
    colors[shown.between, 3] = _scaled(opacity, *_BETWEEN_OPACITY)
    return colors


def _opaque_by_strength(colors: np.ndarray, strengths: np.ndarray) -> np.ndarray:
    share_weaker = np.searchsorted(np.sort(strengths), strengths) / len(strengths)
    factors = np.interp(share_weaker**_STRENGTH_POWER, (0, 1), _STRENGTH_OPACITY)
    colors = np.broadcast_to(colors, (len(strengths), 4)).copy()
    colors[:, 3] = np.minimum(colors[:, 3] * factors, 1)
    return colors


def _opaque_where_lonely(colors: np.ndarray, layout: Layout, shown: _Shown) -> np.ndarray:
    """An edge that is faint enough for a crowd would vanish by itself, and with it a bridge."""
    crowds = _crowds(layout, shown)
    # With the root, a denser place is still the darker one.
    factors = np.clip(np.sqrt(np.median(crowds) / crowds), 1, _MOST_LONELY_OPACITY)
    colors = np.broadcast_to(colors, (len(factors), 4)).copy()
    colors[:, 3] = np.minimum(colors[:, 3] * factors, 1)
    return colors


def _faint_where_crowded(colors: np.ndarray, layout: Layout, shown: _Shown) -> np.ndarray:
    """Else the edges of a dense wedge would merge into a blot that hides nodes of their colour."""
    halvings = np.log2(colors[:, 3] * _crowds(layout, shown) / _MOST_CROWD_INK)
    colors = colors.copy()
    # Whole steps keep the colours few, and a page small.
    colors[:, 3] /= 2 ** np.clip(np.round(halvings), 0, _MOST_HALVINGS)
    return colors


def _crowds(layout: Layout, shown: _Shown) -> np.ndarray:
    """For each edge, the length of all edges in a typical cell along it, in outer radii."""
    points = (layout.positions - layout.scale.centre) / layout.scale.outer
    samples = straight(points[shown.first], points[shown.second], _CROWD_SAMPLES)
    cells = np.clip((samples + 1) / 2 * _CROWD_CELLS, 0, _CROWD_CELLS - 1).astype(np.intp)
    cells = cells[..., 0] * _CROWD_CELLS + cells[..., 1]
    lengths = np.linalg.norm(samples[:, -1] - samples[:, 0], axis=1)
    density = np.bincount(cells.ravel(), np.repeat(lengths / _CROWD_SAMPLES, _CROWD_SAMPLES))
    return np.median(density[cells], axis=1) + np.finfo(np.float32).eps


def _curves(layout: Layout, shown: _Shown, choice: Choice, styled: bool) -> np.ndarray | None:
    if _is_bundled(choice):
        return _bundles(layout, shown)
    if styled and layout.positions.shape[1] == 2 and len(shown.first) <= _MOST_BOWED:
        return _bows(layout, shown.first, shown.second)
    return None


def _bundles(layout: Layout, shown: _Shown) -> np.ndarray:
    centre = np.array(layout.scale.centre)
    points = (layout.positions - centre) / layout.scale.outer
    n_points = _CURVE_POINTS if len(shown.first) <= _MANY_CURVES else _CURVE_POINTS // 2
    curves = straight(points[shown.first], points[shown.second], n_points)
    # Edges between wedges are bundled apart, or they would vanish into the wedges' own trunks.
    for part in np.split(curves, [shown.between.sum()]):
        if len(part):
            bundle(part)
    curves *= layout.scale.outer
    curves += centre
    return curves


def _bows(layout: Layout, first: np.ndarray, second: np.ndarray) -> np.ndarray | None:
    """Bow edges that join the same two nodes apart, so that each one's style shows."""
    low = np.minimum(first, second).astype(np.int64)
    high = np.maximum(first, second)
    keys = low * len(layout.radii) + high
    _, pair, counts = np.unique(keys, return_inverse=True, return_counts=True)
    if counts.max(initial=0) < 2:
        return None
    number_in_pair = np.empty(len(pair))
    starts_of_pairs = np.repeat(np.cumsum(counts) - counts, counts)
    number_in_pair[np.argsort(pair, kind="stable")] = np.arange(len(pair)) - starts_of_pairs
    gaps = np.minimum(_BOW_GAP, _BOWS_WIDTH / counts[pair]) * layout.scale.outer
    heights = (number_in_pair - (counts[pair] - 1) / 2) * gaps

    points = layout.positions
    across = directions((points[high] - points[low])[:, ::-1] * [-1, 1])
    # Flatter than a sine, so that the edges part soon after they leave their nodes.
    swell = np.sin(np.linspace(0, np.pi, _BOW_POINTS)).round(9)[:, None] ** 0.6
    lines = straight(points[first], points[second], _BOW_POINTS)
    return lines + (heights[:, None] * across)[:, None] * swell
