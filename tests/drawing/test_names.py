"""Who is who: the names in a picture, judged by the boxes of the text as it is drawn."""

import warnings
from itertools import combinations

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import PathCollection
from matplotlib.path import Path
from matplotlib.text import Text

import sklearn_ccembed as cc
from sklearn_ccembed._drawing.names import in_two_lines, without_common_endings
from sklearn_ccembed._drawing.picture.labels import LabelPlacer
from sklearn_ccembed._drawing.picture.placing import Crowd
from tests.drawing.outlines import outline

SMALL = {
    "tree": lambda: nx.gn_graph(41, seed=1).to_undirected(),
    "star": lambda: nx.star_graph(59),
    "dense": lambda: nx.gnp_random_graph(60, 0.4, seed=0),
    "hubs": lambda: nx.barabasi_albert_graph(60, 2, seed=0),
    "blocks": lambda: nx.planted_partition_graph(5, 12, 0.6, 0.02, seed=0),
}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def named(graph, pattern):
    return nx.relabel_nodes(graph, {node: pattern.format(node) for node in graph})


class Picture:
    """What a drawn picture shows, in pixels."""

    def __init__(self, ax):
        ax.figure.canvas.draw()
        (placer,) = ax.findobj(LabelPlacer)
        self.per_point = ax.figure.dpi / 72
        self.names = [text for text in placer.labels if text.get_visible()]
        self.numerals = [text for text in placer.numerals.values() if text.get_visible()]
        texts = [text for text in (*ax.texts, *self.numerals) if text.get_visible()]
        self.boxes = {text: Text.get_window_extent(text) for text in texts}
        self.lines = {
            text: place.line.reshape(2, 2) * self.per_point
            for text, place in placer.places.items()
            if place.line is not None
        }
        nodes = next(x for x in ax.collections if isinstance(x, PathCollection))
        self.offsets = np.asarray(nodes.get_offsets())
        self.points = ax.transData.transform(self.offsets)
        self.radii = np.sqrt(nodes.get_sizes()) / 2 * self.per_point

    def gaps(self, text):
        """From a text to the edge of each marker, the most central last."""
        box = self.boxes[text]
        return np.hypot(*(self.points - np.clip(self.points, box.p0, box.p1)).T) - self.radii

    def check(self, most_under_text=0):
        under_text = []
        outlines = {text: outline(text) for text in self.boxes}
        for (a, first), (b, second) in combinations(outlines.items(), 2):
            assert not first.intersects_path(second), (a, b)
        for text in (*self.names, *self.numerals):
            own = np.argmin(np.hypot(*(self.offsets - text.xy).T))
            gaps = self.gaps(text)
            assert gaps[-200:].min() > 0, text
            if text not in self.lines:
                assert np.argmin(gaps) == own, text
                assert gaps[own] < 6 * self.per_point, text
                continue
            start, end = self.lines[text]
            assert np.hypot(*(start - self.points[own])) < self.radii[own] + 3 * self.per_point
            assert self.boxes[text].padded(2 * self.per_point).contains(*end)
            line = Path([start, end])
            crossed = [x for x, box in outlines.items() if line.intersects_path(box, filled=False)]
            if set(crossed) - {text}:
                under_text.append(text)
        assert len(under_text) <= most_under_text, under_text


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["Name {}", "{} Institute of Advanced Studies"])
@pytest.mark.parametrize("kind", SMALL)
def test_all_of_up_to_sixty_nodes_are_named(kind, pattern):
    graph = named(SMALL[kind](), pattern)
    picture = Picture(cc.draw(graph, "degree"))
    assert len(picture.names) == len(graph)
    # Sixty long names in tight blocks fill the disc. A line passes under text before a name goes.
    picture.check(most_under_text=2 if kind == "blocks" and "Institute" in pattern else 0)


@pytest.mark.parametrize("centrality", ["degree", "betweenness"])
def test_most_of_les_miserables_is_named(centrality):
    picture = Picture(cc.draw(nx.les_miserables_graph(), centrality))
    assert len(picture.names) >= 50
    picture.check()


