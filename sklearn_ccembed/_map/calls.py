"""draw, map_layout and centrality_layout."""

import dataclasses
import os
from collections.abc import Hashable, Iterable, Sized
from functools import partial
from typing import TYPE_CHECKING, Any, Unpack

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
from .._input.kinds import Expected, Form, graph_form, recognise
from .._input.listing import Options
from .._input.read import read_network
from .._input.source import columns_apart
from .._input.tables.feature_files import graph_or_rows, holds_rows, read_features
from .._input.tables.features import TableOptions, check_table_options, features_in_memory
from .._measures.brokers import GroupsLike
from .._network.container import Network
from .._network.variance import warn_of_deciding_columns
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
    scale: bool = False,
    missing: str = "auto",
    random_state: Seed = 0,
    n_jobs: int | None = None,
) -> Layout:
    """Lay out the map that :func:`draw` would draw. :ref:`map` tells what it chooses.

    It is the ``layout_`` of a :class:`CentralityMap`.

    Parameters
    ----------
    graph : graph, matrix, table of edges, feature table, or path
        Anything that :func:`as_network` or :func:`read_network` takes, or a feature table, with a
        point for each row. They are told apart as by the estimators: see :ref:`features`.
    centrality : str, transformer, array-like or mapping, default="auto"
        As in :class:`CentralityMap`: closeness, unless the graph has a centrality attached.
    radius : str, radius map or callable, default="auto"
        As in :class:`CentralityMap`. The outer radius is 1 unless the map says otherwise.
    groups : "auto", None, str, Communities, array-like or mapping, default="auto"
        "auto" gives communities a wedge each where they help, and None never does. The rest is as
        in :class:`CentralityMap`.
    length, strength, directed : optional
        As in :func:`as_network`: what the edges' weights mean, and whether they have directions.
    scale : bool, default=False
        Standardise the features of a table, so that each counts alike, whatever its unit.
    missing : {"auto", "drop", "median", "refuse"}, default="auto"
        What becomes of a table's rows that have gaps. "auto" drops up to a tenth of the rows, with
        a warning, and refuses more. "median" fills each gap with the median of its column.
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
    of_edges = {"length": length, "strength": strength, "directed": directed}
    network = _network_of(graph, of_edges, table_options(centrality, groups, (), scale, missing))
    model = CentralityMap(
        centrality=centrality,
        radius=radius,
        groups=groups,
        random_state=random_state,
        n_jobs=n_jobs,
    )
    return model.fit(network).layout_


def _network_of(
    graph: GraphLike | FilePath, of_edges: dict[str, Any], options: TableOptions
) -> Network:
    """Options that only a graph has, or only a table, say which of the two the input is."""
    check_table_options(options.scale, options.missing)
    speaks_of_edges = any(of_edges.values())
    is_graph = speaks_of_edges or graph_form(graph) is not None
    if is_graph and options.asks_for_table:
        raise ValueError(
            "scale and missing are for feature tables, but this is a graph, or has length, "
            "strength or directed. Leave them out."
        )
    if isinstance(graph, str | os.PathLike):
        read_graph = partial(read_network, graph, **of_edges)
        if speaks_of_edges:
            return read_graph()
        if not options.asks_for_table:
            network = graph_or_rows(graph, read_graph, partial(holds_rows, graph, Options()))
            if network is not None:
                return network
        rows = read_features(graph, options, Options())
    else:
        graph = collected(graph)
        expected: Expected = "features" if options.asks_for_table else "drawing"
        if is_graph or recognise(graph, expected) is not Form.FEATURES:
            return as_network(graph, **of_edges)
        rows = features_in_memory(graph, options)
    warn_of_deciding_columns(rows)
    return rows


def table_options(
    centrality: object, groups: object, styles: Iterable[object], scale: bool, missing: str
) -> TableOptions:
    """How a table is read for a picture. The styles may name columns of it."""
    shown = [name for name in styles if isinstance(name, str)]
    if isinstance(centrality, str):  # A feature called "density" must not replace that measure.
        shown = [name for name in shown if name != centrality]
    apart = columns_apart(centrality, groups)
    return TableOptions(apart=apart, shown=shown, drops_codes=True, scale=scale, missing=missing)


def draw(
    graph: GraphLike | FilePath,
    centrality: CentralityLike = "auto",
    *,
    radius: RadiusLike = "auto",
    groups: GroupsLike = "auto",
    length: str | bool | None = None,
    strength: str | bool | None = None,
    directed: bool | None = None,
    scale: bool = False,
    missing: str = "auto",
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
    scale, missing
        For a feature table, as in :func:`map_layout`.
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
    of_edges = {"length": length, "strength": strength, "directed": directed}
    shown = [styles.get("color"), styles.get("size"), styles.get("names")]
    layout = map_layout(
        _network_of(graph, of_edges, table_options(centrality, groups, shown, scale, missing)),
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
