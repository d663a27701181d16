"""One sweep of block coordinate descent on the stress.

The stress is a sum of w (s e - delta)^2 over pairs of nodes, where e is their drawn distance,
delta their dissimilarity, w their weight, and s the scale of the drawing. Smoothness adds
a (s e)^2 for each edge of strength a. With w = s = 1 that is the paper's equation (16).

Keep all nodes still but one, at x. Its terms lie below a round paraboloid that touches them at x,
their majoriser (de Leeuw, 1977), whose minimum is

    x + (sum of w delta offset / (s e)  -  sum of w offset) / sum of w,

where offset = x - the other node. Since x - sum of w offset / sum of w is the weighted mean of the
other nodes, that is equation (15), or (18) with smoothness. Since the paraboloid is round, its
minimum on a ring lies on the ray through that point: equation (14).

On the way a sweep adds up three moments: constant = sum of w delta^2, cross = sum of w delta e,
and drawn = sum of w e^2. The stress is constant - 2 s cross + s^2 drawn.
"""

import math

import numpy as np

from .._base.intrinsics import prefetch
from .._base.kernels import fast_kernel, kernel
from .._fit.constraints import NO_ANCHOR, Constraints
from .._fit.lanes import Block, in_rounds, single_block, sweep_rounds
from .terms import WEIGHT_FLOOR, Terms

# Where a sweep may move a node to.
MEASURE = 0  # Nowhere: the sweep only adds up the moments.
FREE = 1  # Anywhere.
SPHERE = 2  # Onto its ring.
BALL = 3  # Onto or inside its ring.

# Nodes whose squared distance is less than this coincide.
_COINCIDENT = 1e-30
# The typical weight of a node is the mean over this many.
_WEIGHT_SAMPLE = 32
_CACHE_LINE_BYTES = 64
_VECTOR_LENGTH = 16

# Plain tuples: numba takes longer to look at a named one than to sweep a small graph.
_Arrays = tuple[np.ndarray, ...]
_Pairs = tuple[np.ndarray, np.ndarray, float | None, np.ndarray | None]
_Scratch = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray | None]
_Moments = tuple[float, float, float]
_Sums = tuple[float, float, _Moments]


