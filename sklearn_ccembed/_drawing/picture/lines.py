"""Edges in a matplotlib picture: lines while they can be told apart, then an image."""

import numpy as np
from matplotlib.collections import LineCollection
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Line3DCollection

from ..._base.arrays import fixed_sample
from ..._base.runtime import chunks
from ..scene import Scene
from .text import Properties

_MOST_LINES, _MOST_VECTOR_LINES = 50_000, 20_000
_PIXELS, _MOST_DOTS = 1400, 2.5e7


def draw_edges(ax: Axes3D, scene: Scene) -> None:
    positions, (first, second, colors, widths) = scene.positions, scene.edges
    if not len(first):
        return
    if len(first) > _MOST_LINES and positions.shape[1] == 2:
        return _draw_density(ax, positions[first], positions[second], colors[0, :3])
    sample = fixed_sample(len(first), _MOST_LINES)
    style: Properties = {"colors": colors, "linewidths": widths, "zorder": 2}
    style["rasterized"] = len(first) > _MOST_VECTOR_LINES
    segments = list(np.stack((positions[first[sample]], positions[second[sample]]), axis=1))
    if positions.shape[1] == 3:
        ax.add_collection3d(Line3DCollection(segments, **style))
    else:
        ax.add_collection(LineCollection(segments, **style))


def _draw_density(ax: Axes3D, starts: np.ndarray, ends: np.ndarray, color: np.ndarray) -> None:
    """Shade each pixel by how many edges pass it, found from dots along them."""
    extent = max(np.abs(starts).max(), np.abs(ends).max())
    starts, ends = ((p / extent + 1) * (_PIXELS - 1e-2) / 2 for p in (starts, ends))
    lengths = np.linalg.norm(ends - starts, axis=1)
    rng = np.random.default_rng(0)
    dots = np.ceil(lengths * min(1.5, _MOST_DOTS / (lengths.sum() + 1))).astype(np.intp)
    counts = np.zeros(_PIXELS**2)
    for part in chunks(len(dots), len(dots) * 2e6 // (dots.sum() + 1)):
        n = dots[part]
        step = np.arange(n.sum()) - np.repeat(np.cumsum(n) - n - rng.random(len(n)), n)
        per_step = (ends[part] - starts[part]) / np.maximum(n, 1)[:, None]
        x, y = (
            (np.repeat(starts[part, k], n) + step * np.repeat(per_step[:, k], n)).astype(np.intp)
            for k in (0, 1)
        )
        counts += np.bincount(y * _PIXELS + x, minlength=_PIXELS**2)
    shade = np.log1p(counts).reshape(_PIXELS, _PIXELS)
    shade /= np.quantile(shade[shade > 0], 0.995) if shade.any() else 1
    image = np.empty((_PIXELS, _PIXELS, 4), np.float32)
    image[..., :3], image[..., 3] = color, 0.75 * np.minimum(shade, 1) ** 1.4
    ax.imshow(image, extent=(-extent, extent, -extent, extent), origin="lower", zorder=2)
