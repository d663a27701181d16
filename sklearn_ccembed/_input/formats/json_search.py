"""Finds the nodes and the edges in a JSON document, at any depth, by their structure.

Edges are records with two ends. Their nodes are the nearest records that those ends name.
"""

import re
from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from ..._base.checks import list_some
from ..._base.text import n_leading_alike
from ..listing import FileFault, choose_member, not_read

Record = dict[str, Any]

# Objects under these keys hold the attributes of the record that they stand in.
WRAPPERS = ("data", "attributes", "attrs", "metadata", "properties", "value", "weights", "scores")
_NODE_LISTS = ("nodes", "vertices")
# Of several lists side by side, those of the first two names are the edges.
_EDGE_LISTS = ("links", "edges", "connections", "relationships", "relations", "arcs", "ties")
# The names of the ends, without case, underscores, and a last "id", "node" or the like.
_VAGUE_ENDS = (("start", "end"), ("s", "t"), ("u", "v"), ("v", "w"))
_ENDS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("outv", "inv"),
    ("node1", "node2"),
    *_VAGUE_ENDS,
)
_END_SUFFIX = re.compile(r"(?<=.)(node|vertex)?(id|key|name|index)?$")
_USUAL_IDS = ("id", "key", "name")
_OTHER_ID = re.compile(r"(?i:(^|[_@ ]|node|uu|su)id)$|[a-z]I[dD]$|^v$")
# Each try takes a pass over the network, so only this many lists, or keys, are tried for their ids.
_MOST_TRIED = 20
_NAMES = ("label", "title", "name", "key", "node")
# Other kinds of JSON, each by a key that it has in the place of edges.
_NOT_READ = {
    "adjacency": "networkx's adjacency JSON",
    "children": "a tree in nested JSON",
    "hyperedges": "a hypergraph",
    "features": "GeoJSON",
}


class Collection(NamedTuple):
    """A list of records, or an object that has one under each id."""

    path: tuple[str, ...]
    holders: tuple[Record, ...]  # The objects around it, from the nearest outwards.
    records: list[Record]
    is_keyed: bool = False

    @property
    def name(self) -> str:
        return "".join(self.path[-1:]).lower()


class Found(NamedTuple):
    nodes: Collection | None  # None if the document lists only edges.
    edges: Collection
    left_out: list[str]  # The paths of other edges beside those.


def find_network(document: Any, member: str | None) -> Found:
    """The document's one network, or that which member names by the path of its edges."""
    if _is_list_of_pairs(document):
        document = {"edges": document}
    collections = list(_collections(document, (), ()))
    edge_lists = [edges for edges in map(_edges_in, collections) if edges.records]
    if not edge_lists:
        return _without_edges(collections)
    # An empty list of "links" says that there are none, unless another list is named for edges.
    empty = [found for found in collections if found.name in _EDGE_LISTS[:2] and not found.records]
    if not any(edges.name in _EDGE_LISTS for edges in edge_lists):
        edge_lists += empty[:1]
    candidates = _likeliest(edge_lists)
    paths = [_path_text(edges) for edges in candidates]
    named = [edges for edges in edge_lists if _path_text(edges) == member]
    edges = named[0] if named else candidates[choose_member(paths, len(paths), member)]
    if edges.name == "hyperedges":
        raise not_read(_NOT_READ["hyperedges"])

    nodes = _nodes_of(edges, collections)
    if nodes is None and not _are_plainly_edges(edges):
        return _without_edges(collections)
    used = (edges.path, nodes.path if nodes else None)
    left_out = [_path_text(other) for other in edge_lists if other.path not in used]
    return Found(nodes, edges, [] if named else left_out)


def _is_list_of_pairs(document: Any) -> bool:
    """Pairs with fractions may be points, and two pairs of numbers may be a matrix."""
    if not isinstance(document, list):
        return False
    if not all(isinstance(item, list) and len(item) == 2 for item in document):
        return False
    kinds = {type(end) for pair in document for end in pair}
    if kinds == {int}:
        return len(document) != 2
    return kinds == {str}


def _path_text(collection: Collection) -> str:
    return ".".join(collection.path)


def _collections(
    value: Any, path: tuple[str, ...], holders: tuple[Record, ...]
) -> Iterator[Collection]:
    """Every collection in the value. Only those that hold whole networks are searched further."""
    name = "".join(path[-1:]).lower()
    is_named = name in (*_NODE_LISTS, *_EDGE_LISTS)
    if isinstance(value, list):
        inner = [] if is_named else [k for k, item in enumerate(value) if _holds_lists(item)]
        for place in inner:
            yield from _collections(value[place], (*path, str(place)), holders)
        records = [_as_record(item, name) for item in value]
        if None not in records:
            yield Collection(path, holders, records)
        elif is_named and (len(path) == 1 or any(records)):
            raise _no_objects(name)
    elif isinstance(value, dict):
        if name in _NODE_LISTS and all(isinstance(item, str) for item in value.values()):
            value = {key: {"label": label} for key, label in value.items()}
        is_keyed = all(isinstance(item, dict) for item in value.values())
        if is_keyed and is_named:
            records = list(value.values())
            if name in _NODE_LISTS:
                records = [_with_id(key, record) for key, record in value.items()]
            yield Collection(path, holders, records, is_keyed=True)
            return
        for key, item in value.items():
            if isinstance(item, list | dict):
                yield from _collections(item, (*path, key), (value, *holders))


