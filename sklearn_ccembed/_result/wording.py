"""The sentences that are written from a record."""

import textwrap
from collections.abc import Iterable, Sequence

from .record import (
    EDGES,
    NEIGHBOURS,
    SMALL_COMMUNITIES,
    SOLVER,
    VALUES,
    WEDGES,
    Choice,
    Record,
    Resampling,
)
from .traits import Trait

_CHOSEN = {
    (VALUES, "exact"): "Centrality: exact.",
    (VALUES, "sampled"): "Centrality: estimated from a sample.",
    (VALUES, "sampled but for the leaders"): (
        "Centrality: exact for the leaders, and estimated from a sample for the rest."
    ),
    (WEDGES, "none"): "Wedges: none.",
    (WEDGES, "groups"): "Wedges: your groups. If they are too many, the smallest share a grey one.",
    (WEDGES, "communities"): "Wedges: one for each large {kind}.",
    (SMALL_COMMUNITIES, "shared"): "Small communities: they share the grey wedge.",
    (SOLVER, "mds"): "Angles: by MDS, which keeps distances.",
    (SOLVER, "lle"): "Angles: by LLE, which keeps neighbours together.",
    (NEIGHBOURS, "embedded"): "Neighbour embedding: it turns each row toward its nearest rows.",
    (NEIGHBOURS, "none"): "Neighbour embedding: none.",
    (EDGES, "straight"): "Edges: straight.",
    (EDGES, "none"): "Edges: not drawn.",
    (EDGES, "shaded"): "Edges: straight and faint, so that they shade the map by their density.",
    (EDGES, "bundled"): "Edges: bundled.",
    (EDGES, "backbone"): "Edges: thinned to a backbone.",
    (EDGES, "bundled backbone"): "Edges: thinned to a backbone, and bundled.",
}

