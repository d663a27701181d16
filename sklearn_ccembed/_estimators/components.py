"""Laying out each component, and then the picture as a whole."""

import warnings
from collections.abc import Callable, Hashable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._base.checks import list_some
from .._base.runtime import progress, show_progress
from .._graph.distances import Distances
from .._graph.graph import Graph
from .._network.by_node import matching_rows
from .._solvers import budgets
from .._solvers.arrange.packing import pack
from .._solvers.arrange.sectors import Plan, into_sectors, plan_from_layout
from .._solvers.arrange.separation import separate, unpile
from .._solvers.rings import Anchor, Run, on_rings
from .._solvers.start import fill_from_neighbours
from .problem import Problem


class Piece(NamedTuple):
    """One connected component of two nodes or more."""

    graph: Graph
    distances: Distances
    radii: np.ndarray
    start: np.ndarray | str
    anchor: Anchor | None
    minor: bool  # Too small a part of the picture to be worth restarts.


class Solved(NamedTuple):
    run: Run
    weights: sparse.csr_array = None


class Memory(NamedTuple):
    """What a warm start needs of the fit before it, by row of the graph that it belongs to."""

    final: np.ndarray
    unpacked: np.ndarray
    component: np.ndarray  # -1 for a node that is new.

    def carried_to(self, old: list[Hashable], new: list[Hashable]) -> "Memory":
        rows = matching_rows(old, new)
        known = rows >= 0
        return Memory(
            self.final[rows] * known[:, None],
            self.unpacked[rows] * known[:, None],
            np.where(known, self.component[rows], -1),
        )


class Start(NamedTuple):
    """Where the solvers start from."""

    init: np.ndarray | str
    n_components: int
    memory: Memory | None
    stability: float


class Arrangement(NamedTuple):
    """What is asked of the picture as a whole."""

    groups: np.ndarray | None
    plan: Plan | None  # The groups' wedges, if they are fixed beforehand.
    min_separation: float | None
    previous: np.ndarray | None  # An earlier picture, whose order is kept; zero for new nodes.
    untouched: bool  # Leave components and coincident nodes as they fall.


def solve_components(
    problem: Problem, radii: np.ndarray, start: Start, solve: Callable[[Piece], Solved]
) -> tuple[np.ndarray, list[tuple[np.ndarray, Solved]]]:
    """Return all positions, and each component's nodes and solution, but for single nodes."""
    init, n_components, memory, stability = start
    blank = np.zeros((len(radii), n_components))
    positions = on_rings(blank if isinstance(init, str) else init, radii)
    shapes: dict[tuple[bytes, ...], Solved] = {}

    def solve_one(nodes: np.ndarray, minor: bool) -> tuple[np.ndarray, Solved]:
        graph = problem.graph if len(nodes) == len(radii) else problem.graph.subgraph(nodes)
        distances = problem.distances.part(nodes).kept()
        start = init[nodes] if isinstance(init, np.ndarray) else init
        anchor = _anchor(graph, nodes, radii[nodes], memory, stability) if memory else None
        start = anchor.positions if anchor else start
        piece = Piece(graph, distances, radii[nodes], start, anchor, minor)
        if len(nodes) > budgets.SHARED_SHAPE_NODES or isinstance(start, np.ndarray):
            solved = solve(piece)
        else:
            key = tuple(a.tobytes() for a in (*graph, distances.matrix(), piece.radii))
            solved = shapes[key] = shapes.get(key) or solve(piece)
        positions[nodes] = solved.run.positions
        return nodes, solved

    linked = [nodes for nodes in problem.components if len(nodes) > 1]
    n_major = sum(len(nodes) >= budgets.MINOR_SHARE * len(radii) for nodes in linked)
    solutions = [solve_one(nodes, False) for nodes in linked[:n_major]]
    for nodes in progress(linked[n_major:], "small components") if linked[n_major:] else ():
        with show_progress(False):
            solutions.append(solve_one(nodes, True))
    return positions, solutions


def _anchor(
    graph: Graph, nodes: np.ndarray, radii: np.ndarray, memory: Memory, stability: float
) -> Anchor | None:
    before = memory.component[nodes]
    known = (before >= 0) & memory.unpacked[nodes].any(axis=1)
    if not known.any():
        return None
    # Components that have merged were laid out apart: only the largest one's angles still hold.
    labels, counts = np.unique(before[known], return_counts=True)
    known &= before == labels[counts.argmax()]
    points, _ = fill_from_neighbours(graph, memory.unpacked[nodes], known)
    return Anchor(on_rings(points, radii), np.where(known, float(stability), 0.0))


def arrange(
    positions: np.ndarray,
    problem: Problem,
    radii: np.ndarray,
    wanted: Arrangement,
    rng: np.random.Generator,
) -> tuple[np.ndarray, Plan | None]:
    """Share the directions among components or groups, then part nodes that are too close."""
    groups, plan, min_separation, previous, untouched = wanted
    limits = None
    if not untouched:
        positions = pack(positions, radii, problem.graph, problem.components, previous)
    if groups is not None and (plan or groups.max() > 0):
        plan = plan or plan_from_layout(positions, problem.graph, groups, previous)
        positions = into_sectors(positions, problem.graph, groups, plan, previous)
        limits = plan.limits(groups)
    if not untouched:
        positions = unpile(positions, limits, rng)
    if min_separation and len(radii) > 1:
        positions, crowded = separate(positions, min_separation * radii.max(), limits, rng)
        if len(crowded):
            warnings.warn(
                f"Some rings are too full for min_separation={min_separation:g}: {len(crowded)} "
                f"of {len(radii)} nodes are closer than that to another "
                f"({list_some(problem.network.nodes[k] for k in crowded)}). Lower it, or spread "
                "the rings with radius='rank'.",
                UserWarning,
                stacklevel=4,
            )
    return positions, plan


def total_losses(runs: list[Run]) -> list[float]:
    """The summed cost after each sweep; a component that has stopped keeps its last."""
    total = np.zeros(max((len(run.losses) for run in runs), default=0))
    for run in runs:
        total[: len(run.losses)] += run.losses
        total[len(run.losses) :] += run.losses[-1]
    return total.tolist()
