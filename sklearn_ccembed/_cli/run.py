"""The course of the ccembed command: read, fit, write."""

from argparse import Namespace

from .._base.kernels import announce_compiling
from .._base.runtime import thread_pool
from .checks import check_request
from .fitting import (
    compared_layouts,
    fit_layouts,
    report_choices,
    report_directions,
    report_sampling,
)
from .idle_flags import warn_of_idle_flags
from .inputs import read_inputs
from .losses import (
    before_and_after,
    check_losses,
    find_key_players,
    print_gains,
    print_key_players,
    with_gainers,
    with_key_players,
)
from .outputs import write_outputs


def run(args: Namespace) -> None:
    check_request(args)
    check_losses(args)
    announce_compiling(not args.quiet)
    networks = read_inputs(args)
    if args.without:
        networks = before_and_after(args, networks[0])
    warn_of_idle_flags(args, len(networks))
    players = [find_key_players(args, network) for network in networks]
    layouts = list(map(with_key_players, fit_layouts(args, networks), players))
    if args.without:
        layouts[1] = with_gainers(*layouts)
    compared = [with_key_players(x, players[0]) for x in compared_layouts(args, layouts[0])]
    for layout in (layouts[0], *compared):
        report_directions(args, layout)
    report_sampling(args, [*layouts, *compared])
    report_choices(args, layouts)
    print_key_players(args, layouts)
    if args.without:
        print_gains(args, *layouts)
    with thread_pool(args.n_jobs):
        write_outputs(args, layouts, compared)
