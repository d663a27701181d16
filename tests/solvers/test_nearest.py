"""The nodes drawn nearest to a node, against a sorted matrix of all distances."""

import networkx as nx
import numpy as np
from scipy.spatial.distance import cdist

from sklearn_ccembed._fit.untangling.nearest import drawn_neighbourhoods
from sklearn_ccembed._graph.graph import Graph


def test_neighbourhoods_end_where_the_sorted_distances_say():
    network = nx.disjoint_union_all([nx.star_graph(24), nx.star_graph(25), nx.karate_club_graph()])
    points = np.random.default_rng(0).random((len(network), 2))
    graph = Graph.of(nx.to_scipy_sparse_array(network, format="csr"))
    worth, last, next_, guard, guarded = drawn_neighbourhoods(graph, points)
    squares = cdist(points, points, "sqeuclidean")
    for node, degree in network.degree:
        if degree > 24:
            assert (worth[node], guard[node], next_[node]) == (0, 0, 0)
            continue
        inside, outside = np.argsort(squares[node])[[degree, degree + 1]]
        found = [worth[node], last[node], next_[node]]
        np.testing.assert_allclose(
            found, [1 / degree, *squares[node, [inside, outside]]], rtol=1e-6
        )
        assert guarded[node] == next((k for k in (outside, inside) if k in network[node]), -1)
    assert (guarded >= 0).any()
