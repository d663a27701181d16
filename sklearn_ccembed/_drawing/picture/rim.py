"""The wedges' names, written along the rim where level ones would take the disc's room."""

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation, Text
from scipy.optimize import isotonic_regression
from scipy.sparse.csgraph import connected_components

from ..._base.geometry import TAU
from ..captions import Arc
from ..names import shorten
from .placing import Place, Room, boxes_at
from .units import in_points

# In points: from the rim to a name, and between two names.
_GAP = 1.5
_SPACE = 5.0
# The rim keeps room for two lines, which is this many font sizes.
DEPTH = 2.55
# A straight name leaves the circle at its ends, so it is broken past this many radians.
_MAX_SPAN = 0.75
_MAX_WORD_SPAN = 1.0  # For a line that cannot be broken.
# A name and its arc share this much of the shorter one, or the name seems to be its neighbour's.
# Lines are cut for that, down to so many letters.
_MIN_OVERLAP = 0.4
_FEW_LETTERS = 6
# They are cut further only where a name's end lies more than this many radians from its arc.
_MAX_DRIFT = 0.22
_FEWEST_LETTERS = 4
_ROUNDING = 1e-6
# A line has at least so many letters, so that no initial stands alone.
_MIN_LINE = 3


def write_along_rim(
    labels: list[Annotation],
    arcs: list[Arc],
    centre: np.ndarray,
    radius: float,
    room: Room,
    renderer: RendererBase,
) -> tuple[list[Place], list[str]]:
    """Set each label's text and rotation, so that all have room round a rim of this radius.

    Returns their places, and the names that had to be cut.
    """
    names = _Names(labels, arcs, radius, renderer)
    # Bold is given up sooner than letters are: once half of a name has left its arc.
    if names.culprits().any() or np.any(np.abs(names.angles - names.middles) > names.spans / 2):
        names.set_weight("normal")
        names.cut()
        names.restore()
    angles, middles, sizes, drifts = names.angles, names.middles, names.sizes, -names.overlaps
    places = []
    for k, (label, angle) in enumerate(zip(labels, angles)):
        label.set_rotation(np.degrees(angle) % 180 - 90)  # Never upside down.
        width, height = sizes[k]
        way = _way(angle)
        middle = centre + way * (radius + _GAP + height / 2)
        # Room knows only upright boxes, so a row of small squares stands for a slanted name.
        steps = np.linspace(-width / 2, width / 2, int(width / height) + 2)[:, None]
        for box in boxes_at(middle + steps * _way(angle + TAU / 4), np.full(2, height / 2)):
            room.take(Place(box, None))
        line = None
        if drifts[k] > -_SPACE / radius:  # The name has left its arc.
            end = middle + _way(angle + TAU / 4) * np.sign(middles[k] - angle) * width / 2
            line = np.concatenate((centre + radius * _way(middles[k]), end - way * height / 2))
        places.append(Place(np.tile(middle, 2), line))
    return places, [arcs[k].name for k in np.flatnonzero(names.is_cut)]


