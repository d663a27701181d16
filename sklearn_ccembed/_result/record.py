"""The record of a layout. Logic reads the record, and never the words that are written from it."""

from collections.abc import Sequence
from typing import NamedTuple

from .._base.stored import stored_as
from .traits import WedgeTraits

# The topics of choices.
VALUES = "values"
WEDGES = "wedges"
SMALL_COMMUNITIES = "small communities"
SOLVER = "solver"
NEIGHBOURS = "neighbours"
EDGES = "edges"

_KINDS = {"tree": "branch", "mesh": "region", "small world": "region"}


@stored_as("choice")
class Choice(NamedTuple):
    """One decision. ``wording.py`` has its sentence, and the option that overrides it."""

    topic: str
    chosen: str
    reason: str
    figure: float | None = None  # What was measured,
    threshold: float | None = None  # and the limit or the rival that it was compared with.


@stored_as("resampling")
class Resampling(NamedTuple):
    """The settings of a ResampledCentrality, and how the top of the ranking fared."""

    drop: float
    resample: str
    n_resamples: int
    level: float
    n_in_top: int
    firm: Sequence[int]  # The rows of the top that stayed there in that share of the resamples.


@stored_as("loss")
class Loss(NamedTuple):
    """The key players, and the share of the other nodes' pairs that their loss would part."""

    rows: Sequence[int]  # The most central first.
    fragmentation: float
    of_leaders: float  # The same for as many of the most central nodes,
    of_none: float  # and for the network as it is.


@stored_as("provenance")
class Provenance(NamedTuple):
    """What it takes to repeat a fit. The estimator and the measure are written as calls."""

    version: str
    seed: int | None  # None if random_state was not a whole number.
    estimator: str
    measure: str | None = None


@stored_as("record")
class Record(NamedTuple):
    """What a Layout knows of how it was made."""

    choices: tuple[Choice, ...] = ()
    measure: str | None = None  # The short name of a built-in centrality, such as "in_degree".
    directed: bool = False  # The centrality was computed with directed=True.
    resampling: Resampling | None = None
    n_features: int | None = None  # Of a table that is no longer at hand, as in a layout file.
    loss: Loss | None = None
    gainers: Sequence[int] | None = None  # The rows that rose most when some nodes were taken out.
    metric: str | None = None  # These two, of a table that is no longer at hand.
    traits: Sequence[WedgeTraits] | None = None
    provenance: Provenance | None = None  # Layouts from older releases have none.

    def choice(self, topic: str) -> Choice | None:
        return next((choice for choice in self.choices if choice.topic == topic), None)

    @property
    def is_sampled(self) -> bool:
        """Whether the centrality is an estimate, for some nodes at least."""
        values = self.choice(VALUES)
        return values is not None and values.chosen != "exact"

    @property
    def has_exact_leaders(self) -> bool:
        values = self.choice(VALUES)
        return values is None or values.chosen != "sampled"

    @property
    def has_communities(self) -> bool:
        """Whether there are groups that were found, and not given."""
        wedges = self.choice(WEDGES)
        return wedges is not None and wedges.chosen == "communities"

    @property
    def kind_of_wedge(self) -> str:
        """What the groups that were found may be called."""
        wedges = self.choice(WEDGES)
        return _KINDS.get(wedges.reason if wedges else "", "community")

    @property
    def doubts_communities(self) -> bool:
        """Whether the network was found to have no communities that mean anything."""
        wedges = self.choice(WEDGES)
        return wedges is not None and wedges.reason in ("chance", "no gaps", *_KINDS)
