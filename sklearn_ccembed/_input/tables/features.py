"""A table whose rows are the points: which columns are its features, and what the rest are for."""

from collections.abc import Collection, Hashable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy import sparse

from ..._base.checks import list_some
from ..._base.text import plural
from ..._base.types import Columns, GraphLike
from ..._network.container import Network, details, with_details
from ..frames import columns_of, is_table, kinds_of, names_of
from ..kinds import graph_form, recognise
from ..neighbours import check_table, row_labels, unjoined_table
from .advice import TableFault
from .headings import endpoint_columns, names_a_key

# Under these headings, whole numbers number the rows or their classes, and measure nothing.
_CODE_HEADINGS = ("", "unnamed: 0", "class", "target", "cluster")
# An edge list seldom has this many columns of numbers: two ends, a weight and a time are four.
_MANY_NUMBERS = 5
# A column with more of the variance than this all but decides the distances alone.
_DOMINANT_SHARE = 0.9


def may_be_features(X: GraphLike) -> bool:
    """Tell whether an input that is no graph is a feature table, and not a faulty list of edges."""
    if graph_form(X):
        return False
    if not is_table(X):
        return _array_may_be_features(X)
    names = names_of(X)
    kinds = kinds_of(X)
    n_numeric = len(kinds) - kinds.count("O")
    if endpoint_columns(names) or n_numeric < 2:
        return False
    has_no_ends = kinds.count("i") + kinds.count("O") < 2
    return has_no_ends or n_numeric >= _MANY_NUMBERS


def _array_may_be_features(X: Any) -> bool:
    shape = X.shape if hasattr(X, "shape") else np.array(X, dtype=object).shape
    if len(shape) != 2 or shape[0] == shape[1] or 0 in shape:
        return False
    if sparse.issparse(X) or shape[1] > 3:
        return True
    # Rows such as (1, 2) or ["Ana", "Bo", 0.5] are edges.
    row = next(iter(X))
    return isinstance(row[0], float) or not (isinstance(row, tuple) or isinstance(row[0], str))


def features_in_memory(X: GraphLike, shown: Collection[Hashable]) -> Network:
    """shown has the columns that are asked for as names, colours, groups or the like."""
    try:
        if is_table(X):
            names = names_of(X)
            cells = columns_of(X)
            nodes = row_labels(X, len(cells[0]))
            return features_of_columns(names, cells, nodes, chosen=None, shown=shown)
        if sparse.issparse(X) or np.asarray(X).dtype.kind in "biuf":
            recognise(X, "auto")  # It objects to what looks like the ends of edges.
            if sparse.issparse(X) or np.isfinite(X).all():
                table = check_table(X)
                return unjoined_table(table, list(range(table.shape[0])), {})
        cells = np.asarray(X, dtype=object).T.tolist()
        numbers = list(range(len(cells)))
        return features_of_columns(numbers, cells, list(range(len(cells[0]))), numbers, shown)
    except TableFault as fault:
        raise ValueError(f"X is taken for a feature table, where {fault}.") from None


def features_of_columns(
    names: Sequence[Hashable],
    cells: Sequence[list[Any]],
    nodes: list[Hashable],
    chosen: Sequence[Hashable] | None,
    shown: Collection[Hashable],
) -> Network:
    """Without chosen features, they are the columns that measure something.

    The other columns become attributes, and so do the features that are to be shown.
    """
    columns: Columns = dict(zip(names, cells))
    if len(columns) < len(names):
        raise TableFault(f"each column needs a name of its own: {list_some(names, 10)}")
    if chosen is None:
        chosen = [name for name in names if _is_feature(name, columns[name], name in shown)]
    if not chosen or not nodes:
        raise TableFault(
            f"features need rows and a column of numbers, but there are "
            f"{plural(len(nodes), 'row')} and the columns {list_some(names, 10)}"
        )
    table = np.column_stack([_numbers(name, columns[name], nodes) for name in chosen])
    others = [name for name in names if name not in chosen]
    attributes = {name: columns[name] for name in names if name in others or name in shown}
    network = unjoined_table(table, nodes, attributes)
    notes = [f"features: {list_some(chosen, 12)}"]
    if others:
        notes.append(f"attributes: {list_some(others, 12)}")
    notes += _notes_on_scales(table, chosen)
    return with_details(network, details(network)._replace(notes=tuple(notes)))


def _is_feature(name: Hashable, values: list[Any], is_shown: bool) -> bool:
    """A column that is mostly numbers counts, so that a slip in it is reported and not dropped."""
    given = [value for value in values if value is not None]
    kinds = set(map(type, given))
    if all(issubclass(kind, Integral) for kind in kinds):
        is_code = is_shown or names_a_key(name) or str(name).lower() in _CODE_HEADINGS
        return bool(given) and not is_code
    if all(issubclass(kind, Real) for kind in kinds):
        return True
    return not is_shown and 2 * sum(map(_reads_as_number, given)) > len(given)


def _reads_as_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError):
        return False
    return True


def _numbers(name: Hashable, values: list[Any], nodes: list[Hashable]) -> np.ndarray:
    try:
        numbers = np.array(values, np.float64)
    except (TypeError, ValueError):
        row = next(k for k, x in enumerate(values) if x is not None and not _reads_as_number(x))
        raise TableFault(
            f"features must be numbers, but the column {name!r} has {values[row]!r:.60} in row "
            f"{nodes[row]!r}. Correct it, or leave the column out of the features"
        ) from None
    missing = np.flatnonzero(~np.isfinite(numbers))
    if len(missing):
        raise TableFault(
            f"features need a finite value in every row, but the column {name!r} has none in "
            f"{plural(len(missing), 'row')}: {list_some(nodes[k] for k in missing)}. Fill them in, "
            "drop those rows, or leave the column out of the features"
        )
    return numbers


def _notes_on_scales(table: np.ndarray, names: Sequence[Hashable]) -> list[str]:
    variances = table.var(axis=0)
    if len(names) < 2 or variances.max() <= _DOMINANT_SHARE * variances.sum():
        return []
    return [
        f"{names[variances.argmax()]!r} has {variances.max() / variances.sum():.0%} of the "
        "variance, and all but decides the picture. If the units differ, standardise the columns"
    ]
