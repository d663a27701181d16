"""The order of the groups round the circle."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ..._base.geometry import TAU
from ..._graph.distances import Distances
from ..._graph.graph import Graph
from ..start import draw_pivots

# Beyond this many groups their order in the free layout is kept as it is.
_MOST_REORDERED = 60
# As shares of the cost: a move that gains less is not made, and such a round is the last.
_LEAST_MOVE_GAIN = 1e-6
_LEAST_ROUND_GAIN = 1e-4
# The stress is estimated from the pairs of this many sources with this many nodes. Larger graphs,
# whose searches cost more, get a quarter of the sources.
_SOURCES = 256
_SAMPLED_NODES = 20_000

# The cost of each of a stack of orders, and what prepares such a function if it is needed.
Judge = Callable[[np.ndarray], np.ndarray]
OrderCost = Callable[[], Judge]


def improved(order: np.ndarray, cost: OrderCost) -> np.ndarray:
    """Local search, as for a travelling salesman: make moves for as long as they lower the cost."""
    count = len(order)
    if not 3 < count <= _MOST_REORDERED:  # Round a circle, three groups have only one order.
        return order
    judge = cost()
    batches = [_moves_from(begin, count) for begin in range(count - 1)]
    best = judge(order[None])[0]
    before = np.inf
    while best < before - _LEAST_ROUND_GAIN * abs(best):
        before = best
        for moves in batches:
            costs = judge(order[moves])
            if costs.min() < best - _LEAST_MOVE_GAIN * abs(best):
                best = costs.min()
                order = order[moves[costs.argmin()]]
    return order


def _moves_from(begin: int, count: int) -> np.ndarray:
    """The permutations that reverse a run from this place on, or move one end to the other."""
    places = np.arange(count)
    moves = []
    for end in range(begin + 2, count + 1):
        run = places[begin:end]
        for changed in (run[::-1], np.append(run[1:], begin), np.append(end - 1, run[:-1])):
            moves.append(np.concatenate((places[:begin], changed, places[end:])))
    return np.array(moves)


def link_lengths(graph: Graph, labels: np.ndarray) -> Judge:
    """How far apart linked groups are."""
    count = labels.max() + 1
    entries = (graph.strengths, (labels[graph.rows()], labels[graph.indices]))
    links = sparse.triu(sparse.coo_array(entries, shape=(count, count)).tocsr(), 1, "coo")

    def judge(orders: np.ndarray) -> np.ndarray:
        places = np.argsort(orders, axis=1)
        steps = np.abs(places[:, links.row] - places[:, links.col])
        # Concave, so that being next to a linked group matters more than being a little less far.
        return np.sqrt(np.minimum(steps, count - steps)) @ links.data

    return judge


def group_stress(
    distances: Distances, radii: np.ndarray, labels: np.ndarray, rng: np.random.Generator
) -> Judge:
    """About the scale-normalised stress, less a constant, from sums over each pair of groups.

    With e a drawn distance and d the true one, that is -sum(e / d)^2 / sum(e^2 / d^2). By the law
    of cosines e^2 = a - b cos(angle), where a and b come from the two radii. Taking the angle
    between the wedges for that between the nodes, a and b can be summed before any order is known.
    """
    n = len(labels)
    sizes = np.bincount(labels)
    count = len(sizes)
    widths = TAU * sizes / n
    sources = draw_pivots(n, _SOURCES if n <= _SAMPLED_NODES else _SOURCES // 4, rng)
    rows = draw_pivots(n, _SAMPLED_NODES, rng)
    deltas = distances.columns(sources, np.float32)[rows]
    inverse = np.divide(1, deltas, out=np.zeros_like(deltas), where=deltas > 0)

    group_of_rows = np.eye(count)[labels[rows]].T
    group_of_sources = np.eye(count)[labels[sources]]
    first, second = np.triu_indices(count)

    def by_pair_of_groups(values: np.ndarray) -> np.ndarray:
        table = group_of_rows @ values @ group_of_sources
        return (table + table.T - np.diag(table.diagonal()))[first, second]

    radii = radii / (radii.max() or 1)
    a = radii[rows, None] ** 2 + radii[sources] ** 2
    # Nodes spread evenly over a wedge shrink the mean cosine by this factor.
    spread = np.sinc(widths / TAU)
    b = (
        2
        * radii[rows, None]
        * radii[sources]
        * spread[labels[rows], None]
        * spread[labels[sources]]
    )
    weights = by_pair_of_groups(inverse)
    cross_a = weights * by_pair_of_groups(a * inverse)
    cross_b = weights * by_pair_of_groups(b * inverse)
    drawn_a = np.sum(a * inverse**2)
    drawn_b = by_pair_of_groups(b * inverse**2)

    def judge(orders: np.ndarray) -> np.ndarray:
        middles = np.cumsum(widths[orders], axis=1) - widths[orders] / 2
        middles = np.take_along_axis(middles, np.argsort(orders, axis=1), axis=1)
        middles = middles.astype(np.float32)
        cosines = np.cos(middles[:, first] - middles[:, second])
        cross = np.sqrt(np.maximum(cross_a - cross_b * cosines, 0)).sum(axis=1)
        return -np.square(cross) / np.maximum(drawn_a - cosines @ drawn_b, 1e-300)

    return judge
