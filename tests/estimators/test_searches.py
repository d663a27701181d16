"""Cross-validation on a Network, and the work that its candidates share."""

import copy
import gc
import pickle
import warnings
import weakref

import networkx as nx
import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist
from sklearn.compose import make_column_transformer
from sklearn.datasets import load_iris
from sklearn.experimental import enable_halving_search_cv  # noqa: F401
from sklearn.model_selection import (
    GridSearchCV,
    HalvingGridSearchCV,
    KFold,
    cross_val_predict,
    cross_val_score,
    validation_curve,
)
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline, make_union
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from sklearn.tree import DecisionTreeClassifier

import sklearn_ccembed as cc
from sklearn_ccembed._network import work
from tests.helpers import hops

ROWS = np.array([30, 2, 2, 17])


def quick(**options):
    return cc.CentralityMDS(n_init=1, untangle=False, random_state=0, **options)


@pytest.fixture
def network(karate):
    return cc.as_network(karate)


def test_a_selection_has_the_selected_rows(network):
    whole = np.asarray(network)
    mask = np.arange(34) % 3 == 0
    for part, expected in [
        (network[ROWS], whole[ROWS]),
        (network[list(ROWS), ...], whole[ROWS]),
        (network[mask], whole[mask]),
        (network[ROWS][np.array([3, 0])], whole[[17, 30]]),
        (pickle.loads(pickle.dumps(network[ROWS])), whole[ROWS]),
    ]:
        assert (len(part), part.shape, part.n_edges) == (len(expected), expected.shape, 78)
        np.testing.assert_array_equal(part, expected)
    np.testing.assert_array_equal(network[..., ROWS], whole[:, ROWS])
    with pytest.raises(IndexError):
        network[np.array([34])]


@pytest.mark.parametrize(
    "step", [cc.BetweennessCentrality(), cc.CommuteTimeDistance(), quick(), cc.CentralityLLE()]
)
def test_a_step_computes_on_the_whole_graph_and_returns_the_rows(network, step):
    if "random_state" in step.get_params():
        step.set_params(random_state=0)
    expected = np.asarray(step.fit_transform(network))
    np.testing.assert_allclose(step.fit_transform(network[ROWS]), expected[ROWS])
    np.testing.assert_allclose(step.transform(network[np.arange(5)]), expected[:5])


def test_communities_and_frames_have_the_selected_rows():
    network = cc.as_network(nx.les_miserables_graph())
    labels = cc.Communities().fit_predict(network)
    np.testing.assert_array_equal(cc.Communities().fit_predict(network[ROWS]), labels[ROWS])
    frame = quick().set_output(transform="pandas").fit_transform(network[ROWS])
    assert list(frame.index) == [network.nodes[row] for row in ROWS]


def test_the_score_counts_the_pairs_that_begin_at_the_rows(network, karate):
    model = quick().fit(network)
    true = hops(karate)[ROWS]
    ratios = cdist(model.embedding_[ROWS], model.embedding_)[true > 0] / true[true > 0]
    assert model.score(network[ROWS]) == pytest.approx(ratios.mean() ** 2 / (ratios**2).mean() - 1)


def test_a_selection_of_a_table_is_a_smaller_table():
    X = load_iris().data
    part = quick().fit(X).layout_.network[np.arange(0, 150, 2)]
    np.testing.assert_allclose(quick().fit_transform(part), quick().fit_transform(X[::2]))


def test_searches_work_with_their_default_cv(network):
    pipe = make_pipeline(cc.BetweennessCentrality(), quick())
    grid = {"centralitymds__radius": ["linear", "fitted", "rank"]}
    for search in (GridSearchCV(pipe, grid), HalvingGridSearchCV(pipe, grid, random_state=0)):
        search.set_params(error_score="raise").fit(network)
        assert search.best_params_ == {"centralitymds__radius": "fitted"}
    _, scores = validation_curve(
        quick(), network, None, param_name="smoothness", param_range=[0, 99]
    )
    assert scores[0].mean() > scores[1].mean()


@pytest.mark.parametrize("name", ["edge_crossings", "neighborhood_preservation", "trustworthiness"])
def test_every_scorer_takes_folds(network, name):
    scorer = getattr(cc.metrics, f"{name}_scorer")
    folds = cross_val_score(quick(), network, scoring=scorer, cv=2, error_score="raise")
    assert folds.mean() == pytest.approx(scorer(quick().fit(network), network))
    assert (folds[0] == folds[1]) == (name == "edge_crossings")


