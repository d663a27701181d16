"""Layout: the result of a fit, without the estimator."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple, Protocol, cast

import numpy as np

from .._base.arrays import centrality_ranks
from .._base.checks import check_square_fits, import_extra
from .._base.stored import Storable, stored_as
from .._base.text import printable
from .._base.types import Frame, GraphLike, NodeValues
from .._graph.communities.bridges import ties_between_groups
from .._graph.communities.leiden import modularity
from .._input.kinds import Expected, graph_form
from .._input.source import Source, options_behind, read_source
from .._measures.catalogue import measure_shown_as
from .._measures.communities import COMMUNITIES
from .._measures.transformers import graph_of
from .._network.by_node import as_positions
from .._network.container import Network, details, simple_edges
from .._rings.scale import RingScale
from .edges import choose_edges
from .method import explanation_of_method
from .record import EDGES, WEDGES, Choice, Record
from .traits import WedgeTraits, traits_of_wedges
from .wording import explanation, explanation_of_traits

RANK_COLUMNS = ("best_rank", "worst_rank")
_ARRAYS = ("positions", "radii", "centrality", "groups", "rank_interval")


@stored_as("wedge")
class Wedge(NamedTuple):
    label: str | None  # Its group's, as text. None holds every node that no other wedge does.
    start: float
    stop: float


@dataclass(frozen=True, eq=False, repr=False)
class Layout(Storable):
    """Where each node is, and what its ring means. It is read-only.

    Get one from an estimator's ``layout_``, :func:`map_layout` or :func:`read_layout`. Whatever
    takes a fitted estimator takes a Layout too.

    Attributes
    ----------
    network : Network
        The nodes, edges and attributes.
    positions : ndarray of shape (N, n_components)
        The coordinates, in the order of ``network.nodes``.
    radii : ndarray of shape (N,)
        The radius of each node's ring.
    centrality : ndarray of shape (N,)
        Each node's centrality.
    centrality_name : str
        What the centrality is called.
    scale : named tuple
        The scale of the rings: ``outer`` is the frame's radius, ``low`` and ``high`` are the
        centralities at its ends, and ``rings`` has the radius and the value of each ring drawn.
    groups : ndarray of shape (N,) or None
        The label of each node's group. Communities that were found are numbered from 0, with -1
        for those that share the grey wedge. The branches of a tree go by the labels of their hubs,
        with None for the grey wedge.
    groups_name : str or None
        The attribute that the labels came from, "communities" or "branches".
    wedges : tuple
        The label (as text; None for the grey one) and the two angles of each wedge, in order.
    style : {"plain", "map"}
        How it is drawn unless you say otherwise.
    note : str
        A doubt about the communities. The caption has it too, unless it only tells why none are
        drawn.
    rank_interval : ndarray of shape (N, 2) or None
        Each node's best and worst rank, if the centrality was a :class:`ResampledCentrality`.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS
    >>> layout = CentralityMDS(centrality="degree").fit(nx.star_graph(3)).layout_
    >>> layout
    <Layout of 4 nodes by degree>
    >>> layout.to_frame()["rank"].tolist()
    [1, 2, 2, 2]
    """

    network: Network
    positions: np.ndarray
    _: KW_ONLY
    radii: np.ndarray
    centrality: np.ndarray
    centrality_name: str
    scale: RingScale
    groups: np.ndarray | None = None
    groups_name: str | None = None
    wedges: tuple[Wedge, ...] = ()
    style: str = "plain"
    note: str = ""
    rank_interval: np.ndarray | None = None
    _record: Record | None = None

    def __post_init__(self) -> None:
        for name in _ARRAYS:
            values = getattr(self, name)
            if values is not None:
                values = np.array(values)
                values.flags.writeable = False
                object.__setattr__(self, name, values)
        if self._record is None:
            object.__setattr__(self, "_record", _inferred_record(self))

    def __setstate__(self, state: dict[str, object]) -> None:
        super().__setstate__(state)
        self.__post_init__()

    def __deepcopy__(self, memo: dict[int, object]) -> "Layout":
        return replace(super().__deepcopy__(memo))  # Which makes its arrays read-only again.

    def __repr__(self) -> str:
        return f"<Layout of {self.network.n_nodes:,} nodes by {self.centrality_name}>"

    def explain(self) -> str:
        """Tell what was chosen for you, why, and how to choose otherwise.

        It ends with the method: the measure's definition, the weights, the version and the seed.
        The edges are those that :func:`plot_embedding` draws by default.

        Returns
        -------
        str

        Examples
        --------
        >>> import networkx as nx
        >>> from sklearn_ccembed import map_layout
        >>> print(map_layout(nx.path_graph(5), "degree").explain())  # doctest: +ELLIPSIS
        Wedges: none.
          The network is too small to need them. It has 5 nodes, and they start at 12.
          To override: groups, which takes 'communities', an attribute's name or None...
        Angles: by MDS, which keeps distances.
        ...
        """
        return explain_layout(self)

    def to_dict(self) -> dict[Hashable, np.ndarray]:
        """Return each node's coordinates, as ``networkx.draw`` takes them.

        Returns
        -------
        dict
        """
        return dict(zip(self.network.nodes, self.positions.copy()))

    def to_frame(self) -> Frame:
        """Return a table with a row for each node. Needs pandas.

        Returns
        -------
        DataFrame
            The columns are ``node``, ``x``, ``y`` (``z``, ``x4``, ...), ``centrality``, ``radius``,
            ``rank``, ``best_rank`` and ``worst_rank`` if there is a ``rank_interval``, ``group``,
            and the node attributes. The most central node has rank 1, and
            equal nodes share the best of theirs. An attribute whose name is taken gets an
            underscore. ``attrs["sampled"]`` tells whether the centrality is an estimate.
        """
        pandas = import_extra("pandas", "tables", "to_frame")
        axes = [*"xyz", *(f"x{k + 1}" for k in range(3, self.positions.shape[1]))]
        columns = {
            "node": self.network.nodes,
            **dict(zip(axes, self.positions.T)),
            "centrality": self.centrality,
            "radius": self.radii,
            "rank": centrality_ranks(self.centrality),
            **rank_columns(self),
            "group": [None] * len(self.radii) if self.groups is None else self.groups.tolist(),
        }
        attributes = self.network.node_attributes
        for name, values in attributes.items():
            if name in columns:
                while name in columns or name in attributes:
                    name += "_"
            columns[name] = values
        frame = pandas.DataFrame(columns, copy=True)
        frame.attrs["sampled"] = record_of(self).is_sampled
        return frame

    def group_ties(self) -> Frame:
        """Return the number of edges, or their summed strength, between each two groups.

        The diagonal counts each edge inside a group once. In a directed network the edges run from
        the row to the column. Self-loops do not count. Needs pandas.

        Returns
        -------
        DataFrame
            A row and a column for each label in ``groups``. The small communities of the grey
            wedge (-1), or the nodes without a label (None), come last, pooled.

        Examples
        --------
        >>> import networkx as nx
        >>> from sklearn_ccembed import map_layout
        >>> map_layout(nx.karate_club_graph(), groups="club").group_ties()
                 Mr. Hi  Officer
        Mr. Hi       35       11
        Officer      11       32
        """
        pandas = import_extra("pandas", "tables", "group_ties")
        if self.groups is None:
            raise ValueError(
                "group_ties needs groups, but this layout has none. Fit it with "
                "groups='communities', or with the name of a node attribute."
            )
        labels = self.groups.tolist()
        if has_communities(self) and self.groups.dtype != object:
            distinct = sorted(set(labels), key=lambda number: (number < 0, number))
        else:
            distinct = sorted(dict.fromkeys(labels), key=lambda label: label is None)
        check_square_fits(len(distinct), 8, "group_ties", "Use fewer groups.")
        place_of = {label: place for place, label in enumerate(distinct)}
        kept = details(self.network)
        matrix = self.network.adjacency if kept.arcs is None else kept.arcs.strengths
        ties = ties_between_groups(matrix, np.array([place_of[label] for label in labels]))
        if kept.arcs is None:  # The adjacency holds each edge twice.
            ties[np.diag_indices_from(ties)] /= 2
        index = pandas.Index(distinct, dtype=object, tupleize_cols=False)
        return pandas.DataFrame(ties if kept.weight_kind else ties.astype(int), index, index)


class HasLayout(Protocol):
    """A fitted estimator. A Pipeline or search that ends in one will do as well."""

    @property
    def layout_(self) -> Layout: ...


LayoutLike = Layout | HasLayout


def rank_columns(layout: Layout) -> dict[str, list[int]]:
    """The rank interval as the columns of a table or a file; none if there is no interval."""
    if layout.rank_interval is None:
        return {}
    return dict(zip(RANK_COLUMNS, layout.rank_interval.T.tolist()))


def record_of(layout: Layout) -> Record:
    """The one way to a Layout's record. A method would be public, and so promised to users."""
    return cast(Record, layout._record)  # noqa: SLF001


