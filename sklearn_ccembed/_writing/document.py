"""A Layout as the typed columns that GraphML and GEXF share."""

import json
from collections import Counter
from collections.abc import Callable, Hashable
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from .._base.checks import list_some
from .._base.text import printable
from .._base.types import Columns
from .._layout import Layout
from .._network.by_node import is_missing
from .._network.network import details, listed_edges

# Gephi and Cytoscape draw nodes some ten units wide, so the picture must be far larger than that.
CANVAS_RADIUS = 1000.0
# The graph's attribute, or the start of its description, that holds the rest of the Layout.
RECORD = "ccembed"


class Column(NamedTuple):
    kind: str  # "boolean", "long", "double" or "string", in both formats.
    texts: list[str | None]


class Document(NamedTuple):
    names: list[str]
    positions: np.ndarray
    node_columns: dict[str, Column]
    edges: np.ndarray
    edge_columns: dict[str, Column]
    record: str


def file_names(layout: Layout, spell: Callable[[Hashable], str]) -> list[str]:
    names = [spell(node) for node in layout.network.nodes]
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise ValueError(
            f"Each node needs a name of its own in a file, but several are written as "
            f"{list_some(repeated)}. Rename them."
        )
    return names


def number_text(value: float) -> str:
    return repr(float(value)).replace("inf", "INF")


def column_of(values: list[Any]) -> Column:
    """One XML type for a whole attribute, in the schema's own spellings."""
    given = [value for value in values if not is_missing(value)]
    types = set(map(type, given))
    spell: Callable[[Any], str]
    if all(issubclass(t, bool | np.bool_) for t in types):
        kind, spell = "boolean", lambda value: "true" if value else "false"
    elif np.timedelta64 in types or not all(issubclass(t, Real) for t in types):
        kind, spell = "string", printable
    elif not all(issubclass(t, Integral) for t in types):
        kind, spell = "double", number_text
    else:
        kind = "long" if all(-(2**63) <= value < 2**63 for value in given) else "string"
        spell = "{:d}".format
    return Column(kind, [None if is_missing(value) else spell(value) for value in values])


def _free_names(columns: Columns, reserved: str) -> dict[str, Hashable]:
    """The user's columns are kept, under a new name if a tool would take theirs for its own."""
    names: dict[str, Hashable] = {}
    for key in columns:
        name = printable(key)
        while name in reserved.split() or name in names or (name != key and name in columns):
            name += "_"
        names[name] = key
    return names


def document_of(layout: Layout, reserved: str, reserved_on_edges: str) -> Document:
    network = layout.network
    names = _free_names(network.node_attributes, f"centrality radius {reserved}")
    columns = {name: network.node_attributes[key] for name, key in names.items()}
    group_column = next((name for name, key in names.items() if key == layout.groups_name), None)
    if layout.groups is not None and group_column is None:
        group_column = "group"
        while group_column in columns:
            group_column += "_"
        columns[group_column] = layout.groups.tolist()
    columns |= {"centrality": layout.centrality.tolist(), "radius": layout.radii.tolist()}

    listed, kind = listed_edges(network), details(network).weight_kind
    weight_column = "length" if kind == "length" else "weight"
    weights = {} if listed.weights is None else {weight_column: listed.weights.tolist()}
    # The attribute that the weights came from may keep their name.
    taken = [name for name in weights if listed.attributes.get(name) != weights[name]]
    if any(
        isinstance(x, bool) or not (isinstance(x, Real) or x is None)
        for x in listed.attributes.get("weight", ())
    ):
        taken.append("weight")
    edge_names = _free_names(listed.attributes, " ".join([*taken, reserved_on_edges]))
    edge_columns = weights | {name: listed.attributes[key] for name, key in edge_names.items()}
    edges = listed.ends
    if listed.directed and listed.mutual is not None:  # Few tools read a mix of both kinds.
        back = np.flatnonzero(listed.mutual & (edges[:, 0] != edges[:, 1]))
        edges = np.concatenate((edges, edges[back, ::-1]))
        edge_columns = {name: c + [c[k] for k in back] for name, c in edge_columns.items()}
    record = {
        "format": 2,
        "n_components": layout.positions.shape[1],
        "text_nodes": all(isinstance(node, str) for node in network.nodes),
        "attributes": {name: printable(key) for name, key in names.items()},
        "weights": {kind: weight_column} if kind else {},
        "edge_attributes": {name: printable(key) for name, key in edge_names.items()},
        "repeats": "sum" if details(network).repeats == "count" else details(network).repeats,
        "title": network.title,
        "group_column": group_column,
        "groups_name": layout.groups_name,
        "centrality_name": layout.centrality_name,
        "scale": layout.scale,
        "wedges": layout.wedges,
        "style": layout.style,
        "note": layout.note,
    }
    return Document(
        file_names(layout, printable),
        layout.positions * (CANVAS_RADIUS / (layout.radii.max() or 1)),
        {name: column_of(values) for name, values in columns.items()},
        edges,
        {name: column_of(values) for name, values in edge_columns.items()},
        json.dumps(record),
    )
