import os
import shutil

import networkx as nx
import pytest

from sklearn_ccembed import CentralityLLE, CentralityMDS, embed_sequence, write_html
from tests.helpers import AWKWARD_NAMES

BROWSERS = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.skip("no Chromium on PATH: install one, or set CHROMIUM")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def show(browser, tmp_path):
    page, errors, requests = browser.new_page(offline=True), [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: requests.append(request.url))

    def show(estimator, **options):
        write_html(estimator, tmp_path / "page.html", **options)
        page.goto((tmp_path / "page.html").as_uri())
        return settled(page)

    yield show
    page.close()
    assert not errors
    assert all(url.startswith("file:") for url in requests)


def settled(page):
    page.wait_for_selector("#stage[aria-busy=false]")
    return page


def picture(page):
    return settled(page).evaluate("document.getElementById('nodes').toDataURL()")


def place_of(page, fit, node):
    box = page.locator("#stage").bounding_box()
    x, y = fit.positions_[node] / fit.radii_.max() * 0.47 * min(box["width"], box["height"])
    return box["x"] + box["width"] / 2 + x, box["y"] + box["height"] / 2 - y


def test_hover_click_pan_and_zoom(show):
    fit = CentralityMDS(centrality="degree", random_state=0).fit(nx.les_miserables_graph())
    page = show(fit)
    x, y = place_of(page, fit, "Gavroche")
    page.mouse.move(x, y)
    assert page.inner_text("#tooltip") == "Gavroche\ndegree: 0.2895\nrank 2 of 77"
    page.mouse.click(x, y)
    assert "Gavroche has 22 neighbours" in page.inner_text("#status")

    before = picture(page)
    page.mouse.down()
    page.mouse.move(x + 90, y + 40, steps=3)
    page.mouse.up()
    panned = picture(page)
    page.mouse.wheel(0, -500)
    page.wait_for_function("() => state.zoom > 2")
    assert len({before, panned, picture(page)}) == 3
    page.mouse.move(x + 91, y + 40)
    assert page.inner_text("#tooltip").startswith("Gavroche")
    page.click("#reset")
    assert picture(page) == before


def test_peel(show, karate):
    fit = CentralityMDS().fit(karate)
    page = show(fit)
    before = picture(page)
    page.fill("#peel", "50")
    assert page.inner_text("#status").startswith(f"{sum(fit.radii_ <= 1.25)} of 34 nodes")
    assert picture(page) != before


def test_search_and_names_stay_text(show):
    page = show(CentralityMDS().fit(nx.path_graph(AWKWARD_NAMES)), title="</title><i>@SCRIPT@")
    assert page.title() == page.inner_text("h1") == "</title><i>@SCRIPT@"
    for name in AWKWARD_NAMES:
        page.fill("#search", name.upper())
        page.press("#search", "Enter")
        assert page.inner_text("#tooltip").split("\n")[0] == name
    assert page.locator("b, i").count() == 0


def test_switching_moves_by_way_of_other_pictures(show, karate):
    fits = {"MDS": CentralityMDS().fit(karate), "LLE": CentralityLLE().fit(karate)}
    page = show(fits)
    page.evaluate(
        "() => { window.seen = new Set();"
        "(function look() { seen.add(state.x[16]); requestAnimationFrame(look); })(); }"
    )
    page.select_option("#layout", "LLE")
    assert settled(page).evaluate("seen.size") > 2
    page.mouse.move(*place_of(page, fits["LLE"], 16))
    assert page.inner_text("#tooltip").startswith("16\n")


def test_a_sequence_plays_to_its_end(show):
    page = show(embed_sequence(CentralityLLE(), [nx.wheel_graph(n) for n in (5, 9, 7)]))
    page.click("#play")
    for count in (9, 7):
        page.wait_for_selector(f"#status:has-text('{count} nodes')")
    assert page.inner_text("#play") == "Play"


def test_inline_in_a_notebook(browser, karate):
    page = browser.new_page(offline=True)
    page.set_content(write_html(CentralityLLE().fit(karate))._repr_html_())
    page.frame_locator("iframe").get_by_text("34 nodes, 78 edges").wait_for()
    assert page.frame_locator("iframe").locator("#switch").is_hidden()


def test_refusals(karate):
    with pytest.raises(ValueError, match="n_components=2"):
        write_html(CentralityLLE(3).fit(karate))
    with pytest.raises(TypeError, match="fitted CentralityMDS"):
        write_html(karate)


def test_a_large_graph_is_drawn_anew_after_a_zoom(show):
    page = show(CentralityLLE().fit(nx.barabasi_albert_graph(2500, 2, seed=0)))
    before = picture(page)
    page.hover("#stage")
    page.mouse.wheel(0, -500)
    page.wait_for_function("() => state.zoom > 2")
    assert picture(page) != before
    assert page.evaluate("document.getElementById('nodes').style.transform") == ""
