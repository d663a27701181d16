"""Whether communities are real: a graph's by its edges, and a table's by gaps between its rows."""

import numpy as np

from ..._base import thresholds
from ..._graph.communities.gaps import PROOF_IN_A_MESH, USUAL_PROOF, is_strand, join_across_no_gap
from ..._graph.communities.structure import Evidence, find_structure, judge_partition
from ..._graph.graph import Graph
from ..._measures.tables import mean_squares_to_groups
from ..._measures.transformers import graph_of
from ..._network.container import Network, details


def find_clusters(network: Network, graph: Graph) -> tuple[np.ndarray, Evidence]:
    """The best communities, and whether they are real. A table's are joined into its clusters."""
    labels, evidence = find_structure(graph)
    labels = with_copies_together(labels, network)
    clusters, evidence = _by_gaps(network, labels, evidence)
    return (clusters if evidence.is_real else labels), evidence


def with_copies_together(labels: np.ndarray, network: Network) -> np.ndarray:
    """Each copy of a row joins its original's community. They stay numbered from 0."""
    originals = details(network).originals
    return labels if originals is None else np.unique(labels[originals], return_inverse=True)[1]


def judge_clusters(network: Network, graph: Graph, labels: np.ndarray) -> Evidence:
    """Whether these communities are real."""
    _, numbers = np.unique(labels, return_inverse=True)
    return _by_gaps(network, numbers, judge_partition(graph, labels))[1]


def _by_gaps(
    network: Network, labels: np.ndarray, by_edges: Evidence
) -> tuple[np.ndarray, Evidence]:
    mean_squares = mean_squares_to_groups(network, labels)
    if mean_squares is None:
        return labels, by_edges
    # The graph that is laid out may have further edges, which join separate clusters.
    graph = graph_of(network)
    is_mesh = by_edges.verdict == "mesh"
    proof = PROOF_IN_A_MESH if is_mesh or is_strand(graph) else USUAL_PROOF
    clusters = join_across_no_gap(graph, labels, mean_squares, proof)
    parted = float(1 - np.bincount(clusters).max() / graph.n)
    if parted > thresholds.LEAST_SHARE_PARTED:
        return clusters, Evidence("gaps", parted, thresholds.LEAST_SHARE_PARTED)
    if is_mesh:  # That says more: the rows form a sheet.
        return clusters, by_edges
    return clusters, Evidence("no gaps", parted, thresholds.LEAST_SHARE_PARTED)
