"""Dissimilarities that are computed piece by piece, so that N x N is never built unasked."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import DTypeLike

from .._base.arrays import finite_max, split_by_label
from .._base.runtime import chunks, run_tasks
from .graph import label_components

# Up to this many nodes the whole matrix takes less than 32 MB, and is simply kept.
SMALL = 2000
# The sources from which a node's mean squared dissimilarity is estimated.
FEW_SOURCES = 8


class Distances:
    """Dissimilarities among n nodes: inf between components, NaN where unknown."""

    n: int
    n_jobs: int | None = None
    # An unsigned type that can store every value within one component, if there is one.
    whole_dtype: type | None = None
    batch = 16
    is_on_demand = False  # Each request costs as much as the first.

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        """The columns of up to `batch` sources. dtype says if whole numbers are welcome."""
        raise NotImplementedError

    def columns(self, sources: np.ndarray, dtype: DTypeLike = np.float64) -> np.ndarray:
        """The n x len(sources) dissimilarities from every node to the sources."""
        result = np.empty((self.n, len(sources)), dtype)
        parts = chunks(len(sources), self.batch)
        tasks = [(sources[part], dtype) for part in parts]
        for block, part in zip(run_tasks(self.block, tasks, self.n_jobs, "distances"), parts):
            result[:, part] = block
        return result

    def matrix(self, dtype: DTypeLike = np.float64) -> np.ndarray:
        """A new n x n array."""
        return self.columns(np.arange(self.n), dtype)

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The dissimilarity of first[k] and second[k], for each k."""
        result = np.empty(len(first))
        order = np.argsort(second, kind="stable")
        sources, starts, column = np.unique(second[order], return_index=True, return_inverse=True)
        starts = np.append(starts, len(order))
        for part in chunks(len(sources), self.batch):
            run = slice(starts[part.start], starts[part.stop])
            block = self.block(sources[part], np.float64)
            result[order[run]] = block[first[order[run]], column[run] - part.start]
        return result

    def blocks(self, members: np.ndarray) -> np.ndarray:
        """For each row of members, a node and its neighbourhood, the matrix among them."""
        count, size = members.shape
        row, column = np.triu_indices(size, 1)
        values = self.pairs(members[:, row].ravel(), members[:, column].ravel())
        result = np.zeros((count, size, size))
        result[:, row, column] = result[:, column, row] = values.reshape(count, -1)
        return result

    def mean_squares(self, components: list[np.ndarray]) -> np.ndarray:
        """About each node's mean squared dissimilarity within its component; 0 for other nodes."""
        result = np.zeros(self.n)
        for nodes in components:
            spacing = math.ceil(len(nodes) / FEW_SOURCES)
            sources = np.arange(0, len(nodes), spacing)
            result[nodes] = np.square(self.part(nodes).columns(sources)).mean(axis=1)
        return result

    def part(self, nodes: np.ndarray) -> "Distances":
        """The dissimilarities within one component, given as its sorted nodes.

        Or those among all nodes but some leaves, through which no path runs.
        """
        return self if len(nodes) == self.n else Subset(self, nodes)

    def kept(self) -> "Distances":
        """The same values, from a stored matrix if that is small."""
        return Stored(self.matrix()) if self.n <= SMALL else self

    def largest(self, starts: np.ndarray) -> float:
        """The largest finite value found from farthest nodes. A stored matrix gives it exactly."""
        best = 0.0
        for _ in range(4):
            block = np.ascontiguousarray(self.block(starts, np.float64).T)
            block = np.where(np.isfinite(block), block, -1)
            previous = best
            best = max(best, float(block.max()))
            if best == previous:
                break
            farthest = np.argpartition(block.max(axis=0), -4)[-4:]
            starts = np.union1d(block.argmax(axis=1), farthest)[:16]
        return best


