"""The parts of a Scene, put on matplotlib axes of any size."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from mpl_toolkits.mplot3d import Axes3D

from ..._solvers.rings import TAU
from ..encodings import Legend, Ramp
from ..scene import Scene
from ..style import DISC_POINTS
from .keys import add_legends, add_ramp
from .labels import LabelPlacer
from .lines import draw_edges
from .text import Properties, backing

_MOST_VECTOR_NODES, _MOST_OUTLINED = 10_000, 2000


def render(ax: Axes3D, scene: Scene, with_keys: bool) -> None:
    flat, keys = scene.positions.shape[1] == 2, scene.keys if with_keys else []
    fontsize = float(np.clip(8 * (_points(ax).min() / 380) ** 0.5, 5.5, 8))
    for ramp in (key for key in keys if isinstance(key, Ramp)):
        share = np.clip(6.5 * fontsize / _points(ax)[0], 0.05, 0.3)
        add_ramp(
            ax, ramp, scene.theme, fontsize, 0.05 if ax.figure.get_constrained_layout() else share
        )
    size = _points(ax)
    listed = [key for key in keys if isinstance(key, Legend)]
    legends = add_legends(ax, listed, scene.theme, fontsize, size[1])
    widths = [legend.get_window_extent().width * 72 / ax.figure.dpi for legend in legends]

    reach = 1.06 * max(np.abs(scene.positions).max(), scene.outer)
    # The legends get a strip of their own, so that they are neither cut off nor in the way.
    strip = min(max(widths, default=0), size[0] / 2)
    per_unit = min(size[0] - strip, size[1]) / (2 * reach)
    zoom = min(1.0, (per_unit * scene.outer / DISC_POINTS / 0.83) ** 1.3)

    draw_edges(ax, scene)
    _draw_nodes(ax, scene, 1.0 if scene.fixed_areas else zoom)
    obstacles = [*_draw_rings(ax, scene, fontsize - 1), *legends]
    ax.set(xlim=(-reach, reach + flat * strip / per_unit), ylim=(-reach, reach))
    if flat:
        ax.set_aspect("equal")
    else:
        ax.set_zlim(-reach, reach)
        ax.set_box_aspect((1, 1, 1), zoom=1.5)
    ax.set_axis_off()
    if scene.labels.texts:
        LabelPlacer(ax, scene, obstacles, fontsize)


def _points(ax: Axes) -> np.ndarray:
    """The width and the height that the axes may fill."""
    return np.array(ax.get_position(original=True).size) * ax.figure.bbox.size * 72 / ax.figure.dpi


def _draw_nodes(ax: Axes3D, scene: Scene, zoom: float) -> None:
    order, outlined = scene.order, len(scene.order) <= _MOST_OUTLINED
    ax.scatter(
        *scene.positions[order].T,
        c=scene.colors[order],
        s=scene.areas[order] * zoom,
        edgecolors=scene.theme.background if outlined else "none",
        linewidths=0.4 * outlined,
        zorder=3,
        rasterized=len(order) > _MOST_VECTOR_NODES,
    )


def _draw_rings(ax: Axes3D, scene: Scene, fontsize: float) -> list[Artist]:
    def on_ring(radius: float, angles: np.ndarray) -> np.ndarray:
        circle = np.column_stack((np.cos(angles), np.sin(angles), 0 * angles))
        return (scene.centre + radius * circle[:, : len(scene.centre)]).T

    theme, crowded = scene.theme, len(scene.order) > _MOST_OUTLINED
    line: Properties = {"color": theme.ring, "lw": 0.6, "ls": (0, (3, 3)), "alpha": 0.7}
    style: Properties = {"ha": "center", "va": "center", "color": theme.soft_ink, "zorder": 5}
    texts = []
    for radius, text in scene.rings:
        ax.plot(*on_ring(radius, np.linspace(0, TAU, 241)), zorder=4 if crowded else 1, **line)
        place = on_ring(radius, np.array([scene.ray]))[:, 0]
        texts.append(ax.text(*place, text, bbox=backing(theme), fontsize=fontsize, **style))
    return texts
