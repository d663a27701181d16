"""How far nodes turn when 2% of the edges change: a warm start against a fresh fit.

python examples/benchmarks/stability.py DATA
"""

import networkx as nx
import numpy as np
from common import Targets, load, parser
from scipy.linalg import orthogonal_procrustes

from sklearn_ccembed import CentralityLLE, CentralityMDS

GRAPHS = (
    "karate dolphins.gml lesmis.gml polbooks.gml football.gml out.arenas-jazz "
    "london.connections.csv netscience.gml jagmesh7.mtx CA-GrQc.txt power.gml"
)


def rewired(graph: nx.Graph, share: float, rng: np.random.Generator) -> nx.Graph:
    """Remove a share of the edges, and add as many between nodes drawn at random."""
    changed, edges = graph.copy(), list(graph.edges)
    gone = rng.choice(len(edges), max(1, round(share * len(edges))), replace=False)
    changed.remove_edges_from(edges[k] for k in gone)
    while changed.number_of_edges() < len(edges):
        changed.add_edge(*rng.choice(len(graph), 2, replace=False).tolist())
    return changed


def mean_turn(before: np.ndarray, after: np.ndarray) -> float:
    turns = (after @ [1, 1j]) * (before @ [1, -1j])
    return float(np.degrees(np.abs(np.angle(turns[turns != 0]))).mean())


def compare(cls: type, name: str, graph: nx.Graph) -> np.ndarray:
    """The mean turn and stress of warm starts, as ratios to those of fresh fits."""
    rows = []
    for seed in range(3):
        changed = rewired(graph, 0.02, np.random.default_rng(seed))
        warm = cls(warm_start=True, random_state=seed, n_jobs=-1)
        before = warm.fit_transform(graph)
        warm.fit(changed)
        fresh = cls(random_state=seed, n_jobs=-1).fit(changed)
        matched = fresh.embedding_ @ orthogonal_procrustes(fresh.embedding_, before)[0]
        turns = mean_turn(before, warm.embedding_), mean_turn(before, matched)
        rows.append((*turns, turns[0] / turns[1], warm.stress_ / fresh.stress_))
    means = np.mean(rows, axis=0)
    print("{:24}warm {:5.1f}°  fresh {:5.1f}°  ratio {:.2f}  stress {:.3f}".format(name, *means))
    return means[2:]


def main() -> None:
    data, targets = parser(__doc__).parse_args().data, Targets()
    real = {x: nx.from_scipy_sparse_array(load(data, x).adjacency) for x in GRAPHS.split()}
    worlds = {
        f"small world of {n}": nx.connected_watts_strogatz_graph(n, 6, p, seed=0)
        for n, p in ((300, 0.05), (500, 0.1), (1000, 0.05), (3000, 0.05))
    }
    for cls in (CentralityMDS, CentralityLLE):
        turn, stress = np.mean([compare(cls, *case) for case in real.items()], axis=0)
        targets.check(f"{cls.__name__}: mean turn, warm / fresh", turn, most=1 / 3)
        targets.check(f"{cls.__name__}: mean stress, warm / fresh", stress, most=1.05)
        worst = max(compare(cls, *case)[1] for case in worlds.items())
        targets.check(f"{cls.__name__}: most stress on a small world", worst, most=1.05)
    targets.exit()


if __name__ == "__main__":
    main()
