"""The passes of the two solvers, and of untangling, packing and separation."""

from typing import Any

import numpy as np

from sklearn_ccembed import CentralityLLE, CentralityMap, Communities
from sklearn_ccembed._base import geometry
from sklearn_ccembed._fit import start
from sklearn_ccembed._fit.constraints import Anchor, Constraints
from sklearn_ccembed._fit.solver import Run
from sklearn_ccembed._mds.schedule import Schedule, schedule_for
from sklearn_ccembed._mds.sweep import Sweeper

from .figures import (
    close_pairs,
    cpu_seconds,
    crossings,
    final_sweeps,
    leaders_crowding,
    neighbours_lost,
    nodes_on_edges,
    share_on_borders,
    short_edge_length,
    stress,
    warm_stress,
    warm_turn,
)
from .switch import Switch, first_argument, nothing, second_argument


class PlainSweeper(Sweeper):
    """No node steps beyond the minimum of its majoriser, in any stage."""

    def sweep(self, mode: int, relaxation: float = 1.0) -> float:
        return super().sweep(mode, 1.0)


def no_free_sweeps(n: int, all_pairs: bool) -> Schedule:
    return schedule_for(n, all_pairs)._replace(free_sweeps=0)


def flat_ramp(deltas: np.ndarray, power: float) -> np.ndarray:
    nodes_per_pivot = deltas.shape[0] / deltas.shape[1]
    return np.array([nodes_per_pivot, 0.0, nodes_per_pivot])


def random_pivots(graph: Any, count: int, rng: np.random.Generator) -> np.ndarray:
    return start.draw_pivots(graph.n, count, rng)


def plain_warm_start(sweep: Any, stress: Any, anchor: Anchor, fresh_start: Any) -> Run:
    return sweep(anchor.positions, anchor)


def unsettled(terms: Any, positions: np.ndarray, constraints: Constraints) -> Any:
    return positions, constraints.limits


def fan_in_node_order(graph: Any, labels: np.ndarray, radii: np.ndarray) -> np.ndarray:
    sizes = np.bincount(labels)
    return (np.arange(graph.n) - (np.cumsum(sizes) - sizes)[labels]) / sizes[labels] - 0.5


TANGLED = {"untangle": False}
ONE_START = TANGLED | {"n_init": 1}
PIVOTS = ONE_START | {"solver": "pivot", "n_pivots": 30}
WEDGES = ONE_START | {"groups": Communities(random_state=0)}
QUICK = {"n_init": 1}
LLE = {"cls": CentralityLLE}
MAP = {"cls": CentralityMap}
SEPARATED = ONE_START | {"min_separation": 0.06, "within": 0.0599}

SOCIAL = ("clustered", "tree", "lesmis.gml", "netscience.gml")
SPARSE = ("tree", "small world", "london.connections.csv", "netscience.gml")
THIN = ("tree", "small world", "london.connections.csv")
SCATTERED = ("clustered and paths", "tree and paths")

