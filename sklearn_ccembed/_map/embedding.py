"""Neighbour embedding on the rings: the loss of t-SNE, minimised over the angles alone.

Neighbours attract each other, and all nodes repel each other (van der Maaten and Hinton, 2008).
Only the part of a force that runs along a node's ring can move it, and it ends inside its wedge.
"""

import numpy as np

from .._base.geometry import angles_of, snap, with_angles, wrap
from .._base.kernels import fast_kernel
from .._base.runtime import progress
from .._fit.budgets import EMBEDDING_STEPS
from .._fit.constraints import Constraints
from .._graph.communities.leiden import leiden
from .._graph.graph import Graph
from .repulsion import MOST_OUTER, Mesh

# A neighbour's affinity is 1 / (its rank + this), so that the tenth pulls half as hard as the
# nearest. A steeper fall keeps more of the very nearest, and fewer clusters whole.
_RANK_OFFSET = 9
# In the first steps the attraction counts more, which lets clusters pass through each other.
_EARLY_SHARE = 0.25
_EXAGGERATION = 3.0
# The descent is t-SNE's own. A node's gain rises while its force keeps its sign (Jacobs, 1988).
_MOMENTUM = 0.8
_GAIN_RISE = 0.2
_GAIN_FALL = 0.8
_LEAST_GAIN = 0.01
# In radians. Near the centre, a short step would be many turns.
_MOST_TURN = 0.5
# Many nodes that are held at the borders of their wedge line up there. So they may spread over a
# multiple of its width, and are narrowed again at the end. That parts some neighbours, so the
# multiple rises from the first to the second of these numbers of nodes.
_SLACK = (1.0, 1.35)
_SLACK_NODES = (2000, 10_000)


def embed_neighbours(positions: np.ndarray, graph: Graph, constraints: Constraints) -> np.ndarray:
    """Turn nodes along their rings until those joined by the shortest edges lie together.

    A node with an anchor starts there, and is drawn back to it as if by one more neighbour.
    """
    radii, anchor, limits = constraints
    if not len(graph.indices) or not radii.any():
        return positions
    # At this size evenly spread nodes lie about as far apart as the repulsion reaches.
    outer = min(np.sqrt(graph.n), MOST_OUTER)
    rings = outer * snap(radii / radii.max())
    mesh = Mesh(outer)
    affinities = _affinities(graph)

    # An offset is an angle from the middle of the node's wedge.
    middles = np.zeros(graph.n)
    half_widths = np.full(graph.n, np.inf)
    if limits is not None:
        middles = limits.mean(axis=1)
        half_widths = np.ptp(limits, axis=1) / 2
    start = angles_of(positions)
    home_pull = np.zeros(graph.n)
    n_early = int(_EARLY_SHARE * EMBEDDING_STEPS)
    if anchor is not None:
        home_pull = anchor.pull
        start = np.where(home_pull > 0, angles_of(anchor.positions), start)
        n_early = 0
    homes = snap(wrap(start - middles)).clip(-half_widths, half_widths)
    if anchor is None:
        homes = _by_community(homes, middles, graph)

    # A node that is pulled harder than most would overshoot, so it takes shorter steps.
    stiffness = np.maximum(np.bincount(graph.rows(), affinities, graph.n), 1) + home_pull
    turn_per_force = np.divide(1, stiffness * rings, out=np.zeros(graph.n), where=rings > 0)
    slack = np.interp(graph.n, _SLACK_NODES, _SLACK)
    descent = _Descent(homes, slack * half_widths)
    for step in progress(range(EMBEDDING_STEPS), "neighbours"):
        angles = (middles + descent.offsets).astype(np.float32)
        cosines = np.cos(angles)
        sines = np.sin(angles)
        points = np.column_stack((rings * cosines, rings * sines))
        forces = mesh.repulsion(points)
        exaggeration = _EXAGGERATION if step < n_early else 1.0
        _add_attraction(graph.indptr, graph.indices, affinities, exaggeration, points, forces)
        along_ring = forces[:, 1] * cosines - forces[:, 0] * sines
        if anchor is not None:
            way_home = rings * (homes - descent.offsets)
            along_ring += home_pull * way_home / (1 + way_home**2)
        descent.step(turn_per_force * along_ring)
    return with_angles(positions, middles + _squeezed(descent.offsets, middles, half_widths))


