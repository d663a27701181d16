"""The course of a fit.

    Source --measure--> Problem --group--> Problem --solve--> Draft --arrange--> Draft

``measure`` finds each node's ring, and ``group`` its wedge. ``solve`` finds the angles of each
component alone, and ``arrange`` makes one picture of them. Each has a module of its name.
"""

import copy
from collections.abc import Iterator

import numpy as np
from sklearn.base import BaseEstimator

from .._base.arrays import make_rng
from .._graph.graph import Graph
from .._input.source import GRAPH, Source
from .._measures.brokers import asks_for_communities, group_numbers, held_groups
from .._measures.communities import Communities
from .._measures.transformers import graph_of
from .._network.build import union_of
from .._network.container import Network, with_matrix
from .._network.states import as_states
from .._result.record import SOLVER, WEDGES, Choice
from .._rings.maps import LogRadius
from .._rings.scale import is_in_given_units
from . import arrange, group
from .centrality import with_fitted_model
from .copies import with_copies, without_copies
from .fitted import Fitted, Memory
from .measure import measure, measure_states, put_on_old_rings, put_on_rings, put_on_shared_rings
from .problem import Problem
from .solve import Draft, solve
from .solver import Solver
from .wedges.sizes import Standing, standing_of, with_plan

# So many states of a sequence, evenly spread, have a say in its FittedRadius.
_MAX_TRIALS = 6


