"""What limits a node while a solver moves it."""

from typing import NamedTuple

import numpy as np

from .._base.geometry import directions

# The turn, in radians, at which an anchor's pull has halved.
_HALVING_TURN = 0.1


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
