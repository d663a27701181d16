"""A score of the user's as the centrality: a function, or a scikit-learn estimator."""

import copy
from collections.abc import Hashable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from sklearn.base import clone
from sklearn.frozen import FrozenEstimator
from sklearn.utils import Tags, get_tags

from .._base.checks import is_instance, list_some
from .._base.sklearn_compat import HasMethods, check_parameters
from .._base.types import GraphLike
from .._input.frames import is_frame, is_table, named_columns, names_of
from .._input.source import Source
from .._network.by_node import in_row_order, is_missing
from .._network.container import (
    Network,
    details,
    listed_edges,
    merged_weights,
    with_selection,
)
from .transformers import BaseCentrality, check_centrality

if TYPE_CHECKING:
    import networkx

_RESPONSE_METHODS = ("score_samples", "predict_proba", "decision_function", "predict")
# These give a column for each class, of which the largest is the model's confidence.
_BY_CLASS = ("predict_proba", "predict_log_proba", "decision_function")


class ModelCentrality(BaseCentrality):
    """Any score as the centrality: an anomaly score, a classifier's confidence, a likeness.

    Higher is nearer the centre. An estimator's ``centrality`` takes the function or the model
    itself too. New rows of a table are scored, and not guessed from their neighbours.

    Parameters
    ----------
    model : callable or estimator
        A function gets the rows of a table, and should score each by itself. For a graph it gets a
        networkx graph, with the weights that you named as "weight", and may return a dict by node.
        An estimator is cloned and fitted, with y, unless it is a ``FrozenEstimator``. It gets the
        rows of a table, or those of a graph's adjacency.
    response_method : str, default="auto"
        The estimator's method. "auto" takes the first that it has of ``score_samples``, the
        largest of ``predict_proba``, ``decision_function`` and, unless that gives labels,
        ``predict``.

    Attributes
    ----------
    model_ : callable or estimator
        The function, or the fitted clone.

    Examples
    --------
    >>> import numpy as np
    >>> from sklearn.datasets import load_iris
    >>> from sklearn.linear_model import LogisticRegression
    >>> from sklearn.pipeline import make_pipeline
    >>> from sklearn_ccembed import CentralityMap, ModelCentrality
    >>> X, y = load_iris(return_X_y=True)
    >>> confidence = ModelCentrality(LogisticRegression(max_iter=500))
    >>> pipeline = make_pipeline(confidence, CentralityMap(random_state=0)).fit(X, y)
    >>> int(y[pipeline[-1].radii_.argmax()]) > 0  # The first species is never in doubt.
    True
    """

    _parameter_constraints = {"model": [callable, HasMethods("fit")], "response_method": [str]}

    def __init__(self, model: Any, response_method: str = "auto") -> None:
        self.model = model
        self.response_method = response_method

    def fit(self, X: GraphLike, y: object = None) -> Self:
        """Fit a clone of the model.

        Parameters
        ----------
        X : graph or feature table
            Anything that :func:`as_network` takes, or a table.
        y : array-like, optional
            For the model.

        Returns
        -------
        self
        """
        return fit_model(self, self._read(X, reset=True), y)

    def fit_transform(self, X: GraphLike, y: object = None) -> Network:
        """Fit a clone of the model, and attach its scores.

        Parameters
        ----------
        X, y
            As in :meth:`fit`.

        Returns
        -------
        Network
            ``np.asarray`` of it is the scores.
        """
        self.fit(X, y)
        return self._output(self._attach(self._network_of(X, reset=False), now=True))

    def _network_of(self, X: GraphLike, reset: bool) -> Network:
        """A score needs no neighbours. An estimator that follows will find those that it wants."""
        source = self._read(X, reset)
        return with_selection(source.unjoined(), source.selected)

    def compute(self, network: Network) -> np.ndarray:
        """Score the rows or nodes. A model that was not fitted is fitted to them first.

        Parameters
        ----------
        network : Network
            The graph, or that of a table's rows.

        Returns
        -------
        ndarray of shape (N,)
        """
        kept = details(network)
        source = Source(network.nodes, network, kept.features, kept.matrix, given=kept.given)
        source.feature_names = kept.feature_names
        fitted = self if hasattr(self, "model_") else fit_model(copy.copy(self), source, None)
        return scores_of(fitted, source)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        if hasattr(self.model, "__sklearn_tags__"):
            tags.input_tags.sparse = get_tags(self.model).input_tags.sparse
        return tags


def is_model(value: object) -> bool:
    """Whether a centrality is a function or an estimator that is none of our transformers."""
    is_view = hasattr(value, "__len__") and not hasattr(value, "fit")  # As networkx's degrees are.
    is_model = callable(value) or hasattr(value, "fit")
    return is_model and not is_view and not isinstance(value, BaseCentrality)


def fit_model(measure: Any, source: Source, y: object) -> Any:
    """Set the model_ of a ModelCentrality, and return that."""
    check_parameters(measure)
    if isinstance(measure.model, type):
        raise TypeError(
            f"The score must be a function or an estimator, but got the class "
            f"{measure.model.__name__}. Call it: {measure.model.__name__}()."
        )
    if not hasattr(measure.model, "fit"):
        measure.model_ = measure.model
        return measure
    model = clone(measure.model, safe=False)
    _response_method(model, measure.response_method)  # Before the fit, which may be long.
    rows = _rows_of(source, model)
    if source.selected is not None:  # y has only their labels, and the others are held out.
        rows = rows[source.selected]
    model.fit(rows, y)
    measure.model_ = model
    return measure


