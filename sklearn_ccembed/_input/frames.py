"""Tables of pandas, polars and pyarrow, seen alike and without importing any of them."""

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


def part_of_table(
    table: Frame, rows: np.ndarray, places: list[int], values: np.ndarray | None = None
) -> Frame:
    """A copy of some rows and columns. values take the place of their own."""
    if is_frame(table):
        is_whole = len(rows) == len(table) and places == list(range(table.shape[1]))
        part = table.copy() if is_whole else table.iloc[rows, places]
        return part if values is None else type(table)(values, part.index, part.columns)
    is_arrow = hasattr(table, "column_names")
    if values is None:
        return table.select(places).take(rows) if is_arrow else table[:, places][rows]
    names = names_of(table)
    columns = {names[k]: column for k, column in zip(places, values.T)}
    return type(table).from_pydict(columns) if is_arrow else type(table)(columns)
