"""How much work a component gets, by its size. Nothing here depends on a clock."""

from typing import NamedTuple

# Real networks hold thousands of equal pairs and triangles: up to this size, solve each shape once.
SHARED_SHAPE_NODES = 12
# A component with less than this share of the nodes is too small a part to be worth restarts.
MINOR_SHARE = 0.05
# With less than this, it gets so thin a wedge that only the order of its nodes shows.
SLIVER_SHARE = 0.01

# The largest component that "auto" solves with all pairs, in a few seconds.
EXACT_NODES = 6000
# Up to this size double precision costs nothing that one would notice.
DOUBLE_NODES = 600
# Up to this size a sweep takes a millisecond or so, and many can be afforded.
_QUICK_NODES = 1500
# Beyond this, shaking gains less than the pivots' own noise. All pairs are used there only on
# request, and then get the many sweeps that such a graph needs to settle.
_LARGE_NODES = 8000
# Beyond this, more than a few sweeps no longer lower the stress over all pairs.
_HUGE_NODES = 150_000
# Beyond this, untangling is only done on request: it would take as long as the rest of the fit.
UNTANGLE_EDGES = 30_000
# A map with more is drawn in bundles or as a density, where single crossings do not show.
TIDY_EDGES = 20_000
WEDGE_ROUNDS, WEDGE_SWEEPS = 3, 4

# Steps this much longer than the majoriser's settle in about half the sweeps.
RELAXATION = 1.75


class Stage(NamedTuple):
    sweeps: int
    relaxation: float
    noise: float = 0.0  # At the first sweep, as a share of a node's radius.


class Schedule(NamedTuple):
    """The sweeps of CentralityMDS: without rings, under fading noise, and to the end."""

    free: Stage
    shaken: Stage
    final_sweeps: int


def mds_schedule(n: int, all_pairs: bool) -> Schedule:
    free, final = Stage(12, 1.5), 100 if n <= _QUICK_NODES else 20
    if not all_pairs and n > _HUGE_NODES:
        return Schedule(Stage(6, 1.5), Stage(0, RELAXATION), 8)
    if not all_pairs:
        return Schedule(free, Stage(40 if n <= _LARGE_NODES else 0, RELAXATION, 0.25), final)
    if n <= _QUICK_NODES:
        return Schedule(free, Stage(60, RELAXATION, 0.25), final)
    # With few sweeps to spend, longer steps get further than more noise does.
    if n <= _LARGE_NODES:
        return Schedule(free, Stage(30, 1.9, 0.06), final)
    return Schedule(Stage(40, 1.8), Stage(80, 1.9, 0.06), final)


def sweep_lanes(pairs: int) -> tuple[int, int]:
    """How many runs of nodes move side by side, and in how many rounds a sweep.

    Neighbours that move in the same round overshoot, so there are more rounds than lanes. A run
    of less than a million pairs takes no longer than waking a thread does.
    """
    runs = pairs // 1_000_000
    return (1, 1) if runs < 4 else (2, min(runs // 2, 4)) if runs < 64 else (4, 8)


class Effort(NamedTuple):
    """For untangling: how often each node is offered turns, judged on how many edges."""

    passes: int
    sample: int
    lanes: int

    def at(self, crossings_per_edge: float) -> "Effort":
        """In a hairball every edge is near every other, and a sample tells as much as all."""
        if crossings_per_edge < 25:
            return self
        return Effort(min(self.passes, 20), min(self.sample, 1024), self.lanes)


def untangling_effort(n_edges: int) -> Effort:
    """The first passes gain the most. Small graphs get all edges, and enough passes to anneal."""
    if n_edges <= 4000:
        return Effort(60, 4096, 1 if n_edges <= 1000 else 2)
    if n_edges <= UNTANGLE_EDGES:
        return Effort(max(4, 40_000 // n_edges), 1024, 4)
    return Effort(2, 512, 4)


def mds_starts(n: int, branching: bool) -> int:
    """Small graphs have the poorest local minima, and can afford the most starts.

    So has a graph that is nearly a tree, whose branches cannot pass each other. With pivots it can
    afford them too, and that is what branching says.
    """
    return min(max((60_000 if branching else 2000) // n, 1), 12)


SWEEPS_PER_ROUND = 3
# Beyond this, CentralityLLE works in single precision, which stays in the caches twice as long, and
# its loss is the sweep's own estimate: the exact one costs as much as a sweep.
LLE_EXACT_NODES = 20_000


def lle_sweeps(n: int, spread: bool) -> int:
    """Without spreading, more than the paper's own 20 fold the layout onto a few rays."""
    if not spread:
        return 20
    return SWEEPS_PER_ROUND * (60 if n <= 50_000 else 20 if n <= _HUGE_NODES else 8)


def lle_neighbours(n: int, n_edges: int, spread: bool) -> int:
    """The most neighbours that rebuild one node. The cost per node grows with their cube."""
    if n <= 20_000:
        return 64 if n > 2000 or (spread and n_edges > 100_000) else 128
    return 12 if spread and n > _HUGE_NODES else 24


def combing_rounds(n: int) -> int:
    """Each round sorts all nodes. In a very large wedge, single branches cannot be seen anyway."""
    return 40 if n <= 20_000 else 12
