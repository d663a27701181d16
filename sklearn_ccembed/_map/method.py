"""Which solver a map uses, and whether it ends with neighbour embedding."""

from typing import NamedTuple

import numpy as np
from sklearn.base import clone

from .._fit.problem import Problem
from .._fit.solve import Draft
from .._fit.solver import Solver
from .._graph.crossings import crossings_per_edge
from .._graph.graph import Graph
from .._graph.nearness import neighbours_kept
from .._graph.search.search import Search
from .._lle.solver import LleSolver
from .._result.record import NEIGHBOURS, SOLVER, Choice
from .sheet import is_sheet

# Up to this many nodes stress is cheap. Past it, a small world is a blur either way, and LLE is
# quicker.
MOST_NODES_FOR_STRESS = 2000
# A small world of N nodes is about log2(N) steps deep, or less. Meshes, roads and railways are more
# than this many times as deep, and have a shape that is worth keeping.
THIN_DEPTH = 2
# Among fewer rows, most pairs are neighbours, and neighbour embedding would pull all onto one ray.
LEAST_ROWS_FOR_EMBEDDING = 25
# Added to both parts of the clutter, so that neither decides alone when it is near zero.
_CLUTTER_FLOOR = 0.05


class Method(NamedTuple):
    solvers: tuple[Solver, ...]  # Of two, the one that gives less clutter is kept.
    choice: Choice | None  # None until that is known.
    keeps_shape: bool  # The graph is long and thin, and long moves of its nodes would tear it.


def choose_method(
    graph: Graph, components: list[np.ndarray], in_wedges: bool, solvers: tuple[Solver, ...]
) -> Method:
    """solvers is the one that was asked for, or MDS and LLE."""
    depth = 0 if in_wedges else _depth_of_main_component(graph, components[0])
    small_world_depth = THIN_DEPTH * float(np.log2(len(components[0])))
    thin = depth > small_world_depth
    small = graph.n <= MOST_NODES_FOR_STRESS

    def only(solver: Solver, reason: str, *figures: float) -> Method:
        return Method((solver,), Choice(SOLVER, solver.name, reason, *figures), thin)

    if len(solvers) == 1:
        return only(solvers[0], "asked")
    mds, lle = solvers
    if thin and small and mds.model.n_components == 2:
        # Stress keeps a mesh's shape, unless the rings forbid that shape. Only trying tells.
        return Method((mds, lle), None, thin)
    if thin:
        return only(mds, "thin", depth, small_world_depth)
    # The map's polish would undo the solver's own untangling.
    plain_lle = LleSolver(clone(lle.model).set_params(untangle=False))
    if in_wedges:
        return only(plain_lle, "wedges")
    if small:
        return only(mds, "small", graph.n, MOST_NODES_FOR_STRESS)
    return only(plain_lle, "large", graph.n, MOST_NODES_FOR_STRESS)


def _depth_of_main_component(graph: Graph, largest: np.ndarray) -> int:
    """In steps from its first node; 0 if no component has most of the nodes."""
    if 2 * len(largest) <= graph.n:
        return 0
    return Search(graph.subgraph(largest)).depth


def least_cluttered(drafts: list[Draft], method: Method) -> tuple[Draft, Method]:
    """The best of the solvers' layouts, and the method that is left with its solver alone."""
    if len(drafts) == 1:
        return drafts[0], method
    clutters = [_clutter(draft) for draft in drafts]
    best = drafts[int(np.argmin(clutters))]
    choice = Choice(SOLVER, best.solver.name, "clutter", min(clutters), max(clutters))
    return best, method._replace(solvers=(best.solver,), choice=choice)


def _clutter(draft: Draft) -> float:
    """Crossings per edge, over the share of neighbours that are kept near."""
    crossings = crossings_per_edge(draft.positions, *draft.problem.graph.edges())
    kept = neighbours_kept(draft.problem.network.adjacency, draft.positions)
    return (crossings + _CLUTTER_FLOOR) / (kept + _CLUTTER_FLOOR)


def choose_embedding(problem: Problem, solvers: tuple[Solver, ...]) -> Choice:
    """Whether the map of a table or matrix ends with neighbour embedding."""
    if solvers[0].model.n_components != 2:
        return Choice(NEIGHBOURS, "none", "not flat")
    if is_sheet(problem):
        return Choice(NEIGHBOURS, "none", "sheet")
    if all(solver.keeps_distances for solver in solvers):
        return Choice(NEIGHBOURS, "none", "asked")
    if problem.graph.n < LEAST_ROWS_FOR_EMBEDDING:
        return Choice(NEIGHBOURS, "none", "few rows", problem.graph.n, LEAST_ROWS_FOR_EMBEDDING)
    return Choice(NEIGHBOURS, "embedded", "table")
