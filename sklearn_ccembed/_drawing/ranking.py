"""The legend that lists a map's most central nodes."""

from collections.abc import Hashable

import numpy as np

from .._base.arrays import centrality_ranks
from .._base.text import printable
from .._base.thresholds import N_RANKED
from .._network.container import two_modes
from .._result.layout import Layout, name_of_values, record_of, shows_distances
from .captions import value_texts
from .encodings import Entry, Legend
from .focus import name_of_focus
from .names import by_rank, node_names, shorten

# In letters. A name has a line to itself here, so it may be longer than one in the disc.
_LONGEST_NAME = 54


def ranking(layout: Layout, colors: np.ndarray, attribute: Hashable | None) -> Legend:
    """The most central nodes, and by how much. The picture may show a numeral for a name."""
    rows = by_rank(layout)[:N_RANKED]
    values = [value_texts(np.array([v]))[0] for v in layout.centrality[rows] * layout.scale.unit]
    names = shorten(node_names(layout.network, rows, attribute), _LONGEST_NAME)
    squares = two_modes(layout.network)
    endings = [f" ({value}){_range_of_rank(layout, row)}" for value, row in zip(values, rows)]
    entries = [
        Entry(
            f"{k + 1}. {names[k]} {endings[k]}",
            colors[row],
            mark="s" if squares is not None and squares[row] else "o",
            ending=endings[k],
        )
        for k, row in enumerate(rows)
    ]
    equal_to_last = int(np.sum(centrality_ranks(layout.centrality) <= len(rows))) - len(rows)
    if equal_to_last:
        entries.append(Entry(f"and {equal_to_last:,} more at {values[-1]}", np.zeros(4)))
    if shows_distances(layout):
        return Legend(f"Nearest to {name_of_focus(layout, attribute)}", entries)
    if record_of(layout).has_exact_leaders:
        return Legend(f"Highest {printable(layout.centrality_name)}", entries)
    return Legend(f"Highest {name_of_values(layout)}", entries)


def _range_of_rank(layout: Layout, row: int) -> str:
    if layout.rank_interval is None:
        return ""
    best, worst = layout.rank_interval[row]
    text = f", rank {best:,}" if best == worst else f", rank {best:,} to {worst:,}"
    resampling = record_of(layout).resampling
    if resampling is not None and row in resampling.firm:
        text += ", firm"
    return text
