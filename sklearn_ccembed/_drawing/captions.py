"""What makes a map explain itself: the rim's names and the caption."""

import warnings
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from .._base.text import plural, printable
from .._measures.transformers import graph_of
from .._network.container import details, simple_edges
from .._network.hubs import degrees_of
from .._network.variance import about_variance, preparation_of
from .._result.layout import (
    Layout,
    has_communities,
    n_features_of,
    record_of,
    shows_distances,
    wedge_traits,
)
from .._result.method import about_weights
from .._result.record import SMALL_COMMUNITIES
from .._result.traits import WedgeTraits
from .._result.wording import note_on_communities, note_on_resampling, note_on_sampling
from .edges import Edges
from .focus import about_reach, unit_of_distance
from .key_players import about_gains, about_loss
from .loops import listed_loops
from .names import LONGEST_IN_A_KEY, namesakes, node_names, shorten

# Numbers are written out in full, with commas, up to this size.
_LARGEST_IN_FULL = 1e9
# Rings are called uneven if a node is this share of the outer radius off an even scale.
_MAX_OFF_EVEN = 0.03
_ARROWS = {"heads": ", with an arrow at the target", "shade": ", stronger toward their target"}
_PLURALS = {"community": "communities", "branch": "branches", "region": "regions"}
_MEANINGS = {
    "bridge": "ties to other groups",
    "participation": "how evenly ties spread over the groups",
    "effective_size": "neighbours, less their ties to each other",
}


class Arc(NamedTuple):
    start: float
    stop: float
    color: np.ndarray
    name: str
    wedge: int
    leader: int | None  # The row of the node that it is named after.


def rim_arcs(
    layout: Layout, wedges: np.ndarray, colors: np.ndarray, attribute: Hashable | None = None
) -> list[Arc]:
    """An arc for each wedge that holds a node, the widest first. attribute holds the names."""
    numbers = np.unique(wedges)
    leaders = namesakes(layout, wedges)
    arcs = []
    leader_names = node_names(layout.network, leaders, attribute)
    for number, leader, leader_name in zip(numbers, leaders, leader_names):
        label, start, stop = layout.wedges[number]
        arc = Arc(start, stop, colors[number], str(label), int(number), leader=None)
        if label is None:
            arc = arc._replace(name=_name_of_grey_wedge(layout, wedges == number))
        elif has_communities(layout):
            arc = arc._replace(name=leader_name, leader=leader)
        arcs.append(arc)
    names = shorten([arc.name for arc in arcs])
    arcs = [arc._replace(name=name) for arc, name in zip(arcs, names)]
    if (traits := wedge_traits(layout)) is not None:
        arcs = _named_by_traits(arcs, traits)
    return sorted(arcs, key=lambda arc: arc.start - arc.stop)


def _named_by_traits(arcs: list[Arc], traits: Sequence[WedgeTraits]) -> list[Arc]:
    """Wedges that would read alike are numbered."""
    features = [name for count, own in traits for _, name, _ in own[:count]]
    short = dict(zip(features, shorten(features, LONGEST_IN_A_KEY)))
    names = {}
    for arc in arcs:
        count, own = traits[arc.wedge]
        if arc.leader is not None and count:
            names[arc.wedge] = ", ".join(f"{word} {short[name]}" for word, name, _ in own[:count])
    for name, count in Counter(names.values()).items():
        alike = [wedge for wedge in names if names[wedge] == name]
        for number, wedge in enumerate(alike if count > 1 else (), 1):
            names[wedge] = f"{name} ({number})"
    return [
        arc._replace(name=names[arc.wedge], leader=None) if arc.wedge in names else arc
        for arc in arcs
    ]


def _name_of_grey_wedge(layout: Layout, members: np.ndarray) -> str:
    unlabelled = layout.groups is not None and set(layout.groups[members]) == {None}
    return "(none)" if unlabelled and not has_communities(layout) else "others"


def value_texts(values: np.ndarray, digits: int = 3) -> list[str]:
    """Counts in full, and other numbers with enough digits to tell them apart."""
    # Twelve digits leave out rounding errors, and adding 0.0 the sign of a zero.
    numbers = [float(f"{value:.12g}") + 0.0 for value in values]
    while digits < 12 and len({f"{x:.{digits}g}" for x in numbers}) < len(set(numbers)):
        digits += 1
    return [_number_text(number, digits) for number in numbers]


