"""What form the input has. No other module looks at the type or the shape of X to decide that."""

import os
import warnings
from collections.abc import Collection, Hashable, Mapping
from enum import Enum, auto
from typing import Literal

import numpy as np
from scipy import sparse

from .._base.checks import is_instance, list_some
from .._base.types import Frame, GraphLike
from .._network.container import Network, details
from .frames import arrays_of, columns_of, is_frame, is_table, kinds_of, names_of
from .tables.contents import MAX_SELF_LOOPS, MIN_SHARED_VALUES, Contents, are_nodes, contents_of
from .tables.headings import endpoint_columns
from .tables.numbers import is_number
from .tables.roles import has_fractions

WRAP_IT = (
    "GridSearchCV and cross-validation index X by row, which turns a networkx graph into a list "
    "of neighbour views. To keep the graph whole, wrap it with as_network: "
    "search.fit(as_network(G))."
)
_SETTLE_IT = (
    "Pass affinity='precomputed' (or as_network(X)) for a graph, affinity='nearest_neighbors' "
    "for a feature table"
)


# A DataFrame of more columns than this, all of numbers, is no list of edges to an estimator.
_MAX_EDGE_COLUMNS = 6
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
# "drawing" is "auto", but for what could be either. An estimator, which must return a row for each
# row, takes that for a table or refuses it. A drawing takes it for a graph. Both say so.
Expected = Literal["auto", "drawing", "graph", "features", "dissimilarities", "distances"]

_GRAPH_CLASSES = {
    ("networkx", "Graph"): Form.NETWORKX,
    ("igraph", "Graph"): Form.IGRAPH,
    ("rustworkx", "PyGraph"): Form.RUSTWORKX,
    ("rustworkx", "PyDiGraph"): Form.RUSTWORKX,
}


def recognise(X: GraphLike, expected: Expected) -> Form:
    """Tell what X is. Refuse what contradicts the expectation, or could be two things."""
    form = graph_form(X)
    _refuse_annotated_data(X)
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
    if expected != "graph" and _is_feature_table(X, prefers_graph=expected == "drawing"):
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


def _refuse_annotated_data(X: object) -> None:
    if is_instance(X, "anndata", "AnnData"):
        raise TypeError(
            "X must be one table or graph, but an AnnData holds several. Pass adata.X, "
            "adata.to_df() or adata.obsm['X_pca'] for its rows, or adata.obsp['connectivities'] "
            "for their graph. A column of adata.obs can be the centrality, as "
            "adata.obs[name].to_numpy()."
        )


def _is_feature_table(X: GraphLike, prefers_graph: bool) -> bool:
    if is_table(X):
        return _frame_is_table(X, prefers_graph)
    return _array_is_table(X, prefers_graph)


def graph_form(X: object) -> Form | None:
    """The form of X, if its type alone says that it is a graph."""
    if isinstance(X, Network):
        return Form.NETWORK
    return next((form for cls, form in _GRAPH_CLASSES.items() if is_instance(X, *cls)), None)


def is_labelled_square(frame: Frame) -> bool:
    """Tell whether a DataFrame has the same labels on both axes, as numbers or as text."""
    n_rows, n_columns = frame.shape
    return n_rows == n_columns and set(map(str, frame.index)) == set(map(str, frame.columns))


def _array_is_table(X: sparse.sparray, prefers_graph: bool) -> bool:
    if sparse.issparse(X):
        return len(X.shape) != 2 or X.shape[0] != X.shape[1]
    values = np.asarray(X)
    pairs = values.ndim == 2 and values.shape[1] == 2 and values.dtype.kind in "iuU"
    if pairs and isinstance(X, Collection) and isinstance(next(iter(X), None), tuple):
        raise ValueError(
            f"Pairs such as {next(iter(X))!r} could be edges or the rows of a feature table. Pass "
            "networkx.Graph(X) for edges, or affinity='nearest_neighbors' for a table."
        )
    if values.ndim == 2 and values.shape[1] in (2, 3) and values.size:
        _check_not_edges(values)
    if values.ndim != 2 or values.shape[0] != values.shape[1] or values.dtype.kind not in "biuf":
        return True
    _check_is_adjacency(values, prefers_graph)
    return False


