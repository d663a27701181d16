"""The first fit after installing, which compiles, beside that of an earlier release. Needs Unix.

python examples/benchmarks/first_fit.py DATA RELEASE

RELEASE is a checkout of fcc2784. The figures are CPU seconds of a whole process, imports included.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from common import parser

import sklearn_ccembed

KARATE = "import networkx as nx, sklearn_ccembed as cc; cc.{}().fit(nx.karate_club_graph())"
DIGITS = (
    "import sklearn_ccembed as cc; from sklearn.datasets import load_digits; "
    "cc.CentralityMap().fit(load_digits().data)"
)
TARGET = 0.6


def cpu_seconds(arguments: list[str], source: Path, cache: str) -> float:
    """Run Python in the cache folder, with the package that lies in source."""
    environment = os.environ | {"PYTHONPATH": str(source), "NUMBA_CACHE_DIR": cache}
    before = os.times()
    subprocess.run([sys.executable, *arguments], env=environment, cwd=cache, check=True)
    after = os.times()
    user = after.children_user - before.children_user
    return user + after.children_system - before.children_system


def first_and_later(arguments: list[str], source: Path) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as cache:
        return cpu_seconds(arguments, source, cache), cpu_seconds(arguments, source, cache)


def main() -> None:
    options = parser(__doc__)
    options.add_argument("release", type=Path, help="the folder that holds the earlier release")
    args = options.parse_args()
    network = str(args.data.resolve() / "CA-GrQc.txt")
    jobs = {
        "MDS of karate": ["-c", KARATE.format("CentralityMDS")],
        "CA-GrQc to PNG": ["-m", "sklearn_ccembed", network, "-q", "-o", "map.png"],
        "LLE of karate": ["-c", KARATE.format("CentralityLLE")],
        "Map of the digits": ["-c", DIGITS],
    }
    print(f"{'':20}{'first':>8}{'release':>8}{'ratio':>8}{'later':>8}{'release':>8}")
    for name, arguments in jobs.items():
        first, later = first_and_later(arguments, Path(sklearn_ccembed.__file__).parents[1])
        old_first, old_later = first_and_later(arguments, args.release.resolve())
        ratio = first / old_first
        verdict = "" if ratio <= TARGET else f"  misses {TARGET}"
        figures = f"{first:8.1f}{old_first:8.1f}{ratio:8.2f}{later:8.1f}{old_later:8.1f}"
        print(f"{name:20}{figures}{verdict}", flush=True)


if __name__ == "__main__":
    main()
