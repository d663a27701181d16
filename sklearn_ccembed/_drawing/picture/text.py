"""Text that stays literal, in a font that has its script."""

from functools import lru_cache
from typing import Any

from matplotlib import font_manager, rcParams

from ..colors import Theme

# Keyword arguments of matplotlib's, whose types differ from one to the next.
Properties = dict[str, Any]

# In points: the text size for which legends' marks are given, and the least that journals print.
FONT_SIZE = 8
MIN_FONT_SIZE = 6.0
BACKING_OPACITY = 0.8
# Up to here, Unicode holds the Latin letters, which every font has.
_LAST_LATIN = 0x24F


def smaller(fontsize: float, by: float = 1) -> float:
    """The size of lesser text. It is too small to print only if the user asked for that."""
    return max(fontsize - by, min(fontsize, MIN_FONT_SIZE))


def literal(text: str) -> Properties:
    """Text properties under which "$x^$" is no formula, and any script finds its font."""
    foreign = frozenset(c for c in text if ord(c) > _LAST_LATIN)
    families = [*rcParams["font.family"], *_fallback_fonts(foreign)]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


@lru_cache(maxsize=256)
def _fallback_fonts(characters: frozenset[str]) -> list[str]:
    """The names of installed fonts that have these characters between them, sans-serif first."""
    missing = {ord(c) for c in characters}
    names = []
    fonts = [f for f in font_manager.fontManager.ttflist if f.style == "normal" and f.weight == 400]
    fonts.sort(key=lambda f: (f.name != "DejaVu Sans", "Sans" not in f.name, f.name))
    for font in fonts:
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


def is_truetype(path: str) -> bool:
    """Whether a font has TrueType outlines. With CFF outlines its table maxp has version 0.5."""
    table = font_manager.get_font(path).get_sfnt_table("maxp")
    return table is not None and table["version"][0] == 1


def backing(theme: Theme) -> Properties:
    """A pale box behind text. An outline would turn the text into paths in SVG and PDF."""
    return {
        "boxstyle": "round,pad=0.12",
        "fc": theme.background,
        "ec": "none",
        "alpha": BACKING_OPACITY,
    }
