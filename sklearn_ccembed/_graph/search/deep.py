"""Hops in a deep graph, such as a mesh or a road map, from many sources at once.

Frontiers hardly overlap there. Instead each node has a row of hops, and hands it on in passes up
and down the levels until none falls. A lattice or a tree takes two passes, and roads a dozen.
"""

import numpy as np

from ..._base.intrinsics import ROW_WIDTH, relax
from ..._base.kernels import kernel
from ..graph import Graph
from .traversal import Searcher, source_batches

# This depth keeps every hop count, at most twice as much, below FAR.
DEEPEST = 32_000
FAR = 2**16 - 2
# After this many visits to each node, one search for each source would have been quicker.
_MOST_VISITS = 100
# Looking at this many nodes that have nothing new costs about as much as one visit.
_LOOKS_PER_VISIT = 32
_CACHE_LINE = 64  # Bytes.


def deep_hops(graph: Graph, sources: np.ndarray, part: slice) -> np.ndarray:
    """From up to ROW_WIDTH sources to a run of whole components, of a graph in level order."""
    low = part.start
    n = part.stop - part.start
    # Rows that start on a cache line need only one.
    block = np.full((n + 1) * ROW_WIDTH, FAR, np.uint16)
    start = (-block.ctypes.data % _CACHE_LINE) // block.itemsize
    hops = block[start : start + n * ROW_WIDTH].reshape(n, ROW_WIDTH)
    hops[sources - low, np.arange(len(sources))] = 0
    changed = np.zeros(n, np.bool_)
    changed[sources - low] = True
    spent = 0
    step = -1
    while visits := _pass_over(graph.indptr[low:], graph.indices, low, hops, changed, step):
        spent += visits + n // _LOOKS_PER_VISIT
        step = -step
        if spent > _MOST_VISITS * n:
            searcher = Searcher(graph)
            for column, source in enumerate(sources):
                searcher.run(source)
                hops[:, column] = np.minimum(searcher.distances[part], FAR)
            break
    return hops


def deep_totals(
    graph: Graph, sources: np.ndarray, bounds: np.ndarray, per_level: np.ndarray
) -> np.ndarray:
    """Sum per_level[hops] over sorted sources, for each node of a graph in level order."""
    totals = np.zeros(graph.n)
    amounts = np.zeros(FAR + 1)
    amounts[1 : len(per_level)] = per_level[1:]
    for batch, low, high in source_batches(sources, bounds, ROW_WIDTH):
        _add_up(deep_hops(graph, batch, slice(low, high)), amounts, totals[low:high])
    return totals


@kernel
def _pass_over(
    indptr: np.ndarray,
    indices: np.ndarray,
    low: int,
    hops: np.ndarray,
    changed: np.ndarray,
    step: int,
) -> int:
    """Hand on each changed row, going down the levels or, if step < 0, up; count the visits."""
    visits = 0
    n = len(changed)
    for k in range(n):
        node = np.uint32(k if step > 0 else n - 1 - k)
        if changed[node]:
            changed[node] = False
            visits += 1
            for entry in range(indptr[node], indptr[node + np.uint32(1)]):
                other = np.uint32(indices[entry] - low)
                changed[other] |= relax(hops, other, node)
    return visits


@kernel
def _add_up(hops: np.ndarray, amounts: np.ndarray, totals: np.ndarray) -> None:
    for node in range(len(hops)):
        # Two sums let the processor overlap the additions.
        even = 0.0
        odd = 0.0
        for k in range(0, ROW_WIDTH, 2):
            even += amounts[hops[node, k]]
            odd += amounts[hops[node, k + 1]]
        totals[node] += even + odd
