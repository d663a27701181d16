"""The keys of a page. Each entry has a text, and a key by which a filter follows it."""

from typing import Any

import numpy as np

from ..captions import value_texts
from ..colors import rgba_rows
from ..encodings import Entry, Legend, Ramp, class_name
from .bins import N_BINS, range_text
from .packing import Json, Packer
from .tones import Tones


def key_json(key: Legend, tones: Tones, packer: Packer, by_wedge: bool = False) -> Json:
    entries = [
        entry._asdict() | {"key": entry.text, "color": tones.of(entry.color, by_wedge)}
        for entry in key.entries
    ]
    classes = None if key.codes is None else packer.whole(key.codes)
    return {"title": key.title, "entries": entries, "classes": classes}


def tell_ranges_apart(views: list[Any], is_sequence: bool) -> None:
    """A filter follows a legend by its id, so one that cuts the values elsewhere gets its own."""
    first_with_id: dict[str, Any] = {}
    for view in views:
        for legend in view["colorings"]:
            first = first_with_id.setdefault(legend["id"], legend)
            if not _mean_the_same(first, legend, is_sequence):
                legend["id"] += f" in {view['name']}"


def _mean_the_same(one: Any, other: Any, is_sequence: bool) -> bool:
    if one.get("areGroups") and other.get("areGroups"):
        return True
    keys, other_keys = ({entry["key"] for entry in x["entries"]} for x in (one, other))
    if is_sequence:
        return keys ^ other_keys <= {class_name(None)}
    return keys == other_keys and one["classes"] == other["classes"]


def in_steps(ramp: Ramp, tones: Tones, unit: float = 1.0) -> Legend:
    """A colour bar as a few ranges. The values that are shown are its own times unit."""
    values = np.linspace(ramp.low, ramp.high, N_BINS + 1) * unit
    bounds = value_texts(values)
    # A negative unit turns the scale round.
    way = int(np.sign(unit))
    texts = [range_text(*(low, high)[::way]) for low, high in zip(bounds, bounds[1:])]
    lower, upper = ("less", "more")[::way]
    if ramp.clipped[0]:
        texts[0] = f"{bounds[1]} or {lower}"
    if ramp.clipped[1]:
        texts[-1] = f"{bounds[-2]} or {upper}"
    middles = ((np.arange(N_BINS) + 0.5) * len(ramp.colors) / N_BINS).astype(int)
    entries = [Entry(text, color) for text, color in zip(texts, ramp.colors[middles])]
    if ramp.low == ramp.high:
        entries = [Entry(bounds[0], ramp.colors[0])]
    is_missing = ramp.codes < 0
    steps = np.where(is_missing, len(entries), ramp.codes * N_BINS // len(ramp.colors))
    if is_missing.any():
        entries.append(missing_entry(tones))
    return Legend(ramp.title, entries, steps)


def missing_entry(tones: Tones) -> Entry:
    return Entry(class_name(None), rgba_rows(tones.themes[0].quiet)[0])
