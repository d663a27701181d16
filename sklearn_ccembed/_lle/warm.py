"""A warm start that holds firm against drift, and gives way when the graph has been reshaped."""

from collections.abc import Callable

import numpy as np

from .._base.geometry import best_rotation, on_rings
from .._fit.constraints import Anchor
from .._fit.solver import Run

# The anchors to try, from firm to loose. Each row says how far the anchor's positions move toward
# a fresh fit, and by what its pull is multiplied.
_ANCHORS = (
    (0.0, 4.0),
    (0.1, 0.5),
    (0.2, 0.25),
    (0.4, 0.125),
)
# The share of a fresh fit's stress that steadiness may cost, for each unit of stability.
_STRESS_MARGIN = 0.25


def follow(
    sweep: Callable[[np.ndarray, Anchor | None], Run],
    stress: Callable[[np.ndarray], float],
    anchor: Anchor,
    fresh_start: np.ndarray,
) -> Run:
    """Return the firmest run whose stress is near a fresh fit's, or else the one of least stress.

    The sweeps are local, so by themselves they never notice that a shortcut has folded the graph.
    """
    old, pull = anchor
    radii = np.linalg.norm(old, axis=1)
    fresh = sweep(fresh_start, None).positions
    good_enough = stress(fresh) * (1 + _STRESS_MARGIN * pull.max())
    fresh = fresh @ best_rotation(fresh, old)
    runs = []
    stresses = []
    for share, firmness in _ANCHORS:
        homes = on_rings(old + share * (fresh - old), radii)
        run = sweep(homes, Anchor(homes, firmness * pull))
        runs.append(run)
        stresses.append(stress(run.positions))
        if stresses[-1] <= good_enough:
            break
    return runs[np.argmin(stresses)]
