"""Sliding nodes along their rings until they are apart."""

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.spatial import KDTree

from .._base.geometry import TAU, angles_of, on_rings, with_angles, wrap
from .._base.runtime import progress
from .wedges.sectors import clamp

# Nodes that share a point are parted by at most this share of the outer radius.
_PILE_GAP = 0.02
# Pushing takes between these many rounds: as many as move _PUSH_MOVES nodes in all.
_LEAST_PUSH_ROUNDS = 10
_PUSH_ROUNDS = 150
_PUSH_MOVES = 3e6
# At most six nodes fit round another at the gap's distance.
_PUSHING_NEIGHBOURS = 6
# Pushes aim a little beyond the gap, and each of two nodes goes a little over half the way.
# Otherwise they would only approach the gap, and never reach it.
_PUSH_AIM = 1.05
_PUSH_SHARE = 0.55
# Exact moves aim beyond the gap by no more than rounding needs.
_EXACT_AIM = 1 + 1e-6
# Reseating takes one node at a time. With more crowded nodes than this, the rings are full anyway.
_MOST_RESEATED = 5000


def unpile(
    positions: np.ndarray, limits: np.ndarray | None, rng: np.random.Generator
) -> np.ndarray:
    """Part nodes that share a point, as structurally equal nodes tend to."""
    radii = np.linalg.norm(positions, axis=1)
    n, dims = positions.shape
    if dims == 1 or n == 1:
        return positions
    if dims == 2:
        return space_rings(positions, radii, radii.max() * min(_PILE_GAP, 2 / n), limits)
    gap = radii.max() * min(_PILE_GAP, 0.3 / np.sqrt(n))
    # Find the piles by hashing the cells of a fine grid, and scatter each over a patch of its size.
    cells = np.round(positions / (gap * 1e-2 or 1.0)) @ rng.random(dims)
    _, cell, counts = np.unique(cells, return_inverse=True, return_counts=True)
    piled = counts[cell] > 1
    noise = rng.standard_normal((piled.sum(), dims)) * np.sqrt(counts[cell[piled], None])
    result = positions.copy()
    result[piled] = on_rings(positions[piled] + noise * gap / 3, radii[piled])
    if limits is None:
        return result
    return clamp(result, limits)


