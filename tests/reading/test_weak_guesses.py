"""Both sides of each sign that a guess at a table is weak, or that its first row names events."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from sklearn_ccembed import as_network
from sklearn_ccembed._input.tables.doubts import (
    warn_of_counts,
    warn_of_ends,
    warn_of_two_numberings,
)
from sklearn_ccembed._input.tables.profiles import Profile
from tests.reading.test_guesses import counts, lines, offers, refusal

ROWS = range(40)
NOTES = [f"note {k}" for k in ROWS]
FIVE = [k % 5 + 1 for k in ROWS]
NEXT_OF_FIVE = [(k + 1) % 5 + 1 for k in ROWS]
TWENTY = [(k + 1) % 20 + 1 for k in ROWS]
TEAMS = ["abc"[k % 3] for k in ROWS]


def spelt(numbers):
    return [f"n{k}" for k in numbers]


def with_loops(count):
    return FIVE[:count] + NEXT_OF_FIVE[count:]


@pytest.mark.parametrize(
    ("earlier", "name", "first", "second", "warns"),
    [
        pytest.param(NOTES, "about", TEAMS, FIVE, True, id="nothing shared"),
        pytest.param(NOTES, "about", FIVE, TWENTY, True, id="few numbers shared"),
        pytest.param(NOTES, "about", spelt(FIVE), spelt(TWENTY), False, id="few names shared"),
        pytest.param(NOTES, "about", FIVE, with_loops(2), False, id="equal in a twentieth"),
        pytest.param(NOTES, "about", FIVE, with_loops(3), True, id="equal more often"),
        pytest.param([k % 2 for k in ROWS], "on", NOTES, ["hub"] * 40, False, id="marks, a star"),
        pytest.param(TEAMS, "on", NOTES, ["hub"] * 40, True, id="three values, a star"),
        pytest.param([k + 0.5 for k in ROWS], "km", TEAMS, FIVE, False, id="fractions"),
        pytest.param(TWENTY, "weight", TEAMS, FIVE, False, id="named as a measure"),
        pytest.param([1990 + k for k in TWENTY], "since", TEAMS, FIVE, False, id="years"),
    ],
)
def test_when_an_earlier_column_is_passed_over(recwarn, earlier, name, first, second, warns):
    profiles = [Profile(earlier, name), Profile(first), Profile(second)]
    warn_of_ends(profiles, (1, 2), paired=False, may_list_nodes=False)
    assert len(recwarn) == warns


def test_a_column_after_the_ends_is_not_passed_over(recwarn):
    profiles = [Profile(TEAMS), Profile(FIVE), Profile(NOTES)]
    warn_of_ends(profiles, (0, 1), paired=False, may_list_nodes=False)
    assert not recwarn


@pytest.mark.parametrize(
    ("owner", "named", "warns"),
    [
        pytest.param(FIVE, [with_loops(2)], False, id="a twentieth of the rows"),
        pytest.param(FIVE, [with_loops(3)], True, id="more"),
        pytest.param(spelt(FIVE), [spelt(with_loops(3))], False, id="names are no counts"),
        pytest.param(FIVE, [[0] * 40, [0] * 40], False, id="0 is nobody"),
    ],
)
def test_when_neighbours_may_be_counts(recwarn, owner, named, warns):
    warn_of_counts(Profile(owner), list(map(Profile, named)))
    assert len(recwarn) == warns


@pytest.mark.parametrize(("spell", "warns"), [(list, True), (spelt, False)])
def test_only_numbers_meet_by_chance(recwarn, spell, warns):
    users = Profile(spell(FIVE), "user_id")
    warn_of_two_numberings(users, Profile(spell(with_loops(1)), "friend_id"))
    assert len(recwarn) == warns


def test_a_small_network_with_repeated_edges_is_no_pair_of_classes(read):
    edges = list(nx.cycle_graph("abcde").edges) * 3
    rows = [(k, *edge) for k, edge in enumerate(edges)]
    assert counts(read(lines(rows, ["id", "giver", "taker"]))) == (5, 5)


@pytest.mark.parametrize(
    ("text", "n_edges"),
    [
        pytest.param("5,7\n6,0\n8,1\n", 3, id="two columns"),
        pytest.param("5,7,2\n6,0,1\n", 2, id="one row below"),
        pytest.param("5,x,2\n6,x,1\n7,x,1\n", 3, id="a word that marks below"),
        pytest.param("5,0,2\n6,1,1\n7,1,1\n", 3, id="0 above ones"),
        pytest.param("a,2001,2002\nb,p,q\nc,q,p\n", 3, id="years above names"),
    ],
)
def test_a_first_edge_is_not_taken_for_events(read, text, n_edges):
    assert read(text, columns=(0, 1)).n_edges == n_edges


def test_true_and_false_beside_two_numbered_ends_are_no_counts(read):
    rows = [(f"e{k}", u, v, k % 2 == 0) for k, (u, v) in enumerate(nx.karate_club_graph().edges)]
    assert counts(read(lines(rows, ["key", "gene1", "gene2", "seen"]))) == (34, 78)


def test_ends_that_make_stars_are_offered_only_as_the_likeliest(read):
    rows = [(f"p{k}", f"town{k % 8}", f"firm{k % 9}") for k in ROWS]
    message = refusal(read, lines(rows, ["who", "town", "firm"]), header=True, bipartite=True)
    ways = [way["columns"] for way, _ in offers(message)]
    assert ways == [("who", "town"), ("town", "firm")]


def test_a_labelled_matrix_with_gaps_is_not_told_to_get_labels():
    matrix = pd.DataFrame([[np.nan, 1], [1, np.nan]], index=[*"ab"], columns=[*"ab"])
    assert refusal(as_network, matrix).endswith("Put 0 where there is no edge.")
