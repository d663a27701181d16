"""The nodes that flags name."""

from collections.abc import Hashable

from .._drawing.names import node_names
from .._network.container import Network


def nodes_named(names: list[str], networks: list[Network], attribute: str | None) -> list[Hashable]:
    """A node goes by its label, or by the name that a picture shows for it.

    A name that several nodes show means them all, and one that none shows is passed on.
    """
    if not names:
        return []
    by_name: dict[str, list[Hashable]] = {}
    by_label: dict[str, list[Hashable]] = {}
    for network in networks:
        for name, node in zip(
            node_names(network, range(network.n_nodes), attribute), network.nodes
        ):
            by_name.setdefault(name, []).append(node)
            by_label[str(node)] = [node]
    known = by_name | by_label
    return list(dict.fromkeys(node for name in names for node in known.get(name, [name])))
