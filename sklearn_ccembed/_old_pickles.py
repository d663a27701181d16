"""Estimators that an earlier release pickled, brought to today's form."""

import sys
from typing import Any, NamedTuple

import numpy as np

from ._fit import fitted, problem
from ._fit.centrality import Centrality
from ._fit.fitted import Memory
from ._fit.group import given_groups
from ._input.source import MATRIX
from ._network.container import Network
from ._result.record import WEDGES, Choice
from ._rings.scale import Scale

__all__ = ["Fitted", "Groups", "Memory", "migrated"]

# Old pickles look for those three classes in modules that are gone. They load the estimator's own
# class first, and with it this module.
for _old_module in ("components", "fitted", "groups", "layout"):
    sys.modules[f"{__package__}.{_old_module}"] = sys.modules[__name__]

# Below this excess of modularity over chance, format 2 put its communities down to chance.
_LEAST_EXCESS = 0.075


class Groups(NamedTuple):
    """As in format 2."""

    labels: np.ndarray
    name: str | None
    numbers: np.ndarray
    wedge_labels: list[str | None]
    plan: Any = None
    excess: float = np.inf  # Finite for communities that were found.
    shared: bool = False


class Fitted(NamedTuple):
    """As in format 2. Format 1 had an attribute for each of the first nine."""

    network: Network
    kind: str
    metric: Any
    centrality_name: str
    centrality_measure: Any
    scale: Scale
    scale_key: tuple[str, ...]
    memory: Memory
    ring_centre: np.ndarray
    groups: Groups | None
    from_network: bool


def migrated(state: dict[str, Any]) -> dict[str, Any]:
    """The state of a pickled estimator, in today's form."""
    if "_radius_map" in state:
        state = _from_format_1(state)
    if isinstance(state.get("_fitted"), Fitted):
        state = state | {"_fitted": _from_format_2(state["_fitted"], state)}
    return state


def _from_format_1(state: dict[str, Any]) -> dict[str, Any]:
    state = dict(state)
    radius_map = state.pop("_radius_map")
    stored = vars(radius_map)
    network = state.pop("_network")
    groups = None
    if state["groups"] is not None:  # They were not kept.
        try:
            groups = Groups(*given_groups(state["groups"], network)[:4])
        except ValueError:  # The parameter was changed after the fit.
            groups = None
    state["_fitted"] = Fitted(
        network=network,
        kind=state.pop("_kind"),
        metric=state.pop("_metric"),
        centrality_name=state.pop("_centrality_name"),
        centrality_measure=state.pop("_centrality_measure"),
        scale=Scale(
            radius_map, np.repeat(stored["_levels"], stored["_counts"]), 2 * stored["_outer"]
        ),
        scale_key=state.pop("_scale_settings"),
        memory=state.pop("_memory"),
        ring_centre=state.pop("_ring_centre"),
        groups=groups,
        from_network=False,
    )
    return state


def _from_format_2(old: Fitted, state: dict[str, Any]) -> fitted.Fitted:
    groups = None
    choice = Choice(WEDGES, "none", "asked")
    if old.groups is not None:
        groups = problem.Groups(*old.groups[:5], fixed=old.groups.shared)
        choice = _choice_of(old.groups)
    return fitted.Fitted(
        network=old.network,
        kind=old.kind,
        from_network=old.from_network,
        metric=old.metric,
        centrality=_centrality_of(old, state["centrality_"]),
        dissimilarity=state["dissimilarity"],
        radius=state["radius"],
        scale=old.scale,
        memory=old.memory,
        ring_centre=old.ring_centre,
        groups=groups,
        choices=(choice,),
        is_map=False,
    )


def _choice_of(groups: Groups) -> Choice:
    if groups.excess == np.inf:
        return Choice(WEDGES, "groups", "asked")
    return Choice(WEDGES, "communities", "chance" if groups.excess < _LEAST_EXCESS else "real")


def _centrality_of(old: Fitted, values: np.ndarray) -> Centrality:
    name = old.centrality_name
    if old.centrality_measure is not None:
        return Centrality.of(values, old.centrality_measure)
    if old.kind == MATRIX and name == "closeness":
        return Centrality(values, name, short_name=name)
    return Centrality(values, name, attribute=name if name in old.network.node_attributes else None)
