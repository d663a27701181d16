"""The wedges of a table are called by the features that set them apart."""

import numpy as np
import pandas as pd
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._result.traits import traits_of_wedges


def clusters(*centres, columns="abc"):
    noise = np.random.default_rng(0).normal(size=(40 * len(centres), len(columns)))
    return pd.DataFrame(np.repeat(centres, 40, axis=0) + noise, columns=list(columns))


def fit(frame):
    return cc.CentralityMap(random_state=0).fit(frame).layout_


def texts_of(layout):
    return [" ".join(text.get_text().split()) for text in cc.plot_embedding(layout).texts]


def test_one_feature_names_a_wedge_where_that_is_enough():
    texts = texts_of(fit(clusters([20, 0, 0], [0, 20, 0], [0, 0, 20])))
    assert {"high a", "high b", "high c"} <= set(texts)
    assert any("the features that set it apart" in text for text in texts)


def test_a_second_one_tells_it_from_the_wedges_that_share_the_first():
    texts = texts_of(fit(clusters([20, 20], [20, 0], [0, 20], [0, 0], columns="ab")))
    names = {frozenset(text.split(", ")) for text in texts}
    for a in ("high a", "low a"):
        for b in ("high b", "low b"):
            assert {a, b} in names


@pytest.mark.parametrize("middle", [0, 7])
def test_a_wedge_between_two_others_is_medium(middle):
    frame = clusters([-20, 0, 0], [middle, 0, 0], [20, 0, 0])
    assert {"low a", "medium a", "high a"} <= set(texts_of(fit(frame)))


def test_explain_lists_the_differences():
    frame = clusters([20, 9, 0], [0, 0, 0])
    layout = fit(frame)
    expected = (frame[:40].mean() - frame[40:].mean()) / frame.std(ddof=0)
    line = f"Group {layout.groups[0]}: high a ({expected.a:+.1f}), high b ({expected.b:+.1f})"
    assert line in layout.explain()


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
def test_a_layout_file_keeps_them(suffix, tmp_path):
    layout = fit(clusters([20, 0, 0], [0, 20, 0], [0, 0, 20], columns=["$x^$", "<b>", "c"]))
    cc.write_layout(layout, tmp_path / f"a.{suffix}")
    again = cc.read_layout(tmp_path / f"a.{suffix}")
    assert {"high $x^$", "high <b>"} <= set(texts_of(again))
    assert again.explain() == layout.explain()


def test_columns_without_names_name_nothing():
    table = clusters([20, 0, 0], [0, 20, 0]).to_numpy()
    for X in (table, pd.DataFrame(table)):
        assert not any(text.startswith("high") for text in texts_of(fit(X)))


@pytest.mark.filterwarnings("error")
def test_gaps_count_in_no_mean():
    frame = clusters([20, 0, 0], [0, 0, 0]).assign(c=np.nan)
    frame.loc[:29, "a"] = np.nan
    (_, traits), _ = traits_of_wedges(frame.to_numpy(), "abc", np.arange(80) // 40, 2)
    difference = (frame.a[:40].mean() - frame.a[40:].mean()) / frame.a.std(ddof=0)
    assert traits[0] == ("high", "a", pytest.approx(difference))


def test_a_table_with_gaps_has_named_wedges():
    frame = clusters([20, 20, 0, 0], [0, 0, 20, 20], columns="abcd")
    frame.loc[::5, "a"] = np.nan
    layout = cc.CentralityMap(metric="nan_euclidean", random_state=0).fit(frame).layout_
    assert sum(text.startswith(("high ", "low ")) for text in texts_of(layout)) == 2