def _frame_is_table(frame: Frame, prefers_graph: bool) -> bool:
    if is_frame(frame) and is_labelled_square(frame):
        if is_instance(frame.columns, "pandas", "RangeIndex"):
            _check_is_adjacency(frame.to_numpy(np.float64), prefers_graph)
        return False
    names = names_of(frame)
    kinds = kinds_of(frame)
    if endpoint_columns(names):
        return False
    # An estimator has a row to return for each row of numbers.
    keeps_rows = "O" not in kinds and not prefers_graph
    if (
        len(names) < 2
        or not len(frame)
        or (keeps_rows and (len(kinds) > _MAX_EDGE_COLUMNS or kinds.count("i") < 2))
    ):
        return True
    contents = _contents_of_frame(frame, names, kinds)
    if contents is Contents.LIKELY_ROWS and not keeps_rows:
        _warn_of_rows(names)
    if contents in (Contents.ROWS, Contents.LIKELY_ROWS):
        return True
    if keeps_rows and kinds == "ii":
        raise ValueError(
            f"A DataFrame of two whole-number columns, {list_some(names)}, could be an "
            f"edge list or a feature table. {_SETTLE_IT}."
        )
    if keeps_rows:
        _warn_of_table()
    elif contents is not Contents.GRAPH:
        _warn_of_graph(f"a table with the columns {list_some(names)}")
    return keeps_rows


def _contents_of_frame(frame: Frame, names: list[Hashable], kinds: str) -> Contents:
    if is_frame(frame) and "O" not in kinds and frame.index.dtype.kind not in "iu":
        if are_nodes(names, frame.index):
            return Contents.GRAPH
        if frame.index.is_unique and frame.isin([0, 1]).all(axis=None):  # People by events.
            return Contents.LIKELY_GRAPH
    columns = arrays_of(frame)
    has_header = names != list(range(len(names)))
    if has_header and len(names) > 2 and "O" not in kinds[1:] and are_nodes(names[1:], columns[0]):
        return Contents.GRAPH
    n_fractional = sum(isinstance(x, np.ndarray) and has_fractions(x) for x in columns)
    if n_fractional > len(columns) - 2:  # No two columns are left for the ends.
        return Contents.ROWS
    return contents_of(names if has_header else [], columns_of(frame))


def _check_not_edges(values: np.ndarray) -> None:
    """Rows such as (1, 2) or ["Ana", "Bo", 0.5] are edges."""
    if values.dtype.kind == "U" and not is_number(values[0, 0]):
        raise ValueError(
            f"A feature table holds numbers, but X starts with {list_some(values[0])}. For pairs "
            "of nodes, use networkx.Graph(pairs)."
        )
    ends = values[:, :2]
    is_weighted = values.dtype.kind == "f" and values.shape[1] == 3 and np.isfinite(ends).all()
    if not (values.dtype.kind in "iu" or (is_weighted and not has_fractions(ends))):
        return
    # The ends share their values, and hardly ever within a row.
    first, second = (np.unique(column) for column in ends.T)
    shared = len(np.intersect1d(first, second))
    if (
        len(ends) > 3
        and shared > MIN_SHARED_VALUES * max(len(first), len(second))
        and np.mean(ends[:, 0] == ends[:, 1]) < MAX_SELF_LOOPS
    ):
        _warn_of_table()


def _warn_of_table() -> None:
    warnings.warn(
        "X looks like a list of edges, but is taken for a feature table, with a point for each "
        "row. For edges, pass networkx.Graph(X.tolist()), or as_network(X) for a DataFrame. "
        "For a table, pass affinity='nearest_neighbors'.",
        stacklevel=8,
    )


def _warn_of_rows(names: list[Hashable]) -> None:
    warnings.warn(
        f"X is a table with the columns {list_some(names)}, which gets a point for each row, "
        "though it could be a list of edges. For edges, pass as_network(X). For rows, give draw "
        "scale=True or missing='refuse', or give an estimator affinity='nearest_neighbors'.",
        stacklevel=8,
    )


def _warn_of_graph(what: str) -> None:
    warnings.warn(
        f"X is {what}, which is taken for a graph, though it could be a feature table. For a "
        "graph, pass as_network(X). For a point in each row, give draw scale=True or "
        "missing='refuse', or give an estimator affinity='nearest_neighbors'.",
        stacklevel=8,
    )


def _check_is_adjacency(values: np.ndarray, prefers_graph: bool) -> None:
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
    if prefers_graph:
        _warn_of_graph(f"a dense {n} x {n} array")
        return
    raise ValueError(
        f"X is a dense {n} x {n} array, which could be an adjacency, a feature table or "
        f"dissimilarities. {_SETTLE_IT}, or dissimilarity='precomputed' for dissimilarities."
    )
