"""What the stages need of a solver, which lays out one component at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
from scipy import sparse

from .._base.types import NodeValues
from .._graph.distances import Distances
from .._graph.graph import Graph
from .._input.source import Source
from . import budgets
from .constraints import Anchor, Constraints, Run


class Component(NamedTuple):
    """One connected component of two nodes or more."""

    graph: Graph
    distances: Distances
    radii: np.ndarray
    start: np.ndarray | str  # Coordinates, "pivot" or "random".
    anchor: Anchor | None
    # The nodes in all components of half its size or more. Effort goes by this, so that many
    # components cost about what one of their joint size would.
    load: int
    has_own_edges: bool  # They are the user's, and do not just join the near rows of a table.


class Solution(NamedTuple):
    run: Run
    weights: sparse.csr_array | None = None  # LLE's reconstruction weights.
    # The solver's last step, such as untangling, which must wait until any wedges are known.
    finish: Callable[[np.ndarray, Constraints], np.ndarray] | None = None


@dataclass(frozen=True, kw_only=True)
class Solver(ABC):
    """The fields are the estimator's parameters of the same name."""

    name: ClassVar[str]

    n_components: int
    init: str | NodeValues
    untangle: bool | str
    max_iter: int | str
    tol: float
    stability: float
    n_jobs: int | None
    follows_paper: bool  # The sweeps are the paper's own.
    stays_on_rings: bool
    center: bool  # End by moving the mean position to the origin.

    @abstractmethod
    def check(self, source: Source) -> None:
        """Refuse what cannot be laid out, before the work starts."""

    @abstractmethod
    def solve(self, component: Component, rng: np.random.Generator) -> Solution:
        """Find the angles of one component."""

    @property
    def can_untangle(self) -> bool:
        return self.n_components == 2 and self.stays_on_rings

    @property
    def has_given_start(self) -> bool:
        return not isinstance(self.init, str)

    def untangling_effort(self, component: Component) -> budgets.Effort | None:
        """None if the component is not to be untangled."""
        graph = component.graph
        n_edges = len(graph.indices) // 2 * component.load // graph.n
        if self.untangle == "auto":
            # A given start asks for the plain sweeps.
            suits = component.has_own_edges and self.can_untangle and not self.has_given_start
            wanted = suits and n_edges <= budgets.UNTANGLE_EDGES
        else:
            wanted = bool(self.untangle)
        if not wanted or graph.n < 4:  # A crossing needs four nodes.
            return None
        return budgets.untangling_effort(n_edges)
