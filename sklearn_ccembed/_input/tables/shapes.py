"""Tables with a row for each node: beside its neighbours, or beside the other mode."""

from collections.abc import Iterator
from typing import NamedTuple

from .headings import Names, last_word, names_a_date, numbered_series, paired_columns
from .profiles import FEW_ROWS, MARKS, Profile

EDGES = "edges"
TWO_MODE = "two modes"
NEIGHBOURS = "neighbours"

_SPARSE_TABLE = 0.6  # Counts of people by events have zeros in more than this share of columns.
_REACH = 0.55  # Neighbours reach past this share of the highest node, and small counts do not.
_PLAINLY_INSIDE = 0.8  # Without help from the header, this share of neighbours must have a row.
_MOST_MENTIONS = 3  # Numbers that come more often than this in one column may be counts.


class Reading(NamedTuple):
    shape: str
    # The two ends; or the column of nodes, and then those of the other mode or of the neighbours.
    columns: tuple[int, ...]
    certain: bool = False
    like_nodes: bool = False  # The ends may as well be two columns of a table of nodes.


def as_two_modes(
    names: Names, profiles: list[Profile], width: int, bipartite: bool
) -> Iterator[Reading]:
    """People by events: a column of distinct labels beside marks, or beside counts."""
    first, *body = profiles
    unmarked = [k for k, p in enumerate(profiles) if not (p.binary or p.worded_marks)]
    if not unmarked:  # No column has labels.
        yield Reading(TWO_MODE, (-1, *range(width)), bipartite)
    elif len(unmarked) == 1 and profiles[place := unmarked[0]].unique:
        # Labels that do not come first need a header and some rows to tell them from an end.
        plain = bool(names) and len(first.cells) >= FEW_ROWS and not profiles[place].is_measure
        if plain or place == 0:
            certain = bipartite or bool(names) or not first.whole
            yield Reading(TWO_MODE, (place, *(k for k in range(width) if k != place)), certain)
    elif first.unique and _are_counts(names, profiles, bipartite):
        # An empty corner above names, and zeros in most columns, are how programs write counts.
        plain = first.name == "" and not first.whole and _is_sparse(body, _SPARSE_TABLE)
        yield Reading(TWO_MODE, tuple(range(width)), bipartite or plain)


def _is_sparse(body: list[Profile], share: float) -> bool:
    return sum(p.sparse for p in body) > share * len(body)


def _are_counts(names: Names, profiles: list[Profile], bipartite: bool) -> bool:
    """Tell whether the numbers beside the labels may count each row's part in each column."""
    first, *body = profiles
    if not all(p.numeric or p.values <= {"x", "X"} for p in body):
        return False
    # Beside marks, a column without a 0 or a 1 is a fact about each row, such as an age.
    facts = sum(p.filled == 1 and not p.values & MARKS for p in body)
    if facts and sum(p.like_marks for p in body) == len(body) - facts > 2:
        return False
    # In "person, event, count", most columns have no zeros and no gaps.
    sparse = _is_sparse(body, 0 if bipartite else _SPARSE_TABLE)
    cornered = first.name == "" and not body[0].values & body[1].values
    wide = len(first.cells) > 1 and (len(body) > 2 or all(p.is_measure for p in body))
    beside_names = not first.whole and (cornered or wide)
    return beside_names or (sparse and bool(names))


def as_neighbours(names: Names, profiles: list[Profile]) -> Iterator[Reading]:
    """Each node once, beside those that it names."""
    for owner, own in enumerate(profiles):
        # A node that answers twice must not turn the table into an edge list.
        may_repeat = owner == 0 and not own.named_nomination
        once_each = own.unique or (may_repeat and own.nearly_unique)
        if once_each and not own.is_measure and not (own.like_time and owner > 0):
            named, certain = _named_by(owner, names, profiles)
            if named:
                yield Reading(NEIGHBOURS, (owner, *named), certain)


def _named_by(owner: int, names: Names, profiles: list[Profile]) -> tuple[list[int], bool]:
    """The columns that hold the neighbours of the owner's nodes, and whether that is certain."""
    own = profiles[owner]
    shares = {}
    for k, column in enumerate(profiles):
        named = column.values - {"0"}
        holds_amounts = column.named_measure or names_a_date(column.name)
        if named and k != owner and not holds_amounts:
            shares[k] = len(named & own.values) / len(named)
    inside = [k for k in shares if 2 * shares[k] > 1 and _reaches_far(profiles[k], own)]
    # Row numbers name themselves by chance, and people do not.
    fewest = 3 if own.counts_rows and any(own.n_equal(profiles[k]) for k in inside) else 2
    called = [k for k in shares if profiles[k].named_nomination]
    # Names alone prove nothing. Of "best friend" and "next friend" one must hold the owner's
    # nodes, and of "friend" and "friendship" both. "ego, alter" heads edges, and takes one more.
    n_needed = min(2, len({last_word(names[k]) for k in called}))
    if any(owner in pair for pair in paired_columns(names)):
        n_needed += 1
    if len(called) > 1 and len(set(called) & set(inside)) >= n_needed:
        return called, len(called) >= fewest
    too_short = own.whole and len(own.cells) < FEW_ROWS and not names
    if not own.unique or len(inside) < fewest or too_short:
        return [], False
    series = [s for s in numbered_series(names) if owner not in s and set(s) & set(inside)]
    if len(series) == 1 and len(set(series[0]) & set(inside)) > 1:
        return series[0], len(series[0]) > 2 or (not own.whole and series[0] == inside)
    plain = all(shares[k] >= _PLAINLY_INSIDE if k in inside else not shares[k] for k in shares)
    return inside, owner == 0 and plain and (not own.whole or _is_ragged(profiles, inside))


def _is_ragged(profiles: list[Profile], inside: list[int]) -> bool:
    """Without names to go by, numbers must fill the table, vary, and leave some rows shorter."""
    varied = all(_MOST_MENTIONS * len(p.values) > p.filled * len(p.cells) for p in profiles)
    return varied and len(profiles) - 1 == len(inside) > 2 and profiles[-1].filled < 1


def _reaches_far(column: Profile, own: Profile) -> bool:
    return not own.whole or max(map(float, column.values & own.values)) > _REACH * own.highest
