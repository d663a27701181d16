"""The arithmetic of radius maps that bend: the logarithm, and the spacing of ``radius="auto"``.

Centralities come as *levels*, their distinct values in rising order, with a count of the nodes at
each. A *share* is a centrality scaled to run from 0 to 1. A *place* is how far in from the rim a
ring lies, as a part of the radius.
"""

from collections.abc import Sequence

import numpy as np

from .._base.thresholds import N_LEADERS

# The logarithm bends until the median node lies this far in from the rim.
_MEDIAN_PLACE = 0.25
# The natural logarithms of the sharpest knee and of the mildest, between which it is sought.
_LOG_KNEE_RANGE = (-200.0, 30.0)
_BISECTIONS = 50

# The map is a broken line, with a knot at every 500th of the nodes.
_N_QUANTILES = 501
# This share of the nodes, the least central, would leave a wide, empty rim if it were not narrowed.
_STRAGGLERS_SHARE = 0.055
# A tenth of the radius is crowded if it holds more of the nodes. The manual promises 0.4, and this
# leaves a margin for the nodes between two knots.
_MOST_IN_A_TENTH = 0.38
# Crowded rings are pulled apart in small steps, so that they open no more than they must.
_OPENING_RATE = 0.03
_MOST_OPENING_ROUNDS = 200

# The k leaders need a disc whose area grows with k: this radius, times the root of k.
_ROOM_PER_LEADER = 0.05
# Nodes this near to the top place are near-equal leaders, and none of them gets the centre.
_NEAR_EQUAL = 0.02
# They stand side by side round a hole, whose radius grows by this much with each.
_RADIUS_PER_EQUAL = 0.008
# Two markers need the first radius. Past the second, only leaders that are quite equal widen it,
# since others can spread outward.
_LEAST_HOLE = 0.035
_MOST_HOLE_OF_UNEQUALS = 0.07


def shares_between(values: np.ndarray, low: float, high: float) -> np.ndarray:
    """0 at low and 1 at high; 0 throughout if the two differ by no more than rounding."""
    if is_constant(low, high):
        return np.zeros(len(values))
    return (values - low) / (high - low)


def is_constant(low: float, high: float) -> bool:
    """Whether the ends of a range differ by no more than rounding."""
    return high - low <= 1e-14 * max(abs(low), abs(high))


def logarithm(shares: np.ndarray, knee: float) -> np.ndarray:
    """A curve from (0, 0) to (1, 1): nearly straight below the knee, and logarithmic above it."""
    if knee == np.inf:
        return shares
    return np.log1p(shares / knee) / np.log1p(1 / knee)


def find_knee(shares: np.ndarray, counts: np.ndarray) -> float:
    """The knee that sends the median positive share to its place; inf if no bend is needed."""
    running = np.cumsum(counts * (shares > 0))
    median = shares[np.searchsorted(running, running[-1] / 2)]
    if not 0 < median < _MEDIAN_PLACE:
        return np.inf
    low, high = _LOG_KNEE_RANGE
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if logarithm(median, np.exp(middle)) > _MEDIAN_PLACE:
            low = middle
        else:
            high = middle
    return float(np.exp(low))


def knot_levels(counts: np.ndarray) -> np.ndarray:
    """The levels that get a knot: the quantiles, and the level on either side of each.

    Those neighbours give a level that many nodes share a knot on both sides.
    """
    running = _nodes_above_the_lowest(counts)
    quantiles = np.searchsorted(running, np.linspace(0, running[-1], _N_QUANTILES))
    return np.unique(np.clip([quantiles - 1, quantiles, quantiles + 1], 0, len(counts) - 1))


