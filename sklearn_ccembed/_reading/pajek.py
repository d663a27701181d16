"""Pajek networks and projects. networkx passes over *Edgeslist and *Arcslist without a word."""

import html
import re
from typing import NamedTuple

from .._base.checks import list_some
from .listing import FileFault, Listing, choose_member, count_of
from .numbers import is_number, typed_column
from .rows import split_words

_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_BLOCK = re.compile(
    r"^[ \t]*\*(network|partition|vector|cluster|permutation|hierarchy)\b(.*)",
    re.IGNORECASE | re.MULTILINE,
)


class _Block(NamedTuple):
    kind: str
    name: str
    line: int
    text: str


def read_pajek(text: str, listing: Listing) -> None:
    """A project is one or more networks, and partitions and vectors, which become attributes."""
    before, *pieces = _BLOCK.split(text)
    blocks = [_Block("network", "", 1, before)] * bool(
        re.search(r"^\s*+[^%#\s]", before, re.MULTILINE)
    )
    line = before.count("\n") + 1
    for kind, name, body in zip(*(pieces[k::3] for k in range(3))):
        blocks.append(_Block(kind.lower(), name.strip().strip('"'), line, body))
        line += body.count("\n")
    networks = [block for block in blocks if block.kind == "network"]
    if networks:
        names = [block.name for block in networks]
        _read_network(networks[choose_member(names, len(names), listing.options.member)], listing)
    for block in (block for block in blocks if block.kind in ("partition", "vector")):
        lines = (x for x in block.text.split("\n") if not x.lstrip().startswith(("*", "%")))
        values = typed_column(" ".join(lines).split(), ".")
        if len(values) == len(listing.rows):
            name = re.sub(r"\.(clu|vec)$", "", block.name) or block.kind
            while name in listing.attributes.get(0, {}):
                name += "_"
            for row, value in enumerate(values):
                listing.attributes.setdefault(row, {})[name] = value
        else:
            listing.notes.append(
                f"left out the {block.kind} {block.name!r}, which is of another size"
            )


def _read_network(block: _Block, listing: Listing) -> None:
    section, n, first_mode, filled = "", -1, 0, 0
    sections: set[str] = set()
    undirected: list[int] = []
    relations: dict[str, str] = {}
    relation: dict[str, str] = {}
    listing.values_are_text, listing.default_weight = True, 1
    labels: dict[str, int] = {}

    def vertex(word: str, line: int) -> int:
        number = (
            int(word)
            if word.isascii() and word.isdigit() and len(word) < 10
            else labels.get(word, 0)
        )
        if not 0 < number <= n:
            raise FileFault(f"{word[:40]!r} is not one of the vertices 1 to {n}", line)
        return number

    def check_matrix_is_full(line: int) -> None:
        size = (first_mode or n) * (n - first_mode)
        if section == "*matrix" and filled != size:
            raise FileFault(f"the matrix needs {size} values, but has {filled}", line)

    for line, content in enumerate(block.text.split("\n"), block.line):
        words = split_words(content)
        if not words or words[0].startswith(("%", "#")):
            continue
        listed, own = listing.n_edges, relation
        if section in _EDGE_SECTIONS and words[1:] and re.fullmatch(r"\d+:", words[0]):
            number_of_relation = words.pop(0)[:-1]
            own = {"relation": relations.get(number_of_relation, number_of_relation)}
        if words[0].startswith("*"):
            check_matrix_is_full(line)
            section, filled, relation = words[0].lower().partition(":")[0], 0, {}
            if named := re.search(r':\s*(\d+)\s*(?:"([^"]*)")?', content):
                relation = {"relation": relations.setdefault(named[1], named[2] or named[1])}
            if section == "*vertices" and n < 0:
                n = count_of("".join(words[1:2]), "nodes", line)
                first_mode = min(n, count_of(words[2], "nodes", line)) if words[2:] else 0
                listing.rows = dict(zip(range(1, n + 1), range(n)))
            elif n < 0 or section not in _EDGE_SECTIONS:
                raise FileFault(
                    f"{words[0][:40]} cannot stand here: a network is one *Vertices section, then "
                    "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix",
                    line,
                )
        elif section == "*vertices":
            number = vertex(words[0], line)
            if words[1:]:
                if words[1].startswith('"') and words[1].count('"') == 1:
                    raise FileFault("a quote is opened but not closed", line)
                listing.add_node(
                    number,
                    {"label": re.sub(r"&#\d{1,6};", lambda m: html.unescape(m[0]), words[1])},
                )
                labels[words[1]] = number
        elif section in ("*arcs", "*edges"):
            if len(words) < 2:
                raise FileFault(f"an edge needs two vertices, but has {list_some(words)}", line)
            weight = {"weight": words[2]} if words[2:] and is_number(words[2]) else {}
            listing.add_edge(vertex(words[0], line), vertex(words[1], line), weight | own, line)
        elif section in ("*arcslist", "*edgeslist"):
            source = vertex(words[0], line)
            for word in words[1:]:
                listing.add_edge(source, vertex(word, line), own, line)
        elif section == "*matrix":
            for word in words:
                row, column = divmod(filled, max(n - first_mode, 1))
                if not is_number(word) or row >= (first_mode or n) or n == first_mode:
                    raise FileFault(f"{word[:40]!r} is no number, or one too many", line)
                filled += 1
                if word.strip("0.,-+"):
                    listing.add_edge(row + 1, first_mode + column + 1, {"weight": word} | own, line)
        else:
            raise FileFault(f"*Vertices must come first, not {content.strip()[:40]!r}", line)
        if listing.n_edges > listed:
            sections.add(section)
            if section.startswith("*edges"):
                undirected += range(listed, listing.n_edges)
    check_matrix_is_full(line)
    listing.is_matrix = sections == {"*matrix"} and not first_mode
    listing.directed = len(undirected) < listing.n_edges and not (listing.is_matrix or first_mode)
    listing.mutual = undirected if listing.directed else []
    if 0 < first_mode < n:
        listing.set_modes(first_mode)
    listing.prefer_labels()
