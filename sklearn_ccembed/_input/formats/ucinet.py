"""UCINET's DL: full and half matrices, edge lists and node lists, of one mode or two."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, count, islice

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
from ..tables.edges import apart
from ..tables.numbers import is_number

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_PHRASE = re.compile(
    r'"[^"\n]*"'  # A label in quotes is never a keyword.
    r"|\b(?:(?P<data>data\s*:)|(?P<whose>(?:row|col(?:umn)?|matrix|level)\s+)?labels"
    r"(?:\s*+:?\s*+(?P<embedded>embedded)\s*:?|\s*:)"
    r"|(?P<key>n[rcm]?(?=\s*=|\s+\d+\b)|format|diagonal)"
    r"(?=\s*+(?P<equals>=?)\s*+(?P<value>\w+)))",
    re.IGNORECASE,
)
_FORMATS = {
    "fm": "fullmatrix",
    "lh": "lowerhalf",
    "uh": "upperhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "edgelist": "edgelist1",
    "nodelist": "nodelist1",
}

Line = tuple[int, list[str]]  # A line's number, and its words.
_SIDES = ("row", "col")


def _words(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in _WORD.findall(text)]


def read_dl(text: str, listing: Listing) -> None:
    data = next((phrase for phrase in _PHRASE.finditer(text) if phrase["data"]), None)
    if not data:
        raise FileFault("a DL file needs 'data:' after its header", 1)
    numbered = enumerate(text[data.end() :].split("\n"), text.count("\n", 0, data.end()) + 1)
    lines = [(line, words) for line, content in numbered if (words := _words(content))]
    reader = _Reader(text[: data.start()], lines, listing)
    listing.values_are_text = True
    listing.default_weight = 1
    if reader.format.endswith(("1", "2")):
        reader.read_lists(lines)
    else:
        reader.read_matrices(lines)
    reader.name_nodes()


def _parse_header(header: str) -> tuple[dict[str, str], dict[str, list[str]], set[str]]:
    """The settings, the lists of labels by their owner, and the sides with embedded labels."""
    settings: dict[str, str] = {}
    spans: dict[str, list[int]] = {}  # Where each list of labels starts and stops.
    open_span = None
    embedded: set[str] = set()
    for phrase in _PHRASE.finditer(header):
        if phrase[0].startswith('"') or (open_span and _is_label(phrase, settings)):
            continue
        if open_span:
            open_span[1] = phrase.start()
            open_span = None
        # The owner is "row", "col", "mat" for the matrices, or "" for both sides.
        whose = (phrase["whose"] or "")[:3].lower().replace("lev", "mat")
        if phrase["key"]:
            settings[phrase["key"].lower()] = phrase["value"].lower()
        elif phrase["embedded"]:
            embedded.update([whose] if whose else _SIDES)
        else:
            open_span = spans[whose] = [phrase.end(), len(header)]
    labels = {whose: _words(header[start:stop]) for whose, (start, stop) in spans.items()}
    return settings, labels, embedded


def _is_label(phrase: re.Match[str], settings: dict[str, str]) -> bool:
    """Among labels, a word such as "format" is a keyword only if it makes a new, valid setting."""
    if not phrase["key"] or phrase["equals"]:
        return False
    key = phrase["key"].lower()
    value = phrase["value"].lower()
    if key == "format":
        return key in settings or _FORMATS.get(value, value) not in _FORMATS.values()
    if key == "diagonal":
        return key in settings or value not in ("absent", "present")
    starts_line = phrase.string[phrase.start() - 1] == "\n"
    has_size = "n" in settings or ("nr" in settings and "nc" in settings)
    return key in settings or not starts_line or (has_size and key != "nm")


def _full_format(name: str) -> str:
    format = _FORMATS.get(name, name)
    if format not in _FORMATS.values():
        known = list_some(dict.fromkeys(_FORMATS.values()), 7)
        raise FileFault(f"the DL format {name[:40]!r} is not read. Export one of {known}", 1)
    return format


def _filled_up(labels: list[str], size: int) -> list[str]:
    """Number the nodes that have no label. Gephi counts isolated nodes, but does not name them."""
    taken = set(labels)
    numbers = map(str, chain(range(len(labels) + 1, size + 1), count(1)))
    free = (number for number in numbers if number not in taken)
    return [*labels, *islice(free, max(0, size - len(labels)))]


class _Reader:
    """Reads the data below a header. sizes, labels and places each have an entry for each side."""

    def __init__(self, header: str, lines: list[Line], listing: Listing) -> None:
        settings, labels, self.embedded = _parse_header(header)
        self.listing = listing
        self.format = _full_format(settings.get("format", "fm"))
        self.sizes = [
            count_of(settings.get(key, settings.get("n", "")), "nodes", 1) for key in ("nr", "nc")
        ]
        self.has_diagonal = settings.get("diagonal") != "absent"
        self.labels = [list(labels.get(side, labels.get("", []))) for side in _SIDES]
        self.two_modes = self.format.endswith("2") or (
            "nr" in settings and self.sides_differ(lines)
        )
        if not self.two_modes:
            self.labels = [self.labels[0] or self.labels[1]] * 2
        self.fold = str if self.case_matters(lines) else str.lower
        self.places = [{self.fold(name): k for k, name in enumerate(side)} for side in self.labels]
        if self.two_modes:
            self.first_column_node = self.sizes[0]
            n_nodes = sum(self.sizes)
        else:
            self.places[1] = self.places[0]
            self.first_column_node = 0
            n_nodes = self.sizes[0]
        check_declared_nodes(n_nodes, self.two_modes, 1)
        self.count = count_of(settings.get("nm", "1"), "matrices", 1)
        self.chosen = choose_member(labels.get("mat", []), self.count, listing.options.member)
        listing.rows = dict(zip(range(n_nodes), range(n_nodes)))

    def sides_differ(self, lines: list[Line]) -> bool:
        """Tell whether the rows of a matrix are other nodes than its columns."""
        n_rows, n_columns = self.sizes
        if n_rows != n_columns or self.listing.request.bipartite:
            return True
        if all(self.labels) or self.format != "fullmatrix":
            return all(self.labels) and self.labels[0] != self.labels[1]
        rows, columns = self.labels
        words = (word for _, row in lines for word in row)
        if "col" in self.embedded:
            columns = list(islice(words, n_columns))
        if "row" in self.embedded:
            step = max(1, n_columns + self.has_diagonal)
            rows = list(islice(islice(words, 0, None, step), n_rows))
        return bool(rows and columns) and set(map(str.lower, rows)) != set(map(str.lower, columns))

    def case_matters(self, lines: list[Line]) -> bool:
        """To UCINET "a" is "A", but not to Gephi. They are two if that gives the declared count."""
        if self.two_modes or not self.embedded:
            return False
        names = set(self.labels[0])
        if not names and self.format == "edgelist1":
            names = {word for _, words in lines for word in words[:2]} - {"!"}
        return len(set(map(str.lower, names))) < len(names) == self.sizes[0]

    def node(self, word: str, side: int, line: int) -> int:
        """The place among the rows, or the columns, of a label or a number."""
        places = self.places[side]
        if _SIDES[side] in self.embedded:
            if self.fold(word) not in places:
                places[self.fold(word)] = len(self.labels[side])
                self.labels[side].append(word)
            place = places[self.fold(word)]
        elif is_digits(word) and len(word) <= MAX_NODE_DIGITS:
            place = int(word) - 1
        else:
            place = -1
        if not 0 <= place < self.sizes[side]:
            raise FileFault(f"{word[:40]!r} is not one of the {self.sizes[side]} nodes", line)
        return place

    def add(self, row: int, column: int, value: str | None, line: int) -> None:
        if value is not None and not is_number(value):
            raise FileFault(f"{value[:40]!r} is no number", line)
        if value is None or not is_zero(value):
            attributes = {} if value is None else {"weight": value}
            self.listing.add_edge(row, self.first_column_node + column, attributes, line)

    def read_lists(self, lines: list[Line]) -> None:
        matrix = 0
        for line, words in lines:
            if words == ["!"]:
                matrix += 1
                continue
            if matrix >= self.count:
                raise FileFault(
                    f"'!' starts network {matrix + 1}, but the header declares {self.count}. "
                    f"Remove the '!', or add nm={matrix + 1} to the header",
                    line,
                )
            row = self.node(words[0], 0, line)
            is_edge = self.format.startswith("edge")
            if is_edge and len(words) > 3:
                raise FileFault(f"an edge is two nodes and a value, not {list_some(words)}", line)
            targets = words[1:]
            value = None
            if is_edge and len(words) == 3:
                value = targets.pop()
            for word in targets:
                column = self.node(word, 1, line)
                if matrix == self.chosen:
                    self.add(row, column, value, line)
        if matrix + 1 < self.count and lines:
            raise FileFault(
                f"{self.count} networks are declared, but the data has {matrix + 1}. Put a line "
                "with '!' between them",
                lines[-1][0],
            )
        self.listing.is_matrix = not self.two_modes

    def stored_columns(self, row: int) -> Iterator[int]:
        """The columns for which the file has a value in this row."""
        columns = range(self.sizes[1])
        if self.format == "lowerhalf":
            columns = range(row + 1)
        elif self.format == "upperhalf":
            columns = range(row, self.sizes[1])
        return (column for column in columns if column != row or self.has_diagonal)

    def read_matrices(self, lines: list[Line]) -> None:
        words: Iterator[tuple[int, str]] = ((line, word) for line, row in lines for word in row)
        last = lines[-1][0] if lines else 1

        def take() -> tuple[int, str]:
            if (word := next(words, None)) is None:
                raise FileFault("the file ends before its matrix is full", last)
            return word

        for matrix in range(self.count):
            across: Sequence[int] = range(self.sizes[1])
            if "col" in self.embedded:
                across = [self.node(take()[1], 1, last) for _ in across]
            for k in range(self.sizes[0]):
                row = self.node(take()[1], 0, last) if "row" in self.embedded else k
                for j in self.stored_columns(k):
                    line, value = take()
                    if matrix == self.chosen:
                        self.add(row, across[j], value, line)
            # Matrices this small may take no words, so a large count must not keep the loop going.
            if self.sizes[0] * self.sizes[1] <= 1:
                break
        if extra := next(words, None):
            raise FileFault(f"the matrix is full, but {extra[1][:40]!r} follows", extra[0])
        self.listing.is_matrix = self.format == "fullmatrix" and not self.two_modes
        if self.format != "fullmatrix":  # One half stands for both.
            self.listing.mutual = list(range(self.listing.n_edges))

    def name_nodes(self) -> None:
        if not self.two_modes and not self.labels[0]:
            self.listing.rows.clear()  # Which frees its memory first.
            self.listing.rows = dict(zip(range(1, self.sizes[0] + 1), count()))
            return
        sides = [_filled_up(self.labels[0], self.sizes[0])]
        if self.two_modes:
            sides.append(_filled_up(self.labels[1], self.sizes[1]))
        if self.two_modes and not set(sides[0]).isdisjoint(sides[1]):
            sides = list(apart(*sides))
        nodes = list(chain(*sides))
        n_nodes = len(self.listing.rows)
        self.listing.rows.clear()
        self.listing.rows = dict(zip(nodes, count()))
        if not len(self.listing.rows) == len(nodes) == n_nodes:
            raise FileFault(
                f"each node needs one label of its own, but they are {list_some(nodes)}", 1
            )
        if self.two_modes:
            self.listing.set_modes(self.sizes[0])
