"""What every kind of picture needs from a fitted estimator: names, rings and shades."""

import numpy as np

from .._estimators.base import RadialEmbedding
from .._files.write import printable
from .._measures.radius import FunctionRadius
from .._network.by_node import is_missing
from .._network.network import Network

_RINGS = 5
_NAME_ATTRIBUTES = ("label", "name")


def node_names(network: Network, rows: np.ndarray) -> list[str]:
    """Each node's "label" or "name" attribute, or else the node itself."""
    attributes = network.node_attributes
    columns = [
        c for name in _NAME_ATTRIBUTES for k, c in attributes.items() if str(k).lower() == name
    ]
    # A "label" that many nodes share is their class, not their name.
    column = next((c for c in columns if len(set(map(str, c))) > len(c) / 2), None)
    return [
        printable(network.nodes[row] if column is None or is_missing(column[row]) else column[row])
        for row in rows
    ]


def ring_levels(fitted: RadialEmbedding) -> list[tuple[float, str]]:
    """The radius and the centrality, as text, of a few evenly spread rings."""
    values, first = np.unique(fitted.centrality_, return_index=True)
    radii, outer = fitted.radii_[first], fitted.radii_.max()
    targets = outer * np.arange(_RINGS, 0, -1) / _RINGS
    if len(values) <= 2 * _RINGS or isinstance(fitted._radius_map, FunctionRadius):
        if len(values) > 2 * _RINGS:  # A user's function is only known at the nodes' values.
            nearest = np.unique(np.abs(radii[:, None] - targets).argmin(axis=0))
            values, radii = values[nearest], radii[nearest]
    else:
        values = _round_levels(np.interp(targets, radii[::-1], values[::-1]))
        values = values[(values >= fitted.centrality_.min()) & (values <= fitted.centrality_.max())]
        radii = fitted._radius_map.transform(values) if len(values) else values
    digits = next(d for d in range(3, 18) if len({f"{v:.{d}g}" for v in values}) == len(values))
    rings: list[tuple[float, str]] = []
    for radius, value in zip(radii, values):
        if radius > 0.04 * outer and all(abs(radius - r) > 0.05 * outer for r, _ in rings):
            rings.append((float(radius), f"{value + 0.0:,.{max(digits, 4)}g}"))
    return rings


def _round_levels(values: np.ndarray) -> np.ndarray:
    """Round numbers near the rising values: equal steps if those are, else each by its gaps."""
    values = np.unique(values)
    if len(values) < 2:
        return values
    gaps = np.diff(values)
    even = np.allclose(gaps, gaps[0], rtol=1e-3, atol=0)
    room = gaps[:1] * 1.45 if even else np.minimum(np.r_[gaps, np.inf], np.r_[np.inf, gaps]) / 1.5
    power = 10 ** np.floor(np.log10(room))
    steps = power * np.select([room >= 5 * power, room >= 2 * power], [5, 2], 1)
    if even:
        return (np.ceil(values[0] / steps - 1e-9) + np.arange(2 * _RINGS)) * steps
    return np.unique(np.ceil(values / steps - 1e-9) * steps)


def edge_opacity(positions: np.ndarray, first: np.ndarray, second: np.ndarray) -> float:
    """Fainter as the edges' total length grows against the size of the picture."""
    extent = np.abs(positions).max() or 1.0
    ink = np.linalg.norm(positions[first] - positions[second], axis=1).sum() / extent
    return float(np.clip(5.5 / np.sqrt(ink + 1), 0.03, 0.55))
