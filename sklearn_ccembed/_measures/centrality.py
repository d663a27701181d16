"""The built-in centralities."""

import warnings
from abc import abstractmethod
from numbers import Real
from typing import Any

import numpy as np
from scipy.sparse.csgraph import dijkstra

from .._base.arrays import make_rng
from .._base.checks import list_some
from .._base.runtime import chunks
from .._base.sklearn_compat import Interval, ParameterRules
from .._base.types import NodeValues, Seed
from .._graph.clusters import table_centrality
from .._graph.distances import Distances
from .._graph.graph import Graph
from .._graph.search.betweenness import betweenness
from .._graph.search.closeness import closeness
from .._graph.search.sampling import Sampling
from .._graph.spectral import centralities as spectral
from .._graph.spectral import walks
from .._graph.spectral.directed_eigenvector import directed_eigenvector, largest_eigenvalue
from .._network.build import warn_of_opposite_weights
from .._network.by_node import is_keyed
from .._network.container import Network, one_or_several, rows_by_node
from .dissimilarity import ShortestPathDistance
from .new_rows import Neighbours, by_paths
from .tables import joins_nearest_rows, separate_clusters
from .transformers import (
    SAMPLING_CONSTRAINTS,
    BaseCentrality,
    alike_for_copies,
    arcs_of,
    graph_of,
    kept_distances,
)

DIRECTED: ParameterRules = {"directed": ["boolean"]}

# Katz's alpha is networkx's by default. The rest are shares of its limit, one over the largest
# eigenvalue. Near that limit the values are just the eigenvector's, and their sum converges slowly.
_USUAL_ALPHA = 0.1
_MOST_USUAL_SHARE = 0.95
_LOWERED_SHARE = 0.85
_MOST_SHARE = 0.9999


class GraphCentrality(BaseCentrality):
    """A built-in centrality. Values that differ by rounding alone are made equal."""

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
        always_directed = (_DirectedDegree, AuthorityCentrality, HubCentrality, KatzCentrality)
        follows_directions = isinstance(self, always_directed) or getattr(self, "directed", False)
        if not follows_directions and not isinstance(self, CoreNumber):  # It reads no weights.
            warn_of_opposite_weights(network)
        values = alike_for_copies(self._of_network(network), network)
        return values if self._is_count(network) else _merge_ties(values)

    def _is_count(self, network: Network) -> bool:
        return False

    @abstractmethod
    def _of_network(self, network: Network) -> np.ndarray: ...


class _PathCentrality(GraphCentrality):
    _parameter_constraints = SAMPLING_CONSTRAINTS | DIRECTED
    directed = False  # For pickles of format 1.

    def __init__(
        self,
        *,
        directed: bool = False,
        n_sources: int | str | None = "auto",
        n_jobs: int | None = None,
        random_state: Seed = 0,
    ) -> None:
        self.directed = directed
        self.n_sources = n_sources
        self.n_jobs = n_jobs
        self.random_state = random_state

    def _paths(self, network: Network) -> tuple[Graph, Graph | None, Sampling]:
        arcs = Graph.of(*arcs_of(network, self)[:2]) if self.directed else None
        sampling = Sampling(self.n_sources, make_rng(self.random_state), self.n_jobs)
        return graph_of(network), arcs, sampling

    def _from_distances(self, network: Network, harmonic: bool) -> np.ndarray:
        graph, arcs, sampling = self._paths(network)
        if joins_nearest_rows(network):
            apart = separate_clusters(network, self.n_jobs)
            return table_centrality(graph, apart, sampling, harmonic)
        return closeness(graph, arcs, sampling, harmonic)


def _paths_in(network: Network, n_jobs: int | None) -> Distances:
    return kept_distances(ShortestPathDistance(n_jobs=n_jobs), network)


def _merge_ties(values: np.ndarray) -> np.ndarray:
    """Make values that differ by rounding alone equal, so that such nodes share a ring."""
    ordered = np.sort(values)
    steps = np.diff(ordered, prepend=-np.inf)
    rises = steps > 1e-11 * np.abs(ordered)
    if np.count_nonzero(rises) == np.count_nonzero(steps):
        return values
    merged = np.empty_like(values)
    merged[np.argsort(values)] = ordered[rises][np.cumsum(rises) - 1]
    return merged


class DegreeCentrality(GraphCentrality):
    """The number of neighbours, or the sum of edge strengths, over N - 1.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import DegreeCentrality
    >>> np.asarray(DegreeCentrality().fit_transform(nx.path_graph(3))).ravel()
    array([0.5, 1. , 0.5])
    """

    def _of_network(self, network: Network) -> np.ndarray:
        graph = graph_of(network)
        if graph.n == 1:
            return np.ones(1)
        return graph.matrix() @ np.ones(graph.n) / (graph.n - 1)


