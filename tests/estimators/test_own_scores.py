"""A function or a model as the centrality, and new rows that are measured by themselves."""

import pickle
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist
from sklearn.cluster import KMeans
from sklearn.compose import make_column_selector, make_column_transformer
from sklearn.datasets import load_iris
from sklearn.decomposition import PCA
from sklearn.ensemble import IsolationForest
from sklearn.frozen import FrozenEstimator
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.neighbors import KernelDensity, KNeighborsClassifier, LocalOutlierFactor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler
from sklearn.svm import LinearSVC

import sklearn_ccembed as cc

RNG = np.random.default_rng(0)
X = RNG.normal(size=(120, 3)) + np.repeat([[0, 0, 0], [2, 2, 0], [4, 0, 0]], 40, axis=0)
Y = np.arange(120) // 40
NEW = RNG.normal(size=(30, 3)) * 1.5 + [2, 1, 0]
FAR = np.array([[300.0, -300, 300]])
QUERY = np.array([1.0, -2, 0.5])
ALL = [cc.CentralityMDS, cc.CentralityLLE, cc.CentralityMap]


def likeness(rows):
    return rows @ QUERY


def radii_of(positions):
    return np.linalg.norm(positions, axis=1)


def linear_radii(model, values):
    low, high = model.centrality_.min(), model.centrality_.max()
    return model.radii_.max() * (high - np.clip(values, low, high)) / (high - low)


def lle(**options):
    return cc.CentralityLLE(random_state=0, **options)


@pytest.mark.parametrize("cls", ALL)
@pytest.mark.parametrize(
    ("score", "expected"),
    [(likeness, likeness), (KernelDensity(), KernelDensity().fit(X).score_samples)],
)
def test_fitted_and_new_rows_are_on_the_rings_of_their_own_scores(cls, score, expected):
    model = cls(centrality=score, radius="linear", random_state=0).fit(X)
    np.testing.assert_allclose(model.centrality_, expected(X))
    for fit in (model, pickle.loads(pickle.dumps(model))):
        placed = radii_of(fit.transform(NEW))
        np.testing.assert_allclose(placed, linear_radii(model, expected(NEW)), atol=1e-9)
    assert not hasattr(score, "tree_")


@pytest.mark.parametrize(
    ("model", "method", "expected"),
    [
        (LogisticRegression(), "auto", lambda fit: fit.predict_proba(NEW).max(axis=1)),
        (LogisticRegression(), "predict", lambda fit: fit.predict(NEW)),
        (LinearSVC(random_state=0), "auto", lambda fit: fit.decision_function(NEW).max(axis=1)),
        (LinearRegression(), "auto", lambda fit: fit.predict(NEW)),
        (IsolationForest(n_estimators=9, random_state=0), "auto", lambda f: f.score_samples(NEW)),
    ],
)
def test_the_response_method(model, method, expected):
    scores = cc.ModelCentrality(model, method).fit(X, Y).transform(NEW)
    np.testing.assert_allclose(np.ravel(scores), expected(model.fit(X, Y)))


def test_a_step_and_a_parameter_give_one_picture():
    inner = lle(centrality=LogisticRegression())
    outer = make_pipeline(cc.ModelCentrality(LogisticRegression()), lle())
    np.testing.assert_array_equal(inner.fit_transform(X, Y), outer.fit_transform(X, Y))
    np.testing.assert_array_equal(inner.transform(NEW), outer.transform(NEW))


def test_a_frozen_model_is_not_fitted_again():
    density = KernelDensity().fit(NEW)
    model = lle(centrality=FrozenEstimator(density)).fit(X)
    np.testing.assert_allclose(model.centrality_, density.score_samples(X))


def test_it_tunes_and_takes_the_estimators_seed():
    model = lle(centrality=IsolationForest())
    search = GridSearchCV(model, {"centrality__n_estimators": [2, 9]}, cv=2, error_score="raise")
    assert len(set(search.fit(X).cv_results_["mean_test_score"])) == 2
    best = search.best_estimator_
    np.testing.assert_array_equal(best.centrality_, best.fit(X).centrality_)
    assert best.centrality.random_state is None


