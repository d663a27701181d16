"""Every size at which an algorithm changes, with both sides set against an independent answer.

Each limit is moved so that small graphs fall on its far side. The eigensolvers' switches are in
measures/test_spectral.py, and those between kinds of picture in map/test_choices.py.
"""

import sys
from functools import cache

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import pdist, squareform

import sklearn_ccembed as cc
from sklearn_ccembed import metrics
from sklearn_ccembed._graph.crossings import count_crossings


def weighted(graph):
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: rng.uniform(0.5, 2) for edge in graph.edges}, "w")
    return graph


FAMILIES = {
    "ring": nx.cycle_graph(131),
    "tree": nx.full_rary_tree(3, 140),
    "clustered": nx.powerlaw_cluster_graph(140, 2, 0.5, seed=0),
    "parts": nx.disjoint_union_all(
        [nx.lollipop_graph(20, 70), nx.star_graph(40), nx.empty_graph(2)]
    ),
    "weighted": weighted(nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 15))),
    "near acyclic": nx.DiGraph([*nx.gn_graph(140, seed=0).edges, (0, 7), (3, 90)]),
    "strong components": nx.DiGraph(
        [(k, k + 1) for k in range(139)] + [(k + 19, k) for k in range(0, 121, 20)]
    ),
}


def network_of(family):
    return cc.as_network(FAMILIES[family], length="w" if family == "weighted" else None)


@pytest.fixture
def move(monkeypatch):
    """Set limits, given by their dotted paths, in every module that imports them."""
    cc.CentralityMap()  # Import every module first.
    modules = [
        module for name, module in sys.modules.items() if name.startswith("sklearn_ccembed.")
    ]

    def move_limits(limits):
        for target, value in limits.items():
            path, name = target.rsplit(".", 1)
            old = getattr(sys.modules[f"sklearn_ccembed.{path}"], name)
            for module in modules:
                if vars(module).get(name) is old:
                    monkeypatch.setattr(module, name, value)

    return move_limits


PEERS = {
    cc.ClosenessCentrality: lambda graph: nx.closeness_centrality(graph, distance="w"),
    cc.HarmonicCentrality: lambda graph: nx.harmonic_centrality(graph, distance="w"),
    cc.BetweennessCentrality: lambda graph: nx.betweenness_centrality(graph, weight="w"),
}


@cache
def expected(measure, family):
    values = PEERS[measure](FAMILIES[family])
    return np.array([values[node] for node in FAMILIES[family]])


def computed(measure, family, **options):
    return measure(directed=FAMILIES[family].is_directed(), **options).compute(network_of(family))


# Ways to search, which must all give the exact answer.
SEARCHES = {
    "as it falls": {},
    "by words": {"_graph.search.traversal.SHALLOW": 125},
    "by words, with trees folded": {
        "_graph.search.traversal.SHALLOW": 125,
        "_graph.search.closeness._FOLDED_NODES": 0,
    },
    "by passes": {"_graph.search.traversal.SHALLOW": 0},
    "by passes that are given up": {
        "_graph.search.traversal.SHALLOW": 0,
        "_graph.search.deep._MOST_VISITS": 0,
    },
    "singly": {"_graph.search.traversal.SHALLOW": 0, "_graph.search.deep.DEEPEST": 0},
    "compiled": {"_graph.graph_distances._UNCOMPILED_NODES": 0},
    "by scipy": {"_graph.graph_distances._UNCOMPILED_NODES": 1000},
}


@pytest.mark.parametrize("search", SEARCHES)
def test_every_way_to_search_is_exact(search, move):
    move(SEARCHES[search])
    for family, graph in FAMILIES.items():
        for measure in PEERS:
            np.testing.assert_allclose(
                computed(measure, family), expected(measure, family), atol=1e-9
            )
        paths = shortest_path(nx.to_numpy_array(graph, weight="w"), directed=False)
        got = np.asarray(cc.ShortestPathDistance().fit_transform(network_of(family)))
        np.testing.assert_allclose(got, paths, rtol=1e-6)


SAMPLED = {
    "_graph.search.sampling._EXACT_WORK": 0,
    "_graph.search.sampling._EXACT_WORK_WEIGHTED": 0,
    "_graph.search.closeness._EXACT_WORK_BY_WORD": 0,
    "_graph.search.sampling.AUTO_SOURCES": 48,
}
HUGE = {"_graph.search.closeness._HUGE_NODES": 0, "_graph.search.closeness._SOURCES_WHEN_HUGE": 24}


@pytest.mark.parametrize("search", ["by words", "by passes", "singly"])
@pytest.mark.parametrize("measure", [cc.ClosenessCentrality, cc.HarmonicCentrality])
@pytest.mark.parametrize("limits", [SAMPLED, SAMPLED | HUGE], ids=["sampled", "huge"])
def test_sampled_leaders_are_exact(limits, measure, search, move):
    move(limits | SEARCHES[search])
    for family in FAMILIES:
        got = computed(measure, family)
        right = expected(measure, family)
        leaders = np.argsort(-got, kind="stable")[:30]
        np.testing.assert_allclose(got[leaders], right[leaders], err_msg=family)
        np.testing.assert_allclose(got[leaders[:10]], np.sort(right)[::-1][:10], err_msg=family)
        assert np.abs(got - right).mean() < 0.1 * right.max()


def test_the_summit_of_a_mesh_is_found_from_a_poor_sample():
    graph = nx.grid_2d_graph(61, 61)
    for seed in range(5):
        values = cc.ClosenessCentrality(n_sources=12, random_state=seed).compute(
            cc.as_network(graph)
        )
        assert list(graph)[values.argmax()] == (30, 30)


