"""Dense networks and backbones show nothing that is not there."""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sklearn_ccembed as cc
from sklearn_ccembed._drawing.backbone import backbone
from sklearn_ccembed._drawing.colors import THEMES, rgba_rows, wedge_colors
from sklearn_ccembed._drawing.scene import build_scene
from sklearn_ccembed._drawing.style import Style
from sklearn_ccembed._network.container import simple_edges
from tests.drawing.test_passes import placed


def edges_of(layout):
    return build_scene(layout, Style(), THEMES["light"]).edges


def thinned(graph, seed=0, **options):
    """The backbone of a graph whose first two nodes are the most central."""
    points = np.random.default_rng(seed).uniform(-0.7, 0.7, (len(graph), 2))
    points[:2] = [(0, 0), (0.001, 0)]
    layout = placed(points, graph.edges(data=True), **options)
    first, second, _ = simple_edges(layout.network)
    kept = backbone(layout, None)
    return nx.Graph(zip(first[kept].tolist(), second[kept].tolist()))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(seed=st.integers(0, 999), density=st.floats(0.02, 0.5), hubs=st.integers(0, 3))
def test_a_backbone_keeps_the_strongest_ties_and_invents_no_hub(seed, density, hubs):
    rng = np.random.default_rng(seed)
    graph = nx.gnp_random_graph(60, density, seed=seed)
    graph.add_edges_from((hub, node) for hub in range(hubs) for node in range(hubs, 60))
    for first, second, data in graph.edges(data=True):
        data["w"] = rng.uniform(1, 2) + 5 * (min(first, second) < hubs)
    kept = thinned(graph, seed, strength="w")
    for node in kept:
        assert kept.has_edge(node, max(graph[node], key=lambda other: graph[node][other]["w"]))
        assert kept.degree[node] / kept.size() <= max(0.2, graph.degree[node] / graph.size())
    assert set(kept) == set(graph) - set(nx.isolates(graph))


def test_a_backbone_keeps_the_ties_among_the_leaders():
    graph = nx.complete_graph(200)
    points = np.random.default_rng(0).uniform(-0.7, 0.7, (200, 2))
    leaders = np.argsort(np.linalg.norm(points[2:], axis=1))[:8] + 2
    kept = thinned(graph)
    assert kept.subgraph([0, 1, *leaders]).size() == 45
    assert kept.size() < graph.size() / 10


@pytest.mark.slow
def test_a_dense_random_graph_in_arbitrary_groups_is_an_even_grey():
    graph = nx.gnm_random_graph(120, 1500, seed=0)
    edges = edges_of(cc.map_layout(graph, "degree", groups=[node % 4 for node in graph]))
    assert len(edges.first) == 1500
    assert edges.curves is None
    assert np.all(edges.colors[:, :3] == rgba_rows(THEMES["light"].edge)[:, :3])


@pytest.mark.slow
def test_dense_groups_keep_every_edge_straight_and_the_strong_stand_out():
    graph = nx.planted_partition_graph(3, 50, 0.6, 0.1, seed=0)
    for first, second, data in graph.edges(data=True):
        data["w"] = 1 + (first + second) % 7
    layout = cc.map_layout(graph, "degree", groups="block", strength="w")
    edges = edges_of(layout)
    assert len(edges.first) == graph.size()
    assert edges.curves is None
    nodes = np.array(layout.network.nodes)
    strengths = 1 + (nodes[edges.first] + nodes[edges.second]) % 7
    opacities = edges.colors[:, 3]
    assert opacities[strengths == 7].min() > opacities[strengths == 1].max()
    assert "The network is dense" in layout.explain()
    plt.close(cc.plot_embedding(layout).figure)


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("count", [10, 11, 19, 20])
def test_no_two_wedges_have_the_same_colour(theme, count):
    colors = wedge_colors([False] * count + [True], THEMES[theme])
    assert len(np.unique(colors, axis=0)) == count + 1


@pytest.mark.parametrize(("count", "expected"), [(6000, "shaded"), (6001, "backbone")])
def test_without_wedges_only_so_many_edges_are_shaded(count, expected):
    points = np.random.default_rng(0).uniform(-0.7, 0.7, (200, 2))
    layout = placed(points, nx.gnm_random_graph(200, count, seed=0).edges)
    edges = build_scene(layout, Style(style="map"), THEMES["light"]).edges
    assert edges.choice.chosen == expected