def n_features_of(layout: Layout) -> int | None:
    """None unless the points are the rows of a feature table."""
    table = details(layout.network).features
    return record_of(layout).n_features if table is None else int(table.shape[1])


def wedge_traits(layout: Layout) -> Sequence[WedgeTraits] | None:
    """What sets each wedge apart, if they are the clusters of a table with named columns."""
    kept = details(layout.network)
    if kept.features is None:
        return record_of(layout).traits
    names = kept.feature_names or ()
    is_numbered = list(names) == list(range(len(names)))
    wedges = wedge_numbers(layout) if has_communities(layout) and not is_numbered else None
    if wedges is None:
        return None
    return traits_of_wedges(kept.features, names, wedges, len(layout.wedges))


def truth_of(model: LayoutLike, X: GraphLike | None = None) -> tuple[Source, np.ndarray]:
    """What a layout is scored against, by default its own input, and its positions, in order."""
    layout = as_layout(model)
    network = layout.network
    kept = details(network)
    if X is not None:
        steps = getattr(getattr(model, "best_estimator_", model), "steps", [])
        for _, step in steps[:-1]:
            X = X if step in (None, "passthrough") else step.transform(X)
        source = read_like(layout, X)
        return source, positions_of(layout, source.nodes)
    if kept.features is None and (kept.n_neighbors or n_features_of(layout) or not network.n_edges):
        raise ValueError(
            "Stress needs the true distances, but this layout has none. It keeps no precomputed "
            "matrix, a file keeps no feature table, and a CSV file no edges. Give the input as X "
            "to ring_cost or plot_shepard, or draw color=metrics.node_stress(X, layout)."
        )
    return Source(network.nodes, network, kept.features, metric=kept.metric), layout.positions


