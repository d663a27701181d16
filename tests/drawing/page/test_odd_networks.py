"""Every control works on networks that lack something."""

import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc

from .reader import column, find, saved_rows, saved_svg, settled

pytestmark = pytest.mark.slow

TRY_EVERY_CHOICE = """() => {
  for (const menu of document.querySelectorAll("#layout, #color, #size")) {
    for (let k = 0; k < menu.length; k++) {
      menu.selectedIndex = k;
      menu.dispatchEvent(new Event("change"));
      drawMarks(new SvgPen(1, 1), projection());
    }
  }
  for (const slider of document.querySelectorAll("#peel, #weight-row:not([hidden]) input")) {
    slider.value = slider.max;
    slider.dispatchEvent(new Event("input"));
  }
  for (const entry of document.querySelectorAll("#legend button")) entry.click();
}"""


def with_gaps():
    graph = nx.MultiDiGraph([(0, 1), (1, 0), (1, 2), (2, 2), (3, 1)])
    nx.set_edge_attributes(graph, dict(zip(graph.edges, [-1.5, 2.0, None, 4.0, 0.1])), "sign")
    nx.set_node_attributes(graph, np.nan, "nothing")
    nx.set_node_attributes(graph, {0: np.inf, 1: 0.5, 2: 0.5}, "endless")
    nx.set_node_attributes(graph, 2.5, "constant")
    return cc.map_layout(graph, "degree")


CASES = {
    "one node": lambda: (cc.map_layout(nx.empty_graph(1), "degree"), {}),
    "no edges": lambda: (cc.map_layout(nx.empty_graph(5), "degree"), {"color": "centrality"}),
    "gaps": lambda: (
        with_gaps(),
        {"edge_color": "sign", "edge_width": "sign", "color": "constant"},
    ),
    "two modes": lambda: (cc.map_layout(nx.davis_southern_women_graph(), "degree"), {}),
    "no shared node": lambda: (
        [cc.map_layout(nx.path_graph(x), "degree") for x in ("abc", "xy")],
        {},
    ),
    "other nodes and measures": lambda: (
        [cc.map_layout(nx.path_graph(6), "degree"), cc.map_layout(nx.star_graph(3), "closeness")],
        {"style": "plain", "edges": "backbone"},
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_every_control_works(show, case):
    layouts, styles = CASES[case]()
    page = show(layouts, attributes="all", **styles)
    find(page, column(page, "node")[0])
    page.click("#focus")
    page.evaluate(TRY_EVERY_CHOICE)
    assert page.inner_text("#status").startswith("0 of")
    assert saved_svg(page).find("{*}g/{*}circle") is None
    for wrong in ("NaN", "undefined", "null"):
        assert wrong not in page.inner_text("body")
    page.click("#clear-all")
    assert len(saved_rows(settled(page))) == page.evaluate("state.layout.ids.length")
