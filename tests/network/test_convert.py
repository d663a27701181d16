import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from sklearn_ccembed import CentralityMDS, DegreeCentrality, as_network
from tests.helpers import edge_set, pairs


@pytest.mark.parametrize("cls", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_directions_merge_and_loops_drop(cls):
    graph = cls([("b", (1, 2)), ((1, 2), "b"), ("b", "b"), (7, "b")])
    graph.add_node("alone", colour="red")
    network = as_network(graph)
    assert network.nodes == list(graph)
    assert edge_set(network) == pairs(("b", (1, 2)), (7, "b"))
    assert network.adjacency.format == "csr"
    assert network.adjacency.data.tolist() == [1, 1, 1, 1]
    assert network.node_attributes == {"colour": [None, None, None, "red"]}


@pytest.mark.parametrize("format", ["csr", "csc", "coo", "lil", "dok", "bsr", "dia"])
@pytest.mark.parametrize("cls", [sparse.csr_array, sparse.csr_matrix])
@pytest.mark.parametrize("width", [np.int32, np.int64])
def test_sparse_formats(karate, format, cls, width):
    dense = nx.to_numpy_array(karate)
    matrix = cls(np.triu(dense))
    matrix.indices, matrix.indptr = matrix.indices.astype(width), matrix.indptr.astype(width)
    network = as_network(matrix.asformat(format), strength=True)
    np.testing.assert_array_equal(np.asarray(network), dense)


def test_weights_count_only_when_named_and_the_closest_repeat_stays():
    graph = nx.MultiDiGraph([(0, 1, {"w": 2.0}), (1, 0, {"w": 4.0})])
    assert as_network(graph).adjacency[0, 1] == 1
    assert as_network(graph, strength="w").adjacency[0, 1] == 4
    assert as_network(graph, length="w").adjacency[0, 1] == 1 / 2
    assert as_network(nx.Graph([(0, 1, {"w": 0})]), strength="w").n_edges == 0


def test_frames_and_igraph():
    edges = pd.DataFrame({"w": [2.0, 4.0], "Target": ["b", "c"], "Source": ["a", "b"]})
    square = pd.DataFrame([[0, 0, 2], [4, 2, 0], [0, 0, 4]], list("abc"), list("cab"))
    graph = igraph.Graph.TupleList([("a", "b", 2), ("b", "c", 4)], edge_attrs="w")
    for X, name in ((edges, "w"), (square, True), (graph, "w")):
        network = as_network(X, strength=name)
        assert network.nodes == ["a", "b", "c"]
        assert np.asarray(network).tolist() == [[0, 2, 0], [2, 0, 4], [0, 4, 0]]


@pytest.mark.parametrize("bad", [-1, 0, np.nan, np.inf, None, "far"])
def test_bad_length_names_the_edge(bad):
    graph = nx.Graph([("Ana", "Bo", {"w": bad}), ("Bo", "Cy", {"w": 1})])
    with pytest.raises(ValueError, match="finite, positive.*'Ana', 'Bo'"):
        as_network(graph, length="w")


@pytest.mark.parametrize(
    ("X", "options", "message"),
    [
        (nx.Graph(), {}, "empty"),
        (np.zeros((0, 0)), {}, "empty"),
        (np.ones((2, 3)), {}, "square"),
        (np.array([[0, np.nan], [1, 0]]), {}, "NaN"),
        (np.array([[0, -1], [1, 0]]), {}, "negative"),
        (np.eye(2), {"length": "w"}, "length=True"),
        (nx.karate_club_graph(), {"length": "w"}, "'weight'"),
        (nx.karate_club_graph(), {"length": "weight", "strength": "weight"}, "both"),
        (pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}), {}, "missing"),
        (pd.DataFrame(np.eye(5), columns=list("abcde")), {}, "same labels"),
        ([nx.path_graph(2)[0], nx.path_graph(2)[1]], {}, "wrap it with as_network"),
    ],
)
def test_refusals(X, options, message):
    with pytest.raises(ValueError, match=message):
        as_network(X, **options)


@pytest.mark.parametrize(
    ("format", "part", "place", "value"),
    [
        ("csr", "indices", 3, 10**6),
        ("csr", "indices", 3, -4),
        ("csr", "indptr", 2, 10**6),
        ("csr", "indptr", -1, 10**6),
        ("csc", "indptr", 0, -5),
        ("bsr", "indices", 0, 999),
        ("coo", "row", 0, 34),
        ("coo", "col", 0, -1),
    ],
)
def test_malformed_sparse_never_reaches_a_kernel(karate, format, part, place, value):
    matrix = nx.to_scipy_sparse_array(karate, format=format)
    getattr(matrix, part)[place] = value
    with pytest.raises(ValueError, match="malformed"):
        CentralityMDS().fit(matrix)


@pytest.mark.parametrize(
    "X",
    [
        np.random.default_rng(0).random((6, 6)),
        nx.floyd_warshall_numpy(nx.path_graph(6)),
        pd.DataFrame({"x": [1, 2, 3], "y": [2, 3, 1]}),
    ],
)
def test_what_could_be_graph_or_table_is_not_guessed(X):
    with pytest.raises(ValueError, match="could be.*affinity='precomputed'"):
        CentralityMDS().fit(X)
    as_table = CentralityMDS(affinity="nearest_neighbors").fit(X)
    assert as_table.n_features_in_ == X.shape[1]
    assert not hasattr(CentralityMDS(affinity="precomputed").fit(X), "n_features_in_")


def test_a_network_is_indexed_as_its_measure(karate):
    network = DegreeCentrality().fit_transform(karate)
    assert network[np.arange(34)] is network
    assert network[33, 0] == 17 / 33
