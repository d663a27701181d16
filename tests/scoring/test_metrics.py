from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from scipy.spatial.distance import cdist
from sklearn.pipeline import make_pipeline

from sklearn_ccembed import CentralityMDS, DegreeCentrality, as_network, metrics
from sklearn_ccembed._graph.crossings import count_crossings
from tests.helpers import graphs, hops, plain_stress


def layout(n, seed=0):
    return np.random.default_rng(seed).random((n, 2))


@given(graphs().filter(lambda graph: graph.edges))
def test_stress_matches_the_formula_at_any_scale(graph):
    X, positions = as_network(graph, length="w"), layout(len(graph))
    expected = pytest.approx(plain_stress(hops(graph, "w"), positions), abs=1e-12)
    assert metrics.normalized_stress(X, positions) == expected
    assert metrics.normalized_stress(X, dict(enumerate(1e3 * positions))) == expected


def test_stress_of_tables_matrices_and_samples():
    X, positions = np.random.default_rng(1).random((400, 5)), layout(400)
    D = cdist(X, X, "cityblock")
    expected = plain_stress(D, positions)
    assert metrics.normalized_stress(X, positions, metric="cityblock") == pytest.approx(expected)
    assert metrics.normalized_stress(D, positions, metric="precomputed") == pytest.approx(expected)
    sampled = metrics.normalized_stress(X, positions, metric="cityblock", n_sources=100)
    assert 0 < abs(sampled - expected) < 0.02
    assert metrics.normalized_stress(X, 0 * positions) == 1


@given(graphs(12))
def test_crossings_match_solving_for_each_intersection(graph):
    P, expected = layout(len(graph)), 0
    for (a, b), (c, d) in combinations(graph.edges, 2):
        if len({a, b, c, d}) == 4:
            s, t = np.linalg.solve(np.column_stack((P[b] - P[a], P[c] - P[d])), P[c] - P[a])
            expected += 0 < s < 1 and 0 < t < 1
    assert metrics.edge_crossings(graph, P) == expected


def test_touching_is_no_crossing():
    assert metrics.edge_crossings(nx.Graph([(0, 1), (2, 3)]), [[0, 0], [2, 0], [1, 0], [1, 1]]) == 0


def test_sampled_crossings_are_close():
    first, second = np.random.default_rng(0).integers(0, 2000, (2, 8000))
    exact = count_crossings(layout(2000), first, second)
    assert 0 < abs(count_crossings(layout(2000), first, second, 3e6) / exact - 1) < 0.08


def test_neighborhood_preservation(karate):
    P = layout(34)
    nearest = np.argsort(cdist(P, P), axis=1)[:, 1:]
    sets = [(set(karate[n]), set(nearest[n, : karate.degree[n]])) for n in karate]
    expected = np.mean([len(a & b) / len(a | b) for a, b in sets])
    assert metrics.neighborhood_preservation(karate, P) == pytest.approx(expected)
    assert metrics.neighborhood_preservation(nx.cycle_graph(9), nx.circular_layout(range(9))) == 1


def test_radial_error():
    assert metrics.radial_error([4, 2], [[3, 4], [0, 2]]) == 0.125
    assert metrics.radial_error({"b": 1, "a": 2}, {"a": [0, 6], "b": [3, 0]}, rescale=True) == 0
    with pytest.raises(ValueError, match="each of 2 nodes"):
        metrics.radial_error([1], [[3, 4], [0, 2]])


@pytest.mark.parametrize(
    "metric", [metrics.normalized_stress, metrics.edge_crossings, metrics.neighborhood_preservation]
)
def test_positions_are_matched_to_the_graph_by_node(karate, metric):
    drawn = replace(CentralityMDS().fit(karate).layout_, positions=layout(34))
    backwards = nx.empty_graph(reversed(list(karate)))
    backwards.add_edges_from(karate.edges)
    expected = pytest.approx(metric(karate, drawn.positions))
    assert metric(backwards, drawn.positions) != expected
    for positions in (drawn, drawn.to_dict(), drawn.to_frame()[["x", "y"]]):
        assert metric(backwards, positions) == expected


def test_scorers_see_through_a_pipeline(karate):
    pipe = make_pipeline(DegreeCentrality(), CentralityMDS(center=True)).fit(karate)
    P = pipe[-1].embedding_
    assert metrics.normalized_stress_scorer(pipe, karate) == -metrics.normalized_stress(karate, P)
    assert metrics.edge_crossings_scorer(pipe, karate) == -metrics.edge_crossings(karate, P)
    assert metrics.neighborhood_preservation_scorer(pipe, karate) == (
        metrics.neighborhood_preservation(karate, P)
    )
    assert (
        metrics.radial_error_scorer(pipe, karate) == -metrics.radial_error(pipe[-1].radii_, P) < 0
    )
