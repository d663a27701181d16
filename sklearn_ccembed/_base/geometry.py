"""Points on rings: their directions, angles and turns."""

import numpy as np

TAU = 2 * np.pi


def directions(positions: np.ndarray) -> np.ndarray:
    """Unit vectors; the first axis for a point at the origin."""
    norms = np.sqrt(np.einsum("ij,ij->i", positions, positions))
    result = positions / np.where(norms > 0, norms, 1)[:, None]
    result[norms == 0, 0] = 1
    return result


def on_rings(positions: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Move each point along its ray to its radius."""
    return directions(positions.astype(np.float64, copy=False)) * radii[:, None]


def angles_of(positions: np.ndarray) -> np.ndarray:
    """The angle in the plane of the first two axes."""
    return np.arctan2(positions[:, 1], positions[:, 0])


def with_angles(positions: np.ndarray, angles: np.ndarray) -> np.ndarray:
    """Turn each point, in the plane of the first two axes, to the given angle."""
    lengths = np.hypot(positions[:, 0], positions[:, 1])
    result = positions.copy()
    result[:, 0] = lengths * np.cos(angles)
    result[:, 1] = lengths * np.sin(angles)
    return result


def wrap(angles: np.ndarray) -> np.ndarray:
    """The same angles, between -pi and pi."""
    return (angles + np.pi) % TAU - np.pi


def widest_gap(angles: np.ndarray) -> float:
    """The angle in the middle of the widest empty sector."""
    ordered = np.sort(angles % TAU)
    gaps = np.diff(ordered, append=ordered[0] + TAU)
    widest = np.round(gaps, 9).argmax()  # Of gaps that differ by rounding alone, the first.
    return float(ordered[widest] + gaps[widest] / 2)


def ranks(values: np.ndarray) -> np.ndarray:
    """Evenly spaced numbers between 0 and 1, in the order of the values."""
    result = np.empty(len(values))
    result[np.argsort(values, kind="stable")] = (np.arange(len(values)) + 0.5) / len(values)
    return result


def best_rotation(positions: np.ndarray, target: np.ndarray) -> np.ndarray:
    """The rotation or reflection about the origin that takes positions nearest to target.

    This is the orthogonal Procrustes problem, solved as by Schönemann (1966).
    """
    left, _, right = np.linalg.svd(positions.T @ target)
    return left @ right


def snap(values: np.ndarray) -> np.ndarray:
    """Round to single precision.

    Solvers amplify the last bits of their input, which differ with the unit of length and with the
    number of BLAS threads. Without those bits, equal problems get equal pictures.
    """
    return values.astype(np.float32, copy=False).astype(values.dtype, copy=False)
