"""Feature tables in text files, workbooks and Parquet."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..._base.checks import list_some
from ..._base.types import FilePath
from ..._network.container import Network, details, with_details
from ..formats.parquet import is_parquet, parquet_table
from ..formats.sheets import count_sheets, node_sheet
from ..listing import FileFault, Options, option
from ..read import check_options, faults_of
from ..text import decode
from ..unpack import is_workbook, unpack
from .advice import TableFault
from .contents import Contents, are_nodes, contents_of
from .features import TableOptions, features_of_columns
from .files import check_widths
from .header import heads_features, without_titles
from .headings import endpoint_columns
from .leftovers import check_totals
from .numbers import is_number, parse_numbers, typed_column
from .profiles import is_blank
from .rows import Row, Table, columns_of_rows, text_table

_TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".txt", ".xlsx", ".parquet"})
# A larger file is not read a second time, only to see whether it is a feature table.
_MAX_BYTES_JUDGED = 5_000_000
_FIRST_LINES = 100


def read_features(
    path: FilePath,
    asked: TableOptions,
    options: Options,
    encoding: str | None = None,
    max_bytes: int | None = None,
) -> Network:
    """The rows are numbered from 0. Without chosen columns, those that measure are taken."""
    check_options(options)
    with faults_of(path):
        table = _table(unpack(Path(path), options.member, max_bytes).data, options, encoding)
        names, body, has_header = _split_header(table, options.header)
        features = [_column_named(str(name), names) for name in asked.chosen or ()]
        cells = [
            _typed(column, body, options.decimal, name in features)
            for name, column in zip(names, columns_of_rows(body, len(names)))
        ]
        chosen = list(dict.fromkeys(features)) or None
        asked = asked._replace(chosen=chosen, decimal=options.decimal)
        lines = [row.line for row in body]
        network = features_of_columns(names, cells, list(range(len(body))), asked, lines)
    if has_header:
        return network
    numbered = tuple(f"column {name}" for name in details(network).feature_names or ())
    return with_details(network, details(network)._replace(feature_names=numbered))


def holds_rows(
    path: FilePath, options: Options, encoding: str | None = None, max_bytes: int | None = None
) -> bool:
    """Tell whether a file has a header, over what would be a feature table in a DataFrame."""
    path = Path(path)
    is_table = not _TABLE_SUFFIXES.isdisjoint(suffix.lower() for suffix in path.suffixes)
    if not is_table or not path.is_file() or path.stat().st_size > _MAX_BYTES_JUDGED:
        return False
    try:
        with warnings.catch_warnings(action="ignore"), faults_of(path):
            data = unpack(path, options.member, max_bytes).data
            if len(data) > _MAX_BYTES_JUDGED or _starts_as_edges(data, options, encoding):
                return False
            names, body, has_header = _split_header(_table(data, options, encoding), options.header)
    except ValueError:
        return False
    columns = columns_of_rows(body, len(names))
    is_square = len(names) - len(body) in (0, 1)  # As an adjacency is, with or without labels.
    if not has_header or len(names) < 2 or is_square or are_nodes(names[1:], columns[0]):
        return False
    return contents_of(names, columns) not in (Contents.GRAPH, Contents.LIKELY_GRAPH)


def _starts_as_edges(data: bytes, options: Options, encoding: str | None) -> bool:
    """Most edge lists name their ends or have no header, and need not be read a second time."""
    if is_parquet(data):
        return False
    if is_workbook(data):  # Another sheet may hold the edges between the rows of this one.
        return options.sheet is None and count_sheets(data) > 1
    start = "\n".join(decode(data, encoding).split("\n", _FIRST_LINES)[:_FIRST_LINES])
    try:
        names, _, has_header = _split_header(text_table(start, options), options.header)
    except TableFault:  # The cut may have fallen inside a quoted cell.
        return False
    return not has_header or endpoint_columns(names) is not None


def graph_or_rows(
    path: FilePath, read_graph: Callable[[], Network], is_table: Callable[[], bool]
) -> Network | None:
    """The graph in a file that nobody has described, or None if it is only a feature table."""
    try:
        network = read_graph()
    except ValueError:
        if not is_table():
            raise
        warnings.warn(
            f"{path} holds no clear edges, and is taken for a feature table (--features), with a "
            "point for each row. If it lists edges, name their ends with columns (--columns).",
            stacklevel=2,
        )
        return None
    if is_table():
        warnings.warn(
            f"{path} is read as a network, but looks like a feature table. For a point in each "
            "row, give --features, or draw a DataFrame of it. For a network, name the ends of "
            "its edges with columns (--columns).",
            stacklevel=2,
        )
    return network


def _table(data: bytes, options: Options, encoding: str | None) -> Table:
    if is_parquet(data):
        return parquet_table(data, ())
    if is_workbook(data):
        return node_sheet(data, options)
    return text_table(decode(data, encoding), options)


def _split_header(table: Table, has_header: bool | None) -> tuple[list[str], list[Row], bool]:
    """Without a header, the columns are named by their numbers from 0."""
    rows = without_titles(table.rows)
    if not rows:
        raise FileFault("a feature table needs rows, but there is none")
    if has_header is None:
        has_header = heads_features(rows)
    names = rows[0].cells
    body = rows[1:]
    if not has_header:
        names = [str(number) for number in range(max(len(row.cells) for row in rows))]
        body = rows
    check_widths(body, len(names), has_header=has_header, delimiter=table.delimiter)
    if body:
        check_totals(body)
    return names, body, has_header


def _column_named(name: str, names: list[str]) -> str:
    if name in names:
        return name
    if name.isdecimal() and int(name) < len(names):
        return names[int(name)]
    raise FileFault(
        f"a feature must be a column, by name or by number from 0, but got {name!r}. The columns "
        f"are {list_some(names, 12)}. If the first row names them, set {option('header')}"
    )


def _typed(cells: list[str], rows: list[Row], decimal: str | None, is_chosen: bool) -> list[Any]:
    values = typed_column(cells, decimal)
    if not any(isinstance(value, str) for value in values):
        return values
    given = [cell for cell in cells if not is_blank(cell)]
    if is_chosen and all(map(is_number, given)):  # Numbers that it left as text, such as "007".
        return list(parse_numbers(cells, [row.line for row in rows], decimal))
    return values
