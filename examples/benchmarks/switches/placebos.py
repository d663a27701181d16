"""Changes that only stir the noise. The judgement of a pass must find no gain in any of them."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .switch import Switch, original

NUDGE = 0.003


def nudged(target: str) -> tuple[str, float]:
    return target, original(target) + NUDGE


def other_random_numbers(seed: int) -> np.random.Generator:
    return np.random.default_rng([seed, 1])


# The target and the stand-in of each. The first three reach MDS, untangling and the map's wedges,
# and the last one reaches every layout.
PLACEBOS: dict[str, tuple[str, Any]] = {
    "relaxation": nudged("_mds.schedule.RELAXATION"),
    "jump-scatter": nudged("_fit.untangling.untangle._JUMP_SCATTER"),
    "barycentre-step": nudged("_map.polish._STEP"),
    "random-numbers": ("_base.arrays.make_rng", other_random_numbers),
}


def in_place_of(switch: Switch, placebo: str) -> Switch:
    """A placebo, to be judged by a pass's figure and options, on its first kind of graph."""
    target, stand_in = PLACEBOS[placebo]
    return switch._replace(target=target, stand_in=stand_in, graphs=switch.graphs[:1])


def placebos_for(switches: Iterable[Switch]) -> dict[str, Switch]:
    """Each placebo, once for each figure that the passes use."""
    by_figure = {switch.figure: switch for switch in switches}
    return {
        f"{placebo}, for {figure.__name__}": in_place_of(switch, placebo)
        for figure, switch in by_figure.items()
        for placebo in PLACEBOS
    }
