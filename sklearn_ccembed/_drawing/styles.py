"""Colours and sizes of nodes, with the keys that explain them."""

from numbers import Integral, Real
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from .._estimators.base import RadialEmbedding
from .._files.write import printable
from .._network.by_node import in_row_order, is_missing
from .._network.checks import list_some
from .labels import literal, shorten

_GREY = "#b8b8b8"
_MOST_CLASSES, _FEW_NUMBERS = 18, 12


def node_values(fitted: RadialEmbedding, given: Any, parameter: str) -> tuple[list[Any], str]:
    """A value for each row, and a title for them."""
    attributes = fitted._network.node_attributes
    if isinstance(given, str):
        if given in attributes:
            return attributes[given], printable(given)
        if given == "centrality":
            return fitted.centrality_.tolist(), printable(fitted._centrality_name)
        if given == "degree":
            return np.diff(fitted._network.adjacency.indptr).astype(float).tolist(), given
        raise ValueError(
            f"{parameter} must name a node attribute, 'centrality' or 'degree', but got {given!r}. "
            f"The nodes have: {list_some(attributes, 10) or 'no attribute'}."
        )
    values = list(in_row_order(given, fitted.nodes_, parameter))
    if len(values) != len(fitted.nodes_):
        raise ValueError(
            f"{parameter} must have one value per node, but has {len(values)} for "
            f"{len(fitted.nodes_)} nodes."
        )
    return values, printable(getattr(given, "name", None) or "")


def _as_numbers(values: list[Any]) -> np.ndarray | None:
    if not all(isinstance(value, Real) or is_missing(value) for value in values):
        return None
    return np.array([np.nan if is_missing(value) else value for value in values], np.float64)


def node_colors(ax: Any, fitted: RadialEmbedding, color: Any, cmap: Any, key: bool) -> np.ndarray:
    """RGBA for each row. Adds a colour bar for numbers and a legend for classes."""
    plain = isinstance(color, str) and color not in fitted._network.node_attributes
    if plain and mpl.colors.is_color_like(color):
        return np.tile(mpl.colors.to_rgba(color), (len(fitted.nodes_), 1))
    values, title = node_values(fitted, "centrality" if color is None else color, "color")
    numbers = _as_numbers(values)
    whole = all(isinstance(value, Integral) or is_missing(value) for value in values)
    if numbers is None or (whole and len(set(values)) <= _FEW_NUMBERS):
        return _class_colors(ax, values, title, key)
    scale = ScalarMappable(cmap=mpl.colormaps.get_cmap(cmap).with_extremes(bad=_GREY))
    scale.set_array(np.ma.masked_invalid(numbers))
    scale.autoscale()
    if key:
        bar = ax.figure.colorbar(scale, ax=ax, shrink=0.45, aspect=24, pad=0.01, fraction=0.05)
        bar.set_label(title, fontsize=9, **literal(title))
        bar.outline.set_visible(False)
        bar.ax.tick_params(labelsize=8, length=2)
    return scale.to_rgba(np.ma.masked_invalid(numbers))


def _class_colors(ax: Any, values: list[Any], title: str, key: bool) -> np.ndarray:
    names = ["(none)" if is_missing(value) else printable(value) for value in values]
    classes, codes, counts = np.unique(names, return_inverse=True, return_counts=True)
    shown = np.sort(np.argsort(-counts, kind="stable")[:_MOST_CLASSES])
    if np.char.isdigit(classes).all():  # So that 10 comes after 9.
        shown = shown[np.argsort(np.char.str_len(classes[shown]), kind="stable")]
    # The strong colours first, then their pale twins; grey is kept for the rest.
    palette = mpl.colormaps["tab20"](
        [k for k in (*range(0, 20, 2), *range(1, 20, 2)) if k // 2 != 7]
    )
    table = np.tile(mpl.colors.to_rgba(_GREY), (len(classes), 1))
    table[shown] = palette[: len(shown)]
    if key:
        entries = [(str(classes[k]), table[k], 6.0) for k in shown]
        if len(classes) > len(shown):
            entries.append((f"{len(classes) - len(shown)} others", _GREY, 6.0))
        _add_legend(ax, entries, title, "upper left", (1.0, 1.0))
    return table[codes]


def node_sizes(ax: Any, fitted: RadialEmbedding, size: Any, key: bool) -> np.ndarray:
    """The area of each row's marker, in square points."""
    n = len(fitted.nodes_)
    box = ax.get_position().size * ax.figure.get_size_inches()
    base = np.clip(420 / n**0.55, 0.5, 70) * min(1.0, (box.min() / 5.5) ** 1.3)
    if size is None:
        # A little larger toward the centre, where the few nodes that matter most would get lost.
        inward = 1 - fitted.radii_ / (fitted.radii_.max() or 1)
        rare = 1 / np.sqrt(np.searchsorted(np.sort(fitted.radii_), fitted.radii_, side="right"))
        return base + np.maximum(0, 45 * inward * rare**0.7 - base / 3)
    if isinstance(size, Real):
        return np.full(n, float(size))
    values, title = node_values(fitted, size, "size")
    numbers = _as_numbers(values)
    if numbers is None or np.isnan(numbers).all() or np.isinf(numbers).any():
        raise ValueError(f"size must be finite numbers, but got {list_some(values, 3)}")
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    areas = (base / 2, max(5 * base, 90)) if high > low else (base, base)
    if key:
        ticks = mpl.ticker.MaxNLocator(4, steps=[1, 2, 5]).tick_values(low, high)
        ticks = ticks[(ticks >= low) & (ticks <= high)] if high > low else [low]
        entries = [(f"{t:g}", "#777", np.sqrt(np.interp(t, (low, high), areas))) for t in ticks]
        _add_legend(ax, entries, title, "lower left", (1.0, 0.0))
    return np.interp(np.nan_to_num(numbers, nan=low), (low, high), areas)


def _add_legend(
    ax: Any, entries: list[tuple[str, Any, float]], title: str, corner: str, at: tuple[float, float]
) -> None:
    if (earlier := ax.get_legend()) is not None:  # An Axes keeps one legend unless told otherwise.
        ax.add_artist(earlier).set_clip_on(False)
    handles = [Line2D([], [], ls="", marker="o", mew=0, color=c, ms=s) for _, c, s in entries]
    # The names go in afterwards, since matplotlib would drop one that starts with "_".
    legend: Legend = ax.legend(
        handles,
        ["name"] * len(handles),
        title=title or None,
        loc=corner,
        bbox_to_anchor=at,
        frameon=False,
        fontsize=8,
        title_fontsize=9,
        alignment="left",
        handletextpad=0.3,
    )
    for text, (name, _, _) in zip(legend.get_texts(), entries):
        text.set(text=shorten(name), **literal(name))
    legend.get_title().set(**literal(title))
