"""GraphML and GEXF, streamed. networkx spells booleans and infinity outside their schemas."""

import re
from collections.abc import Iterator
from typing import BinaryIO
from xml.sax.saxutils import escape, quoteattr

import numpy as np

from ..._base.types import Columns
from ..layout import Layout
from .document import RECORD, Column, column_of, document_of, number_text, spellings

_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>'
# igraph keeps the nodes' own ids under "id", and networkx keeps only one of the parallel edges that
# have the same "key". Gephi takes the other names for places, styles, labels and weights.
_GRAPHML_NODE_NAMES = ["id", "x", "y", "z", "xpos", "ypos", "size", "color", "r", "g", "b", "d3"]
_GRAPHML_EDGE_NAMES = [
    "id",
    "key",
    "edgeid",
    "edgelabel",
    "edge weight",
    "color",
    "r",
    "g",
    "b",
    "d7",
]
_GEXF_NODE_NAMES = ["id", "pid", "viz", "parents", "spells", "slices", "start", "end", "key"]
_GEXF_EDGE_NAMES = ["id", "key"]


def write_graphml(layout: Layout, stream: BinaryIO) -> None:
    stream.writelines(f"{line}\n".encode() for line in _graphml(layout))


def write_gexf(layout: Layout, stream: BinaryIO) -> None:
    stream.writelines(f"{line}\n".encode() for line in _gexf(layout))


def _kind(layout: Layout) -> str:
    return "directed" if layout.network.directed else "undirected"


def _content(text: str) -> str:
    return escape(text, {"\r": "&#13;"})


def _values(columns: dict[str, Column], row: int) -> Iterator[tuple[str, str]]:
    return ((key, text) for key, c in columns.items() if (text := c.texts[row]) is not None)


def _in_any_case(reserved: list[str], attributes: Columns) -> list[str]:
    """Gephi ignores the case of names. It shows a label as one, but has room for only one."""
    taken = [spelling for name in reserved for spelling in spellings(name, attributes)]
    return [*reserved, *taken, *spellings("label", attributes)[1:]]


def _graphml(layout: Layout) -> Iterator[str]:
    document = document_of(
        layout,
        _in_any_case(_GRAPHML_NODE_NAMES, layout.network.node_attributes),
        _in_any_case(_GRAPHML_EDGE_NAMES, layout.network.edge_attributes),
    )
    positions = np.pad(document.positions, ((0, 0), (0, max(0, 2 - document.positions.shape[1]))))
    places = {axis: column_of(values) for axis, values in zip("xyz", positions.T.tolist())}
    yield _DECLARATION
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield f'<key id="{RECORD}" for="graph" attr.name="{RECORD}" attr.type="string"/>'
    keyed: dict[str, dict[str, Column]] = {"node": {}, "edge": {}}
    lower_keys = {RECORD}  # Gephi drops a column whose key differs from another's only in case.
    for owner, columns in (
        ("node", document.node_columns | places),
        ("edge", document.edge_columns),
    ):
        for name, column in columns.items():
            # Some tools show a key's id, so it is the name wherever that is a valid one.
            key = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII) or "_"
            while key.lower() in lower_keys:
                key += "_"
            lower_keys.add(key.lower())
            keyed[owner][key] = column
            declared = f'attr.name={quoteattr(name)} attr.type="{column.kind}"'
            yield f'<key id="{key}" for="{owner}" {declared}/>'

    def data(owner: str, row: int) -> str:
        values = _values(keyed[owner], row)
        return "".join(f'<data key="{key}">{_content(text)}</data>' for key, text in values)

    ids = list(map(quoteattr, document.names))
    yield f'<graph edgedefault="{_kind(layout)}">'
    yield f'<data key="{RECORD}">{_content(document.record)}</data>'
    for row, name in enumerate(ids):
        yield f"<node id={name}>{data('node', row)}</node>"
    for row, (source, target) in enumerate(document.edges.tolist()):
        yield f"<edge source={ids[source]} target={ids[target]}>{data('edge', row)}</edge>"
    yield "</graph></graphml>"


def _gexf(layout: Layout) -> Iterator[str]:
    document = document_of(layout, _GEXF_NODE_NAMES, _GEXF_EDGE_NAMES)
    no_values = Column("string", [None] * max(len(document.names), len(document.edges)))
    labels = document.node_columns.pop("label", no_values).texts
    weights = document.edge_columns.get("weight", no_values)
    if weights.kind != "long":  # GEXF's own weight is a float, so whole ones are an attribute too.
        document.edge_columns.pop("weight", None)
    yield _DECLARATION
    space = "http://www.gexf.net/1.2draft"
    yield f'<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="1.2">'
    yield f"<meta><description>{RECORD} {_content(document.record)}</description></meta>"
    yield f'<graph defaultedgetype="{_kind(layout)}" mode="static">'
    keyed: dict[str, dict[str, Column]] = {}
    for owner, columns in (("node", document.node_columns), ("edge", document.edge_columns)):
        keyed[owner] = {str(key): column for key, column in enumerate(columns.values())}
        if columns:
            yield f'<attributes class="{owner}" mode="static">'
            for key, (name, column) in enumerate(columns.items()):
                yield f'<attribute id="{key}" title={quoteattr(name)} type="{column.kind}"/>'
            yield "</attributes>"

    def data(owner: str, row: int) -> str:
        values = _values(keyed[owner], row)
        text = "".join(f'<attvalue for="{key}" value={quoteattr(text)}/>' for key, text in values)
        return text and f"<attvalues>{text}</attvalues>"

    ids = list(map(quoteattr, document.names))
    positions = np.pad(document.positions, ((0, 0), (0, 3 - document.positions.shape[1])))
    yield "<nodes>"
    for row, (name, point) in enumerate(zip(ids, positions.tolist())):
        label = name if (text := labels[row]) is None else quoteattr(text)
        place = " ".join(f'{axis}="{number_text(value)}"' for axis, value in zip("xyz", point))
        yield f"<node id={name} label={label}>{data('node', row)}<viz:position {place}/></node>"
    yield "</nodes><edges>"
    for row, (source, target) in enumerate(document.edges.tolist()):
        weight = "" if (text := weights.texts[row]) is None else f' weight="{text}"'
        ends = f"source={ids[source]} target={ids[target]}"
        yield f'<edge id="{row}" {ends}{weight}>{data("edge", row)}</edge>'
    yield "</edges></graph></gexf>"
