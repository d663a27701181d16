"""What the caption and explain() tell of the method."""

import pickle

import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._measures.catalogue import CENTRALITIES
from sklearn_ccembed._result.method import _DEFINITIONS
from sklearn_ccembed._result.record import Resampling
from sklearn_ccembed._result.wording import note_on_resampling

from .test_choices import caption


def arcs():
    graph = nx.gnp_random_graph(11, 0.3, seed=1, directed=True)
    nx.set_edge_attributes(graph, {(u, v): 1 + u + v for u, v in graph.edges}, "calls")
    return graph


def words(layout):
    return " ".join(layout.explain().split())


@pytest.mark.parametrize(
    ("centrality", "options", "phrase"),
    [
        ("betweenness", {}, "unweighted, directions ignored."),
        ("betweenness", {"strength": "calls"}, "“calls” as edge strength, directions ignored."),
        ("betweenness", {"length": "calls"}, "“calls” as edge length, directions ignored."),
        ("betweenness", {"directed": False}, "unweighted, undirected."),
        ("degree", {"repeats": "count"}, "repeats as edge strength, directions ignored."),
        (cc.BetweennessCentrality(directed=True), {}, "unweighted, directions followed."),
        ("katz", {}, "unweighted, directions followed."),
        ("core_number", {"strength": "calls"}, "strength (not for the rings), directions ignored."),
        (np.arange(11.0), {}, "unweighted, directed."),
    ],
)
def test_the_weights_and_directions_are_told(tmp_path, centrality, options, phrase):
    layout = cc.map_layout(cc.as_network(arcs(), **options), centrality)
    cc.write_layout(layout, tmp_path / "a.graphml")
    for again in (layout, cc.read_layout(tmp_path / "a.graphml")):
        assert phrase in caption(again)
        assert phrase in words(again)


@pytest.mark.parametrize(
    ("n_isolated", "phrase"),
    [
        (0, "2 components;"),
        (1, "3 components, including 1 isolated node;"),
        (4, "6 components, including 4 isolated nodes;"),
    ],
)
def test_the_components_are_counted(n_isolated, phrase):
    parts = [nx.path_graph(5), nx.path_graph(2), nx.empty_graph(n_isolated)]
    assert phrase in caption(cc.map_layout(nx.disjoint_union_all(parts), "degree"))


@pytest.mark.parametrize("radius", ["linear", "auto", "rank"])
def test_only_uneven_rings_are_called_so(karate, radius):
    layout = cc.map_layout(karate, "betweenness", radius=radius)
    assert ("unevenly spaced" in caption(layout)) == (radius != "linear")


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_the_stored_explanation_is_enough_to_repeat_the_layout(tmp_path, karate, suffix):
    measure = cc.BetweennessCentrality(n_sources=9, random_state=3)
    fit = cc.CentralityMap(centrality=measure, radius="rank", random_state=7).fit(karate)
    fit.set_params(random_state=8)
    path = tmp_path / f"a.{suffix}"
    cc.write_layout(pickle.loads(pickle.dumps(fit)).layout_, path)
    text = words(cc.read_layout(path))
    assert f"sklearn-ccembed {cc.__version__}, with seed 7." in text
    assert "share of shortest paths" in text
    call = text.split("Laid out by ")[1].removesuffix(".")
    again = eval(call, {name: getattr(cc, name) for name in cc.__all__}).fit(karate)
    np.testing.assert_array_equal(again.embedding_, fit.embedding_)


@pytest.mark.parametrize("seed", [None, np.random.RandomState(0)])
def test_no_seed_is_claimed_without_a_number(karate, seed):
    assert "with no fixed seed" in words(cc.map_layout(karate, random_state=seed))


def test_every_built_in_measure_is_defined():
    assert set(_DEFINITIONS) == {*CENTRALITIES, "focus"}


@pytest.mark.parametrize(
    ("n_in_top", "firm", "sentence"),
    [
        (10, [], "The top 10 are not firm: each stays there in under 90% of the trials."),
        (10, [3], "1 of the top 10 is firm: it stays there in at least 90% of the trials."),
        (10, [3, 4], "2 of the top 10 are firm: they stay there in at least 90% of the trials."),
        (1, [], "The leader is not firm: it stays first in under 90% of the trials."),
        (1, [3], "The leader is firm: it stays first in at least 90% of the trials."),
    ],
)
def test_the_firm_nodes_get_a_plain_sentence(n_in_top, firm, sentence):
    resampling = Resampling(0.1, "edges", 100, 0.9, n_in_top, firm)
    assert note_on_resampling(resampling, 50).endswith(sentence)
