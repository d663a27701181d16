"""Whether the boundaries between communities are bottlenecks, or cuts through a mesh.

Any compact patch of a mesh keeps most of its edges inside, and so beats chance. To tell it from a
community, random values are spread along the edges for a few steps. The differences that are left
measure how hard each edge is to get round (the algebraic distance of Chen and Safro 2011).

Social networks have little of this contrast either, so it is asked only of a graph that may be a
mesh: one with long paths and no hubs, or with even degrees and neighbours that lie close together.
"""

import numpy as np
from scipy import sparse

from ..graph import Graph
from ..search.traversal import Searcher

# Elongation is the mean path length over that of a random graph. Below the first value a graph is
# a small world, and no mesh. From the second on, its boundaries need a clear contrast. Between
# them the need rises evenly from none, since social networks reach 1.3 with a contrast of 2.5.
SMALL_WORLD_ELONGATION = 1.15
LONG_ELONGATION = 1.8
# Lattices and roads have a contrast of 1 to 2, the nearest neighbours of evenly spread points 3 to
# 4, and rings of cliques 5 or more.
CLEAR_CONTRAST = 4.4
# A mesh has no hubs. The spread of its degrees is at most the first share of their mean, as for
# railways and points in a plane. The need falls to none at the second, which power grids pass.
MOST_MESH_VARIATION = 0.5
HUB_VARIATION = 0.65
# Where shortcuts are left out, the seams of a rewired ring lattice have a contrast of 1.5 to 3.4.
CLEAR_SEAM_CONTRAST = 3.5
# A small lattice is too short to stand out by its elongation. But its mean path is over the first
# share of the root of its nodes, and its degrees vary by less than the second share of their mean.
_LEAST_LATTICE_PATH = 0.5
_MOST_LATTICE_VARIATION = 0.3
# Small communities show after the first number of steps, and large sparse ones after the second.
_SPREADING_STEPS = (12, 32)
# The share of its value that a node keeps in a step, so that a bipartite graph does not oscillate.
_LAZINESS = 0.25
# Probes (searches, or columns of random values) times edges. Large graphs average out with few.
_PROBE_WORK = 200_000
# Edges sampled to count triangles. This many give a share to about 0.02.
_SAMPLED_EDGES = 2000
# Boundaries are bridges if at most the first share of their edges close a triangle, while the
# second share of inner edges do. In a mesh the two shares are alike.
_MOST_CLOSED_ON_BRIDGES = 0.02
_LEAST_CLOSED_INSIDE = 0.5
# Blocks that are random inside have the triangles that their density gives. Stretches of a ring
# lattice have twice as many, and 1.35 times or more even when half of the edges are rewired.
_LEAST_TRIANGLE_EXCESS = 1.3
# Nearest neighbours have no shortcuts: more than this share of their boundary closes triangles.
_MOST_CLOSED_WITH_SHORTCUTS = 0.8


