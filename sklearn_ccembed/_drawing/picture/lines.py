"""Edges in a matplotlib picture: lines while they can be told apart, then an image."""

import numpy as np
from matplotlib.collections import LineCollection
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Line3DCollection

from ..._base.arrays import fixed_sample
from ..._base.runtime import chunks, kernel
from ..scene import Scene
from .text import Properties

# Counted in points along the edges. Past the first, SVG and PDF hold the lines as an image too.
_MOST_VECTOR_POINTS, _MOST_POINTS = 80_000, 300_000
_MOST_LINES, _MOST_VECTOR_LINES = 50_000, 20_000
_PIXELS, _MOST_DOTS = 1300, 1e8


def draw_edges(ax: Axes3D, scene: Scene, zoom: float) -> None:
    positions, edges = scene.positions, scene.edges
    count, curves = len(edges.first), edges.curves
    if not count:
        return
    if curves is None:
        curves = np.stack((positions[edges.first], positions[edges.second]), axis=1)
    n_points = count * curves.shape[1]
    if positions.shape[1] == 2 and (count > _MOST_LINES or n_points > _MOST_POINTS):
        return _draw_density(
            ax,
            curves,
            np.broadcast_to(edges.colors, (count, 4)),
            0.6 if edges.curves is not None else 1.3,
        )
    sample = np.sort(fixed_sample(count, _MOST_LINES))
    colors, widths = (x[sample] if len(x) > 1 else x for x in (edges.colors, edges.widths))
    style: Properties = {"colors": colors, "linewidths": widths * max(zoom, 0.6), "zorder": 2}
    style["rasterized"] = count > _MOST_VECTOR_LINES or n_points > _MOST_VECTOR_POINTS
    if positions.shape[1] == 3:
        ax.add_collection3d(Line3DCollection(list(curves[sample]), **style))
    else:
        ax.add_collection(LineCollection(list(curves[sample]), **style))


def _draw_density(
    ax: Axes3D, curves: np.ndarray, colors: np.ndarray, gamma: float, peak: float
) -> None:
    """Shade each pixel by how many edges pass it, in the mean of their colours."""
    extent = float(np.abs(curves).max()) * 1.002
    sums = np.zeros((_PIXELS, _PIXELS, 4), np.float32)
    length = np.linalg.norm(curves[:, 0] - curves[:, -1], axis=1).sum() / extent * _PIXELS / 2
    rate, opacity = min(1.0, _MOST_DOTS / (length + 1)), float(colors[:, 3].mean())
    for part in chunks(len(curves), 50_000):
        pixels = ((curves[part] / extent + 1) * ((_PIXELS - 1) / 2)).astype(np.float32)
        _trace(pixels, (colors[part] / [1, 1, 1, opacity]).astype(np.float32), rate, sums)
    shade = np.log1p(sums[..., 3])
    shade /= np.quantile(shade[shade > 0], 0.99) if shade.any() else 1
    sums[..., :3] /= np.maximum(sums[..., 3:], 1e-9)
    sums[..., 3] = peak * np.minimum(shade, 1) ** gamma
    image = (np.clip(sums, 0, 1) * 255).astype(np.uint8)
    ax.imshow(image, extent=(-extent, extent, -extent, extent), origin="lower", zorder=2)


@kernel
def _trace(curves: np.ndarray, colors: np.ndarray, rate: float, sums: np.ndarray) -> None:
    """Add dots along each curve, that many to a pixel, each shared among four pixels."""
    for edge in range(len(curves)):
        for k in range(curves.shape[1] - 1):
            x0, y0 = curves[edge, k, 0], curves[edge, k, 1]
            dx, dy = curves[edge, k + 1, 0] - x0, curves[edge, k + 1, 1] - y0
            length = np.sqrt(dx * dx + dy * dy)
            dots = 1 + int(length * rate)
            ink = colors[edge, 3] * length / dots
            for dot in range(dots):
                along = (dot + edge * 0.618034 % 1) / dots
                x, y = x0 + along * dx, y0 + along * dy
                i, j = int(x), int(y)
                for b in range(2):
                    for a in range(2):
                        share = ink * abs(1 - a - (x - i)) * abs(1 - b - (y - j))
                        for channel in range(3):
                            sums[j + b, i + a, channel] += share * colors[edge, channel]
                        sums[j + b, i + a, 3] += share
