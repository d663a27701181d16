"""A wedge for each group of nodes."""

import numpy as np
from scipy import sparse

from ..._base.arrays import split_by_label
from ..._graph.graph import Graph
from ..rings import TAU, angles_of, directions, ranks, with_angles, wrap

_ROUNDS = 4
# Beyond this many groups their order in the free layout is kept as it is.
_MOST_REORDERED = 60


def into_sectors(
    positions: np.ndarray, graph: Graph, labels: np.ndarray, previous: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray]:
    """Move the groups 0, 1, ... into wedges; also return each node's first and last angle.

    previous holds an earlier picture's positions (zero for new nodes), whose order is kept.
    """
    groups = sorted(split_by_label(labels), key=lambda nodes: labels[nodes[0]])
    sizes = np.bincount(labels)
    points = directions(positions[:, :2]) @ [1, 1j]
    guide = points if previous is None else previous[:, :2] @ [1, 1j]
    order = np.argsort([np.angle(guide[nodes].sum()) for nodes in groups], kind="stable")
    if previous is None and 3 < len(groups) <= _MOST_REORDERED:
        order = _linked_order(order, labels, graph)

    gap = min(0.12, 0.15 * TAU / len(groups))
    widths = (TAU - gap * len(groups)) * sizes / sizes.sum()
    middles = np.empty(len(groups))
    middles[order] = np.cumsum(widths[order] + gap) - (widths[order] + gap) / 2

    # Each group starts in its order in the free layout, mirrored if that brings its nodes nearer
    # to the groups that they link to, or to where they were.
    adjacency = graph.matrix()
    toward = adjacency @ np.exp(1j * middles[labels])
    side = (toward * np.exp(-1j * middles[labels])).imag
    offsets = np.empty(len(labels))
    for nodes, width in zip(groups, widths):
        spread = ranks(np.angle(points[nodes] * points[nodes].sum().conj())) - 0.5
        if previous is not None:
            side[nodes] = (guide[nodes] * guide[nodes].sum().conj()).imag
        mirrored = spread @ side[nodes] < 0
        offsets[nodes] = width * (-spread if mirrored else spread)
    # Then nodes drift toward their neighbours, as far as the wedge's edge.
    strengths = adjacency @ np.ones(len(labels))
    for _ in range(_ROUNDS):
        here = np.exp(1j * (middles[labels] + offsets))
        wish = np.angle(
            (adjacency @ here + (strengths + (strengths == 0)) * here)
            / np.exp(1j * middles[labels])
        )
        for nodes, width in zip(groups, widths):
            offsets[nodes] = width * (ranks(np.round(wish[nodes], 9)) - 0.5)
    limits = middles[labels, None] + np.outer(widths[labels], [-0.5, 0.5])
    return with_angles(positions, middles[labels] + offsets), limits


def clamp(positions: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Turn each point that is outside its wedge to the nearer edge."""
    middles, half = limits.mean(axis=1), np.ptp(limits, axis=1) / 2
    offsets = np.clip(wrap(angles_of(positions) - middles), -half, half)
    return with_angles(positions, middles + offsets)


def _linked_order(order: np.ndarray, labels: np.ndarray, graph: Graph) -> np.ndarray:
    """Reverse runs and move single groups for as long as that shortens the links between groups."""
    count = len(order)
    entries = (graph.strengths, (labels[graph.rows()], labels[graph.indices]))
    links = sparse.coo_array(entries, shape=(count, count)).toarray()
    steps = np.abs(np.arange(count)[:, None] - np.arange(count))
    # Concave, so that being next to a linked group matters more than being a little less far.
    apart = np.sqrt(np.minimum(steps, count - steps))

    def cost(candidate: np.ndarray) -> float:
        return float(np.sum(links[np.ix_(candidate, candidate)] * apart))

    best, improved = cost(order), True
    while improved:
        improved = False
        for begin, end in zip(*np.triu_indices(count + 1, 2)):
            run = order[begin:end]
            for changed in (run[::-1], np.roll(run, 1), np.roll(run, -1)):
                candidate = np.concatenate((order[:begin], changed, order[end:]))
                if (value := cost(candidate)) < best * (1 - 1e-9):
                    best, order, improved = value, candidate, True
                    break
    return order
