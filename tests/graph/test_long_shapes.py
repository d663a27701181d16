import igraph
import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path

from sklearn_ccembed import (
    ClosenessCentrality,
    EigenvectorCentrality,
    MarkovCentrality,
    ShortestPathDistance,
    as_network,
)
from sklearn_ccembed._graph import closeness, graph_distances


def test_closeness_with_folded_trees_matches_igraph():
    graph = nx.gnm_random_graph(12_000, 13_000, seed=0)
    peer = igraph.Graph.from_networkx(graph)
    parts = peer.connected_components()
    reach = (np.array(parts.sizes())[parts.membership] - 1) / (len(graph) - 1)
    values = ClosenessCentrality().compute(as_network(graph))
    np.testing.assert_allclose(values, np.nan_to_num(peer.closeness()) * reach, rtol=1e-9)


def test_tiles_change_no_distance(monkeypatch):
    graph = nx.disjoint_union_all([nx.path_graph(9), nx.grid_2d_graph(30, 80), nx.empty_graph(2)])
    network, sampled = as_network(graph), ClosenessCentrality(n_sources=50, random_state=0)
    before = sampled.compute(network)
    for module in (closeness, graph_distances):
        monkeypatch.setattr(module, "TILED_NODES", 100)
    monkeypatch.setattr(graph_distances, "_REORDERED_NODES", 100)
    np.testing.assert_allclose(sampled.compute(network), before)
    rows = np.arange(0, len(graph), 97)
    expected = shortest_path(network.adjacency, indices=rows)
    np.testing.assert_array_equal(ShortestPathDistance().compute(network, rows), expected)


def test_eigenvector_of_a_long_strip_is_a_product_of_sines():
    waves = [np.sin(np.pi * np.arange(1, n + 1) / (n + 1)) for n in (3, 5000)]
    expected = np.outer(*waves).ravel()
    values = EigenvectorCentrality().compute(as_network(nx.grid_2d_graph(3, 5000)))
    np.testing.assert_allclose(values, expected / np.linalg.norm(expected), atol=1e-8)


def test_sampled_markov_centrality_on_a_long_thin_graph():
    network = as_network(nx.connected_watts_strogatz_graph(1500, 4, 0.01, seed=0))
    exact = MarkovCentrality(n_sources=None).compute(network)
    drawn = MarkovCentrality(n_sources=128, random_state=0).compute(network)
    assert 0 < np.abs(drawn - exact).max() < 0.05 * np.ptp(exact)
