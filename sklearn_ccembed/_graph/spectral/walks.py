"""Random-walk measures: commute times and Markov centrality, from the Laplacian's inverse."""

from collections.abc import Iterator

import numpy as np
from scipy import linalg, sparse

from ..._base.checks import check_square_fits
from ..._base.runtime import chunks, run_tasks
from ..graph import Graph
from ..precision import warn_of_wide_weights
from ..search.sampling import Exactness, note_exactness
from .laplacian import LaplacianSolver

EXACT_NODES = 5000
AUTO_PROJECTIONS = 256
# Past this size "auto" halves the projections, to keep a million nodes within a few GB.
_MANY_NODES = 200_000
# The columns that one task solves for at once.
_BLOCK = 16
# Nodes times slow modes. More modes leave less noise, but take memory.
_MOST_MODE_VALUES = 4_000_000


def count_projections(n_sources: int | str | None, n: int) -> int | None:
    """How many random projections a component of n nodes gets; None for exact values."""
    if n_sources == "auto":
        if n <= EXACT_NODES:
            return None
        return AUTO_PROJECTIONS if n <= _MANY_NODES else AUTO_PROJECTIONS // 2
    if n_sources is None or int(n_sources) >= n:
        return None
    return int(n_sources)


def _pseudoinverse(graph: Graph) -> np.ndarray:
    check_square_fits(graph.n, 24, "An exact random-walk measure", "Use n_sources='auto'.")
    matrix = -graph.matrix().toarray()
    strengths = -matrix.sum(axis=1)
    np.fill_diagonal(matrix, strengths)
    # A constant added to every entry makes the Laplacian invertible, and is taken off afterwards.
    shift = strengths.mean() / graph.n
    matrix += shift
    factor = linalg.cholesky(matrix.T, overwrite_a=True, check_finite=False)
    inverse = linalg.lapack.dpotri(factor, overwrite_c=True)[0].T
    inverse += np.tril(inverse, -1).T
    inverse -= 1 / (shift * graph.n**2)
    return inverse


def commute_matrix(graph: Graph) -> np.ndarray:
    """The square root of the commute time between all nodes of a connected graph."""
    times = _pseudoinverse(graph)
    diagonal = times.diagonal().copy()
    times *= -2
    times += diagonal[:, None] + diagonal
    times *= graph.strengths.sum()
    return np.sqrt(np.maximum(times, 0, out=times), out=times)


def _projections(
    graph: Graph, solver: LaplacianSolver, count: int, rng: np.random.Generator, n_jobs: int | None
) -> Iterator[np.ndarray]:
    """Blocks of columns of a Z with E[Z Z'] = L+ (Spielman and Srivastava 2008)."""
    upper = sparse.triu(graph.matrix(), format="coo")
    root = np.sqrt(upper.data / count)
    edges = np.arange(upper.nnz)
    entries = np.concatenate((upper.row, upper.col)), np.tile(edges, 2)
    incidence = sparse.csr_array((np.concatenate((root, -root)), entries), (graph.n, upper.nnz))
    tasks = [
        (solver, incidence, part.stop - part.start, int(rng.integers(2**62)))
        for part in chunks(count, _BLOCK)
    ]
    return run_tasks(_project, tasks, n_jobs, "random walks")


def _project(
    solver: LaplacianSolver, incidence: sparse.csr_array, width: int, seed: int
) -> np.ndarray:
    bits = np.random.default_rng(seed).integers(0, 2, (incidence.shape[1], width), np.int8)
    return solver.solve(incidence @ (2 * bits - 1), tol=3e-3).astype(np.float32)


def commute_points(
    graph: Graph, count: int, rng: np.random.Generator, n_jobs: int | None
) -> np.ndarray:
    """Points whose distances estimate the square roots of commute times."""
    points = np.empty((graph.n, count), np.float32)
    blocks = _projections(graph, LaplacianSolver(graph, rng), count, rng, n_jobs)
    for block, part in zip(blocks, chunks(count, _BLOCK)):
        points[:, part] = block * np.sqrt(graph.strengths.sum())
    return points


