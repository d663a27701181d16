"""Starting layouts."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from .._base.geometry import directions, snap
from .._base.kernels import kernel
from .._base.runtime import chunks, map_on_threads
from .._graph.graph import Graph

# This many pivots give the rough shape of a graph, which is all that a start needs.
START_PIVOTS = 50
# The axes of a large graph show in a sample of at most this many rows.
_AXIS_ROWS = 30_000
# The rest is then projected in blocks of this many rows, which stay in the caches.
_BLOCK_ROWS = 2048
# An axis whose eigenvalue is a smaller share of the first one is noise, and is not blown up.
_LEAST_EIGENVALUE = 1e-6
# The noise that parts equal rows, as a share of the typical gap between nodes.
_JITTER = 0.1


def draw_pivots(n: int, count: int, rng: np.random.Generator) -> np.ndarray:
    """Distinct nodes in random order, so that any first few are a fair sample too."""
    return rng.choice(n, min(n, count), replace=False)


def spread_pivots(graph: Graph, count: int, rng: np.random.Generator) -> np.ndarray:
    """As draw_pivots, but evenly spaced round a search tree, so that each branch gets its share.

    Every node is still as likely as any other, which choosing farthest nodes would not give.
    """
    root = int(graph.degrees().argmax())
    order, parents = breadth_first_order(graph.matrix(), root)
    place = np.zeros(graph.n, np.intp)
    _tree_order(order, parents, np.ones(graph.n, np.intp), place)
    tour = np.empty_like(place)
    tour[place] = np.arange(graph.n)
    # Systematic sampling: equal steps along the tour, from a random offset.
    steps = (np.arange(count) + rng.random()) * (graph.n / count)
    return rng.permutation(tour[steps.astype(np.intp)])


def tree_angles(graph: Graph, labels: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Fan each component out, over a radian, along a search tree from its most central node."""
    n = graph.n
    by_radius = np.lexsort((radii, labels))
    counts = np.bincount(labels)
    roots = by_radius[np.cumsum(counts) - counts]
    # One more node, linked to all roots, makes it a single search.
    indices = np.concatenate((graph.indices, roots), dtype=np.int32, casting="unsafe")
    indptr = np.append(graph.indptr, len(indices)).astype(np.int32)
    forest = sparse.csr_array((np.ones(len(indices)), indices, indptr), shape=(n + 1, n + 1))
    sizes = np.ones(n + 1, np.intp)
    place = np.zeros(n + 1, np.intp)
    order, parents = breadth_first_order(forest, n)
    _tree_order(order, parents, sizes, place)
    # Each node lies in the middle of its subtree's span, as in Eades' radial trees (1992).
    middles = place + sizes / 2
    return (middles[:n] - middles[roots][labels]) / counts[labels]


@kernel
def _tree_order(
    order: np.ndarray, parents: np.ndarray, sizes: np.ndarray, place: np.ndarray
) -> None:
    """Number a tree's nodes in place, so that each subtree has consecutive numbers.

    order lists parents before their children. sizes starts as ones, and ends as the subtrees'.
    """
    # From the leaves up, find each node's number relative to its parent's.
    for k in range(len(order) - 1, 0, -1):
        node = order[k]
        place[node] = sizes[parents[node]]
        sizes[parents[node]] += sizes[node]
    # From the root down, add the parents' numbers.
    for k in range(1, len(order)):
        place[order[k]] += place[parents[order[k]]]


def pivot_mds(columns: np.ndarray, n_components: int, rng: np.random.Generator) -> np.ndarray:
    """Classical scaling from dissimilarities to a few pivots (Brandes and Pich, 2006).

    Negative entries are unknown. The result has unit size. A little noise parts the nodes that
    the pivots cannot tell apart.
    """
    sample = columns[:: 1 + len(columns) // _AXIS_ROWS]
    filler = np.square(sample[sample >= 0], dtype=np.float64).mean()

    def squared(block: np.ndarray) -> np.ndarray:
        squares = np.square(block, dtype=np.float64)
        if block.dtype.kind != "u":
            squares[block < 0] = filler
        return squares

    # Centre the squared dissimilarities by column and by row, which gives a matrix C. The layout
    # is C times the leading eigenvectors of the small matrix C'C.
    squares = squared(sample)
    means = squares.mean(axis=0)
    squares -= means
    squares -= squares.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(snap(squares.T @ squares))
    values = values[::-1][:n_components]
    vectors = vectors[:, ::-1][:, :n_components]
    positions = np.zeros((len(columns), n_components))
    if values[0] > 0:
        # The eigenvalues are fourth powers of the axes' lengths.
        scales = np.maximum(values / values[0], _LEAST_EIGENVALUE) ** -0.25
        axes = vectors * scales
        if len(sample) == len(columns):
            positions[:, : len(values)] = squares @ axes
        else:
            axes -= axes.mean(axis=0)  # This has the effect of centring each row.

            def project(part: slice) -> None:
                positions[part, : len(values)] = (squared(columns[part]) - means) @ axes

            map_on_threads(project, chunks(len(columns), _BLOCK_ROWS))
        positions /= np.sqrt(np.square(positions).sum(axis=1).mean())
    noise = _JITTER / np.sqrt(len(columns))
    return snap(positions + noise * rng.standard_normal(positions.shape))


def centre_of(positions: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """The mean position of the most central nodes."""
    return positions[radii <= radii.min() * (1 + 1e-9)].mean(axis=0)


def fill_from_neighbours(
    graph: Graph, positions: np.ndarray, known: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Give unknown nodes the mean direction of their known neighbours, layer by layer.

    Returns directions, and which nodes have one: those in a component with a known node.
    """
    adjacency = graph.matrix()
    result = np.where(known[:, None], positions, 0.0)
    off_centre = result.any(axis=1)
    result[off_centre] = directions(result[off_centre])
    known = known.copy()
    layer = np.flatnonzero(known)
    while True:
        layer = np.unique(adjacency[layer].indices)
        layer = layer[~known[layer]]
        if not len(layer):
            return result, known
        result[layer] = directions(adjacency[layer] @ result)
        known[layer] = True
