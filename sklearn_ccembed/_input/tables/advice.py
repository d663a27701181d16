"""Faults in tables, and advice that is tried before it is given."""

import shlex
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..._base.text import plural
from ..._network.build import Request
from ..._network.container import Network

Way = dict[str, Any]  # Options of read_network or as_network.

# Advice is tried on the first rows, up to this many cells, so that a refusal stays quick.
TRIAL_CELLS = 100_000
# With these, a message fits on a screen.
MOST_WAYS = 4
_LONGEST_CAUSE = 400


class TableFault(ValueError):
    """A table that cannot be read as it stands."""

    line: int | None = None


class Unsettled(TableFault):
    """A table that may be read once the user says how. ways are the options that might do."""

    def __init__(self, cause: str, ways: Sequence[Way], line: int | None = None) -> None:
        super().__init__(cause)
        self.ways = ways
        self.line = line


def with_way(request: Request, way: Way) -> Request:
    """The request with these options. One that only text files have raises an error."""
    options = dict(way)
    if "strength" in options:
        options.update(kind="strength", name=options.pop("strength"))
    return request._replace(**options)


def _spell(way: Way) -> str:
    """Options as they are typed in Python, and on the command line."""
    flags = []
    for name, value in way.items():
        flags.append(("--no-" if value is False else "--") + name.replace("_", "-"))
        if not isinstance(value, bool):
            values = value if isinstance(value, tuple) else [value]
            flags += [shlex.quote(str(x)) for x in values]
    keywords = ", ".join(f"{name}={value!r}" for name, value in way.items())
    return f"{keywords} ({' '.join(flags)})"


@contextmanager
def advice_tried(attempt: Callable[[Way], Network], n_rows: int | None = None) -> Iterator[None]:
    """Add to an Unsettled the ways that read the table. n_rows says that attempt reads so many."""
    try:
        yield
    except Unsettled as unsettled:
        message = str(unsettled)
        if len(message) > _LONGEST_CAUSE:
            message = message[:_LONGEST_CAUSE] + " [...]"
        offers = [offer for way in unsettled.ways for offer in _offers(way, attempt)]
        if offers:
            scope = f"its first {n_rows:,} rows" if n_rows else "it"
            message += f". These options read {scope}:\n  " + ";\n  ".join(offers[:MOST_WAYS])
        fault = TableFault(message)
        fault.line = unsettled.line
        raise fault from None


def _offers(way: Way, attempt: Callable[[Way], Network], go_on: bool = True) -> list[str]:
    """What a way gives. If it only leads to a second question, what the answers to that give."""
    try:
        with warnings.catch_warnings(action="ignore"):
            network = attempt(way)
    except Unsettled as second:
        more = [way | other for other in second.ways if go_on and not other.keys() & way.keys()]
        return [offer for both in more for offer in _offers(both, attempt, go_on=False)]
    except (ValueError, TypeError):
        return []
    counts = f"{plural(network.n_nodes, 'node')}, {plural(network.n_edges, 'edge')}"
    return [f"{_spell(way)} gives {counts}"]
