"""From the user's values to colours and sizes, with the keys that explain them."""

from collections import Counter
from collections.abc import Hashable, Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import list_some
from .._base.text import printable
from .._network.by_node import is_missing
from .colors import (
    RGBA,
    ColorMapLike,
    Theme,
    class_palette,
    gradient,
    qualitative,
    rgba_rows,
    to_rgba,
)
from .style import Limits

# Up to this many different whole numbers are taken for classes.
FEW_CLASSES = 12
# A legend of sizes has at most this many steps between round values.
_SIZE_STEPS = 4
# A value that lies beyond a scale by no more than this share of it is not called clipped.
_ROUNDING = 1e-9


class Values(NamedTuple):
    """A value for each node, or for each edge."""

    items: list[Any] | np.ndarray
    title: str = ""
    classes: list[Any] | None = None  # Their order, if the values are known to be classes.
    limits: tuple[float, float] | None = None  # The ends of their scale, if it is fixed.
    # The values that decide the scale, if others do: those of all the states of a sequence.
    peers: list[Any] | np.ndarray | None = None

    def deciding(self) -> "Values":
        """The values from which the classes or the ends of the scale are taken."""
        if self.peers is None or all(map(is_missing, self.peers)):
            return self
        return self._replace(items=self.peers, peers=None)

    def limited(self, limits: Limits, style: str) -> "Values":
        """With the range that the user fixed for this style, if any."""
        if not limits or style not in limits:
            return self
        if self.numbers() is None:
            raise ValueError(
                f"limits need numbers, but {style} has {list_some(self.items, 3)}. Leave "
                f"{style!r} out of limits."
            )
        low, high = limits[style]
        return self._replace(limits=(float(low), float(high)), classes=None)

    def numbers(self) -> np.ndarray | None:
        if isinstance(self.items, np.ndarray):
            return self.items.astype(np.float64)
        if not all(isinstance(value, Real) or is_missing(value) for value in self.items):
            return None
        return np.array([np.nan if is_missing(x) else x for x in self.items], np.float64)


class Entry(NamedTuple):
    text: str
    color: np.ndarray
    size: float = 6.0  # A marker's diameter or a line's width, in points.
    mark: str = "o"  # "o", "s", or "-" for a line.
    ending: str = ""  # The end of the text, which is never cut.


class Legend(NamedTuple):
    title: str
    entries: list[Entry]
    codes: np.ndarray | None = None  # For classes: the entry of each node or edge.


class Ramp(NamedTuple):
    title: str
    low: float
    high: float
    colors: np.ndarray
    codes: np.ndarray  # The place among the colours of each node or edge; -1 without a value.
    clipped: tuple[bool, bool] = (False, False)  # Whether values lie below low, and above high.


Key = Legend | Ramp


def encode_colors(
    values: Values, cmap: ColorMapLike, theme: Theme, few: int = FEW_CLASSES
) -> tuple[np.ndarray, Key]:
    """Text and a few whole numbers are classes. Other numbers go through the colour map."""
    palette = qualitative(cmap)
    if palette is not None:
        few = max(few, len(palette))
    if values.classes or isinstance(cmap, Mapping):
        return _class_colors(values, cmap, palette, theme)
    numbers = values.numbers()
    if numbers is None or (not values.limits and _are_classes(values.deciding(), few)):
        return _class_colors(values, cmap, palette, theme)
    return _ramp_colors(values, numbers, cmap, theme)


def _are_classes(values: Values, few: int) -> bool:
    numbers = values.numbers()
    if numbers is None:
        return True
    if not isinstance(values.items, list):  # An array holds a measure, such as the degree.
        return False
    whole = all(isinstance(x, Integral) or is_missing(x) for x in values.items)
    return whole and len(np.unique(numbers)) <= few


def _ends_of_scale(values: Values) -> tuple[float, float]:
    if values.limits:
        return values.limits
    for numbers in (values.deciding().numbers(), values.numbers()):
        if numbers is not None and len(known := numbers[np.isfinite(numbers)]):
            return known.min(), known.max()
    return 0, 1


def _ramp_colors(
    values: Values, numbers: np.ndarray, cmap: ColorMapLike, theme: Theme
) -> tuple[np.ndarray, Key]:
    known = np.isfinite(numbers)
    low, high = _ends_of_scale(values)
    shares = (np.where(known, numbers, low) - low) / ((high - low) or 1)
    table = gradient(cmap)
    codes = np.clip(shares * len(table), 0, len(table) - 1).astype(np.intp)
    colors = table[codes]
    colors[~known] = to_rgba(theme.quiet)
    clipped = (bool(np.any(shares < -_ROUNDING)), bool(np.any(shares > 1 + _ROUNDING)))
    codes = np.where(known, codes, -1)
    return colors, Ramp(values.title, float(low), float(high), table, codes, clipped)


