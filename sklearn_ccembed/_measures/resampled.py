"""How far a ranking would change if some of the network were missing."""

import copy
from numbers import Integral, Real
from typing import NamedTuple

import numpy as np

from .._base.arrays import centrality_ranks, make_rng
from .._base.checks import list_some
from .._base.runtime import chunks, quietly, run_tasks, show_progress
from .._base.sklearn_compat import Interval, StrOptions, check_parameters
from .._base.types import GraphLike, Seed
from .._network.container import Network, without_measures
from .._network.thinning import Thinner
from .._network.work import checksum
from .brokers import with_groups_held
from .catalogue import CENTRALITIES
from .new_rows import Neighbours
from .sharing import contents_of, shared
from .transformers import BaseCentrality, centrality_of, centrality_of_new, check_centrality

_COUNT = Interval(Integral, 1, None, closed="left")
# A task holds resamples of about this many nodes and edges in all, so that small networks are worth
# sending to a worker. It holds no more than a few, so that progress shows.
_TASK_SIZE = 20_000
_MOST_IN_A_TASK = 10
# Stands for the rank of a node that a resample dropped, and sorts after every true one.
_NO_RANK = np.iinfo(np.int32).max


class Sensitivity(NamedTuple):
    rank_interval: np.ndarray
    top_share: np.ndarray


class ResampledCentrality(BaseCentrality):
    """Another centrality, with the range of each node's rank when part of the network is missing.

    It has the values of the centrality that it wraps, and goes wherever that does. A layout by it
    has a ``rank_interval``, which pictures draw as whiskers. The range shows how sensitive a rank
    is to missing data. It says nothing of other errors, or of a wider population.

    Parameters
    ----------
    centrality : str or centrality, default="closeness"
        The name of a built-in centrality, or any that is computed from the graph.
    drop : float, default=0.1
        The share of the edges or nodes that each resample leaves out, chosen at random.
    resample : {"edges", "nodes"}, default="edges"
        An edge goes together with its repeats and with any arc that runs back. A node goes by
        losing all its edges, and has no rank in that resample.
    n_resamples : int, default=100
        How many times the centrality is computed again.
    level : float, default=0.9
        The share of the resamples that each range holds.
    top : int, default=10
        The number of ranks that count as the top.
    n_jobs : int, optional
        Threads, or joblib workers. It does not change the result.
    random_state : int, RandomState or None, default=0
        Picks what is left out.
    verbose : int, default=0
        Show a progress bar in ``fit``.

    Attributes
    ----------
    rank_interval_ : ndarray of shape (N, 2)
        Each node's best and worst rank, at that level. The most central node has rank 1, and equal
        nodes share the best of their ranks.
    top_share_ : ndarray of shape (N,)
        The share of the resamples in which each node is in the top. Equal nodes that do not all
        fit in it share the places that are left.

    References
    ----------
    S. P. Borgatti, K. M. Carley and D. Krackhardt, "On the robustness of centrality measures under
    conditions of imperfect data", Social Networks, 2006.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import ResampledCentrality
    >>> graph = nx.les_miserables_graph()
    >>> sure = ResampledCentrality("betweenness").fit(graph)
    >>> sure.rank_interval_[list(graph).index("Valjean")].tolist()
    [1, 1]
    """

    _parameter_constraints = {
        "centrality": [str, BaseCentrality],
        "drop": [Interval(Real, 0, 1, closed="left")],
        "resample": [StrOptions({"edges", "nodes"})],
        "n_resamples": [_COUNT],
        "level": [Interval(Real, 0, 1, closed="right")],
        "top": [_COUNT],
        "n_jobs": [Integral, None],
        "random_state": ["random_state"],
        "verbose": ["verbose"],
    }

    def __init__(
        self,
        centrality: str | BaseCentrality = "closeness",
        *,
        drop: float = 0.1,
        resample: str = "edges",
        n_resamples: int = 100,
        level: float = 0.9,
        top: int = 10,
        n_jobs: int | None = None,
        random_state: Seed = 0,
        verbose: int = 0,
    ) -> None:
        self.centrality = centrality
        self.drop = drop
        self.resample = resample
        self.n_resamples = n_resamples
        self.level = level
        self.top = top
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.verbose = verbose

    def compute(self, network: Network) -> np.ndarray:
        """Compute the wrapped centrality, on the whole network.

        Parameters
        ----------
        network : Network
            The graph.

        Returns
        -------
        ndarray of shape (N,)
        """
        return centrality_of(wrapped_measure(self), network)

    def _of_new_rows(self, values: np.ndarray, near: Neighbours, fitted: Network) -> np.ndarray:
        return centrality_of_new(wrapped_measure(self), values, near, fitted)

    def _network_of(self, X: GraphLike, reset: bool) -> Network:
        network = super()._network_of(X, reset)
        if reset:
            with show_progress(self.verbose):
                self.rank_interval_, self.top_share_ = _shared_sensitivity(self, network)
            self._fitted_on = _fingerprint(self, network)
        return network


def wrapped_measure(resampled: ResampledCentrality) -> BaseCentrality:
    check_parameters(resampled)
    inner = resampled.centrality
    if isinstance(inner, ResampledCentrality):
        raise ValueError("centrality is resampled already. Give the measure that it wraps.")
    if isinstance(inner, BaseCentrality):
        return inner
    if inner not in CENTRALITIES:
        raise ValueError(
            f"Only a centrality that is computed from the graph can be resampled, but got "
            f"{inner!r}. Give one of {list_some(CENTRALITIES, 30)}, or a transformer."
        )
    return CENTRALITIES[inner]()


