"""The steps of the last stage, which make one picture of the components. Each changes a Draft."""

import warnings
from functools import partial

import numpy as np

from .._base.checks import list_some
from .._base.geometry import best_rotation, on_rings
from .._base.runtime import quietly
from .constraints import Anchor, Constraints
from .packing import pack
from .problem import Groups
from .separation import separate, unpile
from .solve import Draft
from .wedges import sectors
from .wedges.order import group_stress, link_lengths
from .wedges.sectors import Plan


def finish_alone(draft: Draft) -> None:
    """Without wedges, rings are learnt and components finished while each has the whole circle."""
    if draft.problem.learns_rings and not draft.problem.in_wedges:
        draft.solver.learn_rings([draft], in_wedges=False)
        draft.positions = draft.unpacked = _finish(draft.positions, None, draft)


def pack_components(draft: Draft, least_share: float = 0.0) -> None:
    """Share the directions out. The largest component gets at least that share of them."""
    if draft.solver.returns_bare_sweeps:
        return
    problem = draft.problem
    draft.positions = pack(
        draft.positions,
        problem.radii,
        problem.graph,
        problem.components,
        draft.previous,
        len(draft.runs),
        least_share,
    )


def into_wedges(draft: Draft, by_stress: bool) -> None:
    """Plan the wedges if that is still open, move the nodes into them, and finish there."""
    groups = draft.groups
    if groups is None or not draft.problem.in_wedges:
        return
    plan = _plan_wedges(draft, groups, by_stress)
    graph = draft.problem.graph
    numbers = groups.numbers
    draft.positions = sectors.into_wedges(draft.positions, graph, numbers, plan, draft.previous)
    draft.groups = groups._replace(plan=plan)
    limits = plan.limits(numbers)
    if draft.problem.learns_rings:
        draft.solver.learn_rings([draft], in_wedges=True)
        draft.positions = sectors.clamp(draft.positions, limits)
    draft.positions = sectors.clamp(_finish(draft.positions, limits, draft), limits)


def _plan_wedges(draft: Draft, groups: Groups, by_stress: bool) -> Plan:
    """Order the wedges for the least stress, or else so that linked ones are near.

    Found communities come with a plan of the second kind. That of a sequence is fixed.
    """
    problem = draft.problem
    previous = draft.previous
    if groups.plan is not None and (groups.fixed or not by_stress):
        if groups.fixed or previous is None:
            return groups.plan
        return sectors.in_previous_order(groups.plan, groups.numbers, previous)
    if by_stress:
        cost = partial(group_stress, problem.distances(), problem.radii, groups.numbers, draft.rng)
    else:
        cost = partial(link_lengths, problem.graph, groups.numbers)
    if groups.plan is None:
        return sectors.plan_from_layout(draft.positions, groups.numbers, previous, cost)
    return sectors.reordered(groups.plan, draft.positions, groups.numbers, previous, cost)


def _finish(positions: np.ndarray, limits: np.ndarray | None, draft: Draft) -> np.ndarray:
    """Run the solver's last step, which waited for the wedges or for the rings."""
    radii = draft.problem.radii
    previous = draft.anchor
    is_finished = not any(run.finish for run in draft.runs)
    if previous is not None and limits is not None and not is_finished:
        positions = _where_they_were(positions, previous.positions, radii, limits)
    for nodes, run in zip(draft.problem.components, draft.runs):
        if run.finish is None:
            continue
        own = positions[nodes]
        own_limits = None if limits is None else limits[nodes]
        if own_limits is not None and len(nodes) < len(radii):
            # It keeps to the part of each wedge that its nodes were given.
            own_limits = sectors.spanned(own, own_limits)
        anchor = None if previous is None else Anchor(own, previous.pull[nodes])
        constraints = Constraints(radii[nodes], anchor, own_limits)
        positions[nodes] = quietly(run.finish, own, constraints)
    return positions


def _where_they_were(
    positions: np.ndarray, previous: np.ndarray, radii: np.ndarray, limits: np.ndarray
) -> np.ndarray:
    """Put the nodes that are not new at their previous angles, as far as today's wedges allow."""
    old = previous @ best_rotation(previous, positions)
    known = previous.any(axis=1, keepdims=True)
    return np.where(known, sectors.clamp(on_rings(old, radii), limits), positions)


def part_nodes(draft: Draft, min_separation: float | None) -> None:
    """Part the nodes that share a point, and keep any gap that the user asked for."""
    if not draft.solver.returns_bare_sweeps:
        draft.positions = unpile(draft.positions, draft.limits, draft.rng)
    nodes = draft.problem.network.nodes
    if not min_separation or len(nodes) == 1:
        return
    gap = min_separation * draft.problem.radii.max()
    draft.positions, crowded = separate(draft.positions, gap, draft.limits, draft.rng)
    if len(crowded):
        warnings.warn(
            f"Some rings are too full for min_separation={min_separation:g}: {len(crowded)} of "
            f"{len(nodes)} nodes are closer than that to another "
            f"({list_some(nodes[k] for k in crowded)}). Lower it, or spread the rings with "
            "radius='rank'.",
            UserWarning,
            stacklevel=5,
        )


def turn_back(draft: Draft) -> None:
    """Packing, wedges and LLE's spreading turn the whole picture: match where it came from."""
    target = draft.previous
    if target is None and draft.solver.turns_layout and not isinstance(draft.init, str):
        target = draft.init
    planned = draft.problem.groups
    if target is None or (planned is not None and planned.plan is not None):
        return
    rotation = best_rotation(draft.positions, target)
    draft.positions = draft.positions @ rotation
    draft.unpacked = draft.unpacked @ rotation
    if draft.groups is not None and draft.groups.plan is not None:
        draft.groups = draft.groups._replace(plan=draft.groups.plan.turned(rotation))
