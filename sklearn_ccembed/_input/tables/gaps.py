"""Rows with an empty end, which name a node and no edge, as that of a tree's root does."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._base.text import plural
from ..._network.build import Parts
from ..._network.by_node import is_missing
from .profiles import Cells, is_blank, respelled


def with_gaps_marked(
    columns: Sequence[Cells], ends: Sequence[int], *, words_too: bool = False
) -> list[Cells]:
    """The columns, with None for each empty end. With words_too, "NA" and its like are empty."""
    marked = list(columns)
    for k in ends:
        gaps = [_is_gap(cell, words_too) for cell in columns[k]]
        if any(gaps):
            marked[k] = [None if gap else _as_whole(cell) for cell, gap in zip(columns[k], gaps)]
    return marked


def _is_gap(cell: Any, words_too: bool) -> bool:
    if isinstance(cell, str):
        return is_blank(cell) if words_too else not cell
    return is_missing(cell)


def _as_whole(cell: Any) -> Any:
    """pandas turns whole numbers into fractions, such as 12.0, in a column that has a gap."""
    if isinstance(cell, str):
        return respelled(cell)
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def without_gaps(parts: Parts, bipartite: bool) -> Parts:
    """Drop the node None and its edges. The nodes at their other ends stay."""
    if None not in parts.nodes:
        return parts
    gap = parts.nodes.index(None)
    nodes = parts.nodes[:gap] + parts.nodes[gap + 1 :]
    is_edge = (parts.ends != gap).all(axis=1)
    attributes = {}
    if bipartite:  # A node without an edge has only its column to tell its mode.
        sources, targets = (np.isin(np.arange(len(parts.nodes)), end) for end in parts.ends.T)
        if not np.delete(sources & targets, gap).any():
            attributes["bipartite"] = np.delete(targets, gap).astype(int).tolist()
    note = f"took no edge from {plural(int((~is_edge).sum()), 'row')} with an empty end"
    parts = parts.with_edges(np.flatnonzero(is_edge))
    ends = np.where(parts.ends > gap, parts.ends - 1, parts.ends)
    return replace(parts, nodes=nodes, ends=ends, node_attributes=attributes, notes=[note])
