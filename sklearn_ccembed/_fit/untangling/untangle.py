"""Turns along the rings that trade a little stress, or closeness, for fewer crossings.

This is simulated annealing on the criteria of Davidson and Harel (1996): crossings, nodes near
edges, and nodes near each other. A move turns one node along its ring.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from ..._base.geometry import TAU, angles_of, on_rings, snap, wrap
from ..._base.runtime import chunks, map_on_threads, progress
from ..._graph.crossings import crossings_per_edge
from ..._graph.graph import Graph
from ..budgets import Effort
from ..constraints import Constraints
from .nearest import drawn_neighbourhoods
from .turns import PRICES, Real, blank_sample, turn_nodes

# A fall of 1% in crossings is worth this many percent of stress.
_PRICE = 0.1
# This many are added to any count of crossings, so that the last few are not worth any stress.
CROSSINGS_FLOOR = 10
# What a node on an edge, and a node on a node, cost in crossings where a stress is kept.
_TOUCH = 2.2
_OVERLAP = 1.5
# In a dense picture any move changes many crossings, so the rest must count for more: one crossing
# more for each so many crossings per edge.
_DENSITY_STEP = 20
# Where no stress is kept: what touching, overlapping and a close neighbour count for. In a picture
# of more than _ROOMY_NODES overlaps cannot be avoided, and count once.
_FREE_TOUCH = 1
_FREE_OVERLAP = 3
_ATTRACTION = 4
_ROOMY_NODES = 2000
# In a map, this is what keeping all neighbours among their nearest is worth. So a hundredth more of
# them kept pays for a rise of 5% in crossings. At a higher price few more are kept.
_NEIGHBOURHOOD_PRICE = 0.5
# Counting them takes time, and what a hotter pass gains the next one would shake loose.
_COUNTING_TEMPERATURE = 0.2
# How far a node should keep from edges and from nodes, as shares of the even spacing of the nodes.
_CLEARANCE = 0.15
_GAP = 0.44
# Counting neighbours does part of the work of attraction, and keeps more of them in less room.
_COUNTING_ATTRACTION = 2
_COUNTING_GAP = 0.33

# The places that a node may move to in one pass, and how far, in typical edges, most of them lie.
_CANDIDATES = 6
_STEP_EDGES = 1.5
# A jump to a neighbour's direction misses it by this share of a step.
_JUMP_SCATTER = 0.3
# Without a stress to keep it spread out, a picture would shrink into clumps. So no node turns
# farther than this, in radians.
_MOST_TURN = 0.2
_MOST_ANCHORED_TURN = 0.02

# With no more passes than this, there is no time to cool down after annealing.
_GREEDY_PASSES = 10
# A stress pulls nodes back to their places, which allows this many times the temperature.
_TEMPERATURE_WITH_STRESS = 3

# The nodes of a tile share one sample of the edges round them. Few edges make a single tile.
_LEAST_TILE_NODES = 16
_MOST_TILES = 512
_TILED_EDGES = 400


class Stress(Protocol):
    """A measured stress that untangling is to keep low: pairs with targets, and edges."""

    scale: float  # From drawn distances to dissimilarities.
    targets: np.ndarray
    edges: tuple[np.ndarray, ...]  # indptr, indices, weights, and weights times dissimilarities.

    def loss(self) -> float: ...

    def rows(self, nodes: np.ndarray) -> np.ndarray:
        """For each of some nodes, its weight and its dissimilarity to each target."""

    def typical_weight(self) -> float:
        """The mean of a node's summed weights to the targets."""


# From positions and radii, and the length that is 1 in both.
MeasureStress = Callable[[np.ndarray, np.ndarray, float], Stress]


class Apart(NamedTuple):
    """A few nodes that are not to come closer to each other than a share of the outer radius."""

    nodes: np.ndarray
    gap: float


def untangle(
    graph: Graph,
    positions: np.ndarray,
    constraints: Constraints,
    effort: Effort,
    rng: np.random.Generator,
    apart: Apart | None = None,
    stress: MeasureStress | None = None,
) -> np.ndarray:
    """Give each node some candidate places, and move it to the one that most lowers

        change in stress / stress  +  price * change in clutter / clutter.

    Clutter counts crossings, nodes that touch an edge, and nodes that touch each other. Where no
    stress is to be kept, neighbours count instead: those that lie close, and, if the effort
    allows, those that are among a node's nearest.
    """
    outer = constraints.radii.max()
    first, second = graph.edges()
    if not effort.passes or not outer or len(first) < 2:
        return positions
    start = np.ascontiguousarray(positions.T / outer, np.float32)
    density = crossings_per_edge(start.T.astype(np.float64), first, second)
    if density == 0:
        return positions

    points = start.copy()
    untangler = _Untangler(graph, points, constraints, rng, apart, stress, effort.counts_neighbours)
    effort = effort.at(density)
    temperatures = _temperatures(effort.passes, is_anchored=constraints.anchor is not None)
    for temperature in progress(temperatures, "untangling"):
        density = untangler.run_pass(density, temperature, effort) / len(first)
    # A node that did not move stays exactly where it was.
    moved = (points != start).any(axis=0)
    return np.where(moved[:, None], on_rings(points.T, constraints.radii), positions)


