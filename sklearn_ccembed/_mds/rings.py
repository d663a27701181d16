"""Learning the radius map f along with the angles.

The paper asks only that f falls as centrality rises. So it can be fitted, as non-metric MDS fits
its transformation (Kruskal, 1964). A sweep finds the point to which each node would go without its
ring. f is then the falling function that comes nearest to those points, and the two steps repeat.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._base.geometry import directions, on_rings, snap
from .._base.runtime import progress
from .._fit.constraints import Constraints
from .._fit.solve import Draft
from .._rings.scale import converted
from .schedule import RELAXATION, ring_rounds
from .sweep import MEASURE, SPHERE, Sweeper
from .terms import Terms

# So many components at most have a say in f.
_MAX_VOTERS = 12
# More wishes would not change f, and sorting them would take longer than the sweep.
_MAX_HEARD = 10_000
# A node asks for this part of the way to its goal, since all rings move at once.
_STEP = 0.5


class _Voter(NamedTuple):
    """A component that has a say in f."""

    draft: Draft
    nodes: np.ndarray
    sweeper: Sweeper


def learn_rings(
    drafts: list[Draft], terms_of: Callable[[Draft, int], Terms], turns: bool, in_wedges: bool
) -> None:
    """Fit one f to the drafts, and move their nodes to its rings.

    terms_of gives the stress of a draft's numbered component. Without turns, the angles stay.
    """
    scale = drafts[0].problem.scale
    outer = scale.diameter / 2
    voters = _voters(drafts, terms_of, outer, in_wedges)
    if not voters:
        return
    values = np.concatenate([_values_of(voter) for voter in voters])
    ends = np.cumsum([len(voter.nodes) for voter in voters])[:-1]
    heard = _heard(values)
    for _ in progress(range(ring_rounds(len(values))), "fitting the rings"):
        wishes, weights = np.hstack([_wishes(voter.sweeper, turns) for voter in voters])
        scale = scale.refitted(values[heard], outer * wishes[heard], weights[heard])
        for voter, radii in zip(voters, np.split(scale.radius_map.transform(values), ends)):
            voter.sweeper.radii[:] = snap(radii / outer)
            voter.sweeper.place(on_rings(_with_directions(voter.sweeper), voter.sweeper.radii))

    for draft, nodes, sweeper in voters:
        lengths = np.linalg.norm(draft.positions[nodes], axis=1)
        # A node that was at the centre keeps the direction that it has found.
        draft.positions[nodes] = on_rings(sweeper.positions, np.maximum(lengths, 1e-12 * outer))
    for draft in drafts:
        draft.put_on(scale._replace(units=draft.problem.scale.units))


def _voters(
    drafts: list[Draft], terms_of: Callable[[Draft, int], Terms], outer: float, in_wedges: bool
) -> list[_Voter]:
    """The large components. The others will be squeezed into slices, and cannot keep distances."""
    large = [
        (draft, number, nodes)
        for draft in drafts
        for number, nodes in enumerate(draft.problem.components[: len(draft.runs)])
        if 2 * len(nodes) >= len(draft.problem.components[0])
    ]
    voters = []
    for draft, number, nodes in large[:: 1 + len(large) // _MAX_VOTERS]:
        limits = draft.limits[nodes] if in_wedges and draft.limits is not None else None
        radii = snap(draft.problem.radii[nodes] / outer)
        start = snap(on_rings(draft.positions[nodes], radii))
        sweeper = Sweeper(terms_of(draft, number), start, Constraints(radii, None, limits))
        sweeper.sweep(MEASURE)
        sweeper.refit_scale()
        sweeper.keep_goals()
        voters.append(_Voter(draft, nodes, sweeper))
    return voters


def _heard(values: np.ndarray) -> np.ndarray:
    """The nodes whose wishes count: in a large graph, evenly spread over the ranks."""
    by_rank = np.argsort(values, kind="stable")
    return by_rank[np.linspace(0, len(values) - 1, min(len(values), _MAX_HEARD)).astype(np.intp)]


def _values_of(voter: _Voter) -> np.ndarray:
    problem = voter.draft.problem
    return converted(problem.centrality.values, problem.scale.units)[voter.nodes]


def _wishes(sweeper: Sweeper, turns: bool) -> np.ndarray:
    """Sweep once. Returns the radius that each node asks for, and how much it would gain there."""
    sweeper.sweep(SPHERE if turns else MEASURE, RELAXATION)
    sweeper.refit_scale()
    goals = sweeper.goals[:, :-1]
    along_ray = np.einsum("ij,ij->i", goals, directions(_with_directions(sweeper)))
    wishes = sweeper.radii + _STEP * (along_ray - sweeper.radii)
    return np.array([wishes, sweeper.goals[:, -1] * sweeper.scale**2])


def _with_directions(sweeper: Sweeper) -> np.ndarray:
    """The positions. A node at the very centre has no direction, and takes that of its goal."""
    off_centre = sweeper.positions.any(axis=1, keepdims=True)
    return np.where(off_centre, sweeper.positions, sweeper.goals[:, :-1])
