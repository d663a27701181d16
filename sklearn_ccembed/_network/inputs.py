"""What form the input has. No other module looks at the type or the shape of X to decide that."""

import os
from collections.abc import Collection, Mapping, Sequence
from enum import Enum, auto
from typing import Literal

import numpy as np
from scipy import sparse

from .._base.checks import is_instance, list_some
from .._base.types import Frame, GraphLike
from .network import Network, details

_ENDPOINT_NAMES = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("node1", "node2"),
    ("fromnodeid", "tonodeid"),
    ("sourceid", "targetid"),
)

WRAP_IT = (
    "GridSearchCV and cross-validation index X by row, which turns a networkx graph into a list "
    "of neighbour views. To keep the graph whole, wrap it with as_network: "
    "search.fit(as_network(G)), with cv=WholeGraph()."
)
_SETTLE_IT = (
    "Pass affinity='precomputed' (or as_network(X)) for a graph, affinity='nearest_neighbors' "
    "for a feature table"
)


class Form(Enum):
    NETWORK = auto()
    NETWORKX = auto()
    IGRAPH = auto()
    EDGE_TABLE = auto()
    MATRIX = auto()
    LABELLED_MATRIX = auto()
    FEATURES = auto()
    DISSIMILARITIES = auto()
    LABELLED_DISSIMILARITIES = auto()


# What the caller's parameters say that X is.
Expected = Literal["auto", "graph", "features", "dissimilarities"]

_GRAPH_CLASSES = {Form.NETWORKX: ("networkx", "Graph"), Form.IGRAPH: ("igraph", "Graph")}


def recognise(X: GraphLike, expected: Expected) -> Form:
    """Tell what X is. Refuse what contradicts the expectation, or could be two things."""
    form = graph_form(X)
    labelled = is_frame(X) and is_labelled_square(X)
    if expected == "dissimilarities":
        if isinstance(X, Network) and "dissimilarity" in details(X).measures:
            return Form.NETWORK
        if form or sparse.issparse(X):
            raise TypeError(
                "With dissimilarity='precomputed', X must be a dense matrix of dissimilarities, "
                f"but got the graph or sparse matrix {type(X).__name__}. For a graph, leave "
                "dissimilarity out; for unknown entries, use NaN."
            )
        return Form.LABELLED_DISSIMILARITIES if labelled else Form.DISSIMILARITIES
    if expected == "features" and form is not Form.NETWORK:
        if form:
            raise ValueError(
                f"affinity='nearest_neighbors' needs a feature table, but X is a "
                f"{type(X).__name__}. Leave affinity at 'auto' for a graph."
            )
        return Form.FEATURES
    if form:
        return form
    if isinstance(X, list) and X and isinstance(X[0], Mapping):  # A networkx graph, cut by rows.
        raise ValueError(WRAP_IT)
    if isinstance(X, str | bytes | os.PathLike):
        raise TypeError(f"X must be a graph or a matrix, not the path {X!r}. Use read_network.")
    if expected == "auto" and (_frame_is_table(X) if is_frame(X) else _array_is_table(X)):
        return Form.FEATURES
    if is_frame(X):
        return Form.LABELLED_MATRIX if labelled else Form.EDGE_TABLE
    return Form.MATRIX


def graph_form(X: object) -> Form | None:
    """The form of X, if its type alone says that it is a graph."""
    if isinstance(X, Network):
        return Form.NETWORK
    return next((form for form, cls in _GRAPH_CLASSES.items() if is_instance(X, *cls)), None)


def is_frame(X: object) -> bool:
    return is_instance(X, "pandas", "DataFrame")


def endpoint_columns(names: Sequence[object]) -> tuple[int, int] | None:
    """Find the two columns whose names say that they hold the ends of edges."""
    plain = ["".join(filter(str.isalnum, str(name))).lower() for name in names]
    for source, target in _ENDPOINT_NAMES:
        if source in plain and target in plain:
            return plain.index(source), plain.index(target)
    return None


def is_labelled_square(frame: Frame) -> bool:
    """Tell whether a DataFrame has the same labels on both axes, as numbers or as text."""
    n_rows, n_columns = frame.shape
    return n_rows == n_columns and set(map(str, frame.index)) == set(map(str, frame.columns))


def _array_is_table(X: sparse.sparray) -> bool:
    if sparse.issparse(X):
        return len(X.shape) != 2 or X.shape[0] != X.shape[1]
    values = np.asarray(X)
    pairs = values.ndim == 2 and values.shape[1] == 2 and values.dtype.kind in "iuU"
    if pairs and isinstance(X, Collection) and isinstance(next(iter(X), None), tuple):
        raise ValueError(
            f"Pairs such as {next(iter(X))!r} could be edges or the rows of a feature table. Pass "
            "networkx.Graph(X) for edges, or affinity='nearest_neighbors' for a table."
        )
    if values.ndim != 2 or values.shape[0] != values.shape[1] or values.dtype.kind not in "biuf":
        return True
    _check_is_adjacency(values)
    return False


def _frame_is_table(frame: Frame) -> bool:
    if is_labelled_square(frame):
        if is_instance(frame.columns, "pandas", "RangeIndex"):
            _check_is_adjacency(frame.to_numpy(np.float64))
        return False
    kinds = [dtype.kind for dtype in frame.dtypes]
    if endpoint_columns(frame.columns) or (len(kinds) > 1 and not set(kinds[:2]) & set("biufc")):
        return False
    if len(kinds) == 2 and set(kinds) <= set("iu"):
        raise ValueError(
            f"A DataFrame of two whole-number columns, {list_some(frame.columns)}, could be an "
            f"edge list or a feature table. {_SETTLE_IT}."
        )
    return True


def _check_is_adjacency(values: np.ndarray) -> None:
    n = len(values)
    if not np.isfinite(values).all():
        raise ValueError(
            "X must be finite, but holds NaN or infinity. Put 0 where a graph has no edge, or pass "
            "dissimilarity='precomputed' if X holds dissimilarities."
        )
    symmetric, hollow = np.array_equal(values, values.T), not values.diagonal().any()
    if np.isin(values, (0, 1)).all() and (symmetric or hollow):
        return
    # Dissimilarities are symmetric too, but few of them are zero.
    absent = n * n - np.count_nonzero(values) - np.count_nonzero(values.diagonal() == 0)
    if (symmetric or hollow) and absent >= 0.2 * n * (n - 1) > 0:
        return
    raise ValueError(
        f"X is a dense {n} x {n} array, which could be an adjacency, a feature table or "
        f"dissimilarities. {_SETTLE_IT}, or dissimilarity='precomputed' for dissimilarities."
    )
