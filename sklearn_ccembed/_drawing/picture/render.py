"""The parts of a Scene, put on matplotlib axes of any size."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Wedge
from matplotlib.text import Text
from mpl_toolkits.mplot3d import Axes3D

from ..._solvers.rings import TAU
from ..colors import rgba_rows, to_hex
from ..encodings import Legend, Ramp
from ..scene import Scene
from ..style import DISC_POINTS
from .keys import add_legends, add_ramp
from .labels import RIM, LabelPlacer
from .lines import Arrowheads, draw_edges
from .text import Properties, backing, literal

_MOST_VECTOR_NODES, _MOST_OUTLINED = 10_000, 2000
_ROOM_FOR_RANKING = 480  # Points of width.


def render(ax: Axes3D, scene: Scene, with_keys: bool) -> None:
    if scene.title and not ax.get_title():
        ax.set_title(scene.title, color=scene.theme.ink, **literal(scene.title))
    flat, keys = scene.positions.shape[1] == 2, scene.keys if with_keys else []
    fontsize = float(np.clip(8 * (_points(ax).min() / 380) ** 0.5, 5.5, 8))
    if _points(ax)[0] < _ROOM_FOR_RANKING:
        keys = [key for key in keys if key is not scene.ranking]
    for ramp in (key for key in keys if isinstance(key, Ramp)):
        share = np.clip(6.5 * fontsize / _points(ax)[0], 0.05, 0.3)
        add_ramp(
            ax, ramp, scene.theme, fontsize, 0.05 if ax.figure.get_constrained_layout() else share
        )
    size = _points(ax)
    legends = add_legends(
        ax, [key for key in keys if isinstance(key, Legend)], scene.theme, fontsize, size[1]
    )
    placer = LabelPlacer(ax, scene, fontsize if size.min() > 300 else fontsize - 1)
    texts = [_draw_caption(ax, scene, fontsize, size[0])] if scene.caption else []

    # Legends and the caption get strips of their own, so they are neither cut off nor in the way.
    def extent(artists: Sequence[Artist], axis: int) -> float:
        sizes = [artist.get_window_extent().size[axis] * 72 / ax.figure.dpi for artist in artists]
        return min(max(sizes, default=0), size[axis] / 2)

    strips = np.array([extent(legends, 0), extent(texts, 1) + 4 * len(texts)])
    if (
        len(keys) == 1 and keys[0] is scene.ranking
    ):  # It is short, and reaches into the free corner.
        strips[0] *= 0.55
    reach = (RIM + 0.01 if scene.arcs else 1.06) * max(np.abs(scene.positions).max(), scene.outer)
    radius, margins = _fit_disc(size - strips, placer.angles, placer.rim_sizes())
    per_unit = radius / reach
    zoom = per_unit * scene.outer / DISC_POINTS

    draw_edges(ax, scene, min(zoom, 1.0) if scene.is_map else 1.0)
    shrink = zoom**2 if scene.is_map else min(1.0, (zoom / 0.83) ** 1.3)
    heads = Arrowheads(ax, scene) if scene.edges.arrows == "heads" else None
    nodes = _draw_nodes(ax, scene, 1.0 if scene.fixed_areas else shrink)
    if heads:
        heads.nodes = nodes
    placer.obstacles = _draw_rings(ax, scene, fontsize - 1)
    placer.fixtures = [*legends, *texts]
    _draw_arcs(ax, scene)
    if flat:
        (left, bottom), (right, top) = (radius + margins + strips * [[0, 1], [1, 0]]) / per_unit
        if scene.caption:  # It was wrapped to the whole width.
            spare = max(0, size[0] / per_unit - left - right) / 2
            left, right = left + spare, right + spare
        ax.set(xlim=(-left, right), ylim=(-bottom, top), aspect="equal")
        if scene.is_map:
            _Follower(
                ax, nodes if not scene.fixed_areas else None, texts, (left + right) * per_unit
            )
    else:
        ax.set(xlim=(-reach, reach), ylim=(-reach, reach), zlim=(-reach, reach))
        ax.set_box_aspect((1, 1, 1), zoom=1.5)
    ax.set_axis_off()


def _fit_disc(room: np.ndarray, angles: np.ndarray, names: np.ndarray) -> tuple[float, np.ndarray]:
    """The largest radius that leaves the rim's names room, and how far they stand out of it."""
    ways = np.column_stack((np.cos(angles), np.sin(angles)))
    for radius in room.min() / 2 * np.linspace(1, 0.5, 51):
        middles = ways * (radius + 8) + np.clip(3 * ways, -1, 1) * names / 2
        corners = np.stack((names / 2 - middles, middles + names / 2))
        margins = corners.max(axis=1, initial=radius) - radius
        if len(angles):  # Crowded names move out by a line or two.
            margins = np.maximum(margins + 6, names[:, 1].max() * (1.4 + (len(angles) > 10)))
        if np.all(2 * radius + margins.sum(axis=0) <= room * 1.0001):
            break
    return radius, margins


