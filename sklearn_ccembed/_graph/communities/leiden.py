"""Communities of high modularity, by the Leiden method (Traag, Waltman and van Eck 2019).

Nodes move to the neighbouring community that adds most modularity. Each community is then split
into well-knit parts, the parts become the nodes of a smaller graph, and those move in their turn.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..._base.kernels import kernel
from ..._base.runtime import progress
from ..graph import Graph

# Starts times edges. Small graphs have the poorest local optima, and can afford the most starts.
_START_WORK = 40_000
# A pass that adds less modularity than this is the last.
_LEAST_GAIN = 1e-3
_MOST_PASSES = 8
# Communities that are there settle in a few passes. Further ones only polish noise.
_ADAPTING_PASSES = 3
# A node stays unless a move gains this share of its mass, so that rounding cannot move it for ever.
_STAYING = 1e-12


# Row starts, columns and strengths. Merged graphs have no other use for a Graph's methods.
_Edges = tuple[np.ndarray, np.ndarray, np.ndarray]
# The strength of the edges to each label, zero between uses, and a list of the labels met.
_Scratch = tuple[np.ndarray, np.ndarray]


def modularity(graph: Graph, labels: np.ndarray, resolution: float = 1.0) -> float:
    """The share of strength inside communities, less chance's (Newman and Girvan 2004)."""
    total = graph.strengths.sum()
    if not total:
        return 0.0
    row_labels = labels[graph.rows()]
    inside = graph.strengths[row_labels == labels[graph.indices]].sum() / total
    by_chance = np.square(np.bincount(row_labels, graph.strengths) / total).sum()
    return float(inside - resolution * by_chance)


