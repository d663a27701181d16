"""The same picture on the rings of another centrality."""

import dataclasses

import numpy as np

from .._base.arrays import make_rng
from .._base.geometry import directions, on_rings
from .._base.runtime import show_progress
from .._fit.estimator import RadialEmbedding, recipe_of
from .._fit.measure import measure
from .._fit.separation import unpile
from .._fit.shared_groups import with_groups_of
from .._result.layout import Layout, record_of, wedge_numbers
from .polish import make_room


def on_other_rings(layout: Layout, estimator: RadialEmbedding) -> Layout:
    """Slide each node in or out to its ring under the estimator's centrality, and part equals."""
    recipe = recipe_of(estimator)._replace(diameter=2 * layout.scale.outer)
    recipe = with_groups_of(layout, recipe)
    with show_progress(estimator.verbose):
        problem = measure(recipe.reader.read(layout.network), recipe)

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
        _record=centrality.record(record_of(layout).choices),
    )
