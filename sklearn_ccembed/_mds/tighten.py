"""Shortening all edges a little, which removes crossings that no single node's move can."""

import numpy as np

from .._base.geometry import on_rings, snap
from .._fit.constraints import Constraints
from .._fit.untangling.untangle import CROSSINGS_FLOOR
from .._graph.crossings import count_crossings
from .sweep import MEASURE, SPHERE, Sweeper
from .terms import Terms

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


def tighten(
    terms: Terms, positions: np.ndarray, constraints: Constraints, rescale: bool
) -> np.ndarray:
    """Pull the edges in, harder at each step, while the crossings that go pay for the stress."""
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
