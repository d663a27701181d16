"""Whether a table that nobody has described holds a graph, or a point in each row."""

import math
import warnings
from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import combinations, pairwise
from statistics import median
from typing import Any

from ..._network.build import Request
from ..listing import is_whole
from .advice import TableFault
from .evidence import weigh
from .headings import Names, endpoint_columns, last_word, numbered_series, paired_columns
from .profiles import FEW_ROWS, NEARLY_ALL, Profile, cell_text
from .shapes import EDGES

# Two columns look like the ends of edges if they share over this part of their values, and are
# equal in fewer than this part of the rows.
MIN_SHARED_VALUES = 0.2
MAX_SELF_LOOPS = 0.03
# Beside its ends, an edge list seldom has more columns of numbers than a weight and a time.
_MAX_EDGE_NUMBERS = 2
# Skewed counts meet among their small values, so thinly numbered ends must share this part.
_MOSTLY_SHARED = 0.5
# Where chance would repeat this many pairs, it repeats none in fewer than 2 tables of 100.
_MIN_CHANCE_REPEATS = 4
# Rows that hold more than this share of all possible pairs are a grid, such as plots by seasons.
_MAX_DENSITY = 0.5
# Ids lie at least this many units apart. Measurements that repeat lie side by side.
_MIN_ID_STEP = 10
_MAX_COLUMNS = 40  # The ends are looked for among so many.
_NODE_WORDS = (
    "id node vertex user item person member author paper actor movie film product customer event"
)


class Contents(Enum):
    GRAPH = auto()
    LIKELY_GRAPH = auto()  # Its values say so and its headings do not, and it has numbers too.
    POSSIBLE_GRAPH = auto()  # Only the way in which two columns pair their values says so.
    LIKELY_ROWS = auto()  # Two columns would make a network, but nothing shows that they are one.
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
        reading = None
    if reading is None or reading.like_nodes:
        # The reader of edges tells best what is wrong with a table of edges.
        labels = [p for p in profiles if (not p.numeric or _names_nodes(p)) and not p.is_measure]
        pairs = (_Pair((a, b), (a.cells, b.cells)) for a, b in combinations(labels, 2))
        has_ends = any(pair.is_one_mode() or pair.is_tree() for pair in pairs)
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
    pair = _Pair((first, second), [columns[k] for k in reading.columns])
    if n_numeric < 2 or pair.holds_nodes(n_others):
        return Contents.LIKELY_GRAPH
    if not pair.makes_network():
        return Contents.ROWS
    return Contents.POSSIBLE_GRAPH if pair.pairs_as_edges() else Contents.LIKELY_ROWS


def are_nodes(headings: Sequence[object], labels: Iterable[object]) -> bool:
    """Whether most headings label rows too, as in an adjacency without its empty rows."""
    return len(set(map(str, headings)) & set(map(str, labels))) > max(1, len(headings) / 2)


