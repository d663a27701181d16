"""The built-in dissimilarities."""

from abc import abstractmethod
from numbers import Integral
from typing import Any

import numpy as np

from .._network.network import Network
from .._solvers import walks
from .._solvers.distances import Distances, PerComponent, Points, Stored
from .._solvers.graph import Graph
from .._solvers.graph_distances import NeighbourDifference, ShortestPaths
from .base import SAMPLING_CONSTRAINTS, BaseDissimilarity, make_rng


class _GraphDissimilarity(BaseDissimilarity):
    def compute(self, network: Network, sources: np.ndarray) -> np.ndarray:
        """Compute some rows of the dissimilarity matrix.

        Parameters
        ----------
        network : Network
            The graph.
        sources : ndarray of shape (k,)
            Row numbers.

        Returns
        -------
        ndarray of shape (k, N)
        """
        rows = np.arange(network.n_nodes)[sources]
        return self._of_graph(Graph.of(network)).columns(rows).T

    def _distances(self, network: Network) -> Distances:
        if type(self).compute is not _GraphDissimilarity.compute:  # A user's subclass.
            return super()._distances(network)
        return self._of_graph(Graph.of(network))

    @abstractmethod
    def _of_graph(self, graph: Graph) -> Distances: ...


class ShortestPathDistance(_GraphDissimilarity):
    """The length of a shortest path; inf between components.

    Parameters
    ----------
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import ShortestPathDistance
    >>> np.asarray(ShortestPathDistance().fit_transform(nx.path_graph(3)))[0]
    array([0., 1., 2.])
    """

    _parameter_constraints = {"n_jobs": [Integral, None]}

    def __init__(self, *, n_jobs: int | None = None) -> None:
        self.n_jobs = n_jobs

    def _of_graph(self, graph: Graph) -> Distances:
        return ShortestPaths(graph, self.n_jobs)


class CommuteTimeDistance(_GraphDissimilarity):
    """The square root of the time that a random walk needs to go there and back.

    Each component is measured alone, and the value between components is inf.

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

    _parameter_constraints = SAMPLING_CONSTRAINTS

    def __init__(
        self,
        *,
        n_sources: int | str | None = "auto",
        n_jobs: int | None = None,
        random_state: Any = 0,
    ) -> None:
        self.n_sources = n_sources
        self.n_jobs = n_jobs
        self.random_state = random_state

    def _of_graph(self, graph: Graph) -> Distances:
        components, rng = graph.components(), make_rng(self.random_state)
        parts: list[Distances] = []
        for nodes in components:
            count = walks.count_projections(self.n_sources, len(nodes))
            if len(nodes) == 1:
                parts.append(Stored(np.zeros((1, 1))))
            elif count is None:
                parts.append(Stored(walks.commute_matrix(graph.subgraph(nodes))))
            else:
                parts.append(
                    Points(walks.commute_points(graph.subgraph(nodes), count, rng, self.n_jobs))
                )
        return parts[0] if len(parts) == 1 else PerComponent(components, parts)


class SharedNeighborDistance(_GraphDissimilarity):
    """The number of neighbours that two nodes do not share, over the two largest degrees' sum.

    With weights it sums the differences in strength, and strengths stand for degrees.
    """

    def _of_graph(self, graph: Graph) -> Distances:
        two_largest = np.sort(graph.matrix() @ np.ones(graph.n))[-2:].sum()
        return NeighbourDifference(graph, squared=False, divisor=two_largest or 1.0)


class AdjacencyDistance(_GraphDissimilarity):
    """The Euclidean distance between two rows of the adjacency."""

    def _of_graph(self, graph: Graph) -> Distances:
        return NeighbourDifference(graph, squared=True)


DISSIMILARITIES: dict[str, type[BaseDissimilarity]] = {
    "shortest_path": ShortestPathDistance,
    "commute_time": CommuteTimeDistance,
    "shared_neighbors": SharedNeighborDistance,
    "adjacency": AdjacencyDistance,
}
