"""The parts of a Scene, put on matplotlib axes of any size."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Wedge
from matplotlib.text import Text
from mpl_toolkits.mplot3d import Axes3D

from ..._base.geometry import TAU
from ..colors import Theme, to_hex
from ..encodings import Legend, Ramp
from ..scene import Scene
from .figure import TextFigure
from .fitting import Fitter, area_factor, text_size
from .keys import add_ramp
from .labels import RIM
from .lines import Arrowheads, draw_edge_labels, draw_edges
from .markers import MOST_OUTLINED, draw_nodes
from .text import Properties, backing, literal, smaller

# The arcs' thickness, as a share of the outer radius.
_ARC_WIDTH = 0.024
# A title's size over the base size, as in matplotlib.
_TITLE_SHARE = 1.2
# Lines get thinner with a small map, but only to this share of their width.
_MIN_THINNING = 0.6
_RING_POINTS = 241
# In points: wider than most edges, so that the two are not confused.
_WHISKER_WIDTH = 1.5


def render(ax: Axes3D, scene: Scene, with_keys: bool, may_trim: bool) -> None:
    """Add the text first, fit the disc into the room that is left, and then fill the disc."""
    if scene.title and not ax.get_title():
        set_title(ax, scene.title, scene.theme, scene.font_size)
    if may_trim:  # The usual title would be twice as large as a column's text.
        ax.title.set_fontsize(_TITLE_SHARE * (text_size(ax, scene) + 1))
    ax.set_axis_off()
    keys = scene.keys if with_keys else []
    for key in keys:
        if isinstance(key, Ramp):
            add_ramp(ax, key, scene.theme, text_size(ax, scene))
    if may_trim and (engine := ax.figure.get_layout_engine()):
        engine.execute(ax.figure)
    fitter = Fitter(ax, scene, [key for key in keys if isinstance(key, Legend)], with_keys)
    samples = [line for part in fitter.parts for line in part.findobj(Line2D)]
    fitter.nodes = _draw_network(ax, scene, fitter.zoom, samples)
    fitter.placer.ring_labels = _draw_rings(ax, scene, smaller(fitter.fontsize))
    draw_edge_labels(ax, scene, smaller(fitter.fontsize))
    _draw_arcs(ax, scene)
    _draw_whiskers(ax, scene)
    fitter.set_limits()
    if may_trim:
        fitter.fit_figure()
        if isinstance(ax.figure, TextFigure):
            ax.figure.fit_height = fitter.fit_figure


def set_title(ax: Axes, title: str, theme: Theme, font_size: float | None) -> None:
    drawn = ax.set_title(title, color=theme.ink, wrap=True, **literal(title))
    if font_size is not None:
        drawn.set_fontsize(_TITLE_SHARE * font_size)


def _draw_network(
    ax: Axes3D, scene: Scene, zoom: float, line_samples: list[Line2D]
) -> PathCollection:
    """Add the edges as the first collection and the nodes as the last, where users expect them."""
    thinning = float(np.clip(zoom, _MIN_THINNING, 1)) if scene.is_map else 1.0
    draw_edges(ax, scene, thinning)
    for sample in line_samples:
        sample.set_linewidth(sample.get_linewidth() * thinning)
    heads = Arrowheads(ax, scene, thinning) if scene.edges.arrows == "heads" else None
    nodes = draw_nodes(ax, scene, area_factor(scene, zoom))
    if heads is not None:
        heads.nodes = nodes
    return nodes


def _draw_rings(ax: Axes3D, scene: Scene, fontsize: float) -> list[Text]:
    """Add the rings, and return their labels."""

    def on_ring(radius: float, angles: np.ndarray) -> np.ndarray:
        circle = np.column_stack((np.cos(angles), np.sin(angles), np.zeros_like(angles)))
        return (scene.centre + radius * circle[:, : len(scene.centre)]).T

    theme = scene.theme
    line: Properties = {"color": theme.ring, "lw": 0.6, "ls": (0, (3, 3)), "alpha": 0.7}
    # Many nodes would hide the rings, which then go on top.
    line["zorder"] = 4 if len(scene.order) > MOST_OUTLINED else 1
    style: Properties = {"ha": "center", "va": "center", "color": theme.soft_ink, "zorder": 5}
    labels = []
    for radius, text in scene.rings:
        ax.plot(*on_ring(radius, np.linspace(0, TAU, _RING_POINTS)), **line)
        place = on_ring(radius, np.array([scene.ray]))[:, 0]
        labels.append(ax.text(*place, text, bbox=backing(theme), fontsize=fontsize, **style))
    return labels


def _draw_whiskers(ax: Axes3D, scene: Scene) -> None:
    """As one line with breaks, over the edges and under the nodes."""
    if not len(scene.whiskers):
        return
    breaks = np.full_like(scene.whiskers[:, :1], np.nan)
    points = np.concatenate(np.concatenate((scene.whiskers, breaks), axis=1))
    ax.plot(*points.T, color=scene.theme.ink, lw=_WHISKER_WIDTH, zorder=2.5, gid="whiskers")


def _draw_arcs(ax: Axes3D, scene: Scene) -> None:
    for arc in scene.arcs:
        patch = Wedge(
            center=tuple(scene.centre),
            r=RIM * scene.outer,
            theta1=np.degrees(arc.start),
            theta2=np.degrees(arc.stop),
            width=_ARC_WIDTH * scene.outer,
            fc=to_hex(arc.color),
            lw=0,
        )
        ax.add_patch(patch)
