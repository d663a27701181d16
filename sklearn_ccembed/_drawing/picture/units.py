"""Between pixels, in which matplotlib measures, and points, in which sizes are given."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from numpy.typing import ArrayLike

_POINTS_PER_INCH = 72


def in_points(pixels: ArrayLike, artist: Artist) -> np.ndarray:
    assert artist.figure is not None
    return np.asarray(pixels) * _POINTS_PER_INCH / artist.figure.dpi


def pixels_per_point(renderer: RendererBase) -> float:
    return np.asarray(renderer.points_to_pixels(1.0)).item()


def axes_size(ax: Axes) -> np.ndarray:
    """The width and the height that the axes may fill, in points."""
    # While a figure is saved with a tight box, its bbox is the cut one, but its transform holds.
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return in_points(box.size, ax)
