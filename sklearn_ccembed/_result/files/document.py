"""A Layout as the typed columns that GraphML and GEXF share."""

import json
from collections import Counter
from collections.abc import Callable, Hashable
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from ..._base.checks import list_some
from ..._base.text import printable
from ..._base.types import Columns
from ..._network.by_node import is_missing
from ..._network.container import Listed, Network, details, listed_edges
from ..._network.variance import preparation_of
from ..layout import (
    Layout,
    group_texts,
    has_communities,
    n_features_of,
    rank_columns,
    record_of,
    wedge_traits,
)
from ..record import Record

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


def _truth_text(value: object) -> str:
    return "true" if value else "false"


def _schema_type(values: list[Any]) -> tuple[str, Callable[[Any], str]]:
    """The one XML type that holds all the values, and how to spell them in it."""
    types = set(map(type, values))
    if all(issubclass(t, bool | np.bool_) for t in types):
        return "boolean", _truth_text
    if np.timedelta64 in types or not all(issubclass(t, Real) for t in types):
        return "string", printable
    if not all(issubclass(t, Integral) for t in types):
        return "double", number_text
    fits = all(-(2**63) <= value < 2**63 for value in values)
    return "long" if fits else "string", "{:d}".format


def column_of(values: list[Any]) -> Column:
    kind, spell = _schema_type([value for value in values if not is_missing(value)])
    return Column(kind, [None if is_missing(value) else spell(value) for value in values])


def _free_names(columns: Columns, reserved: list[str]) -> dict[str, Hashable]:
    """The user's columns are kept, under a new name if a tool would take theirs for its own."""
    names: dict[str, Hashable] = {}
    for key in columns:
        taken = {*reserved, *names, *(other for other in columns if other != key)}
        name = printable(key)
        while name in taken:
            name += "_"
        names[name] = key
    return names


def document_of(layout: Layout, reserved: list[str], reserved_on_edges: list[str]) -> Document:
    """The reserved names are those that the format's readers give a meaning."""
    node_columns, about_nodes = _node_columns(layout, reserved)
    edges, edge_columns, about_edges = _edge_columns(layout.network, reserved_on_edges)
    record = {
        "format": 3,
        "n_components": layout.positions.shape[1],
        "text_nodes": all(isinstance(node, str) for node in layout.network.nodes),
        **about_nodes,
        **about_edges,
        "title": layout.network.title,
        "end_names": details(layout.network).end_names,
        "groups_name": layout.groups_name,
        "centrality_name": layout.centrality_name,
        "scale": layout.scale,
        "wedges": layout.wedges,
        "style": layout.style,
        "note": layout.note,
        "has_rank_interval": layout.rank_interval is not None,
        "choices": _record_for_file(layout),
    }
    if n_features_of(layout) is not None:
        record["preparation"] = preparation_of(layout.network)._asdict()
    return Document(
        names=file_names(layout, printable),
        positions=layout.positions * (CANVAS_RADIUS / (layout.radii.max() or 1)),
        node_columns={name: column_of(values) for name, values in node_columns.items()},
        edges=edges,
        edge_columns={name: column_of(values) for name, values in edge_columns.items()},
        record=json.dumps(record, default=float),
    )


def _record_for_file(layout: Layout) -> Record:
    """With what is left of a feature table, which no file holds."""
    record = record_of(layout)._replace(
        n_features=n_features_of(layout), traits=wedge_traits(layout)
    )
    kept = details(layout.network)
    if kept.features is not None and isinstance(kept.metric, str):
        return record._replace(metric=kept.metric)
    return record


def _node_columns(layout: Layout, reserved: list[str]) -> tuple[Columns, dict[str, object]]:
    """The columns, and what the record must say to read them back."""
    attributes = layout.network.node_attributes
    names = _free_names(attributes, ["centrality", "radius", *rank_columns(layout), *reserved])
    columns = {name: attributes[key] for name, key in names.items()}
    group_column = None
    if layout.groups is not None:
        labels = layout.groups.tolist()
        texts = group_texts(labels)
        read_alike = any(text not in (None, printable(label)) for label, text in texts.items())
        if read_alike:  # A column has one type, which would make them one group.
            labels = [texts[label] for label in labels]
        elif not has_communities(layout):
            group_column = {key: name for name, key in names.items()}.get(layout.groups_name)
        if group_column is None:
            group_column = "group"
            while group_column in columns:
                group_column += "_"
            columns[group_column] = labels
    columns |= {"centrality": layout.centrality.tolist(), "radius": layout.radii.tolist()}
    columns |= rank_columns(layout)
    original_names = {name: printable(key) for name, key in names.items()}
    return columns, {"attributes": original_names, "group_column": group_column}


def _edge_columns(
    network: Network, reserved: list[str]
) -> tuple[np.ndarray, Columns, dict[str, object]]:
    """The edges, their columns, and what the record must say to read them back."""
    listed = listed_edges(network)
    kind = details(network).weight_kind
    weight_column = "length" if kind == "length" else "weight"
    columns: Columns = {}
    if listed.weights is not None:
        columns[weight_column] = listed.weights.tolist()
    names = _free_names(listed.attributes, reserved + _names_kept_for_weights(listed, columns))
    columns |= {name: listed.attributes[key] for name, key in names.items()}

    edges = listed.ends
    if listed.directed and listed.mutual is not None:  # Few tools read a mix of both kinds.
        back = np.flatnonzero(listed.mutual & (edges[:, 0] != edges[:, 1]))
        edges = np.concatenate((edges, edges[back, ::-1]))
        columns = {name: values + [values[k] for k in back] for name, values in columns.items()}
    repeats = details(network).repeats
    about: dict[str, object] = {
        "weights": {kind: weight_column} if kind else {},
        "edge_attributes": {name: printable(key) for name, key in names.items()},
        "repeats": "sum" if repeats == "count" else repeats,
    }
    return edges, columns, about


def _names_kept_for_weights(listed: Listed, weights: Columns) -> list[str]:
    """The attribute that the weights came from may keep their name.

    Gephi takes "weight" in any case for the weights, so it must name one column of numbers.
    """
    taken = [name for name in weights if listed.attributes.get(name) != weights[name]]
    chosen = weights.get("weight")
    for name in spellings("weight", listed.attributes):
        values = listed.attributes[name]
        given = (value for value in values if value is not None)
        is_numeric = all(isinstance(x, Real) and not isinstance(x, bool) for x in given)
        if is_numeric and chosen is None:
            chosen = values
        if not is_numeric or values != chosen:
            taken.append(name)
    return taken


def spellings(name: str, columns: Columns) -> list[str]:
    """The columns that have this lower-case name in any case, with the exact one first."""
    found = [key for key in columns if isinstance(key, str) and key.lower() == name]
    return sorted(found, key=lambda key: key != name)
