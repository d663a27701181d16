"""write_html: one self-contained, interactive page."""

import html
import json
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from importlib import resources
from typing import Any, Unpack

from ..._base.atomic import replacing
from ..._base.text import printable
from ..._base.types import FilePath
from ..._result.layout import Layout, LayoutLike, as_layout
from ..colors import THEMES, Theme, theme_named
from ..style import PictureOptions, Style, check_styles
from .data import page_data
from .packing import Json

# Each may use those before it as the page loads.
_MODULES = """
    dom data state view graph paths filters motion focus selection columns
    pens strokes edges nodes labeller rim names marks canvas
    widgets history edge-texts node-card path-card group-card card status filter-list legend table
    export address pointer search main
"""


class Page:
    """A finished page. ``str`` gives its HTML, and a notebook shows it inline."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<HTML page of {len(self._text):,} characters>"

    def _repr_html_(self) -> str:
        return (
            '<iframe sandbox="allow-scripts allow-downloads" title="A network by centrality" '
            'style="width:100%;height:720px;border:1px solid #ddd" '
            f'srcdoc="{html.escape(self._text)}"></iframe>'
        )


def write_html(
    estimator: LayoutLike | Sequence[LayoutLike] | Mapping[Any, LayoutLike],
    path: FilePath | None = None,
    *,
    title: str | None = None,
    attributes: str | Iterable[Hashable] = (),
    **styles: Unpack[PictureOptions],
) -> Page:
    """Write a page that works offline, to explore one or more layouts: see :ref:`page`.

    Parameters
    ----------
    estimator : Layout or fitted estimator, or a list of them, or a mapping from names to them
        Layouts in two dimensions. With several, the page moves between them, matching nodes by
        label, and can play them in order: see :func:`embed_sequence`.
    path : str or path, optional
        Replaced only once the new file is complete. Leave it out to only get the page back.
    title : str, optional
        The page's heading.
    attributes : "all", a name, or a list of names, optional
        Attributes of nodes or of edges, for the page's menus, cards and table. Without it, the
        page holds only those that its picture uses.
    **styles
        The keyword arguments of :func:`plot_embedding`, such as ``color``, ``size``, ``edges`` and
        ``theme``. Without a theme, the page follows that of the reader's system.

    Returns
    -------
    page
        As the last value of a notebook cell it shows inline; ``str(page)`` is the HTML.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import map_layout, write_html
    >>> page = write_html(map_layout(nx.karate_club_graph()), title="The karate club")
    >>> "The karate club" in str(page)
    True
    """
    check_styles("write_html", styles)
    layouts = _named_layouts(estimator)
    dims = {layout.positions.shape[1] for layout in layouts.values()}
    if dims != {2}:
        raise ValueError(
            f"The page needs one or more layouts with n_components=2, but got {sorted(dims)}. For "
            "3-D, use plot_embedding."
        )
    themes = [THEMES["light"], THEMES["dark"]]
    if chosen := styles.pop("theme", None):
        themes = [theme_named(chosen)]
    with_keys = bool(styles.pop("colorbar", True))
    data = page_data(layouts, Style(**styles), themes, attributes)  # type: ignore[misc]
    text = _filled_template(title or "Network by centrality", themes, data | {"keys": with_keys})
    if path is not None:
        with replacing(path) as stream:
            stream.write(text.encode())
    return Page(text)


def _named_layouts(
    given: LayoutLike | Sequence[LayoutLike] | Mapping[Any, LayoutLike],
) -> dict[str, Layout]:
    if isinstance(given, Mapping):
        return {printable(name): as_layout(item) for name, item in given.items()}
    items = given if isinstance(given, Sequence) else [given]
    layouts = [as_layout(item) for item in items]
    names = [printable(layout.network.title or layout.centrality_name) for layout in layouts]
    if len(set(names)) < len(names):
        names = [f"{k} \u00b7 {name}" for k, name in enumerate(names, 1)]
    return dict(zip(names, layouts))


def _css_colors(theme: Theme) -> str:
    names = ("background", "ink", "soft_ink", "ring")
    colors = "".join(f"--{name}:{getattr(theme, name)};" for name in names)
    scheme = "dark" if theme == THEMES["dark"] else "light"
    return f":root{{{colors}color-scheme:{scheme}}}"


def _filled_template(title: str, themes: list[Theme], data: Json) -> str:
    colors = _css_colors(themes[0])
    if len(themes) > 1:
        colors += f"@media (prefers-color-scheme: dark){{{_css_colors(themes[1])}}}"
    parts = {
        "TITLE": html.escape(printable(title)),
        "STYLE": f"{colors}\n{_asset('page.css')}",
        # Written as escapes, no "<" in a name can end the script element that holds the data.
        "DATA": json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        "SCRIPT": _script(),
    }
    return re.sub(r"@([A-Z]+)@", lambda match: parts[match[1]], _asset("page.html"))


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath("assets", name).read_text("utf-8")


def _script() -> str:
    """The modules as one script, since a page that makes no request cannot import."""
    source = "\n".join(_asset(f"{name}.js") for name in _MODULES.split())
    return re.sub(r"^(import [^;]*;\n|export )", "", source, flags=re.MULTILINE)
