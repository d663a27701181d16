"""A figure for a journal: its width, its parts, the matrix of ties, and true keys."""

import io
import re
from itertools import combinations

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib import font_manager
from matplotlib.collections import LineCollection
from matplotlib.legend import Legend
from matplotlib.offsetbox import AnchoredOffsetbox
from matplotlib.text import Text
from PIL import Image

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from sklearn_ccembed._drawing.colors import THEMES
from sklearn_ccembed._drawing.scene import build_scene
from sklearn_ccembed._drawing.style import Style

pytestmark = pytest.mark.filterwarnings("error:The (picture|rim) has no room")
COLUMN = 85 / 25.4


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def teams(count, name="Department of {}", directed=False):
    graph = nx.planted_partition_graph(count, 12, 0.5, 0.03, seed=1, directed=directed)
    for node in graph:
        graph.nodes[node]["team"] = name.format("ABCDEFGHIJKLMNOP"[node // 12])
    nx.set_edge_attributes(graph, {edge: 10 * (1 + sum(edge) % 5) for edge in graph.edges}, "flow")
    return cc.map_layout(graph, "degree", groups="team")


@pytest.fixture(scope="module")
def layout():
    return teams(8)


def shown_parts(ax):
    ax.figure.canvas.draw()
    found = {"ranking": [], "legend": [], "ties": ax.findobj(AnchoredOffsetbox)}
    found["caption"] = [text for text in ax.texts if "Rings" in text.get_text()]
    for legend in ax.findobj(Legend):
        found["ranking" if "Highest" in legend.get_title().get_text() else "legend"].append(legend)
    return {name: part for name, parts in found.items() for part in parts if part.get_visible()}


def check_column(ax, layout, panel):
    parts = shown_parts(ax)
    (left, bottom), (right, _) = ax.transData.transform(np.outer([-1, 1], [layout.scale.outer] * 2))
    assert right - left >= 0.8 * panel
    boxes = [part.get_window_extent() for part in parts.values()]
    assert all(box.y1 < bottom for box in boxes)
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    texts = [text for text in ax.findobj(Text) if text.get_visible() and text.get_text()]
    assert min(text.get_fontsize() for text in texts) >= 6
    names = [text for text in ax.texts if text.get_visible()]
    for box in (*boxes, *(text.get_window_extent() for text in names)):
        assert ax.figure.bbox.padded(1).count_contains(box.corners()) == 4
    written = {" ".join(text.get_text().split()) for text in names}
    assert written >= {wedge.label for wedge in layout.wedges}
    return set(parts)


@pytest.mark.parametrize("styles", [{}, {"size": "degree"}, {"edge_width": "flow"}])
def test_a_column_has_a_large_disc_and_all_parts_below_it(layout, styles):
    ax = cc.plot_embedding(layout, width="85mm", **styles)
    assert check_column(ax, layout, COLUMN * ax.figure.dpi) >= {"ranking", "ties", "caption"}


@pytest.mark.parametrize("dpi", [72, 300])
def test_a_title_that_comes_later_costs_the_column_nothing(layout, dpi):
    ax = cc.plot_embedding(layout, width="85mm")
    ax.set_title("Two\nlines")
    ax.figure.set_dpi(dpi)
    ax.figure.savefig(io.BytesIO(), dpi=dpi)
    assert check_column(ax, layout, COLUMN * dpi) == {"ranking", "ties", "caption"}


def test_panels_leave_out_what_cannot_fit_and_say_so(layout):
    figure, axes = plt.subplots(2, 1, figsize=(COLUMN, 2 * COLUMN))
    figure.subplots_adjust(0, 0, 1, 1, 0, 0)
    for ax in axes:
        cc.plot_embedding(layout, ax)
    with pytest.warns(UserWarning, match="no room for these parts: .*ranking, ties"):
        figure.canvas.draw()
    for ax in axes:
        assert "ranking" not in check_column(ax, layout, figure.bbox.width)


def test_names_too_long_for_the_rim_are_cut_with_a_warning():
    ax = cc.plot_embedding(teams(14, "{} Donaudampfschifffahrt"), width="85mm")
    with pytest.warns(UserWarning, match="no room for the whole names of the wedges"):
        ax.figure.canvas.draw()
    assert sum("Donau" in text.get_text() and text.get_visible() for text in ax.texts) == 14


@pytest.mark.parametrize("width", ["85mm", "8.5 cm", COLUMN])
def test_saved_files_have_the_width(layout, width):
    figure = cc.plot_embedding(layout, width=width).figure
    files = {kind: io.BytesIO() for kind in ("png", "pdf", "svg")}
    with plt.rc_context({"savefig.bbox": "tight"}):
        for kind, stream in files.items():
            figure.savefig(stream, format=kind, dpi=127)
    assert Image.open(files["png"]).width == pytest.approx(425, abs=1)
    for kind, pattern in (("pdf", rb"MediaBox \[ 0 0 ([\d.]+)"), ("svg", rb'width="([\d.]+)pt')):
        assert float(re.search(pattern, files[kind].getvalue())[1]) == pytest.approx(72 * COLUMN)


def test_the_command_takes_width_and_parts(tmp_path):
    nx.write_gml(nx.karate_club_graph(), tmp_path / "in.gml")
    flags = ["--width", "3in", "--parts", "ranking", "--title", "Karate"]
    main([str(tmp_path / "in.gml"), *flags, "-o", str(tmp_path / "out.svg")])
    text = (tmp_path / "out.svg").read_text()
    assert 'width="216pt"' in text
    assert "Highest" in text
    assert "Rings" not in text


@pytest.mark.parametrize("parts", [[], ["ties"], ["legend", "caption"], ["ranking"]])
def test_parts_are_those_asked_for(layout, parts):
    assert set(shown_parts(cc.plot_embedding(layout, size="degree", parts=parts))) == set(parts)


@pytest.mark.parametrize("width", [85, 0.9, -3, "85px", "wide", True, float("nan")])
def test_a_bad_width_is_refused(layout, width):
    with pytest.raises(ValueError, match="width must be"):
        cc.plot_embedding(layout, width=width)


def test_an_unknown_part_and_the_width_of_a_panel_are_refused(layout):
    with pytest.raises(ValueError, match=r"parts must list .* 'title'"):
        cc.plot_embedding(layout, parts=["ties", "title"])
    with pytest.raises(ValueError, match="one of 2 axes"):
        cc.plot_embedding(layout, plt.subplots(2)[1][0], width=3)


@pytest.mark.parametrize("directed", [False, True])
def test_the_matrix_is_group_ties_over_chance(directed):
    layout = teams(3, directed=directed)
    labels = [wedge.label for wedge in layout.wedges]
    ties = layout.group_ties().loc[labels, labels].to_numpy(float)
    if not directed:  # An edge inside a group has both its ends there.
        ties = ties + np.diag(np.diag(ties))
    chance = np.outer(ties.sum(axis=1), ties.sum(axis=0)) / ties.sum()
    np.testing.assert_allclose(
        build_scene(layout, Style(), THEMES["light"]).ties.ratios, ties / chance
    )


@pytest.mark.parametrize("cmap", [{"B": "lime", "A": "red"}, ["red", "lime"]])
def test_wedges_take_their_colours_from_cmap(cmap):
    layout = teams(2, "{}")
    ax = cc.plot_embedding(layout, cmap=cmap)
    expected = {"A": (1, 0, 0, 1), "B": (0, 1, 0, 1)}
    arcs = sorted(ax.patches, key=lambda patch: patch.theta1)
    for wedge, arc in zip(sorted(layout.wedges, key=lambda wedge: wedge.start), arcs, strict=True):
        assert arc.get_facecolor() == expected[wedge.label]
    assert set(map(tuple, ax.collections[-1].get_facecolors())) == set(expected.values())


@pytest.mark.parametrize("styles", [{}, {"width": "85mm"}, {"width": 4, "style": "plain"}])
def test_a_legends_lines_are_as_wide_as_the_edges(layout, styles):
    ax = cc.plot_embedding(layout, edge_width="flow", edges="straight", **styles)
    edges = next(lines for lines in ax.collections if isinstance(lines, LineCollection))
    sample = shown_parts(ax)["legend"].legend_handles[-1]
    assert sample.get_linewidth() == pytest.approx(max(edges.get_linewidths()))


def test_a_font_with_cff_outlines_is_not_declared_as_truetype(layout):
    fonts = [font for font in font_manager.fontManager.ttflist if font.name == "Noto Sans CJK JP"]
    if not fonts:
        pytest.skip("needs the font Noto Sans CJK")
    ax = cc.plot_embedding(layout)
    ax.set_title("\uc11c\uc6b8", fontfamily=["DejaVu Sans", fonts[0].name])
    stream = io.BytesIO()
    ax.figure.savefig(stream, format="pdf")
    assert b"/CIDFontType2" not in stream.getvalue()