class _Follower(Artist):
    """Keeps a map's markers and caption in proportion when its axes change their size."""

    def __init__(
        self, ax: Axes, nodes: PathCollection | None, texts: list[Text], width: float
    ) -> None:
        super().__init__()
        self.ax, self.nodes, self.width = ax, nodes, width
        self.areas = np.array([] if nodes is None else nodes.get_sizes())
        self.texts = [(text, float(text.get_fontsize())) for text in texts]
        self.set(zorder=0, in_layout=False)
        ax.add_artist(self)

    def draw(self, renderer: RendererBase) -> None:
        scale = self.ax.bbox.width * 72 / self.ax.figure.dpi / self.width
        if self.nodes is not None:
            self.nodes.set_sizes(self.areas * scale**2)
        for text, fontsize in self.texts:
            text.set_fontsize(fontsize * min(scale, 1))


def _draw_caption(ax: Axes3D, scene: Scene, fontsize: float, width: float) -> Text:
    style: Properties = {
        "color": scene.theme.soft_ink,
        "fontsize": fontsize - 1.5 * (width < 400),
        "linespacing": 1.35,
    }
    text = Text(
        0,
        0,
        scene.caption,
        va="bottom",
        transform=ax.transAxes,
        clip_on=False,
        in_layout=False,
        **style,
        **literal(scene.caption),
    )
    ax.add_artist(text)
    per_letter = text.get_window_extent().width * 72 / ax.figure.dpi / len(scene.caption)
    text.set_text(textwrap.fill(scene.caption, max(10, int(0.92 * width / per_letter))))
    return text


def _draw_arcs(ax: Axes3D, scene: Scene) -> None:
    for arc in scene.arcs:
        angles, outer = np.degrees([arc.start, arc.stop]), scene.outer
        ax.add_patch(
            Wedge(
                tuple(scene.centre),
                RIM * outer,
                *angles,
                width=0.024 * outer,
                fc=to_hex(arc.color),
                lw=0,
            )
        )


def _points(ax: Axes) -> np.ndarray:
    """The width and the height that the axes may fill."""
    return np.array(ax.get_position(original=True).size) * ax.figure.bbox.size * 72 / ax.figure.dpi


def _draw_nodes(ax: Axes3D, scene: Scene, shrink: float) -> PathCollection:
    order, outlined = scene.order, len(scene.order) <= _MOST_OUTLINED
    outlines = rgba_rows(scene.theme.background) * [1, 1, 1, outlined]
    widths = np.array([0.4 * outlined])
    if leaders := [arc.leader for arc in scene.arcs if arc.leader is not None]:
        leading = np.isin(order, leaders)
        outlines = np.where(leading[:, None], rgba_rows(scene.theme.ink), outlines)
        widths = np.where(leading, 0.8 * min(1, shrink**0.5), widths)
    nodes = ax.scatter(
        *scene.positions[order].T,
        c=scene.colors[order],
        s=scene.areas[order] * shrink,
        edgecolors=outlines,
        linewidths=widths,
        zorder=3,
        rasterized=len(order) > _MOST_VECTOR_NODES,
    )
    if scene.squares is not None and len(scene.centre) == 2:
        shapes = [
            (m := MarkerStyle(name)).get_path().transformed(m.get_transform()) for name in "os"
        ]
        nodes.set_paths([shapes[square] for square in scene.squares[order].tolist()])
    return nodes


def _draw_rings(ax: Axes3D, scene: Scene, fontsize: float) -> list[Artist]:
    def on_ring(radius: float, angles: np.ndarray) -> np.ndarray:
        circle = np.column_stack((np.cos(angles), np.sin(angles), 0 * angles))
        return (scene.centre + radius * circle[:, : len(scene.centre)]).T

    theme, crowded = scene.theme, len(scene.order) > _MOST_OUTLINED
    line: Properties = {
        "color": theme.ring,
        "lw": 0.6,
        "ls": (0, (3, 3)),
        "alpha": 0.7,
    }
    style: Properties = {"ha": "center", "va": "center", "color": theme.soft_ink, "zorder": 5}
    texts = []
    for radius, text in scene.rings:
        ax.plot(*on_ring(radius, np.linspace(0, TAU, 241)), zorder=4 if crowded else 1, **line)
        place = on_ring(radius, np.array([scene.ray]))[:, 0]
        texts.append(ax.text(*place, text, bbox=backing(theme), fontsize=fontsize, **style))
    return texts
