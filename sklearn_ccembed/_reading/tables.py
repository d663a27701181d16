"""Edge lists and tables of node attributes: which row is the header, which columns the ends."""

import ast
import re
import warnings
from collections import Counter
from typing import Any

from .._base.checks import list_some
from .._network.convert import endpoint_columns
from .listing import FileFault, Listing, Options, option
from .matrices import is_matrix, read_matrix
from .numbers import is_blank, is_number, typed_column
from .rows import SPACES, Row, Table

_TITLE_ROWS = 10
_NUMBERED = re.compile(r"(.{2,}?)[ _.-]?([12ab])")
_KEY_NAMES = ("id", "node", "name", "label")


def read_table(table: Table, options: Options, listing: Listing, bipartite: bool) -> None:
    """Read an edge list or an adjacency matrix, whichever the table is."""
    rows = _without_margin(table.rows)
    if not rows:
        raise FileFault("the file is empty, or holds only comments")
    if options.format != "edgelist":
        body = _without_titles(rows)
        if options.format == "matrix" or (options.columns is None and is_matrix(body)):
            return read_matrix(body, options, listing)
    header, rows = _split_header(rows, options, table.delimiter)
    width = len(header) if header else _usual_width(rows)
    names = header or [str(k + 1) for k in range(max(len(row.cells) for row in rows))]
    first, second = _end_columns(header, names, rows, options)
    others = [k for k in range(len(names)) if k not in (first, second)]
    if not header and others:
        names[others[0]] = "weight"
    if listing.weight is True and len(others) == 1:
        names = ["weight" if k in others else name for k, name in enumerate(names)]

    for line, cells in rows:
        if cells == header:  # Files that were joined end to end.
            continue
        if len(cells) <= max(first, second) or not (cells[first] and cells[second]):
            raise FileFault(
                f"an edge needs a node at both ends, but the row is {list_some(cells)}. Correct "
                f"it, or set {option('delimiter')} or {option('skip_rows')}",
                line,
            )
        if len(cells) != width:
            _check_ragged(cells, width, bool(header), table.delimiter, line)
        source, target = cells[first], cells[second]
        if bipartite:  # KONECT numbers both sides from 1.
            source, target = f"left {source}", f"right {target}"
        attributes = {} if listing.weight is None else _edge_attributes(names, cells, others, line)
        listing.add_edge(source, target, attributes, line)


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows[:1000])
    return max(widths, key=lambda width: (width > 1, widths[width], -width))


def _without_margin(rows: list[Row]) -> list[Row]:
    """Drop empty columns on the left."""
    while rows and not any(row.cells[0] for row in rows):
        rows = [Row(line, cells[1:]) for line, cells in rows]
    return rows


def _without_titles(rows: list[Row]) -> list[Row]:
    """Drop the leading rows that hold one cell, unless that is all there is."""
    start = next((k for k, row in enumerate(rows) if len(list(filter(None, row.cells))) > 1), 0)
    return _without_margin(rows[start:])


def _split_header(
    rows: list[Row], options: Options, delimiter: str | None
) -> tuple[list[str], list[Row]]:
    if options.header is not False:
        for k, row in enumerate(rows[:_TITLE_ROWS]):
            if _names_ends(row.cells, options) and (k + 1 == len(rows) or _fits(row, rows[k + 1])):
                above = [r for r in rows[:k] if len(r.cells) == len(row.cells) and all(r.cells)]
                if above and delimiter != SPACES:
                    warnings.warn(
                        f"Line {above[0].line}, above the header, was taken for a title: "
                        f"{list_some(above[0].cells)}.",
                        stacklevel=5,
                    )
                return row.cells, rows[k + 1 :]
    body = _without_titles(rows)
    header = _is_header(body) if options.header is None else options.header
    titles = rows[: len(rows) - len(body)]
    if header:
        if body[1:] and not _fits(body[0], body[1]):
            raise FileFault(
                f"the header, {list_some(body[0].cells)}, does not fit the rows below it. If it "
                f"is a title, pass over it with {option('skip_rows')}",
                body[0].line,
            )
        return body[0].cells, body[1:]
    # With no header below it, a single word may as well be half an edge.
    return [], body if all(" " in "".join(row.cells) for row in titles) else rows


def _fits(header: Row, row: Row) -> bool:
    return len(header.cells) >= len(row.cells) or bool(endpoint_columns(header.cells))


def _names_ends(cells: list[str], options: Options) -> bool:
    if options.columns is not None and all(isinstance(c, str) for c in options.columns):
        return {str(c).lower() for c in options.columns} <= {cell.lower() for cell in cells}
    return endpoint_columns(cells) is not None


def _is_header(rows: list[Row]) -> bool:
    (line, top), below = rows[0], [row.cells for row in rows[1:]]
    if len(top) < 2:
        return False
    columns = [[c[k] for c in below[:1000] if len(c) > k and c[k]] for k in range(len(top[:50]))]
    numeric = [
        any(map(is_number, column)) and all(is_number(c) or is_blank(c) for c in column)
        for column in columns
    ]
    names = {cell for cells in below for cell in cells[:2]}
    if top == [str(k) for k in range(len(top))] and below and not names & {"0", "1"}:
        # Either what pandas writes for columns without names, or the edge from 0 to 1.
        return not any(map(is_number, names))
    if any(map(is_number, top)) or top[-1].startswith("{"):
        return False
    if any(kind and not is_blank(cell) for cell, kind in zip(top[2:], numeric[2:])):
        return True
    if names & set(top[:2]):
        return False
    if not top[0] or any(kind and not is_blank(cell) for cell, kind in zip(top, numeric)):
        return True
    if pair := _numbered_pair(top):
        stem = top[pair[0]][:-1].lower()
        if below and not any(name.lower().startswith(stem) for name in names):
            return True
    raise FileFault(
        f"the first row, {list_some(top)}, could be a header or an edge. Settle it with "
        f"{option('header', 'True')} or header=False (--no-header)",
        line,
    )


