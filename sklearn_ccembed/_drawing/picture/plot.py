"""plot_embedding."""

from typing import TYPE_CHECKING

from ..._base.checks import import_extra
from ..._layout import LayoutLike, as_layout
from ..colors import THEMES, ColorMapLike
from ..names import LabelsLike
from ..scene import build_scene
from ..style import ColorSource, SizeSource, Style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FIGURE_SIZE = (8.0, 7.0)


def plot_embedding(
    estimator: LayoutLike,
    ax: "Axes | None" = None,
    *,
    color: ColorSource = None,
    size: SizeSource = None,
    labels: LabelsLike = "auto",
    edges: bool = True,
    rings: bool = True,
    colorbar: bool = True,
    cmap: ColorMapLike = "viridis",
) -> "Axes":
    """Draw a fitted layout with matplotlib.

    Parameters
    ----------
    estimator : Layout, fitted estimator, or a Pipeline or search that ends in one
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
    from .render import render

    scene = build_scene(
        as_layout(estimator), Style(color, size, labels, edges, rings, cmap), THEMES["light"]
    )
    ax = _axes(ax, scene.positions.shape[1])
    render(ax, scene, colorbar)
    return ax


def _axes(ax: "Axes | None", dims: int) -> "Axes":
    if ax is None:
        from matplotlib import pyplot

        return new_axes(pyplot.figure(figsize=FIGURE_SIZE, layout="constrained"), dims)
    if (ax.name == "3d") != (dims == 3):
        raise ValueError(
            f"A {dims}-D layout needs {dims}-D axes, but ax is {ax.name!r}. Leave ax out, or make "
            f"it with projection={'3d' if dims == 3 else None!r}."
        )
    return ax


def new_axes(figure: "Figure", dims: int) -> "Axes":
    if dims == 3:
        return figure.add_subplot(projection="3d", computed_zorder=False)
    return figure.add_subplot()