def literal_colors(items: list[Any], missing: str) -> np.ndarray | None:
    """The values themselves, if each is a colour or missing. Classes such as "1" are not."""
    keys = [tuple(x) if isinstance(x, list | np.ndarray) else x for x in items]
    if all(map(is_missing, keys)):
        return None
    found: dict[Hashable, RGBA | None] = {}
    for key in keys:
        if is_missing(key):
            continue
        if not isinstance(key, str | tuple):
            return None
        if key not in found:
            found[key] = to_rgba(key)
            if found[key] is None or (isinstance(key, str) and key[0] in "0123456789."):
                return None
    usual = to_rgba(missing)
    return np.array([found.get(key, usual) for key in keys])


def listed_values(items: list[Any], source: object) -> Values:
    """The items of a list or of a pandas column, which may know its classes."""
    categories = getattr(getattr(source, "dtype", None), "categories", None)
    title = printable(getattr(source, "name", None) or "")
    return Values(items, title, classes=None if categories is None else list(categories))


def class_name(value: object) -> str:
    return "(none)" if is_missing(value) else printable(value)


def _class_order(values: Values, counts: Counter[str]) -> list[str]:
    """The names of the classes: in their own order if they have one, or sorted."""
    if values.classes:
        return list(dict.fromkeys([*map(class_name, values.classes), *counts]))
    if all(name.lstrip("-").isdecimal() for name in counts):  # So that 10 comes after 9.
        return sorted(counts, key=int)
    return sorted(counts)


def _class_colors(
    values: Values, cmap: ColorMapLike, palette: np.ndarray | None, theme: Theme
) -> tuple[np.ndarray, Key]:
    """Classes that are absent here keep their colours, but stay out of the legend."""
    names = [class_name(value) for value in values.items]
    present = Counter(names)
    if values.peers is None:
        order = _class_order(values, present)
        by_size = sorted(order, key=lambda name: -present[name])
    else:
        counts = Counter(map(class_name, values.peers))
        order = list(dict.fromkeys([*_class_order(values, counts), *present]))
        by_size = list(dict.fromkeys([*dict(counts.most_common()), *order]))
    if isinstance(cmap, Mapping):
        color_of = _colors_by_name(order, cmap)
    else:
        if palette is None:
            palette = _palette_for(order, theme)
        largest = set(by_size[: len(palette)])
        color_of = dict(zip((name for name in order if name in largest), palette))

    shown = [name for name in color_of if name in present]
    entries = [Entry(name, color_of[name]) for name in shown]
    if len(present) > len(shown):
        entries.append(Entry(f"{len(present) - len(shown)} others", rgba_rows(theme.quiet)[0]))
    places: dict[Hashable, int] = {name: k for k, name in enumerate(shown)}
    codes = np.array([places.get(name, len(shown)) for name in names], np.intp)
    table = np.array([entry.color for entry in entries]).reshape(-1, 4)
    return table[codes], Legend(values.title, entries, codes)


def _colors_by_name(order: list[str], cmap: Mapping[Hashable, Any]) -> dict[str, np.ndarray]:
    chosen = {class_name(name): color for name, color in cmap.items()}
    named = [name for name in order if name in chosen]
    if not named:
        raise ValueError(
            f"cmap must give a colour to some of the classes {list_some(order)}, but has "
            f"{list_some(chosen)}."
        )
    return dict(zip(named, rgba_rows([chosen[name] for name in named])))


def _palette_for(order: list[str], theme: Theme) -> np.ndarray:
    """Classes named "red" and "blue" would mislead in any other colour, but not "r" and "b"."""
    if min(map(len, order), default=0) > 2:
        names = [None if name == class_name(None) else name for name in order]
        if (own := literal_colors(names, theme.quiet)) is not None:
            return own
    return class_palette()


def encode_sizes(
    values: Values, parameter: str, ends: tuple[float, float], usual: float
) -> tuple[np.ndarray, list[tuple[str, float]]]:
    """Sizes that run between two ends, and a few round values with theirs."""
    numbers = values.numbers()
    if numbers is None or np.isnan(numbers).all() or np.isinf(numbers).any():
        raise ValueError(
            f"{parameter} must be finite numbers, but got {list_some(values.items, 3)}"
        )
    low, high = _ends_of_scale(values)
    if high == low:
        return np.where(np.isnan(numbers), ends[0], usual), [(f"{low:g}", usual)]
    # The step is the least of 1, 2 and 5 times a power of ten that covers the range.
    power = 10 ** np.floor(np.log10((high - low) / _SIZE_STEPS))
    steps = [power * digit for digit in (1, 2, 5, 10)]
    step = next(step for step in steps if step * _SIZE_STEPS >= high - low)
    ticks = np.arange(np.ceil(low / step), np.floor(high / step + 1e-9) + 1) * step
    # Adding zero turns -0 into 0.
    samples = {f"{tick + 0.0:g}": float(np.interp(tick, (low, high), ends)) for tick in ticks}
    if np.nanmin(numbers) < low:
        samples.pop(f"{low:g}", None)
        samples = {f"{low:g} or less": ends[0], **samples}
    if np.nanmax(numbers) > high:
        samples.pop(f"{high:g}", None)
        samples[f"{high:g} or more"] = ends[1]
    return np.interp(np.nan_to_num(numbers, nan=low), (low, high), ends), list(samples.items())
