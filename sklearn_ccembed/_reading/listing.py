"""What every file reader fills in, and how it reports a fault."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from .._base.checks import list_some

MAX_NESTING = 100
# A few bytes can declare any number of nodes, or join two long lists of them.
MAX_DECLARED = 10_000_000

_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")


class FileFault(ValueError):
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
    columns: tuple[str | int, str | int] | None = None
    comments: str | None = None
    skip_rows: int = 0
    decimal: str | None = None
    sheet: str | None = None


def option(name: str, value: str = "...") -> str:
    """Name an option for both Python and the command line."""
    flag = "--" + name.replace("_", "-")
    return f"{name}={value} ({flag})"


def is_whole(text: object) -> bool:
    """Tell whether text is a whole number that would be written back the same; "007" is not."""
    return isinstance(text, str) and _WHOLE.fullmatch(text) is not None


def count_of(text: str, what: str, line: int) -> int:
    """Read a declared number of nodes or entries."""
    if not (text.isascii() and text.isdigit()):
        raise FileFault(f"the number of {what} must be a whole number, not {text[:40]!r}", line)
    if len(text) > 18 or (what == "nodes" and int(text) > MAX_DECLARED):
        raise FileFault(f"{text[:40]} {what} are declared; the limit is {MAX_DECLARED:,}", line)
    return int(text)


def check_nesting(depth: int, line: int | None) -> None:
    if depth > MAX_NESTING:
        raise FileFault(f"the nesting is deeper than the limit of {MAX_NESTING} levels", line)


class Listing:
    """Nodes and edges as a file lists them. Of the edges' attributes only one is kept."""

    def __init__(self, weight: Hashable = None) -> None:
        self.rows: dict[Hashable, int] = {}
        self.attributes: dict[int, dict[str, Any]] = {}
        self.sources: list[int] = []
        self.targets: list[int] = []
        self.weight = weight
        self.weights: list[Any] = []
        self.lines: list[int | None] = []
        self.edge_attribute_names: dict[str, None] = {}
        # False where the format has types of its own, and "1" is not 1.
        self.labels_are_text = True
        self._undeclared: dict[Hashable, int | None] = {}
        self._declared: set[Hashable] = set()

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

    def add_edge(
        self, source: Hashable, target: Hashable, attributes: Mapping[str, Any], line: int | None
    ) -> None:
        rows = self.rows
        self.sources.append(rows.setdefault(source, len(rows)))
        self.targets.append(rows.setdefault(target, len(rows)))
        if self.weight is not None:
            self.edge_attribute_names.update(dict.fromkeys(attributes))
            self.weights.append(self._weight_in(attributes))
            self.lines.append(line)

    def add_declared_edge(
        self, source: object, target: object, attributes: Mapping[str, Any], line: int | None
    ) -> None:
        """Add an edge whose ends must be declared, before or after it."""
        for end in (source, target):
            if end is None or not isinstance(end, Hashable):
                raise FileFault("an edge needs a source and a target, each a node's id", line)
            if end not in self._declared:
                self._undeclared.setdefault(end, line)
        self.add_edge(source, target, attributes, line)

    def check_declared(self) -> None:
        unknown = [end for end in self._undeclared if end not in self._declared]
        if unknown:
            raise FileFault(
                f"edges refer to nodes that are not declared: {list_some(unknown)}",
                self._undeclared[unknown[0]],
            )

    def prefer_labels(self) -> None:
        """Name the nodes by their "label" attribute, if that tells them all apart."""
        labels = [self.attributes.get(row, {}).get("label") for row in range(len(self.rows))]
        if None not in labels and len(set(labels)) == len(labels):
            self.rows = dict(zip(labels, range(len(labels))))
            for attributes in self.attributes.values():
                del attributes["label"]

    def _weight_in(self, attributes: Mapping[str, Any]) -> Any:
        if self.weight in attributes:
            return attributes[str(self.weight)]
        names = ("weight", "value") if self.weight is True else (str(self.weight).lower(),)
        return next((v for k, v in attributes.items() if str(k).lower() in names), None)
