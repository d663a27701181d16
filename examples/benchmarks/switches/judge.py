"""Whether a pass beats noise: a paired t-test, which stops as soon as its answer is clear.

A trial lays out one graph with one seed, with the pass and without it. Any change at all, however
harmless, sends a layout another way, so a few trials show a gain about as often as a loss.
"""

from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy import stats

from .switch import Switch, switched_off

# The mean gain that is worth a pass's code, as a share of the figure.
MIN_GAIN = 0.01
# A pass that acts only on some graphs may show nothing in fewer trials than this.
MIN_TRIALS_TO_FAIL = 12


class Rule(NamedTuple):
    """How much evidence a gain needs."""

    confidence: float  # Of the one-sided t-test at each look.
    looks: tuple[int, ...]  # The numbers of trials after which the gains are tested.


# The confidence is high since a pass has many chances: one at each look, on each kind of graph.
# Fewer than 12 trials cannot give it, whatever a t-test says: six tosses of a coin all fall one way
# once in 64 times.
STRICT = Rule(confidence=0.999, looks=(12, 24, 48, 96))


class Verdict(NamedTuple):
    """What the trials on one kind of graph showed."""

    beats_noise: bool
    gain: float  # The mean share of the figure that the pass takes away.
    error: float  # The standard error of that mean.
    n_trials: int


def gain(with_pass: float, without: float) -> float:
    """The difference as a share of the larger figure, so that no one trial outweighs the rest."""
    larger = max(with_pass, without)
    return (without - with_pass) / larger if larger else 0.0


def needed_gain(deviation: float, n_trials: int, confidence: float) -> float:
    """The least mean gain that is both worth having and unlikely to be chance."""
    chance = stats.t.ppf(confidence, n_trials - 1) * deviation / np.sqrt(n_trials)
    return max(MIN_GAIN, chance)


def judge(trial: Callable[[int], float], rule: Rule = STRICT) -> Verdict:
    """Run trials, each of which gives the gain for a seed, until the answer is clear."""
    gains: list[float] = []
    for n_trials in rule.looks:
        gains += [trial(seed) for seed in range(len(gains), n_trials)]
        mean = float(np.mean(gains))
        deviation = float(np.std(gains, ddof=1))
        error = deviation / n_trials**0.5
        if mean >= needed_gain(deviation, n_trials, rule.confidence):
            return Verdict(True, mean, error, n_trials)
        # Give up if even a hopeful estimate of the gain would fail at the last look.
        is_hopeless = mean + 1.5 * error < needed_gain(deviation, rule.looks[-1], rule.confidence)
        if is_hopeless and n_trials >= MIN_TRIALS_TO_FAIL:
            break
    return Verdict(False, mean, error, n_trials)


class Trials:
    """Runs trials, and shares the figures of the unchanged package between them."""

    def __init__(self, graph_of: Callable[[str, int], nx.Graph]) -> None:
        self.graph_of = graph_of
        self.unchanged: dict[tuple, float] = {}

    def gain(self, switch: Switch, kind: str, seed: int) -> float:
        """The gain from a pass, on the graph of this kind and seed."""
        graph = self.graph_of(kind, seed)
        options = switch.options or {}
        if switch.is_timed and seed == 0:  # Leave compiling out.
            switch.figure(graph, seed, **options)
            with switched_off(switch):
                switch.figure(graph, seed, **options)

        key = (switch.figure, repr(options), kind, seed)
        # The machine's speed drifts, so two times are compared only if they are taken together.
        if switch.is_timed or key not in self.unchanged:
            self.unchanged[key] = switch.figure(graph, seed, **options)
        with switched_off(switch):
            without = switch.figure(graph, seed, **options)
        return gain(self.unchanged[key], without)

    def verdict(self, switch: Switch, kind: str, rule: Rule = STRICT) -> Verdict:
        return judge(lambda seed: self.gain(switch, kind, seed), rule)
