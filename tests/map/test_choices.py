"""What the map chooses, on both sides of each threshold, and what it says of that."""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from sklearn_ccembed._result import edges as edge_rules
from sklearn_ccembed._result.layout import record_of
from sklearn_ccembed.metrics import edge_crossings, neighborhood_preservation
from tests.helpers import real
from tests.map.test_map_layout import planted


def caption(layout, **styles):
    ax = cc.plot_embedding(layout, **styles)
    plt.close(ax.figure)
    return " ".join(max((text.get_text() for text in ax.texts), key=len).split())


def chosen(layout, topic):
    choice = record_of(layout).choice(topic)
    return choice.chosen, choice.reason


def named_wedges(layout):
    return sum(wedge.label is not None for wedge in layout.wedges)


@pytest.mark.parametrize("seed", range(3))
def test_two_sparse_blocks_get_two_wedges(seed):
    layout = cc.map_layout(nx.random_partition_graph([200, 200], 0.025, 0.002, seed=seed))
    assert named_wedges(layout) == 2
    assert adjusted_rand_score(np.arange(400) // 200, layout.groups) > 0.8
    assert "chance" not in caption(layout)


@pytest.mark.slow
@pytest.mark.parametrize(("spread", "factor"), [(0, 2), (1.2, 4), (1.2, 8)])
def test_blocs_that_lie_in_the_weights_get_wedges(spread, factor):
    bloc = np.arange(90) // 30
    size = np.random.default_rng(0).lognormal(0, spread, 90)
    weights = np.outer(size, size) * np.where(bloc[:, None] == bloc, factor, 1)
    layout = cc.map_layout(weights, strength=True)
    assert adjusted_rand_score(bloc, layout.groups) == 1


@pytest.mark.slow
@pytest.mark.parametrize("count", [99, 100, 101, 150])
def test_many_caves_have_no_cliff_and_are_counted(count):
    layout = cc.map_layout(nx.caveman_graph(count, 5), "degree")
    assert named_wedges(layout) == 19
    assert "Wedges: 19 communities" in caption(layout)
    assert f"and {count - 19} more among the grey others" in caption(layout)
    assert not layout.note


@pytest.mark.parametrize("size", [6, 10])
def test_a_ring_of_cliques_gets_wedges(size):
    layout = cc.map_layout(nx.ring_of_cliques(16, size))
    assert adjusted_rand_score(np.arange(16 * size) // size, layout.groups) == 1


def test_a_mesh_gets_none_and_says_why():
    layout = cc.map_layout(nx.grid_2d_graph(15, 15))
    assert chosen(layout, "wedges") == ("none", "mesh")
    assert "no clear boundaries, so none are drawn" in layout.note
    assert "As in a mesh" in layout.explain()
    assert "boundaries" not in caption(layout)


def test_the_seed_does_not_decide_the_wedges():
    network = cc.read_network(real("galFiltered.sif"))
    assert len({cc.map_layout(network, random_state=seed).wedges for seed in range(4)}) == 1


@pytest.mark.parametrize("cls", [cc.CentralityLLE, cc.CentralityMap])
def test_the_seed_reaches_communities_that_are_asked_for(cls):
    graph = nx.gnm_random_graph(100, 300, seed=0)
    found = [cls(groups="communities", random_state=seed).fit(graph).layout_ for seed in (0, 1)]
    assert adjusted_rand_score(found[0].groups, found[1].groups) < 0.9
    assert (
        adjusted_rand_score(found[1].groups, cc.Communities(random_state=1).fit_predict(graph)) == 1
    )


@pytest.mark.parametrize(("second", "expected"), [(5, "none"), (6, "communities")])
def test_wedges_start_at_twelve_nodes(second, expected):
    graph = nx.disjoint_union(nx.complete_graph(6), nx.complete_graph(second))
    assert chosen(cc.map_layout(graph), "wedges")[0] == expected


@pytest.mark.slow
@pytest.mark.parametrize(("size", "expected"), [(4, 3), (5, 4)])
def test_a_wedge_needs_a_hundredth_of_the_nodes(size, expected):
    graph = nx.disjoint_union(planted(3, 150), nx.complete_graph(size))
    assert named_wedges(cc.map_layout(graph, "degree")) == expected


@pytest.mark.parametrize("linked", [True, False])
def test_a_large_whole_beside_small_parts_has_no_tiny_wedges(linked):
    graph = nx.disjoint_union_all([nx.complete_graph(40)] * 2 + [nx.path_graph(2)] * 100)
    if linked:
        graph.add_edge(0, 40)
    assert named_wedges(cc.map_layout(graph, "degree")) == 2


@pytest.mark.parametrize(("share", "merged"), [(0.1, False), (0.09, True)])
def test_linked_small_communities_merge_past_their_share(monkeypatch, share, merged):
    # Of 21 equal cliques two are left over, which is 9.5% of the nodes.
    monkeypatch.setattr("sklearn_ccembed._fit.wedges.sizes.MOST_IN_SMALL_COMMUNITIES", share)
    layout = cc.map_layout(nx.ring_of_cliques(21, 10), "degree")
    assert (np.bincount(layout.groups[layout.groups >= 0]).max() > 10) == merged


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (planted(), ("lle", "wedges")),
        (nx.barabasi_albert_graph(200, 2, seed=0), ("mds", "small")),
        (nx.barabasi_albert_graph(201, 2, seed=0), ("lle", "large")),
        (nx.grid_2d_graph(7, 30), ("mds", "thin")),
    ],
)
def test_the_solver_suits_the_network(monkeypatch, graph, expected):
    monkeypatch.setattr("sklearn_ccembed._map.method.MOST_NODES_FOR_STRESS", 200)
    assert chosen(cc.map_layout(graph, "degree"), "solver") == expected


