"""The base classes of centralities and dissimilarities."""

import copy
from abc import ABCMeta, abstractmethod
from functools import partial
from numbers import Integral
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import validate_data

from .._network.checks import check_square_fits, list_some
from .._network.convert import as_network
from .._network.inputs import is_feature_table
from .._network.network import Network
from .._sklearn_compat import Interval, StrOptions, check_parameters
from .._solvers.distances import Distances, FromRows
from .neighbours import DEFAULT_NEIGHBORS, check_table, row_labels, table_network

SAMPLING_CONSTRAINTS: dict[str, list[Any]] = {
    "n_sources": [Interval(Integral, 1, None, closed="left"), StrOptions({"auto"}), None],
    "n_jobs": [Integral, None],
    "random_state": ["random_state"],
}


def make_rng(random_state: Any) -> np.random.Generator:
    """A generator of our own. None draws fresh entropy, not from numpy's global state."""
    if isinstance(random_state, np.random.RandomState):
        random_state = random_state.randint(2**31 - 1)
    return np.random.default_rng(random_state)


def check_centrality(values: Any, nodes: list[Any]) -> np.ndarray:
    """Return one finite float per node, in an array of our own."""
    try:
        result = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"centrality must hold one number per node, but {error}.") from error
    if result.shape not in ((len(nodes),), (len(nodes), 1)):
        raise ValueError(
            f"centrality must have one value per node, but has shape {result.shape} for "
            f"{len(nodes)} nodes. Give the values in the order of the nodes, or as a mapping."
        )
    bad = np.flatnonzero(~np.isfinite(result))
    if len(bad):
        raise ValueError(
            f"centrality must have one finite value per node, but {len(bad)} of {len(nodes)} "
            f"nodes have none (missing, NaN or infinite): {list_some(nodes[k] for k in bad)}. "
            "Give them a value, or remove them from the graph."
        )
    return result.ravel()


