"""Tables in files: from their rows to columns, each row checked to be whole."""

import ast
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ..._base.checks import list_some
from ..._base.limits import CELLS
from ..._base.text import plural
from ..._network.build import Parts, attribute_columns
from ..._network.container import Network
from ..assemble import network_of
from ..listing import FileFault, Listing, Options, option
from .advice import TRIAL_CELLS, Unsettled, Way, advice_tried, with_way
from .all_pairs import marked_edges
from .edges import apart, reading_of, table_parts
from .evidence import way_to
from .gaps import with_gaps_marked
from .header import split_header, without_margin, without_titles
from .leftovers import (
    SAMPLE_ROWS,
    are_numbered,
    check_labels,
    check_not_metis,
    check_totals,
    check_units,
)
from .matrices import is_headed_square, is_matrix, read_matrix
from .numbers import is_number, typed_column
from .profiles import is_blank
from .rows import SPACES, Row, Table, columns_of_rows, text_table
from .shapes import EDGES, NEIGHBOURS, TWO_MODE, Reading

_LONGEST_DICT = 10_000  # In characters. It bounds the cost of parsing a cell.
_USUAL_SHARE = 0.75  # If fewer rows than this are equally long, the others are no mere slips.
_TRIAL_CHARACTERS = 10 * TRIAL_CELLS  # A cell has about ten.


def read_text_table(text: str, listing: Listing, declared: str | None) -> None:
    """Read delimited text. declared is what a SNAP or KONECT file says of itself."""
    lines = text[:_TRIAL_CHARACTERS].split("\n")
    # Short rows are filled up to the longest, so that one sets the cost.
    n_lines = _TRIAL_CHARACTERS // max(1, *map(len, lines))
    head = text
    if len(text) > _TRIAL_CHARACTERS or len(lines) > n_lines:
        head = "".join(line + "\n" for line in lines[:-1][:n_lines])
    request = listing.request
    named = [name for name in (*(request.columns or ()), request.name) if isinstance(name, str)]
    attempt = _attempt(lambda options: text_table(head, options, named), listing, declared)
    with advice_tried(attempt, None if head is text else head.count("\n")):
        _read_table(text_table(text, listing.options, named), listing, declared)


def read_table(table: Table, listing: Listing) -> None:
    """Read a worksheet."""
    n_rows = TRIAL_CELLS // max((len(row.cells) for row in table.rows), default=1)
    attempt = _attempt(lambda _: Table(table.rows[:n_rows], table.delimiter), listing, None)
    with advice_tried(attempt, n_rows if len(table.rows) > n_rows else None):
        _read_table(table, listing, None)


def _attempt(
    table_for: Callable[[Options], Table], listing: Listing, declared: str | None
) -> Callable[[Way], Network]:
    """A function that reads the table afresh, with some options changed."""

    def attempt(way: Way) -> Network:
        of_file = {name: value for name, value in way.items() if hasattr(listing.options, name)}
        of_edges = {name: value for name, value in way.items() if name not in of_file}
        trial = Listing(with_way(listing.request, of_edges), replace(listing.options, **of_file))
        if trial.options.format == "adjlist" and trial.request.columns is not None:
            raise ValueError("a list of neighbours takes every column, and not the two named")
        _read_table(table_for(trial.options), trial, declared)
        return network_of(trial)

    return attempt


def _read_table(table: Table, listing: Listing, declared: str | None) -> None:
    format = listing.options.format
    rows = without_margin(table.rows)
    if not rows:
        raise FileFault("the file is empty, or holds only comments")
    is_guess = format is None and listing.request.columns is None
    if is_guess:
        check_not_metis(rows)
    body = without_titles(rows)
    may_be_matrix = not listing.request.bipartite and (format == "matrix" or is_guess)
    if may_be_matrix and (format or (not declared and is_matrix(body))):
        return read_matrix(body, listing.options, listing)
    with _matrix_offered(may_be_matrix and not declared and is_headed_square(body)):
        _read_rows(Table(rows, table.delimiter), listing, declared)


def _read_rows(table: Table, listing: Listing, declared: str | None) -> None:
    """Read a table that is no matrix."""
    format = listing.options.format
    rows = table.rows
    is_guess = format is None and listing.request.columns is None
    is_ragged = is_guess and _is_ragged_list(rows)
    if is_ragged or (format == "adjlist" and listing.options.header is False):
        return _read_neighbours(rows, listing)
    header, rows = split_header(rows, listing, table.delimiter)
    rows = [row for row in rows if row.cells != header]  # Files that were joined repeat it.
    if format == "adjlist" and not header:
        return _read_neighbours(rows, listing)
    if format is None and len(rows) > 2:
        with _overruled_by_columns(listing):
            check_totals(rows)
        if header:
            with _overruled_by_columns(listing):
                check_units(rows)
    _read_columns(header, Table(rows, table.delimiter), listing, declared)


