"""Ranges of rank under missing data, from the measure to the picture and the files."""

import pickle

import joblib
import networkx as nx
import numpy as np
import pytest
from matplotlib.text import Text
from scipy.stats import rankdata
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from sklearn_ccembed._network.container import details

GRAPH = nx.les_miserables_graph()


class Spy(cc.BaseCentrality):
    """Weighted degree from the listed edges, which keeps every network that it is given."""

    seen = []

    def compute(self, network):
        self.seen.append(network)
        weights = np.repeat(network.edge_attributes["weight"], 2)
        return np.bincount(network.edge_list.ravel(), weights, network.n_nodes)


@pytest.fixture
def seen():
    Spy.seen.clear()
    return Spy.seen


def in_top_by_lot(values, top):
    values = np.asarray(values)
    last = np.sort(values)[-top]
    return (values > last) + (values == last) * (top - sum(values > last)) / sum(values == last)


def test_the_ranges_are_those_of_the_resamples(seen):
    sure = cc.ResampledCentrality(Spy(), n_resamples=40, level=0.8, top=5).fit(GRAPH)
    assert {network.n_edges for network in seen} == {228, 229}
    graphs = [nx.from_scipy_sparse_array(network.adjacency) for network in seen]
    weights = nx.to_numpy_array(GRAPH)
    degrees = [(nx.to_numpy_array(graph) * weights).sum(axis=1) for graph in graphs]
    ranks = np.sort(rankdata(-np.array(degrees), "min", axis=1), axis=0)
    np.testing.assert_array_equal(sure.rank_interval_, ranks[[4, 35]].T)
    np.testing.assert_allclose(sure.top_share_, np.mean([in_top_by_lot(d, 5) for d in degrees], 0))


