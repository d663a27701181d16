import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sklearn_ccembed as cc


def split(times, *args, **options):
    edges = pd.DataFrame({"source": range(len(times)), "target": 99, "when": times})
    return [
        (state.title, state.n_edges) for state in cc.split_by_time(edges, "when", *args, **options)
    ]


@pytest.mark.parametrize(
    "times",
    [
        ["2024-01-05", "2024-01-31T23:00", "2024-03-02 10:00:00"],
        ["05/01/2024", "31/01/2024", "02/03/2024"],
        ["1/5/24", "1/31/24", "3/2/24"],
        ["5 Jan 2024", "Jan 31, 2024", "2024-02-29T23:30-02:00"],
        [20240105, 20240131, 20240302],
        [1704412800, 1706659200, 1709337600],
        [1704412800_000, 1706659200_000, 1709337600_000],
        pd.to_datetime(["2024-01-05", "2024-01-31", "2024-03-02"]),
    ],
)
def test_ways_to_write_a_time(times):
    assert split(times, "month") == [("2024-01", 2), ("2024-03", 1)]


def test_windows():
    years = [1999, 2001, 2001, 2004]
    assert split(years) == [("1999", 1), ("2001", 2), ("2004", 1)]
    assert split(years, 5) == split(years, "5 years") == [("1995 to 1999", 1), ("2000 to 2004", 3)]
    assert split(years, 5, True)[1] == ("up to 2004", 4)
    days = ["2024-01-07", "2024-01-08", "2024-01-14"]
    assert split(days, "week") == [("2024-01-01 to 2024-01-07", 1), ("2024-01-08 to 2024-01-14", 2)]
    assert [title for title, _ in split(days)] == days
    assert len(split(pd.date_range("2020", "2022", freq="D").astype(str))) == 25


def test_refusals():
    with pytest.raises(ValueError, match="two ways.*date_format='%d/%m/%Y'"):
        split(["01/02/2024", "03/04/2024"])
    assert split(["01/02/2024"], "month", date_format="%d/%m/%Y") == [("2024-02", 1)]
    for times, window, message in (
        ([1, None], 1, "needs a time"),
        (["soon"], 1, "'soon'"),
        ([1], "week", "plain numbers"),
        ([1], 0, "positive"),
    ):
        with pytest.raises(ValueError, match=message):
            split(times, window)


def test_communities_keep_their_wedges():
    edges = nx.to_pandas_edgelist(nx.planted_partition_graph(4, 25, 0.5, 0.01, seed=0))
    edges["year"] = np.random.default_rng(0).integers(2020, 2023, len(edges))
    states = cc.split_by_time(edges, "year")
    layouts = [x.layout_ for x in cc.embed_sequence(cc.CentralityLLE(groups="communities"), states)]
    assert len({layout.wedges for layout in layouts}) == 1
    assert (
        len(
            {(node // 25, group) for x in layouts for node, group in zip(x.network.nodes, x.groups)}
        )
        == 4
    )
