"""Components, each laid out alone on its rings, share the directions round the centre."""

import numpy as np

from .._base.geometry import TAU, angles_of, directions, on_rings, widest_gap, wrap
from .._graph.graph import Graph

# The share of its place that a small component fills; the rest keeps it clear of the next.
_FILL = 0.75
# Few components would get wide places. None fills more than this times its share of the nodes.
_MOST_SPRAWL = 1.5
# The giant component counts up to this many times its nodes, since its shape matters the most.
_GIANT_WEIGHT = 2.0
# It leaves no more than this share of the circle empty.
_GIANT_MARGIN = 0.03
# A component with fewer nodes is cut open at its widest gap, whatever edges cross there.
_LEAST_SEAM_NODES = 8
# An earlier seam is found again from one in so many nodes: those that lay nearest to it.
_NODES_PER_SEAM_NODE = 50


def pack(
    positions: np.ndarray,
    radii: np.ndarray,
    graph: Graph,
    components: list[np.ndarray],
    previous: np.ndarray | None,
    n_solved: int,
    least_share: float = 0.0,
) -> np.ndarray:
    """Squeeze components, largest first, into a wedge each, or a patch of the sphere.

    previous holds an earlier picture's positions (zero for new nodes), whose order is kept.
    Components after the first n_solved are single nodes, or fans round the first axis. The
    first component gets least_share of all directions, or more.
    """
    if len(components) == 1 or positions.shape[1] == 1:
        return positions
    sizes = np.array([len(nodes) for nodes in components], np.float64)
    others = np.concatenate(components[1:])
    has_giant = sizes[0] > max(2, sizes[1])
    keeps_circle = has_giant and _lies_inside(radii[components[0]], radii[others])
    if keeps_circle:  # It is in nobody's way, so only the others are packed.
        components = components[1:]
        sizes = sizes[1:]
        n_solved -= 1
        least_share = 0.0
    shares, used = _shares(sizes, len(radii), has_giant and not keeps_circle, least_share)

    result = directions(positions)
    if positions.shape[1] == 2:
        angles = angles_of(result)
        seams = np.full(len(components), np.pi)
        for k, nodes in enumerate(components[: max(n_solved, 0)]):
            seams[k] = _seam(angles[nodes], graph, nodes, previous)
        _into_wedges(result, components, seams, shares, used, previous)
        if keeps_circle and previous is not None:
            _match_turn(result, others, previous)
    else:
        _into_patches(result, components, shares, used)
    # In the ball a small component, left to itself, would sink into the middle of the largest.
    norms = np.linalg.norm(positions, axis=1)
    norms[others] = radii[others]
    return result * norms[:, None]


def _lies_inside(radii: np.ndarray, other_radii: np.ndarray) -> bool:
    return bool(radii.max() < other_radii.min())


def _shares(
    sizes: np.ndarray, n: int, has_giant: bool, least_share: float
) -> tuple[np.ndarray, np.ndarray]:
    """The share of all directions that each component is given, and the share that it fills."""
    # A single node needs more room than one of many, which fill a wedge in depth as well.
    shares = sizes + 1
    if has_giant:
        shares[0] *= min(_GIANT_WEIGHT, sizes[0] / sizes[1])
    shares /= shares.sum()
    if shares[0] < least_share:
        shares *= (1 - least_share) / (1 - shares[0])
        shares[0] = least_share
    used = np.minimum(shares * _FILL, _MOST_SPRAWL * sizes / n)
    if has_giant:
        used[0] = shares[0] - min(_GIANT_MARGIN, shares[0] * (1 - _FILL))
    return shares, used


def _into_wedges(
    points: np.ndarray,
    components: list[np.ndarray],
    seams: np.ndarray,
    shares: np.ndarray,
    used: np.ndarray,
    previous: np.ndarray | None,
) -> None:
    """Cut each component open at its seam and squeeze it into its wedge, in place."""
    nodes = np.concatenate(components)
    sizes = np.fromiter(map(len, components), np.intp)
    starts = np.cumsum(sizes) - sizes
    order = np.arange(len(components))
    if previous is not None:
        order = np.argsort(angles_of(np.add.reduceat(previous[nodes], starts)))
    middles = np.empty(len(components))
    middles[order] = TAU * (np.cumsum(shares[order]) - shares[order] / 2)
    local = (angles_of(points[nodes]) - seams.repeat(sizes)) % TAU
    low = np.minimum.reduceat(local, starts)
    high = np.maximum.reduceat(local, starts)
    squeeze = TAU * used / np.maximum(high - low, TAU * used)
    local -= ((low + high) / 2).repeat(sizes)
    angles = middles.repeat(sizes) + local * squeeze.repeat(sizes)
    points[nodes] = np.column_stack((np.cos(angles), np.sin(angles)))


