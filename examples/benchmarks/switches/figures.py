"""What the passes are there for. Each figure takes a graph and a seed, and less is better."""

import time
import warnings
from typing import Any

import networkx as nx
import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist
from scipy.stats import gmean
from sklearn.manifold import trustworthiness

from sklearn_ccembed import CentralityMDS, Layout, embed_sequence
from sklearn_ccembed._base import geometry as rings
from sklearn_ccembed.metrics import edge_crossings, neighborhood_preservation, normalized_stress


def fitted_layout(graph: nx.Graph, seed: int, cls: Any = CentralityMDS, **options: Any) -> Layout:
    return cls(random_state=seed, **options).fit(graph).layout_


def laid_out(graph: nx.Graph, seed: int, **options: Any) -> np.ndarray:
    """The positions that an estimator gives, with the outer radius 1."""
    positions = fitted_layout(graph, seed, **options).positions
    return positions / np.linalg.norm(positions, axis=1).max()


def stress(graph: nx.Graph, seed: int, **options: Any) -> float:
    return normalized_stress(graph, laid_out(graph, seed, **options))


def crossings(graph: nx.Graph, seed: int, **options: Any) -> float:
    return edge_crossings(graph, laid_out(graph, seed, **options))


def neighbours_lost(graph: nx.Graph, seed: int, **options: Any) -> float:
    return 1 - neighborhood_preservation(graph, laid_out(graph, seed, **options))


def rows_lost(graph: nx.Graph, seed: int, **options: Any) -> float:
    """One less the trustworthiness, for the table of each node's distances to all nodes."""
    table = nx.floyd_warshall_numpy(graph)
    positions = laid_out(table, seed, affinity="nearest_neighbors", **options)
    return 1 - trustworthiness(table, positions, n_neighbors=10)


def close_pairs(graph: nx.Graph, seed: int, within: float = 0.01, **options: Any) -> float:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Some rings are too full")
        return len(KDTree(laid_out(graph, seed, **options)).query_pairs(within))


def nodes_on_edges(graph: nx.Graph, seed: int, **options: Any) -> float:
    points = laid_out(graph, seed, **options) @ [1, 1j]
    first, second = np.nonzero(np.triu(nx.to_numpy_array(graph)))
    offsets = points[:, None] - points[first]
    spans = points[second] - points[first]
    along = np.clip((offsets / spans).real, 0, 1)
    return np.sum(np.abs(offsets - along * spans) < 0.005) - 2 * len(spans)


def leaders_crowding(graph: nx.Graph, seed: int, **options: Any) -> float:
    """One over the least gap among the 30 most central nodes."""
    positions = laid_out(graph, seed, **options)
    leaders = np.argsort(np.linalg.norm(positions, axis=1))[:30]
    return 1 / pdist(positions[leaders]).min()


def share_on_borders(graph: nx.Graph, seed: int, **options: Any) -> float:
    """The share of the nodes that lie on the border of their wedge."""
    layout = fitted_layout(graph, seed, **options)
    borders = np.ravel([wedge[1:] for wedge in layout.wedges])
    turns = rings.wrap(rings.angles_of(layout.positions)[:, None] - borders)
    return float(np.mean(np.abs(turns).min(axis=1) < 1e-3))


def clutter(graph: nx.Graph, seed: int, **options: Any) -> float:
    """Crossings, over the share of neighbours that are kept near."""
    positions = laid_out(graph, seed, **options)
    return edge_crossings(graph, positions) / neighborhood_preservation(graph, positions)


def short_edge_length(graph: nx.Graph, seed: int, **options: Any) -> float:
    """The edges' geometric mean length, to which an edge across the picture adds little."""
    positions = laid_out(graph, seed, **options)
    first, second = nx.to_scipy_sparse_array(graph).nonzero()
    return float(gmean(np.linalg.norm(positions[first] - positions[second], axis=1)))


def lopsidedness(graph: nx.Graph, seed: int, **options: Any) -> float:
    """The length of the mean direction of the 200 most central nodes: 0 if they are all round."""
    points = laid_out(graph, seed, **options) @ [1, 1j]
    hubs = points[np.argsort(np.abs(points))[:200]]
    return float(np.abs(np.exp(1j * np.angle(hubs)).mean()))


