"""CentralityLLE."""

from numbers import Real
from typing import Any

import numpy as np

from .._base.runtime import map_on_threads
from .._base.sklearn_compat import Interval
from .._base.types import Metric, NodeValues, Seed
from .._fit.centrality import CentralityLike
from .._fit.estimator import COUNT, SHARED_CONSTRAINTS, SWEEP_CONSTRAINTS, RadialEmbedding
from .._fit.shared_docs import with_shared_docs
from .._fit.solve import Draft
from .._fit.stages import Stages
from .._measures.brokers import GroupsLike
from .._measures.dissimilarity import DissimilarityLike
from .._rings.scale import RadiusLike
from .solver import LleSolver


@with_shared_docs
class CentralityLLE(RadialEmbedding):
    """Draw a network on rings of centrality, with each node in the direction of its neighbours.

    This is the centrality-constrained locally linear embedding of Baingana and Giannakis. It
    gives short edges and few crossings, and more stress than :class:`CentralityMDS`.

    Parameters
    ----------
    {input parameters}
    n_hops : int, default=1
        A node is rebuilt from those within this many hops, the nearest first: at most 128 of them
        in a component of up to 2,000 nodes, 64 up to 20,000, and 24 beyond. With
        ``spread``, dense graphs get 64, and those past 150,000 nodes 12.
    reg : float, default=1.0
        The paper's sigma: the ridge added to each local Gram matrix, as a multiple of its trace.
    spread : bool, default=True
        Even the directions out after every third sweep. False is the paper's algorithm, which
        can fold the layout, and whose final centring takes nodes off their rings.
    untangle : bool or "auto", default="auto"
        End by turning single nodes a little, to remove crossings. Needs two dimensions and
        ``spread``. "auto" does so for a graph of up to 30,000 edges, unless ``init`` gives
        coordinates.
    {sweep parameters}
    {run parameters}

    Attributes
    ----------
    {attributes}
    weights_ : scipy.sparse.csr_array of shape (N, N)
        Row i rebuilds node i from its neighbourhood, and sums to 1 unless the node is isolated.
    reconstruction_error_ : float
        The summed squared distance between each node that has neighbours and its reconstruction.

    References
    ----------
    {the paper}

    S. T. Roweis and L. K. Saul, "Nonlinear Dimensionality Reduction by Locally Linear Embedding",
    Science, 2000.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityLLE
    >>> CentralityLLE(centrality="degree").fit_transform(nx.karate_club_graph()).shape
    (34, 2)
    """

    _parameter_constraints = (
        SHARED_CONSTRAINTS
        | SWEEP_CONSTRAINTS
        | {
            "n_hops": [COUNT],
            "reg": [Interval(Real, 0, None, closed="left")],
            "spread": ["boolean"],
        }
    )

    def __init__(
        self,
        n_components: int = 2,
        *,
        centrality: CentralityLike = "auto",
        dissimilarity: DissimilarityLike = "auto",
        radius: RadiusLike = "linear",
        affinity: str = "auto",
        n_neighbors: int | str = "auto",
        metric: Metric = "euclidean",
        metric_params: dict[str, Any] | None = None,
        groups: GroupsLike = None,
        min_separation: float | None = None,
        n_hops: int = 1,
        reg: float = 1.0,
        spread: bool = True,
        untangle: bool | str = "auto",
        init: str | NodeValues = "pivot",
        max_iter: int | str = "auto",
        tol: float = 1e-3,
        warm_start: bool = False,
        stability: float = 0.2,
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
        self.n_hops = n_hops
        self.reg = reg
        self.spread = spread
        self.untangle = untangle
        self.init = init
        self.max_iter = max_iter
        self.tol = tol
        self.warm_start = warm_start
        self.stability = stability
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.verbose = verbose

    def _stages(self) -> Stages:
        return Stages(self, LleSolver(self))

    def _attributes(self, draft: Draft, positions: np.ndarray) -> dict[str, object]:
        weights = LleSolver(self).all_weights(draft)
        axes = np.ascontiguousarray(positions.T)
        rebuilt = np.array(map_on_threads(weights.dot, list(axes)))
        errors = np.square(axes - rebuilt).sum(axis=0)
        has_neighbours = np.diff(weights.indptr) > 0
        return super()._attributes(draft, positions) | {
            "weights_": weights,
            "reconstruction_error_": float(np.sum(errors, where=has_neighbours)),
        }
