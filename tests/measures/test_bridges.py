import pickle

import networkx as nx
import numpy as np
import pytest
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc
from sklearn_ccembed._fit.wedges import clusters
from sklearn_ccembed._graph.communities.structure import Evidence
from sklearn_ccembed._map.compare import on_other_rings
from sklearn_ccembed._measures import communities

KINDS = pytest.mark.parametrize(
    ("directed", "weight"), [(False, None), (False, "weight"), (True, None), (True, "weight")]
)


def random_graph(directed):
    graph = nx.gnm_random_graph(30, 130, seed=1, directed=directed)
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: rng.uniform(0.2, 5) for edge in graph.edges}, "weight")
    graph.add_node(30)
    nx.set_node_attributes(graph, {node: node % 4 for node in graph}, "team")
    return graph


def edges_to_other_groups(graph, labels):
    label = dict(zip(graph, labels))
    return [sum(label[other] != label[node] for other in graph[node]) for node in graph]


@KINDS
def test_bridge_strength_is_networkxs_boundary(directed, weight):
    graph = random_graph(directed)
    expected = []
    for node in graph:
        others = [other for other in graph if other % 4 != node % 4]
        boundary = nx.edge_boundary(graph, [node], others, data=weight or "none", default=1)
        expected.append(sum(strength for *_, strength in boundary))
    measure = cc.BridgeCentrality(groups="team", directed=directed)
    np.testing.assert_allclose(measure.compute(cc.as_network(graph, strength=weight)), expected)


@KINDS
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_participation_is_bctpys(directed, weight):
    bct = pytest.importorskip("bct")
    graph = random_graph(directed)
    expected = bct.participation_coef(nx.to_numpy_array(graph, weight=weight), np.arange(31) % 4)
    graph.add_edge(3, 3, weight=9)
    measure = cc.ParticipationCoefficient(groups="team", directed=directed)
    values = measure.compute(cc.as_network(graph, strength=weight))
    np.testing.assert_allclose(values, expected, atol=1e-12)


@KINDS
def test_effective_size_is_networkxs(directed, weight):
    graph = random_graph(directed)
    graph.add_edge(2, 5, weight=1)  # networkx gives NaN to a node that no edge leaves.
    expected = nx.effective_size(graph, nodes=range(30), weight=weight)
    graph.add_edge(3, 3, weight=9)
    values = cc.EffectiveSize(directed=directed).compute(cc.as_network(graph, strength=weight))
    np.testing.assert_allclose(values, [*expected.values(), 0])


def test_nodes_without_a_label_are_no_group():
    network = cc.as_network(nx.star_graph(4))
    groups = ["a", "a", "b", None, np.nan]
    assert cc.BridgeCentrality(groups=groups).compute(network).tolist() == [1, 0, 1, 0, 0]
    assert cc.ParticipationCoefficient(groups=groups).compute(network)[0] == 0.5
    assert not cc.BridgeCentrality(groups=[None] * 5).compute(network).any()


@pytest.mark.parametrize("groups", ["auto", "club", "communities", cc.Communities(2.0)])
def test_a_layout_measures_by_its_wedges(karate, groups):
    layout = cc.map_layout(karate, "bridge", groups=groups)
    assert len(layout.wedges) > 1
    assert layout.centrality.tolist() == edges_to_other_groups(karate, layout.groups)


def test_the_groups_are_found_once(karate, monkeypatch):
    calls = []
    leiden = communities.leiden
    monkeypatch.setattr(communities, "leiden", lambda *args: calls.append(1) or leiden(*args))
    sure = cc.ResampledCentrality("participation", n_resamples=5)
    cc.map_layout(karate, sure, groups="communities")
    assert len(calls) == 1
    sure.fit(karate)
    assert len(calls) == 2
    monkeypatch.setattr(clusters, "find_structure", lambda graph: calls.append(1) or found)
    found = (np.arange(34) % 2, Evidence("chance", 0.0, 1.0))
    assert cc.map_layout(karate, sure).note
    assert len(calls) == 3


def test_resamples_keep_the_groups(karate):
    labels = cc.Communities().fit_predict(karate)
    found = cc.ResampledCentrality("bridge", drop=0.4, n_resamples=20).fit(karate)
    given = cc.ResampledCentrality(cc.BridgeCentrality(groups=labels), drop=0.4, n_resamples=20)
    np.testing.assert_array_equal(found.rank_interval_, given.fit(karate).rank_interval_)
    layout = cc.map_layout(karate, found, groups="club")
    given.set_params(centrality__groups="club").fit(karate)
    np.testing.assert_array_equal(layout.rank_interval, given.rank_interval_)
    assert found.centrality == "bridge"


def test_the_grey_wedge_is_not_one_group(monkeypatch):
    # Large cliques take the wedges. Two triangles, with one edge between them, are left.
    graph = nx.disjoint_union(nx.ring_of_cliques(12, 30), nx.barbell_graph(3, 0))
    labels = np.repeat(np.arange(14), [30] * 12 + [3, 3])
    found = (labels, Evidence("real", 2.0, 1.0))
    monkeypatch.setattr(clusters, "find_structure", lambda graph: found)
    layout = cc.map_layout(graph, "bridge")
    compared = on_other_rings(layout, cc.CentralityMap(centrality="bridge"))
    assert layout.groups[360:].tolist() == [-1] * 6
    assert layout.centrality[360:].tolist() == [0, 0, 1, 1, 0, 0]
    assert compared.centrality[360:].tolist() == [0, 0, 1, 1, 0, 0]
    assert layout.group_ties().index[-1] == -1


