"""A class has one colour and a value one size, and each edge shows as it was asked to."""

import io

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import sklearn_ccembed as cc
from sklearn_ccembed._drawing.colors import THEMES
from sklearn_ccembed._drawing.edges import MOST_NODES_FOR_LOOPS
from sklearn_ccembed._drawing.page.data import page_data
from sklearn_ccembed._drawing.scene import build_scene
from sklearn_ccembed._drawing.style import Style

LIGHT = THEMES["light"]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def scene_of(graph, **styles):
    layout = graph if isinstance(graph, cc.Layout) else cc.map_layout(graph, "degree")
    return build_scene(layout, Style(**styles), LIGHT)


def path_with(**columns):
    count = len(next(iter(columns.values())))
    graph = nx.path_graph(count + 1)
    for name, values in columns.items():
        nx.set_edge_attributes(graph, dict(zip(graph.edges, values)), name)
    return graph


def edge_colors(graph, **styles):
    return [to_hex(color) for color in scene_of(graph, **styles).edges.colors]


def two_states(values):
    """Paths over the first three and the last three values, on their nodes and their edges."""
    graph = path_with(x=values)
    nx.set_node_attributes(graph, dict(enumerate([*values, values[-1]])), "x")
    count = len(values)
    return [nx.Graph(graph.subgraph(nodes)) for nodes in (range(4), range(2, count + 1))]


@pytest.mark.parametrize(
    "values",
    [
        ["ally", "bond", "foe", "trade", "war"],
        [1, 2, 3, 4, 5],
        [0.5, 1.5, 4.0, 9.0, 30.0],
        [-2.0, -1.0, 3.0, 4.0, 5.0],
        [-1, -1, 1, 1, 1],
        list(range(0, 900, 3)),
    ],
)
def test_a_value_looks_the_same_in_every_state(values):
    styles = {"color": "x", "edge_color": "x"}
    if not isinstance(values[0], str):
        styles |= {"size": "x", "edge_width": "x"}
    looks = []
    for fit in cc.embed_sequence(cc.CentralityLLE(centrality="degree"), two_states(values)):
        scene = scene_of(fit.layout_, **styles)
        row = fit.layout_.network.nodes.index(2)
        edge = np.flatnonzero(scene.edges.first == row)[0]
        look = [to_hex(scene.colors[row]), to_hex(scene.edges.colors[edge])]
        if "size" in styles:
            look += [scene.areas[row], scene.edges.widths[edge]]
        looks.append(look)
        assert len({to_hex(color) for color in scene.colors}) > 1 or len(set(values)) == 2
    assert looks[0] == looks[1]


def test_states_that_are_drawn_alone_keep_their_colours_and_list_only_their_classes():
    table = pd.DataFrame({"source": [*"abbc"], "target": [*"bccd"], "year": [1, 1, 2, 2]})
    table["kind"] = ["ally", "foe", "foe", "trade"]
    legends = [
        {entry.text: to_hex(entry.color) for entry in scene.edges.keys[0].entries}
        for scene in (scene_of(x, edge_color="kind") for x in cc.split_by_time(table, "year"))
    ]
    assert [list(legend) for legend in legends] == [["ally", "foe"], ["foe", "trade"]]
    assert legends[0]["foe"] == legends[1]["foe"]


def test_a_page_gives_layouts_that_were_fitted_apart_the_same_colours():
    layouts = {str(k): cc.map_layout(x, "degree") for k, x in enumerate(two_states([*"abcde"]))}
    views = page_data(layouts, Style(), [LIGHT], "all")["layouts"]
    colors = [
        entry["color"]
        for view in views
        for coloring in view["colorings"]
        for entry in coloring["entries"]
        if entry["text"] == "c"
    ]
    assert len(colors) == 2
    assert colors[0] == colors[1]


