"""Where transform puts the new rows of a table, by the formulas written out."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

from sklearn_ccembed import DensityCentrality, LinearRadius

FITTED, NEW = np.split(np.random.default_rng(0).normal(size=(50, 3)), [40])
N_NEIGHBORS = 6


def nearest(rows):
    distances = cdist(rows, FITTED)
    others = np.argsort(distances, axis=1)[:, :N_NEIGHBORS]
    return np.take_along_axis(distances, others, axis=1), others


def linear_radii(fit, centrality):
    low, high = fit.centrality_.min(), fit.centrality_.max()
    return fit.radii_.max() * np.clip((high - centrality) / (high - low), 0, 1)


@pytest.mark.parametrize("form", ["dense", "sparse", "precomputed"])
def test_neighbours_count_by_their_inverse_squared_distance(Estimator, form):
    fitted, new = {
        "dense": (FITTED, NEW),
        "sparse": (sparse.csr_array(FITTED), sparse.csr_array(NEW)),
        "precomputed": (cdist(FITTED, FITTED), cdist(NEW, FITTED)),
    }[form]
    dissimilarity = "precomputed" if form == "precomputed" else "auto"
    fit = Estimator(dissimilarity=dissimilarity, n_neighbors=N_NEIGHBORS, random_state=0)
    fit.set_params(centrality=FITTED[:, 0]).fit(fitted)  # Given values, which no row can measure.

    expected = []
    for distances, others in zip(*nearest(NEW)):
        point = np.average(fit.embedding_[others], axis=0, weights=1 / distances**2)
        centrality = np.average(fit.centrality_[others], weights=1 / distances**2)
        expected.append(linear_radii(fit, centrality) * point / np.linalg.norm(point))
    np.testing.assert_allclose(fit.transform(new), expected, atol=1e-6)


def test_density_is_that_of_a_rows_own_nearest_rows(Estimator):
    fit = Estimator(centrality=DensityCentrality(), n_neighbors=N_NEIGHBORS).fit(FITTED)
    to_others = np.sort(cdist(FITTED, FITTED), axis=1)[:, 1 : N_NEIGHBORS + 1]
    np.testing.assert_allclose(fit.centrality_, 1 / to_others.mean(axis=1))
    expected = linear_radii(fit, 1 / nearest(NEW)[0].mean(axis=1))
    np.testing.assert_allclose(np.linalg.norm(fit.transform(NEW), axis=1), expected, atol=1e-9)


@pytest.mark.parametrize("radius", ["exponential", LinearRadius(vmin=0, vmax=5)], ids=str)
def test_an_outlier_lands_on_the_outer_fitted_ring(Estimator, radius):
    fit = Estimator(centrality="density", radius=radius).fit(FITTED)
    assert np.linalg.norm(fit.transform([[50, 0, 0]])) == pytest.approx(fit.radii_.max())
