"""The wedges' names, written along the rim where level ones would take the disc's room."""

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation, Text
from scipy.optimize import isotonic_regression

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
# A name's end may lie this many radians from its arc. Past that, names are set more tightly.
_MAX_DRIFT = 0.22
# A line has at least so many letters, so that no initial stands alone.
_MIN_LINE = 3
# The ever tighter settings: the weight, and the most letters in a line.
_SETTINGS = [("bold", 99), *(("normal", letters) for letters in (99, 14, 12, 10, 8, 6, 4))]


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
    middles = np.array([(arc.start + arc.stop) / 2 for arc in arcs])
    spans = np.array([arc.stop - arc.start for arc in arcs])
    for weight, letters in _SETTINGS:
        cut = []
        sizes = np.empty((len(arcs), 2))
        for k, (label, arc) in enumerate(zip(labels, arcs)):
            label.set(text=arc.name, rotation=0, fontweight=weight, linespacing=1, visible=True)
            if _size(label, renderer)[0] + _SPACE > radius * min(spans[k], _MAX_SPAN):
                lines = _two_lines(arc.name)
                label.set_text("\n".join(shorten(lines, letters)))
                if max(map(len, lines)) > letters:
                    cut.append(arc.name)
            sizes[k] = _size(label, renderer)
        widths = 2 * np.arctan((sizes[:, 0] + _SPACE) / (2 * radius))
        angles = _spread(middles, widths)
        drifts = np.abs(angles - middles) - (spans + widths) / 2
        # Bold is given up sooner than letters are: once half of a name has left its arc.
        allowed = -widths / 2 if weight == "bold" else _MAX_DRIFT
        if widths.sum() <= TAU and np.all(drifts <= allowed) and widths.max() <= _MAX_WORD_SPAN:
            break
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
    return places, cut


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