def steps_by_rank(counts: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """The gaps between knots, each as wide as the share of the nodes on its two sides."""
    running = _nodes_above_the_lowest(counts)[kept]
    masses = np.diff(running) / running[-1]
    return (masses + np.append(0, masses[:-1])) / 2


def uncrowded_steps(
    steps: np.ndarray, counts: np.ndarray, kept: np.ndarray, tenth: float, rim: float
) -> np.ndarray:
    """Narrow the rim of stragglers, then widen the gaps between knots wherever nodes crowd.

    tenth is a tenth of the whole radius, as a part of the stretch that these steps cover. rim is
    the most that the stragglers get of that stretch.
    """
    running = _nodes_above_the_lowest(counts)[kept]
    of_stragglers = running[:-1] + counts[0] <= _STRAGGLERS_SHARE * counts.sum()
    steps = _with_narrow_rim(steps, of_stragglers, rim)

    by_rank = steps_by_rank(counts, kept)
    n_knots = len(kept)
    first = np.arange(n_knots)
    for _ in range(_MOST_OPENING_ROUNDS):
        # A window of a tenth starts at each knot. Equal nodes cannot be parted, so neither a
        # window with one knot counts as crowded, nor the lowest level, which is often huge.
        places = np.append(0, np.cumsum(steps)) / steps.sum()
        last = np.searchsorted(places, places + tenth) - 1
        n_inside = running[last] - running + counts[kept]
        is_crowded = (n_inside > _MOST_IN_A_TENTH * running[-1]) & (last > first) & (first > 0)
        if not is_crowded.any():
            break
        n_starting = np.bincount(first[is_crowded], minlength=n_knots)
        n_ending = np.bincount(last[is_crowded], minlength=n_knots)
        in_crowded_window = np.cumsum(n_starting - n_ending)[:-1] > 0
        steps = steps + _OPENING_RATE * by_rank * in_crowded_window
    return steps


def _with_narrow_rim(steps: np.ndarray, of_stragglers: np.ndarray, rim: float) -> np.ndarray:
    width = steps[of_stragglers].sum()
    if not rim < width < 1 - 1e-9:
        return steps
    shrunk = rim / width
    stretched = (1 - rim) / (1 - width)
    return steps * np.where(of_stragglers, shrunk, stretched)


def _nodes_above_the_lowest(counts: np.ndarray) -> np.ndarray:
    """The running count of nodes, without those of the lowest level."""
    return np.cumsum(counts) - counts[0]


def central_hole(places: np.ndarray, most: float) -> float:
    """The radius of the top value: 0 for a clear leader. The places come in falling order."""
    n_near_equal = int(np.sum(places > places[0] - _NEAR_EQUAL))
    if n_near_equal == 1:
        return 0.0
    for_near_equals = np.clip(_RADIUS_PER_EQUAL * n_near_equal, _LEAST_HOLE, _MOST_HOLE_OF_UNEQUALS)
    for_equals = min(_RADIUS_PER_EQUAL * np.sum(places == places[0]), most)
    return float(max(for_near_equals, for_equals))


def lifts_for_leaders(radii: np.ndarray, most: float) -> list[tuple[float, float]]:
    """The leaders' rings that are too small for those on and inside them, and the radius needed.

    The radii come in rising order. No ring is lifted by more than the share `most` of what lies
    outside it.
    """
    n_inside = np.searchsorted(radii, radii, side="right")
    n_equal = n_inside - np.searchsorted(radii, radii)
    disc = _ROOM_PER_LEADER * np.sqrt(np.minimum(n_inside, N_LEADERS))
    needed = np.minimum(np.maximum(disc, _RADIUS_PER_EQUAL * n_equal), radii + most * (1 - radii))
    is_lifted = (needed > radii) & (radii > radii[0] + 1e-9)
    is_lifted[N_LEADERS:] = False
    return sorted(set(zip(radii[is_lifted].tolist(), needed[is_lifted].tolist())))


def lifted(radii: np.ndarray, hole: float, lifts: Sequence[tuple[float, float]]) -> np.ndarray:
    """Each lift stretches the radii inside its ring, and squeezes those outside. Order is kept."""
    result = radii
    for ring, needed in lifts:
        result = np.maximum(result, np.interp(radii, (hole, ring, 1), (hole, needed, 1)))
    return result
