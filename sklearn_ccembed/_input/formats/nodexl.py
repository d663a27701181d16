"""What NodeXL makes of its workbook's rows.

The rules are those of its EdgeWorksheetReader, VertexWorksheetReader and PerWorkbookSettings.
"""

from itertools import pairwise, zip_longest

from ..._base.text import plural
from ..tables.rows import Row

SETTINGS_SHEETS = ("misc", "overall metrics")
_ENDS = ("Vertex 1", "Vertex 2")
_VERTEX = "Vertex"
_VISIBILITY = "Visibility"
# The setting itself, and then what the sheet of metrics reported when it was last filled.
_DIRECTION_SETTINGS = ("Graph Directedness", "Graph Type")
# Each visibility has a word, a number, and both together. What is hidden is still in the graph.
_SKIP = ("skip", "skip (0)", "0")
_SHOW_ALWAYS = ("show", "show (4)", "4")
_HEADER_ROWS = 3  # A band of headings stands above the header.


def _header_place(rows: list[Row], names: tuple[str, ...]) -> int | None:
    headers = (k for k, row in enumerate(rows[:_HEADER_ROWS]) if set(names) <= set(row.cells))
    return next(headers, None)


def _cell(row: Row, header: Row, name: str) -> str:
    place = header.cells.index(name) if name in header.cells else len(row.cells)
    return row.cells[place] if place < len(row.cells) else ""


def lists_edges(rows: list[Row]) -> bool:
    return _header_place(rows, _ENDS) is not None


def is_directed(settings: list[Row]) -> bool:
    """Each setting's value stands to the right of its name."""
    values = {name: value for row in settings for name, value in pairwise(row.cells)}
    said = (values[name] for name in _DIRECTION_SETTINGS if name in values)
    return next(said, "").lower() == "directed"


def visible_rows(edges: list[Row], vertices: list[Row]) -> tuple[list[Row], list[Row], list[str]]:
    """The rows of both sheets that NodeXL reads into its graph, and notes on the others."""
    header, *body = edges[_header_place(edges, _ENDS) :]
    listed = {row.line: {_cell(row, header, end) for end in _ENDS} for row in body}
    body = [row for row in body if listed[row.line] != {""}]
    kept = [row for row in body if _cell(row, header, _VISIBILITY).lower() not in _SKIP]
    notes = []
    start = _header_place(vertices, (_VERTEX,))
    if start is not None:
        # A vertex stays even if it then loses its edges along with a skipped neighbour.
        in_an_edge = {end for row in kept for end in listed[row.line]}
        vertices, skipped, n_left_out = _visible_vertices(vertices[start:], in_an_edge)
        kept = [row for row in kept if skipped.isdisjoint(listed[row.line])]
        if n_left_out:
            notes.append(
                f"left out {plural(n_left_out, 'node')} that NodeXL skips: those marked Skip, and "
                "those in no edge unless they are marked Show"
            )
    if len(kept) < len(body):
        notes.append(f"left out {plural(len(body) - len(kept), 'edge')} that NodeXL skips")
    return [header, *kept], vertices, notes


def _visible_vertices(rows: list[Row], in_an_edge: set[str]) -> tuple[list[Row], set[str], int]:
    """One row for each vertex in the graph, the names marked Skip, and the number left out."""
    header, *body = rows
    merged: dict[str, Row] = {}
    skipped = set()
    shown = set(in_an_edge)
    for row in body:
        name = _cell(row, header, _VERTEX)
        visibility = _cell(row, header, _VISIBILITY).lower()
        if not name:
            continue
        if visibility in _SKIP:
            skipped.add(name)
        elif visibility in _SHOW_ALWAYS:
            shown.add(name)
        # A later row for the same vertex overrides what it fills in.
        cells = zip_longest(row.cells, merged.get(name, row).cells, fillvalue="")
        merged[name] = Row(row.line, [later or earlier for later, earlier in cells])
    shown -= skipped
    kept = [row for name, row in merged.items() if name in shown]
    return [header, *kept], skipped, len(merged) - len(kept)
