"""Each colour of a Scene in every theme that its page may take."""

import numpy as np

from ..._result.layout import Layout
from ..colors import Theme, rgba_rows, to_hex, wedge_colors
from .packing import Json, Packer

# A mark with less contrast to the background gets lost. The ratio is that of WCAG 2, from 1 to 21.
_LEAST_CONTRAST = 1.9
# The shares of white that are tried, in turn, to lift a colour out of a dark background.
_LIFTS = np.linspace(0, 1, 21)


class Tones:
    """The Scene is built once, in the first theme. For the second, its colours are exchanged."""

    def __init__(self, themes: list[Theme], layout: Layout) -> None:
        self.themes = themes
        first = themes[0]
        last = themes[-1]
        self.twins = dict(zip(" ".join(first).split(), " ".join(last).split()))
        # Each theme deals its colours out to the wedges in its own order.
        are_quiet = [wedge.label is None for wedge in layout.wedges]
        dealt = [map(to_hex, wedge_colors(are_quiet, theme)) for theme in (first, last)]
        self.wedge_twins = self.twins | dict(zip(*dealt))

    def of(self, color: np.ndarray, by_wedge: bool = False) -> list[str]:
        """As #rrggbbaa, for each theme. by_wedge says that it may be a wedge's own colour."""
        code = to_hex(color)
        codes = [code]
        if len(self.themes) > 1:
            twins = self.wedge_twins if by_wedge else self.twins
            codes.append(twins.get(code) or _lifted(color, self.themes[-1]))
        return [f"{code}{round(255 * color[3]):02x}" for code in codes]

    def palette(self, colors: np.ndarray, packer: Packer, by_wedge: bool = False) -> Json:
        """The distinct colours, and which of them each row has."""
        packed = np.ascontiguousarray(np.round(colors * 255), np.uint8).view(np.uint32).ravel()
        distinct, codes = np.unique(packed, return_inverse=True)
        rows = distinct.view(np.uint8).reshape(-1, 4) / 255
        return {"palette": [self.of(row, by_wedge) for row in rows], "codes": packer.whole(codes)}

    def along(self, gradient: np.ndarray, shares: np.ndarray) -> list[list[str]]:
        """Colours at these shares of the part of a gradient that shows against each background."""
        by_theme = []
        for theme in self.themes:
            legible = gradient[_contrast(gradient, theme) >= _LEAST_CONTRAST]
            places = np.round(shares * (len(legible) - 1)).astype(int)
            by_theme.append([f"{to_hex(color)}ff" for color in legible[places]])
        return [list(codes) for codes in zip(*by_theme)]


def _lifted(color: np.ndarray, dark: Theme) -> str:
    """With as little white as it needs to show."""
    mixtures = color + _LIFTS[:, None] * (1 - color)
    return to_hex(mixtures[np.argmax(_contrast(mixtures, dark) >= _LEAST_CONTRAST)])


def _contrast(colors: np.ndarray, theme: Theme) -> np.ndarray:
    ratios = (_luminance(colors) + 0.05) / (_luminance(rgba_rows(theme.background)) + 0.05)
    return np.maximum(ratios, 1 / ratios)


def _luminance(colors: np.ndarray) -> np.ndarray:
    """Of sRGB colours, as WCAG 2 defines it."""
    rgb = colors[:, :3]
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    return linear @ [0.2126, 0.7152, 0.0722]