_INFORMATION = (
    "What they tell about the edges, over what it takes to list their members, is {figure}. In a "
    "random network of this size it seldom passes {threshold}."
)
_PARTED = (
    "The share of rows that gaps part from the largest cluster is {figure}, and clusters start "
    "above {threshold}."
)
# The second sentence of a reason has its figures. Layouts from older releases did not keep them.
_REASONS = {
    (VALUES, "asked"): ("The measure's n_sources says so.", ""),
    (VALUES, "small parts"): ("A sample would hold every node that needs a search.", ""),
    (VALUES, "work"): (
        "Values are sampled only where searches from all nodes would be slow.",
        "Those would take {figure} steps, and the limit is {threshold}.",
    ),
    (VALUES, "nodes"): (
        "Values are sampled only in large components.",
        "The largest has {figure} nodes, and the limit is {threshold}.",
    ),
    (WEDGES, "asked"): (
        "That follows from the groups parameter. Only a map looks for communities by default.",
        "",
    ),
    (WEDGES, "not flat"): ("Communities are looked for only in two dimensions.", ""),
    (WEDGES, "no edges"): ("The network has no edges.", ""),
    (WEDGES, "few nodes"): (
        "The network is too small to need them.",
        "It has {figure} nodes, and they start at {threshold}.",
    ),
    (WEDGES, "unknown"): ("This layout does not record why.", ""),
    (WEDGES, "real"): ("The communities are more than chance would give.", _INFORMATION),
    (WEDGES, "chance"): ("The communities are little better than chance.", _INFORMATION),
    (WEDGES, "components"): (
        "The network falls into separate parts, which are its communities.",
        "The share of linked nodes in sizeable parts is {figure}, which is over {threshold}.",
    ),
    (WEDGES, "gaps"): ("The rows fall into clusters, with gaps in density between them.", _PARTED),
    (WEDGES, "no gaps"): ("The rows form one cloud, with no clear gap in density.", _PARTED),
    (WEDGES, "tree"): (
        "The network is all or mostly branches, as in a tree. Any branch comes off at one edge, "
        "so that is no sign of a community.",
        "The share of linked nodes on branches is {figure}, which is over {threshold}.",
    ),
    (WEDGES, "mesh"): (
        "As in a mesh, one cut through the network is about as good as another.",
        "An edge between communities is {figure} times as hard to get round as the edges beside "
        "it, and a true boundary needs {threshold}.",
    ),
    (WEDGES, "small world"): (
        "The network is a small world: a mesh with shortcuts. It has no clear communities, but its "
        "regions keep neighbours together.",
        "The share of shortcuts among the edges between them is {figure}, which is over "
        "{threshold}.",
    ),
    (SMALL_COMMUNITIES, "no room"): (
        "They are too small, or too many, for a wedge each.",
        "There are {figure} of them. A wedge needs a fair share of the nodes, and a map has at "
        "most {threshold} wedges.",
    ),
    (SOLVER, "asked"): (
        "Only a map in two dimensions chooses a solver, and only if none is named.",
        "",
    ),
    (SOLVER, "wedges"): ("Inside a wedge, the order of neighbours is what shows.", ""),
    (SOLVER, "small"): (
        "The network is small enough for stress to be cheap.",
        "It has {figure} nodes, and the limit is {threshold}.",
    ),
    (SOLVER, "large"): (
        "A large small world is a blur either way, and LLE is quicker.",
        "It has {figure} nodes, and MDS is used up to {threshold}.",
    ),
    (SOLVER, "thin"): (
        "The network is long and thin, and has a shape to keep.",
        "It is {figure} steps deep, and a small world of its size at most {threshold}.",
    ),
    (SOLVER, "clutter"): (
        "The network is long and thin, so both were tried.",
        "This one has a clutter (crossings for the neighbours kept) of {figure}, and the other "
        "{threshold}.",
    ),
    (NEIGHBOURS, "table"): ("A table's clusters show best where near rows lie together.", ""),
    (NEIGHBOURS, "sheet"): ("The rows form an even sheet, which it would tear into strands.", ""),
    (NEIGHBOURS, "few rows"): (
        "Among so few rows it would pull all to one side.",
        "There are {figure}, and it starts at {threshold}.",
    ),
    (NEIGHBOURS, "asked"): ("You asked for MDS, whose distances it would change.", ""),
    (NEIGHBOURS, "not flat"): ("It is done only in two dimensions.", ""),
    (EDGES, "asked"): ("You asked for that.", ""),
    (EDGES, "table"): ("The points are the rows of a table, which has no edges of its own.", ""),
    (EDGES, "not flat"): ("They are bundled or thinned only in two dimensions.", ""),
    (EDGES, "little ink"): (
        "They are few or short.",
        "They add up to {figure} outer radii, and a hairball starts at {threshold}.",
    ),
    (EDGES, "few crossings"): (
        "They seldom cross.",
        "There are {figure} crossings for each, and a hairball starts at {threshold}.",
    ),
    (EDGES, "light"): (
        "The network is small and sparse. Bundles or a backbone would make it look like a tree.",
        "There are {figure} for each node, and the limit is {threshold}.",
    ),
    (EDGES, "sparse"): (
        "A backbone would keep most of them, and bundles would add trunks that are not there.",
        "There are {figure} for each node, and thinning starts at {threshold}.",
    ),
    (EDGES, "loose wedges"): (
        "The wedges hold hardly more of them than chance would, which bundles would hide.",
        "Their modularity is {figure}, and close-knit groups start at {threshold}.",
    ),
    (EDGES, "dense"): (
        "The network is dense. Bundles would give it limbs, and a backbone would hide most of it.",
        "The share of pairs that are tied is {figure}, which is over {threshold}.",
    ),
    (EDGES, "hairball"): (
        "Straight edges would be a hairball, and bundles would show groups that are not there.",
        "There are {figure} crossings for each, and a hairball starts at {threshold}.",
    ),
    (EDGES, "open core"): (
        "Bundles would empty the core, and add trunks that are not there.",
        "{figure} edges join two wedges, and bundling starts at {threshold}.",
    ),
    (EDGES, "hairball in wedges"): (
        "Straight edges would be a hairball.",
        "There are {figure} crossings for each, and a hairball starts at {threshold}.",
    ),
    (EDGES, "too many"): (
        "They are too many to bundle all.",
        "There are {figure}, and the limit is {threshold}.",
    ),
}

# A table has rows and neighbours, where a network has nodes and edges.
_REASONS_FOR_TABLES = {
    (VALUES, "small parts"): ("A sample would hold every row that needs a search.", ""),
    (VALUES, "work"): (
        "Values are sampled only where searches from all rows would be slow.",
        _REASONS[VALUES, "work"][1],
    ),
    (VALUES, "nodes"): (
        "Values are sampled only in large clusters.",
        "The largest has {figure} rows, and the limit is {threshold}.",
    ),
    (WEDGES, "no edges"): ("No row has a neighbour.", ""),
    (WEDGES, "few nodes"): (
        "The table is too small to need them.",
        "It has {figure} rows, and they start at {threshold}.",
    ),
    (WEDGES, "mesh"): (
        "The rows are evenly spread, and one cut through them is about as good as another.",
        "Neighbours in different communities are {figure} times as loosely linked as those beside "
        "them, and a true boundary needs {threshold}.",
    ),
    (SOLVER, "small"): (
        "The table is small enough for stress to be cheap.",
        "It has {figure} rows, and the limit is {threshold}.",
    ),
    (SOLVER, "large"): (
        "A large cloud is a blur either way, and LLE is quicker.",
        "It has {figure} rows, and MDS is used up to {threshold}.",
    ),
    (SOLVER, "thin"): (
        "The rows form something long and thin, whose shape is worth keeping.",
        "It is {figure} steps between neighbours deep, and a cloud of its size at most "
        "{threshold}.",
    ),
    (SOLVER, "clutter"): (
        "The rows form something long and thin, so both were tried.",
        _REASONS[SOLVER, "clutter"][1],
    ),
}

