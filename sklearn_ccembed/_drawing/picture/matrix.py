"""The small matrix that shows how the wedges are tied."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.offsetbox import AnchoredOffsetbox, AuxTransformBox, HPacker, TextArea, VPacker
from matplotlib.transforms import Affine2D, Bbox

from ..colors import Theme, rgba_rows
from ..ties import Ties
from .text import Properties

# In font sizes: the most that a cell and the whole matrix measure, and the wedges' coloured bars.
_MAX_CELL = 1.6
_MAX_SIDE = 11.0
_BAR = 0.6
# The shade grows with the logarithm of the ratio to chance, between these ends. Any tie shows.
_RATIOS = (1 / 16, 4)
_SHADES = (0.1, 0.9)
_SAMPLES = {"0": 0, "\u00bc": 1 / 4, "1": 1, "4 \u00d7 chance": 4}
_SQUARE = np.array([[0, 0], [1, 0], [1, -1], [0, -1]])


class TiesMatrix(AnchoredOffsetbox):
    """A title, the cells with a bar of each wedge's colour above and beside them, and a key."""

    def __init__(self, ax: Axes, ties: Ties, theme: Theme, fontsize: float) -> None:
        self.theme = theme
        self.to_pixels = Affine2D().scale(fontsize / 72) + ax.figure.figure.dpi_scale_trans
        text: Properties = {"color": theme.ink, "fontsize": fontsize, "usetex": False}
        key: list[Artist] = []
        for name, ratio in _SAMPLES.items():
            sample = self._boxes([0.8 * _SQUARE], self._shaded(np.array([ratio])), theme.quiet)
            key += [sample, TextArea(f"{name} ", textprops=text)]
        rows: list[Artist] = [
            TextArea(ties.title, textprops=text | {"fontsize": fontsize + 1}),
            self._cells(ties),
            HPacker(children=key, sep=0.25 * fontsize, align="center"),
        ]
        column = VPacker(children=rows, sep=0.5 * fontsize, align="left")
        super().__init__("upper left", child=column, pad=0.3, borderpad=0, frameon=False)
        ax.add_artist(self).set_clip_on(False)

    def _cells(self, ties: Ties) -> AuxTransformBox:
        n = len(ties.colors)
        side = min(_MAX_CELL, _MAX_SIDE / n)
        cells = [(_SQUARE + (column, -row)) * side for row, column in np.ndindex(n, n)]
        above = [_SQUARE * (side, _BAR) + (k * side, 1.3 * _BAR) for k in range(n)]
        beside = [_SQUARE * (_BAR, side) - (1.3 * _BAR, k * side) for k in range(n)]
        colors = np.vstack((self._shaded(ties.ratios.ravel()), ties.colors, ties.colors))
        return self._boxes([*cells, *above, *beside], colors, self.theme.background)

    def _shaded(self, ratios: np.ndarray) -> np.ndarray:
        logs = np.log(np.clip(ratios, *_RATIOS))
        shades = np.where(ratios > 0, np.interp(logs, np.log(_RATIOS), _SHADES), 0)[:, None]
        return shades * rgba_rows(self.theme.ink) + (1 - shades) * rgba_rows(self.theme.background)

    def _boxes(self, corners: list[np.ndarray], colors: np.ndarray, edge: str) -> AuxTransformBox:
        box = AuxTransformBox(self.to_pixels)
        box.add_artist(_Boxes(corners, facecolors=colors, edgecolors=edge, linewidths=0.4))
        return box


class _Boxes(PolyCollection):
    """Polygons that know their extent in pixels, which a packer asks for."""

    def get_window_extent(self, renderer: object = None) -> Bbox:
        corners = np.vstack([path.vertices for path in self.get_paths()])
        return Bbox([corners.min(axis=0), corners.max(axis=0)]).transformed(self.get_transform())
