"""Centrality-constrained MDS of one component: the paper's Algorithms 1 and 2.

The paper sweeps from a random start. But nodes on their rings cannot pass each other, so that
mostly ends in a poor local minimum. By default a run therefore has three stages: a layout without
the rings, annealing on the rings, and the paper's sweeps to the end.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from sklearn.base import BaseEstimator

from .._base.geometry import best_rotation, on_rings, snap
from .._base.runtime import progress, quietly, run_tasks
from .._fit.constraints import Constraints
from .._fit.solver import Component, Run
from .._fit.start import START_PIVOTS, centre_of, draw_pivots, pivot_mds
from .schedule import RELAXATION, Schedule, count_starts, free_sweeps_to_rest
from .sweep import BALL, FREE, MEASURE, SPHERE, Sweeper
from .terms import Terms

# Turned copies of one layout differ by rounding alone: by this share of their cost, or by this
# much for each pair of nodes.
_RELATIVE_ROUNDING = 1e-7
_ROUNDING_PER_PAIR = 1e-9
# A loosened warm start must save this share of the cost, for each unit of stability.
_LOOSENING_MARGIN = 0.04
# Restarts add this much noise to a start of unit size: enough to reach another minimum.
_RESTART_NOISE = 0.5
# The annealing's noise is at most this many typical edges long. More would knot paths and meshes.
_MOST_NOISE_EDGES = 4
# The sweeps without noise before and after annealing, which make the two costs comparable.
_SWEEPS_BEFORE = 4
_SWEEPS_AFTER = 3
# Annealing is undone unless it saves this share of the cost. That keeps regular shapes regular.
_LEAST_ANNEALING_GAIN = 1e-3


def best_run(
    terms: Terms, component: Component, schedule: Schedule, model: BaseEstimator, seeds: list[int]
) -> Run:
    """Run once for each seed, and keep the first layout whose cost is about the least."""
    single_run = partial(_single_run, terms, component, schedule, model)
    if len(seeds) == 1:
        return single_run(seeds[0], is_restart=False)
    tasks = [(seed, k > 0) for k, seed in enumerate(seeds)]
    runs = list(run_tasks(partial(quietly, single_run), tasks, model.n_jobs, "restarts"))

    margin = _RELATIVE_ROUNDING
    if component.anchor is not None:
        margin = _LOOSENING_MARGIN * component.anchor.pull.max()
    rounding = _ROUNDING_PER_PAIR * len(component.radii) ** 2 * _cost_unit(terms)
    good_enough = min(run.losses[-1] for run in runs) * (1 + margin) + rounding
    return next(run for run in runs if run.losses[-1] <= good_enough)


def _length_unit(terms: Terms, radii: np.ndarray, rescale: bool) -> float:
    """The length that is 1 in the sweeps. If the scale is refitted, only ratios of radii matter."""
    if rescale:
        return radii.max() or 1.0
    return terms.unit


def _cost_unit(terms: Terms) -> float:
    """What turns a sweeper's cost into the unit of the caller's dissimilarities."""
    return terms.unit ** (2 - terms.power)


def _single_run(
    terms: Terms,
    component: Component,
    schedule: Schedule,
    model: BaseEstimator,
    seed: int,
    is_restart: bool,
) -> Run:
    rng = np.random.default_rng(seed)
    start = component.start
    on_sphere = model.constraint == "sphere"
    unit = _length_unit(terms, component.radii, model.rescale)
    rings, anchor, _ = Constraints(component.radii, component.anchor).in_units_of(unit)

    from_pivots = isinstance(start, str) and start == "pivot"
    if isinstance(start, np.ndarray):
        positions = start / unit
        if is_restart:
            positions = _loosened(terms, positions, rings, schedule)
    elif from_pivots:
        rings = snap(rings)
        positions = _pivot_start(terms, model.n_components, rng, is_restart)
        positions = _without_rings(terms, positions, rings, schedule)
    else:
        positions = rng.standard_normal((len(rings), model.n_components)) / terms.unit
    if model.rescale or from_pivots:
        positions = on_rings(positions, rings)

    # The paper's sweeps take one node at a time, and only then is the exact cost known.
    exact_loss = terms.exact and (terms.dtype == np.float64 or not model.rescale)
    beyond_paper = model.rescale and on_sphere
    in_lanes = beyond_paper and not exact_loss
    sweeper = Sweeper(terms, positions, Constraints(rings, anchor), in_lanes)
    if model.rescale:
        sweeper.sweep(MEASURE)
        sweeper.refit_scale()
    if beyond_paper and from_pivots:
        _anneal(sweeper, schedule, rng)
    sweeper.exact_loss = exact_loss
    losses, converged = _converge(sweeper, schedule.final_sweeps, model)

    positions = sweeper.positions.astype(np.float64) * unit
    if on_sphere:
        positions = on_rings(positions, component.radii)
    return Run(positions, losses, converged)


def _converge(sweeper: Sweeper, max_sweeps: int, model: BaseEstimator) -> tuple[list[float], bool]:
    """Sweep until the layout rests. Return the cost after each sweep, and whether it did."""
    mode = BALL
    relaxation = 1.0
    if model.constraint == "sphere":
        mode = SPHERE
        if model.rescale:
            relaxation = RELAXATION
    threshold = model.tol * float(np.linalg.norm(sweeper.radii))
    losses = []
    for _ in progress(range(max_sweeps), "sweeps on the rings"):
        change = sweeper.sweep(mode, relaxation)
        if model.rescale:
            sweeper.refit_scale()
        losses.append(sweeper.loss() * _cost_unit(sweeper.terms))
        if model.tol > 0 and change <= threshold:
            return losses, True
    return losses, False


def _anneal(sweeper: Sweeper, schedule: Schedule, rng: np.random.Generator) -> None:
    """Sweep under fading noise, which lets nodes slip past each other out of poor minima."""
    if not schedule.annealed_sweeps:
        return

    def settle(sweeps: int, relaxation: float) -> float:
        for _ in range(sweeps):
            sweeper.sweep(SPHERE, relaxation)
            sweeper.refit_scale()
        return sweeper.loss()

    loss_before = settle(_SWEEPS_BEFORE, RELAXATION)
    before = sweeper.positions.copy()
    scale_before = sweeper.scale

    first, second = sweeper.terms.graph.edges()
    typical_edge = np.median(np.linalg.norm(before[first] - before[second], axis=1))
    amplitudes = np.minimum(schedule.noise * sweeper.radii, _MOST_NOISE_EDGES * typical_edge)
    temperatures = np.linspace(1, 0, schedule.annealed_sweeps, endpoint=False)
    for temperature in progress(temperatures, "annealing"):
        noise = temperature * amplitudes[:, None] * rng.standard_normal(before.shape, np.float32)
        sweeper.place(on_rings(sweeper.positions + noise, sweeper.radii))
        settle(1, schedule.annealed_relaxation)

    if settle(_SWEEPS_AFTER, RELAXATION) > loss_before * (1 - _LEAST_ANNEALING_GAIN):
        sweeper.place(before)
        sweeper.scale = scale_before


def _pivot_start(
    terms: Terms, n_components: int, rng: np.random.Generator, is_restart: bool
) -> np.ndarray:
    """Classical scaling from a few of the targets."""
    if terms.exact:
        columns = terms.deltas[:, draw_pivots(terms.graph.n, START_PIVOTS, rng)]
    else:
        columns = terms.deltas[:, :START_PIVOTS]
    positions = pivot_mds(columns, n_components, rng)
    if is_restart:
        positions += _RESTART_NOISE * rng.standard_normal(positions.shape)
    return positions


def _loosened(
    terms: Terms, positions: np.ndarray, radii: np.ndarray, schedule: Schedule
) -> np.ndarray:
    """Take an old layout off the rings for a while, to follow new shortcuts and a new centre."""
    longer = schedule._replace(free_sweeps=2 * schedule.free_sweeps)
    loose = _without_rings(terms, positions, radii, longer)
    loose = on_rings(loose, radii)
    return loose @ best_rotation(loose, positions)


def _without_rings(
    terms: Terms, positions: np.ndarray, radii: np.ndarray, schedule: Schedule
) -> np.ndarray:
    """Lower the stress without constraints, then centre the layout on the most central nodes."""
    sweeper = Sweeper(terms, positions, Constraints(radii))
    sweeper.sweep(MEASURE)
    sweeper.refit_scale()
    sweeper.place(positions * sweeper.scale)
    sweeper.scale = 1.0
    for _ in progress(range(schedule.free_sweeps), "free sweeps"):
        sweeper.sweep(FREE, schedule.free_relaxation)
    return sweeper.positions - centre_of(sweeper.positions, radii)


def free_layouts(
    terms: Terms, positions: np.ndarray, rng: np.random.Generator
) -> Iterator[np.ndarray]:
    """Layouts without rings that have come to rest: from these positions, and from new starts."""
    n, n_components = positions.shape
    schedule = Schedule(free_sweeps=free_sweeps_to_rest(n), free_relaxation=RELAXATION)
    no_rings = np.zeros(n)
    yield _without_rings(terms, positions / (np.abs(positions).max() or 1), no_rings, schedule)
    for number in range(count_starts(n, branching=False)):
        start = _pivot_start(terms, n_components, rng, is_restart=number > 0)
        yield _without_rings(terms, start, no_rings, schedule)
