"""Eigenvector, HITS and Katz on awkward families, on both sides of each change of solver."""

import random
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sklearn_ccembed as cc
from sklearn_ccembed._graph.spectral import directed_eigenvector, perron, symmetric


def power_limit(matrix, start):
    """The limit of the power iteration, by its definition. With no subtraction, nothing cancels."""
    power = matrix / matrix.max() + np.eye(len(matrix))
    for _ in range(34):
        power = power @ power
        power /= power.max()
    vector = power @ start
    return vector / np.linalg.norm(vector)


def citations(n, n_cited, n_mutual, seed=0):
    rng = random.Random(seed)
    graph = nx.empty_graph(n, nx.DiGraph)
    graph.add_edges_from(
        (i, max(0, i - rng.randint(1, 30))) for i in range(1, n) for _ in range(n_cited)
    )
    graph.add_edges_from(edge[::-1] for edge in rng.sample(list(graph.edges), n_mutual))
    return graph


def with_edges(graph, *edges):
    graph.add_edges_from(edges)
    return graph


def random_digraph(n, seed=0):
    graph = nx.gnm_random_graph(n, 3 * n, seed, directed=True)
    return with_edges(graph, *nx.cycle_graph(n, nx.DiGraph).edges)


def twice(graph):
    return nx.disjoint_union(graph, graph)