_OVERRIDES = {
    VALUES: "the measure's n_sources, where None is exact (--exact)",
    WEDGES: "groups, which takes 'communities', an attribute's name or None (--groups)",
    SMALL_COMMUNITIES: "groups=Communities(resolution=0.5), for fewer and larger ones",
    SOLVER: "CentralityMap(method='mds') or 'lle' (--method)",
    NEIGHBOURS: "CentralityMap(method='mds') goes without it, and 'auto' has it (--method)",
    EDGES: "edges='straight', 'bundled' or 'backbone' (--edges)",
}

_DOUBTS = {
    "chance": "Its communities are little better than chance",
    "tree": "Its communities are little more than the branches of a tree",
    "mesh": "Its communities have no clear boundaries",
    "no gaps": "Its communities have no clear gaps between them",
}
_LINE_WIDTH = 88


def explanation(choices: Iterable[Choice], is_table: bool = False) -> str:
    """A paragraph for each choice: what it is, why, and how to override it."""
    reasons = _REASONS | _REASONS_FOR_TABLES if is_table else _REASONS
    paragraphs = []
    for choice in choices:
        reason, figures = reasons[choice.topic, choice.reason]
        if choice.figure is not None and choice.threshold is not None:
            numbers = {"figure": _number(choice.figure), "threshold": _number(choice.threshold)}
            reason += " " + figures.format(**numbers)
        kind = Record((choice,)).kind_of_wedge
        chosen = _CHOSEN[choice.topic, choice.chosen].format(kind=kind)
        paragraphs.append(paragraph(chosen, [reason, f"To override: {_OVERRIDES[choice.topic]}."]))
    return "\n".join(paragraphs)


def paragraph(heading: str, texts: Iterable[str]) -> str:
    """Each text starts a new line under the heading, and is indented."""
    wrapper = textwrap.TextWrapper(
        _LINE_WIDTH, initial_indent="  ", subsequent_indent="  ", break_long_words=False
    )
    return "\n".join([heading, *map(wrapper.fill, texts)])


def explanation_of_traits(wedges: Iterable[tuple[str, Sequence[Trait]]]) -> str:
    """For each wedge's label, the features that set it apart."""
    lines = ["What sets each wedge apart, in standard deviations from the mean of the other rows:"]
    for label, traits in wedges:
        listed = ", ".join(f"{word} {name} ({size:+.1f})" for word, name, size in traits)
        text = f"Group {label}: {listed or 'nothing'}."
        lines += textwrap.wrap(text, _LINE_WIDTH, initial_indent="  ", subsequent_indent="    ")
    return "\n".join(lines)


def note_on_communities(record: Record) -> str:
    """A Layout's note, where communities mean nothing."""
    wedges = record.choice(WEDGES)
    if wedges is None or not record.doubts_communities:
        return ""
    if record.has_communities:  # The words "branch" and "region" claim nothing.
        return f"{_DOUBTS[wedges.reason]}." if record.kind_of_wedge == "community" else ""
    return f"{_DOUBTS[wedges.reason]}, so none are drawn."


def note_on_sampling(record: Record) -> str:
    """What goes with the values wherever they are shown, if they are sampled."""
    if not record.is_sampled:
        return ""
    if record.has_exact_leaders:
        return "The leaders' values are exact, and the rest are estimated from a sample."
    return "The values are estimated from a sample, so close ranks may be swapped."


def note_on_resampling(resampling: Resampling, n_nodes: int) -> str:
    """What was left out, and how many of the top are firm, unless the top is everyone."""
    level = _percent(resampling.level)
    text = (
        f"Whiskers: the range of rank in {level} of {resampling.n_resamples:,} trials, each "
        f"without {_percent(resampling.drop)} of the {resampling.resample}."
    )
    if resampling.n_in_top == n_nodes:
        return text
    return f"{text} {_about_firm(len(resampling.firm), resampling.n_in_top, level)}"


def _about_firm(n_firm: int, n_in_top: int, level: str) -> str:
    often = f"at least {level} of the trials"
    if n_in_top == 1 and n_firm:
        return f"The leader is firm: it stays first in {often}."
    if n_in_top == 1:
        return f"The leader is not firm: it stays first in under {level} of the trials."
    top = f"the top {n_in_top}"
    if n_firm == 0:
        return f"The top {n_in_top} are not firm: each stays there in under {level} of the trials."
    if n_firm == 1:
        return f"1 of {top} is firm: it stays there in {often}."
    return f"{n_firm} of {top} are firm: they stay there in {often}."


def _percent(share: float) -> str:
    return f"{100 * share:.4g}%"


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
