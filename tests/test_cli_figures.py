"""Losses, periods, merged weights and the table of results, as the command shows them."""

import csv

import networkx as nx
import pandas as pd
import pytest
from matplotlib.collections import LineCollection

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from tests.helpers import real

STAR_AND_PATH = "from,to\nh,p\nh,q\nh,r\nh,s\na,b\nb,c\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text(STAR_AND_PATH)


@pytest.mark.parametrize("measure", ["betweenness", "closeness", "degree", "harmonic"])
def test_nobody_gains_only_because_fewer_remain(measure, capsys):
    main(["edges.csv", "--centrality", measure, "--without", "h", "-qo", "out.csv"])
    said = capsys.readouterr().out
    assert "no node gains" in said and "  b:" not in said
    assert "in 5 pieces, where it was in 2" in said
    assert ("  p:" in said) == (measure != "betweenness")


@pytest.mark.parametrize(
    ("files", "titles"),
    [
        (["2018/edges.csv", "2019/edges.csv"], ["2018", "2019"]),
        (["2018/all/edges.csv", "2019/all/edges.csv"], ["2018", "2019"]),
        (["before.csv", "after.csv"], ["before", "after"]),
    ],
)
def test_periods_go_by_what_tells_their_files_apart(files, titles, tmp_path):
    for name in files:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(STAR_AND_PATH)
    main([*files, "-qo", "out.graphml"])
    assert [cc.read_layout(f"out-{k}.graphml").network.title for k in (1, 2)] == titles


def test_compare_gives_one_table_of_results():
    graph = nx.les_miserables_graph()
    main(
        ["sample:les-miserables", "--compare", "betweenness", "--compare", "degree", "-qo", "a.csv"]
    )
    table = pd.read_csv("a.csv", index_col="node")
    assert list(table)[:4] == ["x", "y", "centrality", "radius"]
    for name in ("closeness", "betweenness", "degree"):
        expected = pd.Series(getattr(nx, f"{name}_centrality")(graph)).round(12)
        assert table[name].to_dict() == pytest.approx(expected.to_dict())
        assert (
            table[f"{name}_rank"].to_dict()
            == expected.rank(ascending=False, method="min").to_dict()
        )
    assert table["group"].tolist() == cc.map_layout(graph).groups.tolist()
    assert cc.read_layout("a.csv").centrality.tolist() == pytest.approx(table["closeness"].tolist())


def test_a_group_in_that_table_stays_text(tmp_path):
    (tmp_path / "nodes.csv").write_text(
        "id,side,x\n" + "".join(f"{n},=1+1,2\n" for n in "hpqrsabc")
    )
    main(
        [
            "edges.csv",
            "--node-table",
            "nodes.csv",
            "--groups",
            "side",
            "--compare",
            "x",
            "-qo",
            "a.csv",
        ]
    )
    with open("a.csv") as file:
        row = next(csv.DictReader(file))
    assert (row["group"], row["x_"]) == ("'=1+1", "2.0")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("repeats", "merged"), [("sum", "12"), ("mean", "6")])
def test_merged_weights_are_drawn_merged(repeats, merged, directed):
    edges = pd.DataFrame({"source": list("aab"), "target": list("bbc"), "w": [5, 7, 9]})
    network = cc.as_network(edges, strength="w", repeats=repeats, directed=directed)
    ax = cc.draw(network, edge_width="w", edge_labels="w", arrows=False, rings=False)
    lines = next(x for x in ax.collections if isinstance(x, LineCollection))
    assert len(lines.get_segments()) == 2
    texts = {text.get_text() for text in ax.findobj(lambda x: hasattr(x, "get_text"))}
    assert merged in texts and "5" not in texts


def test_a_node_is_highlighted_in_the_states_that_have_it():
    first, second = cc.embed_sequence(cc.CentralityMap(), [nx.path_graph(4), nx.path_graph(5)])
    for state, is_there in ((first, False), (second, True)):
        ax = cc.plot_embedding(state, highlight=[4], labels=False, rings=False)
        assert any(text.get_text() == "4" for text in ax.texts) == is_there
    with pytest.raises(ValueError, match="99"):
        cc.plot_embedding(first, highlight=[99])


@pytest.mark.parametrize(
    ("line", "label"),
    [
        ('"Daily Dune ("Sunday") (North)"', 'Daily Dune ("Sunday") (North)'),
        ('"Bay News"Extra" (Cove)" 0.1 0.2', 'Bay News"Extra" (Cove)'),
        ('"The "Owl" Post"', 'The "Owl" Post'),
        ('"Bay Post" 0.1 0.2 font "Times Bold"', "Bay Post"),
    ],
)
def test_a_pajek_label_may_hold_quotes(line, label, tmp_path):
    (tmp_path / "a.net").write_text(f'*Vertices 2\n1 {line}\n2 "Cove"\n*Edges\n1 2\n')
    assert cc.read_network("a.net").nodes == [label, "Cove"]


def test_the_media_companies_are_read():
    network = cc.read_network(real("eva.net").resolve())
    assert (network.n_nodes, network.n_edges) == (8497, 6711)
