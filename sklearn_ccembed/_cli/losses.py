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
from .._network.container import Network
from .._result.layout import Layout, name_of_values, record_of, shows_distances
from .._result.record import Loss
from .checks import check_outputs
from .inputs import nodes_named, titled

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
    return [titled(network, f"With {names}"), titled(after, f"Without {names}")]


def with_gainers(before: Layout, after: Layout) -> Layout:
    """The later layout, with the nodes whose values rose most in its record."""
    if shows_distances(after):  # A loss shortens no path.
        return after
    old, new = _comparable_values(before, after)
    return dataclasses.replace(after, _record=record_of(after)._replace(gainers=_rising(old, new)))


def _comparable_values(before: Layout, after: Layout) -> tuple[np.ndarray, np.ndarray]:
    """The remaining nodes' old and new values, both in the units of the first picture.

    Some measures are divided by the number of nodes, or of pairs. Those would rise for every node,
    only because fewer remain.
    """
    n_old = before.network.n_nodes
    n_new = after.network.n_nodes
    per_node = (n_new - 1) / (n_old - 1)
    factors = {
        "closeness": per_node,
        "betweenness": per_node * (n_new - 2) / max(n_old - 2, 1),
        "pagerank": n_new / n_old,  # It sums to 1.
        "katz": np.sqrt(n_new / n_old),  # Its squares do.
    }
    old_rows = matching_rows(before.network.nodes, after.network.nodes)
    old = before.centrality[old_rows] * abs(before.scale.unit)
    new = after.centrality * abs(after.scale.unit)
    return old, new * factors.get(record_of(after).measure or "", 1)


def _rising(old: np.ndarray, new: np.ndarray) -> list[int]:
    """The rows that rose most."""
    gains = new - old
    rows = np.argsort(-gains, kind="stable")[:_GAINS_LISTED]
    return rows[gains[rows] > _LEAST_GAIN * np.abs([old, new]).max()].tolist()


def print_gains(args: Namespace, before: Layout, after: Layout) -> None:
    title = after.network.title
    old_pieces, new_pieces = (graph_of(x.network).components() for x in (before, after))
    if len(new_pieces) != len(old_pieces):
        print(
            printable(
                f"{title}, the network is in {plural(len(new_pieces), 'piece')}, where it was in "
                f"{len(old_pieces):,}. The largest has {plural(len(new_pieces[0]), 'node')}, where "
                f"it had {len(old_pieces[0]):,}."
            )
        )
    if shows_distances(after):
        print(printable(f"{title}, no node can come nearer to the focus."))
        return
    old, new = _comparable_values(before, after)
    old_rows = matching_rows(before.network.nodes, after.network.nodes)
    old_ranks = centrality_ranks(before.centrality)[old_rows]
    new_ranks = centrality_ranks(after.centrality)
    for verb, rows in (("gain", _rising(old, new)), ("lose", _rising(new, old))):
        if not rows:
            print(printable(f"{title}, no node {verb}s in {name_of_values(after)}."))
            continue
        print(printable(f"{title}, these {verb} most in {name_of_values(after)}:"))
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