DIRECTED = {
    "loop with a shortcut": lambda n: with_edges(nx.cycle_graph(n, nx.DiGraph), (0, 2)),
    "loop with a tail": lambda n: with_edges(nx.cycle_graph(n, nx.DiGraph), (0, n), (n + 1, 5)),
    "citations": lambda n: citations(2 * n, 4, 1),
    "dense citations": lambda n: citations(2 * n, 8, 3),
    "citations in one strong component": lambda n: with_edges(citations(n, 8, 0), (0, n - 1)),
    "random": random_digraph,
    "equal components": lambda n: twice(random_digraph(n)),
    "equal components in a chain": lambda n: with_edges(twice(random_digraph(n)), (0, n)),
    "equal components, one fed": lambda n: with_edges(twice(random_digraph(n)), (-1, 0), (-2, -1)),
    "a nearly equal component downstream": lambda n: with_edges(
        twice(nx.cycle_graph(n, nx.DiGraph)), (0, 2), (5, n)
    ),
    "mutual tree": lambda n: nx.DiGraph(nx.full_rary_tree(3, n)),
}
UNDIRECTED = {
    "ring": nx.cycle_graph,
    "path": nx.path_graph,
    "tree": lambda n: nx.full_rary_tree(2, n),
    "barbell": lambda n: nx.barbell_graph(n // 2 - 10, 20),
    "equal stars": lambda n: nx.disjoint_union_all([nx.star_graph(9)] * (n // 10)),
    "unlike parts with one eigenvalue": lambda n: nx.disjoint_union_all(
        [nx.star_graph(4), nx.cycle_graph(n), nx.path_graph(7)]
    ),
    "equal paths": lambda n: nx.disjoint_union_all([nx.path_graph(k) for k in (n, n, n - 1, 1)]),
}
SIZES = [24, 200]


def assert_is_limit(graph):
    got = cc.EigenvectorCentrality(directed=graph.is_directed()).compute(cc.as_network(graph))
    expected = power_limit(nx.to_numpy_array(graph).T, np.ones(len(graph)))
    np.testing.assert_allclose(got, expected, atol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize("family", DIRECTED)
def test_the_directed_eigenvector_is_the_limit_from_all_ones(family, n):
    assert_is_limit(DIRECTED[family](n))


@given(n=st.integers(2, 14), n_arcs=st.integers(1, 18), seed=st.integers(0, 9999))
def test_the_limit_on_small_graphs_with_many_equal_components(n, n_arcs, seed):
    rng = np.random.default_rng(seed)
    graph = nx.empty_graph(n, nx.DiGraph)
    graph.add_edges_from([(0, 1), (1, 0), *rng.integers(n, size=(n_arcs, 2)).tolist()])
    assert_is_limit(graph)


def test_a_component_that_does_not_settle_is_solved_directly(monkeypatch):
    graph = with_edges(twice(nx.cycle_graph(30, nx.DiGraph)), (0, 2), (5, 30))
    nx.set_edge_attributes(graph, 1.0, "weight")
    graph[0][2]["weight"] = 1e-4
    calls = []
    solve = directed_eigenvector.solve_shifted
    monkeypatch.setattr(
        directed_eigenvector, "solve_shifted", lambda *args: calls.append(1) or solve(*args)
    )
    got = cc.EigenvectorCentrality(directed=True).compute(cc.as_network(graph, strength="weight"))
    assert calls
    np.testing.assert_allclose(got, power_limit(nx.to_numpy_array(graph).T, np.ones(60)), atol=1e-6)


def test_values_that_outgrow_a_float_on_the_way():
    # Each layer has four times the walks of the one before, and there are 600.
    layers = [range(4 * k + 2, 4 * k + 6) for k in range(600)]
    arcs = [(a, b) for one, two in zip(layers, layers[1:]) for a in one for b in two]
    graph = nx.DiGraph([(0, 1), (1, 0), (1, 2), *arcs])
    network = cc.as_network(graph)
    got = dict(zip(network.nodes, cc.EigenvectorCentrality(directed=True).compute(network)))
    last = np.sqrt(15) / 8
    assert [got[layer[0]] for layer in layers[-2:]] == pytest.approx([last / 4, last])


@pytest.fixture(params=["Lanczos", "inverse iteration"])
def either_solver(request, monkeypatch):
    if request.param == "Lanczos":
        monkeypatch.setattr(symmetric, "_THIN_DEPTH", np.inf)
    else:
        monkeypatch.setattr(symmetric, "_MOST_STEPS", 0)


@pytest.mark.slow
@pytest.mark.parametrize("family", UNDIRECTED)
def test_the_eigenvector_is_the_limit_from_all_ones(family, either_solver):
    assert_is_limit(UNDIRECTED[family](210))


HITS = {
    "tree": lambda: nx.balanced_tree(2, 7, nx.DiGraph),
    "loop": lambda: nx.cycle_graph(300, nx.DiGraph),
    "zigzag": lambda: nx.DiGraph([(a, b)[:: 1 - 2 * (a % 2)] for a, b in nx.path_graph(300).edges]),
    "unlike stars": lambda: nx.DiGraph(
        [(k, -1) for k in range(150)] + [(-2, k) for k in range(150)]
    ),
    "equal components": lambda: twice(random_digraph(120)),
    "citations": lambda: citations(300, 4, 1),
}


@pytest.mark.parametrize("family", HITS)
def test_hits_is_the_limit_from_all_ones(family, either_solver):
    graph = HITS[family]()
    matrix = nx.to_numpy_array(graph)
    hubs = power_limit(matrix @ matrix.T, np.ones(len(graph)))
    authorities = matrix.T @ hubs
    network = cc.as_network(graph)
    for measure, expected in ((cc.HubCentrality(), hubs), (cc.AuthorityCentrality(), authorities)):
        np.testing.assert_allclose(measure.compute(network), expected / expected.sum(), atol=1e-6)


def test_like_nodes_get_the_very_same_hub_score():
    values = cc.HubCentrality().compute(cc.as_network(HITS["tree"]()))
    assert len(set(values[:127])) == 1


@pytest.mark.slow
@pytest.mark.parametrize("n", SIZES)
@pytest.mark.parametrize("family", ["loop with a shortcut", "dense citations", "random", "path"])
def test_katz_takes_every_alpha_below_the_true_limit(family, n):
    graph = (DIRECTED | UNDIRECTED)[family](n)
    parts = nx.strongly_connected_components(nx.DiGraph(graph))
    largest = max(np.linalg.eigvals(nx.to_numpy_array(graph.subgraph(p))).real.max() for p in parts)
    network = cc.as_network(graph)
    expected = nx.katz_centrality_numpy(graph, 0.98 / largest)
    got = cc.KatzCentrality(alpha=0.98 / largest).compute(network)
    np.testing.assert_allclose(got, list(expected.values()), atol=1e-8)
    with pytest.raises(ValueError, match=f"largest eigenvalue, {1 / largest:.4g},"):
        cc.KatzCentrality(alpha=1.001 / largest).compute(network)


@pytest.mark.parametrize(("degree", "alpha"), [(9, 0.1), (10, 0.085)])
def test_the_default_alpha_is_lowered_only_near_the_limit(degree, alpha):
    graph = with_edges(nx.complete_graph(degree + 1, nx.DiGraph), (0, "tail"))
    expected = list(nx.katz_centrality_numpy(graph, alpha).values())
    np.testing.assert_allclose(cc.KatzCentrality().compute(cc.as_network(graph)), expected)


@pytest.mark.parametrize(("width", "is_factorised"), [(3, True), (40, False)])
def test_only_a_thin_graph_leaves_lanczos_early(width, is_factorised, monkeypatch):
    monkeypatch.setattr(symmetric, "_MOST_STEPS_WHEN_THIN", 10)
    graph = nx.grid_2d_graph(width, 60)
    factorise = mock.Mock(wraps=symmetric._inverse_iteration)
    monkeypatch.setattr(symmetric, "_inverse_iteration", factorise)
    values = cc.EigenvectorCentrality().compute(cc.as_network(graph))
    assert factorise.called == is_factorised
    # A grid's leading eigenvector is a product of sines.
    angles = np.pi * (np.array(list(graph)) + 1) / (width + 1, 60 + 1)
    sines = np.sin(angles).prod(axis=1)
    np.testing.assert_allclose(values, sines / np.linalg.norm(sines), atol=1e-8)


@pytest.mark.parametrize("n", [perron.LEAST_ARNOLDI_NODES - 1, perron.LEAST_ARNOLDI_NODES])
def test_the_smallest_uneven_cycles(n):
    graph = nx.cycle_graph(n, nx.DiGraph)
    nx.set_edge_attributes(graph, {edge: 1 + 3 * edge[0] for edge in graph.edges}, "weight")
    network = cc.as_network(graph, strength="weight", repeats="closest")
    values, vectors = np.linalg.eig(nx.to_numpy_array(graph).T)
    expected = np.abs(vectors[:, values.real.argmax()])
    np.testing.assert_allclose(cc.EigenvectorCentrality(directed=True).compute(network), expected)
