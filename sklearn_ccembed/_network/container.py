"""The Network container."""

import copy
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse
from sklearn.utils import _safe_indexing  # It is public, in spite of its name.

from .._base.checks import check_square_fits
from .._base.stored import Storable, stored_as
from .._base.types import Columns, Features, Metric
from .work import Work


class Measure(Protocol):
    """A centrality or dissimilarity that a transformer attached, computed on demand."""

    shape: tuple[int, int]

    def array(self, rows: np.ndarray | None) -> np.ndarray: ...


@stored_as("dropped")
class Dropped(NamedTuple):
    """How many of the listed edges did not become an edge of their own."""

    self_loops: int = 0
    repeats: int = 0
    zero_strength: int = 0


@stored_as("listed")
class Listed(NamedTuple):
    """The edges as the input listed them."""

    ends: np.ndarray
    attributes: Columns
    directed: bool
    weights: np.ndarray | None = None  # Of the kind that Details names.
    mutual: np.ndarray | None = None  # Edges that run both ways among directed ones.
    keys: list[Hashable] | None = None  # A multigraph's own names for its parallel edges.


@stored_as("arcs")
class Arcs(NamedTuple):
    """The directed twin of the adjacency: it keeps loops, and has a row for each source."""

    strengths: sparse.csr_array
    lengths: np.ndarray | None  # Aligned with strengths.data.
    sent: np.ndarray  # The sum of each row,
    received: np.ndarray  # and of each column.


@stored_as("shared")
class Shared(NamedTuple):
    """A summary of all the states of a sequence: see ``states.py``."""

    node_values: Columns  # For each attribute, the values that decide its colours and sizes.
    edge_values: Columns
    degrees: np.ndarray  # Those that occur.
    most_nodes: int
    one_scale: bool  # The states were laid out together, so a ring has one value in all.
    nodes: frozenset[Hashable] = frozenset()  # Those of any state.


@stored_as("preparation")
class Preparation(NamedTuple):
    """What reading did to a feature table. A layout file keeps it, so columns go by their text."""

    scaled: bool = False
    dropped: Sequence[int] = ()  # The rows with gaps, by their places among those that were given.
    n_filled: int = 0  # Gaps that got the median of their column.
    names: str | None = None  # The attribute that names the rows.
    # These are read off the table when they are needed: see ``variance.py``.
    features: Sequence[str] = ()
    deciding: Sequence[str] = ()  # The few columns that decide the distances, if there are such,
    share: float = 0.0  # and their share of the variance.


@stored_as("details")
class Details(NamedTuple):
    """What the package keeps on a Network and users need not touch: see ``details``."""

    # Aligned with adjacency.data. Kept beside it because 1 / (1 / x) is not always x.
    lengths: np.ndarray | None = None
    weight_kind: str | None = None  # "length" or "strength", as the user named the weights.
    dropped: Dropped = Dropped()
    features: Features | None = None  # The table that a nearest-neighbour graph was made from.
    measures: Mapping[str, Measure] = {}  # "centrality" and "dissimilarity"; the newest last.
    listed: Listed | None = None  # None where the adjacency is all there is.
    repeats: str | None = None  # How the weights of repeated edges were merged.
    notes: tuple[str, ...] = ()  # What was decided in reading, for the command to report.
    title: str | None = None
    arcs: Arcs | None = None  # Where the listed edges are directed.
    metric: Metric = "euclidean"  # Between the rows of features.
    # The dissimilarities that a nearest-neighbour graph was made from. They are too large to keep,
    # and are here only while it is measured.
    matrix: np.ndarray | None = None
    n_neighbors: int = 0  # How many nearest rows each row was joined to; 0 if that is still to do.
    shared: Shared | None = None  # In a state of a sequence.
    feature_names: tuple[Hashable, ...] | None = None  # Where the features' columns have names.
    # The table as the user gave it, for a model of the user's, where features is not just that. A
    # fit does not keep it.
    given: Any = None
    preparation: Preparation = Preparation()
    selected: np.ndarray | None = None  # The rows of network[rows].
    for_pandas: bool = False  # The transformer that made it was asked for pandas output.
    originals: np.ndarray | None = None  # If a table has copies of rows: see _input/copies.py.
    end_names: Sequence[str] | None = None  # The headings of a two-mode edge list's columns.