@contextmanager
def _overruled_by_columns(listing: Listing) -> Iterator[None]:
    """Ends that the user names are always read, so a doubt about their cells only warns."""
    try:
        yield
    except Unsettled as doubt:
        if listing.request.columns is None:
            raise
        where = f", also on line {doubt.line}" if doubt.line else ""
        warnings.warn(f"Read the named columns{where}, though {doubt}.", stacklevel=2)


@contextmanager
def _matrix_offered(is_square: bool) -> Iterator[None]:
    """A square of numbers below a header may be a matrix, whatever else it is taken for."""
    try:
        yield
    except Unsettled as doubt:
        if is_square:
            doubt.ways = [{"format": "matrix"}, *doubt.ways]
        raise
    if is_square:
        warnings.warn(
            "The table is a square of numbers, and was not taken for an adjacency matrix. If it "
            f"is one, set {option('format', repr('matrix'))}.",
            stacklevel=2,
        )


def _reading_of(
    header: list[str], columns: list[list[str]], listing: Listing, declared: str | None
) -> Reading:
    format = listing.options.format
    every_column = tuple(range(len(columns)))
    if format == "adjlist":
        return Reading(NEIGHBOURS, every_column)
    if format == "matrix":
        has_labels = header or not all(map(is_number, columns[0]))
        return Reading(TWO_MODE, every_column if has_labels else (-1, *every_column))
    if declared and listing.request.columns is None:
        return Reading(EDGES, (0, 1))
    return reading_of(header, columns, listing.request, is_list=format == "edgelist")


def _read_columns(header: list[str], table: Table, listing: Listing, declared: str | None) -> None:
    options = listing.options
    request = listing.request
    rows = table.rows
    width = len(header) or _usual_width(rows)
    longest = max((len(row.cells) for row in rows), default=0)
    if request.columns is None and longest > max(width, 3):
        check_widths(rows, width, bool(header), delimiter=None)
    elif request.columns is not None and header and longest > width:
        longer = plural(sum(len(row.cells) > width for row in rows), "row")
        remedy = "If a name holds the delimiter, put it in quotes"
        warnings.warn(f"The header has fewer cells than {longer}. {remedy}.", stacklevel=2)
        header = header + [str(k + 1) for k in range(width, longest)]
    n_columns = len(header) or max(longest, 2)
    CELLS.check(len(rows) * n_columns, spelled_out=sum(len(row.cells) for row in rows))
    columns: list[Any] = columns_of_rows(rows, n_columns)
    reading = _reading_of(header, columns, listing, declared)
    edge_rows = rows if reading.shape == EDGES else []
    if reading.shape == EDGES:
        first, second = reading.columns
        if request.columns is None:
            _check_ends(rows, header, columns, reading.columns)
            check_widths(rows, width, bool(header), table.delimiter)
        elif any(map(is_blank, labels := {*columns[first], *columns[second]})):
            words_too = options.format is None and are_numbered(labels)
            columns = with_gaps_marked(columns, reading.columns, words_too=words_too)
            pairs = zip(rows, columns[first], columns[second])
            edge_rows = [row for row, *ends in pairs if None not in ends]
        if declared == "bip":  # KONECT numbers both sides from 1.
            columns[first], columns[second] = apart(columns[first], columns[second])
            listing.request = request._replace(bipartite=True)
    parts = table_parts(header, columns, reading, request)
    if options.format is None and reading.shape != TWO_MODE:
        with _overruled_by_columns(listing):
            check_labels(parts.nodes, rows)
    listing.values_are_text = not _unpack_dicts(parts)
    if reading.shape == NEIGHBOURS:
        for name, cells in parts.node_attributes.items():
            parts.node_attributes[name] = typed_column(cells, options.decimal)
    if reading.shape == EDGES and options.format != "edgelist":
        parts = marked_edges(parts, request)
    listing.adopt(parts, [row.line for row in edge_rows])


def _is_ragged_list(rows: list[Row]) -> bool:
    """Rows of many lengths that each start with a new node, and go on with such nodes."""
    sample = [row.cells for row in rows[:SAMPLE_ROWS]]
    heads = {row.cells[0] for row in rows} if len(set(map(len, sample))) > 2 else set()
    return len(heads) == len(rows) and all(heads.issuperset(cells) for cells in sample)


