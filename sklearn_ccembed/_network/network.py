"""The Network container."""

import copy
from collections.abc import Hashable
from typing import Any, NamedTuple, Protocol

import numpy as np
from scipy import sparse

from .checks import check_square_fits


class Measure(Protocol):
    """A centrality or dissimilarity that a transformer attached, computed on demand."""

    shape: tuple[int, int]

    def array(self) -> np.ndarray: ...


class Dropped(NamedTuple):
    """How many of the listed edges did not become an edge of their own."""

    self_loops: int = 0
    repeats: int = 0
    zero_strength: int = 0


class Network:
    """A simple undirected graph with its nodes in a fixed order.

    Make one with :func:`as_network` or :func:`read_network`, and treat it as read-only.
    ``np.asarray(network)`` is the measure that a transformer attached last (N x 1 for a
    centrality, N x N for a dissimilarity), or the dense adjacency if there is none.

    Attributes
    ----------
    nodes : list
        The node labels, in row order.
    adjacency : scipy.sparse.csr_array of shape (N, N)
        Symmetric. Holds each edge's strength: 1 without weights, and 1 / length where lengths
        were given.
    node_attributes : dict of list
        For each attribute's name, its value by row; None where a node has none.
    """

    def __init__(
        self,
        nodes: list[Hashable],
        adjacency: sparse.csr_array,
        node_attributes: dict[Any, list[Any]] | None = None,
    ) -> None:
        self.nodes = nodes
        self.adjacency = adjacency
        self.node_attributes = node_attributes or {}
        # Aligned with adjacency.data. Kept beside it because 1 / (1 / x) is not always x.
        self._lengths: np.ndarray | None = None
        self._weight_kind: str | None = None
        self._dropped = Dropped()
        # The table that a nearest-neighbour graph was made from.
        self._features: Any = None
        self._measures: dict[str, Measure] = {}

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.nodes)

    @property
    def n_edges(self) -> int:
        """The number of undirected edges."""
        return int(self.adjacency.nnz) // 2

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of ``np.asarray(self)``."""
        measure = self._last_measure()
        return measure.shape if measure else (self.n_nodes, self.n_nodes)

    def __len__(self) -> int:
        return self.n_nodes

    def __repr__(self) -> str:
        attached = f", with {' and '.join(self._measures)}" if self._measures else ""
        return f"<Network of {self.n_nodes:,} nodes and {self.n_edges:,} edges{attached}>"

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        measure = self._last_measure()
        if measure:
            return np.asarray(measure.array(), dtype=dtype)
        check_square_fits(self.n_nodes, 8, "A dense adjacency", "Use Network.adjacency.")
        return np.asarray(self.adjacency.toarray(), dtype=dtype)

    def __iter__(self) -> Any:
        return iter(np.asarray(self))

    def __getitem__(self, key: Any) -> Any:
        # Cross-validation selects rows as X[rows] or X[rows, ...], and a precomputed matrix
        # as X[np.ix_(rows, rows)].
        rows = key[0] if isinstance(key, tuple) and key else key
        if not isinstance(rows, np.ndarray):
            return np.asarray(self)[key]
        if np.array_equal(rows.ravel(), np.arange(self.n_nodes)):
            return self
        if self._features is not None and self._measures:  # A table's rows stand on their own.
            return np.asarray(self)[key]
        raise ValueError(
            f"A Network cannot be split by rows, which would cut its edges, but {rows.size} of "
            f"{self.n_nodes} rows were asked for. Pass cv=WholeGraph(), or index "
            "np.asarray(network)."
        )

    def _last_measure(self) -> Measure | None:
        return next(reversed(self._measures.values()), None)

    def _with_measure(self, kind: str, measure: Measure) -> "Network":
        result = copy.copy(self)
        result._measures = {k: m for k, m in self._measures.items() if k != kind}
        result._measures[kind] = measure
        return result

    def _without_measures(self) -> "Network":
        result = copy.copy(self)
        result._measures = {}
        return result

    def _index(self) -> dict[Hashable, int]:
        return dict(zip(self.nodes, range(self.n_nodes)))

    def _edges(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Each edge once: its lower row, its higher row, and its place in adjacency.data."""
        rows = np.repeat(np.arange(self.n_nodes), np.diff(self.adjacency.indptr))
        places = np.flatnonzero(rows < self.adjacency.indices)
        return rows[places], self.adjacency.indices[places].astype(np.intp), places

    def _weights(self) -> np.ndarray | None:
        """The weights as the user gave them, aligned with adjacency.data."""
        if self._weight_kind is None:
            return None
        return self._lengths if self._weight_kind == "length" else self.adjacency.data
