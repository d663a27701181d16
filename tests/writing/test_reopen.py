"""A layout file holds the whole network and layout, whatever kind of edges they have."""

import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc

# With a repeated pair, a pair in both directions and a loop.
EDGES = [("a", "b", 2), ("a", "b", 5), ("b", "a", 3), ("b", "c", 4), ("c", "d", 1), ("d", "d", 6)]


@pytest.fixture(params=["graphml", "gexf"])
def path(request, tmp_path):
    return tmp_path / f"layout.{request.param}"


def read_by_networkx(path):
    return (nx.read_graphml if path.suffix == ".graphml" else nx.read_gexf)(path)


def reopened(layout, path):
    cc.write_layout(layout, path)
    return cc.read_layout(path)


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"length": "w"},
        {"strength": "w"},
        {"strength": "w", "repeats": "sum"},
        {"repeats": "count"},
    ],
    ids=str,
)
def test_the_network_and_its_layout_come_back(path, kind, options):
    graph = kind()
    graph.add_weighted_edges_from(EDGES, weight="w")
    network = cc.as_network(graph, **options)
    layout = cc.CentralityLLE(random_state=0).fit(network).layout_
    again = reopened(layout, path)
    assert again.network.nodes == network.nodes
    assert again.network.directed == graph.is_directed()
    np.testing.assert_array_equal(again.network.edge_list, network.edge_list)
    np.testing.assert_allclose(again.network.adjacency.toarray(), network.adjacency.toarray())
    for name in ("positions", "radii", "centrality"):
        np.testing.assert_allclose(getattr(again, name), getattr(layout, name))


def test_an_undirected_edge_among_arcs_is_written_both_ways(tmp_path, path):
    mixed = tmp_path / "mixed.net"
    mixed.write_text('*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n1 2 4\n*Edges\n2 3 7\n')
    cc.write_layout(cc.CentralityLLE().fit(cc.read_network(mixed, strength=True)), path)
    arcs = sorted(read_by_networkx(path).edges(data="weight"))
    assert arcs == [("a", "b", 4), ("b", "c", 7), ("c", "b", 7)]


@pytest.mark.parametrize(
    "values",
    [[True, False, None], [-3, 2**60 + 1, None], [0.1, -np.inf, None], ["007", "true", None]],
    ids=["truths", "integers", "floats", "texts"],
)
def test_attributes_keep_their_values_types_and_gaps(path, values):
    graph = nx.cycle_graph("abc")
    nx.set_node_attributes(graph, dict(zip(graph, values)), "fact")
    nx.set_edge_attributes(graph, dict(zip(graph.edges, values)), "fact")
    network = reopened(cc.CentralityLLE().fit(graph), path).network
    theirs = [value for _, value in read_by_networkx(path).nodes(data="fact")]
    for found in (network.node_attributes["fact"], network.edge_attributes["fact"], theirs):
        assert list(map(repr, found)) == list(map(repr, values))
