"""The scale of the rings: a fitted radius map, and the rings that a picture draws from it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import clone

from .radius import RADIUS_MAPS, AutoRadius, FunctionRadius, RadiusMap

RadiusLike = str | RadiusMap | Callable[[np.ndarray], ArrayLike]
Rings = tuple[tuple[float, float], ...]  # The radius and the value of each, outermost first.
Span = tuple[float, float] | None

_RINGS = 5
# As shares of the outer radius: the least room between rings, and the most that is left empty.
_LEAST_GAP, _MOST_GAP = 0.085, 0.3
_FEW_LEVELS = 10


class RingScale(NamedTuple):
    """How to read centrality off a layout. Layouts that share it can be compared."""

    outer: float  # The radius of the frame.
    low: float  # The centralities at the two ends of the scale.
    high: float
    centre: tuple[float, ...]  # Not the origin if the fit ended by moving the nodes.
    rings: Rings
    unit: float  # A centrality times this is in the reader's units: degree as a count.
    counted_rings: Rings  # Rings at round numbers of those units.


class Scale(NamedTuple):
    """A radius map, and what it was fitted on."""

    radius_map: RadiusMap
    values: np.ndarray
    diameter: float

    @classmethod
    def fit(
        cls, radius: RadiusLike, values: np.ndarray, diameter: float, span: Span = None
    ) -> "Scale":
        if isinstance(radius, str):
            radius = AutoRadius(span) if radius == "auto" else RADIUS_MAPS[radius]()
        fresh = clone(radius) if isinstance(radius, RadiusMap) else FunctionRadius(radius)
        return cls(fresh.fit(values, diameter=diameter), values, diameter)

    def widened(self, radius: RadiusLike, values: np.ndarray) -> "Scale":
        """The same scale, stretched over any new values that lie beyond it."""
        beyond = values[(values < self.values.min()) | (values > self.values.max())]
        span = getattr(self.radius_map, "span", None)
        return Scale.fit(radius, np.concatenate((self.values, beyond)), self.diameter, span)

    def for_reading(
        self, centrality: np.ndarray, radii: np.ndarray, centre: np.ndarray, unit: float
    ) -> RingScale:
        if isinstance(self.radius_map, FunctionRadius):
            return scale_of_nodes(centrality, radii, centre, unit)
        limits = [getattr(self.radius_map, name, None) for name in ("vmin", "vmax")]
        low = self.values.min() if limits[0] is None else limits[0]
        high = self.values.max() if limits[1] is None else limits[1]
        if limits != [None, None]:  # A scale that the user fixed stays in the user's units.
            return _ring_scale(self.radius_map.transform, np.array([low, high]), centre, 1.0, False)
        levels = np.unique(self.values)
        return _ring_scale(self.radius_map.transform, levels, centre, unit, True)


def span_of(centrality: np.ndarray, largest: np.ndarray) -> Span:
    """The range of the largest component, if it has most nodes, or many that outrank all others."""
    inside = centrality[largest]
    leads = 6 * len(inside) > len(centrality) and np.sum(centrality >= inside.min()) == len(inside)
    return (
        (float(inside.min()), float(inside.max()))
        if leads or 2 * len(inside) > len(centrality)
        else None
    )


def scale_of_nodes(
    centrality: np.ndarray, radii: np.ndarray, centre: np.ndarray, unit: float = 1.0
) -> RingScale:
    """The scale of a map that is only known at the nodes' own values."""
    levels, first = np.unique(centrality, return_index=True)
    return _ring_scale(lambda c: np.interp(c, levels, radii[first]), levels, centre, unit, True)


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
            # One at a time, or a map would take equal values for tied leaders.
            return np.array([radii_of(np.array([value / unit]))[0] for value in values]) / outer

        shown = levels * unit
        whole = np.allclose(shown, np.round(shown), rtol=1e-9, atol=0)
        if of_nodes and len(levels) <= (_FEW_LEVELS if whole else 2):
            tiers = [np.round(shown) if whole else shown]
        else:
            tiers = _round_numbers(shown[0], shown[-1], shares, whole and of_nodes)
        return tuple((share * outer, value) for share, value in _spread(tiers, shares))

    rings = rings_in(1.0)
    counted = rings if unit == 1 else rings_in(unit)
    ends = float(levels[0]), float(levels[-1])
    return RingScale(outer, *ends, tuple(centre.tolist()), rings, unit, counted)


def _round_numbers(
    low: float, high: float, shares: Callable[[np.ndarray], np.ndarray], whole: bool
) -> list[np.ndarray]:
    """Values that could carry a ring, in tiers from the roundest on."""
    slack = 1e-9 * (high - low)

    def multiples(step: float) -> np.ndarray:
        step = max(step, 1.0) if whole else step
        return np.arange(np.ceil((low - slack) / step), np.floor((high + slack) / step) + 1) * step

    room = 1.45 * (high - low) / _RINGS
    power = 10 ** np.floor(np.log10(room))
    step = power * max(digit for digit in (1, 2, 5) if digit * power <= room * (1 + 1e-9))
    ends = shares(np.array([low, (low + high) / 2, high]))
    if abs(ends[1] - ends[::2].mean()) < 0.08:  # Nearly straight: equal steps read best.
        return [multiples(step)]
    tiers = [multiples(step), multiples(power / 2), multiples(power / 10), multiples(power / 50)]
    if 0 <= low < high / 8:
        top = np.floor(np.log10(high))
        powers = 10 ** np.arange(top, -1 if whole else top - 9, -1)
        decades = [np.outer(powers, digits).ravel() for digits in ([1], [3], [2, 5])]
        tiers = [tier[(tier >= low - slack) & (tier <= high + slack)] for tier in decades] + tiers
    return tiers


def _spread(
    tiers: list[np.ndarray], shares: Callable[[np.ndarray], np.ndarray]
) -> list[tuple[float, float]]:
    """Take what fits of the first two tiers; later ones only fill wide gaps, from the middle."""
    rings: list[tuple[float, float]] = []
    for rank, values in enumerate(tiers):
        taken = np.sort([0, 1, *(share for share, _ in rings)])
        if rank > 1 and np.diff(taken).max() <= _MOST_GAP:
            break
        offers = list(zip(shares(values).tolist(), values.tolist()))
        if rank:
            offers.sort(key=lambda offer: -np.abs(taken - offer[0]).min())
        for share, value in offers:
            inside = max((s for s, _ in rings if s <= share), default=-1.0)
            outside = min((s for s, _ in rings if s > share), default=2.0)
            gap = min(outside, 1.0) - max(inside, 0.0)
            fits = share > 0.04 and min(share - inside, outside - share) > _LEAST_GAP
            if fits and (rank == 0 or gap > (_MOST_GAP if rank > 1 else 2.5 * _LEAST_GAP)):
                rings.append((share, float(f"{value + 0.0:.12g}")))
    return sorted(rings, reverse=True)