def _read_neighbours(rows: list[Row], listing: Listing) -> None:
    for line, cells in rows:
        if cells[-1].startswith("{"):
            raise FileFault(
                "this is networkx's multiline adjacency list, or its list of edges, and no plain "
                "list of neighbours. Export it as CSV or GraphML",
                line,
            )
        listing.add_node(cells[0])
    for line, (node, *neighbours) in rows:
        if not node:
            raise FileFault("a list of neighbours must start with its node", line)
        for other in filter(None, neighbours):
            listing.add_edge(node, other, {}, line)
    tags = [node for node in listing.rows if str(node).startswith("#")]
    if tags and listing.options.comments is None:
        warnings.warn(
            f"Took {plural(len(tags), 'word')} such as {tags[0]!r} for nodes. If they start "
            f"comments, set {option('comments', repr('#'))}.",
            stacklevel=2,
        )
    listing.notes.append("took each row for a node and its neighbours")


def _check_ends(
    rows: list[Row], header: list[str], columns: list[list[str]], places: tuple[int, ...]
) -> None:
    sources, targets = (columns[k] for k in places)
    if "" in sources or "" in targets:
        faulty = [row for row, *ends in zip(rows, sources, targets) if "" in ends]
        line, cells = faulty[0]
        if not header:
            _check_not_groups(rows, line, [])
        raise Unsettled(
            f"an edge needs a node at both ends, but the row is {list_some(cells)}. Correct it "
            f"({plural(len(faulty), 'such row')} in all). If it names a node without an edge, "
            "such as the root of a tree, name the ends with columns",
            [*_ways_round(rows, line), way_to(Reading(EDGES, places), header)],
            line,
        )


def check_widths(rows: list[Row], width: int, has_header: bool, delimiter: str | None) -> None:
    """Allow a value left out, or an optional weight; refuse what shifts the columns."""
    for line, cells in rows:
        if len(cells) == width or (len(cells) < width and delimiter != SPACES):
            continue
        # A third whole number after two others may as well be a second neighbour.
        is_weight = is_number(cells[-1]) and not "".join(cells[1:]).isdigit()
        if {len(cells), width} == {2, 3} and not has_header and (len(cells) == 2 or is_weight):
            continue
        is_shifted = has_header and len(cells) > width
        first_two: list[Way] = [] if is_shifted else [{"columns": (0, 1)}]
        _check_not_groups(rows, line, first_two)
        raise Unsettled(
            f"the row has {len(cells)} cells where the others have {width}: {list_some(cells)}. "
            "If a name holds the delimiter, put it in quotes",
            [*_ways_round(rows, line), *first_two],
            line,
        )


def _check_not_groups(rows: list[Row], line: int, first_two: list[Way]) -> None:
    """Rows of many lengths, none of them usual, are no edge list with a slip in it."""
    lengths = Counter(len(row.cells) for row in rows[:SAMPLE_ROWS])
    if len(lengths) > 2 and max(lengths.values()) < _USUAL_SHARE * lengths.total():
        raise Unsettled(
            f"the rows have from {min(lengths)} to {max(lengths)} cells, and those of an edge "
            "list are equally long. If each row lists a group, such as a basket, write a row "
            f"for each group and member, and set {option('bipartite', 'True')}",
            # Where some rows have one cell, the first two are hardly the ends.
            [*_ways_round(rows, line), *([] if 1 in lengths else first_two)],
            line,
        )


def _ways_round(rows: list[Row], line: int) -> list[Way]:
    """What may explain a row that does not fit: a title, another delimiter, or neighbours."""
    ways: list[Way] = []
    if line == rows[0].line and len({len(row.cells) for row in rows[1:]}) == 1:
        ways.append({"skip_rows": line})
    sample = rows[:SAMPLE_ROWS]
    marks = [x for x in "\t;,|: " if all(x in "".join(row.cells) for row in sample)]
    ways += [{"delimiter": mark} for mark in marks]
    if len({row.cells[0] for row in rows}) == len(rows):
        ways.append({"format": "adjlist"})
    return ways


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows[:SAMPLE_ROWS])
    return max(widths, key=lambda width: (width > 1, widths[width], -width))


def _unpack_dicts(parts: Parts) -> bool:
    """networkx.write_edgelist ends each line with a dict of attributes."""
    columns = list(parts.edge_attributes.values())
    if len(columns) != 1 or not all(cell.startswith("{") for cell in columns[0]):
        return False
    records: dict[str, dict[Any, Any]] = {}
    for cell in columns[0]:
        try:
            if cell not in records:  # NumPy 2 shows its numbers as calls.
                plain = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", cell[:_LONGEST_DICT])
                records[cell] = dict(ast.literal_eval(plain))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return False
    parts.edge_attributes = attribute_columns(map(records.__getitem__, columns[0]), len(columns[0]))
    return True
