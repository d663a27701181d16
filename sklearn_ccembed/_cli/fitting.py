"""From the flags to layouts."""

import dataclasses
import sys
from argparse import Namespace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from .._base.text import printable
from .._drawing.names import node_names
from .._fit.estimator import RadialEmbedding
from .._fit.sequence import embed_sequence
from .._lle.estimator import CentralityLLE
from .._map.compare import on_other_rings
from .._map.estimator import CentralityMap
from .._mds.estimator import CentralityMDS
from .._measures.catalogue import CENTRALITIES, LATER_NAMES, directed_twin, shown_name
from .._measures.centrality import FocusCentrality
from .._measures.resampled import ResampledCentrality
from .._measures.transformers import BaseCentrality
from .._network.container import Network, has_one_way_edges
from .._result.layout import Layout, explain_layout, record_of
from .._result.wording import note_on_sampling
from .arguments import PICTURES
from .messages import report, say

# The flags that are parameters of the same name: of every estimator, and of one solver.
_SHARED_FLAGS = ("dissimilarity", "radius", "n_components", "min_separation", "stability")
_SOLVER_FLAGS = ("smoothness", "n_hops")


def fit_layouts(args: Namespace, networks: list[Network]) -> list[Layout]:
    style = _style(args)
    if args.style is None and style == "plain":
        report(args, "This is the plain layout. --style map adds communities and fills the disc.")
    estimator = _estimator(args, networks[0])
    if len(networks) > 1:
        fits = embed_sequence(estimator, networks)
    else:
        fits = [estimator.fit(networks[0])]
    return [dataclasses.replace(fit.layout_, style=style) for fit in fits]


def compared_layouts(args: Namespace, layout: Layout) -> list[Layout]:
    layouts = []
    for name in args.compare or ():
        measure = _resampled(args, _measure(args, name, layout.network))
        estimator = _estimator(args, layout.network).set_params(centrality=measure)
        layouts.append(on_other_rings(layout, estimator))
    return layouts


def _style(args: Namespace) -> str:
    if args.style is not None:
        return args.style
    if args.features is not None:
        return "map"
    # With a page, the plain layout stays the default, since scripts rely on its coordinates.
    if args.compare and not any(name.lower().endswith(".html") for name in args.output):
        return "map"  # A table of results has the groups.
    only_drawn = all(Path(name).suffix.lower() in (*PICTURES, ".html") for name in args.output)
    return "map" if only_drawn else "plain"


def _estimator(args: Namespace, network: Network) -> RadialEmbedding:
    solver_settings = _given(args, _SOLVER_FLAGS)
    method = CentralityMDS if args.method == "mds" else CentralityLLE
    solver = method(**solver_settings)
    # --method has a default, so the parser notes whether the user gave it.
    names_solver = "method_given" in args or bool(solver_settings)
    estimator: RadialEmbedding
    if _style(args) == "plain":
        estimator = solver
    elif names_solver or args.n_components == 3:
        estimator = CentralityMap(method=solver)
    else:
        estimator = CentralityMap()

    settings = _given(args, _SHARED_FLAGS)
    if args.groups == "none" and "none" not in network.node_attributes:
        settings["groups"] = None
    elif args.groups is not None:
        settings["groups"] = args.groups
    if args.focus:
        settings["centrality"] = _focus(args.focus, network, args.names)
    else:
        settings["centrality"] = _measure(args, args.centrality or "closeness", network)
    settings["centrality"] = _resampled(args, settings["centrality"])
    verbose = not args.quiet and sys.stderr.isatty() and find_spec("tqdm") is not None
    estimator.set_params(random_state=args.seed, n_jobs=args.n_jobs, verbose=verbose, **settings)
    return estimator


def _given(args: Namespace, flags: tuple[str, ...]) -> dict[str, Any]:
    return {flag: getattr(args, flag) for flag in flags if getattr(args, flag) is not None}


def _measure(args: Namespace, name: str, network: Network) -> BaseCentrality | str:
    """A centrality follows --directed and --exact if it can."""
    if name in LATER_NAMES and name in network.node_attributes:
        if args.uncertainty is not None:
            raise ValueError(
                f"--uncertainty needs a centrality that is computed from the graph, but {name!r} "
                "is a node attribute here. Rename that, or leave --uncertainty out."
            )
        return name
    measure = directed_twin(name) if args.directed else None
    if args.exact and name in CENTRALITIES and "n_sources" in CENTRALITIES[name]().get_params():
        measure = (measure or CENTRALITIES[name]()).set_params(n_sources=None)
    return measure or name


def _resampled(args: Namespace, measure: BaseCentrality | str) -> BaseCentrality | str:
    if args.uncertainty is None:
        return measure
    return ResampledCentrality(measure, drop=args.uncertainty, random_state=args.seed)


def _focus(names: list[str], network: Network, attribute: str | None) -> FocusCentrality:
    """A node goes by its label, or by the name that a picture shows for it."""
    shown = node_names(network, np.arange(network.n_nodes), attribute)
    by_name = dict(zip(shown, network.nodes)) | {str(node): node for node in network.nodes}
    return FocusCentrality([by_name.get(name, name) for name in names])


def report_directions(args: Namespace, layout: Layout) -> None:
    record = record_of(layout)
    if args.quiet or record.measure is None or not has_one_way_edges(layout.network):
        return
    name = shown_name(record.measure, directed=False)
    if record.directed:
        say(f"The {name} follows the arrows.")
    elif directed_twin(record.measure) is not None:
        say(f"The {name} ignored the edges' directions. With --directed it follows them.")
    elif record.measure in ("degree", "markov", "core_number"):
        say(f"The {name} ignored the edges' directions. in_degree and out_degree follow them.")


def report_sampling(args: Namespace, layouts: list[Layout]) -> None:
    """Once for each centrality. A CSV file has no other way to say it."""
    notes = {
        printable(layout.centrality_name): note_on_sampling(record_of(layout))
        for layout in layouts
        if record_of(layout).is_sampled
    }
    for name, note in notes.items():
        report(args, f"The {name} is sampled. {note} --exact computes all exactly.")


def report_choices(args: Namespace, layouts: list[Layout]) -> None:
    """Print all choices if asked to. Otherwise only say where communities were found wanting."""
    if not args.explain:
        if layouts[0].note:
            report(args, f"{layouts[0].note} --explain tells more.")
        return
    for number, layout in enumerate(layouts, 1):
        if len(layouts) > 1:
            print(printable(f"{layout.network.title or f'State {number}'}:"))
        print(explain_layout(layout, "none" if args.no_edges else args.edges or "auto"))
