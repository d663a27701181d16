"""Writing what the command was asked for."""

from argparse import Namespace
from collections.abc import Hashable
from io import BytesIO
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from .._base.atomic import replacing
from .._base.checks import list_some
from .._base.text import printable
from .._drawing.colors import THEMES
from .._drawing.names import highlights_by_state
from .._drawing.page.columns import Asked, held_attributes, held_edge_attributes
from .._drawing.page.write import write_html
from .._drawing.picture.plot import new_axes, plot_embedding
from .._drawing.style import Limits, Style, StyleOptions
from .._result.files.write import write_layout, write_results
from .._result.layout import Layout
from .._result.method import name_of_weights
from .arguments import PICTURES
from .checks import numbered
from .inputs import nodes_named
from .messages import report

if TYPE_CHECKING:
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.transforms import Bbox

# zlib's usual level of 6 saves a tenth of the file in twice the time.
_PNG_COMPRESSION = 3
_MARGIN_INCHES = 0.1
_OPAQUE = 255
# From here on text is sharp without fitting its letters to the pixels, which takes a seventh of the
# time of a small map.
_SHARP_DPI = 150


def write_outputs(args: Namespace, layouts: list[Layout], compared: list[Layout]) -> None:
    networks = [layout.network for layout in layouts]
    highlights = highlights_by_state(_highlighted(args, layouts), networks)
    for output in map(Path, args.output):
        if output.suffix.lower() == ".html":
            paths = [output]
            _write_page([*layouts, *compared], output, args)
        else:
            paths = numbered(output, len(layouts))
            for layout, path, highlight in zip(layouts, paths, highlights):
                if path.suffix.lower() in PICTURES:
                    _write_picture(layout, path, args, highlight)
                elif compared and path.suffix.lower() == ".csv":
                    write_results([layout, *compared], path)
                else:
                    write_layout(layout, path)
        report(args, f"Wrote {', '.join(map(str, paths))}")


def _highlighted(args: Namespace, layouts: list[Layout]) -> list[Hashable]:
    """A node that is about to be lost is highlighted too, unless it would pass for a key player."""
    names = list(args.highlight or ())
    if args.without and args.key_players is None:
        names += args.without
    return nodes_named(names, [layout.network for layout in layouts], args.names)


def _write_page(layouts: list[Layout], path: Path, args: Namespace) -> None:
    names = [Path(name).name for name in args.files]
    styles = _styles(args, layouts[0], _highlighted(args, layouts))
    asked: Asked = args.attributes or []
    if "all" in asked:
        asked = "all"
    title = args.title
    if not title and len(names) == 1:
        title = names[0]
    one_file_each = len(layouts) > 1 and len(set(names)) == len(layouts)
    named = dict(zip(names, layouts)) if one_file_each else layouts
    write_html(named, path, title=title, attributes=asked, **styles)

    if left_out := _left_out(layouts, styles, asked):
        report(
            args,
            f"The page leaves out the attributes {list_some(left_out, 12)}. Add them "
            "with --attributes NAME, or --attributes all.",
        )


def _left_out(layouts: list[Layout], styles: StyleOptions, asked: Asked) -> list[Hashable]:
    """The attributes, of nodes or of edges, that a page does not hold."""
    given: dict[str, Any] = {name: value for name, value in styles.items() if name != "theme"}
    style = Style(**given)
    left_out: list[Hashable] = []
    for layout in layouts:
        network = layout.network
        held = held_attributes(layout, style, asked)
        left_out += [name for name in network.node_attributes if name not in held]
        held = [*held_edge_attributes(layout, style, asked), name_of_weights(network)]
        left_out += [name for name in network.edge_attributes if name not in held]
    return list(dict.fromkeys(left_out))


def _styles(args: Namespace, layout: Layout, highlight: list[Hashable]) -> StyleOptions:
    by_group = layout.style == "plain" and layout.groups is not None
    return {
        "color": args.color or (layout.groups_name if by_group else None),
        "size": args.size,
        "labels": "auto" if args.labels is None else args.labels,
        "edges": not args.no_edges and (args.edges or args.features is None),
        "edge_color": args.edge_color,
        "edge_width": args.edge_width,
        "arrows": args.arrows,
        "theme": args.theme,
        "names": args.names,
        "highlight": highlight,
        "edge_labels": args.edge_labels,
        "font_size": args.font_size,
        "limits": _limits(args),
    }


def _limits(args: Namespace) -> Limits:
    limits = {}
    for style, low, high in args.limits or ():
        try:
            limits[style.replace("-", "_")] = (float(low), float(high))
        except ValueError:
            raise ValueError(
                f"--limits takes a style and two numbers, but got {style} {low} {high}."
            ) from None
    return limits or None


def _write_picture(layout: Layout, path: Path, args: Namespace, highlight: list[Hashable]) -> None:
    from matplotlib import rc_context

    settings: Any = {"text.hinting": "no_hinting"} if args.dpi >= _SHARP_DPI else {}
    with rc_context(settings):
        _draw_and_save(layout, path, args, highlight)


def _draw_and_save(layout: Layout, path: Path, args: Namespace, highlight: list[Hashable]) -> None:
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from .._drawing.picture.figure import TextFigure
    from .._drawing.picture.render import set_title

    figure = TextFigure()
    canvas = FigureCanvasAgg(figure)
    dims = layout.positions.shape[1]
    styles = _styles(args, layout, highlight)
    ax = new_axes(figure, dims, layout.style)
    if args.title:
        title = printable(": ".join(filter(None, (args.title, layout.network.title))))
        set_title(ax, title, THEMES[args.theme or "light"], args.font_size)
    plot_embedding(layout, ax, width=args.width, parts=args.parts, **styles)
    suffix = path.suffix[1:].lower()
    with replacing(path) as stream:
        if args.width is not None:
            figure.savefig(stream, dpi=args.dpi, format=suffix)
        elif suffix == "png" and dims == 2:
            _write_png(canvas, stream, args.dpi)
        else:
            figure.savefig(stream, dpi=args.dpi, format=suffix, bbox_inches="tight")


def _write_png(canvas: "FigureCanvasAgg", stream: IO[bytes], dpi: float) -> None:
    """savefig would also compress an alpha channel that is opaque throughout, which is slow."""
    from PIL import Image

    canvas.figure.savefig(BytesIO(), dpi=dpi, format="raw", bbox_inches=_settle_layout(canvas))
    pixels = np.asarray(canvas.buffer_rgba())
    image = Image.fromarray(pixels)
    if pixels[0, 0, 3] == _OPAQUE:  # The corner shows the background, which lies under all else.
        image = image.convert("RGB")
    image.save(stream, "png", dpi=(dpi, dpi), compress_level=_PNG_COMPRESSION)


def _settle_layout(canvas: "FigureCanvasAgg") -> "Bbox":
    """Run the layout engine for good, and return the tight box. savefig would draw twice for it."""
    from .._drawing.picture.fitting import Fitter

    figure = canvas.figure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    for artist in figure.axes[0].artists:
        if isinstance(artist, Fitter):
            artist.follow()
    return figure.get_tightbbox(canvas.get_renderer()).padded(_MARGIN_INCHES)
