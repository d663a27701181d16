"""How much work a component gets, by its size. Nothing here depends on a clock."""

from typing import NamedTuple

# Real networks hold thousands of equal pairs and triangles: up to this size, solve each shape once.
SHARED_SHAPE_NODES = 12
# A component with less than this share of the nodes is too small a part to be worth restarts.
MINOR_SHARE = 0.05
# With less than this, it gets so thin a wedge that only the order of its nodes shows.
TINY_SHARE = 0.01

# CentralityMDS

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


class Stage(NamedTuple):
    """Some sweeps with the same settings."""

    sweeps: int
    relaxation: float
    noise: float = 0.0  # At the first sweep, as a share of a node's radius.


class Schedule(NamedTuple):
    """The sweeps of CentralityMDS: without rings, annealed on the rings, and to the end."""

    free: Stage
    annealed: Stage
    final_sweeps: int


def mds_schedule(n: int, all_pairs: bool) -> Schedule:
    """The sweeps for n nodes, whose stress is over all pairs or over pivots."""
    free = Stage(sweeps=12, relaxation=1.5)
    skipped = Stage(sweeps=0, relaxation=RELAXATION)
    if all_pairs:
        # With few sweeps to spend, longer steps get further than more noise does.
        if n <= _QUICK_NODES:
            return Schedule(free, Stage(60, RELAXATION, noise=0.25), final_sweeps=100)
        if n <= _LARGE_NODES:
            return Schedule(free, Stage(30, relaxation=1.9, noise=0.06), final_sweeps=20)
        free = Stage(sweeps=40, relaxation=1.8)
        return Schedule(free, Stage(80, relaxation=1.9, noise=0.06), final_sweeps=20)

    annealed = Stage(40, RELAXATION, noise=0.25)
    if n <= _QUICK_NODES:
        return Schedule(free, annealed, final_sweeps=100)
    if n <= _LARGE_NODES:
        return Schedule(free, annealed, final_sweeps=20)
    if n <= _HUGE_NODES:
        return Schedule(free, skipped, final_sweeps=20)
    return Schedule(free._replace(sweeps=6), skipped, final_sweeps=8)


def mds_starts(n: int, branching: bool) -> int:
    """How many starts to try. Small graphs have the poorest local minima, and can afford the most.

    A graph that is nearly a tree has poor minima too, since its branches cannot pass each other.
    Set branching for such a graph if it is solved with pivots, which make a start cheap.
    """
    budget = _RESTART_NODES
    if branching:
        budget = _BRANCHING_RESTART_NODES
    return min(max(budget // n, 1), _MOST_STARTS)


# Threads

# A block of fewer pairs takes no longer than waking a thread does.
_BLOCK_PAIRS = 1_000_000


def sweep_lanes(pairs: int) -> tuple[int, int]:
    """The number of lanes and of rounds for a sweep over so many pairs: see lanes.py.

    Neighbours that move in the same round overshoot, so rounds are added before lanes are.
    """
    blocks = pairs // _BLOCK_PAIRS
    if blocks < 4:
        return 1, 1
    if blocks < 64:
        return 2, min(blocks // 2, 4)
    return 4, 8


# Untangling

# Up to this many edges, one lane is enough.
_ONE_LANE_EDGES = 1000
# Up to this many, moves are judged on all edges, and there are enough passes to anneal.
_ANNEALED_EDGES = 4000
# Beyond that, all passes may together visit this many edges.
_EDGE_VISITS = 40_000
# A map with more is drawn in bundles or as a density, where single crossings do not show.
MAP_UNTANGLE_EDGES = 20_000
# Beyond this, untangling is only done on request: it would take as long as the rest of the fit.
UNTANGLE_EDGES = 30_000
# With this many crossings on each edge, a picture is a hairball.
_HAIRBALL_CROSSINGS = 25


class Effort(NamedTuple):
    """The work that untangling may do."""

    passes: int  # How often each node may move.
    sample: int  # The most edges on which a move is judged.
    lanes: int
    # A map also counts the neighbours among each node's nearest, at the cost of a few crossings.
    counts_neighbours: bool = False

    def at(self, crossings_per_edge: float) -> "Effort":
        """In a hairball every edge is near every other, and a sample tells as much as all."""
        if crossings_per_edge < _HAIRBALL_CROSSINGS:
            return self
        return self._replace(passes=min(self.passes, 20), sample=min(self.sample, 1024))


def untangling_effort(n_edges: int) -> Effort:
    """The first passes gain the most, so a large graph gets only those."""
    if n_edges <= _ONE_LANE_EDGES:
        return Effort(passes=60, sample=4096, lanes=1)
    if n_edges <= _ANNEALED_EDGES:
        return Effort(passes=60, sample=4096, lanes=2)
    if n_edges <= UNTANGLE_EDGES:
        return Effort(passes=max(4, _EDGE_VISITS // n_edges), sample=1024, lanes=4)
    return Effort(passes=2, sample=512, lanes=4)


# CentralityLLE

# The directions are spread evenly again after this many sweeps.
SWEEPS_PER_SPREAD = 3
# Beyond this, CentralityLLE works in single precision, which stays in the caches twice as long, and
# its loss is the sweep's own estimate: the exact one costs as much as a sweep.
LLE_EXACT_NODES = 20_000
# Without spreading, more sweeps than the paper's own fold the layout onto a few rays.
_PAPER_SWEEPS = 20
# Beyond this, the sweeps would take longer than the weights, and are cut to a third.
_LLE_LARGE_NODES = 50_000
# Up to the first size the weights take little time. Beyond the second they take most of it.
_CHEAP_WEIGHTS_NODES = 2000
_COSTLY_WEIGHTS_NODES = 20_000
# A small graph with more edges than this fills nearly every neighbourhood to its bound.
_DENSE_EDGES = 100_000


def lle_sweeps(n: int, spread: bool) -> int:
    """The most sweeps for n nodes."""
    if not spread:
        return _PAPER_SWEEPS
    if n <= _LLE_LARGE_NODES:
        return 60 * SWEEPS_PER_SPREAD
    if n <= _HUGE_NODES:
        return 20 * SWEEPS_PER_SPREAD
    return 8 * SWEEPS_PER_SPREAD


def lle_neighbours(n: int, n_edges: int, spread: bool) -> int:
    """The most neighbours that rebuild one node. The cost per node grows with their cube."""
    if spread and n > _HUGE_NODES:
        return 12
    if n > _COSTLY_WEIGHTS_NODES:
        return 24
    if n > _CHEAP_WEIGHTS_NODES:
        return 64
    if spread and n_edges > _DENSE_EDGES:
        return 64
    return 128


# The map

# Neighbour embedding gains little from more steps.
EMBEDDING_STEPS = 200

# In a map of more nodes, single branches cannot be seen.
_VISIBLE_BRANCH_NODES = 20_000


def barycentre_rounds(n: int) -> int:
    """The rounds of barycentre ordering inside wedges. Each round sorts all nodes."""
    if n <= _VISIBLE_BRANCH_NODES:
        return 40
    return 12
