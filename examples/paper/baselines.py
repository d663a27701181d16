"""The paper's four algorithms behind one interface, and a plain way to draw any of them."""

from typing import Any

import networkx as nx
import numba
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from scipy.sparse.csgraph import connected_components

import sklearn_ccembed as cc


def paper_mds(**options: Any) -> cc.CentralityMDS:
    """Algorithms 1 and 2, with the paper's 150 sweeps."""
    paper = dict(constraint="ball", weight_power=0, rescale=False, center=True, init="random")
    return cc.CentralityMDS(**(paper | dict(max_iter=150, tol=0, random_state=0) | options))


def paper_lle(**options: Any) -> cc.CentralityLLE:
    """Algorithm 3, with the paper's 20 sweeps."""
    paper = dict(spread=False, init="random", max_iter=20, tol=0, random_state=0)
    return cc.CentralityLLE(**(paper | options))


def hop_radius(network: cc.Network) -> cc.LinearRadius:
    """The paper's map: the outer radius is half the hop diameter, whatever the dissimilarity."""
    return cc.LinearRadius(outer=np.asarray(cc.ShortestPathDistance().transform(network)).max() / 2)


def largest_component(network: cc.Network) -> cc.Network:
    labels = connected_components(network.adjacency)[1]
    rows = np.flatnonzero(labels == np.bincount(labels).argmax())
    return cc.as_network(network.adjacency[rows][:, rows])


def spring(network: cc.Network) -> np.ndarray:
    """Fruchterman and Reingold's layout, which knows nothing of centrality."""
    graph = nx.from_scipy_sparse_array(network.adjacency)
    return np.array(list(nx.spring_layout(graph, iterations=200, seed=0).values()))


def flexible_radial(network: cc.Network, radii: np.ndarray, steps: int = 100) -> np.ndarray:
    """Brandes and Pich's "More flexible radial layout" of a connected graph.

    From a free stress layout it minimises (1 - t) stress + t radial stress, as t rises to 1.
    """
    deltas = np.asarray(cc.ShortestPathDistance().transform(network))
    # Classical scaling on some of the columns is start enough for the free layout.
    squares = deltas[:, :: max(1, len(deltas) // 100)] ** 2
    squares = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes, lengths, _ = np.linalg.svd(squares, full_matrices=False)
    positions = axes[:, :2] * np.sqrt(lengths[:2])
    positions += 1e-3 * np.random.default_rng(0).standard_normal(positions.shape)
    for _ in range(30):
        _majorise(positions, deltas, radii, 0.0)
    positions -= positions[radii.argmin()]
    for t in np.linspace(0, 1, steps):
        _majorise(positions, deltas, radii, t)
    return positions


# Compiled, as our estimators are, so that run times compare algorithms and not languages.
@numba.njit(fastmath=True, error_model="numpy")
def _majorise(positions: np.ndarray, deltas: np.ndarray, radii: np.ndarray, t: float) -> None:
    for i in range(len(positions)):
        x, y = positions[i]
        total = sum_x = sum_y = 0.0
        for j in range(len(positions)):
            if j != i:
                dx, dy = x - positions[j, 0], y - positions[j, 1]
                weight = (1 - t) / deltas[i, j] ** 2
                stretch = deltas[i, j] / (np.sqrt(dx * dx + dy * dy) + 1e-12)
                total += weight
                sum_x += weight * (positions[j, 0] + stretch * dx)
                sum_y += weight * (positions[j, 1] + stretch * dy)
        weight, stretch = t / (radii[i] ** 2 + 1e-12), radii[i] / (np.hypot(x, y) + 1e-12)
        positions[i, 0] = (sum_x + weight * stretch * x) / (total + weight)
        positions[i, 1] = (sum_y + weight * stretch * y) / (total + weight)


def draw(
    ax: Axes, network: cc.Network, positions: np.ndarray, fit: Any, title: str, edges: bool = True
) -> None:
    """Draw any layout in the colours of fit's centrality, and print and show its figures."""
    if edges:
        ends = np.column_stack(network.adjacency.nonzero())
        ax.add_collection(LineCollection(list(positions[ends]), colors="#999", linewidths=0.4))
    order, size = np.argsort(fit.centrality_), np.clip(2500 / len(positions), 0.6, 40)
    sizes = np.maximum(size, 30 / np.sqrt(np.arange(len(order), 0, -1)))
    ax.scatter(*positions[order].T, c=fit.centrality_[order], s=sizes, linewidths=0, zorder=3)
    figures = (
        f"stress {cc.metrics.normalized_stress(network, positions):.3f}, "
        f"{cc.metrics.edge_crossings(network, positions):,} crossings, "
        f"{cc.metrics.radial_error(fit.radii_, positions, rescale=True):.0%} off the rings"
    )
    print(f"{title}: {figures}")
    ax.set_title(f"{title}\n{figures}", fontsize=8)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
