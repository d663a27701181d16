"""Spacing the nodes' directions evenly, in the order that they have.

Plain LLE (Roweis and Saul, 2000) asks for unit covariance, which keeps its layout open. The paper
puts the rings in place of that constraint, and its sweeps fold the layout onto a few rays.
Spreading opens it again.
"""

import numpy as np
from scipy import special

from .._base.geometry import TAU, angles_of, best_rotation, directions, ranks
from .._base.intrinsics import prefetch
from .._base.kernels import kernel
from .._base.runtime import chunks, map_on_threads

# A sort key holds a node's angle, in steps of 2^-31 radians, above this many bits for its row.
_ROW_BITS = 28
_STEPS_PER_RADIAN = 2**31
# A thread computes this many angles at a time.
_BLOCK_NODES = 50_000
# A row is asked for this many steps before it is needed.
_PREFETCH_AHEAD = 32
# On a sphere: the random frames tried in one spreading, and the points of the table of quantiles.
_FRAMES = 2
_QUANTILES = 257


def even_circle(n: int, dtype: np.dtype) -> np.ndarray:
    """n points at equal steps round the unit circle."""
    angles = np.linspace(0, TAU, n, endpoint=False)
    return np.column_stack((np.cos(angles), np.sin(angles))).astype(dtype)


def spread_directions(
    positions: np.ndarray, radii: np.ndarray, circle: np.ndarray, seed: int
) -> np.ndarray:
    """The positions with even directions. circle is even_circle's, for as many nodes.

    The result is turned to fit the positions best, or the sweeps would never come to rest.
    """
    n, dims = positions.shape
    if dims == 1:
        return positions
    if dims > 2:
        even = _fill_sphere(directions(positions), np.random.default_rng(seed))
        return (even @ best_rotation(even, positions) * radii[:, None]).astype(positions.dtype)

    # Sorting angles with the row in their low bits is several times quicker than argsort.
    keys = np.arange(n)

    def add_angles(part: slice) -> None:
        steps = (angles_of(positions[part]) * _STEPS_PER_RADIAN).astype(np.int64)
        keys[part] |= steps << _ROW_BITS

    map_on_threads(add_angles, chunks(n, _BLOCK_NODES))
    keys.sort()
    result = np.empty_like(positions)
    _fill_circle(keys, circle, positions, radii, result)
    return result


@kernel
def _fill_circle(
    keys: np.ndarray, circle: np.ndarray, positions: np.ndarray, radii: np.ndarray, out: np.ndarray
) -> None:
    """Give the k-th node in angular order the k-th point of the circle, turned to fit best."""
    n = len(keys)
    row_mask = 2**_ROW_BITS - 1
    for k in range(n):
        prefetch(out, keys[min(k + _PREFETCH_AHEAD, n - 1)] & row_mask)
        node = keys[k] & row_mask
        out[node, 0] = circle[k, 0]
        out[node, 1] = circle[k, 1]

    # In the plane, the best rotation has the angle of the summed dot and cross products.
    dot = cross = 0.0
    for node in range(n):
        dot += out[node, 0] * positions[node, 0] + out[node, 1] * positions[node, 1]
        cross += out[node, 0] * positions[node, 1] - out[node, 1] * positions[node, 0]
    turn = np.arctan2(cross, dot)
    cosine = np.cos(turn)
    sine = np.sin(turn)
    for node in range(n):
        x = out[node, 0] * radii[node]
        y = out[node, 1] * radii[node]
        out[node, 0] = cosine * x - sine * y
        out[node, 1] = sine * x + cosine * y


def _fill_sphere(points: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Give each coordinate, in random frames, the distribution that it has on a full sphere."""
    n, dims = points.shape
    # That distribution is a symmetric beta distribution, stretched to run from -1 to 1.
    grid = np.linspace(0, 1, _QUANTILES)
    shape = (dims - 1) / 2
    quantiles = 2 * special.betaincinv(shape, shape, grid) - 1
    points = points + 1e-6 * rng.standard_normal(points.shape)  # Equal points must part.
    for _ in range(_FRAMES):
        # Whitening opens a layout that is nearly flat; ranks alone would take many frames.
        values, vectors = np.linalg.eigh(points.T @ points)
        whiten = vectors / np.sqrt(np.maximum(values, 1e-9 * n)) @ vectors.T
        frame = np.linalg.qr(rng.standard_normal((dims, dims)))[0]
        points = directions(points @ (whiten @ frame))
        points = np.column_stack([np.interp(ranks(axis), grid, quantiles) for axis in points.T])
        points = directions(points) @ frame.T
    return points
