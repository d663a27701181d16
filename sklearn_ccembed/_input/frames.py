"""Tables of pandas, polars and pyarrow, seen alike and without importing any of them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.checks import is_instance
from .._base.types import Frame

_NUMPY_KINDS = {"b": "b", "i": "i", "u": "i", "f": "f", "c": "f"}
# The types of polars and pyarrow: int, float, double, halffloat, decimal and bool.
_KINDS_BY_PREFIX = {"int": "i", "flo": "f", "dou": "f", "hal": "f", "dec": "f", "boo": "b"}


def is_frame(X: object) -> bool:
    return is_instance(X, "pandas", "DataFrame")


def is_table(X: object) -> bool:
    classes = (("polars", "DataFrame"), ("pyarrow", "Table"), ("pyarrow", "RecordBatch"))
    return is_frame(X) or any(is_instance(X, *cls) for cls in classes)


def collected(X: Any) -> Any:
    """The table that a polars LazyFrame stands for. Anything else passes through."""
    return X.collect() if is_instance(X, "polars", "LazyFrame") else X


def names_of(table: Frame) -> list[Any]:
    return list(table.columns if is_frame(table) else getattr(table, "column_names", table.columns))


def kinds_of(table: Frame) -> str:
    """A letter for each column: "i" for whole numbers, "f" for others, "b", or "O" for the rest."""
    if is_frame(table):
        return "".join(_NUMPY_KINDS.get(dtype.kind, "O") for dtype in table.dtypes)
    types = getattr(table.schema, "types", None) or table.dtypes
    names = (str(dtype).lower().lstrip("u") for dtype in types)
    return "".join(_KINDS_BY_PREFIX.get(name[:3], "O") for name in names)


def _series_values(series: Any) -> list[Any]:
    """The values as Python objects, with None for every kind of missing one."""
    if series.hasnans:
        series = series.astype(object).where(series.notna(), None)
    return series.tolist()


def _columns(table: Frame) -> list[Any]:
    if is_frame(table):
        return [column for _, column in table.items()]
    return list(table.get_columns() if hasattr(table, "get_columns") else table.columns)


def _values(column: Any) -> list[Any]:
    if hasattr(column, "hasnans"):
        return _series_values(column)
    return list(column.to_pylist() if hasattr(column, "to_pylist") else column.to_list())


def columns_of(table: Frame) -> list[list[Any]]:
    return list(map(_values, _columns(table)))


def arrays_of(table: Frame) -> list[np.ndarray | list[Any]]:
    """As columns_of, but plain numbers stay arrays, which is far quicker. NaN is a gap there."""
    if is_frame(table) and len(types := set(table.dtypes)) == 1:
        (dtype,) = types
        if isinstance(dtype, np.dtype) and dtype.kind in "biuf":  # pandas is slow by the column.
            return list(table.to_numpy().T)
    columns: list[np.ndarray | list[Any]] = []
    for kind, column in zip(kinds_of(table), _columns(table)):
        array = None if kind == "O" else np.asarray(column)
        is_plain = array is not None and array.dtype.kind in "biuf"
        columns.append(np.asarray(array) if is_plain else _values(column))
    return columns


def rows_of_table(table: Frame, rows: np.ndarray, replaced: Mapping[int, np.ndarray]) -> Frame:
    """A copy of some rows. replaced has other values for some columns, by their places."""
    if is_frame(table):
        part = table.take(rows)
        for place, values in replaced.items():
            part.isetitem(place, values)
        return part
    is_arrow = hasattr(table, "column_names")
    part = table.take(rows) if is_arrow else table[rows]
    if not replaced:
        return part
    columns = dict(enumerate(_columns(part))) | dict(replaced)
    by_name = dict(zip(names_of(part), columns.values()))
    return type(table).from_pydict(by_name) if is_arrow else type(table)(by_name)


def named_columns(table: Frame, names: Sequence[Any]) -> Frame:
    """The table of these columns alone, which may share its memory with the whole."""
    if list(names) == names_of(table):  # Names may then repeat.
        return table
    if is_frame(table):
        return table.iloc[:, table.columns.get_indexer(list(names))]
    return table.select(list(names)) if hasattr(table, "column_names") else table[list(names)]