class Sweeper:
    """Holds a layout, and moves it node by node to lower the stress."""

    def __init__(
        self, terms: Terms, start: np.ndarray, constraints: Constraints, in_lanes: bool = True
    ) -> None:
        n, dims = start.shape
        n_targets = len(terms.targets)
        self.terms = terms
        self.radii = np.array(constraints.radii)
        self.anchor = constraints.anchor or NO_ANCHOR
        self.scale = 1.0
        # The exact cost takes half a sweep more. The estimate is made on the way.
        self.exact_loss = False
        self.goals = np.empty((0, dims + 1))  # See keep_goals.

        self.targets = terms.targets
        self.edges: _Arrays = (
            terms.graph.indptr,
            terms.graph.indices,
            terms.edge_weights,
            terms.edge_pulls,
        )

        # What a fit does not use is None, and is then not compiled.
        power = None if terms.power == 2 else float(terms.power)
        ramp = None if terms.exact else terms.ramp
        self._wedges = _wedge_table(constraints.limits)
        # Each node's place among the targets, or -1.
        self._column = np.full(n, -1, np.int32)
        self._column[terms.targets] = np.arange(n_targets)
        self._pairs = (terms.deltas, self._column, power, ramp)
        self._rounds = single_block(n)
        if in_lanes:
            self._rounds = sweep_rounds(n, n_targets)
        self._scratch = [_lane_scratch(dims, n_targets, terms.dtype) for _ in self._rounds[0]]
        self._old_and_new: np.ndarray = np.empty((2 * n, dims), terms.dtype)
        self._moments = np.zeros(3)
        self.positions = self._old_and_new[:n]
        self.place(start)

    def place(self, positions: np.ndarray) -> None:
        """Go on from these positions."""
        self.positions[:] = positions

    def keep_goals(self) -> None:
        """Have each sweep note where each node would go without its ring, and then its weight."""
        self.goals = np.zeros((len(self.positions), self.goals.shape[1]))

    def sweep(self, mode: int, relaxation: float = 1.0) -> float:
        """Update every node once; return the Frobenius norm of the change."""
        pull = self.anchor.pull_at(self.positions)
        constraints = (self.radii, self.anchor.positions, pull, self._wedges)
        exact = self.exact_loss and mode != FREE
        step = (mode, exact, 1 / self.scale, relaxation)
        shared = (self._old_and_new, self.targets, self._pairs, self.edges, constraints, step)

        def advance(block: Block) -> tuple[float, ...]:
            lane, begin, end = block
            return _sweep(*shared, self._scratch[lane], self.goals, begin, end)

        by_block = in_rounds(advance, self._rounds, self._old_and_new)
        squared_change, *moments = map(sum, zip(*by_block))
        self._moments = np.array(moments)
        return squared_change**0.5

    def refit_scale(self) -> None:
        """Choose the s that fits the layout of the last sweep best."""
        _, cross, drawn = self._moments
        if cross > 0 and drawn > 0:
            self.scale = float(cross / drawn)

    def rows(self, nodes: np.ndarray) -> np.ndarray:
        """For each of some nodes, its weight and its dissimilarity to each target."""
        rows = np.zeros((len(nodes), 2, len(self.targets)), np.float32)
        _fill_rows(nodes, self._pairs, rows)
        return rows

    def typical_weight(self) -> float:
        """The mean of a node's summed weights to the targets."""
        last = len(self.positions) - 1
        sample = np.unique(np.linspace(0, last, _WEIGHT_SAMPLE).astype(np.intp))
        return float(self.rows(sample)[:, 0].sum(dtype=np.float64) / len(sample))

    def loss(self) -> float:
        """The cost after the last sweep, or an estimate of it."""
        constant, cross, drawn = self._moments
        constant += self.terms.edge_constant
        return max(0.0, float(constant - 2 * self.scale * cross + self.scale**2 * drawn))


def measure_stress(
    terms: Terms, rescale: bool, positions: np.ndarray, radii: np.ndarray, unit: float
) -> Sweeper:
    """A sweeper that has measured a layout, whose lengths are given in that unit."""
    sweeper = Sweeper(terms, positions, Constraints(radii))
    sweeper.sweep(MEASURE)
    sweeper.scale = unit / terms.unit
    if rescale:
        sweeper.refit_scale()
    return sweeper


def _wedge_table(limits: np.ndarray | None) -> np.ndarray:
    """For each node, the cosine and sine of its wedge's middle, and of half the wedge's width."""
    if limits is None:
        return np.empty((0, 4))
    middle = limits.mean(axis=1)
    half = np.ptp(limits, axis=1) / 2
    return np.column_stack((np.cos(middle), np.sin(middle), np.cos(half), np.sin(half)))


def _lane_scratch(dims: int, n_targets: int, dtype: type) -> _Scratch:
    """Room for the targets' coordinates, one node's terms, its two sums, and its pushes."""
    axes = _vector_rows(dims, n_targets, dtype)
    rows = _vector_rows(2, n_targets, dtype)
    sums = _vector_rows(2, dims, float)
    pushes = None if dims == 2 else _vector_rows(1, n_targets, dtype)[0]
    return axes, rows, sums, pushes


def _vector_rows(count: int, length: int, dtype: type) -> np.ndarray:
    """Zeros whose rows start on cache lines and fill whole vectors. The padding has weight 0."""
    width = length + -length % _VECTOR_LENGTH
    block: np.ndarray = np.zeros(count * width + _VECTOR_LENGTH, dtype)
    start = -block.ctypes.data % _CACHE_LINE_BYTES // block.itemsize
    return block[start : start + count * width].reshape(count, width)


