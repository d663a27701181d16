"""The scale of the rings: a fitted radius map, and the rings that a picture draws from it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone

from .._base.stored import stored_as
from .maps import RADIUS_MAPS, AutoRadius, FittedRadius, FunctionRadius, RadiusMap
from .values import choose_rings

RadiusLike = str | RadiusMap | Callable[[np.ndarray], ArrayLike]
Rings = tuple[tuple[float, float], ...]  # The radius and the value of each, outermost first.
Span = tuple[float, float] | None
Units = tuple[int, int]

# A component with fewer of the nodes does not get most of the disc, even if it outranks all others.
_LEAST_LEADING_SHARE = 1 / 6


@stored_as("ring scale")
class RingScale(NamedTuple):
    """How to read centrality off a layout. Layouts that share it can be compared."""

    outer: float  # The radius of the frame.
    low: float  # The centralities at the two ends of the scale.
    high: float
    centre: tuple[float, ...]  # Not the origin if the fit ended by moving the nodes.
    rings: Rings
    unit: float  # A centrality times this is in the reader's units: degree as a count, and
    # with -1 the distance from a focus.
    counted_rings: Rings  # Rings at round numbers of those units.


@stored_as("scale")
class Scale(NamedTuple):
    """A radius map, and what it was fitted on."""

    radius_map: RadiusMap
    values: np.ndarray
    diameter: float
    # Graphs of several sizes share a scale of degrees, though each divides its own by N - 1. These
    # are that divisor for the graph at hand, and for the values above.
    units: Units = (1, 1)
    # In a sequence: the value from which on nodes lead, and their radius in all states.
    leaders_ring: tuple[float, float] | None = None

    @classmethod
    def fit(
        cls, radius: RadiusLike, values: np.ndarray, diameter: float, span: Span = None
    ) -> "Scale":
        if isinstance(radius, str):
            radius = AutoRadius(span) if radius == "auto" else RADIUS_MAPS[radius]()
        fresh = clone(radius) if isinstance(radius, RadiusMap) else FunctionRadius(radius)
        return cls(fresh.fit(values, diameter=diameter), values, diameter)

    def radii(self, centrality: np.ndarray) -> np.ndarray:
        values = converted(centrality, self.units)
        radii = self.radius_map.transform(values)
        if self.leaders_ring is not None:
            top, radius = self.leaders_ring
            radii[values >= top] = radius
        return radii

    @property
    def can_be_learnt(self) -> bool:
        return isinstance(self.radius_map, FittedRadius)

    def refitted(self, values: np.ndarray, radii: np.ndarray, weights: np.ndarray) -> "Scale":
        """The same range, with a FittedRadius that comes near to these radii at these values."""
        # The two ends have no weight, and only keep the range.
        ends = [self.values.min(), self.values.max()]
        radius_map = FittedRadius(self.radius_map.linear_share).fit(
            np.append(values, ends),
            np.append(radii, [0, 0]),
            diameter=self.diameter,
            sample_weight=np.append(weights, [0, 0]),
        )
        return self._replace(radius_map=radius_map)

    def shared_by(self, states: list[np.ndarray]) -> "Scale":
        """Leaders that tie for the centre get a small ring. In a sequence it is the same in all."""
        if isinstance(self.radius_map, FunctionRadius):
            return self
        transform = self.radius_map.transform
        vmax = getattr(self.radius_map, "vmax", None)
        top = self.values.max() if vmax is None else vmax
        ring = max(transform(values)[values >= top].max(initial=0) for values in states)
        if ring <= transform([top])[0]:
            return self
        below = self.values[self.values < top]
        if len(below):
            ring = min(ring, transform([below.max()])[0] / 2)
        return self._replace(leaders_ring=(float(top), float(ring)))

    def widened(self, radius: RadiusLike, centrality: np.ndarray, units: Units) -> "Scale":
        """The same scale for another graph, stretched over any of its values that lie beyond it."""
        values = converted(centrality, units)
        beyond = values[(values < self.values.min()) | (values > self.values.max())]
        span = getattr(self.radius_map, "span", None)
        scale = Scale.fit(radius, np.concatenate((self.values, beyond)), self.diameter, span)
        if self.can_be_learnt:  # What was learnt stays.
            radii = self.radius_map.transform(self.values)
            scale = scale.refitted(self.values, radii, np.ones(len(radii))) if len(beyond) else self
        return scale._replace(units=units)

    def for_reading(
        self, centrality: np.ndarray, radii: np.ndarray, centre: np.ndarray, unit: float
    ) -> RingScale:
        if isinstance(self.radius_map, FunctionRadius):
            return scale_of_nodes(centrality, radii, centre, unit)
        vmin = getattr(self.radius_map, "vmin", None)
        vmax = getattr(self.radius_map, "vmax", None)
        if vmin is None and vmax is None:
            levels = converted(np.unique(self.values), (self.units[1], self.units[0]))
            return _ring_scale(self.radii, levels, centre, unit, of_nodes=True)

        # A scale that the user fixed stays in the user's units.
        low = self.values.min() if vmin is None else vmin
        high = self.values.max() if vmax is None else vmax
        return _ring_scale(self.radii, np.array([low, high]), centre, unit=1.0, of_nodes=False)


def converted(values: np.ndarray, units: Units) -> np.ndarray:
    """From one unit to another. Whole counts stay whole, so that each has the very same ring."""
    old, new = units
    if old == new:
        return values
    counts = values * old
    whole = np.round(counts)
    return np.where(np.isclose(counts, whole, rtol=1e-12, atol=0), whole, counts) / new


def is_in_given_units(radius: RadiusLike) -> bool:
    """Whether a radius map reads the values themselves, and not just their range."""
    if isinstance(radius, str):
        return False
    if not isinstance(radius, RadiusMap):
        return True
    has_limits = any(getattr(radius, name, None) is not None for name in ("vmin", "vmax"))
    return has_limits or not getattr(radius, "normalize", True)


def span_of(centrality: np.ndarray, components: list[np.ndarray]) -> Span:
    """The range of the largest component, if it has most nodes, or many that outrank all others.

    Nodes that stand alone do not count, however many they are.
    """
    inside = centrality[components[0]]
    n_linked = sum(len(nodes) for nodes in components if len(nodes) > 1)
    share = len(inside) / (n_linked or len(centrality))
    outranks_others = np.sum(centrality >= inside.min()) == len(inside)
    if share > 1 / 2 or (outranks_others and share > _LEAST_LEADING_SHARE):
        return float(inside.min()), float(inside.max())
    return None


def scale_of_nodes(
    centrality: np.ndarray, radii: np.ndarray, centre: np.ndarray, unit: float = 1.0
) -> RingScale:
    """The scale of a map that is only known at the nodes' own values."""
    levels, first = np.unique(centrality, return_index=True)

    def radii_of(values: np.ndarray) -> np.ndarray:
        return np.interp(values, levels, radii[first])

    return _ring_scale(radii_of, levels, centre, unit, of_nodes=True)


def _ring_scale(
    radii_of: Callable[[np.ndarray], np.ndarray],
    levels: np.ndarray,
    centre: np.ndarray,
    unit: float,
    of_nodes: bool,
) -> RingScale:
    outer = float(radii_of(levels).max()) or 1.0

    def rings_in(unit: float) -> Rings:
        def shares(values: np.ndarray) -> np.ndarray:
            # One at a time, or a map would take equal values for equal leaders.
            return np.array([radii_of(np.array([value / unit]))[0] for value in values]) / outer

        rings = choose_rings(np.sort(levels * unit), shares, of_nodes)
        return tuple((share * outer, value) for share, value in rings)

    rings = rings_in(1.0)
    return RingScale(
        outer=outer,
        low=float(levels[0]),
        high=float(levels[-1]),
        centre=tuple(centre.tolist()),
        rings=rings,
        unit=unit,
        counted_rings=rings if unit == 1 else rings_in(unit),
    )
