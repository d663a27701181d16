"""The page fits its window, and stays still under the pointer."""

import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc

from .reader import (
    DESKTOP,
    SIDEWAYS,
    UPRIGHT,
    column,
    find,
    frame_of,
    on_screen,
    settled,
    texts,
    written,
)

pytestmark = pytest.mark.slow

WINDOWS = pytest.mark.parametrize(
    "window", [DESKTOP, UPRIGHT, SIDEWAYS], ids=["desktop", "upright", "sideways"]
)


@pytest.fixture(scope="module")
def crowd():
    graph = nx.relabel_nodes(nx.powerlaw_cluster_graph(600, 2, 0.5, seed=0), "Member {}".format)
    for name in ("department", "place of birth", "favourite colour", "last employer"):
        nx.set_node_attributes(graph, f"Some long {name}", name)
    return cc.map_layout(graph, "degree", groups="communities")


@WINDOWS
def test_the_top_ten_are_named_and_no_name_lies_on_the_rim(show, crowd, window):
    page = show(crowd)
    page.set_viewport_size(window)
    level = [text for text in written(page) if text["turn"] is None]
    assert set(column(page, "node")[:10]) <= {text["text"] for text in level if not text["bold"]}
    left, top, unit = frame_of(page)
    for text in level:
        x, y = np.meshgrid(*np.linspace(text["box"][:2], text["box"][2:], 20).T)
        distances = np.hypot(x - left, y - top) / unit
        assert distances.max() < 1.036 or distances.min() > 1.06, text


@pytest.mark.parametrize("window", [UPRIGHT, SIDEWAYS], ids=["upright", "sideways"])
def test_on_a_phone_the_disc_fills_the_shorter_side(show, lesmis, window):
    page = show(lesmis[1])
    page.set_viewport_size(window)
    left, top, unit = frame_of(settled(page))
    rim = 1.06 * unit
    assert 2 * rim > 0.9 * min(window.values())
    centre = np.array(on_screen(page, left, top))
    assert np.all(centre - rim > 0)
    assert np.all(centre + rim < list(window.values()))
    name = next(text for text in written(page) if text["bold"] and text["text"] == "Gavroche")
    way = np.array([np.cos(name["turn"]), np.sin(name["turn"])])
    start = np.array([name["box"][0], np.mean(name["box"][1::2])])
    page.touchscreen.tap(*on_screen(page, *(start + 20 * way)))
    assert page.inner_text("#card h2") == "community: Gavroche"


@WINDOWS
def test_no_column_is_clipped(show, crowd, window):
    page = show(crowd, attributes="all")
    page.set_viewport_size(window)
    clipped = """cells => cells.filter((cell) =>
        cell.scrollWidth > cell.clientWidth || cell.getBoundingClientRect().right > innerWidth
    ).length"""
    assert settled(page).eval_on_selector_all("th, td", clipped) == 0
    page.select_option("#other-columns", label="last employer")
    assert "last employer" in texts(page, "th:visible")
    assert page.eval_on_selector_all("th, td", clipped) == 0


@WINDOWS
@pytest.mark.parametrize("height", [0.25, 0.9])
def test_a_clicked_row_stays_put_and_its_card_is_in_view(show, lesmis, window, height):
    page = show(lesmis[1])
    page.set_viewport_size(window)
    page.click("#more")
    page.locator("tbody tr").nth(40).evaluate("row => row.scrollIntoView({block: 'center'})")
    point = [window["width"] - 25, height * window["height"]]
    under = "([x, y]) => document.elementFromPoint(x, y).closest('tr')?.cells[1].textContent"
    name = settled(page).evaluate(under, point)
    page.mouse.click(*point)
    assert settled(page).inner_text("#card h2") == name
    assert page.evaluate(under, point) == name
    card = page.locator("#card").bounding_box()
    assert 0 <= card["y"] <= window["height"] + 1 - card["height"]


def test_a_notebook_scrolls_until_the_page_is_clicked(show, lesmis):
    page = show(lesmis[1])
    page.goto("about:blank")
    page.set_content(cc.write_html(lesmis[1])._repr_html_() + '<div style="height: 3000px"></div>')
    inner = settled(page.frames[1])
    page.mouse.move(300, 400)
    page.mouse.wheel(0, 100)
    page.wait_for_function("() => scrollY === 100")
    assert inner.evaluate("state.zoom") == 1
    page.mouse.click(300, 400)
    page.mouse.wheel(0, 100)
    inner.wait_for_function("() => state.zoom < 1")
    assert page.evaluate("scrollY") == 100


def test_the_rows_of_a_feature_table_show_without_edges(show):
    rows = np.random.default_rng(0).normal(size=(80, 4))
    page = show(cc.map_layout(rows, "density", random_state=0), edges=False)
    assert page.locator("#weight").is_hidden()
    page.fill("#peel", "50")
    assert page.inner_text("#status").endswith(" of 80 rows.")
    find(page, column(page, "node")[0])
    page.click("#focus")
    assert "by way of near rows" in page.inner_text("#caption")


def test_the_ends_of_a_rank_interval_are_shown_or_left_out_together(show, lesmis):
    resampled = cc.ResampledCentrality("degree", random_state=0)
    layouts = {"degree": cc.map_layout(lesmis[0], resampled), "again": lesmis[1]}
    # Only a column that the reader wants can push them out.
    page = show(layouts, "#descending=measure")
    ends = {"best rank", "worst rank"}
    counts = set()
    for width in range(240, 520, 40):
        page.set_viewport_size({"width": width, "height": 750})
        counts.add(len(ends.intersection(texts(settled(settled(page)), "th:visible"))))
    assert counts == {0, 2}
    page.set_viewport_size({"width": 320, "height": 750})
    settled(settled(page)).select_option("#other-columns", label="worst rank")
    assert ends <= set(texts(page, "th:visible"))


@pytest.mark.parametrize("block", ["start", "end"])
def test_on_a_phone_a_focus_from_the_table_brings_the_picture_into_sight(show, lesmis, block):
    page = show(lesmis[1])
    page.set_viewport_size(UPRIGHT)
    line = settled(page).locator("#table tbody tr").nth(8)
    line.evaluate("(line, block) => line.scrollIntoView({ block })", block)
    line.click()
    page.click("#focus")
    left, top, unit = frame_of(settled(page))
    _, centre = on_screen(page, left, top)
    assert unit < centre < page.locator("#card").bounding_box()["y"] - unit
