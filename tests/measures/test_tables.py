"""Measures on feature tables: separate clusters, density, and the search for neighbours."""

import sys

import numpy as np
import pytest
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist
from scipy.stats import spearmanr
from sklearn.datasets import make_blobs
from sklearn.neighbors import kneighbors_graph
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc
from sklearn_ccembed._graph import clusters
from sklearn_ccembed._graph.search import sampling
from sklearn_ccembed._input import large_tables, neighbours
from sklearn_ccembed._measures import tables
from sklearn_ccembed._result.layout import record_of

X, BLOB = make_blobs([60, 40, 30], n_features=8, center_box=(-30, 30), random_state=0)
APART = BLOB[:, None] != BLOB


def measured(transformer, table=X):
    return np.asarray(transformer.fit_transform(table)).squeeze()


@pytest.mark.parametrize("small", [0, len(X)])
def test_distances_are_paths_within_clusters_and_straight_between(monkeypatch, small):
    monkeypatch.setattr(tables, "SMALL", small)
    distances = measured(cc.ShortestPathDistance(), X + 1e6)
    paths = shortest_path(kneighbors_graph(X, 10, mode="distance"), directed=False)
    straight = cdist(X, X)
    np.testing.assert_allclose(distances[~APART], paths[~APART])
    detours = distances[APART] / straight[APART]
    np.testing.assert_allclose(detours, detours[0])
    assert detours[0] == pytest.approx(paths[~APART].sum() / straight[~APART].sum(), rel=0.03)


def test_closeness_harmonic_and_focus_follow_those_distances():
    distances = measured(cc.ShortestPathDistance())
    np.testing.assert_allclose(measured(cc.ClosenessCentrality()), 129 / distances.sum(axis=1))
    np.testing.assert_allclose(measured(cc.FocusCentrality([0, 5])), -distances[[0, 5]].min(axis=0))
    np.fill_diagonal(distances, np.inf)
    np.testing.assert_allclose(measured(cc.HarmonicCentrality()), (1 / distances).sum(axis=1))


@pytest.mark.slow
@pytest.mark.parametrize("metric", ["euclidean", "precomputed"])
@pytest.mark.parametrize(
    "name", ["degree", "betweenness", "eigenvector", "pagerank", "markov", "katz", "density"]
)
def test_moving_a_cluster_round_another_changes_no_local_centrality(name, metric):
    """The closest pair, which a joining edge would link, is another one on the other side."""
    values = []
    for shift in (500, -500):
        table = X + shift * (BLOB == 1)[:, None]
        given = cdist(table, table) if metric == "precomputed" else table
        values.append(cc.CentralityLLE(centrality=name, metric=metric).fit(given).centrality_)
    np.testing.assert_allclose(*values, atol=1e-7)
    assert all(np.ptp(values[0][blob == BLOB]) > 0 for blob in range(3))


@pytest.mark.parametrize("Estimator", [cc.CentralityMDS, cc.CentralityLLE, cc.CentralityMap])
def test_round_clusters_have_no_stripes(Estimator):
    table, blob = make_blobs(300, n_features=30, centers=3, random_state=0)
    model = Estimator(random_state=0).fit(table)
    for number in range(3):
        radii = np.sort(model.radii_[blob == number])
        # Rings that count the steps from one row leave wide gaps, even among the middle rows.
        assert np.diff(radii[2:-2]).max() < 0.15 * np.ptp(radii)
    edges = model.layout_.network.edge_list
    assert np.array_equal(blob[edges[:, 0]], blob[edges[:, 1]])
    drawn = cdist(model.embedding_, model.embedding_) + np.diag(np.full(300, np.inf))
    assert np.mean(blob[drawn.argmin(axis=1)] == blob) > 0.97


def test_a_small_remote_cluster_is_not_central():
    table = np.random.default_rng(0).normal(size=(415, 40))
    table[400:] = 0.1 * table[400:] + 1.8
    values = measured(cc.ClosenessCentrality(), table)
    assert values[400:].max() < np.median(values[:400])


@pytest.mark.parametrize(
    "options", [{"solver": "pivot", "n_pivots": 20}, {"dissimilarity": "commute_time"}]
)
def test_clusters_stay_apart_with_pivots_and_with_walks(monkeypatch, options):
    monkeypatch.setattr("sklearn_ccembed._graph.distances.SMALL", 0)
    monkeypatch.setattr(clusters, "_JOINING_ROWS", 8)
    for model in (cc.CentralityMDS(**options), cc.CentralityLLE()):
        points = model.set_params(random_state=0).fit_transform(X)
        drawn = cdist(points, points) + np.diag(np.full(len(X), np.inf))
        assert np.mean(BLOB[drawn.argmin(axis=1)] == BLOB) > 0.9


