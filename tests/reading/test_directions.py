"""Each format's directions, as the tools that write it mean them."""

import json

import networkx as nx
import pytest

from sklearn_ccembed import read_network
from sklearn_ccembed._network.container import details


def arcs(network):
    """The arcs as text, such as "ab bc cb". None if the network is undirected."""
    if not network.directed:
        return None
    pairs = zip(*details(network).arcs[0].nonzero())
    return " ".join(sorted(f"{network.nodes[a]}{network.nodes[b]}" for a, b in pairs))


def node_link(first=(), second=(), **settings):
    edges = [{"source": "a", "target": "b"} | dict(first), {"source": "b", "target": "c"}]
    edges[1].update(second)
    return json.dumps({"nodes": [{"key": key} for key in "abc"], "edges": edges, **settings})


def cx(*aspects):
    nodes = [{"@id": k, "n": name} for k, name in enumerate("abc")]
    edges = [{"@id": 0, "s": 0, "t": 1}, {"@id": 1, "s": 1, "t": 2}]
    return json.dumps([{"nodes": nodes}, {"edges": edges}, *aspects])


def cyjs(directed):
    nodes = [{"data": {"id": name}} for name in "abc"]
    edges = [{"data": {"source": a, "target": b, "directed": directed}} for a, b in ("ab", "bc")]
    return json.dumps({"elements": {"nodes": nodes, "edges": edges}})


NODES = '<node id="a"/><node id="b"/><node id="c"/>'
XML_EDGES = '<edge source="a" target="b" {}/><edge source="b" target="c" {}/>'
GEXF = f"<gexf><graph {{}}><nodes>{NODES}</nodes><edges>{XML_EDGES}</edges></graph></gexf>"
NESTED = """<graphml><graph edgedefault="{}"><node id="a"><graph {}><node id="b"/>
    <edge source="a" target="b"/></graph></node><node id="c"/><edge source="b" target="c"/>
    </graph></graphml>"""
GML = """graph [ {} node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" ]
    edge [ source 1 target 2 {} ] edge [ source 2 target 3 {} ] ]"""
GDF = "nodedef>name\na\nb\nc\nedgedef>node1,node2,{}\na,b,{}\nb,c,{}\n"
PAJEK = '*Vertices 3 {}\n1 "a"\n2 "b"\n3 "c"\n{}'
RELATIONS = "*Matrix :1\n0 1 0\n{} 0 0\n0 0 0\n*Matrix :2\n0 {} 0\n1 0 0\n0 0 0\n"
DL = "dl n=3 format={} labels: a b c\ndata:\n{}"
GRAPH_FORMAT = '{"graph": {%s "nodes": {"a": {}, "b": {}}, "edges": [["a", "b"]]}}'

