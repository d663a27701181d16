"""Several learners' layouts of the same data, scored alike."""

import time
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, clone
from sklearn.utils.multiclass import type_of_target

from .._base.checks import check_square_fits, import_extra
from .._base.stored import Storable
from .._base.types import Frame, GraphLike, Metric
from .._graph.distances import Distances
from .._graph.nearness import trustworthiness_and_recall
from .._input.source import GRAPH, Source
from .._measures.stress import sampled_pairs, source_distances, stress
from .._network.by_node import in_row_order
from .._network.container import with_work
from .._result.layout import positions_of
from ._scores import edge_crossings, read_truth

_SPEARMAN_PAIRS = 500_000
_VOTERS = 10
_FOLDS = 5


def compare(
    X: GraphLike,
    learners: Mapping[Hashable, Any],
    y: ArrayLike | None = None,
    *,
    metric: Metric = "euclidean",
) -> Frame:
    """Score any learners' layouts of the same data. Needs pandas.

    Parameters
    ----------
    X : graph, feature table or matrix
        The data, whose own distances are the truth.
    learners : mapping
        For each name, an estimator or Pipeline, which is cloned and fitted without y; or the
        positions that one has made. Another package's estimator gets a graph as the shortest paths
        if its ``metric`` is "precomputed", and otherwise as the rows of the adjacency.
    y : array-like of shape (N,), or mapping by node, optional
        The class of each row.
    metric : str or callable, default="euclidean"
        The distance in a feature table; "precomputed" if X holds the distances.

    Returns
    -------
    DataFrame
        A row for each name. ``attrs["positions"]`` has each one's coordinates, as lists.

        ``stress``
            :func:`normalized_stress`. Lower is better.
        ``trustworthiness``
            As in :func:`trustworthiness_scorer`.
        ``recall``
            The share of a row's 10 nearest points that are its 10 nearest rows too.
        ``spearman``
            The rank correlation of true and drawn distances, over up to 500,000 pairs.
        ``seconds``
            Of the fit, with any compiling at a first call; NaN for positions.
        ``accuracy``
            With y: how often the 10 nearest points give a row's class, over five folds.
        ``crossings``
            For a graph: :func:`edge_crossings`, or NaN outside the plane.

    Examples
    --------
    >>> from sklearn.datasets import load_iris
    >>> from sklearn.decomposition import PCA
    >>> from sklearn_ccembed import CentralityMap
    >>> from sklearn_ccembed.metrics import compare
    >>> X, y = load_iris(return_X_y=True)
    >>> table = compare(X, {"ours": CentralityMap(random_state=0), "PCA": PCA(2)}, y)
    >>> table["stress"].idxmin(), bool(table["accuracy"].min() > 0.85)
    ('PCA', True)
    """
    pandas = import_extra("pandas", "tables", "compare")
    if not isinstance(learners, Mapping) or not learners:
        raise ValueError(
            "learners must map names to estimators or positions, such as {'PCA': PCA(2)}, but got "
            f"{learners!r:.80}."
        )
    source = read_truth(X, metric)
    if source.selected is not None:
        raise ValueError(f"X must be a whole network, but got {X!r}. Leave the selection out.")
    distances = source_distances(source)
    classes = None if y is None else _checked_classes(y, source)
    rows = {}
    layouts = {}
    for name, learner in learners.items():
        try:
            positions, seconds = _layout_by(learner, X, source, distances)
        except Exception as error:
            error.add_note(f"This is about the learner {name!r}.")
            raise
        rows[name] = _scores(source, distances, positions, classes, seconds)
        layouts[name] = positions.tolist()  # pandas compares attrs, and arrays would break that.
    table = pandas.DataFrame(list(rows.values()), pandas.Index(rows, tupleize_cols=False))
    table.attrs["positions"] = layouts
    return table


def _checked_classes(y: ArrayLike, source: Source) -> np.ndarray:
    is_by_row = source.kind != GRAPH and not isinstance(y, Mapping)  # As in scikit-learn.
    classes = np.asarray(y if is_by_row else list(in_row_order(y, source.nodes, "y")))
    n = len(source.nodes)
    if classes.shape != (n,):
        raise ValueError(f"y must have one class for each of {n} rows, but has {classes.shape}.")
    if type_of_target(classes, "y") not in ("binary", "multiclass"):
        raise ValueError(
            f"y must hold classes, but holds {type_of_target(classes)} values. Bin them, or leave "
            "y out."
        )
    return classes


def _layout_by(
    learner: Any, X: GraphLike, source: Source, distances: Distances
) -> tuple[np.ndarray, float]:
    """The positions, and the seconds that they took."""
    if not (hasattr(learner, "fit") or hasattr(learner, "fit_transform")):
        return positions_of(learner, source.nodes), np.nan
    learner = clone(learner, safe=False)
    given = _input_for(learner, X, source, distances)
    start = time.perf_counter()
    if hasattr(learner, "fit_transform"):
        positions = learner.fit_transform(given)
    else:  # A search, or openTSNE, whose fit returns the positions.
        fitted = learner.fit(given)
        positions = fitted if isinstance(fitted, np.ndarray) else fitted.transform(given)
    seconds = time.perf_counter() - start
    return positions_of(np.asarray(positions), source.nodes), seconds


def _input_for(learner: BaseEstimator, X: GraphLike, source: Source, distances: Distances) -> Any:
    first = getattr(learner, "estimator", learner)  # That of a search.
    first = first.steps[0][1] if hasattr(first, "steps") else first
    names = ("metric", "dissimilarity")
    wants_distances = any(str(getattr(first, name, "")) == "precomputed" for name in names)
    if wants_distances and source.matrix is None:
        check_square_fits(distances.n, 8, "A precomputed metric", "Compare on fewer rows.")
        return distances.matrix()
    if source.kind != GRAPH:
        return X
    assert source.network is not None
    if isinstance(first, Storable):
        # No learner is timed on another's centralities.
        return with_work(source.network, None)
    return np.asarray(source.network)


def _scores(
    source: Source,
    distances: Distances,
    positions: np.ndarray,
    classes: np.ndarray | None,
    seconds: float,
) -> dict[str, float]:
    from scipy.stats import spearmanr

    trustworthiness, recall = trustworthiness_and_recall(distances, positions)
    scores = {
        "stress": stress(distances, positions),
        "trustworthiness": trustworthiness,
        "recall": recall,
        "spearman": float(spearmanr(*sampled_pairs(distances, positions, _SPEARMAN_PAIRS))[0]),
        "seconds": seconds,
    }
    if classes is not None:
        scores["accuracy"] = _accuracy(positions, classes)
    if source.kind == GRAPH:
        is_flat = positions.shape[1] == 2
        scores["crossings"] = edge_crossings(source.to_network(), positions) if is_flat else np.nan
    return scores


def _accuracy(positions: np.ndarray, classes: np.ndarray) -> float:
    from sklearn.model_selection import KFold, StratifiedKFold, cross_val_score
    from sklearn.neighbors import KNeighborsClassifier

    n_folds = min(_FOLDS, len(classes))
    is_in_each_fold = np.unique(classes, return_counts=True)[1].min() >= n_folds
    folds = (StratifiedKFold if is_in_each_fold else KFold)(n_folds, shuffle=True, random_state=0)
    voters = KNeighborsClassifier(min(_VOTERS, len(classes) // 2))
    return float(cross_val_score(voters, positions, classes, cv=folds).mean())
