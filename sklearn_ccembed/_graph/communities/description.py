"""How much a partition shortens the description of a graph, and what it costs to describe.

Knowing each node's community makes the edges cheaper to write down, but the communities must be
written down too (Rosvall and Bergstrom 2007; Zhang and Peixoto 2020).

The cost charged here is that of naming each node's community outright. That is more than is
needed, since many partitions that differ in a few nodes would do as well. So real communities need
not repay quite all of it. Those that a search finds in a random graph repay about a half at thirty
nodes and up to 0.85 at a thousand, and the share that is asked for stays just above that.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lsqr
from scipy.special import rel_entr, xlogy

from ..._base import thresholds
from ..graph import Graph
from ..search.trees import fold_trees

# Communities are real if they repay 1 - SMALL_GRAPH_ALLOWANCE / sqrt(nodes) of their cost. Those
# of random graphs repay up to 0.85 at a thousand nodes, but only about 0.5 at thirty.
SMALL_GRAPH_ALLOWANCE = 1.8
# They must always repay this much, since tiny random graphs vary widely. The karate club has 0.74.
LEAST_REPAID = 0.7
# Weights within about this share of each other count as equal, so that rounding is no evidence.
_WEIGHT_PRECISION = 0.05
# A random part is looked for only while it would hold this share of the nodes. Leiden leaves a
# smaller one whole, and a few weak communities among strong ones are too small to judge alone.
_LEAST_SHARE_OF_NOISE = 0.5


def least_repaid(n_nodes: int) -> float:
    """The share of their cost that real communities of this many nodes repay."""
    return max(LEAST_REPAID, 1 - SMALL_GRAPH_ALLOWANCE / n_nodes**0.5)


class Description(NamedTuple):
    """What a partition saves in writing a graph down, and what it costs, in nats."""

    saved_on_edges: float
    saved_on_weights: float
    cost: float

    @property
    def net_saving(self) -> float:
        return self.saved_on_edges + self.saved_on_weights - self.cost

    @property
    def repaid(self) -> float:
        """The share of the cost that is saved again."""
        if not self.cost:
            return 0.0
        return (self.saved_on_edges + self.saved_on_weights) / self.cost


class Describer:
    """Describes partitions of one graph, and keeps the work that they share."""

    def __init__(self, graph: Graph, component: np.ndarray) -> None:
        self.core_nodes = _core_nodes(graph, component)
        self._core = graph.subgraph(self.core_nodes)
        self._core_edges = self._core.edges()
        self._surplus = _weight_surplus(self._core)

    def describe(self, labels: np.ndarray) -> Description:
        labels = labels[self.core_nodes]
        sizes = np.bincount(labels)
        if np.count_nonzero(sizes) < 2:
            return Description(0.0, 0.0, 0.0)
        first, second = self._core_edges
        is_inside = labels[first] == labels[second]
        inside = np.bincount(labels[first], is_inside, len(sizes))
        volumes = np.bincount(labels, self._core.degrees())
        return Description(
            saved_on_edges=_saved_on_edges(inside, volumes),
            saved_on_weights=_saved_on_weights(self._surplus, is_inside, self._core.n),
            cost=_cost(sizes),
        )

    def noise(self, labels: np.ndarray) -> np.ndarray:
        """The communities that only cut up a random part of the graph, if it has one.

        One clique can repay the cost of a whole partition. So the communities that repay most are
        set aside one by one, and the rest are judged as a graph of their own.
        """
        core_labels = labels[self.core_nodes]
        all_sizes = np.bincount(core_labels)
        # Those too small for a wedge are left as they are.
        large = np.flatnonzero(all_sizes > thresholds.SMALL_COMMUNITY_SHARE * self._core.n)
        if len(large) < 2:
            return large[:0]
        first, second = (core_labels[ends] for ends in self._core_edges)
        shape = (len(all_sizes),) * 2
        counts = sparse.csr_array((np.ones(len(first)), (first, second)), shape=shape)
        blocks = (counts + counts.T)[large][:, large].toarray()
        on_weights = _saved_on_weights(self._surplus, first == second, self._core.n)

        while len(large) >= 2:
            sizes = all_sizes[large]
            if sizes.sum() < _LEAST_SHARE_OF_NOISE * self._core.n or not blocks.any():
                break
            inside = blocks.diagonal() / 2
            volumes = blocks.sum(axis=1)
            share_of_edges = volumes.sum() / (2 * len(first))
            rest = Description(
                _saved_on_edges(inside, volumes), share_of_edges * on_weights, _cost(sizes)
            )
            if rest.repaid <= least_repaid(sizes.sum()):
                return large
            saved = rel_entr(inside, volumes**2 / (2 * volumes.sum()))
            repaid = saved / -xlogy(sizes, sizes / sizes.sum())
            is_kept = np.arange(len(large)) != repaid.argmax()
            large = large[is_kept]
            blocks = blocks[is_kept][:, is_kept]
        return large[:0]


def _cost(sizes: np.ndarray) -> float:
    """The information that it takes to say which node is in which community."""
    return float(-xlogy(sizes, sizes / sizes.sum()).sum())


def _core_nodes(graph: Graph, component: np.ndarray) -> np.ndarray:
    """The nodes that can give evidence: the 2-core.

    A node of a hanging tree just follows its parent, and saves what it costs. A tree with one
    extra edge is left out whole, or its cycle would pass for a community.
    """
    degrees = graph.degrees()
    has_one_cycle = np.bincount(component, degrees) == 2 * np.bincount(component)
    has_leaves = np.bincount(component, degrees == 1) > 0
    is_nearly_tree = has_one_cycle & has_leaves
    is_in_core = fold_trees(graph).degrees > 0
    return np.flatnonzero(is_in_core & ~is_nearly_tree[component])


def _saved_on_edges(inside: np.ndarray, volumes: np.ndarray) -> float:
    """The log-likelihood of a degree-corrected planted partition, over that of the degrees alone.

    The arguments are each community's number of inner edges, and its sum of degrees.
    """
    n_edges = volumes.sum() / 2
    expected = volumes**2 / (4 * n_edges)
    if inside.sum() <= expected.sum():
        return 0.0
    between = rel_entr(n_edges - inside.sum(), n_edges - expected.sum())
    return float(rel_entr(inside, expected).sum() + between)


def _saved_on_weights(surplus: np.ndarray | None, is_inside: np.ndarray, n_nodes: int) -> float:
    """The log-likelihood that a regression gains from knowing which edges are inside."""
    if surplus is None or is_inside.all() or not is_inside.any():
        return 0.0
    # A perfect fit would save without limit.
    correlation = np.clip(np.corrcoef(surplus, is_inside)[0, 1], 0, 0.999)
    degrees_of_freedom = len(surplus) - n_nodes
    return float(-degrees_of_freedom / 2 * np.log1p(-(correlation**2)))


def _weight_surplus(graph: Graph) -> np.ndarray | None:
    """How much heavier each edge is than its two ends explain, or None if they explain all.

    It is measured in ranks, so that neither the weights' scale nor a few huge ones matter.
    """
    weights = graph.strengths[graph.rows() < graph.indices]
    if len(weights) <= graph.n or weights.min() == weights.max():
        return None
    ends = np.column_stack(graph.edges()).ravel()
    # Columns of length one make the least squares converge in a few steps.
    entries = graph.degrees()[ends] ** -0.5
    incidence = sparse.csr_array((entries, ends, np.arange(0, len(ends) + 1, 2)))

    def unexplained(values: np.ndarray) -> np.ndarray:
        centred = values - values.mean()
        node_effects = lsqr(incidence, centred, atol=1e-4, btol=1e-4, iter_lim=20)[0]
        return centred - incidence @ node_effects

    logarithms = np.log(np.maximum(weights, np.finfo(np.float64).tiny))
    grades = np.round(unexplained(logarithms) / _WEIGHT_PRECISION).astype(np.intp)
    grades -= grades.min()
    if not grades.any():
        return None
    counts = np.bincount(grades)
    mean_ranks = np.cumsum(counts) - counts / 2
    # Ranking brings back a little of the nodes' effects.
    return unexplained(mean_ranks[grades])
