"""What the user says wins, a guess that changes the network warns, and advice has been tried."""

import random
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from sklearn_ccembed import as_network, read_network
from tests.helpers import edge_set, pairs

FILES = Path(__file__).with_name("guesses")
OFFER = re.compile(r"^  (.*) \(--.*\) gives ([\d,]+) nodes?, ([\d,]+) edges?[;.]$", re.MULTILINE)
SCREEN = 80 * 12

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def counts(network):
    return network.n_nodes, network.n_edges


def lines(rows, header=None):
    return "".join(",".join(map(str, row)) + "\n" for row in ([header] if header else []) + rows)


def refusal(read, *args, **options):
    with pytest.raises(ValueError) as caught:
        read(*args, **options)
    return str(caught.value)


def offers(message):
    """The options that a message offers, each with the counts that it promises."""
    return [
        (eval(f"dict({options})"), (int(nodes.replace(",", "")), int(edges.replace(",", ""))))
        for options, nodes, edges in OFFER.findall(message)
    ]


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("one_row_per_ego.csv", {}, (16, 15)),
        ("ego_alter_tie.csv", {"strength": True}, (8, 12)),
        ("comments.adjlist", {}, (3, 3)),
        ("r_write_table_edges.txt", {}, (9, 12)),
        ("r_write_table_two_mode.txt", {}, (11, 14)),
        ("ragged_trailing_tags.edges", {"columns": (0, 1)}, (10, 17)),
        ("correlations_negative.csv", {}, (7, 21)),
        ("mitab.txt", {}, (7, 9)),
        ("header_over_dotted_thousands.csv", {}, (10, 14)),
        ("all_pairs_with_zero_code.csv", {"format": "edgelist"}, (7, 21)),
        ("ego_alter_tie.csv", {"format": "edgelist"}, (8, 28)),
    ],
)
def test_read_without_a_word(name, options, expected):
    assert counts(read_network(FILES / name, **options)) == expected


@pytest.mark.parametrize("in_memory", [False, True])
@pytest.mark.parametrize(
    ("name", "options", "expected", "warning"),
    [
        ("all_pairs_with_zero_code.csv", {}, (7, 21), "all rows are kept.*strength='grade'"),
        ("all_pairs_with_zero_code.csv", {"columns": (0, 1)}, (7, 21), "all rows are kept"),
        ("node_table_as_network.csv", {}, (14, 7), "table of nodes.*--node-table"),
        ("ego_alter_tie.csv", {}, (8, 12), "left out 52 rows.*format='edgelist'"),
        ("melted_matrix_dotted_names.csv", {}, (9, 14), "'Red Pine', 'Red.Pine'"),
        ("melted_matrix_dotted_names.csv", {}, (9, 14), "left out 20 rows"),
        ("one_mode_matrix_not_square.csv", {}, (7, 10), "2 labels on one axis.*'Alder', 'Larch'"),
    ],
)
def test_read_with_a_warning(name, options, expected, warning, in_memory):
    with pytest.warns(UserWarning) as caught:
        if in_memory:
            network = as_network(pd.read_csv(FILES / name).fillna(0), **options)
        else:
            network = read_network(FILES / name, **options)
    assert counts(network) == expected
    assert any(re.search(warning, str(item.message)) for item in caught)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("multiline.adjlist", {}, "multiline"),
        ("metis.graph", {}, "METIS"),
        ("correlations_negative.csv", {"strength": True}, "negative.*absolute values"),
    ],
)
def test_refused(name, options, message):
    with pytest.raises(ValueError, match=message):
        read_network(FILES / name, **options)