def _by_community(offsets: np.ndarray, middles: np.ndarray, graph: Graph) -> np.ndarray:
    """Deal out each wedge's offsets again, so that every community starts in one piece.

    Pieces that start apart stay apart, since on a ring they cannot get round what lies between.
    """
    _, wedges = np.unique(middles, return_inverse=True)
    communities = leiden(graph, 1.0, np.random.default_rng(0))
    _, parts = np.unique(wedges * graph.n + communities, return_inverse=True)
    sines = np.bincount(parts, np.sin(offsets))
    cosines = np.bincount(parts, np.cos(offsets))
    means = np.arctan2(sines, cosines)[parts]
    order = np.lexsort((wrap(offsets - means), means, wedges))
    dealt = np.empty(graph.n)
    dealt[order] = offsets[np.lexsort((offsets, wedges))]
    return dealt


def _squeezed(offsets: np.ndarray, middles: np.ndarray, half_widths: np.ndarray) -> np.ndarray:
    """Narrow evenly each wedge's offsets that have spread past its borders."""
    result = offsets.copy()
    for middle in np.unique(middles[np.abs(offsets) > half_widths]):
        nodes = middles == middle
        borders = half_widths[nodes].min() * np.array([-1, 1])
        spread = (min(offsets[nodes].min(), borders[0]), max(offsets[nodes].max(), borders[1]))
        result[nodes] = np.interp(offsets[nodes], spread, borders)
    return result


def _affinities(graph: Graph) -> np.ndarray:
    """How hard each edge pulls, by its rank among the edges of either end. They sum to N.

    Ranks mean the same in dense and sparse parts of a table, and in any number of columns.
    """
    rows = graph.rows()
    shortest_first = np.arange(len(rows))
    if graph.weighted:
        shortest_first = np.lexsort((snap(graph.lengths / graph.lengths.max()), rows))
    ranks = np.empty(len(rows))
    ranks[shortest_first] = np.arange(len(rows)) - graph.indptr[rows]
    one_way = 1 / (ranks + _RANK_OFFSET)
    other_way = graph._replace(strengths=one_way).reversed().strengths
    return (one_way + other_way) * (graph.n / (2 * one_way.sum()))


class _Descent:
    """Gradient descent with momentum and gains, on offsets that stay within their half widths."""

    def __init__(self, offsets: np.ndarray, half_widths: np.ndarray) -> None:
        self.offsets = offsets
        self.half_widths = half_widths
        self.velocity = np.zeros(len(offsets))
        self.gains = np.ones(len(offsets))

    def step(self, downhill: np.ndarray) -> None:
        keeps_on = downhill * self.velocity > 0
        self.gains = np.where(keeps_on, self.gains + _GAIN_RISE, self.gains * _GAIN_FALL)
        self.gains = np.maximum(self.gains, _LEAST_GAIN)
        turns = (_MOMENTUM * self.velocity + self.gains * downhill).clip(-_MOST_TURN, _MOST_TURN)
        moved = (self.offsets + turns).clip(-self.half_widths, self.half_widths)
        self.velocity = moved - self.offsets
        self.offsets = moved


@fast_kernel
def _add_attraction(
    indptr: np.ndarray,
    indices: np.ndarray,
    affinities: np.ndarray,
    exaggeration: float,
    points: np.ndarray,
    forces: np.ndarray,
) -> None:
    """Add to each node's force the sum of p_ij (x_j - x_i) / (1 + d^2) over its neighbours."""
    for node in range(len(points)):
        pull_x = 0.0
        pull_y = 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            dx = points[indices[entry], 0] - points[node, 0]
            dy = points[indices[entry], 1] - points[node, 1]
            weight = affinities[entry] / (1 + dx * dx + dy * dy)
            pull_x += weight * dx
            pull_y += weight * dy
        forces[node, 0] += exaggeration * pull_x
        forces[node, 1] += exaggeration * pull_y
