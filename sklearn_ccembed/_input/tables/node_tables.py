"""Tables of node attributes."""

from collections.abc import Hashable

from ..._base.checks import list_some
from ..listing import FileFault, Listing
from .files import check_widths
from .header import without_margin, without_titles
from .headings import names_a_key
from .leftovers import check_totals
from .numbers import typed_column
from .rows import Row, Table, columns_of_rows

_NODEXL_KEY = "Vertex"


def _from_header_on(table: Table) -> list[Row]:
    """Drop the margin and the titles. NodeXL has a band of headings above its header."""
    rows = without_margin(table.rows)
    if not any(row.cells[0] == _NODEXL_KEY for row in rows[:3]):
        rows = without_titles(rows)
    for k, row in enumerate(rows[:3]):
        if row.cells[0] == _NODEXL_KEY:
            return rows[k:]
    return rows


def _columns(header: list[str], body: list[Row]) -> tuple[list[str], list[list[str]]]:
    columns = columns_of_rows(body, len(header))
    if header[0] != _NODEXL_KEY:
        return header, columns
    # Most of NodeXL's columns are empty.
    used = [k for k, name in enumerate(header) if name == _NODEXL_KEY or any(columns[k])]
    return [header[k] for k in used], [columns[k] for k in used]


def _key_column(
    header: list[str], columns: list[list[str]], labels: dict[str, Hashable], line: int
) -> int:
    """The column that names the most nodes; among equals, the first with a name such as "id"."""
    key = max(
        range(len(header)),
        key=lambda k: (len(labels.keys() & columns[k]), names_a_key(header[k])),
    )
    if not labels.keys() & columns[key]:
        raise FileFault(
            f"no column of {list_some(header, 10)} holds the network's nodes, which are "
            f"{list_some(labels, 3)}",
            line,
        )
    if header[key] in labels and header[key] not in columns[key]:
        raise FileFault(f"a node table needs a header, but {header[key]!r} is a node", line)
    return key


def read_node_table(table: Table, listing: Listing) -> None:
    """Add attributes to the listed nodes. Rows for other nodes add isolated nodes."""
    rows = _from_header_on(table)
    if len(rows) == 1 and rows[0].cells[0] == _NODEXL_KEY:
        return
    if len(rows) < 2:
        raise FileFault("a node table needs a header and at least one row")
    top, header = rows[0]
    body = rows[1:]
    too_wide = [row for row in body if len(row.cells) > len(header)]
    check_widths(too_wide, len(header), has_header=True, delimiter=table.delimiter)
    header, columns = _columns(header, body)
    labels = {str(label): label for label in listing.rows}
    if body[-1].cells[0] not in labels:
        check_totals(body)
    key = _key_column(header, columns, labels, top)
    if len(set(header)) < len(header):
        raise FileFault(f"each column needs a name of its own: {list_some(header, 10)}", top)
    typed = {
        name: typed_column(column, listing.options.decimal)
        for k, (name, column) in enumerate(zip(header, columns))
        if k != key
    }
    seen: set[str] = set()
    for k, (label, row) in enumerate(zip(columns[key], body)):
        if not label or label in seen:
            cause = f"repeats the node {label!r}" if label else f"has no {header[key]!r}"
            raise FileFault(f"each node needs one row, but this one {cause}", row.line)
        seen.add(label)
        listing.add_node(labels.get(label, label), {name: c[k] for name, c in typed.items()})
