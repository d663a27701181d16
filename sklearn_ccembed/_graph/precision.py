"""Weights that span more orders of magnitude than floating point can add up."""

import warnings

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree

from .graph import Graph

# A float has 16 digits, so past this ratio a sum keeps under four of its smallest term.
MOST_WEIGHT_RATIO = 1e12


def warn_of_wide_weights(graph: Graph, lengths: np.ndarray, measure: str) -> None:
    """A very long edge does harm only where no shorter route goes round it."""
    if not len(lengths) or lengths.max() <= MOST_WEIGHT_RATIO * lengths.min():
        return
    ratio = minimum_spanning_tree(graph.matrix(lengths)).data.max() / lengths.min()
    if ratio > MOST_WEIGHT_RATIO:
        warnings.warn(
            f"The weights that hold the network together differ by a factor of {ratio:.2g}. Past "
            f"{MOST_WEIGHT_RATIO:.0e}, rounding can spoil {measure}. Drop the weakest edges, or "
            "compress the weights, say by a logarithm.",
            stacklevel=2,
        )
