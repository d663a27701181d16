"""Whether a few columns of a feature table decide its distances."""

import warnings

import numpy as np

from .container import Network, Preparation, details

# A few columns decide if they hold this share of the variance,
_DECIDING_SHARE = 0.9
# and spread this many times as widely as the rest, which suggests other units.
_MIN_SPREAD_RATIO = 5
_MAX_NAMED = 4
_UNSCALED_METRICS = ("euclidean", "sqeuclidean", "manhattan", "cityblock", "chebyshev")


def preparation_of(network: Network) -> Preparation:
    """With what is read off the table, unless a layout file has said it already."""
    kept = details(network)
    if kept.features is None:
        return kept.preparation
    names = [str(name) for name in kept.feature_names or ()]
    preparation = kept.preparation._replace(features=tuple(names))
    if not isinstance(kept.features, np.ndarray) or kept.metric not in _UNSCALED_METRICS:
        return preparation
    columns, share = _deciding_columns(kept.features)
    deciding = tuple(names[k] if names else f"column {k}" for k in columns)
    return preparation._replace(deciding=deciding, share=share)


def _deciding_columns(table: np.ndarray) -> tuple[list[int], float]:
    """Those columns, the widest first, and their share of the variance."""
    with np.errstate(all="ignore"):
        variances = table.var(axis=0)
    order = np.argsort(-variances, kind="stable")[: np.count_nonzero(variances)]
    variances = variances[order]
    if len(order) < 2 or not np.isfinite(variances.sum()):
        return [], 0.0
    shares = np.cumsum(variances) / variances.sum()
    count = int(np.searchsorted(shares, _DECIDING_SHARE)) + 1
    are_few = count < len(order) and count <= max(2, len(order) / 2)
    if not are_few or variances[:count].mean() < _MIN_SPREAD_RATIO**2 * variances[count:].mean():
        return [], 0.0
    return order[:count].tolist(), float(shares[count - 1])


def about_variance(preparation: Preparation) -> str:
    """Such as "budget and debt hold 98% of the variance". Empty if no few columns decide."""
    names = list(preparation.deciding)
    if not names:
        return ""
    if len(names) > _MAX_NAMED:
        names[_MAX_NAMED - 1 :] = [f"{len(names) - _MAX_NAMED + 1} more"]
    subject = f"{names[0]} holds" if len(names) == 1 else f"{', '.join(names[:-1])} and "
    if len(names) > 1:
        subject += f"{names[-1]} hold"
    share = "over 99%" if preparation.share > 0.99 else f"{preparation.share:.0%}"
    return f"{subject} {share} of the variance"


def warn_of_deciding_columns(network: Network) -> None:
    if text := about_variance(preparation_of(network)):
        warnings.warn(
            f"The other features hardly count in the picture, since {text}. If the units differ, "
            "standardise the features with scale=True (--scale).",
            stacklevel=4,
        )
