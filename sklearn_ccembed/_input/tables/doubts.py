"""Questioning guessed ends that give what is hardly a network."""

import warnings

from ..._base.checks import list_some
from ..._base.text import plural
from .ends import Pair, makes_tree
from .headings import Names, last_word, numbered_series, words_of
from .profiles import FEW_ROWS, MARKS, NEARLY_ALL, Profile, is_blank

_FEW_PAIRS = 5  # Fewer edges than this are often separate by chance.
_CLASS_SIZE = 20  # Numbers that each come this often, beside distinct ones, look like classes.
_LOOP_SHARE = 0.05  # No more than this share of a network's rows name one node twice.
_SERIES_LENGTH = 4  # A few pairs that each come this often may label series of measurements.
_STARTS = frozenset({"start", "begin", "first"})
# People are not numbered together with what they rate, buy or write.
_PEOPLE = frozenset({"user", "customer", "person", "member", "author", "actor", "student"})
_THINGS = frozenset({"movie", "film", "item", "product", "book", "song", "paper", "course"})

IF_NODES = "If it is a table of nodes, give it as node_table (--node-table) beside a file of edges"


def doubt_of_ends(names: Names, profiles: list[Profile], ends: Pair, *, paired: bool) -> str | None:
    """Why the likeliest ends would give what is hardly a network, if they would."""
    first, second = (profiles[k] for k in ends)
    marks = {k for k, p in enumerate(profiles) if p.like_marks or (p.binary and k in ends)}
    marked_end = len(names) > 2 and bool(marks & set(ends)) and len(marks) > 1 + paired
    # Where only one end never repeats, the other may be a fact about it, unless they make a tree.
    is_fact = first.unique != second.unique and not paired and not makes_tree(ends, profiles)
    if marked_end or (is_fact and len(marks) > 2):
        labels = next((p for p in profiles if p.unique and not p.is_measure), None)
        odd = (x for p in profiles if p is not labels for x in p.cells if x not in ("0", "1", ""))
        return (
            "the table holds little but 0 and 1, like one of two modes, but that has one column "
            f"of distinct labels and no other cells, such as {list_some(dict.fromkeys(odd))}"
        )
    # A program that numbers every column may leave that of its row numbers without a name.
    n_named = sum(p.name != "" or not p.whole for p in profiles)
    for series in numbered_series(names[: len(profiles)]):
        if 2 < len(series) < n_named and set(series) & set(ends):
            return (
                f"the columns {list_some(names[k] for k in series)} belong together, as events or "
                "as neighbours, but no column gives each row its own label, or a cell does not fit"
            )
    return None


def warn_of_ends(
    profiles: list[Profile],
    ends: Pair,
    *,
    paired: bool,
    may_list_nodes: bool,
    like_nodes: bool = False,
) -> None:
    """Warn of ends that are the best guess, but a weak one."""
    first, second = (profiles[k] for k in ends)
    if may_list_nodes and are_apart(first, second):
        cause = "The table gives only separate pairs or stars, since one of its ends hardly repeats"
    elif like_nodes:
        cause = f"The ends {first.name!r} and {second.name!r} give hardly a network"
    elif may_list_nodes and (sign := _sign_of_records(first, second)):
        cause = f"Took columns={ends} for the ends, but {sign}"
    elif not paired and (passed := _passed_over(profiles, ends)):
        cause = (
            f"Took columns={ends} for the ends, and passed over one before them that has "
            f"{len(passed[0].values):,} values, such as {list_some(passed[0].cells, 2)}"
        )
    else:
        return
    remedy = "To say which columns are the ends, set columns (--columns)"
    warnings.warn(f"{cause}. {IF_NODES}. {remedy}.", stacklevel=2)


def _sign_of_records(first: Profile, second: Profile) -> str | None:
    """What shows the ends to be two facts about each row, such as a paper or a reading."""
    n_rows = len(first.cells)
    if n_rows < FEW_ROWS:
        return None
    shared = first.values & second.values
    n_pairs = first.n_pairs(second)
    if _bound_ranges(first, second):
        return "they look like the start and the end of a range, such as of pages or years"
    if first.nearly_unique and second.nearly_unique and 2 * len(shared) < len(first.values):
        return "they give little but separate pairs"
    is_stars = n_pairs == max(len(first.values), len(second.values))
    if not shared and n_pairs * _SERIES_LENGTH <= n_rows and (is_stars or n_pairs < FEW_ROWS):
        return f"the rows repeat only {plural(n_pairs, 'pair')}, as a series of measurements does"
    return None


def _bound_ranges(first: Profile, second: Profile) -> bool:
    """A start and an end that are whole numbers, the one never above the other."""
    words = set(words_of(first.name))
    if not (first.whole and second.whole and words & _STARTS and words.isdisjoint(("node", "id"))):
        return False
    pairs = (pair for pair in zip(first.cells, second.cells) if not any(map(is_blank, pair)))
    return all(float(start) <= float(end) for start, end in pairs)


