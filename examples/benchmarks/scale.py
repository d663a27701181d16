"""A million nodes beside a tenth as many, reading beside networkx, and two cores. Needs Linux.

python examples/benchmarks/scale.py DATA [--only million reading cores]
"""

import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import networkx as nx
from common import Targets, least_times, measured, network_file, parser, synthetic
from scipy import sparse

import sklearn_ccembed as cc

ESTIMATORS = ("CentralityMDS", "CentralityLLE")
KINDS = ("preferential attachment", "grid")


def fit_alone(name: str, path: str) -> tuple[float, float]:
    """The seconds and peak GB of a fit in its own process. The first of two runs may compile."""
    setup = (
        "import sklearn_ccembed as cc; from scipy import sparse; "
        f"X = cc.as_network(sparse.load_npz({path!r})); model = cc.{name}(n_jobs=2, random_state=0)"
    )
    seconds, peak, _ = min(measured(setup, "model.fit(X)") for _ in range(2))
    return seconds, peak


def million(data: Path, targets: Targets) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for kind in KINDS:
            paths = [f"{folder}/{n}.npz" for n in (10**5, 10**6)]
            for n, path in zip((10**5, 10**6), paths):
                sparse.save_npz(path, synthetic(kind, n).adjacency, compressed=False)
            for name in ESTIMATORS:
                (for_a_tenth, _), (seconds, peak) = (fit_alone(name, path) for path in paths)
                what = f"{name}, {kind}: {seconds:.1f} s / {for_a_tenth:.1f} s for a tenth"
                targets.check(what, seconds / for_a_tenth, most=15)
                targets.check("  peak memory, GB", peak, most=2)


def reading(data: Path, targets: Targets) -> None:
    for name, peer in (
        ("p2p-Gnutella31.txt", nx.read_edgelist),
        ("wikipedia-math.graphml.gz", nx.read_graphml),
    ):
        runs = [partial(read, network_file(data, name)) for read in (cc.read_network, peer)]
        ours, theirs = least_times(runs, 3)
        targets.check(f"{name}: {ours:.2f} s / networkx's {theirs:.2f} s", ours / theirs, most=1)


def side_by_side(fits: tuple[Callable[[cc.Network], object], ...], *networks: cc.Network) -> None:
    with ThreadPoolExecutor(len(fits)) as pool:
        list(pool.map(lambda fit, network: fit(network), fits, networks))


def cores(data: Path, targets: Targets) -> None:
    networks = {kind: synthetic(kind, 200_000) for kind in KINDS}
    coauthors = cc.read_network(network_file(data, "CA-GrQc.txt"))
    for what, network in {"CA-GrQc": coauthors, **networks}.items():
        for name in ESTIMATORS:
            one, twin, two = (getattr(cc, name)(n_jobs=k, random_state=0).fit for k in (1, 1, 2))
            pair = partial(side_by_side, (one, twin), network, network)
            times = least_times([partial(one, network), partial(two, network), pair], 5)
            apart = 2 * times[0] / times[2]
            targets.check(
                f"{name}, {what}: {times[0]:.2f} s / {times[1]:.2f} s (two fits {apart:.2f})",
                times[0] / times[1],
                least=round(min(1.5, 0.8 * apart), 2),
            )


def main() -> None:
    parts = {part.__name__: part for part in (million, reading, cores)}
    arguments = parser(__doc__)
    arguments.add_argument("--only", nargs="+", choices=parts, default=parts)
    args, targets = arguments.parse_args(), Targets()
    for name in args.only:
        parts[name](args.data, targets)
    targets.exit()


if __name__ == "__main__":
    main()
