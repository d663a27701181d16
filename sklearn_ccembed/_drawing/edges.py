"""Which edges a picture shows, along which curves and in which colours."""

from typing import NamedTuple

import numpy as np

from .._layout import Layout
from .._network.network import simple_edges
from .colors import Theme, rgba_rows
from .style import Style


class Edges(NamedTuple):
    first: np.ndarray
    second: np.ndarray
    colors: np.ndarray  # RGBA for each, or one row for all.
    widths: np.ndarray  # In points: for each, or one for all.


def build_edges(layout: Layout, style: Style, theme: Theme) -> Edges:
    first, second, _ = simple_edges(layout.network)
    if not style.edges:
        first = second = first[:0]
    colors = rgba_rows(theme.edge)
    colors[:, 3] = opacity = _opacity(layout.positions, first, second)
    return Edges(first, second, colors, np.clip([2 * opacity], 0.35, 0.8))


def _opacity(positions: np.ndarray, first: np.ndarray, second: np.ndarray) -> float:
    """Fainter as the edges' total length grows against the size of the picture."""
    extent = np.abs(positions).max() or 1.0
    ink = np.linalg.norm(positions[first] - positions[second], axis=1).sum() / extent
    return float(np.clip(5.5 / np.sqrt(ink + 1), 0.03, 0.55))
