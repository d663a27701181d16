"""One sweep of block coordinate descent on the stress.

The stress is a sum of w (s e - delta)^2 over pairs of nodes, where e is their drawn distance,
delta their dissimilarity, w their weight, and s the scale of the drawing. Smoothness adds
a (s e)^2 for each edge of strength a. With w = s = 1 that is the paper's equation (16).

Keep all nodes still but one, at x. Its terms lie below a round paraboloid that touches them at x,
their majoriser (de Leeuw, 1977), whose minimum is

    x + (sum of w delta offset / (s e)  -  sum of w offset) / sum of w,

where offset = x - the other node. That is equation (15), or (18) with smoothness. Since the
paraboloid is round, its minimum on a ring lies on the ray through that point: equation (14).

On the way a sweep adds up three moments: constant = sum of w delta^2, cross = sum of w delta e,
and drawn = sum of w e^2. The stress is constant - 2 s cross + s^2 drawn.
"""

import numpy as np

from .._base.intrinsics import prefetch
from .._base.kernels import fast_kernel, kernel
from .._fit.constraints import NO_ANCHOR, Constraints
from .._fit.lanes import Block, in_rounds, sweep_rounds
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
_Pairs = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, float]
_Arrays = tuple[np.ndarray, ...]
_Sums = tuple[float, float, float, float, float]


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

        self._wedges = _wedge_table(constraints.limits)
        # Each node's place among the targets, or -1.
        self._column = np.full(n, -1, np.int32)
        self._column[terms.targets] = np.arange(n_targets)
        self._rounds = [[Block(lane=0, begin=0, end=n)]]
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

    def sweep(self, mode: int, relaxation: float = 1.0) -> float:
        """Update every node once; return the Frobenius norm of the change."""
        terms = self.terms
        pairs = (terms.targets, self._column, terms.deltas, terms.ramp, float(terms.power))
        edges = (terms.graph.indptr, terms.graph.indices, terms.edge_weights, terms.edge_pulls)
        pull = self.anchor.pull_at(self.positions)
        constraints = (self.radii, self.anchor.positions, pull, self._wedges)
        exact = self.exact_loss and mode != FREE
        step = (mode, exact, 1 / self.scale, relaxation)
        shared = (self._old_and_new, pairs, edges, constraints, step)

        def advance(block: Block) -> tuple[float, ...]:
            return _sweep(*shared, self._scratch[block.lane], block.begin, block.end)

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
        terms = self.terms
        rows = np.zeros((len(nodes), 2, len(terms.targets)), np.float32)
        _fill_rows(terms.deltas, terms.ramp, nodes, float(terms.power), self._column, rows)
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


def _wedge_table(limits: np.ndarray | None) -> np.ndarray:
    """For each node, the cosine and sine of its wedge's middle, and of half the wedge's width."""
    if limits is None:
        return np.empty((0, 4))
    middle = limits.mean(axis=1)
    half = np.ptp(limits, axis=1) / 2
    return np.column_stack((np.cos(middle), np.sin(middle), np.cos(half), np.sin(half)))


def _lane_scratch(dims: int, n_targets: int, dtype: type) -> _Arrays:
    """Room for the targets' coordinates, for one node's terms, and for its two summed vectors."""
    axes = _vector_rows(dims, n_targets, dtype)
    rows = _vector_rows(3, n_targets, dtype)
    sums = _vector_rows(2, dims, float)
    return axes, rows, sums


def _vector_rows(count: int, length: int, dtype: type) -> np.ndarray:
    """Zeros whose rows start on cache lines and fill whole vectors. The padding has weight 0."""
    width = length + -length % _VECTOR_LENGTH
    block: np.ndarray = np.zeros(count * width + _VECTOR_LENGTH, dtype)
    start = -block.ctypes.data % _CACHE_LINE_BYTES // block.itemsize
    return block[start : start + count * width].reshape(count, width)


