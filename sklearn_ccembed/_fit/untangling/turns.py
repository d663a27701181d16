"""The kernels of untangling: some nodes each take the best of a few places on their rings."""

import math

import numpy as np

from ..._base.kernels import fast_kernel, kernel

# Kernels keep to single precision by way of np.float32, whose arithmetic is that of float.
Real = float | np.float32
_Arrays = tuple[np.ndarray, ...]
_Box = tuple[Real, Real, Real, Real]  # Left, right, bottom and top.
_Place = tuple[Real, Real]
_Sampled = tuple[np.ndarray, int, float, np.ndarray, int, float]
# A coordinate outside any picture, whose outer radius is 1.
_AWAY = 9.0
# A node is quicker to test than an edge, so a sample holds this many times as many.
_NODES_PER_EDGE = 8
# However a distance is rounded, it does not fall below this share of itself.
_JUST_UNDER = 0.9999
# A neighbour twice as far away as a node's k nearest now end will not join them. This is squared.
_TOO_FAR = 4

# What goes into the cost of a place. numba takes in a record more quickly than a named tuple.
PRICES = np.dtype(
    [
        ("crossing", float),
        ("touch", float),  # Of a node on an edge.
        ("overlap", float),  # Of a node on a node.
        ("stress", float),
        ("attraction", float),  # Twice what a neighbour within the gap is worth.
        ("neighbourhood", float),  # Of a node whose nearest are all strangers: see nearest.py.
        ("clearance", np.float32),  # The distance at which a node no longer touches an edge.
        ("gap", np.float32),  # The distance at which it no longer overlaps another.
        ("scale", np.float32),  # Of drawn distances, in the stress.
    ]
)


def blank_sample(size: int) -> _Arrays:
    """Room for the coordinates and the numbers of some edges' ends, and of some nodes.

    A node's coordinates are followed by its guard and its worth: see nearest.py.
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
    offset: float,
    picture: _Arrays,
    choices: _Arrays,
    prices: np.void,
    sample: _Arrays,
    stress: _Arrays | None,
    nearest: _Arrays | None,
) -> Real:
    """Move each node in turn to its cheapest candidate. Returns their edges' crossings.

    A node's first candidate is to stay. offset, from 0 to 1, says where the samples begin.
    """
    points, indptr, indices, ends, shuffled = picture
    candidates, penalties = choices
    segments, segment_ends, near, near_nodes = sample

    # Each sampled edge stands for per_edge edges, and each sampled node for per_node nodes.
    box = _box_round(nodes, points, candidates, indptr, indices, prices["gap"])
    n_edges, per_edge = _sample_edges(box, points, ends, offset, segments, segment_ends)
    n_near, per_node = _sample_nodes(box, points, shuffled, offset, near, near_nodes)
    sampled = (segments, n_edges, per_edge, near, n_near, per_node)
    if nearest is not None:
        _copy_guards(nearest, near, near_nodes, n_near)

    all_crossings: Real = 0.0
    for row in range(len(nodes)):
        node = np.uint32(nodes[row])
        first = indptr[node]
        neighbours = indices[first : indptr[node + 1]]
        _hide_edges(node, segments, segment_ends, n_edges)
        in_sample = _place_in_sample(node, near_nodes, n_near)
        near[0, in_sample] = near[1, in_sample] = _AWAY
        least_cost: Real = np.inf
        chosen = 0
        chosen_crossings: Real = 0.0
        for k in range(candidates.shape[1]):
            cost = penalties[node, k]
            if cost == np.inf:
                continue
            place = (candidates[node, k, 0], candidates[node, k, 1])
            if stress is not None:
                cost += _stress(place, row, first, neighbours, points, stress, prices)
            else:
                cost -= _attraction(place, neighbours, points, prices)
            if nearest is not None and prices["neighbourhood"] > 0:
                kept = _neighbours_kept(place, node, neighbours, points, nearest, sampled)
                cost -= prices["neighbourhood"] * kept
            if cost >= least_cost:  # Clutter takes the longest to count, and can only add.
                continue
            cost, crossings = _add_clutter(
                cost, least_cost, place, neighbours, points, sampled, prices
            )
            if cost < least_cost:
                least_cost = cost
                chosen = k
                chosen_crossings = crossings

        all_crossings += chosen_crossings
        points[0, node] = near[0, in_sample] = candidates[node, chosen, 0]
        points[1, node] = near[1, in_sample] = candidates[node, chosen, 1]
        _show_edges(points, segments, segment_ends, n_edges)
        if stress is not None:
            _move_target(node, points, stress)
    return all_crossings


@kernel
def _add_clutter(
    cost: Real,
    enough: Real,
    place: _Place,
    neighbours: np.ndarray,
    points: np.ndarray,
    sampled: _Sampled,
    prices: np.void,
) -> tuple[Real, Real]:
    """Add a place's clutter to a cost, until that is enough. Returns it, and the crossings."""
    segments, n_edges, per_edge, near, n_near, per_node = sampled
    x, y = place
    clearance = prices["clearance"]
    # Touching is too rare to be judged from a sample, and among so many edges it is not seen.
    counts_touches = per_edge == 1 and per_node == 1

    cost += prices["overlap"] * per_node * _overlaps(x, y, near, n_near, prices["gap"])
    if counts_touches:
        cost += prices["touch"] * _edges_touched(x, y, segments, n_edges, clearance)
    crossings: Real = 0.0
    for other in neighbours:
        if cost >= enough:
            break
        edge = (x, y, points[0, other], points[1, other])
        count = per_edge * _crossings(edge, segments, n_edges)
        crossings += count
        cost += prices["crossing"] * count
        if counts_touches:
            cost += prices["touch"] * _nodes_touched(edge, near, n_near, clearance)
    return cost, crossings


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
def _place_in_sample(node: np.uint32, near_nodes: np.ndarray, count: int) -> np.int64:
    """Where the node is in the sample, or else -1, which is a spare place."""
    place = np.uint32(0)  # Counted from 1. The search has no early exit, so that it is vectorised.
    for k in range(count):
        place |= np.uint32(k + 1) if near_nodes[k] == node else np.uint32(0)
    return np.int64(place) - 1


