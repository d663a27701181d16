"""The third stage: the angles of each component, as if it were alone on its rings."""

import copy
from dataclasses import dataclass, field

import numpy as np

from .._base.geometry import on_rings, with_angles
from .._base.runtime import progress, quietly
from .._base.types import NodeValues
from .._graph.graph import Graph
from .._input.source import GRAPH
from .._network.by_node import as_positions
from .._rings.scale import Scale
from . import budgets
from .constraints import Anchor, Constraints
from .fitted import Memory
from .problem import Groups, Problem
from .solver import Component, Run, Solver
from .start import fill_from_neighbours, tree_angles


@dataclass
class Draft:
    """One solver's layout of a problem. The last stage changes it step by step."""

    problem: Problem
    solver: Solver
    init: np.ndarray | str
    memory: Memory | None
    rng: np.random.Generator
    groups: Groups | None
    positions: np.ndarray
    unpacked: np.ndarray  # Each component on the whole circle, where a warm start takes it up.
    runs: list[Run] = field(default_factory=list)  # Of the first components.
    # The next ones, which were not swept. Single nodes follow.
    tiny_components: list[np.ndarray] = field(default_factory=list)
    # If copies of rows were laid out as one, that draft. The runs are of its components.
    distinct: "Draft | None" = None

    @property
    def limits(self) -> np.ndarray | None:
        """The first and last angle of each node's wedge."""
        if self.groups is None or self.groups.plan is None:
            return None
        return self.groups.plan.limits(self.groups.numbers)

    @property
    def previous(self) -> np.ndarray | None:
        """The picture before a warm start. New nodes are at the origin."""
        return None if self.memory is None else self.memory.final

    @property
    def anchor(self) -> Anchor | None:
        """That picture, with its pull on each node. New nodes have none."""
        if self.memory is None:
            return None
        return Anchor(self.memory.final, self.solver.model.stability * (self.memory.component >= 0))

    def put_on(self, scale: Scale) -> None:
        """Slide each node along its ray, as its ring moves to that of another scale."""
        old = self.problem.radii
        self.problem = copy.copy(self.problem)  # Another solver's draft may share it.
        self.problem.put_on(scale)
        new = self.problem.radii
        self.positions = _slid(self.positions, old, new)
        self.unpacked = _slid(self.unpacked, old, new)


def _slid(positions: np.ndarray, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    """A node that lies inside its ring stays as far inside, in proportion."""
    lengths = np.linalg.norm(positions, axis=1)
    return on_rings(positions, new * np.divide(lengths, old, out=np.ones(len(old)), where=old > 0))


def solve(
    problem: Problem, solver: Solver, memory: Memory | None, rng: np.random.Generator
) -> Draft:
    """Hand the components to the solver, one by one."""
    init = solver.model.init
    n_components = solver.model.n_components
    start = np.zeros((problem.graph.n, n_components))
    if not isinstance(init, str):
        init = start = _given_start(init, problem, n_components)
    positions = on_rings(start, problem.radii)
    draft = Draft(problem, solver, init, memory, rng, problem.groups, positions, positions)

    sizes = np.fromiter(map(len, problem.components), np.intp)
    n_linked = int(np.sum(sizes > 1))
    n_swept = n_linked
    if n_components == 2 and not (solver.follows_paper or solver.has_given_start):
        n_not_tiny = int(np.sum(sizes >= budgets.TINY_SHARE * problem.graph.n))
        n_swept = min(n_linked, max(n_not_tiny, 1))

    draft.runs = _solve_first(n_swept, sizes, draft)
    for nodes, run in zip(problem.components, draft.runs):
        positions[nodes] = run.positions
    draft.tiny_components = problem.components[n_swept:n_linked]
    if draft.tiny_components:
        _fan_out(draft.tiny_components, problem, positions)
    return draft


def _given_start(init: NodeValues, problem: Problem, n_components: int) -> np.ndarray:
    if problem.merged is None:
        return as_positions(init, problem.network.nodes, "init", n_components)
    return _given_start(init, problem.merged.whole, n_components)[problem.merged.rows]


def _solve_first(count: int, sizes: np.ndarray, draft: Draft) -> list[Run]:
    """Major components get progress bars of their own, and the minor ones share one."""
    # A component's effort is set by its load: the nodes of all that are at least half as large.
    # A thousand equal components then cost no more than one of their total size.
    n_half_as_large = np.searchsorted(-2 * sizes, -sizes, side="right")
    loads = np.cumsum(sizes)[n_half_as_large - 1]
    by_shape: dict[tuple[bytes, ...], Run] = {}

    def solve_once(number: int) -> Run:
        """Real networks hold thousands of equal pairs and triangles: solve each shape once."""
        component = _component(draft, draft.problem.components[number], int(loads[number]))
        if component.graph.n > budgets.SHARED_SHAPE_NODES or not isinstance(component.start, str):
            return _solve_one(component, draft)
        arrays = (*component.graph, component.distances.matrix(), component.radii)
        shape = tuple(array.tobytes() for array in arrays)
        if shape not in by_shape:
            by_shape[shape] = _solve_one(component, draft)
        return by_shape[shape]

    n_major = int(np.sum(sizes[:count] >= budgets.MINOR_SHARE * sizes.sum()))
    runs = [solve_once(number) for number in range(n_major)]
    if count > n_major:
        for number in progress(range(n_major, count), "small components"):
            runs.append(quietly(solve_once, number))
    return runs


def _solve_one(component: Component, draft: Draft) -> Run:
    run = draft.solver.solve(component, draft.rng)
    if draft.problem.in_wedges or draft.problem.learns_rings or run.finish is None:
        return run
    finished = run.finish(run.positions, Constraints(component.radii, component.anchor))
    return run._replace(positions=finished, terms=None, finish=None)


def _component(draft: Draft, nodes: np.ndarray, load: int) -> Component:
    problem = draft.problem
    graph = problem.graph
    if len(nodes) < graph.n:
        graph = graph.subgraph(nodes)
    start = draft.init if isinstance(draft.init, str) else draft.init[nodes]
    anchor = _anchor(draft, nodes, graph)
    return Component(
        graph=graph,
        distances=problem.distances().part(nodes).kept(),
        radii=problem.radii[nodes],
        start=start if anchor is None else anchor.positions,
        anchor=anchor,
        load=load,
        has_own_edges=problem.source.kind == GRAPH,
    )


def _anchor(draft: Draft, nodes: np.ndarray, graph: Graph) -> Anchor | None:
    """Where a component's nodes were before. New nodes start beside their neighbours."""
    if draft.memory is None:
        return None
    old_positions = draft.memory.unpacked[nodes]
    old_components = draft.memory.component[nodes]
    known = (old_components >= 0) & old_positions.any(axis=1)
    if not known.any():
        return None
    # Components that have merged were laid out apart: only the largest one's angles still hold.
    labels, counts = np.unique(old_components[known], return_counts=True)
    known &= old_components == labels[counts.argmax()]
    directions, _ = fill_from_neighbours(graph, old_positions, known)
    pull = np.where(known, float(draft.solver.model.stability), 0.0)
    return Anchor(on_rings(directions, draft.problem.radii[nodes]), pull)


def _fan_out(components: list[np.ndarray], problem: Problem, positions: np.ndarray) -> None:
    """A tiny component gets so thin a wedge that only its order shows: take a search tree's."""
    nodes = np.concatenate(components)
    labels = np.arange(len(components)).repeat(list(map(len, components)))
    angles = tree_angles(problem.graph.subgraph(nodes), labels, problem.radii[nodes])
    positions[nodes] = with_angles(positions[nodes], angles)