@kernel
def _sweep(
    positions: np.ndarray,
    pairs: _Pairs,
    edges: _Arrays,
    constraints: _Arrays,
    step: tuple[int, bool, float, float],
    scratch: _Arrays,
    begin: int,
    end: int,
) -> tuple[float, float, float, float]:
    """Move the nodes begin to end. Returns their squared change, and their part of the moments.

    This is the hottest loop of a fit. It stays in one piece, so that its many arrays are not
    handed to helpers for every node.
    """
    targets, column, deltas, ramp, power = pairs
    indptr, indices, edge_weights, edge_pulls = edges
    radii, homes, home_pull, wedges = constraints
    mode, exact, inverse_scale, relaxation = step
    axes, rows, sums = scratch
    n = len(radii)
    dims = positions.shape[1]
    # The targets' coordinates, one row for each axis, so that loops over them are vectorised.
    for k in range(len(targets)):
        for axis in range(dims):
            axes[axis, k] = positions[targets[k], axis]
    # The estimated cost meets each pair from both ends, and the exact cost from one.
    share = 0.5
    n_visits = 1
    if exact:
        share = 1.0
        n_visits = 2

    change = all_constant = all_cross = all_drawn = 0.0
    for node in range(begin, end):
        point = positions[n + node]
        for axis in range(dims):
            point[axis] = positions[node, axis]
        if node + 2 < n:
            prefetch(deltas, node + 2)
            for entry in range(indptr[node + 1], indptr[node + 2]):
                prefetch(positions, indices[entry])
        _fill_weights(deltas, ramp, node, power, rows)
        if column[node] >= 0:
            rows[0, column[node]] = 0

        # The first visit moves the node. The second measures its pairs with the nodes before it,
        # which will not move again: that adds up to the exact cost at the end of the sweep.
        for visit in range(n_visits):
            has_moved = visit == 1
            if exact and mode == MEASURE and not has_moved:
                continue

            # Add up the node's terms with the targets.
            stop = axes.shape[1]
            if has_moved:
                stop = node
            if dims == 2:
                gathered = _gather_plane(point, axes, rows, stop, sums)
            else:
                gathered = _gather(point, axes, rows, stop, sums)
            total = np.float64(gathered[0])
            coincident = np.float64(gathered[1])
            constant = np.float64(gathered[2])
            cross = np.float64(gathered[3])
            drawn = np.float64(gathered[4])

            # Add the terms of its edges.
            for entry in range(indptr[node], indptr[node + 1]):
                other = np.int64(indices[entry])
                weight = edge_weights[entry]
                if weight == 0 or (has_moved and other > node):
                    continue
                # A node that this block has moved is n rows down. A branch here would be slower.
                other += n * ((other >= begin) & (other < node))
                square = 0.0
                for axis in range(dims):
                    offset = point[axis] - positions[other, axis]
                    square += offset * offset
                push = 0.0
                if square > 0:
                    push = edge_pulls[entry] / np.sqrt(square)
                for axis in range(dims):
                    offset = point[axis] - positions[other, axis]
                    sums[0, axis] += weight * offset
                    sums[1, axis] += push * offset
                total += weight
                cross += push * square
                drawn += weight * square
            if has_moved or not exact:
                all_constant += share * constant
                all_cross += share * cross
                all_drawn += share * drawn
            if has_moved or mode == MEASURE or total == 0:
                continue

            # Find the majoriser's minimum. Where two nodes coincide their offset has no direction,
            # and the paper takes the diagonal as the subgradient of equation (8).
            coincident /= np.sqrt(dims)
            goal = sums[0]
            square = 0.0
            for axis in range(dims):
                outward = inverse_scale * (sums[1, axis] + coincident)
                value = point[axis] + (outward - sums[0, axis]) / total
                if len(home_pull):
                    value = (value + home_pull[node] * homes[node, axis]) / (1 + home_pull[node])
                goal[axis] = value
                square += value * value
            norm = np.sqrt(square)
            if mode == SPHERE and norm == 0:
                continue

            # Project it onto the ring, and step beyond it by the relaxation.
            to_ring = 1.0
            if mode == SPHERE or (mode == BALL and norm > radii[node]):
                to_ring = radii[node] / norm
            square = 0.0
            for axis in range(dims):
                goal[axis] = (1 - relaxation) * point[axis] + relaxation * to_ring * goal[axis]
                square += goal[axis] * goal[axis]
            if len(wedges):
                _into_wedge(goal, wedges[node])

            # The longer step has left the ring, so project once more.
            to_ring = 1.0
            if mode == SPHERE and square > 0:
                to_ring = radii[node] / np.sqrt(square)
            for axis in range(dims):
                moved = to_ring * goal[axis] - point[axis]
                change += moved * moved
                point[axis] = to_ring * goal[axis]
                if column[node] >= 0:
                    axes[axis, column[node]] = point[axis]
    return change, all_constant, all_cross, all_drawn


