"""as_network: from each form of graph in memory to a Network."""

from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, cast

import numpy as np
from scipy import sparse

from .._base.checks import list_some
from .._base.types import Frame, GraphLike, MatrixLike, WeightName
from .build import attribute_columns, build_network, check_distinct, weight_request
from .inputs import Form, endpoint_columns, recognise
from .network import Network

if TYPE_CHECKING:
    import igraph
    import networkx


def as_network(X: GraphLike, *, length: WeightName = None, strength: WeightName = None) -> Network:
    """Convert a graph, adjacency matrix or edge list to a :class:`Network`.

    Directions are merged and self-loops dropped. Of repeated edges, the shortest (or
    strongest) stays. ``X`` is never changed.

    Parameters
    ----------
    X : graph, sparse matrix, array or DataFrame
        Any networkx or igraph graph, a square sparse or dense adjacency, a square DataFrame
        with the same labels on both axes, or a DataFrame of edges. The ends of an edge are the
        columns named source and target (or from and to), else the first two.
    length : str or True, optional
        The edge attribute or column in which larger means farther; True for a matrix's values.
        Lengths must be positive.
    strength : str or True, optional
        The same, where larger means closer. An edge of strength 0 is no edge. Without
        ``length`` or ``strength``, weights are ignored.

    Returns
    -------
    Network

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import as_network
    >>> as_network(nx.karate_club_graph(), strength="weight")
    <Network of 34 nodes and 78 edges>
    """
    kind, name = weight_request(length, strength)
    form = recognise(X, "graph")
    if form is not Form.NETWORK:
        return _CONVERTERS[form](X, kind, name)
    if kind is not None:
        raise ValueError(
            f"A Network's weights are fixed when it is made, but {kind}={name!r} was given "
            "for one. Pass it with the original graph or file."
        )
    return cast(Network, X)


def aligned_square(frame: Frame) -> tuple[list[Hashable], np.ndarray]:
    """Return a labelled square DataFrame's labels, and its values with columns in row order."""
    nodes = list(frame.index)
    check_distinct(nodes)
    column = {str(name): k for k, name in enumerate(frame.columns)}
    column.update({name: k for k, name in enumerate(frame.columns)})
    order = [column[node] if node in column else column[str(node)] for node in nodes]
    return nodes, frame.iloc[:, order].to_numpy(dtype=np.float64, na_value=np.nan)


def checked_coo(X: sparse.sparray) -> sparse.coo_array:
    """Copy a sparse matrix, first making sure that its indices lie inside it."""
    try:
        if X.format in ("csr", "csc", "bsr"):
            if np.any(np.diff(X.indptr) < 0):
                raise ValueError("indptr decreases")
            X = type(X)((X.data, X.indices, X.indptr), shape=X.shape, copy=True)
            X.check_format(full_check=True)
        coo = X.tocoo()
        return sparse.coo_array((coo.data, (coo.row, coo.col)), shape=X.shape, copy=True)
    except ValueError as error:
        raise ValueError(
            f"A sparse matrix's index arrays must fit its shape, but this one is malformed: "
            f"{error}. Build it again from its rows, columns and values."
        ) from error


def _check_attribute(kind: str, name: WeightName, available: Sequence[Hashable]) -> None:
    if name is True or name not in available:
        raise ValueError(
            f"{kind} must name an edge attribute or column, but got {name!r}. The edges have: "
            f"{list_some(available, 10) or 'none'}."
        )


def _from_networkx(graph: "networkx.Graph", kind: str | None, name: WeightName) -> Network:
    nodes = list(graph)
    index = dict(zip(nodes, range(len(nodes))))
    attributes = attribute_columns((data for _, data in graph.nodes(data=True)), len(nodes))
    if kind is None:
        owners, neighbours = zip(*graph.adjacency()) if nodes else ((), ())
        rows = np.fromiter(map(index.__getitem__, owners), np.int64)
        sources = np.repeat(rows, np.fromiter(map(len, neighbours), np.int64))
        targets = np.fromiter(map(index.__getitem__, chain.from_iterable(neighbours)), np.int64)
        once = slice(None) if graph.is_directed() else sources <= targets
        return build_network(nodes, sources[once], targets[once], attributes=attributes)
    edges = list(graph.edges(data=True))
    if edges:
        _check_attribute(kind, name, list(dict.fromkeys(chain(*(data for *_, data in edges)))))
    return build_network(
        nodes,
        [index[edge[0]] for edge in edges],
        [index[edge[1]] for edge in edges],
        [edge[2].get(name) for edge in edges],
        kind,
        attributes,
    )


