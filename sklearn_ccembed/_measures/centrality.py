"""The built-in centralities."""

from abc import abstractmethod
from collections.abc import Hashable
from numbers import Real
from typing import Any

import numpy as np
from scipy.sparse.csgraph import dijkstra

from .._base.arrays import make_rng
from .._base.checks import list_some
from .._base.sklearn_compat import Interval
from .._base.types import Seed
from .._graph import betweenness, closeness, spectral, walks
from .._graph.graph import Graph
from .._network.network import Network, rows_by_node
from .base import SAMPLING_CONSTRAINTS, BaseCentrality, graph_of


class _GraphCentrality(BaseCentrality):
    def compute(self, network: Network) -> np.ndarray:
        """Compute the centrality.

        Parameters
        ----------
        network : Network
            The graph.

        Returns
        -------
        ndarray of shape (N,)
        """
        return _merge_ties(self._of_graph(graph_of(network)))

    @abstractmethod
    def _of_graph(self, graph: Graph) -> np.ndarray: ...


class _SampledCentrality(_GraphCentrality):
    _parameter_constraints = SAMPLING_CONSTRAINTS

    def __init__(
        self,
        *,
        n_sources: int | str | None = "auto",
        n_jobs: int | None = None,
        random_state: Seed = 0,
    ) -> None:
        self.n_sources = n_sources
        self.n_jobs = n_jobs
        self.random_state = random_state

    def _sampling(self) -> tuple[int | str | None, np.random.Generator, int | None]:
        return self.n_sources, make_rng(self.random_state), self.n_jobs


def _merge_ties(values: np.ndarray) -> np.ndarray:
    """Make values that differ by rounding alone equal, so that such nodes share a ring."""
    order = np.argsort(values)
    ordered = values[order]
    rises = np.diff(ordered, prepend=-np.inf) > 1e-11 * np.abs(ordered)
    merged = np.empty_like(values)
    merged[order] = ordered[rises][np.cumsum(rises) - 1]
    return merged


class DegreeCentrality(_GraphCentrality):
    """The number of neighbours, or the sum of edge strengths, over N - 1.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import DegreeCentrality
    >>> np.asarray(DegreeCentrality().fit_transform(nx.path_graph(3))).ravel()
    array([0.5, 1. , 0.5])
    """

    def _of_graph(self, graph: Graph) -> np.ndarray:
        if graph.n == 1:
            return np.ones(1)
        return graph.matrix() @ np.ones(graph.n) / (graph.n - 1)


class ClosenessCentrality(_SampledCentrality):
    """One over the mean distance to the nodes in reach, times the share of nodes in reach.

    Parameters
    ----------
    n_sources : int, "auto" or None, default="auto"
        Estimate from this many sources in each component. None is exact. "auto" is exact where
        that takes seconds, and takes up to 1,024 beyond: see :ref:`large`.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks the sources.
    """

    def _of_graph(self, graph: Graph) -> np.ndarray:
        return closeness.closeness(graph, *self._sampling())


class HarmonicCentrality(_SampledCentrality):
    """The sum of one over the distance to each other node.

    Parameters
    ----------
    n_sources : int, "auto" or None, default="auto"
        As in :class:`ClosenessCentrality`.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks the sources.
    """

    def _of_graph(self, graph: Graph) -> np.ndarray:
        return closeness.harmonic(graph, *self._sampling())


class BetweennessCentrality(_SampledCentrality):
    """The share of shortest paths between other nodes that pass through each node.

    Parameters
    ----------
    n_sources : int, "auto" or None, default="auto"
        As in :class:`ClosenessCentrality`.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks the sources.
    """

    def _of_graph(self, graph: Graph) -> np.ndarray:
        return betweenness.betweenness(graph, *self._sampling())


class MarkovCentrality(_SampledCentrality):
    """One over the mean time that a random walk from any node needs to reach each node.

    In a disconnected graph it is multiplied by the square of the share of other nodes in reach.

    Parameters
    ----------
    n_sources : int, "auto" or None, default="auto"
        Estimate from this many random projections. None is exact. "auto" is exact on components
        of up to 5,000 nodes: see :ref:`large`.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks the projections.
    """

    def _of_graph(self, graph: Graph) -> np.ndarray:
        return walks.markov(graph, *self._sampling())


