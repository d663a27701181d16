"""The last touches of a map: ordered wedges, room for each node, and a clear centre.

``limits`` holds the first and last angle of each node's wedge. Gaps are shares of the outer radius.
"""

import numpy as np
from scipy.spatial.distance import pdist

from .._base.geometry import TAU, angles_of, with_angles, wrap
from .._base.thresholds import N_LEADERS
from .._fit.budgets import MAP_UNTANGLE_EDGES, barycentre_rounds, untangling_effort
from .._fit.constraints import Anchor, Constraints
from .._fit.separation import separate, space_rings
from .._fit.untangling.untangle import Apart, untangle
from .._fit.wedges.sectors import spread_by_rank
from .._graph.graph import Graph

# Those who equal the last leader are leaders too, unless all together are more than this.
_MOST_LEADERS = 4 * N_LEADERS
# The room that a leader should have, and the least that keeps two markers apart.
_LEADER_GAP = 0.05
_LEAST_LEADER_GAP = 0.022

# An edge to another wedge only says which side of its own a node should keep to.
_OUTSIDE_PULL = 0.1
# A node moves this share of the way to its barycentre. All the way, two sides of an edge would
# only swap places.
_STEP = 0.7
_STEPS_PER_SORT = 3

# Up to this size single markers can be told apart. Past it, a map shows their density.
_DISTINCT_NODES = 2000
# In so small a map, room for names is worth more than a few crossings less.
_ALL_NAMED = 120


def order_by_barycentres(
    positions: np.ndarray,
    graph: Graph,
    wedges: np.ndarray,
    limits: np.ndarray,
    previous: Anchor | None,
) -> np.ndarray:
    """Sort each wedge by the mean place of each node's neighbours, until branches lie side by side.

    This is the barycentre heuristic of Sugiyama, Tagawa and Toda (1981). A place runs from -1/2
    to 1/2 across the wedge. A warm start begins at the previous places, and is pulled to them.
    """
    middles = limits.mean(axis=1)
    widths = np.ptp(limits, axis=1)
    places = wrap(angles_of(positions) - middles) / widths
    homes = np.zeros(graph.n)
    home_pull = np.zeros(graph.n)
    if previous is not None:
        homes = np.clip(wrap(angles_of(previous.positions) - middles) / widths, -0.5, 0.5)
        home_pull = previous.pull
        places = np.where(home_pull > 0, homes, places)

    rows = graph.rows()
    inside = wedges[rows] == wedges[graph.indices]
    weights = np.sqrt(graph.strengths / graph.strengths.mean()) if len(rows) else graph.strengths
    within = graph.matrix(weights * inside)
    # A neighbour in another wedge counts as if it stood at the nearer side of this one.
    outside_weights = _OUTSIDE_PULL * weights * ~inside
    sides = 0.5 * np.sign(wrap(middles[graph.indices] - middles[rows]))
    edge_totals = np.bincount(rows, weights * inside + outside_weights, graph.n)
    home_weights = home_pull * edge_totals
    fixed_pull = np.bincount(rows, outside_weights * sides, graph.n) + home_weights * homes
    total = edge_totals + home_weights

    for _ in range(barycentre_rounds(graph.n)):
        for _ in range(_STEPS_PER_SORT):
            pull = within @ places + fixed_pull
            barycentres = np.divide(pull, total, out=places.copy(), where=total > 0)
            places += _STEP * (barycentres - places)
        places = spread_by_rank(places, wedges)
    return with_angles(positions, middles + widths * places)


def make_room(
    positions: np.ndarray, limits: np.ndarray | None, rng: np.random.Generator, gently: bool
) -> np.ndarray:
    """Part the nodes of each ring by a marker's width if there is room, and then the leaders.

    A mesh or a road map is treated gently, with about half the room: long moves tear its edges.
    """
    n = len(positions)
    radii = np.linalg.norm(positions, axis=1)
    outer = radii.max()
    if n == 1 or not outer:
        return positions
    gap = _marker_gap(n)
    if gently:
        positions = space_rings(positions, radii, gap / 2 * outer, limits)
        return _part_leaders(positions, limits, rng, 0.6 * gap)

    if limits is None and n > _DISTINCT_NODES:
        positions = _spread_bands(positions, radii)
    positions = space_rings(positions, radii, gap * outer, limits)
    if n <= _DISTINCT_NODES:
        positions = _part_nearby_rings(positions, gap * outer, limits, rng)
    return _part_leaders(positions, limits, rng, _LEADER_GAP)


