"""Layouts as CSV, GraphML and GEXF."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Callable
from numbers import Integral, Real
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from .._estimators.base import RadialEmbedding, unwrap
from .._network.by_node import is_missing
from .._network.checks import list_some
from .atomic import replacing

# Gephi and Cytoscape draw nodes some ten units wide, so the picture must be far larger than that.
_CANVAS_RADIUS = 1000.0
_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def write_layout(estimator: Any, path: str | os.PathLike[str]) -> None:
    """Write a fitted layout in the format that the path's suffix names.

    ``.csv`` has the columns ``node,x,y,centrality,radius``, with ``z`` after ``y`` in 3-D.
    ``.graphml`` and ``.gexf`` hold the whole network with its attributes, and positions scaled to
    an outer radius of 1,000 for Gephi and Cytoscape.

    Parameters
    ----------
    estimator : fitted CentralityMDS or CentralityLLE, or a Pipeline or search that ends in one
        A layout in up to three dimensions.
    path : str or path
        Replaced only once the new file is complete.
    """
    fitted = unwrap(estimator)
    suffix = Path(path).suffix.lower()
    if suffix not in WRITERS:
        raise ValueError(f"The suffix must be one of {list_some(WRITERS)}, but is {suffix!r}.")
    if fitted.embedding_.shape[1] > 3:
        raise ValueError(
            f"A layout file holds up to 3 dimensions, not {fitted.embedding_.shape[1]}. Save "
            "embedding_ with numpy or pandas."
        )
    with replacing(path) as stream:
        WRITERS[suffix](fitted, stream)


def printable(text: Any) -> str:
    """Text with the characters that XML cannot hold, such as controls, spelled as escapes."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], str(text))


def _names(fitted: RadialEmbedding, spell: Callable[[Any], str]) -> list[str]:
    names = [spell(node) for node in fitted.nodes_]
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise ValueError(
            f"Each node needs a name of its own in a file, but several are written as "
            f"{list_some(repeated)}. Rename them."
        )
    return names


def _spreadsheet_text(node: Any) -> str:
    """A leading apostrophe stops spreadsheets from running a name as a formula."""
    text = str(node)
    risky = text.lstrip("' ").startswith(("=", "+", "-", "@", "\t", "\r", "\n"))
    return "'" + text if risky and not re.fullmatch(r"-\d+(\.\d+)?", text) else text


def _write_csv(fitted: RadialEmbedding, stream: BinaryIO) -> None:
    text = io.TextIOWrapper(stream, "utf-8", "backslashreplace", newline="")
    writer = csv.writer(text)
    writer.writerow(["node", *"xyz"[: fitted.embedding_.shape[1]], "centrality", "radius"])
    numbers = np.column_stack((fitted.embedding_, fitted.centrality_, fitted.radii_)).tolist()
    writer.writerows([name, *row] for name, row in zip(_names(fitted, _spreadsheet_text), numbers))
    text.detach()


def _plain_column(values: list[Any]) -> list[Any]:
    """One XML type for a whole attribute."""
    given = [value for value in values if not is_missing(value)]
    kinds: Any = ((bool | np.bool_, bool), (Integral, int), (Real, float), (object, printable))
    convert = next(c for kind, c in kinds if all(isinstance(value, kind) for value in given))
    return [None if is_missing(value) else convert(value) for value in values]


def _as_graph(fitted: RadialEmbedding, reserved: str) -> tuple[Any, np.ndarray]:
    import networkx

    network, names = fitted._network, _names(fitted, printable)
    own = {"centrality": fitted.centrality_.tolist(), "radius": fitted.radii_.tolist()}
    columns: dict[str, list[Any]] = {}
    taken = {*own, *reserved.split()}
    for key, values in network.node_attributes.items():
        name = printable(key)
        while name in taken or name in columns:  # The user's column is kept, under a new name.
            name += "_"
        columns[name] = _plain_column(values)
    columns |= own
    graph: Any = networkx.Graph()
    for row, name in enumerate(names):
        graph.add_node(name)
        graph.nodes[name].update({k: c[row] for k, c in columns.items() if c[row] is not None})
    first, second, places = network._edges()
    weights = network._weights()
    key = "length" if network._weight_kind == "length" else "weight"
    for a, b, place in zip(first, second, places):
        graph.add_edge(
            names[a], names[b], **({} if weights is None else {key: float(weights[place])})
        )
    positions = np.zeros((len(names), 3))
    positions[:, : fitted.embedding_.shape[1]] = fitted.embedding_
    return graph, positions * (_CANVAS_RADIUS / (fitted.radii_.max() or 1))


def _write_graphml(fitted: RadialEmbedding, stream: BinaryIO) -> None:
    import networkx

    graph, positions = _as_graph(fitted, "x y z")
    for (_, data), point in zip(graph.nodes(data=True), positions.tolist()):
        data.update(zip("xyz"[: max(2, fitted.embedding_.shape[1])], point))
    networkx.write_graphml_xml(graph, stream)


def _write_gexf(fitted: RadialEmbedding, stream: BinaryIO) -> None:
    import networkx

    graph, positions = _as_graph(fitted, "id pid viz parents spells slices start end key")
    for (name, data), point in zip(graph.nodes(data=True), positions.tolist()):
        data["label"] = str(data.get("label", name))
        data["viz"] = {"position": dict(zip("xyz", point))}
    networkx.write_gexf(graph, stream)


WRITERS = {".csv": _write_csv, ".graphml": _write_graphml, ".gexf": _write_gexf}
