"""The centralities of nodes that join what would otherwise be apart."""

import copy
from collections.abc import Hashable
from typing import TypeAlias

import numpy as np
from scipy import sparse

from .._base.stored import stored_as
from .._base.types import NodeValues
from .._graph.communities import bridges
from .._network.by_node import group_labels
from .._network.container import Network
from .centrality import DIRECTED, GraphCentrality
from .communities import COMMUNITIES, Communities, find_communities
from .transformers import BaseCentrality, arcs_of, graph_of

GroupsLike: TypeAlias = str | Communities | NodeValues | None


@stored_as("held groups")
class HeldGroups(dict[Hashable, int]):
    """Each node's group by number, settled once for a network and any changed version of it."""

    def __repr__(self) -> str:
        return f"<the groups of {len(self):,} nodes>"

    def numbers_in(self, network: Network) -> np.ndarray:
        """A node that is new joins the group to which it has the strongest ties."""
        numbers = np.array([self.get(node, bridges.NO_GROUP) for node in network.nodes])
        new = [row for row, node in enumerate(network.nodes) if node not in self]
        if new:
            ties = bridges.strength_by_group(network.adjacency, numbers).tocsr()[new].toarray()
            numbers[new] = np.where(ties.any(axis=1), ties.argmax(axis=1), bridges.NO_GROUP)
        return numbers


class GroupedCentrality(GraphCentrality):
    """A centrality that depends on which group each node is in."""

    _parameter_constraints = DIRECTED

    def __init__(self, *, groups: GroupsLike = None, directed: bool = False) -> None:
        self.groups = groups
        self.directed = directed

    def _strengths(self, network: Network) -> sparse.csr_array:
        """Without self-loops, whether or not directions count."""
        if not self.directed:
            return network.adjacency
        arcs = arcs_of(network, self).strengths
        return sparse.csr_array(sparse.triu(arcs, k=1) + sparse.tril(arcs, k=-1))


class BridgeCentrality(GroupedCentrality):
    """The number of a node's edges that lead to other groups, or the sum of their strengths.

    Parameters
    ----------
    groups : str, Communities, array-like, mapping or partition, optional
        As an estimator's ``groups``. By default those of the layout's wedges, and otherwise
        :class:`Communities`. A node whose label is missing is in no group, and bridges none.
    directed : bool, default=False
        Count the edges that leave each node.

    References
    ----------
    P. J. Jones, R. Ma and R. J. McNally, "Bridge centrality: a network approach to understanding
    comorbidity", Multivariate Behavioral Research, 2021. They call this one bridge strength.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import BridgeCentrality
    >>> np.asarray(BridgeCentrality().fit_transform(nx.barbell_graph(3, 0))).ravel()
    array([0., 0., 1., 1., 0., 0.])
    """

    def _of_network(self, network: Network) -> np.ndarray:
        groups = group_numbers(self.groups, network)
        return bridges.bridge_strength(self._strengths(network), groups)


class ParticipationCoefficient(GroupedCentrality):
    """How evenly a node's edges spread over the groups: 1 less the sum of their squared shares.

    It is 0 for a node whose edges all lead to one group, or that has none. Edges count by strength,
    and self-loops do not count.

    Parameters
    ----------
    groups : str, Communities, array-like, mapping or partition, optional
        As in :class:`BridgeCentrality`. Edges to a node whose label is missing do not count.
    directed : bool, default=False
        Count the edges that leave each node, as the Brain Connectivity Toolbox does.

    References
    ----------
    R. Guimerà and L. A. N. Amaral, "Functional cartography of complex metabolic networks", Nature,
    2005.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import ParticipationCoefficient, as_network
    >>> measure = ParticipationCoefficient(groups=["a", "a", "b"])
    >>> measure.compute(as_network(nx.path_graph(3))).tolist()
    [0.0, 0.5, 0.0]
    """

    def _of_network(self, network: Network) -> np.ndarray:
        groups = group_numbers(self.groups, network)
        return bridges.participation(self._strengths(network), groups)


class EffectiveSize(GraphCentrality):
    """The number of a node's neighbours, less how far they are tied to each other.

    It needs no groups. Edges count by strength, self-loops do not count, and a node without
    neighbours has 0.

    Parameters
    ----------
    directed : bool, default=False
        Add up the strengths of two opposite edges, as networkx does, so that a mutual tie counts
        for more.

    References
    ----------
    R. S. Burt, "Structural Holes: The Social Structure of Competition", Harvard University Press,
    1992.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import EffectiveSize, as_network
    >>> triangle_with_tail = as_network(nx.lollipop_graph(3, 1))
    >>> EffectiveSize().compute(triangle_with_tail).round(2).tolist()
    [1.0, 1.0, 2.33, 1.0]
    """

    _parameter_constraints = DIRECTED

    def __init__(self, *, directed: bool = False) -> None:
        self.directed = directed

    def _of_network(self, network: Network) -> np.ndarray:
        if not self.directed:
            return bridges.effective_size(network.adjacency)
        arcs = arcs_of(network, self).strengths
        one_way = sparse.triu(arcs + arcs.T, k=1)
        return bridges.effective_size(sparse.csr_array(one_way + one_way.T))


def group_numbers(groups: GroupsLike, network: Network) -> np.ndarray:
    """Each node's group as a number from 0, or NO_GROUP."""
    if isinstance(groups, HeldGroups):
        return groups.numbers_in(network)
    if isinstance(groups, Communities):
        return find_communities(groups, graph_of(network))
    if groups is None or asks_for_communities(groups, network):
        return find_communities(Communities(), graph_of(network))
    labels = group_labels(groups, network)
    number_of = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    number_of[None] = bridges.NO_GROUP
    return np.array([number_of[label] for label in labels])


def asks_for_communities(groups: GroupsLike, network: Network) -> bool:
    if isinstance(groups, str):
        return groups == COMMUNITIES and groups not in network.node_attributes
    return isinstance(groups, Communities)


def held_groups(numbers: np.ndarray, network: Network) -> HeldGroups:
    return HeldGroups(zip(network.nodes, numbers.tolist()))


def with_groups(measure: GroupedCentrality, groups: GroupsLike) -> GroupedCentrality:
    measure = copy.copy(measure)
    measure.groups = groups
    return measure


def with_groups_held(measure: BaseCentrality, network: Network) -> BaseCentrality:
    """The measure with this network's groups, which it will then keep on any other."""
    if not isinstance(measure, GroupedCentrality):
        return measure
    return with_groups(measure, held_groups(group_numbers(measure.groups, network), network))
