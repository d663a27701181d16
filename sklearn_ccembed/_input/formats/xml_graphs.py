"""GraphML and GEXF, of any namespace, with line numbers and without entities."""

import re
import warnings
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import numpy as np

from ..._base.checks import list_some
from ..._base.limits import NESTING
from ..._base.text import plural
from ..listing import FileFault, Listing, is_true

_FLOAT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|-?INF", re.ASCII)
# Each element keeps its line under this name, which no attribute in a file can have.
_LINE = " line"
_TYPES: dict[str, Callable[[str], float]] = dict.fromkeys(
    ("int", "integer", "long", "short", "byte", "biginteger"), int
)
_TYPES |= dict.fromkeys(("float", "double", "real", "bigdecimal"), float)


def read_xml_graph(text: str, listing: Listing) -> None:
    XmlGraph(text).fill(listing)


class XmlGraph:
    """A parsed file. Beside the network, it tells what a stored layout needs."""

    def __init__(self, text: str) -> None:
        root = parse_xml(text)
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
        self.root = root
        self.graph = graphs[0]

    def fill(self, listing: Listing) -> None:
        if self.root.tag == "gexf":
            listing.default_weight = 1.0
            self._warn_of_hierarchy()
        self._add_nodes(listing)
        self._add_edges(listing)
        self._set_directions(listing)

    def _warn_of_hierarchy(self) -> None:
        """GEXF gives a node's parents in a list, by "pid", or by nesting it in its parent."""
        paths = (".//parents/parent", ".//node[@pid]", ".//node/nodes/node")
        if n_links := sum(len(self.graph.findall(path)) for path in paths):
            warnings.warn(
                f"The file's hierarchy, with {plural(n_links, 'link')} from a node to its parent, "
                "is left out. To draw those links, list them as edges.",
                stacklevel=2,
            )

    def _values(self, tag: str) -> tuple[Iterator[dict[str, Any]], dict[str, Any]]:
        """The attributes that each node or each edge gives, and the defaults for the rest."""
        if self.root.tag == "gexf":
            blocks = [b for b in self.root.iter("attributes") if b.get("class", "node") == tag]
            keys = [key for block in blocks for key in block.findall("attribute")]
            schema = _Schema(keys, "title", "type")
            return _gexf_values(self.root, tag, schema), schema.defaults
        keys = [key for key in self.root.findall("key") if key.get("for", "all") in (tag, "all")]
        schema = _Schema(keys, "attr.name", "attr.type")
        return _graphml_values(self.root, tag, schema), schema.defaults

    def _add_nodes(self, listing: Listing) -> None:
        # In a dynamic graph, a node may be declared once for each span of time.
        may_repeat = self.root.tag == "gexf" and self.graph.get("mode") == "dynamic"
        records, defaults = self._values("node")
        for values, element in zip(records, self.root.iter("node")):
            node = element.get("id")
            if may_repeat and node in listing.rows:
                listing.add_node(node, values)
            else:
                listing.declare_node(node, values, line_of(element))
        listing.set_node_defaults(defaults)

    def _add_edges(self, listing: Listing) -> None:
        edges = list(self.root.iter("edge"))
        records, defaults = self._values("edge")
        listing.add_declared_edges(
            sources=[edge.get("source") for edge in edges],
            targets=[edge.get("target") for edge in edges],
            records=records,
            lines=list(map(line_of, edges)),
            defaults=defaults,
        )

    def _set_directions(self, listing: Listing) -> None:
        key = "type" if self.root.tag == "gexf" else "directed"
        said = {edge: edge.get(key) for edge in self.root.iter("edge") if key in edge.attrib}
        # A graph inside a node has a default of its own. The innermost comes first.
        for graph in reversed(self.graph.findall(".//graph[@edgedefault]")):
            for edge in graph.iter("edge"):
                said.setdefault(edge, graph.get("edgedefault"))
        truths = {word: is_true(word) for word in set(said.values())}
        default = is_true(self.graph.get("edgedefault", self.graph.get("defaultedgetype")))
        directions = map(truths.get, map(said.get, self.root.iter("edge")))
        listing.set_directions(directions, default)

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
        if self.graph.find("edges/edge[@weight]") is not None:
            names.add("weight")
        return names

    def positions(self) -> np.ndarray | None:
        """Three coordinates for each node, if the file is GEXF."""
        if self.root.tag != "gexf":
            return None
        places = [node.findall("position")[0] for node in self.root.iter("node")]
        return np.array([[float(place.get(axis, 0)) for axis in "xyz"] for place in places])


