"""Parquet, by way of pyarrow. A table is read as it would be from CSV, but keeps its types."""

from collections.abc import Collection, Hashable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from ..._base.checks import import_extra, memory_limit
from ..._base.limits import CELLS, IMPLIED_EDGES, Limit
from ..frames import columns_of, kinds_of, names_of
from ..listing import FileFault, Listing
from ..tables.edges import parts_of_columns
from ..tables.files import read_table
from ..tables.headings import endpoint_columns, names_a_key, numbered_series, paired_columns
from ..tables.profiles import cell_text
from ..tables.rows import Table, trimmed

# A few bytes of Parquet can stand for any number of equal rows, or of copies of one long text.
_ROWS = IMPLIED_EDGES._replace(what="rows in a Parquet file", way_out="Export fewer rows")
_TEXT = Limit(2**30, "bytes of text in a Parquet file", "Export fewer columns, or shorter ones")
_BYTES_PER_CELL = 100  # What a cell takes in memory, at the peak of reading.
_UNNAMED = "__index_level"  # How pandas starts the name of an index that has none.
_BATCH_ROWS = 2**18
# Text that is stored as changes to the text before it has no size until it is unpacked.
_BATCH_ROWS_OF_UNKNOWN_SIZE = 64


class _Frame(NamedTuple):
    """A table, with what pandas stored as its index."""

    names: list[Any]
    columns: list[list[Any]]
    kinds: str  # As kinds_of gives them.
    index_names: list[str]  # The levels that have a name. They are among the columns.
    unnamed_levels: list[Sequence[Any]]
    counter: str | None  # The name of an index that only counts the rows.

    def has_default_index(self) -> bool:
        return self.unnamed_levels == [range(len(self.columns[0]))]

    def with_index_first(self) -> tuple[list[Any], list[list[Any]]]:
        """pandas writes a named index last in Parquet, and first in CSV."""
        order = sorted(range(len(self.names)), key=lambda k: self.names[k] not in self.index_names)
        return [self.names[k] for k in order], [self.columns[k] for k in order]


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and b"\0" in data[:4096]


def read_parquet(data: bytes, listing: Listing) -> None:
    frame = _read_frame(data)
    if grid := _as_grid(frame, listing):
        return read_table(grid, listing)
    names = frame.names
    columns = frame.columns
    index_holds_ends = len(frame.index_names) == 2 or len(names) == 2
    if index_holds_ends and listing.request.columns is None:
        names, columns = frame.with_index_first()
    # An index without a name is left-over row numbers, unless the ends can be nowhere else.
    has_named_ends = listing.request.columns is not None or endpoint_columns(names) is not None
    pairs_in_index = len(frame.unnamed_levels) == 2 and not has_named_ends
    if pairs_in_index or (len(names) == 1 and not frame.has_default_index()):
        names = [f"level_{k}" for k in range(len(frame.unnamed_levels))] + names
        columns = [*map(list, frame.unnamed_levels), *columns]
    if len(names) < 2:
        raise FileFault(f"an edge list needs two columns, but there are {len(names)}")
    listing.labels_are_text = False
    settle_ends = partial(_settle_ends, names, columns, listing=listing)
    keep_rows = listing.options.format == "edgelist"
    parts = parts_of_columns(names, columns, listing.request, settle_ends, keep_rows)
    parts.edge_attributes.pop(frame.counter, None)
    listing.adopt(parts, [])


def _settle_ends(
    names: list[Any], columns: list[list[Any]], places: Sequence[int], listing: Listing
) -> None:
    """Ends such as dates are read as text, and so are those that have both 1 and "1"."""
    types: set[type] = set()
    allows_gaps = listing.request.columns is not None
    for k in places:
        for cell in columns[k]:
            is_gap = cell is None or cell != cell
            if (is_gap and not allows_gaps) or isinstance(cell, list | dict | bytes):
                raise FileFault(
                    f"an edge needs a node at both ends, but {names[k]!r} holds {repr(cell)[:40]}"
                )
        types.update(type(cell) for cell in columns[k] if cell is not None)
    as_text = not types <= {str, int, float, bool}
    if str in types and len(types) > 1:
        first, second = (set(map(cell_text, set(columns[k]))) for k in places)
        as_text |= not first.isdisjoint(second)
    if as_text:
        for k in places:
            columns[k] = list(map(cell_text, columns[k]))
        listing.labels_are_text = True


