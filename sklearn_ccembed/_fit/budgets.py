"""How much work a component gets, by its size. Nothing here depends on a clock."""

from typing import NamedTuple

# Real networks hold thousands of equal pairs and triangles: up to this size, solve each shape once.
SHARED_SHAPE_NODES = 12
# A component with less than this share of the nodes is too small a part to be worth restarts.
MINOR_SHARE = 0.05
# With less than this, it gets so thin a wedge that only the order of its nodes shows.
TINY_SHARE = 0.01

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
# Beyond this, a few sweeps and a few neighbours must do.
_HUGE_NODES = 150_000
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
