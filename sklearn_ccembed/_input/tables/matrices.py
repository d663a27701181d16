"""Adjacency matrices in tables, with or without labels."""

import math
import unicodedata
import warnings
from itertools import chain

from ..._base.text import plural
from ..listing import FileFault, Listing, Options, option
from .advice import Unsettled
from .edges import one_mode_labels
from .headings import endpoint_columns
from .numbers import is_number, parse_numbers
from .profiles import is_blank
from .rows import Row

_SAMPLE_ROWS = 50
_MAX_LIST_WIDTH = 4  # An edge list of numbers seldom has more columns.
# Below this share of numbers among its cells, a table is no matrix, not even one with faults.
_MIN_NUMBER_SHARE = 0.7
# A matrix of lengths has this for no edge, as in scipy.sparse.csgraph.
_NO_PATH = ("inf", "Inf", "INF", "Infinity")


def _composed(label: str) -> str:
    """Programs differ in how they store accents, even between the two axes of one table."""
    return unicodedata.normalize("NFC", label)


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_blank(cell) or cell in _NO_PATH


def _all_numbers(rows: list[Row]) -> bool:
    return all(_is_value(cell) for row in rows[:_SAMPLE_ROWS] for cell in row.cells)


def _is_hollow(rows: list[Row]) -> bool:
    """Tell whether the rows are square, with zeros on the diagonal."""
    empty = ("0", "0.0", *_NO_PATH)
    return all(len(row.cells) == len(rows) and row.cells[k] in empty for k, row in enumerate(rows))


def is_headed_square(rows: list[Row]) -> bool:
    """Tell whether a row of labels stands above as many rows of as many numbers."""
    top = rows[0].cells
    body = rows[1:]
    n = len(top)
    if n != len(body) or n <= _MAX_LIST_WIDTH or any(len(row.cells) != n for row in body):
        return False
    numbered = any(top == [str(k + start) for k in range(n)] for start in (0, 1))
    worded = len(set(top)) == n and not any(map(_is_value, top)) and not endpoint_columns(top)
    return (numbered or worded) and _all_numbers(body)


def _is_symmetric(rows: list[Row]) -> bool:
    cells = [tuple(row.cells) for row in rows]
    return cells == list(zip(*cells))


def is_matrix(rows: list[Row]) -> bool:
    """Tell a matrix from an edge list; refuse what could be either."""
    top = rows[0].cells
    body = rows[1:]
    if len(top) < 2 or not body or endpoint_columns(top):
        return False
    if is_headed_square(rows) and _is_symmetric(body):
        return True
    numbered_by_pandas = len(top) > 3 and top == [str(k) for k in range(len(body))]
    if top[0] and _all_numbers(rows) and not (numbered_by_pandas and _is_hollow(body)):
        return _is_unlabelled_matrix(rows)
    if len(top) == len(body) and _is_hollow(body):  # Labels on top only.
        return len(top) > 2
    return _is_labelled_matrix(top, body)


def _is_unlabelled_matrix(rows: list[Row]) -> bool:
    """An edge list has up to three or four columns, so a small square could be either."""
    n = len(rows)
    if _is_hollow(rows) and n > 3:
        return True
    if any(len(row.cells) != n for row in rows):
        return False
    is_binary = {cell for row in rows for cell in row.cells} == {"0", "1"}
    if _is_hollow(rows) or is_binary or n > _MAX_LIST_WIDTH:
        raise Unsettled(
            f"these {n} rows of {n} numbers could be an adjacency matrix or an edge list",
            [{"format": "matrix"}, {"format": "edgelist"}],
            rows[0].line,
        )
    return False


def _is_labelled_matrix(top: list[str], body: list[Row]) -> bool:
    """Labels that mostly agree, over mostly numbers, will do: read_matrix names any fault."""
    cells = list(chain.from_iterable(row.cells[1:] for row in body[:_SAMPLE_ROWS]))
    n_numbers = sum(map(_is_value, cells))
    has_text = n_numbers < len(cells)
    if n_numbers < _MIN_NUMBER_SHARE * len(cells):
        return False
    if has_text and top[0] and any(map(is_number, top)):
        return False
    down = {_composed(row.cells[0]).lower() for row in body}
    n_shared = len(down & {_composed(cell).lower() for cell in top})
    if n_shared >= max(2, (len(top) - 1) / 2) and len(down) > len(body) / 2:
        return True
    # With few labels in common, it takes an empty corner and nothing but numbers.
    if top[0] or has_text:
        return False
    is_large_square = len(top) == len(body) + 1 > 4
    return n_shared == len(body) or (n_shared > 0 and is_large_square)


def read_matrix(rows: list[Row], options: Options, listing: Listing) -> None:
    """Read a matrix with labels on both axes, on top only, or nowhere. Blank is no edge."""
    across, down, body = _split_labels(rows, options)
    spelling = {_composed(label): label for label in down}
    across = [spelling.get(_composed(label), label) for label in across]
    for label in one_mode_labels(down, across):
        listing.add_node(label)
    listing.is_matrix = True
    entries = []
    for source, (line, cells) in zip(down, body):
        if len(cells) > len(across):
            raise FileFault(f"the row has {len(cells)} values for {len(across)} columns", line)
        entries += [(source, t, c, line) for t, c in zip(across, cells) if c != "0"]
    finite = [entry for entry in entries if entry[2] not in _NO_PATH]
    if len(finite) < len(entries) and listing.request.kind != "strength":
        cells_left = plural(len(entries) - len(finite), "infinite value")
        warnings.warn(
            f"Took {cells_left} for no edge. If that is a slip, correct it.", stacklevel=2
        )
        entries = finite
    values = parse_numbers(
        [cell for _, _, cell, _ in entries], [line for *_, line in entries], options.decimal
    )
    for (source, target, cell, line), value in zip(entries, values):
        if not value:
            continue
        if not math.isfinite(value):
            raise FileFault(f"an adjacency cannot be infinite, but is {cell}", line)
        if value < 0 and source != target and (kind := listing.request.kind):
            raise FileFault(
                f"a {kind} cannot be negative, but is {cell}. Use absolute values, or 0 for the "
                f"negative ones; or leave {kind} out, and show the signs by the attribute 'weight'",
                line,
            )
        listing.add_edge(source, target, {"weight": value}, line)


def _split_labels(rows: list[Row], options: Options) -> tuple[list[str], list[str], list[Row]]:
    """The labels of the columns, those of the rows, and the rows of values."""
    top = rows[0].cells
    body = rows[1:]
    if top[0]:
        if len(top) == len(rows) and _all_numbers(rows) and not options.header:
            numbers = [str(k) for k in range(len(rows))]
            return numbers, numbers, rows
        if len(top) == len(body) and all(len(row.cells) == len(top) for row in body):
            if len(set(top)) < len(top):
                skip = option("skip_rows", str(rows[0].line))
                raise FileFault(f"the labels of a matrix repeat. Correct them, or set {skip}")
            return top, top, body
    lacks_corner = len(top) == len(body) and top[0] == body[0].cells[0]
    across = top if lacks_corner else top[1:]
    down = [row.cells[0] for row in body]
    return across, down, [Row(line, cells[1:]) for line, cells in body]