def untangle_wedges(
    positions: np.ndarray,
    graph: Graph,
    limits: np.ndarray,
    previous: Anchor | None,
    rng: np.random.Generator,
) -> np.ndarray:
    """Remove crossings from a map whose leaders have their room, and let them keep it."""
    radii = np.linalg.norm(positions, axis=1)
    n_edges = len(graph.indices) // 2
    if graph.n <= _ALL_NAMED or n_edges > MAP_UNTANGLE_EDGES:
        return positions
    leaders = _leaders(radii)
    apart = None
    if len(leaders) > 1:
        apart = Apart(leaders, min(_LEADER_GAP, pdist(positions[leaders]).min() / radii.max()))
    constraints = Constraints(radii, previous, limits)
    effort = untangling_effort(n_edges)._replace(counts_neighbours=True)
    positions = untangle(graph, positions, constraints, effort, rng, apart)
    return _give_room_back(positions, radii, limits, leaders)


def _give_room_back(
    positions: np.ndarray, radii: np.ndarray, limits: np.ndarray, leaders: np.ndarray
) -> np.ndarray:
    """Fewest crossings would have a clique on one point: give each node a third of its room."""
    spaced = space_rings(positions, radii, _marker_gap(len(radii)) / 3 * radii.max(), limits)
    spaced[leaders] = positions[leaders]
    return spaced


def _marker_gap(n: int) -> float:
    """About a marker's width: n squares of this side would cover a tenth of the disc."""
    return min(_LEADER_GAP, 0.55 / np.sqrt(n))


def _part_nearby_rings(
    positions: np.ndarray, gap: float, limits: np.ndarray | None, rng: np.random.Generator
) -> np.ndarray:
    """Part markers on rings that nearly coincide. A few rounds, for most of the gap, will do."""
    return separate(positions, 0.8 * gap, limits, rng, rounds=25)[0]


def _leaders(radii: np.ndarray) -> np.ndarray:
    by_radius = np.argsort(radii, kind="stable")
    last = radii[by_radius[min(N_LEADERS, len(radii)) - 1]]
    rounding = 1e-9 * radii.max()
    count = np.sum(radii <= last + rounding)
    if count > _MOST_LEADERS:
        count = np.sum(radii < last - rounding)
    return by_radius[:count]


def _part_leaders(
    positions: np.ndarray, limits: np.ndarray | None, rng: np.random.Generator, widest_gap: float
) -> np.ndarray:
    """Give the leaders the widest gap that they have room for."""
    radii = np.linalg.norm(positions, axis=1)
    leaders = _leaders(radii)
    if len(leaders) < 2:
        return positions
    attempts = _attempts(None if limits is None else limits[leaders])
    for number, (share, room) in enumerate(attempts, 1):
        gap = min(share, widest_gap) * radii.max()
        if number < len(attempts) and not _equals_fit(radii[leaders], gap, room):
            continue
        moved, crowded = separate(positions[leaders], gap, room, rng, rounds=40)
        if not len(crowded):
            break
    positions = positions.copy()
    positions[leaders] = moved
    return positions


def _attempts(limits: np.ndarray | None) -> list[tuple[float, np.ndarray | None]]:
    """Gaps and limits, from the best on. Leaders leave their wedge only if they must."""
    attempts = [(gap, limits) for gap in np.geomspace(_LEADER_GAP, _LEAST_LEADER_GAP, 4)]
    return attempts + [(_LEAST_LEADER_GAP / divisor, None) for divisor in (1, 2, 4)]


def _equals_fit(radii: np.ndarray, gap: float, limits: np.ndarray | None) -> bool:
    """Tell whether the nodes that share a ring and a wedge have room to be that far apart."""
    if limits is None:
        limits = np.tile([0, TAU], (len(radii), 1))
    same_ring = np.isclose(radii[:, None], radii, rtol=1e-9, atol=0)
    same_wedge = (limits[:, None] == limits).all(axis=2)
    needed = (np.sum(same_ring & same_wedge, axis=1) - 1) * gap
    return bool(np.all(needed <= radii * np.ptp(limits, axis=1)))


def _spread_bands(positions: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Hubs flock to one side. Keep their order round the centre, but spread them, band by band.

    The first band holds the leaders, and each next one twice as many nodes.
    """
    n_nearer = np.searchsorted(np.sort(radii), radii)
    bands = np.log2(1 + n_nearer / N_LEADERS).astype(np.intp)
    bands = np.unique(bands, return_inverse=True)[1]
    angles = angles_of(positions)
    even = TAU * spread_by_rank(angles, bands)
    mean_turns = np.bincount(bands, angles - even) / np.bincount(bands)
    return with_angles(positions, even + mean_turns[bands])
