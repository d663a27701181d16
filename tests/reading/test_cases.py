"""Files as the field's tools write them."""

import io
import lzma
import tarfile
from pathlib import Path

import pytest

from sklearn_ccembed import read_network
from tests.helpers import edge_set, pairs

CASES = Path(__file__).with_name("cases")
# The rest hold a triangle with a tail.
COUNTS = {
    "two_mode.csv": (5, 4),
    "matrix_nfd.csv": (5, 5),
    "nominations_full.csv": (5, 7),
    "weight_over_time.gexf": (2, 1),
}
DL = "DL n=3 {}\ndata:\n{}"
PROJECT = (
    '*Network one\n*Vertices 2\n*Edges\n1 2\n*Network two\n*Vertices 3\n1 "a&#34;"\n'
    '*Arcs :1 "likes"\n1 2\n*Arcs\n1: 2 3\n*Edges\n3 1\n*Vector v.vec\n*Vertices 3\n.5\n1\n2\n'
)
CX2 = """[{"CXVersion": "2.0"},
    {"attributeDeclarations": [{"nodes": {"name": {"a": "n"}, "k": {"v": 7}}}]},
    {"nodes": [{"id": 5, "v": {"n": "a"}}]}, {"nodes": [{"id": 6, "v": {"n": "b", "k": 1}}]},
    {"edges": [{"id": 1, "s": 5, "t": 6, "v": {"w": 2}}]}]"""
GDF = (
    "nodedef>name,n INT default 3,c VARCHAR\n'a, b',,'1,2'\nc,4\n"
    "edgedef>node1,node2,directed BOOLEAN,w DOUBLE\n'a, b',c,true,2\n"
)


@pytest.mark.filterwarnings("ignore:The file is not UTF-8")
@pytest.mark.parametrize("name", sorted(path.name for path in CASES.iterdir()))
def test_each_case(name):
    network = read_network(CASES / name)
    assert (network.n_nodes, network.n_edges) == COUNTS.get(name, (4, 4))
    if name not in COUNTS:
        assert sorted(network.adjacency.sum(axis=1)) == [1, 2, 2, 3]


def test_what_the_cases_hold_beside_their_edges():
    assert read_network(CASES / "weight_over_time.gexf", strength=True).adjacency[0, 1] == 7
    assert read_network(CASES / "contacts_tij.dat").nodes == [11, 12, 13, 14]
    assert read_network(CASES / "project.paj").node_attributes == {"kind": [1, 1, 2, 2]}
    assert read_network(CASES / "netzschleuder.csv.zip").node_attributes["name"][3] == "dogwood"
    assert read_network(CASES / "nodexl.xlsx").edge_attributes["Relationship"] == ["knows"] * 4
    for name in ("cytoscape.cyjs", "cytoscape.xgmml", "ndex.cx", "numbered_pair_not_first.csv"):
        assert read_network(CASES / name).nodes == ["ash", "birch", "cedar", "dogwood"]


@pytest.mark.parametrize(
    ("header", "data"),
    [
        ("labels: a,b,c", "0 1 0\n1 0 1\n0 1 0"),
        ("labels embedded", "a b c\na 0 1 0\nc 0 1 0\nb 1 0 1"),
        ("format=lowerhalf diagonal=absent labels:\na b c", "1\n0 1"),
        ("format = upperhalf, labels: a b c", "0 1 0\n0 1\n0"),
        ("format=nodelist1\nlabels embedded:", "b a c"),
        ('format=el1 labels: "a" b c', "1 2\n2 3 1.5\n1 3 0"),
        ("nr=1 nc=2 row labels: b col labels: a c", "1 1"),
    ],
)
def test_dl(read, header, data):
    assert edge_set(read(DL.format(header, data), "x")) == pairs("ab", "bc")


def test_one_of_several_networks(read):
    two = DL.format("nm=2 matrix labels: likes asks", "0 1 0 0 0 0 0 0 0\n0 0 0 0 0 1 0 0 0")
    for content in (two, PROJECT):
        with pytest.raises(ValueError, match="holds 2 networks.*member="):
            read(content, "x")
    assert edge_set(read(two, "x", member="asks")) == pairs((2, 3))
    network = read(PROJECT, "x", member="two")
    assert network.node_attributes == {"label": ['a"', None, None], "v": [0.5, 1, 2]}
    assert network.directed and network.edge_attributes == {"relation": ["likes", "likes", None]}


def test_cx2_and_gdf(read):
    network = read(CX2, "x", strength="w")
    assert (network.nodes, network.node_attributes, network.adjacency[0, 1]) == (
        ["a", "b"],
        {"k": [7, 1]},
        2,
    )
    network = read(GDF, "x")
    assert (network.nodes, network.node_attributes) == (
        ["a, b", "c"],
        {"n": [3, 4], "c": ["1,2", None]},
    )
    assert network.directed and network.edge_attributes == {"w": [2]}


