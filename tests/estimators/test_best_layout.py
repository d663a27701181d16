"""Wherever a fit makes several layouts, it keeps the best."""

import networkx as nx
import numpy as np
import pytest

from sklearn_ccembed import CentralityMap, CentralityMDS
from sklearn_ccembed.metrics import edge_crossings, neighborhood_preservation


@pytest.mark.parametrize("init", ["random", "pivot"])
def test_each_further_start_can_only_lower_the_cost(karate, init):
    costs = np.zeros((3, 5))
    for seed, more in np.ndindex(costs.shape):
        model = CentralityMDS(init=init, n_init=1 + more, untangle=False, random_state=seed)
        costs[seed, more] = model.fit(karate).loss_curve_[-1]
    assert np.all(np.diff(costs) <= 0)
    assert np.any(costs[:, -1] < costs[:, 0])


def clutter(graph, positions):
    crossings = edge_crossings(graph, positions) / graph.size()
    return (crossings + 0.05) / (neighborhood_preservation(graph, positions) + 0.05)


@pytest.mark.parametrize("centrality", ["closeness", "degree"])
@pytest.mark.parametrize("graph", [nx.ladder_graph(20), nx.grid_2d_graph(4, 16)], ids=str)
def test_the_map_of_a_thin_graph_is_the_less_cluttered_of_two(graph, centrality):
    def positions_by(method):
        model = CentralityMap(centrality=centrality, method=method, groups=None, random_state=0)
        return model.fit_transform(graph)

    mds, lle, kept = (clutter(graph, positions_by(method)) for method in ("mds", "lle", "auto"))
    assert mds != lle
    assert kept == min(mds, lle)
