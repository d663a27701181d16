"""The kernels of untangling: some nodes each take the best of a few places on their rings."""

from typing import NamedTuple

import numpy as np

from ..._base.kernels import fast_kernel, kernel

# Kernels keep to single precision by way of np.float32, whose arithmetic is that of float.
Real = float | np.float32
_Arrays = tuple[np.ndarray, ...]
_Box = tuple[Real, Real, Real, Real]  # Left, right, bottom and top.
# A coordinate outside any picture, whose outer radius is 1.
_AWAY = 9.0
# A node is quicker to test than an edge, so a sample holds this many times as many.
_NODES_PER_EDGE = 8
# However a distance is rounded, it does not fall below this share of itself.
_JUST_UNDER = 0.9999
# A neighbour twice as far away as a node's seats now end will not get one. This is the square.
_FAR_FROM_A_SEAT = 4


class Prices(NamedTuple):
    """What goes into the cost of a place."""

    crossing: float
    touch: float  # Of a node on an edge.
    overlap: float  # Of a node on a node.
    clearance: float  # The distance at which a node no longer touches an edge.
    gap: float  # The distance at which it no longer overlaps another.
    stress: float = 0.0
    scale: float = 0.0  # Of drawn distances, in the stress.
    attraction: float = 0.0  # Twice what a neighbour within the gap is worth.
    seats: float = 0.0  # Of a node whose seats all go to strangers: see nearest.py.


# Kernels get the prices as an array, which numba takes in more quickly than a named tuple.
_CROSSING, _TOUCH, _OVERLAP, _CLEARANCE, _GAP, _STRESS, _SCALE, _ATTRACTION, _SEATS = range(9)


def blank_sample(size: int) -> _Arrays:
    """Room for the coordinates and the numbers of some edges' ends, and of some nodes.

    A node's coordinates are followed by its guard and the worth of its seats.
    """
    n_nodes = _NODES_PER_EDGE * size
    return (
        np.empty((4, size + 1), np.float32),
        np.empty((2, size + 1), np.uint32),
        np.empty((4, n_nodes + 1), np.float32),
        np.empty(n_nodes + 1, np.uint32),
    )


@kernel
def turn_nodes(
    nodes: np.ndarray,
    rows: np.ndarray,
    picture: _Arrays,
    edges: _Arrays,
    choices: _Arrays,
    prices: np.ndarray,
    sample: _Arrays,
    seats: _Arrays,
    offset: float,
) -> float:
    """Move each node in turn to its cheapest candidate. Returns their edges' crossings.

    rows holds each node's weights and dissimilarities to the targets, whose coordinates are axes.
    A node's first candidate is to stay. offset, from 0 to 1, says where the samples begin.
    """
    points, axes, column, ends, shuffled = picture
    indptr, indices, _, _ = edges
    candidates, penalties = choices
    segments, segment_ends, near, near_nodes = sample
    clearance = np.float32(prices[_CLEARANCE])
    gap = np.float32(prices[_GAP])
    scale = np.float32(prices[_SCALE])
    xs = points[0]
    ys = points[1]

    # Each sampled edge stands for per_edge edges, and each sampled node for per_node nodes.
    box = _box_round(nodes, points, candidates, indptr, indices, gap)
    n_edges, per_edge = _sample_edges(box, points, ends, offset, segments, segment_ends)
    n_near, per_node = _sample_nodes(box, points, shuffled, offset, near, near_nodes)
    # Touching is too rare to be judged from a sample, and among so many edges it is not seen.
    touch = 0.0
    if per_edge == 1 and per_node == 1:
        touch = prices[_TOUCH]

    if prices[_SEATS]:
        _copy_guards(seats, near, near_nodes, n_near)

    all_crossings = 0.0
    for row in range(len(nodes)):
        node = np.uint32(nodes[row])
        _hide_edges(node, segments, segment_ends, n_edges)
        _move_sampled(node, np.float32(_AWAY), np.float32(_AWAY), near, near_nodes, n_near)
        least_cost = np.inf
        chosen = 0
        chosen_crossings = 0.0
        for k in range(candidates.shape[1]):
            if penalties[node, k] == np.inf:
                continue
            x = candidates[node, k, 0]
            y = candidates[node, k, 1]
            # The quick terms come first. The rest only add, so a candidate can be dropped early.
            cost = penalties[node, k] + prices[_STRESS] * _pair_stress(x, y, axes, rows[row], scale)
            cost = _add_edge_lengths(cost, (x, y), node, points, edges, prices)
            if prices[_SEATS]:
                won = _seats_won((x, y), node, points, edges, seats, near, n_near, per_node)
                cost -= prices[_SEATS] * won
            if cost >= least_cost:
                continue
            cost += prices[_OVERLAP] * per_node * _overlaps(x, y, near, n_near, gap)
            if touch:
                cost += touch * _edges_touched(x, y, segments, n_edges, clearance)
            crossings: Real = 0.0
            for entry in range(indptr[node], indptr[node + 1]):
                if cost >= least_cost:
                    break
                edge = (x, y, xs[indices[entry]], ys[indices[entry]])
                count = per_edge * _crossings(edge, segments, n_edges)
                crossings += count
                cost += prices[_CROSSING] * count
                if touch:
                    cost += touch * _nodes_touched(edge, near, n_near, clearance)
            if cost < least_cost:
                least_cost = cost
                chosen = k
                chosen_crossings = float(crossings)

        all_crossings += chosen_crossings
        xs[node] = candidates[node, chosen, 0]
        ys[node] = candidates[node, chosen, 1]
        if column[node] >= 0:
            axes[0, column[node]] = xs[node]
            axes[1, column[node]] = ys[node]
        _show_edges(points, segments, segment_ends, n_edges)
        _move_sampled(node, xs[node], ys[node], near, near_nodes, n_near)
    return all_crossings


