"""Which two columns of a table hold the ends of its edges."""

import math
from itertools import combinations

from .profiles import FEW_ROWS, MARKS, Profile

Pair = tuple[int, int]

_MOST_PAIRS = 12  # This bounds the cost of comparing every two pairs of columns.
_FILLED_END = 0.6  # A column past the second that is filled less than this is no end.

# The score of two columns as the ends is multiplied by these.
_TEXT_BONUS = 4  # Numbers overlap by chance, and names do not.
_COUNTER_PENALTY = 0.5  # 1, 2, 3, ... may number the rows, but also the nodes of a tree.
_MEASURE_PENALTY = 0.3  # Times, marks and small counts are seldom nodes.
_PAIRED_BONUS = 2.5  # Names such as "home" and "away".
_PAIRED_SCORE = 0.8  # This is added for such names, which count even where no value is shared.
_REPEAT_POWER = 0.25  # Repeated pairs count only a little against, since contacts do repeat.
# The best pair must score this many times the next. Convention favours the first two columns.
_MARGIN = 2.2
_MARGIN_OF_FIRST_TWO = 1.3
_SHORT_TABLE_MARGIN = 2.5  # In a short table they win unless they lose by this much.
_CHANCE_OVERLAP = 0.25  # Whole numbers may have this share of their values in common by chance.
_TREE_SCORE = 0.3  # A column that scores this beside one that never repeats holds its parents.


def likely_ends(paired: list[Pair], profiles: list[Profile], bipartite: bool) -> list[Pair]:
    """The one pair of columns that has the ends, or those that might."""
    if len(profiles) == 2:
        return paired[:1] or [(0, 1)]
    usable = _usable_as_ends(profiles)
    if len(usable) < 2:
        return list(combinations(range(3), 2))
    scores = _pair_scores(usable, paired, profiles, bipartite)
    ranked = list(scores)
    best = ranked[0]
    if not scores[best]:
        likely = _likely_nodes(usable, profiles)
        return [pair for pair in ranked if set(pair) <= likely] or ranked
    is_short = len(profiles[0].cells) < FEW_ROWS
    if is_short and (0, 1) in ranked and scores[0, 1] * _SHORT_TABLE_MARGIN >= scores[best]:
        return [(0, 1)]
    margin = _MARGIN_OF_FIRST_TWO if best == (0, 1) else _MARGIN
    rivals = [pair for pair in ranked if scores[pair] * margin >= scores[best]]
    if best in paired or not profiles[best[0]].whole:
        return rivals
    # Whole numbers share values by chance, and two columns of many names may be two modes.
    first, second = (profiles[k].values for k in best)
    chance = _CHANCE_OVERLAP * len(first | second)
    texts = [k for k in usable if not profiles[k].whole and len(profiles[k].values) > chance]
    if len(texts) > 1 and not _describes((texts[0], texts[1]), best, profiles):
        return list(dict.fromkeys([*rivals, (texts[0], texts[1])]))
    return ranked if best != (0, 1) and len(first & second) < chance else rivals


def makes_tree(ends: Pair, profiles: list[Profile]) -> bool:
    """Tell whether the ends share their nodes. Numbers must come first, or may do so by chance."""
    first, second = (profiles[k] for k in ends)
    return _sharing(first, second) > _TREE_SCORE and (ends == (0, 1) or not first.whole)


def _usable_as_ends(profiles: list[Profile]) -> list[int]:
    """The two columns that are least doubtful as ends, and any that are no more so."""
    doubts = [_doubts(column, place) for place, column in enumerate(profiles)]
    usable = [k for k, p in enumerate(profiles) if not p.is_measure]
    least = sorted(doubts[k] for k in usable)[:2]
    return [k for k in usable if doubts[k] in least]


