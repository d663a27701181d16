"""Wedges, untangling, tiny components and lanes."""

import networkx as nx
import numpy as np
import pytest

from sklearn_ccembed import CentralityLLE, CentralityMDS, Communities
from sklearn_ccembed._lle.eigen import eigh
from sklearn_ccembed.metrics import edge_crossings
from tests.helpers import assert_on_rings, hops, plain_stress

BOTH = pytest.mark.parametrize("cls", [CentralityMDS, CentralityLLE])


def assert_in_wedges(fit):
    layout = fit.layout_
    wedges = {wedge.label: wedge for wedge in layout.wedges}
    for group, (x, y) in zip(layout.groups, layout.positions):
        _, start, stop = wedges[str(group)]
        assert (
            not (x or y) or (np.arctan2(y, x) - start + 1e-9) % (2 * np.pi) <= stop - start + 2e-9
        )


@pytest.fixture(scope="module")
def clustered():
    graph = nx.powerlaw_cluster_graph(300, 2, 0.7, seed=0)
    parts = nx.community.louvain_communities(graph, seed=0)
    return graph, {node: k for k, part in enumerate(parts) for node in part}


def test_stress_is_solved_inside_wedges(clustered):
    graph, groups = clustered
    fit = CentralityMDS(groups=groups, untangle=False, random_state=0).fit(graph)
    assert_on_rings(fit)
    assert_in_wedges(fit)
    angles = np.arctan2(*fit.embedding_.T[::-1])
    for label, start, stop in fit.layout_.wedges:
        rows = np.flatnonzero(fit.layout_.groups == int(label))
        rows = rows[np.argsort((angles[rows] - start + 1e-6) % (2 * np.pi))]
        angles[rows] = np.linspace(start, stop, len(rows))
    even = fit.radii_[:, None] * np.column_stack((np.cos(angles), np.sin(angles)))
    assert plain_stress(hops(graph), fit.embedding_) < 0.99 * plain_stress(hops(graph), even)


@BOTH
def test_untangling_in_wedges(cls, clustered):
    graph, groups = clustered
    plain, untangled = (
        cls(groups=groups, untangle=u, random_state=0).fit(graph) for u in (False, True)
    )
    assert_on_rings(untangled)
    assert_in_wedges(untangled)
    assert edge_crossings(graph, untangled.embedding_) < 0.9 * edge_crossings(
        graph, plain.embedding_
    )


@pytest.mark.slow
@BOTH
@pytest.mark.parametrize(("n", "asked"), [(7000, "auto"), (20_000, True)])
def test_untangling_a_large_graph_on_samples(cls, n, asked):
    graph = nx.powerlaw_cluster_graph(n, 2, 0.5, seed=0)
    plain, untangled = (
        cls(centrality="degree", untangle=u, random_state=0).fit(graph) for u in (False, asked)
    )
    assert_on_rings(untangled)
    assert edge_crossings(graph, untangled.embedding_) < 0.95 * edge_crossings(
        graph, plain.embedding_
    )
    assert untangled.stress_ < 1.04 * plain.stress_


def test_lle_untangles_only_on_its_rings(karate):
    with pytest.raises(ValueError, match="untangle=True needs.*spread=False"):
        CentralityLLE(spread=False, untangle=True).fit(karate)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cls", "n"), [(CentralityMDS, 2100), (CentralityMDS, 21_000), (CentralityLLE, 81_000)]
)
def test_threads_share_the_sweeps_without_changing_them(cls, n):
    graph = nx.to_scipy_sparse_array(nx.barabasi_albert_graph(n, 2, seed=0))
    one, three = (cls(centrality="degree", n_jobs=k, random_state=0).fit(graph) for k in (1, 3))
    np.testing.assert_array_equal(one.embedding_, three.embedding_)


@pytest.mark.slow
@BOTH
@pytest.mark.parametrize("dissimilarity", ["shortest_path", "commute_time", "shared_neighbors"])
def test_tiny_components_are_fanned_out_side_by_side(cls, dissimilarity):
    trees = [nx.balanced_tree(2, 1 + k % 3) for k in range(300)]
    forest = nx.disjoint_union_all(trees)
    fit = cls(dissimilarity=dissimilarity, random_state=0).fit(forest)
    assert_on_rings(fit)
    assert fit.n_iter_ > 0
    assert len(np.unique(fit.embedding_.round(9), axis=0)) == len(forest)
    fanned = forest.subgraph(set(forest) - set(range(10, 25)))  # The largest is swept.
    assert edge_crossings(fanned, fit.embedding_[list(fanned)]) == 0
    if cls is CentralityLLE:
        np.testing.assert_allclose(fit.weights_.sum(axis=1), 1)
        assert all(forest.has_edge(*pair) for pair in zip(*fit.weights_.nonzero()))


def test_a_tiny_component_has_the_weights_that_it_would_have_alone():
    part = nx.lollipop_graph(4, 4)
    values = np.linspace(0, 1, 8)
    options = dict(radius=lambda c: 2 - c, random_state=0)
    alone = CentralityLLE(centrality=values, **options).fit(part)
    many = CentralityLLE(centrality=np.tile(values, 150), **options)
    many.fit(nx.disjoint_union_all([part] * 150))
    np.testing.assert_allclose(
        many.weights_[-8:, -8:].toarray(), alone.weights_.toarray(), atol=1e-6
    )


@pytest.mark.parametrize("size", [2, 5, 12])
def test_tiny_eigenproblems_match_lapack(size):
    matrices = np.random.default_rng(0).integers(-1, 2, (3100, size, size)).astype(float)
    matrices += matrices.transpose(0, 2, 1)
    values, vectors = eigh(matrices)
    np.testing.assert_allclose(np.sort(values), np.linalg.eigvalsh(matrices), atol=1e-9)
    rebuilt = vectors * values[:, None] @ vectors.transpose(0, 2, 1)
    np.testing.assert_allclose(rebuilt, matrices, atol=1e-8)


@pytest.mark.parametrize("found", [False, True])
def test_a_warm_start_keeps_solved_wedges(clustered, found):
    graph, groups = clustered
    groups = Communities(random_state=0) if found else groups
    fit = CentralityMDS(groups=groups, warm_start=True, random_state=0)
    before, after = (fit.fit_transform(graph) @ [1, 1j] for _ in range(2))
    assert np.abs(np.angle(after * before.conj())).mean() < 0.03