def sensitivity_of(resampled: ResampledCentrality, network: Network) -> Sensitivity:
    """The result of its fit, if that was on this network with these settings; else a new one."""
    fitted_on = vars(resampled).get("_fitted_on")
    if fitted_on is not None and fitted_on == _fingerprint(resampled, network):
        return Sensitivity(resampled.rank_interval_, resampled.top_share_)
    return _shared_sensitivity(resampled, network)


def _shared_sensitivity(resampled: ResampledCentrality, network: Network) -> Sensitivity:
    unfitted = type(resampled)(**resampled.get_params(deep=False))
    sensitivity = shared(_resample, unfitted, without_measures(network))
    return Sensitivity(*map(np.copy, sensitivity))


def _fingerprint(resampled: ResampledCentrality, network: Network) -> tuple[int, ...] | None:
    """Of all that the result depends on; None if some of that cannot be hashed."""
    settings = resampled.get_params(deep=False)
    del settings["n_jobs"], settings["verbose"]
    return checksum(settings, contents_of(network))


def _resample(resampled: ResampledCentrality, network: Network) -> Sensitivity:
    measure = copy.copy(with_groups_held(wrapped_measure(resampled), network))
    check_parameters(measure)
    if hasattr(measure, "n_jobs"):  # The resamples already fill the workers.
        measure.n_jobs = 1
    # Each resample has a seed of its own, so it does not matter which worker gets it.
    seeds = make_rng(resampled.random_state).integers(2**62, size=resampled.n_resamples)
    task_size = np.clip(_TASK_SIZE // (network.n_nodes + network.n_edges), 1, _MOST_IN_A_TASK)
    parts = chunks(len(seeds), task_size)
    settings = (measure, Thinner(network), resampled.drop, resampled.resample)
    tasks = [(*settings, seeds[part]) for part in parts]

    ranks = np.empty((len(seeds), network.n_nodes), np.int32)
    for block, part in zip(run_tasks(_rank_resamples, tasks, resampled.n_jobs, "resamples"), parts):
        ranks[part] = block
    return _summary(ranks, resampled.level, resampled.top)


def _rank_resamples(
    measure: BaseCentrality, thinner: Thinner, drop: float, what: str, seeds: np.ndarray
) -> np.ndarray:
    """A row of ranks for each seed."""
    n = thinner.network.n_nodes
    ranks = np.full((len(seeds), n), _NO_RANK, np.int32)
    for row, seed in zip(ranks, seeds):
        rng = np.random.default_rng(seed)
        if what == "nodes":
            has_node = _kept(n, drop, rng)
            has_edge = has_node[thinner.first] & has_node[thinner.second]
        else:
            has_node = np.ones(n, bool)
            has_edge = _kept(len(thinner.first), drop, rng)
        try:
            values = quietly(measure.compute, thinner.thinned(has_edge))
            values = check_centrality(values, thinner.network.nodes)
        except ValueError as error:
            raise ValueError(
                f"{measure!r} failed on the network without {drop:.0%} of its {what}: {error}"
            ) from error
        row[has_node] = centrality_ranks(values[has_node])
    return ranks


def _kept(count: int, drop: float, rng: np.random.Generator) -> np.ndarray:
    """Leave out that share. A fraction of one is left out by chance, as tiny networks need."""
    n_dropped = min(int(drop * count + rng.random()), count)
    is_kept = np.ones(count, bool)
    is_kept[rng.choice(count, n_dropped, replace=False)] = False
    return is_kept


def _summary(ranks: np.ndarray, level: float, top: int) -> Sensitivity:
    """Sorts the ranks in place, since they are all the memory that resampling takes."""
    n = ranks.shape[1]
    n_ranked = np.zeros(n, np.intp)
    n_in_top = np.zeros(n)
    for row in ranks:
        n_ranked += row != _NO_RANK
        n_in_top += _share_of_a_place(row, top)
    ranks.sort(axis=0)
    n_in_tail = np.floor(n_ranked * (1 - level) / 2 + 1e-9).astype(np.intp)
    nodes = np.arange(n)
    best = ranks[n_in_tail, nodes]
    worst = ranks[n_ranked - 1 - n_in_tail, nodes]
    interval = np.column_stack((best, worst)).astype(np.intp)
    interval[n_ranked == 0] = (1, n)  # Nothing is known of a node that every resample dropped.
    return Sensitivity(interval, n_in_top / np.maximum(n_ranked, 1))


def _share_of_a_place(ranks: np.ndarray, top: int) -> np.ndarray:
    """Each node's chance to be in the top, if lots were drawn among equals.

    Otherwise a thousand nodes that tie for second place would all be firmly in the top 10.
    """
    shares = np.zeros(len(ranks))
    rows = np.flatnonzero(ranks <= min(top, len(ranks)))
    leading = ranks[rows].astype(np.intp)
    n_places_left = top - leading + 1
    n_equal = np.bincount(leading)[leading]
    shares[rows] = np.minimum(n_places_left / n_equal, 1)
    return shares
