"""The repulsion of t-SNE between all pairs of nodes, in time near linear in their number.

It is the slope of a potential, the sum of 1 / (1 + distance^2) over all nodes. That sum is a
convolution, so it is computed on a grid by FFT. This is the particle-mesh method (Hockney and
Eastwood, 1981), which Linderman et al. (2019) brought to t-SNE.
"""

import numpy as np
from scipy import fft

from .._base.kernels import kernel

# A node's potential halves at distance 1. Cells finer than this keep no more neighbours.
_CELL = 0.7
# A slope is read from the cells round a node's own.
_MARGIN_CELLS = 2
# The radius of the largest disc whose grid is quick: 256 cells a side, at about 5 ms a step.
MOST_OUTER = 87.0


class Mesh:
    """A square grid over the disc of a given radius."""

    def __init__(self, outer: float) -> None:
        margins = 2 * _MARGIN_CELLS + 1
        wanted = int(np.ceil(2 * outer / _CELL)) + margins
        self.size = fft.next_fast_len(wanted, real=True)
        self.cell = 2 * outer / (self.size - margins)
        # An FFT joins opposite sides. On a grid of twice the size, nothing reaches round.
        steps = np.arange(2 * self.size)
        squares = np.square(self.cell * np.minimum(steps, 2 * self.size - steps))
        self.spectrum = fft.rfft2(1 / (1 + squares[:, None] + squares)).real.astype(np.float32)

    def repulsion(self, points: np.ndarray) -> np.ndarray:
        """For each point i, N sum_j w_ij^2 (x_i - x_j) / sum_kl w_kl, with w = 1 / (1 + d^2)."""
        size = self.size
        places = points / self.cell + (size - 1) / 2
        masses = np.zeros((size, size), np.float32)
        _deposit(places, masses)
        # One axis at a time, which spares the rows of the padding.
        waves = fft.fft(fft.rfft(masses, 2 * size), 2 * size, axis=0)
        waves *= self.spectrum
        potential = fft.irfft(fft.ifft(waves, axis=0, overwrite_x=True)[:size])
        slopes = np.empty_like(points)
        total = _read_slopes(places, potential, slopes)
        return slopes * (-len(points) / (2 * self.cell * total))


@kernel
def _deposit(places: np.ndarray, masses: np.ndarray) -> None:
    """Share each node among the four corners of its cell, by how near it is to each."""
    for node in range(len(places)):
        left = int(places[node, 0])
        low = int(places[node, 1])
        for x in range(left, left + 2):
            for y in range(low, low + 2):
                masses[x, y] += (1 - abs(places[node, 0] - x)) * (1 - abs(places[node, 1] - y))


@kernel
def _read_slopes(places: np.ndarray, potential: np.ndarray, slopes: np.ndarray) -> float:
    """Write down the slope at each node, for one cell. Returns the sum of their potentials.

    The shares are those of the deposit, so that a node does not push itself.
    """
    total = 0.0
    for node in range(len(places)):
        left = int(places[node, 0])
        low = int(places[node, 1])
        slope_x = 0.0
        slope_y = 0.0
        for x in range(left, left + 2):
            for y in range(low, low + 2):
                share = (1 - abs(places[node, 0] - x)) * (1 - abs(places[node, 1] - y))
                total += share * potential[x, y]
                slope_x += share * (potential[x + 1, y] - potential[x - 1, y])
                slope_y += share * (potential[x, y + 1] - potential[x, y - 1])
        slopes[node, 0] = slope_x / 2
        slopes[node, 1] = slope_y / 2
    return total
