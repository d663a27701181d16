"""Layout: the result of a fit, without the estimator."""

from collections.abc import Hashable
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple, Protocol, cast

import numpy as np

from ._base.checks import import_extra
from ._base.text import printable
from ._base.types import Frame
from ._measures.scale import RingScale
from ._network.network import Network

COMMUNITIES = "communities"
_ARRAYS = ("positions", "radii", "centrality", "groups")


class Wedge(NamedTuple):
    label: str | None  # Its group's, as text. None holds every node that no other wedge does.
    start: float
    stop: float


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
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
        for those that share the quiet wedge.
    groups_name : str or None
        The attribute that the labels came from, or "communities".
    wedges : tuple
        The label (as text; None for the quiet one) and the two angles of each wedge, in order.
    style : {"plain", "map"}
        How it is drawn unless you say otherwise.
    note : str
        What the map's caption adds about the communities.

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

    def __post_init__(self) -> None:
        for name in _ARRAYS:
            if (values := getattr(self, name)) is not None:
                values = np.array(values)
                values.flags.writeable = False
                object.__setattr__(self, name, values)

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def __repr__(self) -> str:
        return f"<Layout of {self.network.n_nodes:,} nodes by {self.centrality_name}>"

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
            ``rank``, ``group``, and the node attributes. The most central node has rank 1, and
            ties share the best of theirs. An attribute whose name is taken gets an underscore.
        """
        pandas = import_extra("pandas", "tables", "to_frame")
        axes = [*"xyz", *(f"x{k + 1}" for k in range(3, self.positions.shape[1]))]
        columns = {
            "node": self.network.nodes,
            **dict(zip(axes, self.positions.T)),
            "centrality": self.centrality,
            "radius": self.radii,
            "rank": centrality_ranks(self.centrality),
            "group": [None] * len(self.radii) if self.groups is None else self.groups.tolist(),
        }
        attributes = self.network.node_attributes
        for name, values in attributes.items():
            if name in columns:
                while name in columns or name in attributes:
                    name += "_"
            columns[name] = values
        return pandas.DataFrame(columns, copy=True)


class HasLayout(Protocol):
    """A fitted estimator. A Pipeline or search that ends in one will do as well."""

    @property
    def layout_(self) -> Layout: ...


LayoutLike = Layout | HasLayout


def centrality_ranks(centrality: np.ndarray) -> np.ndarray:
    """1 for the most central node; ties share the best of their ranks."""
    return np.searchsorted(np.sort(-centrality), -centrality) + 1


def wedge_numbers(layout: Layout) -> np.ndarray | None:
    """Each node's place in ``layout.wedges``."""
    if layout.groups is None or not layout.wedges:
        return None
    places = {wedge.label: k for k, wedge in enumerate(layout.wedges)}
    labels = layout.groups.tolist()
    rest = places.get(None, 0)
    number = {x: rest if x is None else places.get(printable(x), rest) for x in set(labels)}
    return np.array([number[label] for label in labels])


def has_communities(layout: Layout) -> bool:
    """Tell whether the groups were found, and not given."""
    return layout.groups_name == COMMUNITIES and COMMUNITIES not in layout.network.node_attributes


def final_step(estimator: object) -> object:
    """The estimator itself, or the one at the end of a Pipeline or search."""
    inner = getattr(estimator, "best_estimator_", estimator)
    return inner.steps[-1][1] if hasattr(inner, "steps") else inner


def as_layout(given: LayoutLike) -> Layout:
    inner = final_step(given)
    if isinstance(inner, Layout):
        return inner
    # Asked of the class, so that an estimator that is not fitted raises its own error.
    if not hasattr(type(inner), "layout_"):
        raise TypeError(
            "estimator must be a Layout, a fitted CentralityMDS or CentralityLLE, or a Pipeline or "
            f"search that ends in one, but got {type(inner).__name__}."
        )
    return cast(HasLayout, inner).layout_
