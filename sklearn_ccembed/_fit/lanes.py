"""Sweeps that threads can share, with the same result for any number of threads.

A lane is a share of the nodes that one thread moves without seeing the other lanes' moves. The
number of lanes depends on the graph alone. Each lane is cut into blocks, and in each round every
lane moves one block. When the round ends, all its moves become visible.

So a sweep works on an array of 2n rows: the n positions that all lanes see, and below them the n
new ones.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from .._base.runtime import map_on_threads
from .budgets import sweep_lanes

T = TypeVar("T")
# A lane's number, its first node, and the node after its last.
Block = tuple[int, int, int]


def single_block(n: int) -> list[list[Block]]:
    """The rounds of a sweep that takes one node at a time, as the paper's do."""
    return [[(0, 0, n)]]


def sweep_rounds(n: int, pairs_per_node: int) -> list[list[Block]]:
    """The blocks of each round. They lie far apart, since close numbers are often neighbours."""
    n_lanes, n_rounds = sweep_lanes(n * pairs_per_node)
    n_blocks = n_lanes * n_rounds
    cuts = np.linspace(0, n, n_blocks + 1).astype(np.intp).tolist()
    blocks = [(k // n_rounds, cuts[k], cuts[k + 1]) for k in range(n_blocks)]
    return [blocks[k::n_rounds] for k in range(n_rounds)]


def in_rounds(
    advance: Callable[[Block], T], rounds: list[list[Block]], old_and_new: np.ndarray
) -> list[T]:
    """Run one sweep, and return what advance returned for each block."""
    n = len(old_and_new) // 2
    results = []
    for blocks in rounds:
        results += map_on_threads(advance, blocks)
        for _, begin, end in blocks:
            old_and_new[begin:end] = old_and_new[n + begin : n + end]
    return results
