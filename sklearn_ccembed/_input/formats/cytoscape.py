"""Cytoscape's XGMML, and its exchange format CX in versions 1 and 2."""

import warnings
from collections import defaultdict
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element

from ..listing import FileFault, Listing, direction_of, is_true
from .json_search import Record
from .xml_graphs import line_of, parse_xml, typed

_CX_ASPECTS = {"numberVerification", "CXVersion", "metaData"}
_CX_FIELDS = {"@id", "s", "v"}
_SHORT_NAMES = {"n": "name", "r": "represents", "i": "interaction"}
_CX_TYPES: dict[str, Callable[[Any], object]] = {
    "double": float,
    "integer": int,
    "long": int,
    "boolean": is_true,
}


def read_xgmml(text: str, listing: Listing) -> None:
    root = parse_xml(text)
    if root.tag != "graph":
        raise FileFault(f"expected <graph>, but found <{root.tag}>", line_of(root))
    # A group's members stand inside it, or are only pointed to from there.
    for node in (node for node in root.iter("node") if "xlink:href" not in node.attrib):
        listing.declare_node(node.get("id", node.get("label")), _fields(node), line_of(node))
    edges = [edge for edge in root.iter("edge") if "xlink:href" not in edge.attrib]
    listing.add_declared_edges(
        sources=[edge.get("source") for edge in edges],
        targets=[edge.get("target") for edge in edges],
        records=map(_fields, edges),
        lines=list(map(line_of, edges)),
    )
    default = root.get("directed")
    listing.set_directions((is_true(edge.get("cy:directed", default)) for edge in edges), False)
    listing.prefer_labels()


def _fields(element: Element) -> Record:
    values: Record = {name: element.get(name) for name in ("label",) if name in element.attrib}
    if "weight" in element.attrib:
        values["weight"] = typed(element.attrib["weight"], "real", element)
    for att in element.findall("att[@name][@value]"):
        kind = att.get("cy:type", att.get("type", "")).lower()
        values[att.attrib["name"]] = typed(att.attrib["value"], kind, att)
    return values


def is_cx(document: Any) -> bool:
    """Tell whether parsed JSON is a list of CX's aspects."""
    if not isinstance(document, list):
        return False
    for fragment in document:
        if not isinstance(fragment, dict):
            return False
        if not _CX_ASPECTS.isdisjoint(fragment):
            return True
        for elements in (fragment.get("nodes"), fragment.get("edges")):
            first = elements[0] if isinstance(elements, list) and elements else None
            if isinstance(first, dict) and not _CX_FIELDS.isdisjoint(first):
                return True
    return False


def read_cx(document: list[Record], listing: Listing) -> None:
    """CX keeps attributes apart from their nodes and edges, under short names and with defaults."""
    aspects: dict[str, list[Record]] = defaultdict(list)
    try:
        for fragment in document:  # An aspect may come in any number of fragments.
            for name, elements in fragment.items():
                aspects[name] += elements if isinstance(elements, list) else []
        _check_whole(aspects)
        nodes, node_defaults = _records(aspects, "node")
        edges, edge_defaults = _records(aspects, "edge")
        directed = _network_direction(aspects, edge_defaults)
    except FileFault:
        raise
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
        raise FileFault(
            f"CX is a list of aspects whose elements have ids, but here is {error!r}"
        ) from error
    listing.labels_are_text = False
    for element, values in zip(aspects["nodes"], nodes):
        listing.declare_node(element.get("@id", element.get("id")), values, None)
    listing.set_node_defaults(node_defaults)
    listing.add_declared_edges(
        sources=[element.get("s") for element in aspects["edges"]],
        targets=[element.get("t") for element in aspects["edges"]],
        records=edges,
        defaults=edge_defaults,
    )
    listing.set_directions(map(direction_of, edges), directed)
    listing.prefer_labels("name")


def _check_whole(aspects: dict[str, list[Record]]) -> None:
    """An export that fails on the way still closes its JSON, and says so at the end."""
    for status in aspects["status"]:
        if not is_true(status.get("success", True)):
            raise FileFault(
                f"the file says that its export failed ({str(status.get('error'))[:100]!r}), so "
                "it may lack nodes and edges. Export it again"
            )
    counts = {entry.get("name"): entry.get("elementCount") for entry in aspects["metaData"]}
    for name in ("nodes", "edges"):
        declared = counts.get(name)
        # Programs that edit a network often leave its counts as they were, so this is no fault.
        if isinstance(declared, int) and declared > len(aspects[name]):
            warnings.warn(
                f"The file declares {declared:,} {name}, but lists {len(aspects[name]):,}.",
                stacklevel=6,
            )


def _network_direction(aspects: dict[str, list[Record]], edge_defaults: Record) -> bool:
    """CX has no field for directions. NDEx's networks have an attribute "directed" instead."""
    values: Record = {}
    for item in aspects["networkAttributes"]:
        values |= {str(item["n"]): item.get("v")} if "n" in item else item
    said = direction_of(edge_defaults)
    return bool(direction_of(values)) if said is None else said


def _records(aspects: dict[str, list[Record]], kind: str) -> tuple[list[Record], Record]:
    """The attributes of each node or edge under their full names, and the defaults."""
    declared: Record = {}
    for block in aspects["attributeDeclarations"]:
        declared |= block.get(f"{kind}s", {})
    names = {entry["a"]: name for name, entry in declared.items() if "a" in entry}
    defaults = {name: entry["v"] for name, entry in declared.items() if "v" in entry}
    records = []
    by_id = {}
    for element in aspects[f"{kind}s"]:
        values = {names.get(key, key): value for key, value in element.get("v", {}).items()}
        values |= {name: element[key] for key, name in _SHORT_NAMES.items() if key in element}
        records.append(values)
        by_id[element.get("@id")] = values
    for item in aspects[f"{kind}Attributes"]:
        convert = _CX_TYPES.get(item.get("d", ""), lambda value: value)
        value = None if item.get("v") is None else convert(item["v"])
        for owner in item["po"] if isinstance(item["po"], list) else [item["po"]]:
            by_id[owner][str(item["n"])] = value
    return records, defaults
