"""CentralityMDS."""

from typing import Any

from sklearn.utils import Tags

from .._base.sklearn_compat import StrOptions
from .._base.types import Metric, NodeValues, Seed
from .._fit.centrality import CentralityLike
from .._fit.estimator import (
    AUTO,
    COUNT,
    NOT_NEGATIVE,
    SHARED_CONSTRAINTS,
    SWEEP_CONSTRAINTS,
    RadialEmbedding,
)
from .._fit.shared_docs import with_shared_docs
from .._fit.stages import Stages
from .._measures.brokers import GroupsLike
from .._measures.dissimilarity import DissimilarityLike
from .._rings.scale import RadiusLike
from .solver import MdsSolver


@with_shared_docs
class CentralityMDS(RadialEmbedding):
    """Draw a network on rings of centrality, keeping its distances as well as the rings allow.

    This is the centrality-constrained multidimensional scaling of Baingana and Giannakis. The
    defaults give the best picture; :ref:`method` tells how to get the paper's own algorithm.

    Parameters
    ----------
    {input parameters}
    smoothness : float, default=0.0
        The paper's lambda: a penalty on long edges, which trades stress for fewer crossings.
    constraint : {"sphere", "ball"}, default="sphere"
        Keep each node on its ring, or anywhere inside it as the paper does.
    weight_power : float, default=2
        A pair's weight is its dissimilarity to the power of minus this. The paper has 0.
    rescale : bool, default=True
        Refit the scale of the dissimilarities to the rings after each sweep.
    center : bool, default=False
        End by moving the mean position to the origin, which takes nodes off their rings.
    solver : {"auto", "exact", "pivot"}, default="auto"
        "exact" uses all pairs, and "pivot" the edges and the pairs with a few pivots. "auto"
        chooses for each component by size and memory: see :ref:`large`.
    n_pivots : int, default=200
        The number of pivots.
    n_init : int or "auto", default="auto"
        The number of starts, of which the best is kept. "auto" takes several on small graphs.
    untangle : bool or "auto", default="auto"
        End by shortening edges and turning single nodes, to remove crossings. Needs two
        dimensions and the sphere. "auto" does so for a graph of up to 30,000 edges, unless
        ``init`` gives coordinates.
    {sweep parameters}
    {run parameters}

    Attributes
    ----------
    {attributes}

    References
    ----------
    {the paper}

    M. Ortmann, M. Klimenta and U. Brandes, "A Sparse Stress Model", Graph Drawing, 2016.

    Examples
    --------
    >>> import networkx as nx, numpy as np
    >>> from sklearn_ccembed import CentralityMDS
    >>> mds = CentralityMDS(centrality="betweenness", random_state=0)
    >>> xy = mds.fit_transform(nx.karate_club_graph())
    >>> np.allclose(np.hypot(*xy.T), mds.radii_)
    True
    """

    _parameter_constraints = (
        SHARED_CONSTRAINTS
        | SWEEP_CONSTRAINTS
        | {
            "smoothness": [NOT_NEGATIVE],
            "constraint": [StrOptions({"sphere", "ball"})],
            "weight_power": [NOT_NEGATIVE],
            "rescale": ["boolean"],
            "center": ["boolean"],
            "solver": [StrOptions({"auto", "exact", "pivot"})],
            "n_pivots": [COUNT],
            "n_init": [AUTO, COUNT],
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
        smoothness: float = 0.0,
        constraint: str = "sphere",
        weight_power: float = 2,
        rescale: bool = True,
        center: bool = False,
        solver: str = "auto",
        n_pivots: int = 200,
        n_init: int | str = "auto",
        untangle: bool | str = "auto",
        init: str | NodeValues = "pivot",
        max_iter: int | str = "auto",
        tol: float = 1e-3,
        warm_start: bool = False,
        stability: float = 0.3,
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
        self.smoothness = smoothness
        self.constraint = constraint
        self.weight_power = weight_power
        self.rescale = rescale
        self.center = center
        self.solver = solver
        self.n_pivots = n_pivots
        self.n_init = n_init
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
        return Stages(self, MdsSolver(self))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan |= self._takes_matrix()
        return tags
