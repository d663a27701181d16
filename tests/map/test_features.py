"""From a feature table, in memory or in a file, to a picture."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection
from scipy import sparse
from sklearn.datasets import load_digits, load_iris
from sklearn.manifold import trustworthiness
from sklearn.model_selection import GridSearchCV

import sklearn_ccembed as cc
from sklearn_ccembed._cli import main
from sklearn_ccembed._drawing.colors import THEMES
from sklearn_ccembed._drawing.scene import build_scene
from sklearn_ccembed._drawing.style import Style
from sklearn_ccembed.metrics import trustworthiness_scorer

X, y = load_iris(return_X_y=True)
FRAME = pd.DataFrame(X, columns=["sepal", "width", "petal", "density"])
SPECIES = np.array(["setosa", "versicolor", "virginica"])[y]


@pytest.fixture(scope="module")
def expected():
    return cc.CentralityMap(random_state=0).fit(X).layout_


def test_rows_without_names_are_numbered_only_if_few_or_asked_for(expected):
    assert not scene_of(expected).labels.texts
    assert len(scene_of(expected, labels=5).labels.texts) == 5
    assert scene_of(expected, highlight=[7]).labels.texts == ["7"]
    assert len(scene_of(cc.map_layout(X[::5])).labels.texts) == 30
    named = FRAME.set_axis([f"plant {k}" for k in range(len(X))])
    assert scene_of(cc.map_layout(named)).labels.texts


def scene_of(layout, **styles):
    return build_scene(layout, Style(**styles), THEMES["light"])


def run(capsys, *arguments):
    """The exit status, and what the command said."""
    try:
        status = main(list(map(str, arguments)))
    except SystemExit as stop:
        status = stop.code
    return status or 0, capsys.readouterr().err


@pytest.mark.parametrize(
    "table", [X, X.tolist(), FRAME, FRAME.assign(species=SPECIES, id=range(150), target=y)]
)
def test_map_layout_is_the_estimators(expected, table):
    np.testing.assert_array_equal(cc.map_layout(table).positions, expected.positions)


def test_a_wide_frame_of_whole_numbers_is_a_table():
    pixels = load_digits(as_frame=True).data[:60].astype(int)
    assert scene_of(cc.map_layout(pixels)).caption.startswith("60 rows of 64 features")


def test_a_sparse_table_is_drawn_too():
    assert scene_of(cc.map_layout(sparse.csr_array(X))).caption.startswith("150 rows of 4 features")


def test_points_are_drawn_without_edges_unless_asked(expected):
    scene = scene_of(expected)
    assert scene.caption.startswith("150 rows of 4 features. Rings: closeness")
    assert "edge" not in scene.caption.lower().replace("wedge", "")
    assert not len(scene.edges.first)
    assert "Edges: not drawn" in expected.explain()
    joined = scene_of(expected, edges="straight")
    assert len(joined.edges.first) == expected.network.n_edges
    assert "each joined to its nearest" in joined.caption


def test_a_column_of_codes_that_colours_is_no_feature(expected):
    ax = cc.draw(FRAME.assign(kind=100 * y), color="kind")
    assert set(map(tuple, ax.collections[-1].get_offsets())) == set(map(tuple, expected.positions))
    lines = [c for c in ax.collections if isinstance(c, LineCollection)]
    assert sum(len(c.get_segments()) for c in lines) < 150


def test_a_feature_called_density_does_not_replace_the_measure():
    np.testing.assert_array_equal(
        cc.map_layout(FRAME, "density").centrality, cc.map_layout(X, "density").centrality
    )


def test_what_was_a_graph_stays_one():
    square = np.array([[0, 1.5, 2], [1.5, 0, 3], [2, 3, 0]])
    pairs = pd.DataFrame({"p": [1, 2, 3, 3], "q": [2, 3, 1, 4]})
    assert scene_of(cc.map_layout(square)).caption.startswith("3 nodes, 3 edges")
    assert scene_of(cc.map_layout(pairs)).caption.startswith("4 nodes, 4 edges")
    with pytest.raises(ValueError, match="must be square"):
        cc.map_layout(X, strength=True)
    with pytest.raises(ValueError, match="networkx.Graph"):
        cc.map_layout([(1, 2), (2, 3), (3, 1)])


@pytest.mark.parametrize(
    ("cell", "message"),
    [(None, "'petal' has none in 1 row: 7. Fill"), ("tall", "'petal' has 'tall' in row 7. Corr")],
)
def test_a_bad_cell_is_named(tmp_path, capsys, cell, message):
    frame = FRAME.assign(petal=[cell if row == 7 else x for row, x in enumerate(FRAME.petal)])
    with pytest.raises(ValueError, match=message):
        cc.map_layout(frame, missing="refuse")
    with pytest.raises(ValueError, match=message.replace("'petal'", "column 2")):
        cc.map_layout(frame.to_numpy(), missing="refuse")
    frame.to_csv(tmp_path / "a.csv", index=False)
    status, said = run(capsys, tmp_path / "a.csv", "-o", tmp_path / "b.csv", "--missing", "refuse")
    assert status
    assert message.replace("row: 7", "row: line 9").replace("row 7", "row 7 (line 9)") in said


@pytest.mark.parametrize("name", ["a.csv", "bare.csv", "commas.csv", "a.xlsx", "a.parquet"])
def test_the_command_reads_a_table(tmp_path, capsys, expected, name):
    frame = FRAME.assign(species=SPECIES)
    path = tmp_path / name
    if name == "a.xlsx":
        frame.to_excel(path)
    elif name == "a.parquet":
        frame.to_parquet(path)
    elif name == "commas.csv":
        frame.to_csv(path, sep=";", decimal=",")
    else:
        frame.to_csv(path, header=name == "a.csv", index=name == "a.csv")
    status, said = run(capsys, path, "-o", tmp_path / "b.csv", "--features")
    assert not status, said
    assert "150 rows of 4 features" in said
    np.testing.assert_array_equal(cc.read_layout(tmp_path / "b.csv").positions, expected.positions)


def test_other_columns_reach_the_page_and_the_layout_file(tmp_path, capsys):
    FRAME.assign(species=SPECIES).to_csv(tmp_path / "a.csv", index=False)
    outputs = ["-o", tmp_path / "a.graphml", "-o", tmp_path / "a.html"]
    flags = ["--groups", "species", "--color", "petal", "--features", "sepal", "2"]
    status, said = run(capsys, tmp_path / "a.csv", *outputs, *flags)
    assert not status, said
    layout = cc.read_layout(tmp_path / "a.graphml")
    assert layout.groups.tolist() == SPECIES.tolist()
    assert layout.network.node_attributes["width"] == FRAME.width.tolist()
    np.testing.assert_allclose(layout.centrality, cc.map_layout(X[:, [0, 2]]).centrality)
    assert scene_of(layout).caption.startswith("150 rows of 2 features.")
    assert not len(scene_of(layout).edges.first)
    assert (tmp_path / "a.html").stat().st_size


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["sepel"], "but got 'sepel'. The columns are 'sepal'"),
        (["species"], "'species' has 'setosa' in row 0"),
        (["--directed"], "Leave out --directed"),
    ],
)
def test_the_command_refuses_what_cannot_be_features(tmp_path, capsys, flags, message):
    FRAME.assign(species=SPECIES).to_csv(tmp_path / "a.csv", index=False)
    status, said = run(capsys, tmp_path / "a.csv", "-o", tmp_path / "b.csv", "--features", *flags)
    assert status
    assert message in said


@pytest.mark.parametrize(("factor", "is_noted"), [(3, False), (30, True)])
def test_the_command_says_when_one_column_decides(tmp_path, capsys, factor, is_noted):
    FRAME.assign(sepal=FRAME.sepal * factor).to_csv(tmp_path / "a.csv")
    _, said = run(capsys, tmp_path / "a.csv", "-o", tmp_path / "b.csv", "--features")
    assert ("standardise" in said) == is_noted


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_trustworthiness_is_scikit_learns(metric):
    table = np.random.default_rng(0).normal(size=(120, 5))
    model = cc.CentralityLLE(metric=metric, n_neighbors=6, random_state=0).fit(table)
    theirs = trustworthiness(table, model.embedding_, n_neighbors=10, metric=metric)
    assert trustworthiness_scorer(model, table) == pytest.approx(theirs)


def test_stress_and_trustworthiness_pick_different_pictures_of_the_digits():
    scoring = {"stress": cc.metrics.normalized_stress_scorer, "trust": trustworthiness_scorer}
    model = cc.CentralityMDS(random_state=0)
    search = GridSearchCV(
        model, {"smoothness": [0, 50]}, cv=cc.WholeGraph(), scoring=scoring, refit=False
    )
    results = search.fit(load_digits().data[:500]).cv_results_
    assert results["rank_test_stress"].tolist() == [1, 2]
    assert results["rank_test_trust"].tolist() == [2, 1]
