"""From a list of edges to a Network: the one place where edges are checked and merged."""

import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from .._base.checks import list_some
from .._base.names import REPEATS
from .._base.types import Columns, WeightName
from .by_node import matching_rows
from .container import (
    Arcs,
    Details,
    Dropped,
    Listed,
    Network,
    details,
    listed_edges,
    one_or_several,
    rows_by_node,
    two_modes,
    with_details,
)


class Request(NamedTuple):
    """What the user said of a graph's edges."""

    kind: str | None = None  # "length" or "strength".
    name: WeightName = None
    directed: bool | None = None
    bipartite: bool = False
    repeats: str | None = None
    columns: tuple[str | int, str | int] | None = None

    @classmethod
    def checked(
        cls,
        weights: tuple[WeightName, WeightName],
        directed: bool | None,
        bipartite: bool,
        repeats: str | None,
        columns: tuple[str | int, str | int] | None,
    ) -> "Request":
        length, strength = weights
        named = [
            (kind, name)
            for kind, name in (("length", length), ("strength", strength))
            if name is not None and name is not False
        ]
        if len(named) == 2:
            raise ValueError(
                f"A weight is a length or a strength, but both length={length!r} and "
                f"strength={strength!r} were given. Give one: the other follows as 1/x."
            )
        if directed not in (None, True, False):
            raise ValueError(f"directed must be True, False or None, but got {directed!r}.")
        if repeats not in (None, *REPEATS):
            raise ValueError(f"repeats must be one of {list_some(REPEATS)}, but got {repeats!r}.")
        kind, name = named[0] if named else (None, None)
        if repeats == "count" and kind:
            raise ValueError(
                f"repeats='count' makes the strengths itself, but {kind}={name!r} was given. "
                "Leave that out, or use repeats='sum'."
            )
        if columns is not None and not (isinstance(columns, tuple | list) and len(columns) == 2):
            raise ValueError(f"columns must be a pair of names or numbers, but got {columns!r}.")
        return cls(kind, name, directed, bool(bipartite), repeats, columns)


@dataclass
class Parts:
    """A graph as some input lists it."""

    nodes: list[Hashable]
    ends: np.ndarray  # E x 2 rows of nodes.
    node_attributes: Columns = field(default_factory=dict)
    edge_attributes: Columns = field(default_factory=dict)
    weights: Sequence[Any] | np.ndarray | None = None
    directed: bool = False
    mutual: np.ndarray | None = None
    notes: list[str] = field(default_factory=list)
    keys: list[Hashable] | None = None  # Of a multigraph's edges.
    end_names: list[str] | None = None  # The headings of a two-mode edge list's columns.

    def with_edges(self, kept: np.ndarray) -> "Parts":
        """Only the edges at these places."""
        places = kept.tolist()
        weights = self.weights
        if isinstance(weights, np.ndarray):
            weights = weights[kept]
        elif weights:
            weights = [weights[place] for place in places]
        attributes = {
            name: [column[place] for place in places]
            for name, column in self.edge_attributes.items()
        }
        return replace(
            self,
            ends=self.ends[kept],
            edge_attributes=attributes,
            weights=weights,
            mutual=None if self.mutual is None else self.mutual[kept],
            keys=None if self.keys is None else [self.keys[place] for place in places],
        )

    def as_matrix(self, values: np.ndarray, request: Request) -> "Parts":
        """The edges are a matrix's entries: directed, or symmetric and then listed once."""
        n = len(self.nodes)
        rows, columns = self.ends.T
        matrix = sparse.csr_array((values.astype(np.float64), (rows, columns)), shape=(n, n))
        if (matrix != matrix.T).nnz:
            return replace(self, directed=True)
        if request.directed:
            return self
        return self.with_edges(np.flatnonzero(rows <= columns))


def edge_rows(sources: ArrayLike, targets: ArrayLike) -> np.ndarray:
    return np.column_stack((np.asarray(sources, np.int32), np.asarray(targets, np.int32)))


def attribute_columns(records: Iterable[Mapping[Any, Any]], n: int) -> Columns:
    """Turn one mapping per node into one list per attribute."""
    columns: Columns = {}
    for row, record in enumerate(records):
        for name, value in record.items():
            if name not in columns:
                columns[name] = [None] * n
            columns[name][row] = value
    return columns


