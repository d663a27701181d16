"""--key-players and --without: whose loss would break the network, and what a loss would change."""

import dataclasses
from argparse import Namespace

import numpy as np

from .._base.arrays import centrality_ranks, make_rng
from .._base.text import plural, printable
from .._drawing.captions import value_texts
from .._drawing.key_players import about_loss
from .._drawing.names import by_rank, node_names
from .._graph.search.fragmentation import fragmentation, most_fragmenting
from .._measures.key_players import check_leaves_a_pair
from .._measures.transformers import graph_of
from .._network.by_node import matching_rows
from .._network.container import Network, details, with_details
from .._result.layout import Layout, name_of_values, record_of, shows_distances
from .._result.record import Loss
from .checks import check_outputs
from .inputs import nodes_named

_GAINS_LISTED = 5
_MOST_NAMES_IN_TITLE = 3
# A smaller change, as a share of the largest value, is rounding error.
_LEAST_GAIN = 1e-9


def check_losses(args: Namespace) -> None:
    if args.key_players is not None and args.key_players < 1:
        raise ValueError(f"--key-players must be 1 or more, but is {args.key_players}.")
    if args.key_players is not None and args.features is not None:
        raise ValueError(
            "--key-players is for networks, and the rows of a table have no ties to break. "
            "Leave out --key-players or --features."
        )
    if not args.without:
        return
    if args.time or args.files[1:]:
        raise ValueError("--without takes one network, not a sequence. Leave one of the two out.")
    if args.compare:
        raise ValueError("--without makes a sequence, which --compare cannot take. Leave one out.")
    if args.features is not None:
        raise ValueError("--without is for networks. With --features, delete the rows instead.")
    check_outputs(args, n_states=2)


def before_and_after(args: Namespace, network: Network) -> list[Network]:
    lost = nodes_named(args.without, [network], args.names)
    if args.focus and set(lost) & set(nodes_named(args.focus, [network], args.names)):
        raise ValueError("--without cannot take out a node of the --focus. Choose another node.")
    after = network.without(lost)
    if len(lost) > _MOST_NAMES_IN_TITLE:
        names = plural(len(lost), "node")
    else:
        names = ", ".join(node_names(network, matching_rows(network.nodes, lost), args.names))
    return [_titled(network, f"With {names}"), _titled(after, f"Without {names}")]


def _titled(network: Network, title: str) -> Network:
    return with_details(network, details(network)._replace(title=title))


def with_gainers(before: Layout, after: Layout) -> Layout:
    """The later layout, with the nodes whose values rose most in its record."""
    if shows_distances(after):  # A loss shortens no path.
        return after
    old_rows = matching_rows(before.network.nodes, after.network.nodes)
    old = _shown_values(before)[old_rows]
    gains = _shown_values(after) - old
    rows = np.argsort(-gains, kind="stable")[:_GAINS_LISTED]
    rows = rows[gains[rows] > _LEAST_GAIN * np.abs(old).max()]
    return dataclasses.replace(after, _record=record_of(after)._replace(gainers=rows.tolist()))


def _shown_values(layout: Layout) -> np.ndarray:
    """The centrality, in the units that the pictures show."""
    return layout.centrality * abs(layout.scale.unit)


def print_gains(args: Namespace, before: Layout, after: Layout) -> None:
    rows = record_of(after).gainers
    title = after.network.title
    if shows_distances(after):
        print(printable(f"{title}, no node can come nearer to the focus."))
        return
    if not rows:
        print(printable(f"{title}, no node gains in {name_of_values(after)}."))
        return
    print(printable(f"{title}, these gain most in {name_of_values(after)}:"))
    old_rows = matching_rows(before.network.nodes, after.network.nodes)
    old = _shown_values(before)[old_rows]
    new = _shown_values(after)
    old_ranks = centrality_ranks(before.centrality)[old_rows]
    new_ranks = centrality_ranks(after.centrality)
    for row, name in zip(rows, node_names(after.network, rows, args.names)):
        values = " to ".join(value_texts(np.array([old[row], new[row]])))
        print(f"  {name}: {values}, rank {old_ranks[row]:,} to {new_ranks[row]:,}")


def find_key_players(args: Namespace, network: Network) -> np.ndarray | None:
    """Their rows, if they were asked for."""
    if args.key_players is None:
        return None
    check_leaves_a_pair("--key-players", args.key_players, network.n_nodes)
    return most_fragmenting(graph_of(network), args.key_players, make_rng(args.seed))


def with_key_players(layout: Layout, rows: np.ndarray | None) -> Layout:
    """The layout with them in its record, from which pictures, pages and files take them."""
    if rows is None:
        return layout
    graph = graph_of(layout.network)
    ranked = by_rank(layout)
    loss = Loss(
        rows=ranked[np.isin(ranked, rows)].tolist(),
        fragmentation=fragmentation(graph, rows),
        of_leaders=fragmentation(graph, ranked[: len(rows)]),
        of_none=fragmentation(graph, ranked[:0]),
    )
    return dataclasses.replace(layout, _record=record_of(layout)._replace(loss=loss))


def print_key_players(args: Namespace, layouts: list[Layout]) -> None:
    for number, layout in enumerate(layouts, 1):
        loss = record_of(layout).loss
        if loss is None:
            continue
        state = f" ({layout.network.title or f'state {number}'})" if layouts[1:] else ""
        print(printable(f"Key players{state}:"))
        for name in node_names(layout.network, loss.rows, args.names):
            print(f"  {name}")
        print(about_loss(layout))
