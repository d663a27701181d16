"""Where each group's wedge lies, and how its nodes get there.

Points of the plane are complex numbers here wherever they are summed or turned. ``previous`` is an
earlier picture's positions, with new nodes at the origin.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..._base.geometry import TAU, angles_of, directions, with_angles, wrap
from ..._base.stored import stored_as
from ..._graph.graph import Graph
from .order import OrderCost, improved, link_lengths

# In radians: the strip at the top that stays free for the rings' labels.
_LABEL_STRIP = 0.1
_DRIFT_ROUNDS = 4


@stored_as("plan")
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
    """Wedges for the groups 0, 1, ... as wide as they are large."""
    sizes = np.bincount(labels)
    order = _order(positions, labels, previous, cost)
    return _share_out(order, sizes, _narrow_gap(len(sizes)), TAU)


def plan_for_map(
    graph: Graph, labels: np.ndarray, weights: np.ndarray, last: int, is_minor: np.ndarray
) -> Plan:
    """Wedges as wide as their weights, clockwise from the top, with linked ones together.

    The minor ones stand together at the end, just before the last.
    """
    order = improved(np.arange(len(weights)), partial(link_lengths, graph, labels))
    *others, _ = np.roll(order, -1 - int(np.flatnonzero(order == last)[0]))
    order = np.array([*sorted(others, key=lambda wedge: is_minor[wedge]), last])
    return _from_the_top(order, weights, last, _wide_gap(len(order)))


def in_previous_order(plan: Plan, labels: np.ndarray, previous: np.ndarray) -> Plan:
    """A map's wedges, in the order in which their nodes lay before."""
    clockwise_from_top = (TAU / 4 - np.angle(_sums(previous[:, :2] @ [1, 1j], labels))) % TAU
    order = np.argsort(clockwise_from_top, kind="stable")
    return _from_the_top(order, plan.widths, order[-1], _wide_gap(len(order)))


def reordered(
    plan: Plan,
    positions: np.ndarray,
    labels: np.ndarray,
    previous: np.ndarray | None,
    cost: OrderCost,
) -> Plan:
    """As plan_from_layout, but from the top, and ending with the wedge that a map's plan does."""
    clockwise = _order(positions, labels, previous, cost)[::-1]
    last = int(plan.middles.argmin())
    return _from_the_top(clockwise, np.bincount(labels), last, _narrow_gap(len(clockwise)))


def _narrow_gap(count: int) -> float:
    """Gaps cost stress: they take a twentieth of the circle, and at most 0.1 radians each."""
    return min(0.1, 0.05 * TAU / count)


def _wide_gap(count: int) -> float:
    """A map's gaps must be seen: they take a tenth of the circle, and at most 0.09 radians each."""
    return min(0.09, 0.1 * TAU / count)


def _order(
    positions: np.ndarray, labels: np.ndarray, previous: np.ndarray | None, cost: OrderCost
) -> np.ndarray:
    """The groups anticlockwise: as they were before, or else improved from how they lie now."""
    guide = directions(positions[:, :2]) if previous is None else previous[:, :2]
    order = np.argsort(np.angle(_sums(guide @ [1, 1j], labels)), kind="stable")
    if previous is None:
        order = improved(order, cost)
    return order


def _from_the_top(order: np.ndarray, weights: np.ndarray, last: int, gap: float) -> Plan:
    order = np.roll(order, -1 - int(np.flatnonzero(order == last)[0]))
    middles, widths = _share_out(order, weights, gap, TAU - _LABEL_STRIP)
    return Plan(TAU / 4 - _LABEL_STRIP / 2 - middles, widths)


def _share_out(order: np.ndarray, weights: np.ndarray, gap: float, room: float) -> Plan:
    widths = (room - gap * len(order)) * weights / weights.sum()
    middles = np.empty(len(order))
    middles[order] = np.cumsum(widths[order] + gap) - (widths[order] + gap) / 2
    return Plan(middles, widths)


def _sums(points: np.ndarray, labels: np.ndarray) -> np.ndarray:
    return np.bincount(labels, points.real) + 1j * np.bincount(labels, points.imag)


def _from_group_middle(points: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Each point, turned so that its group's mean direction is the first axis."""
    return points * _sums(points, labels).conj()[labels]


def spread_by_rank(values: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Evenly spaced numbers between -1/2 and 1/2 within each group. Values lie within a turn."""
    order = np.argsort(values + 2 * TAU * labels, kind="stable")
    sizes = np.bincount(labels)
    places = np.empty(len(labels))
    places[order] = np.arange(len(labels)) + 0.5
    return (places - (np.cumsum(sizes) - sizes)[labels]) / sizes[labels] - 0.5


def into_wedges(
    positions: np.ndarray, graph: Graph, labels: np.ndarray, plan: Plan, previous: np.ndarray | None
) -> np.ndarray:
    """Move each group into its wedge, in about the order that its nodes have now."""
    middles = plan.middles[labels]
    points = directions(positions[:, :2]) @ [1, 1j]
    places = spread_by_rank(np.angle(_from_group_middle(points, labels)), labels)
    places = _mirror_groups(places, graph, labels, middles, previous)
    places = _drift_to_neighbours(places, graph, labels, plan)
    return with_angles(positions, middles + plan.widths[labels] * places)


def _mirror_groups(
    places: np.ndarray,
    graph: Graph,
    labels: np.ndarray,
    middles: np.ndarray,
    previous: np.ndarray | None,
) -> np.ndarray:
    """Mirror a group if that takes its nodes nearer to their links, or to where they were."""
    if previous is None:
        side = (graph.matrix() @ np.exp(1j * middles) * np.exp(-1j * middles)).imag
    else:
        side = _from_group_middle(previous[:, :2] @ [1, 1j], labels).imag
    agreement = np.bincount(labels, places * side)
    return np.where(agreement[labels] < 0, -places, places)


def _drift_to_neighbours(
    places: np.ndarray, graph: Graph, labels: np.ndarray, plan: Plan
) -> np.ndarray:
    """Turn each node halfway to its neighbours' mean direction, and space the wedges evenly."""
    middles = plan.middles[labels]
    adjacency = graph.matrix()
    strengths = adjacency @ np.ones(len(labels))
    own_weights = np.where(strengths > 0, strengths, 1)
    for _ in range(_DRIFT_ROUNDS):
        here = np.exp(1j * (middles + plan.widths[labels] * places))
        pull = adjacency @ here + own_weights * here
        # Rounded, so that rounding errors do not order equal nodes.
        places = spread_by_rank(np.round(np.angle(pull / np.exp(1j * middles)), 9), labels)
    return places


def clamp(positions: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Turn each point that is outside its wedge to the nearer side."""
    middles = limits.mean(axis=1)
    half_widths = np.ptp(limits, axis=1) / 2
    offsets = np.clip(wrap(angles_of(positions) - middles), -half_widths, half_widths)
    return with_angles(positions, middles + offsets)


def spanned(positions: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """For each point, the first and last angle of all the points in its wedge."""
    middles = limits.mean(axis=1)
    labels = np.unique(middles, return_inverse=True)[1]
    offsets = wrap(angles_of(positions) - middles)
    low = np.full(labels.max() + 1, np.inf)
    high = np.full(labels.max() + 1, -np.inf)
    np.minimum.at(low, labels, offsets)
    np.maximum.at(high, labels, offsets)
    return middles[:, None] + np.column_stack((low, high))[labels]
