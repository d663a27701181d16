"""Legends, sizes of text and saved files, on figures of any size."""

import io
from itertools import combinations

import matplotlib.pyplot as plt
import networkx as nx
import pytest
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.legend import Legend

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main

STYLES = {"color": "club", "size": "degree", "edge_color": "kind", "edge_width": "weight"}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture(scope="module")
def layout():
    graph = nx.karate_club_graph()
    nx.set_edge_attributes(graph, {edge: "xyz"[sum(edge) % 3] for edge in graph.edges}, "kind")
    return cc.map_layout(graph, "degree")


def legends(ax):
    ax.figure.canvas.draw()
    return {x.get_title().get_text(): x for x in ax.findobj(Legend) if x.get_visible()}


@pytest.mark.parametrize("inches", [(11, 8.6), (6, 5), (3.4, 3)])
@pytest.mark.parametrize("is_resized", [False, True])
def test_legends_are_whole_true_and_out_of_the_way(layout, inches, is_resized):
    ax = None if is_resized else plt.subplots(figsize=inches)[1]
    ax = cc.plot_embedding(layout, ax, **STYLES)
    ax.figure.set_size_inches(inches)
    shown = legends(ax)
    assert set(STYLES.values()) <= set(shown)

    caption = next(text for text in ax.texts if "Rings:" in text.get_text())
    boxes = [artist.get_window_extent() for artist in (*shown.values(), caption)]
    assert not any(a.padded(-0.5).overlaps(b) for a, b in combinations(boxes, 2))
    nodes = ax.collections[-1]
    points = ax.transData.transform(nodes.get_offsets())
    assert not any(box.count_contains(points) for box in boxes)

    texts = [text.get_text() for text in shown["degree"].get_texts()]
    sample = shown["degree"].legend_handles[texts.index("10")].get_markersize()
    assert sample == pytest.approx(sorted(nodes.get_sizes())[-4] ** 0.5, rel=0.02)


def test_the_ranking_gives_way_in_a_small_figure_and_comes_back(layout):
    ax = cc.plot_embedding(layout)
    width = legends(ax)["Highest degree"].get_window_extent().width
    ax.figure.set_size_inches(3, 3)
    with pytest.warns(UserWarning, match="no room for these parts: .*ranking"):
        assert not legends(ax)
    ax.figure.set_size_inches(11, 8.6)
    assert legends(ax)["Highest degree"].get_window_extent().width == pytest.approx(width, abs=4)


def test_a_resize_keeps_the_limits_that_the_user_set(layout):
    ax = cc.plot_embedding(layout)
    ax.set_xlim(-0.5, 0.5)
    ax.figure.set_size_inches(5, 5)
    ax.figure.canvas.draw()
    assert ax.get_xlim() == (-0.5, 0.5)


def test_text_follows_font_size_or_else_matplotlib(layout):
    def sizes(**styles):
        ax = cc.plot_embedding(layout, **styles)
        name = next(text for text in ax.texts if text.get_text() == "33")
        return [name.get_fontsize(), ax.get_legend().get_texts()[0].get_fontsize()]

    assert sizes(font_size=11) == sizes(font_size=11, width="85mm") == [11, 11]
    with plt.rc_context({"font.size": 15}):
        assert sizes() == [11.5, 12]


@pytest.mark.parametrize("size", [2.9, 101, "large", True, float("nan")])
def test_a_bad_font_size_is_refused(layout, size):
    with pytest.raises(ValueError, match="font_size must be"):
        cc.plot_embedding(layout, font_size=size)


def saved(figure, kind):
    stream = io.BytesIO()
    figure.savefig(stream, format=kind)
    return stream.getvalue()


def test_svg_and_pdf_keep_text_as_text():
    figure = cc.draw(nx.florentine_families_graph()).figure
    assert b">Medici</text>" in saved(figure, "svg")
    assert b"/Type3" not in saved(figure, "pdf")
    assert (plt.rcParams["svg.fonttype"], plt.rcParams["pdf.fonttype"]) == ("path", 3)


def test_a_page_of_a_longer_pdf_is_written_for_the_fonts_of_that_file(layout):
    stream = io.BytesIO()
    with plt.rc_context({"pdf.compression": 0}), PdfPages(stream) as pages:
        pages.savefig(cc.plot_embedding(layout).figure)
    assert b"/Type3" in stream.getvalue()
    assert b"\x00H\x00i" not in stream.getvalue()  # Type 42 takes two bytes for a letter.


def test_the_picture_of_a_state_carries_its_period(tmp_path):
    rows = [f"{k},{k + 1},{year}" for year in (1999, 2004) for k in range(4)]
    (tmp_path / "in.csv").write_text("\n".join(["source,target,year", *rows]))
    flags = ["--time", "year", "--highlight", "2", "-o", str(tmp_path / "out.svg")]
    main([str(tmp_path / "in.csv"), *flags])
    assert "1999</text>" in (tmp_path / "out-1.svg").read_text()
    assert "2004</text>" in (tmp_path / "out-2.svg").read_text()