@pytest.mark.parametrize(("n", "reason"), [(6, "small"), (7, "clutter")])
def test_thin_starts_at_twice_the_depth_of_a_small_world(n, reason):
    assert chosen(cc.map_layout(nx.path_graph(n)), "solver")[1] == reason


@pytest.mark.slow
@pytest.mark.parametrize(("centrality", "expected"), [("closeness", "mds"), ("degree", "lle")])
def test_of_two_solvers_the_less_cluttered_is_kept(centrality, expected):
    graph = nx.triangular_lattice_graph(14, 28)
    layouts = {
        method: cc.CentralityMap(centrality=centrality, method=method, random_state=0)
        .fit(graph)
        .layout_
        for method in ("auto", "mds", "lle")
    }
    np.testing.assert_array_equal(layouts["auto"].positions, layouts[expected].positions)
    other = layouts["lle" if expected == "mds" else "mds"]
    figures = [
        (edge_crossings(graph, x) / graph.size() + 0.05)
        / (neighborhood_preservation(graph, x) + 0.05)
        for x in (layouts["auto"], other)
    ]
    assert figures[0] < figures[1]
    assert record_of(layouts["auto"]).choice("solver")[3:] == pytest.approx(figures)


@pytest.fixture
def any_core_is_dense(monkeypatch):
    monkeypatch.setattr(edge_rules, "MIN_BUNDLED_BETWEEN", 0)


@pytest.fixture(scope="module")
def hairballs():
    graph = nx.planted_partition_graph(4, 150, 0.055, 0.003, seed=0)
    random = nx.gnm_random_graph(600, 2400, seed=0)
    return {
        "wedges": cc.map_layout(graph),
        "none": cc.map_layout(random),
        "chance": cc.map_layout(random, groups="communities"),
    }


def figure_of(layout, threshold):
    first, second = layout.network.edge_list.T
    graph = nx.from_scipy_sparse_array(layout.network.adjacency)
    labels = [0] * len(graph) if layout.groups is None else layout.groups
    groups = nx.utils.groups(dict(enumerate(labels)))
    return {
        "MOST_INK": np.linalg.norm(
            layout.positions[first] - layout.positions[second], axis=1
        ).sum(),
        "MOST_CROSSINGS_PER_EDGE": edge_crossings(layout.network, layout) / len(first),
        "MOST_BUNDLED_EDGES": len(first),
        "MIN_BUNDLED_BETWEEN": sum(labels[a] != labels[b] for a, b in graph.edges),
        "DENSE_SHARE_OF_PAIRS": nx.density(graph),
        "LEAST_WEDGE_MODULARITY": nx.community.modularity(graph, groups.values()),
        "MOST_LIGHT_EDGES_PER_NODE": len(first) / layout.network.n_nodes,
        "LEAST_EDGES_PER_NODE_TO_THIN": len(first) / layout.network.n_nodes,
    }[threshold]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "threshold", "below", "above"),
    [
        ("wedges", "MOST_INK", "straight", "bundled"),
        ("wedges", "MOST_CROSSINGS_PER_EDGE", "straight", "bundled"),
        ("wedges", "MIN_BUNDLED_BETWEEN", "straight", "bundled"),
        ("wedges", "MOST_BUNDLED_EDGES", "bundled", "backbone"),
        ("wedges", "DENSE_SHARE_OF_PAIRS", "bundled", "faint"),
        ("wedges", "LEAST_WEDGE_MODULARITY", "faint", "bundled"),
        ("none", "DENSE_SHARE_OF_PAIRS", "backbone", "faint"),
        ("none", "LEAST_EDGES_PER_NODE_TO_THIN", "straight", "backbone"),
        ("wedges", "LEAST_EDGES_PER_NODE_TO_THIN", "straight", "bundled"),
        ("wedges", "MOST_LIGHT_EDGES_PER_NODE", "straight", "bundled"),
        ("none", "MOST_LIGHT_EDGES_PER_NODE", "straight", "backbone"),
        ("chance", "MOST_INK", "straight", "backbone"),
    ],
)
def test_edges_on_both_sides_of_each_threshold(
    monkeypatch, any_core_is_dense, hairballs, kind, threshold, below, above
):
    layout = hairballs[kind]
    for factor, expected in ((1.01, below), (0.99, above)):
        monkeypatch.setattr(edge_rules, threshold, factor * figure_of(layout, threshold))
        for text in (caption(layout), layout.explain()):
            words = text.split("Edges: ")[1].split(".")[0]
            kinds = ("backbone", "bundled", "faint", "straight")
            assert next(kind for kind in kinds if kind in words) == expected