class Stored(Distances):
    """A matrix that exists already. It is never written to."""

    def __init__(self, values: np.ndarray) -> None:
        self.n = len(values)
        self.values = values

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        return self.values[sources].T

    def matrix(self, dtype: DTypeLike = np.float64) -> np.ndarray:
        return np.array(self.values, dtype, order="C")

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self.values[first, second]

    def part(self, nodes: np.ndarray) -> Distances:
        return self if len(nodes) == self.n else Stored(self.values[np.ix_(nodes, nodes)])

    def kept(self) -> Distances:
        return self

    def largest(self, starts: np.ndarray) -> float:
        return finite_max(self.values)


class Subset(Distances):
    """Some of another's nodes."""

    def __init__(self, whole: Distances, nodes: np.ndarray) -> None:
        self.n = len(nodes)
        self.n_jobs = whole.n_jobs
        self.batch = whole.batch
        self.whole = whole
        self.nodes = nodes

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        return self.whole.block(self.nodes[sources], np.float64)[self.nodes]

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return self.whole.pairs(self.nodes[first], self.nodes[second])

    def blocks(self, members: np.ndarray) -> np.ndarray:
        return self.whole.blocks(self.nodes[members].astype(members.dtype))


class FromRows(Distances):
    """A function from source nodes to their rows."""

    is_on_demand = True

    def __init__(self, n: int, rows: Callable[[np.ndarray], np.ndarray]) -> None:
        self.n = n
        self.rows = rows
        self.batch = max(1, 2**22 // n)

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        return self.rows(sources).T


class Points(Distances):
    """Euclidean distances between points."""

    def __init__(self, points: np.ndarray) -> None:
        self.n = len(points)
        self.points = points

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        result = np.empty((self.n, len(sources)))
        ends = self.points[sources].astype(np.float64)
        for part in chunks(self.n, 4096):
            points = self.points[part].astype(np.float64, copy=False)
            result[part] = np.einsum("ij,ij->i", points, points)[:, None] - 2 * points @ ends.T
        result += np.einsum("ij,ij->i", ends, ends)
        result[sources, np.arange(len(sources))] = 0
        return np.sqrt(np.maximum(result, 0, out=result), out=result)

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        result = np.empty(len(first))
        for part in chunks(len(first), 2048):
            offsets = self.points[first[part]] - self.points[second[part]]
            result[part] = np.sqrt(np.einsum("ij,ij->i", offsets, offsets))
        return result

    def blocks(self, members: np.ndarray) -> np.ndarray:
        result = np.empty(members.shape + members.shape[1:])
        for part in chunks(len(members), 4096 // members.shape[1]):
            local = self.points[members[part]] - self.points[members[part, :1]]
            gram = local @ local.transpose(0, 2, 1)
            norms = np.einsum("ijj->ij", gram)
            result[part] = norms[:, :, None] + norms[:, None, :] - 2 * gram
        return np.sqrt(np.maximum(result, 0, out=result), out=result)

    def part(self, nodes: np.ndarray) -> Distances:
        return self if len(nodes) == self.n else Points(self.points[nodes])


class PerComponent(Distances):
    """Separate dissimilarities for each component, and inf between them."""

    def __init__(self, components: list[np.ndarray], parts: list[Distances]) -> None:
        self.n = sum(map(len, components))
        self.components = components
        self.parts = parts
        self._label = label_components(components)

    def block(self, sources: np.ndarray, dtype: DTypeLike) -> np.ndarray:
        result = np.full((self.n, len(sources)), np.inf)
        for label in np.unique(self._label[sources]):
            here = np.flatnonzero(self._label[sources] == label)
            nodes = self.components[label]
            local = np.searchsorted(nodes, sources[here])
            result[np.ix_(nodes, here)] = self.parts[label].block(local, np.float64)
        return result

    def pairs(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Both nodes of each pair must be in one component."""
        result = np.empty(len(first))
        labels = self._label[first]
        for here in split_by_label(np.unique(labels, return_inverse=True)[1]):
            nodes = self.components[labels[here[0]]]
            part = self.parts[labels[here[0]]]
            result[here] = part.pairs(*np.searchsorted(nodes, (first[here], second[here])))
        return result

    def part(self, nodes: np.ndarray) -> Distances:
        label = self._label[nodes[0]]
        is_component = np.array_equal(nodes, self.components[label])
        return self.parts[label] if is_component else super().part(nodes)
