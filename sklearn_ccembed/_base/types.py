"""Names for what users may pass. Optional libraries are imported by type checkers alone."""

import os
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, Union

import numpy as np
from numpy.typing import ArrayLike

from .stored import stored_as

if TYPE_CHECKING:
    import igraph
    import networkx
    import pandas
    from scipy import sparse

FilePath: TypeAlias = str | os.PathLike[str]
Seed: TypeAlias = int | np.random.RandomState | None
# The attribute or column that holds edge weights; True for the obvious one.
WeightName: TypeAlias = Hashable | None
Metric: TypeAlias = Union[str, Callable[..., float], "MetricWithParams"]
# A checked table of features, dense or sparse.
Features: TypeAlias = Union[np.ndarray, "sparse.csr_matrix"]
Frame: TypeAlias = "pandas.DataFrame"
# A Network is an ArrayLike.
MatrixLike: TypeAlias = Union[ArrayLike, "sparse.sparray", "sparse.spmatrix", "pandas.DataFrame"]
GraphLike: TypeAlias = Union["networkx.Graph", "igraph.Graph", MatrixLike]
# One of the user's own values for each node: in row order, or keyed by label.
NodeValues: TypeAlias = Union[ArrayLike, Mapping[Any, Any], "pandas.Series"]
# For each attribute's name, the user's values by row; None where there is none.
Columns: TypeAlias = dict[Any, list[Any]]


@stored_as("metric with params")
@dataclass(eq=False)  # The parameters may be arrays.
class MetricWithParams:
    """An estimator's metric and metric_params, which travel as one."""

    metric: Metric
    params: dict[str, Any]
