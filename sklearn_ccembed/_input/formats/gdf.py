"""GDF, as GUESS and Gephi write it: a table of nodes, and then one of edges."""

import re
import warnings
from itertools import islice
from typing import Any, NamedTuple

from ..._base.checks import list_some
from ..listing import FileFault, Listing, is_true

_CELL_FORM = (
    r"""[ \t]*+(?:'(?P<single>(?:[^'\\]|\\.|'(?![ \t]*(?:,|$)))*+)'"""
    r"""|"(?P<double>%s)"|(?P<bare>[^,]*+))[ \t]*+(?P<end>,|$)"""
)
_CELL = re.compile(_CELL_FORM % r'(?:[^"]|"")*+')
# Gephi does not escape the quotes in a cell, which then ends at the first one before a comma.
_GEPHI_CELL = re.compile(_CELL_FORM % ".*?")
_COLUMN = re.compile(r"(.*?)(?:\s+(\w+)(?:\(\d+\))?)?(?:\s+default\s+(.*))?", re.IGNORECASE)
_NUMBERS = {
    "double": float,
    "float": float,
    "int": int,
    "integer": int,
    "tinyint": int,
    "bigint": int,
    "long": int,
}
_OTHERS = ("varchar", "boolean", "bool", "string", "text", "char")


class _Column(NamedTuple):
    name: str
    kind: str
    default: str


class _Section(NamedTuple):
    """A table of nodes or of edges."""

    n_ends: int  # The first columns hold a node's name, or an edge's two ends.
    columns: list[_Column]
    line: int
    rows: list[tuple[int, str]]  # The number and the text of each line.

    def defaults(self) -> dict[str, Any]:
        columns = self.columns[self.n_ends :]
        return {name: _typed(default, kind, self.line) for name, kind, default in columns}


def read_gdf(text: str, listing: Listing) -> None:
    directions: list[bool] = []
    for section in _sections(text):
        if section.n_ends == 1:
            _add_nodes(section, listing)
        else:
            directions += _add_edges(section, listing)
    listing.set_directions(directions, False)


def _sections(text: str) -> list[_Section]:
    sections = []
    for line, content in enumerate(text.split("\n"), 1):
        content = content.strip()
        if start := re.match(r"(node|edge)def>", content, re.IGNORECASE):
            columns = [_column(cell) for cell in content[start.end() :].split(",")]
            n_ends = 1 if start[1].lower() == "node" else 2
            sections.append(_Section(n_ends, columns, line, []))
        elif content and not content.startswith("# "):
            if not sections:
                raise FileFault(f"'nodedef>' must come first, not {content[:40]!r}", line)
            sections[-1].rows.append((line, content))
    return sections


def _add_nodes(section: _Section, listing: Listing) -> None:
    """Programs that write a row for each end of each edge list a node many times."""
    defaults = section.defaults()
    is_first = not listing.rows
    differing = {}  # As an ordered set.
    for line, content in section.rows:
        (node,), values = _row(content, section, line)
        if not is_first:
            listing.check_cells(len(listing.rows) + len(section.rows), len(defaults), line)
            values = defaults | values
        earlier = listing.attributes.get(listing.rows.get(node, -1), {})
        if any(earlier.get(name, value) != value for name, value in values.items()):
            differing[node] = True
        listing.add_node(node, values)
    if is_first:
        listing.set_node_defaults(defaults)
    if differing:
        warnings.warn(
            f"Some nodes are listed more than once with different values, and the last are used: "
            f"{list_some(differing)}.",
            stacklevel=5,
        )


def _add_edges(section: _Section, listing: Listing) -> list[bool]:
    """Return whether each edge is directed."""
    defaults = section.defaults()
    flag = next((name for name in defaults if name.lower() == "directed"), "directed")
    default = defaults.pop(flag, None)
    rows = [_row(content, section, line) for line, content in section.rows]
    directions = [is_true(values.pop(flag, default)) for _, values in rows]
    for ends, _ in rows:  # An end need not be among the nodes.
        for node in ends:
            listing.add_node(node)
    listing.add_declared_edges(
        sources=[ends[0] for ends, _ in rows],
        targets=[ends[1] for ends, _ in rows],
        records=[values for _, values in rows],
        lines=[line for line, _ in section.rows],
        defaults=defaults if rows else None,
    )
    return directions


def _row(content: str, section: _Section, line: int) -> tuple[list[str], dict[str, Any]]:
    """The name or the ends, and the values that the row gives."""
    n_ends = section.n_ends
    cells = _cells(content, len(section.columns), line)
    ends = list(map(_text, cells[:n_ends]))
    if len(ends) < n_ends or not all(ends) or len(cells) > len(section.columns):
        raise FileFault(
            f"a row needs its {'name' if n_ends == 1 else 'two ends'} and at most the "
            f"{len(section.columns)} cells that are defined above it, but is "
            f"{list_some(map(_text, cells))}",
            line,
        )
    values = {}
    for cell, column in islice(zip(cells, section.columns), n_ends, None):
        text = _text(cell)
        is_null = cell["bare"] is not None and text.lower() == "null"
        if text and not is_null:
            values[column.name] = _typed(text, column.kind, line)
    return ends, values


def _column(definition: str) -> _Column:
    match = _COLUMN.fullmatch(" ".join(definition[:500].split()))
    name, kind, default = match.groups("") if match else (definition, "", "")
    if kind.lower() not in (*_NUMBERS, *_OTHERS):
        name = f"{name} {kind}".strip()
        kind = ""
    return _Column(name.strip("'\""), kind.lower(), default.strip("'\""))


def _cells(content: str, n_columns: int, line: int) -> list[re.Match[str]]:
    """Split a row. One with quotes inside quotes must have a cell for each column."""
    cells = _split(content, _CELL, n_columns)
    stray = [text for cell in cells if (text := cell["bare"] or "").startswith('"')]
    if not stray:
        return cells
    as_gephi = _split(content, _GEPHI_CELL, n_columns)
    if len(as_gephi) == n_columns and not as_gephi[-1]["end"]:
        return as_gephi
    if any(text.count('"') % 2 for text in stray):
        raise FileFault(
            f"the quotes in {content[:60]!r} do not show where its cells end. Double each quote "
            "inside a cell, and keep a row on one line",
            line,
        )
    return cells


def _split(content: str, pattern: re.Pattern[str], n_columns: int) -> list[re.Match[str]]:
    """The cells for the columns, and one more if any text follows them."""
    cells: list[re.Match[str]] = []
    for cell in pattern.finditer(content):
        if len(cells) < n_columns or _text(cell):
            cells.append(cell)
        if len(cells) > n_columns or not cell["end"]:
            break
    return cells


def _text(cell: re.Match[str]) -> str:
    single, double, bare, _ = cell.groups()
    if single is not None:
        return single.replace("\\'", "'")
    if double is not None:
        return double.replace('""', '"') if cell.re is _CELL else double.replace('\\"', '"')
    return bare.strip()


def _typed(cell: str, kind: str, line: int) -> Any:
    if not cell:
        return None
    if kind in ("boolean", "bool"):
        return is_true(cell)
    try:
        return _NUMBERS[kind](cell) if kind in _NUMBERS else cell
    except ValueError:
        raise FileFault(f"{cell[:40]!r} is declared as {kind}, but is none", line) from None
