"""How the disc and the other parts share the axes, at first and after any resize."""

import textwrap
import warnings
from typing import NamedTuple

import numpy as np
from matplotlib import rc_context, rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.legend import Legend as DrawnLegend
from matplotlib.text import Text
from matplotlib.transforms import offset_copy
from mpl_toolkits.mplot3d import Axes3D

from ..encodings import Legend
from ..scene import Scene
from ..style import DISC_POINTS
from .keys import add_legend, scale_key, size_samples
from .labels import RIM, LabelPlacer, beside_rim
from .matrix import TiesMatrix
from .rim import DEPTH
from .text import MIN_FONT_SIZE, literal, smaller
from .units import axes_size, in_points

# Lengths are in points, unless they are called shares.

# By default text has this share of matplotlib's font.size, on axes whose shorter side is at least
# this long. It shrinks with smaller ones.
_TEXT_SHARE = 0.8
_FULL_FONT_SIDE = 380
# The share of the axes' shorter side that the outer ring keeps. It keeps less on wide axes, where
# it cannot fill the width anyway, and least for a legend or for a part that was asked for.
_DISC_SHARE = 0.8
_DISC_SHARE_IF_WIDE = 0.6
_MIN_DISC_SHARE = 0.45
_WIDE = 1.12  # The width over the height.
# The parts, from the last to give way to the first.
_BY_NEED = ("legend", "caption", "ranking", "ties")
_GAP = 5
# On large axes the wedges' names stay level if the disc keeps this share of its size.
_LEVEL_SHARE = 0.85
# Hinting makes small text up to this much larger, differently at each dpi. So it is measured
# without, and given that much more room.
_HINTING = 1.05

# The margin outside the arcs, as a share of the outer radius.
_ARC_MARGIN = 0.01
# Without arcs, the picture reaches this many times as far as its farthest node.
_PLAIN_REACH = 1.06
# The usual distance from the rim to a name, and a margin outside the names.
_NAME_GAP = 8
_NAME_MARGIN = 6
# Crowded names move outward, so so many lines are kept free for them, and one more for many names.
_SPARE_LINES = 1.4
_MANY_NAMES = 10

# A plain picture's markers keep their size down to this zoom. Below it their areas shrink with
# this power of the zoom, which is less than 2 so that they stay visible.
_PLAIN_FULL_ZOOM = 0.83
_PLAIN_SHRINK_POWER = 1.3
# A smaller change in the size of the axes is not worth a new fit.
_LEAST_RESIZE = 5


class _Frame(NamedTuple):
    """Where the disc and the keys lie in the axes."""

    radius: float  # Of the disc with its arcs.
    sides: np.ndarray  # From the centre to [[left, bottom], [right, top]].
    corners: dict[Artist, tuple[float, float]]  # Each key's upper left, from the axes' upper left.
    along_rim: bool  # Whether the wedges' names run along the rim.