def _seam(
    angles: np.ndarray, graph: Graph, nodes: np.ndarray, previous: np.ndarray | None
) -> float:
    """Where to cut a component open: where it was cut before, else across the fewest edges."""
    if previous is not None:
        known = previous[nodes].any(axis=1)
        if known.sum() > 2:
            return _earlier_seam(angles[known], angles_of(previous[nodes[known]]))
    if len(nodes) < _LEAST_SEAM_NODES:
        return widest_gap(angles)
    first, second = graph.subgraph(nodes).edges()
    order = np.argsort(angles)
    place = np.argsort(order)
    forward = wrap(angles[second] - angles[first]) >= 0
    begin = place[np.where(forward, first, second)]
    end = place[np.where(forward, second, first)]
    n = len(nodes)
    # Up to a constant, the number of edges that span the gap after each node.
    spanning = np.cumsum(np.bincount(begin, minlength=n) - np.bincount(end, minlength=n))
    gaps = np.diff(angles[order], append=angles[order[0]] + TAU)
    best = np.lexsort((-np.round(gaps, 9), spanning))[0]
    return float(angles[order[best]] + gaps[best] / 2)


def _earlier_seam(angles: np.ndarray, old_angles: np.ndarray) -> float:
    """The mean direction, now, of the nodes that lay at the two borders of the old wedge."""
    along = (old_angles - widest_gap(old_angles)) % TAU
    count = max(2, len(angles) // _NODES_PER_SEAM_NODE)
    at_borders = np.argsort(np.minimum(along, TAU - along))[:count]
    return float(np.angle(np.exp(1j * angles[at_borders]).sum()))


def _match_turn(points: np.ndarray, outer: np.ndarray, previous: np.ndarray) -> None:
    """Turn the outer components, as one, to where they were. The inner one has not moved."""
    now = points[outer] @ [1, 1j]
    then = previous[outer] @ [1, 1j]
    now *= np.exp(1j * np.angle(np.vdot(now, then)))
    points[outer] = np.column_stack((now.real, now.imag))


def _into_patches(
    points: np.ndarray, components: list[np.ndarray], shares: np.ndarray, used: np.ndarray
) -> None:
    """Height and azimuth map the sphere onto a rectangle with true areas: divide that."""
    cells = np.empty((len(components), 2, 2))
    _divide(cells, shares, np.array([[-1.0, -np.pi], [1.0, np.pi]]))
    for nodes, (low, high), fill in zip(components, cells, np.sqrt(used / shares)):
        local = points[nodes]
        azimuth = angles_of(local)
        flat = np.column_stack((local[:, 2], wrap(azimuth - widest_gap(azimuth) + np.pi) / np.pi))
        flat -= (flat.max(axis=0) + flat.min(axis=0)) / 2
        height, azimuth = ((low + high) / 2 + flat * fill * (high - low) / 2).T
        reach = np.sqrt(1 - height**2)
        local[:, :3] = np.column_stack((reach * np.cos(azimuth), reach * np.sin(azimuth), height))
        local[:, 3:] *= fill * (high - low).min() / TAU
        points[nodes] = on_rings(local, np.ones(len(nodes)))


def _divide(cells: np.ndarray, shares: np.ndarray, box: np.ndarray) -> None:
    """Halve a box along its longer side on the sphere, until each share has a cell."""
    if len(shares) == 1:
        cells[0] = box
        return
    running = np.cumsum(shares) / shares.sum()
    split = int(np.abs(running[:-1] - 0.5).argmin()) + 1
    girth = (box[1, 1] - box[0, 1]) * np.sqrt(1 - box[:, 0].mean() ** 2)
    is_wide = girth > np.ptp(np.arcsin(box[:, 0]))
    # A component with over half the box is cut off by height, so that it keeps every azimuth.
    has_majority = shares[0] >= 0.5 * shares.sum() + 1e-9
    axis = int(is_wide and not has_majority)
    lower = box.copy()
    upper = box.copy()
    lower[1, axis] = upper[0, axis] = box[0, axis] + running[split - 1] * np.ptp(box[:, axis])
    _divide(cells[:split], shares[:split], lower)
    _divide(cells[split:], shares[split:], upper)