def test_sampled_betweenness_is_near(move):
    move(SAMPLED)
    for family in FAMILIES:
        right = expected(cc.BetweennessCentrality, family)
        error = np.abs(computed(cc.BetweennessCentrality, family) - right)
        assert error.mean() < 0.05 * right.max(), family


@pytest.mark.slow
@pytest.mark.parametrize("family", ["ring", "tree", "clustered", "weighted"])
@pytest.mark.parametrize(
    ("limits", "error"),
    [
        ({}, 1e-6),
        ({"_graph.spectral.walks.EXACT_NODES": 0}, 0.08),
        ({"_graph.spectral.walks.EXACT_NODES": 0, "_graph.spectral.walks._MANY_NODES": 0}, 0.12),
    ],
    ids=["exact", "projected", "halved"],
)
def test_random_walks(limits, error, family, move):
    move(limits)
    network = network_of(family)
    adjacency = network.adjacency.toarray()
    n = len(adjacency)
    step = adjacency / adjacency.sum(axis=1, keepdims=True)
    times = np.zeros((n, n))
    for target in range(n):
        rest = np.arange(n) != target
        times[rest, target] = np.linalg.solve(np.eye(n - 1) - step[rest][:, rest], np.ones(n - 1))
    markov = cc.MarkovCentrality().compute(network)
    assert np.abs(markov * times.mean(axis=0) - 1).mean() < error
    commute = np.asarray(cc.CommuteTimeDistance().fit_transform(network))
    pairs = np.triu_indices(n, 1)
    assert np.abs(commute[pairs] / np.sqrt(times + times.T)[pairs] - 1).mean() < error


def plain_stress(graph, positions):
    wanted = squareform(shortest_path(nx.to_numpy_array(graph, weight=None), directed=False))
    ratios = (pdist(positions) / wanted)[np.isfinite(wanted)]
    return 1 - ratios.sum() ** 2 / (len(ratios) * np.sum(ratios**2))


BUDGETS = [
    (cc.CentralityMDS, ["DOUBLE_NODES"]),
    (cc.CentralityMDS, ["DOUBLE_NODES", "_QUICK_NODES"]),
    (cc.CentralityMDS, ["DOUBLE_NODES", "_QUICK_NODES", "_LARGE_NODES"]),
    (cc.CentralityMDS, ["EXACT_NODES"]),
    (cc.CentralityMDS, ["EXACT_NODES", "_QUICK_NODES", "_LARGE_NODES"]),
    (cc.CentralityMDS, ["EXACT_NODES", "_QUICK_NODES", "_LARGE_NODES", "_HUGE_NODES"]),
    (cc.CentralityMDS, ["_ONE_LANE_EDGES", "_ANNEALED_EDGES"]),
    (cc.CentralityMDS, ["UNTANGLE_EDGES"]),
    (cc.CentralityLLE, ["_CHEAP_WEIGHTS_NODES", "_DENSE_EDGES"]),
    (cc.CentralityLLE, ["_COSTLY_WEIGHTS_NODES", "LLE_EXACT_NODES"]),
    (cc.CentralityLLE, ["LLE_EXACT_NODES", "_LLE_LARGE_NODES", "_HUGE_NODES"]),
]


@cache
def usual_stress(Estimator, family):
    graph = FAMILIES[family]
    return plain_stress(graph, Estimator(random_state=0).fit_transform(graph))


@pytest.mark.slow
@pytest.mark.parametrize(("Estimator", "budgets"), BUDGETS)
def test_past_each_budget_a_layout_keeps_its_rings_and_its_shape(Estimator, budgets, move):
    usual = {family: usual_stress(Estimator, family) for family in ("ring", "tree", "clustered")}
    of_sweeps = Estimator is cc.CentralityMDS and not budgets[0].endswith("EDGES")
    module = "_mds.schedule" if of_sweeps else "_fit.budgets"
    move({f"{module}.{name}": 1 for name in budgets} | {"_graph.distances.SMALL": 0})
    for family in usual:
        model = Estimator(random_state=0).fit(FAMILIES[family])
        np.testing.assert_allclose(
            np.linalg.norm(model.embedding_, axis=1), model.radii_, atol=1e-9
        )
        assert plain_stress(FAMILIES[family], model.embedding_) < 1.2 * usual[family] + 0.01, family


@pytest.mark.parametrize(("limit", "error"), [(6000, 1e-9), (0, 0.1)])
def test_stress_from_all_pairs_or_a_sample(limit, error, move):
    move({"_measures.stress.ALL_PAIRS_NODES": limit, "_measures.stress.SAMPLED_SOURCES": 50})
    for family in ("ring", "tree", "parts"):
        graph = FAMILIES[family]
        positions = np.random.default_rng(0).random((len(graph), 2))
        right = plain_stress(graph, positions)
        assert metrics.normalized_stress(graph, positions) == pytest.approx(right, rel=error)


def test_crossings_counted_or_sampled():
    # Any four points of a circle give one crossing of the complete graph.
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, 60)
    points = np.column_stack((np.cos(angles), np.sin(angles)))
    right = 60 * 59 * 58 * 57 // 24
    assert count_crossings(points, *np.triu_indices(60, 1)) == right
    sampled = count_crossings(points, *np.triu_indices(60, 1), max_tests=3e5)
    assert sampled != right
    assert sampled == pytest.approx(right, rel=0.05)
