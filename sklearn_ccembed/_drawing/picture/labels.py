"""Labels that find a free place whenever the figure is drawn, so at any size and zoom."""

import warnings
from collections.abc import Iterator

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import Collection, LineCollection, PatchCollection, PolyCollection
from matplotlib.patches import Circle
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Affine2D
from mpl_toolkits.mplot3d import Axes3D, proj3d

from ..._base.checks import list_some
from ..colors import rgba_rows, to_hex
from ..names import CROWDED, LONGEST_AT_CENTRE, in_two_lines
from ..scene import Scene
from .placing import Crowd, Effort, Place, Room, boxes_at
from .rim import write_along_rim
from .text import BACKING_OPACITY, Properties, literal, smaller
from .units import in_points, pixels_per_point

# Lengths are in points.

# What stays free at the sides of a label, and above and below it.
_PADDING = np.array([1.5, 0.8])
# Later labels stay this much farther from a numeral's sides, or the two would read as one.
_NUMERAL_MARGIN = np.array([-6, 0, 6, 0])
# No label covers the markers of this many of the most central nodes, or of labelled ones.
_CLEAR_MARKERS = 200
# Only so many labels go far for a place, which takes time.
_MOST_FAR = 200
# Labels that the user did not ask for cover at most this share of the axes: those that are needed,
# the others, and the others in a crowded picture. The edges and the crowd must stay in sight.
_MOST_COVERED_BY_NEEDED = 0.25
_MOST_COVERED = 0.07
_MOST_COVERED_IN_A_CROWD = 0.04
# A name that may be left out stays near its node and hides none. One that is needed goes far, and
# at last lets its line pass under text.
_CLEAN = Effort(rounds=1, most_hidden=0)
_CLEAR = Effort(rounds=3, most_hidden=2)
_FAR = Effort(rounds=3, most_hidden=np.inf)
_ANYWHERE = Effort(rounds=3, most_hidden=np.inf, over_text=True)
# On a disc of less than this radius, as in a journal's column, the usual lines would carry a name
# into another wedge. There, the lines of leaders, hubs and lesser names are at most this long.
_SMALL_DISC = 120
_LONGEST_LEADERS_LINE = 46
_LONGEST_HUBS_LINE = 70
_LONGEST_LESSER_LINE = 12
# Lesser names cover less there, since the keys take much of the axes.
_MOST_COVERED_IF_SMALL = 0.025
# Small nodes lie everywhere in a large network. There, any name may veil one in so many of them.
_NODES_PER_HIDDEN = 1000
_MOST_HIDDEN = 4
# In a crowded picture, a long name stays out of this share of the outer radius if it can.
_CENTRE = 0.45
# Needed names that were shut in by others go first in another attempt, up to this many in all.
_ATTEMPTS = 6
# Where every node is to be named, each of the later half of them makes the names this much smaller.
_SHRINKING = 0.5
# A name's line is dotted, as no edge is. The dots and the gaps are in widths of the line.
_LINE_WIDTH = 0.9
_DOTS = (0, (0.01, 2.0))
# A highlighted node's outline: its distance from the marker, and its width.
_OUTLINE_GAP = 2.0
_OUTLINE_WIDTH = 1.4

# A ring's label may slide along it by these shares of the outer radius, the shortest first.
_RING_SLIDES = np.array(sorted(np.arange(-20, 21) * 0.0125, key=abs))

# Where the arcs' outer edge lies, as a share of the outer radius.
RIM = 1.06
# A wedge's name tries these turns along the rim, in radians, and these distances from it.
_RIM_TURNS = np.arange(-12, 13) * 0.025
_RIM_REACHES = np.array([2, 7, 13, 19, 25, 37, 49, 61])
# A step along the rim costs this much, where the same step outward costs 1.
_TURN_COST = 0.8
# Thin letters look paler than an arc of the same colour, so this share of ink is mixed in.
_INK_SHARE = 0.22
# The arcs are kept clear as so many discs for each radian, of this share of the outer radius.
_ARC_DISCS = 40
_ARC_DISC_RADIUS = 0.012


