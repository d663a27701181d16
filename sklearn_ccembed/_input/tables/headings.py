"""What the names of a table's columns say."""

import re
from collections.abc import Sequence
from itertools import permutations
from typing import Any

Names = list[Any]  # Empty for a table without a header.

# Names that settle which columns hold the ends.
_END_NAMES = (
    "source/target from/to src/dst node1/node2 fromnodeid/tonodeid sourceid/targetid "
    "vertex1/vertex2"
)
# Words that make a pair of names likely to, as in "home team" and "away team".
_PAIRED_WORDS = (
    "source/target from/to src/dst src/dest src/trg ego/alter sender/receiver sender/recipient "
    "origin/destination origin/dest orig/dest parent/child citing/cited follower/followee "
    "follower/followed head/tail caller/callee start/end home/away winner/loser exporter/importer "
    "u/v i/j 1/2 a/b"
)
_RELATIONS = ("relation", "rel", "predicate")
_PREFIX = re.compile(r"^(from|to|source|target|src|dst)", re.IGNORECASE)  # As in "frombus".
_MEASURES = (
    "weight weights w count cnt n freq frequency value score rating amount total strength length "
    "distance dist duration cost sign time times timestamp t date datetime year month day hour "
    "week lat latitude lon lng long longitude age type kind color colour "
    "quantity qty price"
)
COUNTERS = ("", "id", "index", "edge", "edgeid", "row", "no", "unnamed0")
NOMINATIONS = re.compile(r"nomin|friend|choice|advi[cs]|alter|contact|named|pick|neighbo")
# A year, a month or a day, with the year first or last.
_DATE = re.compile(r"(18|19|20)\d\d([-/]\d\d?){0,2}|(\d\d?[-/.]){1,2}(18|19|20)\d\d")
_KEYS = ("id", "ids", "name", "label", "node", "nodeid", "vertex", "index")
# Finding pairs compares every two names, so it looks at this many, and at this much of each.
_MOST_NAMES = 60
_LONGEST_NAME = 200


def words_of(name: object) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)[:_LONGEST_NAME])
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def endpoint_columns(names: Sequence[object]) -> tuple[int, int] | None:
    """Find the two columns whose names say that they hold the ends of edges."""
    plain = ["".join(filter(str.isalnum, str(name))).lower() for name in names]
    for source, target in (pair.split("/") for pair in _END_NAMES.split()):
        if source in plain and target in plain:
            return plain.index(source), plain.index(target)
    return None


def paired_columns(names: Sequence[object]) -> list[tuple[int, int]]:
    """Columns whose names differ in one word, by a pair such as "from" and "to", or 1 and 2."""
    words = [words_of(_PREFIX.sub(r"\1 ", str(name))) for name in names[:_MOST_NAMES]]
    # An arc runs from its tail to its head, but a knowledge graph's triple from its head. Each
    # field writes the start first, and only triples have a relation.
    has_relation = any(word in _RELATIONS for name in words for word in name)
    found = []
    for (i, first), (j, second) in permutations(enumerate(words), 2):
        differ = " ".join(f"{a}/{b}" for a, b in zip(first, second) if a != b)
        is_bare = len(first) == 1 and differ in ("1/2", "a/b")
        if len(first) == len(second) and differ in _PAIRED_WORDS.split() and not is_bare:
            is_arc = differ == "head/tail" and j < i and not has_relation
            found.append((j, i) if is_arc else (i, j))
    return found


def names_a_key(name: object) -> bool:
    return "".join(words_of(name)) in _KEYS


def last_word(name: object) -> str:
    """What a column holds: a "friend" in both "best friend" and "friend 2"."""
    words = [word for word in words_of(name) if not word.isdigit()]
    return words[-1] if words else ""


def names_a_measure(name: object) -> bool:
    return last_word(name) in _MEASURES.split()


def names_a_date(name: object) -> bool:
    return _DATE.fullmatch(str(name)) is not None


def numbered_series(names: Sequence[object]) -> list[list[int]]:
    """Columns whose names differ only in a number, as in "q1", "q2" and "q3"."""
    by_stem: dict[str, list[int]] = {}
    for k, name in enumerate(names):
        by_stem.setdefault(re.sub(r"\d+", "#", str(name)[:_LONGEST_NAME]), []).append(k)
    return [columns for stem, columns in by_stem.items() if "#" in stem and len(columns) > 1]
