"""The built-in dissimilarities."""

from numbers import Integral

import numpy as np

from .._base.arrays import make_rng
from .._base.types import Seed
from .._graph.distances import Distances, PerComponent, Points, Stored
from .._graph.graph import Graph
from .._graph.graph_distances import NeighbourDifference, ShortestPaths
from .._graph.precision import warn_of_wide_weights
from .._graph.spectral import walks
from .._network.container import Network
from .tables import separate_clusters
from .transformers import SAMPLING_CONSTRAINTS, BaseDissimilarity, distances_of, graph_of

DissimilarityLike = str | BaseDissimilarity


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
        return _of_network(self, network).columns(rows).T


@distances_of.register
def _built_in(measure: _GraphDissimilarity, network: Network) -> Distances:
    if type(measure).compute is not _GraphDissimilarity.compute:  # A user's subclass.
        return distances_of.dispatch(BaseDissimilarity)(measure, network)
    return _of_network(measure, network)


def _of_network(measure: _GraphDissimilarity, network: Network) -> Distances:
    graph = graph_of(network)
    if isinstance(measure, ShortestPathDistance):
        return separate_clusters(network, measure.n_jobs) or ShortestPaths(graph, measure.n_jobs)
    if isinstance(measure, CommuteTimeDistance):
        return _commute_times(measure, graph)
    if isinstance(measure, AdjacencyDistance):
        return NeighbourDifference(graph, squared=True)
    two_largest = np.sort(graph.matrix() @ np.ones(graph.n))[-2:].sum()
    return NeighbourDifference(graph, squared=False, divisor=two_largest or 1.0)


class ShortestPathDistance(_GraphDissimilarity):
    """The length of a shortest path; inf between components.

    Between the separate clusters of a feature table it is the straight distance, stretched by as
    much as the paths within them are longer than straight lines.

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
    _are_paths = True

    def __init__(self, *, n_jobs: int | None = None) -> None:
        self.n_jobs = n_jobs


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

    References
    ----------
    F. Fouss, A. Pirotte, J.-M. Renders and M. Saerens, "Random-walk computation of similarities
    between nodes of a graph with application to collaborative recommendation", IEEE Transactions on
    Knowledge and Data Engineering, 2007.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import CommuteTimeDistance
    >>> np.asarray(CommuteTimeDistance().fit_transform(nx.path_graph(3)))[0].round(2).tolist()
    [0.0, 2.0, 2.83]
    """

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


def _commute_times(measure: CommuteTimeDistance, graph: Graph) -> Distances:
    warn_of_wide_weights(graph, 1 / graph.strengths, "commute times")
    components = graph.components()
    rng = make_rng(measure.random_state)
    parts: list[Distances] = []
    for nodes in components:
        count = walks.count_projections(measure.n_sources, len(nodes))
        if len(nodes) == 1:
            parts.append(Stored(np.zeros((1, 1))))
        elif count is None:
            parts.append(Stored(walks.commute_matrix(graph.subgraph(nodes))))
        else:
            parts.append(
                Points(walks.commute_points(graph.subgraph(nodes), count, rng, measure.n_jobs))
            )
    return parts[0] if len(parts) == 1 else PerComponent(components, parts)


class SharedNeighborDistance(_GraphDissimilarity):
    """The number of neighbours that two nodes do not share, over the two largest degrees' sum.

    With weights it sums the differences in strength, and strengths stand for degrees.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import SharedNeighborDistance
    >>> np.asarray(SharedNeighborDistance().fit_transform(nx.path_graph(3)))[0].round(2).tolist()
    [0.0, 1.0, 0.0]
    """


class AdjacencyDistance(_GraphDissimilarity):
    """The Euclidean distance between two rows of the adjacency.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import AdjacencyDistance
    >>> np.asarray(AdjacencyDistance().fit_transform(nx.path_graph(3)))[0].round(2).tolist()
    [0.0, 1.73, 0.0]
    """


DISSIMILARITIES: dict[str, type[BaseDissimilarity]] = {
    "shortest_path": ShortestPathDistance,
    "commute_time": CommuteTimeDistance,
    "shared_neighbors": SharedNeighborDistance,
    "adjacency": AdjacencyDistance,
}