def _number_text(number: float, digits: int) -> str:
    is_large_count = abs(number) >= 1000 and number % 1 == 0
    would_get_exponent = abs(number) >= 10**digits
    if (is_large_count or would_get_exponent) and abs(number) < _LARGEST_IN_FULL:
        return f"{number:,.0f}"
    return f"{number:.{digits}g}"


def caption(
    layout: Layout, wedges: np.ndarray | None, edges: Edges, sized: bool, attribute: Hashable | None
) -> str:
    """sized says that the markers grow toward the centre. attribute holds the names."""
    sentences = [
        _counts(layout, edges),
        *_about_network(layout),
        *_about_table(layout),
        _about_rings(layout, sized),
        *(about_reach(layout) if shows_distances(layout) else ()),
    ]
    if record_of(layout).is_sampled:
        sentences.append(note_on_sampling(record_of(layout)))
    if (resampling := record_of(layout).resampling) is not None:
        sentences.append(note_on_resampling(resampling, layout.network.n_nodes))
    if record_of(layout).loss is not None:
        sentences.append(f"Key players: circled, with names in bold. {about_loss(layout)}")
    if gains := about_gains(layout, attribute):
        sentences.append(gains)
    if wedges is not None:
        sentences.append(_about_wedges(layout, wedges))
    # Why there are no wedges is our own choice, which explain() tells.
    is_on_our_choice = wedges is None and layout.note == note_on_communities(record_of(layout))
    if layout.note and not is_on_our_choice:
        sentences.append(layout.note)
    if len(edges.first):
        sentences.append(_about_edges(edges))
    return " ".join(sentences)


def _counts(layout: Layout, edges: Edges) -> str:
    """The edges are counted as they are drawn: by direction, and parallel ones if those show."""
    network = layout.network
    if (n_features := n_features_of(layout)) is not None:
        text = f"{plural(network.n_nodes, 'row')} of {plural(n_features, 'feature')}"
        return f"{text}, each joined to its nearest." if len(edges.first) else f"{text}."
    count = network.n_edges
    arcs = details(network).arcs
    if arcs is not None:
        count = arcs.strengths.nnz - np.count_nonzero(arcs.strengths.diagonal())
    count = max(count, len(edges.first))
    text = f"{plural(network.n_nodes, 'node')}, {plural(count, 'edge')}"
    if count > network.n_edges:
        text += f" between {plural(network.n_edges, 'pair')}"
    if n_loops := len(listed_loops(network)):
        text += f", and {plural(n_loops, 'self-loop')}"
        if edges.loops is None:
            text += " (not drawn)"
    return f"{text}."


def _about_network(layout: Layout) -> list[str]:
    """Its components, and which weights and directions were used."""
    network = layout.network
    if n_features_of(layout) is not None or not network.n_edges:
        return []
    text = plural(connected_components(network.adjacency, return_labels=False), "component")
    n_isolated = int(np.sum(degrees_of(network) == 0))
    if n_isolated:
        text += f", including {plural(n_isolated, 'isolated node')}"
    return [f"{text}; {about_weights(network, record_of(layout))}."]


def _about_table(layout: Layout) -> list[str]:
    """What reading did to a feature table, and which columns decide the picture."""
    preparation = preparation_of(layout.network)
    sentences = []
    if preparation.dropped:
        sentences.append(f"Left out: {plural(len(preparation.dropped), 'row')} with gaps.")
    if preparation.n_filled:
        sentences.append(f"Filled with medians: {plural(preparation.n_filled, 'gap')}.")
    if preparation.scaled:
        sentences.append("The features are standardised.")
    if deciding := about_variance(preparation):
        sentences.append(f"Unscaled: {printable(deciding)}.")
    return sentences


def _about_rings(layout: Layout, sized: bool) -> str:
    if shows_distances(layout):
        text = f"Rings: distance from the focus {unit_of_distance(layout)}, 0 at the centre"
    else:
        text = f"Rings: {_about_measure(layout)}, highest at the centre"
    if sized:
        text += ", where dots are larger"
    return f"{text}; unevenly spaced." if _are_uneven(layout) else f"{text}."


