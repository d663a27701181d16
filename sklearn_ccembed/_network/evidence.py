"""Weighing the ways to read a table, from its header and from a sample of its values."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

from .._base.checks import list_some
from .by_node import is_missing
from .headers import (
    endpoint_columns,
    names_a_counter,
    names_a_measure,
    names_a_nomination,
    paired_columns,
)

EDGES, TWO_MODE, NEIGHBOURS = "edges", "two modes", "neighbours"

_BLANKS = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "."})
_WHOLE = re.compile(r"[-+]?\d{1,18}(\.0*)?", re.ASCII)
_FRACTION = re.compile(r"[-+\u2212]?(\d[\d,']*[.,]\d*|[.,]\d+|\d+)([eE][-+]?\d+)?%?", re.ASCII)
_MOMENT = re.compile(
    r"\[?(\d{4}[-/]\d\d?([-/]\d\d?)?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?:\d\d)([T ,:].*)?"
)
_SAMPLE, _MOST_COLUMNS = 4000, 40
# With fewer rows than this, values say little, and the first two columns get the benefit.
_FEW_ROWS = 8


class TableFault(ValueError):
    """A table that cannot be read as it stands."""

    line: int | None = None


class Reading(NamedTuple):
    shape: str
    # The two ends; or the column of nodes, and then those of the other mode or of the neighbours.
    columns: tuple[int, ...]


def cell_text(value: Any) -> str:
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        value = int(value)
    return "" if is_missing(value) else str(value)


def is_blank(text: str) -> bool:
    """Tell whether a cell stands for no value."""
    return text.lower() in _BLANKS


def is_quantity(text: str) -> bool:
    """Tell whether a cell is a number, a date or a time."""
    return bool(_FRACTION.fullmatch(text) or _MOMENT.fullmatch(text))


class Profile:
    """What a column's values look like."""

    def __init__(self, cells: Sequence[Any], name: object | None) -> None:
        step = max(1, len(cells) // _SAMPLE)
        # The first rows show what rises, and rows from all over show what is shared.
        sample = cells if step == 1 else [*cells[: _SAMPLE // 2], *cells[_SAMPLE // 2 :: step]]
        self.cells = list(map(cell_text, sample))
        self.values = {cell for cell in self.cells if not is_blank(cell)}
        self.whole = all(map(_WHOLE.fullmatch, self.values))
        self.numeric = self.whole or all(map(_FRACTION.fullmatch, self.values))
        self.unique = len(self.values) == len(self.cells)
        self.binary = self.whole and {float(value) for value in self.values} <= {0, 1}
        numbers = [int(float(cell)) for cell in self.cells if cell in self.values and self.whole]
        steps = [b - a for a, b in zip(numbers, numbers[1 : _SAMPLE // 2])]
        self.counts_rows = len(steps) > 1 and numbers[0] in (0, 1) and set(steps) == {1}
        low, high = min(numbers, default=0), max(numbers, default=0)
        self.like_time = (
            (low >= 1800 and high <= 2100)
            or (low >= 3e8 and high <= 4e9)
            or 3e11 <= low <= high <= 4e12
        )
        self.like_count = 0 < high < 10 and 2 * numbers.count(1) > len(numbers) >= _FEW_ROWS
        plain = [unicodedata.normalize("NFKC", cell) for cell in self.cells]
        zeros, ones = plain.count("0"), plain.count("1")
        self.like_marks = zeros + ones >= max(2, min(0.9 * len(plain), len(plain) - 1)) and (
            zeros > 0 or len(plain) < _FEW_ROWS
        )
        self.rises = len(steps) > 2 and min(steps) >= 0 and high > low
        moment = bool(self.values) and all(map(_MOMENT.fullmatch, self.values))
        self.is_measure = (self.numeric and not self.whole) or moment or not self.values
        self.named_measure = name is not None and names_a_measure(name)
        self.has_gaps = "" in self.cells


def weigh(
    names: list[Any] | None, columns: Sequence[Sequence[Any]], bipartite: bool, is_list: bool
) -> Reading:
    """The reading that clearly wins. Without one, refuse, and name the option for each."""
    if names and (named := endpoint_columns(names)):
        return Reading(EDGES, named)
    if len(columns) == 2 or not len(columns[0]):
        paired = paired_columns(names or [])
        return Reading(EDGES, paired[0] if paired else (0, 1))
    labels = names or [None] * len(columns)
    profiles = [Profile(cells, name) for cells, name in zip(columns[:_MOST_COLUMNS], labels)]
    neighbours, certain = (
        (None, False) if bipartite or is_list else _as_neighbours(names or None, profiles)
    )
    if neighbours and certain:
        return neighbours
    readings = [] if is_list else _as_two_modes(names, profiles, len(columns), bipartite)
    readings = readings or ([neighbours] if neighbours else []) + _as_edges(
        names, profiles, bipartite
    )
    if len(readings) == 1:
        if names and readings[0].shape == EDGES and not is_list:
            _check_not_marks(names, profiles, readings[0].columns)
        return readings[0]
    raise _unsettled(names, profiles, readings)


def _check_not_marks(names: list[Any], profiles: list[Profile], ends: tuple[int, ...]) -> None:
    """A stray column or cell must not turn a table of marks into edges between 0 and 1."""
    marks = {k for k, p in enumerate(profiles) if p.like_marks}
    if marks & set(ends) and len(marks) > 1 + (ends in paired_columns(names)):
        labels = next((k for k in range(len(profiles)) if k not in marks), None)
        odd = [x for k, p in enumerate(profiles) if k != labels for x in p.cells]
        raise TableFault(
            f"the columns {list_some(names[k] for k in sorted(marks))} hold little but 0 and 1, as "
            "in a table of one mode by another, but beside its labels it also holds "
            f"{list_some(dict.fromkeys(x for x in odd if x not in ('0', '1', '')))}. Correct or "
            "remove those; or if it lists edges, name their ends with columns (--columns)"
        )


def _as_two_modes(
    names: list[Any] | None, profiles: list[Profile], width: int, bipartite: bool
) -> list[Reading]:
    """People by events: a column of distinct labels beside a body of numbers, many of them 0."""
    first, *body = profiles
    if not all(p.numeric or p.values <= {"x", "X"} for p in body):
        return []
    marks = all(p.binary or not p.numeric for p in body)
    if marks and first.binary and len(first.cells) > 2:
        unlabelled = Reading(TWO_MODE, (-1, *range(width)))
        return [unlabelled] if bipartite else [unlabelled, Reading(EDGES, (0, 1))]
    if not first.unique or (first.whole and not names and not marks):
        return []
    table = Reading(TWO_MODE, tuple(range(width)))
    if marks and (names or not first.whole):
        return [table]
    # In "person, event, count", most columns have no zeros and no gaps.
    empty = [sum(is_blank(x) or not x.strip("0.,") for x in p.cells) / len(p.cells) for p in body]
    sparse = sum(share > 0.15 for share in empty) > 0.6 * len(body)
    cornered = bool(names and names[0] == "" and not body[0].values & body[1].values)
    wide = len(first.cells) > 1 and (len(body) > 2 or all(p.is_measure for p in body))
    if (
        marks
        or (names and (sparse or (bipartite and any(empty))))
        or (not first.whole and (cornered or wide))
    ):
        return [table] if bipartite else [table, *_as_edges(names, profiles, False)]
    return []


def _as_neighbours(names: list[Any] | None, profiles: list[Profile]) -> tuple[Reading | None, bool]:
    """Each node once, and then those that it names; and whether that is certain."""
    own = profiles[0]
    if not own.unique or own.is_measure:
        return None, False

    def share(p: Profile) -> float:
        return len((p.values - {"0"}) & own.values) / max(len(p.values - {"0"}), 1)

    called = [k for k in range(1, len(profiles)) if names and names_a_nomination(names[k])]
    if len(called) > 1 and share(profiles[called[0]]) > 0.5:
        return Reading(NEIGHBOURS, (0, *called)), True
    inside = [k for k, p in enumerate(profiles) if k and share(p) >= 0.8 and not p.named_measure]
    if own.whole:  # Small counts lie among any ids. Neighbours are spread over them.
        top = max(map(float, own.values))
        inside = [
            k for k in inside if max(map(float, profiles[k].values & own.values)) > 0.55 * top
        ]
    if len(inside) < 2 or (own.whole and len(own.cells) < _FEW_ROWS and not names):
        return None, False
    # Row numbers name themselves by chance, and people do not.
    selves = sum(a == b for k in inside for a, b in zip(own.cells, profiles[k].cells))
    if selves and own.counts_rows and len(inside) == 2:
        return None, False
    gaps = any(profiles[k].has_gaps for k in inside)
    numbered = names is not None and len({re.sub(r"\d+", "", str(names[k])) for k in inside}) == 1
    certain = not own.whole or (len(inside) > 2 and (numbered or gaps))
    return Reading(NEIGHBOURS, (0, *inside)), certain


def _sharing(a: Profile, b: Profile) -> float:
    """Ends share many of their values, are seldom equal, and make mostly distinct pairs."""
    shared = len(a.values & b.values)
    pairs = list(zip(a.cells, b.cells))
    unequal = sum(x != y for x, y in pairs) / len(pairs)
    score = shared / len(a.values | b.values) * math.log1p(shared) * unequal**2
    score *= (len(set(pairs)) / len(pairs)) ** 0.25
    if not (a.whole or b.whole):  # Numbers overlap by chance, and names do not.
        score *= 4
    for p in (a, b):
        score *= (0.5 if p.counts_rows else 1) * (
            0.3 if p.like_time or p.binary or p.like_count else 1
        )
    return score


def _describes(pair: tuple[int, int], ends: tuple[int, int], profiles: list[Profile]) -> bool:
    """Tell whether a pair of columns only gives a property, or another name, of each end."""
    if set(pair) & set(ends):
        return False
    for order in (pair, pair[::-1]):
        given = {
            x for k, end in zip(order, ends) for x in zip(profiles[end].cells, profiles[k].cells)
        }
        if len(given) == len({node for node, _ in given}):
            return True
    return False


def _as_edges(names: list[Any] | None, profiles: list[Profile], bipartite: bool) -> list[Reading]:
    """The one pair of columns that holds the ends, or those that might."""
    every = range(len(profiles))
    usable = [k for k in every if not (profiles[k].is_measure or profiles[k].has_gaps)]
    if len(usable) < 2:  # Let the first fault in a likely column speak for itself.
        usable = [k for k in every if not profiles[k].is_measure]
    for doubtful in (
        lambda k: profiles[k].named_measure,
        lambda k: (
            names and names_a_counter(names[k]) and (profiles[k].counts_rows or names[k] == "")
        ),
    ):
        if len(rest := [k for k in usable if not doubtful(k)]) >= 2:
            usable = rest
    if len(usable) < 2:
        return [Reading(EDGES, pair) for pair in combinations(every[:3], 2)]
    paired = [pair for pair in paired_columns(names or []) if set(pair) <= set(usable)]
    pairs = {}
    for i, j in combinations(usable, 2):
        score = 0.0 if bipartite else _sharing(profiles[i], profiles[j])
        named = next((pair for pair in paired if set(pair) == {i, j}), None)
        pairs[named or (i, j)] = 2.5 * score + 0.8 if named else score
    ranked = sorted(pairs, key=lambda pair: -pairs[pair])
    ranked = [p for p in ranked[:12] if not any(_outranks(q, p, profiles) for q in ranked[:12])]
    if len(ranked) > 1 and not pairs[ranked[0]]:
        return _without_sharing(usable, ranked, profiles)
    best, rows = ranked[0], len(profiles[0].cells)
    if rows < _FEW_ROWS and pairs.get((0, 1), 0) >= 0.4 * pairs[best] > 0 and (0, 1) in ranked:
        return [Reading(EDGES, (0, 1))]
    # Convention counts for a little.
    margin = 1.3 if best == (0, 1) else 2.2
    rivals = [pair for pair in ranked if pairs[pair] * margin >= pairs[best]]
    if best not in paired and profiles[best[0]].whole:
        # Two columns of names with none in common may be two modes.
        a, b = (profiles[k] for k in best)
        texts = [
            k
            for k in usable
            if not profiles[k].whole and 4 * len(profiles[k].values) > len(a.values | b.values)
        ]
        if len(texts) > 1 and not _describes((texts[0], texts[1]), best, profiles):
            rivals = list(dict.fromkeys([*rivals, (texts[0], texts[1])]))
        elif best != (0, 1) and len(a.values & b.values) < 0.25 * len(a.values | b.values):
            rivals = ranked[:3]
    return [Reading(EDGES, pair) for pair in rivals]


def _outranks(ends: tuple[int, int], pair: tuple[int, int], profiles: list[Profile]) -> bool:
    def count(columns: tuple[int, int]) -> tuple[int, int]:
        return len(profiles[columns[0]].values | profiles[columns[1]].values), -min(columns)

    shares = bool(profiles[ends[0]].values & profiles[ends[1]].values)
    return shares and count(ends) > count(pair) and _describes(pair, ends, profiles)


def _without_sharing(
    usable: list[int], ranked: list[tuple[int, int]], profiles: list[Profile]
) -> list[Reading]:
    """Two modes, or a star: the first two columns, unless another looks as much like nodes."""
    likely = [k for k in usable if not (profiles[k].like_time or profiles[k].binary)]
    texts = [k for k in likely if not profiles[k].whole]
    if len(texts) == 2 and (
        texts == [0, 1] or min(len(profiles[k].values) for k in texts) >= _FEW_ROWS
    ):
        likely = texts
    elif likely[:2] == [0, 1] and not (
        profiles[0].unique and profiles[0].rises and len(profiles[0].cells) >= _FEW_ROWS
    ):
        least = max(1, min(len(profiles[k].values) for k in (0, 1)))
        likely = [k for k in likely if k < 2 or len(profiles[k].values) > least]
    return [Reading(EDGES, pair) for pair in ranked if set(pair) <= set(likely)] or [
        Reading(EDGES, pair) for pair in ranked
    ]


def _unsettled(
    names: list[Any] | None, profiles: list[Profile], readings: list[Reading]
) -> TableFault:
    ways = []
    for shape, columns in readings[:4]:
        if shape == EDGES:
            distinct = names is not None and len({str(x).lower() for x in names}) == len(names)
            a, b = (
                names[k]
                if names and distinct and isinstance(names[k], str) and names[k][:1].isalpha()
                else k
                for k in columns
            )
            ways.append(
                f"edges between two columns, columns=({a!r}, {b!r}) (--columns {a!r} {b!r})"
            )
        elif shape == TWO_MODE:
            ways.append("one mode by another, bipartite=True (--bipartite)")
        else:
            ways.append(
                "a node and then its neighbours, format='adjlist' (--format adjlist) in a file"
            )
    rows = [*([names] if names else []), *zip(*(p.cells[:3] for p in profiles))]
    shown = " / ".join(list_some(row, 8) for row in rows)
    return TableFault(
        f"the table can be read in more than one way. It starts {shown}. Say which it is: "
        + "; or ".join(ways)
    )