ONE_WAY = "ab bc"
MIXED = "ab bc cb"
CASES = {
    "graphology": (node_link(options={"type": "directed"}), ONE_WAY),
    "graphology, undirected": (node_link(options={"type": "undirected"}), None),
    "graphology, mixed": (node_link({}, {"undirected": True}, options={"type": "mixed"}), MIXED),
    "graphlib": (node_link(options={"directed": True}), ONE_WAY),
    "in metadata": (node_link(metadata={"directed": True}), ONE_WAY),
    "d3": (node_link(), None),
    "kumu": (node_link({"direction": "directed"}, {"direction": "mutual"}), MIXED),
    "a type that is no direction": (node_link({"type": "likes"}, directed=True), ONE_WAY),
    "graph format": (GRAPH_FORMAT % "", "ab"),
    "graph format, undirected": (GRAPH_FORMAT % '"directed": false,', None),
    "cyjs": (cyjs(True), ONE_WAY),
    "cyjs, undirected": (cyjs(False), None),
    "cx": (cx(), None),
    "cx, by edge": (cx({"edgeAttributes": [{"po": 0, "n": "directed", "v": "true"}]}), MIXED),
    "cx, by network": (cx({"networkAttributes": [{"n": "directed", "v": "True"}]}), ONE_WAY),
    "cx2": (cx({"attributeDeclarations": [{"edges": {"directed": {"v": True}}}]}), ONE_WAY),
    "gdf, bool": (GDF.format("directed BOOL", "true", "false"), MIXED),
    "gdf, capital": (GDF.format("Directed BOOLEAN", "TRUE", "1"), ONE_WAY),
    "gdf, default": (GDF.format("directed BOOLEAN default true", "", "false"), MIXED),
    "gdf, undirected": (GDF.format("directed BOOL", "false", ""), None),
    "gml, mixed": (GML.format("directed 1", "", "directed 0"), MIXED),
    "gml, by edge": (GML.format("", "directed 1", "directed 1"), ONE_WAY),
    "gexf": (GEXF.format('defaultedgetype="Directed"', "", 'type="mutual"'), MIXED),
    "gexf, undirected": (GEXF.format("", "", ""), None),
    "graphml, inner": (NESTED.format("undirected", 'edgedefault="directed"'), MIXED),
    "graphml, outer": (NESTED.format("directed", 'edgedefault="undirected"'), "ab ba bc"),
    "graphml, inherited": (NESTED.format("directed", ""), ONE_WAY),
    "xgmml": (f"<graph>{NODES}{XML_EDGES}</graph>".format('cy:directed="1"', ""), MIXED),
    "pajek, two modes": (PAJEK.format(1, "*Arcs\n1 2\n3 1\n"), "ab ca"),
    "pajek, matrix of two modes": (PAJEK.format(1, "*Matrix\n1 1\n"), None),
    "pajek, opposite relations": (PAJEK.format("", RELATIONS.format(0, 0)), "ab ba"),
    "pajek, symmetric relations": (PAJEK.format("", RELATIONS.format(1, 1)), None),
    "dl, both ways": (DL.format("edgelist1", "1 2 5\n2 1 5"), None),
    "dl, weights that differ": (DL.format("el1", "1 2 1\n2 1 2\n2 1 3\n1 2 4"), "ab ba"),
}


@pytest.mark.parametrize("case", CASES)
def test_directions_are_as_the_file_says(read, case):
    text, expected = CASES[case]
    assert arcs(read(text, "download")) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (DL.format("lowerhalf", "0\n1 0\n0 2 0"), "ab ba bc cb"),
        (DL.format("upperhalf", "0 1 0\n0 2\n0"), "ab ba bc cb"),
        (DL.format("fullmatrix", "0 1 0\n1 0 2\n0 2 0"), "ab ba bc cb"),
        (GML.format("", "", ""), ONE_WAY),
    ],
)
def test_asking_for_directions_keeps_a_symmetric_matrix_symmetric(read, text, expected):
    assert arcs(read(text, "download", directed=True)) == expected


def write_with_igraph(format):
    def write(graph, path):
        copy = pytest.importorskip("igraph").Graph(list(graph.edges), directed=graph.is_directed())
        copy.write(str(path), format)

    return write


WRITERS = {
    "networkx gml": nx.write_gml,
    "networkx graphml": nx.write_graphml_xml,
    "networkx gexf": nx.write_gexf,
    "networkx pajek": nx.write_pajek,
    "networkx json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
    "networkx cyjs": lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))),
    **{f"igraph {name}": write_with_igraph(name) for name in ("gml", "graphml", "pajek", "dot")},
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("writer", WRITERS)
def test_directions_that_other_libraries_write(tmp_path, writer, kind):
    graph = kind([(0, 1), (2, 1), (2, 3), (3, 2)])
    WRITERS[writer](graph, tmp_path / "download")
    network = read_network(tmp_path / "download")
    assert network.directed == graph.is_directed()
    assert nx.utils.graphs_equal(kind(network.edge_list.tolist()), graph)
