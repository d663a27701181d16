"""Each pass of the layout improves the figure that it is there for, and no placebo does.

A pass that is removed or broken gives the same figure as its stand-in does, and fails here.
"""

from unittest import mock

import networkx as nx
import numpy as np
import pytest

from examples.benchmarks.switches import GRAPHS, SWITCHES, Trials
from examples.benchmarks.switches.judge import Rule, judge
from examples.benchmarks.switches.placebos import in_place_of
from sklearn_ccembed import CentralityLLE, CentralityMap, CentralityMDS, read_network
from sklearn_ccembed._fit.untangling import untangle
from sklearn_ccembed._map import polish
from sklearn_ccembed._mds import run as solve
from tests.helpers import real

# Enough to notice that a pass is gone, at a fraction of the cost of the benchmark's verdict.
LENIENT = Rule(confidence=0.9, looks=(3, 6, 12, 24, 48, 96))


def graph_of(kind, seed):
    if kind in GRAPHS:
        return GRAPHS[kind](seed)
    return nx.from_scipy_sparse_array(read_network(real(kind)).adjacency)


@pytest.fixture(scope="module")
def trials():
    return Trials(graph_of)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in SWITCHES if not SWITCHES[name].is_timed])
def test_a_pass_improves_its_figure(trials, name):
    switch = SWITCHES[name]
    verdict = trials.verdict(switch, switch.graphs[0], LENIENT)
    assert verdict.beats_noise, verdict


@pytest.mark.slow
@pytest.mark.parametrize(
    ("placebo", "name"),
    [
        ("relaxation", "annealing"),
        ("relaxation", "temperature"),
        ("jump-scatter", "most-turn"),
        ("barycentre-step", "damped-barycentres"),
        ("random-numbers", "mirroring-groups"),
        ("random-numbers", "spreading-bands"),
    ],
)
def test_a_placebo_does_not_beat_noise(trials, placebo, name):
    switch = in_place_of(SWITCHES[name], placebo)
    verdict = trials.verdict(switch, switch.graphs[0])
    assert verdict.error > 0, "the placebo changed nothing"
    assert not verdict.beats_noise, verdict


def share_kept(mean, deviation):
    """Of 200 passes whose gains are normally distributed, the share that beats noise."""
    gains = np.random.default_rng(0).normal(mean, deviation, (200, 96))
    return np.mean([judge(row.item).beats_noise for row in gains])


@pytest.mark.parametrize("deviation", [0.01, 0.1, 0.5])
def test_noise_is_not_taken_for_a_gain(deviation):
    assert share_kept(0, deviation) <= 0.01


def test_a_lucky_start_is_not_taken_for_a_gain():
    assert not judge(lambda seed: 0.5 if seed < 8 else 0.5 * (-1) ** seed).beats_noise


def test_a_gain_of_half_the_noise_is_found():
    assert share_kept(0.05, deviation=0.1) > 0.85


@pytest.mark.parametrize(("gain", "expected"), [(0.009, (False, 12)), (0.011, (True, 12))])
def test_a_sure_gain_is_judged_early_and_must_reach_a_hundredth(gain, expected):
    verdict = judge(lambda seed: gain)
    assert (verdict.beats_noise, verdict.n_trials) == expected


def count_runs(graph):
    with mock.patch.object(solve, "_single_run", wraps=solve._single_run) as run:
        CentralityMDS(n_init=1, untangle=False, random_state=0).fit(graph)
    return run.call_count


@pytest.mark.parametrize(("n", "runs"), [(12, 1), (13, 5)])
def test_a_small_shape_is_solved_once(n, runs):
    assert count_runs(nx.disjoint_union_all([nx.path_graph(n)] * 5)) == runs


@pytest.mark.parametrize(("giant", "runs"), [(1400, 2), (1500, 1)])
def test_a_component_under_a_hundredth_is_not_solved(giant, runs):
    assert count_runs(nx.disjoint_union(nx.star_graph(giant), nx.path_graph(15))) == runs


@pytest.mark.parametrize(("n", "by_lapack"), [(2999, True), (3000, False)])
def test_many_tiny_eigenproblems_bypass_lapack(n, by_lapack):
    with mock.patch.object(np.linalg, "eigh", wraps=np.linalg.eigh) as eigh:
        CentralityLLE(centrality="degree", untangle=False, random_state=0).fit(nx.cycle_graph(n))
    assert any(call.args[0].ndim == 3 for call in eigh.call_args_list) == by_lapack


@pytest.mark.parametrize(("n", "solver"), [(2000, "mds"), (2001, "lle")])
def test_a_large_small_world_is_left_to_lle(n, solver):
    model = CentralityMap(centrality="degree", groups=None, random_state=0)
    with mock.patch.object(solve, "_single_run", wraps=solve._single_run) as run:
        model.fit(nx.star_graph(n - 1))
    assert run.called == (solver == "mds")


@pytest.mark.slow
@pytest.mark.parametrize(("n_edges", "untangled"), [(20_000, True), (20_001, False)])
def test_a_dense_map_is_not_untangled(n_edges, untangled):
    model = CentralityMap(centrality="degree", groups=np.arange(400) % 2, random_state=0)
    with mock.patch.object(polish, "untangle", side_effect=lambda _, at, *__: at) as untangle:
        model.fit(nx.gnm_random_graph(400, n_edges, seed=0))
    assert untangle.called == untangled


def partings_of_a_star(n_leaves):
    """The number of nodes in each attempt to part the leaders, whose leaves are on a small ring."""
    radii = np.array([0.0] + [0.1] * n_leaves)
    positions = np.vstack((np.outer(radii, [1, 0]), np.tile([0, 1], (200, 1))))
    with mock.patch.object(polish, "separate", wraps=polish.separate) as separate:
        polish._part_leaders(positions, None, np.random.default_rng(0), widest_gap=0.05)
    return [len(call.args[0]) for call in separate.call_args_list]


def test_gaps_that_cannot_fit_are_not_tried():
    # The ring is 0.63 long, so of all the gaps only the last, 0.0055, fits 100 times.
    assert partings_of_a_star(100) == [101]


@pytest.mark.parametrize(("n_leaves", "partings"), [(119, [120]), (120, [])])
def test_a_crowd_of_equals_are_not_leaders(n_leaves, partings):
    assert partings_of_a_star(n_leaves) == partings


def test_only_a_map_counts_neighbours_in_untangling():
    graph = nx.karate_club_graph()
    with mock.patch.object(
        untangle, "drawn_neighbourhoods", wraps=untangle.drawn_neighbourhoods
    ) as drawn_neighbourhoods:
        CentralityLLE(random_state=0).fit(graph)
        assert not drawn_neighbourhoods.called
        CentralityMap(method="lle", groups=None, random_state=0).fit(graph)
        assert drawn_neighbourhoods.called
