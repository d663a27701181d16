"""How good a layout is, whichever tool made it.

Each function takes the truth first and the layout second. Each scorer takes a fitted estimator,
Pipeline or Layout and its input, returns a number that is higher for a better layout, and can be
given as ``scoring=`` to a search.
"""

from ._compare import compare
from ._ring_cost import ring_cost
from ._scorers import (
    edge_crossings_scorer,
    neighborhood_preservation_scorer,
    normalized_stress_scorer,
    radial_error_scorer,
    trustworthiness_scorer,
)
from ._scores import (
    edge_crossings,
    neighborhood_preservation,
    node_stress,
    normalized_stress,
    radial_error,
)
from ._search import best_within

__all__ = [
    "best_within",
    "compare",
    "edge_crossings",
    "edge_crossings_scorer",
    "neighborhood_preservation",
    "neighborhood_preservation_scorer",
    "node_stress",
    "normalized_stress",
    "normalized_stress_scorer",
    "radial_error",
    "radial_error_scorer",
    "ring_cost",
    "trustworthiness_scorer",
]

for _name in __all__:
    globals()[_name].__module__ = __name__  # So that no pickle names a private module.