def check_distinct(nodes: Sequence[Hashable]) -> None:
    """Refuse labels that name more than one node."""
    if len(set(nodes)) < len(nodes):
        repeated = (node for node, count in Counter(nodes).items() if count > 1)
        raise ValueError(
            f"Each node needs a label of its own, but these repeat: {list_some(repeated)}. "
            "Rename or merge them."
        )


def build_network(parts: Parts, request: Request) -> Network:
    """Keep the edges as listed. In the adjacency, merge directions and repeats, and drop loops."""
    nodes = parts.nodes
    n = len(nodes)
    if n == 0:
        raise ValueError("The graph is empty: a network needs at least one node.")
    sources, targets = parts.ends.T.astype(np.int64)
    keep = sources != targets
    self_loops = len(keep) - int(keep.sum())
    kind = request.kind
    weights = None
    if kind is not None:
        weights = _check_weights(nodes, sources, targets, parts.weights, kind)
        keep &= weights > 0
    elif request.repeats in ("count", "sum"):
        kind = "strength"
        weights = np.ones(len(keep))
    directed = parts.directed if request.directed is None else bool(request.directed)

    # One number stands for each pair of nodes, so that sorting brings the repeats together.
    keys = (np.minimum(sources, targets) * n + np.maximum(sources, targets))[keep]
    kept_weights = None if weights is None else weights[keep]
    pairs, values = merge_repeats(keys, kept_weights, kind, request.repeats)
    if kept_weights is not None and request.repeats is None and len(pairs) < len(keys):
        arcs = (sources * n + targets)[keep]
        _warn_of_lost_weights(nodes, arcs, keys, kept_weights, kind=kind, directed=directed)

    adjacency, lengths = _symmetric_adjacency(n, pairs, values, kind)
    network = Network(nodes, adjacency, parts.node_attributes)
    if request.bipartite:
        network.node_attributes = _with_modes(network, parts.ends)
    dropped = Dropped(
        self_loops=self_loops,
        repeats=len(keys) - len(pairs),
        zero_strength=len(keep) - self_loops - len(keys),
    )
    listed = Listed(parts.ends, parts.edge_attributes, directed, weights, parts.mutual, parts.keys)
    kept = Details(lengths, kind, dropped, repeats=request.repeats, notes=tuple(parts.notes))
    kept = kept._replace(end_names=parts.end_names)
    return with_listed(with_details(network, kept), listed)


def _symmetric_adjacency(
    n: int, pairs: np.ndarray, weights: np.ndarray, kind: str | None
) -> tuple[sparse.csr_array, np.ndarray | None]:
    """The matrix of strengths, and the lengths that go with its data."""
    low, high = np.divmod(pairs, n)
    upper = sparse.csr_array((weights, (low.astype(np.int32), high.astype(np.int32))), (n, n))
    adjacency = (upper + upper.T).tocsr()
    adjacency.sort_indices()
    adjacency.data, lengths = _strengths_and_lengths(adjacency.data, kind)
    return adjacency, lengths


def _strengths_and_lengths(
    weights: np.ndarray, kind: str | None
) -> tuple[np.ndarray, np.ndarray | None]:
    if kind == "length":
        return 1 / weights, weights
    if kind == "strength":
        return weights, 1 / weights
    return weights, None


def with_listed(network: Network, listed: Listed) -> Network:
    """The same adjacency with these listed edges, and with their arcs if they are directed."""
    kept = details(network)
    arcs = _merged_arcs(listed, network.n_nodes, kept) if listed.directed else None
    return with_details(network, kept._replace(listed=listed, arcs=arcs, measures={}))


def _merged_arcs(listed: Listed, n: int, kept: Details) -> Arcs:
    """The directed adjacency, with repeats merged. A mutual edge gives an arc each way."""
    ends = listed.ends
    weights = listed.weights
    if listed.mutual is not None:
        back = listed.mutual & (ends[:, 0] != ends[:, 1])
        ends = np.concatenate((ends, ends[back, ::-1]))
        if weights is not None:
            weights = np.concatenate((weights, weights[back]))
    # A key has the source in its high 32 bits, and the target in its low ones.
    keys = ends[:, 0].astype(np.int64) << 32 | ends[:, 1]
    if weights is not None:
        usable = (weights > 0) & np.isfinite(weights)
        keys = keys[usable]
        weights = weights[usable]
    keys, values = merge_repeats(keys, weights, kept.weight_kind, kept.repeats)
    indptr = np.bincount((keys >> 32) + 1, minlength=n + 1).cumsum(dtype=np.int32)
    strengths, lengths = _strengths_and_lengths(values, kept.weight_kind)
    matrix = sparse.csr_array((strengths, keys.astype(np.int32), indptr), (n, n))
    return Arcs(matrix, lengths, matrix @ np.ones(n), np.ones(n) @ matrix)