@pytest.mark.parametrize(
    "text",
    [
        (FILES / "ragged_trailing_tags.edges").read_text(),
        "a,b,c\n" + lines([(k % 9, (k + 2) % 9, (k + 5) % 9) for k in range(20)]),
        "person,friend\na,b\n",
        "from,to\n#ai,b\nb,c\n",
        "0,1,0\n1,0,0\n0,0,0\n",
        "name,gig,fair\na,3,0\nb,0,2\n",
        "My 3 best friends\n1 2\n2 3\n",
        "from,to,n\na,b,1\nb,c,2\nc,a,1\nTotal,3,4\n",
        "ego,alter,likes,asks\na,b,1,0\na,c,0,1\nb,a,0,0\nb,c,1,0\nc,a,0,0\nc,b,0,0\n",
        lines([[f"{'x' * 300}{(row * k) % 7}" for k in range(1, 30)] for row in range(20)]),
    ],
    ids=range(10),
)
def test_each_offer_gives_what_it_says(read, text):
    message = refusal(read, text)
    assert offers(message) and len(message.partition(": ")[2]) < SCREEN
    for options, promised in offers(message):
        assert counts(read(text, **options)) == promised


def test_an_option_that_fails_is_not_offered(read):
    text = "0,1,0\n1,0,0\n0,0,0\n"
    assert {"format": "edgelist"} in [way for way, _ in offers(refusal(read, text))]
    # As an edge list, the last row has a length of 0.
    ways = [way for way, _ in offers(refusal(read, text, length=True))]
    assert ways == [{"format": "matrix"}]


def test_advice_in_memory_is_tried_too():
    rows = [(k % 9, (k + 2) % 9, (k + 5) % 9) for k in range(20)]
    table = pd.DataFrame(rows, columns=["p", "q", "r"])
    assert ({"columns": ("p", "q")}, (9, 9)) in offers(refusal(as_network, table))


def test_advice_on_a_long_table_says_that_it_read_the_start(read):
    text = lines([(f"x{k}", f"y{k}") for k in range(80_000)])
    message = refusal(read, text)
    n_rows = int(re.search(r"its first ([\d,]+) rows", message)[1].replace(",", ""))
    assert n_rows < 80_000 and offers(message)[0][1] == (2 * (n_rows - 1), n_rows - 1)


def test_columns_take_their_cells_from_rows_longer_than_the_header(read):
    with pytest.warns(UserWarning, match="fewer cells than 1 row"):
        network = read("from,to\na,b\nb,c,x,y\n", columns=("from", "to"))
    assert edge_set(network) == pairs("ab", "bc")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (["Id", "Label"], lambda k: (f"n{k}", f"n{k}")),
        (["id", "team"], lambda k: (k, "abc"[k % 3])),
        (["id", "name", "note"], lambda k: (k, f"n{k}", "ok")),
        (["id", "target"], lambda k: (k, k % 2)),
        (["id", "level", "floor"], lambda k: (100 + k, k % 3 + 1, k % 5 + 1)),
    ],
)
def test_tables_of_nodes_are_read_with_a_warning(read, header, row):
    with pytest.warns(UserWarning, match="table of nodes.*node_table"):
        read(lines([row(k) for k in range(60)], header))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (["husband", "wife", "year"], lambda k: (f"h{k}", f"w{k}", 1750 + k * k % 40)),
        (["id", "mentor", "pupil"], lambda k: (k + 1, f"m{k}", f"p{k}")),
        (["name", "partner", "score"], lambda k: (f"n{k}", f"p{k}", k / 3)),
    ],
)
def test_separate_pairs_beside_other_columns(read, header, row):
    rows = [row(k) for k in range(14)]
    with pytest.warns(UserWarning, match="separate pairs.*table of nodes"):
        assert counts(read(lines(rows, header))) == (28, 14)
    with pytest.warns(UserWarning, match="separate pairs.*table of nodes"):
        assert counts(as_network(pd.DataFrame(rows, columns=header))) == (28, 14)


