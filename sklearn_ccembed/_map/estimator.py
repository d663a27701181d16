"""CentralityMap."""

from typing import Any

import numpy as np
from sklearn.base import clone

from .._base.sklearn_compat import StrOptions, check_parameters
from .._base.types import Metric, Seed
from .._fit.centrality import CentralityLike
from .._fit.estimator import (
    AUTO,
    CLASSES_BY_NAME,
    NOT_NEGATIVE,
    SHARED_CONSTRAINTS,
    RadialEmbedding,
)
from .._fit.shared_docs import with_shared_docs
from .._fit.solver import Solver
from .._fit.stages import Stages
from .._lle.estimator import CentralityLLE
from .._lle.solver import LleSolver
from .._mds.estimator import CentralityMDS
from .._mds.solver import MdsSolver
from .._measures.brokers import GroupsLike
from .._measures.dissimilarity import DissimilarityLike
from .._measures.new_rows import Neighbours
from .._rings.scale import RadiusLike
from .stages import MapStages

# As a share of the outer radius: about half the width of a cluster, in a map of ten.
_CLUSTER_REACH = 0.2
_METHODS = {
    "auto": (CentralityMDS, CentralityLLE),
    "mds": (CentralityMDS,),
    "lle": (CentralityLLE,),
}


@with_shared_docs
class CentralityMap(RadialEmbedding):
    """Lay out the map of a network: rings that fill the disc, and a wedge for each community.

    This is the layout that :func:`draw` draws. It chooses the wedges and the solver to suit the
    network, and ``layout_.explain()`` tells what it chose: see :ref:`map`. The outer radius is 1.
    The map of a feature table ends with neighbour embedding, as in t-SNE, along the rings.

    Parameters
    ----------
    {input parameters}
    method : {"auto", "mds", "lle"}, CentralityMDS or CentralityLLE, default="auto"
        The solver of the angles. Of an estimator, only the solver's own settings are used, such as
        ``smoothness``, ``n_hops`` and ``max_iter``. With MDS, a table gets no neighbour embedding.
    {run parameters}

    Attributes
    ----------
    {attributes}

    References
    ----------
    {the paper}

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMap
    >>> model = CentralityMap(centrality="degree", random_state=0).fit(nx.ring_of_cliques(5, 8))
    >>> model.embedding_.shape, len(model.layout_.wedges)
    ((40, 2), 5)
    """

    _parameter_constraints = SHARED_CONSTRAINTS | {
        "method": [StrOptions(set(_METHODS)), CentralityMDS, CentralityLLE],
        "stability": [AUTO, NOT_NEGATIVE],
    }

    _classes_by_name = CLASSES_BY_NAME | {"method": {"mds": CentralityMDS, "lle": CentralityLLE}}

    def __init__(
        self,
        n_components: int = 2,
        *,
        centrality: CentralityLike = "auto",
        dissimilarity: DissimilarityLike = "auto",
        radius: RadiusLike = "auto",
        affinity: str = "auto",
        n_neighbors: int | str = "auto",
        metric: Metric = "euclidean",
        metric_params: dict[str, Any] | None = None,
        groups: GroupsLike = "auto",
        min_separation: float | None = None,
        method: str | CentralityMDS | CentralityLLE = "auto",
        warm_start: bool = False,
        stability: float | str = "auto",
        n_jobs: int | None = None,
        random_state: Seed = None,
        verbose: int = 0,
    ) -> None:
        self.n_components = n_components
        self.centrality = centrality
        self.dissimilarity = dissimilarity
        self.radius = radius
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.metric = metric
        self.metric_params = metric_params
        self.groups = groups
        self.min_separation = min_separation
        self.method = method
        self.warm_start = warm_start
        self.stability = stability
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.verbose = verbose

    def _stages(self) -> Stages:
        if isinstance(self.method, str):
            models = [cls() for cls in _METHODS[self.method]]
        else:
            models = [clone(self.method)]
        solvers: list[Solver] = []
        for model in models:
            model.set_params(n_components=self.n_components, n_jobs=self.n_jobs)
            if self.stability != "auto":
                model.set_params(stability=self.stability)
            check_parameters(model)
            if isinstance(model, CentralityLLE):
                solvers.append(LleSolver(model, counts_neighbours=True))
            else:
                solvers.append(MdsSolver(model))
        return MapStages(self, *solvers)

    def _weigh_neighbours(self, neighbours: Neighbours) -> np.ndarray:
        """Keep the weight of the neighbours round the one that has most weight near it.

        The mean of neighbours in two clusters would lie between them, perhaps in a third.
        """
        weights = neighbours.weights()
        others = neighbours.rows
        reach = _CLUSTER_REACH * (np.linalg.norm(self.embedding_, axis=1).max() or 1.0)
        points = self.embedding_[others] / reach
        best = np.zeros_like(weights)
        for k in range(others.shape[1]):
            near = weights * np.exp(-np.square(points - points[:, [k]]).sum(axis=2))
            is_better = near.sum(axis=1) > best.sum(axis=1)
            best[is_better] = near[is_better]
        return best
