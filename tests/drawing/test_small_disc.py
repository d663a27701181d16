"""In a journal's column, names stay near their nodes and arrowheads shrink with the disc."""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._drawing.picture.labels import LabelPlacer


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def lines_by_rank(pattern, **styles):
    """The length in points of each shown name's line, and the ranks that have a numeral."""
    graph = nx.planted_partition_graph(4, 30, 0.3, 0.02, seed=0)
    layout = cc.map_layout(nx.relabel_nodes(graph, pattern.format), "closeness")
    ax = cc.plot_embedding(layout, **styles)
    ax.figure.canvas.draw()
    (placer,) = ax.findobj(LabelPlacer)
    order = np.argsort(-layout.centrality, kind="stable")
    ranks = {layout.network.nodes[row]: rank for rank, row in enumerate(order, 1)}
    lengths = {}
    for name in filter(placer.places.__contains__, placer.labels):
        line = placer.places[name].line
        lengths[ranks[name.get_text()]] = 0 if line is None else np.hypot(*(line[2:] - line[:2]))
    return lengths, {
        int(text.get_text()) for text in placer.numerals.values() if text.get_visible()
    }


def test_a_leader_in_a_column_has_its_name_nearby_or_a_numeral():
    lengths, numerals = lines_by_rank("The Collected Works {}", width="85mm")
    assert sorted([*lengths, *numerals]) == list(range(1, 11))
    assert 1 in lengths
    assert max(lengths.values()) * 25.4 / 72 < 16.5


def test_lesser_names_are_few_and_close_only_in_a_column():
    small, full = (
        [length for rank, length in lines_by_rank("No. {}", **styles)[0].items() if rank > 10]
        for styles in ({"width": "85mm"}, {})
    )
    assert 5 < len(small) < 35 < len(full)
    assert max(small) < 13 < max(full)


def test_arrowheads_shrink_in_a_column():
    layout = cc.map_layout(nx.DiGraph([(0, 1), (1, 2), (2, 0), (3, 0)]), "in_degree")

    def head_length(**styles):
        ax = cc.plot_embedding(layout, **styles)
        ax.figure.canvas.draw()
        tip, left, right = ax.transData.transform(ax.collections[1].get_paths()[0].vertices[:3])
        return np.linalg.norm(tip - (left + right) / 2)

    assert head_length(width="85mm") < 0.7 * head_length()


def test_a_numeral_keeps_its_distance_from_the_labels_that_follow_it():
    graph = nx.planted_partition_graph(4, 30, 0.3, 0.02, seed=0)
    cc.draw(nx.relabel_nodes(graph, "The Collected Works {}".format), width="85mm")
    figure = plt.gcf()
    figure.canvas.draw()
    (placer,) = figure.findobj(LabelPlacer)
    shown = list(placer.places)
    gaps = []
    for numeral in filter(shown.__contains__, placer.numerals.values()):
        left, bottom, right, top = placer.places[numeral].box
        for box in (placer.places[label].box for label in shown[shown.index(numeral) + 1 :]):
            if box[1] < top and box[3] > bottom:
                gaps.append(max(box[0] - right, left - box[2]))
    assert min(gaps) >= 6


def test_a_name_that_is_cut_in_the_ranking_keeps_its_value():
    names = {0: "Hartsfield Jackson Regional and International Airport", 1: "Bay", 2: "Cove"}
    graph = nx.relabel_nodes(nx.star_graph(2), names)
    ax = cc.draw(graph, [0.000123, 0.0001, 0.00005], width="70mm")
    assert ax.get_legend().get_texts()[0].get_text().endswith("\u2026 (0.000123)")
