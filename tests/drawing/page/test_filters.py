"""Filters: they stack, are listed, and decide what is counted, drawn and reached."""

import networkx as nx
import pytest

import sklearn_ccembed as cc

from .reader import (
    drawn_edges,
    entry,
    find,
    find_path,
    legend,
    members,
    saved_rows,
    shown_nodes,
    texts,
)

pytestmark = pytest.mark.slow


def remainder(whole, rest):
    pieces = nx.number_connected_components(rest)
    return (
        f"{len(rest)} of {len(whole)} nodes, {rest.size()} of {whole.size()} edges, "
        f"in {pieces} piece"
    )


def test_filters_stack_and_clear_one_by_one(show, lesmis):
    graph, layout = lesmis
    page = show(layout, attributes="initial")
    assert page.locator("#filters").is_hidden()
    assert page.locator("#weight").is_hidden()
    community = members(layout, "Gavroche")
    assert legend(page)["Gavroche"] == len(community)
    entry(page, "Gavroche").click()
    page.select_option("#color", "initial")
    entry(page, "secretM").click()
    page.fill("#peel", "20")
    least = min(int(row["degree"]) for row in saved_rows(page))
    assert least > 1
    assert texts(page, "#active button") == [
        "community: without Gavroche",
        "initial: without secretM",
        f"degree at least {least}",
        "Clear all",
    ]
    hidden = [
        community,
        {node for node in graph if node[0] == "M"},
        {node for node, degree in graph.degree if degree < least},
    ]
    for k in range(3):
        rest = graph.subgraph(set(graph).difference(*hidden[k:]))
        assert shown_nodes(page) == set(rest)
        assert page.inner_text("#status").startswith(remainder(graph, rest))
        page.click("#active button")
    assert page.locator("#filters").is_hidden()


def test_hiding_several_nodes_tells_the_pieces(show, lesmis):
    graph, layout = lesmis
    page = show(layout)
    gone = ["Valjean", "Gavroche", "Myriel"]
    for name in gone:
        page.click(f"td button:text-is('{name}')", modifiers=["Shift"])
    assert page.inner_text("#card h2") == "3 nodes"
    page.click("#hide")
    rest = graph.subgraph(set(graph) - set(gone))
    largest = max(map(len, nx.connected_components(rest)))
    expected = f"{remainder(graph, rest)}s. The largest has {largest} nodes."
    assert page.inner_text("#status") == expected
    find(page, "Myriel")
    assert "Myriel is hidden by a filter" in page.inner_text("#card")


def test_a_path_goes_round_hidden_nodes_or_says_why_not(show):
    groups = ["ends", "near", "ends", "far", "far", "far"]
    page = show(cc.map_layout(nx.cycle_graph("abcdef"), "degree", groups=groups))
    assert find_path(page, "a", "c") == list("abc")
    entry(page, "near").click()
    assert texts(page, "#steps .node") == list("afedc")
    entry(page, "far").click()
    assert "The filters cut every path between a and c." in page.inner_text("#card")
    entry(page, "ends").click()
    assert "a is hidden by a filter." in page.inner_text("#card")


def test_peeling_a_backbone_draws_all_the_edges_that_remain(show, lesmis):
    graph, layout = lesmis
    page = show(layout, edges="backbone")
    assert len(drawn_edges(page)) < graph.size()
    page.fill("#peel", "30")
    assert len(drawn_edges(page)) == graph.subgraph(shown_nodes(page)).size()


@pytest.mark.parametrize("source", ["strength", "length", "edge_width"])
def test_a_slider_drops_the_weakest_ties(show, source):
    graph = nx.les_miserables_graph()
    if source == "edge_width":
        page = show(cc.map_layout(graph, "degree"), edge_width="weight")
    else:
        page = show(cc.map_layout(graph, "degree", **{source: "weight"}), edges="backbone")
    page.fill("#weight", "2")
    weights = [weight for _, _, weight in graph.edges(data="weight")]
    if source == "length":
        most = sorted(set(weights))[-3]
        text = f"weight at most {most}"
        count = sum(weight <= most for weight in weights)
    else:
        text = "weight at least 3"
        count = sum(weight >= 3 for weight in weights)
    assert texts(page, "#active button") == [text]
    assert f"{count} of 254 edges" in page.inner_text("#status")
    assert len(drawn_edges(page)) == count


def test_the_edge_legend_counts_and_filters(show):
    graph = nx.MultiGraph()
    nx.add_path(graph, "abcd", kind="work")
    nx.add_path(graph, "aba", kind="kin")
    page = show(cc.map_layout(graph, "degree"), edge_color="kind")
    assert legend(page) == {"kin": 2, "work": 3}
    entry(page, "work").click()
    assert len(drawn_edges(page)) == 2
    assert "1 of 3 linked pairs, in 3 pieces" in page.inner_text("#status")
    find(page, "b")
    assert texts(page, ".neighbours li") == ["akind kin"]


@pytest.mark.parametrize("kind", ["sequence", "fitted apart", "measures"])
def test_an_isolated_community_follows_its_wedge(show, kind):
    """The first clique's leader changes. Fitted apart, its size and so its number do too."""
    first = nx.ring_of_cliques(3, 7)
    first.add_edges_from([(2, 9), (2, 16), *((10, node) for node in range(30, 34))])
    second = nx.ring_of_cliques(3, 7)
    second.add_edges_from((3, node) for node in range(40, 46))
    model = cc.CentralityMap(centrality="degree", groups="communities", random_state=0)
    if kind == "sequence":
        layouts = [fit.layout_ for fit in cc.embed_sequence(model, [first, second])]
    elif kind == "fitted apart":
        layouts = [model.fit(graph).layout_ for graph in (first, second)]
        assert layouts[0].groups[2] != layouts[1].groups[2]
    else:
        values = {node: float(node == 3) for node in first}
        layouts = [cc.map_layout(first, x, groups="communities") for x in ("degree", values)]
    page = show(layouts)
    entry(page, "2").click(modifiers=["Shift"])
    page.select_option("#layout", index=1)
    assert shown_nodes(page) == set(map(str, members(layouts[1], 2)))
    hub = 2 if kind == "measures" else 3  # Another measure leaves the hub as it is.
    assert texts(page, "#active button") == [f"community: only {hub}"]