def _as_grid(frame: _Frame, listing: Listing) -> Table | None:
    """The table as text, if it is a matrix or one mode by another, with its labels first."""
    asks_for_matrix = listing.options.format == "matrix"
    has_named_ends = listing.request.columns is not None or endpoint_columns(frame.names)
    if has_named_ends or len(frame.index_names) + len(frame.unnamed_levels) > 1:
        return None
    place = _label_column(frame)
    body = [k for k in range(len(frame.names)) if k != place]
    if any(frame.kinds[k] == "O" for k in body) and not asks_for_matrix:
        return None
    names = [frame.names[k] for k in body]
    columns = [frame.columns[k] for k in body]
    labels = _index_labels(frame) if place is None else frame.columns[place]
    if labels is None:
        return _text_table(names, columns) if asks_for_matrix else None

    # Edges with left-over row numbers have a numeric body too, but no names and no marks.
    index_has_names = place is None and isinstance(labels[0], str)
    has_marks = len(names) > 1 and all(cell in (0, 1, None) for cells in columns for cell in cells)
    if listing.request.bipartite:
        names_ends = paired_columns(names) and not numbered_series(names)
        is_two_modes = has_marks or (index_has_names and not names_ends)
    else:
        is_two_modes = index_has_names and has_marks
    if asks_for_matrix or is_two_modes or _heads_the_columns(labels, names):
        return _text_table(["", *names], [labels, *columns])
    return None


def _label_column(frame: _Frame) -> int | None:
    """The column that would label the rows of a matrix."""
    if frame.index_names:
        return frame.names.index(frame.index_names[0])
    if frame.kinds[0] == "O" or _heads_the_columns(frame.columns[0], frame.names[1:]):
        return 0
    return None


def _index_labels(frame: _Frame) -> Sequence[Any] | None:
    """The rows' own numbers are labels only if the columns have them too."""
    if frame.unnamed_levels and not frame.has_default_index():
        return frame.unnamed_levels[0]
    numbers = range(len(frame.columns[0]))
    return numbers if _heads_the_columns(numbers, frame.names) else None


def _heads_the_columns(labels: Sequence[Any], names: list[Any]) -> bool:
    """Most will do, so that the reader of matrices gets to name a label that is misspelt."""
    if not 2 < len(labels) < 2 * len(names):
        return False
    shared = set(map(cell_text, labels)) & set(names)
    # Three numbered columns may well be three edges, with their weights.
    least = 4 if isinstance(labels, range) else 2
    return len(shared) >= least and len(shared) > max(len(labels), len(names)) / 2


def parquet_table(data: bytes, nodes: Collection[Hashable]) -> Table:
    """As rows of text, for a table of these nodes. Its index is kept if it names them best."""
    frame = _read_frame(data)
    labels = set(map(str, nodes))

    def n_named(column: Sequence[Any]) -> int:
        return len(labels.intersection(map(cell_text, column)))

    best = max(map(n_named, frame.columns), default=0)
    # Among equals the index wins, unless it only counts the rows, or a column is named for ids.
    has_ids = any(map(names_a_key, frame.names))
    least = best + 1 if has_ids or frame.has_default_index() else max(best, 1)
    index_name = "" if "index" in frame.names else "index"
    for level in frame.unnamed_levels:
        if n_named(level) >= least:
            return _text_table([index_name, *frame.names], [level, *frame.columns])
    return _text_table(*frame.with_index_first())


def _text_table(names: list[Any], columns: Sequence[Sequence[Any]]) -> Table:
    numbered = enumerate([names, *zip(*columns)], 1)
    rows = (trimmed(line, list(map(cell_text, cells))) for line, cells in numbered)
    return Table([row for row in rows if row], None)


def _read_frame(data: bytes) -> _Frame:
    arrow = import_extra("pyarrow", "tables", "Reading Parquet")
    parquet = import_extra("pyarrow.parquet", "tables", "Reading Parquet")
    try:
        file = parquet.ParquetFile(arrow.BufferReader(data))
        empty = file.schema_arrow.empty_table()
        columns = _read_columns(data, file.metadata, empty.num_columns)
    except MemoryError:  # pyarrow's own is also an ArrowException, and is no sign of damage.
        raise
    except (arrow.ArrowException, OSError, OverflowError) as error:
        raise FileFault(f"the Parquet file is damaged ({error})") from error
    if not columns or not columns[0]:
        raise FileFault("the table is empty")

    stored: list[tuple[str, str, Any]] = list(zip(names_of(empty), kinds_of(empty), columns))
    index_names = []
    for name, numbers in _stored_index(empty.schema, len(columns[0])):
        index_names.append(name)
        if numbers is not None:
            stored.append((name, "i", numbers))
    named = [entry for entry in stored if not entry[0].startswith(_UNNAMED)]
    frame = _Frame(
        names=[name for name, _, _ in named],
        columns=[list(column) if isinstance(column, range) else column for _, _, column in named],
        kinds="".join(kind for _, kind, _ in named),
        index_names=[name for name, _, _ in named if name in index_names],
        unnamed_levels=[column for name, _, column in stored if name.startswith(_UNNAMED)],
        counter=next((name for name, _, column in named if isinstance(column, range)), None),
    )
    if not frame.names:
        raise FileFault("the table has an index, but no column. Write it after reset_index()")
    return frame


