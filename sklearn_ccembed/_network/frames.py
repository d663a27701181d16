"""Tables of pandas, polars and pyarrow, seen alike and without importing any of them."""

from typing import Any

from .._base.checks import is_instance
from .._base.types import Frame


def is_frame(X: object) -> bool:
    return is_instance(X, "pandas", "DataFrame")


def is_table(X: object) -> bool:
    classes = (("polars", "DataFrame"), ("pyarrow", "Table"), ("pyarrow", "RecordBatch"))
    return is_frame(X) or any(is_instance(X, *cls) for cls in classes)


def names_of(table: Frame) -> list[Any]:
    return list(table.columns if is_frame(table) else getattr(table, "column_names", table.columns))


def kinds_of(table: Frame) -> str:
    """A letter for each column: "i" for whole numbers, "f" for others, "b", or "O" for the rest."""
    if is_frame(table):
        return "".join(
            {"u": "i", "c": "f"}.get(t.kind, t.kind) if t.kind in "biufc" else "O"
            for t in table.dtypes
        )
    types = (
        str(t).lower().lstrip("u") for t in getattr(table.schema, "types", None) or table.dtypes
    )
    letters = {"int": "i", "flo": "f", "dou": "f", "hal": "f", "dec": "f", "boo": "b"}
    return "".join(letters.get(name[:3], "O") for name in types)


def columns_of(table: Frame) -> list[list[Any]]:
    if is_frame(table):
        columns = (table.iloc[:, k] for k in range(table.shape[1]))
        return [
            (c.astype(object).where(c.notna(), None) if c.hasnans else c).tolist() for c in columns
        ]
    if hasattr(table, "get_columns"):
        return [column.to_list() for column in table.get_columns()]
    return [column.to_pylist() for column in table.columns]
