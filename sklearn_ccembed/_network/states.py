"""What the states of a sequence share, so that each can be drawn alone in the colours of all."""

from collections import Counter
from collections.abc import Hashable, Iterable
from itertools import compress
from numbers import Real
from typing import Any

import numpy as np

from .._base.text import printable
from .._base.types import Columns
from .by_node import is_missing
from .container import Network, Shared, details, with_details

# Of an attribute's values so many are kept, which is more than any palette has colours.
_MOST_VALUES = 256


def as_states(networks: list[Network], one_scale: bool) -> list[Network]:
    """The networks, each with a summary of all. one_scale says that they share their rings."""
    shared = details(networks[0]).shared
    if shared is None or not all(_has_summary(network, shared) for network in networks):
        shared = _summary(networks)
    shared = shared._replace(one_scale=one_scale)
    return [with_details(x, details(x)._replace(shared=shared)) for x in networks]


def _has_summary(network: Network, shared: Shared) -> bool:
    own = details(network).shared
    # Networks that were pickled together share their arrays, but not their records.
    return own is not None and own.degrees is shared.degrees


def _summary(networks: list[Network]) -> Shared:
    degrees = np.concatenate([np.diff(network.adjacency.indptr) for network in networks])
    return Shared(
        node_values=_pooled(network.node_attributes for network in networks),
        edge_values=_pooled(map(_without_loops, networks)),
        degrees=np.unique(degrees),
        most_nodes=max(network.n_nodes for network in networks),
        one_scale=False,
        nodes=frozenset().union(*(network.nodes for network in networks)),
    )


def _without_loops(network: Network) -> Columns:
    sources, targets = network.edge_list.T
    if np.all(sources != targets):
        return network.edge_attributes
    kept = (sources != targets).tolist()
    return {name: list(compress(column, kept)) for name, column in network.edge_attributes.items()}


def _pooled(tables: Iterable[Columns]) -> Columns:
    counts: dict[Hashable, Counter[tuple[type, Any]]] = {}
    for table in tables:
        for name, column in table.items():
            # The type keeps 1, 1.0 and True apart, which are equal but are written differently.
            try:
                found = Counter(zip(map(type, column), column))
            except TypeError:  # Lists and the like are classes, known by their text.
                found = Counter((str, printable(value)) for value in column)
            counts.setdefault(name, Counter()).update(found)
    return {name: _telling_values(found) for name, found in counts.items()}


def _telling_values(counts: Counter[tuple[type, Any]]) -> list[Any]:
    """The commonest values, in that order, and then any others that decide a scale."""
    values = [value for (_, value), _ in counts.most_common()]
    rare = [value for value in values[_MOST_VALUES:] if not is_missing(value)]
    # One of each type tells whether all are numbers.
    telling = list({type(value): value for value in rare}.values())
    number_types = {type(value) for value in telling if isinstance(value, Real)}
    numbers = [x for x in rare if type(x) in number_types and abs(x) != np.inf]
    if numbers:
        telling += [min(numbers), max(numbers), min(numbers, key=abs)]
    return values[:_MOST_VALUES] + telling
