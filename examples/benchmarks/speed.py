"""Time from graph to coordinates, as ratios to s_gd2 and igraph in the same run.

python examples/benchmarks/speed.py DATA [--only exact pivot centrality]
"""

from functools import partial
from pathlib import Path

import igraph
import numpy as np
import s_gd2
from common import Targets, edge_ends, load, parser, timed

from sklearn_ccembed import BetweennessCentrality, CentralityMDS, ClosenessCentrality
from sklearn_ccembed.metrics import normalized_stress


def on_our_rings(layout: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Centre a free layout on the most central node, and move each node along its ray."""
    angles = np.arctan2(*(layout - layout[radii.argmin()]).T)
    return radii[:, None] * np.column_stack((np.sin(angles), np.cos(angles)))


def against_sgd(data: Path, targets: Targets, solver: str, names: list[str]) -> None:
    for name in names:
        network = load(data, name)
        peer = s_gd2.layout if solver == "exact" else partial(s_gd2.layout_sparse, npivots=200)
        theirs, layout = timed(partial(peer, random_seed=0), *edge_ends(network))
        mds = CentralityMDS(solver=solver, random_state=0)
        ours, _ = timed(mds.fit, network.adjacency, repeat=3)
        what = f"{solver}, {name}"
        least = 10 if solver == "exact" else 5
        targets.check(f"{what}: {theirs:.1f} s / {ours:.2f} s", theirs / ours, least=least)
        if solver == "pivot":
            mds.set_params(centrality=mds.centrality_)
            ours, _ = timed(mds.fit, network.adjacency, repeat=3)
            targets.check(f"{what}, centrality given: {ours:.2f} s", theirs / ours, least=20)
        moved = normalized_stress(network, on_our_rings(layout, mds.radii_))
        targets.check(f"{what}: stress, ours / theirs on our rings", mds.stress_ / moved, most=1)


def against_igraph(data: Path, targets: Targets) -> None:
    for name in ("CA-GrQc.txt", "p2p-Gnutella04.txt"):
        network = load(data, name)
        graph = igraph.Graph(network.n_nodes, np.column_stack(edge_ends(network)))
        for measure, peer, least in (
            (ClosenessCentrality(n_sources=None), graph.closeness, 5),
            (BetweennessCentrality(n_sources=None, n_jobs=2), graph.betweenness, 2),
        ):
            theirs, _ = timed(peer, repeat=2)
            ours, _ = timed(measure.fit_transform, network.adjacency, repeat=3)
            what = f"{peer.__name__}, {name}: {theirs:.2f} s / {ours:.3f} s"
            targets.check(what, theirs / ours, least=least)


def main() -> None:
    parts = ["exact", "pivot", "centrality"]
    arguments = parser(__doc__)
    arguments.add_argument("--only", nargs="+", choices=parts, default=parts)
    args, targets = arguments.parse_args(), Targets()
    if "exact" in args.only:
        against_sgd(args.data, targets, "exact", ["CA-GrQc.txt", "p2p-Gnutella04.txt"])
    if "pivot" in args.only:
        names = ["p2p-Gnutella04.txt", "p2p-Gnutella24.txt", "road-luxembourg-osm.mtx"]
        against_sgd(args.data, targets, "pivot", names)
    if "centrality" in args.only:
        against_igraph(args.data, targets)
    targets.exit()


if __name__ == "__main__":
    main()
