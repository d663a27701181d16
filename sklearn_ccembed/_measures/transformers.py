"""The base classes of centralities and dissimilarities."""

import copy
from abc import ABCMeta, abstractmethod
from collections.abc import Hashable, Sequence
from functools import partial, singledispatch
from numbers import Integral
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import validate_data

from .._base.checks import check_square_fits, list_some
from .._base.sklearn_compat import (
    Interval,
    ParameterRules,
    StrOptions,
    check_parameters,
    output_container,
    own_attributes,
    set_output_container,
)
from .._base.stored import Storable, stored_as
from .._base.types import GraphLike, NodeValues
from .._graph.distances import Distances, FromRows, Stored
from .._graph.graph import Graph
from .._graph.search.sampling import Exactness, logging_exactness
from .._input.source import Source, read_source, warn_of_cut_adjacency
from .._network.by_node import lack_of_values
from .._network.container import (
    Arcs,
    Network,
    details,
    with_details,
    with_measure,
    with_selection,
    without_measures,
)
from .new_rows import (
    Neighbours,
    by_neighbours,
    dissimilarities_of,
    is_same_table,
    neighbours_in_table,
)
from .sharing import shared, shared_distances

SAMPLING_CONSTRAINTS: ParameterRules = {
    "n_sources": [Interval(Integral, 1, None, closed="left"), StrOptions({"auto"}), None],
    "n_jobs": [Integral, None],
    "random_state": ["random_state"],
}


def check_centrality(
    values: NodeValues, nodes: Sequence[Hashable], are_rows: bool = False
) -> np.ndarray:
    """Return one finite float per node, or per row of a table, in an array of our own."""
    noun = "row" if are_rows else "node"
    try:
        result = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"centrality must hold one number per {noun}, but {error}.") from error
    if result.shape not in ((len(nodes),), (len(nodes), 1)):
        raise ValueError(
            f"centrality must have one value per {noun}, but has shape {result.shape} for "
            f"{len(nodes)} {noun}s. Give the values in the order of the {noun}s, or as a mapping."
        )
    bad = np.flatnonzero(~np.isfinite(result))
    if len(bad):
        lacking = [nodes[int(k)] for k in bad]
        raise ValueError(
            lack_of_values("centrality", "finite value", lacking, len(nodes), are_rows)
        )
    return result.ravel()