class _Pair:
    """Two columns that may be the ends of edges. A sample would miss the nodes that they share."""

    def __init__(self, profiles: Sequence[Profile], columns: Sequence[Sequence[Any]]) -> None:
        self.profiles = first, second = profiles
        self.texts = [list(map(cell_text, cells)) for cells in columns]
        self.values = [set(texts) - {""} for texts in self.texts]
        self.n_rows = len(columns[0])
        self.fewest, self.most = sorted(map(len, self.values))
        self.n_shared = len(self.values[0] & self.values[1])
        self.loops = first.n_equal(second) / len(first.cells)

    def is_one_mode(self) -> bool:
        # Many names that two columns share are nodes, whatever the loops. A few may be classes.
        are_names = not self.profiles[0].numeric and self.fewest >= FEW_ROWS
        has_few_loops = are_names or self.loops <= MAX_SELF_LOOPS
        return has_few_loops and self.n_shared > MIN_SHARED_VALUES * self.most

    def is_tree(self) -> bool:
        """Each parent but the root is a child too. Two values are more likely classes."""
        has_children = any(column.nearly_unique for column in self.profiles)
        n_parents = self.fewest
        return has_children and n_parents > 2 and self.n_shared >= NEARLY_ALL * (n_parents - 1)

    def holds_nodes(self, n_others: int) -> bool:
        """n_others counts the other columns of numbers. Each speaks for a feature table."""
        first, second = self.profiles
        if first.named_measure or second.named_measure:
            return False
        are_labels = all(not p.numeric or _names_nodes(p) for p in self.profiles)
        is_narrow = n_others <= 1  # An edge list often has a weight.
        if self.is_one_mode():
            return are_labels or is_narrow or self._numbers_nodes()
        if first.numeric and second.numeric and not n_others:
            # There is nothing else to go by. Nodes repeat, and measurements seldom do.
            return are_labels or 2 * self.fewest <= self.n_rows
        if first.nearly_unique or second.nearly_unique:  # That labels the rows, or is a tree.
            return is_narrow and (are_labels or self.is_tree())
        return self._is_two_modes(n_others) or (are_labels and is_narrow)

    def makes_network(self) -> bool:
        """As edges, the rows would give more than stars round the classes or the years."""
        if self.fewest <= 2 or any(p.named_measure or p.like_time for p in self.profiles):
            return False
        return self.is_one_mode() or self.most < NEARLY_ALL * len(set(zip(*self.texts)))

    def pairs_as_edges(self) -> bool:
        """Nodes repeat and edges do not. Measurements and classes repeat in pairs too."""
        n_pairs = len(set(zip(*self.texts)))
        if n_pairs < self.n_rows or n_pairs > _MAX_DENSITY * self.fewest * self.most:
            return False
        chance_repeats = math.comb(self.n_rows, 2) * math.prod(map(_chance_of_equal, self.texts))
        if chance_repeats >= _MIN_CHANCE_REPEATS:
            return True
        are_labels = all(
            not column.numeric or _are_scattered(values)
            for column, values in zip(self.profiles, self.values)
        )
        return are_labels and (self.is_one_mode() or 2 * self.fewest <= self.n_rows)

    def _numbers_nodes(self) -> bool:
        """Nodes are numbered from the start without gaps, or too thinly to meet by chance."""
        if any(column.nearly_unique for column in self.profiles):
            return False
        values = self.values[0] | self.values[1]
        filled = _filled_share(values)
        if filled < MIN_SHARED_VALUES:
            return self.n_shared > _MOSTLY_SHARED * self.fewest
        return filled >= NEARLY_ALL and not values.isdisjoint(("0", "1"))

    def _is_two_modes(self, n_others: int) -> bool:
        first, second = self.profiles
        if _names_nodes(first) and _names_nodes(second):
            return True
        for column, values in zip(self.profiles, self.values):
            is_numbered = _filled_share(values) == 1 and not (column.like_time or column.binary)
            if column.numeric and not (is_numbered or _names_nodes(column)):
                return False
        pairs_differ = first.n_pairs(second) >= NEARLY_ALL * len(first.cells)
        return pairs_differ and n_others <= _MAX_EDGE_NUMBERS


def _names_nodes(column: Profile) -> bool:
    return last_word(column.name) in _NODE_WORDS.split()


def _chance_of_equal(texts: list[str]) -> float:
    """How likely two rows are to have the same value."""
    return sum(math.comb(n, 2) for n in Counter(texts).values()) / math.comb(len(texts), 2)


def _are_scattered(values: set[str]) -> bool:
    """Whole numbers far apart, in units of their rounding: prices in hundreds are not."""
    numbers = sorted({int(value) for value in values if is_whole(value)})
    steps = [b - a for a, b in pairwise(numbers)]
    return bool(steps) and median(steps) >= _MIN_ID_STEP * math.gcd(*steps)


def _filled_share(values: set[str]) -> float:
    """How much of their range whole numbers fill. Counts thin out toward their extremes."""
    numbers = [int(value) for value in values if is_whole(value)]
    return len(numbers) / (max(numbers) - min(numbers) + 1) if numbers else 0.0
