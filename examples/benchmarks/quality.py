"""Stress and crossings of the default layouts, as ratios to those of R's graphlayouts.

Fitted rings are compared with our own linear ones.

python examples/benchmarks/quality.py DATA [PEERS.csv]
"""

import csv
import random
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
from common import Targets, edge_ends, geometric_mean, load, parser, timed

from sklearn_ccembed import CentralityLLE, CentralityMDS, Network, map_layout
from sklearn_ccembed.metrics import edge_crossings, neighborhood_preservation, normalized_stress


def leiden(network: Network) -> np.ndarray:
    random.seed(0)
    graph = igraph.Graph(network.n_nodes, np.column_stack(edge_ends(network)))
    return np.array(graph.community_leiden("modularity", n_iterations=-1).membership)


LAYOUTS = {
    "MDS": lambda x, c, seed: CentralityMDS(centrality=c, random_state=seed).fit_transform(x),
    "fitted": lambda x, c, seed: CentralityMDS(
        centrality=c, radius="fitted", random_state=seed
    ).fit_transform(x),
    "LLE": lambda x, c, seed: CentralityLLE(centrality=c, random_state=seed).fit_transform(x),
    "wedges": lambda x, c, seed: CentralityMDS(
        centrality=c, groups=leiden(x), random_state=seed
    ).fit_transform(x),
    "map": lambda x, c, seed: map_layout(x, c, radius="linear", random_state=seed).positions,
}


def check_fitted_rings(fitted: np.ndarray, linear: np.ndarray, targets: Targets) -> None:
    """Each array has a row of figures for every case and seed."""
    stress, crossings, _, seconds = (fitted / linear).T
    targets.check("fitted over linear rings, stress", geometric_mean(stress), most=0.82)
    targets.check("  stress, worst row and seed", stress.max(), most=1)
    targets.check("  crossings", geometric_mean(crossings), most=1.1)
    targets.check("  time", geometric_mean(seconds), most=2)


def linked_stars(seed: int) -> nx.Graph:
    """Twelve stars of all sizes, and fifty nodes that each link three of their hubs."""
    rng = np.random.default_rng(seed)
    graph = nx.Graph()
    for hub, size in enumerate(rng.integers(20, 150, 12).tolist()):
        graph.add_edges_from((hub, (hub, leaf)) for leaf in range(size))
    for link in range(50):
        graph.add_edges_from((f"link {link}", hub) for hub in rng.choice(12, 3).tolist())
    return graph


GENERATED = {
    "trees": lambda seed: nx.barabasi_albert_graph(600, 1, seed=seed),
    "small worlds": lambda seed: nx.connected_watts_strogatz_graph(450, 8, 0.05, seed=seed),
    "linked stars": linked_stars,
}


def check_wedges(n_seeds: int, targets: Targets) -> None:
    """The map of networks without communities, over the same map without wedges."""
    for kind, make in GENERATED.items():
        ratios = []
        for seed in range(n_seeds):
            graph = make(seed)
            for centrality in ("closeness", "betweenness"):
                with_wedges, without = (
                    (edge_crossings(graph, layout) + 1, neighborhood_preservation(graph, layout))
                    for layout in (map_layout(graph, centrality, groups=g) for g in ("auto", None))
                )
                ratios.append(np.divide(with_wedges, without))
        crossings, kept = map(geometric_mean, np.transpose(ratios))
        targets.check(f"{kind}: crossings, over those without wedges", crossings, most=0.7)
        targets.check("  neighbours kept", kept, least=1)


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument(
        "peers",
        type=Path,
        nargs="?",
        default=Path(__file__).with_name("peers.csv"),
        help="columns graph, centrality, stress, crossings; by default the file beside this script",
    )
    arguments.add_argument("--seeds", type=int, default=3)
    args = arguments.parse_args()
    lines = args.peers.read_text().splitlines()
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    networks = {row["graph"]: load(args.data, row["graph"]) for row in rows}
    tables, figures, targets = {}, {}, Targets()
    for name, layout in LAYOUTS.items():
        print(f"{name:36}    stress crossings neighbours  seconds")
        layout(load(args.data, "karate"), "closeness", 0)  # Leave most compiling out.
        table = []
        for row in rows:
            network = networks[row["graph"]]
            if name in ("wedges", "map") and network.n_nodes < 190:
                continue
            for seed in range(args.seeds):
                seconds, positions = timed(layout, network, row["centrality"], seed)
                stress = normalized_stress(network, positions) / float(row["stress"])
                crossings = edge_crossings(network, positions) / float(row["crossings"])
                kept = neighborhood_preservation(network, positions)
                table.append((stress, crossings, kept, seconds))
            medians = np.median(table[-args.seeds :], axis=0)
            print(f"{row['graph']:24}{row['centrality']:12}", *map("{:9.3f}".format, medians))
            if name == "MDS" and "mesh" in row["graph"]:
                targets.check("  crossings", medians[1], most=1)
        tables[name] = np.array(table)
        figures[name] = [geometric_mean(column) for column in np.transpose(table)]
        print(f"{'geometric mean':36}", *map("{:9.3f}".format, figures[name]), flush=True)
        if name == "MDS":
            targets.check("  stress, worst row and seed", np.max(table, axis=0)[0], most=1.01)

    targets.check("CentralityMDS stress", figures["MDS"][0], most=0.89)
    targets.check("CentralityMDS crossings", figures["MDS"][1], most=0.70)
    targets.check("CentralityLLE crossings", figures["LLE"][1], most=0.70)
    targets.check("CentralityMDS in wedges, stress", figures["wedges"][0], most=1.10)
    targets.check("map_layout crossings", figures["map"][1], most=0.50)
    targets.check("map_layout neighbours kept", figures["map"][2], least=0.34)
    check_fitted_rings(tables["fitted"], tables["MDS"], targets)
    check_wedges(args.seeds, targets)
    targets.exit()


if __name__ == "__main__":
    main()