def _numbered_pair(names: list[str]) -> tuple[int, int] | None:
    """Two columns named like "station1" and "station2", or "Gene A" and "Gene B"."""
    seen: dict[tuple[str, str], int] = {}
    for k, name in enumerate(names):
        if parts := _NUMBERED.fullmatch(name.lower()[-200:]):
            partner = (parts[1], {"2": "1", "b": "a"}.get(parts[2], ""))
            if partner in seen:
                return seen[partner], k
            seen[parts[1], parts[2]] = k
    return None


def _end_columns(
    header: list[str], names: list[str], rows: list[Row], options: Options
) -> tuple[int, int]:
    if options.columns is not None:
        lower = [name.lower() for name in header]
        places = [
            c if isinstance(c, int) else lower.index(c.lower()) if c.lower() in lower else -1
            for c in options.columns
        ]
        if not all(0 <= place < len(names) for place in places) or places[0] == places[1]:
            raise FileFault(
                f"columns must name two of the columns {list_some(names, 10)}, or number them "
                f"from 0, but is {options.columns!r}"
            )
        return places[0], places[1]
    if named := endpoint_columns(header):
        return named
    if len(names) < 3:
        return 0, 1
    sample = [row.cells for row in rows[:1000] if len(row.cells) > 2]
    one, two, three = ({cells[k] for cells in sample} for k in range(3))
    counter = bool(header) and header[0].lower() in ("", "id", "index", "edge", "edge_id", "#")
    pair = _numbered_pair(header)
    if pair and (counter or pair == (0, 1)):
        return pair
    if header and not header[0]:
        return 1, 2
    # In "a pp b" or "1 a b" the third column holds nodes, and one of the first two does not.
    third_has_nodes = not one & two and three & (one | two) and not all(map(is_number, three))
    if counter or third_has_nodes:
        raise FileFault(
            f"it is not clear which two of the columns {list_some(names, 10)} hold the ends of "
            f"the edges. Name them, or number them from 0, with {option('columns', '(a, b)')}",
            rows[0].line if rows else None,
        )
    return 0, 1


def _check_ragged(
    cells: list[str], width: int, has_header: bool, delimiter: str | None, line: int
) -> None:
    """Allow a value left out, or an optional weight; refuse what shifts the columns."""
    if delimiter != SPACES and len(cells) < width:
        return
    optional_weight = {len(cells), width} == {2, 3} and not has_header
    if optional_weight and (len(cells) == 2 or (is_number(cells[2]) and not cells[1].isdigit())):
        return
    if optional_weight and is_number(cells[2]) and not cells[2].isdigit():
        return
    raise FileFault(
        f"the row has {len(cells)} cells where the others have {width}: {list_some(cells)}. Quote "
        f"names that hold the delimiter, or set {option('delimiter')}; pass over a title with "
        f"{option('skip_rows')}",
        line,
    )


def _edge_attributes(
    names: list[str], cells: list[str], others: list[int], line: int
) -> dict[str, Any]:
    if len(cells) == 3 and cells[2].startswith("{"):  # networkx.write_edgelist
        try:
            return dict(ast.literal_eval(cells[2][:10_000]))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError) as error:
            raise FileFault(f"{cells[2][:60]!r} is not a dict of attributes", line) from error
    return {names[k]: cells[k] if k < len(cells) else None for k in others}


def read_node_table(table: Table, options: Options, listing: Listing) -> None:
    """Add attributes to the listed nodes. Rows for other nodes add isolated nodes."""
    rows = _without_titles(_without_margin(table.rows))
    if len(rows) < 2:
        raise FileFault("a node table needs a header and at least one row")
    (top, header), rows = rows[0], rows[1:]
    for line, cells in rows:
        if len(cells) > len(header):
            _check_ragged(cells, len(header), True, table.delimiter, line)
    columns = [[c[k] if k < len(c) else "" for _, c in rows] for k in range(len(header))]
    labels = {str(label): label for label in listing.rows}
    key = max(
        range(len(header)),
        key=lambda k: (len(labels.keys() & columns[k]), header[k].lower() in _KEY_NAMES, -k),
    )
    if not labels.keys() & columns[key]:
        raise FileFault(
            f"no column of {list_some(header, 10)} holds the network's nodes, which are "
            f"{list_some(labels, 3)}",
            top,
        )
    if header[key] in labels and header[key] not in columns[key]:
        raise FileFault(f"a node table needs a header, but {header[key]!r} is a node", top)
    if len(set(header)) < len(header):
        raise FileFault(f"each column needs a name of its own: {list_some(header, 10)}", top)
    typed = {
        name: typed_column(column, options.decimal)
        for k, (name, column) in enumerate(zip(header, columns))
        if k != key
    }
    seen: set[str] = set()
    for k, (label, row) in enumerate(zip(columns[key], rows)):
        if not label or label in seen:
            cause = f"repeats the node {label!r}" if label else f"has no {header[key]!r}"
            raise FileFault(f"each node needs one row, but this one {cause}", row.line)
        seen.add(label)
        listing.add_node(labels.get(label, label), {name: c[k] for name, c in typed.items()})
