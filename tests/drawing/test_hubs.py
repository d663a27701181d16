"""The names that a reader looks for: hubs, whole words, and the modes of a two-mode network."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.legend import Legend

import sklearn_ccembed as cc
from sklearn_ccembed._drawing.names import in_two_lines, shorten
from sklearn_ccembed._network.hubs import hubs_of_groups

from .test_names import Picture, named
from .test_true_words import texts_of


def linked_stars(sizes):
    """Each hub is tied to the next by way of a node that is more central than most hubs."""
    graph = nx.Graph()
    for hub, size in enumerate(sizes):
        graph.add_edges_from((f"leaf {hub}.{k}", f"Hub {hub}") for k in range(size))
        nx.add_path(graph, [f"Hub {hub}", f"link {hub}", "root"])
    return graph


def boards():
    graph = nx.Graph((f"Person {k}", f"Firm {k % 6}") for k in range(120))
    graph.add_edges_from((f"Person {k}", f"Firm {(k + 1) % 6}") for k in range(6))
    nx.set_node_attributes(graph, {node: int("Firm" in node) for node in graph}, "bipartite")
    return graph


@pytest.mark.parametrize("sizes", [[60, 50, 40, 30], [25] * 8, [150, 20, 20]])
def test_linked_stars_go_by_their_hubs(sizes):
    layout = cc.map_layout(linked_stars(sizes), "closeness")
    on_rim = set(texts_of(layout, labels=False)) & set(layout.network.nodes) - {"root"}
    assert on_rim == {f"Hub {k}" for k in range(len(sizes))}
    shown = {text.get_text() for text in Picture(cc.plot_embedding(layout)).names}
    assert on_rim <= shown


def test_the_largest_hub_is_named_though_it_ranks_last():
    graph = named(nx.barabasi_albert_graph(500, 2, seed=0), "N{}")
    layout = cc.map_layout(graph, {node: -degree for node, degree in graph.degree}, groups=None)
    shown = {text.get_text() for text in Picture(cc.plot_embedding(layout)).names}
    assert set(sorted(graph, key=graph.degree)[-3:]) <= shown


def test_strength_decides_between_members_with_as_many_ties():
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, {(u, v): u + v for u, v in graph.edges}, "w")
    network = cc.as_network(graph, strength="w")
    assert hubs_of_groups(network, np.array([0, 0, 1, 1])).tolist() == [1, 3]


@pytest.mark.parametrize("mode_of_firms", [0, 1])
def test_two_modes_go_by_the_mode_that_has_the_hubs(mode_of_firms):
    graph = boards()
    graph.add_edges_from([("Person 0", "Firm small"), ("Person 1", "Firm small")])
    modes = {node: mode_of_firms if "Firm" in node else 1 - mode_of_firms for node in graph}
    nx.set_node_attributes(graph, modes, "bipartite")
    network = cc.as_network(graph)
    numbers = np.isin(network.nodes, ["Person 0", "Firm small"]).astype(int)
    assert graph.degree["Person 0"] > graph.degree["Firm small"]
    assert network.nodes[hubs_of_groups(network, numbers)[1]] == "Firm small"


def test_the_ranking_has_the_nodes_own_marks():
    ax = cc.draw(boards(), "degree")
    (ranking,) = {x for x in ax.findobj(Legend) if "Highest" in x.get_title().get_text()}
    rows = list(zip(ranking.get_texts(), ranking.legend_handles))[:10]
    assert [mark.get_marker() for _, mark in rows] == ["s"] * 6 + ["o"] * 4
    assert ["Firm" in text.get_text() for text, _ in rows] == [True] * 6 + [False] * 4


def test_an_attribute_names_the_modes_only_if_it_agrees_with_them():
    graph = boards()
    nx.set_node_attributes(graph, {node: node.split()[0] for node in graph}, "kind")
    assert {"Person (120)", "Firm (6)"} <= set(texts_of(cc.map_layout(graph)))
    graph.nodes["Person 77"]["kind"] = "Firm"
    assert {"first (120)", "second (6)"} <= set(texts_of(cc.map_layout(graph)))


@pytest.mark.parametrize(
    ("headings", "names"),
    [(["director", "firm"], ["director", "firm"]), (["Source", "Target"], ["first", "second"])],
)
def test_the_headings_of_an_edge_list_name_the_modes(tmp_path, headings, names):
    frame = pd.DataFrame([sorted(edge)[::-1] for edge in boards().edges], columns=headings)
    frame.to_csv(tmp_path / "boards.csv", index=False)
    layout = cc.map_layout(cc.read_network(tmp_path / "boards.csv", bipartite=True))
    cc.write_layout(layout, tmp_path / "boards.gexf")
    for again in (pickle.loads(pickle.dumps(layout)), cc.read_layout(tmp_path / "boards.gexf")):
        assert {f"{names[0]} (120)", f"{names[1]} (6)"} <= set(texts_of(again))


def test_the_ranking_has_whole_names():
    graph = named(nx.barabasi_albert_graph(300, 2, seed=0), "{} Kingsford International Airport")
    leader = max(graph, key=graph.degree)
    assert f"1. {leader} ({graph.degree[leader]})" in texts_of(cc.map_layout(graph, "degree"))


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["Fundamental theorem of calculus"], ["Fundamental theorem of…"]),
        (["Fundamental theorem of X"], ["Fundamental theorem of X"]),
        (["A " + "b" * 30], ["A " + "b" * 21 + "…"]),
        (
            ["Fundamental law algebraically", "Fundamental law arithmetically"],
            ["Fundamental law algebra…", "Fundamental law arithme…"],
        ),
    ],
)
def test_names_are_cut_between_words_unless_two_would_read_alike(names, short):
    assert shorten(names, 24) == short


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("Hypercholesterolemia", ["Hypercholesterolemia"]),
        ("Dr Hypercholesterolemia", ["Dr Hypercholesterolemia"]),
        ("Acute lymphoblastoma", ["Acute", "lymphoblastoma"]),
        ("MotherInnocentia", ["Mother", "Innocentia"]),
        ("sklearn.manifold", ["sklearn.", "manifold"]),
    ],
)
def test_no_word_is_broken_on_the_rim(name, lines):
    assert in_two_lines(name).split("\n") == lines
