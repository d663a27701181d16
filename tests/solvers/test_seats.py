"""The seats of a node, against a sorted matrix of all distances."""

import networkx as nx
import numpy as np
from scipy.spatial.distance import cdist

from sklearn_ccembed._fit.untangling.nearest import find_seats
from sklearn_ccembed._graph.graph import Graph


def test_seats_end_where_the_sorted_distances_say():
    network = nx.disjoint_union_all([nx.star_graph(24), nx.star_graph(25), nx.karate_club_graph()])
    points = np.random.default_rng(0).random((len(network), 2))
    seats = find_seats(Graph.of(nx.to_scipy_sparse_array(network, format="csr")), points)
    squares = cdist(points, points, "sqeuclidean")
    for node, degree in network.degree:
        if degree > 24:
            assert (seats.worth[node], seats.guard[node], seats.next[node]) == (0, 0, 0)
            continue
        last, next_ = np.argsort(squares[node])[[degree, degree + 1]]
        found = [seats.worth[node], seats.last[node], seats.next[node]]
        np.testing.assert_allclose(found, [1 / degree, *squares[node, [last, next_]]], rtol=1e-6)
        assert seats.guarded[node] == next((k for k in (next_, last) if k in network[node]), -1)
    assert (seats.guarded >= 0).any()
