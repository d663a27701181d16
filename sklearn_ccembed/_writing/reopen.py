"""read_layout: back from a file that write_layout wrote, in any release."""

import csv
import io
import json
from pathlib import Path
from typing import Any

import numpy as np

from .._base.types import Columns, FilePath
from .._layout import Layout, Wedge
from .._measures.scale import RingScale, scale_of_nodes
from .._network.build import Request
from .._network.by_node import object_array
from .._network.network import Network, details, listed_edges, with_details
from .._reading.assemble import network_of
from .._reading.listing import FileFault, Listing, Options
from .._reading.read import faults_of
from .._reading.text import decode
from .._reading.unpack import unpack
from .._reading.xml_graphs import XmlGraph
from .document import CANVAS_RADIUS, RECORD

# What write_layout records beside the columns, as JSON. Format 1 had none.
Record = dict[str, Any]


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
        Nodes that were neither text nor whole numbers come back as text.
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


def _numbers(columns: Columns, names: list[str] | str) -> np.ndarray:
    values = np.array([columns.pop(name) for name in names], np.float64).T
    if not np.isfinite(values).all():
        raise ValueError("a value is missing")
    return values


def _from_csv(text: str) -> Layout:
    header, *rows = filter(None, csv.reader(io.StringIO(text)))
    columns = dict(zip(header, map(list, zip(*rows, strict=True))))
    listing = Listing(Request(), Options())
    for name in columns.pop("node"):
        guarded = name[:1] == "'" and name.lstrip("' ").startswith(tuple("=+-@\t\r\n"))
        listing.declare_node(name[guarded:], {}, None)
    positions = _numbers(columns, [axis for axis in "xyz" if axis in columns])
    return _layout(network_of(listing), positions, columns, {})


def _from_xml(text: str) -> Layout:
    if not text.lstrip().startswith("<"):
        raise ValueError("it is not GraphML or GEXF")
    graph = XmlGraph(text)
    record: Record = json.loads(graph.note(RECORD) or "{}")
    weights = record.get("weights")
    if weights is None:
        declared = graph.edge_attribute_names()
        weights = (
            {"length": "length"}
            if "length" in declared
            else {"strength": "weight"}
            if "weight" in declared
            else {}
        )
    kind, name = next(iter(weights.items()), (None, None))
    listing = Listing(Request(kind, name, repeats=record.get("repeats") or "closest"), Options())
    graph.fill(listing)
    listing.labels_are_text = not record.get("text_nodes")
    network = network_of(listing)
    if record:
        stored = network.edge_attributes
        kept = {
            key: stored.get(name, [None] * listing.n_edges)
            for name, key in record["edge_attributes"].items()
        }
        listed = listed_edges(network)._replace(attributes=kept)
        network = with_details(
            network, details(network)._replace(listed=listed, title=record["title"])
        )
    columns = dict(network.node_attributes)
    positions = graph.positions()
    if positions is None:
        positions = _numbers(columns, [axis for axis in "xyz" if axis in columns] or "xy")
    elif not record and not positions[:, 2].any():
        positions = positions[:, :2]
    outer = max(columns["radius"]) or 1
    positions = positions[:, : record.get("n_components")] * (outer / CANVAS_RADIUS)
    return _layout(network, positions, columns, record)


def _layout(network: Network, positions: np.ndarray, columns: Columns, record: Record) -> Layout:
    centrality, radii = _numbers(columns, ["centrality", "radius"]).T
    groups = None
    if (name := record.get("group_column")) is not None:
        labels = columns.get(name, [None] * len(radii))
        groups = np.array(labels) if set(map(type, labels)) == {int} else object_array(labels)
    if record:
        outer, low, high, centre, rings, unit, counted = record["scale"]
        rings, counted = (tuple(map(tuple, values)) for values in (rings, counted))
        scale = RingScale(outer, low, high, tuple(centre), rings, unit, counted)
        empty = [None] * len(radii)
        columns = {key: columns.get(name, empty) for name, key in record["attributes"].items()}
    else:
        scale = scale_of_nodes(centrality, radii, np.zeros(positions.shape[1]))
    network.node_attributes = columns
    return Layout(
        network,
        positions,
        radii=radii,
        centrality=centrality,
        centrality_name=record.get("centrality_name", "centrality"),
        scale=scale,
        groups=groups,
        groups_name=record.get("groups_name"),
        wedges=tuple(map(Wedge._make, record.get("wedges", ()))),
        style=record.get("style", "plain"),
        note=record.get("note", ""),
    )
