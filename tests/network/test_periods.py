import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sklearn_ccembed as cc
from sklearn_ccembed._input import periods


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
        [2024010512, 2024013123, 2024030200],
        [202401051200, 202401312359, 202403020000],
        [20240105120000, 20240131235959, 20240302000000],
        ["2024/01/05", "2024Q1", "2024-03"],
        [1704412800 * 10**9, 1706659200 * 10**9, 1709337600 * 10**9],
        pd.PeriodIndex(["2024-01-05", "2024-01-31", "2024-03-02"], freq="D"),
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


def test_unix_times_are_not_taken_for_compact_dates():
    assert split([2000000000, 2000000060], "year") == [("2033", 2)]
    with pytest.raises(ValueError, match="202402301200"):
        split([202401051200, 202401061200, 202402301200])


@pytest.mark.parametrize(
    ("times", "date_format"),
    [
        ([45296, 45322.99, 45353], "excel"),
        ([1704412800, 1706659200, 1709337600], "unix"),
        ([202401.0, 202401.0, 202403.0], "%Y%m"),
        (["24-01-05", "24-01-20", "24-03-02"], "%y-%m-%d"),
    ],
)
def test_the_advised_date_format_reads_the_times(times, date_format):
    assert split(times, "month", date_format=date_format) == [("2024-01", 2), ("2024-03", 1)]
    if date_format != "unix":
        with pytest.raises(ValueError, match=f"date_format.*{date_format}"):
            split(times, "month")


@pytest.mark.filterwarnings("error")
def test_years_of_two_digits():
    assert split(["98-01-05", "02-03-04"], "year") == [("1998", 1), ("2002", 1)]
    assert split(["13/02/24", "28/03/24"], "year") == [("2024", 2)]
    with pytest.warns(UserWarning, match="day was taken to be first"):
        assert split(["13/02/05", "20/02/20"], "year") == [("2005", 1), ("2020", 1)]
    with pytest.warns(UserWarning, match="put in 1965"):
        assert split(["13/02/65", "15/02/72"], "year") == [("1965", 1), ("1972", 1)]


@pytest.mark.parametrize(
    ("window", "name"),
    [
        (np.timedelta64(1, "M"), "month"),
        (np.timedelta64(1, "3M"), "quarter"),
        (np.timedelta64(1, "Y"), "year"),
        (np.timedelta64(1, "W"), "week"),
        (np.timedelta64(3600 * 10**9, "ns"), "hour"),
        (pd.Timedelta(days=7), "week"),
    ],
)
def test_a_timedelta_is_the_window_of_its_name(window, name):
    days = ["2024-01-05", "2024-01-20", "2024-03-02", "2025-01-01"]
    assert split(days, window) == split(days, name)


def test_periods_are_their_own_states():
    quarters = pd.period_range("2020Q4", periods=3, freq="Q-JAN")[[2, 0, 1, 0]]
    assert split(quarters) == [("2020Q4", 2), ("2021Q1", 1), ("2021Q2", 1)]


def test_times_fall_in_the_periods_of_the_zone_that_they_share():
    times = pd.to_datetime(["2024-01-01", "2024-01-15", "2024-07-01"]).tz_localize("Europe/Berlin")
    for written in (times, times.astype(str)):
        assert split(written, "month") == [("2024-01", 2), ("2024-07", 1)]
    two_zones = ["2024-01-01T00:30+01:00", "2023-12-31T12:00-05:00"]
    assert split(two_zones, "month") == [("2023-12", 2)]


@pytest.mark.parametrize("start", [0, 1_600_000_000])
def test_the_limit_on_states(start):
    times = start + np.arange(1001)
    assert len(split(times[:1000], 1)) == 1000
    with pytest.raises(ValueError, match="at most 1,000 states.*gives 1,001"):
        split(times, 1)


def test_cumulative_states_must_fit_in_memory(monkeypatch):
    monkeypatch.setattr(periods, "memory_limit", lambda: 10_000)
    assert len(split(range(20), 10, cumulative=True)) == 2
    with pytest.raises(ValueError, match="210 edges in all"):
        split(range(20), 1, cumulative=True)


def test_one_day_of_each_year_is_still_read_with_the_day_first():
    with pytest.warns(UserWarning, match="day was taken to be first"):
        assert split(["15/01/22", "15/01/23"], "year") == [("2022", 1), ("2023", 1)]
