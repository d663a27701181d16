"""The last sweeps of MDS: inside the wedges, and with a pull on the edges."""

import numpy as np

from .._base.geometry import angles_of, on_rings, snap, wrap
from .._fit.constraints import Constraints
from .._fit.untangling.untangle import CROSSINGS_FLOOR
from .._fit.wedges.sectors import spread_by_rank
from .._graph.crossings import count_crossings
from .schedule import RELAXATION, WEDGE_ROUNDS, WEDGE_SWEEPS
from .sweep import MEASURE, SPHERE, Sweeper
from .terms import Terms

# Left to themselves, the nodes that are pulled outward would pile up on a wedge's border. So each
# has limits of its own, by its place in the wedge's order, which leave it this share of the width.
_OWN_WIDTH = 0.75

# The extra pull of the edges, as shares of all the weight on a node.
_PULLS = (0.1, 0.3, 1.0, 2.0)
_SWEEPS = 5
_RELAXATION = 1.5
# A fall of 1% in crossings is worth this many percent of stress.
_PRICE = 0.08
# In all, the stress may grow by this factor.
_MOST_STRESS = 1.007
# With more pairs of edges than this, crossings are estimated from a sample.
_CROSSING_TESTS = 1e7


def settle_in_wedges(
    terms: Terms, positions: np.ndarray, constraints: Constraints
) -> tuple[np.ndarray, np.ndarray]:
    """Sweep with each node kept in its wedge. Returns the positions, and their narrower limits."""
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


def tighten(
    terms: Terms, positions: np.ndarray, constraints: Constraints, rescale: bool
) -> np.ndarray:
    """Pull the edges in, harder at each step, while the crossings that go pay for the stress.

    That removes crossings that no single node's move can.
    """
    first, second = terms.graph.edges()
    radii = constraints.radii
    unit = terms.unit
    if rescale:
        unit = radii.max()
    if not unit:
        return positions
    rings = snap(radii / unit)
    constraints = constraints.in_units_of(unit)._replace(radii=rings)

    def measure(layout: np.ndarray) -> tuple[float, float, float]:
        """The figure to lower, which joins stress and crossings; the stress; and its scale."""
        meter = Sweeper(terms, layout, Constraints(rings))
        meter.sweep(MEASURE)
        if rescale:
            meter.refit_scale()
        crossings = count_crossings(layout.astype(np.float64), first, second, _CROSSING_TESTS)
        return meter.loss() * (crossings + CROSSINGS_FLOOR) ** _PRICE, meter.loss(), meter.scale

    layout = snap(positions / unit)
    least, first_loss, scale = measure(layout)
    per_edge = Sweeper(terms, layout, constraints).typical_weight() / terms.graph.degrees().mean()
    for pull in _PULLS:
        tighter = terms._replace(edge_weights=terms.edge_weights + pull * per_edge)
        sweeper = Sweeper(tighter, layout, constraints)
        sweeper.scale = scale
        for _ in range(_SWEEPS):
            sweeper.sweep(SPHERE, _RELAXATION)
            if rescale:
                sweeper.refit_scale()
        value, loss, scale = measure(sweeper.positions)
        if value >= least or loss > _MOST_STRESS * first_loss:
            break
        layout = sweeper.positions
        least = value
        positions = on_rings(layout, radii)
    return positions
