"""Values that users give per node: in row order, or keyed by label."""

from collections.abc import Collection, Hashable, Mapping, Set
from typing import Any

import numpy as np

from .._base.checks import is_instance, list_some
from .._base.types import NodeValues
from .container import Network, details

_KEYED_CLASSES = (
    ("networkx.classes.reportviews", "DiDegreeView"),
    ("pandas", "Series"),
    ("pandas", "DataFrame"),
)


def is_keyed(values: object) -> bool:
    """Tell whether values are looked up by label, not by position."""
    return isinstance(values, Mapping) or any(is_instance(values, *cls) for cls in _KEYED_CLASSES)


def values_for(network: Network, values: Any, name: str) -> Any:
    """As in_row_order. Values for all the rows of a table lose those of the dropped rows too."""
    kept = details(network)
    dropped = set(kept.preparation.dropped)
    is_listed = isinstance(values, Collection) and not is_keyed(values)
    if dropped and is_listed and len(values) == network.n_nodes + len(dropped):
        return [value for row, value in enumerate(values) if row not in dropped]
    return in_row_order(values, network.nodes, name, are_rows=kept.features is not None)


def lack_of_values(name: str, what: str, lacking: list[Hashable], n: int, are_rows: bool) -> str:
    """The message for nodes, or the rows of a table, that have no value."""
    noun, whole = ("row", "table") if are_rows else ("node", "graph")
    why = " (missing, NaN or infinite)" if what == "finite value" else ""
    return (
        f"{name} must have one {what} per {noun}, but {len(lacking)} of {n} {noun}s have "
        f"none{why}: {list_some(lacking)}. Give them a value, or remove them from the {whole}."
    )


def in_row_order(values: Any, nodes: list[Hashable], name: str, are_rows: bool = False) -> Any:
    """Look keyed values up for each node; pass anything else through."""
    if not is_keyed(values):
        return values
    has_index = hasattr(values, "to_numpy")
    if has_index:
        if not values.index.is_unique:
            repeated = values.index[values.index.duplicated()]
            raise ValueError(
                f"{name} must have one value per node, but its index repeats "
                f"{list_some(repeated)}. Drop the repeats, or pass an array in row order."
            )
        values = zip(values.index, values.to_numpy())
    if not isinstance(values, Mapping):
        values = dict(values)
    missing = [node for node in nodes if node not in values]
    if missing:
        message = lack_of_values(name, "value", missing, len(nodes), are_rows)
        if has_index and len(values) == len(nodes):
            message += " Values are matched by their index. To go by order, pass .to_numpy()."
        raise ValueError(message)
    return [values[node] for node in nodes]


def group_labels(groups: Any, network: Network) -> list[Hashable]:
    """Each node's label, or None, from an attribute's name, a partition, or a value for each."""
    if isinstance(groups, str):
        if groups not in network.node_attributes:
            raise ValueError(
                f"groups must be 'communities' or name a node attribute, but got {groups!r}. The "
                f"nodes have: {list_some(network.node_attributes, 10) or 'none'}."
            )
        groups = network.node_attributes[groups]
    groups = values_for(network, labels_of_partition(groups, network.nodes), "groups")
    labels = list(groups) if np.iterable(groups) else [groups]
    if len(labels) != network.n_nodes or not all(isinstance(x, Hashable) for x in labels):
        raise ValueError(
            f"groups must have one hashable label for each of {network.n_nodes} nodes, but has "
            f"{len(labels)} entries: {list_some(labels, 3)}"
        )
    return [None if is_missing(label) else label for label in labels]


def labels_of_partition(groups: Any, nodes: list[Hashable]) -> Any:
    """Number the parts of a partition, as networkx and igraph give one. Pass on anything else."""
    if is_instance(groups, "igraph", "VertexClustering"):
        # Its parts hold the vertices' numbers, which are the rows of a network made from it.
        for key in ("name", "_nx_name"):
            if key in groups.graph.vs.attributes():
                by_name = dict(zip(groups.graph.vs[key], groups.membership))
                if all(node in by_name for node in nodes):
                    return by_name
        return groups.membership
    if not _is_partition(groups, nodes):
        return groups
    labels: dict[Hashable, int] = {}
    for number, part in enumerate(groups):
        for node in part:
            if labels.setdefault(node, number) != number:
                raise ValueError(
                    f"The parts of a partition must not overlap, but {node!r} is in the groups "
                    f"{labels[node]} and {number}. Keep it in one."
                )
    return labels


def _is_partition(groups: object, nodes: list[Hashable]) -> bool:
    if is_keyed(groups) or not isinstance(groups, Collection) or not len(groups):
        return False
    if not all(isinstance(part, Set | list | tuple) for part in groups):
        return False
    # One tuple or frozenset for each node is that node's label.
    return len(groups) != len(nodes) or not all(isinstance(part, Hashable) for part in groups)


def as_positions(
    values: NodeValues, nodes: list[Hashable], name: str, n_components: int | None = None
) -> np.ndarray:
    """Return finite coordinates for each node, in an array of our own."""
    result = np.array(in_row_order(values, nodes, name), dtype=np.float64, order="C")
    if result.ndim != 2 or result.shape != (len(nodes), n_components or result.shape[1]):
        raise ValueError(
            f"{name} must have one row of coordinates per node, shape "
            f"({len(nodes)}, {n_components or 'n_components'}), but has shape {result.shape}."
        )
    bad = np.flatnonzero(~np.isfinite(result).all(axis=1))
    if len(bad):
        raise ValueError(
            f"{name} must be finite, but is NaN or infinite for the nodes "
            f"{list_some(nodes[k] for k in bad)}."
        )
    return result


def is_missing(value: object) -> bool:
    """Tell whether a value is None, NaN, NaT or pandas's NA."""
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    if isinstance(value, np.datetime64 | np.timedelta64):
        return bool(np.isnat(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def matching_rows(old: list[Hashable], new: list[Hashable]) -> np.ndarray:
    """Each new node's row among the old ones, or -1."""
    index = dict(zip(old, range(len(old))))
    return np.array([index.get(node, -1) for node in new])


def object_array(values: list[Any]) -> np.ndarray:
    """The values as they are, even if they are tuples."""
    return np.fromiter(values, object, len(values))