def _doubts(column: Profile, place: int) -> tuple[bool, ...]:
    """What speaks against a column as an end, the gravest first."""
    # In the first two columns, gaps are a fault to report, and 0 and 1 may be nodes.
    has_gaps = place > 1 and column.filled < _FILLED_END
    has_marks = place > 1 and column.values == MARKS
    return column.named_measure, has_gaps, column.is_counter, has_marks


def _pair_scores(
    usable: list[int], paired: list[Pair], profiles: list[Profile], bipartite: bool
) -> dict[Pair, float]:
    """The likeliest pairs of columns, best first, without those that only describe another."""
    scores = {}
    for i, j in combinations(usable, 2):
        score = 0.0 if bipartite else _sharing(profiles[i], profiles[j])
        pair = (j, i) if (j, i) in paired else (i, j)
        scores[pair] = _PAIRED_BONUS * score + _PAIRED_SCORE if pair in paired else score
    top = sorted(scores, key=lambda pair: -scores[pair])[:_MOST_PAIRS]
    kept = [p for p in top if not any(_outranks(other, p, profiles) for other in top)]
    return {p: scores[p] for p in kept if not _renames_earlier(p, kept, paired, profiles)}


def _renames_earlier(
    pair: Pair, rivals: list[Pair], paired: list[Pair], profiles: list[Profile]
) -> bool:
    """Of named pairs that give the same network, by number and by symbol, the first will do."""
    earlier = (p for p in rivals if p < pair and p in paired and pair in paired)
    return any(_describes(pair, p, profiles) and _describes(p, pair, profiles) for p in earlier)


def _sharing(a: Profile, b: Profile) -> float:
    """Ends share many of their values, are seldom equal, and make mostly distinct pairs."""
    shared = len(a.values & b.values)
    unequal = 1 - a.n_equal(b) / len(a.cells)
    score = shared / len(a.values | b.values) * math.log1p(shared) * unequal**2
    score *= (a.n_pairs(b) / len(a.cells)) ** _REPEAT_POWER
    score *= _COUNTER_PENALTY ** sum(p.counts_rows for p in (a, b))
    score *= _MEASURE_PENALTY ** sum(p.like_time or p.binary or p.like_count for p in (a, b))
    return score if a.whole or b.whole else _TEXT_BONUS * score


def _outranks(ends: Pair, pair: Pair, profiles: list[Profile]) -> bool:
    """Tell whether a pair only describes other ends, which have more nodes or come first."""
    ours, theirs = (
        (len(profiles[i].values | profiles[j].values), -min(i, j)) for i, j in (ends, pair)
    )
    shares = bool(profiles[ends[0]].values & profiles[ends[1]].values)
    return shares and ours > theirs and _describes(pair, ends, profiles)


def _describes(pair: Pair, ends: Pair, profiles: list[Profile]) -> bool:
    """Tell whether two other columns only give a property, or another name, of each end."""
    nodes = profiles[ends[0]].cells + profiles[ends[1]].cells
    facts = (profiles[i].cells + profiles[j].cells for i, j in (pair, pair[::-1]))
    one_each = (len(set(zip(nodes, cells))) == len(set(nodes)) for cells in facts)
    return set(pair).isdisjoint(ends) and any(one_each)


def _likely_nodes(usable: list[int], profiles: list[Profile]) -> set[int]:
    """Two modes, or a star: the first two columns, unless another looks as much like nodes."""
    likely = [k for k in usable if not (profiles[k].like_time or profiles[k].binary)]
    texts = [k for k in likely if not profiles[k].whole]
    texts_vary = all(len(profiles[k].values) >= FEW_ROWS for k in texts)
    if texts == [0, 1] or (len(texts) == 2 and texts_vary):
        return set(texts)
    first, second, *_ = profiles
    if likely[:2] != [0, 1] or (first.unique and first.rises and len(first.cells) >= FEW_ROWS):
        return set(likely)
    least = max(1, min(len(first.values), len(second.values)))
    return {k for k in likely if k < 2 or len(profiles[k].values) > least}
