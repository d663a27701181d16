"""Tables of pandas, polars and pyarrow, seen alike and without importing any of them."""

from typing import Any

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


def columns_of(table: Frame) -> list[list[Any]]:
    if is_frame(table):
        return [_series_values(table.iloc[:, k]) for k in range(table.shape[1])]
    if hasattr(table, "get_columns"):
        return [column.to_list() for column in table.get_columns()]
    return [column.to_pylist() for column in table.columns]
