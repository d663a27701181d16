"""Radius maps: the paper's f, from centrality to distance from the centre."""

from abc import ABCMeta, abstractmethod
from collections.abc import Callable, Hashable
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from .._base.checks import list_some
from .._base.sklearn_compat import Interval, ParameterRules, check_parameters
from .._base.stored import Storable, stored_as
from .._base.thresholds import N_LEADERS
from .._measures.transformers import check_centrality
from . import spacing
from .spacing import shares_between

_POSITIVE = Interval(Real, 0, None, closed="neither")
_FINITE = Interval(Real, None, None, closed="neither")
_LINEAR_CONSTRAINTS: ParameterRules = {
    "outer": [_POSITIVE, None],
    "inner": [Interval(Real, 0, None, closed="left"), None],
    "vmin": [_FINITE, None],
    "vmax": [_FINITE, None],
}

# These are shares of the outer radius.
# Equal leaders get a ring whose disc grows with their share of the nodes, up to a limit.
_RING_PER_ROOT_SHARE = 0.5
_MOST_LEADERS_RING = 0.15
# A band must be wide enough to be seen, and leave most of the disc to the component that matters.
_LEAST_BAND = 0.05
_BAND_PER_SHARE = 0.4
_MOST_BANDS = 0.14
_MOST_BANDS_OF_A_MAJORITY = 0.2
# The band at the rim gets no more than the first width. With the stragglers of the main piece, it
# gets no more than the second.
_MAX_RIM_BAND = 0.08
_MAX_RIM = 0.135
# Room for the leaders squeezes the rest, so there is more only where many share the top value.
_MOST_HOLE = 0.2
_MOST_HOLE_WITH_BANDS = 0.15
_HOLE_PER_TOP_SHARE = 0.6
# Even linear_share=0 keeps this much, so that different centralities never share a ring.
_MIN_LINEAR_SHARE = 1e-3
# A shade over a tenth, so that rounding lets no crowd through.
_TENTH = 0.101


class RadiusMap(Storable, BaseEstimator, metaclass=ABCMeta):
    """Learns the scale of the centralities in ``fit``, and applies it in ``transform``."""

    _parameter_constraints: ParameterRules = {}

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


def _lift_leaders(radii: np.ndarray, outer: float) -> np.ndarray:
    """Give nodes that tie for the centre a small ring, inside everyone else's."""
    leaders = radii <= 1e-12 * outer
    if leaders.sum() > 1:
        ring = outer * min(_MOST_LEADERS_RING, _RING_PER_ROOT_SHARE * np.sqrt(leaders.mean()))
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

    _parameter_constraints = _LINEAR_CONSTRAINTS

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
        outer = self.outer or self._outer
        inner = self.inner or 0.0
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
        radii = inner + (outer - inner) * (1 - self._bent(values, low, high))
        return _lift_leaders(radii, outer) if self.inner is None else radii

    def _bent(self, values: np.ndarray, low: float, high: float) -> np.ndarray:
        return np.clip(shares_between(values, low, high), 0, 1)


class LogRadius(LinearRadius):
    """Radii that fall with the logarithm of centrality, to open up degree or betweenness.

    With x the centrality scaled to run from 0 to 1, the radius is
    ``1 - log1p(x / knee) / log1p(1 / knee)`` of the way from the inner radius to the outer.

    Parameters
    ----------
    outer, inner, vmin, vmax : float, optional
        As in :class:`LinearRadius`.
    knee : float, optional
        The x below which the map is nearly straight. By default it puts the median positive x at
        three quarters of the radius; if that median is 0.25 or more, the whole map is straight.
        Fix it too, to compare networks.

    Examples
    --------
    >>> from sklearn_ccembed import LogRadius
    >>> LogRadius(outer=3, knee=1 / 999).fit_transform([1, 10, 100, 1000]).round(9)
    array([3., 2., 1., 0.])
    """

    _parameter_constraints = _LINEAR_CONSTRAINTS | {"knee": [_POSITIVE, None]}

    def __init__(
        self,
        outer: float | None = None,
        inner: float | None = None,
        vmin: float | None = None,
        vmax: float | None = None,
        knee: float | None = None,
    ) -> None:
        super().__init__(outer, inner, vmin, vmax)
        self.knee = knee

    def _bent(self, values: np.ndarray, low: float, high: float) -> np.ndarray:
        knee = self.knee or spacing.find_knee(super()._bent(self._levels, low, high), self._counts)
        return spacing.logarithm(super()._bent(values, low, high), knee)