def test_a_tree_beside_columns_of_marks(read):
    rows = [(f"n{k}", f"n{k // 2}", k % 2, k // 2 % 2, k // 4 % 2) for k in range(1, 30)]
    assert counts(read(lines(rows, ["who", "boss", "paid", "remote", "new"]))) == (30, 29)


def test_separate_pairs_that_may_be_meant_are_read(read):
    rows = [(k, 100 + k) for k in range(5)]
    assert counts(read(lines(rows[:4]))) == (8, 4)
    assert counts(read(lines(rows, ["source", "target"]))) == (10, 5)
    assert counts(read(lines(rows), columns=(0, 1))) == (10, 5)
    with pytest.warns(UserWarning, match="separate pairs"):
        assert counts(read(lines(rows))) == (10, 5)


def test_two_modes_or_weights_say_that_a_table_holds_edges(read):
    text = lines([(f"n{k}", "abc"[k % 3], k + 0.5) for k in range(9)], ["name", "team", "hours"])
    with pytest.warns(UserWarning, match="node_table"):
        assert counts(read(text)) == (12, 9)
    assert counts(read(text, bipartite=True)) == counts(read(text, strength="hours")) == (12, 9)


def test_marks_in_words_are_offered_only_where_they_can_be_strengths(read):
    rows = [(a, b, a + b < 3, a + b > 3) for a in range(4) for b in range(a)]
    table = pd.DataFrame(rows, columns=["from", "to", "likes", "asks"])
    expected = [({"strength": "likes"}, (4, 2)), ({"strength": "asks"}, (4, 2))]
    assert offers(refusal(as_network, table)) == expected
    for name in ("likes", "asks"):
        table[name] = table[name].map({True: "yes", False: "no"})
    assert offers(refusal(read, table.to_csv(index=False))) == expected
    assert not offers(refusal(as_network, table))


def test_a_tree_and_a_large_sparse_network_are_not_questioned(read):
    tree = [(k, k // 3) for k in range(1, 60)]
    assert counts(read(lines(tree, ["id", "boss"]))) == (60, 59)
    rows = [(f"u{k}", f"f{(k + step) % 40_000}") for k in range(40_000) for step in (0, 1)]
    random.Random(0).shuffle(rows)
    assert as_network(pd.DataFrame(rows, columns=["user", "film"])).n_edges == 80_000


def test_only_what_looks_like_weights_is_called_weight(read):
    def names(extra):
        return list(read(lines([(k, k + 1, *extra(k)) for k in range(100, 120)])).edge_attributes)

    assert names(lambda k: [k % 3 + 0.5, "x"]) == ["weight", "4"]
    assert names(lambda k: [k / 8]) == ["weight"]
    assert names(lambda k: [1_600_000_000 + k]) == ["3"]
    assert names(lambda k: [20 * k * k, "x"]) == ["3", "4"]
    assert names(lambda k: ["xy"[k % 2]]) == ["3"]


def test_weights_that_look_like_times_get_a_warning(read):
    text = lines([(f"n{k}", f"n{k + 1}", 1900 + k * k % 50, "xy"[k % 2]) for k in range(12)])
    with pytest.warns(UserWarning, match="column 3.*looks like times"):
        assert read(text, strength=True).adjacency.max() == 1949
    with pytest.warns(UserWarning) as caught:
        read_network(FILES / "headerless_time_named_weight.dat", strength=True)
    assert any("looks like times" in str(item.message) for item in caught)


def test_metis_with_weights_is_refused_and_a_counted_edge_list_is_not(read):
    with pytest.raises(ValueError, match="METIS"):
        read("3 2 001\n2 5\n1 5 3 7\n2 7\n")
    assert read("4 3\n1 2\n2 3\n1 4\n").n_edges == 4


def test_hashtags_in_a_list_of_neighbours(read):
    text = "a b #x\nb c # note\n"
    with pytest.warns(UserWarning, match="1 word such as '#x'"):
        assert read(text, format="adjlist").nodes == ["a", "b", "#x", "c"]
    ours = read(text, format="adjlist", comments="#")
    assert edge_set(ours) == pairs(*nx.parse_adjlist(text.splitlines()).edges)


def test_totals_in_a_node_table(read, tmp_path):
    (tmp_path / "nodes.csv").write_text("name,age\na,31\nb,45\nTotal,76\n")
    with pytest.raises(ValueError, match="line 4.*totals"):
        read("from,to\na,b\n", node_table=tmp_path / "nodes.csv")
    assert read("from,to\na,Total\n", node_table=tmp_path / "nodes.csv").n_nodes == 3


def test_a_signed_matrix_in_memory():
    values = [[0, 0.5, -0.4], [0.5, 0, 0.3], [-0.4, 0.3, 0]]
    matrix = pd.DataFrame(values, index=[*"abc"], columns=[*"abc"])
    assert as_network(matrix).edge_attributes == {"weight": [0.5, -0.4, 0.3]}
    with pytest.raises(ValueError, match=r"negative.*abs\(X\)"):
        as_network(matrix, strength=True)


def test_a_weighted_matrix_without_its_empty_row_and_column():
    values = [[2, 0, 0], [0, 3, 0], [0, 0, 4]]
    matrix = pd.DataFrame(values, index=[*"abc"], columns=[*"bcd"])
    with pytest.warns(UserWarning, match="'a', 'd'"):
        network = as_network(matrix, strength=True)
    assert edge_set(network) == pairs("ab", "bc", "cd")
    assert network.edge_attributes == {"weight": [2, 3, 4]}


@pytest.mark.parametrize("last", ["Anne", "Total"])
def test_a_misspelt_label_or_a_total_is_no_new_node(read, last):
    with pytest.raises(ValueError, match=f"one only: 'Ann', '{last}'"):
        read(f",Bo,Cy,Di,{last}\nBo,0,1,0,1\nCy,1,0,1,0\nDi,0,1,0,0\nAnn,1,0,0,0\n")


def test_a_node_with_another_name_on_each_axis(read):
    with pytest.raises(ValueError, match="one only: 'Koeln', 'Rome'"):
        read(",Bo,Rome,Di,Cy\nBo,0,1,0,1\nKoeln,1,0,1,0\nDi,0,1,0,0\nCy,1,0,0,0\n")


def test_marks_and_gaps_are_no_nodes(read):
    with pytest.raises(ValueError, match="little but 0 and 1"):
        read("x,y,z,who\n1,NA,1,a\nNA,1,1,b\nNA,NA,1,c\n1,1,NA,d\n")


def test_a_slip_in_a_measurement_does_not_make_a_code_drop_rows(read):
    text = (FILES / "all_pairs_with_zero_code.csv").read_text().replace("18.3", "about 18")
    with pytest.warns(UserWarning, match="all rows are kept"):
        assert read(text).n_edges == 21


def test_a_header_that_stands_for_too_many_cells(read):
    text = lines([(f"p{k}", 1) for k in range(8000)], ["who", *(f"e{k}" for k in range(8000))])
    with pytest.raises(ValueError, match="limit is 50,000,000 cells"):
        read(text, bipartite=True)


def test_rows_of_parquet_can_be_kept_as_the_warning_says(read):
    data = pd.read_csv(FILES / "ego_alter_tie.csv").to_parquet()
    with pytest.warns(UserWarning, match="left out 52 rows.*format='edgelist'"):
        assert read(data).n_edges == 12
    assert read(data, format="edgelist").n_edges == 28


def test_amounts_mark_the_edges_even_beside_another_measurement(read):
    rows = [(a, b, 12.5 * a * (b % 2), a + b / 4) for a in range(6) for b in range(a)]
    with pytest.warns(UserWarning, match="left out 9 rows where 'flow'"):
        assert read(lines(rows, ["from", "to", "flow", "km"])).n_edges == 6


def test_marks_are_no_end_though_two_nodes_are_0_and_1(read):
    rows = [(a, b, (a + b) % 2) for a in range(4) for b in range(200, 204)]
    with pytest.warns(UserWarning, match="left out 8 rows"):
        network = read(lines(rows, ["user", "item", "liked"]))
    assert edge_set(network) == pairs(*((a, b) for a, b, liked in rows if liked))


@pytest.mark.parametrize("header", ["ego,alter,alter_2", "id,best_friend,second_friend"])
def test_a_survey_whose_columns_share_a_word(read, header):
    rows = [(k, k % 9 + 1, (k + 3) % 9 + 1) for k in range(1, 10)]
    expected = pairs(*((ego, other) for ego, *others in rows for other in others))
    assert edge_set(read(lines(rows, header.split(",")))) == expected


def test_a_name_alone_does_not_make_neighbours(read):
    rows = [(k, k % 6 + 1, (k + 2) % 5 + 1) for k in range(1, 7)]
    message = refusal(read, lines(rows, ["ego", "alter", "friendship"]))
    assert offers(message) == [
        ({"format": "adjlist"}, (6, 12)),
        ({"columns": ("ego", "alter")}, (6, 6)),
    ]


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        (["name", "team"], lambda k: (f"n{k}", "abc"[k % 3]), (12, 9)),
        (["wife", "husband"], lambda k: (f"w{k}", f"h{k}"), (18, 9)),
        (["buyer", "seller"], lambda k: (k, 100 + k), (18, 9)),
    ],
)
def test_two_columns_have_one_reading_and_get_a_warning(read, header, row, expected):
    with pytest.warns(UserWarning, match="separate pairs or stars"):
        assert counts(read(lines([row(k) for k in range(9)], header), header=True)) == expected


def test_ends_in_the_middle_of_a_list_of_people_get_a_warning(read):
    rows = [(f"p{k}", "FM"[k % 2], f"town{k % 5}", f"town{k * k % 7}") for k in range(20)]
    with pytest.warns(UserWarning, match=r"columns=\(2, 3\).*node_table"):
        read(lines(rows), header=False)
    assert read(lines([row[1:] for row in rows]), header=False).n_nodes == 5


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",wren,crow,tit,jay\nrose,5,0,0,12\nyew,0,0,47,3\nsloe,2,8,0,0\n", (7, 6)),
        ("k,frombus,tobus,circuit\n7,1,2,c\n7,2,3,c\n8,3,4,d\n9,3,5,c\n", (5, 4)),
        (
            "actors,films\nde Wit,F0\n" + lines([(f"A{k % 9}", f"F{k % 5}") for k in range(40)]),
            (15, 41),
        ),
    ],
    ids=["counts", "prefixes", "lower-case header"],
)
def test_tables_as_other_fields_write_them(read, text, expected):
    assert counts(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        ("source target weight\n1 2\n2 3 0.8\n3 4\n", ({"columns": (0, 1)}, (4, 3))),
        ("a\tb\tc\nx\t9\t6\t9\ny\t8\t7\t6\nz\t4\t2\t5\n", ({"bipartite": True}, (6, 9))),
    ],
)
def test_the_way_out_is_offered(read, text, offer):
    assert offer in offers(refusal(read, text))


