"""Each pass of the layout, switched off in turn: it must beat noise, and no placebo may.

python examples/benchmarks/passes.py DATA [--only NAME | --placebos]

The passes are listed in switches/, and switches/judge.py has the rule.
"""

from functools import cache, partial
from pathlib import Path

import networkx as nx
from common import Targets, load, parser
from switches import GRAPHS, SWITCHES, Switch, Trials
from switches.placebos import placebos_for


@cache
def real_graph(data: Path, name: str) -> nx.Graph:
    return nx.from_scipy_sparse_array(load(data, name).adjacency)


def graph_of(data: Path, kind: str, seed: int) -> nx.Graph:
    """A generated graph changes with the seed, and a real one is the same for all."""
    return GRAPHS[kind](seed) if kind in GRAPHS else real_graph(data, kind)


def beats_noise(trials: Trials, name: str, switch: Switch) -> bool:
    """Print the verdict for each kind of graph, up to the first on which there is a gain."""
    for kind in switch.graphs:
        verdict = trials.verdict(switch, kind)
        print(
            f"{name:<44}{switch.figure.__name__:<23}{kind:<23}"
            f"{verdict.gain:+7.1%} ±{verdict.error:5.1%} in {verdict.n_trials:2} trials:",
            "a gain" if verdict.beats_noise else "no clear gain",
            flush=True,
        )
        if verdict.beats_noise:
            return True
    return False


def main() -> None:
    arguments = parser(__doc__)
    part = arguments.add_mutually_exclusive_group()
    part.add_argument("--only", action="append", choices=SWITCHES, metavar="NAME")
    part.add_argument("--placebos", action="store_true", help="judge the placebos alone")
    args = arguments.parse_args()
    trials = Trials(partial(graph_of, args.data))
    targets = Targets()
    if not args.placebos:
        names = args.only or SWITCHES
        failed = [name for name in names if not beats_noise(trials, name, SWITCHES[name])]
        targets.check(f"Passes that do not beat noise: {failed}", len(failed), most=0)
    if not args.only:
        placebos = placebos_for(SWITCHES.values())
        passed = [name for name in placebos if beats_noise(trials, name, placebos[name])]
        targets.check(f"Placebos that beat noise: {passed}", len(passed), most=0)
    targets.exit()


if __name__ == "__main__":
    main()