@kernel
def _box_round(
    nodes: np.ndarray,
    points: np.ndarray,
    candidates: np.ndarray,
    indptr: np.ndarray,
    indices: np.ndarray,
    margin: Real,
) -> _Box:
    """The box round the nodes' candidates and neighbours. Only what lies in it can matter."""
    x = points[0, nodes[0]]
    y = points[1, nodes[0]]
    box = (x, x, y, y)
    for node in nodes:
        for k in range(candidates.shape[1]):
            box = _widened(box, candidates[node, k, 0], candidates[node, k, 1])
        for entry in range(indptr[node], indptr[node + 1]):
            box = _widened(box, points[0, indices[entry]], points[1, indices[entry]])
    left, right, bottom, top = box
    return left - margin, right + margin, bottom - margin, top + margin


@fast_kernel
def _widened(box: _Box, x: Real, y: Real) -> _Box:
    left, right, bottom, top = box
    return min(left, x), max(right, x), min(bottom, y), max(top, y)


@kernel
def _sample_edges(
    box: _Box,
    points: np.ndarray,
    ends: np.ndarray,
    offset: float,
    segments: np.ndarray,
    segment_ends: np.ndarray,
) -> tuple[int, float]:
    """Collect edges that reach into the box. Returns their number, and how many each stands for.

    The edges come shuffled, so the first that are found are a fair sample.
    """
    left, right, bottom, top = box
    found = seen = 0
    at = int(offset * len(ends))
    while seen < len(ends) and found < segments.shape[1] - 1:
        # Every edge is written down, and kept only if the count moves on. That saves a branch.
        a = segment_ends[0, found] = ends[at, 0]
        b = segment_ends[1, found] = ends[at, 1]
        ax = segments[0, found] = points[0, a]
        ay = segments[1, found] = points[1, a]
        bx = segments[2, found] = points[0, b]
        by = segments[3, found] = points[1, b]
        meets_in_x = ((ax > left) | (bx > left)) & ((ax < right) | (bx < right))
        meets_in_y = ((ay > bottom) | (by > bottom)) & ((ay < top) | (by < top))
        found += meets_in_x & meets_in_y
        seen += 1
        at += 1
        if at == len(ends):
            at = 0
    return found, len(ends) / seen


@kernel
def _sample_nodes(
    box: _Box,
    points: np.ndarray,
    shuffled: np.ndarray,
    offset: float,
    near: np.ndarray,
    near_nodes: np.ndarray,
) -> tuple[int, float]:
    """As _sample_edges, for the nodes in the box."""
    left, right, bottom, top = box
    n = len(shuffled)
    found = seen = 0
    at = int(offset * n)
    while seen < n and found < near.shape[1] - 1:
        node = near_nodes[found] = shuffled[at]
        x = near[0, found] = points[0, node]
        y = near[1, found] = points[1, node]
        found += (x > left) & (x < right) & (y > bottom) & (y < top)
        seen += 1
        at += 1
        if at == n:
            at = 0
    return found, n / seen


