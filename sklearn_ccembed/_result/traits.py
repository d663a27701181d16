"""The features that set each wedge of a table apart from the other rows."""

from collections.abc import Hashable, Sequence

import numpy as np
from scipy import sparse

from .._base.text import printable
from .._base.types import Features

# "high", "medium" or "low"; a feature's name; and the wedge's mean less that of the other rows, in
# standard deviations.
Trait = tuple[str, str, float]
# For each wedge: how many of its first traits make its name, and the traits.
WedgeTraits = tuple[int, Sequence[Trait]]

_N_LISTED = 5
# A smaller difference, in standard deviations, is not called high or low. Up to the second, nor is
# one in which another wedge goes clearly further.
_MIN_DIFFERENCE = 0.4
_CLEAR_DIFFERENCE = 0.8
# A wedge whose mean comes this near to another's, in standard deviations, shares its trait.
_MIN_LEAD = 0.5


def traits_of_wedges(
    table: Features, names: Sequence[Hashable], wedges: np.ndarray, n_wedges: int
) -> list[WedgeTraits]:
    """wedges has each row's number. A wedge with no row has no trait."""
    means, differences = _standardised_means(table, wedges, n_wedges)
    present = np.unique(wedges)
    result: list[WedgeTraits] = [(0, [])] * n_wedges
    for wedge in present if len(present) > 1 else ():
        own = differences[wedge]
        leads = np.sign(own) * (means[wedge] - means[present[present != wedge]])
        is_outdone = leads.min(axis=0) < -_MIN_LEAD
        is_trait = np.abs(own) >= np.where(is_outdone, _CLEAR_DIFFERENCE, _MIN_DIFFERENCE)
        order = np.argsort(-np.abs(own), kind="stable")
        order = order[is_trait[order]].tolist()
        if not order:  # It lies between the others, in the feature that parts those most.
            middle = int(means[present].var(axis=0).argmax())
            result[wedge] = (1, [("medium", printable(names[middle]), float(own[middle]))])
            continue
        naming = _naming_features(order, leads)
        listed = list(dict.fromkeys(naming + order))[:_N_LISTED]
        traits = [("high" if own[k] > 0 else "low", printable(names[k]), own[k]) for k in listed]
        result[wedge] = (len(naming), traits)
    return result


def _standardised_means(
    table: Features, wedges: np.ndarray, n_wedges: int
) -> tuple[np.ndarray, np.ndarray]:
    """Each wedge's means in standard deviations from those of all rows, and of the other rows."""
    n = len(wedges)
    members = sparse.csr_array((np.ones(n), (wedges, np.arange(n))), (n_wedges, n))
    if sparse.issparse(table):
        table = sparse.csr_array(table)
        centre = table.mean(axis=0)
        variances = (table * table).mean(axis=0) - centre**2
        sizes = members.sum(axis=1)[:, None]
        sums = (members @ table).toarray() - sizes * centre
    else:
        is_known = ~np.isnan(table)  # A gap counts in no mean.
        sizes = members @ is_known
        n_known = np.maximum(sizes.sum(axis=0), 1)
        table = np.where(is_known, table - np.nansum(table, axis=0) / n_known, 0)
        variances = (table**2).sum(axis=0) / n_known
        sums = members @ table
    sums /= np.sqrt(np.where(variances > 0, variances, np.inf))
    means = sums / np.maximum(sizes, 1)
    means_of_others = -sums / np.maximum(sizes.sum(axis=0) - sizes, 1)
    return means, means - means_of_others


def _naming_features(order: list[int], leads: np.ndarray) -> list[int]:
    """The strongest trait. If other wedges share it, also the one that best tells it from those.

    leads has a row for each other wedge: by how much this one goes further in each trait.
    """
    first, *others = order
    rivals = leads[:, first] < _MIN_LEAD
    if not rivals.any() or not others:
        return [first]
    return [first, others[int(leads[rivals][:, others].min(axis=0).argmax())]]
