"""Colour bars and legends."""

import math

import numpy as np
from matplotlib import legend
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.lines import Line2D
from matplotlib.offsetbox import DrawingArea, PackerBase
from matplotlib.text import Text

from ..colors import Theme
from ..encodings import Entry, Legend, Ramp
from ..names import shorten
from .text import FONT_SIZE, literal
from .units import axes_size

# In font sizes: the height of a legend's row, and the width of a colour bar with its numbers.
_ROW_HEIGHT = 1.6
_BAR_WIDTH = 6.5
# The middle of a mark lies this many font sizes above the baseline of its text.
_MARK_HEIGHT = 0.35
# The share of the axes' width that a colour bar takes.
_LEAST_BAR_SHARE = 0.05
_MOST_BAR_SHARE = 0.3
# Below the disc, a legend with more rows than the ranking may have gets more columns.
_ROWS_BELOW = 11
# A letter's mean width in font sizes, and the width of an entry's mark in letters.
_LETTER_WIDTH = 0.6
_MARK_LETTERS = 5
# The most letters of an entry: enough for a whole name with its value and its range of rank.
_LONGEST = 80
# A colour bar ends in a point where values lie beyond it.
_POINTED_ENDS = {
    (False, False): "neither",
    (True, False): "min",
    (False, True): "max",
    (True, True): "both",
}


def add_ramp(ax: Axes, ramp: Ramp, theme: Theme, fontsize: float) -> None:
    """A colour bar, which takes its room from the axes."""
    if ax.figure.get_constrained_layout():  # That engine finds room for the numbers by itself.
        share = _LEAST_BAR_SHARE
    else:
        share = np.clip(_BAR_WIDTH * fontsize / axes_size(ax)[0], _LEAST_BAR_SHARE, _MOST_BAR_SHARE)
    scale = ScalarMappable(Normalize(ramp.low, ramp.high), ListedColormap(ramp.colors))
    bar = ax.figure.colorbar(
        scale,
        ax=ax,
        location="bottom" if _is_upright(ax) else "right",
        shrink=0.7 if _is_upright(ax) else 0.45,
        aspect=24,
        pad=0.01,
        fraction=share,
        extend=_POINTED_ENDS[ramp.clipped],
    )
    bar.set_label(ramp.title, fontsize=fontsize + 1, color=theme.ink, **literal(ramp.title))
    for axis in (bar.ax.xaxis, bar.ax.yaxis):
        axis.get_offset_text().set(fontsize=fontsize, color=theme.ink)
    bar.outline.set_visible(False)  # type: ignore[operator, unused-ignore]
    bar.ax.tick_params(labelsize=fontsize, length=2, colors=theme.ink)


def add_legend(ax: Axes, key: Legend, theme: Theme, fontsize: float) -> legend.Legend:
    """A legend inside the axes. A long one gets more columns, and its text keeps its size."""
    width, height = axes_size(ax)
    longest = max(int(width / (_LETTER_WIDTH * fontsize)) - _MARK_LETTERS, _MARK_LETTERS)
    starts = [entry.text.removesuffix(entry.ending) for entry in key.entries]
    left = min(longest, _LONGEST) - max((len(entry.ending) for entry in key.entries), default=0)
    starts = shorten(starts, max(left, _MARK_LETTERS))
    names = [start + entry.ending for start, entry in zip(starts, key.entries)]
    rows = max(int(height / (_ROW_HEIGHT * fontsize)) - 2, 1)
    if _is_upright(ax):  # It will lie below the disc, where the width is free and the height dear.
        abreast = max(longest // (max(map(len, names), default=0) + _MARK_LETTERS), 1)
        rows = max(math.ceil(len(names) / abreast), _ROWS_BELOW)
    earlier = ax.get_legend()
    if earlier is not None:  # An Axes keeps one unless told otherwise.
        ax.add_artist(earlier).set_clip_on(False)
    # The names go in afterwards, since matplotlib would drop one that starts with "_".
    drawn = ax.legend(
        [_handle(entry, fontsize) for entry in key.entries],
        ["name"] * len(names),
        title=key.title or None,
        loc="upper left",
        ncols=max(math.ceil(len(names) / rows), 1),
        frameon=False,
        fontsize=fontsize,
        title_fontsize=fontsize + 1,
        alignment="left",
        handlelength=1.4,
        handletextpad=0.3,
        labelspacing=0.35,
        columnspacing=1,
        borderaxespad=0,
    )
    for text, name in zip(drawn.get_texts(), names):
        text.set(text=name, color=theme.ink, **literal(name))
    drawn.get_title().set(color=theme.ink, **literal(key.title))
    return drawn


def _is_upright(ax: Axes) -> bool:
    width, height = axes_size(ax)
    return bool(height > width)


def scale_key(drawn: Artist, factor: float, least: float) -> None:
    """Change the size of a key's text, marks and gaps. Its lines keep their widths."""
    for text in drawn.findobj(Text):
        text.set_fontsize(max(float(text.get_fontsize()) * factor, least))
    for packer in drawn.findobj(PackerBase):
        packer.sep = (packer.sep or 0) * factor
        packer.pad = (packer.pad or 0) * factor
    for area in drawn.findobj(DrawingArea):
        area.width *= factor
        area.height *= factor
        area.ydescent *= factor
        for mark in area.findobj(Line2D):
            mark.set_data(np.asarray(mark.get_xydata()).T * factor)
            mark.set_markersize(mark.get_markersize() * factor)


def size_samples(drawn: legend.Legend, diameters: list[float]) -> None:
    """Give a legend's markers these diameters, and each row the room for its own."""
    fontsize = float(drawn.get_texts()[0].get_fontsize())
    middle = _MARK_HEIGHT * fontsize
    width = max(*diameters, 2 * fontsize)
    for area, diameter in zip(drawn.findobj(DrawingArea), diameters):
        area.width = width
        area.height = max(diameter, 2 * middle)
        area.ydescent = area.height / 2 - middle
        for mark in area.findobj(Line2D):
            mark.set_data([0, width / 2, width], [middle] * 3)
            mark.set_markersize(diameter)


def _handle(entry: Entry, fontsize: float) -> Line2D:
    """The line or the marker that stands before an entry's text."""
    color = tuple(entry.color)
    if entry.mark == "-":
        return Line2D([], [], color=color, lw=entry.size)
    diameter = entry.size * fontsize / FONT_SIZE
    return Line2D([], [], ls="", marker=entry.mark, mew=0, color=color, ms=diameter)