@kernel
def _into_wedge(point: np.ndarray, wedge: np.ndarray) -> None:
    """Turn a point that lies outside a wedge, a row of _wedge_table, to its nearer border."""
    cos_middle = wedge[0]
    sin_middle = wedge[1]
    cos_half = wedge[2]
    sin_half = wedge[3]
    length = np.hypot(point[0], point[1])
    along_middle = cos_middle * point[0] + sin_middle * point[1]
    if along_middle < cos_half * length:
        is_clockwise = cos_middle * point[1] <= sin_middle * point[0]
        if is_clockwise:
            sin_half = -sin_half
        point[0] = length * (cos_middle * cos_half - sin_middle * sin_half)
        point[1] = length * (sin_middle * cos_half + cos_middle * sin_half)


@fast_kernel
def _fill_weights(
    deltas: np.ndarray, ramp: np.ndarray, node: int, power: float, rows: np.ndarray
) -> None:
    """Put a node's weights in rows[0] and its dissimilarities in rows[1]."""
    real = rows.dtype.type
    zero = real(0)
    one = real(1)
    floor = real(WEIGHT_FLOOR)
    source = deltas[node]
    weights = rows[0]
    wanted = rows[1]
    if power == 2:  # The default, for which a division does the work of a power.
        for k in range(len(source)):
            delta = real(source[k])
            bounded = max(delta, floor)
            weights[k] = one / (bounded * bounded) if delta >= zero else zero
            wanted[k] = delta
    else:
        for k in range(len(source)):
            delta = real(source[k])
            weights[k] = real(delta >= zero)
            wanted[k] = delta
        if power != 0:
            for k in range(len(source)):
                weights[k] *= max(wanted[k], floor) ** real(-power)
    if len(ramp):  # A pivot weighs as much as all the nodes that it stands for.
        offset = real(ramp[0])
        slope = real(ramp[1])
        top = real(ramp[2])
        for k in range(len(weights)):
            count = offset + slope * wanted[k]
            weights[k] *= min(max(count, one), top)


@kernel
def _fill_rows(
    deltas: np.ndarray,
    ramp: np.ndarray,
    nodes: np.ndarray,
    power: float,
    column: np.ndarray,
    rows: np.ndarray,
) -> None:
    for k in range(len(nodes)):
        _fill_weights(deltas, ramp, nodes[k], power, rows[k])
        if column[nodes[k]] >= 0:  # A node has no term with itself.
            rows[k, 0, column[nodes[k]]] = 0


@fast_kernel
def _gather(
    point: np.ndarray, axes: np.ndarray, rows: np.ndarray, stop: int, sums: np.ndarray
) -> _Sums:
    """Sum over the first `stop` targets, with offset = point - target.

    sums[0] gets w offset, which draws the node in, and sums[1] gets w delta offset / e, which
    pushes it out. Returns the sum of w, the sum of w delta where e = 0, and the three moments.
    """
    real = rows.dtype.type
    zero = real(0)
    weights = rows[0]
    wanted = rows[1]
    pushes = rows[2]  # At first it holds the squared distances.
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
        push = pull * (real(1) / np.sqrt(square)) if is_apart else zero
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
    return total, coincident, constant, cross, drawn


@fast_kernel
def _gather_plane(
    point: np.ndarray, axes: np.ndarray, rows: np.ndarray, stop: int, sums: np.ndarray
) -> _Sums:
    """As _gather, for two dimensions, in a single loop."""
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
        push = pull * (real(1) / np.sqrt(square)) if is_apart else zero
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
    return total, coincident, constant, cross, drawn
