"""The scores of a layout. Each takes the truth first and the layout second."""

from numbers import Integral

import numpy as np
from sklearn.utils import check_scalar

from .._base.types import GraphLike, Metric, NodeValues
from .._graph.crossings import count_crossings
from .._graph.nearness import neighbours_kept
from .._input.source import Source, read_source
from .._measures.stress import source_distances, stress, stress_by_node
from .._network.by_node import in_row_order, is_keyed
from .._network.container import simple_edges
from .._result.layout import Layout, positions_of, read_like


class _Unnamed(str):
    """The default metric. A Layout's own takes its place, but not that of one which was named."""


_UNNAMED = _Unnamed("euclidean")


def normalized_stress(
    X: GraphLike,
    embedding: NodeValues | Layout,
    *,
    metric: Metric = _UNNAMED,
    n_sources: int | str | None = "auto",
) -> float:
    """Stress at the layout's best scale: 0 for a perfect fit, at most 1.

    It is ``1 - sum(w e d)**2 / (sum(w e**2) * sum(w d**2))``, with e the drawn distance, d the
    true one and ``w = d**-2``, over pairs in one component with d > 0. In a table or matrix, w
    stops growing below 0.15 of the usual distance from a row to its tenth nearest, so that near
    copies do not decide the score. Of ``network[rows]``, the pairs count that begin at those rows.

    Parameters
    ----------
    X : graph, feature table or matrix
        d is the shortest path in a graph, and X's own distance otherwise.
    embedding : array-like of shape (N, n_components), mapping by node, or Layout
        The layout.
    metric : str or callable, default="euclidean"
        The distance in a feature table; "precomputed" if X holds the distances. By default a Layout
        is scored by the one that it was fitted with.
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
    source = read_truth(X, metric, embedding)
    positions = positions_of(embedding, source.nodes)
    return stress(source_distances(source), positions, n_sources, source.selected)


def node_stress(
    X: GraphLike, embedding: NodeValues | Layout, *, metric: Metric = _UNNAMED
) -> np.ndarray:
    """Each node's own stress, at the layout's best scale: where not to trust the picture.

    It is ``sum(w (s e - d)**2) / sum(w d**2)`` over the node's pairs, with the terms of
    :func:`normalized_stress`, which in a connected graph is the mean of these. Beyond 6,000 nodes
    it is estimated from each node's pairs with 256 others. A node without neighbours has 0.
    ``color="stress"`` draws it.

    Parameters
    ----------
    X, embedding, metric
        As in :func:`normalized_stress`.

    Returns
    -------
    ndarray of shape (len(X),)

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed.metrics import node_stress
    >>> last_is_astray = [[0, 0], [1, 0], [2, 0], [3, 0], [0, 1]]
    >>> int(node_stress(nx.path_graph(5), last_is_astray).argmax())
    4
    """
    source = read_truth(X, metric, embedding)
    values = stress_by_node(source_distances(source), positions_of(embedding, source.nodes))
    return values if source.selected is None else values[source.selected]


def read_truth(X: GraphLike, metric: Metric, embedding: object = None) -> Source:
    """A Layout knows how its input was read, unless another metric is named."""
    if isinstance(embedding, Layout) and metric is _UNNAMED:
        return read_like(embedding, X)
    metric = "euclidean" if metric is _UNNAMED else metric
    return read_source(X, "dissimilarities" if metric == "precomputed" else "auto", metric)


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
    network = read_truth(X, _UNNAMED, embedding).to_network()
    first, second, _ = simple_edges(network)
    return count_crossings(positions_of(embedding, network.nodes, 2), first, second)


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
    source = read_truth(X, _UNNAMED, embedding)
    positions = positions_of(embedding, source.nodes)
    return neighbours_kept(source.to_network().adjacency, positions, source.selected)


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
    norms = np.linalg.norm(positions_of(embedding, nodes), axis=1)
    radii = np.asarray(in_row_order(radii, nodes, "radii"), dtype=np.float64)
    if radii.shape != norms.shape or not np.isfinite(radii).all():
        raise ValueError(
            f"radii must hold one finite radius for each of {len(norms)} nodes, but has shape "
            f"{radii.shape} and {np.sum(~np.isfinite(radii))} values that are not finite."
        )
    if rescale and norms.any():
        norms *= norms @ radii / (norms @ norms)
    return float(np.abs(norms - radii).mean() / (radii.max() or 1.0))