SOLVER_PASSES = {
    # CentralityMDS
    "free-sweeps": Switch(
        "_mds.schedule.schedule_for",
        no_free_sweeps,
        stress,
        ("many hubs", "power.gml"),
        ONE_START | {"solver": "pivot"},
    ),
    "annealing": Switch(
        "_mds.run._anneal",
        nothing,
        stress,
        ("caves", "hubs", "london.connections.csv"),
        ONE_START | {"centrality": "betweenness"},
    ),
    "noise-cap": Switch(
        "_mds.run._MOST_NOISE_EDGES",
        np.inf,
        crossings,
        ("path", "strip", "jagmesh7.mtx"),
        ONE_START,
    ),
    "annealing-undone": Switch(
        "_mds.run._LEAST_ANNEALING_GAIN",
        -np.inf,
        crossings,
        ("strip", "jagmesh7.mtx"),
        ONE_START,
    ),
    "restarts": Switch(
        "_mds.schedule._MOST_STARTS", 1, stress, ("tree", "karate", "lesmis.gml"), TANGLED
    ),
    "restarts-on-trees": Switch(
        "_mds.schedule._BRANCHING_RESTART_NODES",
        0,
        stress,
        ("large tree", "london.connections.csv"),
        PIVOTS | {"n_init": "auto", "centrality": "betweenness"},
    ),
    "over-relaxation": Switch("_mds.sweep.Sweeper", PlainSweeper, final_sweeps, SOCIAL, ONE_START),
    "spread-pivots": Switch(
        "_fit.start.spread_pivots", random_pivots, stress, ("large tree", *SPARSE), PIVOTS
    ),
    "pivots-ramp": Switch(
        "_mds.terms._region_ramp",
        flat_ramp,
        stress,
        ("large tree", "large clustered", "netscience.gml"),
        PIVOTS,
    ),
    "loosened-warm-start": Switch(
        "_mds.run._loosened", second_argument, warm_stress, THIN, ONE_START
    ),
    "fading-anchor": Switch("_fit.constraints._HALVING_TURN", np.inf, warm_stress, THIN, ONE_START),
    "settling-in-wedges": Switch("_mds.finish.settle_in_wedges", unsettled, stress, SOCIAL, WEDGES),
    "own-limits-in-wedges": Switch("_mds.finish._OWN_WIDTH", 1.0, share_on_borders, SOCIAL, WEDGES),
    # CentralityLLE
    "lle-spreading": Switch(
        "_lle.spread.spread_directions", first_argument, stress, SOCIAL, LLE | TANGLED
    ),
    "lle-warm-follow": Switch(
        "_lle.solver.follow", plain_warm_start, warm_stress, THIN, LLE | TANGLED
    ),
    "jacobi": Switch(
        "_lle.eigen._LEAST_MATRICES",
        np.inf,
        cpu_seconds,
        ("large regular",),
        LLE | {"centrality": "degree", "max_iter": 24, "tol": 0},
    ),
    # Untangling
    "tightening": Switch(
        "_mds.finish.tighten",
        second_argument,
        crossings,
        ("power.gml", "jagmesh7.mtx"),
        QUICK,
    ),
    "untangling": Switch(
        "_fit.untangling.untangle.untangle", second_argument, crossings, SOCIAL, QUICK
    ),
    "temperature": Switch(
        "_fit.untangling.untangle._GREEDY_PASSES", np.inf, crossings, SOCIAL, QUICK
    ),
    "jump-to-neighbour": Switch(
        "_fit.untangling.untangle._jump_to_neighbour",
        lambda graph, angles, steps, rng: steps,
        crossings,
        ("hubs", *SOCIAL),
        QUICK | {"centrality": "degree"},
    ),
    "touch-price": Switch("_fit.untangling.untangle._TOUCH", 0, nodes_on_edges, SOCIAL, QUICK),
    "overlap-price": Switch(
        "_fit.untangling.untangle._OVERLAP", 0, close_pairs, SOCIAL, QUICK | {"within": 0.02}
    ),
    "lle-touch-price": Switch(
        "_fit.untangling.untangle._FREE_TOUCH", 0, nodes_on_edges, SOCIAL, LLE
    ),
    "lle-overlap-price": Switch(
        "_fit.untangling.untangle._FREE_OVERLAP", 0, close_pairs, SOCIAL, LLE | {"within": 0.02}
    ),
    "attraction": Switch("_fit.untangling.untangle._ATTRACTION", 0, short_edge_length, SOCIAL, LLE),
    "counting-neighbours": Switch(
        "_fit.untangling.untangle._NEIGHBOURHOOD_PRICE",
        0.0,
        neighbours_lost,
        SOCIAL,
        {"cls": CentralityMap, "groups": "communities"},
    ),
    "most-turn": Switch("_fit.untangling.untangle._MOST_TURN", np.pi, stress, SOCIAL, LLE),
    "most-anchored-turn": Switch(
        "_fit.untangling.untangle._MOST_ANCHORED_TURN", 0.2, warm_turn, SOCIAL, LLE
    ),
    "leaders-apart": Switch(
        "_fit.untangling.untangle._keep_apart",
        nothing,
        leaders_crowding,
        ("clustered", "netscience.gml"),
        MAP,
    ),
    # Components
    "seam": Switch(
        "_fit.packing._LEAST_SEAM_NODES",
        np.inf,
        crossings,
        ("equal trees", *SCATTERED),
        LLE | TANGLED | {"centrality": "degree"},
    ),
    "earlier-seam": Switch(
        "_fit.packing._earlier_seam",
        lambda angles, old: geometry.widest_gap(angles),
        warm_turn,
        SCATTERED,
        LLE | TANGLED | {"centrality": "degree"},
    ),
    "keeping-the-circle": Switch(
        "_fit.packing._lies_inside", lambda *_: False, stress, SCATTERED, ONE_START
    ),
    "matching-the-turn": Switch(
        "_fit.packing._match_turn", nothing, warm_turn, SCATTERED, ONE_START
    ),
    "giants-share": Switch(
        "_fit.packing._GIANT_WEIGHT",
        1.0,
        stress,
        SCATTERED,
        ONE_START | {"centrality": "degree"},
    ),
    "fanning-tiny-components": Switch("_fit.budgets.TINY_SHARE", 0.0, cpu_seconds, ("forest",)),
    "fan-along-a-tree": Switch(
        "_fit.start.tree_angles", fan_in_node_order, crossings, ("forest",), ONE_START
    ),
    "shared-shapes": Switch("_fit.budgets.SHARED_SHAPE_NODES", 0, cpu_seconds, ("equal stars",)),
    # Gaps
    "unpiling": Switch(
        "_fit.separation.unpile",
        first_argument,
        close_pairs,
        ("caves", "hubs", "lesmis.gml"),
        ONE_START | {"smoothness": 20},
    ),
    "pushing": Switch(
        "_fit.separation._push",
        nothing,
        close_pairs,
        ("tree", "netscience.gml"),
        SEPARATED | {"n_components": 3},
    ),
    "reseating": Switch("_fit.separation._reseat", first_argument, close_pairs, SOCIAL, SEPARATED),
}
