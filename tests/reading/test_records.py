"""Tables whose ends have gaps, hide in a comment, or are no ends at all."""

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from sklearn_ccembed import InDegreeCentrality, as_network
from sklearn_ccembed._base.text import n_leading_alike
from tests.helpers import edge_set, pairs
from tests.reading.test_guesses import counts, lines, offers, refusal

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

TREE = [(k, k // 2 or None, f"n{k}", "ab"[k % 2], 500 + k * k % 37) for k in range(1, 31)]
CHART = pd.DataFrame(TREE, columns=["id", "parentId", "name", "role", "pay"])


@pytest.mark.parametrize(
    ("header", "start"),
    [
        ("onset,tail,head", "tail"),
        ("tail_id,head_id,onset", "tail"),
        ("head,relation,tail", "head"),
        ("head,tail,relation", "head"),
        ("tail,relation,head", "head"),
        ("head,tail,onset", "head"),
    ],
)
def test_arcs_start_at_the_tail_and_triples_at_the_head(header, start):
    cells = {"tail": [*"aabc"], "head": [*"bccd"], "onset": [1, 2, 3, 4], "relation": ["is"] * 4}
    table = pd.DataFrame({name: cells[name.removesuffix("_id")] for name in header.split(",")})
    network = as_network(table, directed=True)
    leader = network.nodes[np.argmax(InDegreeCentrality().fit_transform(network))]
    assert leader == ("c" if start == "tail" else "a")


@pytest.mark.parametrize("form", ["csv", "fractions", "NA", "frame", "nullable", "parquet"])
def test_the_root_of_a_tree_has_no_parent(read, form):
    nullable = CHART.astype({"parentId": "Int64"})
    table = {
        "csv": nullable.to_csv(index=False),
        "fractions": CHART.to_csv(index=False),
        "NA": nullable.to_csv(index=False, na_rep="NA"),
        "frame": CHART,
        "nullable": nullable,
        "parquet": CHART.to_parquet(),
    }[form]
    reader = as_network if isinstance(table, pd.DataFrame) else read
    network = reader(table, columns=("parentId", "id"), strength="pay")
    assert list(map(repr, network.nodes)) == list(map(str, range(1, 31)))
    assert edge_set(network) == pairs(*((k, k // 2) for k in range(2, 31)))
    assert network.edge_attributes["name"] == [f"n{k}" for k in range(2, 31)]


def test_a_tree_is_offered(read):
    text = CHART.astype({"parentId": "Int64"}).to_csv(index=False)
    assert offers(refusal(read, text))[0] == ({"columns": ("id", "parentId")}, (30, 29))


def test_an_empty_end_leaves_a_node_without_an_edge(read):
    text = "from,to,n\nx,,\na,NA,1\n,y,\n,,3\nNA,c,2\n"
    assert ({"columns": ("from", "to")}, (5, 2)) in offers(refusal(read, text))
    network = read(text, columns=("from", "to"), strength="n")
    assert network.nodes == ["x", "a", "NA", "y", "c"]
    assert edge_set(network) == pairs(("a", "NA"), ("NA", "c"))
    assert "line 6" in refusal(read, text.replace("c,2", "c,-2"), columns=(0, 1), length="n")


def test_a_node_without_an_edge_keeps_the_mode_of_its_column(read):
    network = read("from,to\na,x\nb,\n,y\n", columns=(0, 1), bipartite=True)
    modes = dict(zip(network.nodes, network.node_attributes["bipartite"]))
    assert modes == {"a": 0, "x": 1, "b": 0, "y": 1}


@pytest.mark.parametrize(("row", "doubt"), [("Total,,6", "totals"), ("c,#REF!,1", "error")])
def test_named_columns_are_read_whatever_they_hold(read, row, doubt):
    text = f"from,to,n\na,b,1\nb,c,2\nc,a,3\n{row}\n"
    with pytest.warns(UserWarning, match=f"line 5.*{doubt}"):
        assert read(text, columns=("from", "to")).n_nodes == 4


@pytest.mark.parametrize("mark", ["#", "# ", "%"])
def test_the_names_in_a_commented_header_work(read, mark):
    rows = [(900 + k, f"g{k % 5}", f"d{k % 7}", k + 1) for k in range(20)]
    text = f"# From a database\n{mark}record,gene,drug,papers\n#\n" + lines(rows)
    network = read(text, columns=("gene", "drug"), strength="papers")
    assert edge_set(network) == pairs(*(row[1:3] for row in rows))
    assert list(network.edge_attributes) == ["record", "papers"]


def test_a_commented_header_with_several_names_for_each_end(read):
    edges = [(k % 9, 20 + k % 11) for k in range(30)]
    rows = [(900 + 7 * k, a, b, f"S{a}", f"S{b}") for k, (a, b) in enumerate(edges)]
    text = lines(rows, ["#Record", "Gene A", "Gene B", "Symbol A", "Symbol B"])
    assert edge_set(read(text)) == pairs(*edges)
    assert read(text, columns=("#Record", "Gene A")).n_edges == 30


def test_a_comment_does_not_take_the_name_of_the_weights(read):
    network = read("#u v w\n1 2 5\n2 3 7\n3 1 9\n", strength="weight")
    assert network.edge_attributes == {"weight": [5, 7, 9]}


@pytest.mark.parametrize(
    "bounds", [("Page start", "Page end"), ("start_year", "end_year"), ("start", "end")]
)
@pytest.mark.parametrize("n_rows", [20, 400])
def test_the_bounds_of_ranges_get_a_warning(read, bounds, n_rows):
    rng = random.Random(0)
    starts = [rng.randrange(1, 200) for _ in range(n_rows)]
    rows = [(f"On {k}", start, start + rng.randrange(1, 20)) for k, start in enumerate(starts)]
    with pytest.warns(UserWarning, match="range|separate pairs"):
        read(lines(rows, ["Title", *bounds]))


def test_a_start_and_an_end_that_are_nodes_get_none(read):
    edges = list(nx.karate_club_graph().edges)
    read(lines(edges, ["start_node", "end_node"]))
    read(lines([*edges, (33, 0)], ["start", "end"]))


@pytest.mark.parametrize(("meters", "steps"), [("N", "h"), ("NSW", "h"), ("NS", "hdm")])
def test_a_series_of_measurements_gets_a_warning(read, meters, steps):
    rows = [(meters[k % len(meters)] * 2, steps[k % len(steps)] * 2, k / 7) for k in range(48)]
    with pytest.warns(UserWarning, match="series of measurements"):
        read(lines(rows, ["meter", "step", "load"]))


@pytest.mark.parametrize("labels", [range(14), range(1, 15), "abcdefghijklmn"])
def test_a_matrix_with_a_diagonal_below_its_labels(read, labels):
    graph = nx.gnm_random_graph(14, 23, seed=0)
    values = nx.to_numpy_array(graph) + np.diag(range(7, 21))
    network = read(lines(values.tolist(), list(labels)))
    assert edge_set(network) == pairs(*((labels[a], labels[b]) for a, b in graph.edges))
    one_way = lines(np.triu(values).tolist(), list(labels))
    with pytest.raises((ValueError, UserWarning), match="format='matrix'"):
        read(one_way)
    assert counts(read(one_way, format="matrix")) == (14, 23)


@pytest.mark.parametrize("delimiter", ",\t ")
@pytest.mark.parametrize("most", [3, 5])
def test_baskets_are_not_blamed_on_quotes(read, delimiter, most):
    rng = random.Random(0)
    goods = ["tea", "jam", "rye", "oil", "egg", "ham"]
    baskets = [rng.sample(goods, 1 + (k + 2) % most) for k in range(30)]
    text = "".join(delimiter.join(basket) + "\n" for basket in baskets)
    message = refusal(read, text)
    assert f"from 1 to {most} cells" in message and "quotes" not in message and not offers(message)


@pytest.mark.parametrize(
    "nodes",
    [
        '<node id="a"/><node id="b"><parents><parent for="a"/></parents></node>',
        '<node id="a"/><node id="b" pid="a"/>',
        '<node id="a"><nodes><node id="b"/></nodes></node>',
    ],
)
def test_a_hierarchy_in_gexf_is_not_dropped_in_silence(read, nodes):
    with pytest.warns(UserWarning, match="hierarchy, with 1 link"):
        assert read(f"<gexf><graph><nodes>{nodes}</nodes></graph></gexf>", "a.gexf").n_nodes == 2


@pytest.mark.parametrize("header", ["userId,movieId", "user,item", "customer_no,product_no"])
def test_people_and_things_that_share_their_numbers_get_a_warning(read, header):
    rows = [(user, thing) for user in range(1, 7) for thing in range(1, 8) if user != thing]
    with pytest.warns(UserWarning, match="two kinds of node"):
        read(lines(rows, header.split(",")))


@pytest.mark.parametrize(
    ("sequences", "length"),
    [(["user1", "user2"], 4), (["ab", "abc", "abd"], 2), ([("a", 0), ("b", 0)], 0)],
)
def test_the_common_start(sequences, length):
    assert n_leading_alike(sequences) == length
