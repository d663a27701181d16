"""From a Listing to a Network: the types of labels and values, and the weights."""

import re
import unicodedata
import warnings
from collections.abc import Hashable
from itertools import filterfalse
from typing import Any

import numpy as np

from .._base.checks import list_some
from .._network.build import Parts, build_network
from .._network.container import Network
from .listing import FileFault, Listing, is_whole
from .tables.numbers import parse_numbers, typed_column

_TRUTHS = {"true": "1", "yes": "1", "false": "0", "no": "0"}
# Two such names never look alike, which saves most of the work on a large network.
_PLAIN_NAME = re.compile(r"[a-z0-9]+( [a-z0-9]+)?")
# Between these, a weight and its inverse are both finite.
_MIN_WEIGHT = 1e-300
_MAX_WEIGHT = 1e300


def network_of(listing: Listing) -> Network:
    nodes: list[Any] = list(listing.rows)
    if not nodes:
        raise FileFault("the network is empty: it lists no node")
    if listing.labels_are_text and all(map(is_whole, nodes)):
        nodes = list(map(int, nodes))
    else:
        _warn_of_look_alikes(listing.rows)
    ends = np.array(listing.ends, np.int32).reshape(-1, 2)
    parts = Parts(nodes, ends, directed=listing.directed, notes=listing.notes)
    listing.check_cells(len(ends), len(listing.edge_attributes))
    parts.end_names = listing.end_names
    parts.node_attributes = listing.node_columns()
    if listing.mutual:
        parts.mutual = np.zeros(len(ends), bool)
        parts.mutual[listing.mutual] = True
    columns = {k: c + [None] * (len(ends) - len(c)) for k, c in listing.edge_attributes.items()}
    if listing.request.kind:
        parts.weights = _weights(listing, columns, parts)
    if listing.values_are_text:
        columns = {k: typed_column(c, listing.options.decimal) for k, c in columns.items()}
    parts.edge_attributes = columns
    if listing.is_matrix and not listing.request.bipartite:
        parts = _as_matrix(parts, listing)
    try:
        return build_network(parts, listing.request)
    except ValueError as error:
        raise FileFault(str(error).removesuffix(".")) from None


def _as_matrix(parts: Parts, listing: Listing) -> Parts:
    """Entries of a matrix are directed, unless each has its mirror image. Then one half is kept."""
    sources, targets = parts.ends.T
    # An image has the same weight and relation. Only equality matters, so each kind gets a code.
    codes = np.zeros(len(sources), np.int64)
    if parts.edge_attributes:
        code_of: dict[tuple[Any, ...], int] = {}
        kinds = zip(*parts.edge_attributes.values())
        codes = np.array([code_of.setdefault(kind, len(code_of)) for kind in kinds])
    entries = np.array([sources, targets, codes])
    images = entries[[1, 0, 2]]
    if not np.array_equal(entries[:, np.lexsort(entries)], images[:, np.lexsort(images)]):
        parts.directed = True
    elif not listing.request.directed:
        return parts.with_edges(np.flatnonzero(sources <= targets))
    return parts


def _warn_of_look_alikes(rows: dict[Hashable, int]) -> None:
    """Names may truly differ by an invisible detail, so they are not merged, but it is rare."""
    seen: dict[str, str] = {}
    names = (node for node in rows if isinstance(node, str))
    for name in filterfalse(_PLAIN_NAME.fullmatch, names):
        plain = " ".join(unicodedata.normalize("NFKC", name).split()).removesuffix(".0")
        if len(plain) > 2:  # Short names such as "a" and "A" often differ on purpose.
            plain = plain.casefold().removesuffix(".")
        if plain in rows and _PLAIN_NAME.fullmatch(plain):
            seen[plain] = plain
        if seen.setdefault(plain, name) != name:
            first, second = sorted((seen[plain], name), key=rows.__getitem__)
            return warnings.warn(
                f"The names {first!a} and {second!a} look alike, but are read as two nodes. "
                "If they are one, spell them the same.",
                stacklevel=4,
            )


def _weight_cells(listing: Listing, columns: dict[Any, list[Any]]) -> list[Any]:
    """Each edge's weight as written, from the first matching column that gives it one."""
    name = listing.request.name
    if name is True:
        wanted = ["weight", "value"]
        matching = []
    else:
        wanted = [str(name).lower()]
        matching = [column for key, column in columns.items() if key == name]
    matching += [column for key, column in columns.items() if str(key).lower() in wanted]
    if name is True and listing.is_table and len(columns) == 1:
        matching = list(columns.values())
    default = listing.default_weight if "weight" in wanted else None
    cells = [default] * listing.n_edges
    for column in reversed(matching):
        cells = [cell if given is None else given for cell, given in zip(cells, column)]
    return cells


def _weights(listing: Listing, columns: dict[Any, list[Any]], parts: Parts) -> list[float | None]:
    kind = listing.request.kind
    name = listing.request.name
    cells = _weight_cells(listing, columns)
    if cells and all(cell is None for cell in cells):
        raise FileFault(
            f"{kind}={name!r} names no values. The edges have: "
            f"{list_some(columns, 10) or 'no attribute'}"
        )
    if listing.is_table:
        cells = [
            _TRUTHS.get(cell.lower(), cell) if isinstance(cell, str) else cell for cell in cells
        ]
    weights = parse_numbers(cells, listing.lines, listing.options.decimal)
    for weight, (source, target), line in zip(weights, parts.ends.tolist(), listing.lines):
        in_range = weight is not None and _MIN_WEIGHT < weight < _MAX_WEIGHT
        is_no_edge = weight == 0 and kind == "strength"
        if source != target and not (in_range or is_no_edge):
            raise FileFault(
                f"an edge's {kind} must be finite and positive, not negative, but is "
                f"{'missing' if weight is None else weight} from {parts.nodes[source]!r} to "
                f"{parts.nodes[target]!r}. Correct it, or leave {kind} out",
                line,
            )
    return weights
