"""From the groups parameter to a wedge for each node."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from .._base.checks import list_some
from .._base.types import NodeValues
from .._network.by_node import in_row_order, is_missing, object_array
from .._network.network import Network

GroupsLike = str | NodeValues | None


class Groups(NamedTuple):
    labels: np.ndarray
    name: str | None

    def numbers(self) -> np.ndarray:
        """The groups numbered in order of appearance."""
        numbers: dict[Hashable, int] = {}
        return np.array([numbers.setdefault(x, len(numbers)) for x in self.labels.tolist()])


def resolve_groups(groups: GroupsLike, network: Network) -> Groups | None:
    """Nodes whose label is None or NaN form one group."""
    if groups is None:
        return None
    name = groups if isinstance(groups, str) else None
    if isinstance(groups, str):
        if groups not in network.node_attributes:
            raise ValueError(
                f"groups must name a node attribute, but got {groups!r}. The nodes have: "
                f"{list_some(network.node_attributes, 10) or 'none'}."
            )
        groups = network.node_attributes[groups]
    labels = list(in_row_order(groups, network.nodes, "groups"))
    if len(labels) != network.n_nodes or not all(isinstance(x, Hashable) for x in labels):
        raise ValueError(
            f"groups must have one hashable label for each of {network.n_nodes} nodes, but has "
            f"{len(labels)} entries: {list_some(labels, 3)}"
        )
    return Groups(object_array([None if is_missing(x) else x for x in labels]), name)