def _temperatures(passes: int, is_anchored: bool) -> np.ndarray:
    """The temperature of each pass. It falls from 1, and is 0 for the last fifth."""
    if is_anchored or passes <= _GREEDY_PASSES:
        return np.zeros(passes)
    return np.linspace(1, -0.25, passes).clip(0)


class _Untangler:
    """Moves points, a 2 x n array with the outer radius 1, in place."""

    def __init__(
        self,
        graph: Graph,
        points: np.ndarray,
        constraints: Constraints,
        rng: np.random.Generator,
        apart: Apart | None,
        measure_stress: MeasureStress | None,
        counts_neighbours: bool,
    ) -> None:
        outer = constraints.radii.max()
        first, second = graph.edges()
        rings, self.anchor, limits = constraints.in_units_of(outer)
        self.graph = graph
        self.points = points
        self.apart = apart
        self.rng = rng
        self.rings = snap(rings)
        self.degrees = graph.degrees()
        self.ends = rng.permutation(np.column_stack((first, second)).astype(np.uint32))
        self.shuffled = rng.permutation(graph.n).astype(np.uint32)
        lengths = np.linalg.norm(points[:, first] - points[:, second], axis=0)
        self.typical_edge = float(np.median(lengths))

        # Each node may turn from where it starts by any angle between these two.
        self.start = angles_of(points.T).astype(np.float64)
        self.allowed = np.tile([-np.pi, np.pi], (graph.n, 1))
        if limits is not None:
            middle = wrap(limits.mean(axis=1) - self.start)
            half = np.ptp(limits, axis=1) / 2
            self.allowed = middle[:, None] + np.outer(half - 1e-6, [-1, 1])

        # Early passes ignore it, but must not pass None: the kernel would be compiled twice.
        self.nearest = drawn_neighbourhoods(graph, points.T) if counts_neighbours else None
        self.stress: Stress | None = None
        if measure_stress:
            self.stress = measure_stress(points.T, self.rings, outer)
            self.stress_price = 1 / max(self.stress.loss(), 1e-6)
            # Each node's place among the targets, or -1.
            self.column = np.full(graph.n, -1, np.int32)
            self.column[self.stress.targets] = np.arange(len(self.stress.targets))
        elif self.anchor:
            self.allowed = self.allowed.clip(-_MOST_ANCHORED_TURN, _MOST_ANCHORED_TURN)
        else:
            self.allowed = self.allowed.clip(-_MOST_TURN, _MOST_TURN)

    def run_pass(self, density: float, temperature: float, effort: Effort) -> float:
        """One pass over all nodes, given the crossings per edge. Returns about all crossings."""
        prices = self._prices(density, temperature)
        candidates, penalties = self._candidates()
        if temperature:
            # With Gumbel noise on the costs, taking the cheapest candidate is a random draw that
            # favours cheap ones. A node's crossings vary by about the root of their number.
            unit = prices["crossing"]
            if self.stress:
                unit *= _TEMPERATURE_WITH_STRESS
            deviation = np.sqrt((1 + density) * self.degrees[:, None])
            penalties += temperature * unit * deviation * self.rng.gumbel(size=penalties.shape)

        # Each lane has a part of the picture, and does not see the others' moves until the end.
        tiles = list(zip(self._tiles(), self.rng.random(self.graph.n)))
        lanes = [tiles[part] for part in chunks(len(tiles), np.ceil(len(tiles) / effort.lanes))]
        if prices["neighbourhood"]:
            self.nearest = drawn_neighbourhoods(self.graph, self.points.T)
        run = partial(self._run_lane, (candidates, penalties), prices, effort.sample)
        crossings = 0.0
        for lane, (moved, count) in zip(lanes, map_on_threads(run, lanes)):
            nodes = np.concatenate([tile for tile, _ in lane])
            self.points[:, nodes] = moved[:, nodes]
            crossings += count / 4  # Each is counted from the four ends of its two edges.
        return crossings

    def _run_lane(
        self,
        choices: tuple[np.ndarray, np.ndarray],
        prices: np.void,
        sample_size: int,
        tiles: list[tuple[np.ndarray, float]],
    ) -> tuple[np.ndarray, float]:
        """Move the tiles' nodes in a copy of the picture. Returns it, and their crossings."""
        points = self.points.copy()
        picture = (points, self.graph.indptr, self.graph.indices, self.ends, self.shuffled)
        sample = blank_sample(sample_size)
        if self.stress:
            axes = points.take(self.stress.targets, axis=1)
        count: Real = 0.0
        for nodes, offset in tiles:
            terms = None
            if self.stress:
                terms = (self.stress.rows(nodes), axes, self.column, *self.stress.edges[2:])
            count += turn_nodes(
                nodes, offset, picture, choices, prices, sample, terms, self.nearest
            )
        return points, float(count)

    def _prices(self, density: float, temperature: float) -> np.void:
        crossing = _PRICE / (density * len(self.ends) + CROSSINGS_FLOOR)
        extra = density / _DENSITY_STEP
        # Evenly spread nodes lie about one over this apart. The 50 bounds that for a small graph.
        nodes_across = np.sqrt(self.graph.n + 50)
        clearance = max(min(_CLEARANCE / nodes_across, self.typical_edge / 6), 1e-6)
        prices: np.void = np.zeros(1, PRICES)[0]
        prices["crossing"] = crossing
        prices["clearance"] = clearance
        if self.stress:
            prices["touch"] = crossing * (_TOUCH + extra)
            prices["overlap"] = crossing * (_OVERLAP + extra)
            prices["gap"] = 2 * clearance
            prices["stress"] = self.stress_price
            prices["scale"] = self.stress.scale
            return prices

        per_edge = crossing * (1 + density)
        overlap = per_edge
        if self.graph.n <= _ROOMY_NODES:
            overlap *= _FREE_OVERLAP
        gap = _GAP
        attraction = _ATTRACTION
        if self.nearest:
            gap = _COUNTING_GAP
            attraction = _COUNTING_ATTRACTION
            if temperature < _COUNTING_TEMPERATURE:
                prices["neighbourhood"] = _NEIGHBOURHOOD_PRICE / self.graph.n
        prices["touch"] = crossing * (_FREE_TOUCH + extra)
        prices["overlap"] = overlap
        prices["gap"] = min(gap / nodes_across, max(self.typical_edge / 2, 1e-6))
        prices["attraction"] = attraction * per_edge
        return prices

    def _candidates(self) -> tuple[np.ndarray, np.ndarray]:
        """Places for each node, of which the first is its own, and any extra cost of each."""
        shape = (self.graph.n, _CANDIDATES + 1)
        # A turn is about as long as an edge, or down to a tenth, to slip past a single neighbour.
        step = np.minimum(_STEP_EDGES * self.typical_edge / np.maximum(self.rings, 1e-3), np.pi)
        if not self.stress:
            step = np.minimum(step, np.ptp(self.allowed, axis=1))
        turns = step[:, None] * self.rng.standard_normal(shape) * 10 ** -self.rng.random(shape)
        angles = angles_of(self.points.T).astype(np.float64)
        turns[:, -1] = _jump_to_neighbour(self.graph, angles, turns[:, -1], self.rng)
        wanted = (angles[:, None] + turns).astype(np.float32)
        candidates = np.stack((np.cos(wanted), np.sin(wanted)), axis=2)
        candidates *= self.rings[:, None, None]
        candidates[:, 0] = self.points.T

        turned = wrap(wanted - self.start[:, None])
        barred = (turned < self.allowed[:, :1]) | (turned > self.allowed[:, 1:])
        if self.apart:
            _keep_apart(self.apart, candidates, barred, self.rng)
        barred[:, 0] = False
        penalties = np.where(barred, np.inf, 0.0)
        if self.anchor and self.stress:
            pull = self.anchor.pull_at(self.points.T) * self.stress.typical_weight()
            squares = np.square(candidates - self.anchor.positions[:, None]).sum(axis=2)
            penalties += self.stress_price * self.stress.scale**2 * pull[:, None] * squares
        return candidates, penalties

    def _tiles(self) -> list[np.ndarray]:
        """Groups of nodes that lie close together, in strips of a random direction."""
        n = self.graph.n
        size = n
        if len(self.ends) >= _TILED_EDGES:
            size = max(_LEAST_TILE_NODES, n // _MOST_TILES)
        turned = (self.points[0] + 1j * self.points[1]) * np.exp(1j * self.rng.uniform(0, TAU))
        strip_size = size * np.ceil(np.sqrt(n / size))
        strips = np.empty(n)
        strips[np.argsort(turned.real)] = np.arange(n) // strip_size
        order = np.argsort(4 * strips + turned.imag)  # By strip, since the picture is 2 wide.
        return [order[part] for part in chunks(n, size)]


def _jump_to_neighbour(
    graph: Graph, angles: np.ndarray, steps: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """For each node, the turn to about the direction of a random neighbour."""
    entries = graph.indptr[:-1] + (rng.random(graph.n) * graph.degrees()).astype(np.intp)
    neighbours = graph.indices.take(entries, mode="clip")
    return _JUMP_SCATTER * steps + angles[neighbours] - angles


def _keep_apart(
    apart: Apart, candidates: np.ndarray, barred: np.ndarray, rng: np.random.Generator
) -> None:
    """Bar, node by node, the candidates that lie too near any that another node still has."""
    nodes, gap = apart
    places = candidates[nodes] @ [1, 1j]
    taken = places[:, :1].repeat(places.shape[1], axis=1)
    for k in rng.permutation(len(nodes)):
        taken[k] = np.inf
        barred[nodes[k]] |= np.abs(places[k, :, None] - taken.ravel()).min(axis=1) < gap
        taken[k] = np.where(barred[nodes[k]], places[k, 0], places[k])
        taken[k, 0] = places[k, 0]
