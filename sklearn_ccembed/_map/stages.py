"""The steps of a fit that a map takes in its own way."""

import copy

from .._base.arrays import make_rng
from .._base.runtime import quietly
from .._base.thresholds import MOST_MINOR_SHARE
from .._fit import arrange, group
from .._fit.centrality import CentralityLike
from .._fit.constraints import Constraints
from .._fit.fitted import Fitted
from .._fit.problem import Problem
from .._fit.solve import Draft
from .._fit.stages import Stages
from .._fit.wedges.clusters import find_clusters
from .._fit.wedges.sizes import Standing, largest_leads, ranked_nodes
from .._graph.communities.structure import Evidence
from .._graph.graph import Graph
from .._input.source import GRAPH, Source
from .._measures.brokers import asks_for_communities, group_numbers, held_groups
from .._measures.centrality import PageRankCentrality
from .._measures.resampled import ResampledCentrality
from .._measures.tables import joins_nearest_rows
from .._measures.transformers import graph_of
from .._network.container import Network
from .._result.record import WEDGES, Choice
from . import polish
from .embedding import embed_neighbours
from .method import Method, choose_embedding, choose_method, least_cluttered
from .partition import as_branches, reason_for_parts
from .sheet import put_on_sheet_rings

# In a smaller network every node is named, and wedges would only cost room.
LEAST_NODES_FOR_WEDGES = 12


def _with_directed_pagerank(centrality: CentralityLike) -> CentralityLike:
    """Whoever asks a map of a directed network for PageRank by name means the directed kind."""
    if isinstance(centrality, ResampledCentrality):
        inner = _with_directed_pagerank(centrality.centrality)
        if inner is not centrality.centrality:
            return copy.copy(centrality).set_params(centrality=inner)
    is_pagerank = isinstance(centrality, str) and centrality == "pagerank"
    return PageRankCentrality(directed=True) if is_pagerank else centrality


class MapStages(Stages):
    """A map chooses its wedges and its solver, and ends with a polish."""

    style = "map"
    diameter = 2.0
    method: Method | None = None  # The states of a sequence share it.

    @property
    def chooses_groups(self) -> bool:
        """Only to a map does "auto" mean that. To the others it is an attribute's name."""
        return isinstance(self.groups, str) and self.groups == "auto"

    @property
    def is_flat(self) -> bool:
        return self.model.n_components == 2

    def check_groups(self) -> None:
        if not self.chooses_groups:
            super().check_groups()

    def prepare(self, sources: list[Source]) -> None:
        if all(source.network is not None and source.network.directed for source in sources):
            self.centrality = _with_directed_pagerank(self.centrality)
        if self.chooses_groups and self.is_flat:
            self._take_groups_of_centrality(sources)
        super().prepare(sources)

    def _take_groups_of_centrality(self, sources: list[Source]) -> None:
        """If it has groups of its own, the wedges show those."""
        first = sources[0].network
        measure = group.grouped_measure(self.centrality, first)
        if measure is None or measure.groups is None:
            return
        whole = self.union(sources)
        self.groups = measure.groups
        numbers = group_numbers(self.groups, whole)
        if asks_for_communities(self.groups, whole):
            self.communities = group.judged(numbers, whole)
        self.centrality = group.measured_among(held_groups(numbers, whole), self.centrality, first)

    def group_states(self, problems: list[Problem], whole: Network) -> None:
        super().group_states(problems, whole)
        graph = graph_of(whole)
        self.method = choose_method(graph, graph.components(), problems[0].in_wedges, self.solvers)

    def group_nodes(self, network: Network, graph: Graph, standing: Standing) -> group.Grouping:
        """With "auto", parts get wedges if they are communities, help, or served the centrality."""
        if self.chooses_groups and not self.is_flat:
            return group.no_wedges("not flat")
        if not self.chooses_groups or self.communities is not None:
            return super().group_nodes(network, graph, standing)
        if graph.n < LEAST_NODES_FOR_WEDGES:
            return group.no_wedges("few nodes", graph.n, LEAST_NODES_FOR_WEDGES)
        if not len(graph.indices):
            return group.no_wedges("no edges")
        labels, evidence = find_clusters(network, graph)
        reason: Evidence | None = evidence
        if not evidence.is_real:
            is_table = joins_nearest_rows(network)
            reason = None if is_table else reason_for_parts(graph, labels, evidence)
        if reason is None:
            return group.no_wedges(*evidence)
        found = labels, Choice(WEDGES, "communities", *reason)
        groups, choices = group.in_wedges(group.merged(found, graph, standing), graph, standing)
        if groups is not None and reason.verdict == "tree":
            groups = as_branches(groups, network)
        return groups, choices

    def find_communities(self, network: Network, graph: Graph) -> group.Found | None:
        if not self.chooses_groups:
            return super().find_communities(network, graph)
        labels, evidence = find_clusters(network, graph)
        return labels, Choice(WEDGES, "communities", *evidence)

    def plans_wedges_ahead(self, network: Network) -> bool:
        """Always, so that there is room for their names."""
        return True

    def place_nodes(self, problem: Problem, before: Fitted | None) -> Draft:
        """Finish a layout with each solver that is worth trying, which is most often one."""
        embedding = None
        if problem.source.kind != GRAPH:
            embedding = choose_embedding(problem, self.solvers)
            if embedding.reason == "sheet":
                put_on_sheet_rings(problem, self.model.radius)
        method = self.method or choose_method(
            problem.graph, problem.components, problem.in_wedges, self.solvers
        )
        drafts = [self.solve(problem, solver, before) for solver in method.solvers]
        for draft in drafts:
            self._arrange(draft, embedding.reason if embedding else None, method.keeps_shape)
        draft, self.method = least_cluttered(drafts, method)
        draft.problem.choices += tuple(filter(None, (self.method.choice, embedding)))
        return draft

    def _arrange(self, draft: Draft, kind_of_table: str | None, keeps_shape: bool) -> None:
        problem = draft.problem
        leads = largest_leads(ranked_nodes(problem.centrality.values), problem.components)
        arrange.pack_components(draft, least_share=1 - MOST_MINOR_SHARE if leads else 0.0)
        arrange.into_wedges(draft, by_stress=False)
        if kind_of_table == "table":
            arrange.turn_back(draft)
            constraints = Constraints(draft.problem.radii, draft.anchor, draft.limits)
            draft.positions = embed_neighbours(draft.positions, problem.graph, constraints)
        arrange.part_nodes(draft, self.model.min_separation)
        arrange.turn_back(draft)
        # The polish would move nodes together again that min_separation has parted.
        if self.is_flat and not self.model.min_separation:
            # Neighbour embedding has spaced a table's rows already, and a sheet has a shape.
            quietly(_polish, draft, kind_of_table in ("table", "sheet"), keeps_shape)


def _polish(draft: Draft, is_spaced: bool, keeps_shape: bool) -> None:
    """A map's last touches: branches side by side, room for each node, and fewer crossings."""
    graph = draft.problem.graph
    positions = draft.positions
    limits = draft.limits
    rng = make_rng(0)
    # Under MDS the order in a wedge is what stress has found, and stays.
    if is_spaced or draft.groups is None or limits is None or draft.solver.keeps_distances:
        draft.positions = polish.make_room(positions, limits, rng, gently=is_spaced or keeps_shape)
        return
    numbers = draft.groups.numbers
    positions = polish.order_by_barycentres(positions, graph, numbers, limits, draft.anchor)
    positions = polish.make_room(positions, limits, rng, gently=False)
    draft.positions = polish.untangle_wedges(positions, graph, limits, draft.anchor, rng)
