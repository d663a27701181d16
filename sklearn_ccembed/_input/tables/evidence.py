"""Weighing the ways to read a table, from its header and from a sample of its values.

Each shape of table proposes the readings that fit. One that is certain, or alone, is taken.
Otherwise the table is refused, with the option that asks for each.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import Any

from ..._base.checks import list_some
from ..._network.build import Request
from .advice import MOST_WAYS, Unsettled, Way
from .doubts import (
    IF_NODES,
    are_apart,
    doubt_of_ends,
    lists_nodes,
    warn_of_counts,
    warn_of_ends,
    warn_of_two_numberings,
)
from .ends import likely_ends
from .headings import Names, endpoint_columns, paired_columns
from .profiles import FEW_ROWS, Profile
from .shapes import EDGES, NEIGHBOURS, TWO_MODE, Reading, as_neighbours, as_two_modes

_MOST_COLUMNS = 40  # This bounds the cost of comparing every two columns.


def weigh(
    names: Names, columns: Sequence[Sequence[Any]], request: Request, is_list: bool
) -> Reading:
    """The reading that clearly wins. Without one, refuse, with the option for each."""
    named = endpoint_columns(names)
    if named or not len(columns[0]):
        return Reading(EDGES, named or (0, 1))
    profiles = list(map(Profile, columns[:_MOST_COLUMNS], names or [None] * len(columns)))
    readings: list[Reading] = []
    if len(columns) > 2 and not is_list:
        readings += () if request.bipartite else as_neighbours(names, profiles)
        readings += as_two_modes(names, profiles, len(columns), request.bipartite)
    if certain := [reading for reading in readings if reading.certain]:
        owner, *others = certain[0].columns
        if certain[0].shape == NEIGHBOURS:
            warn_of_counts(profiles[owner], [profiles[k] for k in others])
        return certain[0]
    named_pairs = paired_columns(names)
    pairs = likely_ends(named_pairs, profiles, request.bipartite)
    ends = pairs[0]
    paired = ends in named_pairs
    readings += [Reading(EDGES, pair) for pair in pairs]
    # Whoever asks for weights or two modes has said that the table holds edges.
    may_list_nodes = not (is_list or request.kind or request.bipartite)
    doubt = None
    if names and readings[0].shape == EDGES and not is_list:
        doubt = doubt_of_ends(names, profiles, ends, paired=paired)
    if doubt or len(readings) > 1:
        hint = f". {IF_NODES}" if names and profiles[0].unique else ""
        doubt = doubt or f"the table can be read in more than one way{hint}"
        start = list_some(names or [p.cells[0] for p in profiles])
        offered = dict.fromkeys([*_trees(profiles), *_worth_offering(readings, profiles)])
        ways = [way for r in offered if (way := way_to(r, names))]
        raise Unsettled(f"{doubt}. It starts {start}", ways[:MOST_WAYS])
    like_nodes = bool(names) and may_list_nodes and not paired and lists_nodes(profiles, ends)
    if not is_list:
        warn_of_ends(
            profiles, ends, paired=paired, may_list_nodes=may_list_nodes, like_nodes=like_nodes
        )
    if not request.bipartite and not paired:
        warn_of_two_numberings(*(profiles[k] for k in ends))
    return readings[0]._replace(like_nodes=like_nodes)


def _trees(profiles: list[Profile]) -> Iterator[Reading]:
    """A column of ids beside one of parents, which holds only such ids and is empty at a root."""
    for (i, ids), (j, parents) in permutations(enumerate(profiles), 2):
        has_root = parents.filled < 1 and len(parents.values) > 1 and not parents.binary
        if ids.unique and has_root and parents.values <= ids.values:
            yield Reading(EDGES, (min(i, j), max(i, j)))


def _worth_offering(readings: list[Reading], profiles: list[Profile]) -> Iterator[Reading]:
    """After the likeliest, no ends that make pairs or stars, or lie in a grid of numbers."""
    is_grid = len(profiles) > FEW_ROWS and all(p.numeric for p in profiles[1:])
    yield readings[0]
    for reading in readings[1:]:
        first, second = (profiles[k] for k in reading.columns[:2])
        if reading.shape != EDGES or not (is_grid or are_apart(first, second)):
            yield reading


def way_to(reading: Reading, names: Names) -> Way:
    """The options that ask for a reading, if there are any."""
    if reading.shape == TWO_MODE:
        return {"bipartite": True}
    if reading.shape == NEIGHBOURS:  # The option takes every column, in order.
        in_order = reading.columns == tuple(range(len(names or reading.columns)))
        return {"format": "adjlist"} if in_order else {}
    distinct = len({str(name).lower() for name in names}) == len(names) > 0
    by_name = distinct and all(str(names[k])[:1].isalpha() for k in reading.columns)
    return {"columns": tuple(str(names[k]) if by_name else k for k in reading.columns)}
