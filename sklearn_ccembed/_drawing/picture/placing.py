"""Where a name goes: the geometry of boxes, markers and lines, all in points.

Placing is greedy, as in Christensen, Marks and Shieber (1995). By importance, each name
takes the cheapest of its free candidate places. It stands beside its node only where no other node
is nearly as close. Otherwise it stands farther off, and a line joins the two.
"""

from typing import NamedTuple

import numpy as np

# The gap between a marker and the box of a name beside it, and how much farther others must be.
_BESIDE = 0.8
_CLEARLY_FARTHER = 3.0
# The lengths of line that are tried, in rounds, so that the usual short line is found cheaply.
_LENGTHS = (
    np.array([7, 12, 18, 26]),
    np.array([35, 46, 60]),
    np.array([76, 95, 120, 150, 190, 240]),
)
_TURNS = np.radians(np.arange(0, 360, 15))
# Costs, in points of line: of pointing inward, of crossing a line, of running over a marker, and of
# hiding a small node.
_INWARD_COST = 4.0
_CROSSING_COST = 25.0
_MARKER_COST = 20.0
_HIDING_COST = 4.0
# The cost of standing right beside another marker, whose name it could be taken for.
_MISTAKING_COST = 15.0
# Small nodes are counted in square cells of this side.
_CELL = 2.0


class Effort(NamedTuple):
    """How far a name may go for a place."""

    rounds: int  # Of ever longer lines.
    most_hidden: float  # The number of small nodes that it may cover.
    over_text: bool = False  # Whether its line may pass under other text.
    keep_out: np.ndarray | None = None  # A disc that it stays out of, as a row of markers.
    longest: float = np.inf  # Of its line.


class Place(NamedTuple):
    box: np.ndarray  # Left, bottom, right and top.
    line: np.ndarray | None  # From the marker's edge to the box: x, y, x, y.


class Crowd:
    """Counts the points in any box at once, by a summed-area table (Crow, 1984)."""

    def __init__(self, points: np.ndarray, frame: np.ndarray) -> None:
        self.origin = frame[:2]
        self.shape = ((frame[2:] - frame[:2]) / _CELL).astype(int) + 1
        self.sums = None
        if not len(points):
            return
        columns, rows = np.floor((points - self.origin) / _CELL).astype(int).T
        width, height = self.shape
        inside = (columns >= 0) & (columns < width) & (rows >= 0) & (rows < height)
        counts = np.bincount((columns * height + rows)[inside], minlength=width * height)
        self.sums = np.zeros(self.shape + 1, np.intp)
        self.sums[1:, 1:] = counts.reshape(self.shape).cumsum(axis=1).cumsum(axis=0)

    def count(self, boxes: np.ndarray) -> np.ndarray:
        """The points in the cells that each box touches."""
        sums = self.sums
        if sums is None:
            return np.zeros(len(boxes), np.intp)
        left, bottom = self._cells(boxes[:, :2]).T
        right, top = self._cells(boxes[:, 2:] + _CELL).T
        return sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom]

    def _cells(self, corners: np.ndarray) -> np.ndarray:
        cells = ((corners - self.origin) / _CELL).astype(int)
        return np.minimum(np.maximum(cells, 0), self.shape)