def test_columns_of_a_wide_table_of_counts_are_not_offered_as_ends(read):
    rows = [(f"p{row}", *((row * k) % 4 for k in range(12))) for row in range(9)]
    message = refusal(read, lines(rows, ["who", *"abcdefghijkl"]))
    assert [way for way, _ in offers(message)] == [{"bipartite": True}]


def test_rows_with_one_end_are_counted(read):
    assert "2 such rows" in refusal(read, "from,to\na,b\nb,\nc,\n")


def test_infinite_lengths_are_no_edges(read):
    text = "0,1,2,3\ninf,2,inf,inf\n2,inf,3,inf\ninf,3,inf,1\ninf,inf,1,inf\n"
    with pytest.warns(UserWarning, match="10 infinite values for no edge"):
        assert edge_set(read(text)) == pairs((0, 1), (1, 2), (2, 3))
    assert "infinite" in refusal(read, text, strength=True)


def test_labels_that_repeat_above_a_matrix_can_be_skipped(read):
    text = "H,H,H,H\n0,1,0,0\n0,0,1,0\n1,0,0,1\n0,0,0,0\n"
    assert "skip_rows=1" in refusal(read, text)
    assert counts(read(text, skip_rows=1)) == (4, 4)


def test_a_numbered_nomination_that_holds_only_outsiders(read):
    rows = [(k, k % 9 + 1, 100 + k) for k in range(1, 10)]
    assert counts(read(lines(rows, ["id", "friend1", "friend2"]))) == (18, 18)


