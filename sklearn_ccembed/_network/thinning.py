"""A Network with some of its edges left out, made quickly enough to do it many times."""

from itertools import compress

import numpy as np
from scipy import sparse

from .container import Arcs, Listed, Network, details, simple_edges, with_details


class Thinner:
    """An edge here is a pair of neighbours, with its repeats and with any arc that runs back."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.first, self.second, _ = simple_edges(network)
        keys = self._keys(self.first, self.second)
        self._order = np.argsort(keys)
        self._sorted_keys = keys[self._order]

        # The edge that each entry of the adjacency, each arc and each listed edge belongs to.
        kept = details(network)
        self._of_entries = self._edges_in(network.adjacency)
        if kept.arcs is not None:
            self._of_arcs = self._edges_in(kept.arcs.strengths)
        if kept.listed is not None:
            self._of_listed = self._edges_between(*kept.listed.ends.T)

    def thinned(self, is_kept: np.ndarray) -> Network:
        """All nodes stay. is_kept has a truth value for each edge, and self-loops stay too."""
        is_kept = np.append(is_kept, True)  # For the -1 of a loop.
        old = details(self.network)
        adjacency, lengths = _masked(self.network.adjacency, old.lengths, is_kept[self._of_entries])
        # Naming the default keeps a warning about the whole from coming again for each part.
        new = old._replace(lengths=lengths, measures={}, repeats=old.repeats or "closest")
        if old.arcs is not None:
            arcs, lengths = _masked(old.arcs.strengths, old.arcs.lengths, is_kept[self._of_arcs])
            ones = np.ones(self.network.n_nodes)
            new = new._replace(arcs=Arcs(arcs, lengths, arcs @ ones, ones @ arcs))
        if old.listed is not None:
            new = new._replace(listed=_masked_listing(old.listed, is_kept[self._of_listed]))
        network = with_details(self.network, new)
        network.adjacency = adjacency
        return network

    def _keys(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        low = np.minimum(first, second).astype(np.int64)
        return low * self.network.n_nodes + np.maximum(first, second)

    def _edges_in(self, matrix: sparse.csr_array) -> np.ndarray:
        rows = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
        return self._edges_between(rows, matrix.indices)

    def _edges_between(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The number of each pair's edge, or -1 if they are no neighbours."""
        keys = self._keys(first, second)
        places = np.searchsorted(self._sorted_keys, keys)
        is_edge = np.append(self._sorted_keys, -1)[places] == keys
        return np.where(is_edge, np.append(self._order, -1)[places], -1)


def _masked(
    matrix: sparse.csr_array, lengths: np.ndarray | None, is_kept: np.ndarray
) -> tuple[sparse.csr_array, np.ndarray | None]:
    """The matrix with some of its entries, and the lengths that go with those."""
    indptr = np.append(0, np.cumsum(is_kept))[matrix.indptr].astype(matrix.indptr.dtype)
    masked = sparse.csr_array((matrix.data[is_kept], matrix.indices[is_kept], indptr), matrix.shape)
    return masked, None if lengths is None else lengths[is_kept]


def _masked_listing(listed: Listed, is_kept: np.ndarray) -> Listed:
    flags = is_kept.tolist() if listed.attributes or listed.keys else []
    return listed._replace(
        ends=listed.ends[is_kept],
        attributes={
            name: list(compress(cells, flags)) for name, cells in listed.attributes.items()
        },
        weights=None if listed.weights is None else listed.weights[is_kept],
        mutual=None if listed.mutual is None else listed.mutual[is_kept],
        keys=None if listed.keys is None else list(compress(listed.keys, flags)),
    )
