"""What makes a map explain itself: the rim's names, the ranking and the caption."""

import warnings
from typing import NamedTuple

import numpy as np

from .._base.text import plural, printable
from .._layout import Layout, centrality_ranks, has_communities
from .._measures.base import graph_of
from .._network.network import details, simple_edges
from .edges import Edges
from .encodings import Entry, Legend
from .names import Labels, node_names, shorten

_RANKED, _LONGEST_NAME = 10, 24


class Arc(NamedTuple):
    start: float
    stop: float
    color: np.ndarray
    name: str
    wedge: int
    leader: int | None  # The row of the node that it is named after.


def rim_arcs(layout: Layout, wedges: np.ndarray, colors: np.ndarray) -> list[Arc]:
    """An arc for each wedge that holds a node, the widest first."""
    degrees = np.diff(layout.network.adjacency.indptr)
    order = np.lexsort((-degrees, -layout.centrality))
    present, firsts = np.unique(wedges[order], return_index=True)
    found, arcs = has_communities(layout), []
    for number, leader, name in zip(
        present, order[firsts], node_names(layout.network, order[firsts])
    ):
        label, start, stop = layout.wedges[number]
        if label is None:
            unlabelled = layout.groups is not None and set(layout.groups[wedges == number]) == {
                None
            }
            name = "(none)" if unlabelled else "others"
        elif not found:
            name = label
        arcs.append(
            Arc(start, stop, colors[number], name, int(number), leader if found and label else None)
        )
    names = shorten([arc.name for arc in arcs], _LONGEST_NAME)
    return sorted(
        (arc._replace(name=name) for arc, name in zip(arcs, names)),
        key=lambda arc: arc.start - arc.stop,
    )


def fewer_labels(labels: Labels, arcs: list[Arc]) -> Labels:
    """Labels hide a map's centre. Past the first three, the rim and the ranking name leaders."""
    on_rim = {arc.leader for arc in arcs}
    kept = [k for k, row in enumerate(labels.rows[:8]) if k < 3 or row not in on_rim]
    return Labels(labels.rows[kept], [labels.texts[k] for k in kept], False)


def value_texts(values: np.ndarray, digits: int = 3) -> list[str]:
    """Counts in full, and other numbers with enough digits to tell them apart."""
    values = np.array([float(f"{value:.12g}") + 0.0 for value in values])
    while digits < 12 and len({f"{v:.{digits}g}" for v in values}) < len(set(values)):
        digits += 1
    return [
        f"{v:,.0f}"
        if 1e3 <= abs(v) < 1e9 and v % 1 == 0 or 10**digits <= abs(v) < 1e9
        else f"{v:.{digits}g}"
        for v in values
    ]


def ranking(layout: Layout, colors: np.ndarray) -> Legend:
    """The most central nodes, and by how much."""
    rows = np.argsort(-layout.centrality, kind="stable")[:_RANKED]
    values = [value_texts(np.array([v]))[0] for v in layout.centrality[rows] * layout.scale.unit]
    names = shorten(node_names(layout.network, rows), _LONGEST_NAME)
    entries = [
        Entry(f"{name}  ({value})", colors[row]) for name, value, row in zip(names, values, rows)
    ]
    tied = int(np.sum(centrality_ranks(layout.centrality) <= len(rows))) - len(rows)
    if tied:
        entries.append(Entry(f"and {tied:,} more at {values[-1]}", np.zeros(4)))
    return Legend(f"Highest {printable(layout.centrality_name)}", entries)


def caption(layout: Layout, wedges: np.ndarray | None, edges: Edges, sized: bool) -> str:
    network, name = layout.network, printable(layout.centrality_name)
    if layout.scale.unit != 1 and name == "degree":
        name += (
            " (summed strength of ties)"
            if details(network).weight_kind
            else " (number of neighbours)"
        )
    if name.startswith("directed "):
        name += " (following the arrows)"
    parts = [
        f"{plural(network.n_nodes, 'node')}, {plural(network.n_edges, 'edge')}.",
        f"Rings: {name}, highest at the centre{', where dots are larger' * sized}.",
    ]
    if wedges is not None:
        count = sum(layout.wedges[k].label is not None for k in np.unique(wedges))
        if has_communities(layout):
            what = "1 community, named" if count == 1 else f"{count} communities, each named"
            what += " after its most central member (outlined)"
        else:
            what = printable(layout.groups_name or "the given groups")
        first, second, _ = simple_edges(network)
        inside = np.mean(wedges[first] == wedges[second]) if len(first) else None
        share = "" if inside is None else f"; {inside:.0%} of edges stay inside their wedge"
        parts.append(f"Wedges: {what}{share}.")
    parts.append(layout.note)
    if len(edges.first):
        how = "bundled where they run alike" if edges.bundled else "straight"
        if edges.thinned:
            how = f"a backbone of {len(edges.first):,} that keeps each component connected, {how}"
        grey = "; grey ones join two wedges" * edges.by_wedge
        way = {"heads": ", with an arrow at the target", "shade": ", stronger toward their target"}
        parts.append(f"Edges: {how}{way.get(edges.arrows or '', '')}{grey}.")
    return " ".join(filter(None, parts))


def warn_if_squeezed(layout: Layout) -> None:
    """A few stray nodes have a closeness near 0, and push everyone else into the middle."""
    inner = layout.radii < 0.5 * layout.radii.max()
    if layout.centrality_name in ("closeness", "harmonic", "markov") and inner.mean() > 0.5:
        largest = graph_of(layout.network).components()[0]
        if 2 * len(largest) > len(inner) and inner[largest].all():
            warnings.warn(
                f"{plural(len(inner) - len(largest), 'node')} outside the largest component "
                f"squeeze it into {layout.radii[largest].max() / layout.radii.max():.0%} of the "
                "radius. Fit with radius='auto' (--radius auto), or use draw (--style map).",
                stacklevel=4,
            )