def test_labels_are_held_out():
    network = cc.as_network(nx.planted_partition_graph(3, 40, 0.4, 0.01, seed=0))
    y = np.arange(120) // 40
    features = make_union(cc.DegreeCentrality(), cc.CentralityLLE(random_state=0))
    pipe = make_pipeline(features, KNeighborsClassifier(1))
    assert np.mean(cross_val_predict(pipe, network, y) == y) > 0.85
    shuffled = np.random.default_rng(0).permutation(y)
    assert cross_val_score(pipe, network, shuffled).mean() < 0.45
    with pytest.warns(UserWarning, match="tests on the rows that it trained on"):
        assert cross_val_score(pipe, network, shuffled, cv=cc.WholeGraph()).mean() > 0.9


@pytest.mark.parametrize(
    "form", [nx.to_scipy_sparse_array, nx.to_numpy_array, nx.to_pandas_edgelist]
)
def test_folds_that_cut_a_graph_name_as_network(karate, form):
    with pytest.warns(UserWarning, match="as_network"):
        cross_val_score(quick(), form(karate), cv=KFold(2, shuffle=True, random_state=0))


def test_a_transformer_warns_of_such_folds_too(karate):
    pipe = make_pipeline(cc.DegreeCentrality(), DecisionTreeClassifier())
    with pytest.warns(UserWarning, match="as_network"):
        cross_val_score(pipe, nx.to_numpy_array(karate), np.arange(34) % 2, cv=2)


def test_true_tables_and_whole_edge_lists_get_no_warning(karate):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        cross_val_score(quick(), load_iris().data, cv=2, error_score="raise")
        quick().fit(nx.to_pandas_edgelist(karate)).score(nx.to_pandas_edgelist(karate))
        quick(affinity="nearest_neighbors").fit(load_iris().data[:, :1])


@pytest.mark.parametrize("between", [FunctionTransformer(np.log1p), StandardScaler()])
def test_a_step_that_drops_the_graph_is_noticed(Estimator, karate, between):
    with pytest.warns(UserWarning, match="the graph is lost"):
        make_pipeline(cc.BetweennessCentrality(), between, Estimator()).fit(karate)


@pytest.mark.parametrize("step", [cc.DensityCentrality(), cc.ClosenessCentrality()])
def test_in_a_column_transformer(step):
    X = load_iris().data
    both = make_column_transformer((step, [0, 1]), remainder="passthrough").fit_transform(X)
    np.testing.assert_allclose(both, np.hstack((step.fit_transform(X[:, :2]), X[:, 2:])))


@pytest.mark.parametrize("second", [cc.PageRankCentrality(), cc.CentralityLLE()])
def test_a_union_is_indexed_by_node(second):
    graph = nx.les_miserables_graph()
    union = make_union(cc.DegreeCentrality(), second)
    assert type(union.fit_transform(graph)) is np.ndarray
    frame = union.set_output(transform="pandas").fit_transform(graph)
    assert frame["degreecentrality__degreecentrality0"].to_dict() == pytest.approx(
        nx.degree_centrality(graph)
    )


def test_what_is_given_by_name_has_parameters():
    model = cc.CentralityMap(radius="exponential", centrality="katz")
    model.set_params(radius__beta=2, centrality__alpha=0.1, method="lle", method__n_hops=2)
    assert (model.radius.beta, model.centrality.alpha, model.method.n_hops) == (2, 0.1, 2)
    with pytest.raises(ValueError, match="radius='auto' has no parameters"):
        cc.CentralityMap().set_params(radius__beta=2)


COMPUTED = []


class Counted(cc.BaseCentrality):
    def __init__(self, power=1, random_state=0):
        self.power = power
        self.random_state = random_state

    def compute(self, network):
        COMPUTED.append("centrality")
        extra = np.array(network.node_attributes.get("extra", 0))
        return network.adjacency.sum(axis=1) ** self.power + extra


class CountedPaths(cc.BaseDissimilarity):
    def compute(self, network, sources):
        COMPUTED.extend(["row"] * len(sources))
        return shortest_path(network.adjacency, indices=sources)


