import igraph
import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path

from sklearn_ccembed import (
    ClosenessCentrality,
    EigenvectorCentrality,
    HarmonicCentrality,
    MarkovCentrality,
    ShortestPathDistance,
    as_network,
)
from sklearn_ccembed._graph.search import deep, search


@pytest.mark.slow
def test_closeness_with_folded_trees_matches_igraph():
    graph = nx.gnm_random_graph(12_000, 13_000, seed=0)
    peer = igraph.Graph.from_networkx(graph)
    parts = peer.connected_components()
    reach = (np.array(parts.sizes())[parts.membership] - 1) / (len(graph) - 1)
    values = ClosenessCentrality().compute(as_network(graph))
    np.testing.assert_allclose(values, np.nan_to_num(peer.closeness()) * reach, rtol=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "name", "value"),
    [(deep, "DEEPEST", deep.DEEPEST), (deep, "_MOST_VISITS", 2), (search, "DEEPEST", 0)],
    ids=["passes", "passes that give up", "single searches"],
)
def test_hops_in_a_deep_graph_match_scipy(monkeypatch, module, name, value):
    streets = nx.grid_2d_graph(12, 90)
    streets.remove_edges_from(list(streets.edges)[::7])
    graph = nx.disjoint_union_all(
        [nx.path_graph(9), streets, nx.empty_graph(2), nx.cycle_graph(50)]
    )
    network = as_network(graph)
    monkeypatch.setattr(module, name, value)
    hops, rows = shortest_path(network.adjacency), np.arange(0, len(graph), 23)
    np.testing.assert_array_equal(ShortestPathDistance().compute(network, rows), hops[rows])
    inverses = np.divide(1, hops, out=np.zeros_like(hops), where=hops > 0)
    np.testing.assert_allclose(HarmonicCentrality().compute(network), inverses.sum(axis=1))
    expected = list(nx.closeness_centrality(graph).values())
    np.testing.assert_allclose(ClosenessCentrality().compute(network), expected)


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
