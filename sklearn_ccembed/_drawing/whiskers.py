"""Each leader's range of rank, as a stretch of its own radius."""

import numpy as np

from .._base.geometry import angles_of, directions, widest_gap
from .._base.thresholds import N_RANKED
from .._result.layout import Layout, record_of, wedge_numbers
from .names import by_rank

# Half the length of the cap at each end, as a share of the outer radius.
_HALF_CAP = 0.011


def whiskers(layout: Layout) -> np.ndarray:
    """Segments, each of two points. A whisker runs between the rings of its two ranks."""
    n_dims = layout.positions.shape[1]
    if layout.rank_interval is None:
        return np.empty((0, 2, n_dims))
    rows, radii = _leaders_and_radii(layout, layout.rank_interval)
    rays = _rays(layout, rows)
    stems = layout.scale.centre + radii[:, :, None] * rays[:, None, :]
    stems = stems[radii[:, 0] != radii[:, 1]]
    if n_dims != 2:
        return stems
    across = directions(stems[:, 1] - stems[:, 0])[:, ::-1] * [-1, 1]
    half_caps = _HALF_CAP * layout.scale.outer * np.stack((-across, across), axis=1)
    return np.concatenate((stems, stems[:, :1] + half_caps, stems[:, 1:] + half_caps))


def rows_of_whiskers(layout: Layout) -> np.ndarray:
    """The node that each segment of a flat layout's whiskers belongs to."""
    if layout.rank_interval is None:
        return np.empty(0, np.intp)
    rows, radii = _leaders_and_radii(layout, layout.rank_interval)
    return np.tile(rows[radii[:, 0] != radii[:, 1]], 3)  # The stems, and then their two caps.


def _leaders_and_radii(layout: Layout, interval: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The leaders' rows, and for each the radii of its best and its worst rank."""
    resampling = record_of(layout).resampling
    top = N_RANKED if resampling is None else resampling.n_in_top
    ranked = by_rank(layout)
    rows = ranked[:top]
    return rows, layout.radii[ranked][interval[rows] - 1]


def _rays(layout: Layout, rows: np.ndarray) -> np.ndarray:
    """A node at the very centre has no ray: it takes its wedge's, or the one that is most free."""
    offsets = layout.positions[rows] - layout.scale.centre
    rays = directions(offsets)
    at_centre = np.linalg.norm(offsets, axis=1) <= 1e-9 * layout.scale.outer
    if not at_centre.any() or at_centre.all():
        return rays
    angle = widest_gap(angles_of(offsets[~at_centre]))
    if (numbers := wedge_numbers(layout)) is not None:
        wedge = layout.wedges[numbers[rows[at_centre][0]]]
        angle = (wedge.start + wedge.stop) / 2
    rays[at_centre] = 0
    rays[at_centre, :2] = np.cos(angle), np.sin(angle)
    return rays
