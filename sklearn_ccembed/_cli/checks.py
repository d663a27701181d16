"""What the command refuses before the work starts."""

import os
from argparse import Namespace
from pathlib import Path

from .._base.checks import import_extra, list_some
from .._drawing.colors import to_rgba
from .._drawing.names import name_attribute
from .._measures.catalogue import CENTRALITIES
from .._network.container import Network
from .arguments import PICTURES, SAMPLES, SUFFIXES

_OF_NETWORKS = (
    "format", "node-table", "length", "strength", "directed", "bipartite", "repeats", "time",
    "columns", "largest-component", "edge-color", "edge-width", "edge-labels", "arrows",
)  # fmt: skip


def numbered(output: Path, count: int) -> list[Path]:
    if count == 1:
        return [output]
    return [output.with_stem(f"{output.stem}-{k + 1:0{len(str(count))}}") for k in range(count)]


def check_request(args: Namespace) -> None:
    """Refuse now what would otherwise fail after a long fit."""
    for flag, method in (("smoothness", "mds"), ("n_hops", "lle")):
        if getattr(args, flag) is not None and args.method != method:
            raise ValueError(f"--{flag.replace('_', '-')} needs --method {method}.")
    if args.focus and args.centrality:
        raise ValueError("--focus and --centrality both set the rings. Give one.")
    if args.uncertainty is not None and not 0 <= args.uncertainty < 1:
        raise ValueError(
            f"--uncertainty is the share of the edges to drop, from 0 to below 1, but is "
            f"{args.uncertainty:g}. For a tenth, give 0.1."
        )
    if not 10 <= args.dpi <= 2400:
        raise ValueError(f"--dpi must be from 10 to 2400, but is {args.dpi}.")
    if args.time and args.files[1:]:
        raise ValueError(f"--time splits one file, but {len(args.files)} were given.")
    if not args.time and (args.window or args.cumulative or args.date_format):
        raise ValueError("--window, --cumulative and --date-format need --time COLUMN.")
    if args.compare and (args.time or args.files[1:]):
        raise ValueError("--compare takes one network, not a sequence. Leave one of the two out.")
    suffixes = {Path(name).suffix.lower() for name in args.output}
    if args.attributes and ".html" not in suffixes:
        raise ValueError("--attributes is for a page. Add -o page.html.")
    if args.compare and not suffixes & {".html", ".csv"}:
        raise ValueError("--compare is for a page or a table. Add -o page.html or -o results.csv.")
    if args.features is None and (args.scale or args.missing):
        args.features = []  # Only a feature table has these options.
    if args.features is not None:
        _check_features(args)
    check_outputs(args, len(args.files))


def may_be_table(args: Namespace) -> bool:
    """Whether the command would do as well with --features."""
    flags = (*_OF_NETWORKS, "without", "key-players")
    return len(args.files) == 1 and not any(getattr(args, x.replace("-", "_")) for x in flags)


def _check_features(args: Namespace) -> None:
    if args.files[1:] or args.files[0] in SAMPLES:
        raise ValueError(f"--features takes one table in a file, but got {list_some(args.files)}.")
    if given := [f"--{flag}" for flag in _OF_NETWORKS if getattr(args, flag.replace("-", "_"))]:
        raise ValueError(
            f"--features reads a table of points, which has no edges. Leave out {', '.join(given)}."
        )


def check_outputs(args: Namespace, n_states: int) -> None:
    inputs = [Path(name).resolve() for name in [*args.files, args.node_table] if name]
    for output in map(Path, args.output):
        suffix = output.suffix.lower()
        if suffix not in SUFFIXES:
            raise ValueError(f"OUT must end in one of {' '.join(SUFFIXES)}, but is {output}.")
        if output.is_dir() or not os.access(output.resolve().parent, os.W_OK):
            raise ValueError(
                f"Cannot write {output}: it needs a folder that exists and is writable."
            )
        if any(path.resolve() in inputs for path in numbered(output, n_states)):
            raise ValueError(f"Writing {output} would replace an input. Choose another name.")
        if suffix == ".html" and args.n_components == 3:
            raise ValueError("An HTML page is flat. Leave --n-components out, or write a PNG.")
        if args.edges == "bundled" and args.n_components == 3:
            raise ValueError("Bundles are flat. Leave --n-components or --edges out.")
        if suffix in PICTURES:
            import_extra("matplotlib", "plot", f"Writing {suffix}")


def check_names(network: Network, args: Namespace) -> None:
    present = list_some(network.node_attributes, 10) or "no attribute"
    for flag, given, known in (
        ("compare", args.compare, CENTRALITIES),
        ("attributes", args.attributes, ["all", *network.edge_attributes]),
    ):
        if unknown := [
            name for name in given or () if name not in (*known, *network.node_attributes)
        ]:
            raise ValueError(
                f"--{flag} must be {list_some(known, 20)} or a node attribute, but got "
                f"{list_some(unknown)}. The nodes have: {present}."
            )
    name_attribute(network, args.names)
    for flag in ("color", "size"):
        name = getattr(args, flag)
        if name not in (None, "centrality", "degree", "stress", *network.node_attributes):
            raise ValueError(
                f"--{flag} must name a node attribute, 'centrality' or 'degree', or be 'stress', "
                f"but got {name!r}. The nodes have: {present}."
            )
    for flag in ("edge_color", "edge_width"):
        name = getattr(args, flag)
        if name not in (None, *network.edge_attributes) and not (
            flag == "edge_color" and to_rgba(name)
        ):
            raise ValueError(
                f"--{flag.replace('_', '-')} must name an edge attribute, "
                f"but got {name!r}. The edges "
                f"have: {list_some(network.edge_attributes, 10) or 'no attribute'}."
            )
