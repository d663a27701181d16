from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._graph.search import fragmentation, reach
from tests.helpers import largest_component, real

SMALL_GRAPHS = [
    *(nx.gnm_random_graph(13, edges, seed=edges) for edges in (0, 9, 14, 19, 25, 34)),
    nx.grid_2d_graph(3, 5),
    nx.cycle_graph(12),
    nx.complete_graph(6),
    nx.florentine_families_graph(),
]


def fragmentation_by(graph, nodes):
    rest = graph.subgraph(set(graph) - set(nodes))
    joined = sum(len(part) * (len(part) - 1) for part in nx.connected_components(rest))
    return 1 - joined / (len(rest) * (len(rest) - 1))


def reach_of(graph, nodes, steps):
    return len(nx.multi_source_dijkstra_path_length(graph, set(nodes), steps, None)) / len(graph)


@pytest.mark.slow
@pytest.mark.parametrize("graph", SMALL_GRAPHS)
@pytest.mark.parametrize("k", [1, 3])
def test_fragmentation_is_the_best_of_all_sets(graph, k):
    found = cc.key_players(graph, k)
    assert len(set(found.nodes)) == k
    assert found.score == pytest.approx(fragmentation_by(graph, found.nodes))
    best = max(fragmentation_by(graph, nodes) for nodes in combinations(graph, k))
    assert found.score == pytest.approx(best)


@pytest.mark.slow
@pytest.mark.parametrize("graph", SMALL_GRAPHS)
@pytest.mark.parametrize(("k", "steps"), [(1, 3), (2, 2), (3, 1)])
def test_reach_is_the_best_of_all_sets(graph, k, steps):
    found = cc.key_players(graph, k, goal="reach", steps=steps)
    assert len(set(found.nodes)) == k
    assert found.score == pytest.approx(reach_of(graph, found.nodes, steps))
    best = max(reach_of(graph, nodes, steps) for nodes in combinations(graph, k))
    assert found.score == pytest.approx(best)


def test_a_cut_of_several_nodes_is_found_where_no_single_node_cuts():
    graph = nx.disjoint_union(nx.complete_graph(20), nx.complete_graph(20))
    gates = ["a", "b", "c", "d"]
    for place, gate in enumerate(gates):
        graph.add_edges_from((gate, side + place + k) for side in (0, 20) for k in (0, 5, 10))
    assert cc.key_players(graph, 4).nodes == gates


@pytest.mark.parametrize(
    ("file", "best"), [("london.connections.csv", 0.869), ("polbooks.gml", 0.198)]
)
def test_real_networks_break_as_far_as_is_known(file, best):
    network = largest_component(cc.read_network(real(file)))
    assert cc.key_players(network, 10).score >= best - 0.01


def test_reach_is_no_worse_than_networkits():
    networkit = pytest.importorskip("networkit")
    graph = nx.gnm_random_graph(300, 700, seed=0)
    theirs = networkit.centrality.GroupDegree(networkit.nxadapter.nx2nk(graph), 20).run()
    least = reach_of(graph, theirs.groupMaxDegree(), 1)
    assert cc.key_players(graph, 20, goal="reach").score >= least


@pytest.mark.parametrize("k", [100, 101, 250])
def test_the_greedy_start_alone_gives_k_nodes_in_steps_or_in_batches(monkeypatch, k):
    monkeypatch.setattr(fragmentation, "_MOST_WORK", 0)
    graph = nx.barabasi_albert_graph(1000, 2, seed=0)
    found = cc.key_players(graph, k)
    assert len(set(found.nodes)) == k
    hubs = sorted(graph, key=graph.degree)[-k:]
    assert found.score >= fragmentation_by(graph, hubs)


def test_a_seed_gives_one_answer():
    graph = nx.cycle_graph(30)
    assert cc.key_players(graph, 4, random_state=3) == cc.key_players(graph, 4, random_state=3)


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (0, {}, "k must be a whole number"),
        (1.5, {}, "k must be a whole number"),
        (4, {}, "leave at least two nodes"),
        (6, {"goal": "reach"}, "at most the 5 nodes"),
        (1, {"goal": "cut"}, "goal must be"),
        (1, {"goal": "reach", "steps": 0}, "steps must be"),
        (1, {"steps": 2}, "is for goal='reach'"),
    ],
)
def test_bad_arguments(k, options, message):
    with pytest.raises(ValueError, match=message):
        cc.key_players(nx.path_graph(5), k, **options)


