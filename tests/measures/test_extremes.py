"""Sparse directed graphs past the switch to sampling, and weights of many orders of magnitude."""

import warnings
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sklearn_ccembed as cc

N = 1500
SPARSE = {
    "random": lambda: nx.gnm_random_graph(N, N, seed=3, directed=True),
    "citations": lambda: nx.DiGraph(
        [(max(edge), min(edge)) for edge in nx.barabasi_albert_graph(N, 2, seed=3).edges]
    ),
    "chart": lambda: nx.bfs_tree(nx.balanced_tree(3, 6), 0),
    "chain": lambda: nx.path_graph(400, nx.DiGraph),
}


def with_lengths(graph, spread):
    lengths = np.random.default_rng(0).lognormal(0, spread, graph.size())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, lengths)), "km")
    return cc.as_network(graph, length="km" if spread else None)


@pytest.mark.slow
@pytest.mark.parametrize("spread", [0, 2])
@pytest.mark.parametrize("kind", SPARSE)
@pytest.mark.parametrize(
    ("cls", "peer"),
    [
        (cc.ClosenessCentrality, nx.closeness_centrality),
        (cc.HarmonicCentrality, nx.harmonic_centrality),
    ],
)
def test_a_sample_along_arcs_keeps_the_leaders_and_gives_no_false_zero(cls, peer, kind, spread):
    graph = SPARSE[kind]()
    values = cls(directed=True, n_sources=128).compute(with_lengths(graph, spread))
    by_node = peer(graph, distance="km")
    right = np.array([by_node[node] for node in graph])
    np.testing.assert_array_equal(values > 0, right > 0)
    np.testing.assert_allclose(np.sort(values)[-10:], np.sort(right)[-10:], rtol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("spread", [0, 2])
@pytest.mark.parametrize("kind", ["random", "citations", "chart"])
def test_sampled_betweenness_along_arcs_misses_no_short_path(kind, spread):
    graph = SPARSE[kind]()
    network = with_lengths(graph, spread)
    values = cc.BetweennessCentrality(directed=True, n_sources=256).compute(network)
    right = np.array(list(nx.betweenness_centrality(graph, weight="km").values()))
    np.testing.assert_array_equal(values > 0, right > 0)
    assert values.sum() == pytest.approx(right.sum(), rel=0.2)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.integers(0, 1000), st.booleans())
def test_betweenness_with_wide_lengths_is_that_of_exact_fractions(seed, directed):
    graph = nx.gnm_random_graph(9, 13, seed=seed, directed=directed)
    lengths = np.random.default_rng(seed).choice([1, 2, 10**11], graph.size()).tolist()
    nx.set_edge_attributes(graph, dict(zip(graph.edges, lengths)), "km")
    values = cc.BetweennessCentrality(directed=directed).compute(cc.as_network(graph, length="km"))
    right = nx.betweenness_centrality(graph, weight=lambda a, b, edge: Fraction(edge["km"]))
    np.testing.assert_allclose(values, list(right.values()), atol=1e-9)


def two_triangles(strength, with_detour=False):
    graph = nx.barbell_graph(3, 0)
    if with_detour:
        graph.add_edge(0, 5)
    nx.set_edge_attributes(graph, 1.0, "w")
    graph[2][3]["w"] = strength
    return cc.as_network(graph, strength="w")


@pytest.mark.parametrize(
    "cls", [cc.BetweennessCentrality, cc.MarkovCentrality, cc.CommuteTimeDistance]
)
def test_a_range_that_rounding_can_spoil_is_named(cls):
    with pytest.warns(UserWarning, match=r"a factor of 2e\+12"):
        cls().fit_transform(two_triangles(5e-13))
    with warnings.catch_warnings(action="error"):
        cls().fit_transform(two_triangles(2e-12))
        cls().fit_transform(two_triangles(1e-20, with_detour=True))


def test_commute_time_is_right_just_short_of_the_warning():
    distance = cc.CommuteTimeDistance().fit_transform(two_triangles(2e-12))[0, 5]
    assert distance**2 == pytest.approx(12 * (4 / 3 + 1 / 2e-12), rel=1e-3)


@pytest.mark.parametrize("cls", [cc.CentralityMDS, cc.CentralityLLE, cc.CentralityMap])
@pytest.mark.parametrize("groups", [None, list("aab")])
def test_a_runner_up_may_all_but_touch_the_centre(cls, groups):
    graph = nx.Graph([("a", "b", {"w": 1e8}), ("b", "c", {"w": 1})])
    model = cls(centrality="degree", radius="linear", groups=groups, random_state=0)
    positions = model.fit_transform(cc.as_network(graph, strength="w"))
    np.testing.assert_allclose(np.linalg.norm(positions, axis=1), model.radii_, rtol=1e-6)


def test_resampled_pagerank_follows_directions_in_a_map():
    graph = nx.gnp_random_graph(30, 0.1, seed=1, directed=True)
    measure = cc.ResampledCentrality("pagerank", n_resamples=2)
    right = list(nx.pagerank(graph, tol=1e-12).values())
    np.testing.assert_allclose(cc.map_layout(graph, measure).centrality, right, rtol=1e-5)
    assert measure.centrality == "pagerank"
