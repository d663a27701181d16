"""Metrics and their parameters, and tables that are hard on arithmetic."""

import pickle
import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.base import clone
from sklearn.metrics.pairwise import cosine_similarity, nan_euclidean_distances

from sklearn_ccembed import CentralityLLE, CentralityMap, CentralityMDS, metrics
from sklearn_ccembed._graph import clusters
from sklearn_ccembed._input import neighbours, row_distances

RNG = np.random.default_rng(0)
X, NEW = np.split(RNG.normal(size=(92, 20)), [80])

each_estimator = pytest.mark.parametrize("cls", [CentralityMDS, CentralityLLE, CentralityMap])
each_form = pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])


def density(distances, skip):
    return 1 / np.sort(distances, axis=1)[:, skip : skip + 10].mean(axis=1)


def assert_measured_by(model, rows, new, among, to_fitted):
    """The rings, the new rows' rings and the score all follow these distances."""
    model.set_params(centrality="density", radius="linear", random_state=0).fit(rows)
    values = density(among, skip=1)
    np.testing.assert_allclose(model.centrality_, values, rtol=1e-5)
    shares = np.clip((values.max() - density(to_fitted, skip=0)) / np.ptp(values), 0, 1)
    radii = np.linalg.norm(model.transform(new), axis=1)
    np.testing.assert_allclose(radii / model.radii_.max(), shares, atol=1e-4)
    stress = metrics.normalized_stress(among, model.embedding_, metric="precomputed")
    assert model.score(rows) == pytest.approx(-stress, rel=1e-4)
    return stress


def weighted(first, second, *, weights):
    return np.abs(first - second) @ weights


@each_estimator
@pytest.mark.parametrize(
    ("metric", "params"),
    [
        ("minkowski", {"p": 3}),
        ("seuclidean", {"V": np.arange(1.0, 21)}),
        (weighted, {"weights": np.arange(1.0, 21)}),
    ],
)
def test_metric_params_reach_every_use(cls, metric, params):
    among, to_fitted = (cdist(rows, X, metric, **params) for rows in (X, NEW))
    model = cls(metric=metric, metric_params=params)
    stress = assert_measured_by(model, X, NEW, among, to_fitted)
    stored = pickle.dumps(model)
    assert b"MetricWithParams" not in stored
    model = pickle.loads(stored)
    assert model.stress_ == pytest.approx(stress)
    assert metrics.normalized_stress(X, model.layout_) == pytest.approx(stress)
    from_matrix = clone(model).set_params(metric="precomputed", metric_params=None).fit(among)
    assert metrics.trustworthiness_scorer(model, X) == pytest.approx(
        metrics.trustworthiness_scorer(model.layout_, X)
    )
    np.testing.assert_allclose(from_matrix.centrality_, model.centrality_)


def test_parameters_that_the_metric_lacks_are_refused():
    with pytest.raises(TypeError, match=r"metric_params.*'cosine'.*\['p'\]"):
        CentralityMDS(metric="cosine", metric_params={"p": 3}).fit(X)
    with pytest.raises(ValueError, match="takes no parameters"):
        CentralityMDS(metric="precomputed", metric_params={"p": 3}).fit(cdist(X, X))


@each_estimator
def test_a_parameter_that_is_newer_than_a_pickle_has_its_default(cls):
    model = cls(random_state=0).fit(X)
    del model.metric_params
    opened = pickle.loads(pickle.dumps(model))
    assert repr(clone(opened)) == f"{cls.__name__}(random_state=0)"
    assert opened.transform(NEW).shape == (len(NEW), 2)


@each_form
@pytest.mark.parametrize("metric", ["euclidean", "l2", "nan_euclidean", "seuclidean"])
def test_a_large_offset_changes_nothing(form, metric):
    rows, new = (form(np.c_[table, np.full(len(table), 1.7e9)]) for table in (X, NEW))
    scales = X.std(axis=0, ddof=1) if metric == "seuclidean" else 1
    among, to_fitted = (cdist(table / scales, X / scales) for table in (X, NEW))
    assert_measured_by(CentralityMap(metric=metric), rows, new, among, to_fitted)


