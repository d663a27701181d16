"""Workbooks of several sheets: NodeXL's, Kumu's and Gephi's."""

import openpyxl
import pytest

from sklearn_ccembed import read_network
from sklearn_ccembed._input.formats import sheets

NODEXL_EDGES = [
    [None, None, "Visual Properties"],
    ["Vertex 1", "Vertex 2", "Visibility", "Width"],
    ["a", "b", "Show"],
    ["b", "c", "Skip"],
    ["b", "d"],
    ["e", "d"],
    [None, None, None, 1],
    ["a", "c", "Hide"],
    ["a", "f", 0],
]


@pytest.fixture
def book(tmp_path):
    def write(**rows_by_title):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in rows_by_title.items():
            sheet = workbook.create_sheet(title.replace("_", " "))
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write


@pytest.mark.parametrize("options", [{}, {"sheet": "Edges"}])
def test_the_rows_that_nodexl_reads(book, options):
    vertices = [
        [None, "Visual Properties"],
        ["Vertex", "Visibility", "Color", "Size"],
        ["b", None, "red", 1],
        ["b", None, None, 2],
        ["d", "Skip"],
        ["e"],
        ["unused"],
        ["alone", "Show"],
    ]
    network = read_network(book(Edges=NODEXL_EDGES, Vertices=vertices), **options)
    assert network.nodes == ["a", "b", "c", "e", "alone"]
    assert network.edge_list.tolist() == [[0, 1], [0, 2]]
    assert network.node_attributes["Color"] == [None, "red", None, None, None]
    assert network.node_attributes["Size"][1] == 2


@pytest.mark.parametrize(
    ("setting", "metric", "directed"),
    [
        ("Directed", None, True),
        (None, "Directed", True),
        ("Undirected", "Directed", False),
        (None, None, False),
    ],
)
def test_nodexl_says_whether_it_is_directed(book, setting, metric, directed):
    path = book(
        Edges=NODEXL_EDGES,
        Overall_Metrics=[["Graph Type", metric]],
        Misc=[["Valid Edge Styles", None, "Graph Directedness", setting]],
    )
    assert read_network(path).directed is directed
    assert read_network(path, directed=not directed).directed is not directed


@pytest.mark.parametrize("title", ["Elements", "Nodes"])
def test_a_sheet_of_nodes_gives_attributes(book, title):
    nodes = [["Label", "Type"], ["b", "Firm"], ["a", "Person"]]
    path = book(**{title: nodes}, Connections=[["From", "To"], ["a", "b"]])
    assert read_network(path).node_attributes == {"Type": ["Person", "Firm"]}
    assert read_network(path, sheet="Connections").node_attributes == {}


def test_a_faulty_sheet_of_nodes_leaves_the_edges_whole(book):
    nodes = [["id", "age"], ["a", 1], ["z", 2], ["z", 3]]
    with pytest.warns(UserWarning, match="'Nodes' was not read.*'z'"):
        network = read_network(book(Edges=[["from", "to"], ["a", "b"]], Nodes=nodes))
    assert (network.nodes, network.node_attributes) == (["a", "b"], {})


@pytest.mark.parametrize(("name", "needed"), [("_ENTRIES", 404), ("_TEXT", 1210)])
def test_limits(book, name, needed, monkeypatch):
    path = book(Edges=[["from", "to", "note"], *[["a", "b", "0123456789"]] * 100])
    limit = getattr(sheets, name)
    # A file may always hold an entry for each of its bytes, which would hide the limit here.
    monkeypatch.setattr(type(limit), "check", strict(type(limit).check))
    monkeypatch.setattr(sheets, name, limit._replace(most=needed))
    assert len(read_network(path).edge_list) == 100
    monkeypatch.setattr(sheets, name, limit._replace(most=needed - 1))
    with pytest.raises(ValueError, match=f"limit is {needed - 1:,} {limit.what}"):
        read_network(path)


def strict(check):
    return lambda limit, count, line=None, spelled_out=0: check(limit, count, line)
