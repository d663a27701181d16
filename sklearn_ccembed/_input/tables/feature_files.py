"""Feature tables in text files, workbooks and Parquet."""

from collections.abc import Collection, Hashable, Sequence
from pathlib import Path
from typing import Any

from ..._base.checks import list_some
from ..._base.types import FilePath
from ..._network.container import Network
from ..formats.parquet import is_parquet, parquet_table
from ..formats.sheets import node_sheet
from ..listing import FileFault, Options, option
from ..read import check_options, faults_of
from ..text import decode
from ..unpack import is_workbook, unpack
from .features import features_of_columns
from .files import check_widths
from .header import without_titles
from .leftovers import check_totals
from .numbers import is_number, parse_numbers, typed_column
from .profiles import is_blank
from .rows import Row, Table, columns_of_rows, text_table


def read_features(
    path: FilePath,
    chosen: Sequence[str],
    shown: Collection[Hashable],
    options: Options,
    encoding: str | None,
    max_bytes: int | None,
) -> Network:
    """The rows are numbered from 0. Without chosen columns, all that measure something are taken.

    shown has the columns that are asked for as names, colours, groups or the like.
    """
    check_options(options)
    with faults_of(path):
        table = _table(unpack(Path(path), options.member, max_bytes).data, options, encoding)
        names, body = _split_header(table, options.header)
        features = [_column_named(name, names) for name in dict.fromkeys(chosen)]
        cells = [
            _typed(column, body, options.decimal, name in features)
            for name, column in zip(names, columns_of_rows(body, len(names)))
        ]
        return features_of_columns(names, cells, list(range(len(body))), features or None, shown)


def _table(data: bytes, options: Options, encoding: str | None) -> Table:
    if is_parquet(data):
        return parquet_table(data, ())
    if is_workbook(data):
        return node_sheet(data, options)
    return text_table(decode(data, encoding), options)


def _split_header(table: Table, has_header: bool | None) -> tuple[list[str], list[Row]]:
    """Without a header, the columns are named by their numbers from 0."""
    rows = without_titles(table.rows)
    if not rows:
        raise FileFault("a feature table needs rows, but there is none")
    if has_header is None:
        has_header = _starts_with_header(rows)
    names = rows[0].cells
    body = rows[1:]
    if not has_header:
        names = [str(number) for number in range(max(len(row.cells) for row in rows))]
        body = rows
    check_widths(body, len(names), has_header=has_header, delimiter=table.delimiter)
    if body:
        check_totals(body)
    return names, body


def _starts_with_header(rows: list[Row]) -> bool:
    """A header has text above a number, or counts the columns as pandas does."""
    first = rows[0].cells
    counted = [cell for cell in first if cell]
    if len(counted) > 2 and counted == [str(number) for number in range(len(counted))]:
        return True
    below = (pair for row in rows[1:10] for pair in zip(first, row.cells))
    return any(is_number(cell) and not (is_number(top) or is_blank(top)) for top, cell in below)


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
