"""Copies of a row have one ring and one place, and still count as rows."""

import pickle

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist, pdist
from sklearn.metrics import pairwise_distances
from sklearn.neighbors import kneighbors_graph

from sklearn_ccembed import (
    CentralityLLE,
    CentralityMap,
    CentralityMDS,
    DensityCentrality,
    FocusCentrality,
)

RNG = np.random.default_rng(0)
DISTINCT = RNG.normal(size=(60, 4))
# Fewer copies than neighbours, and more, in no order.
KIND = RNG.permutation(np.r_[np.arange(60), [0] * 30, [1] * 3, 2])
X = DISTINCT[KIND]
FIRST = np.unique(KIND, return_index=True)[1]
NEW = RNG.normal(size=(8, 4))

each_estimator = pytest.mark.parametrize("cls", [CentralityMDS, CentralityLLE, CentralityMap])


def assert_one_place(model):
    for values in (model.centrality_, model.radii_, model.embedding_):
        np.testing.assert_array_equal(values, values[FIRST][KIND])
    assert pdist(model.embedding_[FIRST]).min() > 0


@each_estimator
@pytest.mark.parametrize(
    ("rows", "settings"),
    [
        (X, {}),
        (sparse.csr_array(X), {}),
        (X * 2.0 ** RNG.integers(4, size=(len(X), 1)), {"metric": "cosine"}),
        (X, {"metric": "mahalanobis", "groups": "communities"}),
        (X, {"dissimilarity": "commute_time"}),
        (X, {"radius": "fitted"}),
        (X, {"n_components": 3}),
        (pairwise_distances(X), {"dissimilarity": "precomputed"}),
        (kneighbors_graph(X, 40, mode="distance"), {"metric": "precomputed"}),
    ],
)
def test_copies_have_one_place(cls, rows, settings):
    if cls is CentralityLLE and settings.get("radius") == "fitted":
        settings = {"radius": "rank"}
    assert_one_place(cls(random_state=0, **settings).fit(rows))


@pytest.mark.parametrize("name", ["betweenness", "eigenvector", "core_number", "bridge"])
def test_copies_have_one_ring_by_any_measure(name):
    assert_one_place(CentralityMap(centrality=name, random_state=0).fit(X))


@pytest.mark.parametrize("name", ["density", "degree", "pagerank", "harmonic"])
def test_many_copies_make_a_dense_spot_whatever_their_order(name):
    model = CentralityMDS(centrality=name, random_state=0)
    values = model.fit(X).centrality_
    assert KIND[values.argmax()] == 0
    np.testing.assert_allclose(model.fit(X[::-1]).centrality_[::-1], values, rtol=1e-6)


def test_closeness_counts_every_copy():
    paths = shortest_path(kneighbors_graph(DISTINCT, 10, mode="distance"), directed=False)
    expected = (len(X) - 1) / paths[np.ix_(KIND, KIND)].sum(axis=1)
    np.testing.assert_allclose(CentralityMDS().fit(X).centrality_, expected, rtol=1e-3)


def test_density_counts_every_copy():
    density = DensityCentrality()
    fitted = np.asarray(density.fit_transform(X)).ravel()
    means = np.sort(cdist(X, X), axis=1)[:, 1:11].mean(axis=1)
    np.testing.assert_allclose(fitted[KIND > 0], 1 / means[KIND > 0], rtol=1e-3)
    rows = np.vstack((NEW, DISTINCT[0] + 0.01))
    means = np.sort(cdist(rows, X), axis=1)[:, :10].mean(axis=1)
    np.testing.assert_allclose(np.asarray(density.transform(rows)).ravel(), 1 / means)


@each_estimator
@pytest.mark.parametrize("n_kinds", [1, 2, 5])
def test_a_table_of_copies_alone(cls, n_kinds):
    kind = np.arange(150) % n_kinds
    model = cls(random_state=0).fit(np.eye(5)[kind])
    np.testing.assert_array_equal(model.embedding_, model.embedding_[kind])
    assert np.all(pdist(model.embedding_[:n_kinds]) > 0.1 * model.radii_.max())
    assert np.isfinite(model.transform(np.ones((1, 5)))).all()


@each_estimator
@pytest.mark.parametrize("matrix", [False, True])
def test_a_new_copy_lands_on_the_fitted_ones(cls, matrix):
    model = cls(random_state=0, metric="precomputed" if matrix else "euclidean")
    model = pickle.loads(pickle.dumps(model.fit(cdist(X, X) if matrix else X)))
    placed = model.transform(cdist(DISTINCT, X) if matrix else DISTINCT)
    np.testing.assert_array_equal(placed, model.embedding_[FIRST])


@each_estimator
def test_scores_groups_and_a_gap_tell_copies_apart(cls):
    copies = np.flatnonzero(KIND == 0)
    side = np.arange(len(X)) % 2
    for settings in ({"centrality": X[:, 0] + side}, {"groups": side}):
        places = cls(random_state=0, **settings).fit_transform(X)[copies]
        _, numbers = np.unique(places, axis=0, return_inverse=True)
        np.testing.assert_array_equal(
            numbers.ravel() == numbers[0], side[copies] == side[copies[0]]
        )
        assert numbers.max() == 1
    model = cls(centrality=-X[:, 1], min_separation=0.005, random_state=0).fit(X)
    assert pdist(model.embedding_[copies]).min() > 0.0049 * model.radii_.max()


def test_a_given_start_a_warm_start_and_weights_cover_all_rows():
    model = CentralityLLE(init=RNG.normal(size=(len(X), 2)), warm_start=True).fit(X)
    assert_one_place(model.fit(X))
    weights = model.weights_.toarray()
    assert weights.shape == (len(X), len(X))
    np.testing.assert_array_equal(weights, weights[FIRST][KIND])
    np.testing.assert_allclose(weights.sum(axis=1), 1, atol=1e-4)


def test_near_rows_of_a_matrix_are_no_copies_beside_a_far_one():
    rows = np.vstack((DISTINCT, np.full(4, 1e8)))
    model = CentralityMDS(dissimilarity="precomputed", centrality="density").fit(cdist(rows, rows))
    assert len(np.unique(model.centrality_)) == len(rows)


def test_a_map_leaves_no_hole_for_copies_that_lead():
    rows = np.vstack((RNG.normal(size=(200, 3)), np.zeros((40, 3))))
    assert CentralityMap(random_state=0).fit(rows).radii_[-1] < 0.1
    assert CentralityMap(min_separation=0.01, random_state=0).fit(rows).radii_[-1] > 0.1


def test_the_copies_of_a_focus_are_the_focus():
    last_copy = int(np.flatnonzero(KIND == 1)[-1])
    model = CentralityMap(centrality=FocusCentrality(last_copy), random_state=0).fit(X)
    assert_one_place(model)
    np.testing.assert_array_equal(model.centrality_ == 0, KIND == 1)
