"""Which values get a ring in a picture: round numbers, neither crowded nor far apart."""

from collections.abc import Callable

import numpy as np

# Gives the radii of some values, as shares of the outer radius.
Shares = Callable[[np.ndarray], np.ndarray]

# The number of rings to aim for. A round step may be this much longer than that would make it.
_N_RINGS = 5
_STEP_ALLOWANCE = 1.45
# Whole numbers with so few levels, such as core numbers, each get a ring.
_FEW_LEVELS = 10
# The rest are shares of the outer radius.
# A map whose middle value is this near the middle radius is straight enough for equal steps.
_STRAIGHT_WITHIN = 0.08
# Smaller rings, and closer ones, have no room for their labels.
_LEAST_RADIUS = 0.04
_LEAST_GAP = 0.085
# The second roundest values fill gaps wider than the first of these, and all others the second.
_ROOMY_GAP = 2.5 * _LEAST_GAP
_MOST_GAP = 0.3
# A range that starts below this part of its top suits rings at powers of ten.
_WIDE_RANGE = 1 / 8
_MOST_DECADES = 9


def choose_rings(levels: np.ndarray, shares: Shares, of_nodes: bool) -> list[tuple[float, float]]:
    """The share of the radius and the value of each ring, outermost first.

    of_nodes says that the levels are values that nodes have, and not just the ends of a range.
    """
    is_count = of_nodes and np.allclose(levels, np.round(levels), rtol=1e-9, atol=0)
    if is_count and len(levels) <= _FEW_LEVELS:
        tiers = [np.round(levels)]
    elif of_nodes and len(levels) <= 2:
        tiers = [levels]
    else:
        tiers = _round_numbers(levels[0], levels[-1], shares, is_count)
    # Many nodes have a value of 0, and a ring just beside theirs would pass for it.
    if of_nodes and levels[0] == 0:
        tiers[0] = np.append(0.0, tiers[0])
    return _spread(tiers, shares)


def _round_numbers(low: float, high: float, shares: Shares, is_count: bool) -> list[np.ndarray]:
    """Values that could carry a ring, in tiers from the roundest on."""
    slack = 1e-9 * (high - low)

    def multiples(step: float) -> np.ndarray:
        if is_count:
            step = max(step, 1.0)
        return np.arange(np.ceil((low - slack) / step), np.floor((high + slack) / step) + 1) * step

    longest = _STEP_ALLOWANCE * (high - low) / _N_RINGS
    power = 10 ** np.floor(np.log10(longest))
    step = power * max(digit for digit in (1, 2, 5) if digit * power <= longest * (1 + 1e-9))
    at_low, at_middle, at_high = shares(np.array([low, (low + high) / 2, high]))
    if abs(at_middle - (at_low + at_high) / 2) < _STRAIGHT_WITHIN:
        return [multiples(step)]

    tiers = [multiples(step), multiples(power / 2), multiples(power / 10), multiples(power / 50)]
    if not 0 <= low < _WIDE_RANGE * high:
        return tiers
    top = np.floor(np.log10(high))
    bottom = -1 if is_count else top - _MOST_DECADES
    powers = 10 ** np.arange(top, bottom, -1)
    decades = [np.outer(powers, digits).ravel() for digits in ([1], [3], [2, 5])]
    return [tier[(tier >= low - slack) & (tier <= high + slack)] for tier in decades] + tiers


def _spread(tiers: list[np.ndarray], shares: Shares) -> list[tuple[float, float]]:
    """Take what fits of the first tier. Later ones only fill wide gaps, from the middle."""
    rings: list[tuple[float, float]] = []
    for rank, values in enumerate(tiers):
        gap_to_fill = (-np.inf, _ROOMY_GAP, _MOST_GAP)[min(rank, 2)]
        taken = np.sort([0, 1, *(share for share, _ in rings)])
        if np.diff(taken).max() <= gap_to_fill:
            continue
        candidates = list(zip(shares(values).tolist(), values.tolist()))
        if rank > 0:
            candidates.sort(key=lambda candidate: -np.abs(taken - candidate[0]).min())
        for share, value in candidates:
            if _fits(share, [share for share, _ in rings], gap_to_fill):
                # Twelve digits drop the error of rounding, and adding 0.0 the sign of a zero.
                rings.append((share, float(f"{value + 0.0:.12g}")))
    return sorted(rings, reverse=True)


def _fits(share: float, taken: list[float], gap_to_fill: float) -> bool:
    """Whether a ring keeps clear of those taken, and falls in a gap that is wide enough to fill."""
    inside = max((other for other in taken if other <= share), default=-np.inf)
    outside = min((other for other in taken if other > share), default=np.inf)
    is_clear = share > _LEAST_RADIUS and min(share - inside, outside - share) > _LEAST_GAP
    gap = min(outside, 1.0) - max(inside, 0.0)
    return is_clear and gap > gap_to_fill
