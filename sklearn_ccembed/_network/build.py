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
from .network import (
    Arcs,
    Details,
    Dropped,
    Listed,
    Network,
    details,
    listed_edges,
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
        named = [
            (k, n)
            for k, n in zip(("length", "strength"), weights)
            if n is not None and n is not False
        ]
        if len(named) == 2:
            raise ValueError(
                f"A weight is a length or a strength, but both length={weights[0]!r} and "
                f"strength={weights[1]!r} were given. Give one: the other follows as 1/x."
            )
        if directed not in (None, True, False):
            raise ValueError(f"directed must be True, False or None, but got {directed!r}.")
        if repeats not in (None, *REPEATS):
            raise ValueError(f"repeats must be one of {list_some(REPEATS)}, but got {repeats!r}.")
        if repeats == "count" and named:
            raise ValueError(
                "repeats='count' makes the strengths itself, but "
                f"{named[0][0]}={named[0][1]!r} was "
                "given. Leave that out, or use repeats='sum'."
            )
        if columns is not None and not (isinstance(columns, tuple | list) and len(columns) == 2):
            raise ValueError(f"columns must be a pair of names or numbers, but got {columns!r}.")
        kind, name = named[0] if named else (None, None)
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

    def with_edges(self, kept: np.ndarray) -> "Parts":
        """Only the edges at these places."""
        places, weights = kept.tolist(), self.weights
        return replace(
            self,
            ends=self.ends[kept],
            edge_attributes={k: [c[i] for i in places] for k, c in self.edge_attributes.items()},
            weights=weights[kept]
            if isinstance(weights, np.ndarray)
            else weights and [weights[i] for i in places],
            mutual=None if self.mutual is None else self.mutual[kept],
        )

    def as_matrix(self, values: np.ndarray, request: Request) -> "Parts":
        """The edges are a matrix's entries: directed, or symmetric and then listed once."""
        n, (rows, columns) = len(self.nodes), self.ends.T
        matrix = sparse.csr_array((values.astype(np.float64), (rows, columns)), shape=(n, n))
        if (matrix != matrix.T).nnz:
            return replace(self, directed=True)
        return self if request.directed else self.with_edges(np.flatnonzero(rows <= columns))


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
    nodes, kind, weights, n = parts.nodes, request.kind, None, len(parts.nodes)
    if n == 0:
        raise ValueError("The graph is empty: a network needs at least one node.")
    sources, targets = parts.ends.T.astype(np.int64)
    keep = sources != targets
    self_loops = len(keep) - int(keep.sum())
    if kind is not None:
        weights = _check_weights(nodes, sources, targets, parts.weights, kind)
        keep &= weights > 0
    elif request.repeats in ("count", "sum"):
        kind, weights = "strength", np.ones(len(keep))
    directed = parts.directed if request.directed is None else bool(request.directed)
    keys = (np.minimum(sources, targets) * n + np.maximum(sources, targets))[keep]
    pairs, values = merge_repeats(
        keys, None if weights is None else weights[keep], kind, request.repeats
    )
    if weights is not None and request.repeats is None and len(pairs) < len(keys):
        _warn_of_lost_weights(
            parts.nodes, (sources * n + targets)[keep], keys, weights[keep], kind, directed
        )

    low, high = np.divmod(pairs, n)
    upper = sparse.csr_array((values, (low.astype(np.int32), high.astype(np.int32))), (n, n))
    adjacency = (upper + upper.T).tocsr()
    adjacency.sort_indices()
    lengths = None
    if kind == "length":
        lengths, adjacency.data = adjacency.data, 1 / adjacency.data
    elif kind == "strength":
        lengths = 1 / adjacency.data
    network = Network(nodes, adjacency, parts.node_attributes)
    if request.bipartite:
        network.node_attributes = _with_modes(network, parts.ends)
    dropped = Dropped(self_loops, len(keys) - len(pairs), len(keep) - self_loops - len(keys))
    listed = Listed(parts.ends, parts.edge_attributes, directed, weights, parts.mutual)
    kept = Details(lengths, kind, dropped, repeats=request.repeats, notes=tuple(parts.notes))
    return with_listed(with_details(network, kept), listed)


def with_listed(network: Network, listed: Listed) -> Network:
    """The same adjacency with these listed edges, and with their arcs if they are directed."""
    kept = details(network)
    arcs = _merged_arcs(listed, network.n_nodes, kept) if listed.directed else None
    return with_details(network, kept._replace(listed=listed, arcs=arcs, measures={}))


def _merged_arcs(listed: Listed, n: int, kept: Details) -> Arcs:
    ends, weights, kind = listed.ends, listed.weights, kept.weight_kind
    if listed.mutual is not None:
        back = listed.mutual & (ends[:, 0] != ends[:, 1])
        ends = np.concatenate((ends, ends[back, ::-1]))
        weights = None if weights is None else np.concatenate((weights, weights[back]))
    keys = ends[:, 0].astype(np.int64) << 32 | ends[:, 1]
    if weights is not None:
        usable = (weights > 0) & np.isfinite(weights)
        keys, weights = keys[usable], weights[usable]
    keys, values = merge_repeats(keys, weights, kind, kept.repeats)
    indptr = np.bincount((keys >> 32) + 1, minlength=n + 1).cumsum(dtype=np.int32)
    strengths, lengths = (
        (1 / values, values) if kind == "length" else (values, 1 / values if kind else None)
    )
    matrix = sparse.csr_array((strengths, keys.astype(np.int32), indptr), (n, n))
    return Arcs(matrix, lengths, matrix @ np.ones(n), np.ones(n) @ matrix)


def merge_repeats(
    keys: np.ndarray, weights: np.ndarray | None, kind: str | None, repeats: str | None
) -> tuple[np.ndarray, np.ndarray]:
    """The distinct keys in order, with one weight each. By default the closest tie stays."""
    if weights is None or not len(keys):
        keys = np.sort(keys)
        keys = keys[np.diff(keys, prepend=-1) != 0]
        return keys, np.ones(len(keys))
    order = np.argsort(keys, kind="stable")
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    closest = np.minimum if kind == "length" else np.maximum
    values = (closest if repeats in (None, "closest") else np.add).reduceat(weights[order], starts)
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
    lost = distinct[least != merge_repeats(keys, weights, "strength", None)[1]]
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


def _with_modes(network: Network, ends: np.ndarray) -> Columns:
    """Where the input did not give the modes, they are the sources and the targets, or any two."""
    modes = two_modes(network)
    if modes is None and "bipartite" not in network.node_attributes:
        modes = np.isin(np.arange(network.n_nodes), ends[:, 1])
        if modes[ends[:, 0]].any():
            roots = np.unique(connected_components(network.adjacency)[1], return_index=True)[1]
            modes = (
                dijkstra(network.adjacency, indices=roots, unweighted=True, min_only=True) % 2 == 1
            )
    inside = ends[:0] if modes is None else ends[modes[ends[:, 0]] == modes[ends[:, 1]]]
    if modes is None or len(inside):
        edges = list_some((network.nodes[a], network.nodes[b]) for a, b in inside)
        raise ValueError(
            "With bipartite=True every edge must join mode 0 to mode 1, but "
            + (f"these do not: {edges}" if edges else "the attribute 'bipartite' has other values")
            + ". Correct that, or leave bipartite out."
        )
    return network.node_attributes | {"bipartite": modes.astype(int).tolist()}


def part_of(network: Network, nodes: np.ndarray, edges: np.ndarray) -> Network:
    """The network of these rows and of these listed edges among them, each in their order."""
    listed, kept = listed_edges(network), details(network)
    new_row = np.empty(network.n_nodes, np.int32)
    new_row[nodes] = np.arange(len(nodes))
    rows = nodes.tolist()
    columns = {
        name: [column[row] for row in rows] for name, column in network.node_attributes.items()
    }
    parts = Parts(
        [network.nodes[row] for row in rows],
        listed.ends,
        columns,
        listed.attributes,
        listed.weights,
        listed.directed,
        listed.mutual,
    ).with_edges(edges)
    parts.ends = new_row[parts.ends]
    return build_network(parts, Request(kept.weight_kind, repeats=kept.repeats or "closest"))


def largest_component(network: Network) -> Network:
    """Keep the nodes of the component that has the most, in their order."""
    labels = connected_components(network.adjacency, directed=False)[1]
    inside = labels == np.bincount(labels).argmax()
    return part_of(
        network, np.flatnonzero(inside), np.flatnonzero(inside[network.edge_list].all(axis=1))
    )


def union_of(networks: list[Network]) -> Network:
    """Every node, in order of appearance, with its latest attributes; strengths add up."""
    nodes = list(dict.fromkeys(node for network in networks for node in network.nodes))
    adjacency = sparse.csr_array((len(nodes), len(nodes)))
    attributes: Columns = {}
    for network in networks:
        rows, entries = matching_rows(nodes, network.nodes), network.adjacency.tocoo()
        ends = rows[entries.row].astype(np.int32), rows[entries.col].astype(np.int32)
        adjacency += sparse.csr_array((entries.data, ends), shape=adjacency.shape)
        for name, values in network.node_attributes.items():
            column = attributes.setdefault(name, [None] * len(nodes))
            for row, value in zip(rows.tolist(), values):
                column[row] = column[row] if value is None else value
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
        bad = np.flatnonzero(~good)
        edges = dict.fromkeys(
            (nodes[min(sources[k], targets[k])], nodes[max(sources[k], targets[k])])
            + (weights[k].item() if isinstance(weights[k], np.generic) else weights[k],)
            for k in bad[:20]
            if isinstance(weights[k], Hashable)
        )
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
