import io
from itertools import combinations

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.text import Text
from scipy.spatial.distance import pdist

import sklearn_ccembed as cc
from sklearn_ccembed._drawing.colors import THEMES, wedge_colors
from sklearn_ccembed._drawing.names import shorten
from tests.drawing.outlines import outline
from tests.helpers import real
from tests.map.test_map_layout import planted


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def shown(ax):
    ax.figure.canvas.draw()
    legend = ax.get_legend()
    texts = [*ax.texts, *(legend.get_texts() if legend else ())]
    return [text for text in texts if text.get_visible()]


def words(ax):
    return " ".join(" ".join(text.get_text() for text in shown(ax)).split())


def assert_legible(ax, frame):
    texts = shown(ax)
    assert not any(a.intersects_path(b) for a, b in combinations(map(outline, texts), 2))
    boxes = [Text.get_window_extent(text) for text in texts]
    frame = frame.padded(1)
    assert all(frame.contains(*box.p0) and frame.contains(*box.p1) for box in boxes)


def node_colors(ax, layout):
    dots = ax.collections[-1]
    colors = dict(zip(map(tuple, dots.get_offsets()), dots.get_facecolors()))
    return np.array([colors[tuple(point)] for point in layout.positions])


def test_the_map_says_what_it_shows():
    graph = nx.les_miserables_graph()
    layout = cc.map_layout(graph, "degree")
    group = dict(zip(graph, layout.groups))
    inside = np.mean([group[a] == group[b] for a, b in graph.edges])
    ax = cc.draw(graph, "degree")
    assert f"{inside:.0%} of edges stay inside" in words(ax)
    assert "Valjean (36)" in words(ax)
    leaders = {
        max((n for n in graph if group[n] == k), key=graph.degree) for k in set(layout.groups)
    }
    assert leaders == {text.get_text() for text in shown(ax) if text.get_fontweight() == "bold"}
    assert len(ax.patches) == len(leaders)
    degrees, radii = zip(*sorted(zip((d for _, d in graph.degree), layout.radii)))
    numbers = [int(text.get_text()) for text in ax.texts if text.get_text().isdigit()]
    assert len(numbers) >= 3
    drawn = [np.hypot(*ring.get_data()).mean() for ring in ax.lines]
    np.testing.assert_allclose(drawn, np.interp(numbers, degrees, radii), atol=0.02)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["asoiaf-all-edges.csv", "Erdos02.net", "CA-GrQc.txt", "diseasome.gexf.zip"]
)
@pytest.mark.parametrize("centrality", ["degree", "core_number"])
def test_real_maps_are_legible(name, centrality):
    layout = cc.map_layout(real(name), centrality)
    ax = cc.plot_embedding(layout)
    assert_legible(ax, ax.figure.bbox)
    assert sum(text.get_fontweight() == "bold" for text in shown(ax)) == len(layout.wedges)
    dots = ax.collections[-1]
    areas = dict(zip(map(tuple, dots.get_offsets()), dots.get_sizes()))
    top = layout.positions[np.argsort(-layout.centrality, kind="stable")[:30]]
    reach = [areas[tuple(point)] ** 0.5 / 2 for point in top]
    apart = pdist(ax.transData.transform(top) * 72 / ax.figure.dpi)
    assert np.all(apart >= [a + b for a, b in combinations(reach, 2)])
    ax.figure.savefig(svg := io.BytesIO(), format="svg")
    assert len(svg.getvalue()) < 6e6


@pytest.mark.parametrize("theme", THEMES)
@pytest.mark.parametrize("count", range(2, 21))
def test_neighbouring_wedges_differ_without_red_and_green(theme, count):
    colors = wedge_colors([False] * count, THEMES[theme])[:, :3] ** 2.2
    # Vienot, Brettel and Mollon's dichromats: another model than the one that chose the colours.
    for shares in ([0.112, 0.888, 0], [0.293, 0.707, 0]):
        seen = np.column_stack((colors @ shares, colors[:, 2])) ** (1 / 2.2)
        assert np.linalg.norm(seen - np.roll(seen, 1, axis=0), axis=1).min() > 0.1
    assert len(np.unique(colors, axis=0)) == count


def test_bundles_keep_their_ends_and_a_backbone_its_components():
    graph = nx.disjoint_union(planted(), nx.complete_graph(9))
    layout = cc.map_layout(graph, "degree")
    node_at = {tuple(np.round(point, 4)): node for node, point in layout.to_dict().items()}

    def drawn(edges):
        curves = cc.plot_embedding(layout, edges=edges).collections[0].get_segments()
        nearest = (
            np.linalg.norm(layout.positions - c[[0, -1], None], axis=2).argmin(1) for c in curves
        )
        return nx.Graph([tuple(ends) for ends in nearest]), curves

    bundled, curves = drawn("bundled")
    assert len(node_at) == len(graph) and nx.utils.edges_equal(bundled.edges, graph.edges)
    assert max(np.ptp(np.diff(curve, axis=0), axis=0).max() for curve in curves) > 0.01
    thinned, _ = drawn("backbone")
    assert thinned.number_of_edges() < graph.number_of_edges() / 3
    assert sorted(map(len, nx.connected_components(thinned))) == [9, 240]


