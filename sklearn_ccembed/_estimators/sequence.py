"""Networks that change."""

import copy
from collections.abc import Iterable

import numpy as np
from sklearn.base import clone

from .._base.runtime import show_progress
from .._base.sklearn_compat import check_parameters
from .._base.types import GraphLike
from .._measures.scale import Scale
from .._network.inputs import graph_form
from .base import RadialEmbedding, State
from .problem import Reader, build_problem


def embed_sequence(
    estimator: RadialEmbedding, graphs: Iterable[GraphLike]
) -> list[RadialEmbedding]:
    """Lay out each state of a changing network, starting from the one before.

    Nodes are matched by label, and may come and go. All states share one centrality scale and one
    outer radius, so a node moves inward only when its centrality rises. The estimator's
    ``stability`` trades stress for steadiness.

    Parameters
    ----------
    estimator : CentralityMDS or CentralityLLE
        The settings. It is cloned, not fitted.
    graphs : iterable of graphs
        The states, in order.

    Returns
    -------
    list of fitted estimators
        One for each graph. :func:`write_html` plays them.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS, embed_sequence
    >>> fits = embed_sequence(CentralityMDS(), [nx.path_graph(n) for n in (5, 6, 7)])
    >>> [len(fit.nodes_) for fit in fits]
    [5, 6, 7]
    """
    if not isinstance(estimator, RadialEmbedding):
        raise TypeError(
            f"estimator must be a CentralityMDS or CentralityLLE, not {type(estimator).__name__}. "
            "Give it any transformers as its centrality and dissimilarity parameters."
        )
    if graph_form(graphs) or not (graphs := list(graphs)):
        raise ValueError(f"graphs must be a list of one or more graphs, but got {graphs!r}.")
    check_parameters(estimator)
    fits: list[RadialEmbedding] = []
    reader = Reader.of(estimator)
    with show_progress(estimator.verbose):
        # Every state's dissimilarities at once would fill memory, so they are computed again.
        problems = (build_problem(estimator, reader.read(graph)) for graph in graphs)
        centralities, diameters = zip(*((p.centrality, p.diameter) for p in problems))
    values = np.concatenate([centrality.values for centrality in centralities])
    scale = Scale.fit(estimator.radius, values, max(diameters))
    for graph, centrality in zip(graphs, centralities):
        fit = clone(estimator)
        if fits:  # A copy of the last fit starts from it.
            fit = copy.copy(fits[-1]).set_params(**fit.get_params(deep=False))
        fits.append(fit.fit(State(graph, centrality, scale)))
    return fits