@each_estimator
def test_nan_euclidean_takes_gaps(cls):
    rows, new = (np.where(RNG.random(table.shape) < 0.1, np.nan, table) for table in (X, NEW))
    among, to_fitted = nan_euclidean_distances(rows), nan_euclidean_distances(new, rows)
    model = cls(metric="nan_euclidean")
    assert_measured_by(model, rows, new, among, to_fitted)
    np.testing.assert_array_equal(model.transform(rows[:5]), model.embedding_[:5])
    with pytest.raises(ValueError, match="NaN"):
        cls().fit(rows)


@each_form
@pytest.mark.parametrize("metric", ["jaccard", "dice", "hamming", "chebyshev", "correlation"])
def test_sparse_rows_are_read_like_dense_ones(form, metric, monkeypatch):
    monkeypatch.setattr(row_distances, "BLOCK_ENTRIES", 500)
    rows, new = (np.maximum(table, 0) for table in (X, NEW))
    kind = bool if metric in ("jaccard", "dice") else float
    among, to_fitted = (cdist(t.astype(kind), rows.astype(kind), metric) for t in (rows, new))
    assert_measured_by(CentralityMap(metric=metric), form(rows), form(new), among, to_fitted)


@each_estimator
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("offset", [0, 10])
def test_rounding_below_zero_is_zero(cls, dtype, offset):
    matrix = 1 - cosine_similarity((X + offset).astype(dtype))
    model = cls(metric="precomputed", random_state=0).fit(matrix)
    assert matrix.min() < 0
    np.testing.assert_array_equal(model.transform(matrix[:5]), model.embedding_[:5])
    matrix[0, 1] = matrix[1, 0] = -1e-5
    with pytest.raises(ValueError, match="must not be negative"):
        model.fit(matrix)


@each_form
@pytest.mark.parametrize("metric", ["cosine", "jaccard", "correlation"])
@pytest.mark.parametrize("centrality", ["closeness", "density", "betweenness"])
def test_empty_rows_do_not_lead(form, metric, centrality):
    words = np.zeros((90, 120))
    for row in range(3, 90):
        words[row, RNG.choice(40, 10, replace=False) + 40 * (row % 3)] = 1
    model = CentralityMap(metric=metric, centrality=centrality, random_state=0)
    with pytest.warns(UserWarning, match="3 of 90 rows are like no other row.*0, 1, 2"):
        model.fit(form(words))
    assert model.centrality_[:3].max() <= np.quantile(model.centrality_, 0.25)
    assert len(model.layout_.wedges) >= 3


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine", "correlation"])
def test_new_rows_find_their_nearest_in_a_large_table(metric, monkeypatch):
    monkeypatch.setattr(neighbours, "MOST_ROWS_COMPARED", len(X) - 1)
    distances, others = neighbours.nearest_rows(X, NEW, 5, metric, None)
    expected = cdist(NEW, X, metric.replace("manhattan", "cityblock"))
    np.testing.assert_array_equal(others, np.argsort(expected, axis=1)[:, :5])
    np.testing.assert_allclose(distances, np.sort(expected, axis=1)[:, :5])


def tight_clusters(count):
    rng = np.random.default_rng(0)
    return 100 * rng.normal(size=(count, 4)).repeat(12, 0) + 0.01 * rng.normal(size=(12 * count, 4))


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_clusters_beyond_the_sample_are_joined_too(metric, monkeypatch):
    from sklearn_ccembed._measures.tables import separate_clusters

    monkeypatch.setattr(clusters, "_JOINING_ROWS", 8)
    network = neighbours.table_network(tight_clusters(40), list(range(480)), 10, metric, None)
    joined = separate_clusters(network).joined_graph()
    assert len(joined.components()) == 1
    assert len(joined.indices) // 2 == network.n_edges + 39


def test_gaps_between_many_clusters_need_no_array_of_rows_by_clusters():
    from sklearn_ccembed._fit.wedges.clusters import judge_clusters
    from sklearn_ccembed._measures.transformers import graph_of

    rows = tight_clusters(2000)
    network = neighbours.table_network(rows, list(range(len(rows))), 10, "euclidean", None)
    tracemalloc.start()
    evidence = judge_clusters(network, graph_of(network), np.arange(len(rows)) // 12)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert evidence.verdict == "gaps"
    assert peak < 8 * len(rows) * 2000 / 4
