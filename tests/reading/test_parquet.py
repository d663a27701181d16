"""A Parquet file gives what the same table gives as CSV, and its size is checked first."""

from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from sklearn_ccembed import read_network
from sklearn_ccembed._input.formats import parquet

MATRIX = nx.to_pandas_adjacency(nx.path_graph("abcde"))
NUMBERED = nx.to_pandas_adjacency(nx.path_graph(5)).rename(columns=str)
EVENTS = pd.DataFrame([[1, 0, 1], [0, 1, 1], [1, 1, 0]], ["ann", "bob", "cy"], ["e1", "e2", "e3"])
EDGES = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4]})


@pytest.fixture
def path(tmp_path):
    return tmp_path / "table.parquet"


def contents(network):
    return network.nodes, network.edge_list.tolist(), network.node_attributes, network.directed


@pytest.mark.parametrize(
    ("frame", "index", "options"),
    [
        (MATRIX, True, {}),
        (MATRIX, True, {"format": "matrix"}),
        (MATRIX.rename_axis("who"), True, {}),
        (MATRIX.reset_index(), False, {}),
        (NUMBERED, True, {}),
        (NUMBERED.reset_index(drop=True), True, {}),
        (EVENTS, True, {"bipartite": True}),
        (EVENTS * 3, True, {"bipartite": True}),
        (EVENTS.rename_axis("who"), True, {"bipartite": True}),
        (EDGES.set_axis([7, 3, 5]), False, {}),
        (EDGES.set_axis([7, 3, 5]).set_axis(["u", "v"], axis=1), False, {}),
        (EDGES.assign(w=2).set_index(["source", "target"]), True, {}),
        (EDGES.set_axis(["u", "v"], axis=1).set_index("u"), True, {}),
        (EDGES.map(Decimal), False, {}),
        (EDGES.astype({"target": str}), False, {}),
        (EDGES.astype("category"), False, {}),
    ],
)
def test_as_from_csv(frame, index, options, path):
    frame.to_parquet(path)
    frame.to_csv(path.with_suffix(".csv"), index=index)
    expected = read_network(path.with_suffix(".csv"), **options)
    assert contents(read_network(path, **options)) == contents(expected)


def test_a_stacked_matrix_has_its_ends_in_the_index(path):
    pairs = MATRIX.stack()
    pairs[pairs > 0].to_frame("w").to_parquet(path)
    network = read_network(path)
    assert (network.nodes, network.n_edges) == ([*"abcde"], 4)


@pytest.mark.parametrize(
    "index", [[1, 2, 3, 4], pd.RangeIndex(1, 5), pd.RangeIndex(1, 5, name="person")]
)
def test_the_index_of_a_node_table_names_the_nodes(index, path):
    EDGES.to_csv(path.with_suffix(".csv"), index=False)
    pd.DataFrame({"grade": [3, 1, 4, 2]}, index).to_parquet(path)
    network = read_network(path.with_suffix(".csv"), node_table=path)
    assert network.node_attributes == {"grade": [3, 1, 4, 2]}


@pytest.mark.parametrize("index", [None, [9, 0, 2, 5], [1, 0, 3, 2]])
def test_row_numbers_do_not_displace_a_column_of_ids(index, path):
    (EDGES - 1).to_csv(path.with_suffix(".csv"), index=False)
    pd.DataFrame({"id": [3, 2, 1, 0], "team": [*"wxyz"]}, index).to_parquet(path)
    network = read_network(path.with_suffix(".csv"), node_table=path)
    assert network.node_attributes == {"team": [*"zyxw"]}


@pytest.mark.parametrize("encoding", [None, "PLAIN", "DELTA_BYTE_ARRAY"])
@pytest.mark.parametrize("wrap", [str, lambda text: [text], lambda text: {"in": text}])
def test_repeated_text_counts_each_time(wrap, encoding, path, monkeypatch):
    notes = [wrap("x" * 1000)] * 100
    table = pa.table({"source": range(100), "target": range(1, 101), "note": notes})
    options = {}
    if encoding:
        leaf = {str: "note", list: "note.list.element", dict: "note.in"}[type(notes[0])]
        options = {"use_dictionary": False, "column_encoding": {leaf: encoding}}
    pq.write_table(table, path, **options)
    monkeypatch.setattr(parquet, "_TEXT", parquet._TEXT._replace(most=110_000))
    assert read_network(path).edge_attributes["note"] == notes
    monkeypatch.setattr(parquet, "_TEXT", parquet._TEXT._replace(most=90_000))
    with pytest.raises(ValueError, match="limit is 90,000 bytes of text"):
        read_network(path)


def test_too_many_rows_are_refused(path):
    zeros = np.zeros(10_000_001, np.int8)
    pq.write_table(pa.table({"source": zeros, "target": zeros}), path)
    with pytest.raises(ValueError, match="limit is 10,000,000 rows.*10,000,001"):
        read_network(path)


def test_an_edge_list_keeps_its_types_and_drops_its_row_numbers(path):
    edges = pd.DataFrame({"u": ["ann", "bob", "ann"], "v": [7, 7, 8], "w": [0.5, 1.5, 2.5]})
    edges.rename_axis("row").to_parquet(path)
    network = read_network(path, strength=True)
    assert (network.nodes, list(network.edge_attributes)) == (["ann", 7, "bob", 8], ["w"])
    edges.assign(u=[1, 2, 1]).set_axis([*"xyz"]).to_parquet(path)
    assert read_network(path, bipartite=True).nodes == [1, 7, 2, 8]