def test_own_groups_are_named_by_their_values(karate):
    assert "Mr. Hi Officer" in " ".join(
        sorted(t.get_text() for t in shown(cc.draw(karate, groups="club")))
    )


def test_colours_as_given(karate):
    layout = cc.CentralityLLE().fit(karate).layout_
    names = ["red" if club == "Mr. Hi" else "green" for _, club in karate.nodes(data="club")]
    by_class = {"Mr. Hi": "red", "Officer": "green"}
    for options in (
        {"color": names},
        {"color": to_rgba_array(names)},
        {"color": to_rgba_array(names)[:, :3].tolist()},
        {"color": dict(zip(karate, names))},
        {"color": by_class},
        {"color": "club", "cmap": by_class},
        {"color": "club", "cmap": ["red", "green"]},
    ):
        found = node_colors(cc.plot_embedding(layout, **options), layout)
        np.testing.assert_allclose(found, to_rgba_array(names))
    assert np.all(
        node_colors(cc.plot_embedding(layout, color=(1, 0, 0, 0.5)), layout) == (1, 0, 0, 0.5)
    )
    ax = cc.plot_embedding(layout, color="club", cmap="Set2")
    assert tuple(node_colors(ax, layout)[0]) == plt.get_cmap("Set2")(0)
    ax = cc.plot_embedding(layout, color=pd.Categorical(np.arange(34) % 13))
    assert [text.get_text() for text in ax.get_legend().get_texts()] == list(map(str, range(13)))


def test_the_plain_style_warns_of_a_squeezed_component():
    graph = nx.disjoint_union(
        nx.connected_watts_strogatz_graph(100, 6, 0.2, seed=0), nx.empty_graph(1)
    )
    with pytest.warns(UserWarning, match="radius='auto'"):
        cc.plot_embedding(cc.CentralityLLE().fit(graph))


def test_a_fixed_scale_gives_one_frame(karate):
    estimator = cc.CentralityLLE(
        centrality="degree", radius=cc.LinearRadius(outer=1, vmin=0, vmax=0.6)
    )
    frames = []
    for graph in (karate, nx.wheel_graph(5).subgraph([1, 2, 3, 4]), nx.les_miserables_graph()):
        ax = cc.plot_embedding(estimator.fit(graph), labels=False)
        frames.append(
            (ax.get_xlim(), [t.get_text() for t in ax.texts], ax.figure.axes[1].get_ylim())
        )
    assert frames[0] == frames[1] == frames[2]
    assert frames[0][2] == (0, 0.6)


@pytest.mark.slow
@pytest.mark.parametrize("style", ["plain", "map"])
def test_it_fits_a_panel_and_a_subfigure(style):
    layout = cc.map_layout(nx.les_miserables_graph(), "degree")
    figure = plt.figure(figsize=(12, 4))
    left, right = figure.subfigures(1, 2, width_ratios=[2, 1])
    for ax in (*left.subplots(1, 2), right.subplots()):
        cc.plot_embedding(layout, ax, color="group", style=style)
        assert_legible(ax, ax.bbox)


def test_long_names_stay_apart():
    names = ["x" * 50 + end for end in ("north", "south", "south-east")] + ["y" * 60]
    short = shorten(names)
    assert len(set(short)) == 4 and max(map(len, short)) <= 44
    ax = cc.plot_embedding(cc.CentralityLLE().fit(nx.path_graph(3)), labels={0: names[0]})
    assert names[0] in words(ax)


def test_edges_follow_the_background(karate):
    with plt.style.context("dark_background"):
        ax = cc.plot_embedding(cc.CentralityLLE().fit(karate))
    assert ax.collections[0].get_colors()[0, :3].min() > 0.6
    assert cc.draw(karate, theme="dark").figure.get_facecolor() == to_rgba(
        THEMES["dark"].background
    )


@pytest.mark.parametrize(
    "graph", [nx.empty_graph(1), nx.empty_graph(20), nx.complete_graph(15), nx.star_graph(50)]
)
@pytest.mark.parametrize("groups", ["auto", "communities"])
def test_degenerate_maps(graph, groups):
    assert "Rings: closeness" in words(cc.draw(graph, groups=groups, edges="bundled"))


def test_refusals(karate):
    for options in ({"theme": "blue"}, {"edges": "curly"}, {"style": "fancy"}, {"groups": "team"}):
        with pytest.raises(ValueError, match=repr(*options.values())):
            cc.draw(karate, **options)
    with pytest.raises(TypeError, match="'colour'"):
        cc.draw(karate, colour="club")