@stored_as("auto radius")
class AutoRadius(RadiusMap):
    """radius="auto": LogRadius, pulled apart where it is crowded, with room for leaders.

    span is the range of the centralities of the component that matters: see span_of. Nodes beyond
    it get a band of their own, at the rim or at the centre.
    """

    def __init__(self, span: tuple[float, float] | None = None) -> None:
        self.span = span

    def fit(self, X: ArrayLike, y: object = None, *, diameter: float = 2.0) -> Self:
        super().fit(X, diameter=diameter)
        levels = self._levels
        counts = self._counts
        low, high = levels[[0, -1]]
        if self.span and self.span[0] < self.span[1]:
            low, high = self.span

        n_beyond = np.array([counts[levels < low].sum(), counts[levels > high].sum()])
        rim_band, centre_band = bands = _band_widths(n_beyond / counts.sum())
        if bands.any():
            most_hole = _MOST_HOLE_WITH_BANDS
        else:
            most_hole = max(_MOST_HOLE, _HOLE_PER_TOP_SHARE * counts[-1] / counts.sum())
        # The hole and the bands squeeze the main piece, so a tenth of the radius is more of it.
        tenth = _TENTH / (1 - most_hole) / (1 - bands.sum())

        self._pieces: list[_Piece] = []
        self._add_piece(levels[0], low, width=rim_band)
        self._add_piece(low, high, 1 - centre_band - rim_band, tenth, rim=_MAX_RIM - rim_band)
        self._add_piece(high, levels[-1], width=centre_band)

        # Past a few times as many equals as leaders, the hole is at its largest anyway.
        repeats = np.minimum(counts[-N_LEADERS:], 4 * N_LEADERS)
        leaders = np.repeat(levels[-N_LEADERS:], repeats)[::-1]
        self._inner = spacing.central_hole(self._inward(leaders), most_hole)
        self._lifts = spacing.lifts_for_leaders(self._unlifted(leaders), most_hole)
        return self

    def _add_piece(
        self, low: float, high: float, width: float, tenth: float | None = None, rim: float = 1.0
    ) -> None:
        if width <= 0 or spacing.is_constant(low, high):
            return
        inside = (self._levels >= low) & (self._levels <= high)
        piece = _Piece.fitted(self._levels[inside], self._counts[inside], width, tenth, rim)
        self._pieces.append(piece)

    def _inward(self, values: np.ndarray) -> np.ndarray:
        return sum((piece.at(values) for piece in self._pieces), np.zeros(len(values)))

    def _unlifted(self, values: np.ndarray) -> np.ndarray:
        return np.maximum(1 - (1 - self._inner) * self._inward(values), 0)

    def _radii(self, values: np.ndarray) -> np.ndarray:
        return self._outer * spacing.lifted(self._unlifted(values), self._inner, self._lifts)


def _band_widths(shares_of_nodes: np.ndarray) -> np.ndarray:
    """The widths of the two bands, which grow with the shares of the nodes that they hold."""
    widths = np.where(shares_of_nodes > 0, _LEAST_BAND + _BAND_PER_SHARE * shares_of_nodes, 0)
    widths[0] = min(widths[0], _MAX_RIM_BAND)
    most = _MOST_BANDS if shares_of_nodes.sum() < 0.5 else _MOST_BANDS_OF_A_MAJORITY
    if widths.sum() > most:
        widths *= most / widths.sum()
    return widths


@stored_as("piece")
class _Piece(NamedTuple):
    """A stretch of AutoRadius: a broken line from the logarithm of a centrality to its place."""

    low: float
    high: float
    knee: float
    knots: np.ndarray  # On the logarithm's scale.
    places: np.ndarray

    @classmethod
    def fitted(
        cls, levels: np.ndarray, counts: np.ndarray, width: float, tenth: float | None, rim: float
    ) -> "_Piece":
        """A band has no tenth, and goes by rank alone."""
        shares = shares_between(levels, levels[0], levels[-1])
        knee = spacing.find_knee(shares, counts)
        kept = spacing.knot_levels(counts)
        knots = spacing.logarithm(shares[kept], knee)
        if tenth is None:
            steps = spacing.steps_by_rank(counts, kept)
        else:
            steps = spacing.uncrowded_steps(np.diff(knots), counts, kept, tenth, rim)
        places = width * np.append(0, np.cumsum(steps)) / steps.sum()
        return cls(levels[0], levels[-1], knee, knots, places)

    def at(self, values: np.ndarray) -> np.ndarray:
        shares = np.clip(shares_between(values, self.low, self.high), 0, 1)
        return np.interp(spacing.logarithm(shares, self.knee), self.knots, self.places)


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

    Examples
    --------
    >>> from sklearn_ccembed import ExponentialRadius
    >>> ExponentialRadius(alpha=10, beta=2).fit_transform([0, 1, 2]).round(2).tolist()
    [10.0, 3.68, 1.35]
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
            values = shares_between(values, self._levels[0], self._levels[-1])
        with np.errstate(over="ignore"):
            return (self.alpha or self._outer) * np.exp(-self.beta * values)


class RankRadius(RadiusMap):
    """Radii that fall in a straight line with rank, to open up skewed centralities.

    Ties share their mean rank. The outer radius is half the largest dissimilarity.

    Examples
    --------
    >>> from sklearn_ccembed import RankRadius
    >>> radii = RankRadius().fit_transform([1, 2, 1000])
    >>> (radii / radii.max()).tolist()
    [1.0, 0.5, 0.0]
    """

    def _radii(self, values: np.ndarray) -> np.ndarray:
        ranks = np.cumsum(self._counts) - (self._counts + 1) / 2
        shares = shares_between(np.interp(values, self._levels, ranks), ranks[0], ranks[-1])
        return _lift_leaders(self._outer * (1 - shares), self._outer)