class Network(Storable):
    """A graph with its nodes in a fixed order: simple and undirected, and as it was listed.

    Make one with :func:`as_network` or :func:`read_network`, and treat it as read-only.
    ``np.asarray(network)`` is the measure that a transformer attached last (N x 1 for a
    centrality, N x N for a dissimilarity), or the dense adjacency if there is none.

    ``network[rows]``, for an array of rows, selects nodes and keeps the whole graph behind them.
    Only its length, its shape and ``np.asarray`` of it are those of the selected rows. Transformers
    and estimators compute on the whole graph, and return those rows. So cross-validation holds out
    labels, and never edges.

    A Network keeps up to 512 MB of the centralities and dissimilarities that were computed for it,
    so that a search computes each once. They are not pickled.

    Attributes
    ----------
    nodes : list
        The node labels, in row order.
    adjacency : scipy.sparse.csr_array of shape (N, N)
        Symmetric. Holds each edge's strength: 1 without weights, and 1 / length where lengths
        were given.
    node_attributes : dict of list
        For each attribute's name, its value by row; None where a node has none.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import as_network
    >>> network = as_network(nx.Graph([("Ana", "Bo"), ("Bo", "Cy")]))
    >>> network.nodes, network.n_edges
    (['Ana', 'Bo', 'Cy'], 2)
    """

    def __init__(
        self,
        nodes: list[Hashable],
        adjacency: sparse.csr_array,
        node_attributes: Columns | None = None,
    ) -> None:
        self.nodes = nodes
        self.adjacency = adjacency
        self.node_attributes = node_attributes or {}
        self._details = Details()
        self._work: Work | None = Work()

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        del state["_work"]
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self._work = Work()

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.nodes)

    @property
    def n_edges(self) -> int:
        """The number of undirected edges."""
        return int(self.adjacency.nnz) // 2

    @property
    def directed(self) -> bool:
        """Whether the input, or the user, said that edges run from source to target."""
        return self._details.listed is not None and self._details.listed.directed

    @property
    def edge_list(self) -> np.ndarray:
        """The rows of each edge's source and target, E x 2, as listed: with repeats and loops."""
        return listed_edges(self).ends

    @property
    def edge_attributes(self) -> Columns:
        """For each attribute's name, its values in the order of ``edge_list``."""
        return self._details.listed.attributes if self._details.listed else {}

    @property
    def title(self) -> str | None:
        """The period of a state that :func:`split_by_time` made."""
        return self._details.title

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of ``np.asarray(self)``."""
        measure = self._last_measure()
        return len(self), measure.shape[1] if measure else self.n_nodes

    @property
    def ndim(self) -> int:
        """2, the number of axes of ``np.asarray(self)``."""
        return 2

    def without(self, nodes: Hashable | Iterable[Hashable]) -> "Network":
        """Return the network without these nodes and their edges.

        The rest keep their order, attributes, weights and directions.

        Parameters
        ----------
        nodes : label, or list or set of labels
            The nodes to leave out.

        Returns
        -------
        Network

        Examples
        --------
        >>> import networkx as nx
        >>> from sklearn_ccembed import as_network
        >>> as_network(nx.path_graph(6)).without([0, 2])
        <Network of 4 nodes and 2 edges>
        """
        from .build import without_nodes  # That module imports this one.

        return without_nodes(self, nodes)

    def __len__(self) -> int:
        rows = self._details.selected
        return self.n_nodes if rows is None else len(rows)

    def __repr__(self) -> str:
        measures = self._details.measures
        attached = f", with {' and '.join(measures)}" if measures else ""
        part = "" if self._details.selected is None else f"{len(self):,} rows of a "
        return f"<{part}Network of {self.n_nodes:,} nodes and {self.n_edges:,} edges{attached}>"

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        measure = self._last_measure()
        rows = self._details.selected
        if measure:
            return np.asarray(measure.array(rows), dtype=dtype)
        check_square_fits(self.n_nodes, 8, "A dense adjacency", "Use Network.adjacency.")
        adjacency = self.adjacency if rows is None else self.adjacency[rows]
        return np.asarray(adjacency.toarray(), dtype=dtype)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        # A FeatureUnion joins its outputs with numpy, and keeps an index only on a DataFrame.
        result = np.empty(0).__array_function__(function, (np.ndarray,), args, kwargs)
        joins = function in (np.concatenate, np.hstack)
        if not (joins and self._details.for_pandas and len(result) == len(self)):
            return result
        import pandas

        return pandas.DataFrame(result, pandas.Index(selected_nodes(self), tupleize_cols=False))

    def __iter__(self) -> Iterator[np.ndarray]:
        return iter(np.asarray(self))

    def __getitem__(self, key: Any) -> "np.ndarray | Network":
        # Cross-validation selects rows as X[rows] or X[rows, ...], and a precomputed matrix
        # as X[np.ix_(rows, rows)].
        indices = [part for part in key if part is not ...] if isinstance(key, tuple) else [key]
        if indices and all(_is_everything(index, len(self)) for index in indices):
            return self
        # A splitter may also yield lists, which then come with the ellipsis.
        kinds = (np.ndarray, list) if isinstance(key, tuple) else np.ndarray
        selects = len(indices) == 1 and isinstance(indices[0], kinds) and np.ndim(indices[0]) == 1
        if isinstance(key, tuple) and key and key[0] is ...:  # Those are columns.
            selects = False
        # A table's rows stand on their own, and so do their measures.
        is_table = self._details.features is not None
        if not selects or (is_table and self._details.measures):
            return np.asarray(self)[key]
        rows = self._details.selected
        rows = (np.arange(self.n_nodes) if rows is None else rows)[indices[0]]
        return _smaller_table(self, rows) if is_table else with_selection(self, rows)

    def _last_measure(self) -> Measure | None:
        return next(reversed(list(self._details.measures.values())), None)


def _is_everything(index: object, n: int) -> bool:
    if not isinstance(index, np.ndarray) or index.dtype == bool:
        return False
    return np.array_equal(index.ravel(), np.arange(n))


def _smaller_table(network: Network, rows: np.ndarray) -> Network:
    """Some rows of a table, with their attributes. An estimator will find their neighbours."""
    kept = details(network)
    assert kept.features is not None
    nodes = [network.nodes[row] for row in rows]
    if len(set(nodes)) < len(nodes):  # As in a bootstrap.
        nodes = list(range(len(rows)))
    columns = network.node_attributes.items()
    attributes = {name: [column[row] for row in rows] for name, column in columns}
    given = None if kept.given is None else _safe_indexing(kept.given, rows)
    smaller = Details(
        features=kept.features[rows],
        metric=kept.metric,
        feature_names=kept.feature_names,
        given=given,
        preparation=kept.preparation._replace(dropped=(), n_filled=0),
    )
    table = Network(nodes, sparse.csr_array((len(rows), len(rows))), attributes)
    return with_details(table, smaller)


def details(network: Network) -> Details:
    """The one way to a Network's details. A method would be public, and so promised to users."""
    return network._details  # noqa: SLF001


