"""Tables of node attributes."""

from .._base.checks import list_some
from .listing import FileFault, Listing
from .numbers import typed_column
from .rows import Table
from .tables import check_widths, without_margin, without_titles

_KEY_NAMES = ("id", "node", "name", "label", "index", "vertex")


def read_node_table(table: Table, listing: Listing) -> None:
    """Add attributes to the listed nodes. Rows for other nodes add isolated nodes."""
    rows = without_margin(table.rows)
    if not any(row.cells[0] == "Vertex" for row in rows[:3]):
        rows = without_titles(rows)
    # NodeXL has a band of headings above its header.
    rows = rows[next((k for k, row in enumerate(rows[:3]) if row.cells[0] == "Vertex"), 0) :]
    if len(rows) == 1 and rows[0].cells[0] == "Vertex":
        return
    if len(rows) < 2:
        raise FileFault("a node table needs a header and at least one row")
    (top, header), rows = rows[0], rows[1:]
    check_widths(
        [row for row in rows if len(row.cells) > len(header)], len(header), True, table.delimiter
    )
    columns = [[c[k] if k < len(c) else "" for _, c in rows] for k in range(len(header))]
    if header[0] == "Vertex":  # Most of NodeXL's columns are empty.
        header, columns = map(
            list,
            zip(*(pair for pair in zip(header, columns) if any(pair[1]) or pair[0] == "Vertex")),
        )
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
        name: typed_column(column, listing.options.decimal)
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
