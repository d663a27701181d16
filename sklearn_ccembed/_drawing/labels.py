"""Text in a matplotlib picture: always literal, and never on top of other text."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib import font_manager, rcParams
from matplotlib.artist import Artist
from matplotlib.text import Annotation, Text
from mpl_toolkits.mplot3d import proj3d

_LONGEST = 40
_REACHES = (5, 14, 26, 40, 58, 80, 105, 135)
_TURNS = np.radians([0, 30, -30, 60, -60, 90, -90, 120, -120, 150, -150, 180])


def literal(text: str) -> dict[str, Any]:
    """Text properties under which "$x^$" is no formula, and any script finds its font."""
    foreign = frozenset(c for c in text if ord(c) > 0x24F)
    families = [*rcParams["font.family"], *_fallback_fonts(foreign)]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


@lru_cache(maxsize=256)
def _fallback_fonts(characters: frozenset[str]) -> list[str]:
    missing, names = {ord(c) for c in characters}, []
    fonts = [f for f in font_manager.fontManager.ttflist if f.style == "normal" and f.weight == 400]
    for font in sorted(
        fonts, key=lambda f: (f.name != "DejaVu Sans", "Sans" not in f.name, f.name)
    ):
        if not missing:
            break
        if "Last Resort" in font.name:
            continue
        try:
            found = missing & font_manager.get_font(font.fname).get_charmap().keys()
        except (OSError, RuntimeError):  # Listed, but gone or unreadable.
            continue
        if found:
            missing -= found
            names.append(font.name)
    return names


def backing() -> dict[str, Any]:
    """A pale box behind text. An outline would turn the text into paths in SVG and PDF."""
    return {"boxstyle": "round,pad=0.12", "fc": "white", "ec": "none", "alpha": 0.8}


def shorten(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "\u2026"


class NodeLabels(Artist):
    """Finds each label a free place whenever the figure is drawn, so at any size and zoom.

    Labels come most important first. One that finds no place is hidden.
    """

    def __init__(
        self, ax: Any, points: np.ndarray, names: list[str], obstacles: list[Text]
    ) -> None:
        super().__init__()
        self.points, self.obstacles = points, obstacles
        self.labels: list[Annotation] = [
            ax.annotate(
                shorten(name),
                point[:2],
                xytext=(0, 0),
                textcoords="offset points",
                ha="center",
                va="center",
                fontsize=8,
                color="#1a1a1a",
                zorder=6,
                bbox=backing(),
                arrowprops={
                    "arrowstyle": "-",
                    "lw": 0.5,
                    "color": "#333",
                    "shrinkA": 0,
                    "shrinkB": 1,
                },
                in_layout=False,
                **literal(name),
            )
            for point, name in zip(points, names)
        ]
        self.set_zorder(5.5)
        self.set_in_layout(False)
        ax.add_artist(self)

    def draw(self, renderer: Any) -> None:
        ax: Any = self.axes
        flat = self.points
        if flat.shape[1] == 3:
            flat = np.column_stack(proj3d.proj_transform(*flat.T, ax.M)[:2])
        anchors, per_point = ax.transData.transform(flat), renderer.points_to_pixels(1.0)
        outward = anchors - anchors.mean(axis=0)
        taken: list[Any] = [text.get_window_extent(renderer).extents for text in self.obstacles]
        taken += [np.concatenate((a - 2 * per_point, a + 2 * per_point)) for a in anchors[:100]]
        frame = ax.bbox.extents
        for label, xy, anchor, away in zip(self.labels, flat, anchors, outward):
            label.xy = tuple(xy)
            label.set_visible(True)
            half = np.array(Text.get_window_extent(label, renderer).size) / 2 + 1.5 * per_point
            angles = np.arctan2(away[1], away[0]) + _TURNS
            ways = np.column_stack((np.cos(angles), np.sin(angles)))
            to_edge = 1 / np.abs(ways / half).max(axis=1, keepdims=True)
            offsets = np.concatenate([ways * (to_edge + r * per_point) for r in _REACHES])
            boxes, others = (
                np.hstack((anchor + offsets - half, anchor + offsets + half)),
                np.array(taken),
            )
            hit = (boxes[:, None, :2] < others[:, 2:]) & (boxes[:, None, 2:] > others[:, :2])
            free = ~np.any(hit.all(axis=2), axis=1)
            free &= (boxes[:, :2] >= frame[:2]).all(axis=1) & (boxes[:, 2:] <= frame[2:]).all(
                axis=1
            )
            label.set_visible(bool(free.any()))
            if free.any():
                label.xyann = tuple(offsets[free.argmax()] / per_point)
                taken.append(boxes[free.argmax()])