@kernel
def _sweep(
    positions: np.ndarray,
    targets: np.ndarray,
    pairs: _Pairs,
    edges: _Arrays,
    constraints: _Arrays,
    step: tuple[int, bool, float, float],
    scratch: _Scratch,
    goals: np.ndarray,
    begin: int,
    end: int,
) -> tuple[float, float, float, float]:
    """Move the nodes begin to end. Returns their squared change, and their part of the moments.

    positions has 2n rows: the places that all lanes see, and below them the new ones.
    """
    deltas, column, power, ramp = pairs
    indptr, indices, _, _ = edges
    radii, homes, home_pull, wedges = constraints
    mode, exact, inverse_scale, relaxation = step
    axes, rows, sums, pushes = scratch
    n = len(radii)
    dims = _count_axes(positions, pushes)
    goal = sums[0]
    # The targets' coordinates, one row for each axis, so that loops over them are vectorised.
    for k in range(len(targets)):
        _copy(dims, positions[targets[k]], axes[:, k])

    change = constant = cross = drawn = 0.0
    for node in range(begin, end):
        point = positions[n + node]
        _copy(dims, positions[node], point)
        if node + 2 < n:
            prefetch(deltas, node + 2)
            for entry in range(indptr[node + 1], indptr[node + 2]):
                prefetch(positions, indices[entry])
        _fill_weights(deltas[node], column[node], power, ramp, rows)

        total, coincident, pair_moments = _sum_pairs(point, axes, rows, axes.shape[1], sums, pushes)
        edge_total, edge_cross, edge_drawn = _sum_edges(
            dims, node, positions, edges, begin, n, sums
        )
        total += edge_total
        if total > 0:
            _find_minimum(dims, point, sums, total, coincident, inverse_scale)
            if len(goals):
                for axis in range(dims):
                    goals[node, axis] = goal[axis]
                goals[node, dims] = total
        if mode != MEASURE and total > 0:
            if len(home_pull):
                _pull_toward(dims, homes[node], home_pull[node], goal)
            if _constrain(dims, goal, point, mode, radii[node], relaxation, wedges, node):
                change += _squared_distance(dims, goal, point)
                _copy(dims, goal, point)
                if column[node] >= 0:
                    _copy(dims, point, axes[:, column[node]])

        # Those sums meet each pair from both ends, before the move, and so estimate the cost.
        share = 0.5
        if exact:  # The nodes before this one will not move again: these pairs are final.
            share = 1.0
            _, _, pair_moments = _sum_pairs(point, axes, rows, node, sums, pushes)
            _, edge_cross, edge_drawn = _sum_edges(dims, node, positions, edges, begin, node, sums)
        constant += share * pair_moments[0]
        cross += share * (pair_moments[1] + edge_cross)
        drawn += share * (pair_moments[2] + edge_drawn)
    return change, constant, cross, drawn


@kernel
def _find_minimum(
    dims: int,
    point: np.ndarray,
    sums: np.ndarray,
    total: float,
    coincident: float,
    inverse_scale: float,
) -> None:
    """Equations (15) and (18): put the majoriser's minimum, which knows no ring, in sums[0]."""
    # Where two nodes coincide their offset has no direction, and the paper takes the diagonal as
    # the subgradient of equation (8).
    diagonal = coincident / math.sqrt(dims)
    for axis in range(dims):
        outward = inverse_scale * (sums[1, axis] + diagonal)
        sums[0, axis] = point[axis] + (outward - sums[0, axis]) / total


@kernel
def _pull_toward(dims: int, home: np.ndarray, pull: float, goal: np.ndarray) -> None:
    """Average the goal with a warm start's old place, which weighs `pull` times as much."""
    for axis in range(dims):
        goal[axis] = (goal[axis] + pull * home[axis]) / (1 + pull)


@kernel
def _constrain(
    dims: int,
    goal: np.ndarray,
    point: np.ndarray,
    mode: int,
    radius: float,
    relaxation: float,
    wedges: np.ndarray,
    node: int,
) -> bool:
    """Bring the goal to where the node may go. False if it gives no direction.

    In the ball, with a relaxation of 1 and no wedges, this is equation (14).
    """
    square = 0.0
    for axis in range(dims):
        square += goal[axis] * goal[axis]
    norm = math.sqrt(square)
    if mode == SPHERE and norm == 0:
        return False

    # Project it onto the ring, and step beyond it by the relaxation.
    to_ring = 1.0
    if mode == SPHERE or (mode == BALL and norm > radius):
        to_ring = radius / norm
    square = 0.0
    for axis in range(dims):
        goal[axis] = (1 - relaxation) * point[axis] + relaxation * to_ring * goal[axis]
        square += goal[axis] * goal[axis]
    if len(wedges):
        _into_wedge(goal, wedges[node])

    # The longer step has left the ring, so project once more.
    if mode == SPHERE and square > 0:
        to_ring = radius / math.sqrt(square)
        for axis in range(dims):
            goal[axis] *= to_ring
    return True