class _Names:
    """The names' texts, each with its own limit of letters, and where on the rim they fall."""

    def __init__(
        self, labels: list[Annotation], arcs: list[Arc], radius: float, renderer: RendererBase
    ) -> None:
        self.labels = labels
        self.arcs = arcs
        self.radius = radius
        self.renderer = renderer
        self.middles = np.array([(arc.start + arc.stop) / 2 for arc in arcs])
        self.spans = np.array([arc.stop - arc.start for arc in arcs])
        self.longest = np.array([max(map(len, _two_lines(arc.name))) for arc in arcs])
        self.letters = self.longest.copy()
        self.overflows = np.zeros(len(arcs), dtype=bool)  # Whether one line outruns the arc.
        self.sizes = np.empty((len(arcs), 2))
        self.set_weight("bold")

    @property
    def is_cut(self) -> np.ndarray:
        return self.letters < self.longest

    def set_weight(self, weight: str) -> None:
        """Write every name whole, in two lines if it overflows."""
        for k, (label, arc) in enumerate(zip(self.labels, self.arcs)):
            label.set(text=arc.name, rotation=0, fontweight=weight, linespacing=1, visible=True)
            length = self.radius * min(self.spans[k], _MAX_SPAN)
            self.overflows[k] = _size(label, self.renderer)[0] + _SPACE > length
            if self.overflows[k]:
                label.set_text("\n".join(_two_lines(arc.name)))
            self.sizes[k] = _size(label, self.renderer)
        self._arrange()

    def cut(self) -> None:
        """Take a letter from the widest culprit, until there is none."""
        while (culprits := self.culprits()).any():
            k = int(np.argmax(self.widths * culprits))
            self._set_letters(k, self.letters[k] - 1)

    def restore(self) -> None:
        """Give back the letters whose loss has turned out not to help."""
        for k in np.flatnonzero(self.is_cut).tolist():
            misfit = self._misfit()
            for letters in range(self.longest[k], self.letters[k] - 1, -1):
                self._set_letters(k, letters)
                if self._misfit() <= misfit + _ROUNDING:
                    break

    def culprits(self) -> np.ndarray:
        """Which names have a letter to spare, and are too wide or help to push one off its arc."""
        is_astray = self._shortfalls() > 0
        is_lost = (self.overlaps < -_MAX_DRIFT) | (self.widths.sum() > TAU)
        # Names that touch push each other, and so form a stretch.
        apart = np.abs((self.angles[:, None] - self.angles + TAU / 2) % TAU - TAU / 2)
        touch = apart < (self.widths[:, None] + self.widths) / 2 + _ROUNDING
        stretches = connected_components(touch)[1]
        may_help = np.isin(stretches, stretches[is_astray]) & (self.letters > _FEW_LETTERS)
        must_help = np.isin(stretches, stretches[is_lost]) | (self.widths > _MAX_WORD_SPAN)
        return self.overflows & (may_help | (must_help & (self.letters > _FEWEST_LETTERS)))

    def _set_letters(self, k: int, letters: int) -> None:
        self.letters[k] = letters
        self.labels[k].set_text("\n".join(shorten(_two_lines(self.arcs[k].name), letters)))
        self.sizes[k] = _size(self.labels[k], self.renderer)
        self._arrange()

    def _arrange(self) -> None:
        self.widths = 2 * np.arctan((self.sizes[:, 0] + _SPACE) / (2 * self.radius))
        self.angles = _spread(self.middles, self.widths)
        self.overlaps = (self.spans + self.widths) / 2 - np.abs(self.angles - self.middles)

    def _shortfalls(self) -> np.ndarray:
        """By how many radians each name shares too little with its arc."""
        return np.maximum(_MIN_OVERLAP * np.minimum(self.spans, self.widths) - self.overlaps, 0)

    def _misfit(self) -> float:
        too_wide = np.maximum(self.widths - _MAX_WORD_SPAN, 0).sum()
        return float(self._shortfalls().sum() + too_wide + max(self.widths.sum() - TAU, 0))


def _way(angle: float) -> np.ndarray:
    return np.array([np.cos(angle), np.sin(angle)])


def _size(label: Annotation, renderer: RendererBase) -> np.ndarray:
    return in_points(Text.get_window_extent(label, renderer).size, label)


def _two_lines(name: str) -> list[str]:
    """Broken after the space or hyphen that lies nearest to the middle, if there is one."""
    inner = range(_MIN_LINE, len(name) - _MIN_LINE + 1)
    breaks = [k for k in inner if name[k - 1] in " -_/"]
    if not breaks:
        return [name]
    cut = min(breaks, key=lambda k: abs(k - len(name) / 2))
    return [name[:cut].rstrip(), name[cut:]]


def _spread(wanted: np.ndarray, widths: np.ndarray) -> np.ndarray:
    """The angles nearest to those wanted, at which spans of these widths do not overlap.

    Less the widths that come before, the angles must only not fall: an isotonic regression. It
    runs over three turns, so that the middle turn has neighbours at both ends.
    """
    order = np.argsort(wanted)
    turns = np.concatenate([wanted[order] + TAU * turn for turn in (-1, 0, 1)])
    needs = np.tile(widths[order], 3)
    before = np.cumsum(needs) - needs / 2
    angles = np.empty(len(order))
    angles[order] = np.split(isotonic_regression(turns - before).x + before, 3)[1]
    return angles
