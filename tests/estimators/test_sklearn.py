import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.datasets import load_digits, load_iris
from sklearn.manifold import MDS, trustworthiness
from sklearn.model_selection import GridSearchCV, ParameterGrid, cross_val_score
from sklearn.neighbors import KernelDensity, KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks
from sklearn.utils.estimator_checks import (
    check_estimators_overwrite_params,
    check_estimators_pickle,
    check_no_attributes_set_in_init,
    parametrize_with_checks,
)

import sklearn_ccembed as cc
from tests.helpers import hops, plain_stress


class OnArcs:
    """The checks give feature tables, which have no directions: each edge becomes two arcs."""

    def compute(self, network):
        return super().compute(cc.as_network(network.adjacency, directed=True))


class InDegree(OnArcs, cc.InDegreeCentrality): ...


class OutDegree(OnArcs, cc.OutDegreeCentrality): ...


class Authority(OnArcs, cc.AuthorityCentrality): ...


class Hub(OnArcs, cc.HubCentrality): ...


# The measures inherit nearly all that scikit-learn checks, so a few stand for all in the quick run.
TYPICAL_MEASURES = [
    cc.ClosenessCentrality(),
    cc.ResampledCentrality("degree", n_resamples=3),
    cc.ShortestPathDistance(),
]
OTHER_MEASURES = [
    cc.ModelCentrality(KernelDensity()),
    InDegree(),
    OutDegree(),
    Authority(),
    Hub(),
    cc.FocusCentrality(0),
    cc.BridgeCentrality(),
    cc.ParticipationCoefficient(),
    cc.EffectiveSize(),
    cc.DegreeCentrality(),
    cc.BetweennessCentrality(),
    cc.HarmonicCentrality(),
    cc.EigenvectorCentrality(),
    cc.PageRankCentrality(),
    cc.MarkovCentrality(),
    cc.CoreNumber(),
    cc.KatzCentrality(),
    cc.DensityCentrality(),
    cc.CommuteTimeDistance(),
    cc.SharedNeighborDistance(),
    cc.AdjacencyDistance(),
]


def test_every_centrality_is_checked():
    measures = TYPICAL_MEASURES + OTHER_MEASURES
    public = [getattr(cc, name) for name in cc.__all__]
    for cls in public:
        if isinstance(cls, type) and issubclass(cls, cc.BaseCentrality):
            assert any(isinstance(checked, cls) for checked in measures), cls


@parametrize_with_checks(
    [cc.CentralityMDS(), cc.CentralityLLE(), cc.CentralityMap(), *TYPICAL_MEASURES],
)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@pytest.mark.slow
@parametrize_with_checks(OTHER_MEASURES)
def test_scikit_learn_checks_of_the_other_measures(estimator, check):
    check(estimator)


ESTIMATORS = (cc.CentralityMDS, cc.CentralityLLE, cc.CentralityMap)
MODES = ("metric", "dissimilarity", "affinity")


def in_mode(cls, **options):
    return cls(**options, **({"n_init": 1} if cls is cc.CentralityMDS else {}))


# A graph is no table: it has no features to count, and its rows cannot be taken or reordered alone.
NOT_FOR_GRAPHS = (
    "check_methods_subset_invariance",
    "check_methods_sample_order_invariance",
    "check_fit_idempotent",
    "check_n_features_in",
    "check_n_features_in_after_fitting",
)


@pytest.mark.slow
@parametrize_with_checks(
    [in_mode(cls, **{mode: "precomputed"}) for cls in ESTIMATORS for mode in MODES]
    + [in_mode(cls, affinity="nearest_neighbors", radius="fitted") for cls in ESTIMATORS],
)
def test_scikit_learn_checks_in_the_other_input_modes(estimator, check, monkeypatch):
    if estimator.affinity == "precomputed" and check.func.__name__ in NOT_FOR_GRAPHS:
        pytest.skip("this check needs a table")
    # The checks make a square input only for the parameter called metric. Make it for all three.
    make_input = estimator_checks._enforce_estimator_tags_X

    def make_square_input(_, *args, **kwargs):
        return make_input(in_mode(type(estimator), metric="precomputed"), *args, **kwargs)

    if "precomputed" in (estimator.dissimilarity, estimator.affinity):
        monkeypatch.setattr(estimator_checks, "_enforce_estimator_tags_X", make_square_input)
    check(estimator)


@pytest.mark.parametrize("measure", OTHER_MEASURES, ids=str)
def test_the_other_measures_keep_their_parameters_and_survive_a_pickle(measure):
    name = type(measure).__name__
    check_no_attributes_set_in_init(name, clone(measure))
    check_estimators_overwrite_params(name, measure)
    check_estimators_pickle(name, measure)


