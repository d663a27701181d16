"""Directions, edge attributes, repeats, two modes and other libraries' tables."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow
import pyarrow.parquet
import pytest
import rustworkx

import sklearn_ccembed as cc
from tests.helpers import edge_set, pairs

EDGES = {"source": [*"abbac"], "target": [*"bacbc"], "n": [1, 2, 3, 4, 5], "kind": [*"xyxyx"]}


def listed(network):
    return [network.nodes[a] + network.nodes[b] for a, b in network.edge_list]


def multigraph():
    return nx.from_pandas_edgelist(
        pd.DataFrame(EDGES), edge_attr=True, create_using=nx.MultiDiGraph
    )


@pytest.mark.parametrize("make", [pd.DataFrame, polars.DataFrame, pyarrow.table])
def test_tables_keep_their_edges(make, tmp_path):
    pyarrow.parquet.write_table(pyarrow.table(EDGES), tmp_path / "a.parquet")
    for network in (
        cc.CentralityLLE().fit(make(EDGES)).layout_.network,
        cc.read_network(tmp_path / "a.parquet"),
    ):
        assert listed(network) == ["ab", "ba", "bc", "ab", "cc"]
        assert network.edge_attributes == {"n": EDGES["n"], "kind": EDGES["kind"]}
        assert (network.directed, network.n_edges) == (False, 2)
    assert cc.as_network(network, directed=True).directed and not network.directed


@pytest.mark.parametrize(
    "convert", [lambda g: g, igraph.Graph.from_networkx, rustworkx.networkx_converter]
)
def test_graphs_keep_their_edges(convert):
    network = cc.as_network(convert(multigraph()))
    assert network.directed
    assert dict(zip(network.edge_attributes["n"], listed(network))) == dict(
        enumerate(["ab", "ba", "bc", "ab", "cc"], 1)
    )


def test_a_matrix_is_directed_unless_it_is_symmetric():
    one_way, both = (cc.as_network(np.array([[0, 2], [k, 0]])) for k in (0, 2))
    assert (one_way.directed, both.directed) == (True, False)
    assert one_way.edge_list.tolist() == both.edge_list.tolist() == [[0, 1]]
    assert both.edge_attributes == {"weight": [2]}


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_files_come_out_as_the_edges_went_in(tmp_path, suffix):
    graph, path = multigraph(), tmp_path / f"a.{suffix}"
    for _, _, data in graph.edges(data=True):
        data.update(odd=data["n"] % 2 == 1, weight=data["n"] - 2.5)
    cc.write_layout(cc.CentralityLLE().fit(graph), path)
    again = getattr(nx, f"read_{suffix}")(path)

    def typed(graph):
        return sorted(
            (a, b, repr([d[k] for k in ("n", "kind", "odd", "weight")]))
            for a, b, d in graph.edges(data=True)
        )

    assert isinstance(again, nx.MultiDiGraph) and typed(again) == typed(graph)
    network = cc.read_layout(path).network
    assert network.directed and network.edge_attributes == cc.as_network(graph).edge_attributes
    if suffix == "graphml":
        theirs = igraph.Graph.Read_GraphML(str(path))
        assert theirs.is_directed() and sorted(theirs.es["n"]) == EDGES["n"]


@pytest.mark.parametrize(
    ("repeats", "expected"), [("sum", 7), ("mean", 7 / 3), ("closest", 4), ("count", 3)]
)
def test_repeats(repeats, expected, recwarn):
    strength = None if repeats == "count" else "n"
    assert (
        cc.as_network(pd.DataFrame(EDGES), strength=strength, repeats=repeats).adjacency[0, 1]
        == expected
    )
    assert not recwarn


def test_weights_that_are_lost_get_a_warning(recwarn):
    cc.as_network(pd.DataFrame({"source": [0, 1], "target": [1, 0], "w": 2}), strength="w")
    assert not recwarn
    for table in (EDGES, {"source": [0, 0], "target": [1, 1], "n": 1}):
        with pytest.warns(UserWarning, match="repeats='sum'"):
            cc.as_network(pd.DataFrame(table), strength="n")


def test_two_modes():
    table = pd.DataFrame({"gig": [1, 0], "fair": [2, 1]}, index=["ann", "bo"])
    for given in (table, table.reset_index(), polars.from_pandas(table.reset_index())):
        network = cc.as_network(given, bipartite=True, strength=True)
        assert edge_set(network) == pairs(("ann", "gig"), ("ann", "fair"), ("bo", "fair"))
        assert network.node_attributes == {"bipartite": [0, 0, 1, 1]}
        assert network.adjacency[0, 3] == 2
    numbered = cc.as_network(pd.DataFrame({"user": [1, 1, 2], "film": [1, 2, 1]}), bipartite=True)
    assert (numbered.n_nodes, numbered.n_edges) == (4, 3)
    assert numbered.node_attributes["bipartite"] == [0, 1, 1, 0]
    assert cc.as_network(np.eye(2, 3), bipartite=True).n_nodes == 5
    assert cc.as_network(nx.path_graph(3), bipartite=True).node_attributes["bipartite"] == [0, 1, 0]
    with pytest.raises(ValueError, match="must join mode 0 to mode 1"):
        cc.as_network(nx.cycle_graph(3), bipartite=True)
