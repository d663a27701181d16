"""A warm start that holds firm against drift, and gives way when the graph has been reshaped."""

from collections.abc import Callable

import numpy as np

from ..rings import Anchor, Run, best_rotation, on_rings

# From firm to loose: how far the homes move toward a fresh fit, and the multiple of their pull.
_HOLDS = ((0.0, 4.0), (0.1, 0.5), (0.2, 0.25), (0.4, 0.125))
# The share of a fresh fit's stress that steadiness may cost, for each unit of stability.
_WORTH_HOLDING = 0.25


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
    fresh = sweep(fresh_start, None).positions
    enough = stress(fresh) * (1 + _WORTH_HOLDING * pull.max())
    fresh = fresh @ best_rotation(fresh, old)
    tried = []
    for share, firmness in _HOLDS:
        homes = on_rings(old + share * (fresh - old), np.linalg.norm(old, axis=1))
        run = sweep(homes, Anchor(homes, firmness * pull))
        tried.append((stress(run.positions), run))
        if tried[-1][0] <= enough:
            break
    return min(tried, key=lambda pair: pair[0])[1]
