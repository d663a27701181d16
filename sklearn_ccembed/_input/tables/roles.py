"""What each column of a feature table is for: a feature, an id, the rows' names, or a class."""

import re
import warnings
from collections.abc import Collection, Hashable, Mapping
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

from ..._base.checks import list_some
from ..listing import FileFault
from .headings import names_a_key, words_of
from .numbers import is_number, parse_numbers, without_unit
from .profiles import FEW_ROWS, NEARLY_ALL, is_blank

# An array holds numbers, with NaN for a gap. A list holds anything, with None for a gap.
Column: TypeAlias = np.ndarray | list[Any]

# Under these headings, whole numbers number the rows or their classes, and measure nothing.
_CODE_HEADINGS = ("", "unnamed: 0", "class", "target", "cluster", "rownames", "#")
_CODE_WORDS = ("id", "identifier", "code", "zip", "zipcode", "postcode", "fips", "isbn")
# A heading that ends in one of these may head a count too, but counts repeat.
_SERIAL_WORDS = ("no", "nr", "num", "number", "row", "obs", "key", "serial", "case", "record")
# From this many rows on, measurements that fill this share of their range would repeat a value.
_MANY_ROWS = 30
_MIN_FILLED_RANGE = 0.5
_WITH_UNIT = re.compile(r"[-+]?[$€£¥₹]\s?[\d.,]+[kKMB]?|[-+]?[\d.,]+(\s[^\d\s]{1,6}|[%$€£¥₹°])")


def is_gap(value: object) -> bool:
    return value is None or (isinstance(value, str) and (is_blank(value.strip()) or value == "?"))


def is_numeric(name: Hashable, column: Column, decimal: str | None) -> bool:
    """A column that is mostly numbers counts, so that a slip in it is reported and not dropped."""
    if isinstance(column, np.ndarray):
        return not np.isnan(column).all()
    given = [value for value in column if not is_gap(value)]
    if 2 * sum(map(reads_as_number, given)) > len(given):
        return True
    texts = [value.strip() for value in given if isinstance(value, str)]
    like_amounts = [text for text in texts if is_number(text) or _WITH_UNIT.fullmatch(text)]
    if 2 * len(like_amounts) > len(given):
        warnings.warn(
            f"The column {name!r} is no feature, since its values are not plain numbers in one "
            f"unit, with one decimal mark: {list_some(dict.fromkeys(like_amounts), 3)}. To use it, "
            f"write plain numbers{'' if decimal else ', or for a file give --decimal'}.",
            stacklevel=2,
        )
    return False


def reads_as_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError):
        return False
    return True


def with_amounts_read(column: Column, decimal: str | None) -> Column:
    """Numbers in place of text such as "$1,200.50", "12%" or "1,5". Any other column stays."""
    if isinstance(column, np.ndarray):
        return column
    texts = [value for value in column if not is_gap(value)]
    if not all(isinstance(text, str) for text in texts) or all(map(reads_as_number, texts)):
        return column
    numbers = {}
    units = set()
    for text in texts:
        numbers[text], unit = without_unit(text)
        units.add(unit)
        if not is_number(numbers[text]):
            return column
    if len(units - {""}) > 1:
        return column
    if units & {"$", "£"} and not any(re.search(r",\d\d?$", x) for x in numbers.values()):
        decimal = decimal or "."
    try:
        cells = [numbers.get(value) for value in column]
        return list(parse_numbers(cells, [None] * len(cells), decimal))
    except FileFault:
        return column


def has_fractions(numbers: np.ndarray) -> bool:
    return numbers.dtype.kind == "f" and bool(np.any(np.floor(numbers) < numbers))


def _whole_numbers(column: Column) -> np.ndarray | None:
    """The values without the gaps, if all are whole."""
    if not isinstance(column, np.ndarray):
        given = [value for value in column if not is_gap(value)]
        if not all(map(reads_as_number, given)):
            return None
        column = np.array(given, np.float64)
    if column.dtype.kind != "f":
        return column
    if has_fractions(column[:FEW_ROWS]):  # Most columns of fractions show it at once.
        return None
    return None if has_fractions(column) else column[np.isfinite(column)]


def is_named_code(name: Hashable, column: Column) -> bool:
    """Whole numbers that their heading, or zeros in front, show to be ids or classes."""
    heading = str(name).lower()
    last = "".join(words_of(name)[-1:])
    is_code = names_a_key(name) or heading in _CODE_HEADINGS or last in _CODE_WORDS
    is_padded = isinstance(column, list) and any(
        isinstance(value, str) and re.fullmatch(r"0\d+", value) for value in column
    )
    if not (is_code or is_padded or last in _SERIAL_WORDS):
        return False
    numbers = _whole_numbers(column)
    if numbers is None:
        return False
    if is_code or is_padded:
        return True
    rises = len(numbers) > 2 and bool(np.all(np.diff(numbers.astype(np.float64)) > 0))
    return rises or len(np.unique(numbers)) == len(column) >= _MANY_ROWS


