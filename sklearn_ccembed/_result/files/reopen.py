"""read_layout: back from a file that write_layout wrote, in any release."""

import csv
import dataclasses
import io
import json
from pathlib import Path
from typing import Any

import numpy as np

from ..._base.types import Columns, FilePath
from ..._input.assemble import network_of
from ..._input.formats.xml_graphs import XmlGraph
from ..._input.listing import FileFault, Listing, Options
from ..._input.read import faults_of
from ..._input.text import decode
from ..._input.unpack import unpack
from ..._network.build import Request
from ..._network.by_node import object_array
from ..._network.container import Network, Preparation, details, listed_edges, with_details
from ..._rings.scale import RingScale, scale_of_nodes
from ..layout import RANK_COLUMNS, Layout, Wedge
from ..record import Choice, Loss, Provenance, Record, Resampling
from .document import CANVAS_RADIUS, RECORD
from .write import unguarded

# What write_layout records beside the columns, as JSON. Format 1 had none.
Stored = dict[str, Any]


def read_layout(path: FilePath, *, max_bytes: int | None = None) -> Layout:
    """Open a file that :func:`write_layout` wrote, to draw it again without a new fit.

    Parameters
    ----------
    path : str or path
        GraphML or GEXF. A CSV opens too, but holds no edges and no attributes.
    max_bytes : int, optional
        As in :func:`read_network`.

    Returns
    -------
    Layout
        Nodes that were neither text nor whole numbers come back as text. The earliest GraphML and
        GEXF files do not state their dimensions, so last axes that are 0 throughout are dropped.
        Such a file cannot tell a line from a plane if only one node is off the centre, and then
        opens as a plane.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import networkx as nx
    >>> from sklearn_ccembed import map_layout, read_layout, write_layout
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "layout.graphml")
    ...     write_layout(map_layout(nx.star_graph(3), "degree"), path)
    ...     read_layout(path)
    <Layout of 4 nodes by degree>
    """
    with faults_of(path):
        text = decode(unpack(Path(path), None, max_bytes).data, None)
        try:
            return _from_csv(text) if text.startswith("node,x") else _from_xml(text)
        except FileFault:
            raise
        except (KeyError, IndexError, TypeError, ValueError) as error:
            raise FileFault(
                f"a layout has a position, a centrality and a radius for each node, but this "
                f"file does not ({error!r}). For what write_layout did not write, use read_network"
            ) from error


def _numbers(columns: Columns, names: list[str]) -> np.ndarray:
    values = np.array([columns.pop(name) for name in names], np.float64).T
    if not np.isfinite(values).all():
        raise ValueError("a value is missing")
    return values


def _from_csv(text: str) -> Layout:
    header, *rows = filter(None, csv.reader(io.StringIO(text)))
    columns = dict(zip(header, map(list, zip(*rows, strict=True))))
    listing = Listing(Request(), Options())
    for name in columns.pop("node"):
        listing.declare_node(unguarded(name), {}, None)
    positions = _numbers(columns, [axis for axis in "xyz" if axis in columns])
    rank_interval = None
    if set(RANK_COLUMNS) <= set(columns):
        rank_interval = _numbers(columns, list(RANK_COLUMNS)).astype(np.intp)
    layout = _layout(network_of(listing), positions, columns, {})
    return dataclasses.replace(layout, rank_interval=rank_interval)


def _from_xml(text: str) -> Layout:
    if not text.lstrip().startswith("<"):
        raise ValueError("it is not GraphML or GEXF")
    graph = XmlGraph(text)
    stored: Stored = json.loads(graph.note(RECORD) or "{}")
    network = _network(graph, stored)
    columns = dict(network.node_attributes)
    positions = graph.positions()
    is_gexf = positions is not None
    if positions is None:
        positions = _numbers(columns, ["x", "y", "z"] if "z" in columns else ["x", "y"])
    if not stored:
        positions = _without_padding(positions, is_gexf)
    outer = max(columns["radius"]) or 1
    positions = positions[:, : stored.get("n_components")] * (outer / CANVAS_RADIUS)
    return _layout(network, positions, columns, stored)


