"""Radius maps: the paper's f, from centrality to distance from the centre."""

from abc import ABCMeta, abstractmethod
from collections.abc import Callable, Hashable
from numbers import Real
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from .._base.checks import list_some
from .._base.sklearn_compat import Constraints, Interval, check_parameters
from .base import check_centrality

_POSITIVE = Interval(Real, 0, None, closed="neither")
_FINITE = Interval(Real, None, None, closed="neither")


class RadiusMap(BaseEstimator, metaclass=ABCMeta):
    """Learns the scale of the centralities in ``fit``, and applies it in ``transform``."""

    _parameter_constraints: Constraints = {}

    def fit(self, X: ArrayLike, y: object = None, *, diameter: float = 2.0) -> Self:
        """Learn the range of the centralities.

        Parameters
        ----------
        X : array-like of shape (N,) or (N, 1)
            Centralities.
        y : None
            Ignored.
        diameter : float, default=2.0
            The largest dissimilarity. Half of it is the default outer radius.

        Returns
        -------
        self
        """
        check_parameters(self)
        self._levels, self._counts = np.unique(_as_values(X), return_counts=True)
        self._outer = diameter / 2
        return self

    def transform(self, X: ArrayLike) -> np.ndarray:
        """Map centralities to radii.

        Parameters
        ----------
        X : array-like of shape (N,) or (N, 1)
            Centralities.

        Returns
        -------
        ndarray of shape (N,)
        """
        check_is_fitted(self)
        return self._radii(_as_values(X))

    def fit_transform(self, X: ArrayLike, y: object = None, *, diameter: float = 2.0) -> np.ndarray:
        """Learn the range of the centralities and map them to radii.

        Parameters
        ----------
        X : array-like of shape (N,) or (N, 1)
            Centralities.
        y : None
            Ignored.
        diameter : float, default=2.0
            The largest dissimilarity. Half of it is the default outer radius.

        Returns
        -------
        ndarray of shape (N,)
        """
        return self.fit(X, diameter=diameter).transform(X)

    @abstractmethod
    def _radii(self, values: np.ndarray) -> np.ndarray: ...

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_levels")


def _as_values(X: ArrayLike) -> np.ndarray:
    return check_centrality(X, range(len(np.asarray(X))))


def _shares(values: np.ndarray, low: float, high: float) -> np.ndarray:
    """0 at low and 1 at high; 0 throughout if the two differ by no more than rounding."""
    if high - low <= 1e-14 * max(abs(low), abs(high)):
        return np.zeros(len(values))
    return (values - low) / (high - low)


def _lift_leaders(radii: np.ndarray, outer: float) -> np.ndarray:
    """Give nodes that tie for the centre a small ring, inside everyone else's."""
    leaders = radii <= 1e-12 * outer
    if leaders.sum() > 1:
        ring = outer * min(0.15, 0.5 * np.sqrt(leaders.mean()))
        radii[leaders] = min(ring, radii[~leaders].min(initial=np.inf) / 2)
    return radii


