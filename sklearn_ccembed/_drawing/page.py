"""write_html: one self-contained, interactive page."""

import base64
import html
import json
import re
from collections.abc import Hashable, Mapping, Sequence
from importlib import resources
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.atomic import replacing
from .._base.text import printable
from .._base.types import FilePath
from .._layout import Layout, LayoutLike, as_layout
from .colors import THEMES
from .names import node_names
from .scene import build_scene
from .style import Style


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
            '<iframe sandbox="allow-scripts" style="width:100%;height:680px;border:1px solid #ddd" '
            f'srcdoc="{html.escape(self._text)}"></iframe>'
        )


def write_html(
    estimator: LayoutLike | Sequence[LayoutLike] | Mapping[Any, LayoutLike],
    path: FilePath | None = None,
    *,
    title: str | None = None,
) -> Page:
    """Write a page that works offline, to pan, zoom, search and peel one or more layouts.

    Parameters
    ----------
    estimator : Layout or fitted estimator, or a list of them, or a mapping from names to them
        Layouts in two dimensions. With several, the page moves between them, matching nodes by
        label, and can play them in order: see :func:`embed_sequence`.
    path : str or path, optional
        Replaced only once the new file is complete. Leave it out to only get the page back.
    title : str, optional
        The page's heading.

    Returns
    -------
    page
        As the last value of a notebook cell it shows inline; ``str(page)`` is the HTML.
    """
    if isinstance(estimator, Mapping):
        fits, names = [as_layout(e) for e in estimator.values()], [printable(k) for k in estimator]
    else:
        fits = [
            as_layout(e) for e in (estimator if isinstance(estimator, Sequence) else [estimator])
        ]
        names = [printable(fit.centrality_name) for fit in fits]
        if len(set(names)) < len(names):
            names = [f"{k} \u00b7 {name}" for k, name in enumerate(names, 1)]
    dims = {fit.positions.shape[1] for fit in fits}
    if dims != {2}:
        raise ValueError(
            f"The page needs one or more layouts with n_components=2, but got {sorted(dims)}. For "
            "3-D, use plot_embedding."
        )
    # Written as escapes, no "<" in a name can end the script element that holds the data.
    data = json.dumps(_page_data(fits, names), separators=(",", ":")).replace("<", "\\u003c")
    parts = {
        "TITLE": html.escape(printable(title or "Network by centrality")),
        "STYLE": _asset("page.css"),
        "DATA": data,
        "SCRIPT": _asset("scene.js") + _asset("controls.js"),
    }
    text = re.sub(r"@([A-Z]+)@", lambda match: parts[match[1]], _asset("page.html"))
    if path is not None:
        with replacing(path) as stream:
            stream.write(text.encode())
    return Page(text)


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath("assets", name).read_text("utf-8")


def _packed(values: ArrayLike, dtype: str) -> str:
    return base64.b64encode(np.asarray(values, dtype).tobytes()).decode()


def _page_data(fits: list[Layout], names: list[str]) -> dict[str, object]:
    numbers: dict[Hashable, int] = {}
    shown: list[str] = []
    # The states of a sequence share a scale, which the page must keep.
    one_scale = len({(fit.centrality_name, fit.scale.low, fit.scale.high) for fit in fits}) == 1
    layouts = []
    for fit, name in zip(fits, names):
        ids = np.array([numbers.setdefault(node, len(numbers)) for node in fit.network.nodes])
        shown += node_names(fit.network, np.flatnonzero(ids >= len(shown)))
        outer = max(f.scale.outer for f in (fits if one_scale else [fit]))
        scene = build_scene(fit, Style("plain"), THEMES["light"])
        first, second = scene.edges[:2]
        # In random order, the first edges that the page draws are a fair sample.
        edges = np.random.default_rng(0).permutation(np.column_stack((ids[first], ids[second])))
        layouts.append(
            {
                "name": name,
                "measure": printable(fit.centrality_name),
                "ids": _packed(ids, "<u4"),
                "xy": _packed((scene.positions - scene.centre) / outer, "<f4"),
                "radii": _packed(fit.radii / outer, "<f4"),
                "centrality": _packed(fit.centrality, "<f8"),
                "edges": _packed(edges, "<u4"),
                "opacity": scene.edges.colors[0, 3],
                "rings": [(radius / outer, text) for radius, text in scene.rings],
            }
        )
    return {"names": shown, "layouts": layouts}