def _passed_over(profiles: list[Profile], ends: Pair) -> list[Profile]:
    """Earlier columns that look more like nodes than an end, if the ends may meet by chance."""
    first, second = (profiles[k] for k in ends)
    shared = first.values & second.values
    # Small counts lie among any numbered nodes. Classes share their values, and are often equal.
    few_numbers_meet = first.whole and 2 * len(shared) < len(first.values | second.values)
    often_equal = first.n_equal(second) > _LOOP_SHARE * len(first.cells)
    if shared and not few_numbers_meet and not often_equal:
        return []
    # A star has one value at an end, and a column of marks is no rival to that.
    fewest = max(len(MARKS), min(len(first.values), len(second.values)))
    earlier = [p for k, p in enumerate(profiles[: max(ends)]) if k not in ends]
    return [p for p in earlier if len(p.values) > fewest and _may_hold_nodes(p)]


def _may_hold_nodes(column: Profile) -> bool:
    return not (column.is_measure or column.named_measure or column.like_time or column.counts_rows)


def warn_of_two_numberings(first: Profile, second: Profile) -> None:
    """Two kinds of node, such as "user id" and "film id", may each be numbered from 1."""
    n_shared = len(first.values & second.values)
    are_numbers = first.whole and second.whole
    are_ids = all(last_word(p.name) == "id" for p in (first, second))
    ours, theirs = (set(words_of(p.name)) for p in (first, second))
    are_two_kinds = (ours & _PEOPLE and theirs & _THINGS) or (ours & _THINGS and theirs & _PEOPLE)
    # Numbers that meet by chance make self-loops, or are few. Those of one kind of node do neither.
    are_few = 2 * n_shared < min(len(first.values), len(second.values))
    meet_by_chance = are_ids and (are_few or first.n_equal(second))
    if are_numbers and n_shared and (are_two_kinds or meet_by_chance):
        warnings.warn(
            f"Took each number in both {first.name!r} and {second.name!r} for one node, such as "
            f"{min(first.values & second.values)}. If they number two kinds of node, set "
            "bipartite=True (--bipartite), and otherwise columns (--columns).",
            stacklevel=2,
        )


def warn_of_counts(owner: Profile, named: list[Profile]) -> None:
    """Small counts lie among numbered rows as neighbours do, but they also meet within a row."""
    if not owner.whole:
        return
    rows = zip(owner.cells, *(column.cells for column in named))
    nodes = [[cell for cell in row if cell != "0" and not is_blank(cell)] for row in rows]
    n_odd = sum(len(set(row)) < len(row) for row in nodes)
    if n_odd > max(1, _LOOP_SHARE * len(nodes)):
        warnings.warn(
            f"Took each row for a node and its neighbours, though {n_odd:,} rows name a node "
            "twice. If the cells are counts, set bipartite=True (--bipartite). If a number such "
            "as 99 stands for nobody, leave those cells empty.",
            stacklevel=2,
        )


def lists_nodes(profiles: list[Profile], ends: Pair) -> bool:
    """Tell whether the ends are two names of each node, a node and its class, or two classes."""
    first, second = (profiles[k] for k in ends)
    disjoint = first.values.isdisjoint(second.values)
    keyed = first.is_key or second.is_key
    n_keys = sum(p.is_key for p in profiles)
    if keyed and disjoint and n_keys > 1:
        return len(first.cells) >= _FEW_PAIRS
    if not are_apart(first, second):
        return n_keys > 0 and _are_classes(first, second)
    # "name, team" may well be two modes, unlike "id, team".
    numbered = first.whole and (keyed or not second.whole)
    if len(profiles) == 2 and n_keys < 2 and not numbered:
        return False
    # Numbers that are shared may still be a shallow tree, unless they are only 0 and 1.
    is_class = disjoint or not second.whole or second.binary
    return (keyed and is_class) or (first.nearly_unique and second.nearly_unique)


def _are_classes(first: Profile, second: Profile) -> bool:
    """Few values, in pairs that repeat. Unlike a small network's, none is shared or some agree."""
    n_rows = len(first.cells)
    few_values = max(len(first.values), len(second.values)) < FEW_ROWS < n_rows
    repeat = first.n_pairs(second) < NEARLY_ALL * n_rows
    unlike_edges = first.values.isdisjoint(second.values) or first.n_equal(second) > 1
    return few_values and repeat and unlike_edges


def are_apart(first: Profile, second: Profile) -> bool:
    """Tell whether two ends make only separate pairs, or several separate stars."""
    many, few = sorted((first, second), key=lambda p: -len(p.values))
    if len(many.cells) < _FEW_PAIRS or len(few.values) < 2 or not many.nearly_unique:
        return False
    # Numbered classes lie among numbered nodes by chance.
    classes = few.whole and len(few.values) * _CLASS_SIZE <= len(many.values)
    return classes or few.values.isdisjoint(a for a, b in zip(many.cells, few.cells) if a != b)