class Boundaries:
    """Judges the boundaries of partitions of one graph, which has edges."""

    def __init__(self, graph: Graph, component: np.ndarray) -> None:
        self._graph = graph
        mean_path, self.elongation = _path_lengths(graph, component)
        degrees = graph.degrees()[graph.degrees() > 0]
        is_flat = mean_path > _LEAST_LATTICE_PATH * len(degrees) ** 0.5
        self._variation = degrees.std() / degrees.mean()
        self._is_regular = self._variation < _MOST_LATTICE_VARIATION
        self.may_be_lattice = is_flat and self._is_regular

    def shortfall(
        self, labels: np.ndarray, by_weight: bool, margin: float
    ) -> tuple[float, float] | None:
        """The contrast and what was needed, or None if the boundaries are clear enough."""
        graph = self._graph
        needed = self._needed_contrast()
        if needed == 1 and not self._is_regular:
            return None
        is_cut = labels[graph.rows()] != labels[graph.indices]
        if not is_cut.any() or is_cut.all():
            return None
        closed = _share_closed(graph, is_cut)
        # Knots of triangles that are joined by bridges need no contrast. It would miss a bridge
        # that is a path, whose edges are all as hard to get round.
        are_bridges = closed <= _MOST_CLOSED_ON_BRIDGES
        if are_bridges and _share_closed(graph, ~is_cut) >= _LEAST_CLOSED_INSIDE:
            return None

        is_judged = is_cut
        # A few shortcuts make a lattice a small world (Watts and Strogatz 1998). They are hard to
        # get round wherever the cuts fall, so only the seams between neighbours count.
        may_have_shortcuts = self._is_regular and closed < _MOST_CLOSED_WITH_SHORTCUTS
        if may_have_shortcuts and _has_inner_geometry(graph, labels, is_cut):
            is_judged = _seams(graph, labels, is_cut)
            needed = max(needed, CLEAR_SEAM_CONTRAST)
        if needed == 1:
            return None

        needed *= margin
        if not by_weight:
            graph = graph._replace(strengths=np.ones(len(graph.indices)))
        contrast = _boundary_contrast(graph, labels, is_judged, enough=needed)
        return (contrast, needed) if contrast < needed else None

    def _needed_contrast(self) -> float:
        """The contrast that long paths and even degrees call for; 1 if there is no need to ask."""
        if self.may_be_lattice:
            return CLEAR_CONTRAST
        elongations = (SMALL_WORLD_ELONGATION, LONG_ELONGATION)
        needed = np.interp(self.elongation, elongations, (1.0, CLEAR_CONTRAST))
        variations = (MOST_MESH_VARIATION, HUB_VARIATION)
        return float(np.interp(self._variation, variations, (needed, 1.0)))


def has_shortcuts(graph: Graph, labels: np.ndarray) -> bool:
    """Whether many of the edges between communities close no triangle. There must be some."""
    is_cut = labels[graph.rows()] != labels[graph.indices]
    return _share_closed(graph, is_cut) < _MOST_CLOSED_WITH_SHORTCUTS


def share_on_short_cycles(graph: Graph, is_wanted: np.ndarray) -> float:
    """The share of the wanted entries that close a triangle or a square."""
    links = graph.matrix(np.ones(len(graph.indices)))
    first, second = _some_edges(graph, is_wanted)
    walks = (links[first] @ links).multiply(links[second]).sum(axis=1)
    # These walks of three steps use the edge itself.
    degrees = graph.degrees()
    on_square = walks > degrees[first] + degrees[second] - 1
    return float(np.mean(on_square | (_shared_neighbours(links, first, second) > 0)))


def _share_closed(graph: Graph, is_wanted: np.ndarray) -> float:
    """The share of the wanted entries that close a triangle."""
    links = graph.matrix(np.ones(len(graph.indices)))
    return float(np.mean(_shared_neighbours(links, *_some_edges(graph, is_wanted)) > 0))


def _has_inner_geometry(graph: Graph, labels: np.ndarray, is_cut: np.ndarray) -> bool:
    """Whether communities hold far more triangles than if their edges fell at random."""
    first, second = _some_edges(graph, ~is_cut)
    observed = _shared_neighbours(graph.matrix((~is_cut).astype(np.float64)), first, second).sum()
    community = labels[first]
    sizes = np.bincount(labels)[community]
    densities = np.bincount(labels[graph.rows()], ~is_cut)[community] / (sizes * (sizes - 1))
    expected = np.sum((sizes - 2) * densities**2)
    # A triangle is met at each of its six entries, and a count of a few is mostly luck.
    by_luck = expected + 3 * np.sqrt(6 * expected)
    return bool(observed > max(_LEAST_TRIANGLE_EXCESS * expected, by_luck))