def test_a_sparse_network_is_light_only_up_to_a_number_of_edges(monkeypatch, hairballs):
    layout = hairballs["none"]
    monkeypatch.setattr(edge_rules, "MOST_LIGHT_EDGES_PER_NODE", 5)
    for most, words in ((2400, "Edges: straight"), (2399, "Edges: a backbone")):
        monkeypatch.setattr(edge_rules, "MOST_LIGHT_EDGES", most)
        assert words in caption(layout)


def test_bundling_does_not_depend_on_the_caption(any_core_is_dense, hairballs):
    layout = hairballs["wedges"]
    noted = type(layout)(**vars(layout) | {"note": "Surveyed in May."})
    assert "Surveyed in May. Edges: bundled" in caption(noted)


def test_the_command_explains_as_the_layout_does(tmp_path, capsys, karate):
    assert main(["sample:karate", "--explain", "-q", "-o", str(tmp_path / "a.png")]) == 0
    printed = capsys.readouterr().out
    assert printed == cc.map_layout(karate, "closeness").explain() + "\n"
    for option in ("--groups", "--method", "--edges"):
        assert option in printed


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_found_groups_and_an_attribute_of_their_name_are_both_stored(tmp_path, suffix):
    graph = planted()
    graph.graph.clear()
    nx.set_node_attributes(graph, {node: "ab"[node % 2] for node in graph}, "communities")
    layout = cc.map_layout(graph, "degree")
    cc.write_layout(layout, tmp_path / f"a.{suffix}")
    again = cc.read_layout(tmp_path / f"a.{suffix}")
    np.testing.assert_array_equal(again.groups, layout.groups)
    assert again.network.node_attributes["communities"] == list("ab" * 120)
    assert again.explain() == layout.explain()
    assert "6 communities, each named" in caption(again)


def test_labels_that_read_alike_are_two_groups(tmp_path):
    graph = nx.complete_bipartite_graph(10, 10)
    layout = cc.map_layout(graph, groups=[1] * 10 + ["1"] * 10)
    cc.write_layout(layout, tmp_path / "a.graphml")
    for each in (layout, cc.read_layout(tmp_path / "a.graphml")):
        assert {wedge.label for wedge in each.wedges} == {"1 (int)", "1 (str)"}
        assert "; 0% of edges stay inside" in caption(each)


def test_a_name_says_nothing_of_directions(karate):
    nx.set_node_attributes(karate, dict(karate.degree), "directed films")
    assert "arrows" not in caption(cc.map_layout(karate, "directed films"))


def test_a_wrong_theme_is_refused_before_the_fit(karate):
    with pytest.raises(ValueError, match="theme must be"):
        cc.draw(karate, centrality="no such measure", theme="blue")


@pytest.mark.slow
def test_edges_fade_only_where_they_would_hide_the_nodes():
    graph = nx.disjoint_union_all([nx.barabasi_albert_graph(500, 12, seed=0)] * 4)
    layout = cc.map_layout(graph, "degree", groups=np.arange(2000) // 500)
    assert "Bundles would empty the core" in layout.explain()
    opacities = cc.plot_embedding(layout).collections[0].get_colors()[:, 3]
    assert opacities.max() >= 2 * opacities.min()
    as_asked = cc.plot_embedding(layout, edges="straight").collections[0].get_colors()[:, 3]
    assert np.ptp(as_asked) == 0