class Fitter(Artist):
    """Adds the text, and finds the disc's size. It fits both again when the axes change theirs."""

    def __init__(self, ax: Axes3D, scene: Scene, keys: list[Legend], with_ties: bool) -> None:
        super().__init__()
        self.ax = ax
        self.scene = scene
        self.fontsize = text_size(ax, scene)
        farthest = max(np.abs(scene.positions).max(), scene.outer)
        self.reach = farthest * (RIM + _ARC_MARGIN if scene.arcs else _PLAIN_REACH)
        self.parts: dict[Artist, str] = {}  # Each one's name among the styles' parts.
        self.size_legend: DrawnLegend | None = None
        ranking = None
        for key in keys:
            drawn = add_legend(ax, key, scene.theme, self.fontsize)
            self.parts[drawn] = "ranking" if key is scene.ranking else "legend"
            if key is scene.ranking:
                ranking = drawn
            if key is scene.size_key:
                self.size_legend = drawn
        self.placer = LabelPlacer(ax, scene, _label_size(ax, scene))
        self.placer.ranking = ranking
        if with_ties and scene.ties is not None:
            self.parts[TiesMatrix(ax, scene.ties, scene.theme, self.fontsize)] = "ties"
        self.caption = _add_caption(ax, scene) if scene.caption else None
        if self.caption is not None:
            self.parts[self.caption] = "caption"
        for part in self.parts:  # They are kept inside the axes, and need no room outside.
            part.set_in_layout(False)
        self.placer.fixtures = list(self.parts)
        self.figure_size: tuple[float, ...] | None = None  # As last set here, for a column.
        self.left_out: list[str] = []
        self.warned_of: set[str] = set()
        self.nodes: PathCollection | None = None
        self.limits: tuple[object, object] | None = None  # As last set here.
        self._fit()
        self.set(zorder=-1, in_layout=False)
        ax.add_artist(self)

    @property
    def zoom(self) -> float:
        """The disc's size over that for which a Scene gives its sizes."""
        return self.frame.radius / self.reach * self.scene.outer / DISC_POINTS

    def set_limits(self) -> None:
        ax = self.ax
        if self.scene.flat:
            (left, bottom), (right, top) = self.frame.sides * self.reach / self.frame.radius
            ax.set(xlim=(-left, right), ylim=(-bottom, top), aspect="equal")
        else:
            limits = (-self.reach, self.reach)
            ax.set(xlim=limits, ylim=limits, zlim=limits)
            ax.set_box_aspect((1, 1, 1), zoom=1.5)
        self.limits = (ax.get_xlim(), ax.get_ylim())

    def fit_figure(self) -> None:
        """Give the figure the height that the picture needs, with a title that came since."""
        figure = self.ax.figure.figure
        if self.figure_size is None:
            self.size[1] = self.column_height = self.frame.sides[:, 1].sum()
        elif self.figure_size != tuple(figure.get_size_inches()):  # The user has chosen another.
            return
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        spare = axes_size(self.ax)[1] - self.column_height
        figure.set_figheight(figure.get_figheight() - spare / 72)
        self.figure_size = tuple(figure.get_size_inches())

    def draw(self, renderer: RendererBase) -> None:
        self.follow(renderer)
        if not self.warned_of.issuperset(self.left_out):
            self.warned_of.update(self.left_out)
            warnings.warn(
                f"The picture has no room for these parts: {', '.join(self.left_out)}. Make it "
                "larger or higher, use a smaller font_size, or choose among them with parts.",
                stacklevel=2,
            )

    def follow(self, renderer: RendererBase | None = None) -> None:
        """Fit again if the axes have changed their size. Limits that the user set are kept."""
        ax = self.ax
        if not self.scene.flat or np.abs(axes_size(ax) - self.size).max() < _LEAST_RESIZE:
            return
        factor = text_size(ax, self.scene) / self.fontsize
        self.fontsize = text_size(ax, self.scene)
        self.placer.set_text_size(_label_size(ax, self.scene))
        for label in self.placer.ring_labels:
            label.set_fontsize(smaller(self.fontsize))
        for part in self.parts:
            scale_key(part, factor, self.fontsize)

        before = self.placer.area_factor
        self._fit(renderer)
        if self.nodes is not None:
            self.nodes.set_sizes(self.nodes.get_sizes() * self.placer.area_factor / before)
        if self.limits == (ax.get_xlim(), ax.get_ylim()):
            self.set_limits()
            ax.apply_aspect()

    @rc_context({"text.hinting": "no_hinting"})
    def _fit(self, renderer: RendererBase | None = None) -> None:
        self.size = axes_size(self.ax)
        if not self.scene.flat:  # Such axes are always square.
            self.size[:] = self.size.min()
        if self.caption is not None:
            _wrap_caption(self.caption, self.size[0] / _HINTING, self.fontsize, renderer)
        self.rim_sizes = self.placer.rim_sizes(renderer)
        # The samples of sizes follow the disc, which follows the legends' size: twice settles it.
        for _ in range(1 if self.size_legend is None else 2):
            self._choose_parts(renderer)
            self.placer.area_factor = area_factor(self.scene, self.zoom)
            if self.size_legend is not None and isinstance(self.scene.size_key, Legend):
                diameters = np.array([entry.size for entry in self.scene.size_key.entries])
                size_samples(self.size_legend, list(diameters * self.placer.area_factor**0.5))
        self.placer.along_rim = self.frame.along_rim
        for key, (x, y) in self.frame.corners.items():
            moved = offset_copy(self.ax.transAxes, self.ax.figure.figure, x, -y, units="points")
            key.set_bbox_to_anchor((0, 1), moved)  # type: ignore[attr-defined]

    def _choose_parts(self, renderer: RendererBase | None) -> None:
        """Show each part, the most needed first, if the disc stays large enough with it."""
        width, height = self.size
        usual = _DISC_SHARE_IF_WIDE if width > _WIDE * height else _DISC_SHARE
        is_column = self.figure_size is not None  # Its height was chosen for these parts.
        wants_all = self.scene.chose_parts or is_column or not self.scene.flat
        sizes: dict[Artist, np.ndarray] = {}
        self.frame = self._best_frame(sizes)
        self.left_out = []
        for part, name in sorted(self.parts.items(), key=lambda item: _BY_NEED.index(item[1])):
            part.set_visible(True)  # A hidden text has no extent.
            sizes[part] = in_points(part.get_window_extent(renderer).size, self.ax)
            if part is not self.caption:
                sizes[part] *= _HINTING
            frame = self._best_frame(sizes)
            is_needed = name == "legend" or wants_all
            least = self._radius_at(_MIN_DISC_SHARE if is_needed else usual)
            # A part that costs the disc nothing may always stay.
            if frame.radius >= min(least, self.frame.radius):
                self.frame = frame
            else:
                del sizes[part]
                part.set_visible(False)
                self.left_out.append(name)

    def _radius_at(self, share: float) -> float:
        """The disc's radius at which the outer ring spans this share of the shorter side."""
        return float(share * self.size.min() / 2 * self.reach / self.scene.outer)

    def _best_frame(self, sizes: dict[Artist, np.ndarray]) -> _Frame:
        """With the keys beside or below the disc. Names stay level if that costs little."""
        frames = []
        for along_rim in (False, True):
            both = [self._frame(sizes, is_below, along_rim) for is_below in (False, True)]
            frames.append(max(both, key=lambda frame: frame.radius))
        level, along = frames
        is_enough = level.radius >= min(self._radius_at(_DISC_SHARE), along.radius)
        is_roomy = (
            self.size.min() >= _FULL_FONT_SIDE and level.radius >= _LEVEL_SHARE * along.radius
        )
        return level if is_enough or is_roomy else along

    def _frame(self, sizes: dict[Artist, np.ndarray], is_below: bool, along_rim: bool) -> _Frame:
        """The caption and the keys get strips of their own. The radius is 0 if they do not fit."""
        keys = [part for part in self.parts if part in sizes and part is not self.caption]
        foot = sizes[self.caption][1] + _GAP if self.caption in sizes else 0.0
        corners, block = _in_rows([sizes[key] for key in keys], self.size[0] if is_below else 0)
        strips = np.array([0, foot + block[1]] if is_below else [block[0], foot])
        room = self.size - strips
        if room.min() <= 0 or np.any(block > self.size - (0, foot)):
            return _Frame(0, np.zeros((2, 2)), {}, along_rim)
        if along_rim and self.scene.arcs:
            margins = np.full((2, 2), DEPTH * self.placer.fontsize)
            radius = max(room.min() / 2 - margins[0, 0], room.min() / 4)
        else:
            line_height = self.placer.fontsize + 1
            radius, margins = _fit_disc(room, self.placer.angles, self.rim_sizes, line_height)
        sides = radius + margins + np.array([[0, strips[1]], [strips[0], 0]])
        if foot or (is_below and keys):  # They were set to the whole width.
            sides[:, 0] += max(0, self.size[0] - sides[:, 0].sum()) / 2
        # Where the width limits the disc, the keys beside it may be the higher of the two.
        sides[:, 1] += max(0, block[1] + foot - sides[:, 1].sum()) / 2
        width, height = sides.sum(axis=0) if self.scene.flat else self.size
        corners += (0, height - strips[1]) if is_below else (width - block[0], 0)
        return _Frame(radius, sides, dict(zip(keys, map(tuple, corners))), along_rim)


