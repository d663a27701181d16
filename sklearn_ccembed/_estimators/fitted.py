"""What an estimator keeps of a fit, beside its public attributes."""

from typing import Any, NamedTuple

import numpy as np

from .._base.types import Metric
from .._layout import Layout
from .._measures.base import BaseCentrality
from .._measures.centrality import unit_of
from .._measures.radius import AutoRadius, LogRadius
from .._measures.scale import Scale
from .._network.network import Network
from .components import Memory
from .groups import Groups, resolve_groups

BY_CHANCE = "Its communities are little better than chance."


class Fitted(NamedTuple):
    network: Network
    kind: str  # Of the input: see Source.
    metric: Metric
    centrality_name: str
    centrality_measure: BaseCentrality | None
    scale: Scale
    scale_key: tuple[str, ...]  # A warm start keeps the scale only while this stays the same.
    memory: Memory
    ring_centre: np.ndarray
    groups: Groups | None
    from_network: bool  # X came through transformers, whose columns are not the table's.

    def layout(self, positions: np.ndarray, radii: np.ndarray, centrality: np.ndarray) -> Layout:
        unit = unit_of(self.centrality_name, self.centrality_measure, len(radii))
        groups = self.groups
        found = groups is not None and groups.excess < np.inf
        opened = isinstance(self.scale.radius_map, AutoRadius | LogRadius)
        return Layout(
            self.network,
            positions,
            radii=radii,
            centrality=centrality,
            centrality_name=self.centrality_name,
            scale=self.scale.for_reading(centrality, radii, self.ring_centre, unit),
            groups=groups.labels if groups else None,
            groups_name=groups.name if groups else None,
            wedges=groups.wedges() if groups else (),
            style="map" if found or opened else "plain",
            note=BY_CHANCE if groups and groups.by_chance else "",
        )


def migrated(state: dict[str, Any]) -> dict[str, Any]:
    """The state of a pickled estimator, in today's form."""
    if "_radius_map" not in state:
        return state
    # Format 1 had an attribute for each field of Fitted, and did not keep the groups.
    state = dict(state)
    radius_map = state.pop("_radius_map")
    stored = vars(radius_map)
    scale = Scale(radius_map, np.repeat(stored["_levels"], stored["_counts"]), 2 * stored["_outer"])
    try:
        groups = resolve_groups(state["groups"], state["_network"], state["centrality_"])
    except ValueError:  # The parameter was changed after the fit.
        groups = None
    before = ("_network", "_kind", "_metric", "_centrality_name", "_centrality_measure")
    after = ("_scale_settings", "_memory", "_ring_centre")
    fields = [*map(state.pop, before), scale, *map(state.pop, after), groups, False]
    return state | {"_fitted": Fitted._make(fields)}
