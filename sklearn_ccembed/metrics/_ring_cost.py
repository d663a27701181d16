"""What the rings cost."""

import numpy as np
from numpy.typing import DTypeLike

from .._base.types import GraphLike
from .._fit.start import START_PIVOTS, draw_pivots
from .._graph.distances import Distances
from .._graph.graph import Graph
from .._graph.graph_distances import ShortestPaths
from .._mds.run import free_layouts
from .._mds.terms import exact_terms, pivot_terms
from .._measures.stress import source_distances, stress
from .._measures.transformers import graph_of
from .._result.layout import LayoutLike, truth_of

# Beyond this, the layout without rings is found with pivots.
_ALL_PAIRS_NODES = 3000
_N_PIVOTS = 4 * START_PIVOTS
# Less stress than this is none, but for rounding and the solver's tolerance.
_NO_STRESS = 1e-6


def ring_cost(model: LayoutLike, *, X: GraphLike | None = None) -> float:
    """A layout's stress over that of a layout without rings: the cost of showing the centrality.

    At 1 the rings cost nothing, and at 2 they double the stress. The other layout is the best that
    stress majorisation finds in as many dimensions, with pivots beyond 3,000 nodes. For a map or
    LLE, the figure also holds what they give up for their wedges and their neighbours.

    Parameters
    ----------
    model : Layout, fitted estimator, or a Pipeline or search that ends in one
        The layout. Of a graph in several components, the largest is measured.
    X : graph, feature table or matrix, optional
        The input, where the model has not kept it: a precomputed matrix, or what a layout's file
        does not hold.

    Returns
    -------
    float
        Infinite if only the layout without rings is perfect, as that of a path can be.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS
    >>> from sklearn_ccembed.metrics import ring_cost
    >>> mds = CentralityMDS(centrality="betweenness", random_state=0)
    >>> round(ring_cost(mds.fit(nx.karate_club_graph())))
    2
    """
    source, positions = truth_of(model, X)
    distances = source_distances(source)
    graph = graph_of(source.to_network())
    if isinstance(distances, ShortestPaths):
        nodes = graph.components()[0]
        distances = distances.part(nodes)
        graph = graph.subgraph(nodes)
        positions = positions[nodes]
    on_rings = stress(distances, positions)
    if on_rings < _NO_STRESS:
        return 1.0
    free = min(on_rings, _stress_without_rings(distances, graph, positions))
    return np.inf if free < _NO_STRESS else on_rings / free


def _stress_without_rings(distances: Distances, graph: Graph, positions: np.ndarray) -> float:
    rng = np.random.default_rng(0)
    if graph.n <= _ALL_PAIRS_NODES:
        terms = exact_terms(distances, graph, power=2, smoothness=0, rounded=True)
    else:
        pivots = draw_pivots(graph.n, _N_PIVOTS, rng)
        terms = pivot_terms(
            _WithEdges(distances, graph), graph, power=2, smoothness=0, pivots=pivots
        )
    return min(stress(distances, free) for free in free_layouts(terms, positions, rng))


class _WithEdges(Distances):
    """Reads edges' distances off the graph, where a table would go through all pairs."""

    def __init__(self, distances: Distances, graph: Graph) -> None:
        self.n = distances.n
        self.whole_dtype = distances.whole_dtype
        self.batch = distances.batch
        self._distances = distances
        self._graph = graph

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        return self._distances.block(sources, dtype)

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return ShortestPaths(self._graph).pairs(first, second)