def _stored_index(schema: Any, n_rows: int) -> list[tuple[str, range | None]]:
    """The name of each level, with its values if pandas stored them as a range and no column."""
    levels: list[tuple[str, range | None]] = []
    with suppress(KeyError, TypeError, ValueError, OverflowError):  # Not written by pandas.
        for level in schema.pandas_metadata["index_columns"]:
            if isinstance(level, str):
                levels.append((level, None))
                continue
            numbers = range(level["start"], level["stop"], level["step"])
            name = str(level["name"] or _UNNAMED)
            if len(numbers) == n_rows and name not in schema.names:
                levels.append((name, numbers))
    return levels


def _read_columns(data: bytes, metadata: Any, n_columns: int) -> list[list[Any]]:
    """The values as Python objects. Each size is checked before it is unpacked."""
    import pyarrow.parquet

    groups = [metadata.row_group(k) for k in range(metadata.num_row_groups)]
    chunks = [group.column(k) for group in groups for k in range(group.num_columns)]
    _check_declared_sizes(metadata, chunks, len(data))
    delta_coded = {
        chunk.path_in_schema
        for chunk in chunks
        if {"DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"} & set(chunk.encodings)
    }
    # Read as a dictionary, a text that repeats is held once.
    texts = {chunk.path_in_schema for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"}
    file = pyarrow.parquet.ParquetFile(
        pyarrow.BufferReader(data), metadata=metadata, read_dictionary=sorted(texts - delta_coded)
    )
    batch_size = _BATCH_ROWS_OF_UNKNOWN_SIZE if delta_coded else _BATCH_ROWS
    columns: list[list[Any]] = [[] for _ in range(n_columns)]
    n_bytes = 0
    for group in range(len(groups)):  # Each has dictionaries of its own.
        for batch in file.iter_batches(batch_size, row_groups=[group], use_threads=False):
            n_bytes += sum(map(_text_bytes, batch.columns))
            _TEXT.check(n_bytes, spelled_out=len(data))
            for column, values in zip(columns, columns_of(batch)):
                column += values
    return list(map(_with_whole_decimals, columns))


def _check_declared_sizes(metadata: Any, chunks: list[Any], size: int) -> None:
    _ROWS.check(metadata.num_rows, spelled_out=size)
    n_cells = sum(chunk.num_values for chunk in chunks)  # With each item of a list.
    CELLS.check(n_cells, spelled_out=size)
    in_memory = CELLS._replace(most=memory_limit() // _BYTES_PER_CELL, what="cells in this memory")
    in_memory.check(n_cells)
    _TEXT.check(sum(chunk.total_uncompressed_size for chunk in chunks), spelled_out=size)
    widths = (metadata.schema.column(k).length or 0 for k in range(metadata.num_columns))
    _TEXT.check(metadata.num_rows * sum(max(width, 0) for width in widths), spelled_out=size)


def _text_bytes(array: Any) -> int:
    """How much an array would hold with each repeated text written out."""
    from pyarrow import compute, types

    if types.is_dictionary(array.type):
        values = array.dictionary
        if types.is_primitive(values.type) or types.is_null(values.type):
            return 0
        return compute.sum(compute.binary_length(values).take(array.indices)).as_py() or 0
    if types.is_struct(array.type):
        return sum(map(_text_bytes, array.flatten()))
    if types.is_nested(array.type):
        return _text_bytes(array.values)
    return 0 if types.is_primitive(array.type) else array.nbytes


def _with_whole_decimals(column: list[Any]) -> list[Any]:
    """Databases export their whole numbers, and so their ids, as decimals."""
    filled = (cell for cell in column if cell is not None)
    if all(isinstance(cell, Decimal) and cell == int(cell) for cell in filled):
        return [None if cell is None else int(cell) for cell in column]
    return column
