"""Copies of one row are laid out as one node, and then all take its place.

Left in, they would hold each other fast wherever they began, and be parted again to make room.
"""

import copy
import functools
from dataclasses import replace

import numpy as np
from scipy import sparse

from .._graph.graph import Graph
from .._input.copies import first_equals
from .._network.container import Details, Network, details, with_details
from .problem import Merged, Problem
from .solve import Draft


def without_copies(problem: Problem) -> Problem:
    """The problem with one node for the copies that share a ring and a wedge."""
    originals = details(problem.network).originals
    if originals is None:
        return problem
    groups = problem.groups
    traits = [originals, problem.centrality.values]
    if groups is not None:
        traits.append(groups.numbers)
    firsts = first_equals(zip(*(trait.tolist() for trait in traits)))
    if firsts is None:
        return problem
    rows, places = np.unique(firsts, return_inverse=True)

    fewer = copy.copy(problem)
    fewer.merged = Merged(problem, rows, places)
    fewer.network = _network_among(problem.network, rows)
    fewer.graph = _contracted(problem.graph, places)
    fewer.components = fewer.graph.components()
    fewer.distances = functools.cache(lambda: problem.distances().part(rows))
    fewer.centrality = problem.centrality._replace(values=problem.centrality.values[rows])
    fewer.radii = problem.radii[rows]
    if problem.source.matrix is not None:
        fewer.source = replace(problem.source, matrix=problem.source.matrix[np.ix_(rows, rows)])
    if groups is not None:
        fewer.groups = groups._replace(labels=groups.labels[rows], numbers=groups.numbers[rows])
    return fewer


def with_copies(draft: Draft) -> Draft:
    """The finished layout of such a problem, for all rows."""
    fewer = draft.problem
    if fewer.merged is None:
        return draft
    whole, _, places = fewer.merged
    problem = copy.copy(whole)
    problem.scale = fewer.scale
    problem.radii = fewer.radii[places]
    problem.choices = fewer.choices
    groups = whole.groups
    if groups is not None and draft.groups is not None:
        groups = groups._replace(plan=draft.groups.plan)
    return replace(
        draft,
        problem=problem,
        groups=groups,
        positions=draft.positions[places],
        unpacked=draft.unpacked[places],
        distinct=draft,
    )


def _network_among(network: Network, rows: np.ndarray) -> Network:
    """What the solving stages read of a table's network."""
    kept = details(network)
    graph = Graph.of(network.adjacency, kept.lengths).subgraph(rows)
    fewer = Details(
        lengths=graph.lengths,
        features=None if kept.features is None else kept.features[rows],
        metric=kept.metric,
    )
    return with_details(Network([network.nodes[row] for row in rows], graph.matrix()), fewer)


def _contracted(graph: Graph, places: np.ndarray) -> Graph:
    """No subgraph would do, since an edge that joins two clusters may end at any copy."""
    n = places.max() + 1
    first = places[graph.rows()]
    second = places[graph.indices]
    apart = np.flatnonzero(first != second)
    entries = apart[np.unique(first[apart] * n + second[apart], return_index=True)[1]]
    indptr = np.searchsorted(first[entries], np.arange(n + 1))
    adjacency = sparse.csr_array((graph.strengths[entries], second[entries], indptr), (n, n))
    return Graph.of(adjacency, graph.lengths[entries] if graph.weighted else None)
