"""Which solver a map uses, and whether it ends with neighbour embedding."""

import dataclasses
from typing import NamedTuple

import numpy as np

from .._base import thresholds
from .._graph.graph import Graph
from .._graph.search.search import Search
from .._input.source import GRAPH
from .._result.record import NEIGHBOURS, SOLVER, Choice
from .problem import Problem
from .recipe import Recipe
from .sheet import is_sheet
from .solver import Solver


class Method(NamedTuple):
    solvers: tuple[Solver, ...]  # Of two, the one that gives less clutter is kept.
    choices: tuple[Choice, ...]  # Empty until that is known.
    keeps_shape: bool  # The graph is long and thin, and long moves of its nodes would tear it.


def choose_method(
    graph: Graph, components: list[np.ndarray], in_wedges: bool, recipe: Recipe
) -> Method:
    depth = 0
    if recipe.is_map and not in_wedges:
        depth = _depth_of_main_component(graph, components[0])
    small_world_depth = thresholds.THIN_DEPTH * float(np.log2(len(components[0])))
    thin = depth > small_world_depth
    small = graph.n <= thresholds.MOST_NODES_FOR_STRESS

    def only(solver: Solver, reason: str, *figures: float) -> Method:
        return Method((solver,), (Choice(SOLVER, solver.name, reason, *figures),), thin)

    if len(recipe.solvers) == 1:
        return only(recipe.solvers[0], "asked")
    mds, lle = recipe.solvers
    if thin and small and recipe.n_components == 2:
        # Stress keeps a mesh's shape, unless the rings forbid that shape. Only trying tells.
        return Method((mds, lle), (), thin)
    if thin:
        return only(mds, "thin", depth, small_world_depth)
    # The map's polish would undo the solver's own untangling.
    plain_lle = dataclasses.replace(lle, untangle=False)
    if in_wedges:
        return only(plain_lle, "wedges")
    if small:
        return only(mds, "small", graph.n, thresholds.MOST_NODES_FOR_STRESS)
    return only(plain_lle, "large", graph.n, thresholds.MOST_NODES_FOR_STRESS)


def choose_embedding(problem: Problem, recipe: Recipe) -> Choice | None:
    """Whether the map of a table or matrix ends with neighbour embedding. Others never do."""
    if not recipe.is_map or problem.source.kind == GRAPH:
        return None
    if recipe.n_components != 2:
        return Choice(NEIGHBOURS, "none", "not flat")
    if is_sheet(problem):
        return Choice(NEIGHBOURS, "none", "sheet")
    if [solver.name for solver in recipe.solvers] == ["mds"]:
        return Choice(NEIGHBOURS, "none", "asked")
    if problem.graph.n < thresholds.LEAST_ROWS_FOR_EMBEDDING:
        least = thresholds.LEAST_ROWS_FOR_EMBEDDING
        return Choice(NEIGHBOURS, "none", "few rows", problem.graph.n, least)
    return Choice(NEIGHBOURS, "embedded", "table")


def _depth_of_main_component(graph: Graph, largest: np.ndarray) -> int:
    """In steps from its first node; 0 if no component has most of the nodes."""
    if 2 * len(largest) <= graph.n:
        return 0
    return Search(graph.subgraph(largest)).depth
