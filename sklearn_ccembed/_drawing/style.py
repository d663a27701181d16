"""What the user asks of a picture or a page."""

import re
from collections.abc import Collection, Hashable, Iterable, Mapping
from numbers import Real
from typing import Any, NamedTuple, TypeAlias, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import list_some
from .._base.names import EDGE_STYLES, PARTS, STYLES
from .._base.types import NodeValues
from .colors import ColorLike, ColorMapLike, check_cmap, theme_named
from .names import LabelsLike, check_labels

ColorSource: TypeAlias = ColorLike | NodeValues | None
SizeSource: TypeAlias = float | str | NodeValues | None
EdgeSource: TypeAlias = ColorLike | ArrayLike | Mapping[Any, Any] | None
Limits: TypeAlias = Mapping[str, tuple[float, float]] | None

# Sizes in a Scene are in points, as drawn on a disc of this radius.
DISC_POINTS = 225.0
# In points. Smaller text cannot be printed, and larger text leaves a poster no room for the disc.
_LEAST_FONT_SIZE = 3
_MOST_FONT_SIZE = 100
_UNITS_PER_INCH = {"mm": 25.4, "cm": 2.54, "in": 1, "pt": 72, "": 1}
# In inches. A larger number is most likely meant as millimetres or pixels.
_MIN_WIDTH = 1
_MAX_WIDTH = 60
_STYLES_WITH_LIMITS = ("color", "size", "edge_color", "edge_width")


class Style(NamedTuple):
    """The arguments of plot_embedding, which describes them."""

    style: str | None = None
    color: ColorSource = None
    size: SizeSource = None
    labels: LabelsLike = "auto"
    edges: bool | str = True
    rings: bool = True
    cmap: ColorMapLike = "viridis"
    edge_color: EdgeSource = None
    edge_width: EdgeSource = None
    arrows: bool | None = None
    names: Hashable | None = None
    highlight: Iterable[Hashable] | None = None
    edge_labels: str | None = None
    font_size: float | None = None
    limits: Limits = None
    width: float | str | None = None
    parts: Iterable[str] | None = None

    def settled(self, default: str) -> "Style":
        """Checked, and with a word for the style and for the edges."""
        style = self.style or default
        _check_style(style)
        _check_edges(self.edges)
        _check_font_size(self.font_size)
        _check_limits(self.limits)
        if self.width is not None:
            inches_of(self.width)
        checked = self._replace(style=style, parts=_listed_parts(self.parts))
        if isinstance(self.edges, str) or not self.edges:
            return checked
        if style == "map":
            return checked._replace(edges="auto")
        return checked._replace(edges="straight")


class StyleOptions(TypedDict, total=False):
    style: str | None
    color: ColorSource
    size: SizeSource
    labels: LabelsLike
    edges: bool | str
    rings: bool
    cmap: ColorMapLike
    edge_color: EdgeSource
    edge_width: EdgeSource
    arrows: bool | None
    theme: str | None
    names: Hashable | None
    highlight: Iterable[Hashable] | None
    edge_labels: str | None
    font_size: float | None
    limits: Limits


class PictureOptions(StyleOptions, total=False):
    colorbar: bool
    width: float | str | None
    parts: Iterable[str] | None


def check_options(function: str, given: Iterable[str], allowed: type) -> None:
    """Refuse a misspelt style before any work is done."""
    if unknown := [name for name in given if name not in allowed.__annotations__]:
        raise TypeError(
            f"{function} takes the styles {list_some(allowed.__annotations__, 20)}, but got "
            f"{list_some(unknown)}."
        )


def check_styles(function: str, styles: Mapping[str, object]) -> None:
    """Refuse misspelt styles, and values that suit no layout, before any work is done."""
    check_options(function, styles, PictureOptions)
    given = cast(PictureOptions, styles)
    if theme := given.get("theme"):
        theme_named(theme)
    if style := given.get("style"):
        _check_style(style)
    _check_edges(given.get("edges"))
    check_labels(given.get("labels"))
    _check_font_size(given.get("font_size"))
    _check_limits(given.get("limits"))
    if (width := given.get("width")) is not None:
        inches_of(width)
    if isinstance(parts := given.get("parts"), Collection):  # An iterator would be used up.
        _listed_parts(parts)
    if "cmap" in given:
        check_cmap(given["cmap"])


def inches_of(width: object) -> float:
    found = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(mm|cm|in|pt|)", str(width).strip().lower())
    inches = float(found[1]) / _UNITS_PER_INCH[found[2]] if found else 0
    if not _MIN_WIDTH <= inches <= _MAX_WIDTH:
        raise ValueError(
            f"width must be from {_MIN_WIDTH} to {_MAX_WIDTH} inches, but got {width!r}. Give a "
            "number of inches, or a length with its unit, such as '85mm', '8.5cm' or '3.5in'."
        )
    return inches


def _listed_parts(parts: object) -> list[str] | None:
    if parts is None:
        return None
    is_several = isinstance(parts, Iterable) and not isinstance(parts, str)
    listed: list[Any] = list(cast(Iterable[str], parts)) if is_several else [parts]
    if unknown := [part for part in listed if part not in PARTS]:
        raise ValueError(
            f"parts must list some of {list_some(PARTS)}, but has {list_some(unknown)}."
        )
    return listed


def _check_style(style: str) -> None:
    if style not in STYLES:
        raise ValueError(f"style must be 'map' or 'plain', but got {style!r}.")


def _check_font_size(size: object) -> None:
    if size is None:
        return
    is_number = isinstance(size, Real) and not isinstance(size, bool)
    if not is_number or not _LEAST_FONT_SIZE <= cast(float, size) <= _MOST_FONT_SIZE:
        raise ValueError(
            f"font_size must be a number of points from {_LEAST_FONT_SIZE} to {_MOST_FONT_SIZE}, "
            f"but got {size!r}."
        )


def _check_limits(limits: object) -> None:
    if limits is None:
        return
    if not isinstance(limits, Mapping) or not set(limits) <= set(_STYLES_WITH_LIMITS):
        raise ValueError(
            f"limits must map some of {list_some(_STYLES_WITH_LIMITS)} to a range, as in "
            f"{{'color': (-1, 1)}}, but got {limits!r}."
        )
    for name, ends in limits.items():
        is_pair = isinstance(ends, tuple | list | np.ndarray) and np.shape(ends) == (2,)
        are_numbers = is_pair and all(isinstance(end, Real) for end in ends)
        if not are_numbers or not -np.inf < ends[0] < ends[1] < np.inf:
            raise ValueError(
                f"The limits of {name} must be two finite numbers, the lower first, but got "
                f"{ends!r}."
            )


def _check_edges(edges: object) -> None:
    if isinstance(edges, str) and edges not in EDGE_STYLES:
        raise ValueError(
            f"edges must be a bool or one of {list_some(EDGE_STYLES)}, but got {edges!r}."
        )
