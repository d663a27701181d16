"""The kinds of generated graph on which the passes are measured. Each seed gives another graph."""

from collections.abc import Callable

import networkx as nx
import numpy as np

from .figures import with_new_edges


def about(size: int, seed: int) -> int:
    """A size within a fifth of the given one, for graphs that have nothing else to vary."""
    return round(size * np.random.default_rng(seed).uniform(0.8, 1.2))


def random_tree(n: int, seed: int) -> nx.Graph:
    return nx.from_prufer_sequence(np.random.default_rng(seed).integers(n, size=n - 2).tolist())


def clustered(n: int, seed: int) -> nx.Graph:
    return nx.powerlaw_cluster_graph(n, 2, 0.7, seed=seed)


def small_world(n: int, seed: int) -> nx.Graph:
    return nx.connected_watts_strogatz_graph(n, 4, 0.03, seed=seed)


def with_small_components(giant: nx.Graph) -> nx.Graph:
    return nx.disjoint_union_all([giant] + [nx.path_graph(n) for n in (2, 3, 4, 5, 6, 7)])


def forest(seed: int) -> nx.Graph:
    return nx.disjoint_union_all([random_tree(5 + k % 20, seed) for k in range(150)])


def ring_of_blocks(count: int, size: int, seed: int) -> nx.Graph:
    """Clustered blocks, each linked to the next. Node numbers hide which that is."""
    rng = np.random.default_rng(seed)
    graph = nx.disjoint_union_all([clustered(size, seed * count + k) for k in range(count)])
    firsts = size * rng.permutation(count)
    for first, next_first in zip(firsts, np.roll(firsts, 1)):
        ends = rng.integers(size, size=(3, 2)) + [first, next_first]
        graph.add_edges_from(ends.tolist())
    return graph


GRAPHS: dict[str, Callable[[int], nx.Graph]] = {
    "tree": lambda seed: random_tree(150, seed),
    "large tree": lambda seed: random_tree(1500, seed),
    "path": lambda seed: nx.path_graph(about(400, seed)),
    "strip": lambda seed: nx.grid_2d_graph(3, about(200, seed)),
    "clustered": lambda seed: clustered(150, seed),
    "large clustered": lambda seed: clustered(700, seed),
    "hubs": lambda seed: nx.barabasi_albert_graph(150, 1, seed=seed),
    "large hubs": lambda seed: nx.barabasi_albert_graph(2100, 2, seed=seed),
    "many hubs": lambda seed: nx.barabasi_albert_graph(9000, 2, seed=seed),
    "large regular": lambda seed: nx.random_regular_graph(6, 60_000, seed=seed),
    "small world": lambda seed: small_world(200, seed),
    "short small world": lambda seed: small_world(110, seed),
    "caves": lambda seed: nx.connected_caveman_graph(about(20, seed), 7),
    "large caves": lambda seed: nx.connected_caveman_graph(10, about(25, seed)),
    "linked caves": lambda seed: with_new_edges(nx.connected_caveman_graph(20, 7), seed + 1, 2),
    "blocks": lambda seed: ring_of_blocks(8, 20, seed),
    "few blocks": lambda seed: ring_of_blocks(6, 12, seed),
    "blocks and dust": lambda seed: nx.disjoint_union(
        ring_of_blocks(6, 12, seed), nx.empty_graph(20)
    ),
    "blocks and a clique": lambda seed: nx.disjoint_union(
        ring_of_blocks(8, 40, seed), nx.complete_graph(30)
    ),
    "dense blocks": lambda seed: nx.planted_partition_graph(8, 100, 0.6, 0.005, seed=seed),
    "many cliques": lambda seed: nx.ring_of_cliques(about(30, seed), 6),
    "bipartite": lambda seed: nx.complete_bipartite_graph(100, about(300, seed)),
    "short ladder": lambda seed: nx.grid_2d_graph(3, about(25, seed)),
    "ladder": lambda seed: nx.grid_2d_graph(3, about(50, seed)),
    "star": lambda seed: nx.star_graph(about(1000, seed)),
    "tree and paths": lambda seed: with_small_components(random_tree(60, seed)),
    "clustered and paths": lambda seed: with_small_components(clustered(150, seed)),
    "equal trees": lambda seed: nx.disjoint_union_all([random_tree(30, seed)] * 4),
    "equal stars": lambda seed: nx.disjoint_union_all([nx.star_graph(5)] * about(20, seed)),
    "forest": forest,
}