def markov(
    graph: Graph, n_sources: int | str | None, rng: np.random.Generator, n_jobs: int | None
) -> np.ndarray:
    """One over the mean time that a walker from any node needs to reach each node.

    This is the Markov centrality of White and Smyth (2003).
    """
    warn_of_wide_weights(graph, 1 / graph.strengths, "Markov centrality")
    components = graph.components()
    largest = len(components[0])
    exactness = Exactness(is_sampled=count_projections(n_sources, largest) is not None)
    if n_sources == "auto":
        exactness = exactness._replace(reason="nodes", size=largest, limit=EXACT_NODES)
    note_exactness(exactness)

    values = np.zeros(graph.n)
    for nodes in components:
        if len(nodes) > 1:
            times = _mean_passage_times(graph.subgraph(nodes), n_sources, rng, n_jobs)
            # Passage times grow with a component, so one factor only evens components out. The
            # second ranks them by size, as closeness does.
            values[nodes] = ((len(nodes) - 1) / (graph.n - 1)) ** 2 / times
    return values


def _own_terms(solver: LaplacianSolver, n: int, nodes: np.ndarray) -> np.ndarray:
    """Some nodes' entries on the diagonal of L+."""
    right = np.full((n, len(nodes)), -1 / n)
    own = (nodes, np.arange(len(nodes)))
    right[own] += 1
    return solver.solve(right, tol=1e-2)[own]


def _slow_modes(
    graph: Graph, solver: LaplacianSolver, count: int, rng: np.random.Generator, n_jobs: int | None
) -> np.ndarray:
    """Columns near the Laplacian's lowest eigenvectors, with M' L M = I."""
    basis = rng.standard_normal((graph.n, count))
    if not count:
        return basis.astype(np.float32)
    # Two rounds of inverse iteration, each followed by making the columns orthonormal under L.
    for _ in range(2):
        basis -= basis.mean(axis=0)
        tasks = [(basis[:, part], 1e-2) for part in chunks(count, _BLOCK)]
        basis = np.hstack(list(run_tasks(solver.solve, tasks, n_jobs, "slow modes")))
        energy = basis.T @ (graph.matrix().sum(axis=1)[:, None] * basis - graph.matrix() @ basis)
        values, vectors = np.linalg.eigh(energy)
        sound = values > 1e-12 * values[-1]
        basis = basis @ (vectors[:, sound] / np.sqrt(values[sound]))
        count = basis.shape[1]
    return basis.astype(np.float32)


def _mean_passage_times(
    graph: Graph, n_sources: int | str | None, rng: np.random.Generator, n_jobs: int | None
) -> np.ndarray:
    n = graph.n
    adjacency = graph.matrix()
    strengths = adjacency.sum(axis=1)
    count = count_projections(n_sources, n)
    if count is None:
        inverse = _pseudoinverse(graph)
        return strengths.sum() * inverse.diagonal() - inverse @ strengths
    # With P the walk's step, diag(L+) is a known term plus diag(P L+ P'). Estimating only the
    # smaller second part removes most of the noise on well-connected graphs.
    step = sparse.diags_array(1 / strengths) @ adjacency
    diagonal = (1 - 1 / n) / strengths - step @ (1 / strengths) / n
    solver = LaplacianSolver(graph, rng)
    # On long, thin graphs a few slow modes make most of the rest, and of its noise. Those are
    # found first and summed exactly, and the projections estimate only what they leave.
    modes = _slow_modes(graph, solver, min(3 * count // 2, _MOST_MODE_VALUES // n), rng, n_jobs)
    forces = strengths[:, None].astype(np.float32) * modes - adjacency.astype(np.float32) @ modes
    diagonal += np.square(step @ modes).sum(axis=1)
    for block in _projections(graph, solver, count, rng, n_jobs):
        diagonal += np.square(step @ (block - modes @ (forces.T @ block))).sum(axis=1)
    drift = solver.solve((strengths - strengths.mean())[:, None], tol=1e-6)[:, 0]
    # Errors show most at the centre, and the leader's moves every ring: solve for those nodes.
    leaders = np.argsort(strengths.sum() * diagonal - drift, kind="stable")[: 1 + count // 8]
    tasks = [(solver, n, leaders[part]) for part in chunks(len(leaders), _BLOCK)]
    diagonal[leaders] = np.concatenate(list(run_tasks(_own_terms, tasks, n_jobs, "leaders")))
    # Everyone but the node itself needs at least one step.
    return np.maximum(strengths.sum() * diagonal - drift, 1 - 1 / n)
