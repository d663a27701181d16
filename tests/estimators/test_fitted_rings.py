"""FittedRadius: less stress, on rings that still order the nodes by centrality."""

import pickle

import networkx as nx
import numpy as np
import pytest
from sklearn.datasets import load_iris
from sklearn.isotonic import IsotonicRegression

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from tests.helpers import hops, plain_stress

CLUSTERED = nx.powerlaw_cluster_graph(90, 2, 0.7, seed=1)
SCATTERED = nx.disjoint_union_all(
    [CLUSTERED, nx.path_graph(4), nx.star_graph(3), nx.empty_graph(2)]
)
IRIS = load_iris().data
CASES = {
    "mds": (cc.CentralityMDS(n_init=1), CLUSTERED),
    "pivots": (cc.CentralityMDS(solver="pivot", n_pivots=20, n_init=1), CLUSTERED),
    "components": (cc.CentralityMDS(n_init=1), SCATTERED),
    "wedges": (cc.CentralityMDS(groups="communities", n_init=1), CLUSTERED),
    "table": (cc.CentralityMDS(n_init=1), IRIS),
    "lle": (cc.CentralityLLE(), CLUSTERED),
    "map": (cc.CentralityMap(), CLUSTERED),
    "map of a ladder": (cc.CentralityMap(), nx.grid_2d_graph(3, 20)),
    "map of a table": (cc.CentralityMap(), IRIS),
}


def fit(name, radius="fitted"):
    model, X = CASES[name]
    options = model.get_params() | dict(centrality="betweenness", radius=radius, random_state=0)
    return type(model)(**options).fit(X)


def assert_in_order(centrality, radii):
    order = np.argsort(centrality)
    rises = np.diff(centrality[order]) > 1e-9
    steps = np.diff(radii[order])
    assert np.all(steps[rises] < 0) and np.allclose(steps[~rises], 0, atol=1e-7)


@pytest.mark.parametrize("name", CASES)
def test_nodes_are_on_ordered_rings_with_less_stress(name):
    model = fit(name)
    np.testing.assert_allclose(np.linalg.norm(model.embedding_, axis=1), model.radii_, atol=1e-9)
    assert_in_order(model.centrality_, model.radii_)
    assert model.stress_ < 0.98 * fit(name, "linear").stress_


def test_the_stress_is_the_one_written_out():
    model = fit("mds")
    assert model.stress_ == pytest.approx(plain_stress(hops(CLUSTERED), model.embedding_))


@pytest.mark.parametrize("share", [0, 0.3, 0.8])
def test_the_linear_share_bounds_the_slope_and_the_hole(share):
    model = fit("mds", cc.FittedRadius(share))
    assert_in_order(model.centrality_, model.radii_)
    linear = 1 - model.centrality_ / model.centrality_.max()
    rest = model.radii_ / model.radii_.max() - share * linear
    assert np.all(np.diff(rest[np.argsort(-linear)]) < 1e-9) and rest.min() > -1e-9


def test_a_share_of_one_is_linear():
    np.testing.assert_allclose(fit("mds", cc.FittedRadius(1)).radii_, fit("mds", "linear").radii_)


def test_alone_it_is_an_isotonic_regression():
    rng = np.random.default_rng(0)
    centrality, wishes, weights = rng.random((3, 50))
    wishes += 1 - centrality
    expected = IsotonicRegression(increasing=False).fit(centrality, wishes, weights)
    expected = expected.predict(centrality)
    radii = cc.FittedRadius(0).fit(centrality, wishes, sample_weight=weights).transform(centrality)
    np.testing.assert_allclose(radii, expected / expected.max(), atol=2e-3)


@pytest.mark.parametrize("graph", [nx.cycle_graph(8), nx.empty_graph(3), nx.empty_graph(1)])
def test_equal_nodes_share_one_circle(Estimator, graph):
    assert len(set(Estimator(radius="fitted").fit(graph).radii_.round(9))) == 1


def test_nodes_stay_in_their_wedges():
    layout = fit("wedges").layout_
    angles = np.arctan2(*layout.positions.T[::-1])
    for wedge in layout.wedges:
        inside = angles[layout.groups == int(wedge.label or -1)]
        assert np.all(
            (inside - wedge.start + 1e-6) % (2 * np.pi) <= wedge.stop - wedge.start + 2e-6
        )


def test_ring_labels_files_and_pickles_follow_it(tmp_path):
    model = fit("mds")
    layout = model.layout_
    assert len(layout.scale.rings) > 2
    for radius, value in layout.scale.rings:
        assert np.all(model.radii_[model.centrality_ > value + 1e-9] < radius)
        assert np.all(model.radii_[model.centrality_ < value - 1e-9] > radius)
    cc.write_layout(model, tmp_path / "a.graphml")
    assert cc.read_layout(tmp_path / "a.graphml").scale == layout.scale
    assert pickle.loads(pickle.dumps(model)).layout_.scale == layout.scale


def test_a_new_node_lands_on_the_learnt_ring():
    model = cc.CentralityMDS(centrality=dict(CLUSTERED.degree, new=5), radius="fitted")
    model.set_params(random_state=0).fit(CLUSTERED)
    grown = nx.Graph([*CLUSTERED.edges, (0, "new")])
    new = model.transform(grown)[list(grown).index("new")]
    assert np.linalg.norm(new) == pytest.approx(model.radii_[model.centrality_ == 5][0])


@pytest.mark.parametrize("cls", [cc.CentralityMDS, cc.CentralityLLE, cc.CentralityMap])
def test_a_sequence_shares_one_learnt_map(cls):
    graphs = [CLUSTERED.subgraph(range(n)) for n in (50, 70, 90)]
    fitted, linear = (
        cc.embed_sequence(cls(centrality="betweenness", radius=radius, random_state=0), graphs)
        for radius in ("fitted", "linear")
    )
    assert_in_order(*np.hstack([(state.centrality_, state.radii_) for state in fitted]))
    assert sum(state.stress_ for state in fitted) < 0.95 * sum(state.stress_ for state in linear)


def test_a_warm_start_keeps_what_was_learnt():
    model = fit("mds")
    radii = model.radii_
    np.testing.assert_array_equal(model.set_params(warm_start=True).fit(CLUSTERED).radii_, radii)
    linear = fit("mds", "linear").set_params(warm_start=True)
    with_hub = nx.Graph([*CLUSTERED.edges, *((0, k) for k in range(1, 90, 2))])
    assert model.fit(with_hub).stress_ < linear.fit(with_hub).stress_
    assert_in_order(model.centrality_, model.radii_)


def test_the_command_takes_it(tmp_path):
    for radius in ("linear", "fitted"):
        main(["sample:les-miserables", "--radius", radius, "-qo", str(tmp_path / f"{radius}.csv")])
    graph = nx.les_miserables_graph()
    linear, fitted = (
        cc.metrics.normalized_stress(graph, cc.read_layout(tmp_path / f"{name}.csv"))
        for name in ("linear", "fitted")
    )
    assert fitted < 0.9 * linear


@pytest.mark.parametrize("share", [-0.1, 1.5, "half"])
def test_a_bad_share_is_refused(share, karate):
    with pytest.raises(ValueError, match="linear_share"):
        cc.CentralityMDS(radius=cc.FittedRadius(share)).fit(karate)