def test_labels_of_a_graph_stay_held_out():
    network = cc.as_network(nx.gnm_random_graph(90, 400, seed=0))
    y = RNG.integers(2, size=90)
    learnt = cc.ModelCentrality(LinearRegression())  # It fits the labels that it sees exactly.
    assert cross_val_score(make_pipeline(learnt, KNeighborsClassifier()), network, y).mean() < 0.7


def test_a_function_gets_a_copy_of_the_frame_or_of_the_sparse_table():
    frame = pd.DataFrame(X, columns=list("abc"), index=[0, 1] * 60)

    def sabotage(rows):
        rows["a"] *= 2
        return rows["a"]

    model = lle(centrality=sabotage).fit(frame)
    np.testing.assert_allclose(model.centrality_, 2 * X[:, 0])
    np.testing.assert_array_equal(frame, X)
    np.testing.assert_allclose(
        lle(centrality=likeness).fit(sparse.csr_array(X)).centrality_, X @ QUERY
    )


def test_a_function_gets_the_graph_with_its_weights_and_directions(karate):
    model = lle(centrality=nx.load_centrality).fit(karate)
    assert dict(zip(karate, model.centrality_)) == pytest.approx(nx.load_centrality(karate))
    karate.add_edge(0, 34)
    expected = linear_radii(model, nx.load_centrality(karate)[34])
    assert radii_of(model.transform(karate))[-1] == pytest.approx(expected)

    edges = pd.DataFrame({"source": list("aabc"), "target": list("bbca"), "calls": [1, 2, 5, 7]})
    network = cc.as_network(edges, strength="calls", repeats="sum", directed=True)
    model = lle(centrality=lambda graph: graph.out_degree(weight="weight")).fit(network)
    assert model.centrality_.tolist() == [3, 5, 7]
    assert lle(centrality=karate.degree).fit(karate).centrality_[0] == 17


@pytest.mark.parametrize(
    ("score", "name"),
    [
        (likeness, "likeness"),
        (partial(likeness), "likeness"),
        (lambda rows: rows[:, 0], "score"),
        (make_pipeline(StandardScaler(), KernelDensity()), "KernelDensity"),
        (pd.Series(X[:, 0], name="price"), "price"),
    ],
)
def test_the_caption_has_its_name(score, name):
    ax = cc.draw(X, score)
    assert f"Rings: {name}" in " ".join(" ".join(text.get_text() for text in ax.texts).split())


@pytest.mark.parametrize(
    ("score", "message"),
    [
        (lambda rows: rows[1:, 0], r"shape \(119,\)"),
        (lambda rows: rows, r"shape \(120, 3\)"),
        (lambda rows: np.where(rows[:, 0] > 5, np.nan, 1), "one finite value"),
        (lambda rows: None, "one value per row"),
        (lambda rows: {0: 1}, "119 of 120"),
        (LocalOutlierFactor(), "novelty=True"),
        (StandardScaler(), "needs a method"),
        (PCA, r"PCA\(\)"),
    ],
)
def test_a_faulty_score_is_refused(score, message):
    with pytest.raises((ValueError, TypeError), match=message):
        lle(centrality=score).fit(X)


@pytest.mark.parametrize(
    "name", ["closeness", "harmonic", "density", "degree", "pagerank", cc.FocusCentrality(3)]
)
def test_a_far_row_lands_on_the_rim(name):
    for model in (lle(centrality=name), cc.CentralityMap(centrality=name, random_state=0)):
        assert radii_of(model.fit(X).transform(FAR)) > 0.99 * model.radii_.max()


def test_a_new_row_of_a_matrix_has_its_own_closeness():
    model = lle(metric="precomputed").fit(cdist(X, X))
    expected = linear_radii(model, 1 / cdist(NEW, X).mean(axis=1))
    np.testing.assert_allclose(radii_of(model.transform(cdist(NEW, X))), expected, atol=1e-9)


def paths_from_new_rows():
    """Each new row is joined to its ten nearest fitted rows, and no path leads through another."""
    lengths = cdist(X, X)
    lengths[lengths > np.sort(lengths, axis=1)[:, [10]]] = 0
    paths = shortest_path(lengths, directed=False)
    steps = cdist(NEW, X)
    steps[steps > np.sort(steps, axis=1)[:, [9]]] = np.inf
    return (steps[:, :, None] + paths).min(axis=1)


