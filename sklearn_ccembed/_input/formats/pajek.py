"""Pajek networks and projects. networkx passes over *Edgeslist and *Arcslist without a word."""

import html
import re
from typing import NamedTuple

import numpy as np

from ..._base.checks import list_some
from ..listing import (
    MAX_NODE_DIGITS,
    FileFault,
    Listing,
    check_declared_nodes,
    choose_member,
    count_of,
    is_digits,
    is_zero,
)
from ..tables.numbers import is_number, typed_column
from ..tables.rows import split_words

_PAIR_SECTIONS = ("*arcs", "*edges")  # Each line is one edge.
_LIST_SECTIONS = ("*arcslist", "*edgeslist")  # Each line is a node and its neighbours.
_EDGE_SECTIONS = (*_PAIR_SECTIONS, *_LIST_SECTIONS, "*matrix")
# A heading with the line feed before it, which a search finds far sooner than it finds "^".
_HEADING = re.compile(r"\n([ \t]*\*.*)")
_RELATION = re.compile(r':\s*(\d+)\s*(?:"([^"]*)")?')
_ONLY_NUMBERS = re.compile(r"[0-9 \t\n]*")
_BLOCK = re.compile(
    r"\n[ \t]*\*(network|partition|vector|cluster|permutation|hierarchy)\b(.*)", re.IGNORECASE
)


class _Block(NamedTuple):
    """A part of a project. Its text starts on the line of its heading."""

    kind: str
    name: str
    line: int
    text: str


def read_pajek(text: str, listing: Listing) -> None:
    """A project is one or more networks, and partitions and vectors, which become attributes."""
    blocks = _split_project(text)
    networks = [block for block in blocks if block.kind == "network"]
    if networks:
        titles = [block.name for block in networks]
        chosen = choose_member(titles, len(titles), listing.options.member)
        _NetworkReader(listing).read(networks[chosen])
    names: dict[str, str] = {}
    for block in blocks:
        if block.kind in ("partition", "vector"):
            _read_node_values(block, names, listing)


def _split_project(text: str) -> list[_Block]:
    # Each heading takes the line feed before it, which goes back to the text that it ends.
    pieces = _BLOCK.split("\n" + text)
    bodies = [body + "\n" for body in pieces[:-1:3]] + [pieces[-1]]
    before = bodies[0][1:]
    blocks = []
    # A network needs no *Network line. Before such a line, text without a heading is a title.
    opening = r"^[ \t]*+\*" if len(pieces) > 1 else r"^[ \t]*+[^%#\s]"
    if re.search(opening, before, re.MULTILINE):
        blocks.append(_Block("network", "", 1, before))
    line = before.count("\n") + 1
    for kind, name, body in zip(pieces[1::3], pieces[2::3], bodies[1:]):
        blocks.append(_Block(kind.lower(), name.strip().strip('"'), line, body))
        line += body.count("\n")
    return blocks


def _read_node_values(block: _Block, names: dict[str, str], listing: Listing) -> None:
    """Make a node attribute of a partition or a vector. names has the last given to each title."""
    lines = (line for line in block.text.split("\n") if not line.lstrip().startswith(("*", "%")))
    values = typed_column(" ".join(lines).split(), ".")
    if len(values) != len(listing.rows):
        listing.notes.append(f"left out the {block.kind} {block.name!r}, which is of another size")
        return
    title = re.sub(r"\.(clu|vec)$", "", block.name) or block.kind
    name = names.get(title, title)
    while name in listing.attributes.get(0, {}):
        name += "_"
    names[title] = name
    for row, value in enumerate(values):
        listing.attributes.setdefault(row, {})[name] = value


def _with_whole_label(words: list[str], line: str) -> list[str]:
    """Pajek has no escape for quotes inside a label. Such a label runs to the line's last quote."""
    whole = re.match(r'\s*(\S+)\s+"(.*)"', line)
    if whole is None or '"' not in whole[2].replace('""', ""):
        return words
    # Other quoted words may follow a label, such as the name of a font, each after a blank.
    first, *others = line.split('"')[2::2]
    if first[:1].isspace() and all(not between or between[0].isspace() for between in others):
        return words
    return list(whole.groups())


