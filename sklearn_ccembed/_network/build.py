"""From a list of edges to a Network: the one place where edges are checked and merged."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .._base.checks import list_some
from .._base.types import Columns, WeightName
from .by_node import matching_rows
from .network import Details, Dropped, Network, details, given_weights, simple_edges, with_details


def weight_request(length: WeightName, strength: WeightName) -> tuple[str | None, WeightName]:
    """Return which kind of weight was named, if any, and the name given for it."""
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
    return named[0] if named else (None, None)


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


def build_network(
    nodes: list[Hashable],
    sources: ArrayLike,
    targets: ArrayLike,
    weights: Any = None,
    kind: str | None = None,
    attributes: Columns | None = None,
) -> Network:
    """Merge directions and drop self-loops. Of repeated edges the closest tie stays."""
    n = len(nodes)
    if n == 0:
        raise ValueError("The graph is empty: a network needs at least one node.")
    sources, targets = np.asarray(sources, np.int64), np.asarray(targets, np.int64)
    keep = sources != targets
    self_loops = len(keep) - int(keep.sum())
    if kind is not None:
        weights = _check_weights(nodes, sources, targets, weights, kind)
        keep &= weights > 0
    keys = (np.minimum(sources, targets) * n + np.maximum(sources, targets))[keep]
    n_kept = len(keys)

    if kind is None:
        keys.sort()
    else:
        order = np.lexsort((weights[keep] if kind == "length" else -weights[keep], keys))
        keys, weights = keys[order], weights[keep][order]
    first = np.diff(keys, prepend=-1) != 0
    low, high = np.divmod(keys[first], n)
    values = np.ones(len(low)) if kind is None else weights[first]

    upper = sparse.csr_array((values, (low.astype(np.int32), high.astype(np.int32))), (n, n))
    adjacency = (upper + upper.T).tocsr()
    adjacency.sort_indices()
    lengths = None
    if kind == "length":
        lengths, adjacency.data = adjacency.data, 1 / adjacency.data
    elif kind == "strength":
        lengths = 1 / adjacency.data
    dropped = Dropped(self_loops, n_kept - len(low), len(keep) - self_loops - n_kept)
    return with_details(Network(nodes, adjacency, attributes), Details(lengths, kind, dropped))


def largest_component(network: Network) -> Network:
    """Keep the nodes of the component that has the most, in their order."""
    labels = connected_components(network.adjacency, directed=False)[1]
    inside = labels == np.bincount(labels).argmax()
    rows, new_row = np.flatnonzero(inside), np.cumsum(inside) - 1
    sources, targets, places = simple_edges(network)
    keep, weights = inside[sources], given_weights(network)
    return build_network(
        [network.nodes[row] for row in rows],
        new_row[sources[keep]],
        new_row[targets[keep]],
        None if weights is None else weights[places[keep]],
        details(network).weight_kind,
        {name: [column[row] for row in rows] for name, column in network.node_attributes.items()},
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
