"""Shortening all edges a little, which removes crossings that no single node's move can."""

import numpy as np

from ..._graph.crossings import count_crossings
from ..mds.sweep import MEASURE, SPHERE, Sweeper
from ..mds.terms import Terms, weights_of
from ..rings import Anchor, on_rings, snap

# The extra pull of the edges, as shares of all the weight on a node.
_PULLS = (0.1, 0.3, 1.0, 2.0)
_SWEEPS = 5
# A fall of 1% in crossings is worth this many percent of stress, up to a limit.
_PRICE, _MOST_STRESS = 0.08, 1.007
_CROSSING_TESTS = 2e7


def tighten(
    terms: Terms, positions: np.ndarray, radii: np.ndarray, rescale: bool, anchor: Anchor | None
) -> np.ndarray:
    """Pull the edges in, harder at each step, while the crossings that go pay for the stress."""
    first, second = terms.graph.edges()
    unit = radii.max() if rescale else terms.unit
    rings = snap(radii / unit)
    anchor = anchor and Anchor(anchor.positions / unit, anchor.pull)

    def measure(layout: np.ndarray) -> tuple[float, float, float]:
        meter = Sweeper(terms, layout, rings)
        meter.sweep(MEASURE)
        if rescale:
            meter.refit_scale()
        crossings = count_crossings(layout.astype(np.float64), first, second, _CROSSING_TESTS)
        return meter.loss() * (crossings + 10) ** _PRICE, meter.loss(), meter.scale

    layout = snap(positions / unit)
    least, first_loss, scale = measure(layout)
    sample = np.unique(np.linspace(0, len(radii) - 1, 32).astype(np.intp))
    weights = weights_of(terms.deltas[sample].astype(np.float64), terms.power)
    weights[np.arange(len(sample)), sample] = 0
    per_edge = weights.sum(axis=1).mean() / terms.graph.degrees().mean()
    for pull in _PULLS:
        tighter = terms._replace(edge_weights=terms.edge_weights + pull * per_edge)
        sweeper = Sweeper(tighter, layout, rings, anchor)
        sweeper.scale = scale
        for _ in range(_SWEEPS):
            sweeper.sweep(SPHERE, 1.5)
            if rescale:
                sweeper.refit_scale()
        value, loss, scale = measure(sweeper.positions)
        if value >= least or loss > _MOST_STRESS * first_loss:
            break
        layout, least = sweeper.positions, value
        positions = on_rings(layout, radii)
    return positions
