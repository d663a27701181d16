"""The estimators against the lines of numpy that the manual prints."""

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

from sklearn_ccembed import CentralityLLE, CentralityMDS, CommuteTimeDistance
from tests import paper
from tests.helpers import PAPER_MDS, hops

ONE_SWEEP = np.inf  # As a tolerance.


def random_start(p):
    return np.random.default_rng(0).standard_normal((34, p))


@pytest.mark.parametrize("p", [2, 3])
@pytest.mark.parametrize("lam", [0, 7.5])
def test_algorithms_1_and_2(karate, p, lam):
    measure = CommuteTimeDistance()
    delta = np.asarray(measure.transform(karate))
    A = nx.to_numpy_array(karate, weight=None)
    start = random_start(p)
    start[5] = start[4]  # The second case of equation (8).
    options = dict(dissimilarity=measure, smoothness=lam, init=start, **PAPER_MDS)

    fit = CentralityMDS(p, tol=0, max_iter=1, **options).fit(karate)
    expected = paper.mds(start, delta, fit.radii_, ONE_SWEEP, A, lam)
    assert_allclose(fit.embedding_, expected, atol=1e-10)

    fit = CentralityMDS(p, tol=0.01, max_iter=500, **options).fit(karate)
    expected = paper.mds(start, delta, fit.radii_, 0.01 * np.linalg.norm(fit.radii_), A, lam)
    assert fit.n_iter_ > 2
    assert_allclose(fit.embedding_, expected, atol=1e-8)
    assert fit.loss_curve_[-1] == pytest.approx(paper.mds_cost(expected, delta, A, lam))


def test_equation_14_leaves_a_node_inside_its_ring(karate):
    start = random_start(2)
    options = dict(radius=lambda c: 4 * (1 - c), init=start, tol=0, max_iter=1)
    fit = CentralityMDS(**options, **PAPER_MDS).fit(karate)
    expected = paper.mds(start, hops(karate), fit.radii_, ONE_SWEEP)
    assert_allclose(fit.embedding_, expected, atol=1e-10)
    on_rings = CentralityMDS(**options, **PAPER_MDS | {"constraint": "sphere"}).fit(karate)
    assert not np.allclose(on_rings.embedding_, expected, atol=0.1)


@pytest.mark.parametrize(("n_hops", "reg"), [(1, 0.02), (1, 1.0), (2, 0.1)])
def test_the_weights_of_algorithm_3(n_hops, reg):
    graph = nx.les_miserables_graph()
    delta = hops(graph)
    neighbours = [np.flatnonzero((row > 0) & (row <= n_hops)) for row in delta]
    fit = CentralityLLE(n_hops=n_hops, reg=reg, radius="rank", spread=False).fit(graph)
    expected = paper.lle_weights(delta, neighbours, fit.radii_, reg)
    assert_allclose(fit.weights_.toarray(), expected, atol=1e-8)


@pytest.mark.parametrize(
    ("f", "expected"),
    [(0.5, [0.5, 0.5]), (1.0, [1.0, 0.0]), (3.0, [2.0, -1.0])],
    ids=["infeasible", "on the ring", "inside the ring"],
)
def test_the_printed_weights_solve_a_problem_by_hand(f, expected):
    # Of the line through (1, 0) and (0, 1), the point within f of the origin nearest to (2, -1).
    assert_allclose(paper.node_weights(np.eye(2), np.array([2.0, -1.0]), f), expected, atol=1e-12)


@pytest.mark.parametrize("p", [2, 3])
def test_the_sweeps_of_algorithm_3(karate, p):
    start = random_start(p)
    fit = CentralityLLE(p, spread=False, init=start, tol=0, max_iter=1).fit(karate)
    W = fit.weights_.toarray()
    assert_allclose(fit.embedding_, paper.lle(start, W, fit.radii_, ONE_SWEEP), atol=1e-10)

    fit = CentralityLLE(p, spread=False, init=start, tol=0.1, max_iter=500).fit(karate)
    expected = paper.lle(start, W, fit.radii_, 0.1 * np.linalg.norm(fit.radii_))
    assert fit.n_iter_ > 2
    assert_allclose(fit.embedding_, expected, atol=1e-8)
