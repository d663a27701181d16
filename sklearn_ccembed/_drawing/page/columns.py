"""Attributes of nodes and of edges: which of them a page holds, and in what form."""

import re
from collections.abc import Hashable, Iterable
from numbers import Integral, Real
from typing import Literal, TypeAlias, cast

import numpy as np

from ..._base.checks import list_some
from ..._base.text import printable
from ..._network.by_node import is_missing
from ..._network.container import Network, details, two_modes
from ..._result.layout import Layout, n_features_of
from ..encodings import Values
from ..names import name_attribute
from ..style import Style
from .packing import Json, Packer

Asked: TypeAlias = Literal["all"] | list[Hashable]

# JavaScript's numbers hold every whole number below this.
_EXACT_IN_A_FLOAT = 2**53
# Such as "Id", "customer_id" or "PassengerId", but not "acid".
_ID = re.compile(r"(?i:(.*[ _.-])?id)|.*[a-z]I[dD]")
# "all" takes the features of a table with up to this many. Pixels or genes would swamp the cards.
_MAX_FEATURES = 100


def checked_attributes(asked: str | Iterable[Hashable], layouts: Iterable[Layout]) -> Asked:
    if isinstance(asked, str) and asked == "all":
        return "all"
    names: list[Hashable] = [asked] if isinstance(asked, str) else list(asked)
    networks = [layout.network for layout in layouts]
    of_nodes = {name: None for network in networks for name in network.node_attributes}
    of_nodes |= {name: None for network in networks for name in _feature_names(network)}
    of_edges = {name: None for network in networks for name in network.edge_attributes}
    if unknown := [name for name in names if name not in of_nodes | of_edges]:
        raise ValueError(
            f"attributes must be 'all' or name attributes of the nodes or edges, but got "
            f"{list_some(unknown)}. The nodes have: {list_some(of_nodes, 10) or 'none'}. "
            f"The edges have: {list_some(of_edges, 10) or 'none'}."
        )
    return names


def held_attributes(layout: Layout, style: Style, asked: Asked) -> list[Hashable]:
    """The node attributes that a page holds: those that its picture uses, and those asked for."""
    present = layout.network.node_attributes
    if asked == "all":
        return list(present)
    wanted = [*asked, layout.centrality_name, name_attribute(layout.network, style.names)]
    wanted += [source for source in (style.color, style.size) if isinstance(source, str)]
    if style.settled(layout.style).style == "map":
        wanted.append(layout.groups_name or "")
    if (own_id := id_attribute(layout)) is not None:
        wanted.append(own_id)
    if two_modes(layout.network) is not None:
        wanted.append("bipartite")
    return [name for name in present if name in wanted]


def id_attribute(layout: Layout) -> Hashable | None:
    """The column with the user's own ids, in a table whose rows go by their numbers."""
    network = layout.network
    if n_features_of(layout) is None or not all(isinstance(x, Integral) for x in network.nodes):
        return None
    for name, column in network.node_attributes.items():
        if _ID.fullmatch(str(name)) and len(set(map(str, column))) == len(column):
            return name
    return None


def _feature_names(network: Network) -> list[Hashable]:
    kept = details(network)
    if kept.features is None:
        return []
    return list(kept.feature_names or (f"feature {k}" for k in range(kept.features.shape[1])))


def feature_columns(layout: Layout, asked: Asked, packer: Packer) -> list[Json]:
    """The features of a table that were asked for, unless they are attributes too."""
    network = layout.network
    kept = details(network)
    names = _feature_names(network)
    if kept.features is None or (asked == "all" and len(names) > _MAX_FEATURES):
        return []
    columns: list[Json] = []
    for place, name in enumerate(names):
        if name in network.node_attributes or (asked != "all" and name not in asked):
            continue
        column = kept.features[:, [place]]
        values = column if isinstance(column, np.ndarray) else column.toarray()
        title = printable(name) + (" (standardised)" if kept.preparation.scaled else "")
        columns.append({"title": title, "numbers": packer.numbers(np.ravel(values))})
    return columns


def held_edge_attributes(layout: Layout, style: Style, asked: Asked) -> list[Hashable]:
    """Likewise for the edges. Their strengths or lengths are always held, as part of the graph."""
    present = layout.network.edge_attributes
    if asked == "all":
        return list(present)
    sources = (style.edge_color, style.edge_width, style.edge_labels) if style.edges else ()
    wanted = [*asked, *(source for source in sources if isinstance(source, str))]
    return [name for name in present if name in wanted]


def column_json(values: Values, packer: Packer) -> Json:
    if all(map(_fits_a_float, values.items)):
        numbers = cast(np.ndarray, values.numbers())
        return {"title": values.title, "numbers": packer.numbers(numbers)}
    texts: dict[str, int] = {}
    codes = []
    for item in values.items:
        text = "" if is_missing(item) else printable(item)
        codes.append(texts.setdefault(text, len(texts)))
    return {"title": values.title, "texts": list(texts), "codes": packer.whole(np.array(codes))}


def _fits_a_float(value: object) -> bool:
    if value is None or isinstance(value, float):
        return True
    if isinstance(value, bool) or not isinstance(value, Real):
        return False
    return abs(float(value)) < _EXACT_IN_A_FLOAT
