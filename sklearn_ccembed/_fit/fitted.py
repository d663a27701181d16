"""What is kept of a fit: for its Layout, for transform, and for a warm start."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from sklearn.base import BaseEstimator

from .._base.stored import stored_as
from .._base.types import Metric
from .._measures.dissimilarity import DissimilarityLike
from .._network.by_node import matching_rows
from .._network.container import Network
from .._result.layout import Layout
from .._result.record import Choice, Provenance
from .._result.wording import note_on_communities
from .._rings.maps import LogRadius
from .._rings.scale import RadiusLike, Scale
from .centrality import Centrality
from .problem import Groups


class Memory(NamedTuple):
    """Where each node was. A node that is new is at the origin, and in component -1."""

    final: np.ndarray
    unpacked: np.ndarray  # As the solver left it, with each component round the whole circle.
    component: np.ndarray


@stored_as("fitted")
class Fitted(NamedTuple):
    network: Network
    kind: str  # Of the input: see Source.
    from_network: bool  # X came through transformers, whose columns are not the table's.
    metric: Metric
    centrality: Centrality
    dissimilarity: DissimilarityLike  # These two are the parameters that the scale was made with.
    radius: RadiusLike
    scale: Scale
    final: np.ndarray  # These three are the Memory.
    unpacked: np.ndarray
    component: np.ndarray
    ring_centre: np.ndarray
    groups: Groups | None
    choices: tuple[Choice, ...]
    style: str  # That of the estimator. Communities, or rings that fill the disc, make any a map.
    provenance: Provenance | None = None  # Fits from older releases have none.

    def layout(self, positions: np.ndarray, radii: np.ndarray, centrality: np.ndarray) -> Layout:
        """The arrays are the estimator's public ones."""
        record = self.centrality.record(self.choices, self.provenance)
        is_auto = isinstance(self.radius, str) and self.radius == "auto"
        fills_disc = is_auto or isinstance(self.scale.radius_map, LogRadius)
        groups = self.groups
        return Layout(
            self.network,
            positions,
            radii=radii,
            centrality=centrality,
            centrality_name=self.centrality.name,
            scale=self.scale.for_reading(centrality, radii, self.ring_centre, self.centrality.unit),
            groups=groups.labels if groups else None,
            groups_name=groups.name if groups else None,
            wedges=groups.wedges() if groups else (),
            style="map" if record.has_communities or fills_disc else self.style,
            note=note_on_communities(record),
            rank_interval=self.centrality.rank_interval,
            _record=record,
        )

    def has_scale_for(self, centrality: Centrality, model: BaseEstimator) -> bool:
        """Tell whether a warm start can keep this fit's scale."""
        return (
            self.centrality.is_same_kind(centrality)
            and _same_setting(self.dissimilarity, model.dissimilarity)
            and _same_setting(self.radius, model.radius)
        )

    def memory_of(self, nodes: list[Hashable], n_components: int) -> Memory | None:
        """The memory by row of another graph; None if it is of no use to that one."""
        if self.final.shape[1] != n_components:
            return None
        rows = matching_rows(self.network.nodes, nodes)
        known = rows >= 0
        memory = Memory(
            final=self.final[rows] * known[:, None],
            unpacked=self.unpacked[rows] * known[:, None],
            component=np.where(known, self.component[rows], -1),
        )
        return memory if memory.final.any() else None


def _same_setting(first: object, second: object) -> bool:
    """Compare two values of a parameter. Functions cannot be compared, and count as the same."""
    if isinstance(first, BaseEstimator) and isinstance(second, BaseEstimator):
        if type(first) is not type(second):
            return False
        others = second.get_params(deep=False)
        own = first.get_params(deep=False)
        return all(_same_setting(value, others[name]) for name, value in own.items())
    if callable(first) and callable(second):
        return True
    if isinstance(first, str | float | int | np.ndarray | list | tuple):
        return np.array_equal(np.asarray(first, object), np.asarray(second, object))
    return type(first) is type(second)