def read_like(layout: Layout, X: GraphLike) -> Source:
    """X as the estimator read it that made the layout."""
    kept = details(layout.network)
    expected: Expected = "auto"
    if n_features_of(layout) and not graph_form(X):
        expected = "features"
    elif kept.n_neighbors and not graph_form(X):
        expected = "distances"
    source = read_source(
        X, expected, record_of(layout).metric or kept.metric, options=options_behind(layout.network)
    )
    source.n_neighbors = kept.n_neighbors or source.n_neighbors
    return source


def positions_of(
    embedding: NodeValues | Layout, nodes: list[Hashable], n_components: int | None = None
) -> np.ndarray:
    """The checked coordinates of these nodes."""
    if hasattr(embedding, "fit"):
        embedding = as_layout(cast(LayoutLike, embedding))
    if isinstance(embedding, Layout):
        same = embedding.network.nodes == nodes
        embedding = embedding.positions if same else embedding.to_dict()
    return as_positions(embedding, nodes, "embedding", n_components)


def _inferred_record(layout: Layout) -> Record:
    """For a layout that was made by hand, or stored before there were records."""
    attributes = layout.network.node_attributes
    if layout.groups is None:
        choice = Choice(WEDGES, "none", "chance" if layout.note else "unknown")
    elif layout.groups_name == COMMUNITIES and COMMUNITIES not in attributes:
        choice = Choice(WEDGES, "communities", "chance" if layout.note else "real")
    else:
        choice = Choice(WEDGES, "groups", "asked")
    measure, directed = measure_shown_as(layout.centrality_name)
    return Record((choice,), measure, directed)


