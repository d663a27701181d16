"""GML. networkx refuses repeated edges, missing or repeated labels, and any text but ASCII."""

import html
import re
from collections.abc import Iterator
from typing import Any

from ..._base.limits import NESTING
from ..listing import FileFault, Listing, is_true, is_whole
from .tokens import Token, tokenize

_TOKEN = re.compile(
    r'(?P<skip>\s+|#[^\n]*)|(?P<string>"[^"]*")|(?P<open>\[)|(?P<close>\])'
    r'|(?P<word>[^\s\[\]"]+)|(?P<lone_quote>")'
)
_Entries = list[tuple[str, Any, int]]


def read_gml(text: str, listing: Listing) -> None:
    graphs = [v for key, v, _ in _entries(tokenize(text, _TOKEN), 0) if key.lower() == "graph"]
    if len(graphs) != 1 or not isinstance(graphs[0], list):
        raise FileFault(f"a GML file needs one 'graph [ ... ]', but has {len(graphs)}", 1)
    edges = []
    lines = []
    for key, entries, line in graphs[0]:
        if key.lower() not in ("node", "edge"):
            continue
        if not isinstance(entries, list):
            raise FileFault(f"{key} must be followed by [ ... ]", line)
        fields = {_key(name): v for name, v, _ in entries if not isinstance(v, list)}
        if key.lower() == "node":
            listing.declare_node(fields.pop("id", None), fields, line)
        else:
            edges.append(fields)
            lines.append(line)
    sources = [edge.pop("source", None) for edge in edges]
    targets = [edge.pop("target", None) for edge in edges]
    listing.add_declared_edges(sources, targets, edges, lines)
    # Gephi and Cytoscape let an edge's own "directed" overrule the graph's.
    default = any(key.lower() == "directed" and _is_set(value) for key, value, _ in graphs[0])
    listing.set_directions((_is_set(edge.get("directed", default)) for edge in edges), default)
    listing.prefer_labels()


def _is_set(value: Any) -> bool:
    return value == 1 or is_true(value)


def _key(name: str) -> str:
    return name.lower() if name.lower() in ("id", "label", "source", "target") else name


def _entries(tokens: Iterator[Token], depth: int) -> _Entries:
    entries: _Entries = []
    closing = "close" if depth else "end"
    while (key := next(tokens)).kind != closing:
        if key.kind != "word" or not (key.text[0].isalpha() or key.text[0] == "_"):
            expected = "a key or ']'" if depth else "a key"
            raise FileFault(f"expected {expected}, but found {key.text[:40]!r}", key.line)
        token = next(tokens)
        value: Any
        if token.kind == "open":
            NESTING.check(depth + 1, token.line)
            value = _entries(tokens, depth + 1)
        elif token.kind == "string":
            value = re.sub(r"&#?\w{1,10};", lambda m: html.unescape(m[0]), token.text[1:-1])
        elif token.kind == "word":
            value = _number(token.text)
        else:
            raise FileFault(f"{key.text[:40]} needs a value, not {token.text!r}", token.line)
        entries.append((key.text, value, key.line))
    return entries


def _number(word: str) -> Any:
    if is_whole(word):
        return int(word)
    try:
        return word if word.isdigit() else float(word)
    except ValueError:
        return word
