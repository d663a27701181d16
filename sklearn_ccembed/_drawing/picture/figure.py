"""The figure that a picture gets if the user brings none."""

from collections.abc import Callable
from typing import Any

from matplotlib import font_manager, rc_context
from matplotlib.figure import Figure
from matplotlib.text import Text

from .text import is_truetype


class TextFigure(Figure):
    """Saves text as text in SVG and PDF, and leaves matplotlib's settings as they were."""

    keeps_width = False  # Whether the user gave one, which savefig.bbox must then not change.
    fit_height: Callable[[], None] | None = None  # Makes room for a title that was added.

    def savefig(self, fname: Any, **options: Any) -> None:  # type: ignore[override, unused-ignore]
        if self.fit_height is not None:
            self.fit_height()
        settings: Any = {"svg.fonttype": "none"}
        # Journals refuse the default fonts of Type 3, but Type 42 holds only TrueType outlines.
        # PdfPages writes its fonts when it is closed, by the settings that hold then. Pages that
        # were written by other settings would be garbled.
        is_one_of_many_pages = hasattr(fname, "get_pagecount")
        if not is_one_of_many_pages:
            settings["pdf.fonttype"] = 42 if self._has_only_truetype() else 3
        if self.keeps_width:
            # Without hinting, text is as wide at any dpi as when it was fitted.
            settings |= {"savefig.bbox": "standard", "text.hinting": "no_hinting"}
        with rc_context(settings):
            super().savefig(fname, **options)

    def _has_only_truetype(self) -> bool:
        for font in {text.get_fontproperties() for text in self.findobj(Text) if text.get_text()}:
            for family in font.get_family():
                single = font.copy()
                single.set_family(family)
                if not is_truetype(font_manager.findfont(single)):
                    return False
        return True
