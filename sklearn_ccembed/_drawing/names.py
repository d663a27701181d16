"""What a picture calls the nodes, and which of them it names."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from numbers import Integral
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.spatial import KDTree

from .._base.checks import list_some
from .._base.text import n_leading_alike, printable
from .._base.thresholds import N_RANKED
from .._network.by_node import is_missing
from .._network.container import Network, details, rows_by_node
from .._network.hubs import degrees_of, hubs_of_groups, in_mode_of_hubs
from .._result.layout import Layout, n_features_of, shows_distances

LabelsLike: TypeAlias = str | bool | int | Iterable[Hashable] | Mapping[Hashable, object] | None

_NAME_ATTRIBUTES = ("label", "name", "title")
# In characters: the longest name that shares its line with others, as in a caption.
LONGEST_IN_A_KEY = 24
# By default all nodes of a network of this size are named.
_ALL_NAMED = 60
# In a larger one, so many of the most central are offered a place, after so many of each wedge.
_OFFERED = 100
_OFFERED_IN_WEDGE = 3
# So many of the largest hubs are always named. A hub has this many times the mean degree or more.
_N_HUBS = 5
_MIN_HUB_DEGREE = 3
# Past this many nodes, the most central stand so close that few more of their names would fit.
CROWDED = 200
_OFFERED_IN_A_CROWD = 40
# Names then fill the room that is left. Of so many of the most central, so many are offered.
_WORTH_A_NAME = 1000
_OFFERED_IN_THE_OPEN = 45
# As shares of the outer radius: the side of a patch, which has room for about one name, and the
# distance from all other nodes at which a node stands in the open.
_PATCH = 0.16
_OPEN = 0.02
# A wedge's name of more letters takes two lines, so that it leaves the disc its room.
_LONGEST_LINE = 14
_SHORTEST_LINE = 3
# A longer run of letters is no word that a line could hold: a hash, or a script without spaces.
_LONGEST_WORD = 24
# Between two words: after a space or a joining mark, or before the capital in "camelCase".
_BETWEEN_WORDS = re.compile(
    r"(?<=[ _/-])(?=[^ ]) | (?<=[a-z]{2}\.)(?=\w) | (?<=[a-z]{3})(?=[A-Z][a-z])", re.VERBOSE
)
# The rows of a table that has no more than this are labelled even if they have no names.
_FEW = 30
# In a crowded picture, a name of more letters would bury the centre.
LONGEST_AT_CENTRE = 17
# A word that this share of the names have, such as "Airport" or "University", tells little.
_COMMON_WORD_SHARE = 0.1
# In letters: the longest name, the shortest that is still cut in its middle, and the most that is
# kept before the letter in which two names differ.
_LONGEST = 44
_SHORTEST_CUT = 13
_CONTEXT = 8


class Labels(NamedTuple):
    """The most important first."""

    rows: np.ndarray
    texts: list[str]
    # Each of these counts the first so many.
    highlighted: int
    asked: int  # By the user, who is warned if one is left out.
    needed: int  # They go far for a place. The others show only where they read cleanly.
    foremost: int = 0  # With the leaders and the hubs, which are named however much they cover.


def name_attribute(network: Network, asked: Hashable | None = None) -> Hashable | None:
    """The attribute asked for, or a usual one. One that many nodes share is a class, not a name."""
    if asked is not None:
        if not isinstance(asked, Hashable) or asked not in network.node_attributes:
            raise ValueError(
                f"names must name a node attribute, but got {asked!r}. The nodes have: "
                f"{list_some(network.node_attributes, 10) or 'no attribute'}."
            )
        return asked
    for name in _NAME_ATTRIBUTES:
        for key, column in network.node_attributes.items():
            if str(key).lower() == name and _mostly_distinct(column):
                return key
    own = details(network).preparation.names
    return next((key for key in network.node_attributes if str(key) == own), None)


def _mostly_distinct(column: Sequence[object]) -> bool:
    """Tell whether the values, as text, make up more kinds than half of their number."""
    half = len(column) // 2
    # In a column of true names, just over the first half settles it.
    seen = set(map(str, column[: half + 1]))
    if len(seen) <= half:
        seen.update(map(str, column[half + 1 :]))
    return len(seen) > half


def node_names(
    network: Network, rows: Iterable[int], attribute: Hashable | None = None
) -> list[str]:
    column = network.node_attributes.get(name_attribute(network, attribute), network.nodes)
    return [printable(network.nodes[k] if is_missing(column[k]) else column[k]) for k in rows]


def shorten(names: list[str], longest: int = _LONGEST) -> list[str]:
    """Cut long names, between words if possible, but keep the part that tells them apart."""
    names = [" ".join(name.split()) for name in names]
    alike = defaultdict(set)
    for name in names:
        if len(name) > longest:
            alike[name[: longest - 1]].add(name)
    stems = {start: _whole_words(min(group), longest - 1) for start, group in alike.items()}
    n_with_stem = Counter(stems.values())
    short = {}
    for start, group in alike.items():
        if len(group) == 1:
            stem = stems[start] if n_with_stem[stems[start]] == 1 else start
            short[group.pop()] = stem + "\u2026"
            continue
        if longest < _SHORTEST_CUT:
            continue
        # Back up to the start of the word in which they part.
        shared = min(group)[: n_leading_alike(group)]
        cut = max(len(shared) - _CONTEXT, shared.rfind(" ") + 1, 1)
        tails = shorten([name[cut:] for name in group], longest - longest // 2)
        head = start[: longest // 2 - 1]
        for name, tail in zip(group, tails):
            short[name] = f"{head}\u2026{tail}"
    return [short.get(name, name) for name in names]


def _whole_words(name: str, longest: int) -> str:
    """As many of the first words as fit, unless they would leave over half of the room unused."""
    starts = [name[: gap.start()].rstrip(" _/-,") for gap in _BETWEEN_WORDS.finditer(name)]
    fitting = [start for start in starts if longest / 2 <= len(start) <= longest]
    return fitting[-1] if fitting else name[:longest]


def without_common_endings(names: list[str], peers: list[str]) -> list[str]:
    """Cut from long names the last words that many peers have, unless two would then read alike.

    The peers include the names.
    """
    counts = Counter(word for peer in peers for word in set(peer.split()))
    common = {word for word, count in counts.items() if count > _COMMON_WORD_SHARE * len(peers)}

    def stem(name: str) -> str:
        words = name.split()
        while len(words) > 1 and words[-1] in common:
            words.pop()
        return " ".join(words)

    n_alike = Counter(map(stem, peers))
    short = []
    for name in names:
        is_cut = len(name) > LONGEST_AT_CENTRE and stem(name).split() != name.split()
        short.append(f"{stem(name)}\u2026" if is_cut and n_alike[stem(name)] == 1 else name)
    return short


def brief_names(layout: Layout, rows: Iterable[int], attribute: Hashable | None) -> list[str]:
    """The names of some nodes, which in a crowded picture go without their common endings."""
    network = layout.network
    rows = list(rows)
    names = node_names(network, rows, attribute)
    if network.n_nodes <= CROWDED or max(map(len, names), default=0) <= LONGEST_AT_CENTRE:
        return names
    peers = np.union1d(rows, by_rank(layout)[:_WORTH_A_NAME])
    return without_common_endings(names, node_names(network, peers, attribute))


def check_labels(labels: object) -> None:
    if isinstance(labels, str):
        valid = labels == "auto"
    elif isinstance(labels, Integral):
        valid = int(labels) >= 0
    else:
        valid = labels is None or isinstance(labels, Iterable)
    if not valid:
        raise ValueError(
            f"labels must be 'auto', a bool, a count, or a list or dict of nodes, not {labels!r}."
        )


def in_two_lines(name: str) -> str:
    """Break a long name between the words nearest its middle."""
    if len(name) <= _LONGEST_LINE:
        return name
    if name.startswith(("high ", "medium ", "low ")):  # The traits of a table's wedge.
        if ", " in name:
            return name.replace(", ", ",\n", 1)
        if name.count(" ") == 1:
            return name.replace(" ", "\n")
    middle = len(name) // 2
    gaps = [gap.start() for gap in _BETWEEN_WORDS.finditer(name)]
    gaps = [k for k in gaps if min(k - 1, len(name) - k) >= _SHORTEST_LINE]
    if not gaps and len(name) <= _LONGEST_WORD:
        return name
    cut = min(gaps, key=lambda k: abs(k - 1 - middle), default=middle)
    return f"{name[:cut].rstrip()}\n{name[cut:]}"


def namesakes(layout: Layout, wedges: np.ndarray) -> np.ndarray:
    """For each wedge that holds a node, the row that it may be named after."""
    if n_features_of(layout) is None:
        return hubs_of_groups(layout.network, wedges)
    # The rows of a table all have about as many neighbours.
    ranked = by_rank(layout)
    return ranked[np.unique(wedges[ranked], return_index=True)[1]]


def choose_labels(
    layout: Layout,
    labels: LabelsLike,
    attribute: Hashable | None,
    highlight: Iterable[Hashable] | None,
    wedges: np.ndarray | None,
) -> Labels:
    """The highlighted nodes, and then those that labels stands for."""
    check_labels(labels)
    network = layout.network
    marked = _rows_of(network, as_nodes(highlight), "highlight")
    texts = dict(zip(marked, shorten(node_names(network, marked, attribute))))
    if not isinstance(labels, str):
        texts |= _asked_for(layout, labels, attribute)
        rows = np.array(list(texts), np.intp)
        return Labels(rows, list(texts.values()), len(marked), asked=len(rows), needed=len(rows))

    focus = [row for row in _focus_rows(layout) if row not in texts]
    texts |= zip(focus, shorten(node_names(network, focus, attribute)))
    highlighted = len(texts)
    foremost = highlighted
    if not _has_only_row_numbers(layout, attribute):
        first = [*by_rank(layout)[:N_RANKED].tolist(), *_largest_hubs(layout)]
        foremost = len({*texts, *first})
        wanted = dict.fromkeys(first + _offered(layout, wedges))
        offered = [row for row in wanted if row not in texts]
        texts |= zip(offered, shorten(brief_names(layout, offered, attribute)))
    needed = foremost if network.n_nodes > _ALL_NAMED else len(texts)
    rows = np.array(list(texts), np.intp)
    return Labels(rows, list(texts.values()), highlighted, len(marked), needed, foremost)


def _largest_hubs(layout: Layout) -> list[int]:
    """A reader looks for them, however the measure ranks them."""
    degrees = degrees_of(layout.network)
    if n_features_of(layout) is not None or not degrees.any():
        return []
    largest = np.argsort(-degrees, kind="stable")[:_N_HUBS]
    return list(largest[degrees[largest] >= _MIN_HUB_DEGREE * degrees[degrees > 0].mean()].tolist())


def _has_only_row_numbers(layout: Layout, attribute: Hashable | None) -> bool:
    """Whether this is a table of many rows without names. Their numbers would only hide points."""
    network = layout.network
    if n_features_of(layout) is None or network.n_nodes <= _FEW:
        return False
    if attribute is not None:
        return False
    names = network.node_attributes.get(name_attribute(network), network.nodes)
    return all(isinstance(name, Integral) for name in names)


def _focus_rows(layout: Layout) -> list[int]:
    """The nodes that the distances are measured from, if they are few enough to outline."""
    if not shows_distances(layout):
        return []
    rows = np.flatnonzero(layout.centrality == 0).tolist()
    return rows if len(rows) <= N_RANKED else []


def by_rank(layout: Layout) -> np.ndarray:
    """The rows, the most central first."""
    return np.argsort(-layout.centrality, kind="stable")


def as_nodes(highlight: Iterable[Hashable] | None) -> list[Hashable]:
    """Each node once. A text or a number by itself is one node."""
    if highlight is None:
        return []
    if isinstance(highlight, str) or not isinstance(highlight, Iterable):
        return [highlight]
    return list(dict.fromkeys(highlight))


def highlights_by_state(
    highlight: Iterable[Hashable] | None, networks: Sequence[Network]
) -> list[list[Hashable]]:
    """The highlighted nodes that each network has. Each must be in one at least."""
    nodes = as_nodes(highlight)
    if not nodes:
        return [[] for _ in networks]
    present = [set(network.nodes) for network in networks]
    _refuse_unknown(nodes, set().union(*present), "highlight")
    return [[node for node in nodes if node in state] for state in present]


def _offered(layout: Layout, wedges: np.ndarray | None) -> list[int]:
    """Each named wedge's namesake, its first in turns, more by rank, and some in the open."""
    ranked = by_rank(layout)
    if len(ranked) <= _ALL_NAMED:
        return list(ranked.tolist())
    count = _OFFERED_IN_A_CROWD if len(ranked) > CROWDED else _OFFERED
    ranked = ranked[_is_worth_a_name(layout)[ranked]]
    rows = []
    if wedges is not None:
        wedge_of = wedges[ranked]
        named = [k for k, wedge in enumerate(layout.wedges) if wedge.label is not None]
        firsts = [ranked[wedge_of == k][:_OFFERED_IN_WEDGE] for k in named]
        rows += [row for row in namesakes(layout, wedges).tolist() if wedges[row] in named]
        for turn in range(_OFFERED_IN_WEDGE):
            rows += [int(members[turn]) for members in firsts if turn < len(members)]
    rows += ranked[:count].tolist()
    rows += _in_the_open(layout, ranked[count:_WORTH_A_NAME])
    return list(dict.fromkeys(rows))