def _plain_numbers(text: str) -> tuple[np.ndarray, np.ndarray] | None:
    """Each number and its line, counted from 0, if the text is nothing but short whole numbers."""
    if not _ONLY_NUMBERS.fullmatch(text):
        return None
    characters = np.frombuffer(text.encode(), np.uint8)
    is_digit = characters >= ord("0")
    # A number starts where digits begin, and stops where they end.
    changes = np.flatnonzero(np.diff(is_digit, prepend=False, append=False))
    starts = changes[::2]
    stops = changes[1::2]
    if not len(starts) or (stops - starts).max() > MAX_NODE_DIGITS:
        return None
    line_ends = np.flatnonzero(characters == ord("\n"))
    return np.fromstring(text, np.int32, sep=" "), np.searchsorted(line_ends, starts)


class _NetworkReader:
    """Reads one network: a *Vertices section, and then any number of sections of edges."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.n_nodes = -1  # Until *Vertices declares it.
        self.n_first_mode = 0  # It stays 0 in a network of one mode.
        self.numbers_by_label: dict[str, int] = {}
        self.relation_names: dict[str, str] = {}
        self.undirected: list[int] = []
        self.sections_with_edges: set[str] = set()
        # The section that is being read.
        self.section = ""
        self.section_attributes: dict[str, str] = {}
        self.first_edge = 0
        self.n_matrix_values = 0

    def read(self, block: _Block) -> None:
        listing = self.listing
        listing.values_are_text = True
        listing.default_weight = 1

        title, *pieces = _HEADING.split("\n" + block.text)
        # Pajek and Gephi pass over any text before *Vertices, but edges there would be lost.
        if not pieces or re.search(r"\n[ \t]*\d+[ \t]+\d+[ \t\d.]*(\n|$)", title):
            self.read_lines(title, block.line - 1)
        line = block.line - 1 + title.count("\n")
        for heading, body in zip(pieces[::2], pieces[1::2]):
            line += 1
            self.read_lines(heading, line)
            if not self.read_in_bulk(body, line):
                self.read_lines(body, line)
            line += body.count("\n")
        self.end_section(line)

        two_modes = self.n_first_mode > 0
        has_arcs = len(self.undirected) < listing.n_edges
        listing.is_matrix = self.sections_with_edges == {"*matrix"} and not two_modes
        listing.directed = has_arcs and not listing.is_matrix
        if listing.directed:
            listing.mutual = self.undirected
        if 0 < self.n_first_mode < self.n_nodes:
            listing.set_modes(self.n_first_mode)
        listing.prefer_labels()

    def read_in_bulk(self, text: str, first_line: int) -> bool:
        """Read a section of edges at once, if it has only valid node numbers, and say if it had.

        Weights, labels, comments and every fault are left to read_lines.
        """
        if self.section not in (*_PAIR_SECTIONS, *_LIST_SECTIONS):
            return False
        parsed = _plain_numbers(text)
        if parsed is None:
            return False
        numbers, lines = parsed
        if numbers.min() < 1 or numbers.max() > self.n_nodes:
            return False
        # The first number of each line is the source of those that follow it.
        is_source = np.diff(lines, prepend=-1) > 0
        n_targets = np.diff(np.flatnonzero(is_source), append=len(numbers)) - 1
        if self.section in _PAIR_SECTIONS and np.any(n_targets != 1):
            return False
        ends = np.column_stack((np.repeat(numbers[is_source], n_targets), numbers[~is_source]))
        if len(ends):
            columns = {name: [value] * len(ends) for name, value in self.section_attributes.items()}
            edge_lines = first_line + lines[~is_source]
            self.listing.add_edges(ends - 1, columns, map(int, edge_lines))
        return True

    def read_lines(self, text: str, first_line: int) -> None:
        for line, content in enumerate(text.split("\n"), first_line):
            words = split_words(content)
            if not words or words[0].startswith(("%", "#")):
                continue
            attributes = self.section_attributes
            # A line may name its own relation, as in "2: 1 3".
            if self.section in _EDGE_SECTIONS and words[1:] and re.fullmatch(r"\d+:", words[0]):
                relation = words.pop(0).removesuffix(":")
                attributes = {"relation": self.relation_names.get(relation, relation)}
            if words[0].startswith("*"):
                self.end_section(line)
                self.start_section(words, content, line)
            elif self.section == "*vertices":
                self.read_vertex(_with_whole_label(words, content), line)
            elif self.section in _PAIR_SECTIONS:
                self.read_pair(words, attributes, line)
            elif self.section in _LIST_SECTIONS:
                self.read_list(words, attributes, line)
            elif self.section == "*matrix":
                self.read_matrix_values(words, attributes, line)
            else:
                raise FileFault(f"*Vertices must come first, not {content.strip()[:40]!r}", line)

    def start_section(self, words: list[str], heading: str, line: int) -> None:
        self.section = words[0].lower().partition(":")[0]
        if self.section == "*nodes":  # Some files that are written for other programs say so.
            self.section = "*vertices"
        self.section_attributes = {}
        self.first_edge = self.listing.n_edges
        self.n_matrix_values = 0
        if relation := _RELATION.search(heading):
            number, name = relation.groups()
            name = self.relation_names.setdefault(number, name or number)
            self.section_attributes = {"relation": name}
        if self.section == "*vertices" and self.n_nodes < 0:
            n = count_of("".join(words[1:2]), "nodes", line)
            self.n_nodes = n
            if words[2:]:
                self.n_first_mode = min(n, count_of(words[2], "nodes", line))
            check_declared_nodes(n, 0 < self.n_first_mode < n, line)
            self.listing.rows = dict(zip(range(1, n + 1), range(n)))
        elif self.n_nodes < 0 or self.section not in _EDGE_SECTIONS:
            raise FileFault(
                f"{words[0][:40]} cannot stand here: a network is one *Vertices section, then "
                "*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix",
                line,
            )

    def end_section(self, line: int) -> None:
        n_rows, n_columns = self.matrix_shape()
        size = n_rows * n_columns
        if self.section == "*matrix" and self.n_matrix_values != size:
            raise FileFault(f"the matrix needs {size} values, but has {self.n_matrix_values}", line)
        edges = range(self.first_edge, self.listing.n_edges)
        if edges:
            self.sections_with_edges.add(self.section)
        # A matrix of two modes has no room for the opposite direction.
        joins_modes = self.section == "*matrix" and self.n_first_mode > 0
        if self.section.startswith("*edges") or joins_modes:
            self.undirected += edges

    def matrix_shape(self) -> tuple[int, int]:
        """A matrix of two modes has a row for each node of the first, and columns for the rest."""
        return self.n_first_mode or self.n_nodes, self.n_nodes - self.n_first_mode

    def node(self, word: str, line: int) -> int:
        """The number of the node that a word gives by number or by label."""
        if is_digits(word) and len(word) <= MAX_NODE_DIGITS:
            number = int(word)
        else:
            number = self.numbers_by_label.get(word, 0)
        if not 0 < number <= self.n_nodes:
            raise FileFault(f"{word[:40]!r} is not one of the vertices 1 to {self.n_nodes}", line)
        return number

    def read_vertex(self, words: list[str], line: int) -> None:
        number = self.node(words[0], line)
        if len(words) == 1:
            return
        label = words[1]
        if label.startswith('"') and label.count('"') == 1:
            raise FileFault("a quote is opened but not closed", line)
        unescaped = re.sub(r"&#\d{1,6};", lambda match: html.unescape(match[0]), label)
        self.listing.add_node(number, {"label": unescaped})
        self.numbers_by_label[label] = number

    def read_pair(self, words: list[str], attributes: dict[str, str], line: int) -> None:
        if len(words) < 2:
            raise FileFault(f"an edge needs two vertices, but has {list_some(words)}", line)
        if words[2:] and is_number(words[2]):
            attributes = {"weight": words[2]} | attributes
        source = self.node(words[0], line)
        target = self.node(words[1], line)
        self.listing.add_edge(source, target, attributes, line)

    def read_list(self, words: list[str], attributes: dict[str, str], line: int) -> None:
        source = self.node(words[0], line)
        for word in words[1:]:
            self.listing.add_edge(source, self.node(word, line), attributes, line)

    def read_matrix_values(self, words: list[str], attributes: dict[str, str], line: int) -> None:
        n_rows, n_columns = self.matrix_shape()
        for word in words:
            if not is_number(word) or self.n_matrix_values >= n_rows * n_columns:
                raise FileFault(f"{word[:40]!r} is no number, or one too many", line)
            row, column = divmod(self.n_matrix_values, n_columns)
            self.n_matrix_values += 1
            if not is_zero(word):
                target = self.n_first_mode + column + 1
                self.listing.add_edge(row + 1, target, {"weight": word} | attributes, line)
