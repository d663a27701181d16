"""From a column of times, however they are written, to numbers or moments."""

import re
import warnings
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import is_instance

SECONDS_IN_DAY = 86400
# Numbers in this range are taken for Unix times: the years 1973 to 2286.
_UNIX_SECONDS = (1e8, 1e10)
# Dates written as one number, such as 20240331, by their count of digits.
_COMPACT = {8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}
_COMPACT_YEARS = (1900, 2100)
_COMPACT_SAMPLE = 200
# The values of date_format that name a count: the moment of 0, and the seconds in 1.
_COUNTS = {"unix": ("1970-01-01", 1), "excel": ("1899-12-30", SECONDS_IN_DAY)}
_MOST_SECONDS = 2.5e11  # From either start, this stays before the year 10000.
_SPELLED = (
    "%Y-%m",
    "%Y/%m/%d",
    "%Y/%m/%d %H:%M",
    "%Y/%m/%d %H:%M:%S",
    "%d %b %Y",
    "%d %B %Y",
    "%b %d, %Y",
    "%B %d, %Y",
    "%d-%b-%Y",
    "%b %Y",
    "%B %Y",
    "%a, %d %b %Y %H:%M:%S %z",
)
_QUARTER = re.compile(r"(\d{4})[- ]?Q([1-4])")
_NUMBERED = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)( \d\d?:\d\d(:\d\d)?)?")
# The order of the fields in a date such as 03/04/24.
_DAY_FIRST = "dmy"
_MONTH_FIRST = "mdy"
_YEAR_FIRST = "ymd"
# Dates with dashes, as in ISO 8601, are refused and not just questioned if they lie this many times
# closer together with the year first.
_FAR_CLOSER = 10
# A year of two digits is at most this far ahead. Networks record the past more often than plans.
_YEARS_AHEAD = 10
_SUMMER_TIME = timedelta(hours=1)


class Times(NamedTuple):
    values: np.ndarray  # Plain numbers, or moments to the second.
    unit: float = SECONDS_IN_DAY  # The seconds that a window of 1 stands for, among moments.


def is_period(value: object) -> bool:
    return is_instance(value, "pandas", "Period")


def read_times(values: list[Any], date_format: str | None, needs_dates: bool) -> Times:
    """needs_dates says that plain numbers would be of no use, as the window is a calendar's."""
    if date_format in _COUNTS:
        return _counted_times(values, date_format)
    numbers = None if date_format else _finite_numbers(values)
    if numbers is None:
        return Times(_moments(values, date_format))
    if compact_format := _compact_format(numbers):
        return Times(_moments(numbers.tolist(), compact_format))
    for per_second in (1, 10**3, 10**6, 10**9) if needs_dates else (1, 10**3):
        seconds = numbers // per_second
        if _UNIX_SECONDS[0] <= seconds.min() and seconds.max() < _UNIX_SECONDS[1]:
            return Times(seconds.astype("M8[s]"), 1 / per_second)
    return Times(numbers)


def _finite_numbers(values: list[Any]) -> np.ndarray | None:
    if not isinstance(values[0], Real | str):
        return None
    try:
        numbers = np.array(values, np.float64)
    except (TypeError, ValueError):
        return None
    return numbers if np.isfinite(numbers).all() else None


def _counted_times(values: list[Any], date_format: str) -> Times:
    start, unit = _COUNTS[date_format]
    numbers = _finite_numbers(values)
    if numbers is None or np.abs(numbers).max() > _MOST_SECONDS / unit:
        raise ValueError(
            f"With date_format={date_format!r} every time must be a number of at most "
            f"{_MOST_SECONDS / unit:,.0f}, but they start with {values[0]!r}. Leave it out."
        )
    return Times(np.datetime64(start, "s") + np.round(numbers * unit).astype("m8[s]"), unit)


