"""Very many edges as one image, in which a pixel is as strong as the edges that pass it."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ..._base.geometry import angles_of
from ..._base.kernels import kernel
from ..._base.runtime import chunks, map_on_threads
from ..edges import Edges

# The side of the image.
_PIXELS = 1300
# Past this many dots in all, every edge is dotted more thinly, which bounds the time.
_MOST_DOTS = 1e8
# Where this many edges have passed, the next ones are dotted more thinly, with stronger dots. A
# lower number is quicker, and gives more grain.
_THICK_INK = 12.0
# The ink of a directed edge grows by this much from source to target, round a mean of 1.
_RISE = 1.8
# This share of the inked pixels stay below full strength, judged from a sample of so many.
_UNSATURATED = 0.99
_SAMPLED_PIXELS = 100_000
# A kernel cannot be interrupted, so each call takes only so many edges.
_EDGES_PER_CALL = 50_000
# Multiples of the golden ratio spread evenly, so the dots of like edges fall between each other.
_GOLDEN = 0.618034


class _Tone(NamedTuple):
    """How the logarithm of a pixel's ink becomes its opacity."""

    gamma: float  # Below 1 it brings out lone edges, and above 1 it hides them.
    peak: float


_BUNDLES = _Tone(gamma=0.6, peak=0.85)
_BACKBONE = _Tone(gamma=1.3, peak=0.4)
_STRAIGHT = _Tone(gamma=1.3, peak=0.8)


def draw_density(ax: Axes, edges: Edges, curves: np.ndarray) -> None:
    """Shade each pixel by how many edges pass it, in the mean of their colours."""
    if edges.bundled:
        tone = _BUNDLES
    elif edges.thinned:
        tone = _BACKBONE
    else:
        tone = _STRAIGHT
    # A little wider than the curves, so that each dot has a pixel on both sides.
    extent = 1.004 * float(max(curves.max(), -curves.min()))
    image = _toned(_summed_ink(edges, curves, extent), tone)
    ax.imshow(image, extent=(-extent, extent, -extent, extent), origin="lower", zorder=2)


def _summed_ink(edges: Edges, curves: np.ndarray, extent: float) -> np.ndarray:
    """For each pixel, the red, green and blue weighted by ink, and then the ink itself."""
    inks = np.empty((len(curves), 4), np.float32)
    inks[:] = edges.colors
    inks[:, 3] *= edges.widths
    inks[:, 3] /= inks[:, 3].mean() or 1
    middle = (_PIXELS - 1) / 2
    per_unit = middle / extent
    total_length = np.linalg.norm(curves[:, 0] - curves[:, -1], axis=1).sum() * per_unit
    least_gap = max(1.0, float(total_length) / _MOST_DOTS)
    rise = _RISE if edges.arrows == "shade" else 0.0

    def trace(rows: np.ndarray) -> np.ndarray:
        sums = np.zeros((_PIXELS, _PIXELS, 4), np.float32)
        for part in chunks(len(rows), _EDGES_PER_CALL):
            pixels = curves[rows[part]].astype(np.float32, copy=False)
            pixels *= per_unit
            pixels += middle
            _trace(pixels, inks[rows[part]], least_gap, rise, sums)
        return sums

    # In the order of their directions, edges cross pixels that are still in the cache.
    order = np.argsort(angles_of(curves[:, 0] + curves[:, -1]))
    sums, other_half = map_on_threads(trace, np.array_split(order, 2))
    sums += other_half
    return sums


def _toned(sums: np.ndarray, tone: _Tone) -> np.ndarray:
    """An RGBA image of the sums."""
    ink = np.ascontiguousarray(sums[..., 3])
    shade = np.log1p(ink)
    inked = shade[shade > 0]
    if len(inked):
        shade /= np.quantile(inked[:: 1 + len(inked) // _SAMPLED_PIXELS], _UNSATURATED)
    to_bytes = 255 / np.maximum(ink, 1e-9)
    image = np.empty(sums.shape, np.uint8)
    for channel in range(3):
        image[..., channel] = np.minimum(sums[..., channel] * to_bytes, 255)
    image[..., 3] = 255 * tone.peak * np.minimum(shade, 1) ** tone.gamma
    return image


@kernel
def _trace(
    curves: np.ndarray, inks: np.ndarray, least_gap: float, rise: float, sums: np.ndarray
) -> None:
    """Add each curve to the sums, one segment at a time."""
    n_segments = curves.shape[1] - 1
    for edge in range(len(curves)):
        phase = edge * _GOLDEN % 1
        for k in range(n_segments):
            start = curves[edge, k]
            stop = curves[edge, k + 1]
            gap = max(least_gap, _thinnest_ink(start, stop, sums) / _THICK_INK)
            strength = 1 + rise * (k / n_segments - 0.5)
            _trace_segment(start, stop, inks[edge], strength, rise / n_segments, gap, phase, sums)


@kernel
def _thinnest_ink(start: np.ndarray, stop: np.ndarray, sums: np.ndarray) -> float:
    """The least ink that lies at the ends and the middle of a segment so far."""
    at_start = sums[np.uint32(start[1]), np.uint32(start[0]), 3]
    at_stop = sums[np.uint32(stop[1]), np.uint32(stop[0]), 3]
    middle_x = np.uint32((start[0] + stop[0]) / 2)
    middle_y = np.uint32((start[1] + stop[1]) / 2)
    return min(at_start, at_stop, sums[middle_y, middle_x, 3])


@kernel
def _trace_segment(
    start: np.ndarray,
    stop: np.ndarray,
    ink: np.ndarray,
    strength: float,
    rise: float,
    gap: float,
    phase: float,
    sums: np.ndarray,
) -> None:
    """Step along the segment's longer axis, and share each dot between two pixels (Wu, 1991).

    The dots lie ``gap`` pixels apart, and ``phase`` says where in that gap. The ink is multiplied
    by ``strength`` at the start, and by ``rise`` more at the stop.
    """
    steep = abs(stop[1] - start[1]) > abs(stop[0] - start[0])
    long_axis = int(steep)
    short_axis = 1 - long_axis
    run = stop[long_axis] - start[long_axis]
    if run == 0:
        return
    per_pixel = 1 / run
    drift = stop[short_axis] - start[short_axis]
    per_dot = ink[3] * gap * np.sqrt(1 + (drift * per_pixel) ** 2)
    low = min(start[long_axis], stop[long_axis])
    high = max(start[long_axis], stop[long_axis])
    place = (np.ceil(low / gap - phase) + phase) * gap
    while place < high:
        along = (place - start[long_axis]) * per_pixel
        aside = start[short_axis] + along * drift
        step = np.uint32(place + 0.5)
        near = np.uint32(aside)
        far = np.uint32(near + 1)
        amount = per_dot * (strength + rise * along)
        far_amount = amount * (aside - near)
        if steep:
            _add_ink(sums[step, near], ink, amount - far_amount)
            _add_ink(sums[step, far], ink, far_amount)
        else:
            _add_ink(sums[near, step], ink, amount - far_amount)
            _add_ink(sums[far, step], ink, far_amount)
        place += gap


@kernel
def _add_ink(pixel: np.ndarray, ink: np.ndarray, amount: float) -> None:
    single = np.float32(amount)
    pixel[0] += single * ink[0]
    pixel[1] += single * ink[1]
    pixel[2] += single * ink[2]
    pixel[3] += single
