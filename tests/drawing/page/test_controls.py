"""Controls that meet: filters with directions, links with changed data, the keyboard with all."""

from urllib.parse import urlencode

import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main

from .reader import (
    click_name,
    column,
    drawn_edges,
    entry,
    facts,
    find,
    find_path,
    legend,
    members,
    on_screen,
    settled,
    shown_nodes,
    texts,
)

pytestmark = pytest.mark.slow


def fragment_of(page):
    page.wait_for_function("() => location.hash.slice(1) === fragment()")
    return page.evaluate("location.hash")


def focused_text(page):
    return page.evaluate("document.activeElement.textContent")


def is_in_sight(page, name):
    return settled(page).evaluate(
        """(name) => {
          const row = state.layout.rowOf[data.names.indexOf(name)];
          return isInView(projection().x(row), projection().y(row));
        }""",
        name,
    )


@pytest.mark.parametrize("all_mutual", [False, True])
def test_each_arc_is_filtered_by_its_own_weight(show, all_mutual):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("Ann", "Bob", 1), ("Bob", "Ann", 50)])
    nx.add_path(graph, ["Ann", "Cy", "Bob"], weight=10)
    if all_mutual:
        nx.add_path(graph, ["Bob", "Cy", "Ann"], weight=10)
    network = cc.as_network(graph, strength="weight", repeats="closest")
    page = show(cc.map_layout(network, "degree"), "#weight=50", arrows=True)
    assert len(drawn_edges(page)) == 1
    find_path(page, "Ann", "Bob")
    assert "only against some arrows" in page.inner_text("#status")
    find(page, "Ann")
    assert texts(page, ".neighbours h3") == ["Pointed to by (1), strongest first"]


def test_hidden_and_weak_parallel_edges_do_not_count(show):
    graph = nx.MultiGraph()
    nx.add_path(graph, "abc", kind="strong", w=30)
    nx.add_path(graph, "ab", kind="weak", w=2)
    page = show(cc.map_layout(graph, "degree"), "#weight=20", edge_color="kind", edge_width="w")
    assert len(drawn_edges(page)) == 2
    find(page, "a")
    assert "weak" not in page.inner_text(".neighbours")
    entry(page, "strong").click()
    assert "0 of 2 linked pairs, in 3 pieces" in page.inner_text("#status")


def test_a_group_that_is_shown_alone_can_be_hidden(show, lesmis):
    graph, layout = lesmis
    page = show(layout)
    click_name(page, "Valjean", bold=True)
    page.click("#alone")
    page.click("#hide")
    assert shown_nodes(page) == set(graph) - members(layout, "Valjean")


@pytest.mark.parametrize("modifiers", [[], ["Shift"]])
def test_a_range_hides_the_same_nodes_in_every_layout(show, karate, modifiers):
    page = show([cc.CentralityMDS(centrality=x).fit(karate) for x in ("closeness", "degree")])
    for start in (0, 1):
        page.select_option("#layout", index=start)
        page.locator("#legend button").first.click(modifiers=modifiers)
        before = shown_nodes(page), texts(page, "#active button")
        assert 0 < len(before[0]) < len(karate)
        page.select_option("#layout", index=1 - start)
        page = show(fragment=fragment_of(page))
        assert (shown_nodes(page), texts(page, "#active button")) == before
        page.click("#active button")


def test_a_link_names_a_community_by_a_member(show):
    graph = nx.ring_of_cliques(3, 7)
    layout = cc.map_layout(graph, "degree", groups="communities")
    page = show(layout)
    name = next(iter(legend(page)))
    click_name(page, name, bold=True)
    page.click("#alone")
    fragment = fragment_of(page)
    key = page.evaluate("state.group")
    page = show(fragment="#" + urlencode({"group": key, "only wedges": key}))
    assert fragment_of(page) == fragment

    larger = nx.complete_graph(range(30, 42))
    larger.add_edges_from([(30, 3), *graph.edges])
    changed = cc.map_layout(larger, "degree", groups="communities")
    page = show(changed, fragment)
    assert page.evaluate("state.group") != key
    assert shown_nodes(page) == set(map(str, members(changed, int(name))))
    assert facts(page)["size"] == "7 of 33 nodes"


