"""The rings and wedges of a map do not mislead: a focus, the centre, time and small components."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.text import Text

import sklearn_ccembed as cc
from sklearn_ccembed._fit.wedges.sizes import largest_leads
from sklearn_ccembed._result.layout import wedge_numbers


def words(ax):
    return [" ".join(text.get_text().split()) for text in ax.figure.findobj(Text)]


def railway():
    graph = nx.Graph()
    for line in range(7):
        nx.add_path(graph, ["Hub", *(f"{line}-{k}" for k in range(6 + line))], time=2 + line % 3)
    nx.add_cycle(graph, [f"{line}-1" for line in range(7)], time=4)
    return graph


def test_a_focus_stands_at_the_centre_of_even_rings_of_distance():
    graph = railway()
    layout = cc.map_layout(graph, cc.FocusCentrality("Hub"), length="time", groups=None)
    minutes = nx.single_source_dijkstra_path_length(graph, "Hub", weight="time")
    farthest = max(minutes.values())
    np.testing.assert_allclose(layout.radii * farthest, [minutes[node] for node in graph])
    angles = np.sort(np.angle(layout.positions[1:] @ [1, 1j]))
    assert np.diff(angles, append=angles[0] + 2 * np.pi).max() < np.pi / 2

    texts = words(cc.plot_embedding(layout))
    assert {"Nearest to Hub", "10", "20", "30", "40"} <= set(texts)
    assert any(text.endswith("0-0 (2)") for text in texts)
    assert any("Rings: distance from the focus by time, 0 at the centre" in t for t in texts)
    assert not any(text.startswith("-") or "minus" in text for text in texts)


def test_nodes_out_of_a_focuss_reach_are_counted():
    ax = cc.draw(nx.Graph([(0, 1), (1, 2), (7, 8)]), cc.FocusCentrality(0))
    assert any("in steps" in text and "2 nodes out of reach" in text for text in words(ax))


def radii_of(values):
    return np.sort(cc.map_layout(nx.empty_graph(len(values)), values).radii)


def test_a_clear_leader_has_the_centre_however_crowded_the_next_are():
    radii = radii_of(np.concatenate(([1.1], np.linspace(1, 0.99, 40), np.linspace(0.9, 0, 200))))
    assert radii[0] == 0
    assert radii[29] > 0.2
    assert np.all(np.diff(radii) > 0)


@pytest.mark.parametrize(("n_leaders", "hole"), [(2, 0.035), (6, 0.048), (25, 0.07)])
def test_near_equal_leaders_get_a_small_hole(n_leaders, hole):
    values = np.concatenate((np.linspace(1, 0.999, n_leaders), np.linspace(0.9, 0, 200)))
    assert radii_of(values)[0] == pytest.approx(hole)


def test_the_ring_of_the_zeros_is_labelled_zero():
    layout = cc.map_layout(nx.florentine_families_graph(), "betweenness")
    assert layout.scale.counted_rings[0] == (pytest.approx(layout.radii.max()), 0)


GROWING = [nx.barabasi_albert_graph(400, 2, seed=0).subgraph(range(n)) for n in (25, 100, 400)]


@pytest.mark.parametrize("Estimator", [cc.CentralityMap, cc.CentralityLLE])
def test_a_degree_has_one_ring_in_every_state(Estimator):
    fits = cc.embed_sequence(Estimator(centrality="degree", radius="auto", random_state=0), GROWING)
    ring_of = {}
    for graph, fit in zip(GROWING, fits):
        np.testing.assert_allclose(fit.centrality_, list(nx.degree_centrality(graph).values()))
        for node, radius in zip(fit.nodes_, fit.radii_):
            assert ring_of.setdefault(graph.degree(node), radius) == radius
        rings = np.array(fit.layout_.scale.counted_rings)
        np.testing.assert_allclose(rings, fits[-1].layout_.scale.counted_rings)
        np.testing.assert_array_equal(rings[:, 1] % 1, 0)
    assert np.all(np.diff([ring_of[degree] for degree in sorted(ring_of)]) < 0)


def test_a_leader_that_grows_keeps_the_centre_in_a_warm_start():
    model = cc.CentralityMap(centrality="degree", radius="linear", warm_start=True, random_state=0)
    assert [model.fit(graph).radii_.min() for graph in GROWING[:2]] == [0, 0]


def test_a_scale_in_the_users_units_is_not_converted():
    radius = cc.LinearRadius(outer=1, vmin=0, vmax=1)
    for fit in cc.embed_sequence(cc.CentralityMap(centrality="degree", radius=radius), GROWING[:2]):
        np.testing.assert_allclose(fit.radii_, 1 - fit.centrality_)


def share_of_circle(layout, rows):
    """The share that the nodes in those rows have, without their widest gap."""
    angles = np.sort(np.angle(layout.positions[rows][layout.radii[rows] > 0.3] @ [1, 1j]))
    return 1 - np.diff(angles, append=angles[0] + 2 * np.pi).max() / (2 * np.pi)


def with_fragments(largest):
    return nx.disjoint_union_all([largest, *(nx.cycle_graph(3 + k % 20) for k in range(50))])


@pytest.mark.parametrize("groups", ["auto", None])
def test_a_largest_component_with_the_leaders_gets_four_fifths_of_the_circle(groups):
    graph = with_fragments(nx.random_partition_graph([25] * 6, 0.4, 0.01, seed=0))
    layout = cc.map_layout(graph, "degree", groups=groups)
    assert bool(layout.wedges) == (groups == "auto")
    assert share_of_circle(layout, np.arange(150)) >= 0.8


def test_one_without_the_leaders_does_not():
    graph = with_fragments(nx.random_partition_graph([25] * 6, 0.4, 0.01, seed=0))
    layout = cc.map_layout(graph, np.arange(len(graph)))
    assert share_of_circle(layout, np.arange(150)) < 0.6


@pytest.mark.parametrize("given", [False, True])
def test_none_of_the_top_ten_is_grey(given):
    graph = nx.disjoint_union_all([nx.ring_of_cliques(25, 10), nx.path_graph(2), nx.path_graph(2)])
    groups = np.arange(len(graph)) // 10 if given else "auto"
    layout = cc.map_layout(graph, np.arange(len(graph)), groups=groups)
    labels = [layout.wedges[number].label for number in wedge_numbers(layout)]
    assert None not in labels[-10:]
    assert len(layout.wedges) <= 20


@pytest.mark.parametrize(
    ("ranked", "n_in_second", "leads"),
    [
        ([0, 1, *range(20, 28)], 19, True),
        ([0, *range(20, 29)], 19, False),
        (list(range(10)), 20, False),
    ],
    ids=["the top two outweigh the next eight", "the top one does not", "none is the largest"],
)
def test_when_the_largest_component_leads(ranked, n_in_second, leads):
    components = [np.arange(20), np.arange(20, 20 + n_in_second)]
    assert largest_leads(np.array(ranked), components) == leads
