"""The course of the ccembed command: read, report, fit, write."""

import dataclasses
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from .._base.atomic import replacing
from .._base.checks import import_extra, list_some
from .._base.text import plural, printable
from .._drawing.colors import THEMES, to_rgba
from .._drawing.names import node_names
from .._drawing.page import write_html
from .._drawing.picture.plot import new_axes, plot_embedding
from .._drawing.style import StyleOptions
from .._estimators.base import RadialEmbedding
from .._estimators.lle import CentralityLLE
from .._estimators.mds import CentralityMDS
from .._estimators.sequence import embed_sequence
from .._layout import Layout
from .._map.choices import fit_maps
from .._measures.base import graph_of
from .._measures.centrality import FocusCentrality, along_arrows
from .._network.build import largest_component
from .._network.convert import as_network
from .._network.network import Network, details, has_one_way_edges
from .._network.periods import split_by_time
from .._reading.read import read_network
from .._writing.write import write_layout
from .arguments import PICTURES, SAMPLES, SUFFIXES, build_parser

_READING = (
    "format length strength node_table encoding header comments skip_rows decimal sheet member "
    "max_bytes directed bipartite repeats"
)
_LAYOUT = "centrality dissimilarity radius smoothness n_hops n_components min_separation stability"


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    args = build_parser().parse_args(argv)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _say(f"ccembed: warning: {message}")
        try:
            _run(args)
        except KeyboardInterrupt:
            _say("ccembed: interrupted")
            return 130
        except OSError as error:
            named = error.filename and error.strerror
            _say(f"ccembed: error: {f'{error.filename}: {error.strerror}' if named else error}")
            return 1
        except Exception as error:
            _say(f"ccembed: error: {str(error) or type(error).__name__}")
            return 1
    return 0


def _say(text: str) -> None:
    # Messages quote files, whose control characters a terminal would act on.
    print(printable(text), file=sys.stderr)


def _run(args: Namespace) -> None:
    _check_request(args)
    networks = [_read(name, args) for name in args.files]
    for network in networks:
        _check_styles(network, args)
    if args.time:
        networks = split_by_time(
            networks[0], args.time, args.window, args.cumulative, date_format=args.date_format
        )
        _check_outputs(args, len(networks))
        if not args.quiet:
            _say(
                f"Split into {plural(len(networks), 'state')}, from "
                f"{networks[0].title} to {networks[-1].title}"
            )
    only_drawn = all(Path(name).suffix.lower() in (*PICTURES, ".html") for name in args.output)
    if args.style is None and not only_drawn and not args.quiet:
        _say(
            "This is the plain layout. --style map gives communities and rings that fill the disc."
        )
    args.style = args.style or ("map" if only_drawn else "plain")
    fits = _fit(args, networks)
    _report_directions(args, fits[0])
    for output in map(Path, args.output):
        if output.suffix.lower() == ".html":
            names = (
                [x.network.title or "" for x in fits]
                if args.time
                else [Path(name).name for name in args.files]
            )
            named = dict(zip(names, fits)) if len(set(names)) == len(names) else fits
            write_html(named, output, title=args.title or (None if names[1:] else names[0]))
            paths = [output]
        else:
            paths = _numbered(output, len(fits))
            for fit, path in zip(fits, paths):
                if path.suffix.lower() in PICTURES:
                    _write_picture(fit, path, args)
                else:
                    write_layout(fit, path)
        if not args.quiet:
            _say(f"Wrote {', '.join(map(str, paths))}")


def _numbered(output: Path, count: int) -> list[Path]:
    if count == 1:
        return [output]
    return [output.with_stem(f"{output.stem}-{k + 1:0{len(str(count))}}") for k in range(count)]


def _check_request(args: Namespace) -> None:
    """Refuse now what would otherwise fail after a long fit."""
    for flag, method in (("smoothness", "mds"), ("n_hops", "lle")):
        if getattr(args, flag) is not None and args.method != method:
            raise ValueError(f"--{flag.replace('_', '-')} needs --method {method}.")
    if args.focus and args.centrality:
        raise ValueError("--focus and --centrality both set the rings. Give one.")
    if not 10 <= args.dpi <= 2400:
        raise ValueError(f"--dpi must be from 10 to 2400, but is {args.dpi}.")
    if args.time and args.files[1:]:
        raise ValueError(f"--time splits one file, but {len(args.files)} were given.")
    if not args.time and (args.window or args.cumulative or args.date_format):
        raise ValueError("--window, --cumulative and --date-format need --time COLUMN.")
    _check_outputs(args, len(args.files))


def _check_outputs(args: Namespace, n_states: int) -> None:
    inputs = [Path(name).resolve() for name in [*args.files, args.node_table] if name]
    for output in map(Path, args.output):
        suffix = output.suffix.lower()
        if suffix not in SUFFIXES:
            raise ValueError(f"OUT must end in one of {' '.join(SUFFIXES)}, but is {output}.")
        if output.is_dir() or not os.access(output.resolve().parent, os.W_OK):
            raise ValueError(
                f"Cannot write {output}: it needs a folder that exists and is writable."
            )
        if any(path.resolve() in inputs for path in _numbered(output, n_states)):
            raise ValueError(f"Writing {output} would replace an input. Choose another name.")
        if suffix == ".html" and args.n_components == 3:
            raise ValueError("An HTML page is flat. Leave --n-components out, or write a PNG.")
        if args.edges == "bundled" and args.n_components == 3:
            raise ValueError("Bundles are flat. Leave --n-components or --edges out.")
        if suffix in PICTURES:
            import_extra("matplotlib", "plot", f"Writing {suffix}")


