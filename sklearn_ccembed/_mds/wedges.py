"""Stress majorisation with each node kept inside its wedge."""

import numpy as np

from .._base.geometry import angles_of, on_rings, snap, wrap
from .._fit.budgets import RELAXATION, WEDGE_ROUNDS, WEDGE_SWEEPS
from .._fit.constraints import Constraints
from .._fit.wedges.sectors import spread_by_rank
from .sweep import MEASURE, SPHERE, Sweeper
from .terms import Terms

# Left to themselves, the nodes that are pulled outward would pile up on a wedge's border. So each
# has limits of its own, by its place in the wedge's order, which leave it this share of the width.
_OWN_WIDTH = 0.75


def settle_in_wedges(
    terms: Terms, positions: np.ndarray, constraints: Constraints
) -> tuple[np.ndarray, np.ndarray]:
    """Return the positions, and the narrower limits that they keep to."""
    assert constraints.limits is not None
    middles = constraints.limits.mean(axis=1)
    widths = np.ptp(constraints.limits, axis=1)
    labels = np.unique(middles, return_inverse=True)[1]
    unit = constraints.radii.max() or 1.0
    rings, anchor, _ = constraints.in_units_of(unit)
    layout = snap(positions / unit)
    for _ in range(WEDGE_ROUNDS):
        # Places and shares run from -1/2 to 1/2 across a wedge.
        from_middle = np.round(wrap(angles_of(layout) - middles), 6)
        places = spread_by_rank(from_middle, labels)
        shares = (1 - _OWN_WIDTH) * places[:, None] + [-_OWN_WIDTH / 2, _OWN_WIDTH / 2]
        limits = middles[:, None] + widths[:, None] * shares

        sweeper = Sweeper(terms, layout, Constraints(snap(rings), anchor, limits))
        sweeper.sweep(MEASURE)
        sweeper.refit_scale()
        for _ in range(WEDGE_SWEEPS):
            sweeper.sweep(SPHERE, RELAXATION)
            sweeper.refit_scale()
        layout = sweeper.positions
    return on_rings(layout, constraints.radii), limits
