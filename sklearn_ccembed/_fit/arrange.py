"""The last stage: one picture from the components, in wedges if there are any."""

import copy
import warnings
from functools import partial
from typing import NamedTuple

import numpy as np

from .._base.arrays import make_rng
from .._base.checks import list_some
from .._base.geometry import best_rotation, on_rings
from .._base.runtime import quietly
from .._base.thresholds import MOST_MINOR_SHARE
from .._graph.crossings import crossings_per_edge
from .._graph.graph import label_components
from .._graph.nearness import neighbours_kept
from .._lle.solver import LleSolver
from .._map import polish
from .._map.embedding import embed_neighbours
from .._mds.solver import MdsSolver
from .._network.container import without_measures
from .._result.record import SOLVER, Choice
from .constraints import Anchor, Constraints
from .fitted import Fitted, Memory
from .packing import pack
from .problem import Groups
from .recipe import Recipe
from .separation import separate, unpile
from .solve import Solved
from .wedges import sectors
from .wedges.order import group_stress, link_lengths
from .wedges.sectors import Plan
from .wedges.standing import largest_leads, ranked_nodes

# Added to both parts of the clutter, so that neither decides alone when it is near zero.
_CLUTTER_FLOOR = 0.05


class Arranged(NamedTuple):
    solved: Solved
    positions: np.ndarray
    fitted: Fitted


class _Picture(NamedTuple):
    """A layout on its way through this stage."""

    positions: np.ndarray
    unpacked: np.ndarray  # Each component on the whole circle, where a warm start takes it up.
    groups: Groups | None

    @property
    def limits(self) -> np.ndarray | None:
        """The first and last angle of each node's wedge."""
        if self.groups is None or self.groups.plan is None:
            return None
        return self.groups.plan.limits(self.groups.numbers)


def arrange(candidates: list[Solved], recipe: Recipe) -> Arranged:
    """Finish each solver's layout, and keep the one with least clutter."""
    pictures = [_arrange_one(solved, recipe) for solved in candidates]
    if len(candidates) == 1:
        return _result(candidates[0], pictures[0], recipe)
    clutters = [_clutter(solved, picture) for solved, picture in zip(candidates, pictures)]
    best = int(np.argmin(clutters))
    winner = candidates[best]
    choice = Choice(SOLVER, winner.solver.name, "clutter", min(clutters), max(clutters))
    method = winner.method._replace(solvers=(winner.solver,), choices=(choice,))
    return _result(winner._replace(method=method), pictures[best], recipe)


def _arrange_one(solved: Solved, recipe: Recipe) -> _Picture:
    problem = solved.problem
    # From a given start, the paper's sweeps are returned as they fall.
    as_they_fall = solved.solver.follows_paper and solved.solver.has_given_start
    picture = _Picture(solved.positions, solved.positions, problem.groups)
    if not as_they_fall:
        picture = _pack_components(picture, solved, recipe.is_map)
    if problem.in_wedges:
        picture = _into_wedges(picture, solved, recipe.is_map)
    if solved.embeds_neighbours:
        picture = _embed_neighbours(_turn_back(picture, solved), solved)
    if not as_they_fall:
        picture = picture._replace(positions=unpile(picture.positions, picture.limits, solved.rng))
    if recipe.min_separation:
        picture = _separate(picture, solved, recipe.min_separation)
    picture = _turn_back(picture, solved)
    # The polish would move nodes together again that min_separation has parted.
    if recipe.is_map and recipe.n_components == 2 and not recipe.min_separation:
        picture = quietly(_polish, picture, solved)
    return picture


def _previous(solved: Solved) -> Anchor | None:
    """The picture before a warm start. New nodes are at the origin, and have no pull."""
    memory = solved.memory
    if memory is None:
        return None
    return Anchor(memory.final, solved.solver.stability * (memory.component >= 0))


def _previous_positions(solved: Solved) -> np.ndarray | None:
    return None if solved.memory is None else solved.memory.final