def test_crosses_beside_counts_are_two_modes(read):
    assert counts(read("who,gig,fair\nann,x,0\nbo,,2\ncy,x,3\n", bipartite=True)) == (5, 4)


COUNTS = [[0, 7, 0, 3], [5, 0, 0, 0], [0, 2, 9, 0], [4, 0, 0, 6], [0, 0, 8, 0], [3, 0, 1, 0]]


@pytest.mark.parametrize("events", [range(2001, 2005), [f"2021-0{k}" for k in range(1, 5)]])
@pytest.mark.parametrize("people", ["abcdef", range(1, 7)])
def test_years_over_counts_are_a_header_and_name_no_neighbours(read, people, events):
    text = lines([(who, *row) for who, row in zip(people, COUNTS)], ["who", *events])
    assert ({"bipartite": True}, (10, 10)) in offers(refusal(read, text))
    assert counts(read(text, bipartite=True)) == (10, 10)


@pytest.mark.parametrize(
    "text",
    [
        "ann,2001,1999\nbo,57,2001\nbo,2001,2004\ncy,57,1999\ncy,3,1999\n",
        "ann,2001,1999\nann,57,3\nbo,57,4\nbo,8,3\ncy,8,4\n",
        "57,2001,1999\n8,3,4\n3,9,3\n8,9,4\n9,57,3\n",
    ],
    ids=["years below", "the first cell recurs", "the first cell is a number"],
)
def test_a_first_edge_whose_numbers_look_like_years_is_kept(read, text):
    assert read(text, columns=(0, 1)).n_edges == 5