def _is_worth_a_name(layout: Layout) -> np.ndarray:
    """Whether a node that neither leads nor is a hub may be named, where not all can be."""
    degrees = degrees_of(layout.network)
    # To name one of many equally central leaves would single it out for no reason.
    _, levels, counts = np.unique(layout.centrality, return_inverse=True, return_counts=True)
    is_like_many = (degrees == 1) & (counts[levels] > N_RANKED)
    # In two modes, a node of the mode without the hubs must match the other's typical degree.
    is_preferred = in_mode_of_hubs(layout.network)
    is_rival = degrees >= np.median(degrees[is_preferred])
    return np.asarray((is_preferred | is_rival) & ~is_like_many)


def _in_the_open(layout: Layout, ranked: np.ndarray) -> list[int]:
    """In each patch of the disc, the first of these rows that stands apart from all other nodes."""
    if not len(ranked) or layout.positions.shape[1] != 2:
        return []
    points = layout.positions / layout.scale.outer
    # A tree of all nodes would be slow for a large network, and those farther out are no obstacle.
    near = layout.radii <= layout.radii[ranked].max() + _OPEN * layout.scale.outer
    gaps = KDTree(points[near]).query(points[ranked], k=2)[0][:, 1]
    apart = ranked[gaps > _OPEN]
    _, firsts = np.unique(np.floor(points[apart] / _PATCH), axis=0, return_index=True)
    return list(apart[np.sort(firsts)[:_OFFERED_IN_THE_OPEN]].tolist())


def _asked_for(layout: Layout, labels: LabelsLike, attribute: Hashable | None) -> dict[int, str]:
    network = layout.network
    if not isinstance(labels, Iterable):
        count = network.n_nodes if labels is True else int(labels or 0)
        rows = by_rank(layout)[:count].tolist()
        return dict(zip(rows, shorten(node_names(network, rows, attribute))))
    rows = _rows_of(network, list(labels), "labels")
    if isinstance(labels, Mapping):
        return dict(zip(rows, map(printable, labels.values())))
    return dict(zip(rows, node_names(network, rows, attribute)))


def _rows_of(network: Network, nodes: list[Hashable], style: str) -> list[int]:
    if not nodes:
        return []
    index = rows_by_node(network)
    if (shared := details(network).shared) is not None:  # Those of other states are no mistake.
        nodes = [node for node in nodes if node in index or node not in shared.nodes]
    _refuse_unknown(nodes, index, style)
    return [index[node] for node in nodes]


def _refuse_unknown(nodes: list[Hashable], known: Container[Hashable], style: str) -> None:
    if unknown := [node for node in nodes if node not in known]:
        raise ValueError(f"{style} must be nodes of the graph, but {list_some(unknown)} are not.")
