"""What form the input has. No other module looks at the type or the shape of X to decide that."""

import os
import warnings
from collections.abc import Collection, Mapping
from enum import Enum, auto
from typing import Literal

import numpy as np
from scipy import sparse

from .._base.checks import is_instance, list_some
from .._base.types import Frame, GraphLike
from .._network.container import Network, details
from .frames import columns_of, is_frame, is_table, kinds_of, names_of
from .tables.headings import endpoint_columns, paired_columns

WRAP_IT = (
    "GridSearchCV and cross-validation index X by row, which turns a networkx graph into a list "
    "of neighbour views. To keep the graph whole, wrap it with as_network: "
    "search.fit(as_network(G))."
)
_SETTLE_IT = (
    "Pass affinity='precomputed' (or as_network(X)) for a graph, affinity='nearest_neighbors' "
    "for a feature table"
)


# Two columns look like the ends of edges if they share over this part of their values, and are
# equal in fewer than this part of the rows.
_MIN_SHARED_VALUES = 0.2
_MAX_SELF_LOOPS = 0.03
# A dense square with at least this share of zeros off its diagonal is an adjacency.
_MIN_ABSENT_EDGES = 0.2


class Form(Enum):
    NETWORK = auto()
    NETWORKX = auto()
    IGRAPH = auto()
    RUSTWORKX = auto()
    EDGE_TABLE = auto()
    MATRIX = auto()
    LABELLED_MATRIX = auto()
    FEATURES = auto()
    DISSIMILARITIES = auto()
    NEIGHBOUR_DISTANCES = auto()
    LABELLED_DISSIMILARITIES = auto()


# What the caller's parameters say that X is.
# "distances" are dissimilarities that may also be a sparse graph of nearest neighbours.
Expected = Literal["auto", "graph", "features", "dissimilarities", "distances"]

_GRAPH_CLASSES = {
    ("networkx", "Graph"): Form.NETWORKX,
    ("igraph", "Graph"): Form.IGRAPH,
    ("rustworkx", "PyGraph"): Form.RUSTWORKX,
    ("rustworkx", "PyDiGraph"): Form.RUSTWORKX,
}


def recognise(X: GraphLike, expected: Expected) -> Form:
    """Tell what X is. Refuse what contradicts the expectation, or could be two things."""
    form = graph_form(X)
    labelled = is_frame(X) and is_labelled_square(X)
    if expected == "distances" and sparse.issparse(X):
        return Form.NEIGHBOUR_DISTANCES
    if expected in ("dissimilarities", "distances"):
        return _dissimilarity_form(X, labelled)
    if expected == "features" and form is not Form.NETWORK:
        if form:
            raise ValueError(
                f"affinity='nearest_neighbors' needs a feature table, but X is a "
                f"{type(X).__name__}. Leave affinity at 'auto' for a graph."
            )
        return Form.FEATURES
    if form:
        return form
    _refuse_common_mistakes(X)
    if expected == "auto" and _is_feature_table(X):
        return Form.FEATURES
    if is_table(X):
        return Form.LABELLED_MATRIX if labelled else Form.EDGE_TABLE
    return Form.MATRIX


def _dissimilarity_form(X: GraphLike, labelled: bool) -> Form:
    if isinstance(X, Network) and "dissimilarity" in details(X).measures:
        return Form.NETWORK
    if graph_form(X) or sparse.issparse(X):
        raise TypeError(
            "With dissimilarity='precomputed', X must be a dense matrix of dissimilarities, "
            f"but got the graph or sparse matrix {type(X).__name__}. For a graph, leave "
            "dissimilarity out; for unknown entries, use NaN."
        )
    return Form.LABELLED_DISSIMILARITIES if labelled else Form.DISSIMILARITIES


def _refuse_common_mistakes(X: object) -> None:
    if isinstance(X, list) and X and isinstance(X[0], Mapping):  # A networkx graph, cut by rows.
        raise ValueError(WRAP_IT)
    if isinstance(X, str | bytes | os.PathLike):
        raise TypeError(f"X must be a graph or a matrix, not the path {X!r}. Use read_network.")


def _is_feature_table(X: GraphLike) -> bool:
    if is_table(X):
        return _frame_is_table(X)
    return _array_is_table(X)


def graph_form(X: object) -> Form | None:
    """The form of X, if its type alone says that it is a graph."""
    if isinstance(X, Network):
        return Form.NETWORK
    return next((form for cls, form in _GRAPH_CLASSES.items() if is_instance(X, *cls)), None)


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
    if values.ndim == 2 and values.shape[1] in (2, 3) and values.dtype.kind in "iu":
        _warn_of_edges(values[:, :2])
    if values.ndim != 2 or values.shape[0] != values.shape[1] or values.dtype.kind not in "biuf":
        return True
    _check_is_adjacency(values)
    return False


def _frame_is_table(frame: Frame) -> bool:
    if is_frame(frame) and is_labelled_square(frame):
        if is_instance(frame.columns, "pandas", "RangeIndex"):
            _check_is_adjacency(frame.to_numpy(np.float64))
        return False
    names = names_of(frame)
    kinds = kinds_of(frame)
    has_two_text_columns = kinds.count("O") > 1
    if endpoint_columns(names) or has_two_text_columns:
        return False
    if kinds == "ii":
        raise ValueError(
            f"A DataFrame of two whole-number columns, {list_some(names)}, could be an "
            f"edge list or a feature table. {_SETTLE_IT}."
        )
    if any(kinds[i] == kinds[j] == "i" for i, j in paired_columns(names)):
        _warn_of_edges(np.array([columns_of(frame)[k] for k in paired_columns(names)[0]]).T)
    return True


def _warn_of_edges(ends: np.ndarray) -> None:
    """Two columns of whole numbers that share their values, and hardly ever within a row."""
    first, second = (np.unique(column) for column in ends.T)
    shared = len(np.intersect1d(first, second))
    if (
        len(ends) > 3
        and shared > _MIN_SHARED_VALUES * max(len(first), len(second))
        and np.mean(ends[:, 0] == ends[:, 1]) < _MAX_SELF_LOOPS
    ):
        warnings.warn(
            "X looks like a list of edges, but is taken for a feature table, with a point for each "
            "row. For edges, pass networkx.Graph(X.tolist()), or as_network(X) for a DataFrame. "
            "For a table, pass affinity='nearest_neighbors'.",
            stacklevel=7,
        )


def _check_is_adjacency(values: np.ndarray) -> None:
    n = len(values)
    if not np.isfinite(values).all():
        raise ValueError(
            "X must be finite, but holds NaN or infinity. Put 0 where a graph has no edge, or pass "
            "dissimilarity='precomputed' if X holds dissimilarities."
        )
    symmetric = np.array_equal(values, values.T)
    hollow = not values.diagonal().any()
    if np.isin(values, (0, 1)).all() and (symmetric or hollow):
        return
    # Dissimilarities are symmetric too, but few of them are zero.
    absent = n * n - np.count_nonzero(values) - np.count_nonzero(values.diagonal() == 0)
    if (symmetric or hollow) and absent >= _MIN_ABSENT_EDGES * n * (n - 1) > 0:
        return
    raise ValueError(
        f"X is a dense {n} x {n} array, which could be an adjacency, a feature table or "
        f"dissimilarities. {_SETTLE_IT}, or dissimilarity='precomputed' for dissimilarities."
    )
