"""Feature tables as people have them: ids, names, gaps, units and headers of numbers."""

import csv
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import sklearn_ccembed as cc
from sklearn_ccembed._drawing.names import node_names
from sklearn_ccembed._input.kinds import Form, recognise
from sklearn_ccembed._network.container import details
from sklearn_ccembed.metrics import normalized_stress
from tests.map.test_features import run, scene_of

FILES = Path(__file__).parent / "features"
RNG = np.random.default_rng(0)
N = 40
X = RNG.normal(10, 2, (N, 3)).round(2)
FRAME = pd.DataFrame(X, columns=["girth", "height", "moisture"])
NAMES = [f"Tree {letter}{k}" for k, letter in enumerate("abcd" * 10)]
KARATE = nx.to_pandas_edgelist(nx.karate_club_graph(), "p", "q")


def noted(function, *args, **kwargs):
    """The result, and the text of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(*args, **kwargs)
    return result, " ".join(str(warning.message) for warning in caught)


def features_of(layout):
    return details(layout.network).features


def with_gaps(frame, rows):
    frame = frame.copy()
    frame.iloc[rows, 1] = np.nan
    return frame


@pytest.fixture(params=["frame", "file"])
def read(request, tmp_path):
    """Lay a table out from memory, or from a file."""

    def lay_out(frame, **options):
        if request.param == "file":
            frame.to_csv(tmp_path / "table.csv", index=False)
            frame = tmp_path / "table.csv"
        return noted(cc.map_layout, frame, **{"missing": "refuse"} | options)

    return lay_out


@pytest.mark.parametrize(
    ("name", "counts", "warning"),
    [
        ("counter_as_feature", "80 rows of 3 features", None),
        ("id_with_point", "40 rows of 2 features", None),
        ("two_columns_decide", "50 rows of 5 features", "--scale"),
        ("years_as_header", "30 rows of 5 features", None),
        ("row_names", "20 rows of 3 features", None),
        ("few_gaps", "58 rows of 3 features", "Left out 2 of 60 rows"),
        ("amounts_with_signs", "30 rows of 3 features", "rent holds"),
    ],
)
def test_the_command_and_its_layout_file(tmp_path, capsys, name, counts, warning):
    output = tmp_path / "a.graphml"
    status, said = run(capsys, FILES / f"{name}.csv", "--features", "-q", "-o", output)
    assert not status
    assert warning in said if warning else not said
    assert scene_of(cc.read_layout(output)).caption.startswith(counts)


# What X is


def counts(n, *ranges):
    rng = np.random.default_rng(n)
    return pd.DataFrame({f"{'xyzw'[k]}s": rng.integers(*x, n) for k, x in enumerate(ranges)})


@pytest.mark.parametrize(
    ("frame", "n_features"),
    [
        (counts(50, (45, 330), (30, 90)).assign(depth=RNG.random(50), heat=RNG.random(50)), 4),
        (counts(200, (45, 330), (400, 900)).assign(depth=RNG.random(200)), 3),
        (counts(50, (45, 330), (400, 900)), 2),
        (counts(200, (30, 90), (30, 90)).assign(depth=RNG.random(200), heat=RNG.random(200)), 4),
        (FRAME.assign(kind=["oak", "elm"] * 20, site=["hill"] * 15 + ["dale"] * 25), 3),
        (FRAME.assign(tree=NAMES, site=["hill", "dale"] * 20), 3),
    ],
)
def test_all_take_measurements_for_rows(frame, n_features):
    layout = cc.map_layout(frame)
    assert features_of(layout).shape == (len(frame), n_features)
    model = cc.CentralityMap(random_state=0).fit(frame)
    np.testing.assert_array_equal(model.embedding_, layout.positions)
    assert normalized_stress(frame, layout.positions) == pytest.approx(model.stress_)


ATTENDANCE = nx.to_pandas_edgelist(nx.davis_southern_women_graph(), "woman", "party")
MEASURES = dict(zip(["km", "fare", "toll"], np.random.default_rng(1).random((3, 89))))
IDS = np.random.default_rng(1).choice(10**6, (2, 18), replace=False)
SPARSE_IDS = pd.DataFrame(
    {"p": IDS[0, ATTENDANCE.woman.factorize()[0]], "q": IDS[1, ATTENDANCE.party.factorize()[0]]}
)


@pytest.mark.parametrize(
    ("frame", "is_doubted"),
    [
        (KARATE, True),
        (KARATE[["p", "q"]], True),
        (KARATE.assign(km=RNG.random(78), fare=RNG.random(78), toll=RNG.random(78)), True),
        (KARATE.astype({"p": str, "q": str}).assign(km=RNG.random(78)), True),
        (ATTENDANCE.assign(hours=RNG.random(89), gifts=RNG.random(89)), True),
        (pd.crosstab(ATTENDANCE.woman, ATTENDANCE.party), True),
        (ATTENDANCE.set_axis(["user", "item"], axis=1).assign(a=0.5, b=1.5, c=2.5), True),
        (pd.DataFrame({"p": range(1, 60), "q": np.arange(59) // 9, "km": RNG.random(59)}), True),
        (KARATE.assign(p=KARATE.p * 977 + 5, q=KARATE.q * 977 + 5, km=0.5, fare=1.5), True),
        (ATTENDANCE.assign(**MEASURES), True),
        (SPARSE_IDS.assign(km=MEASURES["km"]), True),
        (SPARSE_IDS.iloc[::4].assign(km=0.5), True),
        (KARATE.assign(p=KARATE.p + 100, q=KARATE.q + 100, km=0.5, fare=1.5), True),
        (ATTENDANCE, False),
        (KARATE.rename(columns={"p": "sender", "q": "receiver"}), False),
        (KARATE.rename(columns={"p": "source", "q": "target"}), False),
    ],
)
def test_edges_are_still_drawn_as_edges(frame, is_doubted):
    layout, said = noted(cc.map_layout, frame)
    assert layout.network.nodes == cc.as_network(frame).nodes
    assert ("could be a feature table" in said) == is_doubted


GRID = pd.MultiIndex.from_product([list("abcdefgh"), list("stuvwxyz")]).to_frame(False, ["p", "q"])


@pytest.mark.parametrize(
    ("ends", "is_doubted"),
    [
        (pd.concat([ATTENDANCE[:80], ATTENDANCE[:9]]), True),  # Some pairs repeat.
        (GRID, True),
        (GRID.assign(q=["yes", "no"] * 32), False),
        (GRID.assign(q=GRID.p.str.upper()), False),
        (GRID.assign(q=np.arange(64) % 8 + 2001), False),
    ],
)
def test_rows_that_could_be_edges_get_a_warning(ends, is_doubted):
    frame = ends.reset_index(drop=True).join(pd.DataFrame(MEASURES))
    form, said = noted(recognise, frame, "drawing")
    assert form is Form.FEATURES
    assert ("For edges, pass as_network(X)" in said) == is_doubted


def test_rounded_amounts_are_no_ids():
    frame = SPARSE_IDS.iloc[::4].rank(method="dense").astype(int) * 500 + [0, 20_000]
    assert noted(recognise, frame.assign(km=0.5), "drawing")[0] is Form.FEATURES


@pytest.mark.parametrize(("heading", "is_code"), [("site_num", True), ("site_area", False)])
def test_numbers_that_stand_for_labels_are_no_feature(read, heading, is_code):
    sites = {"site_name": list("abcd") * 10, heading: [4, 80, 12, 31] * 10}
    layout, said = read(FRAME.assign(**sites))
    assert features_of(layout).shape[1] == (3 if is_code else 4)
    assert ("as a code" in said) == is_code


def test_a_sample_does_not_hide_the_nodes_that_large_ends_share():
    ends = np.random.default_rng(0).integers(0, 30_000, (60_000, 2))
    frame = pd.DataFrame(ends, columns=["p", "q"]).assign(km=0.5)
    with pytest.warns(UserWarning, match="taken for a graph"):
        assert recognise(frame, "drawing") is Form.EDGE_TABLE


def test_an_option_of_tables_settles_the_doubt():
    layout, said = noted(cc.map_layout, KARATE, scale=True)
    assert features_of(layout).shape == (78, 3)
    assert "taken for a graph" not in said
    with pytest.raises(ValueError, match="scale and missing are for feature tables"):
        cc.map_layout(nx.path_graph(4), scale=True)
    with pytest.raises(ValueError, match="missing must be one of"):
        cc.map_layout(X, missing="mean")
    with pytest.raises(ValueError, match="scale must be True"):
        cc.map_layout(X, scale=2)


def test_a_file_of_measurements_is_never_silently_a_network(tmp_path, capsys):
    output = tmp_path / "out.csv"
    FRAME.to_csv(tmp_path / "a.csv", index=False)
    status, said = run(capsys, tmp_path / "a.csv", "-o", output)
    assert not status
    assert "40 rows of 3 features" in said
    FRAME[["girth", "height"]].to_csv(tmp_path / "b.csv", index=False)
    assert "looks like a feature table" in run(capsys, tmp_path / "b.csv", "-o", output)[1]
    KARATE.to_csv(tmp_path / "c.csv", index=False)
    assert "feature table" not in run(capsys, tmp_path / "c.csv", "-o", output)[1]


@pytest.mark.parametrize("name", ["matrix_nfd.csv", "nodexl.xlsx", "two_mode.csv"])
def test_a_file_of_a_network_is_not_called_a_table(name):
    assert "feature table" not in noted(cc.map_layout, FILES.parent / "cases" / name)[1]


def test_a_faulty_list_of_edges_is_not_taken_for_rows():
    parents = [None, *(np.arange(N - 1) // 9)]
    staff = pd.DataFrame({"id": range(N), "parentId": parents, "name": NAMES, "pay": X[:, 0]})
    assert noted(recognise, staff, "drawing")[0] is Form.EDGE_TABLE


def test_annotated_data_gets_advice():
    data = pytest.importorskip("anndata").AnnData(X)
    for call in (cc.CentralityMap().fit, cc.map_layout, cc.as_network):
        with pytest.raises(TypeError, match=r"AnnData.*adata\.X"):
            call(data)


def test_a_series_with_another_index_gets_advice():
    with pytest.raises(ValueError, match=r"40 of 40 rows.*to_numpy"):
        cc.CentralityMap(centrality=pd.Series(X[:, 0], NAMES)).fit(X)


# Columns


@pytest.mark.parametrize(
    ("heading", "values", "is_warned"),
    [
        ("Entry No.", np.arange(N) + 1, False),
        ("id", np.arange(N) + 1.0, False),
        ("PatientID", RNG.integers(10**6, 10**7, N), False),
        ("zip", RNG.integers(10_000, 10_009, N), False),
        ("parcel", [f"{k:05}" for k in RNG.integers(0, 9999, N)], False),
        ("lfd", np.arange(N) + 101, True),
        ("lfd", RNG.permutation(N), True),
        ("lfd", np.sort(RNG.choice(60, N, replace=False)), True),
        ("PID", np.arange(N) + np.arange(N) // 15 * 700, True),
        ("tick", np.arange(N) * 10.0, True),
    ],
)
def test_ids_and_counters_are_no_features(read, heading, values, is_warned):
    layout, said = read(FRAME.assign(**{heading: values}))
    np.testing.assert_array_equal(features_of(layout), X)
    assert (f"Left {heading!r} out" in said) == is_warned


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("leaves", RNG.choice(200, N, replace=False)),
        ("leaves", np.sort(RNG.integers(0, 30, N))),
        ("number", RNG.integers(0, 9, N)),
        ("fluid", RNG.integers(0, 9, N)),
        ("id", RNG.random(N)),
    ],
)
def test_counts_are_features(read, heading, values):
    layout, _ = read(FRAME.assign(**{heading: values}))
    assert details(layout.network).feature_names == (*FRAME, heading)


def test_an_estimator_keeps_a_counter_and_says_so():
    model, said = noted(cc.CentralityLLE().fit, FRAME.assign(id=range(N)))
    assert features_of(model.layout_).shape == (N, 4)
    assert "features include 'id'" in said


@pytest.mark.parametrize(
    "spell",
    [
        "${:,.2f}".format,
        "{:.2f}%".format,
        lambda x: f"{x:,.2f} €".replace(",", " ").replace(".", ","),
        lambda x: f"(£{-x:.2f})" if x < 0 else f"£{x:.2f}",
        "{:,.2f}".format,
    ],
)
def test_amounts_are_numbers(read, spell):
    rents = np.linspace(-500, 2500, N).round(2)
    layout, _ = read(FRAME.assign(rent=list(map(spell, rents))))
    np.testing.assert_array_equal(features_of(layout)[:, 3], rents)


@pytest.mark.parametrize("cells", [["$5", "€6"], ["5 kg", "60 g"], ["1,200", "3,400"]])
def test_amounts_that_cannot_be_compared_get_a_warning(read, cells):
    layout, said = read(FRAME.assign(rent=cells * 20))
    np.testing.assert_array_equal(features_of(layout), X)
    assert "'rent' is no feature" in said


@pytest.mark.parametrize("labelled", [True, False])
@pytest.mark.parametrize(
    ("top", "is_header"),
    [
        ([2019, 2020, 2022], True),
        ([400, 450, 500], True),
        ([0.1, 1, 10], True),
        ([9.5, 10.25, 12.5], False),
        ([2020, 3, 7], False),
    ],
)
def test_a_series_of_numbers_is_a_header(tmp_path, top, is_header, labelled):
    frame = pd.DataFrame(X, pd.Index(NAMES, name="orchard"), list(map(str, top)))
    frame.to_csv(tmp_path / "a.csv", index=labelled)
    layout, _ = noted(cc.map_layout, tmp_path / "a.csv", missing="refuse")
    assert features_of(layout).shape == (N if is_header else N + 1, 3)


@pytest.mark.parametrize(
    ("columns", "names"),
    [
        ({"tree": NAMES}, NAMES),
        ({"kind": ["oak", "elm"] * 20, "id": range(N), "tree": NAMES}, NAMES),
        ({"id": np.arange(N) + 101.0}, list(map(str, range(101, 101 + N)))),
        ({"kind": ["oak", "elm"] * 20}, list(map(str, range(N)))),
    ],
)
def test_names_name_the_rows(read, tmp_path, columns, names):
    layout, _ = read(FRAME.assign(**columns))
    cc.write_layout(layout, tmp_path / "a.gexf")
    for network in (layout.network, cc.read_layout(tmp_path / "a.gexf").network):
        assert node_names(network, range(N)) == names
        assert network.nodes == list(range(N))


def test_names_without_a_heading_reach_the_page_but_not_the_node_column(tmp_path, capsys):
    outputs = ["-o", tmp_path / "a.csv", "-o", tmp_path / "a.svg", "-o", tmp_path / "a.html"]
    status, said = run(capsys, FILES / "row_names.csv", "--features", *outputs)
    assert not status
    assert "leaves out" not in said
    assert "Sumodu" in (tmp_path / "a.svg").read_text()
    with open(tmp_path / "a.csv") as stream:
        assert [row["node"] for row in csv.DictReader(stream)] == list(map(str, range(20)))


# Gaps


def test_up_to_a_tenth_of_the_rows_are_dropped():
    layout, said = noted(cc.map_layout, with_gaps(FRAME, [3, 5, 7, 9]))
    np.testing.assert_array_equal(features_of(layout), np.delete(X, [3, 5, 7, 9], axis=0))
    assert "4 of 40 rows, for gaps in 'height': 3, 5, 7, 9" in said
    assert "Left out: 4 rows with gaps." in scene_of(layout).caption
    more = with_gaps(FRAME, [3, 5, 7, 9, 11])
    with pytest.raises(ValueError, match="--missing median.*missing='drop'"):
        cc.map_layout(more)
    assert len(cc.map_layout(more, missing="drop").radii) == 35
    with pytest.raises(ValueError, match="NaN"):
        cc.CentralityMap().fit(more)


@pytest.mark.parametrize("mark", ["", "NA", "?"])
def test_a_warning_gives_the_lines_of_the_file(tmp_path, capsys, mark):
    with_gaps(FRAME, [3, 5]).to_csv(tmp_path / "a.csv", index=False, na_rep=mark)
    _, said = run(capsys, tmp_path / "a.csv", "--features", "-q", "-o", tmp_path / "b.csv")
    assert "'height': lines 5, 7." in said


@pytest.mark.parametrize("kind", [pd.DataFrame, np.array, pl.from_pandas, pa.table])
def test_a_function_gets_the_rows_filled_but_unscaled(kind):
    frame = with_gaps(FRAME, [3, 5])
    filled = frame.fillna(frame.median()).to_numpy()
    table = kind(frame)
    layout = cc.map_layout(table, lambda rows: np.array(rows)[:, 1], missing="median", scale=True)
    np.testing.assert_allclose(layout.centrality, filled[:, 1])
    np.testing.assert_allclose(features_of(layout), (filled - filled.mean(0)) / filled.std(0))


@pytest.mark.parametrize("kind", [pd.DataFrame, np.array])
def test_values_for_all_rows_line_up_with_those_that_stay(kind):
    table = kind(with_gaps(FRAME, [0, 5]))
    stay = np.delete(np.arange(N), [0, 5])
    sides = np.where(X[:, 2] > 10, "wet", "dry")
    layout = cc.map_layout(table, X[:, 0], groups=sides, missing="drop")
    np.testing.assert_array_equal(layout.centrality, X[stay, 0])
    np.testing.assert_array_equal(layout.groups, sides[stay])
    whole = scene_of(layout, color=X[:, 2], size=list(X[:, 0]))
    part = scene_of(layout, color=X[stay, 2], size=X[stay, 0])
    np.testing.assert_array_equal(whole.colors, part.colors)
    np.testing.assert_array_equal(whole.areas, part.areas)


def test_a_layout_is_scored_on_the_table_as_it_was_read(tmp_path):
    frame = with_gaps(FRAME, [2]).assign(id=range(N), girth=X[:, 0] * 100)
    layout = cc.map_layout(frame, missing="drop", scale=True)
    expected = normalized_stress(features_of(layout), layout.positions)
    cc.write_layout(layout, tmp_path / "a.graphml")
    for scored in (layout, cc.read_layout(tmp_path / "a.graphml")):
        assert normalized_stress(frame, scored) == pytest.approx(expected)


# Scales


@pytest.mark.parametrize(
    ("factors", "named"),
    [
        ([4.9, 1, 1], None),
        ([5.1, 1, 1], "girth holds"),
        ([1, 150, 100], "height and moisture hold"),
        ([1, 1, 0], None),
    ],
)
def test_the_columns_that_decide_are_named(tmp_path, factors, named):
    frame = FRAME / FRAME.std() * factors
    layout, said = noted(cc.map_layout, frame)
    cc.write_layout(layout, tmp_path / "a.graphml")
    for text in (said, scene_of(cc.read_layout(tmp_path / "a.graphml")).caption):
        assert named in text if named else "variance" not in text
    scaled, said = noted(cc.map_layout, frame, scale=True)
    assert "variance" not in said + scene_of(scaled).caption


def test_a_sparse_table_is_scaled_without_being_filled():
    table = features_of(cc.map_layout(sparse.csr_array(X), scale=True))
    np.testing.assert_allclose(table.toarray(), X / X.std(axis=0))


# A column as the centrality


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.from_pandas, pa.table])
def test_a_column_is_the_centrality_and_no_feature(Estimator, kind):
    scores = np.linspace(0, 1, N)
    frame = FRAME.assign(confidence=scores, plot=[0, 100] * 20)
    model = Estimator(centrality="confidence", groups="plot", random_state=0).fit(kind(frame))
    np.testing.assert_array_equal(model.centrality_, scores)
    np.testing.assert_array_equal(features_of(model.layout_), X)
    assert model.feature_names_in_.tolist() == list(frame)
    new = frame[:2].assign(girth=[9.0, 11.0], confidence=scores[[30, 7]])
    radii = np.linalg.norm(model.transform(kind(new)) - model.layout_.scale.centre, axis=1)
    np.testing.assert_allclose(radii, model.radii_[[30, 7]], rtol=1e-6)
    with pytest.raises(ValueError, match="confidence"):
        model.transform(kind(new.drop(columns="confidence")))


def test_a_missing_score_speaks_of_rows(read):
    with pytest.raises(ValueError, match="1 of 40 rows have none.*from the table"):
        read(with_gaps(FRAME, [3]), centrality="height")


def test_a_feature_with_a_measures_name_can_be_the_colour():
    ax = cc.draw(FRAME.rename(columns={"girth": "density"}), color="density")
    assert any("40 rows of 3 features" in text.get_text() for text in ax.texts + ax.figure.texts)