def _in_rows(sizes: list[np.ndarray], width: float) -> tuple[np.ndarray, np.ndarray]:
    """Set boxes like words in lines of a width. Returns their corners, and the size of it all."""
    corners = np.zeros((len(sizes), 2))
    block = np.zeros(2)
    x = y = 0.0
    for k, size in enumerate(sizes):
        if k and x + size[0] > width:
            x, y = 0, block[1] + _GAP
        corners[k] = x, y
        block = np.maximum(block, corners[k] + size)
        x += size[0] + _GAP
    return corners, block


def text_size(ax: Axes, scene: Scene) -> float:
    """The size of the legends' text. A font_size that the user gave holds on axes of any size."""
    if scene.font_size is not None:
        return scene.font_size
    scale = min(axes_size(ax).min() / _FULL_FONT_SIDE, 1) ** 0.65
    return max(float(_TEXT_SHARE * rcParams["font.size"] * scale), MIN_FONT_SIZE)


def _label_size(ax: Axes, scene: Scene) -> float:
    if scene.font_size is None and scene.is_map:
        return smaller(text_size(ax, scene), 0.5)
    return text_size(ax, scene)


def _add_caption(ax: Axes3D, scene: Scene) -> Text:
    text = Text(
        0,
        0,
        scene.caption,
        va="bottom",
        transform=ax.transAxes,
        clip_on=False,
        in_layout=False,
        color=scene.theme.soft_ink,
        linespacing=1.35,
        **literal(scene.caption),
    )
    ax.add_artist(text)
    return text


