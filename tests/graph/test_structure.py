import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from sklearn.datasets import load_digits, load_wine, make_blobs, make_swiss_roll
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import kneighbors_graph
from sklearn.preprocessing import scale as standardise

from sklearn_ccembed import read_network
from sklearn_ccembed._graph.communities.structure import find_structure, judge_partition
from sklearn_ccembed._graph.graph import Graph
from sklearn_ccembed._measures.transformers import graph_of
from tests.helpers import real

seeds = pytest.mark.parametrize("seed", range(2))


def arrays(graph, weigh=None):
    graph = nx.Graph(graph)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    for u, v, data in graph.edges(data=True):
        data["w"] = weigh(u, v) if weigh else 1
    return Graph.of(nx.to_scipy_sparse_array(graph, weight="w", dtype=float))


def nearest_neighbours(points):
    chosen = sparse.csr_array(kneighbors_graph(points, 10))
    return Graph.of(chosen.maximum(chosen.T))


def verdict(graph):
    return find_structure(graph)[1].verdict


def assert_recovered(graph, planted, least=0.8):
    labels, evidence = find_structure(graph)
    assert evidence.verdict == "real"
    assert evidence.figure > evidence.threshold
    assert adjusted_rand_score(planted, labels) > least
    return labels


@seeds
@pytest.mark.parametrize(
    "blocks, size, inner_degree, outer_degree",
    [(2, 1000, 5, 0.4), (2, 100, 40, 20), (3, 150, 6, 0.6), (10, 50, 8, 3), (50, 40, 15, 15)],
)
def test_planted_blocks_are_recovered(blocks, size, inner_degree, outer_degree, seed):
    outer = outer_degree / (size * (blocks - 1))
    graph = nx.random_partition_graph([size] * blocks, inner_degree / size, outer, seed=seed)
    assert_recovered(arrays(graph), np.arange(blocks * size) // size)


@seeds
def test_two_sparse_blocks_are_not_cut_up(seed):
    graph = nx.random_partition_graph([200, 200], 0.025, 0.002, seed=seed)
    labels = assert_recovered(arrays(graph), np.arange(400) // 200)
    assert np.count_nonzero(np.bincount(labels) > 4) == 2


@seeds
def test_many_small_blocks_are_not_joined_in_pairs(seed):
    graph = nx.random_partition_graph([20] * 50, 0.4, 0.002, seed=seed)
    assert_recovered(arrays(graph), np.arange(1000) // 20, least=0.94)


@seeds
def test_blocks_with_uneven_degrees_are_recovered(seed):
    rng = np.random.default_rng(seed)
    block = np.arange(600) // 150
    activity = 1 + rng.pareto(2, 600)
    chances = np.outer(activity, activity) * np.where(block[:, None] == block, 0.02, 0.001)
    upper = np.triu(rng.random((600, 600)) < chances, 1)
    assert_recovered(arrays(nx.from_numpy_array(upper)), block)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
@pytest.mark.parametrize("spread, factor", [(0, 2), (1.2, 4)])
def test_blocs_that_show_only_in_the_weights_are_recovered(spread, factor, scale):
    bloc = np.arange(90) // 30
    size = np.random.default_rng(0).lognormal(0, spread, 90)
    weights = scale * np.outer(size, size) * np.where(bloc[:, None] == bloc, factor, 1)
    assert_recovered(arrays(nx.complete_graph(90), lambda u, v: weights[u, v]), bloc, least=0.99)


@pytest.mark.parametrize("make", [nx.caveman_graph, nx.connected_caveman_graph, nx.ring_of_cliques])
@pytest.mark.parametrize("count, size", [(4, 4), (16, 6), (16, 10), (30, 4), (100, 5), (101, 5)])
def test_cliques_are_real_and_stay_whole(make, count, size):
    labels, evidence = find_structure(arrays(make(count, size)))
    assert evidence.verdict == "real"
    assert not np.ptp(labels.reshape(count, size), axis=1).any()


@pytest.mark.parametrize("size, path", [(5, 3), (10, 2), (10, 4), (10, 20), (30, 20)])
def test_cliques_that_a_path_joins_are_real(size, path):
    labels, evidence = find_structure(arrays(nx.barbell_graph(size, path)))
    assert evidence.verdict == "real"
    assert len(set(labels[:size])) == len(set(labels[-size:])) == 1
    assert labels[0] != labels[-1]


@pytest.mark.parametrize("count", [16, 50])
def test_a_ring_of_triangles_is_real(count):
    labels, evidence = find_structure(arrays(nx.ring_of_cliques(count, 3)))
    assert evidence.verdict == "real"
    assert not np.ptp(labels.reshape(count, 3), axis=1).any()


@pytest.mark.parametrize(
    "join, size", [(nx.compose, 15), (nx.compose, 25), (nx.disjoint_union, 10)]
)
def test_the_noise_round_a_clique_is_one_group(join, size):
    graph = join(nx.complete_graph(size), nx.gnm_random_graph(300, 900, seed=1))
    labels, evidence = find_structure(arrays(graph))
    assert evidence.verdict == "real"
    assert len(set(labels[:size])) == 1
    rest = labels[size:]
    assert np.bincount(rest[rest != labels[0]]).max() > 0.95 * len(rest)


def test_the_blocks_round_a_clique_stay_apart():
    blocks = nx.random_partition_graph([60] * 5, 0.12, 0.004, seed=0)
    graph = nx.disjoint_union(blocks, nx.complete_graph(25))
    assert_recovered(arrays(graph), np.arange(325) // 60, least=0.9)


@pytest.mark.parametrize("part", [nx.star_graph(20), nx.path_graph(6), nx.grid_2d_graph(12, 12)])
def test_separate_parts_are_the_communities(part):
    graph = arrays(nx.disjoint_union_all([part] * 2))
    parts = np.arange(graph.n) // len(part)
    labels, evidence = find_structure(graph)
    assert evidence.is_real
    assert adjusted_rand_score(parts, labels) == 1
    assert judge_partition(graph, parts).is_real
    assert not judge_partition(graph, np.arange(graph.n) % 2).is_real


@pytest.mark.parametrize(
    "sizes, expected",
    [
        ([6] * 5, "components"),
        ([5] * 5, "tree"),
        ([100, 10], "components"),
        ([100, 9], "tree"),
        ([20, 21] + [2] * 5, "components"),
        ([20, 20] + [2] * 5, "tree"),
    ],
)
def test_components_must_be_sizeable_and_hold_most_nodes(sizes, expected):
    assert verdict(arrays(nx.disjoint_union_all(nx.star_graph(n - 1) for n in sizes))) == expected


def test_a_tree_is_called_one():
    chain = nx.disjoint_union_all([nx.star_graph(20)] * 5)
    nx.add_path(chain, range(0, 105, 21))
    for tree in (chain, nx.path_graph(100), nx.balanced_tree(3, 4)):
        assert find_structure(arrays(tree))[1] == ("tree", 1, 0.5)


@pytest.mark.parametrize("leaves, expected", [(20, "chance"), (21, "tree")])
def test_a_tree_has_most_of_its_nodes_on_branches(leaves, expected):
    graph = nx.complete_graph(20)
    graph.add_edges_from((leaf % 20, 20 + leaf) for leaf in range(leaves))
    assert verdict(arrays(graph)) == expected


@seeds
@pytest.mark.parametrize("rewired", [0.05, 0.1, 0.2, 0.3, 0.4])
def test_a_ring_with_shortcuts_has_no_communities(rewired, seed):
    graph = nx.watts_strogatz_graph(300, 6, rewired, seed=seed)
    assert not find_structure(arrays(graph))[1].is_real


def test_faint_blocks_with_even_degrees_are_no_ring_with_shortcuts():
    graph = nx.random_partition_graph([50] * 10, 0.14, 0.02, seed=0)
    assert_recovered(arrays(graph), np.arange(500) // 50, least=0.7)


def test_nearest_neighbours_are_no_ring_with_shortcuts():
    assert verdict(nearest_neighbours(standardise(load_wine().data))) == "real"


def configuration(seed):
    degrees = np.minimum(np.random.default_rng(seed).zipf(2.2, 1000), 100)
    degrees[0] += degrees.sum() % 2
    return nx.configuration_model(degrees, seed=seed)


RANDOM = {
    "small": lambda seed: nx.gnm_random_graph(34, 78, seed=seed),
    "fragments": lambda seed: nx.gnm_random_graph(1000, 480, seed=seed),
    "barely connected": lambda seed: nx.gnm_random_graph(1000, 700, seed=seed),
    "sparse": lambda seed: nx.gnm_random_graph(500, 1200, seed=seed),
    "dense": lambda seed: nx.gnm_random_graph(100, 2000, seed=seed),
    "preferential": lambda seed: nx.barabasi_albert_graph(500, 2, seed=seed),
    "preferential tree": lambda seed: nx.barabasi_albert_graph(500, 1, seed=seed),
    "regular": lambda seed: nx.random_regular_graph(3, 500, seed=seed),
    "configuration": configuration,
    "tree": lambda seed: nx.from_prufer_sequence(np.random.default_rng(seed).choice(300, 298)),
    "star": lambda seed: nx.star_graph(20 + seed),
    "complete": lambda seed: nx.complete_graph(40 + seed),
}


@pytest.mark.slow
@pytest.mark.parametrize("family", RANDOM)
def test_random_graphs_have_no_communities_whatever_their_weights(family):
    rng = np.random.default_rng(0)
    weighings = [
        None,
        lambda u, v: rng.lognormal(0, 2),
        lambda u, v: rng.choice([1, 100], p=[0.95, 0.05]),
        lambda u, v: graph.degree[u] * graph.degree[v],
    ]
    for seed, weigh in enumerate(weighings):
        graph = RANDOM[family](seed)
        evidence = find_structure(arrays(graph, weigh))[1]
        simple = nx.Graph((u, v) for u, v in graph.edges() if u != v)
        is_mostly_branches = len(nx.k_core(simple, 2)) < len(simple) / 2
        assert evidence.verdict == ("tree" if is_mostly_branches else "chance")
        assert (evidence.figure > evidence.threshold) == is_mostly_branches


MESHES = {
    "small grid": nx.grid_2d_graph(6, 6),
    "grid": nx.grid_2d_graph(30, 30),
    "strip": nx.grid_2d_graph(3, 60),
    "cube": nx.grid_graph((8, 8, 8)),
    "small triangular": nx.triangular_lattice_graph(5, 8),
    "triangular": nx.triangular_lattice_graph(20, 30),
    "hexagonal": nx.hexagonal_lattice_graph(10, 10),
    "short cycle": nx.cycle_graph(15),
    "cycle": nx.cycle_graph(500),
    "long ring with shortcuts": nx.watts_strogatz_graph(2000, 6, 0.02, seed=0),
    "thick ring": nx.watts_strogatz_graph(300, 10, 0),
}


@pytest.mark.parametrize("name", MESHES)
def test_lattices_are_meshes(name):
    evidence = find_structure(arrays(MESHES[name]))[1]
    assert evidence.verdict == "mesh"
    assert evidence.figure < evidence.threshold


@pytest.mark.parametrize(("n_leaves", "expected"), [(0, "mesh"), (12, "real")])
def test_a_long_graph_with_hubs_is_no_mesh(n_leaves, expected):
    graph = nx.grid_2d_graph(30, 30)
    for hub in [(row, column) for row in range(2, 30, 5) for column in range(2, 30, 5)]:
        graph.add_edges_from((hub, (hub, leaf)) for leaf in range(n_leaves))
    assert verdict(arrays(graph)) == expected


def test_random_weights_do_not_give_a_grid_communities():
    rng = np.random.default_rng(0)
    assert verdict(arrays(MESHES["grid"], lambda u, v: rng.lognormal(0, 1.5))) == "mesh"


@seeds
def test_clusters_of_points_are_real_and_evenly_spread_points_are_not(seed):
    points, blob = make_blobs(900, centers=[[0, 0], [7, 0], [0, 7]], random_state=seed)
    assert_recovered(nearest_neighbours(points), blob)
    rng = np.random.default_rng(seed)
    roll, _ = make_swiss_roll(1000, random_state=seed)
    for points in (roll, rng.normal(size=(800, 2)), rng.random((500, 3))):
        assert verdict(nearest_neighbours(points)) == "mesh"


def test_digits_are_recovered():
    points, digit = load_digits(return_X_y=True)
    assert_recovered(nearest_neighbours(points), digit, least=0.7)


@pytest.mark.parametrize("make, count", [(nx.karate_club_graph, 4), (nx.les_miserables_graph, 6)])
def test_small_social_networks_keep_their_groups_in_any_order(make, count):
    graph = arrays(make())
    for seed in range(4):
        order = np.random.default_rng(seed).permutation(graph.n)
        labels, evidence = find_structure(graph.subgraph(order))
        assert (evidence.verdict, labels.max() + 1) == ("real", count)


@pytest.mark.parametrize(
    "name, expected",
    [
        ("dolphins.gml", "real"),
        ("polbooks.gml", "real"),
        ("CA-GrQc.txt", "real"),
        ("Erdos02.net", "real"),
        ("p2p-Gnutella04.txt", "chance"),
        ("jagmesh7.mtx", "mesh"),
        ("power.gml", "real"),
        ("galFiltered.sif", "real"),
    ],
)
@pytest.mark.filterwarnings("ignore:The names")
def test_real_networks(name, expected):
    assert verdict(graph_of(read_network(real(name)))) == expected


def test_the_figure_is_the_information_saved_over_that_spent():
    # Two cliques of five and a bridge: 20 of 21 edges are inside, where half would be by chance.
    saved = 20 * np.log(20 / 10.5) + np.log(1 / 10.5)
    evidence = judge_partition(arrays(nx.barbell_graph(5, 0)), np.repeat([7, -1], 5))
    assert evidence.verdict == "real"
    assert evidence.figure == pytest.approx(saved / (10 * np.log(2)))


def test_a_given_partition_is_judged_and_not_the_graph():
    graph = arrays(nx.random_partition_graph([50, 50], 0.3, 0.02, seed=0))
    nodes = np.arange(100)
    assert judge_partition(graph, nodes // 50).verdict == "real"
    for labels in (nodes % 2, nodes, np.zeros(100, int)):
        assert judge_partition(graph, labels).verdict == "chance"
    assert judge_partition(arrays(MESHES["grid"]), np.arange(900) // 300).verdict == "mesh"


def test_the_two_sides_of_a_bipartite_graph_are_not_communities():
    graph = arrays(nx.complete_bipartite_graph(20, 20))
    assert judge_partition(graph, np.arange(40) // 20).verdict == "chance"


def test_no_graph_of_up_to_four_nodes_has_communities():
    for graph in nx.graph_atlas_g()[1:19]:
        labels, evidence = find_structure(arrays(graph))
        assert len(labels) == len(graph)
        assert not evidence.is_real


def test_tiny_random_graphs_seldom_pass():
    verdicts = [verdict(arrays(nx.random_regular_graph(3, 12, seed=seed))) for seed in range(25)]
    assert verdicts.count("real") <= 3
