"""as_network: from each form of graph in memory to a Network."""

import warnings
from collections.abc import Callable, Hashable, Mapping
from itertools import chain, compress
from numbers import Number, Real
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from scipy import sparse

from .._base.checks import is_instance, list_some
from .._base.types import Columns, Frame, GraphLike, MatrixLike, WeightName
from .._network.build import (
    Parts,
    Request,
    attribute_columns,
    build_network,
    check_distinct,
    edge_rows,
    with_listed,
)
from .._network.by_node import is_missing
from .._network.container import Network, listed_edges
from .frames import collected, columns_of, is_frame, kinds_of, names_of
from .kinds import Form, recognise
from .tables.advice import TableFault
from .tables.edges import (
    incidence_parts,
    one_mode_labels,
    parts_of_columns,
    table_parts,
    two_mode_parts,
)
from .tables.headings import endpoint_columns
from .tables.profiles import cell_text
from .tables.shapes import EDGES, Reading

if TYPE_CHECKING:
    import igraph
    import networkx
    import rustworkx


def as_network(
    X: GraphLike,
    *,
    length: WeightName = None,
    strength: WeightName = None,
    directed: bool | None = None,
    bipartite: bool = False,
    repeats: str | None = None,
    columns: tuple[str | int, str | int] | None = None,
) -> Network:
    """Convert a graph, adjacency matrix or edge list to a :class:`Network`.

    The edges are kept as listed, with their attributes. In ``adjacency``, directions and repeats
    are merged and self-loops dropped. ``X`` is never changed.

    Parameters
    ----------
    X : graph, sparse matrix, array or table
        Any networkx, igraph or rustworkx graph, a square sparse or dense adjacency, a square
        DataFrame with the same labels on both axes, or a pandas, polars or pyarrow table of edges,
        whose ends are found as in a file: see :ref:`tables`.
    length : str or True, optional
        The edge attribute or column in which larger means farther; True for a matrix's values.
        Lengths must be positive.
    strength : str or True, optional
        The same, where larger means closer. An edge of strength 0 is no edge. Without
        ``length`` or ``strength``, weights are ignored.
    directed : bool, optional
        Whether edges run from source to target. By default, what X says.
    bipartite : bool, default=False
        X has two modes: it is a table of one by the other, or its two columns of ends each label
        their own nodes. The node attribute ``bipartite`` becomes 0 or 1.
    repeats : {"closest", "sum", "mean", "count"}, optional
        How the weights of repeated edges merge. "count" makes their number the strength. By default
        the shortest or strongest stays, with a warning.
    columns : pair of str or int, optional
        The columns of a table that hold the ends, by name or by number from 0. A row with a
        missing end gives its other end as a node, and no edge.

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
    request = Request.checked((length, strength), directed, bipartite, repeats, columns)
    X = collected(X)
    form = recognise(X, "graph")
    if columns is not None and form is not Form.EDGE_TABLE:
        raise ValueError(
            f"columns={columns!r} needs a table of edges, but X is {type(X).__name__}."
        )
    if form is Form.NETWORK:
        return _from_network(cast(Network, X), request)
    try:
        parts = _CONVERTERS[form](X, request)
    except TableFault as fault:
        raise ValueError(f"In as_network(X), {fault}.") from None
    if request.kind and parts.weights is None:
        parts.weights = _named_weights(parts, request)
    _warn_of_numbers_as_text(parts.nodes)
    return build_network(parts, request)


def _warn_of_numbers_as_text(nodes: list[Hashable]) -> None:
    """Two columns of ends easily get different types, which cuts each node in two."""
    types = set(map(type, nodes))
    if len(types) == 1:
        return
    texts = {node for node in nodes if isinstance(node, str)}
    numbers = (node for node in nodes if isinstance(node, Number))
    twins = [node for node in numbers if str(node) in texts or cell_text(node) in texts]
    if twins:
        warnings.warn(
            f"Some labels come both as a number and as text, and are two nodes each: "
            f"{list_some(twins)}. If they are one, give all labels the same type.",
            stacklevel=3,
        )


def _named_weights(parts: Parts, request: Request) -> list[Any]:
    name = request.name
    if name is True and "bipartite" in parts.node_attributes:  # The cells of a two-mode table.
        name = "weight"
    available = list(parts.edge_attributes)
    if len(parts.ends) and (name is True or name not in available):
        raise ValueError(
            f"{request.kind} must name an edge attribute or column, but got {request.name!r}. "
            f"The edges have: {list_some(available, 10) or 'none'}."
        )
    return parts.edge_attributes.get(name, [])


def _from_network(network: Network, request: Request) -> Network:
    if request.kind or request.repeats or request.bipartite:
        given = f"{request.kind}={request.name!r}" if request.kind else "repeats or bipartite"
        raise ValueError(
            f"A Network's weights are fixed when it is made, as are its modes, but {given} was "
            "given for one. Pass it with the original graph or file."
        )
    if request.directed in (None, network.directed):
        return network
    return with_listed(network, listed_edges(network)._replace(directed=bool(request.directed)))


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


def _graph_parts(
    nodes: list[Hashable],
    ends: np.ndarray,
    node_attributes: Columns,
    edge_attributes: Columns,
    directed: bool,
) -> Parts:
    parts = Parts(nodes, ends, node_attributes, edge_attributes, directed=directed)
    if not directed:  # An undirected graph has no order to its ends.
        parts.mutual = np.ones(len(ends), bool)
    return parts


def _from_networkx(graph: "networkx.Graph", request: Request) -> Parts:
    nodes = list(graph)
    index = dict(zip(nodes, range(len(nodes))))
    attributes = attribute_columns((data for _, data in graph.nodes(data=True)), len(nodes))
    keys = None
    if graph.is_multigraph():
        edges = list(graph.edges(data=True, keys=True))
        ends = edge_rows(*([index[edge[k]] for edge in edges] for k in (0, 1)))
        keys = [edge[2] for edge in edges]
        records = [edge[3] for edge in edges]
    else:  # Several times quicker than the view of edges, and in the same order.
        owners, neighbours = zip(*graph.adjacency()) if nodes else ((), ())
        rows = np.fromiter(map(index.__getitem__, owners), np.int64)
        sources = np.repeat(rows, np.fromiter(map(len, neighbours), np.int64))
        targets = np.fromiter(map(index.__getitem__, chain.from_iterable(neighbours)), np.int64)
        once = (sources <= targets) | graph.is_directed()
        ends = edge_rows(sources[once], targets[once])
        every_record = chain.from_iterable(around.values() for around in neighbours)
        records = list(compress(every_record, once.tolist()))
    columns = attribute_columns(records, len(records)) if any(records) else {}
    parts = _graph_parts(nodes, ends, attributes, columns, graph.is_directed())
    parts.keys = keys
    return parts


def _from_igraph(graph: "igraph.Graph", request: Request) -> Parts:
    attributes = {key: graph.vs[key] for key in graph.vs.attributes()}
    nodes = attributes.pop("name", None) or attributes.pop("_nx_name", None)
    nodes = nodes or list(range(graph.vcount()))
    check_distinct(nodes)
    # igraph marks the two modes by "type", where networkx has "bipartite".
    types = attributes.get("type", [])
    marks_modes = all(isinstance(mode, Real | np.bool_) for mode in types) and set(types) == {0, 1}
    if request.bipartite and marks_modes:
        attributes.setdefault("bipartite", list(map(int, types)))
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    columns = {key: graph.es[key] for key in graph.es.attributes()}
    return _graph_parts(nodes, ends, attributes, columns, graph.is_directed())


def _payload_attributes(payload: object) -> Mapping[Hashable, object]:
    if payload is None:
        return {}
    if isinstance(payload, Mapping):
        return payload
    if isinstance(payload, Real):
        return {"weight": payload}
    return {"label": payload}


def _from_rustworkx(graph: "rustworkx.PyGraph", request: Request) -> Parts:
    """Distinct payloads name the nodes. A mapping is attributes, and a number a weight."""
    indices = list(graph.node_indices())
    payloads = list(graph.nodes())
    plain = all(isinstance(payload, Hashable) and payload is not None for payload in payloads)
    if plain and len(set(payloads)) == len(payloads):
        nodes = payloads
        attributes = {}
    else:
        nodes = list(indices)
        attributes = attribute_columns(map(_payload_attributes, payloads), len(payloads))
    # The indices have gaps where nodes were removed.
    ends = np.searchsorted(indices, np.array(graph.edge_list(), np.int64).reshape(-1, 2))
    columns = attribute_columns(map(_payload_attributes, graph.edges()), len(ends))
    directed = is_instance(graph, "rustworkx", "PyDiGraph")
    parts = _graph_parts(nodes, edge_rows(*ends.T), attributes, columns, directed)
    if request.name is True:
        parts.weights = columns.get("weight")
    return parts


def _from_labelled_matrix(frame: Frame, request: Request) -> Parts:
    if request.bipartite:
        return incidence_parts(list(frame.index), names_of(frame), columns_of(frame))
    nodes, values = aligned_square(frame)
    return _from_matrix(values, request, nodes)


def _from_table(table: Frame, request: Request) -> Parts:
    names = names_of(table)
    kinds = kinds_of(table)
    columns = columns_of(table)
    ends_are_named = request.columns is not None or endpoint_columns(names) is not None
    # An index of labels beside a body of numbers is a table of one mode by another.
    may_be_two_modes = is_frame(table) and not ends_are_named and "O" not in kinds
    uses_index = may_be_two_modes and _has_labels(table, request)
    if uses_index:
        if request.bipartite:
            return incidence_parts(list(table.index), names, columns)
        names = ["", *names]
        columns = [list(table.index), *columns]
    if len(columns) < 2:
        raise ValueError(
            f"An edge list needs two columns of nodes, but the table has {len(columns)}."
        )
    header = None if names == list(range(len(names))) else names
    if not ends_are_named and not request.bipartite:
        body_kinds = kinds if uses_index else kinds[1:]
        if labelled := _matrix_beside_labels(header, body_kinds, columns):
            return _from_matrix(labelled[0], request, labelled[1])
        if not uses_index:
            _check_not_a_matrix(table, kinds, columns)

    def check_ends(ends: tuple[int, ...]) -> None:
        if request.columns is None:
            _check_no_missing_ends(table, [columns[k] for k in ends])

    return parts_of_columns(names, columns, request, check_ends)


def _matrix_beside_labels(
    header: list[Any] | None, body_kinds: str, columns: list[list[Any]]
) -> tuple[np.ndarray, list[Hashable]] | None:
    """The values and the nodes, if the table is an adjacency whose labels are its first column."""
    if header is None or len(header) <= 2 or "O" in body_kinds:
        return None
    down = list(map(str, columns[0]))
    across = list(map(str, header[1:]))
    if len(set(down) & set(across)) <= max(1, len(across) / 2):
        return None
    check_distinct(columns[0])
    labels = one_mode_labels(down, across)
    place = {label: k for k, label in enumerate(labels)}
    values = np.zeros((len(labels), len(labels)))
    values[: len(down), [place[label] for label in across]] = np.array(columns[1:], np.float64).T
    spelling = dict(zip(across, header[1:])) | dict(zip(down, columns[0]))
    return values, [spelling[label] for label in labels]


def _check_no_missing_ends(table: Frame, ends: list[list[Any]]) -> None:
    missing = [row for row, pair in enumerate(zip(*ends)) if any(map(is_missing, pair))]
    if missing:
        rows = table.index[missing] if is_frame(table) else missing
        raise ValueError(
            "Every edge needs a node at both ends, but one is missing (NaN) in rows "
            f"{list_some(rows)}. Fill them in or drop those rows, or name the ends with columns, "
            "which reads such a row as a node without an edge."
        )


def _has_labels(frame: Frame, request: Request) -> bool:
    if frame.index.dtype.kind not in "iu":
        if frame.columns.isin(frame.index).sum() > max(1, frame.shape[1] / 2):
            return True  # A matrix without its empty rows or columns.
        return bool(frame.index.is_unique) and (
            request.bipartite or bool(frame.isin([0, 1]).all(axis=None))
        )
    return bool(request.bipartite and frame.isin([0, 1]).all(axis=None) and len(frame) > 2)


def _check_not_a_matrix(table: Frame, kinds: str, columns: list[list[Any]]) -> None:
    n_fractional = sum(
        kind == "f" and any(value and value % 1 for value in column)
        for kind, column in zip(kinds, columns)
    )
    is_square_of_numbers = len(columns[0]) == len(kinds) > 3 and "O" not in kinds
    if n_fractional > len(kinds) - 2 or is_square_of_numbers:
        raise ValueError(
            "A DataFrame must be an edge list, or an adjacency with the same labels on both axes, "
            f"but this one has the columns {list_some(names_of(table))}. "
            "Name the ends of the edges "
            "'source' and 'target', or give both axes the nodes' labels, or pass bipartite=True."
        )


def _real_matrix(X: MatrixLike, request: Request) -> sparse.sparray:
    kind = request.kind
    name = request.name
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
    return matrix


def _lists_pairs(matrix: sparse.sparray) -> bool:
    """Two columns of whole numbers, not all 0 or 1, are the ends of edges."""
    if sparse.issparse(matrix) or matrix.shape[1:] != (2,):
        return False
    return matrix.dtype.kind in "iu" and matrix.max(initial=0) > 1


def _nonzero_entries(matrix: sparse.sparray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if sparse.issparse(matrix):
        coo = checked_coo(matrix).tocsr().tocoo()  # By way of CSR, duplicate entries add up.
        stored = coo.data != 0
        return coo.row[stored], coo.col[stored], coo.data[stored]
    rows, columns = np.nonzero(matrix)
    return rows, columns, matrix[rows, columns]


def _from_matrix(X: MatrixLike, request: Request, nodes: list[Hashable] | None = None) -> Parts:
    matrix = _real_matrix(X, request)
    kind = request.kind
    if request.bipartite and not kind and _lists_pairs(matrix):
        return table_parts([], matrix.T.tolist(), Reading(EDGES, (0, 1)), request)
    if len(matrix.shape) != 2 or (matrix.shape[0] != matrix.shape[1] and not request.bipartite):
        raise ValueError(
            f"An adjacency matrix must be square, but X has shape {matrix.shape}. For pairs of "
            "nodes, use networkx.Graph(pairs); for two modes, bipartite=True. A feature table goes "
            "straight to an estimator."
        )
    rows, columns, values = _nonzero_entries(matrix)
    if request.bipartite:
        parts = two_mode_parts(range(matrix.shape[0]), range(matrix.shape[1]), rows, columns)
    else:
        parts = Parts(nodes or list(range(matrix.shape[0])), edge_rows(rows, columns))
    may_be_signed = nodes is not None and not kind  # Labelled, as correlations are.
    bad = np.flatnonzero(~np.isfinite(values) | ((values < 0) & (not may_be_signed)))
    if len(bad):
        if_signed = ""
        if not may_be_signed:
            if_signed = (
                " For signed values, use abs(X), or pass a labelled DataFrame without length or "
                "strength."
            )
        entries = ((*(parts.nodes[end] for end in parts.ends[k]), float(values[k])) for k in bad)
        opening = "Negative values in data. " if values[bad[0]] < 0 else ""  # As in scikit-learn.
        raise ValueError(
            f"{opening}An adjacency matrix must hold no negative, NaN or infinite "
            f"{kind or 'value'}, but has: {list_some(entries)}. Put 0 where there is no edge."
            f"{if_signed}"
        )
    parts.weights = values
    if not request.bipartite:
        parts = parts.as_matrix(values, request)
    if np.any(values != 1):
        parts.edge_attributes = {"weight": np.asarray(parts.weights).tolist()}
    return parts


_CONVERTERS: dict[Form, Callable[..., Parts]] = {
    Form.NETWORKX: _from_networkx,
    Form.IGRAPH: _from_igraph,
    Form.LABELLED_MATRIX: _from_labelled_matrix,
    Form.RUSTWORKX: _from_rustworkx,
    Form.EDGE_TABLE: _from_table,
    Form.MATRIX: _from_matrix,
}
