"""Cross-validation that leaves the graph whole."""

from collections.abc import Iterator, Sized
from typing import cast

import numpy as np

from .._base.types import GraphLike
from .._input.kinds import WRAP_IT, Form, graph_form


class WholeGraph:
    """The ``cv`` that trains and scores on every node, since splitting rows cuts a graph.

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
            Ignored.

        Yields
        ------
        train, test : ndarray
        """
        if graph_form(X) not in (None, Form.NETWORK):
            raise ValueError(WRAP_IT)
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