def _without_padding(positions: np.ndarray, is_gexf: bool) -> np.ndarray:
    """Format 1 padded GraphML to two axes and GEXF to three, and did not say how many were used."""
    if is_gexf and not positions[:, 2].any():
        positions = positions[:, :2]
    # A single node off the centre may lie on the first axis in any number of dimensions.
    is_on_line = np.count_nonzero(positions[:, 0]) > 1 and not positions[:, 1].any()
    if is_on_line and positions.shape[1] == 2:
        return positions[:, :1]
    return positions


def _network(graph: XmlGraph, stored: Stored) -> Network:
    kind, name = _weights(graph, stored)
    listing = Listing(Request(kind, name, repeats=stored.get("repeats") or "closest"), Options())
    graph.fill(listing)
    listing.labels_are_text = not stored.get("text_nodes")
    network = network_of(listing)
    if not stored:
        return network
    attributes = _renamed(network.edge_attributes, stored["edge_attributes"], listing.n_edges)
    listed = listed_edges(network)._replace(attributes=attributes)
    preparation = Preparation(**stored.get("preparation", {}))
    kept = details(network)._replace(listed=listed, title=stored["title"], preparation=preparation)
    return with_details(network, kept._replace(end_names=stored.get("end_names")))


def _weights(graph: XmlGraph, stored: Stored) -> tuple[str | None, str | None]:
    """The kind of the edges' weights, and their column."""
    if "weights" in stored:
        return next(iter(stored["weights"].items()), (None, None))
    declared = graph.edge_attribute_names()
    if "length" in declared:
        return "length", "length"
    if "weight" in declared:
        return "strength", "weight"
    return None, None


def _renamed(columns: Columns, original_names: dict[str, str], n_rows: int) -> Columns:
    """The user's own attributes, under their own names. One without any value was not written."""
    return {key: columns.get(name, [None] * n_rows) for name, key in original_names.items()}


def _layout(network: Network, positions: np.ndarray, columns: Columns, stored: Stored) -> Layout:
    centrality, radii = _numbers(columns, ["centrality", "radius"]).T
    rank_interval = None
    if stored.get("has_rank_interval"):
        rank_interval = _numbers(columns, list(RANK_COLUMNS)).astype(np.intp)
    groups = None
    if stored.get("group_column") is not None:
        labels = columns.get(stored["group_column"], [None] * len(radii))
        groups = np.array(labels) if set(map(type, labels)) == {int} else object_array(labels)
    if stored:
        scale = _scale(stored["scale"])
        columns = _renamed(columns, stored["attributes"], len(radii))
    else:
        scale = scale_of_nodes(centrality, radii, np.zeros(positions.shape[1]))
    network.node_attributes = columns
    return Layout(
        network,
        positions,
        radii=radii,
        centrality=centrality,
        centrality_name=stored.get("centrality_name", "centrality"),
        scale=scale,
        groups=groups,
        groups_name=stored.get("groups_name"),
        wedges=tuple(map(Wedge._make, stored.get("wedges", ()))),
        style=stored.get("style", "plain"),
        note=stored.get("note", ""),
        rank_interval=rank_interval,
        _record=_record(stored),
    )


def _scale(fields: list[Any]) -> RingScale:
    """JSON has lists where the scale has tuples."""
    scale = RingScale._make(fields)
    return scale._replace(
        centre=tuple(scale.centre),
        rings=tuple((radius, value) for radius, value in scale.rings),
        counted_rings=tuple((radius, value) for radius, value in scale.counted_rings),
    )


def _record(stored: Stored) -> Record | None:
    if "choices" not in stored:
        return None
    choices, *facts = stored["choices"]
    record = Record(tuple(map(Choice._make, choices)), *facts)
    if record.loss is not None:
        record = record._replace(loss=Loss._make(record.loss))
    if record.provenance is not None:
        record = record._replace(provenance=Provenance._make(record.provenance))
    if record.resampling is None:
        return record
    return record._replace(resampling=Resampling._make(record.resampling))
