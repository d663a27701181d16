"""How an estimator reads its X."""

from typing import NamedTuple

from sklearn.base import BaseEstimator

from .._base.types import GraphLike, Metric
from .._input.kinds import Expected, graph_form
from .._input.neighbours import DEFAULT_NEIGHBORS
from .._input.source import Source, read_source
from .._network.container import Network, details

_EXPECTED_BY_AFFINITY: dict[str, Expected] = {
    "precomputed": "graph",
    "nearest_neighbors": "features",
}


class Reader(NamedTuple):
    """The parameters of an estimator that say what X is."""

    expected: Expected
    metric: Metric
    n_neighbors: int
    fitted_kind: Expected = "auto"

    @classmethod
    def of(cls, estimator: BaseEstimator) -> "Reader":
        expected: Expected
        if estimator.metric == "precomputed":
            expected = "distances"
        elif estimator.dissimilarity == "precomputed":
            expected = "dissimilarities"
        else:
            expected = _EXPECTED_BY_AFFINITY.get(str(estimator.affinity), "auto")
        count = DEFAULT_NEIGHBORS if estimator.n_neighbors == "auto" else estimator.n_neighbors
        return cls(expected, estimator.metric, count)

    def after_fit(self, network: Network) -> "Reader":
        """A few new rows may well look like a graph: take them for what was fitted."""
        kind: Expected = "graph" if details(network).features is None else "features"
        return self._replace(fitted_kind=kind)

    def read(self, X: GraphLike) -> Source:
        expected = self.expected
        if expected == "auto" and not graph_form(X):
            expected = self.fitted_kind
        return read_source(X, expected, self.metric, after_fit=self.fitted_kind != "auto")
