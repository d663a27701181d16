"""How good a layout is, whichever tool made it.

Each function takes the truth first and the layout second. Each scorer takes a fitted estimator,
Pipeline or Layout and its input, returns a number that is higher for a better layout, and can be
given as ``scoring=`` to a search.
"""

from collections.abc import Hashable
from numbers import Integral
from typing import cast

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.utils import check_scalar

from .._base.types import GraphLike, Metric, NodeValues
from .._graph.crossings import count_crossings
from .._graph.nearness import neighbours_kept, trustworthiness
from .._input.source import Source, read_for, read_source
from .._measures.stress import source_distances, stress
from .._network.by_node import as_positions, in_row_order, is_keyed
from .._network.container import Network, simple_edges
from .._result.layout import Layout, LayoutLike, as_layout, final_step

__all__ = [
    "edge_crossings",
    "edge_crossings_scorer",
    "neighborhood_preservation",
    "neighborhood_preservation_scorer",
    "normalized_stress",
    "normalized_stress_scorer",
    "radial_error",
    "radial_error_scorer",
    "trustworthiness_scorer",
]


def normalized_stress(
    X: GraphLike,
    embedding: NodeValues | Layout,
    *,
    metric: Metric = "euclidean",
    n_sources: int | str | None = "auto",
) -> float:
    """Stress at the layout's best scale: 0 for a perfect fit, at most 1.

    It is ``1 - sum(w e d)**2 / (sum(w e**2) * sum(w d**2))``, with e the drawn distance, d the
    true one and ``w = d**-2``, over pairs in one component with d > 0.

    Parameters
    ----------
    X : graph, feature table or matrix
        d is the shortest path in a graph, and X's own distance otherwise.
    embedding : array-like of shape (N, n_components), mapping by node, or Layout
        The layout.
    metric : str or callable, default="euclidean"
        The distance in a feature table; "precomputed" if X holds the distances.
    n_sources : int, "auto" or None, default="auto"
        Use the pairs of a fixed sample of this many nodes. None takes all, as "auto" does up to
        6,000 nodes; beyond, "auto" takes 256.

    Returns
    -------
    float

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed.metrics import normalized_stress
    >>> normalized_stress(nx.path_graph(3), [[0, 0], [5, 0], [10, 0]])
    0.0
    """
    if n_sources not in ("auto", None):
        check_scalar(n_sources, "n_sources", Integral, min_val=1)
    source = read_source(X, "dissimilarities" if metric == "precomputed" else "auto", metric)
    return stress(source_distances(source), _positions(embedding, source.nodes), n_sources)


def edge_crossings(X: GraphLike, embedding: NodeValues | Layout) -> int:
    """The number of pairs of edges that cross at a point inside both.

    It is exact up to 60,000 edges, and beyond that wherever the edges are short. Otherwise it is
    estimated from a fixed sample of edges.

    Parameters
    ----------
    X : graph
        Anything that :func:`~sklearn_ccembed.as_network` takes.
    embedding : array-like of shape (N, 2), mapping by node, or Layout
        The layout.

    Returns
    -------
    int

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed.metrics import edge_crossings
    >>> square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    >>> edge_crossings(nx.complete_graph(4), square)
    1
    """
    network = read_source(X).to_network()
    first, second, _ = simple_edges(network)
    return count_crossings(_positions(embedding, network.nodes, 2), first, second)


def neighborhood_preservation(X: GraphLike, embedding: NodeValues | Layout) -> float:
    """How well nearness in the layout matches the edges: 1 at best, 0 at worst.

    It is the mean Jaccard index of a node's k neighbours and the k nodes drawn nearest to it, over
    nodes that have neighbours: a fixed sample of 20,000 if there are more.

    Parameters
    ----------
    X : graph or feature table
        A table stands for the graph of each row's 10 nearest rows.
    embedding : array-like of shape (N, n_components), mapping by node, or Layout
        The layout.

    Returns
    -------
    float

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed.metrics import neighborhood_preservation
    >>> square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    >>> neighborhood_preservation(nx.cycle_graph(4), square)
    1.0
    """
    network = read_source(X).to_network()
    return neighbours_kept(network.adjacency, _positions(embedding, network.nodes))


def radial_error(
    radii: NodeValues, embedding: NodeValues | Layout, *, rescale: bool = False
) -> float:
    """The mean distance of the nodes from their rings, as a share of the outer radius.

    Parameters
    ----------
    radii : array-like of shape (N,), or mapping by node
        Where the rings are, such as a fitted estimator's ``radii_``.
    embedding : array-like of shape (N, n_components), mapping by node, or Layout
        The layout, with the rings' centre at the origin.
    rescale : bool, default=False
        First scale the layout to fit the rings, as is fair to tools that know nothing of them.

    Returns
    -------
    float

    Examples
    --------
    >>> from sklearn_ccembed.metrics import radial_error
    >>> radial_error([1, 2], [[1, 0], [0, 1]])
    0.25
    """
    if isinstance(embedding, Layout):
        nodes = embedding.network.nodes
    elif is_keyed(embedding):
        nodes = list(getattr(embedding, "index", embedding))  # type: ignore[arg-type]
    else:
        nodes = list(range(len(np.asarray(embedding))))
    norms = np.linalg.norm(_positions(embedding, nodes), axis=1)
    radii = np.asarray(in_row_order(radii, nodes, "radii"), dtype=np.float64)
    if radii.shape != norms.shape or not np.isfinite(radii).all():
        raise ValueError(
            f"radii must hold one finite radius for each of {len(norms)} nodes, but has shape "
            f"{radii.shape} and {np.sum(~np.isfinite(radii))} values that are not finite."
        )
    if rescale and norms.any():
        norms *= norms @ radii / (norms @ norms)
    return float(np.abs(norms - radii).mean() / (radii.max() or 1.0))


