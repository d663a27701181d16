"""A table gets wedges only where gaps in density part its rows."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from scipy.stats import norm
from sklearn.datasets import (
    load_breast_cancer,
    load_digits,
    load_iris,
    make_blobs,
    make_circles,
    make_s_curve,
)
from sklearn.metrics import adjusted_rand_score
from sklearn.preprocessing import scale

from sklearn_ccembed import CentralityMap
from sklearn_ccembed._fit.wedges.clusters import find_clusters
from sklearn_ccembed._graph.communities.gaps import PROOF_IN_A_MESH, USUAL_PROOF, has_gap
from sklearn_ccembed._input.source import read_source
from sklearn_ccembed._measures.tables import mean_squares_to_groups
from sklearn_ccembed._measures.transformers import graph_of

NONE = np.empty(0)


def network_of(table, metric="euclidean"):
    return read_source(table, "features", metric).to_network()


def clusters_of(table, metric="euclidean"):
    network = network_of(table, metric)
    labels, evidence = find_clusters(network, graph_of(network))
    return labels, evidence.verdict


def bell(count):
    return norm.ppf((np.arange(count) + 0.5) / count)


def cloud(*shape):
    return np.random.default_rng(0).normal(size=shape)


@pytest.mark.parametrize(
    ("count", "distance", "proof", "expected"),
    [
        (5000, 2.5, USUAL_PROOF, False),  # Sure, but shallow.
        (5000, 3.2, USUAL_PROOF, True),
        (30, 3.5, USUAL_PROOF, False),  # Deep, but it may be luck.
        (30, 4.2, USUAL_PROOF, True),
        (30, 4.2, PROOF_IN_A_MESH, False),
        (10, 7.0, PROOF_IN_A_MESH, True),
        (500, 4.2, PROOF_IN_A_MESH, True),
    ],
)
def test_a_valley_must_be_deep_and_more_than_luck(count, distance, proof, expected):
    assert has_gap(bell(count), bell(count) + distance, NONE, proof) == expected


def test_other_rows_can_fill_a_valley():
    assert not has_gap(bell(500), bell(500) + 4.2, bell(500) + 2.1, USUAL_PROOF)


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_matrix])
@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_mean_squares_leave_out_the_row_itself(form, metric):
    table = cloud(30, 4) + 2
    labels = np.arange(30) % 3
    squares = cdist(table, table, metric) ** 2
    np.fill_diagonal(squares, np.nan)
    expected = np.column_stack([np.nanmean(squares[:, labels == k], axis=1) for k in range(3)])
    mean_squares = mean_squares_to_groups(network_of(form(table), metric), labels)
    found = np.column_stack([mean_squares(np.arange(30), k) for k in range(3)])
    np.testing.assert_allclose(found, expected, atol=1e-9)


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("shape", [(150, 10), (1000, 10), (1000, 20), (100, 2000)])
def test_one_cloud_has_no_gaps(shape, metric):
    assert clusters_of(cloud(*shape), metric)[1] in ("no gaps", "mesh")


def test_classes_that_run_into_each_other_have_no_gaps():
    assert clusters_of(scale(load_breast_cancer().data))[1] == "no gaps"


@pytest.mark.parametrize("n_rows", [300, 600, 900])
def test_chance_holes_in_a_sheet_are_no_gaps(n_rows):
    assert clusters_of(make_s_curve(n_rows, random_state=n_rows)[0])[1] == "mesh"


@pytest.mark.parametrize(
    ("table", "least"),
    [
        (make_blobs(2000, 10, centers=2, cluster_std=4, random_state=0), 0.95),
        (make_circles(1000, noise=0.05, factor=0.5, random_state=0), 0.99),
        (load_digits(return_X_y=True), 0.75),
    ],
)
def test_clusters_come_out_whole(table, least):
    labels, verdict = clusters_of(table[0])
    assert verdict == "gaps"
    assert adjusted_rand_score(table[1], labels) > least


@pytest.mark.parametrize(("n_apart", "verdict"), [(15, "no gaps"), (25, "gaps")])
def test_a_few_outliers_are_no_cluster(n_apart, verdict):
    table = cloud(600, 20)
    table[:n_apart] += 10
    assert clusters_of(table)[1] == verdict


@pytest.mark.parametrize("groups", ["auto", "communities"])
def test_the_map_of_a_cloud_says_so_in_the_words_of_a_table(groups):
    layout = CentralityMap(groups=groups, random_state=0).fit(cloud(200, 10)).layout_
    assert bool(layout.wedges) == (groups == "communities")
    assert "no clear gaps" in layout.note
    assert "one cloud" in layout.explain()
    assert "node" not in layout.explain()


def test_a_separate_cluster_keeps_its_wedge_among_repeated_rows():
    table, species = (np.repeat(values, 3, axis=0) for values in load_iris(return_X_y=True))
    layout = CentralityMap(random_state=0).fit(table).layout_
    assert layout.wedges
    assert not set(layout.groups[species == 0]) & set(layout.groups[species > 0])


@pytest.mark.parametrize(("shift", "n_wedges"), [(0, 0), (3, 2)])
def test_a_matrix_of_distances_is_judged_as_its_table_is(shift, n_wedges):
    table = cloud(150, 10)
    table[:75] += shift
    model = CentralityMap(dissimilarity="precomputed", random_state=0).fit(cdist(table, table))
    assert len(model.layout_.wedges) == n_wedges
