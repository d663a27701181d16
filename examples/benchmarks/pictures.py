"""From a file to a PNG, the whole command: the map beside the plain style. Needs Linux.

python examples/benchmarks/pictures.py DATA
"""

import sys
import tempfile

from common import Targets, parser, run_command

GRAPHS = ["CA-GrQc.txt", "Erdos02.net", "p2p-Gnutella24.txt", "p2p-Gnutella31.txt", "NDwww.zip"]


def main() -> None:
    data, targets = parser(__doc__).parse_args().data, Targets()
    with tempfile.TemporaryDirectory() as folder:
        ccembed = [sys.executable, "-m", "sklearn_ccembed", "-q", "-o", f"{folder}/a.png"]
        for name in GRAPHS:
            command = [*ccembed, str(data / name), "--centrality", "degree", "--style"]
            (plain, _), (ours, peak) = (run_command([*command, s], 2) for s in ("plain", "map"))
            targets.check(
                f"map / plain, {name}: {ours:.1f} s / {plain:.1f} s", ours / plain, most=2
            )
        targets.check("  the last map's peak memory, GB", peak, most=3)
    targets.exit()


if __name__ == "__main__":
    main()