class LabelPlacer(Artist):
    """Places the rings' labels first, then the rim's names, and then the nodes' labels.

    It draws the lines and the backings of all labels itself, which is several times quicker than
    to give each label its own.
    """

    def __init__(self, ax: Axes, scene: Scene, fontsize: float) -> None:
        super().__init__()
        self.ax: Axes3D = ax
        self.scene = scene
        self.fixtures: list[Artist] = []  # The legends and the caption.
        self.ring_labels: list[Text] = []  # One for each of the Scene's rings.
        self.ranking: Artist | None = None  # The legend that explains the numerals.
        self.area_factor = 1.0  # The markers' areas over the Scene's.
        self.has_warned = False
        self.angles = np.array([(arc.start + arc.stop) / 2 for arc in scene.arcs])
        self.labels = self._add_node_labels()
        self.numerals = self._add_numerals()
        self.rim = self._add_rim_names()
        self.places: dict[Annotation, Place] = {}  # Of the labels that show, in points.
        self.along_rim = False  # Whether the rim has no room for level names.
        self.has_cut_names = False
        self.set_text_size(fontsize)
        self.set_zorder(4.5)
        self.set_in_layout(False)
        ax.add_artist(self)

    def set_text_size(self, fontsize: float) -> None:
        self.fontsize = fontsize
        for label in (*self.labels, *self.numerals.values()):
            label.set_fontsize(fontsize)

    def rim_sizes(self, renderer: RendererBase | None) -> np.ndarray:
        """Set the rim's names level, and return the width and the height of each, in points."""
        for name, arc in zip(self.rim, self.scene.arcs):
            name.set(text=in_two_lines(arc.name), fontsize=self.fontsize + 1, fontweight="bold")
            name.set(rotation=0, visible=True)  # A hidden text has no extent.
        sizes = [Text.get_window_extent(name, renderer).size for name in self.rim]
        return in_points(sizes, self.ax).reshape(-1, 2)

    def draw(self, renderer: RendererBase) -> None:
        per_point = pixels_per_point(renderer)
        room = self._empty_room(per_point)
        self.places = {}
        for label, (radius, _) in zip(self.ring_labels, self.scene.rings):
            self._place_on_ring(label, radius, room, renderer)
        for artist in filter(Artist.get_visible, self.fixtures):
            room.take(Place(np.array(artist.get_window_extent(renderer).extents) / per_point, None))
        self._place_rim_names(room, renderer)
        self._place_node_labels(room, renderer)

        for label in (*self.rim, *self.labels, *self.numerals.values()):
            label.set_visible(label in self.places)
        for label, place in self.places.items():
            anchor = self.ax.transData.transform(label.xy) / per_point
            label.xyann = tuple((place.box[:2] + place.box[2:]) / 2 - anchor)
        for collection in self._lines_and_backings(room, Affine2D().scale(per_point)):
            collection.set_figure(self.ax.figure)
            collection.draw(renderer)
        for numeral in self.numerals.values():
            numeral.draw(renderer)

    def get_children(self) -> list[Artist]:
        return list(self.numerals.values())

    def _add_node_labels(self) -> list[Annotation]:
        labels = self.scene.labels
        added = []
        for k, (row, text) in enumerate(zip(labels.rows, labels.texts)):
            style = {"color": self.scene.theme.ink}
            if k < labels.highlighted:
                style["fontweight"] = "bold"
            added.append(self._annotation(text, self.scene.positions[row], style))
        return added

    def _add_rim_names(self) -> list[Annotation]:
        ink = rgba_rows(self.scene.theme.ink)[0]
        names = []
        for arc, angle in zip(self.scene.arcs, self.angles):
            color = to_hex((1 - _INK_SHARE) * arc.color + _INK_SHARE * ink)
            style = {"color": color, "fontweight": "bold"}
            names.append(self._annotation(in_two_lines(arc.name), self._on_rim(angle), style))
        return names

    def _annotation(self, text: str, point: np.ndarray, style: Properties) -> Annotation:
        return self.ax.annotate(
            text,
            (point[0], point[1]),
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            zorder=6,
            in_layout=False,
            annotation_clip=False,  # Those out of view get no place.
            **style,
            **literal(text),
        )

    def _add_numerals(self) -> dict[int, Annotation]:
        """By label, the badges that may stand for the names that the ranking lists."""
        scene = self.scene
        badge = {"boxstyle": "round,pad=0.14,rounding_size=0.45", "fc": scene.theme.ink, "lw": 0}
        style = {"color": scene.theme.background, "fontweight": "bold", "bbox": badge}
        numerals = {}
        for k, row in enumerate(scene.labels.rows.tolist()):
            if row in scene.ranked and k >= max(scene.labels.asked, scene.labels.highlighted):
                text = str(scene.ranked.index(row) + 1)
                numerals[k] = self._annotation(text, scene.positions[row], style)
                # They are drawn here, so that the axes' texts hold names and values alone.
                numerals[k].remove()
                numerals[k].axes = self.ax
                numerals[k].set_figure(self.ax.figure)
        return numerals

    def _on_rim(self, angle: float) -> np.ndarray:
        return self.scene.centre + RIM * self.scene.outer * np.array([np.cos(angle), np.sin(angle)])

    def _empty_room(self, per_point: float) -> Room:
        """The room with the nodes in it. Its first markers are the labels' own, in their order."""
        scene = self.scene
        points = scene.positions
        if not scene.flat:
            points = np.column_stack(proj3d.proj_transform(*points.T, self.ax.M)[:2])
        for label, point in zip(self.labels, points[scene.labels.rows]):
            label.xy = tuple(point)
        for k, numeral in self.numerals.items():
            numeral.xy = self.labels[k].xy
        points = self.ax.transData.transform(points) / per_point

        leaders = scene.order[-_CLEAR_MARKERS:]
        rows = np.concatenate((scene.labels.rows, np.setdiff1d(leaders, scene.labels.rows)))
        radii = np.sqrt(scene.areas[rows] * self.area_factor) / 2
        radii[: scene.labels.highlighted] += _OUTLINE_GAP + _OUTLINE_WIDTH / 2
        markers = np.vstack((np.column_stack((points[rows], radii)), self._arc_discs(per_point)))
        frame = np.array(self.ax.bbox.extents) / per_point
        return Room(frame, markers, Crowd(np.delete(points, rows, axis=0), frame))

    def _arc_discs(self, per_point: float) -> np.ndarray:
        if not self.scene.arcs:
            return np.empty((0, 3))
        centre, edge = self.ax.transData.transform([self.scene.centre, self._on_rim(0)]) / per_point
        outer = np.linalg.norm(edge - centre) / RIM
        angles = np.arange(0, 2 * np.pi, 1 / _ARC_DISCS)
        ways = np.column_stack((np.cos(angles), np.sin(angles)))
        middles = centre + ways * outer * (RIM - _ARC_DISC_RADIUS)
        return np.column_stack((middles, np.full(len(angles), outer * _ARC_DISC_RADIUS)))

    def _place_on_ring(
        self, label: Text, radius: float, room: Room, renderer: RendererBase
    ) -> None:
        """On the Scene's ray, or a little along the ring. Labels give way to each other."""
        scene = self.scene
        per_point = pixels_per_point(renderer)
        label.set_visible(True)
        box = np.array(label.get_window_extent(renderer).extents) / per_point
        if scene.flat:
            angles = scene.ray + _RING_SLIDES * scene.outer / radius
            points = scene.centre + radius * np.column_stack((np.cos(angles), np.sin(angles)))
            middles = self.ax.transData.transform(points) / per_point
            boxes = boxes_at(middles, (box[2:] - box[:2]) / 2)
            best = room.least_covering(boxes)
            label.set_position(tuple(points[best]))
            box = boxes[best]
        label.set_visible(not room.is_taken(box[None])[0])
        if label.get_visible():
            room.take(Place(box, None))

    def _place_rim_names(self, room: Room, renderer: RendererBase) -> None:
        """Level if each finds a place, and else along the rim. In a zoomed view, level."""
        if not self.rim:
            return
        points = [self.scene.centre, *map(self._on_rim, self.angles)]
        centre, *anchors = self.ax.transData.transform(points) / pixels_per_point(renderer)
        is_whole = room.holds(np.array(anchors)).all()
        if not self.along_rim or not is_whole:
            before = (room.boxes, room.lines)
            self.rim_sizes(renderer)
            for name, angle in zip(self.rim, self.angles):
                self._place_on_rim(name, angle, room, renderer)
            if not is_whole or all(name in self.places for name in self.rim):
                return
            room.boxes, room.lines = before
        for name in self.rim:
            name.set_fontsize(self.fontsize)
        radius = float(np.linalg.norm(anchors[0] - centre))
        places, cut = write_along_rim(self.rim, self.scene.arcs, centre, radius, room, renderer)
        self.places |= dict(zip(self.rim, places))
        if cut and not self.has_cut_names:
            self.has_cut_names = True
            warnings.warn(
                f"The rim has no room for the whole names of the wedges {list_some(cut)}. Use a "
                "larger figure, a smaller font_size, or shorter names.",
                stacklevel=2,
            )

    def _place_on_rim(
        self, label: Annotation, angle: float, room: Room, renderer: RendererBase
    ) -> None:
        """Just outside its arc; failing that, a little along the rim or farther out."""
        half = _half_size(label, renderer)
        ends = self.ax.transData.transform([self.scene.centre, self._on_rim(angle)])
        centre, anchor = ends / pixels_per_point(renderer)
        if not room.holds(anchor):
            return
        radius = np.linalg.norm(anchor - centre)
        turns = np.tile(_RIM_TURNS, len(_RIM_REACHES))
        reaches = np.repeat(_RIM_REACHES, len(_RIM_TURNS))
        ways = np.column_stack((np.cos(angle + turns), np.sin(angle + turns)))
        middles = beside_rim(ways, (radius + reaches)[:, None], half)
        # A box that still cuts into its circle moves out by as much.
        nearest = np.linalg.norm(np.maximum(np.abs(middles) - half, 0), axis=1)
        middles += ways * np.maximum(radius + reaches - nearest, 0)[:, None]
        boxes = boxes_at(centre + middles, half)
        free = np.flatnonzero(room.is_free(boxes))
        if not len(free):
            return
        best = free[np.argmin((reaches + _TURN_COST * radius * np.abs(turns))[free])]
        line = None
        if turns[best] or reaches[best] > _RIM_REACHES[0]:
            line = np.concatenate((anchor, np.clip(anchor, boxes[best, :2], boxes[best, 2:])))
        self.places[label] = Place(boxes[best], line)
        room.take(self.places[label])

    def _place_node_labels(self, room: Room, renderer: RendererBase) -> None:
        labels = self.scene.labels
        in_view = room.holds(room.markers[: len(self.labels), :2])
        # A user may have removed a label from the axes.
        order = [k for k in np.flatnonzero(in_view).tolist() if self.labels[k].axes is not None]
        needed = [k for k in order if k < labels.needed]
        before = (room.boxes, room.lines)
        for attempt in range(1, _ATTEMPTS + 1):
            room.boxes, room.lines = before
            if labels.needed == len(self.scene.order) and self.scene.font_size is None:
                shrinking = _SHRINKING * max(attempt - _ATTEMPTS // 2, 0)
                for label in self.labels:
                    label.set_fontsize(smaller(self.fontsize, shrinking))
            is_last = attempt == _ATTEMPTS or len(needed) > _MOST_FAR
            found, shut_in = self._place_each(
                needed, _MOST_COVERED_BY_NEEDED, room, renderer, is_last
            )
            if not shut_in or is_last:
                break
            needed = shut_in + [k for k in needed if k not in shut_in]
            if labels.needed == len(self.scene.order):  # No leader gives way to a lesser name.
                needed.sort(key=lambda k: k >= labels.asked and k not in self.numerals)
        self.places |= found
        optional = [k for k in order if k >= labels.needed and not room.is_in_a_pile(k)]
        if any(numeral in found for numeral in self.numerals.values()):
            optional = []  # No lesser node has a name while a leader goes without.
        share = _MOST_COVERED_IN_A_CROWD if len(self.scene.order) > CROWDED else _MOST_COVERED
        if self._is_disc_small():
            share = _MOST_COVERED_IF_SMALL
        self.places |= self._place_each(optional, share, room, renderer, is_last=True)[0]
        self._warn_of([labels.texts[k] for k in shut_in if k < labels.asked])

    def _place_each(
        self, order: list[int], share: float, room: Room, renderer: RendererBase, is_last: bool
    ) -> tuple[dict[Annotation, Place], list[int]]:
        """The places found within a share of the room, and the labels that were tried in vain."""
        labels = self.scene.labels
        area_left = share * np.prod(room.frame[2:] - room.frame[:2])
        centre = (room.frame[:2] + room.frame[2:]) / 2
        if self.scene.flat:
            centre = self.ax.transData.transform(self.scene.centre) / pixels_per_point(renderer)
        found = {}
        failed = []
        for k in order:
            if area_left <= 0 and k >= max(labels.asked, labels.foremost):
                continue
            away_x, away_y = room.markers[k, :2] - centre
            for label, effort in self._tries(k, is_last, area_left > 0):
                half = _half_size(label, renderer)
                place = room.find(k, half, np.arctan2(away_y, away_x), effort)
                if place is not None:
                    room.take(place)
                    if label is self.numerals.get(k):
                        room.take(Place(place.box + _NUMERAL_MARGIN, None))
                    found[label] = place
                    area_left -= 4 * half.prod()
                    break
            else:
                failed.append(k)
        return found, failed

    def _tries(self, k: int, is_last: bool, has_area: bool) -> Iterator[tuple[Annotation, Effort]]:
        """What may be written for a label, and how far it may go, from the best to the worst."""
        labels = self.scene.labels
        name = self.labels[k]
        is_crowded = len(self.scene.order) > CROWDED
        buries_centre = is_crowded and k >= labels.asked and self._is_long_and_central(k)
        is_small = self._is_disc_small()
        if k >= min(labels.needed, _MOST_FAR):
            if not buries_centre:
                hidden = min(len(self.scene.order) // _NODES_PER_HIDDEN, _MOST_HIDDEN)
                longest = _LONGEST_LESSER_LINE if is_small and k >= labels.asked else np.inf
                yield name, _CLEAN._replace(most_hidden=hidden, longest=longest)
            return
        if not has_area and self._is_ranked(k):
            name = self.numerals[k]
        elif is_small and self._is_ranked(k) and labels.needed < len(self.scene.order):
            yield name, _CLEAR._replace(longest=_LONGEST_LEADERS_LINE)
            yield name, _FAR._replace(longest=_LONGEST_LEADERS_LINE)
            name = self.numerals[k]
        elif is_small and labels.asked <= k and labels.needed < len(self.scene.order):
            # It has no numeral, and would mislead on the far side of the disc.
            for effort in (_CLEAR, _FAR, _ANYWHERE) if is_last else (_CLEAR, _FAR):
                yield name, effort._replace(longest=_LONGEST_HUBS_LINE)
            return
        elif labels.needed < len(self.scene.order):
            keep_out = self._centre_disc() if buries_centre else None
            yield name, _CLEAR._replace(keep_out=keep_out)
        yield name, _FAR
        if is_last:
            if self._is_ranked(k):
                name = self.numerals[k]
                yield name, _FAR
            yield name, _ANYWHERE

    def _is_disc_small(self) -> bool:
        return self.scene.flat and bool(self._centre_disc()[0, 2] / _CENTRE < _SMALL_DISC)

    def _centre_disc(self) -> np.ndarray:
        """The middle of the map as a row of markers, in points."""
        ends = self.scene.centre[:2] + np.array([[0, 0], [_CENTRE * self.scene.outer, 0]])
        centre, edge = in_points(self.ax.transData.transform(ends), self.ax)
        return np.array([[*centre, np.linalg.norm(edge - centre)]])

    def _is_long_and_central(self, k: int) -> bool:
        scene = self.scene
        radius = np.linalg.norm(scene.positions[scene.labels.rows[k]] - scene.centre)
        is_long = len(scene.labels.texts[k]) > LONGEST_AT_CENTRE
        return is_long and bool(radius < _CENTRE * scene.outer)

    def _is_ranked(self, k: int) -> bool:
        """Whether a ranking shows, and lists the label's node."""
        shows = self.ranking is not None and self.ranking.get_visible()
        return shows and k in self.numerals

    def _warn_of(self, left_out: list[str]) -> None:
        if left_out and not self.has_warned:
            self.has_warned = True
            warnings.warn(
                f"The picture has no room for {len(left_out):,} of the {self.scene.labels.asked:,} "
                f"names asked for: {list_some(left_out)}. Ask for fewer, or use a larger figure or "
                "a smaller font_size.",
                stacklevel=2,
            )

    def _lines_and_backings(self, room: Room, to_pixels: Affine2D) -> Iterator[Collection]:
        theme = self.scene.theme
        numerals = set(self.numerals.values())
        boxes = [place.box for label, place in self.places.items() if label not in numerals]
        corners = np.reshape(boxes, (-1, 4))[:, [[0, 1], [2, 1], [2, 3], [0, 3]]]
        lines = [place.line for place in self.places.values() if place.line is not None]
        segments = list(np.reshape(lines, (-1, 2, 2)))
        # A pale margin sets a name's line off from the edges.
        pale: Properties = {
            "color": theme.background,
            "alpha": BACKING_OPACITY,
            "transform": to_pixels,
        }
        yield LineCollection(segments, linewidths=2 * _LINE_WIDTH, **pale)
        dotted: Properties = {"linestyles": [_DOTS], "capstyle": "round", "color": theme.ink}
        yield LineCollection(segments, linewidths=_LINE_WIDTH, transform=to_pixels, **dotted)
        yield PolyCollection(list(corners), linewidths=0, **pale)
        outlined = room.markers[: self.scene.labels.highlighted]
        outlines = PatchCollection(
            [Circle((x, y), radius - _OUTLINE_WIDTH / 2) for x, y, radius in outlined],
            facecolors="none",
            edgecolors=theme.ink,
            linewidths=_OUTLINE_WIDTH,
            transform=to_pixels,
        )
        outlines.set_clip_box(self.ax.bbox)
        yield outlines


def beside_rim(ways: np.ndarray, radius: float | np.ndarray, half: np.ndarray) -> np.ndarray:
    """The middles of boxes that touch a circle from outside, in the given directions.

    Within about 20 degrees of an axis a box touches with its side, and elsewhere with its corner.
    """
    return ways * radius + np.clip(3 * ways, -1, 1) * half


def _half_size(label: Annotation, renderer: RendererBase) -> np.ndarray:
    """In points, with the padding."""
    label.set_visible(True)  # A hidden text has no extent.
    size = np.array(Text.get_window_extent(label, renderer).size)
    return size / (2 * pixels_per_point(renderer)) + _PADDING
