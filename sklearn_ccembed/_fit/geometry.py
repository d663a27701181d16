"""The radial constraint, and other geometry that the solvers share."""

from typing import NamedTuple

import numpy as np

TAU = 2 * np.pi
# The turn, in radians, at which an anchor's pull has halved.
_HALVING_TURN = 0.1


class Run(NamedTuple):
    """What a solver returns for one component."""

    positions: np.ndarray
    losses: list[float]
    converged: bool


class Anchor(NamedTuple):
    """Where nodes were before, and the share of each node's weight that pulls it back there."""

    positions: np.ndarray
    pull: np.ndarray

    def pull_at(self, positions: np.ndarray) -> np.ndarray:
        """The pull for the next sweep: firm against drift, but giving way to a real change."""
        if not len(self.pull):
            return self.pull
        # This is Cauchy's weight from robust regression: a node that has turned far is let go.
        turns = np.linalg.norm(directions(positions) - directions(self.positions), axis=1)
        return self.pull / (1 + np.square(turns / _HALVING_TURN))


NO_ANCHOR = Anchor(np.empty((0, 0)), np.empty(0))


class Constraints(NamedTuple):
    """What limits each node: its ring, and perhaps its old place and its wedge."""

    radii: np.ndarray
    anchor: Anchor | None = None
    limits: np.ndarray | None = None  # The first and last angle of each node.

    def in_units_of(self, unit: float) -> "Constraints":
        """The same constraints, with every length divided by unit."""
        anchor = self.anchor
        if anchor is not None:
            anchor = Anchor(anchor.positions / unit, anchor.pull)
        return Constraints(self.radii / unit, anchor, self.limits)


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
