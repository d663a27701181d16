"""Tables whose rows form an even sheet, such as the swiss roll, and the rings that suit them."""

import numpy as np

from .._base.stored import stored_as
from .._fit.problem import Problem
from .._fit.wedges.clusters import find_clusters
from .._network.container import with_matrix
from .._result.record import WEDGES, Record
from .._rings.maps import RadiusMap
from .._rings.scale import RadiusLike, Scale
from .._rings.spacing import shares_between


@stored_as("sheet radius")
class SheetRadius(RadiusMap):
    """Rings of closeness on which a sheet keeps its density.

    A row's mean distance to the others, which is 1 / closeness, grows about as the square of its
    distance from the sheet's middle. The root undoes that.
    """

    def _radii(self, values: np.ndarray) -> np.ndarray:
        low, high = self._levels[[0, -1]]
        inward = shares_between(-1 / values.clip(low, high), -1 / low, -1 / high)
        return self._outer * np.sqrt(1 - inward)


def is_sheet(problem: Problem) -> bool:
    """Whether there are no wedges, and one cut through the graph is about as good as another."""
    if problem.in_wedges:
        return False
    wedges = Record(problem.choices).choice(WEDGES)
    if wedges is not None and wedges.reason != "asked":
        return wedges.reason == "mesh"
    network = with_matrix(problem.network, problem.source.matrix)
    _, evidence = find_clusters(network, problem.graph)
    return evidence.verdict == "mesh"


def put_on_sheet_rings(problem: Problem, radius: RadiusLike) -> None:
    """The room that radius="auto" gives to leaders would be a hole in the middle of a sheet."""
    scale = problem.scale
    is_auto = isinstance(radius, str) and radius == "auto"
    is_closeness = problem.centrality.short_name == "closeness" and scale.values.min() > 0
    if is_auto and is_closeness:
        problem.put_on(Scale.fit(SheetRadius(), scale.values, scale.diameter))