@pytest.mark.slow
@pytest.mark.parametrize("is_long", [False, True])
def test_the_top_ten_of_a_large_network_can_be_found(is_long):
    pattern = "{0} Municipal Airfield {0}" if is_long else "N{}"
    graph = named(nx.planted_partition_graph(8, 80, 0.1, 0.002, seed=0), pattern)
    layout = cc.map_layout(graph, "closeness")
    ax = cc.plot_embedding(layout)
    picture = Picture(ax)
    picture.check()
    text_at = {tuple(x.xy): x.get_text() for x in (*picture.names, *picture.numerals)}
    ranking = [text.get_text() for text in ax.get_legend().get_texts()]
    for place, row in enumerate(np.argsort(-layout.centrality, kind="stable")[:10], 1):
        name = layout.network.nodes[row]
        assert text_at[tuple(layout.positions[row])][:20] in (str(place), name[:20])
        assert ranking[place - 1].startswith(f"{place}. {name[:20]}")
    if is_long:
        assert not picture.numerals
    else:
        groups = {g for g, at in zip(layout.groups, layout.positions) if tuple(at) in text_at}
        assert len(groups) == len(layout.wedges)
        assert len(picture.names) > 25


def test_a_numeral_stands_only_with_the_ranking_and_after_lesser_names_have_gone():
    graph = named(nx.barabasi_albert_graph(300, 2, seed=0), "{0} Municipal Airfield {0}")
    layout = cc.map_layout(graph, "degree")
    ax = cc.plot_embedding(layout, width="85mm")
    picture = Picture(ax)
    assert picture.numerals
    assert len(picture.names) + len(picture.numerals) == 10
    bare = Picture(cc.plot_embedding(layout, colorbar=False))
    assert not bare.numerals
    assert len(bare.names) >= 10


@pytest.mark.slow
def test_long_names_leave_the_disc_its_size():
    def radius(pattern):
        graph = nx.planted_partition_graph(10, 30, 0.3, 0.005, seed=0)
        nx.set_node_attributes(graph, {k: pattern.format(k) for k in graph}, "name")
        return np.ptp(Picture(cc.draw(graph, "degree")).points[:, 0])

    assert radius("{} Kingsford Smith International Airport") > 0.88 * radius("{}")


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("Thunder Harbor", ["Thunder Harbor"]),
        ("Thunder Harbour", ["Thunder", "Harbour"]),
        ("PASTORSATORRAS, R", ["PASTORSATORRAS, R"]),
        ("Charcot-Marie-Tooth disease", ["Charcot-Marie-", "Tooth disease"]),
        ("a" * 24, ["a" * 24]),
        ("a" * 25, ["a" * 12, "a" * 13]),
    ],
)
def test_a_long_name_on_the_rim_takes_two_lines(name, lines):
    assert in_two_lines(name).split("\n") == lines


@pytest.mark.slow
def test_names_that_were_asked_for_and_left_out_are_reported_once():
    layout = cc.map_layout(named(nx.barabasi_albert_graph(120, 2, seed=0), "Person {}"), "degree")
    ax = cc.plot_embedding(layout, plt.subplots(figsize=(3, 3))[1], labels=True)
    with pytest.warns(UserWarning, match="no room") as caught:
        shown = len(Picture(ax).names)
    assert sum(f"{120 - shown} of the 120 names" in str(x.message) for x in caught) == 1
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Picture(ax)
        Picture(cc.plot_embedding(layout, plt.subplots(figsize=(3, 3))[1], parts=[]))
        assert len(Picture(cc.plot_embedding(layout, labels=20)).names) == 20


def test_names_come_from_the_attribute_asked_for():
    graph = nx.karate_club_graph()
    for attribute in ("title", "alias"):
        nx.set_node_attributes(graph, {k: f"{attribute} {k}" for k in graph}, attribute)
    layout = cc.map_layout(graph, "degree")
    for names, word in ((None, "title"), ("alias", "alias")):
        ax = cc.plot_embedding(layout, names=names)
        assert all(text.get_text().startswith(word) for text in Picture(ax).names)
        assert ax.get_legend().get_texts()[0].get_text().startswith(f"1. {word} 33")
    assert "title 33" not in str(cc.write_html(layout, names="alias"))
    with pytest.raises(ValueError, match=r"names must .* 'nick'.*'alias'"):
        cc.plot_embedding(layout, names="nick")


