"""What a picture says of the key players, and of who gains by a loss."""

from collections.abc import Hashable

import numpy as np

from .._base.arrays import centrality_ranks
from .._base.text import printable
from .._result.layout import Layout, record_of, shows_distances
from .encodings import Entry, Key, Legend
from .names import LONGEST_IN_A_KEY, node_names, shorten

# More would not fit under the ranking.
_MOST_LISTED = 15
_NO_MARK = np.zeros(4)


def circled_nodes(layout: Layout) -> list[Hashable]:
    """The key players, or else those who gained most by a loss."""
    record = record_of(layout)
    rows = record.gainers if record.loss is None else record.loss.rows
    return [layout.network.nodes[row] for row in rows or ()]


def key_player_keys(layout: Layout, colors: np.ndarray, attribute: Hashable | None) -> list[Key]:
    """A legend that lists them with their ranks, if there are any."""
    loss = record_of(layout).loss
    if loss is None:
        return []
    rows = list(loss.rows[:_MOST_LISTED])
    names = shorten(node_names(layout.network, rows, attribute), LONGEST_IN_A_KEY)
    ranks = centrality_ranks(layout.centrality)
    entries = [Entry(f"{name}, rank {ranks[row]:,}", colors[row]) for name, row in zip(names, rows)]
    if n_unlisted := len(loss.rows) - len(rows):
        entries.append(Entry(f"and {n_unlisted:,} more", _NO_MARK))
    entries.append(
        Entry(f"Without them, {_percent(loss.fragmentation)} of pairs are cut off", _NO_MARK)
    )
    return [Legend("Key players: worst to lose (circled)", entries)]


def about_loss(layout: Layout) -> str:
    """Their score, beside that of as many of the most central nodes."""
    loss = record_of(layout).loss
    if loss is None:
        return ""
    count = len(loss.rows)
    players = "this one" if count == 1 else f"these {count:,}"
    if shows_distances(layout):
        leaders = f"the {count:,} nearest to the focus"
    else:
        leaders = f"the top {count:,} by {printable(layout.centrality_name)}"
    text = (
        f"Without {players}, no path joins {_percent(loss.fragmentation)} of the remaining pairs; "
        f"without {leaders}, {_percent(loss.of_leaders)}"
    )
    if loss.of_none:
        text += f"; as it is, {_percent(loss.of_none)}"
    return f"{text}."


def about_gains(layout: Layout, attribute: Hashable | None) -> str:
    """Who rose most, if this is the network after a loss. attribute holds the names."""
    rows = record_of(layout).gainers
    if rows is None:
        return ""
    measure = printable(layout.centrality_name)
    if not rows:
        return f"No node gains in {measure} by the loss."
    names = shorten(node_names(layout.network, rows, attribute), LONGEST_IN_A_KEY)
    mark = " (circled)" if record_of(layout).loss is None else ""
    return f"Largest gains in {measure} by the loss{mark}: {', '.join(names)}."


def _percent(share: float) -> str:
    """Whole, unless that would round some to none or most to all."""
    digits = 0
    while 0 < share < 1 and round(100 * share, digits) in (0, 100):
        digits += 1
    return f"{share:.{digits}%}"
