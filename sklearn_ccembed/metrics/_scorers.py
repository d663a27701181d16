"""The scores as ``scoring=`` takes them: of an estimator and its input, and higher if better."""

from typing import cast

import numpy as np
from sklearn.base import BaseEstimator

from .._base.types import GraphLike
from .._graph.nearness import neighbours_kept, trustworthiness_and_recall
from .._input.source import Source, read_for
from .._measures.stress import source_distances
from .._result.layout import Layout, LayoutLike, as_layout, final_step, positions_of, read_like
from ._scores import edge_crossings, normalized_stress, radial_error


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
    """Minus :func:`edge_crossings`, which are the whole graph's in every fold.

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
    source, positions = _source_and_layout(estimator, X)
    return -float(edge_crossings(source.to_network(), positions))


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
    source, positions = _source_and_layout(estimator, X)
    return neighbours_kept(source.to_network().adjacency, positions, source.selected)


def trustworthiness_scorer(estimator: LayoutLike, X: GraphLike, y: object = None) -> float:
    """Whether the 10 rows drawn nearest to a row are truly near it: 1 at best, 0.5 by chance.

    This is the scorer for feature tables. It is :func:`sklearn.manifold.trustworthiness` under the
    estimator's ``metric``, over a fixed sample of 2,000 rows if there are more. It does not depend
    on the estimator's ``n_neighbors``, so a search can tune that too. Rows that are equally
    far count as in the mean over all their orders.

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
    source, positions = _source_and_layout(estimator, X)
    if source.matrix is not None and source.matrix.shape[0] != source.matrix.shape[1]:
        raise ValueError(
            "Trustworthiness needs the dissimilarities among the rows that are scored, but X has "
            f"shape {source.matrix.shape}. Pass cv=WholeGraph()."
        )
    return trustworthiness_and_recall(source_distances(source), positions, source.selected)[0]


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


def _source_and_layout(estimator: BaseEstimator, X: GraphLike) -> tuple[Source, np.ndarray]:
    """X as the last step reads it, and where that puts all its nodes, selected or not."""
    layout = as_layout(estimator)
    if isinstance(estimator, Layout):
        source = read_like(layout, X)
        return source, positions_of(layout, source.nodes)
    estimator = getattr(estimator, "best_estimator_", estimator)
    if hasattr(estimator, "steps") and len(estimator.steps) > 1:
        X = estimator[:-1].transform(X)
    last: BaseEstimator = final_step(estimator)
    source = read_for(last, X, layout.network)
    return source, np.asarray(last.transform(X if source.selected is None else source.network))
