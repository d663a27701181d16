"""Edges in a matplotlib picture: lines while they can be told apart, then an image."""

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Line3DCollection

from ..._base.arrays import fixed_sample
from ..._base.geometry import TAU, angles_of, directions
from ..bundling import straight
from ..edge_styles import for_edges
from ..edges import SHADES, Edges
from ..scene import Scene
from ..style import DISC_POINTS
from .density import draw_density
from .edge_labels import EdgeLabels
from .text import Properties
from .units import pixels_per_point

# Past this many lines, or points along them, matplotlib is slow and the lines are one blot. They
# become a density image, or in 3-D a sample.
_MOST_LINES = 50_000
_MOST_POINTS = 300_000
# The edges of a dense network are long and slow to draw, so they become that image sooner.
_MOST_SHADED_EDGES = 6000
# Past this many, SVG and PDF hold the lines as an image, which keeps the file small.
_MOST_VECTOR_LINES = 8000
_MOST_VECTOR_POINTS = 80_000
_LOOP_POINTS = 33

# An arrowhead is this many times as opaque as its edge.
_HEAD_OPACITY = 1.6
# Its length in points is the first, plus the second times its edge's width.
_HEAD_LENGTH = 4.5
_HEAD_LENGTH_PER_WIDTH = 1.6
# It covers at most this share of its edge, so that two opposite heads do not meet.
_HEAD_MOST_SHARE = 0.45
# Half its width, as a share of its length.
_HEAD_SPREAD = 0.36
# The points between its tip and its target's marker.
_HEAD_GAP = 0.2


def draw_edges(ax: Axes3D, scene: Scene, thinning: float) -> None:
    if len(scene.edges.first):
        _draw_between_nodes(ax, scene, thinning)
    _draw_loops(ax, scene, thinning)


def _draw_between_nodes(ax: Axes3D, scene: Scene, thinning: float) -> None:
    edges = scene.edges
    shades = SHADES if edges.arrows == "shade" else (1.0,)
    curves = _curves(scene)
    n_lines = len(curves) * len(shades)
    n_points = len(curves) * curves.shape[1]
    too_many = n_lines > _MOST_LINES or n_points > _MOST_POINTS
    too_many |= edges.shaded and len(curves) > _MOST_SHADED_EDGES
    if too_many and scene.flat:
        draw_density(ax, edges, curves)
    else:
        _draw_lines(ax, edges, curves, shades, thinning)


def _draw_loops(ax: Axes3D, scene: Scene, thinning: float) -> None:
    loops = scene.edges.loops
    if loops is not None:
        widths = loops.widths * thinning
        lines = LineCollection(_loop_curves(scene), colors=loops.colors, linewidths=widths)
        lines.set(zorder=2, clip_on=False)
        ax.add_collection(lines, autolim=False)


def draw_edge_labels(ax: Axes3D, scene: Scene, fontsize: float) -> None:
    edges = scene.edges
    texts = edges.texts + (edges.loops.texts if edges.loops else [])
    if any(texts):
        EdgeLabels(ax, scene, [*_curves(scene), *_loop_curves(scene)], texts, fontsize)


def _loop_curves(scene: Scene) -> list[np.ndarray]:
    """Circles that start and end at the middles of their nodes."""
    loops = scene.edges.loops
    if loops is None:
        return []
    diameters = np.sqrt(scene.areas[loops.rows]) / 2 + loops.reaches
    radii = diameters / 2 * scene.outer / DISC_POINTS
    middles = scene.positions[loops.rows] + radii[:, None] * loops.ways
    angles = angles_of(-loops.ways)[:, None] + np.linspace(0, TAU, _LOOP_POINTS)
    circles = np.stack((np.cos(angles), np.sin(angles)), axis=-1)
    return list(middles[:, None] + radii[:, None, None] * circles)