def test_transformers_chain_in_either_order(Estimator, karate):
    steps = [cc.BetweennessCentrality(), cc.CommuteTimeDistance()]
    options = dict(centrality="betweenness", dissimilarity="commute_time", random_state=0)
    expected = Estimator(**options).fit_transform(karate)
    for order in (steps, steps[::-1]):
        pipe = make_pipeline(*order, Estimator(random_state=0))
        np.testing.assert_array_equal(pipe.fit_transform(karate), expected)
        assert pipe.score(karate) == pytest.approx(-plain_stress(hops(karate), expected))


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_a_dissimilarity_feeds_other_estimators(karate):
    key = "metric_mds" in MDS().get_params() and "metric" or "dissimilarity"
    mds = MDS(random_state=0, **{key: "precomputed"})
    through = make_pipeline(cc.ShortestPathDistance(), mds).fit_transform(karate)
    np.testing.assert_allclose(through, clone(mds).fit_transform(hops(karate)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("final", "own"),
    [(cc.CentralityMDS, {"smoothness": [0, 100]}), (cc.CentralityLLE, {"n_hops": [1, 2]})],
)
def test_grid_search_picks_the_lowest_stress(karate, final, own):
    last = final(radius=cc.ExponentialRadius(), random_state=0)
    pipe = make_pipeline(cc.DegreeCentrality(), cc.CommuteTimeDistance(), last)
    own = own | {"radius__beta": [1, 3], "tol": [0.1, 1e-3]}
    grid = {f"{pipe.steps[-1][0]}__{name}": values for name, values in own.items()}
    grid["degreecentrality"] = [cc.DegreeCentrality(), cc.ClosenessCentrality()]
    search = GridSearchCV(pipe, grid, cv=cc.WholeGraph(), n_jobs=2, error_score="raise")
    search.fit(cc.as_network(karate))
    stresses = [
        plain_stress(hops(karate), clone(pipe).set_params(**params).fit_transform(karate))
        for params in ParameterGrid(grid)
    ]
    np.testing.assert_allclose(-search.cv_results_["mean_test_score"], stresses)
    assert search.best_estimator_[-1].stress_ == pytest.approx(min(stresses))


@pytest.mark.slow
def test_grid_search_over_other_inputs(karate):
    for X, options in (
        (hops(karate), {"dissimilarity": "precomputed"}),
        (nx.to_scipy_sparse_array(karate), {}),
        (nx.to_pandas_edgelist(karate), {}),
    ):
        estimator = cc.CentralityMDS(random_state=0, **options)
        search = GridSearchCV(estimator, {"smoothness": [500, 0]}, cv=cc.WholeGraph())
        assert search.fit(X).best_params_ == {"smoothness": 0}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("cv", [cc.WholeGraph(), 2])
def test_raw_graph_in_a_search_says_how_to_wrap_it(karate, cv):
    with pytest.raises(ValueError, match="wrap it with as_network"):
        GridSearchCV(cc.CentralityMDS(), {"smoothness": [0]}, cv=cv).fit(karate)


def test_pickle_keeps_a_fit_whole(Estimator, karate):
    pipe = make_pipeline(cc.HarmonicCentrality(), Estimator(random_state=0)).fit(karate)
    karate.add_edge(0, "new")
    copy = pickle.loads(pickle.dumps(pipe))
    np.testing.assert_array_equal(copy.transform(karate), pipe.transform(karate))
    assert copy[-1].stress_ == pipe[-1].stress_


CALLS = []


class Counted(cc.BaseCentrality):
    def compute(self, network):
        CALLS.append(1)
        return np.arange(network.n_nodes)


def test_pipeline_memory_keeps_the_centrality(karate, tmp_path):
    CALLS.clear()
    network = cc.as_network(karate)
    for smoothness in (0, 1):
        last = cc.CentralityMDS(smoothness=smoothness)
        pipe = make_pipeline(Counted(), cc.AdjacencyDistance(), last, memory=str(tmp_path))
        assert pipe.fit(network).score(network) < 0
    assert len(CALLS) == 1


def test_pandas_output_is_indexed_by_node(Estimator):
    for graph in (nx.les_miserables_graph(), nx.grid_2d_graph(3, 4)):
        pipe = make_pipeline(cc.DegreeCentrality(), Estimator()).set_output(transform="pandas")
        for frame in (pipe.fit_transform(graph), pipe.transform(graph)):
            assert list(frame.index) == list(graph)
            assert list(frame.columns) == [f"{Estimator.__name__.lower()}{k}" for k in (0, 1)]
    framed = Estimator().set_output(transform="pandas")
    edges = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", "a"]})
    assert list(framed.fit_transform(edges).index) == ["a", "b", "c"]
    table = load_iris(as_frame=True).data.iloc[::-5]
    assert list(framed.fit_transform(table).index) == list(table.index)


@pytest.mark.slow
def test_before_a_classifier(Estimator):
    pipe = make_pipeline(StandardScaler(), Estimator(random_state=0), KNeighborsClassifier())
    assert cross_val_score(pipe, *load_iris(return_X_y=True), error_score="raise").mean() > 0.85


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_smoothness_beats_mds_on_the_digits():
    X = load_digits().data[:600]
    search = GridSearchCV(
        cc.CentralityMDS(random_state=0),
        {"smoothness": [0, 10, 50]},
        cv=cc.WholeGraph(),
        scoring=lambda estimator, X, y=None: trustworthiness(X, estimator.transform(X)),
    )
    assert search.fit(X).best_score_ > trustworthiness(
        X, MDS(n_init=1, random_state=0).fit_transform(X)
    )
