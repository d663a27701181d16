"""Workbooks: which sheet holds the edges, and which the nodes."""

import copy
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..._base.checks import import_extra, list_some
from ..._base.limits import CELLS, Limit, OverLimit
from ..listing import FileFault, Listing, Options, option
from ..tables.advice import TableFault
from ..tables.files import read_table
from ..tables.headings import endpoint_columns
from ..tables.node_tables import read_node_table
from ..tables.rows import PLAIN_COMMENT, Row, Table, trimmed
from . import nodexl

_NODE_SHEETS = ("nodes", "vertices", "elements")  # As Gephi, NodeXL and Kumu name them.
_ROWS = Limit(2**20, "rows in a sheet, as in Excel", "Export the sheet as CSV")
# openpyxl parses some 150,000 of these a second, and they can pack to almost nothing. A real
# workbook has several bytes for each, and may hold one for each byte beyond this limit.
_ENTRIES = Limit(1_000_000, "written cells, rows and texts", "Export the sheet as CSV")
# Any number of cells may point to one long text.
_TEXT = Limit(2**30, "characters in a workbook", "Export fewer columns, or shorter ones")
_ENTRY_TAG = re.compile(rb"<(?:\w+:)?(?:c|row|si)[\s/>]")
_SCANNED_BYTES = 2**22
_HEADER_ROWS = 10  # Titles may stand above a header.


def read_workbook(data: bytes, listing: Listing, with_nodes: bool) -> None:
    """Read the edges, and with_nodes the attributes on a sheet of nodes, if there is one."""
    book = _Workbook(data)
    options = listing.options
    title, edges = _edge_sheet(book, options)
    # Naming a sheet reads it alone, except beside NodeXL's sheet, which says what to leave out.
    node_titles = book.titles(("vertices",) if options.sheet else _NODE_SHEETS)
    node_titles = [other for other in node_titles if other != title]
    nodes = []
    if len(node_titles) == 1:
        nodes = book.rows(node_titles[0], Options(comments=options.comments))
    notes: list[str] = []
    if nodexl.lists_edges(edges):
        edges, nodes, notes = nodexl.visible_rows(edges, nodes)
        settings = (book.rows(name, Options()) for name in book.titles(nodexl.SETTINGS_SHEETS))
        listing.directed = nodexl.is_directed([row for rows in settings for row in rows])
    read_table(Table(edges, None), listing)
    listing.notes += notes
    if with_nodes and len(nodes) > 1:
        _read_node_sheet(node_titles[0], nodes, listing)


def node_sheet(data: bytes, options: Options) -> Table:
    """The table in a workbook that was given as the table of nodes."""
    book = _Workbook(data)
    return Table(_only_sheet(book, _filled_sheets(book, _NODE_SHEETS, options))[1], None)


def count_sheets(data: bytes) -> int:
    """The sheets that hold anything."""
    return len(_filled_sheets(_Workbook(data), (), Options()))


def _edge_sheet(book: "_Workbook", options: Options) -> tuple[str, list[Row]]:
    sheets = _filled_sheets(book, ("edges",), options)
    # Notes and nodes may stand beside the one sheet that has an edge list's header.
    with_header = {
        title: rows
        for title, rows in sheets.items()
        if any(endpoint_columns(row.cells) for row in rows[:_HEADER_ROWS])
    }
    others = {title: rows for title, rows in sheets.items() if title.lower() not in _NODE_SHEETS}
    return _only_sheet(book, with_header or others or sheets)


def _filled_sheets(
    book: "_Workbook", usual_names: tuple[str, ...], options: Options
) -> dict[str, list[Row]]:
    if options.sheet:
        titles = book.titles((options.sheet.lower(),))
    else:
        titles = book.titles(usual_names) or list(book.sheets)
    return {title: rows for title in titles if (rows := book.rows(title, options))}


def _only_sheet(book: "_Workbook", sheets: dict[str, list[Row]]) -> tuple[str, list[Row]]:
    if len(sheets) != 1:
        raise FileFault(
            f"one sheet with data must be chosen, and there are {list_some(book.sheets, 10)}. "
            f"Name it with {option('sheet')}"
        )
    return next(iter(sheets.items()))


def _read_node_sheet(title: str, rows: list[Row], listing: Listing) -> None:
    """Nobody asked for this sheet, so a fault in it does not cost the edges."""
    nodes = dict(listing.rows)
    attributes = copy.deepcopy(listing.attributes)
    try:
        read_node_table(Table(rows, None), listing)
    except TableFault as fault:
        listing.rows = nodes
        listing.attributes = attributes
        where = f" (row {fault.line})" if fault.line else ""
        warnings.warn(f"The sheet {title!r} was not read: {fault}{where}.", stacklevel=5)
    else:
        listing.notes.append(f"took the sheet {title!r} for the table of nodes")


class _Workbook:
    """The sheets as rows of text. The limits hold for all that is read together."""

    def __init__(self, data: bytes) -> None:
        openpyxl = import_extra("openpyxl", "excel", "Reading xlsx")
        self._size = len(data)
        self._n_cells = 0
        self._n_characters = 0
        self._read: dict[tuple[str, int, str | None], list[Row]] = {}
        _ENTRIES.check(_count_entries(data), spelled_out=len(data))
        with _damage_reported():
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            self.sheets = {sheet.title: sheet for sheet in book.worksheets}

    def titles(self, names: tuple[str, ...]) -> list[str]:
        return [title for title in self.sheets if title.lower() in names]

    def rows(self, title: str, options: Options) -> list[Row]:
        key = (title, options.skip_rows, options.comments)
        if key not in self._read:
            with _damage_reported():
                self._read[key] = [
                    row
                    for row in self._filled_rows(self.sheets[title])
                    if row.line > options.skip_rows and not _is_comment(row, options.comments)
                ]
        return self._read[key]

    def _filled_rows(self, sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            _ROWS.check(number)
            self._n_cells += len(values)
            CELLS.check(self._n_cells, number, spelled_out=self._size)
            cells = ["" if value is None else _cell_text(value) for value in values]
            self._n_characters += sum(map(len, cells))
            _TEXT.check(self._n_characters, number)
            if row := trimmed(number, cells):
                yield row


def _count_entries(data: bytes) -> int:
    """Count the cells, rows and shared texts without parsing them, which takes far longer."""
    count = 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if not name.endswith("calcChain.xml"):  # It lists the cells with formulas again.
                with archive.open(name) as stream:
                    while piece := stream.read(_SCANNED_BYTES):
                        count += len(_ENTRY_TAG.findall(piece))
    return count


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # Styles that it cannot keep.
            yield
    except (OverLimit, MemoryError):
        raise
    except Exception as error:  # openpyxl reports damage by whatever its parsers raise.
        raise FileFault(f"the workbook is damaged ({error})") from error


def _is_comment(row: Row, mark: str | None) -> bool:
    if mark is None:
        return len(row.cells) == 1 and bool(PLAIN_COMMENT.match(row.cells[0]))
    return bool(mark) and row.cells[0].startswith(mark)


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value)