@pytest.mark.parametrize("style", ["map", "plain"])
def test_a_ring_has_one_size_of_marker_in_every_state(style):
    graphs = [nx.path_graph(count) for count in (20, 200)]
    values = {node: max(19 - node, 0) for node in range(200)}
    for graph in graphs:
        nx.set_node_attributes(graph, values, "value")
    fits = cc.embed_sequence(cc.CentralityLLE(centrality="value"), graphs)
    small, large = (scene_of(fit.layout_, style=style).areas for fit in fits)
    np.testing.assert_allclose(small, large[:20])
    assert small[0] > small[19]


def test_unused_categories_keep_their_colours():
    classes = pd.Categorical([*"bcbc"], categories=[*"abc"])
    scene = scene_of(nx.cycle_graph(4), color=classes, edge_color=classes)
    for key in (scene.color_key, scene.edges.keys[0]):
        found = [(entry.text, to_hex(entry.color)) for entry in key.entries]
        assert found == [("b", "#ff7f0e"), ("c", "#2ca02c")]


def test_colours_for_only_some_edges_are_the_colours_named():
    graph = path_with(kind=["foe", "ally"], paint=["red", None])
    assert edge_colors(graph, edge_color={(1, 0): "red"}) == ["#ff0000", LIGHT.edge]
    for given in ("paint", {"foe": "red"}):
        assert edge_colors(graph, edge_color=given) == ["#ff0000", LIGHT.quiet]
    wide, thin = scene_of(graph, edge_width={(0, 1): 5}).edges.widths
    assert wide > 2 * thin


@pytest.mark.parametrize("values", [[-1, -1], [-0.5, -3.0], [-1, -2, -3]])
def test_negative_edges_are_red_without_positive_ones(values):
    red, green, blue, _ = scene_of(path_with(x=values), edge_color="x").edges.colors.T
    assert np.all((red > green) & (red > blue))


def test_a_loop_does_not_set_the_scale_and_the_legend_says_so():
    graph = path_with(x=[1, 5, 10])
    graph.add_edge(0, 0, x=1000)
    edges = scene_of(graph, edge_width="x").edges
    np.testing.assert_allclose(edges.widths, [0.4, 2, 4])
    assert edges.loops.widths.tolist() == [4]
    assert edges.keys[0].entries[-1].text == "10 or more"


@pytest.mark.parametrize("more", [0, 1])
def test_loops_are_drawn_on_small_networks_and_counted_on_all(more):
    graph = nx.path_graph(MOST_NODES_FOR_LOOPS + more)
    graph.add_edges_from([(3, 3), (7, 7)])
    layout = cc.map_layout(graph, "degree")
    ending = " (not drawn)." if more else "."
    assert f"{len(graph) - 1} edges, and 2 self-loops{ending}" in scene_of(layout).caption
    _, *loops, _ = cc.plot_embedding(layout).collections
    starts = [curve[0] for lines in loops for curve in lines.get_segments()]
    np.testing.assert_allclose(starts, [] if more else layout.positions[[3, 7]], atol=1e-9)


def test_the_caption_counts_each_direction():
    graph = nx.DiGraph([(0, 1), (1, 0), (1, 2)])
    assert scene_of(graph).caption.startswith("3 nodes, 3 edges between 2 pairs.")
    assert scene_of(nx.Graph(graph)).caption.startswith("3 nodes, 2 edges.")


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_a_multigraphs_keys_style_its_parallel_edges_apart(kind):
    graph = kind([(0, 1, "rail", {}), (0, 1, "road", {}), (1, 2, 7, {})])
    asked = {(0, 1, "road"): "red", (0, 1): "blue"}
    assert edge_colors(graph, edge_color=asked) == ["#0000ff", "#ff0000", LIGHT.edge]
    first, second, _ = scene_of(graph, edge_color=asked).edges.curves
    assert not np.allclose(first, second)


def test_limits_fix_each_scale():
    limits = dict.fromkeys(("color", "size", "edge_color", "edge_width"), (0, 10))
    styles = dict.fromkeys(limits, "x") | {"limits": limits}
    scenes = []
    for values in ([5, 1, 2], [5, 9, 40]):
        graph = path_with(x=values)
        nx.set_node_attributes(graph, dict(enumerate(values)), "x")
        scenes.append(scene_of(graph, **styles))
    middle = to_hex(plt.get_cmap("viridis")(0.5))
    for scene in scenes:
        assert to_hex(scene.colors[0]) == to_hex(scene.edges.colors[0]) == middle
        assert scene.edges.widths[0] == pytest.approx((0.4 + 4) / 2)
    assert scenes[0].areas[0] == scenes[1].areas[0]