@pytest.mark.slow
@pytest.mark.parametrize("centers", [1, 3])
@pytest.mark.parametrize("name", ["closeness", "harmonic"])
def test_large_tables_are_sampled_and_say_so(monkeypatch, name, centers):
    table, _ = make_blobs(1100, n_features=10, centers=centers, random_state=0)
    exact = cc.CentralityLLE(centrality=name).fit(table)
    monkeypatch.setattr(sampling, "_EXACT_WORK_WEIGHTED", 1)
    sampled = cc.CentralityLLE(centrality=name).fit(table)
    assert record_of(sampled.layout_).is_sampled
    assert not record_of(exact.layout_).is_sampled
    assert record_of(sampled.layout_).has_exact_leaders == (centers == 1)
    np.testing.assert_allclose(sampled.centrality_, exact.centrality_, rtol=0.08)
    assert spearmanr(sampled.centrality_, exact.centrality_)[0] > 0.98


@pytest.mark.parametrize("metric", ["euclidean", "cityblock"])
def test_density_is_one_over_the_mean_distance_to_the_nearest(metric):
    distances = cdist(X, X, metric)
    expected = 1 / np.sort(distances, axis=1)[:, 1:8].mean(axis=1)
    model = cc.CentralityLLE(centrality="density", n_neighbors=7, metric=metric)
    np.testing.assert_allclose(model.fit(X).centrality_, expected)
    pipe = make_pipeline(cc.DensityCentrality(), cc.CentralityLLE(n_neighbors=7, metric=metric))
    np.testing.assert_allclose(pipe.fit(X)[-1].centrality_, expected)
    np.testing.assert_allclose(
        model.set_params(metric="precomputed").fit(distances).centrality_, expected
    )


@pytest.mark.parametrize("Estimator", [cc.CentralityMDS, cc.CentralityLLE, cc.CentralityMap])
def test_a_new_row_gets_its_own_density(Estimator):
    model = Estimator(centrality="density", random_state=0).fit(X)
    typical = X[BLOB == 0].mean(axis=0)
    inner, outer = np.linalg.norm(model.transform([typical, typical + 4]), axis=1)
    assert inner < np.quantile(model.radii_, 0.1)
    assert outer == pytest.approx(model.radii_.max())


def test_density_refuses_a_graph_but_an_attribute_keeps_the_name(karate):
    with pytest.raises(ValueError, match="feature table, but X is a graph"):
        cc.CentralityLLE(centrality="density").fit(karate)
    graph = karate.copy()
    for node in graph:
        graph.nodes[node]["density"] = node
    assert cc.CentralityLLE(centrality="density").fit(graph).centrality_.tolist() == list(range(34))


def set_large(monkeypatch, n_rows):
    monkeypatch.setattr(large_tables, "MOST_ROWS_COMPARED", n_rows)
    monkeypatch.setattr(neighbours, "MOST_ROWS_COMPARED", n_rows)


WIDE = np.random.default_rng(0).normal(size=(600, 20)) + 1e8
NEAREST = np.argsort(cdist(WIDE, WIDE), axis=1)[:, 1:11]


def test_without_pynndescent_a_large_table_is_searched_exactly(monkeypatch, recwarn):
    monkeypatch.setitem(sys.modules, "pynndescent", None)
    set_large(monkeypatch, 600)
    neighbours.nearest_rows(WIDE, None, 10, "euclidean", None)
    assert not recwarn
    set_large(monkeypatch, 599)
    with pytest.warns(UserWarning, match=r"600 rows.*sklearn-ccembed\[large\]"):
        _, others = neighbours.nearest_rows(WIDE, None, 10, "euclidean", None)
    np.testing.assert_array_equal(others, NEAREST)


@pytest.mark.slow
def test_pynndescent_finds_nearly_all_neighbours_whatever_n_jobs(monkeypatch):
    pynndescent = pytest.importorskip("pynndescent")
    searches = []
    search = pynndescent.NNDescent

    def counted(*arguments, **options):
        searches.append(options)
        return search(*arguments, **options)

    monkeypatch.setattr(pynndescent, "NNDescent", counted)
    set_large(monkeypatch, 599)
    distances, others = neighbours.nearest_rows(WIDE, None, 10, "euclidean", 1)
    np.testing.assert_array_equal(
        neighbours.nearest_rows(WIDE, None, 10, "euclidean", 2)[1], others
    )
    assert len(searches) == 2
    assert np.mean([np.isin(*pair) for pair in zip(others, NEAREST)]) > 0.97
    np.testing.assert_allclose(distances, np.take_along_axis(cdist(WIDE, WIDE), others, 1))


@pytest.mark.parametrize("metric", large_tables.LARGE_METRICS)
def test_the_distances_to_found_rows_are_scipys(metric):
    expected = cdist(X[:1], X, metric.replace("manhattan", "cityblock"))[0]
    np.testing.assert_allclose(large_tables._paired(X[:1], X, metric), expected, atol=1e-12)