class ClosenessCentrality(_PathCentrality):
    """One over the mean distance to the nodes in reach, times the share of nodes in reach.

    Parameters
    ----------
    directed : bool, default=False
        Follow the arrows. As in networkx, the distances are then those toward each node.
    n_sources : int, "auto" or None, default="auto"
        Estimate from this many sources in each component. None is exact. "auto" is exact where
        that takes seconds, and takes up to 1,024 beyond: see :ref:`large`.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks the sources.

    References
    ----------
    S. Wasserman and K. Faust, "Social Network Analysis: Methods and Applications", Cambridge
    University Press, 1994.

    D. Eppstein and J. Wang, "Fast approximation of centrality", Symposium on Discrete Algorithms,
    2001.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import ClosenessCentrality, as_network
    >>> network = as_network(nx.path_graph(3))
    >>> ClosenessCentrality().compute(network).round(2).tolist()
    [0.67, 1.0, 0.67]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return self._from_distances(network, harmonic=False)

    def _of_new_rows(self, values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
        return by_paths(values, near, _paths_in(fitted, self.n_jobs), harmonic=False)


class HarmonicCentrality(_PathCentrality):
    """The sum of one over the distance to each other node.

    Parameters
    ----------
    directed : bool, default=False
        Follow the arrows, as networkx does.
    n_sources : int, "auto" or None, default="auto"
        As in :class:`ClosenessCentrality`.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks the sources.

    References
    ----------
    M. Marchiori and V. Latora, "Harmony in the small-world", Physica A, 2000.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import HarmonicCentrality, as_network
    >>> network = as_network(nx.path_graph(3))
    >>> HarmonicCentrality().compute(network).round(2).tolist()
    [1.5, 2.0, 1.5]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return self._from_distances(network, harmonic=True)

    def _of_new_rows(self, values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
        return by_paths(values, near, _paths_in(fitted, self.n_jobs), harmonic=True)


class BetweennessCentrality(_PathCentrality):
    """The share of shortest paths between other nodes that pass through each node.

    Parameters
    ----------
    directed : bool, default=False
        Follow the arrows, as networkx does.
    n_sources : int, "auto" or None, default="auto"
        As in :class:`ClosenessCentrality`.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks the sources.

    References
    ----------
    L. C. Freeman, "A set of measures of centrality based on betweenness", Sociometry, 1977.

    U. Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical Sociology,
    2001.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import BetweennessCentrality, as_network
    >>> network = as_network(nx.path_graph(4))
    >>> BetweennessCentrality().compute(network).round(2).tolist()
    [0.0, 0.67, 0.67, 0.0]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return betweenness(*self._paths(network))


class MarkovCentrality(GraphCentrality):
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

    References
    ----------
    S. White and P. Smyth, "Algorithms for estimating relative importance in networks", Knowledge
    Discovery and Data Mining, 2003.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import MarkovCentrality, as_network
    >>> network = as_network(nx.path_graph(3))
    >>> MarkovCentrality().compute(network).round(2).tolist()
    [0.43, 1.5, 0.43]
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

    def _of_network(self, network: Network) -> np.ndarray:
        rng = make_rng(self.random_state)
        return walks.markov(graph_of(network), self.n_sources, rng, self.n_jobs)


class EigenvectorCentrality(GraphCentrality):
    """The leading eigenvector of the adjacency, with unit norm.

    In a disconnected graph it is zero outside the components with the largest eigenvalue. Where
    several eigenvectors lead, it is the limit of the power iteration from all ones. Each separate
    cluster of a feature table gets its own eigenvector, with the same mean square in all.

    Parameters
    ----------
    directed : bool, default=False
        Follow the arrows: a node gains from those that point to it. The network needs a cycle.

    References
    ----------
    P. Bonacich, "Technique for analyzing overlapping memberships", Sociological Methodology, 1972.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import EigenvectorCentrality, as_network
    >>> network = as_network(nx.path_graph(3))
    >>> EigenvectorCentrality().compute(network).round(2).tolist()
    [0.5, 0.71, 0.5]
    """

    _parameter_constraints = DIRECTED
    directed = False  # For pickles of format 1.

    def __init__(self, *, directed: bool = False) -> None:
        self.directed = directed

    def _of_network(self, network: Network) -> np.ndarray:
        if joins_nearest_rows(network) and not self.directed:
            return _eigenvector_by_cluster(graph_of(network))
        if not self.directed:
            return spectral.eigenvector(graph_of(network))
        vector = directed_eigenvector(arcs_of(network, self).strengths)
        if vector is None:
            raise ValueError(
                "Directed eigenvector centrality needs a cycle, but the network has none. Use "
                "'katz', or PageRankCentrality(directed=True)."
            )
        return vector


def _eigenvector_by_cluster(graph: Graph) -> np.ndarray:
    """The whole graph's would be zero in all clusters but one, and chance would pick that one."""
    values = np.empty(graph.n)
    for rows in graph.components():
        values[rows] = spectral.eigenvector(graph.subgraph(rows)) * np.sqrt(len(rows) / graph.n)
    return values


class PageRankCentrality(GraphCentrality):
    """PageRank: the share of its time that a random walker spends at each node.

    Parameters
    ----------
    alpha : float, default=0.85
        The chance that the walker follows an edge and does not jump.
    directed : bool, default=False
        Follow the arrows. From a node without a way out, the walker jumps.
    personalization : mapping or array-like, optional
        Where the walker lands after a jump: a weight for each node, as in networkx. Nodes that a
        mapping leaves out get 0. By default all are alike.

    References
    ----------
    L. Page, S. Brin, R. Motwani and T. Winograd, "The PageRank citation ranking: bringing order to
    the Web", 1999.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import PageRankCentrality, as_network
    >>> network = as_network(nx.path_graph(3))
    >>> PageRankCentrality().compute(network).round(2).tolist()
    [0.26, 0.49, 0.26]
    """

    _parameter_constraints = {"alpha": [Interval(Real, 0, 1, closed="neither")]} | DIRECTED
    directed = False  # These two, for pickles from before they were parameters.
    personalization: NodeValues | None = None

    def __init__(
        self,
        *,
        alpha: float = 0.85,
        directed: bool = False,
        personalization: NodeValues | None = None,
    ) -> None:
        self.alpha = alpha
        self.directed = directed
        self.personalization = personalization

    def _of_network(self, network: Network) -> np.ndarray:
        landings = _landings(self.personalization, network)
        if self.directed:
            return spectral.pagerank(arcs_of(network, self).strengths.T, self.alpha, landings)
        return spectral.pagerank(graph_of(network).matrix(), self.alpha, landings)


def _landings(personalization: Any, network: Network) -> np.ndarray:
    """The weight of each node as the end of a jump, the largest being 1."""
    if personalization is None:
        return np.ones(network.n_nodes)
    unknown = []
    if is_keyed(personalization):
        given = dict(personalization)
        index = rows_by_node(network)
        unknown = [node for node in given if node not in index]
        personalization = [given.get(node, 0) for node in network.nodes]
    rule = "personalization must give each node a finite weight of 0 or more, and one above 0"
    try:
        weights = np.array(personalization, np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{rule}, but {error}. Give a mapping from node to weight.") from error
    if weights.shape != (network.n_nodes,):
        raise ValueError(
            f"{rule}, but has shape {weights.shape} for {network.n_nodes} nodes. Give a mapping "
            "from node to weight."
        )
    if len(bad := weights[~np.isfinite(weights) | (weights < 0)]):
        raise ValueError(f"{rule}, but has {list_some(bad)}. Correct those.")
    if not weights.any():
        raise ValueError(f"{rule}, but all have 0. The nodes are {list_some(network.nodes)}")
    if unknown:  # No error, since a state of a changing network may lack some.
        warnings.warn(
            f"personalization names {list_some(unknown)}, which the graph does not have.",
            stacklevel=2,
        )
    return weights / weights.max()


class _DirectedDegree(GraphCentrality):
    def _is_count(self, network: Network) -> bool:
        return arcs_of(network, self).lengths is None


class InDegreeCentrality(_DirectedDegree):
    """The number of edges that point to a node, or the sum of their strengths, over N - 1.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import InDegreeCentrality, as_network
    >>> network = as_network(nx.DiGraph([(0, 1), (0, 2), (1, 2)]))
    >>> InDegreeCentrality().compute(network).round(2).tolist()
    [0.0, 0.5, 1.0]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return arcs_of(network, self).received / max(network.n_nodes - 1, 1)


class OutDegreeCentrality(_DirectedDegree):
    """The number of edges that leave a node, or the sum of their strengths, over N - 1.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import OutDegreeCentrality, as_network
    >>> network = as_network(nx.DiGraph([(0, 1), (0, 2), (1, 2)]))
    >>> OutDegreeCentrality().compute(network).round(2).tolist()
    [1.0, 0.5, 0.0]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return arcs_of(network, self).sent / max(network.n_nodes - 1, 1)


class AuthorityCentrality(GraphCentrality):
    """HITS: how much good hubs point to a node. The values sum to 1.

    References
    ----------
    J. Kleinberg, "Authoritative sources in a hyperlinked environment", Journal of the ACM, 1999.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import AuthorityCentrality, as_network
    >>> network = as_network(nx.DiGraph([(0, 1), (0, 2), (1, 2)]))
    >>> AuthorityCentrality().compute(network).round(2).tolist()
    [0.0, 0.38, 0.62]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return spectral.hits(arcs_of(network, self).strengths)[1]


class HubCentrality(GraphCentrality):
    """HITS: how much a node points to good authorities. The values sum to 1.

    References
    ----------
    J. Kleinberg, "Authoritative sources in a hyperlinked environment", Journal of the ACM, 1999.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import HubCentrality, as_network
    >>> network = as_network(nx.DiGraph([(0, 1), (0, 2), (1, 2)]))
    >>> HubCentrality().compute(network).round(2).tolist()
    [0.62, 0.38, 0.0]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return spectral.hits(arcs_of(network, self).strengths)[0]


class KatzCentrality(GraphCentrality):
    """The walks that end in a node, the longer the less, with unit norm.

    It follows the arrows if the network has them.

    Parameters
    ----------
    alpha : float, optional
        What each step of a walk counts; less than 1 over the adjacency's largest eigenvalue. By
        default 0.1, as in networkx, or 0.85 of that limit where 0.1 would pass 0.95 of it.

    References
    ----------
    L. Katz, "A new status index derived from sociometric analysis", Psychometrika, 1953.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import KatzCentrality, as_network
    >>> network = as_network(nx.DiGraph([(0, 1), (0, 2), (1, 2)]))
    >>> KatzCentrality(alpha=0.5).compute(network).round(2).tolist()
    [0.35, 0.52, 0.78]
    """

    _parameter_constraints = {"alpha": [Interval(Real, 0, None, closed="neither"), None]}

    def __init__(self, *, alpha: float | None = None) -> None:
        self.alpha = alpha

    def _of_network(self, network: Network) -> np.ndarray:
        if network.directed:
            matrix = arcs_of(network, self).strengths
            largest = largest_eigenvalue(matrix)
        else:
            graph = graph_of(network)
            matrix = graph.matrix()
            vector = spectral.eigenvector(graph)
            largest = float(vector @ (matrix @ vector))

        alpha = self.alpha or _USUAL_ALPHA
        if self.alpha is None and alpha * largest >= _MOST_USUAL_SHARE:
            alpha = _LOWERED_SHARE / largest
        if alpha * largest > _MOST_SHARE:
            raise ValueError(
                f"alpha must be below 1 over the largest eigenvalue, {1 / largest:.4g}, but is "
                f"{alpha:g}. Lower it, or leave it out."
            )
        return spectral.katz(matrix, alpha, largest)


class CoreNumber(GraphCentrality):
    """The largest k for which a node lies in a subgraph of least degree k. Ignores weights.

    References
    ----------
    V. Batagelj and M. Zaversnik, "An O(m) algorithm for cores decomposition of networks", 2003.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CoreNumber, as_network
    >>> triangle_with_tail = as_network(nx.lollipop_graph(3, 1))
    >>> CoreNumber().compute(triangle_with_tail).tolist()
    [2.0, 2.0, 2.0, 1.0]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        return spectral.core_number(graph_of(network))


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
        focus = one_or_several(self.node, index)
        missing = [node for node in focus if node not in index]
        if missing or not focus:
            raise ValueError(
                f"The focus must be one or more nodes of the graph, but got "
                f"{list_some(missing) or 'none'}. Its nodes are {list_some(network.nodes)}"
            )
        warn_of_opposite_weights(network)
        graph = graph_of(network)
        lengths = graph.lengths if graph.weighted else np.ones(len(graph.indices))
        rows = alike_for_copies(np.arange(graph.n), network)[[index[node] for node in focus]]
        distances = dijkstra(graph.matrix(lengths), indices=rows, min_only=True)
        if (apart := separate_clusters(network)) is not None:
            for part in chunks(len(rows), apart.batch):
                distances = np.minimum(distances, apart.across(rows[part]).min(axis=1))
        in_reach = np.isfinite(distances)
        distances[~in_reach] = distances[in_reach].max() + (lengths.mean() if len(lengths) else 1)
        return _merge_ties(0.0 - alike_for_copies(distances, network))

    def _of_new_rows(self, values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
        return -near.paths(-values[:, None])[:, 0]


def matrix_closeness(values: np.ndarray, are_new: bool = False) -> np.ndarray:
    """Closeness from the known entries of each row, falling with the share that is inf."""
    n_others = values.shape[1]
    known = np.isfinite(values)
    if not are_new:
        np.fill_diagonal(known, False)
        n_others -= 1
    totals = np.sum(values, axis=1, where=known)
    in_reach = 1 - np.isinf(values).sum(axis=1) / max(n_others, 1)
    out = np.zeros(len(values))
    return np.divide(known.sum(axis=1) * in_reach, totals, out=out, where=totals > 0)
