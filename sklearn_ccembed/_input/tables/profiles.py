"""What a table's cells, and the columns of them, look like."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from operator import eq
from typing import Any

import numpy as np

from ..._network.by_node import is_missing
from .headings import COUNTERS, NOMINATIONS, names_a_key, names_a_measure, words_of

Cells = Sequence[Any]

_BLANKS = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "."})
_NO_EDGE = frozenset({"false", "no", "n"})
_ZERO = re.compile(r"[-+]?(0+[.,]?0*|[.,]0+)(e[-+]?\d+)?%?")
EDGE_WORDS = frozenset({"x", "y", "yes", "true"})
_WORD_MARKS = ({"x"}, {"yes", "no"}, {"true", "false"})
_WHOLE = re.compile(r"[-+]?\d{1,18}(\.0*)?", re.ASCII)
_FRACTION = re.compile(r"[-+\u2212]?(\d[\d,']*[.,]\d*|[.,]\d+|\d+)([eE][-+]?\d+)?%?", re.ASCII)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?", re.ASCII)
_MOMENT = re.compile(
    r"\[?(\d{4}[-/]\d\d?([-/]\d\d?)?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?:\d\d)([T ,:].*)?"
)
_RESPELLED = re.compile(r"(0|[1-9]\d{0,17})\.0+|\d(\.\d{1,20})?[eE]\+[01]?\d", re.ASCII)
_SAMPLE = 4000  # So many cells show what a column holds.
_SPARSE = 0.15  # A column with more than this share of zeros and gaps is sparse.
_SMALL_COUNT = 10  # Counts that are mostly 1 stay below this.
# Years, and Unix times in seconds and in milliseconds.
_TIME_RANGES = ((1800, 2100), (3e8, 4e9), (3e11, 4e12))
MARKS = frozenset({"0", "1"})
# With fewer rows than this, values say little, and the first two columns get the benefit.
FEW_ROWS = 8
# "Nearly all" leaves room for one slip in ten cells.
NEARLY_ALL = 0.9


def cell_text(value: Any) -> str:
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        value = int(value)
    return "" if is_missing(value) else str(value)


def respelled(text: str) -> str:
    """A whole number without the ".0" or the exponent that a program gave it. Other text stays."""
    if _RESPELLED.fullmatch(text) and (number := Decimal(text)) == int(number):
        return str(int(number))
    return text


def is_blank(text: str) -> bool:
    """Tell whether a cell stands for no value."""
    return text.lower() in _BLANKS


def is_quantity(text: str) -> bool:
    """Tell whether a cell is a number, a date or a time."""
    return any(pattern.fullmatch(text) for pattern in (_FRACTION, _THOUSANDS, _MOMENT))


def is_no_edge(cell: Any) -> bool:
    text = unicodedata.normalize("NFKC", cell_text(cell)).lower()
    return text in _NO_EDGE or is_blank(text) or _ZERO.fullmatch(text) is not None


def no_edges(cells: Cells) -> np.ndarray:
    """For each cell, whether it says that there is no edge. The commonest cells go first."""
    return np.array([cell in ("", "0") or is_no_edge(cell) for cell in cells], bool)


class Profile:
    """What a column's values look like, and what its name says."""

    def __init__(self, cells: Cells, name: object | None = None) -> None:
        step = max(1, len(cells) // _SAMPLE)
        # The first rows show what rises, and rows from all over show what is shared.
        sample = [*cells[: _SAMPLE // 2], *cells[_SAMPLE // 2 :: step]]
        self.cells = [respelled(cell_text(cell)) for cell in sample]
        given = [cell for cell in self.cells if not is_blank(cell)]
        self.values = set(given)
        self.filled = len(given) / len(sample)
        self.sparse = sum(bool(x.strip("0.,")) for x in given) < (1 - _SPARSE) * len(sample)
        self.unique = len(self.values) == len(sample)
        nearly_all = min(NEARLY_ALL * len(sample), len(sample) - 1)
        self.nearly_unique = len(self.values) >= nearly_all
        if self.nearly_unique and step > 1:  # A sample of a large network hardly repeats either.
            self.nearly_unique = len(set(map(str, cells))) >= NEARLY_ALL * len(cells)
        marks = [x for cell in given if (x := unicodedata.normalize("NFKC", cell)) in MARKS]
        self.like_marks = len(marks) >= max(2, nearly_all) and (
            "0" in marks or len(sample) < FEW_ROWS
        )

        self.whole = all(map(_WHOLE.fullmatch, self.values))
        others = [x for x in self.values if not _FRACTION.fullmatch(x)]
        # "1.234.567" is a number among numbers, but a column of nothing else may be addresses.
        grouped = len(others) < len(self.values) and all(map(_THOUSANDS.fullmatch, others))
        self.numeric = not others or grouped
        self.is_measure = (self.numeric and not self.whole) or all(map(_MOMENT.fullmatch, given))

        numbers = [int(float(cell)) for cell in given if self.whole]
        steps = [b - a for a, b in zip(numbers, numbers[1 : _SAMPLE // 2])]
        low = min(numbers, default=0)
        self.highest = high = max(numbers, default=0)
        self.binary = self.whole and set(numbers) <= {0, 1}
        words = {value.lower() for value in self.values}
        self.worded_marks = words == {"y", "n"} or any(words <= marks for marks in _WORD_MARKS)
        self.counts_rows = len(steps) > 1 and numbers[0] in (0, 1) and set(steps) == {1}
        self.rises = len(steps) > 2 and min(steps) >= 0 and high > low
        self.like_time = any(first <= low and high <= last for first, last in _TIME_RANGES)
        self.like_count = high < _SMALL_COUNT and 2 * numbers.count(1) > len(numbers) >= FEW_ROWS

        self.name = name
        self.named_measure = names_a_measure(name)
        self.named_nomination = NOMINATIONS.search(str(name).lower()) is not None
        self.is_key = self.nearly_unique and names_a_key(name)
        self.is_counter = name == "" or (self.counts_rows and "".join(words_of(name)) in COUNTERS)

    def n_equal(self, other: "Profile") -> int:
        """The number of rows in which two columns agree."""
        return sum(map(eq, self.cells, other.cells))

    def n_pairs(self, other: "Profile") -> int:
        """The number of distinct rows that two columns make."""
        return len(set(zip(self.cells, other.cells)))
