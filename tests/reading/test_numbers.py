"""A number keeps its value however a country or a program spells it."""

import pytest

SPELLINGS = {
    "1234.5": 1234.5,
    "1234,5": 1234.5,
    "1,234.5": 1234.5,
    "1.234,5": 1234.5,
    "1'234.5": 1234.5,
    "1\u00a0234,5": 1234.5,
    "1\u202f234,5": 1234.5,
    "1.234.567": 1234567,
    "1,234,567": 1234567,
    ".5": 0.5,
    ",5": 0.5,
    "1.5e3": 1500,
    "1,5E-2": 0.015,
}
SIGNS = {"": 1, "+": 1, "-": -1, "\N{MINUS SIGN}": -1}


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings_and_signs(read, text):
    rows = [f"a;n{k};{sign}{text}\n" for k, sign in enumerate(SIGNS)]
    network = read("source;target;balance\n" + "".join(rows))
    assert network.edge_attributes["balance"] == [x * SPELLINGS[text] for x in SIGNS.values()]
    weighted = read(f"source;target;w\na;b;{text}\n", strength="w")
    assert weighted.adjacency[0, 1] == SPELLINGS[text]