def explain_layout(layout: Layout, edges: str = "auto") -> str:
    """edges is how the user asked for them to be drawn."""
    choices = record_of(layout).choices
    if edges != "auto":
        choices += (Choice(EDGES, edges, "asked"),)
    elif layout.style == "map":
        choices += (edges_of_map(layout, in_wedges=bool(layout.wedges)),)
    is_table = n_features_of(layout) is not None
    parts = [explanation(choices, is_table)]
    if (traits := wedge_traits(layout)) is not None:
        wedges = zip(layout.wedges, traits)
        named = [(wedge.label, own) for wedge, (_, own) in wedges if wedge.label]
        parts.append(explanation_of_traits(named))
    name = layout.centrality_name
    parts.append(explanation_of_method(layout.network, record_of(layout), name, is_table))
    return "\n".join(parts)


def shows_distances(layout: Layout) -> bool:
    """Whether the centrality is minus a distance, which is shown without its sign."""
    return layout.scale.unit < 0


def name_of_values(layout: Layout) -> str:
    """The heading for the centralities of all nodes, which says if they are sampled."""
    if shows_distances(layout):
        return "distance from the focus"
    name = printable(layout.centrality_name)
    return f"{name} (estimated)" if record_of(layout).is_sampled else name


def edges_of_map(layout: Layout, in_wedges: bool) -> Choice:
    """How a map draws its edges unless it is told."""
    if n_features_of(layout) is not None:
        return Choice(EDGES, "none", "table")
    first, second, _ = simple_edges(layout.network)
    wedges = wedge_numbers(layout) if in_wedges else None
    return choose_edges(
        layout.positions,
        first,
        second,
        layout.scale.outer,
        modularity=None if wedges is None else modularity(graph_of(layout.network), wedges),
        doubted=record_of(layout).doubts_communities,
        n_between=0 if wedges is None else int(np.sum(wedges[first] != wedges[second])),
    )


def group_texts(labels: Iterable[Hashable]) -> dict[Hashable, str | None]:
    """Each distinct label's text, in order. Those that read alike, as 1 and "1", get their type."""
    distinct = dict.fromkeys(labels)
    counts = Counter(printable(label) for label in distinct if label is not None)
    texts: dict[Hashable, str | None] = {}
    for label in distinct:
        if label is None:
            texts[label] = None
        elif counts[printable(label)] > 1:
            texts[label] = _text_with_type(label)
        else:
            texts[label] = printable(label)
    return texts


def _text_with_type(label: Hashable) -> str:
    return f"{printable(label)} ({type(label).__name__})"


def wedge_numbers(layout: Layout) -> np.ndarray | None:
    """Each node's place in ``layout.wedges``."""
    if layout.groups is None or not layout.wedges:
        return None
    places = {wedge.label: place for place, wedge in enumerate(layout.wedges)}
    grey = places.get(None, 0)

    def place_of(label: Hashable) -> int:
        if label is None:
            return grey
        if _text_with_type(label) in places:
            return places[_text_with_type(label)]
        return places.get(printable(label), grey)

    labels = layout.groups.tolist()
    numbers = {label: place_of(label) for label in set(labels)}
    return np.array([numbers[label] for label in labels])


def has_communities(layout: Layout) -> bool:
    """Tell whether the groups were found, and not given."""
    return record_of(layout).has_communities


def final_step(estimator: object) -> object:
    """The estimator itself, or the one at the end of a Pipeline or search."""
    inner = getattr(estimator, "best_estimator_", estimator)
    return inner.steps[-1][1] if hasattr(inner, "steps") else inner


def as_layout(given: LayoutLike) -> Layout:
    inner = final_step(given)
    if isinstance(inner, Layout):
        return inner
    if getattr(inner, "refit", None) is False:
        raise TypeError("A search with refit=False keeps no layout. Search with refit=True.")
    # Asked of the class, so that an estimator that is not fitted raises its own error.
    if not hasattr(type(inner), "layout_"):
        raise TypeError(
            "estimator must be a Layout, a fitted CentralityMap, CentralityMDS or CentralityLLE, "
            f"or a Pipeline or search that ends in one, but got {type(inner).__name__}."
        )
    return cast(HasLayout, inner).layout_
