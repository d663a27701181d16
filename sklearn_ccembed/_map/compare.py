"""The same picture on the rings of another centrality."""

import dataclasses

import numpy as np

from .._base.arrays import make_rng
from .._base.geometry import directions, on_rings
from .._base.runtime import show_progress
from .._fit.centrality import CentralityLike
from .._fit.estimator import RadialEmbedding, stages_of
from .._fit.group import grouped_measure, measured_among
from .._fit.measure import measure, put_on_rings
from .._fit.separation import unpile
from .._input.source import read_for
from .._measures.brokers import held_groups
from .._measures.communities import Communities, find_communities
from .._measures.transformers import graph_of
from .._result.layout import Layout, has_communities, record_of, wedge_numbers
from .polish import make_room


def on_other_rings(layout: Layout, estimator: RadialEmbedding) -> Layout:
    """Slide each node in or out to its ring under the estimator's centrality, and part equals."""
    stages = stages_of(estimator)
    stages.centrality = _among_groups_of(layout, stages.centrality)
    source = read_for(estimator, layout.network)
    with show_progress(estimator.verbose):
        stages.prepare([source])
        problem = measure(source, stages.centrality, estimator, 2 * layout.scale.outer)
    put_on_rings(problem, estimator.radius)

    # A node at the very centre has no direction: it takes its wedge's, or its neighbours'.
    numbers = wedge_numbers(layout)
    if numbers is None:
        limits = None
        fallback = layout.network.adjacency @ directions(layout.positions)
    else:
        limits = np.array([(wedge.start, wedge.stop) for wedge in layout.wedges])[numbers]
        middles = limits.mean(axis=1)
        fallback = np.column_stack((np.cos(middles), np.sin(middles)))
    off_centre = layout.radii[:, None] > 1e-9 * layout.scale.outer
    positions = on_rings(np.where(off_centre, layout.positions, fallback), problem.radii)
    if layout.style == "map":
        positions = make_room(positions, limits, make_rng(0), gently=True)
    else:
        positions = unpile(positions, limits, make_rng(0))

    centrality = problem.centrality
    return dataclasses.replace(
        layout,
        positions=positions,
        radii=problem.radii,
        centrality=centrality.values,
        centrality_name=centrality.name,
        scale=problem.scale.for_reading(
            centrality.values, problem.radii, np.zeros(2), centrality.unit
        ),
        rank_interval=centrality.rank_interval,
        _record=centrality.record(record_of(layout).choices, record_of(layout).provenance),
    )


def _among_groups_of(layout: Layout, centrality: CentralityLike) -> CentralityLike:
    """A centrality that needs groups takes those of the layout's wedges."""
    network = layout.network
    measure = grouped_measure(centrality, network)
    if measure is None or measure.groups is not None:
        return centrality
    if layout.groups is None:
        return measured_among(Communities(), centrality, network)
    numbers = wedge_numbers(layout)
    if numbers is None or not has_communities(layout):
        return measured_among(layout.groups, centrality, network)
    grey = np.flatnonzero(np.array([wedge.label is None for wedge in layout.wedges])[numbers])
    if len(grey):  # A layout does not keep the small communities that share the grey wedge.
        small = find_communities(Communities(), graph_of(network).subgraph(grey))
        numbers[grey] = numbers.max() + 1 + small
    return measured_among(held_groups(numbers, network), centrality, network)
