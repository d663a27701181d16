"""What a map draws and says for each verdict on its communities."""

import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc


def stars():
    return nx.disjoint_union_all([nx.star_graph(20)] * 5)


@pytest.mark.parametrize("groups", ["auto", "communities"])
def test_separate_stars_get_a_wedge_each(groups):
    layout = cc.map_layout(stars(), "degree", groups=groups)
    assert np.bincount(layout.groups).tolist() == [21] * 5
    assert not layout.note
    assert "separate parts" in layout.explain()


def chain_of_stars(n_leaves):
    chain = nx.disjoint_union_all([nx.star_graph(n_leaves)] * 5)
    nx.add_path(chain, range(0, len(chain), n_leaves + 1))
    return nx.relabel_nodes(chain, "node {}".format)


def caption_of(layout):
    return " ".join(" ".join(text.get_text() for text in cc.plot_embedding(layout).texts).split())


def test_a_small_tree_stays_plain_and_says_why():
    layout = cc.map_layout(chain_of_stars(18), "degree")
    assert not layout.wedges
    assert "as in a tree" in layout.explain()


@pytest.mark.parametrize("directed", [False, True])
def test_a_larger_one_has_branches_that_go_by_their_hubs(directed, tmp_path):
    graph = chain_of_stars(19)
    if directed:
        graph = nx.bfs_tree(graph, "node 0")
    graph.add_node("alone")
    layout = cc.map_layout(graph)
    hubs = [f"node {20 * k}" for k in range(5)]
    assert dict(zip(graph, layout.groups)) == {f"node {k}": hubs[k // 20] for k in range(100)} | {
        "alone": None
    }
    assert {wedge.label for wedge in layout.wedges} == {*hubs, None}
    assert np.diag(layout.group_ties()).tolist() == [19] * 5 + [0]
    cc.write_layout(layout, tmp_path / "a.gexf")
    for again in (layout, cc.read_layout(tmp_path / "a.gexf")):
        assert "5 branches" in caption_of(again) and "communit" not in caption_of(again)


@pytest.mark.parametrize("seed", range(3))
def test_a_small_world_has_regions_that_keep_its_neighbours(seed):
    graph = nx.connected_watts_strogatz_graph(300, 8, 0.05, seed=seed)
    layout, plain = (
        cc.map_layout(graph, "betweenness", groups=groups) for groups in ("auto", None)
    )
    assert "regions" in caption_of(layout)
    assert cc.metrics.edge_crossings(graph, layout) < 0.7 * cc.metrics.edge_crossings(graph, plain)


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(400, 320, seed=1),
        nx.gnm_random_graph(300, 1200, seed=1),
        nx.grid_2d_graph(15, 15),
        nx.hexagonal_lattice_graph(10, 10),
        nx.watts_strogatz_graph(200, 6, 0),
        nx.path_graph(150),
        nx.star_graph(150),
    ],
    ids=["sparse", "random", "grid", "hexagons", "lattice", "path", "star"],
)
def test_random_graphs_and_shapes_get_no_wedges(graph):
    assert not cc.map_layout(graph, "degree").wedges


@pytest.mark.parametrize("n_alone", [0, 100, 5000])
def test_the_largest_component_fills_the_disc(n_alone):
    largest = nx.lollipop_graph(150, 8)  # Its tail is a few stragglers.
    largest.remove_edges_from(nx.gnp_random_graph(149, 0.9, seed=0).edges)
    layout = cc.map_layout(nx.disjoint_union(largest, nx.empty_graph(n_alone)))
    assert np.quantile(layout.radii[:158], 0.95) > 0.85
    order = np.argsort(layout.centrality)
    assert np.array_equal(np.diff(layout.radii[order]) < 0, np.diff(layout.centrality[order]) > 0)


@pytest.mark.parametrize("lone_nodes, named", [(0, 20), (1, 19)])
def test_the_last_wedge_is_grey_only_if_there_is_a_rest(lone_nodes, named):
    graph = nx.disjoint_union(nx.ring_of_cliques(20, 6), nx.empty_graph(lone_nodes))
    layout = cc.map_layout(graph, "degree")
    assert len(layout.wedges) == 20
    assert sum(wedge.label is not None for wedge in layout.wedges) == named