def test_a_class_that_a_period_lacks_keeps_its_name(show):
    graphs = {"2018": nx.path_graph(6), "2019": nx.path_graph(4)}
    for graph in graphs.values():
        nx.set_node_attributes(graph, {k: ["red", "green", "blue"][k // 2] for k in graph}, "team")
    page = show({year: cc.map_layout(x, "degree", groups="team") for year, x in graphs.items()})
    entry(page, "blue").click()
    page.fill("#time", "1")
    assert texts(page, "#active button") == ["team: without blue (not in 2019)"]


def test_reset_changes_only_the_view(show, lesmis):
    kept = "#focus=Marius&without=Valjean&node=Cosette"
    page = show(lesmis[1], f"{kept}&view=3_0.2_0.2")
    page.click("#reset")
    assert fragment_of(page) == kept


def test_a_right_click_starts_no_drag(show, lesmis):
    page = show(lesmis[1])
    page.mouse.move(*on_screen(page, 50, 50))
    page.mouse.down(button="right")
    page.mouse.move(*on_screen(page, 150, 150))
    page.mouse.up(button="right")
    assert page.evaluate("[state.centreX, state.centreY]") == [0, 0]


@pytest.mark.parametrize("view", ["8_0.9_0.9", "1_4_4"])
def test_a_node_that_is_found_or_focused_is_in_sight(show, lesmis, view):
    page = show(lesmis[1], f"#view={view}")
    assert not is_in_sight(page, "Napoleon")
    find(page, "Napoleon")
    for _ in range(2):
        assert is_in_sight(page, "Napoleon")
        page.click("#focus")
    assert is_in_sight(page, "Napoleon")


def test_search_takes_plain_letters_and_starts_afresh(show):
    names = {"Tromso": "Tromsø", "lukasiewicz": "Łukasiewicz", "giessen": "Gießen"}
    page = show(cc.map_layout(nx.path_graph(names.values()), "degree"))
    page.focus("#search")
    for query, name in names.items():
        page.keyboard.type(query)
        page.keyboard.press("Enter")
        assert page.inner_text("#card h2") == name
    page.keyboard.type("tr")
    page.keyboard.press("Escape")
    assert page.input_value("#search") == ""
    assert page.inner_text("#card h2") == "Gießen"


@pytest.mark.parametrize("named", [False, True])
def test_a_row_is_found_by_its_id_and_shows_its_features(show, tmp_path, named):
    latitudes = np.round(51.5 + 0.0001 * np.arange(1, 61) ** 1.1, 4)
    lines = [
        f"{k},{latitude},{k * 7 % 11 / 1000},{f'site {k + 100}' if named else 'same'}"
        for k, latitude in enumerate(latitudes, 1)
    ]
    (tmp_path / "rows.csv").write_text("\n".join(["Id,latitude,depth,name", *lines]))
    command = [str(tmp_path / "rows.csv"), "-o", str(tmp_path / "page.html")]
    command += ["--features", "latitude", "depth"]
    for attributes in ("all", "latitude", None):
        assert not main(command + (["--attributes", attributes] if attributes else []))
        page = show()
        find(page, "50")
        assert page.inner_text("#card h2") == ("site 150" if named else "50")
        assert facts(page).get("latitude") == (str(latitudes[49]) if attributes else None)
        assert ("depth" in facts(page)) == (attributes == "all")


def test_the_label_of_a_threshold_is_true(show):
    graph = nx.path_graph("abcd")
    values = dict(zip(graph, [0.1, 0.123449, 0.123451, 0.99999]))
    nx.set_node_attributes(graph, values, "score")
    page = show(cc.map_layout(graph, "score"))
    for share in ("1", "40", "100"):
        page.fill("#peel", share)
        least = float(texts(page, "#active button")[0].split()[-1])
        assert set(column(page, "node")) == {node for node in graph if values[node] >= least}


@pytest.mark.parametrize("style", ["map", "plain"])
def test_uncertainty_shows_ranges_and_firm_nodes(show, lesmis, style):
    resampled = cc.ResampledCentrality("degree", random_state=0)
    estimator = cc.CentralityMap if style == "map" else cc.CentralityMDS
    page = show([estimator(centrality=resampled).fit(lesmis[0]), lesmis[1]])
    assert {"best rank", "worst rank"} <= set(texts(page, "th:visible"))
    caption = page.inner_text("#caption")
    assert caption.count("Whiskers") == 1
    assert "Firm: Valjean" in caption
    for name, answer in (("Valjean", "yes"), ("Napoleon", "no")):
        find(page, name)
        assert facts(page)["firm in the top 10"] == answer


def test_a_group_lists_all_its_carriers_on_request(show, lesmis):
    page = show(lesmis[1])
    click_name(page, "Valjean", bold=True)
    before = page.locator(".carriers .node").count()
    more = page.locator(".carriers button", has_text=" more").first
    count = int(more.inner_text().split()[1])
    more.click()
    assert page.locator(".carriers .node").count() == before + count


def test_the_path_button_shows_whether_it_waits(show, lesmis):
    page = show(lesmis[1])
    find(page, "Valjean")
    page.click("#add")
    page.fill("#peel", "10")
    assert page.inner_text("#add") == "Now choose a node"
    page.click("#add")
    find(page, "Marius")
    assert page.inner_text("#card h2") == "Marius"


def test_the_keyboard_keeps_its_place(show):
    graph = nx.path_graph(40)
    for k in range(8):
        nx.set_node_attributes(graph, {node: node * k for node in graph}, f"measurement{k}")
    page = show(cc.map_layout(graph, "degree"), "#without=1&without=2", attributes="all")
    page.focus("#other-columns")
    for title in texts(page, "#other-columns option")[1:]:
        page.keyboard.press("ArrowDown")
        assert title in texts(page, "th:visible")
    page = show(fragment=fragment_of(page))
    assert "measurement7" in texts(page, "th:visible")

    page.press("#more", "Enter")
    assert focused_text(settled(page)) == column(page, "node")[25]
    page.locator("#active button").first.press("Enter")
    assert focused_text(page) == "without 2"
    page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.id") == "peel"
