"""DensityCentrality."""

import numpy as np

from .._network.container import Network, details
from .new_rows import Neighbours
from .tables import joins_nearest_rows
from .transformers import BaseCentrality, graph_of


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
        distances[rows[chosen], ranks[chosen]] = graph.lengths[by_length[chosen]]
        return density_of(distances)

    def _of_new_rows(self, values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
        return density_of(near.distances)  # An outlier's neighbours need not be outliers.


def density_of(distances: np.ndarray) -> np.ndarray:
    """From each row's distances to its nearest rows, with inf for those that are unknown."""
    known = np.isfinite(distances)
    totals = np.sum(distances, axis=1, where=known)
    return np.divide(known.sum(axis=1), totals, out=np.zeros(len(totals)), where=totals > 0)