def test_zero_is_grey_between_uneven_limits():
    scene = scene_of(path_with(x=[0, 1]), edge_color="x", limits={"edge_color": (-1, 9)})
    assert np.ptp(scene.edges.colors[0, :3]) < 0.02


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"width": (0, 1)}, "must map some of"),
        ((0, 1), "must map some of"),
        ({"size": (1, 1)}, "lower first"),
        ({"size": (0, np.inf)}, "finite"),
        ({"size": 3}, "two finite numbers"),
        ({"edge_color": (0, 1)}, "limits need numbers"),
    ],
)
def test_bad_limits_are_refused(limits, message):
    with pytest.raises(ValueError, match=message):
        scene_of(path_with(kind=["foe", "ally"]), edge_color="kind", limits=limits)


@pytest.mark.parametrize("dimensions", [2, 3])
def test_edge_labels_are_literal_text(dimensions):
    graph = path_with(x=["$a^$", 0.123456, None, 12345.6])
    fit = cc.CentralityMDS(n_components=dimensions, random_state=0).fit(graph)
    ax = cc.plot_embedding(fit, edge_labels="x", labels=False, rings=False)
    ax.figure.savefig(io.BytesIO())
    shown = {text.get_text(): text for text in ax.texts if text.get_visible()}
    assert set(shown) == {"$a^$", "0.1235", "12346"}
    if dimensions == 2:
        middle = fit.embedding_[:2].mean(axis=0)
        np.testing.assert_allclose(shown["$a^$"].get_position(), middle, atol=1e-6)


def test_edge_labels_without_room_are_left_out_with_a_warning():
    graph = nx.complete_graph(14)
    nx.set_edge_attributes(graph, "a rather long label", "x")
    ax = cc.draw(graph, "degree", edge_labels="x")
    with pytest.warns(UserWarning, match="of 91 edge labels found no room"):
        ax.figure.canvas.draw()
    boxes = [x.get_window_extent() for x in ax.texts if x.get_visible() and "long" in x.get_text()]
    assert len(boxes) > 10
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


@pytest.mark.parametrize(
    ("limits", "pointed"),
    [((1, 17), "neither"), ((2, 17), "min"), ((0, 16), "max"), ((2, 16), "both")],
)
def test_a_colour_bar_is_pointed_where_values_are_clipped(limits, pointed):
    ax = cc.draw(nx.karate_club_graph(), "degree", color="degree", limits={"color": limits})
    bar = ax.figure.axes[1]
    tips = [patch.get_path().vertices[:, 1].mean() > 0.5 for patch in bar.patches]
    assert tips == {"neither": [], "min": [False], "max": [True], "both": [False, True]}[pointed]


@pytest.mark.parametrize("radius", ["auto", "linear", "log", "rank"])
def test_tied_leaders_and_a_lone_one_share_their_ring_and_size(radius):
    graphs = [nx.star_graph(39), nx.complete_graph(41), nx.star_graph(40)]
    estimator = cc.CentralityMap(centrality="degree", radius=radius, groups=None, random_state=0)
    lower, tied, lone = (fit.layout_ for fit in cc.embed_sequence(estimator, graphs))
    assert lower.radii[0] > tied.radii[0] == pytest.approx(lone.radii[0])
    assert tied.radii[0] > 0
    assert scene_of(tied).areas[0] == pytest.approx(scene_of(lone).areas[0])


def test_a_bridge_shows_among_shaded_edges():
    graph = nx.barbell_graph(60, 1)
    edges = scene_of(cc.map_layout(graph, "betweenness", random_state=0)).edges
    assert edges.shaded
    middle = list(graph).index(60)
    is_bridge = (edges.first == middle) | (edges.second == middle)
    assert edges.colors[is_bridge, 3].min() > 1.5 * np.median(edges.colors[:, 3])
