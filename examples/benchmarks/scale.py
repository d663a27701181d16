"""Time and peak memory up to a million nodes, and the cost of starting up. Needs Linux.

Each fit runs in a process of its own, after a smaller one has compiled the kernels.

python examples/benchmarks/scale.py DATA
"""

import multiprocessing
import os
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import igraph
import numpy as np
from common import Targets, parser, timed
from scipy import sparse

import sklearn_ccembed as cc


def synthetic(kind: str, n: int) -> cc.Network:
    random.seed(0)
    if kind == "grid":
        graph = igraph.Graph.Lattice([round(n**0.5)] * 2, circular=False)
    else:
        graph = igraph.Graph.Barabasi(n, 3)
    ends = np.array(graph.get_edgelist()).T
    return cc.as_network(sparse.coo_array((np.ones(graph.ecount()), ends), (graph.vcount(),) * 2))


def _fit(estimator: Any, network: cc.Network) -> tuple[float, float, float, float]:
    for kind in ("grid", "preferential attachment"):
        estimator.fit(synthetic(kind, 15_000)).score(synthetic(kind, 15_000))
    seconds, _ = timed(estimator.fit, network, repeat=2)
    peak = re.findall(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[0]
    scoring, _ = timed(estimator.score, network)
    counting, _ = timed(cc.metrics.edge_crossings, network, estimator.embedding_)
    return seconds, int(peak) * 1024 / 1e9, scoring, counting


def measure(what: str, estimator: Any, network: cc.Network) -> tuple[float, float]:
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        seconds, peak, scoring, counting = pool.submit(_fit, estimator, network).result()
    print(
        f"{type(estimator).__name__}, {what}, {network.n_nodes:,} nodes: {seconds:.2f} s, "
        f"{peak:.2f} GB; score {scoring:.1f} s, edge_crossings {counting:.1f} s",
        flush=True,
    )
    return seconds, peak


def seconds_for(setup: str, statement: str, **environment: str) -> float:
    clock = "time.perf_counter()"
    code = f"import time; {setup}; start = {clock}; {statement}; print({clock} - start)"
    return float(
        subprocess.check_output([sys.executable, "-c", code], env=os.environ | environment)
    )


def main() -> None:
    data, targets = parser(__doc__).parse_args().data, Targets()
    ours, theirs = (
        min(seconds_for("pass", f"import {module}") for _ in range(5))
        for module in ("sklearn_ccembed", "sklearn.manifold")
    )
    targets.check(f"import, ours / sklearn.manifold: {ours:.2f} s", ours / theirs, most=1.3)
    for name in ("CentralityMDS", "CentralityLLE"):
        setup = "import networkx as nx, sklearn_ccembed as cc"
        with tempfile.TemporaryDirectory() as cache:
            first, later = (
                seconds_for(
                    setup, f"cc.{name}().fit(nx.karate_club_graph())", NUMBA_CACHE_DIR=cache
                )
                for _ in range(2)
            )
        print(f"{name}, first fit: {first:.1f} s compiling, {later:.1f} s in a later process")

    for name in ("p2p-Gnutella04.txt", "p2p-Gnutella24.txt"):
        paper = cc.CentralityLLE(centrality="degree", dissimilarity="shared_neighbors")
        _, peak = measure(f"as in the paper, {name}", paper, cc.read_network(data / name))
        targets.check("  peak memory, GB", peak, most=1)
    for estimator in (cc.CentralityMDS(random_state=0), cc.CentralityLLE(random_state=0)):
        measure("Notre Dame web graph", estimator, cc.read_network(data / "NDwww.zip"))
        for kind in ("preferential attachment", "grid"):
            small, _ = measure(kind, estimator, synthetic(kind, 100_000))
            large, peak = measure(kind, estimator, synthetic(kind, 1_000_000))
            targets.check("  time, 1,000,000 / 100,000 nodes", large / small, most=15)
            targets.check("  peak memory, GB", peak, most=4)
    targets.exit()


if __name__ == "__main__":
    main()