def _pack_components(picture: _Picture, solved: Solved, is_map: bool) -> _Picture:
    problem = solved.problem
    least_share = 0.0
    if is_map and largest_leads(ranked_nodes(problem.centrality.values), problem.components):
        least_share = 1 - MOST_MINOR_SHARE
    positions = pack(
        picture.positions,
        problem.radii,
        problem.graph,
        problem.components,
        _previous_positions(solved),
        len(solved.solutions),
        least_share,
    )
    return picture._replace(positions=positions)


def _into_wedges(picture: _Picture, solved: Solved, is_map: bool) -> _Picture:
    """Plan the wedges if that is still open, move the nodes into them, and finish there.

    Found communities come with a plan. A map keeps its order, and the estimators may improve it.
    The states of a sequence share one plan, which is fixed.
    """
    assert picture.groups is not None
    numbers = picture.groups.numbers
    plan = picture.groups.plan
    if plan is None or not (is_map or picture.groups.fixed):
        plan = _plan_wedges(picture.positions, picture.groups, solved)
    elif solved.memory is not None and not picture.groups.fixed:
        plan = sectors.in_previous_order(plan, numbers, solved.memory.final)
    positions = sectors.into_wedges(
        picture.positions, solved.problem.graph, numbers, plan, _previous_positions(solved)
    )
    limits = plan.limits(numbers)
    positions = sectors.clamp(_finish_in_wedges(positions, limits, solved), limits)
    return picture._replace(positions=positions, groups=picture.groups._replace(plan=plan))


def _plan_wedges(positions: np.ndarray, groups: Groups, solved: Solved) -> Plan:
    """Order the wedges for the least stress under MDS, and else so that linked ones are near."""
    problem = solved.problem
    previous = _previous_positions(solved)
    by_stress = isinstance(solved.solver, MdsSolver) and not solved.solver.follows_paper
    if groups.plan is not None and not by_stress:
        if previous is None:
            return groups.plan
        return sectors.in_previous_order(groups.plan, groups.numbers, previous)
    if by_stress:
        cost = partial(group_stress, problem.distances(), problem.radii, groups.numbers, solved.rng)
    else:
        cost = partial(link_lengths, problem.graph, groups.numbers)
    if groups.plan is None:
        return sectors.plan_from_layout(positions, groups.numbers, previous, cost)
    return sectors.reordered(groups.plan, positions, groups.numbers, previous, cost)


def _finish_in_wedges(positions: np.ndarray, limits: np.ndarray, solved: Solved) -> np.ndarray:
    """Run the solver's last step, which waited for the wedges."""
    radii = solved.problem.radii
    previous = _previous(solved)
    if previous is not None and any(solution.finish for solution in solved.solutions):
        positions = _where_they_were(positions, previous.positions, radii, limits)
    for nodes, solution in zip(solved.problem.components, solved.solutions):
        if solution.finish is None:
            continue
        own = positions[nodes]
        own_limits = limits[nodes]
        if len(nodes) < len(radii):  # It keeps to the part of each wedge that its nodes were given.
            own_limits = sectors.spanned(own, own_limits)
        anchor = None if previous is None else Anchor(own, previous.pull[nodes])
        constraints = Constraints(radii[nodes], anchor, own_limits)
        positions[nodes] = quietly(solution.finish, own, constraints)
    return positions


def _where_they_were(
    positions: np.ndarray, previous: np.ndarray, radii: np.ndarray, limits: np.ndarray
) -> np.ndarray:
    """Put the nodes that are not new at their previous angles, as far as today's wedges allow."""
    old = previous @ best_rotation(previous, positions)
    known = previous.any(axis=1, keepdims=True)
    return np.where(known, sectors.clamp(on_rings(old, radii), limits), positions)


def _embed_neighbours(picture: _Picture, solved: Solved) -> _Picture:
    constraints = Constraints(solved.problem.radii, _previous(solved), picture.limits)
    positions = embed_neighbours(picture.positions, solved.problem.graph, constraints)
    return picture._replace(positions=positions)


