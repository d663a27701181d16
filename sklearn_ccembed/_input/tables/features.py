"""A table whose rows are the points: from its columns to finite features, and attributes."""

import warnings
from collections.abc import Collection, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from ..._base.checks import list_some
from ..._base.names import MISSING
from ..._base.text import plural
from ..._base.types import Columns, Features, Frame, GraphLike, Metric
from ..._network.by_node import is_missing
from ..._network.container import Network, Preparation, details, with_details
from ..frames import arrays_of, is_table, names_of, rows_of_table
from ..neighbours import check_table, row_labels, unjoined_table
from .advice import TableFault
from .roles import (
    Column,
    column_of_names,
    identifies_rows,
    is_gap,
    is_named_code,
    is_numeric,
    measurements,
    reads_as_number,
    warn_of_counters,
    with_amounts_read,
)

# With missing="auto", up to this share of the rows are dropped. More would be another table.
_MAX_DROPPED_SHARE = 0.1


class TableOptions(NamedTuple):
    """What is asked of a feature table. The defaults are an estimator's."""

    chosen: Sequence[Hashable] | None = None  # The features, if they are known.
    apart: Collection[Hashable] = ()  # The centrality and the groups, which are no features.
    shown: Collection[Hashable] = ()  # Asked for as names, colours or the like.
    drops_codes: bool = False  # Otherwise ids and counters stay among the features, with a warning.
    scale: bool = False
    missing: str | None = None  # With None, a gap gets scikit-learn's own error.
    decimal: str | None = None
    metric: Metric = "euclidean"  # One metric takes gaps as they are.

    @property
    def asks_for_table(self) -> bool:
        """Whether an option is set that only a feature table has."""
        return self.scale or self.missing not in (None, "auto")


def check_table_options(scale: object, missing: object) -> None:
    if not isinstance(scale, bool | np.bool_):
        raise ValueError(
            f"scale must be True, to standardise the features, or False, but got {scale!r}."
        )
    if not isinstance(missing, str) or missing not in MISSING:
        raise ValueError(f"missing must be one of {list_some(MISSING)}, but got {missing!r}.")


def features_in_memory(X: GraphLike, options: TableOptions) -> Network:
    """The rows of an array, a sparse matrix or a DataFrame, not yet joined."""
    try:
        return _of_frame(X, options) if is_table(X) else _of_array(X, options)
    except TableFault as fault:
        raise ValueError(f"X is taken for a feature table, where {fault}.") from None


def _of_array(X: Any, options: TableOptions) -> Network:
    if options.missing and not sparse.issparse(X):
        values = np.asarray(X)
        is_complete = values.dtype.kind in "biuf" and np.isfinite(values).all()
        if values.ndim == 2 and values.size and not is_complete:
            cells = list(values.T) if values.dtype.kind == "f" else values.T.tolist()
            numbers = list(range(len(cells)))
            options = options._replace(chosen=numbers)
            network = features_of_columns(numbers, cells, list(range(len(values))), options)
            return with_details(network, details(network)._replace(feature_names=None))
    table = check_table(X, options.metric)
    return _rows(table, list(range(table.shape[0])), {}, Preparation(scaled=options.scale))


def _of_frame(frame: Frame, options: TableOptions) -> Network:
    names = names_of(frame)
    nodes = row_labels(frame, len(frame))
    if not options.missing and (len(set(names)) < len(names) or 0 in frame.shape):
        # An estimator can do without names, and scikit-learn has the words for an empty table.
        network = unjoined_table(check_table(frame, options.metric), nodes, {})
        places = list(range(len(names)))
    else:
        network = features_of_columns(names, arrays_of(frame), nodes, options)
        place_of = {name: k for k, name in enumerate(names)}
        places = [place_of[name] for name in details(network).feature_names or ()]
    kept = details(network)
    rows = np.delete(np.arange(len(nodes)), list(kept.preparation.dropped))
    unscaled: Features = kept.features if kept.given is None else kept.given
    filled = dict(zip(places, unscaled.T)) if kept.preparation.n_filled else {}
    given = rows_of_table(frame, rows, filled)
    named = tuple(names[k] for k in places)
    return with_details(network, kept._replace(given=given, feature_names=named))


def features_of_columns(
    names: Sequence[Hashable],
    cells: Sequence[Column],
    nodes: list[Hashable],
    options: TableOptions,
    lines: Sequence[int] | None = None,
) -> Network:
    """The columns that are no features become attributes, and so do features that are shown.

    lines says where each row stands in a file.
    """
    if len(set(names)) < len(names):
        raise TableFault(f"each column needs a name of its own: {list_some(names, 10)}")
    columns = {name: with_amounts_read(x, options.decimal) for name, x in zip(names, cells)}
    chosen = _features_among(columns, options)
    if not chosen or not nodes:
        raise TableFault(
            f"features need rows and a column of numbers, but there are "
            f"{plural(len(nodes), 'row')} and the columns {list_some(names, 10)}"
        )
    table = np.array([_numbers(name, columns[name], nodes, lines) for name in chosen]).T
    table, preparation = _without_gaps(table, chosen, nodes, options.missing, lines)
    rows = np.delete(np.arange(len(nodes)), list(preparation.dropped)).tolist()

    features = set(chosen)
    others = [name for name in names if name not in features]
    wanted = {*others, *options.shown, *options.apart}
    attributes = {name: _attribute(name, columns[name], rows) for name in names if name in wanted}
    if all(isinstance(node, int) for node in nodes):  # Otherwise an index names the rows.
        name = column_of_names({name: attributes[name] for name in others})
        preparation = preparation._replace(names=None if name is None else str(name))
    preparation = preparation._replace(scaled=options.scale)
    table = check_table(table, options.metric)
    network = _rows(table, [nodes[row] for row in rows], attributes, preparation)

    notes = [f"features: {list_some(chosen, 12)}"]
    if others:
        notes.append(f"attributes: {list_some(others, 12)}")
    kept = details(network)._replace(notes=tuple(notes), feature_names=tuple(chosen))
    return with_details(network, kept)