def with_details(network: Network, changed: Details) -> Network:
    """The same nodes and edges, which are shared, with other details."""
    result = copy.copy(network)
    vars(result).update(_details=changed)
    return result


def work_of(network: Network) -> Work | None:
    return network._work  # noqa: SLF001


def with_work(network: Network, work: Work | None) -> Network:
    """The same network, which keeps its results there, or nowhere."""
    result = copy.copy(network)
    vars(result).update(_work=work)
    return result


def with_selection(network: Network, rows: np.ndarray | None) -> Network:
    if rows is details(network).selected:
        return network
    return with_details(network, details(network)._replace(selected=rows))


def selected_nodes(network: Network) -> list[Hashable]:
    rows = details(network).selected
    return network.nodes if rows is None else [network.nodes[row] for row in rows]


def with_measure(network: Network, kind: str, measure: Measure) -> Network:
    kept = {k: m for k, m in details(network).measures.items() if k != kind}
    return with_details(network, details(network)._replace(measures=kept | {kind: measure}))


def without_measures(network: Network) -> Network:
    """The whole network, as a measure is given it."""
    bare = details(network)._replace(measures={}, selected=None, for_pandas=False)
    return with_details(network, bare)


def as_kept(network: Network) -> Network:
    """Without all that only measuring needs, and without the results of other fits."""
    bare = without_measures(network)
    return with_work(with_details(bare, details(bare)._replace(given=None)), Work())


