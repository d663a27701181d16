"""Centrality-constrained LLE of one component: the weights, the start and the sweeps."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.base import BaseEstimator

from .._base.geometry import best_rotation, on_rings, snap
from .._base.runtime import chunks
from .._fit import budgets
from .._fit.constraints import Anchor
from .._fit.problem import Problem
from .._fit.solve import Draft
from .._fit.solver import Component, Run, Solver
from .._fit.start import START_PIVOTS, centre_of, draw_pivots, pivot_mds, spread_pivots
from .._fit.untangling.untangle import untangle
from .._graph.distances import Distances, Stored, Subset
from .._graph.graph import Graph
from .._input.source import Source
from .._mds.rings import learn_rings
from .._mds.terms import Terms, exact_terms, pivot_terms
from .._measures.stress import stress_of_blocks
from .sweep import solve
from .weights import WeightSettings, reconstruction_weights

_ROWS_IN_CACHE = 2048
# The anchors to try, from firm to loose. Each row says how far the anchor's positions move toward
# a fresh fit, and by what its pull is multiplied.
_ANCHORS = (
    (0.0, 4.0),
    (0.1, 0.5),
    (0.2, 0.25),
    (0.4, 0.125),
)
# The share of a fresh fit's stress that steadiness may cost, for each unit of stability.
_STRESS_MARGIN = 0.25

# Up to this size, fitting the rings to all pairs takes no longer than the rest of the fit.
_ALL_PAIRS_NODES = 600


class LleSolver(Solver):
    name = "lle"
    keeps_distances = False

    def __init__(self, model: BaseEstimator, counts_neighbours: bool = False) -> None:
        self.counts_neighbours = counts_neighbours  # In untangling: see Effort.
        self.stays_on_rings = self.turns_layout = model.spread
        self.follows_paper = self.centres = not model.spread
        super().__init__(model)

    def check(self, source: Source) -> None:
        if source.matrix is not None and np.isnan(source.matrix).any():
            raise ValueError(
                f"CentralityLLE needs every dissimilarity, but {np.isnan(source.matrix).sum()} are "
                "NaN. Fill them in, or use CentralityMDS, which gives them weight zero."
            )

    def solve(self, component: Component, rng: np.random.Generator) -> Run:
        graph = component.graph
        distances = component.distances
        pivots = draw_pivots(graph.n, START_PIVOTS, rng)
        to_pivots = distances.columns(pivots, _precision(distances))
        known = distances.values if isinstance(distances, Stored) else to_pivots
        mean_squares = np.einsum("ij,ij->i", known, known, dtype=np.float64) / known.shape[1]
        weights = self._weights(distances, mean_squares, graph, component.radii)

        max_iter = self.model.max_iter
        if max_iter == "auto":
            max_iter = budgets.lle_sweeps(component.load, self.model.spread)
        sweep = partial(
            solve,
            weights,
            component.radii,
            spread=self.model.spread,
            max_iter=int(max_iter),
            tol=self.model.tol,
        )
        if component.anchor is not None and self.model.spread:
            fresh_start = self._pivot_start(component, to_pivots, rng)
            stress = partial(_stress_to_pivots, to_pivots, pivots)
            run = follow(sweep, stress, component.anchor, fresh_start)
        else:
            run = sweep(self._start(component, to_pivots, rng), component.anchor)

        run = run._replace(weights=weights)
        effort = self.untangling_effort(component)
        if effort is None:
            return run
        effort = effort._replace(counts_neighbours=self.counts_neighbours)
        return run._replace(finish=partial(untangle, graph, effort=effort, rng=rng))

    def learn_rings(self, drafts: list[Draft], in_wedges: bool) -> None:
        """The rings that give least stress to the angles as they are."""
        learn_rings(drafts, _stress_terms, False, in_wedges)

    def all_weights(self, draft: Draft) -> sparse.csr_array:
        """The components' weights in one matrix."""
        if draft.distinct is not None:
            return _for_all_copies(self.all_weights(draft.distinct), draft.distinct.problem)
        problem = draft.problem
        n = problem.graph.n
        if draft.runs and len(problem.components) == 1:
            return draft.runs[0].weights
        blocks = [(nodes, run.weights) for nodes, run in zip(problem.components, draft.runs)]
        if draft.tiny_components:
            block = self._weights_of_many(draft.tiny_components, problem)
            blocks.append((np.concatenate(draft.tiny_components), block))
        entries = [(np.empty(0), np.empty(0, np.int32), np.empty(0, np.int32))]
        for nodes, block in blocks:
            assert block is not None
            nodes = nodes.astype(np.int32)
            entries.append((block.data, nodes.repeat(np.diff(block.indptr)), nodes[block.indices]))
        data, rows, columns = map(np.concatenate, zip(*entries))
        return sparse.csr_array((data, (rows, columns)), shape=(n, n))

    def _weights_of_many(self, components: list[np.ndarray], problem: Problem) -> sparse.csr_array:
        """The weights of components that are too tiny to be swept, in the order of their nodes."""
        nodes = np.concatenate(components)
        labels = np.arange(len(components)).repeat(list(map(len, components)))
        distances = problem.distances()
        mean_squares = distances.mean_squares(components)[nodes]
        graph = problem.graph.subgraph(nodes)
        radii = problem.radii[nodes]
        return self._weights(Subset(distances, nodes), mean_squares, graph, radii, labels)

    def _weights(
        self,
        distances: Distances,
        mean_squares: np.ndarray,
        graph: Graph,
        radii: np.ndarray,
        labels: np.ndarray | None = None,
    ) -> sparse.csr_array:
        if not np.isfinite(mean_squares).all():
            raise ValueError(
                "CentralityLLE needs a finite dissimilarity between any two nodes of a component, "
                "but got infinity. Replace it, or use CentralityMDS, which gives it weight zero."
            )
        model = self.model
        most_neighbours = budgets.lle_neighbours(graph.n, len(graph.indices) // 2, model.spread)
        settings = WeightSettings(model.n_hops, most_neighbours, model.reg, model.n_jobs)
        return reconstruction_weights(distances, mean_squares, graph, radii, settings, labels)

    def _start(
        self, component: Component, to_pivots: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        if not isinstance(component.start, str):
            return component.start
        if component.start == "random":
            return rng.standard_normal((component.graph.n, self.model.n_components))
        return self._pivot_start(component, to_pivots, rng)

    def _pivot_start(
        self, component: Component, to_pivots: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Pivot MDS, centred on the most central nodes."""
        if not component.distances.whole_dtype:  # The unit of length must not change the picture.
            to_pivots = snap(to_pivots / (to_pivots.max() or 1))
        start = pivot_mds(to_pivots, self.model.n_components, rng)
        return start - centre_of(start, component.radii)


def follow(
    sweep: Callable[[np.ndarray, Anchor | None], Run],
    stress: Callable[[np.ndarray], float],
    anchor: Anchor,
    fresh_start: np.ndarray,
) -> Run:
    """A warm start that holds firm against drift, and gives way when the graph has been reshaped.

    Returns the firmest run whose stress is near a fresh fit's, or else the one of least stress.
    The sweeps are local, so by themselves they never notice that a shortcut has folded the graph.
    """
    old, pull = anchor
    radii = np.linalg.norm(old, axis=1)
    fresh = sweep(fresh_start, None).positions
    good_enough = stress(fresh) * (1 + _STRESS_MARGIN * pull.max())
    fresh = fresh @ best_rotation(fresh, old)
    runs = []
    stresses = []
    for share, firmness in _ANCHORS:
        homes = on_rings(old + share * (fresh - old), radii)
        run = sweep(homes, Anchor(homes, firmness * pull))
        runs.append(run)
        stresses.append(stress(run.positions))
        if stresses[-1] <= good_enough:
            break
    return runs[np.argmin(stresses)]


def _stress_terms(draft: Draft, number: int) -> Terms:
    """The stress that the score measures, estimated from a few pivots in a large component."""
    nodes = draft.problem.components[number]
    graph = draft.problem.graph
    if len(nodes) < graph.n:
        graph = graph.subgraph(nodes)
    distances = draft.problem.distances().part(nodes)
    if graph.n <= _ALL_PAIRS_NODES:
        return exact_terms(distances, graph, power=2, smoothness=0, rounded=True)
    pivots = spread_pivots(graph, START_PIVOTS, draft.rng)
    return pivot_terms(distances, graph, power=2, smoothness=0, pivots=pivots)


def _precision(distances: Distances) -> type:
    """The smallest type that loses nothing of hops, or of a matrix that exists already."""
    if distances.whole_dtype:
        return distances.whole_dtype
    return np.float64 if isinstance(distances, Stored) else np.float32


def _stress_to_pivots(to_pivots: np.ndarray, pivots: np.ndarray, positions: np.ndarray) -> float:
    ends = positions[pivots]
    parts = chunks(len(positions), _ROWS_IN_CACHE)
    return stress_of_blocks((to_pivots[part], cdist(positions[part], ends)) for part in parts)


def _for_all_copies(weights: sparse.csr_array, problem: Problem) -> sparse.csr_array:
    """A copy of a row is rebuilt from the same neighbours as that row."""
    assert problem.merged is not None
    _, rows, places = problem.merged
    repeated = weights[places]
    arrays = (repeated.data, rows[repeated.indices], repeated.indptr)
    return sparse.csr_array(arrays, shape=(len(places), len(places)))