def test_small_counts_beside_numbered_rows_get_a_warning(read):
    header = ["id", "E1", "E2", "E3"]
    rows = [(k, k % 9 + 1, (k + 2) % 9 + 1, (k + 3) % 9 + 1) for k in range(1, 10)]
    rows[0] = (1, 5, 5, 8)
    assert read(lines(rows, header)).directed
    rows[1] = (2, 7, 2, 9)
    with pytest.warns(UserWarning, match="2 rows name a node twice.*bipartite=True"):
        read(lines(rows, header))


def test_a_likelier_column_that_is_passed_over_gets_a_warning(read):
    rng = random.Random(0)
    rows = [(k % 14 + 1, 5000 + rng.randrange(30), rng.randint(1, 5)) for k in range(40)]
    with pytest.warns(UserWarning, match=r"columns=\(0, 2\).*passed over.*values"):
        read(lines(rows, ["author", "paper", "stars"]))
    read(lines(rows, ["author", "paper", "stars"]), columns=(0, 1))
    read(lines(rows, ["ego", "paper", "alter"]))


def test_ends_that_share_their_nodes_need_no_warning_past_a_column_of_notes(read):
    rows = [(f"note {u} {v}", u, v) for u, v in nx.karate_club_graph().edges]
    assert counts(read(lines(rows, ["about", "who", "whom"]))) == (34, 78)


def test_a_small_table_of_two_modes_with_numbered_rows_is_no_table_of_nodes(read):
    visits = [(plant, bee) for plant in "abcd" for bee in "wxyz" if plant + bee != "aw"]
    header = ["id", "plant", "bee"]
    assert counts(read(lines([(k, *x) for k, x in enumerate(visits)], header))) == (8, 15)
    classes = lines([(k, *x) for k, x in enumerate(visits * 2)], header)
    with pytest.warns(UserWarning, match="hardly a network.*node_table"):
        assert counts(read(classes)) == (8, 15)


