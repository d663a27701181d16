"""Centrality-constrained LLE of one component: the weights, the start and the sweeps."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from .._base.geometry import snap
from .._base.runtime import chunks
from .._fit import budgets
from .._fit.solver import Component, Solution, Solver
from .._fit.start import START_PIVOTS, centre_of, draw_pivots, pivot_mds
from .._fit.untangling.untangle import untangle
from .._graph.distances import Distances, Stored, Subset
from .._graph.graph import Graph
from .._input.source import Source
from .._measures.stress import stress_of_blocks
from .sweep import solve
from .warm import follow
from .weights import WeightSettings, reconstruction_weights

_ROWS_IN_CACHE = 2048


@dataclass(frozen=True, kw_only=True)
class LleSolver(Solver):
    name = "lle"

    n_hops: int
    reg: float
    spread: bool
    counts_neighbours: bool = False  # In untangling: see Effort.

    def check(self, source: Source) -> None:
        if source.matrix is not None and np.isnan(source.matrix).any():
            raise ValueError(
                f"CentralityLLE needs every dissimilarity, but {np.isnan(source.matrix).sum()} are "
                "NaN. Fill them in, or use CentralityMDS, which gives them weight zero."
            )

    def solve(self, component: Component, rng: np.random.Generator) -> Solution:
        graph = component.graph
        distances = component.distances
        pivots = draw_pivots(graph.n, START_PIVOTS, rng)
        to_pivots = distances.columns(pivots, _precision(distances))
        known = distances.values if isinstance(distances, Stored) else to_pivots
        mean_squares = np.einsum("ij,ij->i", known, known, dtype=np.float64) / known.shape[1]
        weights = self._weights(distances, mean_squares, graph, component.radii)

        max_iter = self.max_iter
        if max_iter == "auto":
            max_iter = budgets.lle_sweeps(component.load, self.spread)
        sweep = partial(
            solve,
            weights,
            component.radii,
            spread=self.spread,
            max_iter=int(max_iter),
            tol=self.tol,
        )
        if component.anchor is not None and self.spread:
            fresh_start = self._pivot_start(component, to_pivots, rng)
            stress = partial(_stress_to_pivots, to_pivots, pivots)
            run = follow(sweep, stress, component.anchor, fresh_start)
        else:
            run = sweep(self._start(component, to_pivots, rng), component.anchor)

        effort = self.untangling_effort(component)
        if effort is None:
            return Solution(run, weights)
        effort = effort._replace(counts_neighbours=self.counts_neighbours)
        return Solution(run, weights, partial(untangle, graph, effort=effort, rng=rng))

    def weights_of_many(
        self, components: list[np.ndarray], graph: Graph, distances: Distances, radii: np.ndarray
    ) -> sparse.csr_array:
        """The weights of components that are too tiny to be swept, in the order of their nodes."""
        nodes = np.concatenate(components)
        labels = np.arange(len(components)).repeat(list(map(len, components)))
        mean_squares = distances.mean_squares(components)[nodes]
        return self._weights(
            Subset(distances, nodes), mean_squares, graph.subgraph(nodes), radii[nodes], labels
        )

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
        most_neighbours = budgets.lle_neighbours(graph.n, len(graph.indices) // 2, self.spread)
        settings = WeightSettings(self.n_hops, most_neighbours, self.reg, self.n_jobs)
        return reconstruction_weights(distances, mean_squares, graph, radii, settings, labels)

    def _start(
        self, component: Component, to_pivots: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        if not isinstance(component.start, str):
            return component.start
        if component.start == "random":
            return rng.standard_normal((component.graph.n, self.n_components))
        return self._pivot_start(component, to_pivots, rng)

    def _pivot_start(
        self, component: Component, to_pivots: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Pivot MDS, centred on the most central nodes."""
        if not component.distances.whole_dtype:  # The unit of length must not change the picture.
            to_pivots = snap(to_pivots / (to_pivots.max() or 1))
        start = pivot_mds(to_pivots, self.n_components, rng)
        return start - centre_of(start, component.radii)


def _precision(distances: Distances) -> type:
    """The smallest type that loses nothing of hops, or of a matrix that exists already."""
    if distances.whole_dtype:
        return distances.whole_dtype
    return np.float64 if isinstance(distances, Stored) else np.float32


def _stress_to_pivots(to_pivots: np.ndarray, pivots: np.ndarray, positions: np.ndarray) -> float:
    ends = positions[pivots]
    parts = chunks(len(positions), _ROWS_IN_CACHE)
    return stress_of_blocks((to_pivots[part], cdist(positions[part], ends)) for part in parts)
