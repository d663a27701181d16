"""The objects that the stages hand on, up to the solvers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from .._base.stored import stored_as
from .._graph.distances import Distances
from .._graph.graph import Graph
from .._input.source import Source
from .._network.container import Network
from .._result.layout import Wedge
from .._result.record import Choice
from .._rings.maps import check_radii
from .._rings.scale import Scale
from .centrality import Centrality
from .wedges.sectors import Plan


@stored_as("groups")
class Groups(NamedTuple):
    labels: np.ndarray  # Each node's, as the user gave it; or the number of its community.
    name: str | None
    numbers: np.ndarray  # Each node's wedge.
    wedge_labels: list[str | None]  # None for the grey wedge, which holds the rest.
    plan: Plan | None = None  # Where the wedges lie, once that is known.
    fixed: bool = False  # The plan must stand, since other states of a sequence share it.

    def wedges(self) -> tuple[Wedge, ...]:
        """In clockwise order."""
        if self.plan is None:
            return ()
        starts = self.plan.middles - self.plan.widths / 2
        stops = self.plan.middles + self.plan.widths / 2
        wedges = map(Wedge, self.wedge_labels, starts.tolist(), stops.tolist())
        return tuple(sorted(wedges, key=lambda wedge: -wedge.start))


class Merged(NamedTuple):
    """How a problem without copies of rows was made from the whole: see ``copies.py``."""

    whole: "Problem"
    rows: np.ndarray  # For each node that is left, its row in the whole.
    places: np.ndarray  # For each row of the whole, the node that stands for it.


@dataclass
class Problem:
    """All that is known of the input before any angle is. The stages fill it in."""

    source: Source
    network: Network
    graph: Graph
    components: list[np.ndarray]  # The largest first.
    distances: Callable[[], Distances]  # Computed at the first call, and kept.
    centrality: Centrality
    diameter: float
    scale: Scale = field(init=False)
    radii: np.ndarray = field(init=False)
    groups: Groups | None = None
    choices: tuple[Choice, ...] = ()
    learns_rings: bool = False  # The scale is a FittedRadius that is still to be fitted.
    merged: Merged | None = None

    def put_on(self, scale: Scale) -> None:
        """Give each node its ring."""
        values = self.centrality.values
        self.scale = scale
        self.radii = check_radii(scale.radii(values), values, self.network.nodes)

    @property
    def in_wedges(self) -> bool:
        """A single group needs no wedge, unless one was planned for it."""
        groups = self.groups
        return groups is not None and (groups.plan is not None or groups.numbers.max() > 0)