def _from_igraph(graph: "igraph.Graph", kind: str | None, name: WeightName) -> Network:
    attributes = {key: graph.vs[key] for key in graph.vs.attributes()}
    nodes = attributes.pop("name", None) or attributes.pop("_nx_name", None)
    nodes = nodes or list(range(graph.vcount()))
    check_distinct(nodes)
    ends = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2)
    weights = []
    if kind is not None and len(ends):
        _check_attribute(kind, name, graph.es.attributes())
        weights = graph.es[name]
    return build_network(nodes, ends[:, 0], ends[:, 1], weights, kind, attributes)


def _from_labelled_matrix(frame: Frame, kind: str | None, name: WeightName) -> Network:
    nodes, values = aligned_square(frame)
    return _from_matrix(values, kind, name, nodes)


def _from_edge_table(frame: Frame, kind: str | None, name: WeightName) -> Network:
    columns = endpoint_columns(frame.columns)
    if frame.shape[1] < 2:
        raise ValueError(
            f"An edge list needs two columns of nodes, but the DataFrame has {frame.shape[1]}."
        )
    ends = frame.iloc[:, list(columns or (0, 1))]
    missing = ends.isna().any(axis=1)
    if missing.any():
        raise ValueError(
            "Every edge needs a node at both ends, but one is missing (NaN) in rows "
            f"{list_some(frame.index[missing])}. Fill them in or drop those rows."
        )
    if columns is None:
        _check_not_a_matrix(frame, ends)
    index: dict[Hashable, int] = {}
    pairs = zip(ends.iloc[:, 0].tolist(), ends.iloc[:, 1].tolist())
    rows = [index.setdefault(node, len(index)) for node in chain.from_iterable(pairs)]
    weights = None
    if kind is not None:
        _check_attribute(kind, name, list(frame.columns))
        weights = frame[name].tolist()
    return build_network(list(index), rows[::2], rows[1::2], weights, kind)


def _check_not_a_matrix(frame: Frame, ends: Frame) -> None:
    fractions = any(c.dtype.kind == "f" and (c % 1 != 0).any() for _, c in ends.items())
    square = frame.shape[0] == frame.shape[1] > 3 and all(t.kind in "biuf" for t in frame.dtypes)
    if fractions or square:
        raise ValueError(
            "A DataFrame must be an edge list, or an adjacency with the same labels on both axes, "
            f"but this one has the columns {list_some(frame.columns)} and the index "
            f"{list_some(frame.index)}. Name the ends of the edges 'source' and 'target', or "
            "give both axes the nodes' labels."
        )


def _from_matrix(
    X: MatrixLike, kind: str | None, name: WeightName, nodes: list[Hashable] | None = None
) -> Network:
    if kind is not None and name is not True:
        raise ValueError(
            f"A matrix has no named attributes, but got {kind}={name!r}. Pass {kind}=True to use "
            "its values."
        )
    matrix: sparse.sparray = X if sparse.issparse(X) else np.asarray(X)
    if matrix.dtype.kind not in "biuf":
        raise TypeError(
            "X must be a networkx or igraph graph, a DataFrame or a matrix of real numbers, but "
            f"got {type(X).__name__} with dtype {matrix.dtype}. For pairs of nodes, use "
            "networkx.Graph(pairs)."
        )
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"An adjacency matrix must be square, but X has shape {matrix.shape}. For pairs of "
            "nodes, use networkx.Graph(pairs); a feature table goes straight to an estimator."
        )
    if sparse.issparse(matrix):
        coo = checked_coo(matrix).tocsr().tocoo()
        stored = coo.data != 0
        rows, columns, values = coo.row[stored], coo.col[stored], coo.data[stored]
    else:
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    nodes = list(range(matrix.shape[0])) if nodes is None else nodes
    bad = np.flatnonzero(~np.isfinite(values) | (values < 0))
    if len(bad):
        entries = ((nodes[rows[k]], nodes[columns[k]], float(values[k])) for k in bad)
        raise ValueError(
            f"An adjacency matrix must hold no negative, NaN or infinite {kind or 'value'}, but "
            f"has: {list_some(entries)}. Put 0 where there is no edge."
        )
    return build_network(nodes, rows, columns, values, kind)


_CONVERTERS: dict[Form, Callable[..., Network]] = {
    Form.NETWORKX: _from_networkx,
    Form.IGRAPH: _from_igraph,
    Form.LABELLED_MATRIX: _from_labelled_matrix,
    Form.EDGE_TABLE: _from_edge_table,
    Form.MATRIX: _from_matrix,
}