def scores_of(measure: ModelCentrality, source: Source) -> np.ndarray:
    """The checked scores that a fitted ModelCentrality gives."""
    model = measure.model_
    is_graph = source.table is None and source.matrix is None
    if hasattr(model, "fit"):
        method = _response_method(model, measure.response_method)
        scores = getattr(model, method)(_rows_of(source, model))
        if method in _BY_CLASS and np.ndim(scores) == 2:
            scores = np.max(scores, axis=1)
    elif is_graph and source.network is not None:
        scores = model(_as_networkx(source.network))
    else:
        scores = model(_rows_of(source, model))
    try:
        return check_centrality(_in_order(scores, source), source.nodes, are_rows=not is_graph)
    except ValueError as error:
        raise ValueError(f"The score {name_of_model(model)!r} is faulty: {error}") from None


def name_of_model(model: Any) -> str:
    """What a picture calls its scores."""
    if isinstance(model, FrozenEstimator):
        return name_of_model(model.estimator)
    if isinstance(model, partial):
        return name_of_model(model.func)
    if hasattr(model, "steps"):
        return name_of_model(model.steps[-1][1])
    name = getattr(model, "__name__", type(model).__name__)
    return "score" if name == "<lambda>" else name


def _response_method(model: Any, asked: str) -> str:
    wanted = _RESPONSE_METHODS if asked == "auto" else (asked,)
    for name in wanted:
        if not callable(getattr(model, name, None)):
            continue
        if asked == "auto" and name == "predict" and _predicts_labels(model):
            raise ValueError(
                f"A score must be a quantity, but {name_of_model(model)} only predicts labels. "
                "Pass those as groups, or give a function of the rows, such as minus the distance "
                "to the nearest centre. To use the labels, set response_method='predict'."
            )
        return name
    advice = "Name another as response_method, or give a function of the rows."
    if hasattr(model, "novelty"):
        advice = "Give it novelty=True."
    raise ValueError(
        f"A model that scores rows needs a method {list_some(wanted)}, but "
        f"{name_of_model(model)} has none. {advice}"
    )


def _predicts_labels(model: Any) -> bool:
    has_tags = hasattr(model, "__sklearn_tags__")
    return has_tags and get_tags(model).estimator_type in ("classifier", "clusterer")


def _rows_of(source: Source, model: Any) -> Any:
    """A copy, since the model is the user's, and may write to it."""
    if is_table(source.given):
        return copy.deepcopy(named_columns(source.given, _columns_for(model, source)))
    for rows in (source.given, source.table, source.matrix):
        if rows is not None:
            return copy.deepcopy(rows)
    assert source.network is not None
    return source.network.adjacency.copy()


def _columns_for(model: Any, source: Source) -> Sequence[Hashable]:
    """The features, unless the model knows which columns it wants, which may be text or ids."""
    names = names_of(source.given)
    fitted_to = list(getattr(model, "feature_names_in_", ()))
    if fitted_to and set(fitted_to) <= set(names):
        return fitted_to
    parts = [model, *model.get_params().values()] if hasattr(model, "get_params") else []
    if any(is_instance(part, "sklearn.compose", "ColumnTransformer") for part in parts):
        return names
    return source.feature_names or names


def _in_order(scores: Any, source: Source) -> Any:
    if hasattr(scores, "toarray"):  # The product of a sparse table and a sparse query.
        return scores.toarray()
    has_own_index = is_frame(source.given) and hasattr(scores, "to_numpy")
    if has_own_index and source.given.index.equals(getattr(scores, "index", None)):
        return scores.to_numpy()
    return in_row_order(scores, source.nodes, "centrality", are_rows=source.table is not None)


def _as_networkx(network: Network) -> "networkx.Graph":
    """With its attributes and directions. Repeated edges are one, except in a multigraph."""
    import networkx as nx

    listed = listed_edges(network)
    is_multi = listed.keys is not None
    kinds = ((nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph))
    graph = kinds[is_multi][network.directed]()
    nodes = network.nodes
    graph.add_nodes_from(zip(nodes, _records(network.node_attributes, len(nodes))))

    ends = listed.ends
    records = _records(listed.attributes, len(ends))
    if listed.weights is not None:
        weights = listed.weights if is_multi else merged_weights(network)
        for record, weight in zip(records, weights.tolist()):
            record["weight"] = weight
    edges = [(nodes[a], nodes[b], record) for (a, b), record in zip(ends.tolist(), records)]
    graph.add_edges_from(edges)
    if network.directed and listed.mutual is not None:
        graph.add_edges_from((b, a, x) for (a, b, x), both in zip(edges, listed.mutual) if both)
    return graph


def _records(columns: dict[Hashable, list[Any]], n: int) -> list[dict[Hashable, Any]]:
    return [
        {name: column[row] for name, column in columns.items() if not is_missing(column[row])}
        for row in range(n)
    ]
