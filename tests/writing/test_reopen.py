"""A layout file holds the whole network and layout, whatever kind of edges they have."""

import re
from xml.etree import ElementTree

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


def test_gephi_can_keep_every_column_of_graphml(tmp_path):
    on_nodes = ["Group", "group", "RADIUS", "xpos", "Size", "X", "ID", "d3", "Label", "label"]
    on_edges = ["r", "Color", "edgeid", "Edge Weight", "Weight", "WEIGHT", "kind", "Kind", "w"]
    graph = nx.path_graph(4)
    for value, name in enumerate(on_nodes):
        nx.set_node_attributes(graph, value, name)
    for value, name in enumerate(on_edges, 1):
        nx.set_edge_attributes(graph, value, name)
    network = cc.as_network(graph, strength="w")
    path = tmp_path / "layout.graphml"
    again = reopened(cc.CentralityLLE(random_state=0).fit(network).layout_, path).network
    assert again.node_attributes == network.node_attributes
    assert again.edge_attributes == network.edge_attributes

    keys = ElementTree.parse(path).findall("{*}key")
    assert len({key.get("id").lower() for key in keys}) == len(keys)
    of_gephi = re.compile(
        r"[xyzrgb]|[xy]pos|size|color|d3|(edge ?)?(id|label|weight)", re.IGNORECASE
    )
    names = [key.get("attr.name") for key in keys]
    assert sorted(filter(of_gephi.fullmatch, names)) == ["label", "weight", "x", "y"]
    assert {"Group", "group", "RADIUS", "kind", "Kind"} <= set(names)


@pytest.mark.parametrize("options", [{}, {"strength": "Weight"}], ids=str)
def test_the_only_label_and_weight_keep_their_capitals(path, options):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, "text", "Label")
    nx.set_edge_attributes(graph, 2.5, "Weight")
    cc.write_layout(cc.map_layout(cc.as_network(graph, **options)), path)
    written = read_by_networkx(path)
    assert written.nodes["0"]["Label"] == "text"
    assert written.edges["0", "1"]["Weight"] == 2.5


@pytest.mark.parametrize(
    "points", [[[1], [-0.5]], [[1, 0], [0, 0]], [[1, 0], [0, 0.5]], [[1, 0, 0], [0, 0, 0.5]]]
)
def test_the_first_format_opens_without_the_axes_that_it_padded(path, points):
    graph = nx.path_graph(2)
    for node, point in enumerate(points):
        place = dict(zip("xyz", np.pad(1000.0 * np.array(point), (0, 2)).tolist()))
        if path.suffix == ".gexf":
            place = {"viz": {"position": place}}
        elif len(point) < 3:
            del place["z"]
        graph.add_node(node, centrality=float(node), radius=1 - node / 2, **place)
    (nx.write_gexf if path.suffix == ".gexf" else nx.write_graphml)(graph, path)
    assert cc.read_layout(path).positions.tolist() == points