def _compact_format(numbers: np.ndarray) -> str | None:
    """The format in which most of the numbers are dates. Few Unix times are that by chance."""
    n_digits = len(f"{numbers.min():.0f}")
    if n_digits not in _COMPACT:
        return None
    years = numbers // 10 ** (n_digits - 4)
    if years.min() < _COMPACT_YEARS[0] or years.max() > _COMPACT_YEARS[1]:
        return None
    pattern = _COMPACT[n_digits]
    sample = numbers[:: 1 + len(numbers) // _COMPACT_SAMPLE]
    n_dates = sum(_parsed(f"{number:.0f}", pattern) is not None for number in sample)
    return pattern if 2 * n_dates > len(sample) else None


def _moments(values: list[Any], date_format: str | None) -> np.ndarray:
    moments: dict[Any, Any] = {}
    texts = {}
    for value in dict.fromkeys(values):
        if is_period(value):
            moments[value] = value.start_time
        elif isinstance(value, date | np.datetime64):
            moments[value] = value
        else:
            texts[value] = str(value).strip()
            if isinstance(value, float):
                texts[value] = texts[value].removesuffix(".0")
    dates = _parse_dates(list(texts.values()), date_format)
    moments.update(zip(texts, dates))
    clock_times = dict(zip(moments, _without_zones(list(moments.values()))))
    return np.array([clock_times[value] for value in values], "M8[s]")


def _without_zones(moments: list[Any]) -> list[np.datetime64]:
    """Times of one zone keep the reading of its clocks. Those of several zones count in UTC."""
    zones = {str(getattr(moment, "tzinfo", None)) for moment in moments}
    offsets = {moment.utcoffset() if isinstance(moment, datetime) else None for moment in moments}
    known = [offset for offset in offsets if offset is not None]
    # Text keeps only the offset of a zone, and that changes in summer.
    close_offsets = None not in offsets and max(known) - min(known) <= _SUMMER_TIME
    one_zone = len(zones) == 1 or close_offsets
    plain = []
    for moment in moments:
        if isinstance(moment, datetime) and moment.tzinfo:
            if not one_zone:
                moment = moment.astimezone(UTC)
            moment = moment.replace(tzinfo=None)
        plain.append(np.datetime64(moment, "s"))
    return plain


def _parse_dates(texts: list[str], date_format: str | None) -> list[datetime]:
    order = _DAY_FIRST if date_format else _order_of_fields(texts)
    last_year = date.today().year + _YEARS_AHEAD
    dates = []
    moved = None
    for text in texts:
        pattern = date_format
        if not pattern and (match := _NUMBERED.fullmatch(text)):
            pattern = _pattern(match, order)
        moment = _parsed(text, pattern) if pattern else _parsed_freely(text)
        if moment is None:
            raise ValueError(
                f"A time must be a number or a date such as 2024-03-31, but got {text[:60]!r}. "
                "Correct it, or describe it with date_format (--date-format)."
            )
        if pattern and "%y" in pattern and moment.year > last_year:
            moment = moment.replace(year=moment.year - 100)
            moved = f"{text!r} was put in {moment.year}"
        dates.append(moment)
    if moved:
        warnings.warn(
            f"A year of two digits is taken to be no later than {last_year}, so {moved}. If that "
            "is wrong, write the years with four digits.",
            stacklevel=6,
        )
    return dates


def _parsed(text: str, pattern: str) -> datetime | None:
    try:
        return datetime.strptime(text, pattern)
    except ValueError:
        return None


def _parsed_freely(text: str) -> datetime | None:
    with suppress(ValueError):
        if quarter := _QUARTER.fullmatch(text):
            return datetime(int(quarter[1]), 3 * int(quarter[2]) - 2, 1)
        return datetime.fromisoformat(text)
    return next(filter(None, (_parsed(text, pattern) for pattern in _SPELLED)), None)


def _pattern(match: re.Match[str], order: str) -> str:
    """The strptime format of a date that _NUMBERED matched."""
    _, separator, _, last, time, seconds = match.groups()
    pattern = separator.join(f"%{field}" for field in order)
    if len(last) == 4:
        pattern = pattern.replace("%y", "%Y")
    if time:
        pattern += " %H:%M"
    if seconds:
        pattern += ":%S"
    return pattern


def _order_of_fields(texts: list[str]) -> str:
    """Which comes first in dates such as 03/04/24. One number above 12 rules out the month."""
    # One text for each day is enough, whatever its times.
    days = {match.group(1, 3, 4): match for match in map(_NUMBERED.fullmatch, texts) if match}
    found = [days[day] for day in sorted(days)]
    if not found:
        return _DAY_FIRST
    year_first_span = None
    if all(len(match[1]) == len(match[4]) == 2 for match in found):
        year_first_span = _span(found, _YEAR_FIRST)
    if year_first_span is not None and any(int(match[1]) > 31 for match in found):
        return _YEAR_FIRST
    if any(int(match[1]) > 12 for match in found):
        if year_first_span is not None:
            _question_day_first(found, year_first_span)
        return _DAY_FIRST
    unsure = [match for match in found if int(match[1]) != int(match[3])]
    if unsure and all(int(match[3]) <= 12 for match in found):
        advice = _advice(unsure[0], "the day or the month", (_DAY_FIRST, _MONTH_FIRST))
        if year_first_span is not None:
            advice += f" If the year is first, it is {_pattern(unsure[0], _YEAR_FIRST)!r}."
        raise ValueError(advice)
    return _MONTH_FIRST


def _span(found: list[re.Match[str]], order: str) -> timedelta | None:
    """From the first date to the last, or None if some are no dates in that order."""
    dates = list(filter(None, (_parsed(match[0], _pattern(match, order)) for match in found)))
    return max(dates) - min(dates) if len(dates) == len(found) else None


def _question_day_first(found: list[re.Match[str]], year_first_span: timedelta) -> None:
    """Days that are taken for years scatter the dates over decades, which gives them away."""
    span = _span(found, _DAY_FIRST)
    advice = _advice(found[-1], "the day or the year", (_DAY_FIRST, _YEAR_FIRST))
    if span is None:
        raise ValueError(advice)
    # The ends of years and of quarters, such as 31/12/23 and 30/06/24, would lie in the future.
    if max(int(match[1]) for match in found) > date.today().year % 100:
        return
    if found[0][2] == "-" and span > _FAR_CLOSER * year_first_span:
        raise ValueError(advice)
    if span > year_first_span:
        warnings.warn(f"{advice} The day was taken to be first.", stacklevel=8)


def _advice(match: re.Match[str], fields: str, orders: tuple[str, str]) -> str:
    ways = " or ".join(f"date_format={_pattern(match, order)!r}" for order in orders)
    return (
        f"The date {match[0]!r} could be read two ways, with {fields} first. "
        f"Say which with {ways} (--date-format)."
    )
