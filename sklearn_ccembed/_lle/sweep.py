"""Centrality-constrained LLE of one component: the sweeps of the paper's Algorithm 3.

Each node should be the weighted sum of its neighbours, and lie on its ring: equation (22). A sweep
moves each node in turn to the point of its ring that is nearest to that sum: equation (35).
"""

import numpy as np
from scipy import sparse

from .._base.geometry import on_rings, snap
from .._base.intrinsics import prefetch
from .._base.kernels import kernel
from .._base.runtime import progress
from .._fit.budgets import LLE_EXACT_NODES, SWEEPS_PER_SPREAD
from .._fit.constraints import NO_ANCHOR, Anchor
from .._fit.lanes import Block, in_rounds, single_block, sweep_rounds
from .._fit.solver import Run
from .spread import even_circle, spread_directions

# Moving a node takes about as long as this many pairs of the stress do.
_PAIRS_PER_NODE = 50
# A neighbour's position is asked for this many entries before it is needed.
_PREFETCH_AHEAD = 64


def solve(
    weights: sparse.csr_array,
    radii: np.ndarray,
    start: np.ndarray,
    anchor: Anchor | None,
    spread: bool,
    max_iter: int,
    tol: float,
) -> Run:
    """Sweep until the layout rests. With spread, even out the directions every few sweeps."""
    n = len(radii)
    unit = 1.0
    rings = radii.astype(np.float64)
    values = weights.data
    positions = np.array(start, np.float64, order="C")
    rounds = single_block(n)
    if spread:
        unit = radii.max() or 1.0
        rings = snap(radii / unit)
        values = snap(values)
        positions = on_rings(positions, rings)
        rounds = sweep_rounds(n, _PAIRS_PER_NODE)
        if n > LLE_EXACT_NODES:
            positions = positions.astype(np.float32)
            values = values.astype(np.float32)
    homes, pull = anchor or NO_ANCHOR
    matrix = (weights.indptr.astype(np.uint32), weights.indices.astype(np.uint32), values)
    constraints = (rings, homes / unit, pull)

    previous = positions
    old_and_new = np.concatenate((positions, positions))
    positions = old_and_new[:n]
    circle = even_circle(n, positions.dtype)
    threshold = tol * float(np.linalg.norm(rings))

    def advance(block: Block) -> float:
        _, begin, end = block
        return _sweep(old_and_new, matrix, constraints, begin, end)

    losses = []
    converged = False
    for sweep in progress(range(1, max_iter + 1), "sweeps on the rings"):
        error = sum(in_rounds(advance, rounds, old_and_new))
        spreads_now = spread and (sweep % SWEEPS_PER_SPREAD == 0 or sweep == max_iter)
        if spreads_now:
            positions[:] = spread_directions(positions, rings, circle, sweep // SWEEPS_PER_SPREAD)
        if n <= LLE_EXACT_NODES:
            error = float(np.square(positions - weights @ positions).sum())
        losses.append(error * unit**2)
        if spread and not spreads_now:  # Only a spread layout compares with the last spread one.
            continue
        converged = bool(tol > 0 and np.linalg.norm(positions - previous) <= threshold)
        if converged:
            break
        previous[:] = positions
    if spread:
        positions = on_rings(positions, radii)
    return Run(positions, losses, converged)


@kernel
def _sweep(
    positions: np.ndarray,
    matrix: tuple[np.ndarray, np.ndarray, np.ndarray],
    constraints: tuple[np.ndarray, np.ndarray, np.ndarray],
    begin: int,
    end: int,
) -> float:
    """Equation (35) for the nodes begin to end. Returns their errors just after their moves."""
    indptr, indices, weights = matrix
    radii, homes, home_pull = constraints
    n = len(radii)
    dims = positions.shape[1]
    last_entry = len(indices) - 1
    error = 0.0
    for node in range(begin, end):
        goal = positions[n + node]
        square = 0.0
        # Sum the neighbours two axes at a time. Of an odd number of axes, the last is done twice.
        for first in range(0, dims, 2):
            second = min(first + 1, dims - 1)
            x = y = 0.0
            if len(home_pull):
                x = home_pull[node] * homes[node, first]
                y = home_pull[node] * homes[node, second]
            for entry in range(indptr[node], indptr[node + 1]):
                prefetch(positions, indices[min(entry + _PREFETCH_AHEAD, last_entry)])
                other = np.int64(indices[entry])
                # A node that this block has moved is n rows down. A branch here would be slower.
                row = np.uint64(other + n * ((other >= begin) & (other < node)))
                x += weights[entry] * positions[row, first]
                y += weights[entry] * positions[row, second]
            goal[first] = x
            goal[second] = y
            if second > first:
                square += x * x + y * y
            else:
                square += x * x
        norm = np.sqrt(square)
        error += (radii[node] - norm) ** 2
        for axis in range(dims):
            if norm > 0:
                goal[axis] = radii[node] / norm * goal[axis]
            else:
                goal[axis] = positions[node, axis]
    return error
