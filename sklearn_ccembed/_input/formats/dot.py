"""Graphviz DOT, without pydot or Graphviz."""

import re
from collections import defaultdict
from itertools import repeat
from typing import Any, NamedTuple

from ..._base.limits import IMPLIED_EDGES, NESTING
from ..listing import FileFault, Listing, choose_member
from ..tables.numbers import typed_column
from .tokens import Token, tokenize

_TOKEN = re.compile(
    r"(?P<skip>[ \t]*#[^\n]*|\s|//[^\n]*|/\*.*?(?:\*/|\Z))"
    r'|(?P<string>"(?:[^"\\]|\\.)*+(?:"|\Z))'
    r"|(?P<html><(?:[^<>]|<[^<>]*+>)*+>)"
    r"|(?P<arrow>--|->)"
    r"|(?P<word>-?(?:\.\d+|\d+\.\d*)|-?[\w\x80-\U0010ffff]+)"
    r"|(?P<mark>.)",
    re.DOTALL,
)
_Values = dict[str, Any]
_Defaults = dict[str, _Values]  # For "node" and "edge". They are replaced, never changed.


class _Edges(NamedTuple):
    """An edge from each source to each target."""

    sources: list[str]
    targets: list[str]
    defaults: _Values
    values: _Values
    line: int


class _Graph(NamedTuple):
    title: str
    directed: bool
    nodes: dict[str, list[_Values]]
    edges: list[_Edges]


def read_dot(text: str, listing: Listing) -> None:
    # Defaults and sets of nodes are multiplied out only once the whole is known to fit the limits.
    parser = _Parser(text, listing)
    graphs = [parser.graph()]
    while parser.next.kind != "end":
        graphs.append(parser.graph())
    titles = [graph.title for graph in graphs]
    chosen = graphs[choose_member(titles, len(titles), listing.options.member)]
    listing.directed = chosen.directed
    listing.values_are_text = True
    _add_nodes(chosen.nodes, listing)
    _add_edges(chosen.edges, listing)


def _add_nodes(nodes: dict[str, list[_Values]], listing: Listing) -> None:
    # Many nodes share one set of defaults, so the values get their types before they are copied.
    shared = {id(values): values for layers in nodes.values() for values in layers}
    owners = defaultdict(list)
    for values in shared.values():
        for name in values.keys() - {"label"}:
            owners[name].append(values)
    for name, records in owners.items():
        column = typed_column([values[name] for values in records], ".")
        for values, value in zip(records, column):
            values[name] = value
    for node, layers in nodes.items():
        for values in layers:
            listing.add_node(node, values)


def _add_edges(statements: list[_Edges], listing: Listing) -> None:
    sources = []
    targets = []
    lines = []
    counts = [len(edges.sources) * len(edges.targets) for edges in statements]
    for edges, count in zip(statements, counts):
        for source in edges.sources:
            sources += [source] * len(edges.targets)
            targets += edges.targets
        lines += [edges.line] * count
    records = (
        values
        for edges, count in zip(statements, counts)
        for values in repeat(edges.defaults | edges.values, count)
    )
    listing.add_declared_edges(sources, targets, records, lines)


