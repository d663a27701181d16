"""What an estimator asks of the stages."""

from typing import NamedTuple, TypeAlias

import numpy as np

from .._base.types import NodeValues, Seed
from .._measures.bridges import GroupsLike
from .._measures.communities import Communities
from .._measures.transformers import BaseCentrality, BaseDissimilarity
from .._result.record import Choice
from .._rings.maps import LogRadius
from .._rings.scale import RadiusLike, is_in_given_units
from .reader import Reader
from .solver import Solver

CentralityLike: TypeAlias = str | BaseCentrality | NodeValues
DissimilarityLike: TypeAlias = str | BaseDissimilarity


class FoundCommunities(NamedTuple):
    labels: np.ndarray  # Each node's community, by number.
    choice: Choice  # Whether they are real.


class Recipe(NamedTuple):
    """Most fields are the estimator's parameters of the same name."""

    reader: Reader
    centrality: CentralityLike
    dissimilarity: DissimilarityLike
    radius: RadiusLike
    groups: GroupsLike
    solvers: tuple[Solver, ...]  # One, or an MDS and an LLE solver to choose from.
    min_separation: float | None
    n_jobs: int | None
    random_state: Seed
    diameter: float | None = None  # Of the outer ring. By default the largest dissimilarity.
    is_map: bool = False  # A map plans its wedges for their names, and ends with a polish.
    communities: FoundCommunities | None = None  # If the centrality needed them first.

    @property
    def n_components(self) -> int:
        return self.solvers[0].n_components

    @property
    def counts_degrees(self) -> bool:
        """Whether the layout will be drawn as a map, whose rings give degrees as counts.

        Plain layouts, and radius maps that read the values themselves, keep to degree / (N - 1).
        """
        if is_in_given_units(self.radius):
            return False
        fills_disc = self.radius in ("auto", "log") or isinstance(self.radius, LogRadius)
        by_name = isinstance(self.groups, str) and self.groups == "communities"
        return self.is_map or fills_disc or by_name or isinstance(self.groups, Communities)

    @property
    def chooses_groups(self) -> bool:
        """Only to a map does "auto" mean that. To the others it is an attribute's name."""
        return self.is_map and isinstance(self.groups, str) and self.groups == "auto"
