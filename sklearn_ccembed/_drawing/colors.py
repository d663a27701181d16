"""Colours without a renderer. matplotlib is asked only for what it alone knows: names."""

import re
from collections.abc import Hashable, Mapping, Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, Union

import numpy as np

from .._base.checks import import_extra

if TYPE_CHECKING:
    from matplotlib.colors import Colormap

ColorLike: TypeAlias = str | Sequence[float]
ColorMapLike: TypeAlias = Union[str, "Colormap", Sequence[ColorLike], Mapping[Hashable, ColorLike]]
RGBA = tuple[float, float, float, float]

_VIRIDIS = "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725"
# Ten strong colours, less the grey, and then their pale twins.
_CLASSES = (
    "#1f77b4 #ff7f0e #2ca02c #d62728 #9467bd #8c564b #e377c2 #bcbd22 #17becf "
    "#aec7e8 #ffbb78 #98df8a #ff9896 #c5b0d5 #c49c94 #f7b6d2 #dbdb8d #9edae5"
)
_QUALITATIVE_SIZE = 20


class Theme(NamedTuple):
    background: str
    ink: str
    soft_ink: str
    ring: str
    edge: str
    quiet: str  # For what is missing, or too small to name.
    wedges: str


THEMES = {
    "light": Theme(
        "#ffffff", "#1a1a1a", "#555b66", "#8a8f98", "#454f61", "#b8b8b8",
        "#2f6db5 #d98a00 #008c6e #c8391d #7a4fc4 #1fa3d1 #8a5a2b #d9589b #7d9400 #26357f",
    ),
    "dark": Theme(
        "#12151c", "#eceff4", "#aab1bd", "#79818f", "#aeb9cf", "#646b78",
        "#5b9bf0 #f5ae2b #27c49a #f2644a #a988f2 #7fdcf5 #c99a6b #f78fc4 #c3d94e #dcd9ff",
    ),
}  # fmt: skip


def theme_named(name: str) -> Theme:
    if not isinstance(name, str) or name not in THEMES:
        raise ValueError(f"theme must be 'light' or 'dark', but got {name!r}.")
    return THEMES[name]


def to_rgba(color: object) -> RGBA | None:
    """A colour's four shares, or None if it is no colour. Numbers written as text are none."""
    if isinstance(color, str):
        if re.fullmatch(r"#[0-9a-fA-F]{6}", color):
            red, green, blue = (int(color[k : k + 2], 16) / 255 for k in (1, 3, 5))
            return red, green, blue, 1.0
        if find_spec("matplotlib") is None:
            return None
    elif not isinstance(color, tuple | list | np.ndarray):
        return None
    colors = import_extra("matplotlib.colors", "plot", "A colour that is not '#rrggbb'")
    return colors.to_rgba(color) if colors.is_color_like(color) else None


def rgba_rows(colors: str | Sequence[object]) -> np.ndarray:
    """A row for each of several colours; our own lists are one string, parted by blanks."""
    given = colors.split() if isinstance(colors, str) else colors
    rows = [to_rgba(color) for color in given]
    if None in rows:
        raise ValueError(f"{given[rows.index(None)]!r} is no colour. Use a name or '#rrggbb'.")
    return np.array(rows).reshape(-1, 4)


def to_hex(color: Sequence[float] | np.ndarray) -> str:
    return "#" + "".join(f"{round(255 * float(share)):02x}" for share in color[:3])


def gradient(cmap: ColorMapLike) -> np.ndarray:
    """256 colours, from the least value to the greatest."""
    if isinstance(cmap, str) and cmap == "viridis" and find_spec("matplotlib") is None:
        cmap = _VIRIDIS.split()
    steps = np.linspace(0, 1, 256)
    if isinstance(cmap, list | tuple | Mapping):
        stops = rgba_rows(list(cmap.values() if isinstance(cmap, Mapping) else cmap))
        return np.column_stack([np.interp(steps, np.linspace(0, 1, len(c)), c) for c in stops.T])
    return import_extra("matplotlib", "plot", "cmap").colormaps.get_cmap(cmap)(steps)


def qualitative(cmap: ColorMapLike) -> np.ndarray | None:
    """The colours of a map that is a short list of them."""
    if isinstance(cmap, list | tuple):
        return rgba_rows(cmap)
    if isinstance(cmap, Mapping) or cmap == "viridis":
        return None
    found = import_extra("matplotlib", "plot", "cmap").colormaps.get_cmap(cmap)
    return found(np.arange(found.N)) if found.N <= _QUALITATIVE_SIZE else None


def class_palette() -> np.ndarray:
    return rgba_rows(_CLASSES)