def with_matrix(network: Network, matrix: np.ndarray | None) -> Network:
    return with_details(network, details(network)._replace(matrix=matrix))


def rows_by_node(network: Network) -> dict[Hashable, int]:
    return dict(zip(network.nodes, range(network.n_nodes)))


def one_or_several(nodes: Any, known: Container[Hashable]) -> list[Hashable]:
    """The labels that an argument stands for. A tuple is one label if a node has it."""
    if isinstance(nodes, str) or not np.iterable(nodes):
        return [nodes]
    if isinstance(nodes, Hashable) and nodes in known:
        return [nodes]
    return list(nodes)


def simple_edges(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each edge once: its lower row, its higher row, and its place in adjacency.data."""
    adjacency = network.adjacency
    rows = np.repeat(np.arange(network.n_nodes), np.diff(adjacency.indptr))
    places = np.flatnonzero(rows < adjacency.indices)
    return rows[places], adjacency.indices[places].astype(np.intp), places


def given_weights(network: Network) -> np.ndarray | None:
    """The weights as the user gave them, aligned with adjacency.data."""
    kind = details(network).weight_kind
    return network.adjacency.data if kind == "strength" else details(network).lengths


def listed_edges(network: Network) -> Listed:
    """The edges as the input listed them, or else each edge of the adjacency once."""
    listed = details(network).listed
    if listed is not None:
        return listed
    first, second, places = simple_edges(network)
    weights = given_weights(network)
    if weights is not None:
        weights = weights[places]
    return Listed(np.column_stack((first, second)), attributes={}, directed=False, weights=weights)


def two_modes(network: Network) -> np.ndarray | None:
    """Whether each node is of the second mode, if the attribute "bipartite" tells two apart."""
    modes = network.node_attributes.get("bipartite", [])
    if modes and all(isinstance(mode, Real) for mode in modes) and set(modes) == {0, 1}:
        return np.array(modes, bool)
    return None


def has_one_way_edges(network: Network) -> bool:
    """Directions say nothing where every edge is listed both ways."""
    arcs = details(network).arcs
    if arcs is None:
        return False
    loops = np.count_nonzero(arcs.strengths.diagonal())
    return bool(arcs.strengths.nnz - loops < network.adjacency.nnz)


def merged_weights(network: Network) -> np.ndarray:
    """For each listed edge, the weight that it and its repeats have together."""
    kept = details(network)
    matrix = (network.adjacency if kept.arcs is None else kept.arcs.strengths).copy()
    if kept.weight_kind == "length":
        matrix.data = kept.lengths if kept.arcs is None else kept.arcs.lengths
    sources, targets = network.edge_list.T
    return matrix[sources, targets] if len(sources) else np.empty(0)
