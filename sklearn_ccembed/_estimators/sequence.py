"""Networks that change."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from sklearn.base import clone

from .._network.convert import is_graph_object
from .._sklearn_compat import check_parameters
from .._solvers.runtime import show_progress
from .base import RadialEmbedding
from .problem import resolve_radius


def embed_sequence(estimator: Any, graphs: Iterable[Any]) -> list[Any]:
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
    if is_graph_object(graphs) or not (graphs := list(graphs)):
        raise ValueError(f"graphs must be a list of one or more graphs, but got {graphs!r}.")
    check_parameters(estimator)
    fits: list[RadialEmbedding] = []
    with show_progress(estimator.verbose):
        # Every state's dissimilarities at once would fill memory, so they are computed again.
        measured = [(p.centrality, p.diameter) for p in map(estimator._problem, graphs)]
        radius_map = resolve_radius(estimator.radius).fit(
            np.concatenate([centrality.values for centrality, _ in measured]),
            diameter=max(diameter for _, diameter in measured),
        )
        for graph, (centrality, _) in zip(graphs, measured):
            fit = clone(estimator)
            problem = fit._problem(graph, centrality)
            fit._fit_problem(graph, problem, radius_map, fits[-1] if fits else None)
            fits.append(fit)
    return fits
