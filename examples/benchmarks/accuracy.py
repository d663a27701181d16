"""How close the approximations come to our exact values: the worst of a few seeds.

python examples/benchmarks/accuracy.py DATA
"""

from functools import partial

import networkx as nx
import numpy as np
from common import Targets, load, parser
from scipy.stats import spearmanr

import sklearn_ccembed as cc

SEEDS = range(5)


def sampling_errors(network: cc.Network, cls: type, n_sources: int) -> tuple[float, float]:
    """The least rank correlation, and the largest distance from a true ring."""
    exact = cls(n_sources=None, n_jobs=-1).compute(network)
    drawn = [cls(n_sources=n_sources, random_state=s, n_jobs=-1).compute(network) for s in SEEDS]
    rings = cc.LinearRadius(outer=1).fit_transform
    return (
        min(spearmanr(exact, values)[0] for values in drawn),
        max(np.abs(rings(values) - rings(exact)).max() for values in drawn),
    )


def main() -> None:
    data, targets = parser(__doc__).parse_args().data, Targets()
    for name in ("p2p-Gnutella04.txt", "power.gml"):
        network = load(data, name)
        for cls in (cc.ClosenessCentrality, cc.BetweennessCentrality):
            correlation, off = sampling_errors(network, cls, 1024)
            targets.check(f"{cls.__name__}, {name}: Spearman", correlation, least=0.98)
            targets.check(f"{cls.__name__}, {name}: off its ring", off, most=0.1)
        for other, count in ((cc.HarmonicCentrality, 1024), (cc.MarkovCentrality, 256)):
            correlation, off = sampling_errors(network, other, count)
            what = f"{other.__name__}, {name}: Spearman {correlation:.3f}, off its ring"
            targets.check(what, off, most=0.05)
        rows = np.arange(0, network.n_nodes, 50)
        exact = cc.CommuteTimeDistance(n_sources=None).compute(network, rows)
        drawn = cc.CommuteTimeDistance(n_sources=256).compute(network, rows)
        errors = np.abs(drawn[exact > 0] / exact[exact > 0] - 1)
        print(
            f"CommuteTimeDistance, {name}: mean error {errors.mean():.3f}, most {errors.max():.3f}"
        )

    cases = [
        (name, load(data, name), "closeness", 1.04)
        for name in ("CA-GrQc.txt", "power.gml", "p2p-Gnutella04.txt")
    ]
    trees = {
        "random tree": nx.from_prufer_sequence(
            np.random.default_rng(0).integers(3000, size=2998).tolist()
        ),
        "preferential tree": nx.barabasi_albert_graph(3000, 1, seed=0),
        "balanced tree": nx.balanced_tree(3, 7),
    }
    cases += [(name, cc.as_network(tree), "betweenness", 1.05) for name, tree in trees.items()]
    for name, network, centrality, most in cases:
        mds = partial(cc.CentralityMDS, centrality=centrality, n_jobs=-1)
        stresses = [
            cc.metrics.normalized_stress(network, fit.fit_transform(network), n_sources=None)
            for fit in [
                mds(solver="exact", random_state=0),
                *(mds(solver="pivot", random_state=seed) for seed in SEEDS),
            ]
        ]
        targets.check(f"stress, pivot / exact, {name}", max(stresses[1:]) / stresses[0], most=most)
    targets.exit()


if __name__ == "__main__":
    main()
