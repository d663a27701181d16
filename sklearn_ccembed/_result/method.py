"""The method behind a layout, in words for a paper: enough to repeat the figure."""

import inspect
from numbers import Integral, Real

import numpy as np
from sklearn.base import BaseEstimator

from .._base.text import printable
from .._network.container import Network, details, listed_edges
from .record import Provenance, Record
from .wording import paragraph

# These parameters change how long a fit takes, or what it prints, but not its result.
_WITHOUT_EFFECT = ("n_jobs", "verbose")
# These measures follow the arrows wherever a network has them, and have no parameter for it.
_ALWAYS_DIRECTED = ("in_degree", "out_degree", "authority", "hub", "katz")
_BY_STRENGTH = "or the sum of their strengths"
_PER_NODE = "over N - 1. A map's rings and ranking show it undivided"
_DEFINITIONS = {
    "degree": f"The number of a node's edges, {_BY_STRENGTH}, {_PER_NODE}.",
    "in_degree": f"The number of edges that point to a node, {_BY_STRENGTH}, {_PER_NODE}.",
    "out_degree": f"The number of edges that leave a node, {_BY_STRENGTH}, {_PER_NODE}.",
    "closeness": (
        "One over the mean distance to the nodes in reach, times the share of nodes in reach."
    ),
    "harmonic": "The sum of one over the distance to each other node.",
    "betweenness": "The share of shortest paths between other nodes that pass through a node.",
    "markov": (
        "One over the mean time that a random walk needs to reach a node, times the square of the "
        "share of other nodes in reach."
    ),
    "eigenvector": "The leading eigenvector of the adjacency matrix, with unit norm.",
    "pagerank": "The share of its time that a random walker who may jump spends at a node.",
    "authority": "By HITS, how much good hubs point to a node. The values sum to 1.",
    "hub": "By HITS, how much a node points to good authorities. The values sum to 1.",
    "katz": "The walks that end in a node, of which longer ones count less, with unit norm.",
    "core_number": "The largest k for which a node lies in a subgraph of least degree k.",
    "focus": "Minus the length of the shortest path from the focus.",
    "density": "One over the mean distance from a row to its nearest rows.",
    "bridge": f"The number of a node's edges that lead to other groups, {_BY_STRENGTH}.",
    "participation": "One less the sum of the squared shares of a node's edges in each group.",
    "effective_size": "The number of a node's neighbours, less how far they are tied together.",
}
_DEFINITIONS_FOR_TABLES = {
    "closeness": "One over the mean distance to the other rows.",
    "eigenvector": "In each separate cluster, the leading eigenvector of the graph of near rows.",
}


def provenance_of(estimator: BaseEstimator) -> Provenance:
    """That of a fit that is made now."""
    from .. import __version__

    seed = estimator.random_state
    return Provenance(
        version=__version__,
        seed=int(seed) if isinstance(seed, Integral) else None,
        estimator=as_call(estimator, with_defaults=False),
    )


def as_call(estimator: BaseEstimator, with_defaults: bool = True) -> str:
    """As one would type it. Unlike repr, it is never abridged, and holds no data or address."""
    signature = inspect.signature(type(estimator)).parameters
    arguments = []
    for name, value in estimator.get_params(deep=False).items():
        text = _as_argument(value)
        is_default = name in signature and text == _as_argument(signature[name].default)
        if name not in _WITHOUT_EFFECT and (with_defaults or not is_default):
            arguments.append(f"{name}={text}")
    return f"{type(estimator).__name__}({', '.join(arguments)})"


def _as_argument(value: object) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | Real):
        return repr(value)
    if isinstance(value, BaseEstimator):
        return as_call(value)
    name = getattr(value, "__name__", None) if callable(value) else None
    return f"<your {name or type(value).__name__}>"


def name_of_weights(network: Network) -> str | None:
    """The edge attribute that holds the weights."""
    listed = listed_edges(network)
    weights = np.asarray(listed.weights).tolist()
    for name, values in network.edge_attributes.items():
        if list(values) == weights:
            return printable(name)
    return None


def about_weights(network: Network, record: Record) -> str:
    """Which weights and directions were used, as a phrase."""
    return ", ".join(filter(None, (_weights(network, record), _directions(network, record))))


def _weights(network: Network, record: Record) -> str:
    kept = details(network)
    if kept.weight_kind is None:
        return "unweighted"
    if name := name_of_weights(network):
        text = f"\u201c{name}\u201d as edge {kept.weight_kind}"
    elif kept.repeats in ("count", "sum") and np.all(listed_edges(network).weights == 1):
        text = "repeats as edge strength"
    else:
        text = f"weights as edge {kept.weight_kind}"
    return f"{text} (not for the rings)" if record.measure == "core_number" else text


def _directions(network: Network, record: Record) -> str:
    if not network.directed:
        return "undirected"
    if record.directed or record.measure in _ALWAYS_DIRECTED:
        return "directions followed"
    # Of the user's own values, nobody can tell whether they followed the arrows.
    return "directed" if record.measure is None else "directions ignored"


def explanation_of_method(network: Network, record: Record, name: str, is_table: bool) -> str:
    """The measure, the weights, the version and the seed. name is that of the centrality."""
    paragraphs = [_about_measure(record, name, is_table)]
    if network.n_edges and not is_table:
        paragraphs.append(_about_network(network, record))
    paragraphs.append(_about_software(record.provenance))
    return "\n".join(paragraphs)


def _about_measure(record: Record, name: str, is_table: bool) -> str:
    definitions = _DEFINITIONS | _DEFINITIONS_FOR_TABLES if is_table else _DEFINITIONS
    definition = definitions.get(record.measure or "", "No built-in measure is on record for it.")
    texts = [definition.replace("node", "row") if is_table else definition]
    if record.provenance is not None and record.provenance.measure is not None:
        texts.append(f"Computed by {record.provenance.measure}.")
    if (trials := record.resampling) is not None:
        texts.append(
            f"The ranges of rank cover {100 * trials.level:.4g}% of {trials.n_resamples:,} trials, "
            f"each without {100 * trials.drop:.4g}% of the {trials.resample}, chosen at random."
        )
    return paragraph(f"Measure: {printable(name)}.", texts)


def _about_network(network: Network, record: Record) -> str:
    texts = []
    if details(network).weight_kind is not None:
        texts.append("An edge's length is one over its strength.")
    if network.directed:
        texts.append("The angles, the wedges and the components take no notice of directions.")
    return paragraph(f"Network: {about_weights(network, record)}.", texts)


def _about_software(provenance: Provenance | None) -> str:
    if provenance is None:
        return "Version and seed: this layout does not record them."
    texts = [f"Laid out by {provenance.estimator}."]
    if provenance.seed is None:
        texts.append("To repeat a figure, give random_state a whole number (--seed).")
    seed = "no fixed seed" if provenance.seed is None else f"seed {provenance.seed}"
    return paragraph(f"Software: sklearn-ccembed {provenance.version}, with {seed}.", texts)
