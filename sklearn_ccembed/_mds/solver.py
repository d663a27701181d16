"""Centrality-constrained MDS of one component: which terms, how many starts, and what follows."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from .._base.checks import check_square_fits, square_fits
from .._fit import budgets
from .._fit.constraints import Constraints
from .._fit.solver import Component, Solution, Solver
from .._fit.start import spread_pivots
from .._fit.untangling.untangle import Stress, untangle
from .._input.source import Source
from .._measures.transformers import graph_of
from .run import Settings, solve
from .terms import Terms, exact_dtype, exact_terms, pivot_terms
from .tighten import tighten
from .wedges import settle_in_wedges

# With a lower mean degree a graph is nearly a tree, whose branches cannot pass each other.
_TREE_DEGREE = 2.4


@dataclass(frozen=True, kw_only=True)
class MdsSolver(Solver):
    name = "mds"

    smoothness: float
    weight_power: float
    rescale: bool
    pairs: str  # The estimator's solver parameter: "auto", "exact" or "pivot".
    n_pivots: int
    n_init: int | str

    def check(self, source: Source) -> None:
        if source.network is not None and self.pairs == "exact":
            # Even at a byte a pair it may be hopeless: say so before any centrality is computed.
            largest = graph_of(source.network).components()[0]
            _check_fits(len(largest), bytes_per_pair=1)

    def solve(self, component: Component, rng: np.random.Generator) -> Solution:
        terms = self._terms(component, rng)
        size = component.graph.n if terms.exact else component.load
        schedule = budgets.mds_schedule(size, terms.exact)
        if self.max_iter != "auto":
            schedule = schedule._replace(final_sweeps=int(self.max_iter))
        settings = Settings(
            self.n_components, self.stays_on_rings, self.rescale, schedule, self.tol
        )
        seeds = rng.integers(2**62, size=self._count_starts(component, terms)).tolist()
        run = solve(
            terms,
            component.radii,
            start=component.start,
            anchor=component.anchor,
            settings=settings,
            seeds=seeds,
            n_jobs=self.n_jobs,
        )
        effort = self.untangling_effort(component)
        return Solution(run, finish=partial(self._finish, terms, effort, rng))

    def _terms(self, component: Component, rng: np.random.Generator) -> Terms:
        cost = (component.distances, component.graph, self.weight_power, self.smoothness)
        if self._uses_all_pairs(component):
            return exact_terms(*cost, rounded=not self.follows_paper)
        return pivot_terms(*cost, spread_pivots(component.graph, self.n_pivots, rng))

    def _uses_all_pairs(self, component: Component) -> bool:
        n = component.graph.n
        bytes_per_pair = np.dtype(exact_dtype(component.distances, self.weight_power)).itemsize
        if self.pairs == "exact":
            _check_fits(n, bytes_per_pair)
            return True
        if n <= self.n_pivots:
            return True
        if self.pairs == "pivot":
            return False
        load = n if self.follows_paper else component.load
        return load <= budgets.EXACT_NODES and square_fits(n, bytes_per_pair)

    def _count_starts(self, component: Component, terms: Terms) -> int:
        graph = component.graph
        if component.anchor is not None and not self.follows_paper:
            return 2  # From where the nodes were, and from there after sweeps without the rings.
        if not isinstance(component.start, str):
            return 1
        if self.n_init != "auto":
            return int(self.n_init)
        if graph.n < budgets.MINOR_SHARE * component.load or component.start == "random":
            return 1
        if self.follows_paper:
            return budgets.mds_starts(graph.n, False)
        tree_like = len(graph.indices) < _TREE_DEGREE * graph.n
        return budgets.mds_starts(component.load, tree_like and not terms.exact)

    def _finish(
        self,
        terms: Terms,
        effort: budgets.Effort | None,
        rng: np.random.Generator,
        positions: np.ndarray,
        constraints: Constraints,
    ) -> np.ndarray:
        if constraints.limits is not None and not self.follows_paper:
            positions, limits = settle_in_wedges(terms, positions, constraints)
            constraints = constraints._replace(limits=limits)
        if effort is None:
            return positions
        if terms.exact:
            positions = tighten(terms, positions, constraints, self.rescale)
        stress = Stress(terms, self.rescale)
        return untangle(terms.graph, positions, constraints, effort, rng, stress)


def _check_fits(n: int, bytes_per_pair: int) -> None:
    check_square_fits(n, bytes_per_pair, "solver='exact'", "Use solver='pivot' or 'auto'.")