def test_a_star_round_the_node_1_is_no_column_of_marks(read):
    rows = [(k, "ab"[k % 2], 1) for k in range(2, 16)]
    assert counts(read(lines(rows, ["to_id", "relation", "from_id"]))) == (15, 14)


def test_a_choice_that_holds_only_outsiders(read):
    rows = [(k, k % 9 + 1, 100 + k) for k in range(1, 10)]
    assert counts(read(lines(rows, ["id", "first_choice", "second_choice"]))) == (18, 18)


@pytest.mark.parametrize(
    "events", ["gig fair gala talk", "2001 2002 2003 2004", "1/5/2023 2/5/2023 3/5/2023 4/5/2023"]
)
@pytest.mark.parametrize(("yes", "no"), [("x", ""), ("Y", "N"), ("yes", "no"), ("TRUE", "")])
def test_marks_in_words_are_two_modes(read, events, yes, no):
    rows = [(who, *(yes if n else no for n in row)) for who, row in zip("abcdef", COUNTS)]
    network = read(lines(rows, ["who", *events.split()]), strength=True)
    assert counts(network) == (10, 10)
    assert set(network.adjacency.data) == {1}


def test_a_star_round_the_node_y_is_no_table_of_marks(read):
    assert counts(read("a,y,1\nb,y,1\nc,y,1\n")) == (4, 3)


def test_crosses_mark_the_edges_among_all_pairs(read):
    rows = [(a, b, "x" if (a + b) % 2 else "") for a in range(6) for b in range(a)]
    with pytest.warns(UserWarning, match="left out 6 rows"):
        assert read(lines(rows, ["from", "to", "tie"])).n_edges == 9


def test_a_quantity_is_no_end(read):
    rows = [(900 + k // 3, k * 7 % 20 + 1, k * 3 % 17 + 1) for k in range(60)]
    assert counts(read(lines(rows, ["order", "product", "quantity"]))) == (40, 60)
    with pytest.warns(UserWarning, match="passed over.*'900'"):
        read(lines([(a, b, c % 9 + 1) for a, b, c in rows], ["order", "product", "boxes"]))


def test_two_kinds_of_id_that_meet_get_a_warning(read):
    rows = [(user, film) for user in range(1, 7) for film in range(1, 10) if (user * film) % 4]
    text = lines(rows, ["userId", "movieId"])
    with pytest.warns(UserWarning, match="'userId' and 'movieId'.*bipartite=True"):
        read(text)
    assert read(text, bipartite=True).n_edges == len(rows)
    read(text, columns=(0, 1))
    read(lines(rows, ["from_user_id", "to_user_id"]))
    read(lines(list(nx.karate_club_graph().edges), ["user_id", "friend_id"]))


@pytest.mark.parametrize(("n_shared", "warns"), [(0, False), (2, True), (3, False)])
def test_ids_without_a_self_loop_warn_if_few_meet(read, recwarn, n_shared, warns):
    films = range(7 - n_shared, 13 - n_shared)
    rows = [(user, film) for user in range(1, 7) for film in films if user != film]
    read(lines(rows, ["plantId", "beeId"]))
    assert any("two kinds of node" in str(item.message) for item in recwarn) == warns


def test_named_ends_are_not_taken_for_a_list_of_neighbours(read):
    text = lines([(k, f"n{k}", k // 2 or "") for k in range(1, 12)], ["id", "name", "boss"])
    assert counts(read(text, columns=("id", "boss"))) == (11, 10)


def test_a_survey_that_starts_with_a_column_of_friends(read):
    rows = [(k % 9 + 1, k, (k + 2) % 9 + 1, (k + 4) % 9 + 1) for k in range(1, 10)]
    rows[0] = (3, 1, 4, 6)
    expected = pairs(*((ego, other) for first, ego, *rest in rows for other in (first, *rest)))
    assert edge_set(read(lines(rows, ["friend3", "id", "friend1", "friend2"]))) == expected