def test_it_agrees_with_a_plain_loop_in_networkx():
    graph = nx.gnm_random_graph(30, 120, seed=0, directed=True)
    graph.remove_edges_from([(a, b) for a, b in graph.edges if a > b and graph.has_edge(b, a)])
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: rng.uniform(1, 5) for edge in graph.edges}, "w")
    edges = list(graph.edges)
    in_top = np.zeros(30)
    for _ in range(300):
        dropped = [edges[k] for k in rng.choice(len(edges), len(edges) // 5, replace=False)]
        degrees = [d for _, d in nx.restricted_view(graph, [], dropped).in_degree(weight="w")]
        in_top += in_top_by_lot(degrees, 10) / 300
    sure = cc.ResampledCentrality("in_degree", drop=0.2, n_resamples=300)
    sure.fit(cc.as_network(graph, strength="w"))
    np.testing.assert_allclose(sure.top_share_, in_top, atol=0.12)


def test_lengths_stay_with_their_edges(seen):
    network = cc.as_network(nx.DiGraph(GRAPH), length="weight")
    cc.ResampledCentrality(Spy(), n_resamples=1, drop=0.3).fit(network)
    graph = nx.empty_graph(77, nx.DiGraph)
    listed = zip(seen[0].edge_list.tolist(), seen[0].edge_attributes["weight"])
    graph.add_weighted_edges_from((*ends, length) for ends, length in listed)
    expected = list(nx.closeness_centrality(graph, distance="weight").values())
    for directed in (False, True):
        np.testing.assert_allclose(
            cc.ClosenessCentrality(directed=directed).compute(seen[0]), expected
        )


def test_a_dropped_node_has_no_rank_in_that_resample():
    sure = cc.ResampledCentrality("degree", resample="nodes", drop=0.4, top=1).fit(nx.star_graph(9))
    assert (sure.rank_interval_[0].tolist(), sure.top_share_[0]) == ([1, 1], 1)
    assert sure.rank_interval_[1:, 1].tolist() == [2] * 9


def test_workers_change_nothing():
    def fitted(**options):
        return cc.ResampledCentrality("degree", n_resamples=25, **options).fit(GRAPH).rank_interval_

    expected = fitted()
    assert not np.array_equal(fitted(random_state=1), expected)
    np.testing.assert_array_equal(fitted(n_jobs=2), expected)
    distributed = pytest.importorskip("distributed")
    cluster = distributed.Client(processes=False, n_workers=2, dashboard_address=None)
    with cluster, joblib.parallel_config(backend="dask"):
        np.testing.assert_array_equal(fitted(n_jobs=2), expected)


def test_progress_is_shown(capsys):
    cc.ResampledCentrality("degree", verbose=1).fit(GRAPH)
    assert "resamples" in capsys.readouterr().err


def test_a_fit_is_used_again_only_for_its_own_network_and_settings(seen):
    sure = cc.ResampledCentrality(Spy(), n_resamples=4).fit(GRAPH)
    layout = cc.map_layout(GRAPH, sure, groups=None)
    np.testing.assert_array_equal(layout.rank_interval, sure.rank_interval_)
    assert len(seen) == 4 + 1
    cc.map_layout(GRAPH.subgraph(list(GRAPH)[:40]), sure, groups=None)
    assert len(seen) == 2 * (4 + 1)
    cc.map_layout(GRAPH, sure.set_params(drop=0.5), groups=None)
    assert len(seen) == 3 * (4 + 1)


def test_a_fit_is_not_used_again_for_other_edge_attributes():
    sure = cc.ResampledCentrality(Spy(), n_resamples=4)
    other = GRAPH.copy()
    for _, _, attributes in other.edges(data=True):
        attributes["weight"] = 32 - attributes["weight"]
    expected = sure.fit(other).rank_interval_
    assert not np.array_equal(sure.fit(GRAPH).rank_interval_, expected)
    np.testing.assert_array_equal(cc.map_layout(other, sure, groups=None).rank_interval, expected)


@pytest.mark.parametrize(("n_leaves", "n_firm"), [(9, 0), (10, 10), (30, 1)])
def test_neither_a_tie_nor_a_lack_of_rivals_makes_a_node_firm(n_leaves, n_firm):
    sure = cc.ResampledCentrality("degree", drop=0, n_resamples=2)
    ax = cc.draw(nx.star_graph(n_leaves), sure, groups=None)
    assert sum(text.get_text().endswith("firm") for text in ax.get_legend().get_texts()) == n_firm
    assert any("firm:" in text.get_text() for text in ax.findobj(Text)) == bool(n_firm)


def test_it_goes_wherever_its_measure_does():
    plain = cc.CentralityMDS(centrality="degree", random_state=0).fit(GRAPH).layout_
    assert plain.rank_interval is None
    assert "best_rank" not in plain.to_frame()
    sure = cc.ResampledCentrality("degree")
    piped = make_pipeline(sure, cc.CentralityMDS(random_state=0)).fit(GRAPH)
    layout = pickle.loads(pickle.dumps(piped))[-1].layout_
    np.testing.assert_array_equal(layout.positions, plain.positions)
    assert (layout.centrality_name, layout.scale) == ("degree", plain.scale)
    np.testing.assert_array_equal(
        layout.to_frame()[["best_rank", "worst_rank"]], sure.rank_interval_
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"centrality": "club"}, "computed from the graph"),
        ({"centrality": cc.ResampledCentrality()}, "resampled already"),
        ({"drop": 1}, "'drop' parameter"),
        ({"level": 90}, "'level' parameter"),
        ({"centrality": cc.EigenvectorCentrality(directed=True)}, "without 10% of its edges"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        cc.ResampledCentrality(**options).fit(nx.cycle_graph(20, nx.DiGraph))


def test_whiskers_run_along_the_radius_between_the_rings_of_their_ranks():
    sure = cc.ResampledCentrality("betweenness").fit(GRAPH)
    layout = cc.map_layout(GRAPH, sure)
    ax = cc.plot_embedding(layout)
    (line,) = (line for line in ax.lines if line.get_gid() == "whiskers")
    ends = (line.get_xydata() @ [1, 1j]).reshape(-1, 3)[:, :2]
    text = " ".join(" ".join(text.get_text() for text in ax.figure.findobj(Text)).split())
    top = np.argsort(-layout.centrality)[:10]
    for row in top[1:]:
        best, worst = sure.rank_interval_[row]
        ray = layout.positions[row] @ [1, 1j] / layout.radii[row]
        assert (
            np.abs(ends - ray * np.sort(layout.radii)[[best - 1, worst - 1]]).sum(axis=1).min()
            < 1e-9
        )
        assert f"rank {best} to {worst}" in text
    n_firm = np.sum(sure.top_share_[top] >= 0.9)
    assert f"without 10% of the edges. {n_firm} of the top 10 are firm" in text
    assert text.count(", firm") == n_firm
    assert "confidence" not in text


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
def test_ranges_reach_the_files(suffix, tmp_path):
    graph = nx.karate_club_graph()
    nx.set_node_attributes(graph, "mine", "best_rank")
    layout = cc.map_layout(graph, cc.ResampledCentrality("degree"))
    cc.write_layout(layout, tmp_path / f"a.{suffix}")
    again = cc.read_layout(tmp_path / f"a.{suffix}")
    np.testing.assert_array_equal(again.rank_interval, layout.rank_interval)
    if suffix != "csv":
        assert set(again.network.node_attributes["best_rank"]) == {"mine"}
        assert again._record == layout._record


def test_the_command(tmp_path, capsys):
    outputs = ["-o", str(tmp_path / "a.csv"), "-o", str(tmp_path / "a.html")]
    assert not main(["sample:karate", "--centrality", "degree", "--uncertainty", "0.2", *outputs])
    assert (
        (tmp_path / "a.csv").read_text().startswith("node,x,y,centrality,radius,best_rank,worst_")
    )
    assert "worst rank" in (tmp_path / "a.html").read_text()
    assert main(["sample:karate", "--uncertainty", "10", *outputs]) == 1
    assert "For a tenth, give 0.1" in capsys.readouterr().err


def test_parallel_edges_keep_their_keys(seen):
    graph = nx.MultiGraph()
    graph.add_edges_from((a, b, f"{a}-{b}", {"weight": 1}) for a, b in nx.path_graph(9).edges)
    cc.ResampledCentrality(Spy(), n_resamples=1, drop=0.5).fit(graph)
    assert details(seen[0]).listed.keys == [f"{a}-{b}" for a, b in seen[0].edge_list]