def normalized_stress_scorer(estimator: LayoutLike, X: GraphLike, y: object = None) -> float:
    """Minus :func:`normalized_stress`: the same as the estimator's own ``score``.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS
    >>> from sklearn_ccembed.metrics import normalized_stress_scorer
    >>> graph = nx.cycle_graph(6)
    >>> mds = CentralityMDS(random_state=0).fit(graph)
    >>> round(normalized_stress_scorer(mds, graph), 2)
    -0.02
    """
    if isinstance(estimator, Layout):
        return -normalized_stress(X, estimator)
    return cast(BaseEstimator, estimator).score(X)


def edge_crossings_scorer(estimator: LayoutLike, X: GraphLike, y: object = None) -> float:
    """Minus :func:`edge_crossings`.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS
    >>> from sklearn_ccembed.metrics import edge_crossings_scorer
    >>> graph = nx.complete_graph(4)
    >>> mds = CentralityMDS(random_state=0).fit(graph)
    >>> edge_crossings_scorer(mds, graph)
    -1.0
    """
    return -float(edge_crossings(*_graph_and_layout(estimator, X)))


def neighborhood_preservation_scorer(
    estimator: LayoutLike, X: GraphLike, y: object = None
) -> float:
    """:func:`neighborhood_preservation`.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS
    >>> from sklearn_ccembed.metrics import neighborhood_preservation_scorer
    >>> graph = nx.cycle_graph(6)
    >>> mds = CentralityMDS(random_state=0).fit(graph)
    >>> neighborhood_preservation_scorer(mds, graph)
    1.0
    """
    return neighborhood_preservation(*_graph_and_layout(estimator, X))


def trustworthiness_scorer(estimator: LayoutLike, X: GraphLike, y: object = None) -> float:
    """Whether the 10 rows drawn nearest to a row are truly near it: 1 at best, 0.5 by chance.

    This is the scorer for feature tables. It is :func:`sklearn.manifold.trustworthiness` under the
    estimator's ``metric``, over a fixed sample of 2,000 rows if there are more. It does not depend
    on the estimator's ``n_neighbors``, so a search can tune that too.

    References
    ----------
    J. Venna and S. Kaski, "Neighborhood preservation in nonlinear projection methods: an
    experimental study", International Conference on Artificial Neural Networks, 2001.

    Examples
    --------
    >>> from sklearn.datasets import load_iris
    >>> from sklearn_ccembed import CentralityMDS
    >>> from sklearn_ccembed.metrics import trustworthiness_scorer
    >>> X = load_iris().data
    >>> trustworthiness_scorer(CentralityMDS(random_state=0).fit(X), X) > 0.9
    True
    """
    source, embedding = _source_and_layout(estimator, X)
    if source.matrix is not None and source.matrix.shape[0] != source.matrix.shape[1]:
        raise ValueError(
            "Trustworthiness needs the dissimilarities among the rows that are scored, but X has "
            f"shape {source.matrix.shape}. Pass cv=WholeGraph()."
        )
    return trustworthiness(source_distances(source), _positions(embedding, source.nodes))


def radial_error_scorer(estimator: LayoutLike, X: GraphLike, y: object = None) -> float:
    """Minus :func:`radial_error` of the fitted layout.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS
    >>> from sklearn_ccembed.metrics import radial_error_scorer
    >>> graph = nx.cycle_graph(6)
    >>> mds = CentralityMDS(random_state=0).fit(graph)
    >>> radial_error_scorer(mds, graph) > -1e-9
    True
    """
    layout = as_layout(estimator)
    return -radial_error(layout.radii, layout)


def _positions(
    embedding: NodeValues | Layout, nodes: list[Hashable], n_components: int | None = None
) -> np.ndarray:
    if isinstance(embedding, Layout):
        same = embedding.network.nodes == nodes
        embedding = embedding.positions if same else embedding.to_dict()
    return as_positions(embedding, nodes, "embedding", n_components)


def _graph_and_layout(
    estimator: BaseEstimator, X: GraphLike
) -> tuple[Network, np.ndarray | Layout]:
    source, embedding = _source_and_layout(estimator, X)
    return source.to_network(), embedding


def _source_and_layout(
    estimator: BaseEstimator, X: GraphLike
) -> tuple[Source, np.ndarray | Layout]:
    """X as the last step reads it, and where that puts it."""
    layout = as_layout(estimator)
    if isinstance(estimator, Layout):
        return read_source(X), layout
    if hasattr(estimator, "steps") and len(estimator.steps) > 1:
        X = estimator[:-1].transform(X)
    last: BaseEstimator = final_step(estimator)
    return read_for(last, X, layout.network), np.asarray(last.transform(X))
