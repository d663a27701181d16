"""Small turns along the rings that trade a little stress for fewer crossings."""

from typing import NamedTuple

import numpy as np

from ..._base.runtime import fast_kernel, kernel, progress
from ..._graph.crossings import count_crossings
from ..mds.terms import Terms, weights_of
from ..rings import Anchor, on_rings, snap

# A fall of 1% in crossings is worth this many percent of stress.
_PRICE = 0.15
_PASSES, _OFFERS = 15, 6


# Kernels keep to single precision by way of np.float32, whose arithmetic is that of float.
Real = float | np.float32


class _Edges(NamedTuple):
    indptr: np.ndarray
    indices: np.ndarray
    first: np.ndarray
    second: np.ndarray


class _Costs(NamedTuple):
    weights: np.ndarray
    pulls: np.ndarray
    homes: np.ndarray
    home_weights: np.ndarray
    prices: np.ndarray  # Of a crossing, a node on an edge, and a node on a node.
    gap: Real


def untangle(
    terms: Terms,
    positions: np.ndarray,
    radii: np.ndarray,
    rescale: bool,
    anchor: Anchor | None,
    rng: np.random.Generator,
) -> np.ndarray:
    """Offer each node random turns, and take the one that most lowers

        change in cost / cost  +  price * change in clutter / clutter.

    Clutter counts crossings, nodes that touch an edge, and nodes that touch each other.
    """
    graph, outer = terms.graph, radii.max()
    n, (first, second) = graph.n, graph.edges()
    points = np.ascontiguousarray(positions.T / outer, np.float32)
    crossings = count_crossings(points.T.astype(np.float64), first, second)
    if crossings == 0:
        return positions

    deltas = terms.deltas.astype(np.float32)
    weights = weights_of(deltas, terms.power).astype(np.float32)
    np.fill_diagonal(weights, 0)
    pulls = weights * deltas
    weights[graph.rows(), graph.indices] += terms.edge_weights
    drawn = np.hypot(points[0, :, None] - points[0], points[1, :, None] - points[1])
    constant, cross, square = (
        np.sum(values, dtype=np.float64) / 2
        for values in (pulls * deltas, pulls * drawn, weights * drawn * drawn)
    )
    scale = cross / square if rescale else outer / terms.unit
    cost = max(constant - 2 * scale * cross + scale**2 * square, 1e-6 * constant)
    if not cost > 0:
        return positions
    weights *= np.float32(scale**2 / cost)
    pulls *= np.float32(2 * scale / cost)

    homes, home_weights = points.copy(), np.zeros(n)
    if anchor is not None:
        homes[:] = anchor.positions.T / outer
        home_weights = anchor.pull_at(positions) * weights.sum(axis=1)
    edge = np.median(drawn[first, second])
    # A turn is about as long as an edge, or much shorter, to slip past a single neighbour.
    reach = 1.5 * edge / np.maximum(snap(radii / outer), 1e-3)
    reach = np.minimum(reach, np.pi)[:, None]
    clearance = max(min(0.15 / np.sqrt(n + 50), edge / 6), 1e-6)
    overlaps = (np.maximum(1 - np.square(drawn / (2 * clearance)), 0).sum() - n) / 2
    # In a dense picture any move changes many crossings, so touching must count for more.
    touching = 2 + crossings / len(first) / 20
    prices = np.array([1, touching, touching]) * _PRICE / (crossings + 2 * overlaps + 10)
    segments, near = np.empty((4, len(first)), np.float32), np.empty((2, n), np.float32)
    scratch = segments, near, np.empty((_OFFERS + 1, 2), np.float32)
    edges = _Edges(graph.indptr, graph.indices, first, second)
    costs = _Costs(weights, pulls, homes, home_weights, prices, np.float32(clearance))
    for _ in progress(range(_PASSES), "untangling"):
        size = (n, _OFFERS)
        turns = reach * rng.standard_normal(size) * 10 ** -rng.random(size)
        _untangle_pass(points, edges, costs, np.cos(turns), np.sin(turns), scratch)
    return on_rings(points.T, radii)


@fast_kernel
def _node_cost(
    x: Real, y: Real, points: np.ndarray, weights: np.ndarray, pulls: np.ndarray
) -> Real:
    xs, ys, cost = points[0], points[1], np.float32(0)
    for k in range(len(xs)):
        square = (x - xs[k]) * (x - xs[k]) + (y - ys[k]) * (y - ys[k])
        cost += weights[k] * square - pulls[k] * np.sqrt(square)
    return cost


@fast_kernel
def _closeness(px: Real, py: Real, dx: Real, dy: Real, clearance: Real) -> Real:
    """1 for a point p on the segment from the origin to d, falling to 0 at the clearance."""
    zero, one = np.float32(0), np.float32(1)
    along: Real = (px * dx + py * dy) / (dx * dx + dy * dy + np.float32(1e-20))
    along = zero if along < zero else along
    along = one if along > one else along
    px, py = px - along * dx, py - along * dy
    value = one - (px * px + py * py) / (clearance * clearance)
    return value if value > zero else zero