def parse_xml(text: str) -> Element:
    """Build a tree whose tags have no namespace prefix, and whose elements know their lines."""
    parser = expat.ParserCreate()
    builder = TreeBuilder()
    # expat refuses blank lines before the declaration, so they are cut off, and counted.
    document = text.lstrip()
    blank_lines = text.count("\n", 0, len(text) - len(document))
    depth = 0
    deepest = NESTING.most

    # These two run for every element, and take most of the time that a large file needs.
    def start(tag: str, attributes: dict[str, Any]) -> None:
        nonlocal depth
        depth += 1
        line = parser.CurrentLineNumber + blank_lines
        if depth > deepest:
            NESTING.check(depth, line)
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        attributes[_LINE] = line
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        builder.end(tag)

    def refuse_entity(name: str, *_: object) -> None:
        raise FileFault(
            f"the XML entity {name!r} is defined or used, and entities are not expanded. Write "
            "its text out in full",
            parser.CurrentLineNumber + blank_lines,
        )

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = refuse_entity
    parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        cause = f"the XML is not well formed: {expat.ErrorString(error.code)}"
        raise FileFault(cause, error.lineno + blank_lines) from error
    finally:
        # The handlers refer to the parser. Without that cycle, the tree is freed once it is read.
        parser.StartElementHandler = None
        parser.EntityDeclHandler = None
        parser.SkippedEntityHandler = None
    return builder.close()


def line_of(element: Element) -> int:
    return int(element.attrib[_LINE])


def typed(text: str, kind: str | None, element: Element) -> Any:
    """Convert a value to its declared type. A number declared as whole may have a fraction."""
    if kind == "boolean":
        return text.strip().lower() in ("true", "1")
    if kind not in _TYPES:
        return text
    if text.strip() in ("", "null"):  # Gephi can write "null" for a missing number.
        return None
    for convert in (_TYPES[kind], float):
        try:
            return convert(text)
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
            default = element.find("default")
            if default is not None:
                name, value = self.item(key, default.text or "", default)
                self.defaults[name] = value

    def item(self, key: str, text: str, element: Element) -> tuple[str, Any]:
        name, kind = self.columns.get(key, (key, None))
        return name, typed(text, kind, element)


def _graphml_values(root: Element, tag: str, schema: _Schema) -> Iterator[dict[str, Any]]:
    for element in root.iter(tag):
        values = {}
        for data in element.findall("data"):
            if len(data) == 0:
                name, value = schema.item(data.get("key", ""), data.text or "", data)
                values[name] = value
            elif label := data.findtext(".//NodeLabel"):  # yEd nests the label in its graphics.
                values["label"] = label.strip()
        yield values


def _gexf_own_values(element: Element) -> dict[str, Any]:
    """The values that GEXF writes as attributes of the element itself."""
    values: dict[str, Any] = {}
    if "label" in element.attrib and element.get("label") != element.get("id"):
        values["label"] = element.get("label")
    if element.tag == "edge":
        for name in ("weight", "start", "end", "timestamp", "kind"):
            text = element.get(name)
            if text is not None:
                values[name] = float(text) if _FLOAT.fullmatch(text) else text
    return values


def _gexf_values(root: Element, tag: str, schema: _Schema) -> Iterator[dict[str, Any]]:
    changing: set[str] = set()
    for element in root.iter(tag):
        values = _gexf_own_values(element)
        seen: dict[str, Any] = {}
        for value in element.findall("attvalues/attvalue"):
            key = value.get("for", value.get("id", ""))
            name, given = schema.item(key, value.get("value", ""), value)
            if tag == "edge" and key == "weight":  # Gephi writes a changing weight this way.
                name = "weight"
            if seen.setdefault(name, given) != given:
                changing.add(name)
            values[name] = given
        yield values
    if changing:
        warnings.warn(
            f"The {tag} attributes {list_some(sorted(changing))} change over time. The last value "
            "listed for each is used.",
            stacklevel=6,
        )