def counts_rows(column: Column) -> bool:
    """Whole numbers that never repeat, and rise in equal steps or leave few numbers out.

    Ids may come in blocks, such as one for each state, with wide gaps between the blocks.
    """
    numbers = _whole_numbers(column)
    if numbers is None or len(numbers) < FEW_ROWS or len(set(numbers[:FEW_ROWS])) < FEW_ROWS:
        return False
    steps = np.diff(np.sort(numbers).astype(np.float64))
    if not steps.all():
        return False
    is_dense = steps.mean() * _MIN_FILLED_RANGE <= 1 or np.mean(steps == 1) >= NEARLY_ALL
    return bool((is_dense and len(numbers) >= _MANY_ROWS) or np.all(steps == steps[0]))


def _holds_integers(column: Column) -> bool:
    if isinstance(column, np.ndarray):
        return column.dtype.kind != "f"
    return all(value is None or isinstance(value, Integral) for value in column)


def measurements(
    columns: Mapping[Hashable, Column], shown: Collection[Hashable], decimal: str | None
) -> list[Hashable]:
    """The columns that measure something. Of those that are shown, only fractions do."""
    found = []
    for name, column in columns.items():
        holds_text = isinstance(column, list) and any(isinstance(x, str) for x in column)
        is_class = name in shown and (holds_text or _holds_integers(column))
        if not is_class and is_numeric(name, column, decimal) and not is_named_code(name, column):
            found.append(name)
    found = _without_recoded_labels(found, columns)
    counters = [name for name in found if counts_rows(columns[name])]
    if not counters:
        return found
    if len(found) - len(counters) < 2:
        warn_of_counters(counters)
        return found
    warnings.warn(
        f"Left {list_some(counters)} out of the features, as a count of the rows: its whole "
        "numbers never repeat. To use it, name the columns with --features, or fit CentralityMap.",
        stacklevel=2,
    )
    return [name for name in found if name not in counters]


def _without_recoded_labels(
    found: list[Hashable], columns: Mapping[Hashable, Column]
) -> list[Hashable]:
    """Leave out numbers that stand for another column's labels, as "iso_num" for "iso_alpha"."""
    features = set(found)
    labels = [name for name in columns if name not in features]
    codes = [
        name
        for name in found
        if any(_recodes(name, columns[name], label, columns[label]) for label in labels)
    ]
    if not codes or len(found) - len(codes) < 2:
        return found
    warnings.warn(
        f"Left {list_some(codes)} out of the features, as a code for the labels in another "
        "column. To use it, name the columns with --features, or fit CentralityMap.",
        stacklevel=2,
    )
    return [name for name in found if name not in codes]


def _recodes(name: Hashable, column: Column, label: Hashable, labels: Column) -> bool:
    """A country has one area too, so the heading must add nothing to the labels' but "number"."""
    words = set(words_of(name)) - set(_SERIAL_WORDS)
    if not words or not words <= set(words_of(label)) or _whole_numbers(column) is None:
        return False
    codes, texts = (list(map(str, cells)) for cells in (column, labels))
    n_pairs = len(set(zip(codes, texts)))
    return n_pairs == len(set(codes)) == len(set(texts)) and 2 * n_pairs <= len(codes)


def warn_of_counters(names: list[Hashable]) -> None:
    warnings.warn(
        f"The features include {list_some(names)}, which may be an id or a count of the rows, and "
        "would then bend the picture. Leave out a column that measures nothing.",
        stacklevel=2,
    )


def identifies_rows(name: Hashable, column: Column) -> bool:
    """Tell whether a column of numbers is an id or a counter. A class is neither."""
    if counts_rows(column):
        return True
    return is_named_code(name, column) and len(set(column)) >= NEARLY_ALL * len(column)


def column_of_names(attributes: Mapping[Hashable, list[Any]]) -> Hashable | None:
    """The first column of text that tells nearly all rows apart, or else such a column of ids."""
    ids = []
    for name, column in attributes.items():
        if len(set(map(str, column))) < max(2, NEARLY_ALL * len(column)):
            continue
        if not any(isinstance(value, Real) for value in column):
            return name
        if is_named_code(name, column):
            ids.append(name)
    return ids[0] if ids else None