@fast_kernel
def _hide_edges(
    node: np.uint32, segments: np.ndarray, segment_ends: np.ndarray, count: int
) -> None:
    """Move a node's own edges in the sample out of the picture, so that it does not meet them."""
    away = np.float32(_AWAY)
    first = segment_ends[0]
    second = segment_ends[1]
    for part in range(4):
        values = segments[part]
        for k in range(count):
            is_own = (first[k] == node) | (second[k] == node)
            values[k] = away if is_own else values[k]


@kernel
def _show_edges(
    points: np.ndarray, segments: np.ndarray, segment_ends: np.ndarray, count: int
) -> None:
    """Put the hidden edges back, between the places that their ends have now."""
    for k in range(count):
        if segments[0, k] == _AWAY:
            segments[0, k] = points[0, segment_ends[0, k]]
            segments[1, k] = points[1, segment_ends[0, k]]
            segments[2, k] = points[0, segment_ends[1, k]]
            segments[3, k] = points[1, segment_ends[1, k]]


@fast_kernel
def _move_sampled(
    node: np.uint32, x: Real, y: Real, near: np.ndarray, near_nodes: np.ndarray, count: int
) -> None:
    """If the node is in the sample, put it at (x, y) there."""
    place = np.uint32(0)  # Counted from 1. The search has no early exit, so that it is vectorised.
    for k in range(count):
        place |= np.uint32(k + 1) if near_nodes[k] == node else np.uint32(0)
    if place:
        near[0, place - 1] = x
        near[1, place - 1] = y


@fast_kernel
def _pair_stress(x: Real, y: Real, axes: np.ndarray, row: np.ndarray, scale: Real) -> Real:
    """The stress between a node at (x, y) and the targets."""
    xs = axes[0]
    ys = axes[1]
    weights = row[0]
    wanted = row[1]
    cost = np.float32(0)
    for k in range(len(weights)):
        dx = x - xs[k]
        dy = y - ys[k]
        error = scale * np.sqrt(dx * dx + dy * dy) - wanted[k]
        cost += weights[k] * error * error
    return cost


@kernel
def _add_edge_lengths(
    cost: float,
    place: tuple[Real, Real],
    node: np.uint32,
    points: np.ndarray,
    edges: _Arrays,
    prices: np.ndarray,
) -> float:
    """Add to a cost what the lengths of a node's edges would cost, with the node at that place."""
    indptr, indices, edge_weights, edge_pulls = edges
    x, y = place
    attraction = prices[_ATTRACTION]
    stress = prices[_STRESS]
    gap = np.float32(prices[_GAP])
    scale = np.float32(prices[_SCALE])
    for entry in range(indptr[node], indptr[node + 1]):
        dx = x - points[0, indices[entry]]
        dy = y - points[1, indices[entry]]
        square = dx * dx + dy * dy
        if attraction:
            cost -= attraction / (1 + max(square / (gap * gap), 1.0))
        if stress:  # This is w (drawn - delta)^2, less a constant.
            drawn = scale * np.sqrt(square)
            cost += stress * drawn * (edge_weights[entry] * drawn - 2 * edge_pulls[entry])
    return cost


@kernel
def _copy_guards(seats: _Arrays, near: np.ndarray, near_nodes: np.ndarray, count: int) -> None:
    """Beside each sampled node's coordinates, write its guard and what a seat of it is worth."""
    worth, _, _, guard, _ = seats
    for k in range(count):
        near[2, k] = guard[near_nodes[k]]
        near[3, k] = worth[near_nodes[k]]


@kernel
def _seats_won(
    place: tuple[Real, Real],
    node: np.uint32,
    points: np.ndarray,
    edges: _Arrays,
    seats: _Arrays,
    near: np.ndarray,
    n_near: int,
    per_node: float,
) -> float:
    """The worth of the seats that neighbours gain, less those they lose: see nearest.py."""
    indptr, indices, _, _ = edges
    worth, last, next_, guard, guarded = seats
    x, y = place
    degree = indptr[node + 1] - indptr[node]
    won = -per_node * _seats_taken(x, y, near, n_near)
    for entry in range(indptr[node], indptr[node + 1]):
        other = indices[entry]
        dx = x - points[0, other]
        dy = y - points[1, other]
        square = dx * dx + dy * dy
        # Between the last seat and the next, it matters whether the node holds a seat now.
        if square <= last[other]:
            won += worth[other]
        elif square < next_[other]:
            won += worth[other] / 2
        if guarded[other] == node and square < guard[other]:  # It does not keep itself out.
            won += worth[other]
        if square < _FAR_FROM_A_SEAT * next_[node]:
            n_nearer = per_node * _count_within(
                x, y, near, n_near, square * np.float32(_JUST_UNDER)
            )
            if n_nearer < degree:
                won += worth[node]
    return float(won)