def _wrap_caption(text: Text, width: float, fontsize: float, renderer: RendererBase | None) -> None:
    words = " ".join(text.get_text().split())
    text.set(text=words, fontsize=fontsize, visible=True)
    letters = len(words)
    while (
        found := in_points(text.get_window_extent(renderer).width, text)
    ) > width and letters > 1:
        letters = max(int(letters * width / found), 1)
        text.set_text(textwrap.fill(words, letters, break_on_hyphens=False))


def area_factor(scene: Scene, zoom: float) -> float:
    """How the markers' areas follow the size of the picture."""
    if scene.fixed_areas:
        return 1.0
    if scene.is_map:
        return zoom**2
    return min(1.0, (zoom / _PLAIN_FULL_ZOOM) ** _PLAIN_SHRINK_POWER)


def _fit_disc(
    room: np.ndarray, angles: np.ndarray, names: np.ndarray, line_height: float
) -> tuple[float, np.ndarray]:
    """The largest radius that leaves the rim's names room, and how far they stand out of it.

    names has the width and the height of each. The radius is tried in steps of a hundredth, down
    to half of what the room would allow without them.
    """
    ways = np.column_stack((np.cos(angles), np.sin(angles)))
    spare_lines = _SPARE_LINES + 1 if len(angles) > _MANY_NAMES else _SPARE_LINES
    radii = room.min() / 2 * np.linspace(1, 0.5, 51)[:, None, None]
    middles = beside_rim(ways, radii + _NAME_GAP, names / 2)
    corners = np.stack((names / 2 - middles, middles + names / 2), axis=1)
    margins = np.maximum(corners.max(axis=2, initial=0) - radii, 0)
    if len(angles):
        margins = np.maximum(margins + _NAME_MARGIN, line_height * spare_lines)
    # An exact fit must pass in spite of rounding.
    fits = np.all(2 * radii[:, 0] + margins.sum(axis=1) <= room * 1.0001, axis=1)
    best = fits.argmax() if fits.any() else -1
    return radii[best].item(), margins[best]
