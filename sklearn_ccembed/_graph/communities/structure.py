"""Choosing a graph's communities, and judging whether they are real.

Leiden finds communities of high modularity in almost any graph, so they must pass two tests. They
must tell more about the edges than those of a random graph do (``description.py``), and their
boundaries must be more than cuts through a mesh (``boundaries.py``). Neither test can speak for a
tree, or is needed for separate components.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..graph import Graph
from .boundaries import LONG_ELONGATION, Boundaries, has_shortcuts
from .description import Describer, Description, least_repaid
from .leiden import leiden, leiden_from, modularity

# A network without real communities is called a tree if more than this share of its linked nodes
# lie on branches, where one edge cuts them off. Railways and power grids have a third to 0.45.
MOST_ON_BRANCHES = 0.5
# A component is sizeable if it has this many nodes, and this share of those of the largest.
LEAST_COMPONENT_NODES = 6
LEAST_COMPONENT_SHARE = 0.1
# Sizeable components are groups if they hold more than this share of the linked nodes. The
# fragments of a sparse random graph come in all sizes, and the sizeable ones hold up to 0.6.
LEAST_IN_SIZEABLE_COMPONENTS = 0.8
# Real communities at resolution 1 give way to others only if those save this many more nats, both
# in all and for each node. Less would merge the well-known groups of small social networks.
CLEARLY_BETTER_NATS = 60.0
CLEARLY_BETTER_NATS_PER_NODE = 0.15
# On a sparse graph with few communities, resolution 1 cuts them up along chance gaps.
_COARSER_RESOLUTIONS = (0.7, 0.5)
# A coarser partition that keeps less of the modularity is one dense spot and a remainder.
_LEAST_MODULARITY_KEPT = 0.7
# With many communities, resolution 1 joins some in pairs (Fortunato and Barthélemy 2007). Parting
# those keeps the share of the cost that is repaid, whereas cutting into a community lowers it.
_FINER_RESOLUTION = 2.0
_LEAST_REPAID_KEPT = 0.985
# Clusters of points in a plane are each a mesh. At this resolution they come out whole, and must
# pass by this factor, since the few best cuts through any mesh are better than its usual ones.
_WHOLE_CLUSTER_RESOLUTION = 0.05
_WHOLE_CLUSTER_MARGIN = 1.5
# Below this contrast a mesh is a lattice or a road map, and not worth that second search.
_LEAST_CONTRAST_OF_POINTS = 2.0


class Evidence(NamedTuple):
    """A verdict on communities, and the comparison that gave it.

    For "real" and "chance", the figure is the information that the communities give about the
    edges and their weights, over the information that it takes to say which node is in which.
    It is above the threshold for "real", and not for "chance".

    For "mesh", the figure is how many times harder it is to get round an edge between communities
    than round the edges beside it. It is below the threshold, and near 1 on a lattice.

    For "tree", it is the share of the linked nodes that lie on branches, and for "components" the
    share that lie in sizeable components. Both are above the threshold.

    A table has "gaps" or "no gaps", by the share of its rows that gaps part from its largest
    cluster (``gaps.py``).
    """

    verdict: str
    figure: float
    threshold: float

    @property
    def is_real(self) -> bool:
        return self.verdict in ("real", "components", "gaps")


def find_structure(graph: Graph) -> tuple[np.ndarray, Evidence]:
    """The best communities, as a label from 0 for each node, and whether they are real."""
    if not len(graph.indices):
        return np.arange(graph.n), Evidence("chance", 0.0, 1.0)
    rng = np.random.default_rng(0)
    judge = _Judge(graph)
    usual = leiden(graph, 1.0, rng)
    labels = usual
    # In a long graph another resolution only moves the cuts along.
    if judge.boundaries.elongation < LONG_ELONGATION:
        labels = _best_resolution(graph, usual, judge, rng)
    evidence = judge.evidence(labels)
    if evidence.verdict == "real":
        joined = _with_noise_joined(labels, usual, judge)
        return (labels, evidence) if joined is labels else (joined, judge.evidence(joined))
    is_mesh = evidence.verdict == "mesh"
    # Points in a plane have no shortcuts, which would make any coarse cut look like a bottleneck.
    if is_mesh and evidence.figure > _LEAST_CONTRAST_OF_POINTS and not has_shortcuts(graph, labels):
        clusters = leiden_from(graph, labels, _WHOLE_CLUSTER_RESOLUTION, rng)
        if _keeps_modularity(graph, clusters, labels):
            for_clusters = judge.evidence(clusters, margin=_WHOLE_CLUSTER_MARGIN)
            if for_clusters.verdict == "real":
                return clusters, for_clusters
    for_components = judge.evidence_of_components()
    if for_components is not None:
        return judge.component, for_components
    return labels, evidence


def judge_partition(graph: Graph, labels: np.ndarray) -> Evidence:
    """Whether these communities, given as a label for each node, are real."""
    if not len(graph.indices):
        return Evidence("chance", 0.0, 1.0)
    _, numbers = np.unique(labels, return_inverse=True)
    judge = _Judge(graph)
    evidence = judge.evidence(numbers)
    splits_nothing = np.array_equal(numbers[graph.rows()], numbers[graph.indices])
    joins_nothing = numbers.max() == judge.component.max()
    if evidence.is_real or not (splits_nothing and joins_nothing):
        return evidence
    return judge.evidence_of_components() or evidence


class _Judge:
    """Judges partitions of one graph, which has edges, and keeps the work that they share."""

    def __init__(self, graph: Graph) -> None:
        self.n_linked = int(np.count_nonzero(graph.degrees()))
        # The nats by which other communities must beat those of resolution 1.
        self.clear_lead = max(CLEARLY_BETTER_NATS, CLEARLY_BETTER_NATS_PER_NODE * self.n_linked)
        _, self.component = connected_components(graph.matrix(), connection="strong")
        self.describer = Describer(graph, self.component)
        self.boundaries = Boundaries(graph, self.component)

    def beats_chance(self, description: Description) -> bool:
        return description.repaid > least_repaid(self.n_linked)

    def evidence(self, labels: np.ndarray, margin: float = 1.0) -> Evidence:
        """The verdict. The margin multiplies the contrast that boundaries need."""
        description = self.describer.describe(labels)
        beats_chance = self.beats_chance(description)
        verdict = "real" if beats_chance else "chance"
        evidence = Evidence(verdict, description.repaid, least_repaid(self.n_linked))
        # Small grids do not even beat chance, but "mesh" says more about them.
        if beats_chance or self.boundaries.may_be_lattice:
            # Leiden cuts a mesh at its lightest edges, so weights count only if they are the
            # main evidence.
            by_weight = description.saved_on_weights > description.saved_on_edges
            shortfall = self.boundaries.shortfall(labels, by_weight, margin)
            if shortfall is not None:
                evidence = Evidence("mesh", *shortfall)

        on_branches = 1 - len(self.describer.core_nodes) / self.n_linked
        if not evidence.is_real and on_branches > MOST_ON_BRANCHES:
            return Evidence("tree", on_branches, MOST_ON_BRANCHES)
        return evidence

    def evidence_of_components(self) -> Evidence | None:
        """The verdict on the components, if nearly all of the graph is a few sizeable ones."""
        sizes = np.bincount(self.component)
        least = max(LEAST_COMPONENT_NODES, LEAST_COMPONENT_SHARE * sizes.max())
        sizeable = sizes[sizes >= least]
        share = float(sizeable.sum() / self.n_linked)
        if len(sizeable) < 2 or share <= LEAST_IN_SIZEABLE_COMPONENTS:
            return None
        return Evidence("components", share, LEAST_IN_SIZEABLE_COMPONENTS)


def _with_noise_joined(labels: np.ndarray, usual: np.ndarray, judge: _Judge) -> np.ndarray:
    """The communities with any random part of the graph as one, if that is clearly better."""
    describe = judge.describer.describe
    noise = judge.describer.noise(labels)
    if not len(noise):
        return labels
    _, joined = np.unique(np.where(np.isin(labels, noise), -1, labels), return_inverse=True)
    to_beat = max(describe(labels).net_saving, describe(usual).net_saving + judge.clear_lead)
    if describe(joined).net_saving > to_beat and judge.evidence(joined).is_real:
        return joined
    return labels


def _best_resolution(
    graph: Graph, usual: np.ndarray, judge: _Judge, rng: np.random.Generator
) -> np.ndarray:
    """The usual communities, of resolution 1, unless coarser or finer ones are clearly better."""
    of_usual = judge.describer.describe(usual)
    to_beat = of_usual.net_saving
    if judge.beats_chance(of_usual):
        to_beat += judge.clear_lead

    best = usual
    coarser = usual
    last_saving = of_usual.net_saving
    for resolution in _COARSER_RESOLUTIONS:
        coarser = leiden_from(graph, coarser, resolution, rng)
        of_coarser = judge.describer.describe(coarser)
        if of_coarser.net_saving < last_saving or not _keeps_modularity(graph, coarser, usual):
            break
        last_saving = of_coarser.net_saving
        if last_saving > to_beat and judge.beats_chance(of_coarser):
            best = coarser
            to_beat = last_saving

    if best is usual and judge.beats_chance(of_usual):
        finer = leiden_from(graph, usual, _FINER_RESOLUTION, rng)
        of_finer = judge.describer.describe(finer)
        repays_as_well = of_finer.repaid > _LEAST_REPAID_KEPT * of_usual.repaid
        if of_finer.net_saving > to_beat and repays_as_well:
            return finer
    return best


def _keeps_modularity(graph: Graph, coarser: np.ndarray, labels: np.ndarray) -> bool:
    return modularity(graph, coarser) > _LEAST_MODULARITY_KEPT * modularity(graph, labels)
