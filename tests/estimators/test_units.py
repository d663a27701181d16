"""The unit of length changes nothing but the scale."""

import networkx as nx
import numpy as np
import pytest

from tests.helpers import assert_on_rings, hops, least_gap


@pytest.mark.parametrize("unit", [1 / 64, 64])
def test_min_separation_is_a_share_of_the_outer_radius(Estimator, unit):
    model = Estimator(dissimilarity="precomputed", random_state=0)
    matrix = unit * hops(nx.les_miserables_graph())
    assert least_gap(model.fit(matrix)) < 0.06
    assert_on_rings(model.set_params(min_separation=0.06).fit(matrix))
    assert 0.06 <= least_gap(model) < 0.08


@pytest.mark.parametrize("unit", [1 / 64, 64])
@pytest.mark.parametrize("radius", ["linear", "log", "rank", "exponential", "auto"])
def test_rings_grow_with_the_dissimilarities(Estimator, karate, radius, unit):
    model = Estimator(dissimilarity="precomputed", radius=radius, random_state=0)
    radii = model.fit(hops(karate)).radii_
    np.testing.assert_allclose(model.fit(unit * hops(karate)).radii_, unit * radii, atol=1e-9)