def merge_repeats(
    keys: np.ndarray, weights: np.ndarray | None, kind: str | None, repeats: str | None
) -> tuple[np.ndarray, np.ndarray]:
    """The distinct keys in order, with one weight each. By default the closest edge stays."""
    if weights is None or not len(keys):
        keys = np.sort(keys)
        keys = keys[np.diff(keys, prepend=-1) != 0]
        return keys, np.ones(len(keys))
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    combine: np.ufunc
    if repeats not in (None, "closest"):
        combine = np.add
    elif kind == "length":
        combine = np.minimum
    else:
        combine = np.maximum
    values = combine.reduceat(weights[order], starts)
    if repeats == "mean":
        values /= np.diff(starts, append=len(keys))
    return keys[order][starts], values


def _warn_of_lost_weights(
    nodes: list[Hashable],
    arcs: np.ndarray,
    pairs: np.ndarray,
    weights: np.ndarray,
    kind: str | None,
    directed: bool,
) -> None:
    """An edge that is listed once each way, with one weight, loses nothing."""
    keys = arcs if directed else pairs
    distinct, least = merge_repeats(keys, weights, "length", None)
    _, greatest = merge_repeats(keys, weights, "strength", None)
    lost = distinct[least != greatest]
    if kind == "strength":
        ordered = np.sort(arcs)
        lost = np.union1d(lost, ordered[1:][np.diff(ordered) == 0])
    if len(lost):
        edges = ((nodes[key // len(nodes)], nodes[key % len(nodes)]) for key in lost)
        warnings.warn(
            f"Some edges are listed more than once, and only the closest tie of each is used: "
            f"{list_some(edges, 3)}. Choose with repeats='sum', 'mean' or 'closest' (--repeats).",
            stacklevel=4,
        )


def warn_of_opposite_weights(network: Network) -> None:
    """For a measure that ignores directions, two opposite arcs are one edge with one weight."""
    kept = details(network)
    if kept.arcs is None or kept.weight_kind is None or kept.repeats is not None:
        return
    forward = kept.arcs.strengths
    both_ways = forward.multiply(forward.T > 0)
    sources, targets = (both_ways > both_ways.T).nonzero()
    if len(sources):
        nodes = network.nodes
        pairs = ((nodes[source], nodes[target]) for source, target in zip(sources, targets))
        warnings.warn(
            "This measure ignores directions, so of two opposite arcs with different weights only "
            f"the closer tie is used: {list_some(pairs, 3)}. Choose with repeats='sum', 'mean' or "
            "'closest' (--repeats).",
            stacklevel=3,
        )


def _with_modes(network: Network, ends: np.ndarray) -> Columns:
    """Where the input did not give the modes, they are the sources and the targets, or any two."""
    modes = two_modes(network)
    if modes is None and "bipartite" not in network.node_attributes:
        modes = np.isin(np.arange(network.n_nodes), ends[:, 1])
        if modes[ends[:, 0]].any():
            modes = _at_odd_depth(network.adjacency)
    if modes is None:
        cause = "the attribute 'bipartite' has other values"
    else:
        inside = ends[modes[ends[:, 0]] == modes[ends[:, 1]]]
        if not len(inside):
            return network.node_attributes | {"bipartite": modes.astype(int).tolist()}
        edges = ((network.nodes[source], network.nodes[target]) for source, target in inside)
        cause = f"these do not: {list_some(edges)}"
    raise ValueError(
        f"With bipartite=True every edge must join mode 0 to mode 1, but {cause}. Correct that, "
        "or leave bipartite out."
    )


def _at_odd_depth(adjacency: sparse.csr_array) -> np.ndarray:
    """Colour a graph in two, by the parity of the steps from the first node of each component."""
    components = connected_components(adjacency)[1]
    roots = np.unique(components, return_index=True)[1]
    steps = dijkstra(adjacency, indices=roots, unweighted=True, min_only=True)
    return steps % 2 == 1


def part_of(network: Network, nodes: np.ndarray, edges: np.ndarray) -> Network:
    """The network of these rows and of these listed edges among them, each in their order."""
    listed = listed_edges(network)
    kept = details(network)
    new_row = np.empty(network.n_nodes, np.int32)
    new_row[nodes] = np.arange(len(nodes))
    rows = nodes.tolist()
    columns = {
        name: [column[row] for row in rows] for name, column in network.node_attributes.items()
    }
    parts = Parts(
        nodes=[network.nodes[row] for row in rows],
        ends=listed.ends,
        node_attributes=columns,
        edge_attributes=listed.attributes,
        weights=listed.weights,
        directed=listed.directed,
        mutual=listed.mutual,
        keys=listed.keys,
    ).with_edges(edges)
    parts.ends = new_row[parts.ends]
    # Naming the default keeps a warning about the whole from coming again for each part.
    part = build_network(parts, Request(kept.weight_kind, repeats=kept.repeats or "closest"))
    return with_details(part, details(part)._replace(repeats=kept.repeats))


def largest_component(network: Network) -> Network:
    """Keep the nodes of the component that has the most, in their order."""
    labels = connected_components(network.adjacency, directed=False)[1]
    return _among(network, labels == np.bincount(labels).argmax())


def without_nodes(network: Network, nodes: Hashable | Iterable[Hashable]) -> Network:
    index = rows_by_node(network)
    labels = one_or_several(nodes, index)
    if unknown := [x for x in labels if not isinstance(x, Hashable) or x not in index]:
        raise ValueError(
            f"Only nodes of the network can be left out, but got {list_some(unknown)}. Its nodes "
            f"are {list_some(network.nodes)}"
        )
    is_kept = np.ones(network.n_nodes, bool)
    is_kept[[index[label] for label in labels]] = False
    if not is_kept.any():
        raise ValueError(
            f"A network needs at least one node, but all {network.n_nodes} were left out. Keep one."
        )
    return _among(network, is_kept)


def _among(network: Network, is_kept: np.ndarray) -> Network:
    """These nodes, with all the edges between them."""
    edges = np.flatnonzero(is_kept[network.edge_list].all(axis=1))
    return part_of(network, np.flatnonzero(is_kept), edges)


def union_of(networks: list[Network]) -> Network:
    """Every node, in order of appearance, with its latest attributes; strengths add up."""
    nodes = list(dict.fromkeys(node for network in networks for node in network.nodes))
    adjacency = sparse.csr_array((len(nodes), len(nodes)))
    attributes: Columns = {}
    for network in networks:
        rows = matching_rows(nodes, network.nodes)
        entries = network.adjacency.tocoo()
        ends = rows[entries.row].astype(np.int32), rows[entries.col].astype(np.int32)
        adjacency += sparse.csr_array((entries.data, ends), shape=adjacency.shape)
        for name, values in network.node_attributes.items():
            column = attributes.setdefault(name, [None] * len(nodes))
            for row, value in zip(rows.tolist(), values):
                if value is not None:
                    column[row] = value
    return Network(nodes, adjacency, attributes)


def _check_weights(
    nodes: list[Hashable], sources: np.ndarray, targets: np.ndarray, weights: Any, kind: str
) -> np.ndarray:
    try:
        values = np.array(weights, dtype=np.float64)
    except (TypeError, ValueError):
        values = np.array([_number_or_nan(weight) for weight in weights])
    with np.errstate(divide="ignore", over="ignore"):
        good = np.isfinite(values) & (values > 0) & np.isfinite(1 / values)
    good |= sources == targets
    if kind == "strength":
        good |= values == 0
    if not good.all():
        edges = {}  # As an ordered set.
        for k in np.flatnonzero(~good)[:20]:
            low, high = sorted((sources[k], targets[k]))
            weight = weights[k]
            if isinstance(weight, np.generic):
                weight = weight.item()
            if isinstance(weight, Hashable):
                edges[nodes[low], nodes[high], weight] = True
        zero = "zero, " if kind == "length" else ""
        raise ValueError(
            f"Every edge's {kind} must be a finite, positive number, but it is negative, {zero}"
            f"infinite, NaN or missing on these edges: {list_some(edges)}. Correct the values, "
            f"remove the edges, or leave {kind} out."
        )
    return values


def _number_or_nan(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return np.nan
