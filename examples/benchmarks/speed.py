"""Time from graph to coordinates, as ratios to s_gd2 and igraph in the same run.

python examples/benchmarks/speed.py DATA [--only exact pivot centrality directed communities]
"""

import warnings
from functools import partial
from pathlib import Path

import igraph
import numpy as np
import s_gd2
from common import Targets, edge_ends, least_times, load, network_file, parser, timed

import sklearn_ccembed as cc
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


def directed(data: Path, targets: Targets) -> None:
    """Both sides start from a graph of their own kind, and are exact."""
    warnings.simplefilter("ignore", RuntimeWarning)  # igraph's, on zeros in a directed graph.
    for name in ("p2p-Gnutella04.txt", "NDwww.zip"):
        network = cc.read_network(network_file(data, name), directed=True)
        graph = igraph.Graph(network.n_nodes, network.edge_list, directed=True).simplify()
        pairs = [
            (cc.InDegreeCentrality(), graph.indegree),
            (cc.OutDegreeCentrality(), graph.outdegree),
            (cc.PageRankCentrality(directed=True), graph.pagerank),
            (cc.AuthorityCentrality(), graph.authority_score),
            (cc.HubCentrality(), graph.hub_score),
            (cc.EigenvectorCentrality(directed=True), graph.eigenvector_centrality),
        ]
        if network.n_nodes < 100_000:
            exact = {"directed": True, "n_sources": None}
            pairs += [
                (cc.ClosenessCentrality(**exact), partial(graph.closeness, mode="in")),
                (cc.HarmonicCentrality(**exact), partial(graph.harmonic_centrality, mode="in")),
                (cc.BetweennessCentrality(**exact), graph.betweenness),
            ]
        for measure, peer in pairs:
            ours, theirs = least_times([partial(measure.compute, network), peer], 5)
            what = f"{type(measure).__name__}, {name}: {theirs:.3g} s / {ours:.3g} s"
            # PageRank is a plain power iteration, which is slow on the web but takes half a second.
            is_plain = isinstance(measure, cc.PageRankCentrality)
            targets.check(what, theirs / ours, least=0.2 if is_plain else 1)


def communities(data: Path, targets: Targets) -> None:
    for name in ("CA-GrQc.txt", "Erdos02.net", "p2p-Gnutella04.txt", "NDwww.zip"):
        network = load(data, name)
        graph = igraph.Graph(network.n_nodes, np.column_stack(edge_ends(network)))
        theirs, found = timed(graph.community_leiden, "modularity", repeat=2)
        ours, fit = timed(cc.Communities(random_state=0).fit, network, repeat=2)
        what = f"modularity less igraph's, {name}, in {ours:.2f} s against {theirs:.2f} s"
        targets.check(what, graph.modularity(fit.labels_) - found.modularity, least=-0.01)


def main() -> None:
    parts = ["exact", "pivot", "centrality", "directed", "communities"]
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
    for part in (directed, communities):
        if part.__name__ in args.only:
            part(args.data, targets)
    targets.exit()


if __name__ == "__main__":
    main()