class _MeasureTransformer(
    Storable,
    TransformerMixin,
    BaseEstimator,
    metaclass=ABCMeta,
    auto_wrap_output_keys=None,  # type: ignore[call-arg]
):
    """Attaches a measure to a Network. Of a table, ``fit`` keeps the rows, to measure new ones."""

    _parameter_constraints: ParameterRules = {}
    _reference: Network | None = None  # The fitted table, with the measure attached.

    def __init_subclass__(cls, **kwargs: object) -> None:
        # A DataFrame in place of the Network would lose the graph on its way down a Pipeline.
        super().__init_subclass__(auto_wrap_output_keys=None, **kwargs)

    def fit(self, X: GraphLike, y: object = None) -> Self:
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
        self._fit(X, now=False)
        return self

    def transform(self, X: GraphLike) -> Network:
        """Attach the measure. It is computed when something first needs it.

        After a fit to a table, each row of a table is measured against the fitted rows, so that
        its value does not depend on its batch. A dissimilarity then has a column for each of those.

        Parameters
        ----------
        X : graph or feature table
            As in :meth:`fit`.

        Returns
        -------
        Network
            ``np.asarray`` of it is the measure.
        """
        network = self._network_of(X, reset=False)
        rows = details(network).features
        if self._reference is None or rows is None:
            return self._output(self._attach(network))
        fitted = details(self._reference)
        assert fitted.features is not None
        ((kind, measure),) = fitted.measures.items()
        if not is_same_table(fitted.features, rows):
            count = fitted.n_neighbors
            near = neighbours_in_table(self._reference, rows, count, fitted.metric, n_jobs=None)
            assert isinstance(measure, AttachedCentrality | AttachedDissimilarity)
            measure = measure.of_new(network, near)
        return self._output(with_measure(network, kind, measure))

    def fit_transform(self, X: GraphLike, y: object = None) -> Network:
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
        return self._output(self._fit(X, now=True))

    def set_output(self, *, transform: str | None = None) -> Self:
        """Accept a Pipeline's output setting. The output stays a Network, for the next step.

        Parameters
        ----------
        transform : str, optional
            With "pandas", a ``FeatureUnion`` of such outputs is indexed by node.

        Returns
        -------
        self
        """
        set_output_container(self, transform)
        return self

    def get_feature_names_out(self, input_features: object = None) -> np.ndarray:
        """Name the columns of ``np.asarray`` of the output.

        Parameters
        ----------
        input_features : None
            Ignored.

        Returns
        -------
        ndarray of str
            The class's name in lower case, with the number of each column.
        """
        count = 1 if isinstance(self, BaseCentrality) else getattr(self, "_n_nodes", 0)
        return np.array([f"{type(self).__name__.lower()}{k}" for k in range(count)], object)

    def _network_of(self, X: GraphLike, reset: bool) -> Network:
        source = self._read(X, reset)
        return with_selection(source.to_network(), source.selected)

    def _read(self, X: GraphLike, reset: bool) -> Source:
        check_parameters(self)
        # A few new rows may well look like a graph: take them for what was fitted.
        width = None if reset else getattr(self, "n_features_in_", None)
        has_fitted_width = getattr(X, "shape", ())[1:] == (width,)
        source = read_source(X, "features" if has_fitted_width else "auto")
        if reset:
            for name in ("n_features_in_", "feature_names_in_"):
                self.__dict__.pop(name, None)
        if source.table is not None:
            columns = X if source.network is None else source.table
            validate_data(self, columns, reset=reset, skip_check_array=True)
        if reset:
            self._n_nodes = len(source.nodes)
        elif hasattr(self, "_n_nodes"):
            warn_of_cut_adjacency(source, self._n_nodes)
        return source

    def _fit(self, X: GraphLike, now: bool) -> Network:
        """With now, the measure is computed at once, so that Pipeline(memory=...) stores it."""
        network = self._attach(self._network_of(X, reset=True), now)
        self._reference = None
        if details(network).features is not None:
            *_, newest = details(network).measures.items()
            self._reference = with_measure(without_measures(network), *newest)
        return network

    def _output(self, network: Network) -> Network:
        for_pandas = output_container(self) == "pandas"
        return with_details(network, details(network)._replace(for_pandas=for_pandas))

    def _snapshot(self) -> Self:
        """A copy that no later change of this one reaches."""
        snapshot: Any = object.__new__(type(self))
        attributes = own_attributes(self)
        attributes.pop("_reference", None)
        snapshot.__dict__.update(copy.deepcopy(attributes))
        return snapshot

    @abstractmethod
    def _attach(self, network: Network, now: bool = False) -> Network: ...

    def __sklearn_tags__(self) -> Tags:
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

    def _of_new_rows(self, values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
        """From the values of a table's fitted rows, those of new ones."""
        return by_neighbours(values, near, fitted)

    def _attach(self, network: Network, now: bool = False) -> Network:
        measure = AttachedCentrality(self._snapshot(), without_measures(network))
        if now:
            measure.values()
        return with_measure(network, "centrality", measure)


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

    _are_paths = False  # A new row's value is then that of a neighbour, plus the way there.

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

    def _attach(self, network: Network, now: bool = False) -> Network:
        measure = AttachedDissimilarity(self._snapshot(), without_measures(network))
        if now:
            measure.keep_matrix()
        return with_measure(network, "dissimilarity", measure)


def graph_of(network: Network) -> Graph:
    """A Network as the arrays that graph algorithms take."""
    return Graph.of(network.adjacency, details(network).lengths)


def alike_for_copies(values: np.ndarray, network: Network) -> np.ndarray:
    """In a table, give each copy of a row the value of its original."""
    originals = details(network).originals
    return values if originals is None else values[originals]


def arcs_of(network: Network, measure: BaseCentrality) -> Arcs:
    """The edges from source to target, for a measure that needs them."""
    if (arcs := details(network).arcs) is None:
        raise ValueError(
            f"{measure!r} follows directions, but the network has none. If its edges run from "
            "source to target, pass directed=True to as_network or read_network (--directed)."
        )
    return arcs


def centrality_of(measure: BaseCentrality, network: Network) -> np.ndarray:
    """Compute a centrality, and check what comes back."""
    check_parameters(measure)
    return check_centrality(measure.compute(network), network.nodes)


def measured_by(measure: BaseCentrality, network: Network) -> tuple[np.ndarray, Exactness | None]:
    """A centrality's values, and whether they are sampled, if it is a kind that can be."""
    check_parameters(measure)
    values, exactness = shared(_measure_anew, measure, network)
    return values.copy(), exactness


def _measure_anew(measure: BaseCentrality, network: Network) -> tuple[np.ndarray, Exactness | None]:
    with logging_exactness() as entries:
        values = centrality_of(measure, network)
    # A measure of the user's may run several of ours, and is sampled if one of them is.
    sampled = [entry for entry in entries if entry.is_sampled]
    exactness = next(iter(sampled + entries), None)
    if exactness is not None and not type(measure).compute.__module__.startswith(__package__):
        exactness = exactness._replace(has_exact_leaders=False)
    return values, exactness


def centrality_of_new(
    measure: BaseCentrality, values: np.ndarray, near: Neighbours, fitted: Network
) -> np.ndarray:
    """The centrality of new rows, given that of the fitted ones. A fitted row keeps its own."""
    new = measure._of_new_rows(values, near, fitted)  # noqa: SLF001
    return np.where(near.is_fitted, values[near.rows[:, 0]], new)


@singledispatch
def distances_of(measure: BaseDissimilarity, network: Network) -> Distances:
    """A dissimilarity as the solvers take it. The built-in ones register a quicker way."""
    return FromRows(network.n_nodes, partial(_checked_rows, measure, network))


def are_paths(measure: BaseDissimilarity) -> bool:
    return measure._are_paths  # noqa: SLF001


def kept_distances(measure: BaseDissimilarity, network: Network) -> Distances:
    """As distances_of, but a matrix if that is small, and shared with other fits."""
    check_parameters(measure)
    return shared_distances(_keep_anew, measure, network)


def _keep_anew(measure: BaseDissimilarity, network: Network) -> Distances:
    return distances_of(measure, network).kept()


def _checked_rows(measure: BaseDissimilarity, network: Network, sources: np.ndarray) -> np.ndarray:
    rows = np.asarray(measure.compute(network, sources), dtype=np.float64)
    name = type(measure).__name__
    shape = (len(sources), network.n_nodes)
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


@stored_as("attached centrality")
class AttachedCentrality:
    """A centrality that waits on a Network until it is needed."""

    exactness: Exactness | None = None  # Known once the values are.

    def __init__(self, transformer: BaseCentrality, network: Network) -> None:
        self.transformer = transformer
        self.network = network
        self.shape = (network.n_nodes, 1)
        self._values: np.ndarray | None = None

    def values(self) -> np.ndarray:
        if self._values is None:
            self._values, self.exactness = measured_by(self.transformer, self.network)
        return self._values.copy()

    def array(self, rows: np.ndarray | None) -> np.ndarray:
        column = self.values()[:, None]
        return column if rows is None else column[rows]

    def of_new(self, network: Network, near: Neighbours) -> "AttachedCentrality":
        """The same measure for new rows of the table, which that network holds."""
        new = AttachedCentrality(self.transformer, without_measures(network))
        new._values = centrality_of_new(self.transformer, self.values(), near, self.network)
        new.exactness = self.exactness
        return new


@stored_as("attached dissimilarity")
class AttachedDissimilarity:
    """A dissimilarity that waits on a Network until it is needed."""

    matrix: np.ndarray | None = None
    near: Neighbours | None = None  # For new rows of a table. The network holds the fitted ones.

    def __init__(self, transformer: BaseDissimilarity, network: Network) -> None:
        self.transformer = transformer
        self.network = network
        self.shape = (network.n_nodes, network.n_nodes)

    def keep_matrix(self) -> None:
        """Compute the matrix, if it is one that a fit would compute whole."""
        distances = kept_distances(self.transformer, self.network)
        if isinstance(distances, Stored):
            self.matrix = distances.values

    def of_new(self, network: Network, near: Neighbours) -> "AttachedDissimilarity":
        """The same measure from new rows of the table, which that network holds."""
        new = copy.copy(self)
        new.near = near
        new.shape = (network.n_nodes, self.network.n_nodes)
        return new

    def array(self, rows: np.ndarray | None) -> np.ndarray:
        if self.near is not None:
            fitted: Distances
            if self.matrix is None:
                fitted = kept_distances(self.transformer, self.network)
            else:
                fitted = Stored(self.matrix)
            near = self.near if rows is None else self.near.part(rows)
            return dissimilarities_of(near, fitted, are_paths(self.transformer))
        if self.matrix is not None:
            return self.matrix.copy() if rows is None else self.matrix[rows]
        check_square_fits(
            self.network.n_nodes,
            8,
            f"{type(self.transformer).__name__} as an array",
            "Pass the Network itself to CentralityMDS or CentralityLLE, which need no such matrix.",
        )
        distances = kept_distances(self.transformer, self.network)
        return distances.matrix() if rows is None else distances.columns(rows).T
