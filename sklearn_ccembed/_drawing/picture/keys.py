"""Colour bars and legends."""

from matplotlib import legend
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.lines import Line2D

from ..colors import Theme
from ..encodings import Legend, Ramp
from ..names import shorten
from .text import literal

_CORNERS = ("upper right", "lower right", "center right", "upper left", "lower left")
_ROW_HEIGHT = 1.6  # In font sizes.


def add_ramp(ax: Axes, ramp: Ramp, theme: Theme, fontsize: float, share: float) -> None:
    """A colour bar, which takes that share of the axes' width for itself and its numbers."""
    scale = ScalarMappable(Normalize(ramp.low, ramp.high), ListedColormap(ramp.colors))
    bar = ax.figure.colorbar(scale, ax=ax, shrink=0.45, aspect=24, pad=0.01, fraction=share)
    bar.set_label(ramp.title, fontsize=fontsize + 1, color=theme.ink, **literal(ramp.title))
    bar.outline.set_visible(False)  # type: ignore[operator, unused-ignore]
    bar.ax.tick_params(labelsize=fontsize, length=2, colors=theme.ink)


def add_legends(
    ax: Axes, keys: list[Legend], theme: Theme, fontsize: float, height: float
) -> list[legend.Legend]:
    """Legends inside the axes, which are that many points high."""
    rows = sum(len(key.entries) + 2 for key in keys[:3])
    fontsize = min(fontsize, max(4.0, height / (_ROW_HEIGHT * max(rows, 1))))
    columns = int(rows * _ROW_HEIGHT * fontsize / (height * 1.001)) + 1
    legends = []
    for key, corner in zip(keys, _CORNERS):
        if (earlier := ax.get_legend()) is not None:  # An Axes keeps one unless told otherwise.
            ax.add_artist(earlier).set_clip_on(False)
        handles = [
            Line2D([], [], color=tuple(color), lw=size)
            if mark == "-"
            else Line2D(
                [], [], ls="", marker=mark, mew=0, color=tuple(color), ms=size * fontsize / 8
            )
            for _, color, size, mark in key.entries
        ]
        # The names go in afterwards, since matplotlib would drop one that starts with "_".
        drawn = ax.legend(
            handles,
            ["name"] * len(handles),
            title=key.title or None,
            loc=corner,  # type: ignore[call-overload, unused-ignore]
            ncols=columns,
            frameon=False,
            fontsize=fontsize,
            title_fontsize=fontsize + 1,
            alignment="left",
            handletextpad=0.3,
            borderaxespad=0,
        )
        names = shorten([entry.text for entry in key.entries], 60 if height > 300 else 20)
        for text, name in zip(drawn.get_texts(), names):
            text.set(text=name, color=theme.ink, **literal(name))
        drawn.get_title().set(color=theme.ink, **literal(key.title))
        legends.append(drawn)
    return legends
