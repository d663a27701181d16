"""Which two columns of a table are taken for the ends of its edges, wherever they stand."""

import numpy as np
import pytest

from tests.helpers import edge_set, pairs
from tests.reading.test_guesses import lines

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def drawn(values, seed):
    """Eighty pairs of two different values."""
    rng = np.random.default_rng(seed)
    return [rng.choice(values, 2, replace=False).tolist() for _ in range(80)]


def table(ends, others, place):
    return lines([[*rest[:place], *pair, *rest[place:]] for pair, rest in zip(ends, others)])


@pytest.mark.parametrize("place", range(3))
def test_shared_names_outweigh_numbers_that_are_shared_as_much(read, place):
    ties = drawn([f"n{k}" for k in range(20)], seed=0)
    ages = drawn(range(20, 40), seed=1)
    assert edge_set(read(table(ties, ages, place))) == pairs(*ties)


@pytest.mark.parametrize("place", range(3))
def test_shared_numbers_outweigh_names_that_are_hardly_shared(read, place):
    ties = drawn(range(20, 40), seed=0)
    notes = [[f"a{k % 3}", f"b{k % 4}"] for k in range(79)] + [["b0", "a0"]]
    assert edge_set(read(table(ties, notes, place))) == pairs(*ties)
