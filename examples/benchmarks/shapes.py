"""Awkward graphs of 100,000 nodes, beside a connected small world of that size.

python examples/benchmarks/shapes.py DATA
"""

from functools import partial

import numpy as np
from common import Targets, from_edges, least_times, load, parser, synthetic

import sklearn_ccembed as cc

N = 100_000


def forest(n_trees: int, rng: np.random.Generator) -> cc.Network:
    """Each node is tied to an earlier one of its tree."""
    labels, nodes = np.sort(rng.integers(n_trees, size=N)), np.arange(N)
    roots = np.searchsorted(labels, labels)
    parents = roots + (rng.random(N) * (nodes - roots)).astype(np.intp)
    return from_edges(nodes[nodes > roots], parents[nodes > roots], N)


def main() -> None:
    data, targets = parser(__doc__).parse_args().data, Targets()
    rng, nodes, connected = np.random.default_rng(0), np.arange(N), synthetic("small world", N)
    path, eigenvector = from_edges(nodes[1:], nodes[:-1], N), {"centrality": "eigenvector"}
    shapes = {
        **{f"{count:,} random trees": (forest(count, rng), {}) for count in (1, 90, 4800, 40_000)},
        "a star": (from_edges(nodes[1:], 0 * nodes[1:], N), {}),
        "a path": (path, {}),
        "a path, by eigenvector": (path, eigenvector),
        "roads, by eigenvector": (load(data, "road-luxembourg-osm.mtx"), eigenvector),
        "no edges": (from_edges(nodes[:0], nodes[:0], N), {}),
        "5,000 groups": (connected, {"groups": rng.integers(5000, size=N)}),
        "as many edges on 1,500 nodes": (
            from_edges(*rng.integers(1500, size=(2, 3 * N)), 1500),
            {},
        ),
    }
    for cls in (cc.CentralityMDS, cc.CentralityLLE):
        usual = partial(cls(random_state=0).fit, connected)
        for name, (network, options) in shapes.items():
            fit = partial(cls(random_state=0, **options).fit, network)
            ours, theirs = least_times([fit, usual], 2)
            what = f"{cls.__name__}, {name}: {ours:.2f} s / {theirs:.2f} s"
            targets.check(what, ours / theirs, most=3)
    targets.exit()


if __name__ == "__main__":
    main()