class _MeasureTransformer(
    TransformerMixin,
    BaseEstimator,
    metaclass=ABCMeta,
    auto_wrap_output_keys=None,  # type: ignore[call-arg]
):
    """Attaches a measure to a Network. It learns nothing in ``fit``."""

    _parameter_constraints: dict[str, list[Any]] = {}

    def __init_subclass__(cls, **kwargs: Any) -> None:
        # A DataFrame in place of the Network would lose the graph on its way down a Pipeline.
        super().__init_subclass__(auto_wrap_output_keys=None, **kwargs)

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the parameters and the input.

        Parameters
        ----------
        X : graph or feature table
            Anything that :func:`as_network` takes. A feature table becomes the graph of each
            row's 10 nearest rows.
        y : None
            Ignored.

        Returns
        -------
        self
        """
        self._network_of(X, reset=True)
        return self

    def transform(self, X: Any) -> Network:
        """Attach the measure. It is computed when something first needs it.

        Parameters
        ----------
        X : graph or feature table
            As in :meth:`fit`.

        Returns
        -------
        Network
            ``np.asarray`` of it is the measure.
        """
        return self._attach(self._network_of(X, reset=False))

    def fit_transform(self, X: Any, y: Any = None) -> Network:
        """Check the input and attach the measure.

        Parameters
        ----------
        X : graph or feature table
            As in :meth:`fit`.
        y : None
            Ignored.

        Returns
        -------
        Network
            ``np.asarray`` of it is the measure.
        """
        return self._attach(self._network_of(X, reset=True), now=True)

    def set_output(self, *, transform: str | None = None) -> Self:
        """Accept a Pipeline's output setting. The output stays a Network, for the next step.

        Parameters
        ----------
        transform : str, optional
            Ignored.

        Returns
        -------
        self
        """
        return self

    def _network_of(self, X: Any, reset: bool) -> Network:
        check_parameters(self)
        if not is_feature_table(X):
            return as_network(X)
        table = check_table(X)
        validate_data(self, X, reset=reset, skip_check_array=True)
        nodes = row_labels(X, table.shape[0])
        return table_network(table, nodes, DEFAULT_NEIGHBORS, "euclidean", None)

    @abstractmethod
    def _attach(self, network: Network, now: bool = False) -> Network: ...

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        tags.input_tags.sparse = True
        tags.transformer_tags.preserves_dtype = []
        return tags


class BaseCentrality(_MeasureTransformer):
    """Base class of centralities: subclass it and write :meth:`compute`.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import BaseCentrality
    >>> class TwoStepWalks(BaseCentrality):
    ...     def compute(self, network):
    ...         return network.adjacency @ network.adjacency.sum(axis=1)
    >>> np.asarray(TwoStepWalks().fit_transform(nx.path_graph(4))).ravel()
    array([2., 3., 3., 2.])
    """

    @abstractmethod
    def compute(self, network: Network) -> np.ndarray:
        """Compute the centrality.

        Parameters
        ----------
        network : Network
            The graph.

        Returns
        -------
        ndarray of shape (N,)
            One finite value per node, in the order of ``network.nodes``. Larger is more central.
        """

    def _values(self, network: Network) -> np.ndarray:
        check_parameters(self)
        return check_centrality(self.compute(network), network.nodes)

    def _attach(self, network: Network, now: bool = False) -> Network:
        measure = AttachedCentrality(copy.deepcopy(self), network._without_measures())
        if now:  # So that Pipeline(memory=...) stores the values.
            measure.values()
        return network._with_measure("centrality", measure)


class BaseDissimilarity(_MeasureTransformer):
    """Base class of dissimilarities: subclass it and write :meth:`compute`.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import BaseDissimilarity
    >>> class DegreeGap(BaseDissimilarity):
    ...     def compute(self, network, sources):
    ...         degrees = network.adjacency.sum(axis=1)
    ...         return abs(degrees[sources, None] - degrees)
    >>> np.asarray(DegreeGap().fit_transform(nx.path_graph(3)))[0]
    array([0., 1., 0.])
    """

    @abstractmethod
    def compute(self, network: Network, sources: np.ndarray) -> np.ndarray:
        """Compute some rows of the dissimilarity matrix.

        Parameters
        ----------
        network : Network
            The graph.
        sources : ndarray of shape (k,)
            Row numbers. On a large graph they come a few at a time.

        Returns
        -------
        ndarray of shape (k, N)
            Symmetric and not negative; inf only between components.
        """

    def _distances(self, network: Network) -> Distances:
        return FromRows(network.n_nodes, partial(self._checked_rows, network))

    def _checked_rows(self, network: Network, sources: np.ndarray) -> np.ndarray:
        rows = np.asarray(self.compute(network, sources), dtype=np.float64)
        name, shape = type(self).__name__, (len(sources), network.n_nodes)
        if rows.shape != shape:
            raise ValueError(
                f"{name}.compute must return one row per source, shape {shape}, but returned "
                f"{rows.shape}."
            )
        if not np.all(rows >= 0):
            raise ValueError(
                f"{name}.compute must return no negative or NaN dissimilarity, but returned "
                f"{list_some(rows[~(rows >= 0)])}."
            )
        return rows

    def _attach(self, network: Network, now: bool = False) -> Network:
        measure = AttachedDissimilarity(copy.deepcopy(self), network._without_measures())
        return network._with_measure("dissimilarity", measure)


class AttachedCentrality:
    """A centrality that waits on a Network until it is needed."""

    def __init__(self, transformer: BaseCentrality, network: Network) -> None:
        self.transformer, self.network = transformer, network
        self.shape = (network.n_nodes, 1)
        self._values: np.ndarray | None = None

    def values(self) -> np.ndarray:
        if self._values is None:
            self._values = self.transformer._values(self.network)
        return self._values.copy()

    def array(self) -> np.ndarray:
        return self.values()[:, None]


class AttachedDissimilarity:
    """A dissimilarity that waits on a Network until it is needed."""

    def __init__(self, transformer: BaseDissimilarity, network: Network) -> None:
        self.transformer, self.network = transformer, network
        self.shape = (network.n_nodes, network.n_nodes)

    def array(self) -> np.ndarray:
        check_square_fits(
            self.network.n_nodes,
            8,
            f"{type(self.transformer).__name__} as an array",
            "Pass the Network itself to CentralityMDS or CentralityLLE, which need no such matrix.",
        )
        return self.transformer._distances(self.network).matrix()