def _with_id(key: str, record: Record) -> Record:
    """The ends may name a node by the key that it stands under, or by an id of its own."""
    if str(record.get("id", key)) == key:
        return record | {"id": key}
    return {"key": key} | record


def _holds_lists(item: Any) -> bool:
    """Tell whether an item of a list is a network of its own, or leads to one."""
    if isinstance(item, list):
        return any(map(_holds_lists, item))
    if not isinstance(item, dict):
        return False
    for key, value in item.items():
        if isinstance(value, list) and key.lower() in (*_NODE_LISTS, *_EDGE_LISTS[:2]):
            return any(isinstance(entry, dict) for entry in value[:1])
    return any(map(_holds_lists, item.values()))


def _as_record(item: Any, list_name: str) -> Any:
    """A node may be a bare id, and an edge a pair. None stands for anything else."""
    if isinstance(item, dict):
        return item
    if list_name in _NODE_LISTS and isinstance(item, str | int):
        return {"id": item}
    if list_name in _EDGE_LISTS and isinstance(item, list) and len(item) == 2:
        return {"source": item[0], "target": item[1]}
    return None


def _edges_in(collection: Collection) -> Collection:
    """The records that have two ends. One list may hold both nodes and edges."""
    if collection.name in _EDGE_LISTS[:2]:
        return collection
    if collection.name in _NODE_LISTS:
        return collection._replace(records=[])
    records = [record for record in collection.records if record.get("group") != "nodes"]
    keys = [_end_keys(_fields_of(record)) for record in records]
    # Beside a source and a target, names such as "start" and "end" are only attributes.
    wanted = {_ENDS[0]} if _ENDS[0] in keys else set(keys) - {None}
    return collection._replace(records=[r for r, pair in zip(records, keys) if pair in wanted])


def _are_plainly_edges(edges: Collection) -> bool:
    """With no nodes to vouch for them, "start" and "end" may as well be times."""
    return edges.name in _EDGE_LISTS or _end_keys(_fields_of(edges.records[0])) not in _VAGUE_ENDS


def _fields_of(record: Record) -> Record:
    """The record's own fields, and then those in its wrappers."""
    fields = dict(record)
    for name in WRAPPERS:
        if isinstance(record.get(name), dict):
            fields |= {key: value for key, value in record[name].items() if key not in fields}
    return fields


def _end_keys(record: Record) -> tuple[str, str] | None:
    """The keys of a record's source and target, if it has both."""
    if "source" in record and "target" in record:
        return "source", "target"
    keys: dict[str, str] = {}
    for key in record:
        keys.setdefault(_END_SUFFIX.sub("", key.lower().replace("_", ""), count=1), key)
    for source, target in _ENDS:
        if source in keys and target in keys:
            return keys[source], keys[target]
    return None


def _likeliest(edge_lists: list[Collection]) -> list[Collection]:
    """Prefer lists with the usual names, and a network to those in the objects that it holds."""
    for names in (_EDGE_LISTS[:2], _EDGE_LISTS):
        if named := [edges for edges in edge_lists if edges.name in names]:
            edge_lists = named
            break
    outermost = min(edge_lists, key=lambda edges: len(edges.path))
    around = outermost.path[:-1]
    return [
        edges
        for edges in edge_lists
        if len(edges.path) == len(outermost.path) or edges.path[: len(around)] != around
    ]


def _without_edges(collections: list[Collection]) -> Found:
    """A network with no edges has an empty list of them, which only Cytoscape leaves out."""
    for key, what in _NOT_READ.items():
        if any(key in holder for found in collections for holder in found.holders):
            raise not_read(what)
    for found in collections:
        if found.name in _EDGE_LISTS and not found.records:
            return Found(_nodes_of(found, collections), found, [])
    for found in collections:
        is_element = all("id" in _fields_of(node) and "data" in node for node in found.records)
        if is_element and found.path in ((), ("elements",), ("elements", "nodes")):
            return Found(found, found._replace(records=[]), [])
    message = 'the JSON has no list of edges, such as "edges": [{"source": "a", "target": "b"}]'
    if paths := [_path_text(found) for found in collections if found.path]:
        message += f". Its lists of objects are: {list_some(paths)}"
    raise FileFault(message)