class EigenvectorCentrality(_GraphCentrality):
    """The leading eigenvector of the adjacency, with unit norm.

    In a disconnected graph it is zero outside the component with the largest eigenvalue.
    """

    def _of_graph(self, graph: Graph) -> np.ndarray:
        return spectral.eigenvector(graph)


class PageRankCentrality(_GraphCentrality):
    """PageRank of the undirected graph.

    For the directed kind, pass ``networkx.pagerank(G)`` as an estimator's ``centrality``.

    Parameters
    ----------
    alpha : float, default=0.85
        The chance that the walker follows an edge and does not jump.
    """

    _parameter_constraints = {"alpha": [Interval(Real, 0, 1, closed="neither")]}

    def __init__(self, *, alpha: float = 0.85) -> None:
        self.alpha = alpha

    def _of_graph(self, graph: Graph) -> np.ndarray:
        return spectral.pagerank(graph, self.alpha)


class CoreNumber(_GraphCentrality):
    """The largest k for which a node lies in a subgraph of least degree k. Ignores weights."""

    def _of_graph(self, graph: Graph) -> np.ndarray:
        return spectral.core_number(graph)


class FocusCentrality(BaseCentrality):
    """Minus the distance from a chosen node, so that the rings count the steps from it.

    Nodes out of its reach lie one mean edge length beyond the farthest node in reach.

    Parameters
    ----------
    node : label, or list or set of labels
        The focus. With several, the distance is to the nearest of them.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS, FocusCentrality
    >>> CentralityMDS(centrality=FocusCentrality(1)).fit(nx.path_graph(4)).radii_
    array([0.75, 0.  , 0.75, 1.5 ])
    """

    def __init__(self, node: Any) -> None:
        self.node = node

    def compute(self, network: Network) -> np.ndarray:
        """Compute minus the distance from the focus.

        Parameters
        ----------
        network : Network
            The graph.

        Returns
        -------
        ndarray of shape (N,)
        """
        index = rows_by_node(network)
        single = isinstance(self.node, Hashable) and self.node in index
        single = single or isinstance(self.node, str) or not np.iterable(self.node)
        focus = [self.node] if single else list(self.node)
        missing = [node for node in focus if node not in index]
        if missing or not focus:
            raise ValueError(
                f"The focus must be one or more nodes of the graph, but got "
                f"{list_some(missing) or 'none'}. Its nodes are {list_some(network.nodes)}"
            )
        graph = graph_of(network)
        lengths = graph.lengths if graph.weighted else np.ones(len(graph.indices))
        distances = dijkstra(
            graph.matrix(lengths), indices=[index[n] for n in focus], min_only=True
        )
        in_reach = np.isfinite(distances)
        distances[~in_reach] = distances[in_reach].max() + (lengths.mean() if len(lengths) else 1)
        return _merge_ties(0.0 - distances)


def matrix_closeness(values: np.ndarray) -> np.ndarray:
    """Closeness from the known entries of each row, falling with the share that is inf."""
    n = len(values)
    known = np.isfinite(values)
    np.fill_diagonal(known, False)
    totals = np.sum(values, axis=1, where=known)
    in_reach = 1 - np.isinf(values).sum(axis=1) / max(n - 1, 1)
    return np.divide(known.sum(axis=1) * in_reach, totals, out=np.zeros(n), where=totals > 0)


CENTRALITIES: dict[str, type[BaseCentrality]] = {
    "degree": DegreeCentrality,
    "closeness": ClosenessCentrality,
    "betweenness": BetweennessCentrality,
    "harmonic": HarmonicCentrality,
    "eigenvector": EigenvectorCentrality,
    "pagerank": PageRankCentrality,
    "markov": MarkovCentrality,
    "core_number": CoreNumber,
}


def name_of(measure: BaseCentrality) -> str:
    """What a picture calls a centrality."""
    names = {cls: name.replace("_", " ") for name, cls in CENTRALITIES.items()}
    names[FocusCentrality] = "minus the distance from the focus"
    return names.get(type(measure), type(measure).__name__)
