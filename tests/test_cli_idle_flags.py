"""A flag that can have no effect gets a warning, and one that has an effect gets none."""

import zipfile

import networkx as nx
import pandas as pd
import pytest

from sklearn_ccembed._cli import main


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    edges = pd.DataFrame({"source": list("abcc"), "target": list("bcad"), "w": [1, 2, 3, 4]})
    edges.to_csv("e.csv", index=False)
    edges.to_csv("f.csv", index=False)
    graph = nx.from_pandas_edgelist(edges)
    nx.write_gml(graph, "e.gml")
    (tmp_path / "nodes.csv").write_text("id,label\na,A\nb,B\nc,C\nd,D\n")
    (tmp_path / "two.dot").write_text("graph one {a -- b -- c} graph two {a -- b -- c -- d}")
    with zipfile.ZipFile("both.zip", "w") as archive:
        archive.write("e.csv")
        archive.write("e.gml")
    return edges


def warnings_of(command, capsys):
    assert main([*command.split(), "-q", "-o", "out.csv"]) == 0
    return capsys.readouterr().err.splitlines()


@pytest.mark.parametrize(
    ("command", "warning"),
    [
        ("e.csv --sheet x", "--sheet has no effect on a text table"),
        ("e.csv --member x", "--member has no effect on a text table"),
        ("e.gml --delimiter ; --no-header", "--delimiter, --no-header have no effect on a file in"),
        ("both.zip --member e.gml --skip-rows 1", "--skip-rows has no effect"),
        ("sample:florentine --node-table nodes.csv", "--node-table has no effect on a sample"),
        ("e.csv --stability 0", "--stability has no effect on one network"),
        ("e.csv --highlight a --labels 0", "--labels, --highlight have no effect without a pic"),
        ("e.csv --font-size 0 --no-edges", "--no-edges, --font-size have no effect without a pic"),
        ("e.csv -o page.html --dpi 300", "--dpi has no effect without a picture."),
        ("e.csv -o p.svg --no-edges --edge-width w", "--edge-width has no effect with --no-edges"),
    ],
)
def test_an_idle_flag_is_named_once_even_when_quiet(command, warning, capsys):
    (said,) = warnings_of(command, capsys)
    assert said.startswith(f"ccembed: warning: {warning}")


@pytest.mark.parametrize(
    "command",
    [
        "e.csv --delimiter , --header --columns source target --encoding utf-8",
        "e.csv e.gml --delimiter ,",
        "both.zip --member e.csv",
        "two.dot --member two",
        "e.gml --node-table nodes.csv --comments %",
        "e.csv f.csv --stability 1",
        "e.csv --without d --stability 1",
        "e.csv --node-table nodes.csv --names label --focus A",
        "e.csv -o page.html --highlight a --title T",
        "e.csv -o p.svg --dpi 100 --edge-width w",
    ],
)
def test_a_flag_with_an_effect_passes_in_silence(command, capsys):
    assert warnings_of(command, capsys) == []


def test_a_workbook_has_sheets_and_no_delimiter(files, capsys):
    pytest.importorskip("openpyxl")
    files.to_excel("e.xlsx", sheet_name="ties", index=False)
    assert warnings_of("e.xlsx --sheet ties --delimiter ;", capsys) == [
        "ccembed: warning: --delimiter has no effect on a workbook."
    ]
