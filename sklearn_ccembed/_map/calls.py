"""draw, map_layout and centrality_layout."""

import dataclasses
import os
from collections.abc import Hashable, Sized
from typing import TYPE_CHECKING, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .._base.checks import import_extra
from .._base.runtime import thread_pool
from .._base.types import FilePath, GraphLike, Seed
from .._drawing.picture.plot import plot_embedding
from .._drawing.style import PictureOptions, check_styles
from .._fit.centrality import CentralityLike
from .._input.convert import as_network
from .._input.frames import collected
from .._input.kinds import graph_form
from .._input.read import read_network
from .._input.tables.features import features_in_memory, may_be_features
from .._measures.brokers import GroupsLike
from .._measures.catalogue import CENTRALITIES
from .._network.container import Network
from .._result.layout import Layout
from .._rings.scale import RadiusLike
from .estimator import CentralityMap

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def map_layout(
    graph: GraphLike | FilePath,
    centrality: CentralityLike = "auto",
    *,
    radius: RadiusLike = "auto",
    groups: GroupsLike = "auto",
    length: str | bool | None = None,
    strength: str | bool | None = None,
    directed: bool | None = None,
    random_state: Seed = 0,
    n_jobs: int | None = None,
) -> Layout:
    """Lay out the map that :func:`draw` would draw. :ref:`map` tells what it chooses.

    It is the ``layout_`` of a :class:`CentralityMap`.

    Parameters
    ----------
    graph : graph, matrix, table of edges, feature table, or path
        Anything that :func:`as_network` or :func:`read_network` takes. Any other array or
        DataFrame of numbers is a feature table, with a point for each row: see :ref:`features`.
    centrality : str, transformer, array-like or mapping, default="auto"
        As in :class:`CentralityMap`: closeness, unless the graph has a centrality attached.
    radius : str, radius map or callable, default="auto"
        As in :class:`CentralityMap`. The outer radius is 1 unless the map says otherwise.
    groups : "auto", None, str, Communities, array-like or mapping, default="auto"
        "auto" gives communities a wedge each where they help, and None never does. The rest is as
        in :class:`CentralityMap`.
    length, strength, directed : optional
        As in :func:`as_network`: what the edges' weights mean, and whether they have directions.
    random_state : int, RandomState or None, default=0
        The seed of the layout, and of ``groups="communities"``.
    n_jobs : int, optional
        Threads. It does not change the result.

    Returns
    -------
    Layout
        For :func:`plot_embedding`, :func:`write_html` and :func:`write_layout`.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import map_layout
    >>> len(map_layout(nx.karate_club_graph(), "degree").wedges)
    4
    """
    network = _network_of(graph, [groups, centrality], length, strength, directed)
    model = CentralityMap(
        centrality=centrality,
        radius=radius,
        groups=groups,
        random_state=random_state,
        n_jobs=n_jobs,
    )
    return model.fit(network).layout_


def _network_of(
    graph: GraphLike | FilePath,
    settings: list[object],
    length: str | bool | None,
    strength: str | bool | None,
    directed: bool | None,
) -> Network:
    """Whatever can be read as a graph is one. The settings may name columns of a feature table."""
    if isinstance(graph, str | os.PathLike):
        return read_network(graph, length=length, strength=strength, directed=directed)
    graph = collected(graph)
    try:
        return as_network(graph, length=length, strength=strength, directed=directed)
    except (TypeError, ValueError):
        speaks_of_edges = bool(length or strength or directed)
        if speaks_of_edges or not may_be_features(graph):
            raise
    return features_in_memory(graph, columns_named_in(settings))


def columns_named_in(settings: list[object]) -> list[str]:
    """A feature that happens to be called "density" must not take the place of that measure."""
    return [name for name in settings if isinstance(name, str) and name not in CENTRALITIES]


def draw(
    graph: GraphLike | FilePath,
    centrality: CentralityLike = "auto",
    *,
    radius: RadiusLike = "auto",
    groups: GroupsLike = "auto",
    length: str | bool | None = None,
    strength: str | bool | None = None,
    directed: bool | None = None,
    random_state: Seed = 0,
    n_jobs: int | None = None,
    ax: "Axes | None" = None,
    **styles: Unpack[PictureOptions],
) -> "Axes":
    """Draw the map of a network: who is central, which communities there are, and who leads each.

    Parameters
    ----------
    graph, centrality, radius, groups, length, strength, directed, random_state, n_jobs
        As in :func:`map_layout`.
    ax : matplotlib Axes, optional
        Where to draw. By default a new figure.
    **styles
        The keyword arguments of :func:`plot_embedding`, such as ``color``, ``labels``, ``edges``
        and ``theme``.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import draw
    >>> ax = draw(nx.karate_club_graph(), "degree", color="club")
    >>> ax.figure.savefig("karate.png")  # doctest: +SKIP
    """
    import_extra("matplotlib", "plot", "draw")
    check_styles("draw", styles)
    settings = [groups, centrality, styles.get("color"), styles.get("size"), styles.get("names")]
    layout = map_layout(
        _network_of(graph, settings, length, strength, directed),
        centrality,
        radius=radius,
        groups=groups,
        random_state=random_state,
        n_jobs=n_jobs,
    )
    with thread_pool(n_jobs):
        return plot_embedding(layout, ax, **styles)


def centrality_layout(
    graph: GraphLike | FilePath,
    centrality: CentralityLike = "auto",
    *,
    radius: RadiusLike = "auto",
    groups: GroupsLike = "auto",
    scale: float = 1,
    center: ArrayLike | None = None,
    seed: Seed = None,
) -> dict[Hashable, np.ndarray]:
    """Return the map's positions as networkx's layout functions do.

    Parameters
    ----------
    graph, centrality, radius, groups
        As in :func:`map_layout`.
    scale : float, default=1
        The outer radius.
    center : pair of float, optional
        The centre of the rings; by default the origin.
    seed : int or RandomState, optional
        Pass an int for the same positions every time.

    Returns
    -------
    dict
        Each node's two coordinates.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import centrality_layout
    >>> pos = centrality_layout(nx.star_graph(5), "degree", scale=2, center=(1, 1))
    >>> pos[0].tolist(), round(float(np.hypot(*(pos[3] - 1))), 9)
    ([1.0, 1.0], 2.0)
    """
    middle = np.zeros(2) if center is None else np.asarray(center, np.float64)
    if middle.shape != (2,) or not np.isfinite([*middle, scale]).all():
        raise ValueError(
            f"center must be two finite numbers and scale one, but got {center!r} and {scale!r}."
        )
    if graph_form(graph) and isinstance(graph, Sized) and not len(graph):
        return {}
    layout = map_layout(graph, centrality, radius=radius, groups=groups, random_state=seed)
    positions = layout.positions * (scale / layout.scale.outer) + middle
    return dataclasses.replace(layout, positions=positions).to_dict()
