"""From the centrality parameter to a value for each node."""

import copy
from collections.abc import Callable
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from sklearn.base import BaseEstimator, clone

from .._base.checks import list_some
from .._base.stored import stored_as
from .._base.types import NodeValues, Seed
from .._graph.search.sampling import Exactness
from .._input.source import Source
from .._measures.catalogue import CENTRALITIES, LATER_NAMES, is_directed, name_of, short_name_of
from .._measures.centrality import matrix_closeness
from .._measures.density import DensityCentrality
from .._measures.model import ModelCentrality, fit_model, is_model
from .._measures.resampled import ResampledCentrality, sensitivity_of, wrapped_measure
from .._measures.transformers import (
    AttachedCentrality,
    BaseCentrality,
    alike_for_copies,
    check_centrality,
    measured_by,
)
from .._network.by_node import values_for
from .._network.container import Network, details, with_matrix, without_measures
from .._result.method import as_call
from .._result.record import VALUES, Choice, Provenance, Record, Resampling
from .._rings.scale import RadiusLike, Units

CentralityLike: TypeAlias = str | BaseEstimator | Callable[[Any], Any] | NodeValues
Transformer = TypeVar("Transformer", bound=BaseEstimator)


@stored_as("centrality")
class Centrality(NamedTuple):
    values: np.ndarray
    name: str  # What a picture calls it.
    measure: BaseCentrality | None = None  # The transformer that made the values, if one did.
    short_name: str | None = None  # If it is a built-in one.
    attribute: str | None = None  # If it was read from a node attribute.
    exactness: Exactness | None = None  # If it is a kind that can be sampled.
    rank_interval: np.ndarray | None = None  # These two, if it was resampled.
    resampling: Resampling | None = None

    @classmethod
    def of(
        cls, values: np.ndarray, measure: BaseCentrality, exactness: Exactness | None = None
    ) -> "Centrality":
        return cls(values, name_of(measure), measure, short_name_of(measure), exactness=exactness)

    @property
    def directed(self) -> bool:
        return self.measure is not None and is_directed(self.measure)

    @property
    def unit(self) -> int:
        """What turns the values into the reader's units: degrees are counts."""
        if self.short_name == "focus":
            return -1
        if self.short_name in ("degree", "in_degree", "out_degree"):
            return max(len(self.values) - 1, 1)
        return 1

    def radius_for(self, radius: RadiusLike) -> RadiusLike:
        """Distances from a focus are read as on any map: on even rings, round the focus itself."""
        if self.short_name == "focus" and isinstance(radius, str) and radius == "auto":
            return "linear"
        return radius

    def units_on(self, scale_unit: int, counts_degrees: bool) -> Units:
        """How these values go onto a scale that was fitted to another graph's: see Scale."""
        if counts_degrees:
            return (self.unit, scale_unit)
        return (self.unit, self.unit)

    def is_same_kind(self, other: "Centrality") -> bool:
        """Tell whether both mean the same, so that one scale can serve them."""
        return (
            type(self.measure) is type(other.measure)
            and self.directed == other.directed
            and (self.measure is None or self.name == other.name)
            and (self.short_name, self.attribute) == (other.short_name, other.attribute)
        )

    def record(self, choices: tuple[Choice, ...], provenance: Provenance | None) -> Record:
        """The record of a layout on these rings, given its other choices."""
        choices = tuple(choice for choice in choices if choice.topic != VALUES)
        if self.exactness is not None:
            choices = (_choice_of_values(self.exactness), *choices)
        if provenance is not None:
            call = None if self.measure is None else as_call(self.measure)
            provenance = provenance._replace(measure=call)
        return Record(
            choices, self.short_name, self.directed, self.resampling, provenance=provenance
        )


def _choice_of_values(exactness: Exactness) -> Choice:
    if not exactness.is_sampled:
        chosen = "exact"
    elif exactness.has_exact_leaders:
        chosen = "sampled but for the leaders"
    else:
        chosen = "sampled"
    return Choice(VALUES, chosen, exactness.reason, exactness.size, exactness.limit)