class Stages:
    """One fit of a model, which is an estimator. A map puts steps of its own in place of some."""

    style = "plain"
    diameter: float | None = None  # Of the outer ring. By default the largest dissimilarity.

    def __init__(self, model: BaseEstimator, *solvers: Solver) -> None:
        self.model = model
        self.solvers = solvers
        # These two parameters can depend on each other: see prepare.
        self.centrality = model.centrality
        self.groups = model.groups
        self.communities: group.Found | None = None  # If the centrality needed them first.
        self.check_groups()

    def check_groups(self) -> None:
        if self.model.n_components == 1 and self.groups is not None:
            raise ValueError("groups need angles, so n_components must be 2 or more, not 1.")

    def run(self, source: Source, y: object, before: Fitted | None) -> Draft:
        """Lay out one input. before is the last fit, in a warm start."""
        self.centrality = with_fitted_model(self.centrality, source, y, self.model.random_state)
        self.prepare([source])
        problem = measure(source, self.centrality, self.model, self.diameter)
        if before is not None and before.has_scale_for(problem.centrality, self.model):
            put_on_old_rings(problem, self.model.radius, before, self.counts_degrees())
        else:
            put_on_rings(problem, self.model.radius, bool(self.model.min_separation))
        self.add_groups(problem)
        return self.lay_out(problem, before)

    def prepare_states(self, sources: list[Source]) -> Iterator[Problem]:
        """The states of a changing network, on shared rings and in their wedges."""
        if sources[0].kind != GRAPH:  # A model is fitted once, so that its scores can be compared.
            seed = self.model.random_state
            self.centrality = with_fitted_model(self.centrality, sources[0], None, seed)
        self.prepare(sources)
        problems = measure_states(sources, self.centrality, self.model, self.diameter)
        put_on_shared_rings(problems, self.model.radius, self.counts_degrees())
        if problems[0].scale.can_be_learnt:
            self.learn_shared_rings(problems)
        states = as_states([problem.network for problem in problems], one_scale=len(sources) > 1)
        for problem, state in zip(problems, states):
            problem.network = state
        self.group_states(problems, union_of(states))
        # Taken off the list, so that a state's distances go once it has been laid out.
        while problems:
            yield problems.pop(0)

    # Measuring

    def prepare(self, sources: list[Source]) -> None:
        """Refuse what is hopeless, and give a centrality that needs groups those of the wedges."""
        for source in sources:
            for solver in self.solvers:
                solver.check(source)
        first = sources[0].network
        measure = group.grouped_measure(self.centrality, first)
        if measure is None or measure.groups is not None:
            return
        whole = self.union(sources)
        graph = graph_of(whole)
        found = self.find_communities(whole, graph)
        if found is not None:
            # Until the centrality is known, degree says who matters.
            standing = standing_of(graph.degrees().astype(np.float64), graph.components())
            self.communities = group.merged(found, graph, standing)
            groups = held_groups(self.communities[0], whole)
        elif self.groups is None or self.plans_wedges_ahead(whole):
            groups = held_groups(group_numbers(self.groups, whole), whole)
        else:  # Each state of a sequence has wedges of its own.
            groups = self.groups
        self.centrality = group.measured_among(groups, self.centrality, first)

    def union(self, sources: list[Source]) -> Network:
        networks = [source.to_network(self.model.n_jobs) for source in sources]
        return networks[0] if len(networks) == 1 else union_of(networks)

    def counts_degrees(self) -> bool:
        """Whether the layout will be drawn as a map, whose rings give degrees as counts.

        Plain layouts, and radius maps that read the values themselves, keep to degree / (N - 1).
        """
        radius = self.model.radius
        if is_in_given_units(radius):
            return False
        fills_disc = radius in ("auto", "log") or isinstance(radius, LogRadius)
        by_name = isinstance(self.groups, str) and self.groups == "communities"
        return self.style == "map" or fills_disc or by_name or isinstance(self.groups, Communities)

    # Grouping

    def add_groups(self, problem: Problem) -> None:
        """Add the groups to a problem, and the reasons for them."""
        if self.groups is None:
            problem.choices += (Choice(WEDGES, "none", "asked"),)
            return
        standing = standing_of(problem.centrality.values, problem.components)
        network = with_matrix(problem.network, problem.source.matrix)
        problem.groups, choices = self.group_nodes(network, problem.graph, standing)
        problem.choices += choices

    def group_states(self, problems: list[Problem], whole: Network) -> None:
        if self.plans_wedges_ahead(whole):
            group.group_together(problems, whole, self.group_nodes)
        else:
            for problem in problems:
                self.add_groups(problem)

    def group_nodes(self, network: Network, graph: Graph, standing: Standing) -> group.Grouping:
        if self.groups is None:
            return group.no_wedges("asked")
        if self.communities is not None:
            return group.in_wedges(self.communities, graph, standing)
        found = self.find_communities(network, graph)
        if found is not None:
            return group.in_wedges(group.merged(found, graph, standing), graph, standing)
        groups = group.given_groups(self.groups, network)
        if self.plans_wedges_ahead(network):
            groups = with_plan(groups, graph, standing)
        return groups, (Choice(WEDGES, "groups", "asked"),)

    def find_communities(self, network: Network, graph: Graph) -> group.Found | None:
        """None unless the groups are to be found."""
        if not asks_for_communities(self.groups, network):
            return None
        return group.found_on_request(self.groups, network, graph, self.model.random_state)

    def plans_wedges_ahead(self, network: Network) -> bool:
        """Otherwise they follow the solver's layout."""
        return asks_for_communities(self.groups, network)

    # Solving and arranging

    def lay_out(self, problem: Problem, before: Fitted | None) -> Draft:
        """Copies of a row get one place, unless the user asked for a gap between all nodes."""
        if self.model.min_separation:
            return self.place_nodes(problem, before)
        return with_copies(self.place_nodes(without_copies(problem), before))

    def place_nodes(self, problem: Problem, before: Fitted | None) -> Draft:
        (solver,) = self.solvers
        problem.choices += (Choice(SOLVER, solver.name, "asked"),)
        draft = self.solve(problem, solver, before)
        arrange.pack_components(draft)
        arrange.into_wedges(draft, by_stress=solver.keeps_distances and not solver.follows_paper)
        arrange.part_nodes(draft, self.model.min_separation)
        arrange.turn_back(draft)
        return draft

    def solve(self, problem: Problem, solver: Solver, before: Fitted | None) -> Draft:
        memory: Memory | None = None
        if before is not None:
            memory = before.memory_of(problem.network.nodes, self.model.n_components)
        draft = solve(problem, solver, memory, make_rng(self.model.random_state))
        arrange.finish_alone(draft)
        return draft

    def learn_shared_rings(self, states: list[Problem]) -> None:
        """Fit one FittedRadius to trial layouts of some states, before any is laid out."""
        solver = self.solvers[0]
        trials = []
        for state in states[:: 1 + len(states) // _MAX_TRIALS]:
            trial = copy.copy(state)
            trial.learns_rings = True
            trials.append(solve(trial, solver, None, make_rng(self.model.random_state)))
        solver.learn_rings(trials, in_wedges=False)
        for state in states:
            state.put_on(trials[0].problem.scale._replace(units=state.scale.units))
