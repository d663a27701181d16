"""The edges that a page draws, and their keys."""

import numpy as np

from ..._base.geometry import directions
from ..._result.layout import Layout
from ..edge_styles import for_edges
from ..encodings import Legend, Ramp
from ..loops import listed_loops
from ..scene import Scene
from .legends import in_steps
from .packing import Json, Packer
from .tones import Tones

# With more curves than this, each keeps only a few inner points, to keep the page small.
_MANY_CURVES = 50_000
_FEW_POINTS = 5
# A bend is stored in two bytes, as a multiple of the outer radius over this.
_BEND_STEPS = 2**14
# In points: the width of a line in a legend of colours.
_SAMPLE_WIDTH = 2.0


def edge_keys(scene: Scene, tones: Tones) -> list[Legend]:
    """That of the colours comes first, and has the entry of each listed edge."""
    keys = []
    for key in scene.edges.keys:
        if isinstance(key, Ramp):
            key = in_steps(key, tones)
            lines = [entry._replace(size=_SAMPLE_WIDTH, mark="-") for entry in key.entries]
            key = key._replace(entries=lines)
        keys.append(key)
    return keys


def strokes_json(
    layout: Layout,
    scene: Scene,
    classes: np.ndarray | None,
    weights: np.ndarray | None,
    outer: float,
    tones: Tones,
    packer: Packer,
) -> Json:
    """classes has each listed edge's entry in the edge legend, and weights its weight."""
    edges = scene.edges
    # In random order, the first edges that the page draws are a fair sample.
    order = np.random.default_rng(0).permutation(len(edges.first))
    return {
        "ends": packer.whole(np.column_stack((edges.first[order], edges.second[order]))),
        "bends": _bends(scene, order, outer, packer),
        "colors": tones.palette(for_edges(edges.colors, order), packer, edges.by_wedge),
        "widths": packer.sizes(for_edges(edges.widths, order)),
        "classes": None if classes is None else packer.whole(classes[edges.places[order]]),
        "weights": _weights_of_parallels(scene, weights, order, packer),
        "arrows": edges.arrows,
        "bundled": edges.bundled,
        "byWedge": edges.by_wedge,
        "thinned": edges.thinned,
        "labels": _labels(edges.texts, order, packer),
        "loops": _loops(layout, scene, classes, tones),
    }


def _weights_of_parallels(
    scene: Scene, weights: np.ndarray | None, order: np.ndarray, packer: Packer
) -> tuple[str, int] | None:
    """Where parallel edges are drawn one by one, a filter needs the weight of each."""
    if weights is None:
        return None
    edges = scene.edges
    ends = np.column_stack((edges.first, edges.second)).astype(np.int64)
    if not edges.arrows:
        ends.sort(axis=1)
    pairs = ends[:, 0] * len(scene.positions) + ends[:, 1]
    if len(np.unique(pairs)) == len(pairs):
        return None
    return packer.numbers(weights[edges.places[order]])


def _labels(texts: list[str], order: np.ndarray, packer: Packer) -> Json | None:
    if not any(texts):
        return None
    distinct, codes = np.unique(texts, return_inverse=True)
    return {"texts": distinct.tolist(), "codes": packer.whole(codes[order])}


def _loops(layout: Layout, scene: Scene, classes: np.ndarray | None, tones: Tones) -> list[Json]:
    loops = scene.edges.loops
    if loops is None:
        return []
    places = listed_loops(layout.network)
    return [
        {
            "row": int(row),
            "way": loops.ways[k].tolist(),
            "reach": float(loops.reaches[k]),
            "color": tones.of(loops.colors[k]),
            "width": float(loops.widths[k]),
            "text": loops.texts[k] if loops.texts else "",
            "entry": None if classes is None else int(classes[places[k]]),
        }
        for k, row in enumerate(loops.rows)
    ]


def _bends(scene: Scene, order: np.ndarray, outer: float, packer: Packer) -> Json | None:
    """The inner points of the curves. Curves only bend across their edge, so each is one number."""
    curves = scene.edges.curves
    if curves is None or not len(order):
        return None
    last = curves.shape[1] - 1
    inner = np.arange(1, last)
    if len(order) > _MANY_CURVES:
        inner = inner[np.linspace(0, len(inner) - 1, _FEW_POINTS).round().astype(int)]
    starts = scene.positions[scene.edges.first[order]]
    ends = scene.positions[scene.edges.second[order]]
    across = directions((ends - starts)[:, ::-1] * [-1, 1])
    offsets = np.einsum("ijk,ik->ij", curves[:, inner][order] - starts[:, None], across)
    return {
        "along": (inner / last).tolist(),
        "offsets": packer.pack(np.round(offsets / outer * _BEND_STEPS), "i2"),
        "steps": _BEND_STEPS,
    }