def _some_edges(graph: Graph, is_wanted: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The two ends of a sample of the wanted entries."""
    entries = np.flatnonzero(is_wanted)
    if len(entries) > _SAMPLED_EDGES:
        entries = np.random.default_rng(0).choice(entries, _SAMPLED_EDGES, replace=False)
    return graph.rows()[entries], graph.indices[entries]


def _shared_neighbours(
    links: sparse.csr_array, first: np.ndarray, second: np.ndarray
) -> np.ndarray:
    return links[first].multiply(links[second]).sum(axis=1)


def _seams(graph: Graph, labels: np.ndarray, is_cut: np.ndarray) -> np.ndarray:
    """Mark the entries that lead from each community to the one that it has most edges with."""
    near = labels[graph.rows()]
    far = labels[graph.indices]
    shape = (labels.max() + 1,) * 2
    between = sparse.csr_array((np.ones(is_cut.sum()), (near[is_cut], far[is_cut])), shape=shape)
    closest = np.ravel(between.argmax(axis=1))
    return is_cut & (closest[near] == far)


def _n_probes(graph: Graph) -> int:
    return int(np.clip(2 * _PROBE_WORK // len(graph.indices), 4, 64))


def _path_lengths(graph: Graph, component: np.ndarray) -> tuple[float, float]:
    """The mean number of hops in the largest component, and its elongation."""
    nodes = np.flatnonzero(component == np.bincount(component).argmax())
    mean_degree = graph.degrees()[nodes].mean()
    sources = np.random.default_rng(0).permutation(nodes)[: _n_probes(graph)]
    searcher = Searcher(graph._replace(lengths=np.empty(0)))
    total = 0.0
    for source in sources:
        searcher.run(source)
        total += float(searcher.distances[nodes].sum())
    mean_path = total / (len(sources) * (len(nodes) - 1))
    # The mean path of a random graph, after Fronczak, Fronczak and Hołyst (2004).
    in_random_graph = (np.log(len(nodes)) - np.euler_gamma) / np.log(max(mean_degree, 2)) + 0.5
    return mean_path, float(mean_path / in_random_graph)


def _boundary_contrast(
    graph: Graph, labels: np.ndarray, is_judged: np.ndarray, enough: float
) -> float:
    """How many times harder boundary edges are to get round than the inner edges beside them.

    `is_judged` marks the entries that count as boundary. The work stops early once the contrast
    is enough.
    """
    rows = graph.rows()
    is_inner = labels[rows] == labels[graph.indices]
    n_cut = np.bincount(rows, is_judged, graph.n)
    n_inner = np.bincount(rows, is_inner, graph.n)
    on_boundary = (n_cut > 0) & (n_inner > 0)
    if not on_boundary.any():
        return np.inf
    entries = np.flatnonzero(on_boundary[rows])
    near = rows[entries]
    far = graph.indices[entries]

    strengths = np.bincount(rows, graph.strengths, graph.n)
    strengths[strengths == 0] = 1.0
    walk = graph.matrix((1 - _LAZINESS) * graph.strengths / strengths[rows])
    values = np.random.default_rng(0).standard_normal((graph.n, _n_probes(graph)))
    values /= np.sqrt(strengths / strengths.max())[:, None]

    contrast = 0.0
    for step in range(1, max(_SPREADING_STEPS) + 1):
        values = _LAZINESS * values + walk @ values
        if step not in _SPREADING_STEPS:
            continue
        gaps = np.square(values[near] - values[far]).sum(axis=1) + np.finfo(np.float64).tiny
        cut_sums = np.bincount(near, gaps * is_judged[entries], graph.n)[on_boundary]
        inner_sums = np.bincount(near, gaps * is_inner[entries], graph.n)[on_boundary]
        across = cut_sums / n_cut[on_boundary]
        within = inner_sums / n_inner[on_boundary]
        # Averaging shares, not ratios, keeps a few sharp bottlenecks from speaking for the rest.
        share_across = np.mean(across / (across + within))
        if share_across == 1:
            return np.inf
        contrast = max(contrast, float(share_across / (1 - share_across)))
        if contrast >= enough:
            break
    return contrast
