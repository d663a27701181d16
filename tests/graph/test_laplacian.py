import networkx as nx
import numpy as np
import pytest

from sklearn_ccembed import as_network
from sklearn_ccembed._graph.spectral.laplacian import LaplacianSolver
from sklearn_ccembed._measures.transformers import graph_of
from tests.helpers import with_lengths


@pytest.mark.parametrize(
    "graph", [nx.path_graph(2), nx.path_graph(400), nx.grid_2d_graph(20, 20), nx.complete_graph(90)]
)
def test_matches_the_pseudoinverse(graph):
    graph, rng = with_lengths(graph), np.random.default_rng(0)
    right = rng.standard_normal((len(graph), 3))
    right -= right.mean(axis=0)
    solver = LaplacianSolver(graph_of(as_network(graph, strength="w")), rng)
    expected = np.linalg.pinv(nx.laplacian_matrix(graph, weight="w").toarray(), 1e-12) @ right
    np.testing.assert_allclose(solver.solve(right, 1e-9), expected, atol=1e-6 * abs(expected).max())