@pytest.mark.parametrize(("largest_stored", "tolerance"), [(2000, 0.01), (50, 0.1)])
def test_transformers_measure_new_rows_by_their_paths(monkeypatch, largest_stored, tolerance):
    monkeypatch.setattr("sklearn_ccembed._measures.new_rows.SMALL", largest_stored)
    paths = paths_from_new_rows()
    np.testing.assert_allclose(cc.ShortestPathDistance().fit(X).transform(NEW), paths)
    closeness = np.ravel(cc.ClosenessCentrality().fit(X).transform(NEW))
    np.testing.assert_allclose(closeness, 1 / paths.mean(axis=1), rtol=tolerance)
    focus = np.ravel(cc.FocusCentrality(7).fit(X).transform(NEW))
    np.testing.assert_allclose(focus, -paths[:, 7])


@pytest.mark.parametrize(
    "step", [cc.DensityCentrality(), cc.BetweennessCentrality(), cc.CommuteTimeDistance()], ids=str
)
def test_a_value_never_depends_on_its_batch(step):
    fitted = np.asarray(step.fit_transform(X))
    step = pickle.loads(pickle.dumps(step))
    together = np.asarray(step.transform(np.vstack((NEW, X[:5]))))
    np.testing.assert_allclose(together[30:], fitted[:5])
    for count in (1, 3):  # Three rows of three columns are no adjacency.
        np.testing.assert_allclose(step.transform(NEW[:count]), together[:count])


def test_distances_of_new_rows_feed_a_precomputed_classifier():
    pipe = make_pipeline(cc.ShortestPathDistance(), KNeighborsClassifier(metric="precomputed"))
    assert cross_val_score(pipe, *load_iris(return_X_y=True), error_score="raise").mean() > 0.9


def test_a_layout_can_be_fitted_to_such_new_rows():
    step = cc.ShortestPathDistance().fit(X)
    np.testing.assert_array_equal(
        lle().fit_transform(step.transform(NEW)), lle().fit_transform(NEW)
    )


MIXED = pd.DataFrame(X, columns=list("abc"))
MIXED.insert(0, "kind", pd.Categorical(np.array(list("uvw"))[np.arange(120) % 3]))
PRICES = X[:, 0] + 5 * (MIXED.kind == "v")


@pytest.mark.parametrize("columns", [["kind"], [0], make_column_selector(dtype_include="category")])
def test_a_pipeline_gets_the_text_that_it_encodes(columns):
    encoder = make_column_transformer((OneHotEncoder(), columns), remainder="passthrough")
    pipeline = make_pipeline(encoder, LinearRegression())
    model = cc.CentralityMap(centrality=pipeline, random_state=0).fit(MIXED[:90], PRICES[:90])
    np.testing.assert_allclose(model.centrality_, PRICES[:90], atol=1e-9)
    by_price = radii_of(model.transform(MIXED[90:]))[np.argsort(PRICES[90:].to_numpy())]
    assert np.all(np.diff(by_price) < 1e-9)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_a_frozen_model_gets_the_columns_that_it_was_fitted_to(library):
    frame = MIXED.assign(kind=MIXED.kind.astype(str), id=range(120))
    model = LinearRegression().fit(frame[["id", "a"]], frame.id + frame.a)
    frame.loc[3, "a"] = np.nan
    expected = frame.id + frame.a.fillna(frame.a.median())
    table = pytest.importorskip(library).DataFrame(frame.to_dict("list"))
    layout = cc.map_layout(table, FrozenEstimator(model), missing="median", scale=True)
    np.testing.assert_allclose(layout.centrality, expected, atol=1e-9)


def test_the_labels_of_clusters_are_no_score():
    with pytest.raises(ValueError, match="KMeans only predicts labels"):
        cc.CentralityMap(centrality=KMeans(3)).fit(X)
    asked = cc.ModelCentrality(KMeans(3), response_method="predict")
    assert set(np.asarray(asked.fit_transform(X)).ravel()) == {0, 1, 2}
