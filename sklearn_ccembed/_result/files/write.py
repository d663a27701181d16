"""Layouts as CSV, GraphML and GEXF."""

import csv
import io
import re
from pathlib import Path
from typing import BinaryIO

from ..._base.atomic import replacing
from ..._base.checks import list_some
from ..._base.types import FilePath
from ..layout import Layout, LayoutLike, as_layout, rank_columns
from .document import file_names
from .xml_layouts import write_gexf, write_graphml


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


def _write_csv(layout: Layout, stream: BinaryIO) -> None:
    text = io.TextIOWrapper(stream, "utf-8", "backslashreplace", newline="")
    writer = csv.writer(text)
    columns = {
        "node": file_names(layout, spreadsheet_text),
        **dict(zip("xyz", layout.positions.T.tolist())),
        "centrality": layout.centrality.tolist(),
        "radius": layout.radii.tolist(),
        **rank_columns(layout),
    }
    writer.writerow(columns)
    writer.writerows(zip(*columns.values()))
    text.detach()


WRITERS = {".csv": _write_csv, ".graphml": write_graphml, ".gexf": write_gexf}