def resolve_centrality(
    given: CentralityLike, network: Network, matrix: np.ndarray | None, n_jobs: int | None
) -> Centrality:
    """matrix holds the user's own dissimilarities, if the network was made from those."""
    if isinstance(given, str):
        return _named_centrality(given, network, matrix, n_jobs)
    if is_model(given):
        given = ModelCentrality(given)
    if isinstance(given, ResampledCentrality):
        centrality = resolve_centrality(wrapped_measure(given), network, matrix, n_jobs)
        return _with_rank_intervals(centrality, with_jobs(given, n_jobs), network)
    if isinstance(given, BaseCentrality):
        measure = with_jobs(given, n_jobs)
        values, exactness = measured_by(measure, with_matrix(without_measures(network), matrix))
        return Centrality.of(values, measure, exactness)
    values = _checked(values_for(network, given, "centrality"), network)
    name = getattr(given, "name", None)  # That of a Series.
    return Centrality(values, name if isinstance(name, str) and name else "centrality")


def _checked(values: NodeValues, network: Network) -> np.ndarray:
    return check_centrality(values, network.nodes, are_rows=details(network).features is not None)


def with_fitted_model(given: CentralityLike, source: Source, y: object, seed: Seed) -> Any:
    """If the centrality is a model, a clone that is fitted to the source."""
    if is_model(given):
        given = ModelCentrality(given)
    if not isinstance(given, ModelCentrality):
        return given
    measure = clone(given)
    if isinstance(seed, Integral):  # One seed is to give one picture.
        settings = measure.get_params()
        unseeded = [key for key in settings if key.endswith("__random_state")]
        measure.set_params(**{key: seed for key in unseeded if settings[key] is None})
    return fit_model(measure, source, y)


def _with_rank_intervals(
    centrality: Centrality, resampled: ResampledCentrality, network: Network
) -> Centrality:
    rank_interval, top_share = sensitivity_of(resampled, network)
    top = np.argsort(-centrality.values, kind="stable")[: resampled.top]
    is_firm = top_share[top] >= resampled.level - 1e-9
    has_rivals = len(top) < network.n_nodes  # Without any, staying in the top means nothing.
    resampling = Resampling(
        drop=float(resampled.drop),
        resample=resampled.resample,
        n_resamples=int(resampled.n_resamples),
        level=float(resampled.level),
        n_in_top=len(top),
        firm=top[is_firm].tolist() if has_rivals else [],
    )
    return centrality._replace(rank_interval=rank_interval, resampling=resampling)


def _named_centrality(
    name: str, network: Network, matrix: np.ndarray | None, n_jobs: int | None
) -> Centrality:
    if name == "auto":
        attached = details(network).measures.get("centrality")
        if isinstance(attached, AttachedCentrality):
            if isinstance(attached.transformer, ResampledCentrality):
                inner = wrapped_measure(attached.transformer)
                centrality = Centrality.of(attached.values(), inner, attached.exactness)
                return _with_rank_intervals(centrality, attached.transformer, attached.network)
            # Density follows the estimator's neighbours, as that of new rows will.
            if isinstance(attached.transformer, DensityCentrality):
                return resolve_centrality(attached.transformer, network, matrix, n_jobs)
            return Centrality.of(attached.values(), attached.transformer, attached.exactness)
        name = "closeness"
    if name == "closeness" and matrix is not None:
        return Centrality(
            alike_for_copies(matrix_closeness(matrix), network), name, short_name=name
        )

    attributes = network.node_attributes
    # An attribute keeps a name that only later became a measure's.
    if name in attributes and (name in LATER_NAMES or name not in CENTRALITIES):
        return Centrality(_checked(attributes[name], network), name, attribute=name)
    if name in CENTRALITIES:
        return resolve_centrality(CENTRALITIES[name](), network, matrix, n_jobs)
    raise ValueError(
        f"centrality must be one of {list_some(CENTRALITIES, 20)} or a node attribute "
        f"({list_some(attributes) or 'there is none'}), but got {name!r}."
    )


def with_jobs(transformer: Transformer, n_jobs: int | None) -> Transformer:
    """A copy that takes the estimator's n_jobs, unless it has its own."""
    transformer = copy.copy(transformer)
    if getattr(transformer, "n_jobs", 0) is None:
        transformer.n_jobs = n_jobs
    return transformer
