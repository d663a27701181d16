"""plot_embedding."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

from ..._base.checks import import_extra
from ..._result.layout import LayoutLike, as_layout
from ..colors import THEMES, ColorMapLike, Theme, theme_named, to_hex
from ..names import LabelsLike
from ..scene import build_scene
from ..style import ColorSource, EdgeSource, Limits, SizeSource, Style, inches_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FIGURE_SIZES = {"plain": (8.0, 7.0), "map": (11.0, 8.6)}
# In inches: a narrower figure has its parts below the disc, and any has this margin.
_WIDEST_COLUMN = 6.0
_PAD = 0.01
# A column's greatest height over its width: at 85 mm, that of a journal's page.
_HIGHEST_COLUMN = 2.7
# A background whose luma (ITU-R BT.601) is below this gets the dark theme.
_DARK = 0.45


def plot_embedding(
    estimator: LayoutLike,
    ax: "Axes | None" = None,
    *,
    color: ColorSource = None,
    size: SizeSource = None,
    labels: LabelsLike = "auto",
    edges: bool | str = True,
    rings: bool = True,
    colorbar: bool = True,
    cmap: ColorMapLike = "viridis",
    edge_color: EdgeSource = None,
    edge_width: EdgeSource = None,
    arrows: bool | None = None,
    style: str | None = None,
    theme: str | None = None,
    names: Hashable | None = None,
    highlight: Iterable[Hashable] | None = None,
    edge_labels: str | None = None,
    font_size: float | None = None,
    limits: Limits = None,
    width: float | str | None = None,
    parts: Iterable[str] | None = None,
) -> "Axes":
    """Draw a fitted layout with matplotlib.

    Parameters
    ----------
    estimator : Layout, fitted estimator, or a Pipeline or search that ends in one
        A layout in up to three dimensions.
    ax : matplotlib Axes, optional
        Where to draw; 3-D axes for a 3-D layout. By default a new figure.
    color : str, array-like or mapping, optional
        A node attribute's name, "centrality", "degree", "group", "stress" (see
        :func:`~sklearn_ccembed.metrics.node_stress`), a value or a colour for each node, one
        colour, or a mapping from class to colour. Text, categories and a few whole numbers are
        classes; other numbers go through ``cmap``. By default the wedge in a map, and the
        centrality in a plain picture.
    size : float, str, array-like or mapping, optional
        A marker area in square points, or numbers given as for ``color`` (or "centrality").
    labels : "auto", bool, int, list or mapping, default="auto"
        Which nodes to name: as many as read cleanly (all, up to 60 nodes), all or none, that many
        of the most central, those listed, or those in a mapping from node to text. If a name that
        was asked for finds no room, it is left out with a warning when the figure is drawn.
    edges : bool, "auto", "straight", "bundled" or "backbone", default=True
        True is "auto" in a map, which bundles or thins a hairball, and "straight" in a plain
        picture. Past 50,000 they become a density image, or in 3-D a sample.
    rings : bool, default=True
        Draw rings, labelled with their centrality.
    colorbar : bool, default=True
        Add the colour bar and legends.
    cmap : str, Colormap, list or mapping, default="viridis"
        The colours for numbers. A qualitative map, a list, or a mapping from class to colour
        serves classes.
    edge_color, edge_width : str, array-like or mapping, optional
        An edge attribute's name, a value for each row of ``edge_list`` or for each pair of nodes,
        or one colour or width for all. Signed numbers run from red to blue.
    arrows : bool, optional
        Show directions: by heads on up to 1,000 straight edges, else by a shade that grows toward
        the target. By default, if any edge runs one way only.
    style : {"map", "plain"}, optional
        A map has arcs and names on its rim, a ranking and a caption: see :ref:`map`. By default
        the layout's own, which is "map" from :func:`map_layout`, with :class:`Communities`, and
        with the radius "auto" or "log".
    theme : {"light", "dark"}, optional
        By default it follows the figure's background.
    names : str, optional
        The node attribute that holds the names. By default "label", "name" or "title".
    highlight : list of nodes, optional
        Nodes to outline and name.
    edge_labels : str, optional
        An edge attribute to write on the edges.
    font_size : float, optional
        The size of names, legends and the caption, in points. By default four fifths of
        matplotlib's ``font.size``, and less in a small picture, but at least 6.
    limits : mapping, optional
        Fixed ranges by style, to compare pictures: ``{"edge_width": (0, 50), "color": (-1, 1)}``.
    width : str or float, optional
        The width of the whole figure as saved: "85mm", "8.5cm", "3.5in", or a number of inches.
        The height follows. Text keeps its size in points. With ``ax``, it must be the figure's only
        axes.
    parts : list of str, optional
        Which of "ranking", "legend", "ties" and "caption" to draw. By default, those that apply
        and fit. A part that finds no room is left out with a warning when the figure is drawn.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS, plot_embedding
    >>> mds = CentralityMDS(random_state=0).fit(nx.karate_club_graph())
    >>> ax = plot_embedding(mds, color="club", size="degree", labels=5)
    """
    import_extra("matplotlib", "plot", "plot_embedding")
    from .render import render

    layout = as_layout(estimator)
    asked = Style(
        style=style,
        color=color,
        size=size,
        labels=labels,
        edges=edges,
        rings=rings,
        cmap=cmap,
        edge_color=edge_color,
        edge_width=edge_width,
        arrows=arrows,
        names=names,
        highlight=highlight,
        edge_labels=edge_labels,
        font_size=font_size,
        limits=limits,
        width=width,
        parts=parts,
    ).settled(layout.style)
    scene = build_scene(layout, asked, theme_named(theme) if theme else _theme_of(ax))
    dims = scene.positions.shape[1]
    if ax is None:
        from matplotlib import pyplot

        from .figure import TextFigure

        ax = new_axes(pyplot.figure(FigureClass=TextFigure), dims, str(asked.style))
    elif (ax.name == "3d") != (dims == 3):
        raise ValueError(
            f"A {dims}-D layout needs {dims}-D axes, but ax is {ax.name!r}. Leave ax out, or make "
            f"it with projection={'3d' if dims == 3 else None!r}."
        )
    is_column = width is not None and _set_width(ax, inches_of(width))
    if theme:
        _paint_background(ax, scene.theme)
    render(ax, scene, colorbar, may_trim=is_column and scene.flat)
    return ax


def new_axes(figure: "Figure", dims: int, style: str) -> "Axes":
    """Give an empty figure the size and the axes of a picture."""
    figure.set_size_inches(_FIGURE_SIZES[style])
    figure.set_layout_engine("constrained")
    # A map is fitted to its axes before the first draw, so they start where the engine puts them.
    if style == "map":
        figure.subplotpars.update(left=0.005, right=0.995, bottom=0.005, top=0.995)
    if dims == 3:
        return figure.add_subplot(projection="3d", computed_zorder=False)
    return figure.add_subplot()


def _set_width(ax: "Axes", inches: float) -> bool:
    """Size the figure, and tell whether it is a column, with its parts below the disc."""
    from .figure import TextFigure

    figure = ax.figure.figure
    if len(figure.axes) > 1:
        raise ValueError(
            f"width is that of the whole figure, but ax is one of {len(figure.axes)} axes. Leave "
            "width out, and give the figure its size with figsize."
        )
    is_column = inches < _WIDEST_COLUMN
    shape = _FIGURE_SIZES["map"][1] / _FIGURE_SIZES["map"][0]
    if is_column:
        shape = 1.0 if ax.name == "3d" else _HIGHEST_COLUMN
    figure.set_size_inches(inches, inches * shape)
    figure.set_layout_engine("constrained", w_pad=_PAD, h_pad=_PAD)
    if isinstance(figure, TextFigure):
        figure.keeps_width = True
    return is_column


def _theme_of(ax: "Axes | None") -> Theme:
    """The theme that suits what lies behind the axes."""
    from matplotlib import colors, rcParams

    if ax is None:
        behind = [rcParams["figure.facecolor"]]
    else:  # A subfigure may be transparent, and show the figure.
        behind = [ax.figure.get_facecolor(), ax.figure.figure.get_facecolor()]
    shade = next((rgba for rgba in map(colors.to_rgba, behind) if rgba[3] > 0), (1, 1, 1, 1))
    dark = 0.3 * shade[0] + 0.59 * shade[1] + 0.11 * shade[2] < _DARK
    return THEMES["dark" if dark else "light"]._replace(background=to_hex(shade))


def _paint_background(ax: "Axes", theme: Theme) -> None:
    """The whole figure if the axes are alone in it, else their own part."""
    from matplotlib.patches import Rectangle

    if len(ax.figure.axes) == 1:
        ax.figure.set_facecolor(theme.background)
        ax.set_facecolor(theme.background)
        ax.title.set_color(theme.ink)
    else:
        ax.add_artist(
            Rectangle((0, 0), 1, 1, transform=ax.transAxes, fc=theme.background, lw=0, zorder=0)
        )