@pytest.mark.parametrize(
    ("one_way", "both"),
    [
        ("# Directed graph\n1 2\n", "# Undirected graph\n1 2\n"),
        ("% asym unweighted\n1 2\n", "% sym unweighted\n1 2\n"),
        ("Source,Target,Type\n1,2,Directed", "Source,Target,Type\n1,2,Undirected"),
        ("*Vertices 2\n*Arcs\n1 2", "*Vertices 2\n*Edges\n1 2"),
        ("digraph { 1 -> 2 }", "graph { 1 -- 2 }"),
        (",1,2\n1,0,1\n2,0,0", ",1,2\n1,0,1\n2,1,0"),
        *(
            (text.replace("@", yes), text.replace("@", no))
            for text, yes, no in [
                (
                    "graph [ directed @ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
                    "1",
                    "0",
                ),
                (
                    '{"directed": @, "nodes": [{"id": 1}, {"id": 2}], '
                    '"links": [{"source": 1, "target": 2}]}',
                    "true",
                    "false",
                ),
                (
                    "%%MatrixMarket matrix coordinate unsigned-integer @\n2 2 1\n1 2 3",
                    "general",
                    "symmetric",
                ),
                (
                    '<graph directed="@"><node id="1"/><node id="2"/>'
                    '<edge source="1" target="2"/></graph>',
                    "1",
                    "0",
                ),
            ]
        ),
    ],
)
def test_directions(read, one_way, both):
    networks = read(one_way, "x"), read(both, "x"), read(one_way, "x", directed=False)
    assert [network.directed for network in networks] == [True, False, False]
    assert all(network.edge_list.tolist() == [[0, 1]] for network in networks)


def test_gexfs_other_numbers(read):
    kinds = ["short", "byte", "bigdecimal", "biginteger"]
    declared = "".join(
        f'<attribute id="{k}" title="{k}" type="{k}"><default>7</default></attribute>'
        for k in kinds
    )
    text = f"<gexf><graph><attributes>{declared}</attributes>"
    text += '<nodes><node id="a"/></nodes></graph></gexf>'
    assert read(text, "x").node_attributes == dict.fromkeys(kinds, [7])


def test_a_konect_archive(read):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as tar:
        for name, text in {
            "x/README.x": b"about",
            "x/ent.x": b"a",
            "x/out.x": b"% bip\n1 1\n",
        }.items():
            (info := tarfile.TarInfo(name)).size = len(text)
            tar.addfile(info, io.BytesIO(text))
    network = read(lzma.compress(packed.getvalue()), "x.tar.xz")
    assert (network.nodes, network.node_attributes) == (
        ["left 1", "right 1"],
        {"bipartite": [0, 1]},
    )


@pytest.mark.parametrize(
    ("content", "name", "what"),
    [
        (b"\xd0\xcf\x11\xe0\0", "x", "Excel 97"),
        ("c note\np edge 2 1\ne 1 2", "x", "DIMACS"),
        ("# a\nb 1", "x.lgl", "LGL"),
    ],
)
def test_formats_that_are_not_read_are_named(read, content, name, what):
    with pytest.raises(ValueError, match=what):
        read(content, name)


PAIRS = "ego,alter,tie\n" + "".join(
    f"{a},{b},{int(a + b == 5)}\n" for a in range(1, 6) for b in range(1, 6) if a != b
)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("who,e1,e2,e3,note\nann,1,0,1,ok\nbob,0,1,1,ok\ncy,1,1,0,late\n", "'ok', 'late'"),
        ("who,e1,e2,e3\nann,1,0,1\nbob,0,1,#DIV/0!\ncy,1,1,0\ndi,0,1,0\n", "#DIV/0!"),
        (PAIRS.replace("1,4,1", "1,4,#REF!"), "#ref!"),
        (PAIRS + "Total,60,4\n", "line 22.*totals"),
    ],
)
def test_a_stray_cell_does_not_change_what_a_table_is(tmp_path, text, cause):
    (tmp_path / "table.csv").write_text(text)
    with pytest.raises(ValueError, match=cause):
        read_network(tmp_path / "table.csv")


RING = [(k, k % 30 + 1, k % 4 + 1) for k in range(1, 31)] + [(1, 9, 2), (4, 20, 3)]
LINES = "station1,station2,line\n@" + "".join(f"{a},{b},{c}\n" for a, b, c in RING)
SURVEY = "id,friend1,friend2\n@11,12,13\n12,11,13\n13,11,12\n14,11,13\n15,11,14\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LINES.replace("@", ",5,2\n"), "line 2.*both ends"),
        (LINES.replace("@", "5,,2\n"), "line 2.*both ends"),
        (LINES.replace("@", ",5,77\n").partition("\n")[2], "line 1.*both ends"),
        (LINES.replace("@", "5,NaN,2\n"), "line 2.*missing value.*'NaN'"),
        (LINES.replace("@", "#REF!,5,2\n"), "line 2.*'#REF!'"),
        (LINES.replace("@", "1.2E+01,5,2\n"), r"'1.2E\+01'"),
        ("from,to\n1.23457E+11,9.87654E+11\n", "rounded"),
        (LINES.replace("@", "id,id,colour\n"), "line 2.*units"),
        (SURVEY.replace("@", ",-,-\n"), "line 2.*units"),
        (SURVEY.replace("@", "15,12,13\n"), "repeat: '15'"),
        ("id,q1,q2,q3\na,b,c,d\nb,a,c,d\nc,d,a,b\na,d,c,b\nd,a,b,c\n", "belong together"),
    ],
)
def test_a_faulty_row_is_named_and_not_read_around(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, "a.csv")


def test_a_word_among_numbers_is_pointed_out(read):
    with pytest.warns(UserWarning, match="but for 'about 5'"):
        assert read(LINES.replace("@", "about 5,9,2\n"), "a.csv").n_nodes == 31


@pytest.mark.parametrize(
    "text",
    [
        "```csv\n" + SURVEY + "```\n",
        SURVEY.replace(",13", ",13.0"),
        SURVEY.replace(",11,", ",1.1E+01,"),
        "friend2,id,age,friend1\n13,11,12,12\n13,12,13,11\n12,13,12,11\n13,14,14,11\n14,15,13,11\n",
    ],
)
def test_a_survey_as_programs_write_it(read, text):
    expected = pairs((11, 12), (11, 13), (12, 13), (14, 11), (14, 13), (15, 11), (15, 14))
    assert edge_set(read(text.replace("@", ""), "a.csv")) == expected
