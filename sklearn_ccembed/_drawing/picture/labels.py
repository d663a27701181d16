"""Labels that find a free place whenever the figure is drawn, so at any size and zoom."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation, Text
from mpl_toolkits.mplot3d import Axes3D, proj3d

from ..scene import Scene
from .text import Properties, backing, literal

_REACHES = (5, 14, 26, 40, 58, 80, 105, 135)
_TURNS = np.radians([0, 30, -30, 60, -60, 90, -90, 120, -120, 150, -150, 180])
# Labels that the user did not ask for cover at most this share of the axes.
_MOST_COVERED = 0.07


class LabelPlacer(Artist):
    """Labels come most important first. One that finds no place is hidden."""

    def __init__(self, ax: Axes, scene: Scene, obstacles: list[Artist], fontsize: float) -> None:
        super().__init__()
        self.ax: Axes3D = ax
        self.scene, self.obstacles = scene, obstacles
        self.points = scene.positions[scene.labels.rows]
        style = {"fontsize": fontsize, "color": scene.theme.ink, "bbox": backing(scene.theme)}
        self.labels = [self._add(*label, style) for label in zip(scene.labels.texts, self.points)]
        self.set_zorder(5.5)
        self.set_in_layout(False)
        ax.add_artist(self)

    def _add(self, text: str, point: np.ndarray, style: Properties) -> Annotation:
        line = {"arrowstyle": "-", "lw": 0.5, "color": style["color"], "shrinkA": 0, "shrinkB": 1}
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
        room.taken += [
            np.array(artist.get_window_extent(renderer).extents) for artist in self.obstacles
        ]
        room.taken += [np.r_[a - 2 * per_point, a + 2 * per_point] for a in anchors[:100]]
        allowance = np.inf if self.scene.labels.chosen else _MOST_COVERED * ax.bbox.size.prod()
        for label, xy, anchor in zip(self.labels, flat, anchors):
            label.xy = tuple(xy)
            half = _half_size(label, renderer) + 1.5 * per_point
            away = anchor - anchors.mean(axis=0)
            offsets = _around(
                np.arctan2(away[1], away[0]) + _TURNS, half, np.multiply(_REACHES, per_point)
            )
            if room.place(label, anchor, half, offsets if allowance > 0 else offsets[:0]):
                allowance -= 4 * half.prod()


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
        self.taken = [np.zeros(4)]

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
