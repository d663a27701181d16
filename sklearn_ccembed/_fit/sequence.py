"""Networks that change."""

from collections.abc import Iterable

from .._base.runtime import show_progress, thread_pool
from .._base.sklearn_compat import check_parameters
from .._base.types import GraphLike
from .._input.kinds import graph_form
from .estimator import RadialEmbedding, fitted_clones


def embed_sequence(
    estimator: RadialEmbedding, graphs: Iterable[GraphLike]
) -> list[RadialEmbedding]:
    """Lay out each state of a changing network, starting from the one before.

    Nodes are matched by label, and may come and go. All states share one centrality scale and one
    outer radius, so a node moves inward only when its centrality rises. A map compares degrees as
    counts, whatever the size of each state, and a plain layout divides them by N - 1. The
    estimator's ``stability`` trades stress for steadiness. :class:`Communities` are found once, in
    all states together, so each keeps its wedge and its colour.

    Parameters
    ----------
    estimator : CentralityMap, CentralityMDS or CentralityLLE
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
            "estimator must be a CentralityMap, CentralityMDS or CentralityLLE, not "
            f"{type(estimator).__name__}. Give it any transformers as its centrality and "
            "dissimilarity parameters."
        )
    if not graph_form(graphs):
        graphs = list(graphs)
    if not isinstance(graphs, list) or not graphs:
        raise ValueError(f"graphs must be a list of one or more graphs, but got {graphs!r}.")

    check_parameters(estimator)
    with show_progress(estimator.verbose), thread_pool(estimator.n_jobs):
        return list(fitted_clones(estimator, graphs))
