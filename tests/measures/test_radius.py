import numpy as np
import pytest
from scipy.stats import rankdata

from sklearn_ccembed import CentralityMDS, ExponentialRadius, LinearRadius, RankRadius


def test_linear_divides_by_the_range():
    np.testing.assert_allclose(LinearRadius().fit_transform([2, 3, 6], diameter=8), [4, 3, 0])
    np.testing.assert_allclose(LinearRadius(outer=5, inner=1).fit_transform([2, 3, 6]), [5, 4, 1])


def test_fixed_scale_clips():
    radii = LinearRadius(outer=1, vmin=0, vmax=10).fit_transform([-5, 2, 5])
    np.testing.assert_allclose(radii, [1, 0.8, 0.5])


@pytest.mark.parametrize("cls", [LinearRadius, RankRadius])
def test_tied_leaders_get_a_ring_inside_the_next(cls):
    radii = cls().fit_transform([0, 0.99, 1, 1])
    assert 0 < radii[3] == radii[2] < radii[1] < radii[0] == 1


@pytest.mark.parametrize("cls", [LinearRadius, RankRadius, ExponentialRadius])
def test_constant_centrality_gives_one_circle(cls):
    assert cls().fit_transform([3, 3, 3], diameter=4).tolist() == [2, 2, 2]


def test_exponential_and_rank():
    c = np.array([1.0, 2.0, 101.0])
    np.testing.assert_allclose(
        ExponentialRadius(2, 3).fit_transform(c), 2 * np.exp(-3 * (c - 1) / 100)
    )
    np.testing.assert_allclose(ExponentialRadius(2, 3, False).fit_transform(c), 2 * np.exp(-3 * c))
    np.testing.assert_allclose(RankRadius().fit_transform(c), [1, 0.5, 0])


@pytest.mark.parametrize("values", [[1, 2, 2, 2, 3, 9], [0, 0, 0, 5, 7, 7, 8], [4, 1, 1, 3, 2, 3]])
def test_ties_share_their_mean_rank(values):
    ranks = rankdata(values)
    expected = (ranks.max() - ranks) / np.ptp(ranks)
    np.testing.assert_allclose(RankRadius().fit_transform(values), expected)


def test_outer_radius_is_half_the_largest_dissimilarity(karate):
    assert CentralityMDS().fit(karate).radii_.max() == 2.5


@pytest.mark.parametrize(
    ("radius", "message"),
    [
        (lambda c: 0.5 - c, "not negative"),
        (lambda c: c * np.nan, "finite"),
        (lambda c: c[:3], "one radius per"),
        (lambda c: 0 * c, "0 for every node"),
        (LinearRadius(outer=1, inner=2), "inner must not exceed"),
        (LinearRadius(vmin=2, vmax=1), "vmin must be below"),
        (ExponentialRadius(beta=-1), "beta"),
    ],
)
def test_bad_maps(karate, radius, message):
    with pytest.raises(ValueError, match=message):
        CentralityMDS(radius=radius).fit(karate)