class Room:
    """A frame, and what lies in it.

    markers has x, y and a radius for each node that nothing may cover. The crowd is the others.
    """

    def __init__(self, frame: np.ndarray, markers: np.ndarray, crowd: Crowd) -> None:
        self.frame = frame
        self.markers = markers
        self.crowd = crowd
        self.boxes = np.empty((0, 4))
        self.lines = np.empty((0, 4))

    def take(self, place: Place) -> None:
        self.boxes = np.vstack((self.boxes, place.box))
        if place.line is not None:
            self.lines = np.vstack((self.lines, place.line))

    def holds(self, points: np.ndarray) -> np.ndarray:
        return np.asarray(((points >= self.frame[:2]) & (points <= self.frame[2:])).all(axis=-1))

    def is_in_a_pile(self, marker: int) -> bool:
        """Whether a marker holds the middle of another node, so that a line could mean either."""
        x, y, radius = self.markers[marker]
        others = self._others(marker, 0)
        if np.any(np.hypot(others[:, 0] - x, others[:, 1] - y) < radius):
            return True
        return bool(self.crowd.count(boxes_at(np.array([[x, y]]), radius / 2))[0])

    def is_taken(self, boxes: np.ndarray) -> np.ndarray:
        return np.asarray(_overlaps(boxes, self.boxes).any(axis=1))

    def is_free(self, boxes: np.ndarray) -> np.ndarray:
        return self.holds(boxes[:, :2]) & self.holds(boxes[:, 2:]) & ~self.is_taken(boxes)

    def least_covering(self, boxes: np.ndarray) -> int:
        """The first of the boxes that hide the least. A marker counts more than a small node."""
        costs = _HIDING_COST * self.crowd.count(boxes)
        costs += _MARKER_COST * (_gaps(boxes, self.markers) < _BESIDE).sum(axis=1)
        return int(np.argmin(np.where(self.is_taken(boxes), np.inf, costs)))

    def find(self, marker: int, half: np.ndarray, outward: float, effort: Effort) -> Place | None:
        """A place for the name of a marker. half is half its size, and outward the best angle."""
        place = self._beside(marker, half, outward)
        for lengths in _LENGTHS[: effort.rounds]:
            allowed = lengths[lengths <= effort.longest]
            if place is None and len(allowed):
                place = self._on_a_line(marker, half, outward, effort, allowed)
        return place

    def _beside(self, marker: int, half: np.ndarray, outward: float) -> Place | None:
        x, y, radius = self.markers[marker]
        angles = _TURNS[::3]
        ways = _ways(angles)
        boxes = boxes_at((x, y) + ways * (radius + _BESIDE) + np.round(ways) * half, half)
        margin = _BESIDE + _CLEARLY_FARTHER
        others = self._others(marker, 2 * half.max() + half.min() + margin)
        clear = (_gaps(boxes, others) > margin).all(axis=1)
        clear &= self.crowd.count(boxes + np.array([-1, -1, 1, 1]) * margin) == 0
        if not clear.any():
            return None
        clear &= self.is_free(boxes) & ~_cuts(self.lines, boxes).any(axis=0)
        if not clear.any():
            return None
        best = np.argmax(np.where(clear, np.cos(angles - outward), -np.inf))
        return Place(boxes[best], None)

    def _on_a_line(
        self, marker: int, half: np.ndarray, outward: float, effort: Effort, lengths: np.ndarray
    ) -> Place | None:
        x, y, radius = self.markers[marker]
        angles = np.tile(_TURNS, len(lengths))
        reaches = np.repeat(lengths, len(_TURNS))
        ways = _ways(angles)
        ends = (x, y) + ways * (radius + reaches[:, None])
        # The line meets the end of the name, or its middle if it comes from above or below.
        sides = np.clip(3 * ways, -1, 1)
        boxes = boxes_at(ends + sides * half, half)
        lines = np.hstack(((x, y) + ways * radius, ends))
        hidden = self.crowd.count(boxes)
        others = self._others(marker, lengths[-1] + 2 * half.sum())

        # Each test is dearer than the one before, and sees only the candidates that are left.
        left = np.flatnonzero(hidden <= effort.most_hidden)
        left = left[self.is_free(boxes[left])]
        if effort.keep_out is not None:
            left = left[_gaps(boxes[left], effort.keep_out)[:, 0] > 0]
        left = left[(_gaps(boxes[left], others) > _BESIDE).all(axis=1)]
        if not len(left):
            return None
        left = left[~_cuts(self.lines, boxes[left]).any(axis=0)]
        if not effort.over_text:
            left = left[~_cuts(lines[left], self.boxes).any(axis=1)]
        if not len(left):
            return None

        costs = reaches[left] - _INWARD_COST * np.cos(angles[left] - outward)
        costs += _HIDING_COST * hidden[left]
        costs += _CROSSING_COST * _crossings(lines[left], self.lines).sum(axis=1)
        costs += _MARKER_COST * _cuts(lines[left], boxes_at(others[:, :2], others[:, 2:])).sum(
            axis=1
        )
        is_beside_another = (_gaps(boxes[left], others) < _CLEARLY_FARTHER).any(axis=1)
        costs += _MISTAKING_COST * is_beside_another
        best = left[np.argmin(costs)]
        return Place(boxes[best], lines[best])

    def _others(self, marker: int, reach: float) -> np.ndarray:
        """The other markers whose edge lies within reach of this one's, along both axes."""
        own = self.markers[marker]
        apart = np.abs(self.markers[:, :2] - own[:2]).max(axis=1) - self.markers[:, 2] - own[2]
        apart[marker] = np.inf
        return self.markers[apart <= reach]


def boxes_at(middles: np.ndarray, half: float | np.ndarray) -> np.ndarray:
    """A row of left, bottom, right and top for each middle."""
    return np.hstack((middles - half, middles + half))


def _ways(angles: np.ndarray) -> np.ndarray:
    return np.column_stack((np.cos(angles), np.sin(angles)))


def _overlaps(boxes: np.ndarray, others: np.ndarray) -> np.ndarray:
    left, bottom, right, top = boxes.T[:, :, None]
    across = (left < others[:, 2]) & (right > others[:, 0])
    return across & (bottom < others[:, 3]) & (top > others[:, 1])


def _gaps(boxes: np.ndarray, markers: np.ndarray) -> np.ndarray:
    """The distance from each box to the edge of each marker."""
    left, bottom, right, top = boxes.T[:, :, None]
    x, y, radii = markers.T
    across = np.maximum(np.maximum(left - x, x - right), 0)
    up = np.maximum(np.maximum(bottom - y, y - top), 0)
    return np.sqrt(across**2 + up**2) - radii


def _cuts(lines: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """Whether each line enters each box: unless an axis or its own normal separates them."""
    x, y, end_x, end_y = lines.T[:, :, None]
    left, bottom, right, top = boxes.T
    run = end_x - x
    rise = end_y - y
    # All of these are twice their true size.
    apart_x = left + right - (x + end_x)
    apart_y = bottom + top - (y + end_y)
    width = right - left
    height = top - bottom
    on_axes = (np.abs(apart_x) < width + np.abs(run)) & (np.abs(apart_y) < height + np.abs(rise))
    on_normal = np.abs(apart_x * rise - apart_y * run) < width * np.abs(rise) + height * np.abs(run)
    return on_axes & on_normal


def _crossings(lines: np.ndarray, others: np.ndarray) -> np.ndarray:
    return _straddled(lines, others) & _straddled(others, lines).T


def _straddled(lines: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Whether the ends of each of the others lie on both sides of each line."""
    x, y, end_x, end_y = lines.T[:, :, None]
    first = (end_x - x) * (others[:, 1] - y) - (end_y - y) * (others[:, 0] - x)
    second = (end_x - x) * (others[:, 3] - y) - (end_y - y) * (others[:, 2] - x)
    return first * second < 0
