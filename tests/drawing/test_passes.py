"""Each pass of the drawing, on a case that is small enough to work out by hand."""

import dataclasses
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from matplotlib.figure import Figure
from scipy.spatial.distance import pdist

import sklearn_ccembed as cc
from sklearn_ccembed._drawing import bundling
from sklearn_ccembed._drawing.backbone import backbone
from sklearn_ccembed._drawing.colors import THEMES, rgba_rows, wedge_colors
from sklearn_ccembed._drawing.names import name_attribute
from sklearn_ccembed._drawing.nodes import map_areas
from sklearn_ccembed._drawing.picture import density, markers
from sklearn_ccembed._drawing.scene import _clearest_ray, build_scene
from sklearn_ccembed._drawing.style import DISC_POINTS, Style
from sklearn_ccembed._network.container import simple_edges
from tests.drawing.test_images import FOLDER

LIGHT = THEMES["light"]


def placed(points, edges=(), **options):
    """A layout in the unit disc, with its nodes at the given points."""
    graph = nx.empty_graph(len(points))
    graph.add_edges_from(edges)
    points = np.array(points, float)
    radii = np.linalg.norm(points, axis=1)
    scale = cc.read_layout(FOLDER / "karate.graphml").scale._replace(outer=1.0)
    return cc.Layout(
        cc.as_network(graph, **options),
        points,
        radii=radii,
        centrality=1 - radii,
        centrality_name="given",
        scale=scale,
    )


def polar(radius, degrees):
    return radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees))


def dropped(layout, wedges=None):
    """What a backbone leaves out if it allows any hub: in a triangle, every forest has one."""
    first, second, _ = simple_edges(layout.network)
    with mock.patch("sklearn_ccembed._drawing.backbone._MOST_HUB_SHARE", 1):
        left_out = ~backbone(layout, wedges)
    return list(zip(first[left_out], second[left_out]))


@pytest.mark.parametrize("enough", [1000, 20])
def test_near_edges_form_a_bundle_and_far_ones_stay_apart(monkeypatch, enough):
    monkeypatch.setattr(bundling, "_ENOUGH_CURVES", enough)
    heights = np.r_[np.linspace(0.27, 0.33, 50), np.linspace(-0.33, -0.27, 50)]
    starts = np.column_stack((np.full(100, -0.7), heights))
    before = bundling.straight(starts, starts * [-1, 1], 13)
    after = bundling.bundle(before.copy())
    np.testing.assert_array_equal(after[:, [0, -1]], before[:, [0, -1]])
    np.testing.assert_allclose(after[:, 6, 1], 0.3 * np.sign(heights), atol=0.012)


TRIANGLE = [(0, 1), (0, 2), (1, 2)]


def test_the_backbone_drops_the_long_edge():
    assert dropped(placed([polar(1, 0), polar(1, 50), polar(1, 20)], TRIANGLE)) == [(0, 1)]


def test_the_backbone_prefers_a_longer_edge_that_leads_inward():
    # The edge along the rim is the shortest of the three.
    assert dropped(placed([polar(1, -13), polar(1, 13), polar(0.2, 0)], TRIANGLE)) == [(0, 1)]


def test_the_backbone_prefers_the_more_central_neighbour():
    # Node 1 has the nearer neighbour in node 0, even allowing for the way inward.
    assert dropped(placed([polar(0.9, 5), polar(1, 0), polar(0.3, 5)], TRIANGLE)) == [(0, 1)]


def test_the_backbone_keeps_a_strong_edge():
    edges = [(0, 1, {"w": 16}), (0, 2, {"w": 1}), (1, 2, {"w": 1})]
    layout = placed([polar(1, 0), polar(1, 50), polar(1, 20)], edges, strength="w")
    assert dropped(layout) == [(1, 2)]


