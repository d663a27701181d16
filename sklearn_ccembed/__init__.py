"""Draw a network so that each node's distance from the centre shows its centrality."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from ._old_pickles import GoneModules

if TYPE_CHECKING:
    from . import datasets, metrics
    from ._drawing.page.write import write_html
    from ._drawing.picture.plot import plot_embedding
    from ._fit.sequence import embed_sequence
    from ._input.convert import as_network
    from ._input.periods import split_by_time
    from ._input.read import read_network
    from ._lle.estimator import CentralityLLE
    from ._map.calls import centrality_layout, draw, map_layout
    from ._map.estimator import CentralityMap
    from ._mds.estimator import CentralityMDS
    from ._measures.brokers import BridgeCentrality, EffectiveSize, ParticipationCoefficient
    from ._measures.centrality import (
        AuthorityCentrality,
        BetweennessCentrality,
        ClosenessCentrality,
        CoreNumber,
        DegreeCentrality,
        EigenvectorCentrality,
        FocusCentrality,
        HarmonicCentrality,
        HubCentrality,
        InDegreeCentrality,
        KatzCentrality,
        MarkovCentrality,
        OutDegreeCentrality,
        PageRankCentrality,
    )
    from ._measures.communities import Communities
    from ._measures.density import DensityCentrality
    from ._measures.dissimilarity import (
        AdjacencyDistance,
        CommuteTimeDistance,
        SharedNeighborDistance,
        ShortestPathDistance,
    )
    from ._measures.key_players import key_players
    from ._measures.model import ModelCentrality
    from ._measures.resampled import ResampledCentrality
    from ._measures.transformers import BaseCentrality, BaseDissimilarity
    from ._network.container import Network
    from ._result.files.reopen import read_layout
    from ._result.files.write import write_layout
    from ._result.layout import Layout
    from ._rings.maps import ExponentialRadius, FittedRadius, LinearRadius, LogRadius, RankRadius
    from .metrics._plots import plot_search, plot_shepard
    from .metrics._search import WholeGraph

__version__ = "0.3.0"

__all__ = [
    "AdjacencyDistance",
    "AuthorityCentrality",
    "BaseCentrality",
    "BaseDissimilarity",
    "BetweennessCentrality",
    "BridgeCentrality",
    "CentralityLLE",
    "CentralityMDS",
    "CentralityMap",
    "ClosenessCentrality",
    "Communities",
    "CommuteTimeDistance",
    "CoreNumber",
    "DegreeCentrality",
    "DensityCentrality",
    "EffectiveSize",
    "EigenvectorCentrality",
    "ExponentialRadius",
    "FittedRadius",
    "FocusCentrality",
    "HarmonicCentrality",
    "HubCentrality",
    "InDegreeCentrality",
    "KatzCentrality",
    "Layout",
    "LinearRadius",
    "LogRadius",
    "MarkovCentrality",
    "ModelCentrality",
    "Network",
    "OutDegreeCentrality",
    "PageRankCentrality",
    "ParticipationCoefficient",
    "RankRadius",
    "ResampledCentrality",
    "SharedNeighborDistance",
    "ShortestPathDistance",
    "WholeGraph",
    "as_network",
    "centrality_layout",
    "datasets",
    "draw",
    "embed_sequence",
    "key_players",
    "map_layout",
    "metrics",
    "plot_embedding",
    "plot_search",
    "plot_shepard",
    "read_layout",
    "read_network",
    "split_by_time",
    "write_html",
    "write_layout",
]

# Each name is imported when it is first used, so that the command can answer --help at once.
_HOMES = {
    "_drawing.page.write": "write_html",
    "_drawing.picture.plot": "plot_embedding",
    "_lle.estimator": "CentralityLLE",
    "_map.estimator": "CentralityMap",
    "_mds.estimator": "CentralityMDS",
    "_fit.sequence": "embed_sequence",
    "_result.layout": "Layout",
    "_map.calls": "centrality_layout draw map_layout",
    "_measures.transformers": "BaseCentrality BaseDissimilarity",
    "_measures.brokers": "BridgeCentrality EffectiveSize ParticipationCoefficient",
    "_measures.centrality": "AuthorityCentrality BetweennessCentrality ClosenessCentrality "
    "CoreNumber DegreeCentrality EigenvectorCentrality FocusCentrality "
    "HarmonicCentrality HubCentrality InDegreeCentrality KatzCentrality "
    "MarkovCentrality OutDegreeCentrality PageRankCentrality ",
    "_measures.communities": "Communities",
    "_measures.density": "DensityCentrality",
    "_measures.dissimilarity": "AdjacencyDistance CommuteTimeDistance SharedNeighborDistance "
    "ShortestPathDistance ",
    "_measures.key_players": "key_players",
    "_rings.maps": "ExponentialRadius FittedRadius LinearRadius LogRadius RankRadius",
    "_measures.model": "ModelCentrality",
    "_measures.resampled": "ResampledCentrality",
    "_input.convert": "as_network",
    "_network.container": "Network",
    "_input.periods": "split_by_time",
    "_input.read": "read_network",
    "metrics._plots": "plot_search plot_shepard",
    "metrics._search": "WholeGraph",
    "_result.files.reopen": "read_layout",
    "_result.files.write": "write_layout",
}


def __getattr__(name: str) -> object:
    if name in ("datasets", "metrics"):
        return import_module(f".{name}", __name__)
    for module, names in _HOMES.items():
        if name in names.split():
            value = globals()[name] = getattr(import_module(f".{module}", __name__), name)
            value.__module__ = __name__  # So that no pickle names a private module.
            return value
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


sys.meta_path.append(GoneModules())
