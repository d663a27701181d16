"""split_by_time: from edges with times to one Network for each period."""

import re
from collections.abc import Hashable
from datetime import timedelta
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from .._base.checks import list_some, memory_limit
from .._base.types import GraphLike
from .._network.build import part_of
from .._network.by_node import is_missing
from .._network.container import Network, details, with_details
from .._network.states import as_states
from .convert import as_network
from .times import is_period, read_times

Window = float | str | timedelta | np.timedelta64 | None

# numpy's unit, and how many of it. From the finest on, as the default tries them.
_UNITS = {
    "second": ("s", 1),
    "minute": ("m", 1),
    "hour": ("h", 1),
    "day": ("D", 1),
    "week": ("D", 7),
    "month": ("M", 1),
    "quarter": ("M", 3),
    "year": ("Y", 1),
    "decade": ("Y", 10),
}
_SHORT = {
    "s": "second",
    "min": "minute",
    "h": "hour",
    "d": "day",
    "w": "week",
    "mo": "month",
    "q": "quarter",
    "y": "year",
}
_DEFAULT_STATES = 30  # The default window is the finest that gives no more than this.
_MOST_STATES = 1000
_SECONDS_IN = {"D": 86400, "h": 3600, "m": 60, "s": 1}
_FIRST_MONDAY = 4  # numpy counts days from Thursday, 1 January 1970.
# What an edge of a state takes in memory, and each of its attributes.
_BYTES_PER_EDGE = 48
_BYTES_PER_ATTRIBUTE = 8


def split_by_time(
    network: GraphLike,
    column: Hashable,
    window: Window = None,
    cumulative: bool = False,
    *,
    date_format: str | None = None,
) -> list[Network]:
    """Turn one list of edges with times into the sequence that :func:`embed_sequence` takes.

    Parameters
    ----------
    network : Network, or anything that :func:`as_network` takes
        The edges of all periods.
    column : str
        The edge attribute that holds years or other numbers, dates, pandas Periods, or Unix times.
        Times that share a zone fall in its periods, and those of several zones count in UTC.
    window : float, str or timedelta, optional
        The length of a period: "week", "month", "year", "6 hours", "10d" and so on. A number is in
        the column's own unit, or in days for dates. By default, the finest that gives at most 30.
    cumulative : bool, default=False
        Each state keeps the edges of those before it.
    date_format : str, optional
        For ``strptime``, where dates could be read two ways: "%d/%m/%Y" or "%m/%d/%Y".
        "excel" reads numbers as a spreadsheet's days, and "unix" as seconds since 1970.

    Returns
    -------
    list of Network
        One for each period that has an edge, with the nodes of its edges. ``title`` is the period.

    Examples
    --------
    >>> import pandas as pd
    >>> from sklearn_ccembed import split_by_time
    >>> days = ["2024-01-05", "2024-01-20", "2024-03-02"]
    >>> edges = pd.DataFrame({"source": [*"abc"], "target": [*"bcd"], "day": days})
    >>> [(state.title, state.n_edges) for state in split_by_time(edges, "day", "month")]
    [('2024-01', 2), ('2024-03', 1)]
    """
    whole = as_network(network)
    if column not in whole.edge_attributes:
        raise ValueError(
            f"column must name an edge attribute, but got {column!r}. The edges have: "
            f"{list_some(whole.edge_attributes, 10) or 'none'}."
        )
    values = whole.edge_attributes[column]
    if missing := [k for k, value in enumerate(values) if is_missing(value)]:
        edges = (tuple(whole.nodes[end] for end in whole.edge_list[k]) for k in missing)
        raise ValueError(
            f"Every edge needs a time, but {list_some(edges)} have no "
            f"{column!r}. Fill them in, or drop them."
        )
    if not values:
        return []
    periods, titles = _periods(values, _plain_window(window), date_format)
    if cumulative:
        _check_states_fit(periods, len(whole.edge_attributes))
    states = []
    for period, title in enumerate(titles):
        kept = np.flatnonzero(periods <= period if cumulative else periods == period)
        state = part_of(whole, np.unique(whole.edge_list[kept]), kept)
        if cumulative:
            title = f"up to {title.split(' to ')[-1]}"
        states.append(with_details(state, details(state)._replace(title=title)))
    return as_states(states, one_scale=False)


def _plain_window(window: Window) -> Window:
    """numpy's time spans pass for numbers, and its months and years have no fixed length."""
    if isinstance(window, str) and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", window):
        return float(window)
    if not isinstance(window, np.timedelta64):
        return window
    if np.isnat(window):
        raise ValueError(f"window must be a length of time, but got {window!r}.")
    unit = np.datetime_data(window.dtype)[0]
    if unit == "generic":
        return int(window.astype(np.int64))
    if unit == "Y":
        return f"{window.astype('m8[Y]').astype(np.int64)} years"
    if unit == "M":
        return f"{window.astype('m8[M]').astype(np.int64)} months"
    return timedelta(seconds=int(window.astype("m8[s]").astype(np.int64)))


def _periods(
    values: list[Any], window: Window, date_format: str | None
) -> tuple[np.ndarray, list[str]]:
    """The number of each edge's period, and the title of each period."""
    if window is None and all(map(is_period, values)):
        own = sorted(set(values), key=lambda period: period.start_time)
        if len(own) <= _DEFAULT_STATES:
            number_of = {period: number for number, period in enumerate(own)}
            return np.array([number_of[value] for value in values]), list(map(str, own))
    times = read_times(values, date_format, needs_dates=isinstance(window, str | timedelta))
    if times.values.dtype.kind != "M":
        return _number_periods(times.values, window)
    if isinstance(window, Real):
        if not 0 < float(window) * times.unit < timedelta.max.total_seconds():
            raise ValueError(f"window must be a second or more, and finite, but got {window!r}.")
        window = timedelta(seconds=float(window) * times.unit)
    return _calendar_periods(times.values, window)


