"""Centrality-constrained MDS of one component: which terms, how many starts, and what follows."""

from functools import partial

import numpy as np
from sklearn.base import BaseEstimator

from .._base.checks import check_square_fits, square_fits
from .._fit import budgets
from .._fit.constraints import Constraints
from .._fit.solve import Draft
from .._fit.solver import Component, Run, Solver
from .._fit.start import spread_pivots
from .._fit.untangling.untangle import untangle
from .._input.source import Source
from .._measures.transformers import graph_of
from .finish import settle_in_wedges, tighten
from .rings import learn_rings
from .run import best_run
from .schedule import EXACT_NODES, count_starts, schedule_for
from .sweep import measure_stress
from .terms import Terms, exact_dtype, exact_terms, pivot_terms

# With a lower mean degree a graph is nearly a tree, whose branches cannot pass each other.
_TREE_DEGREE = 2.4


class MdsSolver(Solver):
    name = "mds"
    keeps_distances = True

    def __init__(self, model: BaseEstimator) -> None:
        self.stays_on_rings = model.constraint == "sphere"
        self.follows_paper = not (self.stays_on_rings and model.rescale)
        self.centres = model.center
        super().__init__(model)

    def check(self, source: Source) -> None:
        if source.network is not None and self.model.solver == "exact":
            # Even at a byte a pair it may be hopeless: say so before any centrality is computed.
            largest = graph_of(source.network).components()[0]
            _check_fits(len(largest), bytes_per_pair=1)

    def solve(self, component: Component, rng: np.random.Generator) -> Run:
        terms = self._terms(component, rng)
        schedule = schedule_for(component.graph.n if terms.exact else component.load, terms.exact)
        if self.model.max_iter != "auto":
            schedule = schedule._replace(final_sweeps=int(self.model.max_iter))
        seeds = rng.integers(2**62, size=self._count_starts(component, terms)).tolist()
        run = best_run(terms, component, schedule, self.model, seeds)
        effort = self.untangling_effort(component)
        return run._replace(terms=terms, finish=partial(self._finish, terms, effort, rng))

    def learn_rings(self, drafts: list[Draft], in_wedges: bool) -> None:
        learn_rings(drafts, _terms_of_run, not self.follows_paper, in_wedges)

    def _terms(self, component: Component, rng: np.random.Generator) -> Terms:
        model = self.model
        cost = (component.distances, component.graph, model.weight_power, model.smoothness)
        if self._uses_all_pairs(component):
            return exact_terms(*cost, rounded=not self.follows_paper)
        return pivot_terms(*cost, spread_pivots(component.graph, model.n_pivots, rng))

    def _uses_all_pairs(self, component: Component) -> bool:
        n = component.graph.n
        dtype = exact_dtype(component.distances, self.model.weight_power)
        bytes_per_pair = np.dtype(dtype).itemsize
        if self.model.solver == "exact":
            _check_fits(n, bytes_per_pair)
            return True
        if n <= self.model.n_pivots:
            return True
        if self.model.solver == "pivot":
            return False
        load = n if self.follows_paper else component.load
        return load <= EXACT_NODES and square_fits(n, bytes_per_pair)

    def _count_starts(self, component: Component, terms: Terms) -> int:
        graph = component.graph
        if component.anchor is not None and not self.follows_paper:
            return 2  # From where the nodes were, and from there after sweeps without the rings.
        if not isinstance(component.start, str):
            return 1
        if self.model.n_init != "auto":
            return int(self.model.n_init)
        if graph.n < budgets.MINOR_SHARE * component.load or component.start == "random":
            return 1
        if self.follows_paper:
            return count_starts(graph.n, False)
        tree_like = len(graph.indices) < _TREE_DEGREE * graph.n
        return count_starts(component.load, tree_like and not terms.exact)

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
            positions = tighten(terms, positions, constraints, self.model.rescale)
        stress = partial(measure_stress, terms, self.model.rescale)
        return untangle(terms.graph, positions, constraints, effort, rng, stress=stress)


def _terms_of_run(draft: Draft, number: int) -> Terms:
    return draft.runs[number].terms


def _check_fits(n: int, bytes_per_pair: int) -> None:
    check_square_fits(n, bytes_per_pair, "solver='exact'", "Use solver='pivot' or 'auto'.")
