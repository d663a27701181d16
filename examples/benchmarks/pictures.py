"""The whole command: the map beside the plain style and LaNet-vi, and starting up. Needs Linux.

python examples/benchmarks/pictures.py DATA
"""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from common import Targets, least_times, measured, network_file, parser, run_command

CCEMBED, LANET = (Path(sys.executable).with_name(name) for name in ("ccembed", "lanet-vi"))
GRAPHS = ["CA-GrQc.txt", "Erdos02.net", "p2p-Gnutella31.txt", "NDwww.zip"]
# At most this share of LaNet-vi's time.
AGAINST_LANET = {"CA-GrQc.txt": 1.3, "p2p-Gnutella24.txt": 1.0, "p2p-Gnutella31.txt": 0.5}


def compare(targets: Targets, what: str, commands: list[list], most: float, repeat: int) -> None:
    runs = [partial(subprocess.run, command, capture_output=True) for command in commands]
    statuses: list[int] = []
    ours, theirs = least_times([lambda r=r: statuses.append(r().returncode) for r in runs], repeat)
    if any(status not in (0, 2 * ("--wrong" in commands[0])) for status in statuses):
        raise SystemExit(f"one of {commands} failed")
    targets.check(f"{what}: {ours:.2f} s / {theirs:.2f} s", ours / theirs, most=most)


def main() -> None:
    data, targets = parser(__doc__).parse_args().data, Targets()
    for flag in ("--help", "--version", "--wrong"):
        commands = [[CCEMBED, flag], [sys.executable, "-c", "import sklearn"]]
        compare(targets, f"ccembed {flag} / import sklearn", commands, 0.2, 3)
    imports = [f"from {module} import *" for module in ("sklearn_ccembed", "sklearn.manifold")]
    ours, theirs = np.min([[measured("", line)[0] for line in imports] for _ in range(5)], axis=0)
    targets.check(f"importing all, ours / sklearn.manifold: {ours:.2f} s", ours / theirs, most=1.3)

    with tempfile.TemporaryDirectory() as folder:
        out = ["-o", f"{folder}/a.png"]
        readme = [CCEMBED, "sample:les-miserables", "--centrality", "degree", "-q", *out]
        caches = [partial(run_command, readme, NUMBA_CACHE_DIR=f"{folder}/{k}") for k in range(5)]
        cold, warm = np.min([[run()[0], run()[0]] for run in caches], axis=0)
        targets.check(f"first picture / warm: {cold:.1f} s / {warm:.1f} s", cold / warm, most=2)
        for name, most in AGAINST_LANET.items():
            path = network_file(data, name)
            commands = [
                [CCEMBED, path, "--centrality", "core_number", *out],
                [LANET, "visualize", "-i", path, *out],
            ]
            compare(targets, f"map / LaNet-vi, {name}", commands, most, 3)
        for name in GRAPHS:
            path = network_file(data, name)
            command = [CCEMBED, path, "--centrality", "degree", "-q", *out, "--style"]
            compare(targets, f"map / plain, {name}", [[*command, "map"], [*command, "plain"]], 2, 2)
        targets.check("  the last map's peak memory, GB", run_command([*command, "map"])[1], most=3)
    targets.exit()


if __name__ == "__main__":
    main()
