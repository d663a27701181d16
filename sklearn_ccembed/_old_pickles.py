"""Opens the pickles of formats 1 to 3, which name private modules and classes.

The modules that are gone are made up on demand. Their public names are today's, and their private
classes are stand-ins that carry the tags of ``_base/stored.py``. The package installs
this as it is imported, so whatever is slow to import waits until an old pickle needs it.
"""

import sys
from collections import namedtuple
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from ._base.stored import PACKAGE, TAG, plain, restored

_GONE = """
    _choices _choices.record _drawing.plot _estimators _estimators.base _estimators.components
    _estimators.fitted _estimators.groups _estimators.layout _estimators.lle _estimators.map
    _estimators.mds _estimators.sequence _files _files.read _files.write _graph.sampling _layout
    _measures.base _measures.bridges _measures.radius _measures.scale _network.convert
    _network.network _network.periods _reading _reading.read _scoring _scoring.splitter _solvers
    _solvers.arrange _solvers.arrange.sectors _stages _stages.centrality _stages.fitted
    _stages.problem _stages.sheet _writing _writing.reopen _writing.write
"""

# The tag of each private class, and its fields if it was a named tuple. An earlier format has the
# first few of them.
_RECORDS = {
    "Arcs": ("arcs", "strengths lengths sent received"),
    "AttachedCentrality": ("attached centrality", ""),
    "AttachedDissimilarity": ("attached dissimilarity", ""),
    "AutoRadius": ("auto radius", ""),
    "Centrality": (
        "centrality",
        "values name measure short_name attribute exactness rank_interval resampling",
    ),
    "Choice": ("choice", "topic chosen reason figure threshold"),
    "Details": (
        "details",
        "lengths weight_kind dropped features measures listed repeats notes title arcs metric "
        "matrix n_neighbors shared",
    ),
    "Dropped": ("dropped", "self_loops repeats zero_strength"),
    "Exactness": ("exactness", "is_sampled has_exact_leaders reason size limit"),
    "Fitted": (
        "fitted",
        "network kind from_network metric centrality dissimilarity radius scale memory "
        "ring_centre groups choices is_map",
    ),
    "FunctionRadius": ("function radius", ""),
    "Groups": ("groups", "labels name numbers wedge_labels plan fixed"),
    "Listed": ("listed", "ends attributes directed weights mutual keys"),
    "Loss": ("loss", "rows fragmentation of_leaders of_none"),
    "Memory": ("memory", "final unpacked component"),
    "Plan": ("plan", "middles widths"),
    "Record": ("record", "choices measure directed resampling n_features loss gainers"),
    "Resampling": ("resampling", "drop resample n_resamples level n_in_top firm"),
    "Scale": ("scale", "radius_map values diameter units leaders_ring"),
    "Shared": ("shared", "node_values edge_values degrees most_nodes one_scale"),
    "SheetRadius": ("sheet radius", ""),
    "_Piece": ("piece", "low high knee knots places"),
}
# Where today's class serves: the two records that users hold themselves, and the base classes,
# which cloudpickle names for a method.
_MOVED = {
    "RadialEmbedding": "_fit.estimator",
    "RadiusMap": "_rings.maps",
    "RingScale": "_rings.scale",
    "Wedge": "_result.layout",
    "_MeasureTransformer": "_measures.transformers",
}
# Format 2 had two classes of the same names, with other fields.
_OF_FORMAT_2 = {
    "_estimators.fitted": (
        "fitted",
        "network kind metric centrality_name centrality_measure scale scale_key memory "
        "ring_centre groups from_network",
    ),
    "_estimators.groups": ("groups", "labels name numbers wedge_labels plan excess fixed"),
}
# Below this excess of modularity over chance, format 2 put its communities down to chance.
_LEAST_EXCESS = 0.075