def _separate(picture: _Picture, solved: Solved, min_separation: float) -> _Picture:
    nodes = solved.problem.network.nodes
    if len(nodes) == 1:
        return picture
    gap = min_separation * solved.problem.radii.max()
    positions, crowded = separate(picture.positions, gap, picture.limits, solved.rng)
    if len(crowded):
        warnings.warn(
            f"Some rings are too full for min_separation={min_separation:g}: {len(crowded)} of "
            f"{len(nodes)} nodes are closer than that to another "
            f"({list_some(nodes[k] for k in crowded)}). Lower it, or spread the rings with "
            "radius='rank'.",
            UserWarning,
            stacklevel=5,
        )
    return picture._replace(positions=positions)


def _turn_back(picture: _Picture, solved: Solved) -> _Picture:
    """Packing, wedges and LLE's spreading turn the whole picture: match where it came from."""
    target = _previous_positions(solved)
    spreads = isinstance(solved.solver, LleSolver) and solved.solver.spread
    if target is None and spreads and not isinstance(solved.init, str):
        target = solved.init
    planned_beforehand = (
        solved.problem.groups is not None and solved.problem.groups.plan is not None
    )
    if target is None or planned_beforehand:
        return picture
    rotation = best_rotation(picture.positions, target)
    groups = picture.groups
    if groups is not None and groups.plan is not None:
        groups = groups._replace(plan=groups.plan.turned(rotation))
    return _Picture(picture.positions @ rotation, picture.unpacked @ rotation, groups)


def _polish(picture: _Picture, solved: Solved) -> _Picture:
    """A map's last touches: branches side by side, room for each node, and fewer crossings."""
    graph = solved.problem.graph
    positions = picture.positions
    limits = picture.limits
    previous = _previous(solved)
    rng = make_rng(0)
    # Neighbour embedding has spaced a table's rows already, and a sheet has a shape to keep.
    if solved.embedding is not None and solved.embedding.reason in ("table", "sheet"):
        positions = polish.make_room(positions, limits, rng, gently=True)
    # Under MDS the order in a wedge is what stress has found, and stays.
    elif picture.groups is None or limits is None or isinstance(solved.solver, MdsSolver):
        positions = polish.make_room(positions, limits, rng, gently=solved.method.keeps_shape)
    else:
        numbers = picture.groups.numbers
        positions = polish.order_by_barycentres(positions, graph, numbers, limits, previous)
        positions = polish.make_room(positions, limits, rng, gently=False)
        positions = polish.untangle_wedges(positions, graph, limits, previous, rng)
    return picture._replace(positions=positions)


def _clutter(solved: Solved, picture: _Picture) -> float:
    """Crossings per edge, over the share of neighbours that are kept near."""
    crossings = crossings_per_edge(picture.positions, *solved.problem.graph.edges())
    kept = neighbours_kept(solved.problem.network.adjacency, picture.positions)
    return (crossings + _CLUTTER_FLOOR) / (kept + _CLUTTER_FLOOR)


def _result(solved: Solved, picture: _Picture, recipe: Recipe) -> Arranged:
    problem = solved.problem
    shift = np.zeros(recipe.n_components)
    if solved.solver.center:
        shift = picture.positions.mean(axis=0)
    choices = problem.choices + solved.method.choices
    if solved.embedding is not None:
        choices += (solved.embedding,)
    fitted = Fitted(
        network=without_measures(problem.network),
        kind=problem.source.kind,
        from_network=problem.source.network is not None,
        metric=recipe.reader.metric,
        centrality=problem.centrality,
        dissimilarity=copy.copy(recipe.dissimilarity),
        radius=copy.copy(recipe.radius),
        scale=problem.scale,
        memory=Memory(picture.positions, picture.unpacked, label_components(problem.components)),
        ring_centre=-shift,
        groups=picture.groups,
        choices=choices,
        is_map=recipe.is_map,
    )
    return Arranged(solved, picture.positions - shift, fitted)
