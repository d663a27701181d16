"""Reading what the command was given, and reporting on it."""

from argparse import Namespace
from collections.abc import Hashable
from functools import partial
from pathlib import Path
from typing import Any

from .._base.checks import list_some
from .._base.names import CENTRALITY_NAMES
from .._base.text import plural
from .._base.types import Features
from .._drawing.names import node_names
from .._input.convert import as_network
from .._input.listing import Options
from .._input.periods import split_by_time
from .._input.read import read_network
from .._input.tables.feature_files import graph_or_rows, holds_rows, read_features
from .._map.calls import table_options
from .._measures.transformers import graph_of
from .._network.build import largest_component
from .._network.container import Network, details, with_details
from .._network.variance import warn_of_deciding_columns
from .arguments import SAMPLES
from .checks import check_names, check_outputs, may_be_table
from .messages import report

_READING = (
    "format length strength node_table encoding header comments skip_rows decimal sheet member "
    "max_bytes directed bipartite repeats"
)
_OF_TABLES = ("header", "comments", "skip_rows", "decimal", "sheet", "member")


def read_inputs(args: Namespace) -> list[Network]:
    if args.features is not None:
        read = _read_features
    else:
        read = _read_either if may_be_table(args) else _read
    networks = [read(name, args) for name in args.files]
    for network in networks:
        check_names(network, args)
    if len(networks) > 1:
        return list(map(titled, networks, _period_names(args.files)))
    if not args.time:
        return networks
    states = split_by_time(
        networks[0], args.time, args.window, args.cumulative, date_format=args.date_format
    )
    check_outputs(args, len(states))
    report(args, f"Split into {plural(len(states), 'state')}: {list_some(x.title for x in states)}")
    return states


def titled(network: Network, title: str) -> Network:
    return with_details(network, details(network)._replace(title=title))


def _period_names(files: list[str]) -> list[str]:
    """What tells the files apart: their names, or else their folders, or else their order."""
    paths = [Path(name).absolute() for name in files]
    stems = [path.name.removesuffix(".gz") for path in paths]
    candidates = [[Path(stem).stem for stem in stems]]
    for folders in zip(*(path.parents for path in paths)):
        candidates.append([folder.name for folder in folders])
    candidates.append([f"{path.parent.name}/{path.name}" for path in paths])
    distinct = (names for names in candidates if len(set(names)) == len(paths))
    return next(distinct, [str(number) for number in range(1, len(paths) + 1)])


def _read(name: str, args: Namespace) -> Network:
    if name in SAMPLES:
        import networkx

        weights = {
            k: "weight" if (w := getattr(args, k)) is True else w for k in ("length", "strength")
        }
        network = as_network(
            getattr(networkx, SAMPLES[name])(),
            length=weights["length"],
            strength=weights["strength"],
            directed=args.directed,
            bipartite=args.bipartite,
            repeats=args.repeats,
        )
    else:
        options: dict[str, Any] = {key: getattr(args, key) for key in _READING.split()}
        columns = args.columns and tuple(int(c) if c.isdigit() else c for c in args.columns)
        network = read_network(name, delimiter=_delimiter(args), columns=columns, **options)
    notes = [f"Read {name}: {_counts(network)}"]
    if network.directed:
        notes[0] += ", directed"
    notes += [f"  {note}" for note in details(network).notes]
    notes += [f"  {note}" for note in _merging_notes(network)]
    if args.largest_component:
        network = largest_component(network)
        notes.append(f"  kept the largest component: {_counts(network)}")
    report(args, "\n".join(notes))
    return network


def _read_either(name: str, args: Namespace) -> Network:
    """A file that can only be a feature table is one, from here on."""
    is_table = partial(holds_rows, name, _table_format(args), args.encoding, args.max_bytes)
    network = graph_or_rows(name, partial(_read, name, args), is_table)
    if network is not None:
        return network
    args.features = []
    return _read_features(name, args)


def _table_format(args: Namespace) -> Options:
    return Options(delimiter=_delimiter(args), **{key: getattr(args, key) for key in _OF_TABLES})


def _read_features(name: str, args: Namespace) -> Network:
    compared = [name for name in args.compare or () if name not in CENTRALITY_NAMES]
    shown = [args.color, args.size, args.names, *compared, *(args.attributes or ())]
    asked = table_options(args.centrality, args.groups, shown, args.scale, args.missing or "auto")
    asked = asked._replace(chosen=args.features)
    network = read_features(name, asked, _table_format(args), args.encoding, args.max_bytes)
    table: Features = details(network).features
    counts = map(plural, table.shape, ("row", "feature"))
    report(args, "\n  ".join([f"Read {name}: {' of '.join(counts)}", *details(network).notes]))
    warn_of_deciding_columns(network)
    return network


def _delimiter(args: Namespace) -> str | None:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(args.delimiter, args.delimiter)


def _merging_notes(network: Network) -> list[str]:
    """What became of the listed edges that are no edge of the adjacency."""
    dropped = details(network).dropped
    arcs = details(network).arcs
    notes = []
    if dropped.repeats:
        notes.append(f"merged {plural(dropped.repeats, 'repeated or reversed edge')}")
    if dropped.self_loops:
        loops = plural(dropped.self_loops, "self-loop")
        if arcs is not None and arcs.strengths.diagonal().any():
            notes.append(f"kept {loops} only for measures that follow directions")
        else:
            notes.append(f"dropped {loops}")
    if dropped.zero_strength:
        notes.append(f"dropped {plural(dropped.zero_strength, 'zero-strength edge')}")
    return notes


def _counts(network: Network) -> str:
    counts = (network.n_nodes, network.n_edges, len(graph_of(network).components()))
    return ", ".join(map(plural, counts, ("node", "edge", "component")))


def nodes_named(names: list[str], networks: list[Network], attribute: str | None) -> list[Hashable]:
    """A node goes by its label, or by the name that a picture shows for it.

    A name that several nodes show means them all, and one that none shows is passed on.
    """
    if not names:
        return []
    by_name: dict[str, list[Hashable]] = {}
    by_label: dict[str, list[Hashable]] = {}
    for network in networks:
        for name, node in zip(
            node_names(network, range(network.n_nodes), attribute), network.nodes
        ):
            by_name.setdefault(name, []).append(node)
            by_label[str(node)] = [node]
    known = by_name | by_label
    return list(dict.fromkeys(node for name in names for node in known.get(name, [name])))