class _Parser:
    """Recursive descent over the grammar in Graphviz's manual."""

    def __init__(self, text: str, listing: Listing) -> None:
        self.tokens = tokenize(text, _TOKEN)
        self.listing = listing
        self.next: Token = next(self.tokens)
        self.implied = 0  # The edges that "{a b} -- {c d}" makes beyond the names that it lists.
        self.nodes: dict[str, list[_Values]] = {}  # Each node's defaults, and then its own values.
        self.edges: list[_Edges] = []
        # The size of the table of attributes, for each kind of thing that has them.
        self.n_rows = {"node": 0, "edge": 0}
        self.names: dict[str, set[str]] = {"node": set(), "edge": set()}

    def count(self, kind: str, n_rows: int, values: _Values) -> None:
        """Note that so many more nodes or edges are given values."""
        self.n_rows[kind] += n_rows
        self.names[kind].update(values)
        self.listing.check_cells(self.n_rows[kind], len(self.names[kind]), self.next.line)

    def advance(self) -> Token:
        token = self.next
        self.next = next(self.tokens, token)
        return token

    def accept(self, *texts: str) -> str | None:
        if self.next.kind in ("word", "mark") and self.next.text.lower() in texts:
            return self.advance().text.lower()
        return None

    def fault(self, expected: str) -> FileFault:
        return FileFault(f"expected {expected}, but found {self.next.text[:40]!r}", self.next.line)

    def name(self) -> str:
        if self.next.kind not in ("word", "string", "html"):
            raise self.fault("a name")
        if self.next.kind != "string":
            token = self.advance()
            return token.text if token.kind == "word" else token.text[1:-1]
        parts = []
        while True:
            token = self.advance()
            if self.next.kind == "end":
                raise FileFault("the file ends in or just after this quoted name", token.line)
            parts.append(token.text[1:-1].replace("\\\n", "").replace('\\"', '"'))
            if not self.accept("+"):
                return "".join(parts)
            if self.next.kind != "string":
                raise self.fault("a quoted name")

    def graph(self) -> _Graph:
        self.accept("strict")
        kind = self.accept("graph", "digraph")
        if not kind:
            raise self.fault("'graph' or 'digraph'")
        title = "" if self.next.kind == "mark" else self.next.text.strip('"')
        self.nodes = {}
        self.edges = []
        self.body({"node": {}, "edge": {}}, 1)
        self.accept(";")
        return _Graph(title, kind == "digraph", self.nodes, self.edges)

    def body(self, outer: _Defaults, depth: int) -> list[str]:
        """Read "[name] { ... }" and return the nodes in it."""
        NESTING.check(depth, self.next.line)
        if self.next.kind != "mark":
            self.name()
        if not self.accept("{"):
            raise self.fault("'{'")
        defaults = dict(outer)
        nodes: list[str] = []
        while not self.accept("}"):
            if kind := self.accept("node", "edge"):
                values = self.attributes()
                self.count(kind, 1, values)
                defaults[kind] = defaults[kind] | values
            elif self.accept("graph"):
                self.attributes()
            elif not self.accept(";", ","):
                nodes += self.statement(defaults, depth)
        return list(dict.fromkeys(nodes))

    def statement(self, defaults: _Defaults, depth: int) -> list[str]:
        line = self.next.line
        is_subgraph = self.next.text.lower() in ("subgraph", "{")
        sides = [self.side(defaults, depth)]
        while self.next.kind == "arrow":
            self.advance()
            sides.append(self.side(defaults, depth))
        attributes = self.attributes()
        if len(sides) == 1 and not is_subgraph:
            self.count("node", 0, attributes)
            for node in set(sides[0]):
                self.nodes[node].append(attributes)
        for sources, targets in zip(sides, sides[1:]):
            self.implied += max(0, len(sources) * len(targets) - len(sources) - len(targets))
            IMPLIED_EDGES.check(self.implied, line)
            self.count("edge", max(1, len(sources) * len(targets)), attributes)
            self.edges.append(_Edges(sources, targets, defaults["edge"], attributes, line))
        return [node for side in sides for node in side]

    def side(self, defaults: _Defaults, depth: int) -> list[str]:
        if self.accept("subgraph") or (self.next.kind, self.next.text) == ("mark", "{"):
            return self.body(defaults, depth + 1)
        nodes: list[str] = []
        while True:
            node = self.name()
            if self.accept("="):  # An attribute of the graph.
                self.name()
                return nodes
            while self.accept(":"):
                self.name()
            if node not in self.nodes:
                self.count("node", 1, {})
                self.nodes[node] = [defaults["node"]]
            nodes.append(node)
            if not self.accept(",") or self.next.kind == "mark":
                return nodes

    def attributes(self) -> dict[str, str]:
        values = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                values[key] = self.name() if self.accept("=") else "true"
                self.accept(",", ";")
        if values.get("label") == "\\N":  # Graphviz's way of saying "the node's name".
            del values["label"]
        return values
