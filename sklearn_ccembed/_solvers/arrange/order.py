"""The order of the groups round the circle."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from ..._graph.distances import Distances
from ..._graph.graph import Graph
from ..rings import TAU
from ..start import draw_pivots

# Beyond this many groups their order in the free layout is kept as it is.
_MOST_REORDERED = 60
_SOURCES = 256

# The cost of each of a stack of orders, and what prepares such a function.
Judge = Callable[[np.ndarray], np.ndarray]
OrderCost = Callable[[], Judge]


def improved(order: np.ndarray, cost: OrderCost) -> np.ndarray:
    """Reverse runs and move single groups for as long as that lowers the cost."""
    count = len(order)
    if not 3 < count <= _MOST_REORDERED:
        return order
    judge, places = cost(), np.arange(count)
    moves = [
        np.array(
            [
                np.concatenate((places[:begin], changed, places[end:]))
                for end in range(begin + 2, count + 1)
                for run in [places[begin:end]]
                for changed in (run[::-1], np.append(run[1:], begin), np.append(end - 1, run[:-1]))
            ]
        )
        for begin in range(count - 1)
    ]
    best, before = judge(order[None])[0], np.inf
    while best < before - 1e-4 * abs(best):
        before = best
        for batch in moves:
            costs = judge(order[batch])
            if costs.min() < best - 1e-6 * abs(best):
                best, order = costs.min(), order[batch[costs.argmin()]]
    return order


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
    """About the scale-normalised stress, less a constant, from sums over each pair of groups."""
    n, sizes = len(labels), np.bincount(labels)
    count, radii = len(sizes), radii / (radii.max() or 1)
    sources = draw_pivots(n, _SOURCES if n <= 20_000 else _SOURCES // 4, rng)
    rows = draw_pivots(n, 20_000, rng)
    deltas = distances.columns(sources, np.float32)[rows]
    inverse = np.divide(1, deltas, out=np.zeros_like(deltas), where=deltas > 0)
    of_rows, of_sources = np.eye(count)[labels[rows]].T, np.eye(count)[labels[sources]]
    near, far = radii[rows, None], radii[sources]
    first, second = np.triu_indices(count)

    def by_pair(values: np.ndarray) -> np.ndarray:
        table = of_rows @ values @ of_sources
        return (table + table.T - np.diag(table.diagonal()))[first, second]

    # A drawn distance is the root of a - b cos(angle between the wedges).
    a, b, widths = near**2 + far**2, 2 * near * far, TAU * sizes / n
    b = b * np.sinc(widths / TAU)[labels[rows], None] * np.sinc(widths / TAU)[labels[sources]]
    pull = by_pair(inverse)
    cross_a, cross_b = pull * by_pair(a * inverse), pull * by_pair(b * inverse)
    drawn_a, drawn_b = np.sum(a * inverse**2), by_pair(b * inverse**2)

    def judge(orders: np.ndarray) -> np.ndarray:
        middles = np.cumsum(widths[orders], axis=1) - widths[orders] / 2
        middles = np.take_along_axis(middles, np.argsort(orders, axis=1), axis=1)
        middles = middles.astype(np.float32)
        cosines = np.cos(middles[:, first] - middles[:, second])
        cross = np.sqrt(np.maximum(cross_a - cross_b * cosines, 0)).sum(axis=1)
        return -np.square(cross) / np.maximum(drawn_a - cosines @ drawn_b, 1e-300)

    return judge
