"""The passes of the map: its choice of solver, its wedges, and its last touches."""

from typing import Any

import numpy as np

from sklearn_ccembed import CentralityLLE, CentralityMap, CentralityMDS, Communities

from .figures import (
    close_pairs,
    clutter,
    cpu_seconds,
    crossings,
    grey_width,
    leaders_crowding,
    lopsidedness,
    narrowness,
    rows_lost,
    sequence_turn,
    stress,
    turn_out_of_wedges,
    warm_turn,
    warm_turn_after_edits,
)
from .switch import CalledWith, Switch, first_argument, nothing, original, second_argument

CLUTTER = original("_map.method._clutter")


def negated_clutter(draft: Any) -> float:
    """With this, the chooser keeps the worse layout."""
    return -CLUTTER(draft)


def all_orders_alike(*_: Any) -> Any:
    return lambda orders: np.ones(len(orders))


def grouped_apart(problems: list[Any], whole: Any, group_nodes: Any) -> None:
    """Give each state the groups that it would get alone."""
    stages = group_nodes.__self__
    for problem in problems:
        stages.add_groups(problem)


def in_runs(n: int, length: int) -> dict[str, Any]:
    """The option that groups n nodes by their numbers, so many at a time."""
    return {"groups": np.arange(n) // length}


MAP = {"cls": CentralityMap}
NO_WEDGES = MAP | {"groups": None}
WEDGES = MAP | {"groups": "communities"}
MDS_MAP = NO_WEDGES | {"method": CentralityMDS(n_init=1, untangle=False)}
MDS_WEDGES = {"groups": Communities(random_state=0), "n_init": 1, "untangle": False}
LLE_WEDGES = {"cls": CentralityLLE, "groups": Communities(random_state=0), "untangle": False}

REAL = ("lesmis.gml", "netscience.gml")
FEW_BLOCKS = ("few blocks", *REAL)
BLOCKS = ("blocks", *REAL)

MAP_PASSES = {
    # The choice of solver
    "chooser": Switch(
        "_map.method._clutter",
        negated_clutter,
        clutter,
        ("short ladder", "ladder", "london.connections.csv"),
        NO_WEDGES,
    ),
    "thin-graphs": Switch(
        "_map.method.THIN_DEPTH",
        np.inf,
        crossings,
        ("ladder", "london.connections.csv"),
        NO_WEDGES,
    ),
    "stress-for-small-graphs": Switch(
        "_map.method.MOST_NODES_FOR_STRESS", 0, stress, FEW_BLOCKS, NO_WEDGES
    ),
    "lle-for-large-graphs": Switch(
        "_map.method.MOST_NODES_FOR_STRESS", np.inf, cpu_seconds, ("large hubs",), NO_WEDGES
    ),
    "lle-in-wedges": Switch(
        "_map.method.choose_method", CalledWith(in_wedges=False), crossings, BLOCKS, WEDGES
    ),
    # Which wedges there are, and how wide
    "merging-small-communities": Switch(
        "_base.thresholds.MOST_IN_SMALL_COMMUNITIES",
        1.0,
        grey_width,
        ("many cliques", "large tree", "power.gml"),
        LLE_WEDGES,
    ),
    "fewer-wedges": Switch(
        "_fit.wedges.sizes._with_fewer_wedges",
        first_argument,
        narrowness,
        ("few blocks",),
        MAP | in_runs(72, length=2),
    ),
    "room-for-names": Switch(
        "_fit.wedges.sizes._ROOM_FOR_NAME", 0.0, narrowness, ("hubs", *REAL), LLE_WEDGES
    ),
    "room-for-leaders": Switch(
        "_fit.wedges.sizes._ROOM_FOR_LEADERS",
        0.0,
        turn_out_of_wedges,
        ("blocks and a clique",),
        WEDGES | {"centrality": "degree"},
    ),
    "narrower-grey": Switch(
        "_fit.wedges.sizes._GIVEN_UP_BY_GREY",
        0.0,
        grey_width,
        ("blocks and dust", "forest"),
        WEDGES,
    ),
    # The order of the wedges
    "linked-wedges-together": Switch(
        "_fit.wedges.order.link_lengths", all_orders_alike, crossings, FEW_BLOCKS, WEDGES
    ),
    "wedges-by-stress": Switch(
        "_fit.wedges.order.group_stress", all_orders_alike, stress, ("tree", *REAL), MDS_WEDGES
    ),
    "reordering-planned-wedges": Switch(
        "_fit.wedges.sectors.reordered", first_argument, stress, ("tree", *REAL), MDS_WEDGES
    ),
    # Into the wedges
    "packing": Switch(
        "_fit.arrange.pack_components",
        nothing,
        crossings,
        ("equal trees", "tree and paths"),
        MDS_MAP,
    ),
    "into-wedges": Switch(
        "_fit.wedges.sectors.into_wedges", first_argument, crossings, FEW_BLOCKS, LLE_WEDGES
    ),
    "mirroring-groups": Switch(
        "_fit.wedges.sectors._mirror_groups", first_argument, crossings, FEW_BLOCKS, LLE_WEDGES
    ),
    "drifting-to-neighbours": Switch(
        "_fit.wedges.sectors._drift_to_neighbours",
        first_argument,
        crossings,
        BLOCKS,
        LLE_WEDGES,
    ),
    "finishing-in-wedges": Switch(
        "_fit.arrange._finish", first_argument, stress, FEW_BLOCKS, MDS_WEDGES
    ),
    "own-part-of-a-wedge": Switch(
        "_fit.wedges.sectors.spanned",
        second_argument,
        crossings,
        ("equal trees",),
        MDS_WEDGES | in_runs(120, length=60),
    ),
    "clamping": Switch(
        "_fit.wedges.sectors.clamp",
        first_argument,
        turn_out_of_wedges,
        ("clustered and paths",),
        MDS_WEDGES | {"smoothness": 20},
    ),
    # The order inside a wedge
    "barycentre-ordering": Switch(
        "_map.polish.order_by_barycentres",
        first_argument,
        crossings,
        ("short small world", "few blocks", "large tree", *REAL, "power.gml"),
        WEDGES,
    ),
    "pull-of-other-wedges": Switch("_map.polish._OUTSIDE_PULL", 0.0, crossings, FEW_BLOCKS, WEDGES),
    "damped-barycentres": Switch("_map.polish._STEP", 1.0, crossings, FEW_BLOCKS, WEDGES),
    "untangling-wedges": Switch(
        "_map.polish.untangle_wedges",
        first_argument,
        crossings,
        ("blocks", "netscience.gml"),
        WEDGES,
    ),
    "small-maps-keep-room": Switch(
        "_map.polish._ALL_NAMED",
        0,
        close_pairs,
        ("few blocks", "lesmis.gml"),
        WEDGES | {"within": 0.045},
    ),
    "dense-maps-stay-tangled": Switch(
        "_fit.budgets.MAP_UNTANGLE_EDGES", np.inf, cpu_seconds, ("dense blocks",), WEDGES
    ),
    "neighbour-embedding": Switch(
        "_map.embedding.embed_neighbours",
        first_argument,
        rows_lost,
        ("large clustered", *REAL),
        MAP,
    ),
    # Room
    "room-after-untangling": Switch(
        "_map.polish._give_room_back",
        first_argument,
        close_pairs,
        ("large caves", "netscience.gml"),
        WEDGES | {"within": 0.006},
    ),
    "spreading-bands": Switch(
        "_map.polish._spread_bands",
        first_argument,
        lopsidedness,
        ("large hubs", "CA-GrQc.txt"),
        NO_WEDGES,
    ),
    "spacing-rings": Switch(
        "_fit.separation.space_rings",
        first_argument,
        close_pairs,
        ("large hubs", "ladder"),
        NO_WEDGES | {"centrality": "degree", "within": 0.01},
    ),
    "parting-nearby-rings": Switch(
        "_map.polish._part_nearby_rings",
        first_argument,
        close_pairs,
        BLOCKS,
        MDS_MAP | {"within": 0.03},
    ),
    "gently": Switch(
        "_map.polish.make_room",
        CalledWith(gently=False),
        crossings,
        ("ladder", "london.connections.csv"),
        MDS_MAP,
    ),
    "parting-leaders": Switch(
        "_map.polish._part_leaders",
        first_argument,
        leaders_crowding,
        FEW_BLOCKS,
        WEDGES,
    ),
    "skipping-hopeless-gaps": Switch(
        "_map.polish._equals_fit", lambda *_: True, cpu_seconds, ("bipartite",), WEDGES
    ),
    "few-equal-leaders": Switch(
        "_map.polish._MOST_LEADERS", np.inf, cpu_seconds, ("star",), WEDGES
    ),
    "min-separation": Switch(
        "_fit.arrange.part_nodes",
        CalledWith(min_separation=None),
        close_pairs,
        BLOCKS,
        LLE_WEDGES | {"min_separation": 0.03, "within": 0.0299},
    ),
    # Warm starts and sequences
    "turning-back": Switch(
        "_fit.arrange.turn_back",
        nothing,
        warm_turn,
        ("few blocks",),
        LLE_WEDGES | in_runs(72, length=12),
    ),
    "previous-order-of-a-map": Switch(
        "_fit.wedges.sectors.in_previous_order",
        first_argument,
        warm_turn_after_edits,
        FEW_BLOCKS,
        WEDGES,
    ),
    "previous-order-of-wedges": Switch(
        "_fit.wedges.sectors._order",
        CalledWith(previous=None),
        warm_turn_after_edits,
        ("linked caves",),
        LLE_WEDGES | in_runs(140, length=14),
    ),
    "previous-mirroring": Switch(
        "_fit.wedges.sectors._mirror_groups",
        CalledWith(previous=None),
        warm_turn_after_edits,
        ("linked caves",),
        LLE_WEDGES | in_runs(140, length=14),
    ),
    "previous-angles-in-wedges": Switch(
        "_fit.arrange._where_they_were", first_argument, warm_turn, FEW_BLOCKS, MDS_WEDGES
    ),
    "previous-barycentres": Switch(
        "_map.polish.order_by_barycentres",
        CalledWith(previous=None),
        sequence_turn,
        FEW_BLOCKS,
        WEDGES,
    ),
    "one-plan-for-a-sequence": Switch(
        "_fit.group.group_together", grouped_apart, sequence_turn, FEW_BLOCKS, WEDGES
    ),
}
