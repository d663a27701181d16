import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from matplotlib.legend import Legend
from matplotlib.text import Text

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from tests.measures.test_key_players import fragmentation_by


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_key_players_are_listed_scored_drawn_and_stored(capsys):
    graph = nx.les_miserables_graph()
    flags = "--centrality degree --key-players 4 --style map -o out.graphml -o out.html"
    assert main(["sample:les-miserables", *flags.split()]) == 0
    _, *names, scores = capsys.readouterr().out.splitlines()
    names = {name.strip() for name in names}
    assert names == set(cc.key_players(graph, 4).nodes)
    top = sorted(graph, key=graph.degree)[-4:]
    expected = [f"{fragmentation_by(graph, nodes):.0%}" for nodes in (names, top)]
    assert re.findall(r"\d+%", scores) == expected
    assert expected[0] != expected[1]

    ax = cc.plot_embedding(cc.read_layout("out.graphml"), labels=False)
    assert names <= {text.get_text() for text in ax.texts if text.get_fontweight() == "bold"}
    *listed, score = (text.get_text() for text in ax.get_legend().get_texts())
    assert {text.partition(",")[0] for text in listed} == names
    assert expected[0] in score


def test_without_shares_one_scale_and_says_who_gained(capsys, karate):
    flags = "--centrality betweenness --without 0 --style map -o out.graphml"
    assert main(["sample:karate", *flags.split()]) == 0
    before = cc.read_layout("out-1.graphml")
    after = cc.read_layout("out-2.graphml")
    assert after.network.nodes == before.network.nodes[1:]
    assert (before.scale.low, before.scale.high) == (after.scale.low, after.scale.high)
    old = nx.betweenness_centrality(karate)
    karate.remove_node(0)
    new = nx.betweenness_centrality(karate)
    np.testing.assert_allclose(after.centrality, list(new.values()), atol=1e-12)
    gainers = sorted(new, key=lambda node: old[node] * 33 * 32 - new[node] * 32 * 31)[:5]
    lines = capsys.readouterr().out.splitlines()[2:7]
    assert [int(line.partition(":")[0]) for line in lines] == gainers
    ax = cc.plot_embedding(after)
    bold = {text.get_text() for text in ax.texts if text.get_fontweight() == "bold"}
    assert bold >= set(map(str, gainers))
    texts = " ".join(text.get_text() for text in ax.findobj(Text))
    assert f"by the loss (circled): {', '.join(map(str, gainers))}." in " ".join(texts.split())


@pytest.mark.parametrize("lost", [0, 2, 33])
def test_the_printed_values_and_ranks_are_those_before_and_after(capsys, karate, lost):
    assert main(f"sample:karate --centrality betweenness --without {lost} -o o.csv".split()) == 0
    states = [nx.betweenness_centrality(karate)]
    karate.remove_node(lost)
    paths = nx.betweenness_centrality(karate, normalized=False)
    states.append({node: count / (33 * 32 / 2) for node, count in paths.items()})
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith(" ")]
    assert len(lines) == 10
    for line in lines:
        node, *figures = map(float, re.findall(r"[\d.]+", line))
        values = [state[node] for state in states]
        ranks = [1 + sum(x > state[node] + 1e-9 for x in state.values()) for state in states]
        assert figures == pytest.approx([*values, *ranks], rel=0.005)


def test_the_two_legends_stand_apart_and_flush():
    assert main(["sample:karate", "--key-players", "2", "--style", "map", "-o", "o.gexf"]) == 0
    ax = cc.plot_embedding(cc.read_layout("o.gexf"))
    ax.figure.canvas.draw()
    upper, lower = ax.findobj(Legend)
    line = lower.get_title().get_window_extent().height
    assert upper.get_window_extent().y0 - lower.get_window_extent().y1 > line / 2
    assert upper.get_window_extent().x0 == pytest.approx(lower.get_window_extent().x0, abs=1)


def test_no_degree_rises_just_because_there_are_fewer_nodes(capsys):
    assert main(["sample:karate", "--centrality", "degree", "--without", "0", "-o", "o.csv"]) == 0
    assert "no node gains" in capsys.readouterr().out


def test_an_attribute_keeps_its_name_among_directed_edges():
    Path("edges.csv").write_text("source,target\na,b\nb,c\n")
    Path("nodes.csv").write_text("id,bridge\na,7\nb,8\nc,9\n")
    flags = "edges.csv --node-table nodes.csv --directed --centrality bridge -o out.graphml"
    assert main(flags.split()) == 0
    assert cc.read_layout("out.graphml").centrality.tolist() == [7, 8, 9]
    assert main([*flags.split(), "--uncertainty"]) != 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--key-players 0", "must be 1 or more"),
        ("--key-players 33", "leave at least two nodes"),
        ("--focus 3 --without 3", "a node of the --focus"),
        ("--without Zed", "but got 'Zed'"),
        ("sample:karate --without 0", "not a sequence"),
        ("--without 0 --compare degree", "--compare cannot take"),
    ],
)
def test_refusals(capsys, flags, message):
    assert main(["sample:karate", *flags.split(), "-o", "out.html"]) != 0
    assert message in capsys.readouterr().err
    assert not Path("out.html").exists()


@pytest.mark.parametrize("flag", ["--key-players", "--without"])
def test_a_feature_table_is_refused(capsys, flag):
    np.savetxt("rows.csv", np.eye(20), delimiter=",")
    assert main(["rows.csv", "--features", flag, "2", "-o", "out.csv"]) != 0
    assert f"{flag} is for networks" in capsys.readouterr().err
