"""Scenes, and the networks behind them, as the JSON that a page's script reads."""

import dataclasses
from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np

from ..._base.text import printable
from ..._base.thresholds import N_RANKED
from ..._network.by_node import is_missing
from ..._network.states import as_states
from ..._result.layout import (
    Layout,
    group_texts,
    n_features_of,
    name_of_values,
    rank_columns,
    record_of,
    shows_distances,
)
from ..._result.wording import note_on_resampling
from ..captions import caption
from ..colors import Theme
from ..edges import SHADES
from ..encodings import Legend, Values
from ..names import by_rank, highlights_by_state, node_names
from ..scene import Scene, build_scene
from ..style import DISC_POINTS, Style
from ..whiskers import rows_of_whiskers
from .columns import (
    Asked,
    checked_attributes,
    column_json,
    feature_columns,
    held_attributes,
    held_edge_attributes,
    id_attribute,
)
from .groups import WedgeKeys, wedges_json
from .legends import key_json, tell_ranges_apart
from .menus import Offer, attribute_columns, colorings, offered_values, shown_centrality, sizings
from .packing import Json, Packer
from .strokes import edge_keys, strokes_json
from .ties import listed_weights, ties_json
from .tones import Tones


def page_data(
    named: dict[str, Layout],
    style: Style,
    themes: list[Theme],
    attributes: str | Iterable[Hashable],
) -> Json:
    layouts = list(named.values())
    asked = checked_attributes(attributes, layouts)
    # The states of a sequence share a scale, which the page must keep.
    one_scale = len({_range_of_rings(layout) for layout in layouts}) == 1
    is_sequence = len(layouts) > 1 and len({layout.centrality_name for layout in layouts}) == 1
    if is_sequence:
        layouts = _as_sequence(layouts, one_scale)
    widest = max(layout.scale.outer for layout in layouts)
    nodes, names, ids = _numbered_nodes(layouts, style)
    offers = _offers(layouts, ids, style, asked, is_sequence)
    highlights = highlights_by_state(style.highlight, [layout.network for layout in layouts])

    packer = Packer()
    wedge_keys = WedgeKeys()
    views = []
    for k, (name, layout) in enumerate(zip(named, layouts)):
        scene = build_scene(layout, style._replace(highlight=highlights[k]), themes[0])
        tones = Tones(themes, layout)
        outer = widest if one_scale else scene.outer
        wedges = wedges_json(layout, scene, wedge_keys, tones, packer)
        held = held_attributes(layout, style, asked)
        view: Json = {
            "name": name,
            "period": name if is_sequence else _title_of(layout),
            "ids": packer.whole(ids[k]),
            "wedges": wedges,
            "colorings": colorings(layout, scene, style, offers[k], wedges, tones, packer),
            "sizings": sizings(layout, scene, style, offers[k], tones, packer),
            "columns": [
                *attribute_columns(layout, scene, style, held, packer),
                *feature_columns(layout, asked, packer),
            ],
        }
        view |= _nodes(layout, scene, style, outer, packer)
        view |= _edges(layout, scene, style, asked, outer, tones, packer)
        views.append(view)
    tell_ranges_apart(views, is_sequence)
    return {
        "names": names,
        "labels": _labels(nodes, names),
        "rowIds": _row_ids(layouts, ids, len(nodes)),
        "layouts": views,
        "sequence": is_sequence,
        "themes": [theme._asdict() for theme in themes],
        "fontSize": None if style.font_size is None else float(style.font_size),
        "shades": SHADES,
        "leaders": N_RANKED,
        "discPoints": DISC_POINTS,
        "arrays": list(packer.places),
    }


def _title_of(layout: Layout) -> str:
    return printable(layout.network.title or "")


def _range_of_rings(layout: Layout) -> tuple[str, ...]:
    """As text, in the reader's units and without errors of rounding."""
    ends = (layout.scale.low, layout.scale.high)
    return (layout.centrality_name, *(f"{end * layout.scale.unit:.9g}" for end in ends))


def _as_sequence(layouts: list[Layout], one_scale: bool) -> list[Layout]:
    """Layouts that were fitted one by one share their colours and sizes too."""
    networks = as_states([layout.network for layout in layouts], one_scale)
    return [dataclasses.replace(x, network=network) for x, network in zip(layouts, networks)]


def _numbered_nodes(
    layouts: list[Layout], style: Style
) -> tuple[list[Hashable], list[str], list[np.ndarray]]:
    """A node has one number and one name in all layouts, so that the page can follow it.

    Returns the nodes and their names by number, and for each layout the number of each row.
    """
    numbers: dict[Hashable, int] = {}
    names: list[str] = []
    ids = []
    for layout in layouts:
        network = layout.network
        own = np.array([numbers.setdefault(node, len(numbers)) for node in network.nodes])
        names += node_names(network, np.flatnonzero(own >= len(names)).tolist(), style.names)
        ids.append(own)
    return list(numbers), names, ids


def _labels(nodes: list[Hashable], names: list[str]) -> list[str | None] | None:
    """The nodes' own labels, which links and the CSV go by; None if the names are the same."""
    labels = list(group_texts(nodes).values())
    return None if labels == names else labels


