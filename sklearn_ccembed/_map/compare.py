"""The same picture on the rings of another centrality."""

import dataclasses

import numpy as np

from .._base.arrays import make_rng
from .._base.runtime import show_progress
from .._estimators.base import RadialEmbedding
from .._estimators.sequence import measure_states
from .._layout import Layout, wedge_numbers
from .._measures.centrality import unit_of
from .._measures.radius import check_radii
from .._solvers.arrange.polish import make_room
from .._solvers.arrange.separation import unpile
from .._solvers.rings import directions, on_rings
from .choices import following_arrows


def on_other_rings(layout: Layout, template: RadialEmbedding) -> Layout:
    """Slide each node in or out to its ring under the template's centrality, and part ties."""
    network, is_map = layout.network, layout.style == "map"
    with show_progress(template.verbose):
        states = measure_states(
            following_arrows(template, [network]) if is_map else template,
            [network],
            2 * layout.scale.outer,
        )
    centrality = states.centralities[0]
    radii = check_radii(
        states.scale.radius_map.transform(centrality.values), centrality.values, network.nodes
    )
    points, numbers, limits = layout.positions, wedge_numbers(layout), None
    # A node at the very centre has no direction: it takes its wedge's, or its neighbours'.
    toward = network.adjacency @ directions(points)
    if numbers is not None:
        limits = np.array([wedge[1:] for wedge in layout.wedges])[numbers]
        toward = np.column_stack((np.cos(limits.mean(axis=1)), np.sin(limits.mean(axis=1))))
    positions = on_rings(
        np.where(layout.radii[:, None] > 1e-9 * layout.scale.outer, points, toward), radii
    )
    rng = make_rng(0)
    return dataclasses.replace(
        layout,
        positions=make_room(positions, limits, rng, True)
        if is_map
        else unpile(positions, limits, rng),
        radii=radii,
        centrality=centrality.values,
        centrality_name=centrality.name,
        scale=states.scale.for_reading(
            centrality.values,
            radii,
            np.zeros(2),
            unit_of(centrality.name, centrality.measure, len(radii)),
        ),
    )
