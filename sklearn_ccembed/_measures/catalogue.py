"""The built-in centralities by name."""

from .brokers import BridgeCentrality, EffectiveSize, ParticipationCoefficient
from .centrality import (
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
from .density import DensityCentrality
from .model import ModelCentrality, name_of_model
from .transformers import BaseCentrality

CENTRALITIES: dict[str, type[BaseCentrality]] = {
    "degree": DegreeCentrality,
    "closeness": ClosenessCentrality,
    "betweenness": BetweennessCentrality,
    "harmonic": HarmonicCentrality,
    "eigenvector": EigenvectorCentrality,
    "pagerank": PageRankCentrality,
    "markov": MarkovCentrality,
    "core_number": CoreNumber,
    "in_degree": InDegreeCentrality,
    "out_degree": OutDegreeCentrality,
    "authority": AuthorityCentrality,
    "hub": HubCentrality,
    "katz": KatzCentrality,
    "density": DensityCentrality,
    "bridge": BridgeCentrality,
    "participation": ParticipationCoefficient,
    "effective_size": EffectiveSize,
}
# The first release took these for the names of attributes, and so an attribute still wins.
LATER_NAMES = (
    "in_degree", "out_degree", "authority", "hub", "katz", "density", "bridge", "participation",
    "effective_size",
)  # fmt: skip

_SHORT_NAMES = {cls: name for name, cls in CENTRALITIES.items()} | {FocusCentrality: "focus"}
_SHOWN_AS = {
    "core_number": "core number",
    "in_degree": "in-degree",
    "out_degree": "out-degree",
    "bridge": "bridge strength",
    "participation": "participation coefficient",
    "effective_size": "effective size",
    "focus": "minus the distance from the focus",
}


def short_name_of(measure: BaseCentrality) -> str | None:
    """None for a class of the user's."""
    return _SHORT_NAMES.get(type(measure))


def is_directed(measure: BaseCentrality) -> bool:
    """Tell whether a built-in centrality, or a subclass of one, has directed=True."""
    return isinstance(measure, tuple(_SHORT_NAMES)) and bool(getattr(measure, "directed", False))


def name_of(measure: BaseCentrality) -> str:
    """What a picture calls a centrality."""
    if isinstance(measure, ModelCentrality):
        return name_of_model(measure.model)
    short_name = short_name_of(measure) or type(measure).__name__
    return shown_name(short_name, is_directed(measure))


def shown_name(short_name: str, directed: bool) -> str:
    name = _SHOWN_AS.get(short_name, short_name)
    return f"directed {name}" if directed else name


def measure_shown_as(name: str) -> tuple[str | None, bool]:
    """The short name and direction behind a shown name, which is all that old layouts kept."""
    for short_name in _SHORT_NAMES.values():
        for directed in (False, True):
            if shown_name(short_name, directed) == name:
                return short_name, directed
    return None, False


def directed_twin(name: str | None) -> BaseCentrality | None:
    """The centrality of that short name with directed=True, if it has that parameter."""
    if name not in CENTRALITIES or not hasattr(CENTRALITIES[name], "directed"):
        return None
    return CENTRALITIES[name]().set_params(directed=True)
