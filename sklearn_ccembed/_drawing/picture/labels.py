"""Labels that find a free place whenever the figure is drawn, so at any size and zoom."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation, Text
from mpl_toolkits.mplot3d import Axes3D, proj3d

from ..colors import rgba_rows, to_hex
from ..scene import Scene
from ..style import DISC_POINTS
from .text import Properties, backing, literal

_REACHES = (5, 14, 26, 40, 58, 80, 105, 135)
_TURNS = np.radians([0, 30, -30, 60, -60, 90, -90, 120, -120, 150, -150, 180])
# Labels that the user did not ask for cover at most this share of the axes.
_MOST_COVERED = 0.07
_KEPT_CLEAR = 40
# Where the arcs' outer edge lies, as a share of the outer radius.
RIM = 1.06
_RIM_TURNS = np.arange(-12, 13) * 0.025
_RIM_REACHES = np.array([2, 7, 13, 19, 25, 37, 49, 61])


class LabelPlacer(Artist):
    """The rim's names come first, then the nodes' by importance. One without a place is hidden."""

    def __init__(self, ax: Axes, scene: Scene, fontsize: float) -> None:
        super().__init__()
        self.ax: Axes3D = ax
        self.scene = scene
        self.fixtures: list[Artist] = []
        self.obstacles: list[Artist] = []  # The rings' labels, which give way to each other.
        self.points = scene.positions[scene.labels.rows]
        style = {
            "fontsize": fontsize - 0.5 * scene.is_map,
            "color": scene.theme.ink,
            "bbox": backing(scene.theme),
        }
        self.labels = [self._add(*label, style) for label in zip(scene.labels.texts, self.points)]
        self.angles = np.array([(arc.start + arc.stop) / 2 for arc in scene.arcs])
        self.rim = [
            self._add(
                arc.name,
                self._on_rim(angle),
                {
                    "fontsize": fontsize + 0.5,
                    "color": _legible(arc.color, scene),
                    "fontweight": "bold",
                },
            )
            for arc, angle in zip(scene.arcs, self.angles)
        ]
        self.set_zorder(4.5)
        self.set_in_layout(False)
        ax.add_artist(self)

    def _on_rim(self, angle: float) -> np.ndarray:
        return self.scene.centre + RIM * self.scene.outer * np.array([np.cos(angle), np.sin(angle)])

    def rim_sizes(self) -> np.ndarray:
        """The width and the height of each of the rim's names, in points."""
        sizes = [Text.get_window_extent(label).size for label in self.rim]
        return np.array(sizes).reshape(-1, 2) * 72 / self.ax.figure.dpi

    def _add(self, text: str, point: np.ndarray, style: Properties) -> Annotation:
        line = {"arrowstyle": "-", "lw": 0.45, "color": style["color"], "shrinkA": 0, "shrinkB": 1}
        return self.ax.annotate(
            text,
            point[:2],
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            zorder=6,
            arrowprops=line,
            in_layout=False,
            **style,
            **literal(text),
        )

    def draw(self, renderer: RendererBase) -> None:
        ax, flat = self.ax, self.points
        if flat.shape[1] == 3:
            flat = np.column_stack(proj3d.proj_transform(*flat.T, ax.M)[:2])
        anchors, per_point = (
            ax.transData.transform(flat),
            np.asarray(renderer.points_to_pixels(1.0)).item(),
        )
        room = _Room(ax.bbox.extents, per_point)
        for artist in self.obstacles:
            artist.set_visible(True)
            artist.set_visible(room.take(np.array(artist.get_window_extent(renderer).extents)))
        room.taken += [np.array(x.get_window_extent(renderer).extents) for x in self.fixtures]
        for label, angle in zip(self.rim, self.angles):
            self._place_on_rim(label, angle, room, renderer)

        scene = self.scene
        if scene.is_map and flat.shape == self.points.shape:  # Leave the centre in view.
            top = scene.order[::-1][:_KEPT_CLEAR]
            dots = ax.transData.transform(scene.positions[top])
            zoom = np.ptp(ax.transData.transform([[0, 0], [scene.outer, 0]])[:, 0]) / DISC_POINTS
            reach = np.sqrt(scene.areas[top, None]) * zoom / 2 - per_point
            room.taken += list(np.hstack((dots - reach, dots + reach)))
        room.taken += [np.r_[a - 2 * per_point, a + 2 * per_point] for a in anchors[:100]]
        allowance = np.inf if scene.labels.chosen else _MOST_COVERED * ax.bbox.size.prod()
        for label, xy, anchor in zip(self.labels, flat, anchors):
            label.xy = tuple(xy)
            half = _half_size(label, renderer) + 1.5 * per_point
            away = anchor - anchors.mean(axis=0)
            offsets = _around(
                np.arctan2(away[1], away[0]) + _TURNS, half, np.multiply(_REACHES, per_point)
            )
            if room.place(label, anchor, half, offsets if allowance > 0 else offsets[:0]):
                allowance -= 4 * half.prod()

    def _place_on_rim(
        self, label: Annotation, angle: float, room: "_Room", renderer: RendererBase
    ) -> None:
        """Just outside its arc; failing that, a little along the rim or farther out."""
        half = _half_size(label, renderer) + room.per_point
        centre, anchor = self.ax.transData.transform([self.scene.centre, self._on_rim(angle)])
        radius = np.linalg.norm(anchor - centre)
        turns, reaches = (a.ravel() for a in np.meshgrid(_RIM_TURNS, _RIM_REACHES * room.per_point))
        ways = np.column_stack((np.cos(angle + turns), np.sin(angle + turns)))
        # The box touches the circle with the side or the corner that faces it.
        middles = centre + ways * (radius + reaches)[:, None] + np.clip(3 * ways, -1, 1) * half
        nearest = np.linalg.norm(np.maximum(np.abs(middles - centre) - half, 0), axis=1)
        middles += ways * np.maximum(radius + reaches - nearest, 0)[:, None]
        order = np.argsort(reaches + 0.8 * radius * np.abs(turns), kind="stable")
        room.place(label, anchor, half, middles[order] - anchor)