def leiden(
    graph: Graph, resolution: float, rng: np.random.Generator, most_starts: int = 10
) -> np.ndarray:
    """A label for each node. Each community is connected."""
    best = np.arange(graph.n)
    best_value = -np.inf
    if not len(graph.indices):
        return best
    starts = int(np.clip(2 * _START_WORK // len(graph.indices), 1, most_starts))
    for _ in progress(range(starts), "communities"):
        labels, value = _climb(graph, np.arange(graph.n), resolution, rng)
        if value > best_value:
            best = labels
            best_value = value
    return _connected_parts(graph, best)


def leiden_from(
    graph: Graph, labels: np.ndarray, resolution: float, rng: np.random.Generator
) -> np.ndarray:
    """Adapt communities to another resolution, which is quicker than starting afresh."""
    start = modularity(graph, labels, resolution)
    labels, _ = _climb(graph, labels, resolution, rng, value=start, most_passes=_ADAPTING_PASSES)
    return _connected_parts(graph, labels)


def _climb(
    graph: Graph,
    labels: np.ndarray,
    resolution: float,
    rng: np.random.Generator,
    value: float = -np.inf,
    most_passes: int = _MOST_PASSES,
) -> tuple[np.ndarray, float]:
    """Make passes while they add to the modularity `value`; return the labels and theirs."""
    for _ in range(most_passes):
        before = value
        labels = _one_pass(graph, labels, resolution, rng)
        value = modularity(graph, labels, resolution)
        if value - before < _LEAST_GAIN:
            break
    return labels, value


def _connected_parts(graph: Graph, labels: np.ndarray) -> np.ndarray:
    """Split each community into its connected parts."""
    is_inside = labels[graph.rows()] == labels[graph.indices]
    inside = graph.matrix(is_inside.astype(np.float64)).copy()
    inside.eliminate_zeros()
    return connected_components(inside, connection="strong")[1]


def _one_pass(
    graph: Graph, labels: np.ndarray, resolution: float, rng: np.random.Generator
) -> np.ndarray:
    """Move nodes, split each community into well-knit parts, make those the nodes, and repeat."""
    edges = (graph.indptr, graph.indices, graph.strengths)
    # A node's mass is the strength of its edges. Joining two masses costs price x their product.
    mass = graph.matrix() @ np.ones(graph.n)
    price = resolution / mass.sum()
    merged_into = np.arange(graph.n)
    while True:
        labels = _moved_labels(edges, mass, price, labels, rng)
        parts = _refined_parts(edges, mass, price, labels, rng)
        n_parts = parts.max() + 1
        if n_parts == len(mass):
            return labels[merged_into]
        edges = _merged_edges(edges, parts)
        mass = np.bincount(parts, mass)
        merged_into = parts[merged_into]
        part_labels = np.empty(n_parts, np.intp)
        part_labels[parts] = labels
        labels = part_labels


def _moved_labels(
    edges: _Edges, mass: np.ndarray, price: float, labels: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    n = len(mass)
    labels = _compact(labels)
    totals = np.bincount(labels, mass, n)
    sizes = np.bincount(labels, minlength=n)
    n_unused = n - labels.max() - 1
    unused = np.zeros(n, np.intp)
    unused[:n_unused] = np.arange(n - n_unused, n)
    communities = (labels, totals, sizes, unused, n_unused)
    queue = (rng.permutation(n), np.ones(n, np.bool_))
    _move(edges, mass, price, communities, queue, _scratch(n))
    return labels


def _refined_parts(
    edges: _Edges, mass: np.ndarray, price: float, labels: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    n = len(mass)
    parts = np.arange(n)
    refined = (parts, mass.copy(), np.ones(n, np.bool_))
    _refine(edges, (mass, labels), price, rng.permutation(n), refined, _scratch(n))
    return _compact(parts)


def _merged_edges(edges: _Edges, parts: np.ndarray) -> _Edges:
    indptr = np.zeros(parts.max() + 2, np.uint32)
    indices = np.empty_like(edges[1])
    strengths = np.empty_like(edges[2])
    by_part = np.argsort(parts, kind="stable")
    _merge(edges, parts, by_part, (indptr, indices, strengths), _scratch(len(parts)))
    return indptr, indices[: indptr[-1]], strengths[: indptr[-1]]


def _compact(labels: np.ndarray) -> np.ndarray:
    """Renumber the labels from 0 without gaps, in the same order."""
    return (np.cumsum(np.bincount(labels) > 0) - 1)[labels]


def _scratch(n: int) -> _Scratch:
    return np.zeros(n), np.empty(n, np.intp)


@kernel
def _gather(
    edges: _Edges, node: int, labels: np.ndarray, scratch: _Scratch, n_met: np.intp
) -> np.intp:
    """Add up the strength of the node's edges to each label, and list the labels not yet met."""
    indptr, indices, strengths = edges
    strength_to, met = scratch
    for entry in range(indptr[node], indptr[node + 1]):
        label = labels[indices[entry]]
        if strength_to[label] == 0 and strengths[entry] > 0:
            met[n_met] = label
            n_met += 1
        strength_to[label] += strengths[entry]
    return n_met


@kernel
def _move(
    edges: _Edges,
    mass: np.ndarray,
    price: float,
    communities: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, int],
    queue: tuple[np.ndarray, np.ndarray],
    scratch: _Scratch,
) -> None:
    """Move each node to its best community, and queue again the neighbours that it leaves."""
    indptr, indices, _ = edges
    labels, totals, sizes, unused, n_unused = communities
    circular_queue, is_queued = queue
    strength_to, met = scratch
    n = len(mass)
    head = 0
    n_queued = n
    while n_queued:
        node = circular_queue[head]
        head = (head + 1) % n
        n_queued -= 1
        is_queued[node] = False

        n_met = _gather(edges, node, labels, scratch, np.intp(0))
        old = labels[node]
        totals[old] -= mass[node]
        sizes[old] -= 1
        best = old
        best_gain = strength_to[old] - price * mass[node] * totals[old] + _STAYING * mass[node]
        for k in range(n_met):
            label = met[k]
            gain = strength_to[label] - price * mass[node] * totals[label]
            strength_to[label] = 0
            if gain > best_gain:
                best = label
                best_gain = gain
        if best_gain < 0 and sizes[old]:  # The node is better off alone.
            n_unused -= 1
            best = unused[n_unused]
        totals[best] += mass[node]
        sizes[best] += 1
        if best == old:
            continue

        labels[node] = best
        if not sizes[old]:
            unused[n_unused] = old
            n_unused += 1
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            if not is_queued[other] and labels[other] != best:
                circular_queue[(head + n_queued) % n] = other
                is_queued[other] = True
                n_queued += 1


@kernel
def _refine(
    edges: _Edges,
    nodes: tuple[np.ndarray, np.ndarray],
    price: float,
    order: np.ndarray,
    refined: tuple[np.ndarray, np.ndarray, np.ndarray],
    scratch: _Scratch,
) -> None:
    """Join each node that is still alone to its best part within its own community."""
    mass, labels = nodes
    parts, totals, is_alone = refined
    strength_to, met = scratch
    for node in order:
        if not is_alone[node]:
            continue
        best = node
        best_gain = 0.0
        for k in range(_gather(edges, node, parts, scratch, np.intp(0))):
            part = met[k]  # A part is numbered after its first node, which never leaves it.
            gain = strength_to[part] - price * mass[node] * totals[part]
            strength_to[part] = 0
            if gain > best_gain and labels[part] == labels[node]:
                best = part
                best_gain = gain
        if best != node:
            parts[node] = best
            is_alone[node] = False
            is_alone[best] = False
            totals[best] += mass[node]


@kernel
def _merge(
    edges: _Edges, parts: np.ndarray, by_part: np.ndarray, merged: _Edges, scratch: _Scratch
) -> None:
    """Write the graph whose nodes are the parts, without its self-loops."""
    indptr, indices, strengths = merged
    strength_to, met = scratch
    n_met = np.intp(0)
    n_entries = np.intp(0)
    for place in range(len(by_part)):
        part = parts[by_part[place]]
        n_met = _gather(edges, by_part[place], parts, scratch, n_met)
        part_goes_on = place + 1 < len(by_part) and parts[by_part[place + 1]] == part
        if part_goes_on:
            continue
        for k in range(n_met):
            other = met[k]
            if other != part:
                indices[n_entries] = other
                strengths[n_entries] = strength_to[other]
                n_entries += 1
            strength_to[other] = 0
        indptr[part + 1] = n_entries
        n_met = np.intp(0)