class GoneModules:
    """An importer, which Python asks last."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, inner = name.partition(".")
        if package != PACKAGE or inner not in _GONE.split():
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        inner = module.__name__.partition(".")[2]
        vars(module)["__getattr__"] = lambda name: _look_up(inner, name)


def _look_up(module: str, name: str) -> object:
    package = sys.modules[PACKAGE]
    if name in package.__all__:
        return getattr(package, name)
    if name in _MOVED:
        return getattr(import_module(f"{PACKAGE}.{_MOVED[name]}"), name)
    if name == "HeldGroups":
        return type(name, (dict,), {TAG: "held groups"})
    if name not in _RECORDS:
        raise AttributeError(name)
    tag, fields = _OF_FORMAT_2.get(module, _RECORDS[name])
    if not fields:
        return type(name, (), {TAG: tag})
    # It takes as many items as the pickle has.
    members = {TAG: tag, "__new__": lambda cls, *items: tuple.__new__(cls, items)}
    return type(name, (namedtuple(name, fields),), members)


def upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """The state of a public object of formats 1 to 3, as format 4 has it."""
    if "_weight_kind" in state:
        _gather_details(state)
    if "_radius_map" in state:
        _gather_fitted(state)
    if "_fitted" in state:
        _upgrade_fitted(state["_fitted"], state)
    return state


def _gather_details(state: dict[str, Any]) -> None:
    """A Network of format 1 had an attribute for each detail."""
    names = ("lengths", "weight_kind", "dropped", "features", "measures")
    state["_details"] = {TAG: "details"} | {name: state.pop(f"_{name}") for name in names}


def _gather_fitted(state: dict[str, Any]) -> None:
    """An estimator of format 1 had an attribute for each part of its fit, but kept no groups."""
    from ._fit.group import given_groups

    names = ("network", "kind", "metric", "centrality_name", "centrality_measure", "ring_centre")
    fitted = {name: state.pop(f"_{name}") for name in (*names, "memory")}
    radius_map = restored(state.pop("_radius_map"))
    learnt = vars(radius_map)
    scale = {
        TAG: "scale",
        "radius_map": radius_map,
        "values": learnt["_levels"].repeat(learnt["_counts"]),
        "diameter": 2 * learnt["_outer"],
    }
    groups = None
    if state["groups"] is not None:
        with suppress(ValueError):  # The parameter was changed after the fit.
            groups = plain(given_groups(state["groups"], fitted["network"]))
    state["_fitted"] = fitted | {
        TAG: "fitted",
        "scale": scale,
        "scale_key": state.pop("_scale_settings"),
        "groups": groups,
        "from_network": False,
    }


def _upgrade_fitted(fitted: dict[str, Any], state: dict[str, Any]) -> None:
    if "scale_key" in fitted:  # Formats 1 and 2.
        del fitted["scale_key"]
        fitted["centrality"] = _centrality_of(fitted, state["centrality_"])
        fitted["choices"] = (_choice_of_wedges(fitted["groups"]),)
        fitted["dissimilarity"] = state["dissimilarity"]
        fitted["radius"] = state["radius"]
        radius_map = fitted["scale"]["radius_map"]
        if isinstance(radius_map, dict) and radius_map[TAG] == "auto radius":
            radius_map["_lifts"] = ()
    memory = fitted.pop("memory")
    fitted.update(memory, **{TAG: "fitted"})
    fitted["style"] = "map" if fitted.pop("is_map", False) else "plain"


def _centrality_of(fitted: dict[str, Any], values: Any) -> object:
    from ._fit.centrality import Centrality

    name = fitted.pop("centrality_name")
    measure = fitted.pop("centrality_measure")
    if measure is not None:
        return Centrality.of(values, measure)
    if fitted["kind"] == "dissimilarity matrix" and name == "closeness":
        return Centrality(values, name, short_name=name)
    is_attribute = name in fitted["network"].node_attributes
    return Centrality(values, name, attribute=name if is_attribute else None)


def _choice_of_wedges(groups: dict[str, Any] | None) -> dict[str, str]:
    choice = {TAG: "choice", "topic": "wedges"}
    if groups is None:
        return choice | {"chosen": "none", "reason": "asked"}
    excess = groups.pop("excess", float("inf"))  # It is finite for communities that were found.
    if excess == float("inf"):
        return choice | {"chosen": "groups", "reason": "asked"}
    reason = "chance" if excess < _LEAST_EXCESS else "real"
    return choice | {"chosen": "communities", "reason": reason}
