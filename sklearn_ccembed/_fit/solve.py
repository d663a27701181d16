"""The third stage: the angles of each component, as if it were alone on its rings."""

from typing import NamedTuple

import numpy as np

from .._base.arrays import make_rng
from .._base.geometry import on_rings, with_angles
from .._base.runtime import progress, quietly
from .._graph.graph import Graph
from .._input.source import GRAPH
from .._network.by_node import as_positions
from .._result.record import Choice
from . import budgets
from .constraints import Anchor, Constraints
from .fitted import Fitted, Memory
from .method import Method, choose_embedding, choose_method
from .problem import Problem
from .recipe import Recipe
from .sheet import on_sheet_rings
from .solver import Component, Solution, Solver
from .start import fill_from_neighbours, tree_angles


class Solved(NamedTuple):
    """One solver's layout of a problem."""

    problem: Problem
    method: Method
    solver: Solver
    init: np.ndarray | str
    memory: Memory | None
    rng: np.random.Generator
    positions: np.ndarray
    solutions: list[Solution]  # Of the first components.
    tiny_components: list[np.ndarray]  # The next ones, which were not swept. Single nodes follow.
    embedding: Choice | None = None  # Whether neighbour embedding is to follow, where it could.

    @property
    def embeds_neighbours(self) -> bool:
        return self.embedding is not None and self.embedding.chosen == "embedded"


def solve(
    problem: Problem, recipe: Recipe, before: Fitted | None = None, method: Method | None = None
) -> list[Solved]:
    """One layout for each solver that is worth trying: most often, one.

    The states of a sequence pass the method that they share.
    """
    embedding = choose_embedding(problem, recipe)
    if embedding is not None and embedding.reason == "sheet":
        problem = on_sheet_rings(problem, recipe)
    if method is None:
        method = choose_method(problem.graph, problem.components, problem.in_wedges, recipe)
    memory = None
    if before is not None:
        memory = before.memory_of(problem.network.nodes, recipe.n_components)
    candidates = [
        _solve_with(solver, problem, method, memory, make_rng(recipe.random_state))
        for solver in method.solvers
    ]
    return [solved._replace(embedding=embedding) for solved in candidates]


def _solve_with(
    solver: Solver,
    problem: Problem,
    method: Method,
    memory: Memory | None,
    rng: np.random.Generator,
) -> Solved:
    init = solver.init
    start = np.zeros((problem.graph.n, solver.n_components))
    if not isinstance(init, str):
        init = start = as_positions(init, problem.network.nodes, "init", solver.n_components)
    positions = on_rings(start, problem.radii)

    sizes = np.fromiter(map(len, problem.components), np.intp)
    n_linked = int(np.sum(sizes > 1))
    n_swept = n_linked
    if solver.n_components == 2 and not (solver.follows_paper or solver.has_given_start):
        n_not_tiny = int(np.sum(sizes >= budgets.TINY_SHARE * problem.graph.n))
        n_swept = min(n_linked, max(n_not_tiny, 1))

    solutions = _ComponentSolver(problem, solver, init, memory, rng).solve_first(n_swept)
    for nodes, solution in zip(problem.components, solutions):
        positions[nodes] = solution.run.positions
    tiny_components = problem.components[n_swept:n_linked]
    if tiny_components:
        _fan_out(tiny_components, problem, positions)
    return Solved(
        problem=problem,
        method=method,
        solver=solver,
        init=init,
        memory=memory,
        rng=rng,
        positions=positions,
        solutions=solutions,
        tiny_components=tiny_components,
    )


def _fan_out(components: list[np.ndarray], problem: Problem, positions: np.ndarray) -> None:
    """A tiny component gets so thin a wedge that only its order shows: take a search tree's."""
    nodes = np.concatenate(components)
    labels = np.arange(len(components)).repeat(list(map(len, components)))
    angles = tree_angles(problem.graph.subgraph(nodes), labels, problem.radii[nodes])
    positions[nodes] = with_angles(positions[nodes], angles)


class _ComponentSolver:
    """Hands a problem's components to a solver, and remembers the small shapes that it has seen."""

    def __init__(
        self,
        problem: Problem,
        solver: Solver,
        init: np.ndarray | str,
        memory: Memory | None,
        rng: np.random.Generator,
    ) -> None:
        self.problem = problem
        self.solver = solver
        self.init = init
        self.memory = memory
        self.rng = rng
        self.sizes = np.fromiter(map(len, problem.components), np.intp)
        # A component's effort is set by its load: the nodes of all that are at least half as large.
        # A thousand equal components then cost no more than one of their total size.
        n_half_as_large = np.searchsorted(-2 * self.sizes, -self.sizes, side="right")
        self.loads = np.cumsum(self.sizes)[n_half_as_large - 1]
        self.by_shape: dict[tuple[bytes, ...], Solution] = {}

    def solve_first(self, count: int) -> list[Solution]:
        """Major components get progress bars of their own, and the minor ones share one."""
        n_major = int(np.sum(self.sizes[:count] >= budgets.MINOR_SHARE * self.problem.graph.n))
        solutions = [self._solve_once(number) for number in range(n_major)]
        if count > n_major:
            for number in progress(range(n_major, count), "small components"):
                solutions.append(quietly(self._solve_once, number))
        return solutions

    def _solve_once(self, number: int) -> Solution:
        """Real networks hold thousands of equal pairs and triangles: solve each shape once."""
        component = self._component(number)
        if component.graph.n > budgets.SHARED_SHAPE_NODES or not isinstance(component.start, str):
            return self._solve(component)
        arrays = (*component.graph, component.distances.matrix(), component.radii)
        shape = tuple(array.tobytes() for array in arrays)
        if shape not in self.by_shape:
            self.by_shape[shape] = self._solve(component)
        return self.by_shape[shape]

    def _solve(self, component: Component) -> Solution:
        solution = self.solver.solve(component, self.rng)
        if self.problem.in_wedges or solution.finish is None:
            return solution
        constraints = Constraints(component.radii, component.anchor)
        finished = solution.finish(solution.run.positions, constraints)
        return Solution(solution.run._replace(positions=finished), solution.weights)

    def _component(self, number: int) -> Component:
        problem = self.problem
        nodes = problem.components[number]
        graph = problem.graph
        if len(nodes) < graph.n:
            graph = graph.subgraph(nodes)
        start = self.init if isinstance(self.init, str) else self.init[nodes]
        anchor = self._anchor(nodes, graph)
        return Component(
            graph=graph,
            distances=problem.distances().part(nodes).kept(),
            radii=problem.radii[nodes],
            start=start if anchor is None else anchor.positions,
            anchor=anchor,
            load=int(self.loads[number]),
            has_own_edges=problem.source.kind == GRAPH,
        )

    def _anchor(self, nodes: np.ndarray, graph: Graph) -> Anchor | None:
        """Where a component's nodes were before. New nodes start beside their neighbours."""
        if self.memory is None:
            return None
        old_positions = self.memory.unpacked[nodes]
        old_components = self.memory.component[nodes]
        known = (old_components >= 0) & old_positions.any(axis=1)
        if not known.any():
            return None
        # Components that have merged were laid out apart: only the largest one's angles still hold.
        labels, counts = np.unique(old_components[known], return_counts=True)
        known &= old_components == labels[counts.argmax()]
        directions, _ = fill_from_neighbours(graph, old_positions, known)
        pull = np.where(known, float(self.solver.stability), 0.0)
        return Anchor(on_rings(directions, self.problem.radii[nodes]), pull)