class LinearRadius(RadiusMap):
    """Radii that fall in a straight line as centrality rises.

    Constant centrality gives one circle.

    Parameters
    ----------
    outer : float, optional
        The radius at ``vmin``. By default half the largest dissimilarity.
    inner : float, optional
        The radius at ``vmax``. By default 0, except that tied leaders get a small ring.
    vmin, vmax : float, optional
        The centralities at the rim and at the centre; by default the least and the greatest.
        Fix them, and ``outer``, to compare networks. Values beyond them are clipped.

    Examples
    --------
    >>> from sklearn_ccembed import LinearRadius
    >>> LinearRadius(outer=10).fit_transform([0, 1, 4])
    array([10. ,  7.5,  0. ])
    """

    _parameter_constraints = {
        "outer": [_POSITIVE, None],
        "inner": [Interval(Real, 0, None, closed="left"), None],
        "vmin": [_FINITE, None],
        "vmax": [_FINITE, None],
    }

    def __init__(
        self,
        outer: float | None = None,
        inner: float | None = None,
        vmin: float | None = None,
        vmax: float | None = None,
    ) -> None:
        self.outer = outer
        self.inner = inner
        self.vmin = vmin
        self.vmax = vmax

    def _radii(self, values: np.ndarray) -> np.ndarray:
        outer, inner = self.outer or self._outer, self.inner or 0.0
        low = self._levels[0] if self.vmin is None else self.vmin
        high = self._levels[-1] if self.vmax is None else self.vmax
        if inner > outer:
            raise ValueError(
                f"inner must not exceed outer, but inner={inner:g} and outer={outer:g}. "
                "Lower inner, or set outer."
            )
        if low > high or (self.vmin is not None and self.vmin == self.vmax):
            raise ValueError(
                f"vmin must be below vmax, but they are {low:g} and {high:g}. Set both, on the "
                "scale of the centrality."
            )
        radii = inner + (outer - inner) * (1 - np.clip(_shares(values, low, high), 0, 1))
        return _lift_leaders(radii, outer) if self.inner is None else radii


class ExponentialRadius(RadiusMap):
    """Radii ``alpha * exp(-beta * c)``, which make room among the less central nodes.

    Parameters
    ----------
    alpha : float, optional
        The radius at c = 0. By default half the largest dissimilarity.
    beta : float, default=3.0
        How fast the radius falls.
    normalize : bool, default=True
        First scale the centralities to run from 0 to 1.
    """

    _parameter_constraints = {
        "alpha": [_POSITIVE, None],
        "beta": [_POSITIVE],
        "normalize": ["boolean"],
    }

    def __init__(
        self, alpha: float | None = None, beta: float = 3.0, normalize: bool = True
    ) -> None:
        self.alpha = alpha
        self.beta = beta
        self.normalize = normalize

    def _radii(self, values: np.ndarray) -> np.ndarray:
        if self.normalize:
            values = _shares(values, self._levels[0], self._levels[-1])
        with np.errstate(over="ignore"):
            return (self.alpha or self._outer) * np.exp(-self.beta * values)


class RankRadius(RadiusMap):
    """Radii that fall in a straight line with rank, to open up skewed centralities.

    Ties share their mean rank. The outer radius is half the largest dissimilarity.
    """

    def _radii(self, values: np.ndarray) -> np.ndarray:
        ranks = np.cumsum(self._counts) - (self._counts + 1) / 2
        shares = _shares(np.interp(values, self._levels, ranks), ranks[0], ranks[-1])
        return _lift_leaders(self._outer * (1 - shares), self._outer)


class FunctionRadius(RadiusMap):
    """A user's function, in the form of a radius map."""

    def __init__(self, function: Callable[[np.ndarray], ArrayLike]) -> None:
        self.function = function

    def _radii(self, values: np.ndarray) -> np.ndarray:
        return np.array(self.function(values), dtype=np.float64)


def check_radii(radii: np.ndarray, centrality: np.ndarray, nodes: list[Hashable]) -> np.ndarray:
    """Return the radii if every node can be drawn on its own."""
    if radii.shape != centrality.shape:
        raise ValueError(
            f"radius must return one radius per centrality, shape {centrality.shape}, but "
            f"returned shape {radii.shape}."
        )
    bad = np.flatnonzero(~(np.isfinite(radii) & (radii >= 0)))
    if len(bad):
        raise ValueError(
            f"radius must return finite radii that are not negative, but gave "
            f"{list_some(radii[bad])} for the nodes {list_some(nodes[k] for k in bad)}. "
            "Shift or clip the map."
        )
    if len(radii) > 1 and not radii.any():
        raise ValueError(
            "radius must leave some room, but gave 0 for every node. Scale the centralities "
            f"(they run from {centrality.min():g} to {centrality.max():g}) or change the map."
        )
    return radii


RADIUS_MAPS: dict[str, type[RadiusMap]] = {
    "linear": LinearRadius,
    "exponential": ExponentialRadius,
    "rank": RankRadius,
}
