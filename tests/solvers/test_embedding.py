"""The map of a table ends with neighbour embedding, on the rings and inside the wedges."""

import pickle
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist
from sklearn.datasets import load_digits, make_blobs, make_swiss_roll
from sklearn.manifold import trustworthiness
from sklearn.model_selection import train_test_split
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from sklearn_ccembed import CentralityLLE, CentralityMap, as_network
from sklearn_ccembed._base.geometry import angles_of, wrap
from sklearn_ccembed._map import embedding, repulsion, stages
from sklearn_ccembed._measures.transformers import graph_of

DIGITS, CLASSES = load_digits(return_X_y=True)
FEW = DIGITS[:500]


def fit(X=FEW, **options):
    return CentralityMap(random_state=0, **options).fit(X)


@pytest.fixture(scope="module")
def model():
    return fit()


@pytest.mark.parametrize(("cell", "most_error"), [(repulsion._CELL, 0.2), (0.1, 0.03)])
def test_the_mesh_gives_the_repulsion_of_all_pairs(cell, most_error):
    points, _ = make_blobs(600, centers=[[-9, 0], [6, 8], [5, -9]], cluster_std=3, random_state=0)
    weights = 1 / (1 + cdist(points, points, "sqeuclidean"))
    offsets = points[:, None] - points
    expected = len(points) * np.einsum("ij,ijk->ik", weights**2, offsets) / weights.sum()
    with mock.patch.object(repulsion, "_CELL", cell):
        mesh = repulsion.Mesh(np.linalg.norm(points, axis=1).max())
    error = np.linalg.norm(mesh.repulsion(points) - expected) / np.linalg.norm(expected)
    assert error < most_error


def test_a_node_does_not_push_itself():
    assert np.abs(repulsion.Mesh(5.0).repulsion(np.array([[3.3, -1.2]]))).max() < 1e-5


def test_it_keeps_more_neighbours(model):
    with mock.patch.object(stages, "embed_neighbours", side_effect=lambda at, *_: at):
        without = fit()
    lost = [1 - trustworthiness(FEW, m.embedding_, n_neighbors=10) for m in (model, without)]
    assert lost[0] < 0.85 * lost[1]


def test_rows_stay_on_their_rings(model):
    with mock.patch.object(stages, "embed_neighbours", side_effect=lambda at, *_: at):
        without = fit()
    radii = np.linalg.norm(model.embedding_, axis=1)
    np.testing.assert_allclose(radii, np.linalg.norm(without.embedding_, axis=1), atol=1e-12)
    assert np.all(np.diff(radii[np.argsort(model.centrality_)]) <= 1e-12)


def test_rows_stay_in_the_wedges_of_given_groups():
    groups = np.arange(len(FEW)) % 3  # Most of a row's neighbours pull it out.
    layout = fit(groups=groups).layout_
    limits = {wedge.label: wedge[1:] for wedge in layout.wedges}
    own = np.array([limits[str(group)] for group in groups])
    offsets = np.abs(wrap(angles_of(layout.positions) - own.mean(axis=1)))
    off_centre = layout.positions.any(axis=1)
    assert np.all((offsets <= np.ptp(own, axis=1) / 2 + 1e-9)[off_centre])


def test_threads_change_nothing(model):
    np.testing.assert_array_equal(fit(n_jobs=2).embedding_, model.embedding_)


@pytest.mark.parametrize("groups", ["auto", None])
def test_a_warm_start_keeps_the_rows_near_their_places(groups):
    model = fit(warm_start=True, groups=groups)
    before = model.embedding_.copy()
    after = model.fit_transform(DIGITS[:505])[:500]
    assert np.median(np.abs(wrap(angles_of(after) - angles_of(before)))) < 0.06


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "Neighbour embedding: it turns"),
        ({"groups": None}, "Neighbour embedding: it turns"),
        ({"method": "lle"}, "Neighbour embedding: it turns"),
        ({"method": "mds"}, "Neighbour embedding: none.\n  You asked for MDS"),
        ({"n_components": 3}, "Neighbour embedding: none.\n  It is done only in two"),
    ],
)
def test_the_record_tells_whether_it_was_done(options, words):
    with mock.patch.object(stages, "embed_neighbours", wraps=stages.embed_neighbours) as embed:
        explanation = fit(DIGITS[:300], **options).layout_.explain()
    assert words in explanation
    assert embed.called == ("it turns" in words)


def test_other_layouts_go_without_it():
    with mock.patch.object(stages, "embed_neighbours") as embed:
        CentralityLLE(random_state=0).fit(DIGITS[:100])
        fit(nx.karate_club_graph())
    assert not embed.called


@pytest.mark.parametrize("table", [DIGITS[:2], DIGITS[:3], np.ones((30, 4)), FEW[[0, 1, 2] * 20]])
def test_tiny_tables_and_equal_rows_get_a_place(table):
    radii = np.linalg.norm(fit(table).embedding_, axis=1)
    assert radii.max() == pytest.approx(1)


def test_transform_serves_a_classifier():
    train, test, known, unknown = train_test_split(DIGITS, CLASSES, random_state=0)
    pipeline = make_pipeline(CentralityMap(random_state=0), KNeighborsClassifier(10))
    assert pipeline.fit(train, known).score(test, unknown) >= 0.96


@pytest.mark.parametrize("groups", ["auto", None])
def test_a_sheet_gets_no_wedges_and_no_hole(groups):
    roll, _ = make_swiss_roll(1000, random_state=0)
    model = fit(roll, groups=groups)
    assert not model.layout_.wedges
    assert "even sheet" in model.layout_.explain()
    # Probes near the centre are hardly farther from their fifth row than the rows themselves are.
    tree = KDTree(model.embedding_)
    probes = np.random.default_rng(0).uniform(-0.12, 0.12, (200, 2))
    usual = np.median(tree.query(model.embedding_, 6)[0][:, -1])
    assert tree.query(probes, 5)[0][:, -1].max() < 3 * usual

    placed = pickle.loads(pickle.dumps(model)).transform(roll[:20] + 1e-3)
    np.testing.assert_allclose(placed, model.embedding_[:20], atol=0.01)


def test_rows_do_not_line_up_on_the_borders_of_their_wedges():
    table, _ = make_blobs(3000, 50, centers=10, cluster_std=4, random_state=0)
    with (
        mock.patch.object(stages, "_polish"),
        mock.patch.object(embedding, "_SLACK_NODES", (0, 3000)),
    ):
        layout = fit(table).layout_
    borders = np.ravel([wedge[1:] for wedge in layout.wedges])
    to_border = np.abs(wrap(angles_of(layout.positions)[:, None] - borders)).min(axis=1)
    assert np.count_nonzero(to_border < 1e-4) <= 2 * len(borders)


@pytest.mark.parametrize("n_rows", [8, 24, 25])
def test_few_rows_are_not_pulled_onto_one_ray(n_rows):
    layout = fit(DIGITS[:n_rows]).layout_
    narrow, wide = np.linalg.eigvalsh(np.cov(layout.positions.T))
    assert narrow > 0.1 * wide
    assert ("so few rows" in layout.explain()) == (n_rows < 25)


def test_communities_start_in_one_piece():
    graph = graph_of(as_network(nx.ring_of_cliques(4, 6)))
    offsets = np.random.default_rng(0).uniform(-1, 1, graph.n)
    dealt = embedding._by_community(offsets, np.zeros(graph.n), graph)
    np.testing.assert_array_equal(np.sort(dealt), np.sort(offsets))
    assert np.count_nonzero(np.diff(np.argsort(dealt) // 6)) == 3
