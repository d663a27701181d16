import random

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from sklearn.utils.estimator_checks import check_estimator

from sklearn_ccembed import Communities, as_network, read_network
from tests.helpers import graphs, real


@given(graphs().filter(nx.number_of_edges))
def test_modularity_is_networkxs_and_communities_are_connected(graph):
    fit = Communities(resolution=1.3).fit(as_network(graph, strength="w"))
    parts = [np.flatnonzero(fit.labels_ == k).tolist() for k in range(fit.labels_.max() + 1)]
    assert fit.modularity_ == pytest.approx(nx.community.modularity(graph, parts, "w", 1.3))
    assert all(nx.is_connected(graph.subgraph(part)) for part in parts)
    assert sorted(map(len, parts), reverse=True) == list(map(len, parts))


@pytest.mark.parametrize(
    "name", ["dolphins.gml", "out.arenas-jazz", "Erdos02.net", "power.gml", "p2p-Gnutella04.txt"]
)
def test_as_good_as_igraphs_leiden(name):
    network = read_network(real(name))
    graph = igraph.Graph(network.n_nodes, np.transpose(network.adjacency.nonzero())).simplify()
    random.seed(0)
    theirs = graph.community_leiden("modularity", n_iterations=10).membership
    assert graph.modularity(Communities().fit_predict(network)) > graph.modularity(theirs) - 0.01


def test_weights_and_resolution():
    graph = nx.complete_graph(8)
    nx.set_edge_attributes(graph, {(a, b): 1 + 9 * (a % 2 == b % 2) for a, b in graph.edges}, "w")
    assert Communities().fit_predict(as_network(graph, strength="w")).tolist() == [0, 1] * 4
    assert Communities().fit_predict(graph).max() == 0
    assert Communities(resolution=9).fit_predict(graph).max() == 7


def test_is_a_scikit_learn_clusterer():
    square = "a square table is taken for an adjacency"
    failed = [r for r in check_estimator(Communities(), on_fail=None) if r["status"] == "failed"]
    assert all("could be an adjacency" in str(r["exception"]) for r in failed), square
