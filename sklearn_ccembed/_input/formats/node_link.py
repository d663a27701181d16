"""JSON of nodes and edges, as networkx, D3, Cytoscape, Gephi, Kumu and many others write it."""

import json
import re
from itertools import accumulate
from typing import Any

from ..._base.checks import list_some
from ..._base.limits import NESTING
from ..listing import FileFault, Listing, direction_of, not_read, option
from .cytoscape import is_cx, read_cx
from .json_search import WRAPPERS, Found, Record, find_network, take_ends, take_ids

_STRING = re.compile(r'"(?:[^"\\]|\\.)*+(?:"|\\?\Z)', re.DOTALL)
_SETTINGS = ("options", "graph", "metadata", "attributes")  # They may say "directed".


def read_json(text: str, listing: Listing) -> None:
    document = _parse(text)
    if is_cx(document):
        return read_cx(document, listing)
    found = find_network(document, listing.options.member)
    if found.left_out:
        listing.notes.append(
            f"left out the edges under {list_some(found.left_out)}; {option('member')} reads them"
        )
    nodes = found.nodes.records if found.nodes else []
    edges = found.edges.records
    directed = _is_directed(found)
    # networkx keeps directions for the whole graph, and all else is the user's own.
    by_networkx = any("multigraph" in holder for holder in found.edges.holders)

    is_cytoscape = _is_cytoscape(nodes, edges)
    if is_cytoscape:
        nodes = [node["data"] | {"id": str(node["data"]["id"])} for node in nodes]
        edges = [edge["data"] for edge in edges]
    own_keys = set().union(*nodes)
    _lift(nodes, keep_wrappers=by_networkx or is_cytoscape)
    _lift(edges, keep_wrappers=by_networkx or is_cytoscape)
    ends = take_ends(edges)
    if is_cytoscape:
        ends = list(map(str, ends))
    if found.nodes:
        written_ends = ends
        ids, ends = take_ids(nodes, ends, own_keys)
        if ends == written_ends:  # Otherwise they may be places, which tell namesakes apart.
            ids, nodes = _without_repeats(ids, nodes, listing)
    else:
        ids = list(dict.fromkeys(ends))
        nodes = [{}] * len(ids)

    # To Cytoscape, and in the keys of an object, all ids are text.
    listing.labels_are_text = is_cytoscape or bool(found.nodes and found.nodes.is_keyed)
    for node, values in zip(ids, nodes):
        listing.declare_node(node, values, None)
    listing.add_declared_edges(ends[::2], ends[1::2], edges)
    listing.directed = directed
    if not by_networkx:
        listing.set_directions(map(direction_of, edges), directed)
    if is_cytoscape:
        listing.prefer_labels("name")


def _without_repeats(
    ids: list[Any], nodes: list[Record], listing: Listing
) -> tuple[list[Any], list[Record]]:
    """Scripts often write a node again for each of its edges. Only exact copies are left out."""
    first_places: dict[Any, int] = {}
    kept = []
    for place, node in enumerate(ids):
        first = first_places.setdefault(node, place)
        if first == place or nodes[first] != nodes[place]:
            kept.append(place)
    if n_repeats := len(ids) - len(kept):
        listing.notes.append(f"left out exact repeats of nodes: {n_repeats:,}")
    return [ids[place] for place in kept], [nodes[place] for place in kept]


def _parse(text: str) -> Any:
    brackets = re.findall(r"[\[\]{}]", _STRING.sub("", text))
    NESTING.check(max(accumulate(1 if b in "[{" else -1 for b in brackets), default=0))
    try:
        return json.loads(text)
    except ValueError as error:
        cause = getattr(error, "msg", error)
        if cause == "Extra data" and re.match(r"\s*\{.*\}\s*\n\s*\{", text):
            raise not_read("JSON Lines") from error
        line = getattr(error, "lineno", None)
        raise FileFault(f"the JSON is not well formed: {cause}", line) from error


def _is_cytoscape(nodes: list[Record], edges: list[Record]) -> bool:
    """Cytoscape keeps even ids and ends under "data". What stands beside that is for drawing."""

    def wraps(record: Record, key: str) -> bool:
        return isinstance(record.get("data"), dict) and key in record["data"]

    return all(wraps(node, "id") for node in nodes) and all(wraps(edge, "source") for edge in edges)


def _lift(records: list[Record], keep_wrappers: bool) -> None:
    """Move what wrappers hold into the records. A name that is taken becomes "wrapper.name"."""
    for wrapper in WRAPPERS:
        owners = [record for record in records if isinstance(record.get(wrapper), dict)]
        contents = [record[wrapper] if keep_wrappers else record.pop(wrapper) for record in owners]
        taken = {
            name
            for record, content in zip(owners, contents)
            for name, value in content.items()
            if name in record and record[name] != value
        }
        for record, content in zip(owners, contents):
            for name, value in content.items():
                record[f"{wrapper}.{name}" if name in taken else name] = value


def _is_directed(found: Found) -> bool:
    """What the document says of edges that have no direction of their own."""
    for holder in found.edges.holders:
        options = holder.get("options")
        if isinstance(options, dict) and options.get("type") == "mixed":
            return True  # graphology and Gephi then mark the edges that are undirected.
        for settings in (holder, *map(holder.get, _SETTINGS)):
            said = direction_of(settings) if isinstance(settings, dict) else None
            if said is not None:
                return said
    if found.edges.name == "relationships" and any("startNode" in r for r in found.edges.records):
        return True  # Neo4j has no undirected edges.
    # The JSON Graph Format is directed by default. These are its marks.
    if found.nodes is None or found.edges.path[:1] not in (("graph",), ("graphs",)):
        return False
    records = found.nodes.records + found.edges.records
    return found.nodes.is_keyed or any("metadata" in r or "relation" in r for r in records)