def test_a_measures_own_groups_win_and_become_the_wedges(karate):
    layout = cc.map_layout(karate, cc.BridgeCentrality(groups="club"))
    assert layout.groups_name == "club"
    other = cc.map_layout(karate, cc.BridgeCentrality(groups="club"), groups="communities")
    assert other.centrality.tolist() == edges_to_other_groups(karate, layout.groups)
    fine = cc.BridgeCentrality(groups=cc.Communities(3.0))
    expected = fine.compute(cc.as_network(karate))
    np.testing.assert_array_equal(cc.map_layout(karate, fine).centrality, expected)


def test_pipelines_sequences_comparisons_and_new_nodes_share_the_groups(karate):
    pipe = make_pipeline(cc.BridgeCentrality(), cc.CentralityMDS(groups="club")).fit(karate)
    assert pipe[-1].centrality_.tolist() == edges_to_other_groups(karate, pipe[-1].layout_.groups)

    smaller = karate.subgraph(range(1, 34)).copy()
    fits = cc.embed_sequence(cc.CentralityMap(centrality="bridge"), [karate, smaller])
    for fit, graph in zip(fits, [karate, smaller]):
        assert fit.centrality_.tolist() == edges_to_other_groups(graph, fit.layout_.groups)

    by_degree = cc.map_layout(karate, "degree", groups=cc.Communities(2.0))
    compared = on_other_rings(by_degree, cc.CentralityMap(centrality="bridge"))
    assert compared.centrality.tolist() == edges_to_other_groups(karate, by_degree.groups)

    karate.add_edges_from([("new", 0), ("new", 1), ("new", 33)])
    fit = pickle.loads(pickle.dumps(fits[0]))
    radius = np.linalg.norm(fit.transform(karate)[-1])
    assert radius == pytest.approx(fit.radii_[fit.centrality_ == 1][0])


@pytest.mark.parametrize("name", ["bridge", "participation", "effective_size"])
def test_an_attribute_keeps_its_name(karate, name):
    nx.set_node_attributes(karate, {node: node for node in karate}, name)
    assert cc.map_layout(karate, name).centrality.tolist() == list(karate)


@pytest.mark.parametrize(
    ("measure", "message"),
    [
        (cc.BridgeCentrality(groups="side"), "name a node attribute, but got 'side'"),
        (cc.BridgeCentrality(groups=3), "one hashable label for each of 34"),
        (cc.ParticipationCoefficient(groups={0: 1}), "33 of 34 nodes have none"),
        (cc.ParticipationCoefficient(directed="yes"), "'directed' parameter"),
        (cc.EffectiveSize(directed=True), "the network has none"),
        (cc.PageRankCentrality(personalization={0: -1}), "but has -1"),
        (cc.PageRankCentrality(personalization={"0": 1}), "all have 0"),
        (cc.PageRankCentrality(personalization=[1, 2]), "for 34 nodes"),
        (cc.PageRankCentrality(personalization="club"), "Give a mapping"),
    ],
)
def test_bad_arguments(karate, measure, message):
    with pytest.raises(ValueError, match=message):
        measure.fit_transform(karate)


@KINDS
def test_group_ties_are_the_sums_over_edges(directed, weight):
    graph = random_graph(directed)
    expected = np.zeros((4, 4))
    for first, second, strength in graph.edges(data=weight or "none", default=1):
        expected[first % 4, second % 4] += strength
    if not directed:
        expected += expected.T - np.diag(expected.diagonal())
    graph.add_edge(3, 3, weight=9)
    network = cc.as_network(graph, strength=weight)
    ties = (
        cc.CentralityMDS(centrality="core_number", groups="team").fit(network).layout_.group_ties()
    )
    assert list(ties.index) == list(ties.columns) == [0, 1, 2, 3]
    np.testing.assert_allclose(ties, expected)


def test_group_ties_put_the_unlabelled_last_and_need_groups():
    graph = nx.path_graph(4)
    ties = cc.map_layout(graph, groups=[None, "a", "a", "b"]).group_ties()
    assert list(ties.index) == ["a", "b", None]
    assert ties.to_numpy().tolist() == [[1, 1, 1], [1, 0, 0], [1, 0, 0]]
    with pytest.raises(ValueError, match="needs groups"):
        cc.map_layout(graph).group_ties()


@KINDS
def test_personalized_pagerank_is_networkxs(directed, weight):
    graph = random_graph(directed)
    graph.add_edge(0, "dead end", weight=2)
    landings = {0: 3, 7: 1, 30: 0.5}
    expected = nx.pagerank(graph, personalization=landings, weight=weight, tol=1e-14, max_iter=999)
    measure = cc.PageRankCentrality(directed=directed, personalization=landings)
    values = measure.compute(cc.as_network(graph, strength=weight))
    np.testing.assert_allclose(values, list(expected.values()), atol=1e-11)


def test_pagerank_warns_of_unknown_nodes_and_opens_without_the_parameter(karate):
    with pytest.warns(UserWarning, match="names 'x'"):
        cc.PageRankCentrality(personalization={0: 1, "x": 1}).fit_transform(karate)
    old = cc.PageRankCentrality()
    del old.personalization
    values = np.asarray(pickle.loads(pickle.dumps(old)).fit_transform(karate)).ravel()
    np.testing.assert_allclose(values, list(nx.pagerank(karate, weight=None).values()), atol=1e-4)
