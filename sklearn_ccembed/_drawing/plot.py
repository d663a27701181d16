"""plot_embedding."""

from collections.abc import Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from .._estimators.base import RadialEmbedding, unwrap
from .._files.write import printable
from .._network.checks import import_extra, list_some
from .._solvers.rings import TAU, angles_of, wrap
from .scene import node_names, ring_levels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FIGURE_SIZE = (8.0, 7.0)
_AUTO_LABELS, _ALL_LABELLED = 12, 40
_MOST_VECTOR_NODES = 10_000


def plot_embedding(
    estimator: Any,
    ax: "Axes | None" = None,
    *,
    color: Any = None,
    size: Any = None,
    labels: Any = "auto",
    edges: bool = True,
    rings: bool = True,
    colorbar: bool = True,
    cmap: Any = "viridis",
) -> "Axes":
    """Draw a fitted layout with matplotlib.

    Parameters
    ----------
    estimator : fitted CentralityMDS or CentralityLLE, or a Pipeline or search that ends in one
        A layout in up to three dimensions.
    ax : matplotlib Axes, optional
        Where to draw; 3-D axes for a 3-D layout. By default a new figure.
    color : str, array-like or mapping, optional
        A node attribute's name, "degree", a value for each node, or one colour. Text and a few
        whole numbers are classes; other numbers go through ``cmap``. By default the centrality.
    size : float, str, array-like or mapping, optional
        A marker area in square points, or numbers given as for ``color`` (or "centrality").
    labels : "auto", bool, int, list or mapping, default="auto"
        Which nodes to name: the dozen most central (all, up to 40 nodes), all or none, that many
        of the most central, those listed, or those in a mapping from node to text. Names come from
        a "label" or "name" attribute if there is one. A label that finds no room is left out.
    edges : bool, default=True
        Draw the edges. Past 50,000 they become a density image, or in 3-D a sample.
    rings : bool, default=True
        Draw rings, labelled with their centrality.
    colorbar : bool, default=True
        Add the colour bar and legends.
    cmap : str or Colormap, default="viridis"
        The colours for numbers.

    Returns
    -------
    matplotlib Axes
    """
    import_extra("matplotlib", "plot", "plot_embedding")
    from .edges import draw_edges
    from .labels import NodeLabels
    from .styles import node_colors, node_sizes

    fitted = unwrap(estimator)
    positions = fitted.embedding_
    if positions.shape[1] == 1:
        positions = np.pad(positions, ((0, 0), (0, 1)))
    rows, names = _choose_labels(fitted, labels)
    ax = _axes(ax, positions.shape[1])
    flat, n = positions.shape[1] == 2, len(positions)

    colors = node_colors(ax, fitted, color, cmap, colorbar)
    sizes = node_sizes(ax, fitted, size, colorbar)
    if edges:
        draw_edges(ax, positions, *fitted._network._edges()[:2])
    order = np.argsort(fitted.centrality_, kind="stable")
    ax.scatter(
        *positions[order].T,
        c=colors[order],
        s=sizes[order],
        edgecolors="white" if n <= 2000 else "none",
        linewidths=0.4 if n <= 2000 else 0,
        zorder=3,
        rasterized=n > _MOST_VECTOR_NODES,
    )
    ring_labels = _draw_rings(ax, fitted, positions) if rings else []
    reach = 1.06 * (max(np.abs(positions).max(), fitted.radii_.max()) or 1.0)
    ax.set(**{f"{axis}lim": (-reach, reach) for axis in "xyz"[: positions.shape[1]]})
    if flat:
        ax.set_aspect("equal")
    else:
        ax.set_box_aspect((1, 1, 1), zoom=1.5)
    ax.set_axis_off()
    if names:
        NodeLabels(ax, positions[rows], names, ring_labels)
    return ax


def _axes(ax: Any, dims: int) -> Any:
    if dims > 3:
        raise ValueError(f"A picture has 2 or 3 dimensions, but n_components is {dims}. Fit again.")
    if ax is None:
        from matplotlib import pyplot

        return new_axes(pyplot.figure(figsize=FIGURE_SIZE, layout="constrained"), dims)
    if (ax.name == "3d") != (dims == 3):
        raise ValueError(
            f"A {dims}-D layout needs {dims}-D axes, but ax is {ax.name!r}. Leave ax out, or make "
            f"it with projection={'3d' if dims == 3 else None!r}."
        )
    return ax


def new_axes(figure: Any, dims: int) -> Any:
    if dims == 3:
        return figure.add_subplot(projection="3d", computed_zorder=False)
    return figure.add_subplot()


def _choose_labels(fitted: RadialEmbedding, labels: Any) -> tuple[np.ndarray, list[str]]:
    n = len(fitted.nodes_)
    if isinstance(labels, str) and labels == "auto":
        labels = n if n <= _ALL_LABELLED else _AUTO_LABELS
    if labels is None or isinstance(labels, bool):
        labels = n if labels else 0
    if isinstance(labels, Integral) and int(labels) >= 0:
        rows = np.argsort(-fitted.centrality_, kind="stable")[: int(labels)]
        return rows, node_names(fitted._network, rows)
    if isinstance(labels, str) or not np.iterable(labels):
        raise ValueError(
            f"labels must be 'auto', a bool, a count, or a list or dict of nodes, not {labels!r}."
        )
    index = fitted._network._index()
    if unknown := [node for node in labels if node not in index]:
        raise ValueError(f"labels must be nodes of the graph, but {list_some(unknown)} are not.")
    rows = np.array([index[node] for node in labels], np.intp)
    if isinstance(labels, Mapping):
        return rows, [printable(text) for text in labels.values()]
    return rows, node_names(fitted._network, rows)


def _draw_rings(ax: Any, fitted: RadialEmbedding, positions: np.ndarray) -> list[Any]:
    from .labels import backing

    levels, dims = ring_levels(fitted), positions.shape[1]
    centre = np.resize(np.append(fitted._ring_centre, 0), dims)

    def on_ring(radius: float, angles: np.ndarray) -> np.ndarray:
        circle = np.column_stack((np.cos(angles), np.sin(angles), 0 * angles))
        return (centre + radius * circle[:, :dims]).T

    # The labels run along the ray on which they cover the fewest nodes, near the vertical.
    rays = np.radians([90 + s * a + h for a in range(0, 50, 5) for s in (1, -1) for h in (0, 180)])
    outer, angles = fitted.radii_.max(), angles_of(positions - centre)
    near = np.zeros(len(angles), bool)
    for radius, _ in levels:
        near |= np.abs(fitted.radii_ - radius) < 0.035 * outer
    covered = [
        np.sum(np.abs(wrap(angles[near] - r)) * fitted.radii_[near] < 0.07 * outer) for r in rays
    ]
    ray = rays[np.argmin(covered)] if dims == 2 else np.radians(30)

    texts, crowded = [], len(positions) > 2000
    for radius, text in levels:
        circle = on_ring(radius, np.linspace(0, TAU, 241))
        ax.plot(
            *circle, color="#8a8f98", lw=0.6, ls=(0, (3, 3)), alpha=0.7, zorder=4 if crowded else 1
        )
        place = on_ring(radius, np.array([ray]))[:, 0]
        style = {"ha": "center", "va": "center", "fontsize": 7, "color": "#555b66", "zorder": 5}
        texts.append(ax.text(*place, text, bbox=backing(), **style))
    return texts