def _nodes_of(edges: Collection, collections: list[Collection]) -> Collection | None:
    def nearness(nodes: Collection) -> tuple[int, bool, int]:
        n_shared = n_leading_alike([nodes.path, edges.path])
        return n_shared, nodes.name in _NODE_LISTS, -len(nodes.path)

    # What stands among the edges must be their nodes, or it is an edge that lacks an end.
    whole = next(found for found in collections if found.path == edges.path)
    if len(whole.records) > len(edges.records):
        taken = set(map(id, edges.records))
        others = [record for record in whole.records if id(record) not in taken]
        for record in map(_fields_of, others):
            if not _id_keys([record]):
                raise _no_ends(record)
        return whole._replace(records=others)

    rest = [found for found in collections if found is not whole and found.name not in _EDGE_LISTS]
    ranked = sorted(rest, key=nearness, reverse=True)[:_MOST_TRIED]
    if ranked and ranked[0].name in _NODE_LISTS:
        return ranked[0]
    ends = set(map(str, take_ends([_fields_of(edge) for edge in edges.records])))
    for nodes in ranked:
        # A list of some other name is taken only if it holds the ids of the ends.
        records = [_fields_of(node) for node in nodes.records]
        ids = (node for key in _id_keys(records) for node in _ids_under(key, records))
        if not ends.isdisjoint(map(str, ids)):
            return nodes
    beside = edges.holders[0] if edges.holders else {}
    for name in _NODE_LISTS:
        if isinstance(beside.get(name), list | dict):  # To pass over them could lose some.
            raise _no_objects(name)
    return None


def _no_objects(name: str) -> FileFault:
    return FileFault(f'each of the {name} must be an object, such as {{"id": 1}}')


def take_ends(edges: list[Record]) -> list[Any]:
    """Take the source and the target out of each edge, and return them in turn."""
    if not edges:
        return []
    source, target = _end_keys(edges[0]) or _ENDS[0]
    for edge in edges:
        if source not in edge or target not in edge:
            raise _no_ends(edge)
    return [_label(edge.pop(key)) for edge in edges for key in (source, target)]


def _no_ends(edge: Record) -> FileFault:
    return FileFault(
        'an edge needs a source and a target, as in {"source": "a", "target": "b"}, but one has '
        f"{list_some(edge) or 'nothing'}"
    )


def _label(value: Any) -> Any:
    if isinstance(value, dict):  # D3 replaces the ends by the nodes themselves.
        return _label(value.get("id", value.get("name")))
    return tuple(map(_label, value)) if isinstance(value, list) else value


def _ids_under(key: str, nodes: list[Record]) -> list[Any]:
    return [_label(node.get(key)) for node in nodes]


def _id_keys(nodes: list[Record]) -> list[str]:
    """The keys that may hold ids, from the likeliest on. Every node has such a key."""
    keys = list(nodes[0]) if nodes else []
    usual = [key for key in _USUAL_IDS if key in keys]
    others = [key for key in keys if _OTHER_ID.search(key) or key.lower() in _NAMES]
    return list(dict.fromkeys(usual + others))[:_MOST_TRIED]


def take_ids(
    nodes: list[Record], ends: list[Any], own_keys: set[str]
) -> tuple[list[Hashable], list[Any]]:
    """Take each node's id out of its record. Return the ids, and the ends as ids.

    own_keys are those that were not lifted out of a wrapper.
    """
    usual = [key for key in _USUAL_IDS if key in own_keys]
    places: list[Any] = list(range(len(nodes)))
    ids = _ids_under(usual[0], nodes) if usual else places
    key = usual[0] if usual else None
    by_place = all(type(end) is int and 0 <= end < len(nodes) for end in ends)

    if not (usual and set(ids).issuperset(ends)):
        other = _key_named_by(ends, nodes)
        # An id that only numbers the nodes in their order is an attribute like any other.
        if other and not (by_place and _ids_under(other, nodes) == places):
            key = other
            ids = _ids_under(other, nodes)
        elif usual:
            ends = _ends_as_ids(ends, ids, by_place)
    if key:
        for node in nodes:
            node.pop(key, None)
    return ids, ends


def _key_named_by(ends: list[Any], nodes: list[Record]) -> str | None:
    """The first key that tells all nodes apart, and has every end among its values."""
    for key in _id_keys(nodes) if ends else ():
        ids = set(_ids_under(key, nodes)) - {None}
        if len(ids) == len(nodes) and ids.issuperset(ends):
            return key
    return None


def _ends_as_ids(ends: list[Any], ids: list[Any], by_place: bool) -> list[Any]:
    """Older D3 files give an end as a place in the list of nodes. Others write 1 for "1"."""
    by_text = {str(node): node for node in ids}
    as_text = None
    if len(by_text) == len(ids):
        with suppress(KeyError):
            as_text = [by_text[str(end)] for end in ends]
    if not by_place or any(isinstance(node, int) for node in ids):
        return as_text or ends
    as_places = [ids[end] for end in ends]
    if as_text not in (None, as_places):
        raise FileFault(
            "the nodes' ids are text but the edges' ends are numbers, which could be ids or "
            "places in the list. Write both as text"
        )
    return as_places
