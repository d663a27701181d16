"""From a Listing to a Network: the types of labels and values, and the weights."""

import unicodedata
import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np

from .._base.checks import list_some
from .._network.build import Parts, attribute_columns, build_network
from .._network.network import Network
from .listing import FileFault, Listing, is_whole
from .numbers import parse_numbers, typed_column

_TRUTHS = {"true": "1", "yes": "1", "false": "0", "no": "0"}


def network_of(listing: Listing) -> Network:
    nodes: list[Any] = list(listing.rows)
    if not nodes:
        raise FileFault("the network is empty: it lists no node")
    if listing.labels_are_text and all(map(is_whole, nodes)):
        nodes = list(map(int, nodes))
    else:
        _warn_of_look_alikes(nodes)
    records = (listing.attributes.get(row, {}) for row in range(len(nodes)))
    ends = np.array(listing.ends, np.int32).reshape(-1, 2)
    parts = Parts(nodes, ends, directed=listing.directed, notes=listing.notes)
    parts.node_attributes = attribute_columns(records, len(nodes)) if listing.attributes else {}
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
        values = columns.get("weight", [1] * len(ends))
        parts = parts.as_matrix(
            np.unique(list(map(str, values)), return_inverse=True)[1] + 1, listing.request
        )
    try:
        return build_network(parts, listing.request)
    except ValueError as error:
        raise FileFault(str(error).removesuffix(".")) from None


def _warn_of_look_alikes(nodes: list[Hashable]) -> None:
    """Names may truly differ by an invisible detail, so they are not merged, but it is rare."""
    seen: dict[str, str] = {}
    for name in (node for node in nodes if isinstance(node, str)):
        plain = " ".join(unicodedata.normalize("NFKC", name).split()).removesuffix(".0")
        plain = plain.casefold().removesuffix(".") if len(plain) > 2 else plain
        if seen.setdefault(plain, name) != name:
            return warnings.warn(
                f"The names {seen[plain]!a} and {name!a} look alike, but are read as two nodes. "
                "If they are one, spell them the same.",
                stacklevel=4,
            )


def _weights(listing: Listing, columns: dict[Any, list[Any]], parts: Parts) -> list[float | None]:
    kind, name = listing.request[:2]
    wanted = ("weight", "value") if name is True else (str(name).lower(),)
    found = [c for k, c in columns.items() if k == name and name is not True]
    found += [c for k, c in columns.items() if str(k).lower() in wanted]
    if name is True and listing.is_table and len(columns) == 1:
        found = list(columns.values())
    default = listing.default_weight if "weight" in wanted else None
    cells = [
        next((x for x in row if x is not None), default)
        for row in zip(*found, [None] * len(parts.ends))
    ]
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
        allowed = weight is not None and (
            1e-300 < weight < 1e300 or (weight, kind) == (0, "strength")
        )
        if source != target and not allowed:
            raise FileFault(
                f"an edge's {kind} must be finite and positive, not negative, but is "
                f"{'missing' if weight is None else weight} from {parts.nodes[source]!r} to "
                f"{parts.nodes[target]!r}. Correct it, or leave {kind} out",
                line,
            )
    return weights