def _legible(color: np.ndarray, scene: Scene) -> str:
    """A little toward the ink, since thin letters look paler than an arc of the same colour."""
    return to_hex(0.78 * color + 0.22 * rgba_rows(scene.theme.ink)[0])


def _half_size(label: Annotation, renderer: RendererBase) -> np.ndarray:
    label.set_visible(True)
    return np.array(Text.get_window_extent(label, renderer).size) / 2


def _around(angles: np.ndarray, half: np.ndarray, reaches: np.ndarray) -> np.ndarray:
    """Where a box's middle goes, for its edge to lie at each reach in each direction."""
    ways = np.column_stack((np.cos(angles), np.sin(angles)))
    to_edge = 1 / np.abs(ways / half).max(axis=1, keepdims=True)
    return np.concatenate([ways * (to_edge + reach) for reach in reaches])


class _Room:
    """The frame and the boxes in it that are taken, in pixels."""

    def __init__(self, frame: np.ndarray, per_point: float) -> None:
        self.frame, self.per_point = frame, per_point
        self.taken = [np.full(4, -np.inf)]

    def take(self, box: np.ndarray) -> bool:
        """Take a box if it is free."""
        others = np.array(self.taken)
        free = not np.any(((box[:2] <= others[:, 2:]) & (box[2:] >= others[:, :2])).all(axis=1))
        self.taken += [box] * free
        return free

    def place(
        self, label: Annotation, anchor: np.ndarray, half: np.ndarray, offsets: np.ndarray
    ) -> bool:
        """Give the label the first free offset, or hide it."""
        boxes, others = (
            np.hstack((anchor + offsets - half, anchor + offsets + half)),
            np.array(self.taken),
        )
        hit = (boxes[:, None, :2] < others[:, 2:]) & (boxes[:, None, 2:] > others[:, :2])
        inside = (boxes[:, :2] >= self.frame[:2]) & (boxes[:, 2:] <= self.frame[2:])
        free = inside.all(axis=1) & ~np.any(hit.all(axis=2), axis=1)
        label.set_visible(bool(free.any()))
        if free.any():
            label.xyann = tuple(offsets[free.argmax()] / self.per_point)
            self.taken.append(boxes[free.argmax()])
        return bool(free.any())
