"""Directed eigenvector centrality: the limit of the power iteration from all ones.

An eigensolver cannot find that limit where strong components share the largest eigenvalue, or where
the graph is nearly acyclic. Rothblum (1975) describes it. The components with the largest
eigenvalue lead, and values flow on from them in topological order. Each leading component on the
way multiplies a node's growth by the number of steps, and only the fastest nodes keep a value.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..._base.kernels import kernel
from ..graph import Graph
from .perron import leading_components, solve_shifted

# A component's values have settled when a sweep changes none by more than this share.
_SETTLED = 1e-14
# One that takes more sweeps has an eigenvalue near the largest, and is solved directly.
_MOST_SWEEPS = 2000
# Smaller values are rounding error, and must not rank their nodes.
_LEAST_VALUE = 1e-10


class _Flow(NamedTuple):
    """After k steps a node holds about value * exp(scale) * k**power * eigenvalue**k."""

    values: np.ndarray  # By node, and at most 1.
    scales: np.ndarray  # By component.
    powers: np.ndarray  # By component.
    inflow: np.ndarray  # By node: what it gets from other components, on its own one's scale.


def largest_eigenvalue(arcs: sparse.csr_array) -> float:
    """0 if there is no cycle. The matrix has a row for each source."""
    incoming, components, _ = _condense(arcs)
    return leading_components(incoming, components).value


def directed_eigenvector(arcs: sparse.csr_array) -> np.ndarray | None:
    """Of unit norm; None if there is no cycle. The matrix has a row for each source."""
    incoming, components, order = _condense(arcs)
    value, vector, dual = leading_components(incoming, components)
    if value == 0:
        return None
    n = len(order)
    starts = np.searchsorted(components, np.arange(components[-1] + 2))
    n_components = len(starts) - 1
    overlaps = np.maximum(np.bincount(components, vector * dual), np.finfo(float).tiny)
    leads = np.bincount(components, vector) > 0
    flow = _Flow(vector, np.zeros(n_components), np.zeros(n_components, np.intp), np.zeros(n))
    scaled = incoming / value
    arrays = Graph.of(scaled)[:3]

    component = 0
    while True:
        component = _flow_on(arrays, components, starts, (leads, dual, overlaps), flow, component)
        if component == n_components:
            break
        nodes = slice(starts[component], starts[component + 1])
        solved = solve_shifted(scaled[nodes, nodes], 1.0, flow.inflow[nodes])
        if not np.isfinite(solved).all():
            raise ValueError(
                "Directed eigenvector centrality spans more than the range of a float in this "
                "network. Use PageRankCentrality(directed=True)."
            )
        flow.values[nodes] = solved / solved.max()
        flow.scales[component] += np.log(solved.max())
        component += 1

    scales = np.where(flow.powers == flow.powers.max(), flow.scales, -np.inf)
    result = np.empty(n)
    result[order] = flow.values * np.exp(scales - scales.max())[components]
    result /= np.linalg.norm(result)
    return np.where(result > _LEAST_VALUE, result, 0.0)


def _condense(arcs: sparse.csr_array) -> tuple[sparse.csr_array, np.ndarray, np.ndarray]:
    """Sort the nodes by strong component, and those in topological order.

    Returns the matrix with a row for each target, and each row's component and node.
    """
    n_components, labels = connected_components(arcs, connection="strong")
    sources = np.repeat(labels, np.diff(arcs.indptr))
    targets = labels[arcs.indices]
    between = sources != targets
    ends = (sources[between], targets[between])
    links = Graph.of(sparse.csr_array((np.ones(between.sum()), ends), (n_components,) * 2))
    places = np.empty(n_components, np.intp)
    waiting = np.bincount(links.indices, minlength=n_components)
    _sort_topologically(links.indptr, links.indices, waiting, np.empty_like(places), places)
    order = np.argsort(places[labels], kind="stable")
    return arcs[order][:, order].T.tocsr(), places[labels[order]], order


@kernel
def _sort_topologically(
    indptr: np.ndarray,
    indices: np.ndarray,
    waiting: np.ndarray,
    queue: np.ndarray,
    places: np.ndarray,
) -> None:
    """Kahn's (1962) method: a node takes the next place once it waits for no arc."""
    tail = 0
    for node in range(len(waiting)):
        if waiting[node] == 0:
            queue[tail] = node
            tail += 1
    for head in range(len(waiting)):
        node = queue[head]
        places[node] = head
        for entry in range(indptr[node], indptr[node + 1]):
            target = indices[entry]
            waiting[target] -= 1
            if waiting[target] == 0:
                queue[tail] = target
                tail += 1


_Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]


@kernel
def _flow_on(
    incoming: _Arrays,
    components: np.ndarray,
    starts: np.ndarray,
    leading: _Arrays,
    flow: _Flow,
    first: int,
) -> int:
    """Fill in the components from the first on; return the next that does not settle.

    This is a kernel because a citation network has as many components as nodes.
    """
    leads, dual, overlaps = leading
    for component in range(first, len(starts) - 1):
        low = starts[component]
        high = starts[component + 1]
        _gather(incoming, components, low, high, flow)
        if leads[component]:
            # Its values are its own eigenvector, times the part of the inflow that feeds that.
            fed = 1e-300
            for node in range(low, high):
                fed += dual[node] * flow.inflow[node]
            flow.scales[component] += np.log(fed) - np.log(overlaps[component])
            flow.powers[component] += 1
            continue
        top = _settle(incoming, low, high, flow)
        if not top < np.inf:
            return component
        for node in range(low, high):
            flow.values[node] /= top
        flow.scales[component] += np.log(top)
    return len(starts) - 1


@kernel
def _gather(incoming: _Arrays, components: np.ndarray, low: int, high: int, flow: _Flow) -> None:
    """Set a component's inflow from the sources that grow fastest, and take their scale."""
    indptr, indices, weights = incoming
    # Every node starts with 1, which is a source of power 0 and scale 0.
    power = 0
    scale = 0.0
    for entry in range(indptr[low], indptr[high]):
        source = indices[entry]
        if source < low and flow.values[source] > 0:
            its_power = flow.powers[components[source]]
            its_scale = flow.scales[components[source]] + np.log(flow.values[source])
            if its_power > power or (its_power == power and its_scale > scale):
                power = its_power
                scale = its_scale
    for node in range(low, high):
        total = np.exp(-scale) if power == 0 else 0.0
        for entry in range(indptr[node], indptr[node + 1]):
            source = indices[entry]
            if source < low and flow.values[source] > 0:
                other = components[source]
                if flow.powers[other] == power:
                    size = flow.scales[other] + np.log(flow.values[source])
                    total += weights[entry] * np.exp(size - scale)
        flow.inflow[node] = total
    flow.powers[components[low]] = power
    flow.scales[components[low]] = scale


@kernel
def _settle(incoming: _Arrays, low: int, high: int, flow: _Flow) -> float:
    """Gauss and Seidel's sweeps over one component. Returns its largest value, or inf."""
    indptr, indices, weights = incoming
    for _ in range(_MOST_SWEEPS):
        is_settled = True
        top = 0.0
        for node in range(low, high):
            total = flow.inflow[node]
            for entry in range(indptr[node], indptr[node + 1]):
                if indices[entry] >= low:
                    total += weights[entry] * flow.values[indices[entry]]
            if total - flow.values[node] > _SETTLED * total:
                is_settled = False
            if total > top:
                top = total
            flow.values[node] = total
        if is_settled:
            return top
    return np.inf
