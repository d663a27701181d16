"""GraphML and GEXF, of any namespace, with line numbers and without entities."""

from collections.abc import Callable, Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import numpy as np

from .listing import FileFault, Listing, check_nesting

_LINE = " line"  # No attribute in a file can have this name.
_TYPES: dict[str, Callable[[str], float]] = {
    "int": int,
    "integer": int,
    "long": int,
    "float": float,
    "double": float,
}


def read_xml_graph(text: str, listing: Listing) -> None:
    XmlGraph(text).fill(listing)


class XmlGraph:
    """A parsed file. Beside the network, it tells what a stored layout needs."""

    def __init__(self, text: str) -> None:
        self.root = root = _parse(text)
        graphs = root.findall("graph")
        if root.tag not in ("graphml", "gexf") or len(graphs) != 1:
            raise FileFault(
                f"expected <graphml> or <gexf> with one <graph>, but found <{root.tag}> with "
                f"{len(graphs)}",
                _line(root),
            )
        for hyperedge in root.iter("hyperedge"):
            raise FileFault("hyperedges cannot be drawn: replace each by a node", _line(hyperedge))
        self.graph = graphs[0]

    def fill(self, listing: Listing) -> None:
        fields = _graphml_fields if self.root.tag == "graphml" else _gexf_fields
        for element, values in fields(self.root, "node"):
            listing.declare_node(element.get("id"), values, _line(element))
        for element, values in fields(self.root, "edge"):
            ends = element.get("source"), element.get("target")
            listing.add_declared_edge(*ends, values, _line(element))
        listing.check_declared()

    def note(self, name: str) -> str | None:
        """The graph's attribute of that name, or a description that starts with it."""
        description = self.root.findtext("meta/description", "")
        if description.startswith(f"{name} "):
            return description.removeprefix(name)
        keys = [k.get("id") for k in self.root.findall("key") if k.get("attr.name") == name]
        return next((d.text for d in self.graph.findall("data") if d.get("key") in keys), None)

    def edge_attribute_names(self) -> set[str | None]:
        names = {key.get("attr.name") for key in self.root.findall("key[@for='edge']")}
        names |= {a.get("title") for a in self.graph.findall("attributes[@class='edge']/*")}
        return names | {"weight" for _ in self.graph.findall("edges/edge[@weight]")}

    def positions(self) -> np.ndarray | None:
        """Three coordinates for each node, if the file is GEXF."""
        if self.root.tag != "gexf":
            return None
        places = [node.findall("position")[0] for node in self.root.iter("node")]
        return np.array([[float(place.get(axis, 0)) for axis in "xyz"] for place in places])


def _parse(text: str) -> Element:
    parser, builder, depth = expat.ParserCreate(), TreeBuilder(), 0
    blank_lines = text[: len(text) - len(text.lstrip())].count("\n")

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        line = parser.CurrentLineNumber + blank_lines
        check_nesting(depth, line)
        builder.start(tag.rpartition(":")[2], attributes | {_LINE: str(line)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def entity(name: str, *_: object) -> None:
        raise FileFault(
            f"the XML entity {name!r} is defined or used, and entities are not expanded. Write "
            "its text out in full",
            parser.CurrentLineNumber + blank_lines,
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        cause = f"the XML is not well formed: {expat.ErrorString(error.code)}"
        raise FileFault(cause, error.lineno + blank_lines) from error
    return builder.close()


def _line(element: Element) -> int:
    return int(element.attrib[_LINE])


def _typed(text: str, kind: str | None, element: Element) -> Any:
    if kind == "boolean":
        return text.strip().lower() in ("true", "1")
    if kind not in _TYPES:
        return text
    for convert in (_TYPES[kind], float):
        try:
            return convert(text) if text.strip() else None
        except ValueError:
            continue
    raise FileFault(f"{text[:40]!r} is declared as {kind}, but is no number", _line(element))


class _Schema:
    """The declared attributes of nodes, or of edges."""

    def __init__(self, declarations: list[Element], name_key: str, type_key: str) -> None:
        self.columns: dict[str, tuple[str, str | None]] = {}
        self.defaults: dict[str, Any] = {}
        for element in declarations:
            key = element.get("id", "")
            self.columns[key] = element.get(name_key, key), element.get(type_key)
            if (default := element.find("default")) is not None:
                self.defaults.update([self.item(key, default.text or "", default)])

    def item(self, key: str, text: str, element: Element) -> tuple[str, Any]:
        name, kind = self.columns.get(key, (key, None))
        return name, _typed(text, kind, element)


def _graphml_fields(root: Element, tag: str) -> Iterator[tuple[Element, dict[str, Any]]]:
    keys = [key for key in root.findall("key") if key.get("for", "all") in (tag, "all")]
    schema = _Schema(keys, "attr.name", "attr.type")
    for element in root.iter(tag):
        values = dict(schema.defaults)
        for data in element.findall("data"):
            if len(data) == 0:
                values.update([schema.item(data.get("key", ""), data.text or "", data)])
            elif label := data.findtext(".//NodeLabel"):  # yEd
                values["label"] = label.strip()
        yield element, values


def _gexf_fields(root: Element, tag: str) -> Iterator[tuple[Element, dict[str, Any]]]:
    blocks = [block for block in root.iter("attributes") if block.get("class", "node") == tag]
    schema = _Schema([a for block in blocks for a in block.findall("attribute")], "title", "type")
    for element in root.iter(tag):
        values = dict(schema.defaults)
        if "label" in element.attrib and element.get("label") != element.get("id"):
            values["label"] = element.get("label")
        if tag == "edge":
            values["weight"] = element.get("weight", values.get("weight", 1.0))
        for value in element.findall("attvalues/attvalue"):
            key = value.get("for", value.get("id", ""))
            values.update([schema.item(key, value.get("value", ""), value)])
        yield element, values
