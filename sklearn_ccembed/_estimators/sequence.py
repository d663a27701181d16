"""Networks that change."""

import copy
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np
from sklearn.base import clone

from .._base.runtime import show_progress
from .._base.sklearn_compat import check_parameters
from .._base.types import GraphLike
from .._measures.scale import Scale
from .._network.build import union_of
from .._network.by_node import matching_rows
from .._network.inputs import graph_form
from .._network.network import Network
from .base import RadialEmbedding, State
from .groups import Groups, as_clusterer, resolve_groups
from .problem import Centrality, Reader, build_problem


def embed_sequence(
    estimator: RadialEmbedding, graphs: Iterable[GraphLike]
) -> list[RadialEmbedding]:
    """Lay out each state of a changing network, starting from the one before.

    Nodes are matched by label, and may come and go. All states share one centrality scale and one
    outer radius, so a node moves inward only when its centrality rises. The estimator's
    ``stability`` trades stress for steadiness. :class:`Communities` are found once, in all states
    together, so each keeps its wedge and its colour.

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
    with show_progress(estimator.verbose):
        states = measure_states(estimator, graphs)
        groups = None
        if as_clusterer(estimator.groups, states.networks[0]):
            groups = resolve_groups(estimator.groups, *states.union())
    return states.fit(estimator, groups)


class States(NamedTuple):
    """The states of a network, measured on one scale. A single graph is a sequence of one."""

    inputs: list[GraphLike]
    networks: list[Network]
    centralities: list[Centrality]
    scale: Scale

    def union(self) -> tuple[Network, np.ndarray]:
        """All nodes and edges that any state has, and each node's greatest centrality."""
        if len(self.networks) == 1:
            return self.networks[0], self.centralities[0].values
        whole = union_of(self.networks)
        greatest = np.full(whole.n_nodes, -np.inf)
        for network, centrality in zip(self.networks, self.centralities):
            np.maximum.at(greatest, matching_rows(whole.nodes, network.nodes), centrality.values)
        return whole, greatest

    def fit(self, estimator: RadialEmbedding, groups: Groups | None) -> list[RadialEmbedding]:
        """Fit each state from the one before. The groups are those of the union."""
        fits: list[RadialEmbedding] = []
        nodes = list(dict.fromkeys(chain(*(network.nodes for network in self.networks))))
        for X, network, centrality in zip(self.inputs, self.networks, self.centralities):
            fit = clone(estimator)
            if fits:  # A copy of the last fit starts from it.
                fit = copy.copy(fits[-1]).set_params(**fit.get_params(deep=False))
            own = groups and groups.of_rows(matching_rows(nodes, network.nodes))
            fits.append(fit.fit(State(X, centrality, self.scale, own)))
        return fits


def measure_states(
    estimator: RadialEmbedding, graphs: list[GraphLike], diameter: float | None = None
) -> States:
    reader, measured = Reader.of(estimator), []
    for graph in graphs:
        # Every state's dissimilarities at once would fill memory, so they are computed again.
        problem = build_problem(estimator, reader.read(graph), diameter=diameter)
        measured.append((problem.network, problem.centrality, problem.diameter, problem.span))
    networks, centralities, diameters, spans = map(list, zip(*measured))
    values = np.concatenate([centrality.values for centrality in centralities])
    span = None if None in spans else (float(np.min(spans)), float(np.max(spans)))
    return States(
        graphs, networks, centralities, Scale.fit(estimator.radius, values, max(diameters), span)
    )
