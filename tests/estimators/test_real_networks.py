import csv

import pytest

from sklearn_ccembed import CentralityLLE, CentralityMDS, read_network
from tests.helpers import PAPER_MDS, ROOT, assert_on_rings, largest_component, least_gap, real


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "cls", "centrality", "dissimilarity"),
    [
        ("london.connections.csv", CentralityMDS, "betweenness", "commute_time"),
        ("london.connections.csv", CentralityLLE, "betweenness", "commute_time"),
        ("CA-GrQc.txt", CentralityMDS, "closeness", "shortest_path"),
        ("CA-GrQc.txt", CentralityLLE, "closeness", "shortest_path"),
        ("p2p-Gnutella04.txt", CentralityLLE, "degree", "shared_neighbors"),
        ("p2p-Gnutella24.txt", CentralityLLE, "degree", "shared_neighbors"),
    ],
)
def test_the_papers_experiments(name, cls, centrality, dissimilarity):
    fit = cls(centrality=centrality, dissimilarity=dissimilarity, random_state=0)
    assert_on_rings(fit.fit(read_network(real(name))))
    assert least_gap(fit) > 1e-7


def test_the_papers_relaxation_leaves_the_rings():
    options = PAPER_MDS | dict(
        centrality="betweenness", center=False, init="random", random_state=0
    )
    fit = CentralityMDS(**options).fit(read_network(real("london.connections.csv")))
    assert ((fit.embedding_**2).sum(axis=1) ** 0.5 < 0.999 * fit.radii_).mean() > 0.8


@pytest.mark.slow
def test_stress_is_below_the_peers_on_the_small_graphs():
    lines = (ROOT / "examples/benchmarks/peers.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    for row in (r for r in rows if r["graph"] != "karate" and int(r["nodes"]) < 400):
        network = largest_component(read_network(real(row["graph"])))
        fit = CentralityMDS(centrality=row["centrality"], random_state=0).fit(network)
        assert fit.stress_ < float(row["stress"]), row
