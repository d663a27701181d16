"""GraphML and GEXF, of any namespace, with line numbers and without entities."""

import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import numpy as np

from .._base.checks import list_some
from .listing import FileFault, Listing, check_nesting

_FLOAT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|-?INF", re.ASCII)
_LINE = " line"  # No attribute in a file can have this name.
_TYPES: dict[str, Callable[[str], float]] = dict.fromkeys(
    ("int", "integer", "long", "short", "byte", "biginteger"), int
)
_TYPES |= dict.fromkeys(("float", "double", "real", "bigdecimal"), float)


def read_xml_graph(text: str, listing: Listing) -> None:
    XmlGraph(text).fill(listing)


class XmlGraph:
    """A parsed file. Beside the network, it tells what a stored layout needs."""

    def __init__(self, text: str) -> None:
        self.root = root = parse_xml(text)
        graphs = root.findall("graph")
        if root.tag not in ("graphml", "gexf") or len(graphs) != 1:
            raise FileFault(
                f"expected <graphml> or <gexf> with one <graph>, but found <{root.tag}> with "
                f"{len(graphs)}",
                line_of(root),
            )
        for hyperedge in root.iter("hyperedge"):
            raise FileFault(
                "hyperedges cannot be drawn: replace each by a node", line_of(hyperedge)
            )
        self.graph = graphs[0]

    def fill(self, listing: Listing) -> None:
        fields = _graphml_fields if self.root.tag == "graphml" else _gexf_fields
        gexf, default = (
            self.root.tag == "gexf",
            self.graph.get("edgedefault", self.graph.get("defaultedgetype")),
        )
        for element, values in fields(self.root, "node"):
            node = element.get("id")
            # In a dynamic graph, a node may be declared once for each span of time.
            if gexf and node in listing.rows and self.graph.get("mode") == "dynamic":
                listing.add_node(node, values)
            else:
                listing.declare_node(node, values, line_of(element))
        listing.directed, listing.default_weight = default == "directed", 1.0 if gexf else None
        for element, values in fields(self.root, "edge"):
            ends = element.get("source"), element.get("target")
            listing.add_declared_edge(*ends, values, line_of(element))
            kind = element.get("type" if gexf else "directed", default)
            listing.direct_last(kind in ("directed", "true", "1"))
        if not listing.directed:  # Then the user may still say that they run as listed.
            listing.mutual.clear()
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


def parse_xml(text: str) -> Element:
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


def line_of(element: Element) -> int:
    return int(element.attrib[_LINE])


def typed(text: str, kind: str | None, element: Element) -> Any:
    if kind == "boolean":
        return text.strip().lower() in ("true", "1")
    if kind not in _TYPES:
        return text
    for convert in (_TYPES[kind], float):
        try:
            return convert(text) if text.strip() else None
        except ValueError:
            continue
    raise FileFault(f"{text[:40]!r} is declared as {kind}, but is no number", line_of(element))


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
        return name, typed(text, kind, element)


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
    changing: set[str] = set()
    for element in root.iter(tag):
        values = dict(schema.defaults)
        if "label" in element.attrib and element.get("label") != element.get("id"):
            values["label"] = element.get("label")
        if tag == "edge":
            for name in ("weight", "start", "end", "timestamp", "kind"):
                if (text := element.get(name)) is not None:
                    values[name] = float(text) if _FLOAT.fullmatch(text) else text
        seen: dict[str, Any] = {}
        for value in element.findall("attvalues/attvalue"):
            key = value.get("for", value.get("id", ""))
            name, given = schema.item(key, value.get("value", ""), value)
            name = "weight" if tag == "edge" and key == "weight" else name  # Gephi's dynamic one.
            if seen.setdefault(name, given) != given:
                changing.add(name)
            values[name] = given
        yield element, values
    if changing:
        warnings.warn(
            f"The {tag} attributes {list_some(sorted(changing))} change over time. The last value "
            "listed for each is used.",
            stacklevel=5,
        )
