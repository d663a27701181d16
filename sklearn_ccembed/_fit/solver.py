"""What the stages need of a solver, which lays out one component at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator

from .._graph.distances import Distances
from .._graph.graph import Graph
from .._input.source import Source
from . import budgets
from .constraints import Anchor, Constraints

if TYPE_CHECKING:
    from .solve import Draft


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


class Run(NamedTuple):
    """What a solver returns for one component."""

    positions: np.ndarray
    losses: list[float]
    converged: bool
    weights: sparse.csr_array | None = None  # LLE's reconstruction weights.
    terms: Any = None  # Those of MDS's stress, until the run is finished.
    # The solver's last step, such as untangling, which must wait until any wedges are known.
    finish: Callable[[np.ndarray, Constraints], np.ndarray] | None = None


class Solver(ABC):
    """Its settings are the parameters of its model, a CentralityMDS or a CentralityLLE."""

    name: str
    keeps_distances: bool  # The order of its nodes is the one with least stress.
    follows_paper: bool  # It takes the paper's plain steps, one node at a time.
    stays_on_rings: bool
    centres: bool  # It ends by moving the mean position to the origin.
    turns_layout: bool = False  # Its sweeps turn the whole layout away from its start.

    def __init__(self, model: BaseEstimator) -> None:
        self.model = model
        if model.untangle != "auto" and model.untangle and not self.can_untangle:
            raise ValueError(
                f"untangle=True needs n_components=2 and nodes that stay on their rings, but got "
                f"{model!r}. Use untangle='auto'."
            )

    @abstractmethod
    def check(self, source: Source) -> None:
        """Refuse what cannot be laid out, before the work starts."""

    @abstractmethod
    def solve(self, component: Component, rng: np.random.Generator) -> Run:
        """Find the angles of one component."""

    @abstractmethod
    def learn_rings(self, drafts: "list[Draft]", in_wedges: bool) -> None:
        """Fit one FittedRadius to its unfinished drafts, and move their nodes to those rings."""

    @property
    def can_untangle(self) -> bool:
        return self.model.n_components == 2 and self.stays_on_rings

    @property
    def has_given_start(self) -> bool:
        return not isinstance(self.model.init, str)

    @property
    def returns_bare_sweeps(self) -> bool:
        """From a given start, the paper's sweeps are returned as they fall."""
        return self.follows_paper and self.has_given_start

    def untangling_effort(self, component: Component) -> budgets.Effort | None:
        """None if the component is not to be untangled."""
        graph = component.graph
        n_edges = len(graph.indices) // 2 * component.load // graph.n
        if self.model.untangle == "auto":
            # A given start asks for the plain sweeps.
            suits = component.has_own_edges and self.can_untangle and not self.has_given_start
            wanted = suits and n_edges <= budgets.UNTANGLE_EDGES
        else:
            wanted = bool(self.model.untangle)
        if not wanted or graph.n < 4:  # A crossing needs four nodes.
            return None
        return budgets.untangling_effort(n_edges)