def _features_among(columns: dict[Hashable, Column], options: TableOptions) -> list[Hashable]:
    if options.chosen is not None:
        # A layout file has the names as text.
        known = {str(name): name for name in columns} | {name: name for name in columns}
        if all(name in known for name in options.chosen):
            return [known[name] for name in options.chosen]
    free = {name: column for name, column in columns.items() if name not in options.apart}
    if options.drops_codes:
        return measurements(free, options.shown, options.decimal)
    found = [
        name
        for name, column in free.items()
        if isinstance(column, np.ndarray) or is_numeric(name, column, options.decimal)
    ]
    if counters := [name for name in found if identifies_rows(name, free[name])]:
        warn_of_counters(counters)
    return found


def _attribute(name: Hashable, column: Column, rows: list[int]) -> list[Any]:
    if isinstance(column, np.ndarray):
        column = [None if is_missing(value) else value for value in column.tolist()]
    values = [column[row] for row in rows]
    if is_named_code(name, values):  # An id is not written as 12.0.
        return [int(x) if isinstance(x, float) and x.is_integer() else x for x in values]
    return values


def _numbers(
    name: Hashable, column: Column, nodes: list[Hashable], lines: Sequence[int] | None
) -> np.ndarray:
    """With NaN for the gaps."""
    if isinstance(column, np.ndarray):
        return column.astype(np.float64, copy=False)
    values = [np.nan if is_gap(value) else value for value in column]
    for row, value in enumerate(values):
        if not reads_as_number(value):
            place = f"row {nodes[row]!r}" + (f" (line {lines[row]})" if lines else "")
            raise TableFault(
                f"features must be numbers, but the column {name!r} has {value!r:.60} in "
                f"{place}. Correct it, or leave the column out of the features"
            )
    return np.array(values, np.float64)


def _without_gaps(
    table: np.ndarray,
    names: list[Hashable],
    nodes: list[Hashable],
    missing: str | None,
    lines: Sequence[int] | None,
) -> tuple[np.ndarray, Preparation]:
    if missing is None or np.isfinite(table).all():
        return table, Preparation()

    def where(faults: np.ndarray) -> str:
        """The column with most of the faults, and their rows."""
        worst = faults.sum(axis=0).argmax()
        rows = np.flatnonzero(faults[:, worst])
        return f"the column {names[worst]!r} has none in {plural(len(rows), 'row')}: {at(rows)}"

    def at(rows: np.ndarray) -> str:
        if lines is None:
            return list_some((nodes[row] for row in rows), 10)
        return f"line{'s' if len(rows) > 1 else ''} {list_some((lines[row] for row in rows), 10)}"

    gaps = np.isnan(table)
    unusable = np.isinf(table) | gaps.all(axis=0)
    if unusable.any():
        raise TableFault(
            f"features need finite values, but {where(unusable)}. Correct them, or leave the "
            "column out of the features"
        )
    if missing == "median":
        filled = np.where(gaps, np.nanmedian(table, axis=0), table)
        return filled, Preparation(n_filled=int(gaps.sum()))

    dropped = np.flatnonzero(gaps.any(axis=1))
    limits = {"refuse": 0, "auto": _MAX_DROPPED_SHARE * len(nodes), "drop": len(nodes) - 1}
    if len(dropped) > limits[missing]:
        ways = "missing='median' (--missing median)"
        if len(dropped) < len(nodes):
            ways += f", or drop {len(dropped):,} of {len(nodes):,} rows with missing='drop'"
        raise TableFault(
            f"features need a value in every row, but {where(gaps)}. Fill the gaps with {ways}, "
            "or leave the column out of the features"
        )
    if missing == "auto":
        with_gaps = [name for name, has_gap in zip(names, gaps.any(axis=0)) if has_gap]
        warnings.warn(
            f"Left out {len(dropped):,} of {len(nodes):,} rows, for gaps in "
            f"{list_some(with_gaps)}: {at(dropped)}. To keep them, fill the gaps with "
            "missing='median' (--missing median).",
            stacklevel=2,
        )
    return np.delete(table, dropped, axis=0), Preparation(dropped=tuple(dropped.tolist()))


def _rows(
    table: Features, nodes: list[Hashable], attributes: Columns, preparation: Preparation
) -> Network:
    given = None
    if preparation.scaled:
        from sklearn.preprocessing import StandardScaler

        given = table
        scaler = StandardScaler(with_mean=not sparse.issparse(table))
        table = check_table(scaler.fit_transform(table))
    network = unjoined_table(table, nodes, attributes)
    return with_details(network, details(network)._replace(given=given, preparation=preparation))
