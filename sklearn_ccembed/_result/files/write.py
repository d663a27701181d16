"""Layouts as CSV, GraphML and GEXF."""

import csv
import io
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

from ..._base.arrays import centrality_ranks
from ..._base.atomic import replacing
from ..._base.checks import list_some
from ..._base.types import FilePath
from ..layout import RANK_COLUMNS, Layout, LayoutLike, as_layout, rank_columns
from .document import file_names
from .xml_layouts import write_gexf, write_graphml

_OWN_COLUMNS = ("node", "x", "y", "z", "centrality", "radius", *RANK_COLUMNS, "group")


def write_layout(estimator: LayoutLike, path: FilePath) -> None:
    """Write a fitted layout in the format that the path's suffix names.

    ``.csv`` has the columns ``node,x,y,centrality,radius``, with ``z`` after ``y`` in 3-D. A
    layout by a :class:`ResampledCentrality` adds ``best_rank,worst_rank``.
    ``.graphml`` and ``.gexf`` hold the whole network with its attributes, and positions scaled to
    an outer radius of 1,000 for Gephi and Cytoscape. :func:`read_layout` opens them again.

    Parameters
    ----------
    estimator : Layout, fitted estimator, or a Pipeline or search that ends in one
        A layout in up to three dimensions.
    path : str or path
        Replaced only once the new file is complete.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import networkx as nx
    >>> from sklearn_ccembed import map_layout, write_layout
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "layout.csv")
    ...     write_layout(map_layout(nx.path_graph(3)), path)
    ...     print(path.read_text().splitlines()[0])
    node,x,y,centrality,radius
    """
    layout = as_layout(estimator)
    suffix = Path(path).suffix.lower()
    if suffix not in WRITERS:
        raise ValueError(f"The suffix must be one of {list_some(WRITERS)}, but is {suffix!r}.")
    if layout.positions.shape[1] > 3:
        raise ValueError(
            f"A layout file holds up to 3 dimensions, not {layout.positions.shape[1]}. Save "
            "embedding_ with numpy or pandas."
        )
    with replacing(path) as stream:
        WRITERS[suffix](layout, stream)


def spreadsheet_text(node: object) -> str:
    """A leading apostrophe stops spreadsheets from running a name as a formula."""
    text = str(node)
    is_number = re.fullmatch(r"-\d+(\.\d+)?", text)
    return "'" + text if _could_be_formula(text) and not is_number else text


def unguarded(text: str) -> str:
    """The name that spreadsheet_text was given."""
    return text.removeprefix("'") if _could_be_formula(text) else text


def _could_be_formula(text: str) -> bool:
    return text.lstrip("' ").startswith(("=", "+", "-", "@", "\t", "\r", "\n"))


def write_results(layouts: list[Layout], path: Path) -> None:
    """The first layout's CSV, followed by each measure's value and rank, and by the group."""
    first = layouts[0]
    columns: dict[str, list[Any]] = {}
    for layout in layouts:
        name = spreadsheet_text(layout.centrality_name)
        while name in (*columns, *_OWN_COLUMNS) or f"{name}_rank" in (*columns, *_OWN_COLUMNS):
            name += "_"
        columns[name] = layout.centrality.tolist()
        columns[f"{name}_rank"] = centrality_ranks(layout.centrality).tolist()
    groups = [None] * first.network.n_nodes if first.groups is None else first.groups.tolist()
    columns["group"] = ["" if group is None else spreadsheet_text(group) for group in groups]
    with replacing(path) as stream:
        _write_csv(first, stream, columns)


def _write_csv(layout: Layout, stream: BinaryIO, more: dict[str, list[Any]] | None = None) -> None:
    text = io.TextIOWrapper(stream, "utf-8", "backslashreplace", newline="")
    writer = csv.writer(text)
    columns = {
        "node": file_names(layout, spreadsheet_text),
        **dict(zip("xyz", layout.positions.T.tolist())),
        "centrality": layout.centrality.tolist(),
        "radius": layout.radii.tolist(),
        **rank_columns(layout),
        **(more or {}),
    }
    writer.writerow(columns)
    writer.writerows(zip(*columns.values()))
    text.detach()


WRITERS: dict[str, Callable[[Layout, BinaryIO], None]] = {
    ".csv": _write_csv,
    ".graphml": write_graphml,
    ".gexf": write_gexf,
}
