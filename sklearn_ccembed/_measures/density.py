"""DensityCentrality."""

import numpy as np

from .._network.container import Network, details
from .new_rows import Neighbours
from .tables import joins_nearest_rows
from .transformers import BaseCentrality, alike_for_copies, graph_of


class DensityCentrality(BaseCentrality):
    """One over a row's mean distance to its nearest rows: typical rows lead, outliers trail.

    It is for feature tables and precomputed dissimilarities. In an estimator it follows that one's
    ``n_neighbors`` and ``metric``, and ``transform`` gives a new row its own density among the
    fitted rows. Alone, it takes the 10 nearest by Euclidean distance. Equal rows count as a
    thousandth of the median distance between neighbours apart.

    Examples
    --------
    >>> from sklearn_ccembed import CentralityMDS
    >>> CentralityMDS(centrality="density", n_neighbors=2).fit([[0], [1], [2], [9]]).centrality_
    array([0.66666667, 1.        , 0.66666667, 0.13333333])
    """

    def compute(self, network: Network) -> np.ndarray:
        """Compute the density.

        Parameters
        ----------
        network : Network
            The graph of a table's nearest rows, as a transformer or estimator makes it.

        Returns
        -------
        ndarray of shape (N,)
        """
        if not joins_nearest_rows(network):
            raise ValueError(
                "Density needs the distances between the rows of a feature table, but X is a "
                "graph. For a graph use 'degree' or 'core_number'; for a table in a file, "
                "--features."
            )
        # A row's shortest edges are those that it chose. The others come from rows that chose it.
        graph = graph_of(network)
        rows = graph.rows()
        by_length = np.lexsort((graph.lengths, rows))
        ranks = np.arange(len(rows)) - graph.indptr[rows]
        chosen = ranks < details(network).n_neighbors
        distances = np.full((graph.n, ranks[chosen].max(initial=0) + 1), np.inf)
        others = np.zeros(distances.shape, np.intp)
        distances[rows[chosen], ranks[chosen]] = graph.lengths[by_length[chosen]]
        others[rows[chosen], ranks[chosen]] = graph.indices[by_length[chosen]]
        return alike_for_copies(_density(Neighbours(distances, others), network), network)

    def _of_new_rows(self, values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
        return _density(near, fitted)  # An outlier's neighbours need not be outliers.


def _density(near: Neighbours, network: Network) -> np.ndarray:
    """A neighbour counts once for each of its copies, until the nearest rows are complete."""
    counts = np.isfinite(near.distances).astype(np.intp)
    originals = details(network).originals
    if originals is not None:
        counts *= np.maximum(np.bincount(originals, minlength=len(originals)), 1)[near.rows]
        so_far = np.minimum(counts.cumsum(axis=1), details(network).n_neighbors)
        counts = np.diff(so_far, axis=1, prepend=0)
    totals = np.sum(np.where(counts > 0, near.distances, 0) * counts, axis=1)
    return np.divide(counts.sum(axis=1), totals, out=np.zeros(len(totals)), where=totals > 0)
