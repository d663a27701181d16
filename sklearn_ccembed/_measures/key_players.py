"""The few nodes that matter most together."""

from collections.abc import Hashable
from numbers import Integral
from typing import NamedTuple

from .._base.arrays import make_rng
from .._base.runtime import show_progress
from .._base.types import GraphLike, Seed
from .._graph.search.fragmentation import fragmentation, most_fragmenting
from .._graph.search.reach import most_reaching, reach
from .._input.source import read_source
from .transformers import graph_of


class KeyPlayers(NamedTuple):
    nodes: list[Hashable]
    score: float


def key_players(
    graph: GraphLike,
    k: int,
    *,
    goal: str = "fragment",
    steps: int = 1,
    random_state: Seed = 0,
    verbose: int = 0,
) -> KeyPlayers:
    """Find the k nodes whose loss breaks a network most, or that together reach most of it.

    They are seldom the k most central, which tend to stand in for each other. The search is a
    heuristic of bounded effort, so a better set may exist, but the score of the set is exact. It
    ignores weights and directions.

    Parameters
    ----------
    graph : graph or feature table
        Anything that :func:`as_network` takes.
    k : int
        How many nodes to choose.
    goal : {"fragment", "reach"}, default="fragment"
        The score to raise. Fragmentation is the share of the pairs of remaining nodes that no path
        joins. Reach is the share of all nodes within ``steps`` of the set, the set included.
    steps : int, default=1
        For reach: the most edges from a node to the set.
    random_state : int, RandomState or None, default=0
        Steers the search.
    verbose : int, default=0
        Show a progress bar for each stage. Needs tqdm.

    Returns
    -------
    named tuple
        ``nodes`` has their labels, in the network's order, and ``score`` is from 0 to 1.

    References
    ----------
    S. P. Borgatti, "Identifying sets of key players in a social network", Computational and
    Mathematical Organization Theory, 2006.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import key_players
    >>> key_players(nx.path_graph(8), 2)
    KeyPlayers(nodes=[2, 5], score=0.8)
    >>> key_players(nx.path_graph(6), 2, goal="reach")
    KeyPlayers(nodes=[1, 4], score=1.0)
    """
    if goal not in ("fragment", "reach"):
        raise ValueError(f"goal must be 'fragment' or 'reach', but got {goal!r}.")
    _check_count("k", k)
    _check_count("steps", steps)
    if goal == "fragment" and steps != 1:
        raise ValueError(f"steps={steps} is for goal='reach'. Give that goal, or leave steps out.")
    network = read_source(graph).to_network()
    arrays = graph_of(network)
    rng = make_rng(random_state)
    if goal == "fragment":
        check_leaves_a_pair("k", k, network.n_nodes)
        with show_progress(verbose):
            rows = most_fragmenting(arrays, int(k), rng)
        score = fragmentation(arrays, rows)
    else:
        if k > network.n_nodes:
            raise ValueError(f"k must be at most the {network.n_nodes} nodes, but is {k}.")
        steps = min(int(steps), network.n_nodes)
        with show_progress(verbose):
            rows = most_reaching(arrays, int(k), steps, rng)
        score = reach(arrays, rows, steps)
    return KeyPlayers([network.nodes[row] for row in rows], score)


def check_leaves_a_pair(name: str, k: int, n_nodes: int) -> None:
    if k > n_nodes - 2:
        raise ValueError(
            f"{name} must leave at least two nodes to be parted, but is {k} of {n_nodes} nodes. "
            "Choose fewer."
        )


def _check_count(name: str, value: object) -> None:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < 1:
        raise ValueError(f"{name} must be a whole number, 1 or more, but got {value!r}.")
