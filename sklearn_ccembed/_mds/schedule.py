"""How many sweeps and starts a component gets, by its size. Nothing here depends on a clock."""

from typing import NamedTuple

# Up to this size double precision costs nothing that one would notice.
DOUBLE_NODES = 600
# Up to this size a sweep takes a millisecond or so, and many can be afforded.
_QUICK_NODES = 1500
# The largest component that "auto" solves with all pairs, in a few seconds.
EXACT_NODES = 6000
# Beyond this, annealing gains less than the pivots' own noise. All pairs are used there only on
# request, and then get the many sweeps that such a graph needs to settle.
_LARGE_NODES = 8000
# Beyond this, more than a few sweeps no longer lower the stress over all pairs.
_HUGE_NODES = 150_000

# Successive over-relaxation: a node steps this many times as far as the minimum of its majoriser.
# The layout then settles in about half the sweeps. At 2 it would never settle.
RELAXATION = 1.75

# A layout in wedges is solved in this many rounds, of this many sweeps each.
WEDGE_ROUNDS = 3
WEDGE_SWEEPS = 4

# All the starts of one component may together place this many nodes.
_RESTART_NODES = 2000
_BRANCHING_RESTART_NODES = 60_000
_MOST_STARTS = 12


class Schedule(NamedTuple):
    """The sweeps without rings, annealed on the rings, and to the end."""

    free_sweeps: int = 12
    free_relaxation: float = 1.5
    annealed_sweeps: int = 0
    annealed_relaxation: float = RELAXATION
    noise: float = 0.25  # At the first annealed sweep, as a share of a node's radius.
    final_sweeps: int = 20


def schedule_for(n: int, all_pairs: bool) -> Schedule:
    """The sweeps for n nodes, whose stress is over all pairs or over pivots."""
    if all_pairs:
        if n <= _QUICK_NODES:
            return Schedule(annealed_sweeps=60, final_sweeps=100)
        # With few sweeps to spend, longer steps get further than more noise does.
        long_steps = Schedule(annealed_sweeps=30, annealed_relaxation=1.9, noise=0.06)
        if n <= _LARGE_NODES:
            return long_steps
        return long_steps._replace(free_sweeps=40, free_relaxation=1.8, annealed_sweeps=80)

    if n <= _QUICK_NODES:
        return Schedule(annealed_sweeps=40, final_sweeps=100)
    if n <= _LARGE_NODES:
        return Schedule(annealed_sweeps=40)
    if n <= _HUGE_NODES:
        return Schedule()
    return Schedule(free_sweeps=6, final_sweeps=8)


def count_starts(n: int, branching: bool) -> int:
    """How many starts to try. Small graphs have the poorest local minima, and can afford the most.

    A graph that is nearly a tree has poor minima too, since its branches cannot pass each other.
    Set branching for such a graph if it is solved with pivots, which make a start cheap.
    """
    budget = _RESTART_NODES
    if branching:
        budget = _BRANCHING_RESTART_NODES
    return min(max(budget // n, 1), _MOST_STARTS)


def ring_rounds(n: int) -> int:
    """How often a FittedRadius is refitted, with a sweep each time."""
    if n <= _QUICK_NODES:
        return 60
    if n <= _LARGE_NODES:
        return 30
    return 10 if n <= _HUGE_NODES else 4


def free_sweeps_to_rest(n: int) -> int:
    """After these, the stress of a layout without rings falls by no more than about a hundredth."""
    if n <= _QUICK_NODES:
        return 200
    return 60 if n <= _HUGE_NODES else 20
