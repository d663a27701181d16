"""Communities, as a scikit-learn clusterer."""

from numbers import Real
from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils import Tags
from sklearn.utils.validation import validate_data

from .._base.arrays import make_rng
from .._base.sklearn_compat import Interval, check_parameters
from .._base.stored import Storable
from .._base.types import GraphLike, Seed
from .._graph.communities.leiden import leiden, modularity
from .._graph.graph import Graph
from .._input.source import read_source
from .transformers import graph_of

COMMUNITIES = "communities"


class Communities(Storable, ClusterMixin, BaseEstimator):
    """Find groups of nodes with more edges among them than chance would give, by the Leiden method.

    As an estimator's ``groups`` it gives each a wedge, up to 20: see :ref:`map`. Edges count by
    their strength, and directions are merged.

    Parameters
    ----------
    resolution : float, default=1.0
        More gives smaller communities.
    random_state : int, RandomState or None, default=0
        The order in which nodes are visited.

    Attributes
    ----------
    labels_ : ndarray of shape (N,)
        Each node's community: 0 for the largest, and so on. Each is connected.
    modularity_ : float
        Their modularity, at that resolution.

    References
    ----------
    V. A. Traag, L. Waltman and N. J. van Eck, "From Louvain to Leiden: guaranteeing well-connected
    communities", Scientific Reports, 2019.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import Communities
    >>> Communities().fit_predict(nx.barbell_graph(4, 0)).tolist()
    [0, 0, 0, 0, 1, 1, 1, 1]
    """

    _parameter_constraints = {
        "resolution": [Interval(Real, 0, None, closed="neither")],
        "random_state": ["random_state"],
    }

    def __init__(self, resolution: float = 1.0, *, random_state: Seed = 0) -> None:
        self.resolution = resolution
        self.random_state = random_state

    def fit(self, X: GraphLike, y: object = None) -> Self:
        """Find the communities.

        Parameters
        ----------
        X : graph or feature table
            Anything that :func:`as_network` takes. A feature table becomes the graph of each
            row's 10 nearest rows.
        y : None
            Ignored.

        Returns
        -------
        self
        """
        check_parameters(self)
        source = read_source(X)
        if source.network is None:
            validate_data(self, X, skip_check_array=True)
        graph = graph_of(source.to_network())
        self.labels_ = find_communities(self, graph)
        self.modularity_ = modularity(graph, self.labels_, self.resolution)
        if source.selected is not None:
            self.labels_ = self.labels_[source.selected]
        return self

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


def find_communities(clusterer: Communities, graph: Graph) -> np.ndarray:
    """Each node's community, numbered by size and then by first member."""
    check_parameters(clusterer)
    labels = leiden(graph, clusterer.resolution, make_rng(clusterer.random_state))
    _, first_members, sizes = np.unique(labels, return_index=True, return_counts=True)
    return np.argsort(np.lexsort((first_members, -sizes)))[labels]