def test_the_backbone_spans_each_wedge_and_samples_the_edges_between_them():
    points = [polar(1, angle) for angle in range(0, 360, 30)]
    wedges = np.arange(12) % 2  # So the shortest edges all run between wedges.
    layout = placed(points, nx.complete_graph(12).edges)
    kept = nx.complete_graph(12)
    kept.remove_edges_from(dropped(layout, wedges))
    assert nx.is_tree(kept.subgraph(range(0, 12, 2)))
    assert nx.is_tree(kept.subgraph(range(1, 12, 2)))
    assert nx.cut_size(kept, range(0, 12, 2)) in (12, 13)


def test_only_quiet_wedges_are_grey():
    quiet = [False, True, False, False, True]
    is_grey = np.all(wedge_colors(quiet, LIGHT) == rgba_rows(LIGHT.quiet), axis=1)
    assert is_grey.tolist() == quiet


def test_close_leaders_shrink_until_they_do_not_overlap():
    rim = [polar(1, angle) for angle in range(0, 360, 2)]
    apart = np.sqrt(map_areas(placed([(0, 0), (0.2, 0), (0, 0.3), *rim])))
    layout = placed([(0, 0), (0.01, 0), (0, 0.3), *rim])
    close = np.sqrt(map_areas(layout))
    gap = pdist(layout.positions[:2])[0] * DISC_POINTS
    assert close[:2].mean() < gap < apart[:2].mean()
    # The others shrink too, so that the leaders do not look less central than they.
    assert close[2] < 0.7 * apart[2]


@pytest.mark.parametrize(("blocked", "ray"), [([], 90), ([90], 270), ([86, 94, 266, 274], 105)])
def test_ring_labels_take_the_clearest_ray(blocked, ray):
    points = [polar(0.5, 0), polar(0.9, 90), *(polar(0.5, angle) for angle in blocked)]
    assert np.degrees(_clearest_ray(placed(points), [0.5])) == pytest.approx(ray)


@pytest.mark.parametrize(("names", "found"), [("abcaaa", None), ("aaabcd", "name")])
def test_an_attribute_names_the_nodes_if_most_values_differ(names, found):
    graph = nx.path_graph(6)
    nx.set_node_attributes(graph, dict(enumerate(names)), "name")
    assert name_attribute(cc.as_network(graph)) == found


@pytest.mark.parametrize("limits", [None, (-0.2, 0.3)])
def test_painted_dots_look_like_matplotlibs(monkeypatch, limits):
    layout = cc.read_layout(FOLDER / "blocks.graphml")
    # Without outlines, as in any large picture.
    monkeypatch.setattr(markers, "MOST_OUTLINED", 0)
    images = []
    for most in (100, 99):
        monkeypatch.setattr(markers, "_MOST_VECTOR_NODES", most)
        canvas = FigureCanvasAgg(Figure(figsize=(5, 5), dpi=150))
        ax = cc.plot_embedding(layout, canvas.figure.add_subplot(), edges=False, labels=False)
        ax.set(xlim=limits, ylim=limits)
        canvas.draw()
        assert (type(ax.collections[-1]) is PathCollection) == (most == 100)
        images.append(np.asarray(canvas.buffer_rgba(), float))
    assert np.abs(images[0] - images[1]).max() < 70


@pytest.mark.parametrize("end", [(0.9, 0.2), (-0.3, 0.8)])
@pytest.mark.parametrize("count", [1, 500])
def test_the_ink_of_edges_is_their_length_however_thinly_they_are_dotted(end, count):
    layout = dataclasses.replace(placed([(0, 0), end], [(0, 1)]), style="map")
    edges = build_scene(layout, Style(), LIGHT).edges
    curves = bundling.straight(np.zeros((count, 2)), np.tile(end, (count, 1)), 5)
    ink = density._summed_ink(edges, curves, extent=1.0)[..., 3]
    middle = (len(ink) - 1) / 2
    assert ink.sum() == pytest.approx(count * np.hypot(*end) * middle, rel=0.01)
    y, x = np.nonzero(ink)
    centroid = np.average([x, y], axis=1, weights=ink[y, x])
    np.testing.assert_allclose(centroid, middle * (1 + np.array(end) / 2), atol=2)