def test_a_highlighted_node_is_outlined_and_named():
    layout = cc.map_layout(nx.les_miserables_graph(), "degree")

    def ink_round_the_node(ax):
        picture = Picture(ax)
        row = np.argmin(np.hypot(*(picture.offsets - layout.to_dict()["Gribier"]).T))
        ways = np.exp(1j * np.linspace(0, 6, 20)) * (picture.radii[row] + 2 * picture.per_point)
        x, y = picture.points[row]
        pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
        return np.mean(pixels[(y + ways.imag).astype(int), (x + ways.real).astype(int), 0] < 128)

    ax = cc.plot_embedding(layout, labels=False, highlight="Gribier")
    assert [text.get_text() for text in Picture(ax).names] == ["Gribier"]
    assert ink_round_the_node(ax) > 0.8
    assert ink_round_the_node(cc.plot_embedding(layout, labels=["Gribier"])) < 0.2
    with pytest.raises(ValueError, match=r"highlight must be nodes .*'Nobody'"):
        cc.plot_embedding(layout, highlight=["Nobody"])


def test_a_highlighted_node_may_be_missing_from_some_states():
    layouts = [cc.map_layout(nx.path_graph(n), "degree") for n in (4, 6)]
    page = str(cc.write_html(layouts, highlight=[5]))
    assert page.index('"highlighted":0') < page.index('"highlighted":1')
    with pytest.raises(ValueError, match="highlight must be nodes"):
        cc.write_html(layouts, highlight=[6])


def test_a_crowd_counts_the_points_in_a_box():
    rng = np.random.default_rng(0)
    points = rng.uniform(-10, 110, (500, 2))
    corners = 2.0 * rng.integers(0, 30, (50, 2))
    boxes = np.hstack((corners, corners + 19.999))
    inside = (points >= boxes[:, None, :2]) & (points <= boxes[:, None, 2:])
    counted = Crowd(points, np.array([0.0, 0, 100, 100])).count(boxes)
    np.testing.assert_array_equal(counted, inside.all(axis=2).sum(axis=1))


def test_common_endings_go_only_from_long_names_that_stay_distinct():
    names = {
        "Lisbon International Airport": "Lisbon\u2026",
        "Porto Airport": "Porto Airport",
        "Airport of the Azores": "Airport of the Azores",
        "Faro International Airport": "Faro International Airport",
        "Faro Airport": "Faro Airport",
        "Madeira Island Heliport": "Madeira Island Heliport",
    }
    peers = [*names, *(f"{k} International Airport" for k in range(20))]
    assert without_common_endings(list(names), peers) == list(names.values())


def test_long_names_with_a_common_ending_stand_in_every_wedge():
    graph = named(nx.planted_partition_graph(8, 80, 0.1, 0.002, seed=0), "{} International Airport")
    layout = cc.map_layout(graph, "closeness")
    picture = Picture(cc.plot_embedding(layout))
    picture.check()
    shown = {text.get_text() for text in picture.names}
    is_named = [f"{node.split()[0]}\u2026" in shown for node in layout.network.nodes]
    assert sum(is_named) > 40
    assert set(layout.groups[is_named]) == set(layout.groups)


@pytest.fixture(scope="module")
def railway():
    """Twelve lines of 25 stops that meet at the focus, whose name is long."""
    graph = nx.Graph()
    for line in range(12):
        nx.add_path(graph, ["The Grand Central Terminus", *(f"S{line}.{k}" for k in range(25))])
    return cc.map_layout(graph, cc.FocusCentrality(["The Grand Central Terminus"]))


def test_names_reach_out_to_an_empty_rim(railway):
    picture = Picture(cc.plot_embedding(railway))
    picture.check()
    radii = np.array([np.hypot(*text.xy) for text in picture.names])
    assert np.sum(radii > railway.scale.outer / 2) >= 12


def test_the_focus_is_outlined_and_named_in_bold(railway):
    ax = cc.plot_embedding(railway)
    bold = [text.get_text() for text in Picture(ax).names if text.get_fontweight() == "bold"]
    assert bold == ["The Grand Central Terminus"]
    assert ax.findobj(LabelPlacer)[0].scene.labels.highlighted == 1
    assert not Picture(cc.plot_embedding(railway, labels=False)).names


def test_ring_labels_slide_off_the_nodes():
    layout = cc.map_layout(nx.gnm_random_graph(200, 400, seed=0), "degree", groups=None)
    ax = cc.plot_embedding(layout)
    picture = Picture(ax)
    (placer,) = ax.findobj(LabelPlacer)
    for label, (radius, _) in zip(placer.ring_labels, placer.scene.rings, strict=True):
        assert np.hypot(*label.get_position()) == pytest.approx(radius)
        assert picture.gaps(label).min() > 0
