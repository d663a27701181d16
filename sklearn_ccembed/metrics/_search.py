"""The splitter and the rule of choice that a search can be given."""

import warnings
from collections.abc import Iterator, Mapping, Sized
from typing import Any, cast

import numpy as np

from .._base.checks import list_some
from .._base.types import GraphLike
from .._input.kinds import WRAP_IT, Form, graph_form


class WholeGraph:
    """The ``cv`` that trains and scores on every node: one fit for each candidate.

    It is the quick way to tune a layout. It holds nothing out, so it cannot judge a classifier.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn.model_selection import GridSearchCV
    >>> from sklearn_ccembed import CentralityMDS, WholeGraph, as_network
    >>> grid = {"smoothness": [0, 100]}
    >>> search = GridSearchCV(CentralityMDS(random_state=0), grid, cv=WholeGraph())
    >>> search.fit(as_network(nx.karate_club_graph())).best_params_
    {'smoothness': 0}
    """

    def split(
        self, X: GraphLike, y: object = None, groups: object = None
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield all rows, as both the training and the test set.

        Parameters
        ----------
        X : Network, matrix or DataFrame
            The input of the search.
        y, groups : None
            Ignored. Labels give a warning, since none are held out.

        Yields
        ------
        train, test : ndarray
        """
        if graph_form(X) not in (None, Form.NETWORK):
            raise ValueError(WRAP_IT)
        if y is not None:
            warnings.warn(
                "WholeGraph tests on the rows that it trained on, so the score of a model that "
                "learns y is far too good. For such a model leave cv at its default, which holds "
                "labels out and keeps the graph of a Network whole. Otherwise leave y out.",
                stacklevel=2,
            )
        rows = np.arange(X.shape[0] if hasattr(X, "shape") else len(cast(Sized, X)))
        yield rows, rows

    def get_n_splits(self, X: object = None, y: object = None, groups: object = None) -> int:
        """Return 1.

        Parameters
        ----------
        X, y, groups : None
            Ignored.

        Returns
        -------
        int
        """
        return 1

    def __repr__(self) -> str:
        return "WholeGraph()"


class best_within:
    """The ``refit`` that takes the best in one score, among those nearly best in another.

    Smoothness buys fewer crossings with stress, so stress alone always asks for none. This rule
    says how much stress they are worth. :func:`~sklearn_ccembed.plot_search` shows the trade.

    Parameters
    ----------
    score : str
        The name, in the search's ``scoring``, of the score to make best.
    of : str, default="stress"
        The name of the score that may be given up a little.
    share : float, default=0.05
        How much, as a share of the size of its best value.

    Examples
    --------
    >>> from sklearn_ccembed.metrics import best_within
    >>> results = {
    ...     "mean_test_stress": [-0.100, -0.104, -0.120],
    ...     "mean_test_crossings": [-90, -70, -50],
    ... }
    >>> best_within("crossings", of="stress", share=0.05)(results)
    1
    """

    def __init__(self, score: str, of: str = "stress", share: float = 0.05) -> None:
        if not (isinstance(score, str) and isinstance(of, str)) or score == of:
            raise ValueError(
                f"score and of must be two names in scoring, but got {score!r} and {of!r}."
            )
        if not (isinstance(share, int | float | np.floating) and 0 <= share < np.inf):
            raise ValueError(f"share must be a number from 0 on, such as 0.05, but got {share!r}.")
        self.score: str = score
        self.of: str = of
        self.share: float = share

    def __call__(self, results: Mapping[str, Any]) -> int:
        wanted, given_up = (_scores_named(name, results) for name in (self.score, self.of))
        is_scored = np.isfinite(wanted) & np.isfinite(given_up)
        if not is_scored.any():
            raise ValueError(
                f"No candidate has both a {self.score!r} and a {self.of!r} score. Search with "
                "error_score='raise' to see why."
            )
        best = given_up[is_scored].max()
        allowed = np.flatnonzero(is_scored & (given_up >= best - self.share * abs(best)))
        return int(allowed[np.lexsort((-given_up[allowed], -wanted[allowed]))[0]])

    def __repr__(self) -> str:
        return f"best_within({self.score!r}, of={self.of!r}, share={self.share!r})"


def score_names(results: Mapping[str, Any]) -> list[str]:
    return [key.removeprefix("mean_test_") for key in results if key.startswith("mean_test_")]


def _scores_named(name: str, results: Mapping[str, Any]) -> np.ndarray:
    if name not in score_names(results):
        raise ValueError(
            f"best_within needs a score called {name!r}, but the search has "
            f"{list_some(score_names(results))}. Give scoring as a dict with both names."
        )
    return np.asarray(results[f"mean_test_{name}"], np.float64)
