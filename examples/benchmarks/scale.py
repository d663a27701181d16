"""A million nodes and the web graph beside the released package, and the second core. Needs Linux.

python examples/benchmarks/scale.py DATA [--only million web cores]
"""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from common import Targets, least_times, measured, parser, released, synthetic
from scipy import sparse

import sklearn_ccembed as cc

ESTIMATORS = ("CentralityMDS", "CentralityLLE")
KINDS = ("preferential attachment", "grid")
IMPORTS = "import sklearn_ccembed as cc; from scipy import sparse; cc.CentralityMDS; "


def both(setup: str, statement: str, release: str) -> np.ndarray:
    """Today's figures and the release's: the least of two runs, of which the first may compile."""
    runs = [
        [measured(IMPORTS + setup, statement, **path) for path in ({}, {"PYTHONPATH": release})]
        for _ in range(2)
    ]
    return np.min(runs, axis=0)


def million(data: Path, targets: Targets) -> None:
    with released() as release, tempfile.TemporaryDirectory() as folder:
        for kind in KINDS:
            sparse.save_npz(f"{folder}/a.npz", synthetic(kind, 10**6).adjacency, compressed=False)
            for name in ESTIMATORS:
                setup = (
                    f"X = cc.as_network(sparse.load_npz('{folder}/a.npz')); "
                    f"fit = cc.{name}(n_jobs=2, random_state=0); check = lambda: fit.stress_"
                )
                ours, theirs = both(setup, "fit.fit(X)", release)
                what = f"{name}, {kind}, two threads: {ours[0]:.1f} s / {theirs[0]:.1f} s"
                targets.check(what, ours[0] / theirs[0], most=0.5)
                targets.check("  stress / the release's", ours[2] / theirs[2], most=1.01)
                targets.check("  peak memory, GB", ours[1], most=2)


def web(data: Path, targets: Targets) -> None:
    gnutella, graph = (str(data / name) for name in ("p2p-Gnutella31.txt", "NDwww.zip"))
    with released() as release:
        for what, statement in (
            ("reading Gnutella-31", f"cc.read_network({gnutella!r})"),
            (
                "reading and fitting the web graph",
                f"cc.CentralityMDS(random_state=0).fit(cc.read_network({graph!r}))",
            ),
        ):
            ours, theirs = both("", statement, release)
            targets.check(
                f"{what}: {ours[0]:.1f} s / {theirs[0]:.1f} s", ours[0] / theirs[0], most=1.25
            )
            targets.check(
                f"  {ours[1]:.2f} GB / {theirs[1]:.2f} GB", ours[1] / theirs[1], most=1.25
            )


def cores(data: Path, targets: Targets) -> None:
    networks = {kind: synthetic(kind, 200_000) for kind in KINDS}
    for what, network in {"CA-GrQc": cc.read_network(data / "CA-GrQc.txt"), **networks}.items():
        for name in ESTIMATORS:
            one, twin, two = (getattr(cc, name)(n_jobs=k, random_state=0).fit for k in (1, 1, 2))
            with ThreadPoolExecutor(2) as pool:

                def pair(fits: tuple = (one, twin), network: cc.Network = network) -> None:
                    list(pool.map(lambda fit: fit(network), fits))

                times = least_times([partial(one, network), partial(two, network), pair], 5)
            apart = 2 * times[0] / times[2]
            targets.check(
                f"{name}, {what}: {times[0]:.2f} s / {times[1]:.2f} s (two fits {apart:.2f})",
                times[0] / times[1],
                least=round(min(1.5, 0.8 * apart), 2),
            )


def main() -> None:
    parts = {part.__name__: part for part in (million, web, cores)}
    arguments = parser(__doc__)
    arguments.add_argument("--only", nargs="+", choices=parts, default=parts)
    args, targets = arguments.parse_args(), Targets()
    for name in args.only:
        parts[name](args.data, targets)
    targets.exit()


if __name__ == "__main__":
    main()