def turn_out_of_wedges(graph: nx.Graph, seed: int, **options: Any) -> float:
    """How far the nodes lie outside their own wedges, in degrees, summed."""
    layout = fitted_layout(graph, seed, **options)
    by_label = {wedge.label: wedge[1:] for wedge in layout.wedges}
    limits = np.array([by_label.get(str(label)) or by_label[None] for label in layout.groups])
    offsets = rings.wrap(rings.angles_of(layout.positions) - limits.mean(axis=1))
    beyond = np.maximum(np.abs(offsets) - np.ptp(limits, axis=1) / 2, 0)
    off_centre = layout.positions.any(axis=1)
    return round(float(np.degrees(beyond[off_centre]).sum()), 3)


def grey_width(graph: nx.Graph, seed: int, **options: Any) -> float:
    """The width of the wedge that holds the rest, in degrees."""
    wedges = fitted_layout(graph, seed, **options).wedges
    return float(np.degrees(sum(w.stop - w.start for w in wedges if w.label is None)))


def narrowness(graph: nx.Graph, seed: int, **options: Any) -> float:
    """How many times the narrowest wedge fits into the circle."""
    wedges = fitted_layout(graph, seed, **options).wedges
    return rings.TAU / min(wedge.stop - wedge.start for wedge in wedges)


def final_sweeps(graph: nx.Graph, seed: int, **options: Any) -> float:
    return CentralityMDS(random_state=seed, **options).fit(graph).n_iter_


def cpu_seconds(graph: nx.Graph, seed: int, **options: Any) -> float:
    before = time.process_time()
    laid_out(graph, seed, **options)
    return time.process_time() - before


def warm_layouts(
    graph: nx.Graph, seed: int, n_new_edges: int, cls: Any = CentralityMDS, **options: Any
) -> tuple[nx.Graph, np.ndarray, np.ndarray]:
    """The graph with random new edges in its giant component; its old layout; and its warm one."""
    estimator = cls(warm_start=True, random_state=seed, **options)
    before = estimator.fit_transform(graph)
    changed = with_new_edges(graph, seed, n_new_edges)
    return changed, before, estimator.fit_transform(changed)


def warm_stress(graph: nx.Graph, seed: int, **options: Any) -> float:
    changed, _, after = warm_layouts(graph, seed, n_new_edges=4, **options)
    return normalized_stress(changed, after)


def warm_turn(graph: nx.Graph, seed: int, **options: Any) -> float:
    """The mean turn of a node after one new edge, in degrees."""
    _, before, after = warm_layouts(graph, seed, n_new_edges=1, **options)
    return mean_turn(before, after)


def warm_turn_after_edits(graph: nx.Graph, seed: int, **options: Any) -> float:
    """As warm_turn, after enough new edges to change the communities' sizes and links."""
    _, before, after = warm_layouts(graph, seed, n_new_edges=6, **options)
    return mean_turn(before, after)


def sequence_turn(graph: nx.Graph, seed: int, cls: Any, **options: Any) -> float:
    """The mean turn of a node between two states of a sequence, in degrees."""
    states = [graph, with_new_edges(graph, seed, count=6)]
    before, after = embed_sequence(cls(random_state=seed, **options), states)
    return mean_turn(before.embedding_, after.embedding_)


def mean_turn(before: np.ndarray, after: np.ndarray) -> float:
    turns = np.angle((after @ [1, 1j]) * (before @ [1, -1j]))
    return float(np.degrees(np.abs(turns)).mean())


def with_new_edges(graph: nx.Graph, seed: int, count: int) -> nx.Graph:
    """A copy with random new edges in its giant component."""
    giant = sorted(max(nx.connected_components(graph), key=len))
    changed = graph.copy()
    ends = np.random.default_rng(seed).choice(len(giant), (count, 2), replace=False)
    changed.add_edges_from((giant[a], giant[b]) for a, b in ends)
    return changed
