"""Sampled values say so wherever they are shown, and exact ones do not."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.text import Text
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from sklearn_ccembed._graph.search import closeness, sampling
from sklearn_ccembed._graph.spectral import walks

GRAPH = nx.powerlaw_cluster_graph(90, 2, 0.5, seed=0)
WORK = 90 * (90 + 2 * GRAPH.number_of_edges())


def words(ax):
    return " ".join(" ".join(text.get_text() for text in ax.figure.findobj(Text)).split())


@pytest.fixture(params=[False, True], ids=["exact", "sampled"])
def is_sampled(request, monkeypatch):
    """Each limit is the graph's own size, or one less."""
    monkeypatch.setattr(sampling, "_EXACT_WORK", WORK - request.param)
    monkeypatch.setattr(closeness, "_EXACT_WORK_BY_WORD", WORK - request.param)
    monkeypatch.setattr(walks, "EXACT_NODES", 90 - request.param)
    monkeypatch.setattr(sampling, "AUTO_SOURCES", 20)
    return request.param


@pytest.mark.slow
@pytest.mark.parametrize("name", ["betweenness", "closeness", "harmonic", "markov"])
def test_a_layout_says_whether_it_is_sampled(name, is_sampled, tmp_path):
    fitted = cc.map_layout(GRAPH, name, groups=None)
    cc.write_layout(fitted, tmp_path / "a.gexf")
    layout = cc.read_layout(tmp_path / "a.gexf")
    assert layout.to_frame().attrs["sampled"] == is_sampled
    assert layout.explain().startswith("Centrality: exact.") != is_sampled
    text = words(cc.plot_embedding(layout))
    assert ("estimated from a sample" in text) == is_sampled
    has_exact_leaders = not is_sampled or name in ("closeness", "harmonic")
    assert (f"Highest {name} (estimated)" in text) != has_exact_leaders
    assert (f"{name} (estimated)" in words(cc.plot_embedding(layout, style="plain"))) == is_sampled


def test_the_command_and_the_page_say_so_too(is_sampled, tmp_path, capsys):
    nx.write_edgelist(GRAPH, tmp_path / "g.txt", data=False)
    command = [str(tmp_path / "g.txt"), "-o", str(tmp_path / "a.html"), "--compare", "betweenness"]
    for flags, says_so in (([], is_sampled), (["--exact"], False)):
        assert not main([*command, "--centrality", "degree", *flags])
        report = capsys.readouterr().err
        assert ("The betweenness is sampled" in report) == says_so
        assert "The degree is sampled" not in report
        assert ("betweenness (estimated)" in (tmp_path / "a.html").read_text()) == says_so


def test_a_sample_is_known_down_a_pipeline_and_inside_a_users_measure():
    class Farness(cc.BaseCentrality):
        def compute(self, network):
            return 1 / cc.ClosenessCentrality(n_sources=9).compute(network)

    for measure in (cc.BetweennessCentrality(n_sources=9), Farness()):
        layout = make_pipeline(measure, cc.CentralityMDS(random_state=0)).fit(GRAPH)[-1].layout_
        assert layout.explain().startswith("Centrality: estimated from a sample.")


def test_a_tree_needs_no_sample_for_its_betweenness():
    tree = nx.full_rary_tree(2, 90)
    layout = cc.map_layout(tree, cc.BetweennessCentrality(n_sources=5))
    np.testing.assert_allclose(layout.centrality, list(nx.betweenness_centrality(tree).values()))
    assert layout.explain().startswith("Centrality: exact.")


def test_explain_tells_of_the_edges_that_were_asked_for(tmp_path, capsys):
    command = ["sample:karate", "--explain", "-o", str(tmp_path / "a.html")]
    for flags, line in ((["--edges", "bundled"], "bundled"), (["--no-edges"], "not drawn")):
        main(command + flags)
        assert f"Edges: {line}." in capsys.readouterr().out


def test_the_caption_counts_neither_the_grey_wedge_nor_weak_edges_as_cohesion():
    alone = cc.draw(nx.les_miserables_graph(), "degree", groups=list(range(77)))
    assert "; 0% of the named wedges' edges stay inside" in words(alone)
    square = nx.Graph([(0, 1, {"w": 9}), (1, 2, {"w": 1}), (2, 3, {"w": 9}), (3, 0, {"w": 1})])
    pairs = cc.draw(square, "degree", groups=[0, 0, 1, 1], strength="w")
    assert "; 90% of edges, by strength, stay inside their wedge" in words(pairs)


@pytest.mark.parametrize("size", [20, 21])
def test_components_no_larger_than_a_sample_are_exact_past_the_limit(size, monkeypatch):
    monkeypatch.setattr(sampling, "_EXACT_WORK", 0)
    monkeypatch.setattr(closeness, "_EXACT_WORK_BY_WORD", 0)
    monkeypatch.setattr(sampling, "AUTO_SOURCES", 20)
    graph = nx.disjoint_union_all([nx.wheel_graph(size)] * 3)
    layout = cc.map_layout(graph, "closeness", groups=None)
    assert layout.to_frame().attrs["sampled"] == (size > 20)
    assert ("A sample would hold every node" in layout.explain()) == (size <= 20)
    if size <= 20:
        np.testing.assert_allclose(layout.centrality, list(nx.closeness_centrality(graph).values()))