@fast_kernel
def _seats_taken(x: Real, y: Real, near: np.ndarray, count: int) -> Real:
    """The worth of the seats from which a node at (x, y) keeps other nodes' neighbours."""
    xs = near[0]
    ys = near[1]
    guards = near[2]
    worths = near[3]
    total = zero = np.float32(0)
    for k in range(count):
        square = (x - xs[k]) * (x - xs[k]) + (y - ys[k]) * (y - ys[k])
        worth = worths[k]
        total += worth if square < guards[k] else zero
    return total


@fast_kernel
def _count_within(x: Real, y: Real, near: np.ndarray, count: int, square: Real) -> Real:
    """How many sampled nodes lie within a squared distance of (x, y)."""
    xs = near[0]
    ys = near[1]
    total = zero = np.float32(0)
    one = np.float32(1)
    for k in range(count):
        total += one if (x - xs[k]) * (x - xs[k]) + (y - ys[k]) * (y - ys[k]) < square else zero
    return total


@fast_kernel
def _closeness(px: Real, py: Real, dx: Real, dy: Real, clearance: Real) -> Real:
    """1 for a point p on the segment from the origin to d, falling to 0 at the clearance."""
    zero = np.float32(0)
    one = np.float32(1)
    along: Real = (px * dx + py * dy) * (one / (dx * dx + dy * dy + np.float32(1e-20)))
    if along < zero:
        along = zero
    if along > one:
        along = one
    off_x = px - along * dx
    off_y = py - along * dy
    value = one - (off_x * off_x + off_y * off_y) * (one / (clearance * clearance))
    return value if value > zero else zero


@fast_kernel
def _overlaps(x: Real, y: Real, near: np.ndarray, count: int, gap: Real) -> Real:
    """How much a node at (x, y) overlaps others: 1 for each on that point, 0 from the gap on."""
    xs = near[0]
    ys = near[1]
    total = zero = np.float32(0)
    for k in range(count):
        depth = gap * gap - (x - xs[k]) * (x - xs[k]) - (y - ys[k]) * (y - ys[k])
        total += depth if depth > zero else zero
    return total / (gap * gap)


@fast_kernel
def _edges_touched(x: Real, y: Real, segments: np.ndarray, count: int, clearance: Real) -> Real:
    """How much a node at (x, y) touches edges."""
    ax = segments[0]
    ay = segments[1]
    bx = segments[2]
    by = segments[3]
    total = np.float32(0)
    for k in range(count):
        total += _closeness(x - ax[k], y - ay[k], bx[k] - ax[k], by[k] - ay[k], clearance)
    return total


@fast_kernel
def _nodes_touched(edge: tuple[Real, ...], near: np.ndarray, count: int, clearance: Real) -> Real:
    """How much nodes touch the edge from (x, y) to q. q itself adds the same to any candidate."""
    x, y, qx, qy = edge
    xs = near[0]
    ys = near[1]
    total = np.float32(0)
    for k in range(count):
        total += _closeness(xs[k] - qx, ys[k] - qy, x - qx, y - qy, clearance)
    return total


@fast_kernel
def _crossings(edge: tuple[Real, ...], segments: np.ndarray, count: int) -> Real:
    """How many segments cross the edge from (x, y) to q: each must part the other's two ends."""
    x, y, qx, qy = edge
    ax = segments[0]
    ay = segments[1]
    bx = segments[2]
    by = segments[3]
    dx = x - qx
    dy = y - qy
    total = zero = np.float32(0)
    for k in range(count):
        # Measured from q, a segment that ends in q gives an exact zero, and is no crossing.
        ux = ax[k] - qx
        uy = ay[k] - qy
        vx = bx[k] - qx
        vy = by[k] - qy
        side_u = dx * uy - dy * ux
        side_v = dx * vy - dy * vx
        side_q = ux * vy - uy * vx
        crosses = (side_u * side_v < zero) & (side_q * (side_q + side_u - side_v) < zero)
        total += np.float32(1) if crosses else zero
    return total