@pytest.fixture(autouse=True)
def nothing_computed():
    COMPUTED.clear()


@pytest.mark.parametrize("cv", [cc.WholeGraph(), 3])
@pytest.mark.parametrize("as_steps", [False, True])
def test_a_search_computes_each_measure_once(network, cv, as_steps):
    model = quick(centrality=Counted(), dissimilarity=CountedPaths())
    grid = {"centrality__power": [1, 2], "smoothness": [0, 1]}
    if as_steps:
        model = make_pipeline(Counted(), CountedPaths(), quick())
        grid = {"counted__power": [1, 2], "centralitymds__smoothness": [0, 1]}
    GridSearchCV(model, grid, cv=cv, error_score="raise").fit(network)
    assert (COMPUTED.count("centrality"), COMPUTED.count("row")) == (2, 34)


@pytest.mark.parametrize("model", [quick(), quick(solver="pivot", n_pivots=9), cc.CentralityLLE()])
def test_distances_that_are_too_many_to_store_are_shared_too(network, karate, model, monkeypatch):
    monkeypatch.setattr("sklearn_ccembed._graph.distances.SMALL", 10)
    model.set_params(dissimilarity=CountedPaths(), random_state=0)
    unshared = model.fit_transform(karate)
    model.fit(network)
    COMPUTED.clear()
    np.testing.assert_array_equal(model.fit_transform(network), unshared)
    assert not COMPUTED


def test_pipeline_memory_keeps_the_distances(network, tmp_path):
    pipe = make_pipeline(CountedPaths(), quick(), memory=str(tmp_path))
    GridSearchCV(pipe, {"centralitymds__smoothness": [0, 1, 9]}, cv=cc.WholeGraph()).fit(network)
    assert COMPUTED.count("row") == 34


def values_of(network, **options):
    return np.ravel(Counted(**options).fit_transform(network))


def test_what_is_kept_is_never_stale(network):
    degrees = values_of(network)
    quick(centrality=Counted()).fit(network).centrality_[:] = 0
    np.testing.assert_array_equal(values_of(network), degrees)
    network.adjacency.data *= 2
    np.testing.assert_array_equal(values_of(network), 2 * degrees)
    network.node_attributes["extra"] = [1] * 34
    np.testing.assert_array_equal(values_of(network), 2 * degrees + 1)
    network.node_attributes["extra"][5] = 9
    assert values_of(network)[5] == 2 * degrees[5] + 9


def test_a_direction_is_part_of_what_is_compared():
    network = cc.as_network(nx.DiGraph([(0, 1), (1, 2)]))
    cc.InDegreeCentrality().fit_transform(network)
    with pytest.raises(ValueError, match="follows directions"):
        cc.InDegreeCentrality().fit_transform(cc.as_network(network, directed=False))


def test_a_measure_without_a_seed_draws_afresh(network):
    for _ in range(2):
        values_of(network, random_state=None)
    assert len(COMPUTED) == 2


@pytest.mark.parametrize("again", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_what_is_kept_is_not_pickled_or_copied(network, again):
    before = pickle.dumps(network)
    values_of(network)
    cc.CommuteTimeDistance().fit_transform(network)
    assert len(pickle.dumps(network)) == len(before)
    values_of(again(network))
    assert len(COMPUTED) == 2


def test_what_is_kept_goes_with_the_network_and_not_with_the_fit(karate, monkeypatch):
    monkeypatch.setattr("sklearn_ccembed._graph.distances.SMALL", 10)
    network = cc.as_network(karate)
    kept = weakref.ref(network._work)
    gc.disable()
    try:
        model = quick(dissimilarity=CountedPaths()).fit(network)
        assert kept()._results
        del network
        assert kept() is None and model.layout_.network.n_edges == 78
    finally:
        gc.enable()


@pytest.mark.parametrize(("room_for", "n_computed"), [(2, 4), (3, 3)])
def test_the_oldest_results_go_when_memory_is_full(network, monkeypatch, room_for, n_computed):
    monkeypatch.setattr(work, "MAX_BYTES", room_for * (work._ENTRY_BYTES + 34 * 8))
    for power in (1, 2, 3, 3, 1):
        values_of(network, power=power)
    assert len(COMPUTED) == n_computed