@kernel
def _stress(
    place: _Place,
    row: int,
    first: int,
    neighbours: np.ndarray,
    points: np.ndarray,
    stress: _Arrays,
    prices: np.void,
) -> float:
    """The cost of a node's stress at that place. Its edges' terms begin at the entry `first`.

    rows holds each node's weights and dissimilarities to the targets, whose coordinates are axes.
    """
    rows, axes, _, edge_weights, edge_pulls = stress
    x, y = place
    scale = prices["scale"]
    total = _pair_stress(x, y, axes, rows[row], scale)
    for k in range(len(neighbours)):
        drawn = scale * math.sqrt(_square_to(place, points, neighbours[k]))
        # This is w (drawn - delta)^2, less a constant.
        total += drawn * (edge_weights[first + k] * drawn - 2 * edge_pulls[first + k])
    return prices["stress"] * total


@kernel
def _move_target(node: np.uint32, points: np.ndarray, stress: _Arrays) -> None:
    """If the node is a target of the stress, copy its new place there."""
    _, axes, column, _, _ = stress
    if column[node] >= 0:
        axes[0, column[node]] = points[0, node]
        axes[1, column[node]] = points[1, node]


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
        error = scale * math.sqrt(dx * dx + dy * dy) - wanted[k]
        cost += weights[k] * error * error
    return cost


@kernel
def _attraction(
    place: _Place, neighbours: np.ndarray, points: np.ndarray, prices: np.void
) -> float:
    """What a node's neighbours are worth at that place: most within the gap, and less beyond."""
    gap = prices["gap"]
    total = 0.0
    for other in neighbours:
        total += 1 / (1 + max(_square_to(place, points, other) / (gap * gap), 1.0))
    return prices["attraction"] * total


@kernel
def _square_to(place: _Place, points: np.ndarray, other: int) -> Real:
    dx = place[0] - points[0, other]
    dy = place[1] - points[1, other]
    return dx * dx + dy * dy


@kernel
def _copy_guards(nearest: _Arrays, near: np.ndarray, near_nodes: np.ndarray, count: int) -> None:
    """Beside each sampled node's coordinates, write its guard and its worth."""
    worth, _, _, guard, _ = nearest
    for k in range(count):
        near[2, k] = guard[near_nodes[k]]
        near[3, k] = worth[near_nodes[k]]


@kernel
def _neighbours_kept(
    place: _Place,
    node: np.uint32,
    neighbours: np.ndarray,
    points: np.ndarray,
    nearest: _Arrays,
    sampled: _Sampled,
) -> Real:
    """The worth of the neighbours that a place brings among the nearest, less those it ousts."""
    worth, last, next_, guard, guarded = nearest
    _, _, _, near, n_near, per_node = sampled
    x, y = place
    won = -per_node * _neighbours_ousted(x, y, near, n_near)
    for k in range(len(neighbours)):
        other: int = neighbours[k]
        square = _square_to(place, points, other)
        # Between the two, it matters whether the node is among the nearest now.
        if square <= last[other]:
            won += worth[other]
        elif square < next_[other]:
            won += worth[other] / 2
        if guarded[other] == node and square < guard[other]:  # It does not keep itself out.
            won += worth[other]
        if square < _TOO_FAR * next_[node]:
            n_nearer = per_node * _count_within(
                x, y, near, n_near, square * np.float32(_JUST_UNDER)
            )
            if n_nearer < len(neighbours):
                won += worth[node]
    return won


@fast_kernel
def _neighbours_ousted(x: Real, y: Real, near: np.ndarray, count: int) -> Real:
    """The worth of the neighbours that a node at (x, y) keeps out of other nodes' nearest."""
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
