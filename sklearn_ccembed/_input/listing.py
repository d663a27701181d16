"""What every file reader fills in, and how it reports a fault."""

import re
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from .._base.checks import list_some
from .._base.limits import CELLS, NODES, TWO_MODE_NODES
from .._base.types import Columns
from .._network.build import Parts, Request, edge_rows
from .tables.advice import TableFault

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
_MAX_COUNT_DIGITS = 18  # Any such number fits in 64 bits.
MAX_NODE_DIGITS = 9  # Any such number fits in 32 bits.
_DIRECTION_NAMES = frozenset(("directed", "undirected", "direction", "type"))


class FileFault(TableFault):
    """Something wrong in a file. read_network adds the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


@dataclass(frozen=True)
class Options:
    """The arguments of read_network that readers look at."""

    format: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    comments: str | None = None
    skip_rows: int = 0
    decimal: str | None = None
    sheet: str | None = None
    member: str | None = None


def option(name: str, value: str = "...") -> str:
    """Name an option for both Python and the command line."""
    flag = "--" + name.replace("_", "-")
    return f"{name}={value} ({flag})"


def not_read(what: str) -> FileFault:
    """The fault for a format that is known, but not read."""
    return FileFault(f"this is {what}, which is not read. Export it as CSV, xlsx or GraphML")


def is_true(value: object) -> bool:
    """Tell whether a flag is set, in any of the ways that formats write it."""
    return str(value).strip().lower() in ("true", "1", "yes", "y", "directed")


def direction_of(values: Mapping[str, Any]) -> bool | None:
    """Whether the attributes of an edge or a graph call it directed. None if they do not say."""
    for name, value in values.items():
        name = name.lower()
        if name not in _DIRECTION_NAMES or not isinstance(value, str | int):
            continue
        if name == "directed":
            return is_true(value)
        if name == "undirected":
            return not is_true(value)
        if str(value).strip().lower() in ("directed", "undirected", "mutual"):
            return is_true(value)
    return None


def is_zero(number: str) -> bool:
    """Tell whether a number, as it is written, is zero. numpy writes 0.0e+00."""
    return not number.lower().partition("e")[0].strip("0.,+-\u2212")


def is_whole(text: object) -> bool:
    """Tell whether text is a whole number that would be written back the same; "007" is not."""
    return isinstance(text, str) and _WHOLE.fullmatch(text) is not None


def is_digits(text: str) -> bool:
    """Tell whether text is made of 0 to 9. str.isdigit alone also accepts superscripts."""
    return text.isascii() and text.isdigit()


def count_of(text: str, what: str, line: int) -> int:
    """Read a declared number of nodes or entries."""
    if not is_digits(text):
        raise FileFault(f"the number of {what} must be a whole number, not {text[:40]!r}", line)
    if len(text) > _MAX_COUNT_DIGITS:
        raise FileFault(f"{text[:40]} {what} are declared, which is past any limit", line)
    return int(text)


def choose_member(names: list[str], count: int, member: str | None) -> int:
    """Which of a file's networks to read, by name or by number from 1."""
    if count <= 1:
        return 0
    if member in names:
        return names.index(str(member))
    if member and is_digits(member) and 0 < int(member[:9]) <= count:
        return int(member) - 1
    networks = f"{count} networks"
    if any(names):
        networks += f", {list_some(names, 10)}"
    raise FileFault(
        f"the file holds {networks}. Name one, or number it from 1, with {option('member')}"
    )


def check_declared_nodes(count: int, two_modes: bool, line: int) -> None:
    """Check a number of nodes that a file only states, before any of them is made."""
    limit = TWO_MODE_NODES if two_modes else NODES
    limit.check(count, line)


def _filled(columns: Columns, records: Iterable[tuple[int, Mapping[str, Any]]]) -> Columns:
    for row, record in records:
        for name, value in record.items():
            columns[name][row] = value
    return columns