@kernel
def _into_wedge(point: np.ndarray, wedge: np.ndarray) -> None:
    """Turn a point that lies outside a wedge, a row of _wedge_table, to its nearer border."""
    cos_middle = wedge[0]
    sin_middle = wedge[1]
    cos_half = wedge[2]
    sin_half = wedge[3]
    length = math.hypot(point[0], point[1])
    along_middle = cos_middle * point[0] + sin_middle * point[1]
    if along_middle < cos_half * length:
        is_clockwise = cos_middle * point[1] <= sin_middle * point[0]
        if is_clockwise:
            sin_half = -sin_half
        point[0] = length * (cos_middle * cos_half - sin_middle * sin_half)
        point[1] = length * (sin_middle * cos_half + cos_middle * sin_half)


@kernel
def _fill_rows(nodes: np.ndarray, pairs: _Pairs, rows: np.ndarray) -> None:
    deltas, column, power, ramp = pairs
    for k in range(len(nodes)):
        _fill_weights(deltas[nodes[k]], column[nodes[k]], power, ramp, rows[k])


@fast_kernel
def _fill_weights(
    deltas: np.ndarray, own: int, power: float | None, ramp: np.ndarray | None, rows: np.ndarray
) -> None:
    """Put a node's weights in rows[0] and its dissimilarities in rows[1].

    own is its place among the targets, or -1. A power of None is the default of 2, for which a
    division does the work of a power.
    """
    real = rows.dtype.type
    zero = real(0)
    one = real(1)
    floor = real(WEIGHT_FLOOR)
    weights = rows[0]
    wanted = rows[1]
    for k in range(len(deltas)):
        delta = real(deltas[k])
        weight = one
        if power is None:
            bounded = delta if delta > floor else floor
            weight = one / (bounded * bounded)
        weights[k] = weight if delta >= zero else zero
        wanted[k] = delta
    if power is not None and power != 0:
        for k in range(len(deltas)):
            weights[k] *= max(wanted[k], floor) ** real(-power)
    if ramp is not None:  # A pivot weighs as much as all the nodes that it stands for.
        offset = real(ramp[0])
        slope = real(ramp[1])
        top = real(ramp[2])
        for k in range(len(weights)):
            count = offset + slope * wanted[k]
            weights[k] *= min(max(count, one), top)
    if own >= 0:  # A node has no term with itself.
        weights[own] = zero


@kernel
def _sum_edges(
    dims: int,
    node: int,
    positions: np.ndarray,
    edges: _Arrays,
    begin: int,
    stop: int,
    sums: np.ndarray,
) -> tuple[float, float, float]:
    """Add to the sums a node's edges to the nodes before `stop`. Returns w, cross and drawn."""
    indptr, indices, weights, pulls = edges
    n = len(positions) // 2
    point = positions[n + node]
    total = cross = drawn = 0.0
    for entry in range(indptr[node], indptr[node + 1]):
        other = indices[entry]
        weight = weights[entry]
        if weight == 0 or other >= stop:
            continue
        # A node that this block has moved is n rows down. A branch here would be slower.
        neighbour = positions[other + n * ((other >= begin) & (other < node))]
        square = _squared_distance(dims, point, neighbour)
        push = pulls[entry] / math.sqrt(square) if square > 0 else 0.0
        for axis in range(dims):
            offset = point[axis] - neighbour[axis]
            sums[0, axis] += weight * offset
            sums[1, axis] += push * offset
        total += weight
        cross += push * square
        drawn += weight * square
    return total, cross, drawn