def separate(
    positions: np.ndarray,
    gap: float,
    limits: np.ndarray | None,
    rng: np.random.Generator,
    rounds: int = _PUSH_ROUNDS,
) -> tuple[np.ndarray, np.ndarray]:
    """Slide nodes until all are gap apart; also return those for which there was no room.

    Three steps follow each other. Nodes of one ring are spaced exactly, nodes of nearby rings push
    each other away, and those that are still too close move to the nearest free place.
    """
    radii = np.linalg.norm(positions, axis=1)
    dims = positions.shape[1]
    if dims == 2:
        positions = space_rings(positions, radii, gap * _EXACT_AIM, limits)
    if dims > 1:
        rounds = int(np.clip(_PUSH_MOVES // len(radii), _LEAST_PUSH_ROUNDS, rounds))
        for _ in progress(range(rounds), "gaps"):
            pushed = _push(positions, radii, gap, rng)
            if pushed is None:
                break
            positions = pushed
            if limits is not None:
                positions = clamp(positions, limits)
    crowded = _crowded(positions, gap)
    if dims == 2 and 0 < len(crowded) <= _MOST_RESEATED:
        positions = _reseat(positions, radii, gap, limits, crowded)
        crowded = _crowded(positions, gap)
    return positions, crowded


def _crowded(positions: np.ndarray, gap: float) -> np.ndarray:
    """The nodes that are closer than the gap to another."""
    distances = KDTree(positions).query(positions, k=2, distance_upper_bound=gap)[0]
    return np.flatnonzero(distances[:, 1] < gap)


def space_rings(
    positions: np.ndarray, radii: np.ndarray, gap: float, limits: np.ndarray | None
) -> np.ndarray:
    """Space the nodes of each ring (and wedge) by the least turns that keep their order."""
    by_radius = np.argsort(radii)
    ring = np.empty(len(radii), np.intp)
    ring[by_radius] = np.cumsum(np.diff(radii[by_radius], prepend=0) > 1e-7 * radii.max())
    middles = np.zeros(len(radii))
    room = np.full(len(radii), TAU)
    if limits is not None:  # The part of a ring in each wedge counts as a ring of its own.
        middles = limits.mean(axis=1)
        room = np.ptp(limits, axis=1)
        ring = ring * len(radii) + np.unique(middles, return_inverse=True)[1]
        ring = np.unique(ring, return_inverse=True)[1]
    has_angle = radii > 0  # A node at the very centre takes no room on the innermost ring.
    counts = np.bincount(ring[has_angle], minlength=ring.max() + 1)
    nodes = np.flatnonzero((counts[ring] > 1) & has_angle)
    if not len(nodes):
        return positions

    # Sort by ring, and then by angle. step is the angle that neighbours on a ring need.
    angles = wrap(angles_of(positions[nodes]) - middles[nodes])
    keys = ring[nodes] * 2**33 + np.round(angles * 1e9).astype(np.int64)
    order = np.argsort(keys, kind="stable")
    nodes = nodes[order]
    angles = angles[order]
    ring = ring[nodes]
    size = counts[ring]
    counts = np.bincount(ring)
    first = (np.cumsum(counts) - counts)[ring]
    rank = np.arange(len(nodes)) - first
    step = np.minimum(2 * np.arcsin(np.minimum(gap / (2 * radii[nodes]), 1)), room[nodes] / size)

    # Less k steps for the k-th node, the angles need only rise: an isotonic regression. Offsets
    # let one call serve all rings. A whole ring is unrolled three times, to close the circle.
    lift = np.cumsum(np.diff(ring, prepend=ring[0]) != 0) * 8 * TAU
    slack = angles - rank * step
    if limits is None:
        unrolled = np.empty(3 * len(nodes))
        places = 3 * first + size + rank
        for lap in (-1, 0, 1):
            unrolled[places + lap * size] = slack + lift + lap * (TAU - size * step)
        shift = isotonic_regression(unrolled).x[places] - unrolled[places]
    else:
        half = room[nodes] / 2
        fitted = isotonic_regression(slack + lift).x - lift
        shift = np.clip(fitted, -half, half - (size - 1) * step) - slack
    moved = shift != 0
    result = positions.copy()
    turned = (middles[nodes] + angles + shift)[moved]
    result[nodes[moved]] = with_angles(positions[nodes[moved]], turned)
    return result


def _push(
    positions: np.ndarray, radii: np.ndarray, gap: float, rng: np.random.Generator
) -> np.ndarray | None:
    """One round in which close nodes repel each other; None if none is too close."""
    aim = _PUSH_AIM * gap
    tree = KDTree(positions)
    distances, others = tree.query(positions, k=_PUSHING_NEIGHBOURS + 1, distance_upper_bound=aim)
    nodes, slot = np.nonzero(np.isfinite(distances) & (others != np.arange(len(radii))[:, None]))
    distances = distances[nodes, slot]
    others = others[nodes, slot]
    if not np.any(distances < gap):
        return None
    # Only the part of an offset along the ring can grow, so work with that.
    offsets = positions[nodes] - positions[others]
    offsets += 1e-3 * gap * rng.standard_normal(offsets.shape)
    outward = on_rings(positions[nodes], np.ones(len(nodes)))
    offsets -= outward * np.einsum("ij,ij->i", offsets, outward)[:, None]
    # By Pythagoras, this much is missing along the ring, given the distance across the rings.
    across = np.square(radii[nodes] - radii[others])
    missing = np.sqrt(np.maximum(aim**2 - across, 0))
    missing -= np.sqrt(np.maximum(distances**2 - across, 0))
    moves = np.zeros_like(positions)
    np.add.at(moves, nodes, on_rings(offsets, _PUSH_SHARE * missing))
    return on_rings(positions + moves, radii)


def _reseat(
    positions: np.ndarray,
    radii: np.ndarray,
    gap: float,
    limits: np.ndarray | None,
    crowded: np.ndarray,
) -> np.ndarray:
    """Move each node that is still too close to the nearest free place on its ring, if any."""
    angles = angles_of(positions)
    order = np.argsort(radii)
    bands = np.searchsorted(radii[order], radii[crowded, None] + [-gap, gap])
    aim = gap * _EXACT_AIM
    for node, (begin, end) in zip(crowded, bands):
        others = order[begin:end]
        others = others[others != node]
        product = 2 * radii[node] * radii[others]
        if not len(others) or product.min() == 0:
            continue
        # Each other node bars an arc of this ring, whose width follows from the law of cosines.
        cosines = (radii[node] ** 2 + radii[others] ** 2 - aim**2) / product
        half = np.arccos(np.clip(cosines, -1, 1))
        middle = wrap(angles[others] - angles[node])
        if np.all(np.abs(middle) >= half):
            continue
        # Merge the arcs, unrolled three times. The ends of the gaps between them are free places.
        starts = np.concatenate([middle - half + lap for lap in (-TAU, 0, TAU)])
        by_start = np.argsort(starts)
        starts = starts[by_start]
        ends = np.maximum.accumulate(starts + 2 * np.tile(half, 3)[by_start])
        free = starts[1:] >= ends[:-1]
        turns = np.concatenate((ends[:-1][free], starts[1:][free]))
        turns = turns[np.abs(turns) <= np.pi]
        if limits is not None:
            away = wrap(angles[node] + turns - limits[node].mean())
            turns = turns[np.abs(away) <= np.ptp(limits[node]) / 2]
        if len(turns):
            angles[node] += turns[np.abs(turns).argmin()]
    return with_angles(positions, angles)