def _row_ids(layouts: list[Layout], ids: list[np.ndarray], n_nodes: int) -> list[str] | None:
    """By number, the user's own ids of a table's rows, for the search. None if there are none."""
    texts = [""] * n_nodes
    for layout, numbers in zip(layouts, ids):
        if (name := id_attribute(layout)) is None:
            continue
        for number, value in zip(numbers, layout.network.node_attributes[name]):
            is_whole = isinstance(value, float) and value.is_integer()
            if not is_missing(value):
                texts[number] = printable(int(value) if is_whole else value)
    return texts if any(texts) else None


def _offers(
    layouts: list[Layout], ids: list[np.ndarray], style: Style, asked: Asked, is_sequence: bool
) -> list[dict[str, Offer]]:
    """For each layout, the values in its menus. A sequence shares their bins and sizes."""
    measures = [shown_centrality(layout, style) for layout in layouts]
    tables = []
    for layout, own_ids, own in zip(layouts, ids, measures):
        compared = [own]
        if not is_sequence:
            compared += [_for_nodes(other, known, own_ids) for other, known in zip(measures, ids)]
        tables.append(
            offered_values(layout, style, compared, held_attributes(layout, style, asked))
        )

    numbers = [{title: values.numbers() for title, values in table.items()} for table in tables]
    if is_sequence:
        numbers = [_pooled(numbers)] * len(tables)
    return [
        {title: Offer(values, pools.get(title)) for title, values in table.items()}
        for table, pools in zip(tables, numbers)
    ]


def _pooled(tables: list[dict[str, np.ndarray | None]]) -> dict[str, np.ndarray | None]:
    parts = defaultdict(list)
    for table in tables:
        for title, numbers in table.items():
            if numbers is not None:
                parts[title].append(numbers)
    return {title: np.concatenate(arrays) for title, arrays in parts.items()}


def _for_nodes(measure: Values, known: np.ndarray, wanted: np.ndarray) -> Values:
    """Another layout's measure. known and wanted are the numbers of its nodes and of ours."""
    by_number = np.full(max(known.max(), wanted.max()) + 1, np.nan)
    by_number[known] = measure.items
    return measure._replace(items=by_number[wanted])


def _nodes(layout: Layout, scene: Scene, style: Style, outer: float, packer: Packer) -> Json:
    """The Scene's nodes, rings and words, with lengths as shares of outer."""
    interval = [
        column_json(Values(ranks, name.replace("_", " ")), packer)
        for name, ranks in rank_columns(layout).items()
    ]
    return {
        "measure": name_of_values(layout),
        "lowIsCentral": shows_distances(layout),
        "isTable": n_features_of(layout) is not None,
        "xy": packer.pack((scene.positions - scene.centre) / outer, "f4"),
        "values": packer.numbers(np.asarray(shown_centrality(layout, style).items)),
        "order": packer.whole(by_rank(layout)),
        "interval": interval,
        "whiskers": [
            {"row": int(row), "ends": ((ends - scene.centre) / outer).tolist()}
            for row, ends in zip(rows_of_whiskers(layout), scene.whiskers)
        ],
        "squares": None if scene.squares is None else packer.whole(scene.squares),
        "rings": [(radius / outer, text) for radius, text in scene.rings],
        "ray": scene.ray,
        "labels": scene.labels._asdict() | {"rows": scene.labels.rows.tolist()},
        "captions": _captions(layout, scene, style),
        **_uncertainty(layout),
    }


def _uncertainty(layout: Layout) -> Json:
    """What the whiskers mean, and which nodes are firm, unless the top is everyone."""
    resampling = record_of(layout).resampling
    if resampling is None:
        return {}
    n_nodes = layout.network.n_nodes
    firm = {"rows": list(map(int, resampling.firm)), "top": int(resampling.n_in_top)}
    return {
        "aboutWhiskers": note_on_resampling(resampling, n_nodes),
        "firm": firm if resampling.n_in_top < n_nodes else None,
    }


def _captions(layout: Layout, scene: Scene, style: Style) -> dict[str, str]:
    """Other sizes or colours from the menus would make parts of the Scene's caption false."""
    if not scene.caption:
        return {}
    grey = scene.edges._replace(by_wedge=False)
    return {
        "own": scene.caption,
        "resized": caption(layout, scene.wedges, scene.edges, sized=False, attribute=style.names),
        "recolored": caption(
            layout, scene.wedges, grey, sized=style.size is None, attribute=style.names
        ),
        "both": caption(layout, scene.wedges, grey, sized=False, attribute=style.names),
    }


def _edges(
    layout: Layout,
    scene: Scene,
    style: Style,
    asked: Asked,
    outer: float,
    tones: Tones,
    packer: Packer,
) -> Json:
    """The edges as they are drawn, the whole graph, and the keys that no menu changes."""
    keys = edge_keys(scene, tones)
    color_key = None
    classes = None
    if keys and keys[0].codes is not None:
        classes = keys[0].codes
        color_key = key_json(keys.pop(0)._replace(codes=None), tones, packer) | {"id": "edges"}
    elsewhere = (scene.ranking, scene.color_key, scene.size_key, *scene.edges.keys)
    of_nodes = [key for key in scene.keys if not any(key is other for other in elsewhere)]
    keys = [*(key for key in of_nodes if isinstance(key, Legend)), *keys]
    attributes = held_edge_attributes(layout, style, asked)
    weights = listed_weights(layout.network, style)
    return {
        "edges": strokes_json(layout, scene, classes, weights, outer, tones, packer),
        "graph": ties_json(layout, scene, style, attributes, classes, packer),
        "edgeKey": color_key,
        "keys": [key_json(key, tones, packer, by_wedge=scene.color_key is None) for key in keys],
    }
