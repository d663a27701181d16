"""Stress and crossings of the default layouts, as ratios to those of R's graphlayouts.

python examples/benchmarks/quality.py DATA PEERS.csv
"""

import csv
from pathlib import Path

import numpy as np
from common import Targets, geometric_mean, load, parser, timed

from sklearn_ccembed import CentralityLLE, CentralityMDS
from sklearn_ccembed.metrics import edge_crossings


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("peers", type=Path, help="columns graph, centrality, stress, crossings")
    arguments.add_argument("--seeds", type=int, default=3)
    args = arguments.parse_args()
    lines = args.peers.read_text().splitlines()
    table = []
    print(f"{'':36}{'MDS stress, crossings, seconds':>32}{'LLE':>12}")
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        network = load(args.data, row["graph"])
        figures = np.empty((2, args.seeds, 3))
        for k, seed in np.ndindex(2, args.seeds):
            cls = (CentralityMDS, CentralityLLE)[k]
            seconds, fit = timed(cls(centrality=row["centrality"], random_state=seed).fit, network)
            crossings = edge_crossings(network, fit.embedding_) / float(row["crossings"])
            figures[k, seed] = fit.stress_ / float(row["stress"]), crossings, seconds
        table.append(figures)
        medians = "".join(f"{value:10.3f}" for value in np.median(figures, axis=1).ravel())
        print(f"{row['graph']:24}{row['centrality']:12}{medians}", flush=True)

    mds, lle = np.moveaxis(table, 1, 0)
    targets = Targets()
    targets.check("CentralityMDS stress, geometric mean", geometric_mean(mds[..., 0]), most=0.89)
    targets.check("CentralityMDS stress, worst row and seed", mds[..., 0].max(), most=1.01)
    targets.check("CentralityMDS crossings, geometric mean", geometric_mean(mds[..., 1]), most=0.78)
    targets.check("CentralityLLE crossings, geometric mean", geometric_mean(lle[..., 1]), most=0.8)
    print(f"CentralityLLE stress, geometric mean: {geometric_mean(lle[..., 0]):.3f}")
    targets.exit()


if __name__ == "__main__":
    main()
