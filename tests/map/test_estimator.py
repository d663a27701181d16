"""CentralityMap, and the one way through the stages."""

import pickle
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc
from sklearn_ccembed._fit import measure
from sklearn_ccembed._graph.graph_distances import ShortestPaths
from tests.helpers import assert_on_rings, hops, plain_stress
from tests.map.test_map_layout import planted


def mean_turn(before, after):
    return np.abs(np.angle((after @ [1, 1j]) * (before @ [1, -1j]))).mean()


def rewired(graph, count=30):
    graph = graph.copy()
    nx.double_edge_swap(graph, count, max_tries=10_000, seed=0)
    return graph


@pytest.mark.slow
@pytest.mark.parametrize("graph", [planted(), nx.grid_2d_graph(6, 30), nx.wheel_graph(9)])
def test_its_layout_is_the_map(graph):
    model = cc.CentralityMap(centrality="degree", random_state=0).fit(graph)
    layout = cc.map_layout(graph, "degree")
    assert_on_rings(model)
    np.testing.assert_array_equal(model.embedding_, layout.positions)
    np.testing.assert_array_equal(model.transform(graph), layout.positions)
    again = pickle.loads(pickle.dumps(model)).layout_
    assert (again.wedges, again.explain(), again.style) == (layout.wedges, layout.explain(), "map")


def test_it_chains_after_transformers_and_tunes(karate):
    steps = cc.BetweennessCentrality(), cc.CommuteTimeDistance(), cc.CentralityMap(random_state=0)
    alone = cc.CentralityMap(centrality="betweenness", dissimilarity="commute_time", random_state=0)
    pipe = make_pipeline(*steps)
    np.testing.assert_array_equal(pipe.fit_transform(karate), alone.fit_transform(karate))

    grid = {"centralitymap__groups": ["auto", None], "centralitymap__method": ["mds", "lle"]}
    search = GridSearchCV(pipe, grid, cv=cc.WholeGraph()).fit(cc.as_network(karate))
    assert len(set(search.cv_results_["mean_test_score"])) == 4
    best = search.best_estimator_[-1].embedding_
    assert search.best_score_ == pytest.approx(-plain_stress(hops(karate), best))


def test_a_method_brings_its_settings_and_stays_unchanged(karate):
    method = cc.CentralityMDS(smoothness=300)
    smooth, plain = (
        cc.CentralityMap(3, method=given, random_state=0).fit_transform(karate)
        for given in (method, "mds")
    )
    first, second = np.transpose(karate.edges)
    lengths = [np.linalg.norm(x[first] - x[second], axis=1).mean() for x in (smooth, plain)]
    assert lengths[0] < 0.95 * lengths[1]
    assert method.get_params() == cc.CentralityMDS(smoothness=300).get_params()


def test_weights_and_directions_as_in_as_network(karate, tmp_path):
    layout = cc.map_layout(karate, "degree", strength="weight")
    strengths = [strength for _, strength in karate.degree(weight="weight")]
    np.testing.assert_allclose(layout.centrality * 33, strengths)
    (tmp_path / "a.csv").write_text("from,to\na,b\nc,b\nb,d\n")
    layout = cc.map_layout(tmp_path / "a.csv", "in_degree", directed=True)
    np.testing.assert_allclose(layout.centrality * 3, [0, 2, 0, 1])


@pytest.mark.slow
@pytest.mark.parametrize("stability", [0.2, 0.3])
def test_stability_is_used_at_any_value(stability):
    graphs = [planted(), rewired(planted())]

    def last_state(value):
        model = cc.CentralityMap(centrality="degree", stability=value, random_state=0)
        return cc.embed_sequence(model, graphs)[1].embedding_

    # In wedges the solver is LLE, whose own default is 0.2.
    assert np.array_equal(last_state(stability), last_state("auto")) == (stability == 0.2)


def test_a_warm_map_is_steadier_than_a_fresh_one():
    model = cc.CentralityMap(centrality="degree", warm_start=True, random_state=0)
    before = model.fit_transform(planted())
    warm = model.fit_transform(rewired(planted()))
    fresh = model.set_params(warm_start=False).fit_transform(rewired(planted()))
    assert mean_turn(before, warm) < 0.1
    assert mean_turn(before, warm) < mean_turn(before, fresh) / 2


def test_states_share_their_wedges_scale_and_solver():
    graphs = [planted(4), planted(6), rewired(planted(6))]
    layouts = [fit.layout_ for fit in cc.embed_sequence(cc.CentralityMap(), graphs)]
    assert len({(layout.wedges, layout.scale) for layout in layouts}) == 1
    meshes = [nx.grid_2d_graph(5, 30), nx.grid_2d_graph(5, 32)]
    fits = cc.embed_sequence(cc.CentralityMap(random_state=0), meshes)
    assert len({fit.layout_.explain().split("Angles")[1].split("Edges")[0] for fit in fits}) == 1


@pytest.fixture
def searches(monkeypatch):
    """How often all the distances of a graph are computed, by its number of nodes."""
    counts = Counter()
    matrix = ShortestPaths.matrix

    def counted(self, *args):
        counts[self.n] += 1
        return matrix(self, *args)

    monkeypatch.setattr(ShortestPaths, "matrix", counted)
    return counts


def test_distances_are_computed_once_though_two_solvers_are_tried(searches):
    assert "both were tried" in cc.map_layout(nx.grid_2d_graph(5, 30)).explain()
    assert searches == {150: 1}


@pytest.mark.parametrize(("room", "expected"), [(1300, {20: 1, 30: 1}), (1299, {20: 1, 30: 2})])
def test_a_sequence_keeps_its_distances_while_it_has_room(searches, monkeypatch, room, expected):
    monkeypatch.setattr(measure, "_MOST_PAIRS_KEPT", room)
    cc.embed_sequence(cc.CentralityLLE(), [nx.path_graph(20), nx.path_graph(30)])
    assert searches == expected


@pytest.mark.parametrize(
    ("change", "keeps_scale"),
    [
        ({"centrality": cc.DegreeCentrality(), "radius": cc.LinearRadius(inner=0.1)}, True),
        ({"centrality": "closeness"}, False),
        ({"dissimilarity": "commute_time"}, False),
        ({"radius": cc.LinearRadius(inner=0.2)}, False),
    ],
)
def test_a_warm_start_keeps_the_scale_only_under_the_same_settings(change, keeps_scale):
    model = cc.CentralityLLE(centrality="degree", radius=cc.LinearRadius(inner=0.1))
    model.fit(nx.lollipop_graph(10, 10)).set_params(warm_start=True, **change)
    warm = model.fit(nx.path_graph(15)).radii_
    fresh = model.set_params(warm_start=False).fit(nx.path_graph(15)).radii_
    assert np.allclose(warm, fresh) != keeps_scale


@pytest.mark.slow
def test_a_warm_start_keeps_found_communities_in_their_order(Estimator):
    graph = nx.random_partition_graph([20] * 7, 0.4, 0.01, seed=2)
    model = Estimator(groups=cc.Communities(), warm_start=True, random_state=0)
    before = model.fit_transform(graph) @ [1, 1j]
    turns = []
    for edge in [(0, 50), (25, 130), (70, 110)]:
        graph.add_edge(*edge)
        after = model.fit_transform(graph) @ [1, 1j]
        turns.append(np.abs(np.angle(after * before.conj())).mean())
        before = after
    assert max(turns) < np.radians(20)
