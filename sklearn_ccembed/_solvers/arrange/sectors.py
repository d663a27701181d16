"""A wedge for each group of nodes."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..._graph.graph import Graph
from ..rings import TAU, angles_of, directions, with_angles, wrap
from .order import OrderCost, improved, link_lengths

_ROUNDS = 4
_LANE = 0.1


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
    positions: np.ndarray, labels: np.ndarray, previous: np.ndarray | None, cost: OrderCost
) -> Plan:
    """Wedges for the groups 0, 1, ... as wide as they are large.

    previous holds an earlier picture's positions (zero for new nodes), whose order is kept.
    """
    sizes = np.bincount(labels)
    return _deal(_order(positions, labels, previous, cost), sizes, _narrow_gap(len(sizes)), TAU)


def plan_for_map(graph: Graph, labels: np.ndarray, weights: np.ndarray, last: int) -> Plan:
    """Wedges from the top round to the top, where a lane stays free for the rings' labels."""
    order = improved(np.arange(len(weights)), partial(link_lengths, graph, labels))
    return _from_the_top(order, weights, last, min(0.09, 0.1 * TAU / len(order)))


def reordered(
    plan: Plan,
    positions: np.ndarray,
    labels: np.ndarray,
    previous: np.ndarray | None,
    cost: OrderCost,
) -> Plan:
    """As plan_from_layout, but from the top, and ending with the wedge that a map's plan does."""
    order, last = _order(positions, labels, previous, cost)[::-1], int(plan.middles.argmin())
    return _from_the_top(order, np.bincount(labels), last, _narrow_gap(len(order)))


def _narrow_gap(count: int) -> float:
    return min(0.1, 0.05 * TAU / count)


def _order(
    positions: np.ndarray, labels: np.ndarray, previous: np.ndarray | None, cost: OrderCost
) -> np.ndarray:
    guide = directions(positions[:, :2]) if previous is None else previous[:, :2]
    order = np.argsort(np.angle(_sums(guide @ [1, 1j], labels)), kind="stable")
    return improved(order, cost) if previous is None else order


def _from_the_top(order: np.ndarray, weights: np.ndarray, last: int, gap: float) -> Plan:
    order = np.roll(order, -1 - int(np.flatnonzero(order == last)[0]))
    middles, widths = _deal(order, weights, gap, TAU - _LANE)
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


def spanned(positions: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """For each point, the first and last angle of all the points in its wedge."""
    middles = limits.mean(axis=1)
    labels, offsets = (
        np.unique(middles, return_inverse=True)[1],
        wrap(angles_of(positions) - middles),
    )
    low, high = np.full((2, labels.max() + 1), [[np.inf], [-np.inf]])
    np.minimum.at(low, labels, offsets)
    np.maximum.at(high, labels, offsets)
    return middles[:, None] + np.column_stack((low, high))[labels]
