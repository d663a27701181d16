"""A wedge for each group of nodes."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._graph.graph import Graph
from ..rings import TAU, angles_of, directions, with_angles, wrap

_ROUNDS = 4
_LANE = 0.1
# Beyond this many groups their order in the free layout is kept as it is.
_MOST_REORDERED = 60


class Plan(NamedTuple):
    """The middle and the width of each group's wedge."""

    middles: np.ndarray
    widths: np.ndarray

    def limits(self, labels: np.ndarray) -> np.ndarray:
        """Each node's first and last angle."""
        return self.middles[labels, None] + np.outer(self.widths[labels], [-0.5, 0.5])

    def turned(self, rotation: np.ndarray) -> "Plan":
        points = np.column_stack((np.cos(self.middles), np.sin(self.middles)))
        return Plan(angles_of(points @ rotation[:2]), self.widths)


def plan_from_layout(
    positions: np.ndarray, graph: Graph, labels: np.ndarray, previous: np.ndarray | None
) -> Plan:
    """Wedges for the groups 0, 1, ... as wide as they are large.

    previous holds an earlier picture's positions (zero for new nodes), whose order is kept.
    """
    sizes = np.bincount(labels)
    guide = (directions(positions[:, :2]) if previous is None else previous[:, :2]) @ [1, 1j]
    order = np.argsort(np.angle(_sums(guide, labels)), kind="stable")
    if previous is None:
        order = _linked_order(order, labels, graph)
    return _deal(order, sizes, min(0.12, 0.15 * TAU / len(sizes)), TAU)


def plan_for_map(graph: Graph, labels: np.ndarray, weights: np.ndarray, last: int) -> Plan:
    """Wedges from the top round to the top, where a lane stays free for the rings' labels."""
    order = _linked_order(np.arange(len(weights)), labels, graph)
    order = np.roll(order, -1 - int(np.flatnonzero(order == last)[0]))
    middles, widths = _deal(order, weights, min(0.09, 0.1 * TAU / len(order)), TAU - _LANE)
    return Plan(TAU / 4 - _LANE / 2 - middles, widths)


def _deal(order: np.ndarray, weights: np.ndarray, gap: float, room: float) -> Plan:
    widths = (room - gap * len(order)) * weights / weights.sum()
    middles = np.empty(len(order))
    middles[order] = np.cumsum(widths[order] + gap) - (widths[order] + gap) / 2
    return Plan(middles, widths)


def _sums(values: np.ndarray, labels: np.ndarray) -> np.ndarray:
    return np.bincount(labels, values.real) + 1j * np.bincount(labels, values.imag)


def spread_by_rank(values: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Evenly spaced numbers between -1/2 and 1/2 within each group. Values lie within a turn."""
    order, sizes = np.argsort(values + 2 * TAU * labels, kind="stable"), np.bincount(labels)
    places = np.empty(len(labels))
    places[order] = np.arange(len(labels)) + 0.5
    return (places - (np.cumsum(sizes) - sizes)[labels]) / sizes[labels] - 0.5


def into_sectors(
    positions: np.ndarray, graph: Graph, labels: np.ndarray, plan: Plan, previous: np.ndarray | None
) -> np.ndarray:
    """Move each group into its wedge."""
    middles, widths = plan.middles[labels], plan.widths[labels]
    points = directions(positions[:, :2]) @ [1, 1j]
    # Each group starts in its order in the free layout, mirrored if that brings its nodes nearer
    # to the groups that they link to, or to where they were.
    adjacency = graph.matrix()
    if previous is None:
        side = (adjacency @ np.exp(1j * middles) * np.exp(-1j * middles)).imag
    else:
        guide = previous[:, :2] @ [1, 1j]
        side = (guide * _sums(guide, labels).conj()[labels]).imag
    spread = spread_by_rank(np.angle(points * _sums(points, labels).conj()[labels]), labels)
    offsets = widths * np.where(np.bincount(labels, spread * side)[labels] < 0, -spread, spread)
    # Then nodes drift toward their neighbours, as far as the wedge's edge.
    strengths = adjacency @ np.ones(len(labels))
    for _ in range(_ROUNDS):
        here = np.exp(1j * (middles + offsets))
        pull = adjacency @ here + (strengths + (strengths == 0)) * here
        offsets = widths * spread_by_rank(
            np.round(np.angle(pull / np.exp(1j * middles)), 9), labels
        )
    return with_angles(positions, middles + offsets)


def clamp(positions: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Turn each point that is outside its wedge to the nearer edge."""
    middles, half = limits.mean(axis=1), np.ptp(limits, axis=1) / 2
    offsets = np.clip(wrap(angles_of(positions) - middles), -half, half)
    return with_angles(positions, middles + offsets)


def _linked_order(order: np.ndarray, labels: np.ndarray, graph: Graph) -> np.ndarray:
    """Reverse runs and move single groups for as long as that shortens the links between groups."""
    count = len(order)
    if not 3 < count <= _MOST_REORDERED:
        return order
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