class FittedRadius(RadiusMap):
    """Radii that are learnt with the angles, so that the layout has less stress.

    The radius is ``linear_share`` times that of :class:`LinearRadius`, plus any function that never
    rises with centrality. So equal centralities share a ring, and a more central node is strictly
    nearer the centre. But the rings are uneven, and the most central node may lie off the centre.
    The outer radius is half the largest dissimilarity.

    Parameters
    ----------
    linear_share : float, default=0.5
        From 0 to 1. Less gives less stress, and lets different centralities come closer. The hole
        at the centre is at most 1 minus this, as a share of the outer radius.

    References
    ----------
    J. B. Kruskal, "Nonmetric multidimensional scaling: a numerical method", Psychometrika, 1964.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn_ccembed import CentralityMDS, FittedRadius
    >>> graph = nx.karate_club_graph()
    >>> mds = CentralityMDS(centrality="betweenness", random_state=0)
    >>> linear = mds.fit(graph).stress_
    >>> mds.set_params(radius=FittedRadius()).fit(graph).stress_ < 0.85 * linear
    True
    """

    _parameter_constraints = {"linear_share": [Interval(Real, 0, 1, closed="both")]}

    def __init__(self, linear_share: float = 0.5) -> None:
        self.linear_share = linear_share

    def fit(
        self,
        X: ArrayLike,
        y: Any = None,
        *,
        diameter: float = 2.0,
        sample_weight: ArrayLike | None = None,
    ) -> Self:
        """Learn the range of the centralities, and the shape that comes nearest to some radii.

        Parameters
        ----------
        X : array-like of shape (N,) or (N, 1)
            Centralities.
        y : array-like of shape (N,), optional
            The radius that would suit each, in any unit. An estimator finds them from its layout.
            Without them the map is linear.
        diameter : float, default=2.0
            The largest dissimilarity. Half of it is the outer radius.
        sample_weight : array-like of shape (N,), optional
            How much each of those radii counts.

        Returns
        -------
        self
        """
        super().fit(X, diameter=diameter)
        self._knots = np.array([0.0, 1.0])
        self._free_part = np.array([1.0, 0.0])
        if y is not None:
            weights = np.ones(len(np.asarray(X))) if sample_weight is None else sample_weight
            self._fit_free_part(self._shares(_as_values(X)), *_checked_wishes(X, y, weights))
        return self

    def _fit_free_part(self, shares: np.ndarray, wishes: np.ndarray, weights: np.ndarray) -> None:
        """Isotonic regression of what the linear part leaves, scaled to be 1 at the rim."""
        counts = weights > 0
        knots, knot_of = np.unique(_pooled(shares[counts]), return_inverse=True)
        if len(knots) < 2:
            return
        totals = np.bincount(knot_of, weights[counts])
        means = np.bincount(knot_of, (weights * wishes)[counts]) / totals
        linear = self._share * (1 - knots)
        outer = isotonic_regression(means, weights=totals, increasing=False).x[0]
        outer /= linear[0] + 1 - self._share
        if not outer > 0 or self._share == 1:
            return
        free = isotonic_regression(means / outer - linear, weights=totals, increasing=False).x
        if free[0] > 0:
            self._knots = knots
            self._free_part = np.maximum(free / free[0], 0)

    @property
    def _share(self) -> float:
        return max(self.linear_share, _MIN_LINEAR_SHARE)

    def _shares(self, values: np.ndarray) -> np.ndarray:
        return np.clip(shares_between(values, self._levels[0], self._levels[-1]), 0, 1)

    def _radii(self, values: np.ndarray) -> np.ndarray:
        shares = self._shares(values)
        free = np.interp(_pooled(shares), self._knots, self._free_part)
        radii = self._outer * (self._share * (1 - shares) + (1 - self._share) * free)
        return _lift_leaders(radii, self._outer)


def _pooled(shares: np.ndarray) -> np.ndarray:
    """Centralities that differ by rounding alone must not get a step between them."""
    return np.round(shares, 10)


def _checked_wishes(X: ArrayLike, y: ArrayLike, weights: ArrayLike) -> tuple[np.ndarray, ...]:
    shape = (len(np.asarray(X)),)
    arrays = np.asarray(y, np.float64), np.asarray(weights, np.float64)
    for name, values in zip(("y", "sample_weight"), arrays):
        if values.shape != shape or not np.isfinite(values).all():
            raise ValueError(
                f"{name} must hold one finite number for each of {shape[0]} centralities, but has "
                f"shape {values.shape} and {np.sum(~np.isfinite(values))} that are not finite."
            )
    return arrays


@stored_as("function radius")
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
    "log": LogRadius,
    "auto": AutoRadius,
    "fitted": FittedRadius,
}