def _are_uneven(layout: Layout) -> bool:
    """Whether equal steps of the radius are unequal steps of the centrality."""
    values, firsts, counts = np.unique(layout.centrality, return_index=True, return_counts=True)
    radii = layout.radii[firsts]
    if counts[-1] > 1 and len(values) > 3:  # Equal leaders get a small ring on any scale.
        values, radii = values[:-1], radii[:-1]
    even = np.interp(values, values[[0, -1]], radii[[0, -1]])
    return bool(np.abs(radii - even).max() > _MAX_OFF_EVEN * layout.scale.outer)


def _about_measure(layout: Layout) -> str:
    record = record_of(layout)
    text = printable(layout.centrality_name)
    if record.measure == "degree" and layout.scale.unit != 1:
        is_table = n_features_of(layout) is not None
        weighted = details(layout.network).weight_kind is not None and not is_table
        text += " (summed strength of edges)" if weighted else " (number of neighbours)"
    if record.measure in _MEANINGS:
        text += f" ({_MEANINGS[record.measure]})"
    return text


def _about_wedges(layout: Layout, wedges: np.ndarray) -> str:
    if has_communities(layout):
        text = _about_communities(layout, wedges)
    else:
        text = printable(layout.groups_name or "the given groups")
    return f"Wedges: {text}{_about_cohesion(layout, wedges)}."


def _about_cohesion(layout: Layout, wedges: np.ndarray) -> str:
    """The grey wedge is no group, so edges that lie wholly in it do not count."""
    network = layout.network
    first, second, places = simple_edges(network)
    is_named = np.array([wedge.label is not None for wedge in layout.wedges])[wedges]
    weights = network.adjacency.data[places] * (is_named[first] | is_named[second])
    if not weights.any():
        return ""
    share = np.average(wedges[first] == wedges[second], weights=weights)
    if n_features_of(layout) is not None:
        share = np.mean((wedges[first] == wedges[second])[weights > 0])
        pairs = "pairs" if is_named.all() else "the named wedges' pairs"
        return f"; {share:.0%} of {pairs} of neighbours share a wedge"
    edges = "edges" if is_named.all() else "the named wedges' edges"
    if details(network).weight_kind is not None:
        edges += ", by strength,"
    return f"; {share:.0%} of {edges} stay inside their wedge"


def _about_communities(layout: Layout, wedges: np.ndarray) -> str:
    labels = [layout.wedges[number].label for number in np.unique(wedges)]
    count = sum(label is not None for label in labels)
    kind = record_of(layout).kind_of_wedge
    if not count:
        return f"no {kind} is large enough for one"
    text = f"1 {kind}, named" if count == 1 else f"{count} {_PLURALS[kind]}, each named"
    if n_features_of(layout) is None:
        text += " after its hub (outlined)"
    elif wedge_traits(layout) is None or len(labels) == 1:
        text += " after its most central row (outlined)"
    else:
        text += " after the features that set it apart"
    small = record_of(layout).choice(SMALL_COMMUNITIES)
    if small is not None and None in labels:
        text += f", and {small.figure:,.0f} more among the grey others"
    return text


def _about_edges(edges: Edges) -> str:
    text = "bundled where they run alike" if edges.bundled else "straight"
    if edges.shaded:
        text += " and faint, adding up where they are dense"
    if edges.by_strength:
        text += ", with strong ties standing out"
    if edges.thinned:
        text = f"a backbone of {len(edges.first):,} that keeps each component connected, {text}"
    if edges.arrows is not None:
        text += _ARROWS[edges.arrows]
    if edges.by_wedge:
        text += "; grey ones join two wedges"
    return f"Edges: {text}."


def warn_if_squeezed(layout: Layout) -> None:
    """A few nodes out of reach have a closeness near 0, and push everyone else into the middle."""
    record = record_of(layout)
    if record.measure not in ("closeness", "harmonic", "markov") or record.directed:
        return
    if n_features_of(layout) is not None:  # No row of a table is out of reach.
        return
    n = len(layout.radii)
    inner = layout.radii < layout.radii.max() / 2
    if 2 * inner.sum() <= n:
        return
    largest = graph_of(layout.network).components()[0]
    if 2 * len(largest) > n and inner[largest].all():
        warnings.warn(
            f"{plural(n - len(largest), 'node')} outside the largest component squeeze it into "
            f"{layout.radii[largest].max() / layout.radii.max():.0%} of the radius. Fit with "
            "radius='auto' (--radius auto), or use draw (--style map).",
            stacklevel=4,
        )