def _check_styles(network: Network, args: Namespace) -> None:
    for flag in ("color", "size"):
        name = getattr(args, flag)
        if name not in (None, "centrality", "degree", *network.node_attributes):
            raise ValueError(
                f"--{flag} must name a node attribute, 'centrality' or 'degree', but got {name!r}. "
                f"The nodes have: {list_some(network.node_attributes, 10) or 'no attribute'}."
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


def _report_directions(args: Namespace, layout: Layout) -> None:
    name = layout.centrality_name
    if args.quiet or not has_one_way_edges(layout.network):
        return
    if name.startswith("directed "):
        _say(f"The {name.removeprefix('directed ')} follows the arrows.")
    elif along_arrows(name):
        _say(f"The {name} ignored the edges' directions. With --directed it follows them.")
    elif name in ("degree", "markov", "core number"):
        _say(f"The {name} ignored the edges' directions. in_degree and out_degree follow them.")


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
        delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(args.delimiter, args.delimiter)
        columns = args.columns and tuple(int(c) if c.isdigit() else c for c in args.columns)
        network = read_network(name, delimiter=delimiter, columns=columns, **options)
    notes = [f"Read {name}: {_counts(network)}{', directed' * network.directed}"]
    notes += [f"  {note}" for note in details(network).notes]
    dropped = details(network).dropped
    for count, verb, noun in (
        (dropped.repeats, "merged", "repeated or reversed edge"),
        (dropped.self_loops, "dropped", "self-loop"),
        (dropped.zero_strength, "dropped", "zero-strength edge"),
    ):
        if count:
            notes.append(f"  {verb} {plural(count, noun)}")
    if args.largest_component:
        network = largest_component(network)
        notes.append(f"  kept the largest component: {_counts(network)}")
    if not args.quiet:
        _say("\n".join(notes))
    return network


def _counts(network: Network) -> str:
    counts = (network.n_nodes, network.n_edges, len(graph_of(network).components()))
    return ", ".join(map(plural, counts, ("node", "edge", "component")))


def _fit(args: Namespace, networks: list[Network]) -> list[Layout]:
    groups = args.groups
    if groups == "none" and groups not in networks[0].node_attributes:
        groups = None
    estimator = _estimator(args, networks[0])
    if args.style == "map":
        chosen = "method_given" in args or args.n_components == 3
        chosen = chosen or args.smoothness is not None or args.n_hops is not None
        estimator.set_params(radius=args.radius or "auto")
        auto = args.groups is None and args.n_components != 3
        return fit_maps(list(networks), estimator, "auto" if auto else groups, chosen)
    estimator.set_params(groups=groups)
    fits = embed_sequence(estimator, networks) if networks[1:] else [estimator.fit(networks[0])]
    return [dataclasses.replace(fit.layout_, style="plain") for fit in fits]


def _estimator(args: Namespace, network: Network) -> RadialEmbedding:
    settings = {key: value for key in _LAYOUT.split() if (value := getattr(args, key)) is not None}
    if args.directed and (twin := along_arrows(args.centrality or "closeness")):
        settings["centrality"] = twin
    if args.focus:
        shown = node_names(network, np.arange(network.n_nodes))
        by_name = dict(zip(shown, network.nodes)) | {str(node): node for node in network.nodes}
        settings["centrality"] = FocusCentrality([by_name.get(name, name) for name in args.focus])
    verbose = not args.quiet and sys.stderr.isatty() and find_spec("tqdm") is not None
    cls = CentralityMDS if args.method == "mds" else CentralityLLE
    return cls(random_state=args.seed, n_jobs=args.n_jobs, verbose=verbose, **settings)


def _styles(args: Namespace, layout: Layout) -> StyleOptions:
    by_group = layout.style == "plain" and layout.groups is not None
    return {
        "color": args.color or (layout.groups_name if by_group else None),
        "size": args.size,
        "labels": "auto" if args.labels is None else args.labels,
        "edges": not args.no_edges and (args.edges or True),
        "edge_color": args.edge_color,
        "edge_width": args.edge_width,
        "arrows": args.arrows,
        "theme": args.theme,
    }


def _write_picture(layout: Layout, path: Path, args: Namespace) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    from .._drawing.picture.text import literal

    figure = Figure()
    ax = plot_embedding(
        layout, new_axes(figure, layout.positions.shape[1], layout.style), **_styles(args, layout)
    )
    if args.title:
        ax.set_title(
            printable(": ".join(filter(None, (args.title, layout.network.title)))),
            color=THEMES[args.theme or "light"].ink,
            **literal(args.title),
        )
    # Names stay text that can be searched and edited.
    editable: Any = {"svg.fonttype": "none", "pdf.fonttype": 42}
    with matplotlib.rc_context(editable), replacing(path) as stream:
        figure.savefig(stream, format=path.suffix[1:].lower(), dpi=args.dpi, bbox_inches="tight")
