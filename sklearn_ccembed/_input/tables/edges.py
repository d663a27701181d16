"""From a table's columns, in a file or in memory, to nodes and edges."""

import re
import warnings
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from difflib import get_close_matches
from itertools import chain
from operator import ne
from typing import Any

import numpy as np

from ..._base.checks import list_some
from ..._base.text import plural
from ..._network.build import Parts, Request, build_network, edge_rows
from ..._network.container import Network
from .advice import TRIAL_CELLS, TableFault, Unsettled, Way, advice_tried, with_way
from .all_pairs import marked_edges
from .evidence import weigh
from .gaps import with_gaps_marked, without_gaps
from .profiles import EDGE_WORDS, FEW_ROWS, Cells, Profile, cell_text, is_blank, no_edges, respelled
from .shapes import EDGES, TWO_MODE, Reading

Attributes = dict[Any, list[Any]]

_GEPHI_TYPES = frozenset({"directed", "undirected", "mutual", "mixed", "", "none"})
TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|summe|gesamt|totale|totaal):?", re.IGNORECASE)
_MOST_COMPARED = 200  # Looking for misspelt labels compares each with each.
_ALIKE = 0.8  # "Ann" and "Anne" are more alike than this, and "Birch" and "Larch" less.


def parts_of_columns(
    names: list[Any],
    columns: Sequence[Cells],
    request: Request,
    check_ends: Callable[[tuple[int, ...]], None],
    keep_rows: bool = False,
) -> Parts:
    """Read a table in memory or in Parquet, or refuse it with tried advice."""
    header = [] if names == list(range(len(names))) else names
    n_rows = max(FEW_ROWS, TRIAL_CELLS // len(columns))

    def read(cells: Sequence[Cells], request: Request) -> Parts:
        reading = reading_of(header, cells, request)
        if reading.shape != EDGES:
            return table_parts(header, cells, reading, request)
        check_ends(reading.columns)
        if request.columns is not None:
            cells = with_gaps_marked(cells, reading.columns)
        parts = table_parts(names, cells, reading, request)
        return parts if keep_rows else marked_edges(parts, request)

    def attempt(way: Way) -> Network:
        tried = with_way(request, way)
        parts = read([cells[:n_rows] for cells in columns], tried)
        parts.weights = parts.edge_attributes.get("weight" if tried.name is True else tried.name)
        return build_network(parts, tried)

    with advice_tried(attempt, n_rows if len(columns[0]) > n_rows else None):
        return read(columns, request)


def reading_of(
    names: list[Any], columns: Sequence[Cells], request: Request, is_list: bool = False
) -> Reading:
    """What the user says, or else what the table shows. is_list says that each row is an edge."""
    if request.columns is None:
        return weigh(names, columns, request, is_list)
    named = list(enumerate(map(str, names)))[::-1]
    place = {name.lower(): k for k, name in named} | {name: k for k, name in named}
    places = [
        c if isinstance(c, int) else place.get(c, place.get(str(c).lower(), -1))
        for c in request.columns
    ]
    if not all(0 <= k < len(columns) for k in places) or places[0] == places[1]:
        raise TableFault(
            f"columns must name two of the columns {list_some(names or range(len(columns)), 10)}, "
            f"or number them from 0, but is {request.columns!r}"
        )
    return Reading(EDGES, tuple(places))


def _titles(
    names: list[Any], columns: Sequence[Cells], reading: Reading, request: Request
) -> list[Any]:
    """A distinct name for each column. Without a header, its number from 1, or "weight"."""
    titles: dict[Any, None] = {}
    for name in names or map(str, range(1, len(columns) + 1)):
        while name in titles:
            name = f"{name}_"
        titles[name] = None
    if names or reading.shape != EDGES or len(columns) < 3:
        return list(titles)
    # Weights are numbers that are no times. Beside other attributes, those that only rise are.
    place = min({0, 1, 2} - set(reading.columns))
    spare = Profile(columns[place])
    ticks = spare.rises and len(spare.cells) >= FEW_ROWS and len(columns) > 3
    like_times = spare.like_time or ticks
    is_asked_for = request.name is True and len(columns) > 3
    if spare.numeric and like_times and is_asked_for:
        warnings.warn(
            f"Took column {place + 1} (counted from 1) for the weights, though it looks like "
            f"times. To take another, give its number as text, as in {request.kind}='4'.",
            stacklevel=2,
        )
    is_weight = request.name == "weight" or (spare.numeric and (is_asked_for or not like_times))
    return ["weight" if is_weight and k == place else name for k, name in enumerate(titles)]


def table_parts(
    names: list[Any], columns: Sequence[Cells], reading: Reading, request: Request
) -> Parts:
    titles = _titles(names, columns, reading, request)
    first, *rest = reading.columns
    if reading.shape == TWO_MODE:
        people = columns[first] if first >= 0 else range(len(columns[0]))
        events = [titles[k] if names else k - rest[0] for k in rest]
        return incidence_parts(list(people), events, [columns[k] for k in rest])
    others = {titles[k]: list(cells) for k, cells in enumerate(columns) if k not in reading.columns}
    if reading.shape == EDGES:
        parts = _edges(columns[first], columns[rest[0]], others, request.bipartite)
        if request.columns is not None:
            parts = without_gaps(parts, request.bipartite)
        if names and request.bipartite and all(isinstance(titles[k], str) for k in reading.columns):
            parts.end_names = [titles[k] for k in reading.columns]
    else:
        parts = _neighbours([columns[k] for k in reading.columns], others, is_survey=bool(names))
    if len(columns) > 2:
        taken = list_some(titles[k] for k in reading.columns)
        counted = "" if names else " (counted from 1)"
        used = "the ends" if reading.shape == EDGES else "a node and its neighbours"
        left = f", and left {list_some(others, 8)} as attributes" if others else ""
        parts.notes.append(f"took the columns {taken}{counted} for {used}{left}")
    return parts


def _joined(ends: list[Hashable], first_nodes: Cells = ()) -> Parts:
    """Edges from a list of their ends, with the nodes in the order in which they come."""
    nodes = list(dict.fromkeys(chain(first_nodes, ends)))
    index = dict(zip(nodes, range(len(nodes))))
    rows = np.fromiter(map(index.__getitem__, ends), np.int32, len(ends))
    return Parts(nodes, rows.reshape(-1, 2))


def _edges(sources: Cells, targets: Cells, attributes: Attributes, bipartite: bool) -> Parts:
    if bipartite and _share_labels(sources, targets):
        sources, targets = apart(sources, targets)
    parts = _joined(list(chain.from_iterable(zip(sources, targets))))
    parts.edge_attributes = attributes
    # Gephi's Type column says of each edge whether it is directed.
    for cells in (cells for name, cells in attributes.items() if str(name).lower() == "type"):
        kinds = [str(cell).lower() for cell in cells]
        if "directed" in kinds and _GEPHI_TYPES.issuperset(kinds):
            parts.directed = True
            parts.mutual = np.isin(kinds, ("undirected", "mutual"))
    return parts


def _share_labels(sources: Cells, targets: Cells) -> bool:
    first, second = ({str(node) for node in end if node is not None} for end in (sources, targets))
    return not first.isdisjoint(second)


def _neighbours(columns: list[Cells], attributes: Attributes, is_survey: bool) -> Parts:
    """A survey, which has a header, is directed, and 0 is no one unless it is someone's id."""
    # A column with gaps comes out of pandas as "12.0".
    columns = [[respelled(x) if isinstance(x, str) else x for x in cells] for cells in columns]
    owners = Counter(columns[0])
    if odd := [node for node, count in owners.items() if count > 1 or not cell_text(node)]:
        raise Unsettled(
            "in a list of neighbours each row has a node of its own, but these are empty or "
            f"repeat: {list_some(odd)}. Correct that",
            [{"columns": (0, 1)}],
        )
    ends: list[Hashable] = []
    for owner, *named in zip(*columns):
        for node in named:
            text = cell_text(node)
            if node in owners or not (is_blank(text) or (is_survey and text == "0")):
                ends += owner, node
    parts = _joined(ends, columns[0])
    padding = [None] * (len(parts.nodes) - len(owners))
    parts.node_attributes = {name: cells + padding for name, cells in attributes.items()}
    parts.directed = is_survey
    return parts


def apart(first: Cells, second: Cells) -> tuple[list[Any], list[Any]]:
    """Labels for two modes that each number their nodes for themselves. A gap stays one."""
    left = [None if node is None else f"left {node}" for node in first]
    right = [None if node is None else f"right {node}" for node in second]
    return left, right


def two_mode_parts(people: Cells, events: Cells, rows: np.ndarray, columns: np.ndarray) -> Parts:
    for labels in (people, events):
        if len(set(labels)) < len(labels):
            raise TableFault(
                "each row and column needs a label of its own, but "
                f"some of {list_some(labels)} repeat"
            )
    if not set(map(str, people)).isdisjoint(map(str, events)):
        people, events = apart(people, events)
    modes = {"bipartite": [0] * len(people) + [1] * len(events)}
    note = f"took the table for two modes: {len(people):,} rows by {len(events):,} columns"
    return Parts([*people, *events], edge_rows(rows, columns + len(people)), modes, notes=[note])


def incidence_parts(people: Cells, events: Cells, body: Sequence[Cells]) -> Parts:
    rows, columns = np.nonzero(~np.array([no_edges(cells) for cells in body], bool, ndmin=2).T)
    parts = two_mode_parts(people, events, rows, columns)
    values = [body[k][row] for row, k in zip(rows.tolist(), columns.tolist())]
    weights = ["1" if isinstance(x, str) and x.lower() in EDGE_WORDS else x for x in values]
    parts.edge_attributes = {"weight": weights}
    return parts


def one_mode_labels(down: list[str], across: list[str]) -> list[str]:
    """The nodes of a matrix. Its empty rows and columns may have been left out."""
    only_down = sorted(set(down) - set(across))
    only_across = sorted(set(across) - set(down))
    unmatched = sorted(only_down + only_across)
    nodes = list(dict.fromkeys(down + across))
    others = [label.lower() for label in only_across[:_MOST_COMPARED]]
    labels = [label.lower() for label in only_down[:_MOST_COMPARED]]
    misspelt = any(get_close_matches(label, others, cutoff=_ALIKE) for label in labels)
    # A row and a column in the same place, among others that agree, are one node with two names.
    in_place = len(down) == len(across) and sum(map(ne, down, across)) == len(only_down) > 0
    two_modes = 2 * len(unmatched) > len(nodes)
    differ = misspelt or in_place or two_modes or any(map(TOTAL.fullmatch, unmatched))
    repeat = len(set(down)) < len(down) or len(set(across)) < len(across) or "" in nodes
    if differ or repeat:
        cause = (
            f"these are on one only: {list_some(unmatched)}"
            if differ
            else "some repeat or are empty"
        )
        raise Unsettled(
            f"an adjacency matrix needs the same labels, once each, on both axes, but {cause}",
            # As two modes, a label on both axes would be two nodes.
            [{"bipartite": True}] if two_modes else [],
        )
    if unmatched:
        warnings.warn(
            f"The matrix has {plural(len(unmatched), 'label')} on one axis only, taken for "
            f"nodes: {list_some(unmatched)}. Remove any that is no node. If the rows and the "
            "columns are two modes, set bipartite=True (--bipartite).",
            stacklevel=2,
        )
    return nodes