@fast_kernel
def _point_clutter(
    x: Real, y: Real, segments: np.ndarray, near: np.ndarray, sizes: tuple[int, int], gap: Real
) -> tuple[Real, Real]:
    """How much a node at (x, y) touches edges, and other nodes."""
    ax, ay, bx, by, xs, ys = segments[0], segments[1], segments[2], segments[3], near[0], near[1]
    zero = touches = overlaps = np.float32(0)
    for k in range(sizes[0]):
        touches += _closeness(x - ax[k], y - ay[k], bx[k] - ax[k], by[k] - ay[k], gap)
    for k in range(sizes[1]):
        overlaps += _closeness(x - xs[k], y - ys[k], zero, zero, gap + gap)
    return touches, overlaps


@fast_kernel
def _edge_clutter(
    x: Real,
    y: Real,
    qx: Real,
    qy: Real,
    segments: np.ndarray,
    near: np.ndarray,
    sizes: tuple[int, int],
    gap: Real,
) -> tuple[Real, Real]:
    """How many edges cross the edge from (x, y) to q, and how much nodes touch it."""
    ax, ay, bx, by, xs, ys = segments[0], segments[1], segments[2], segments[3], near[0], near[1]
    zero, one = np.float32(0), np.float32(1)
    dx, dy, crossings, touches = x - qx, y - qy, zero, zero
    for k in range(sizes[0]):
        # Measured from q, an edge that ends in q gives an exact zero, and is no crossing.
        ux, uy, vx, vy = ax[k] - qx, ay[k] - qy, bx[k] - qx, by[k] - qy
        side_u, side_v, side_q = dx * uy - dy * ux, dx * vy - dy * vx, ux * vy - uy * vx
        apart = (side_u * side_v < zero) & (side_q * (side_q + side_u - side_v) < zero)
        crossings += one if apart else zero
    for k in range(sizes[1]):
        touches += _closeness(xs[k] - qx, ys[k] - qy, dx, dy, gap)
    return crossings, touches


@kernel
def _untangle_pass(
    points: np.ndarray,
    edges: _Edges,
    costs: _Costs,
    cosines: np.ndarray,
    sines: np.ndarray,
    scratch: tuple[np.ndarray, np.ndarray, np.ndarray],
) -> None:
    indptr, indices, first, second = edges
    weights, pulls, homes, home_weights, prices, gap = costs
    segments, near, offers = scratch
    xs, ys = points[0], points[1]
    for node in range(len(xs)):
        x, y = xs[node], ys[node]
        offers[0, 0], offers[0, 1] = x, y
        for k in range(cosines.shape[1]):
            offers[k + 1, 0] = cosines[node, k] * x - sines[node, k] * y
            offers[k + 1, 1] = sines[node, k] * x + cosines[node, k] * y

        # Only what lies in the box round the offers and the neighbours can matter.
        left, right, bottom, top = x, x, y, y
        for k in range(len(offers) + np.int64(indptr[node + 1]) - np.int64(indptr[node])):
            if k < len(offers):
                x, y = offers[k, 0], offers[k, 1]
            else:
                other = indices[np.int64(indptr[node]) + k - len(offers)]
                x, y = xs[other], ys[other]
            left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
        margin = gap + gap
        left, right, bottom, top = left - margin, right + margin, bottom - margin, top + margin
        n_edges = n_nodes = 0
        for edge in range(len(first)):
            a, b = np.uint32(first[edge]), np.uint32(second[edge])
            ax, ay, bx, by = xs[a], ys[a], xs[b], ys[b]
            segments[0, n_edges], segments[1, n_edges] = ax, ay
            segments[2, n_edges], segments[3, n_edges] = bx, by
            wide = ((ax > left) | (bx > left)) & ((ax < right) | (bx < right))
            high = ((ay > bottom) | (by > bottom)) & ((ay < top) | (by < top))
            n_edges += wide & high & (a != node) & (b != node)
        for k in range(len(xs)):
            x, y = near[0, n_nodes], near[1, n_nodes] = xs[k], ys[k]
            n_nodes += (x > left) & (x < right) & (y > bottom) & (y < top) & (k != node)

        best, sizes = np.inf, (n_edges, n_nodes)
        for k in range(len(offers)):
            x, y = offers[k, 0], offers[k, 1]
            dx, dy = x - homes[0, node], y - homes[1, node]
            cost = _node_cost(x, y, points, weights[node], pulls[node])
            cost += home_weights[node] * (dx * dx + dy * dy)
            touches, overlaps = _point_clutter(x, y, segments, near, sizes, gap)
            cost += prices[1] * touches + prices[2] * overlaps
            for entry in range(indptr[node], indptr[node + 1]):
                if cost >= best:
                    break
                qx, qy = xs[indices[entry]], ys[indices[entry]]
                crossings, touches = _edge_clutter(x, y, qx, qy, segments, near, sizes, gap)
                # The neighbour itself always touches the edge.
                cost += prices[0] * crossings + prices[1] * (touches - 1)
            if cost < best:
                best, xs[node], ys[node] = cost, x, y
