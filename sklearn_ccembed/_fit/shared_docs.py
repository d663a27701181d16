"""The parts of their docstrings that the estimators share."""

import inspect
from typing import TypeVar

T = TypeVar("T", bound=type)

_PARTS = {
    "{input parameters}": """\
n_components : int, default=2
    The number of dimensions.
centrality : str, transformer, estimator, callable, array-like or mapping, default="auto"
    "auto" takes what an earlier Pipeline step attached, else closeness. Or "degree",
    "closeness", "betweenness", "harmonic", "eigenvector", "pagerank", "markov", "core_number",
    "katz", "bridge", "participation", "effective_size", for a table "density", with directions
    "in_degree", "out_degree", "authority" and "hub", the name of a node attribute or of a
    DataFrame's column, a :class:`BaseCentrality`, a function or estimator as in
    :class:`ModelCentrality`, an array in row order, or a mapping or Series by node.
dissimilarity : str or transformer, default="auto"
    "auto" takes what an earlier Pipeline step attached, else shortest paths. Or "shortest_path",
    "commute_time", "shared_neighbors", "adjacency", a :class:`BaseDissimilarity`, or
    "precomputed" if X holds N x N dissimilarities.
radius : str, radius map or callable
    The paper's f: "linear", "exponential", "rank", "log", one of the radius maps, or a function
    from an array of centralities to an array of radii. "auto" picks a map that fills the disc, and
    "fitted" learns the one with least stress: see :class:`FittedRadius`.
    The default is "linear", and in :class:`CentralityMap` "auto".
affinity : {"auto", "precomputed", "nearest_neighbors"}, default="auto"
    "precomputed" says that X is a graph, and "nearest_neighbors" that it is a feature table.
    "auto" tells them apart, and raises an error for what could be either.
n_neighbors : int or "auto", default="auto"
    How many nearest rows each row of a table or precomputed matrix is joined to; "auto" is 10.
metric : str or callable, default="euclidean"
    The distance between rows of a feature table, as in scikit-learn. With "nan_euclidean" the table
    may have gaps.
metric_params : dict, optional
    Further arguments of the metric, such as ``{"p": 3}`` for "minkowski".
groups : str, Communities, array-like or mapping, optional
    A label for each node, or the name of a node attribute. Each group gets its own wedge.
    A partition will do too: a list of sets of nodes, or igraph's ``VertexClustering``.
    :class:`Communities`, or "communities" where no attribute has that name, finds them.
    :class:`CentralityMap` also takes "auto", its default, which finds communities only where the
    network has them.
min_separation : float, optional
    Slide nodes along their rings until they are this far apart, as a share of the outer radius.
    Warns if a ring is too full.""",
    "{sweep parameters}": """\
init : {"pivot", "random"}, array-like or mapping, default="pivot"
    The starting layout: pivot MDS, Gaussian noise, or given coordinates.
max_iter : int or "auto", default="auto"
    The most sweeps on the rings. "auto" is a budget that suits the solver. A number that is
    reached before ``tol`` gives a ConvergenceWarning.
tol : float, default=1e-3
    The paper's epsilon: stop when a sweep moves the layout by less than this, relative to the
    norm of the radii. 0 runs all ``max_iter`` sweeps.""",
    "{run parameters}": """\
warm_start : bool, default=False
    Start from the last fit, matching nodes by label and keeping its centrality scale.
stability : float
    In a warm start, the pull toward a node's old position, as a share of all other pulls on it.
    More gives steadier pictures and more stress. The default is 0.3 in CentralityMDS, where the
    pull fades as a node moves away. It is 0.2 in CentralityLLE, which with ``spread`` pulls four
    times as hard, and lets go by steps if that costs much more stress than a fresh fit has.
    :class:`CentralityMap` has "auto", which is that of the solver that it uses.
n_jobs : int, optional
    Threads, or joblib workers. It does not change the result.
random_state : int or RandomState, optional
    Pass an int for the same picture every time. numpy's global generator is never used.
verbose : int, default=0
    Show a progress bar for each stage. Needs tqdm.""",
    "{the paper}": """\
B. Baingana and G. B. Giannakis, "Embedding Graphs under Centrality Constraints for Network
Visualization", arXiv:1401.4408, 2014.""",
    "{attributes}": """\
embedding_ : ndarray of shape (N, n_components)
    The coordinates.
layout_ : Layout
    The result without the estimator, for pictures, pages, files and tables.
radii_ : ndarray of shape (N,)
    The radius of each node's ring.
centrality_ : ndarray of shape (N,)
    Each node's centrality.
nodes_ : list
    The node labels, in row order.
positions_ : dict
    Each node's coordinates, as ``networkx.draw`` takes them.
stress_ : float
    The scale-normalised stress of ``embedding_``: minus the score on the fitted data.
loss_curve_ : ndarray
    The solver's own cost after each sweep on the rings, summed over components.
n_iter_ : int
    The number of those sweeps.
n_features_in_ : int
    The number of columns of a feature table or precomputed matrix.
feature_names_in_ : ndarray
    Their names, if X had any.""",
}


def with_shared_docs(cls: T) -> T:
    """Fill the placeholders in a class's docstring."""
    text = inspect.cleandoc(cls.__doc__ or "")
    for placeholder, part in _PARTS.items():
        text = text.replace(placeholder, part)
    cls.__doc__ = text
    return cls
