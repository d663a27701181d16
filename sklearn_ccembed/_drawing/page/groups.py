"""A page's wedges, each with a key that follows it from layout to layout."""

from collections import Counter
from collections.abc import Hashable

import numpy as np

from ..._base.text import printable
from ..._result.layout import Layout, has_communities, record_of
from ..colors import wedge_colors
from ..encodings import Entry
from ..scene import Scene
from .packing import Json, Packer
from .tones import Tones

_GREY_KEY = "(none)"


class WedgeKeys:
    """A given group goes by its label. A community goes by its members, since its number is chance.

    It takes the key of the earlier community with which it shares the most nodes.
    """

    def __init__(self) -> None:
        self.key_of_node: dict[Hashable, str] = {}

    def of(self, layout: Layout, wedges: np.ndarray) -> list[str]:
        labels = [wedge.label for wedge in layout.wedges]
        if not has_communities(layout):
            return [_GREY_KEY if label is None else label for label in labels]
        members = [
            (node, wedge)
            for node, wedge in zip(layout.network.nodes, wedges.tolist())
            if labels[wedge] is not None
        ]
        keys = self._inherited(members)
        taken = set(self.key_of_node.values())
        for wedge, label in enumerate(labels):
            fresh = _GREY_KEY if label is None else label
            while fresh in taken:
                fresh += "+"
            keys.setdefault(wedge, fresh)
        self.key_of_node.update((node, keys[wedge]) for node, wedge in members)
        return [keys[wedge] for wedge in range(len(labels))]

    def _inherited(self, members: list[tuple[Hashable, int]]) -> dict[int, str]:
        known = self.key_of_node
        shared = Counter((wedge, known[node]) for node, wedge in members if node in known)
        keys: dict[int, str] = {}
        for (wedge, key), _ in shared.most_common():
            if wedge not in keys and key not in keys.values():
                keys[wedge] = key
        return keys


def wedge_title(layout: Layout) -> str:
    if has_communities(layout):
        return record_of(layout).kind_of_wedge
    return printable(layout.groups_name or "group")


def wedges_json(
    layout: Layout, scene: Scene, wedge_keys: WedgeKeys, tones: Tones, packer: Packer
) -> Json | None:
    """The wedges as a way to colour the nodes. Each entry has its arc on the rim too."""
    if not scene.arcs or scene.wedges is None:
        return None
    keys = wedge_keys.of(layout, scene.wedges)
    colors = wedge_colors([wedge.label is None for wedge in layout.wedges], scene.theme)
    entries = []
    for arc in scene.arcs:
        color = colors[arc.wedge]
        entries.append(
            Entry(arc.name, color)._asdict()
            | {
                "key": keys[arc.wedge],
                "isGrey": layout.wedges[arc.wedge].label is None,
                "color": tones.of(color, by_wedge=True),
                "rimColor": tones.of(arc.color, by_wedge=np.array_equal(arc.color, color)),
                "start": arc.start,
                "stop": arc.stop,
                "leader": None if arc.leader is None else int(arc.leader),
            }
        )
    entry_of_wedge = np.zeros(len(layout.wedges), np.intp)
    entry_of_wedge[[arc.wedge for arc in scene.arcs]] = np.arange(len(scene.arcs))
    classes = packer.whole(entry_of_wedge[scene.wedges])
    return {
        "id": "wedges",
        "title": wedge_title(layout),
        "entries": entries,
        "areGroups": True,
        "areCommunities": has_communities(layout),
        "classes": classes,
        "codes": classes,
        "palette": [entry["color"] for entry in entries],
    }
