"""Whether a table that nobody has described holds a graph, or a point in each row."""

import warnings
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import combinations
from typing import Any

from ..._network.build import Request
from .advice import TableFault
from .evidence import weigh
from .headings import Names, endpoint_columns, last_word, numbered_series, paired_columns
from .profiles import FEW_ROWS, NEARLY_ALL, Profile
from .shapes import EDGES

# Two columns look like the ends of edges if they share over this part of their values, and are
# equal in fewer than this part of the rows.
MIN_SHARED_VALUES = 0.2
MAX_SELF_LOOPS = 0.03
# Beside its ends, an edge list seldom has more columns of numbers than a weight and a time.
_MAX_EDGE_NUMBERS = 2
# With more, numbered ends must share over this part of their values.
_MOSTLY_SHARED = 0.5
_MAX_COLUMNS = 40  # The ends are looked for among so many.
_NODE_WORDS = (
    "id node vertex user item person member author paper actor movie film product customer event"
)


class Contents(Enum):
    GRAPH = auto()
    LIKELY_GRAPH = auto()  # Its values say so and its headings do not, and it has numbers too.
    ROWS = auto()


def contents_of(names: Names, columns: Sequence[Sequence[Any]]) -> Contents:
    """Rows are the usual meaning of a table of numbers, so a graph needs evidence."""
    if endpoint_columns(names) or not len(columns[0]):
        return Contents.GRAPH
    profiles = list(map(Profile, columns[:_MAX_COLUMNS], names or [None] * len(columns)))
    n_numeric = sum(p.numeric for p in profiles)
    if not n_numeric:
        return Contents.GRAPH
    try:
        with warnings.catch_warnings(action="ignore"):
            reading = weigh(names, columns, Request(), is_list=False)
    except TableFault:
        # The reader of edges tells best what is wrong with a table of edges.
        texts = [p for p in profiles if not (p.numeric or p.is_measure)]
        has_ends = any(_are_one_mode(*pair) for pair in combinations(texts, 2))
        return Contents.GRAPH if has_ends or n_numeric < 2 else Contents.ROWS
    if reading.shape != EDGES:
        return Contents.LIKELY_GRAPH
    first, second = (profiles[k] for k in reading.columns)
    if any(p.is_measure or last_word(p.name) == "date" for p in (first, second)):
        return Contents.ROWS
    is_paired = reading.columns in paired_columns(names)
    # Over numbers, headings such as "exam 1" and "exam 2" say nothing.
    is_series = first.numeric and sorted(reading.columns) in numbered_series(names)
    if is_paired and not is_series:
        return Contents.GRAPH
    n_others = n_numeric - first.numeric - second.numeric
    if n_numeric < 2 or _are_ends(first, second, n_others, come_first=max(reading.columns) < 3):
        return Contents.LIKELY_GRAPH
    return Contents.ROWS


def are_nodes(headings: Sequence[object], labels: Iterable[object]) -> bool:
    """Whether most headings label rows too, as in an adjacency without its empty rows."""
    return len(set(map(str, headings)) & set(map(str, labels))) > max(1, len(headings) / 2)


def _are_ends(first: Profile, second: Profile, n_others: int, come_first: bool) -> bool:
    """n_others counts the other columns of numbers."""
    if first.named_measure or second.named_measure:
        return False
    are_labels = all(not p.numeric or _names_nodes(p) for p in (first, second))
    is_narrow = n_others <= _MAX_EDGE_NUMBERS
    if _are_one_mode(first, second):
        stand_out = come_first and _shared(first, second) > _MOSTLY_SHARED
        return are_labels or is_narrow or stand_out
    if first.numeric and second.numeric and not n_others:
        # There is nothing else to go by. Two modes repeat their nodes, and measurements seldom.
        return are_labels or 2 * min(len(first.values), len(second.values)) <= len(first.cells)
    # Two modes, or few nodes that meet often.
    may_be_nodes = all(not p.numeric or _names_nodes(p) or _has_no_gaps(p) for p in (first, second))
    if not (is_narrow and may_be_nodes):
        return False
    if first.nearly_unique or second.nearly_unique:  # That labels the rows, unless it is a tree.
        return n_others < 2 and are_labels
    return first.n_pairs(second) >= NEARLY_ALL * len(first.cells) or (are_labels and n_others < 2)


def _shared(first: Profile, second: Profile) -> float:
    return len(first.values & second.values) / max(len(first.values), len(second.values), 1)


def _are_one_mode(first: Profile, second: Profile) -> bool:
    loops = first.n_equal(second) / len(first.cells)
    # Many names that two columns share are nodes, whatever the loops. A few may be classes.
    are_names = not first.numeric and len(first.values) >= FEW_ROWS
    return (are_names or loops <= MAX_SELF_LOOPS) and _shared(first, second) > MIN_SHARED_VALUES


def _names_nodes(column: Profile) -> bool:
    return last_word(column.name) in _NODE_WORDS.split()


def _has_no_gaps(column: Profile) -> bool:
    """Nodes are numbered without gaps, while counts thin out toward their extremes."""
    numbers = [float(value) for value in column.values if column.whole]
    if not numbers or column.like_time or column.binary:
        return False
    return len(numbers) == max(numbers) - min(numbers) + 1