class Listing:
    """Nodes and edges as a file lists them."""

    def __init__(self, request: Request, options: Options) -> None:
        self.request = request
        self.options = options
        self.size = 0  # Of the file, unpacked, in bytes.
        self.rows: dict[Hashable, int] = {}  # The row of each node, by its label.
        self.attributes: dict[int, dict[str, Any]] = {}  # The attributes of each node, by its row.
        # The values of the nodes that give none. They hold for so many rows from the first.
        self.node_defaults: dict[str, Any] = {}
        self.n_with_defaults = 0
        self.ends = array("i")  # The rows of each edge's source and target, in turn.
        self.edge_attributes: Columns = {}
        # The line of each edge. It is kept only if weights were asked for, to report a bad one.
        self.lines: list[int | None] = []
        self.directed = False
        self.mutual: list[int] = []  # The edges that the file says run both ways.
        self.is_matrix = False  # A symmetric matrix lists each edge twice, and is undirected.
        self.is_table = False
        self.default_weight: float | None = None
        self.notes: list[str] = []
        self.end_names: list[str] | None = None
        self.values_are_text = False  # The format has no types, so they are found from the values.
        # False where the format has types of its own, and "1" is not 1.
        self.labels_are_text = True
        self._declared: set[Hashable] = set()

    def check_cells(self, n_rows: int, n_columns: int, line: int | None = None) -> None:
        """Check a table of attributes, or a matrix, before it is filled."""
        CELLS.check(n_rows * n_columns, line, spelled_out=self.size)

    def _default_columns(
        self, records: Iterable[Mapping[str, Any]], n_rows: int, defaults: Mapping[str, Any]
    ) -> Columns:
        """A column for each attribute that has a default or is in any record, before its values."""
        names = dict.fromkeys(chain(defaults, chain.from_iterable(records)))
        self.check_cells(n_rows, len(names))
        return {name: [defaults.get(name)] * n_rows for name in names}

    def set_node_defaults(self, defaults: dict[str, Any]) -> None:
        """Give these values to the nodes so far, where they have none of their own."""
        self.node_defaults = defaults
        self.n_with_defaults = len(self.rows)

    def node_columns(self) -> Columns:
        n_later = len(self.rows) - self.n_with_defaults
        columns = self._default_columns(
            self.attributes.values(), len(self.rows), self.node_defaults
        )
        for name in self.node_defaults:
            columns[name][self.n_with_defaults :] = [None] * n_later
        return _filled(columns, self.attributes.items())

    def add_node(self, label: Hashable, attributes: Mapping[str, Any] | None = None) -> int:
        row = self.rows.setdefault(label, len(self.rows))
        if attributes:
            self.attributes.setdefault(row, {}).update(attributes)
        return row

    def declare_node(self, label: object, attributes: Mapping[str, Any], line: int | None) -> None:
        """Add a node, in a format where each is declared exactly once."""
        if label is None or not isinstance(label, Hashable):
            raise FileFault(f"a node needs a plain id, but has {repr(label)[:60]}", line)
        if label in self._declared:
            raise FileFault(f"the node id {label!r} is declared twice", line)
        self._declared.add(label)
        self.add_node(label, attributes)

    @property
    def n_edges(self) -> int:
        return len(self.ends) // 2

    def add_edge(
        self, source: Hashable, target: Hashable, attributes: Mapping[str, Any], line: int | None
    ) -> None:
        rows = self.rows
        for name, value in attributes.items():
            self._filled_column(name).append(value)
        self.ends.append(rows.setdefault(source, len(rows)))
        self.ends.append(rows.setdefault(target, len(rows)))
        if self.request.kind:
            self.lines.append(line)

    def add_edges(self, ends: np.ndarray, attributes: Columns, lines: Iterable[int | None]) -> None:
        """Add many edges at once. ends is E x 2, the rows of nodes that are already listed."""
        self.check_cells(self.n_edges + len(ends), len(attributes))
        for name, values in attributes.items():
            self._filled_column(name).extend(values)
        self.ends.frombytes(ends.astype(np.intc).tobytes())
        if self.request.kind:
            self.lines.extend(lines)

    def _filled_column(self, name: str) -> list[Any]:
        """An edge attribute's values, with None for the edges so far that lack it."""
        column = self.edge_attributes.setdefault(name, [])
        if n_missing := self.n_edges - len(column):
            self.check_cells(self.n_edges, len(self.edge_attributes))
            column += [None] * n_missing
        return column

    def add_declared_edges(
        self,
        sources: Sequence[Any],
        targets: Sequence[Any],
        records: Iterable[Mapping[str, Any]],
        lines: Sequence[int | None] | None = None,
        defaults: Mapping[str, Any] | None = None,
    ) -> None:
        """Add edges whose ends must be among the nodes so far."""
        lines = lines or [None] * len(sources)
        rows = self.rows
        try:
            ends = edge_rows([rows[end] for end in sources], [rows[end] for end in targets])
        except (KeyError, TypeError):
            raise self._fault_in_ends(sources, targets, lines) from None
        records = list(records)
        columns = self._default_columns(records, len(records), defaults or {})
        self.add_edges(ends, _filled(columns, enumerate(records)), lines)

    def _fault_in_ends(
        self, sources: Sequence[Any], targets: Sequence[Any], lines: Sequence[int | None]
    ) -> FileFault:
        unknown: dict[Hashable, int | None] = {}  # Each with its first line.
        for *ends, line in zip(sources, targets, lines):
            for end in ends:
                if end is None or not isinstance(end, Hashable):
                    return FileFault("an edge needs a source and a target, each a node's id", line)
                if end not in self.rows:
                    unknown.setdefault(end, line)
        return FileFault(
            f"edges refer to nodes that are not declared: {list_some(unknown)}",
            next(iter(unknown.values())),
        )

    def set_directions(self, directions: Iterable[bool | None], default: bool) -> None:
        """Say of each edge whether it is directed, or with None that it follows the default."""
        self.mutual = [
            edge for edge, said in enumerate(directions) if not (default if said is None else said)
        ]
        self.directed = len(self.mutual) < self.n_edges or (default and not self.mutual)
        if not self.directed:  # The user may still say that they run as listed.
            self.mutual = []

    def adopt(self, parts: Parts, lines: list[int | None]) -> None:
        """Take what a table gave."""
        self.is_table = True
        self.rows = dict(zip(parts.nodes, range(len(parts.nodes))))
        for name, column in parts.node_attributes.items():
            for row, value in enumerate(column):
                self.attributes.setdefault(row, {})[name] = value
        self.ends = array("i", parts.ends.astype(np.intc).tobytes())
        self.edge_attributes = parts.edge_attributes
        self.notes = parts.notes
        self.end_names = parts.end_names
        self.lines = lines
        if len(lines) != self.n_edges:
            self.lines = [None] * self.n_edges
        self.directed |= parts.directed
        self.mutual = []
        if parts.mutual is not None:
            self.mutual = np.flatnonzero(parts.mutual).tolist()

    def set_modes(self, n_first: int) -> None:
        """Put the first n_first nodes in mode 0, and the rest in mode 1."""
        for row in range(len(self.rows)):
            self.attributes.setdefault(row, {})["bipartite"] = int(row >= n_first)

    def prefer_labels(self, key: str = "label") -> None:
        """Name the nodes by that attribute, if that tells them all apart."""
        if len(self.attributes) < len(self.rows) - (key in self.node_defaults):
            return
        default = self.node_defaults.get(key)
        labels = [self.attributes.get(row, {}).get(key, default) for row in range(len(self.rows))]
        all_plain = all(isinstance(label, str | int | float) for label in labels)
        if all_plain and len(set(labels)) == len(labels):
            self.rows = dict(zip(labels, range(len(labels))))
            for attributes in (self.node_defaults, *self.attributes.values()):
                attributes.pop(key, None)
