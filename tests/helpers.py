import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("CCEMBED_DATA", ROOT.parent / "shared" / "data"))
PAPER_MDS = dict(constraint="ball", weight_power=0, rescale=False, center=True)
AWKWARD_NAMES = ["</script><b>x</b>", "$x^$", "=1+1", 'say "hi"', "it's", "Ελένη", "_a&b", "@DATA@"]


def real(name):
    if not (DATA / name).exists():
        pytest.skip(f"{name} is not part of the project: set CCEMBED_DATA to a folder that has it")
    return DATA / name


def assert_on_rings(fit):
    error = np.abs(np.linalg.norm(fit.embedding_, axis=1) - fit.radii_)
    assert error.max() <= 1e-9 * fit.radii_.max()


def least_gap(fit):
    """The distance between the two nearest nodes, as a share of the outer radius."""
    return KDTree(fit.embedding_).query(fit.embedding_, k=2)[0][:, 1].min() / fit.radii_.max()


def plain_stress(wanted, positions):
    i, j = np.triu_indices(len(wanted), 1)
    d, e = wanted[i, j], np.linalg.norm(positions[i] - positions[j], axis=1)
    d, e = d[np.isfinite(d) & (d > 0)], e[np.isfinite(d) & (d > 0)]
    w = d**-2.0
    return 1 - np.sum(w * e * d) ** 2 / (np.sum(w * e**2) * np.sum(w * d**2))


def hops(graph, weight=None):
    return nx.floyd_warshall_numpy(graph, weight=weight)


def edge_set(network):
    rows, columns = network.adjacency.nonzero()
    return {frozenset((network.nodes[i], network.nodes[j])) for i, j in zip(rows, columns)}


def largest_component(network):
    _, labels = connected_components(network.adjacency)
    outside = np.flatnonzero(labels != np.bincount(labels).argmax())
    return network.without([network.nodes[row] for row in outside]) if len(outside) else network


def pairs(*edges):
    return {frozenset(edge) for edge in edges}


def with_lengths(graph, seed=0):
    graph, rng = nx.Graph(graph), np.random.default_rng(seed)
    for _, _, data in graph.edges(data=True):
        data["w"] = rng.uniform(0.5, 3)
    return graph


def run_python(code, *args, **environment):
    command = [sys.executable, "-c", code, *map(str, args)]
    env = os.environ | environment
    result = subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stderr[-4000:]
    return result.stdout


@st.composite
def graphs(draw, max_nodes=24):
    """Graphs with a random length "w" on each edge; often disconnected."""
    n = draw(st.integers(1, max_nodes))
    seed = draw(st.integers(0, 2**16))
    if draw(st.booleans()):
        graph = nx.gnp_random_graph(n, draw(st.sampled_from([0.05, 0.15, 0.3, 0.7, 1])), seed=seed)
    else:
        graph = nx.empty_graph(n)
        graph.add_edges_from(
            draw(st.lists(st.tuples(*[st.integers(0, n - 1)] * 2), max_size=2 * n))
        )
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return with_lengths(graph, seed)