def _curves(scene: Scene) -> np.ndarray:
    """The points along each edge. A straight one needs two, or a piece for each shade."""
    edges = scene.edges
    if edges.curves is not None:
        return edges.curves
    starts = scene.positions[edges.first]
    ends = scene.positions[edges.second]
    if edges.arrows == "shade":
        return straight(starts, ends, len(SHADES) + 1)
    return np.stack((starts, ends), axis=1)


def _draw_lines(
    ax: Axes3D, edges: Edges, curves: np.ndarray, shades: tuple[float, ...], thinning: float
) -> None:
    """Cut each curve into a piece for each shade, and add one collection for each shade."""
    count, n_points, dims = curves.shape
    sample = np.sort(fixed_sample(count, _MOST_LINES))
    colors = for_edges(edges.colors, sample)
    # In a vector file, a shaded edge takes about the room of four plain ones.
    n_lines = 4 * count if len(shades) > 1 else count
    style: Properties = {
        "linewidths": for_edges(edges.widths, sample) * thinning,
        "zorder": 2,
        "capstyle": "butt",
        "rasterized": n_lines > _MOST_VECTOR_LINES or count * n_points > _MOST_VECTOR_POINTS,
    }
    cuts = np.linspace(0, n_points - 1, len(shades) + 1).astype(int)
    for shade, start, stop in zip(shades, cuts, cuts[1:]):
        pieces = list(curves[sample, start : stop + 1])
        style["colors"] = _more_opaque(colors, shade)
        if dims == 3:
            ax.add_collection3d(Line3DCollection(pieces, **style))
        else:
            ax.add_collection(LineCollection(pieces, **style))


def _more_opaque(colors: np.ndarray, factor: float) -> np.ndarray:
    return np.minimum(colors * [1, 1, 1, factor], 1)


class Arrowheads(PolyCollection):
    """Heads that stop at the edge of their target's marker, at any size and zoom."""

    def __init__(self, ax: Axes3D, scene: Scene, thinning: float) -> None:
        colors = _more_opaque(scene.edges.colors, _HEAD_OPACITY)
        super().__init__([], facecolors=colors, linewidths=0, zorder=2.5)
        self.scene = scene
        self.thinning = thinning  # Heads shrink with their lines, or they would dwarf the nodes.
        self.nodes: PathCollection | None = None
        ax.add_collection(self, autolim=False)

    def draw(self, renderer: RendererBase) -> None:
        to_data = self.get_transform().inverted()
        corners = to_data.transform(self._corners(pixels_per_point(renderer)).reshape(-1, 2))
        self.set_verts(list(corners.reshape(-1, 3, 2)))
        super().draw(renderer)

    def _corners(self, per_point: float) -> np.ndarray:
        """The three corners of each head, in pixels, with the tip first."""
        edges = self.scene.edges
        to_pixels = self.get_transform().transform
        starts = to_pixels(self.scene.positions[edges.first])
        ends = to_pixels(self.scene.positions[edges.second])
        last_bends = starts if edges.curves is None else to_pixels(edges.curves[:, -2])
        ways = directions(ends - last_bends)
        tips = ends - ways * ((self._marker_reaches(ways) + _HEAD_GAP) * per_point)[:, None]
        lengths = np.minimum(
            (_HEAD_LENGTH + _HEAD_LENGTH_PER_WIDTH * edges.widths) * self.thinning * per_point,
            _HEAD_MOST_SHARE * np.linalg.norm(ends - starts, axis=1),
        )
        back = ways * lengths[:, None]
        side = _HEAD_SPREAD * back[:, ::-1] * [-1, 1]
        return np.stack((tips, tips - back + side, tips - back - side), axis=1)

    def _marker_reaches(self, ways: np.ndarray) -> np.ndarray:
        """The points from each target's middle to its marker's outline, along its edge."""
        scene = self.scene
        targets = scene.edges.second
        radii = np.zeros(len(scene.order))
        if self.nodes is not None:
            radii[scene.order] = np.sqrt(self.nodes.get_sizes()) / 2
        if scene.squares is None:
            return radii[targets]
        # A square reaches farther toward its corners.
        return radii[targets] / np.where(scene.squares[targets], np.abs(ways).max(axis=1), 1)
