"""Weighing the ways to read a table, from its header and from a sample of its values."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

from .._base.checks import list_some
from .headers import (
    endpoint_columns,
    names_a_counter,
    names_a_nomination,
    numbered_series,
    paired_columns,
)
from .profiles import FEW_ROWS, Profile, is_blank

EDGES, TWO_MODE, NEIGHBOURS = "edges", "two modes", "neighbours"

_MOST_COLUMNS = 40


class TableFault(ValueError):
    """A table that cannot be read as it stands."""

    line: int | None = None


class Reading(NamedTuple):
    shape: str
    # The two ends; or the column of nodes, and then those of the other mode or of the neighbours.
    columns: tuple[int, ...]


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
    if names and readings[0].shape == EDGES and not is_list:
        _check_not_marks(names, profiles, readings[0].columns)
        _check_not_in_series(names[:_MOST_COLUMNS], profiles, readings[0].columns)
    if len(readings) == 1 and readings != [neighbours]:
        return readings[0]
    raise _unsettled(names, profiles, readings)


def _check_not_marks(names: list[Any], profiles: list[Profile], ends: tuple[int, ...]) -> None:
    """A stray column or cell must not turn a table of marks into edges between 0 and 1."""
    marks = {k for k, p in enumerate(profiles) if p.like_marks}
    first, second = (profiles[k] for k in ends)
    # Where one end never repeats, the other may be a fact about it, unless they make a tree.
    tree = _sharing(first, second) > 0.3 and (ends == (0, 1) or not first.whole)
    facts = len(marks) > 2 and first.unique != second.unique and not tree
    if facts or (marks & set(ends) and len(marks) > 1 + (ends in paired_columns(names))):
        labels = next((k for k, p in enumerate(profiles) if p.unique and not p.is_measure), None)
        cells = (x for k, p in enumerate(profiles) if k != labels for x in p.cells)
        odd = list_some(dict.fromkeys(x for x in cells if x not in ("0", "1", "")))
        raise TableFault(
            f"the columns {list_some(names[k] for k in sorted(marks))} hold little but 0 and 1, as "
            "in a table of one mode by another. That needs one column of distinct labels"
            + f", and no cells such as {odd}" * bool(odd)
            + ". Correct it; or if it lists edges, name their ends with columns (--columns)"
        )


def _check_not_in_series(names: list[Any], profiles: list[Profile], ends: tuple[int, ...]) -> None:
    """Of three or more like columns, none is an end, unless a program numbered all the columns."""
    for series in numbered_series(names):
        rest = [p for k, p in enumerate(profiles) if k not in series]
        numbered_throughout = not rest or (names[0] == "" and len(rest) == 1 and rest[0].whole)
        if len(series) > 2 and set(series) & set(ends) and not numbered_throughout:
            raise TableFault(
                f"the columns {list_some(names[k] for k in series)} belong together, as events or "
                "as a node's neighbours, but no column gives each row a label of its own, or a "
                "cell does not fit. Correct that; or if the table lists edges, name their ends "
                "with columns (--columns)"
            )


def _as_two_modes(
    names: list[Any] | None, profiles: list[Profile], width: int, bipartite: bool
) -> list[Reading]:
    """People by events: a column of distinct labels beside a body of numbers, many of them 0."""
    first, *body = profiles
    unmarked = [k for k, p in enumerate(profiles) if not p.binary]
    if names and len(unmarked) == 1 and unmarked[0] and len(first.cells) >= FEW_ROWS:
        labels = unmarked[0]
        if profiles[labels].unique and not profiles[labels].is_measure:
            return [Reading(TWO_MODE, (labels, *(k for k in range(width) if k != labels)))]
    if not all(p.numeric or p.values <= {"x", "X"} for p in body):
        return []
    marks = all(p.binary or not p.numeric for p in body)
    if marks and first.binary and len(first.cells) > 2:
        unlabelled = Reading(TWO_MODE, (-1, *range(width)))
        return [unlabelled] if bipartite else [unlabelled, Reading(EDGES, (0, 1))]
    if not first.unique or (first.whole and not names and not marks):
        return []
    # Beside marks, a column without a 0 or a 1 is a fact about each row, such as an age.
    facts = [p for p in body if p.numeric and p.filled == 1 and not p.values & {"0", "1"}]
    if names and facts and sum(p.like_marks for p in body) == len(body) - len(facts) > 2:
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
    """Each node once, beside those that it names; and whether that is certain."""
    owners = [k for k, p in enumerate(profiles) if p.unique and not (p.is_measure or p.like_time)]
    if 0 not in owners and names and not names_a_nomination(names[0]):
        owners.append(0)  # A node that answers twice must not turn the table into an edge list.
    found = [reading for k in owners if (reading := _named_by(k, names, profiles))]
    return max(found, key=lambda x: x[1]) if found else (None, False)


def _named_by(
    owner: int, names: list[Any] | None, profiles: list[Profile]
) -> tuple[Reading, bool] | None:
    own, others = profiles[owner], [k for k in range(len(profiles)) if k != owner]
    shares = {
        k: len(named & own.values) / len(named)
        for k in others
        if (named := profiles[k].values - {"0"}) and not profiles[k].named_measure
    }
    inside = [k for k, share in shares.items() if share > 0.5]
    if own.whole:  # Small counts lie among any ids. Neighbours are spread over them.
        top = max(map(float, own.values), default=0)
        inside = [
            k for k in inside if max(map(float, profiles[k].values & own.values)) > 0.55 * top
        ]
    selves = sum(a == b for k in inside for a, b in zip(own.cells, profiles[k].cells))
    # Row numbers name themselves by chance, and people do not.
    may_count_edges = own.counts_rows and selves > 0
    called = [k for k in others if names and names_a_nomination(names[k]) and k in shares]
    if len(called) > 1 and set(called) & set(inside):
        return Reading(NEIGHBOURS, (owner, *called)), len(called) > 2 or not may_count_edges
    if not own.unique or len(inside) < 2 or (may_count_edges and len(inside) == 2):
        return None
    if own.whole and len(own.cells) < FEW_ROWS and not names:
        return None
    series = [s for s in numbered_series(names or []) if len(set(s) & set(inside)) > 1]
    if len(series) == 1 and owner not in series[0]:
        certain = len(series[0]) > 2 or (not own.whole and series[0] == inside)
        return Reading(NEIGHBOURS, (owner, *series[0])), certain
    # Without names to go by, numbers must fill the table, and some must name fewer than others.
    plain = all(shares[k] >= 0.8 if k in inside else not shares[k] for k in shares)
    gaps = len(others) == len(inside) > 2 and profiles[inside[-1]].filled < 1
    spread = all(3 * len(profiles[k].values) > profiles[k].filled * len(own.cells) for k in inside)
    certain = plain and owner == 0 and (not own.whole or (gaps and spread))
    return Reading(NEIGHBOURS, (owner, *inside)), certain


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
    usable = [k for k in every if not profiles[k].is_measure]
    for doubtful in (
        lambda k: profiles[k].named_measure,
        # An end with a few gaps is a fault to report, not a reason to take another column.
        lambda k: k > 1 and profiles[k].filled < 0.6,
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
    if rows < FEW_ROWS and pairs.get((0, 1), 0) >= 0.4 * pairs[best] > 0 and (0, 1) in ranked:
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
        texts == [0, 1] or min(len(profiles[k].values) for k in texts) >= FEW_ROWS
    ):
        likely = texts
    elif likely[:2] == [0, 1] and not (
        profiles[0].unique and profiles[0].rises and len(profiles[0].cells) >= FEW_ROWS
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
            node, *named = (names[k] if names else k for k in columns)
            ways.append(
                f"a node in column {node!r} and its neighbours in {list_some(named, _MOST_COLUMNS)}"
                ", format='adjlist' (--format adjlist) in a file"
                + " that holds only those, in that order"
                * (columns != tuple(range(len(profiles))))
            )
    rows = [*([names] if names else []), *zip(*(p.cells[:3] for p in profiles))]
    shown = " / ".join(list_some(row, 8) for row in rows)
    return TableFault(
        f"the table can be read in more than one way. It starts {shown}. Say which it is: "
        + "; or ".join(ways)
    )