def test_the_largest_k_of_each_goal():
    assert cc.key_players(nx.path_graph(5), 3).score == 1
    assert cc.key_players(nx.path_graph(5), 5, goal="reach").nodes == [0, 1, 2, 3, 4]


def test_without_keeps_weights_directions_and_attributes(karate):
    graph = nx.DiGraph(karate.edges(data=True))
    nx.set_node_attributes(graph, dict(karate.nodes(data="club")), "club")
    network = cc.as_network(graph, strength="weight")
    rest = network.without({0, 33})
    graph.remove_nodes_from([0, 33])
    assert network.n_nodes == 34
    assert rest.nodes == list(graph)
    assert rest.node_attributes["club"] == [club for _, club in graph.nodes(data="club")]
    received = [strength for _, strength in graph.in_degree(weight="weight")]
    np.testing.assert_allclose(cc.InDegreeCentrality().compute(rest) * 31, received)


def test_without_takes_one_label_and_refuses_others():
    network = cc.as_network(nx.grid_2d_graph(2, 2))
    assert network.without((0, 1)).nodes == [(0, 0), (1, 0), (1, 1)]
    assert network.without([]).n_edges == 4
    with pytest.raises(ValueError, match="but got 'x'"):
        network.without("x")
    with pytest.raises(ValueError, match="all 4 were left out"):
        network.without(network.nodes)


@pytest.mark.parametrize("steps", [1, 2, 3])
def test_the_score_of_reach_counts_the_nodes_within_the_steps(steps):
    graph = nx.grid_2d_graph(7, 9)
    players = cc.key_players(graph, 2, goal="reach", steps=steps)
    reached = nx.multi_source_dijkstra_path_length(graph, players.nodes, cutoff=steps)
    assert players.score == pytest.approx(len(reached) / len(graph))


@pytest.fixture
def work(monkeypatch):
    """The work of each call of the kernel, under limits that small graphs exceed."""
    monkeypatch.setattr(reach, "_MAX_TARGET_WORK", 200_000)
    monkeypatch.setattr(reach, "_MAX_WORK", 500_000)
    search = reach._add_in_reach
    counts = []

    def counted(*arguments):
        result = search(*arguments)
        counts.append(result[-1])
        return result

    monkeypatch.setattr(reach, "_add_in_reach", counted)
    return counts


@pytest.mark.parametrize(
    ("graph", "k", "steps"),
    [
        (nx.star_graph(4000), 1, 2),
        (nx.barabasi_albert_graph(4000, 2, seed=0), 5, 5),
        (nx.path_graph(4000), 2, 1500),
        (nx.barabasi_albert_graph(4000, 2, seed=0), 2000, 4),
    ],
)
def test_the_effort_of_reach_is_bounded_and_its_score_exact(work, graph, k, steps):
    found = cc.key_players(graph, k, goal="reach", steps=steps)
    assert sum(work) < 1_500_000  # A search from every node takes over 15,000,000.
    assert len(set(found.nodes)) == k
    assert found.score == pytest.approx(reach_of(graph, found.nodes, steps))
    assert found.score > 0.99


def test_a_sample_of_targets_is_renewed_for_the_nodes_that_it_missed(work):
    graph = nx.disjoint_union_all([nx.star_graph(3000), *[nx.path_graph(5)] * 4])
    assert cc.key_players(graph, 5, goal="reach", steps=2).score == 1


def test_members_beyond_the_limit_of_effort_are_still_chosen(monkeypatch):
    monkeypatch.setattr(reach, "_MAX_WORK", 0)
    graph = nx.disjoint_union_all([nx.star_graph(size) for size in (3, 4, 5, 6)])
    assert cc.key_players(graph, 3, goal="reach").nodes == [4, 9, 15]


@pytest.mark.parametrize("goal", ["fragment", "reach"])
@pytest.mark.parametrize("verbose", [0, 1])
def test_progress_is_shown_if_asked_for(goal, verbose, capsys):
    pytest.importorskip("tqdm")
    cc.key_players(nx.path_graph(9), 1, goal=goal, verbose=verbose)
    assert ("players" in capsys.readouterr().err) == bool(verbose)
