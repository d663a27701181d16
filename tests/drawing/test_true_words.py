"""The names and figures in a picture are those that networkx finds."""

import re

import networkx as nx
import pytest
from matplotlib.text import Text

import sklearn_ccembed as cc


def texts_of(layout, **styles):
    ax = cc.plot_embedding(layout, **styles)
    return [" ".join(text.get_text().split()) for text in ax.figure.findobj(Text)]


@pytest.mark.parametrize("sign", [1, -1], ids=["hubs lead", "leaves lead"])
def test_a_community_is_named_after_its_best_connected_member(sign):
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 8), "n{}".format)
    graph.add_edges_from([("n0", "n16"), ("n8", "n24")])
    centrality = {node: sign * (graph.degree[node] + k / 100) for k, node in enumerate(graph)}
    layout = cc.map_layout(graph, centrality)
    cliques = [[f"n{8 * clique + k}" for k in range(8)] for clique in range(4)]
    leaders = {max(clique, key=graph.degree) for clique in cliques}
    assert set(texts_of(layout, labels=False)) & set(graph) == leaders


@pytest.mark.parametrize("n_hubs", [8, 9, 10, 11])
def test_the_ranking_gives_the_highest_degrees_and_counts_the_ties_left_out(n_hubs):
    graph = nx.disjoint_union_all(nx.star_graph(2 + k) for k in range(n_hubs))
    texts = texts_of(cc.map_layout(graph, "degree"))
    rows = [match for text in texts if (match := re.fullmatch(r"\d+\. (\d+) \((\d+)\)", text))]
    degrees = sorted(dict(graph.degree).values(), reverse=True)
    assert [int(row[2]) for row in rows] == degrees[:10]
    assert [graph.degree[int(row[1])] for row in rows] == degrees[:10]
    n_tied = degrees[10:].count(degrees[9])
    expected = [f"and {n_tied} more at {degrees[9]}"] if n_tied else []
    assert [text for text in texts if " more at " in text] == expected