@kernel
def _sum_pairs(
    point: np.ndarray,
    axes: np.ndarray,
    rows: np.ndarray,
    stop: int,
    sums: np.ndarray,
    pushes: np.ndarray | None,
) -> _Sums:
    """Sum over the first `stop` targets, with offset = point - target.

    sums[0] gets w offset, which draws the node in, and sums[1] gets w delta offset / e, which
    pushes it out. Returns the sum of w, the sum of w delta where e = 0, and the three moments.
    """
    if pushes is None:
        return _sum_in_plane(point, axes, rows, stop, sums)
    return _sum_in_space(point, axes, rows, stop, sums, pushes)


@fast_kernel
def _sum_in_space(
    point: np.ndarray,
    axes: np.ndarray,
    rows: np.ndarray,
    stop: int,
    sums: np.ndarray,
    pushes: np.ndarray,
) -> _Sums:
    """Any number of axes, one at a time. At first, pushes holds the squared distances."""
    real = rows.dtype.type
    zero = real(0)
    weights = rows[0]
    wanted = rows[1]
    for k in range(stop):
        pushes[k] = zero
    for axis in range(len(point)):
        x = point[axis]
        xs = axes[axis]
        for k in range(stop):
            pushes[k] += (x - xs[k]) * (x - xs[k])
    total = coincident = constant = cross = drawn = zero
    for k in range(stop):
        square = pushes[k]
        pull = weights[k] * wanted[k]
        is_apart = square > real(_COINCIDENT)
        push = pull * (real(1) / math.sqrt(square)) if is_apart else zero
        coincident += zero if is_apart else pull
        total += weights[k]
        constant += pull * wanted[k]
        cross += push * square
        drawn += weights[k] * square
        pushes[k] = push
    for axis in range(len(point)):
        x = point[axis]
        xs = axes[axis]
        inward = outward = zero
        for k in range(stop):
            inward += weights[k] * (x - xs[k])
            outward += pushes[k] * (x - xs[k])
        sums[0, axis] = inward
        sums[1, axis] = outward
    return total, coincident, (constant, cross, drawn)


@fast_kernel
def _sum_in_plane(
    point: np.ndarray, axes: np.ndarray, rows: np.ndarray, stop: int, sums: np.ndarray
) -> _Sums:
    """Two axes, in a single loop."""
    real = rows.dtype.type
    zero = real(0)
    x = point[0]
    y = point[1]
    xs = axes[0]
    ys = axes[1]
    weights = rows[0]
    wanted = rows[1]
    total = coincident = constant = cross = drawn = zero
    inward_x = inward_y = outward_x = outward_y = zero
    for k in range(stop):
        dx = x - xs[k]
        dy = y - ys[k]
        weight = weights[k]
        square = dx * dx + dy * dy
        pull = weight * wanted[k]
        is_apart = square > real(_COINCIDENT)
        push = pull * (real(1) / math.sqrt(square)) if is_apart else zero
        coincident += zero if is_apart else pull
        total += weight
        inward_x += weight * dx
        inward_y += weight * dy
        outward_x += push * dx
        outward_y += push * dy
        constant += pull * wanted[k]
        cross += push * square
        drawn += weight * square
    sums[0, 0] = inward_x
    sums[0, 1] = inward_y
    sums[1, 0] = outward_x
    sums[1, 1] = outward_y
    return total, coincident, (constant, cross, drawn)


@kernel
def _count_axes(positions: np.ndarray, pushes: np.ndarray | None) -> int:
    """In the plane this is a constant, so that every loop over the axes is unrolled."""
    if pushes is None:
        return 2
    dims: int = positions.shape[1]
    return dims


@kernel
def _squared_distance(dims: int, first: np.ndarray, second: np.ndarray) -> float:
    square = 0.0
    for axis in range(dims):
        offset = first[axis] - second[axis]
        square += offset * offset
    return square


@kernel
def _copy(dims: int, source: np.ndarray, to: np.ndarray) -> None:
    """numba's own assignment of a slice takes seconds to compile."""
    for axis in range(dims):
        to[axis] = source[axis]