def _distinct_starts(starts: np.ndarray, window: Window) -> tuple[np.ndarray, np.ndarray]:
    """Where each period starts, and the number of each edge's period."""
    distinct, periods = np.unique(starts, return_inverse=True)
    if len(distinct) > _MOST_STATES:
        shown = str(window) if isinstance(window, timedelta) else window
        raise ValueError(
            f"A sequence has at most {_MOST_STATES:,} states, but window={shown!r} "
            f"gives {len(distinct):,}. Widen it."
        )
    return distinct, periods


def _check_states_fit(periods: np.ndarray, n_attributes: int) -> None:
    """Cumulative states each hold their own copy of the earlier edges."""
    n_edges = int(np.bincount(periods).cumsum().sum())
    size = n_edges * (_BYTES_PER_EDGE + _BYTES_PER_ATTRIBUTE * n_attributes)
    if size > memory_limit() / 2:
        raise ValueError(
            f"The states must fit in half of the memory, but with cumulative=True they hold "
            f"{n_edges:,} edges in all, about {size / 2**30:,.1f} GiB. Widen the window."
        )


def _calendar_periods(times: np.ndarray, window: Window) -> tuple[np.ndarray, list[str]]:
    if window is None:
        unit, count = _default_unit(times)
    elif isinstance(window, timedelta):
        seconds = int(window.total_seconds())
        unit = next(unit for unit, size in _SECONDS_IN.items() if seconds % size == 0)
        count = seconds // _SECONDS_IN[unit]
    else:
        unit, count = _named_unit(str(window))
    if count <= 0:
        raise ValueError(f"window must be a second or more, but got {window!r}.")
    ticks = times.astype(f"M8[{unit}]").astype(np.int64)
    # Weeks start on Monday, and other runs of days with the first edge.
    if unit != "D":
        origin = 0
    elif count % 7 == 0:
        origin = _FIRST_MONDAY
    else:
        origin = ticks.min()
    starts, periods = _distinct_starts((ticks - origin) // count * count + origin, window)
    return periods, [_calendar_title(start, unit, count) for start in starts]


def _calendar_title(start: int, unit: str, count: int) -> str:
    def spell(tick: int) -> str:
        text = str(np.array(tick).astype(f"M8[{unit}]")).replace("T", " ")
        return f"{text}:00" if unit == "h" else text

    if count == 1:
        return spell(start)
    end = start + count
    if unit in ("Y", "M", "D"):  # A run of dates names its last one, and a run of times its end.
        end -= 1
    return f"{spell(start)} to {spell(end)}"


def _default_unit(times: np.ndarray) -> tuple[str, int]:
    for (unit, count), (coarser, _) in pairwise(_UNITS.values()):
        # A unit adds nothing if every time is a whole number of the next coarser one.
        idle = count == 1 and unit != coarser and np.all(times == times.astype(f"M8[{coarser}]"))
        if not idle and len(np.unique(times.astype(f"M8[{count}{unit}]"))) <= _DEFAULT_STATES:
            return unit, count
    return _UNITS["decade"]


def _named_unit(window: str) -> tuple[str, int]:
    match = re.fullmatch(r"(\d*) ?([a-z]+)", window.strip().lower())
    name = _SHORT.get(match[2], match[2].removesuffix("s")) if match else ""
    if not match or name not in _UNITS:
        raise ValueError(
            f"window must be a number, or some of {list_some(_UNITS, 9)}, "
            f"such as '3 months', but got {window!r}."
        )
    unit, count = _UNITS[name]
    return unit, count * int(match[1] or 1)


def _number_periods(times: np.ndarray, window: Window) -> tuple[np.ndarray, list[str]]:
    if isinstance(window, str):
        unit, count = _named_unit(window)
        like_years = 1000 <= times.min() <= times.max() < 3000
        if unit == "Y" and like_years:
            window = count
    if window is None:
        levels, periods = np.unique(times, return_inverse=True)
        if len(levels) <= _DEFAULT_STATES:
            return periods, [f"{level:.12g}" for level in levels]
        power = 10 ** np.floor(np.log10(np.ptp(times) / (_DEFAULT_STATES - 1)))
        window = next(
            power * d for d in (1, 2, 5, 10) if power * d * (_DEFAULT_STATES - 1) >= np.ptp(times)
        )
    if not isinstance(window, Real) or not 0 < float(window) < np.inf:
        raise ValueError(
            f"The times are plain numbers, so window must be a positive one, not {window!r}. "
            f"If {times[0]:.12g} is a date, describe it with date_format (--date-format): "
            "'excel' for a spreadsheet's days, 'unix' for seconds, or a pattern such as '%Y%m'."
        )
    width = float(window)
    starts, periods = _distinct_starts(np.floor(times / width + 1e-9) * width, width)
    last = width
    if width % 1 == 0 and not np.any(times % 1):  # Whole numbers run "1990 to 1999", not to 2000.
        last -= 1
    return periods, [f"{t:.12g} to {t + last:.12g}" if last else f"{t:.12g}" for t in starts]
