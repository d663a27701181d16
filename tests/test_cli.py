import csv
import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.image import imread

from sklearn_ccembed import CentralityLLE, CentralityMDS, map_layout, read_network
from sklearn_ccembed._cli import main
from tests.helpers import run_python


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch, karate):
    monkeypatch.chdir(tmp_path)
    nx.write_graphml_xml(karate, "karate.graphml")
    (tmp_path / "net.csv").write_text("from,to\na,b\nb,a\nb,c\nc,c\nx,y\n")


def columns(path, *names):
    with open(path) as stream:
        return np.array([[float(row[name]) for name in names] for row in csv.DictReader(stream)])


@pytest.mark.slow
@pytest.mark.parametrize("style", ["map", "plain"])
@pytest.mark.parametrize("title", [[], ["--title", "A club"]])
def test_a_png_is_not_cut_off(style, title):
    assert main(["karate.graphml", "--style", style, *title, "-o", "out.png"]) == 0
    inked = imread("out.png")[..., :3].min(axis=2) < 0.99
    assert inked.any() and inked.sum() == inked[5:-5, 5:-5].sum()


def test_every_kind_of_output_and_the_report(tmp_path, capsys):
    starts = dict(png=b"\x89PNG", pdf=b"%PDF", html=b"<!DOCTYPE", csv=b"node,x,y,centrality,radius")
    starts |= dict.fromkeys(["svg", "graphml", "gexf"], b"<?xml")
    assert main(["net.csv", *(f"--output=out.{suffix}" for suffix in starts)]) == 0
    for suffix, start in starts.items():
        assert (tmp_path / f"out.{suffix}").read_bytes().startswith(start)
    assert capsys.readouterr().err.splitlines()[:3] == [
        "Read net.csv: 5 nodes, 3 edges, 2 components",
        "  merged 1 repeated or reversed edge",
        "  dropped 1 self-loop",
    ]


@pytest.mark.parametrize(
    ("flags", "estimator"),
    [
        ("--smoothness 5 --radius rank", CentralityMDS(smoothness=5, radius="rank")),
        ("--method lle --n-hops 2 --groups club", CentralityLLE(n_hops=2, groups="club")),
        (
            "--centrality degree --dissimilarity adjacency --min-separation 0.05",
            CentralityMDS(centrality="degree", dissimilarity="adjacency", min_separation=0.05),
        ),
    ],
)
def test_flags_give_the_librarys_layout(flags, estimator, capsys):
    assert main(f"karate.graphml -q -o out.csv --seed 4 --strength weight {flags}".split()) == 0
    network = read_network("karate.graphml", strength="weight")
    expected = estimator.set_params(random_state=4).fit_transform(network)
    np.testing.assert_array_equal(columns("out.csv", "x", "y"), expected)
    assert capsys.readouterr().err == ""


def test_focus_and_largest_component():
    assert main(["net.csv", "-o", "out.csv", "--largest-component", "--focus", "a"]) == 0
    assert columns("out.csv", "radius").ravel().tolist() == [0, 0.5, 1]


def test_a_focus_goes_by_the_names_that_were_asked_for(karate):
    graph = karate.copy()
    nx.set_node_attributes(graph, {k: f"alias {k}" for k in graph}, "alias")
    nx.write_graphml_xml(graph, "named.graphml")
    flags = ["--names", "alias", "--focus", "alias 7", "-o", "out.csv", "-o", "out.svg"]
    assert main(["named.graphml", *flags]) == 0
    assert np.flatnonzero(columns("out.csv", "radius") == 0).tolist() == [7]


def test_a_png_has_an_alpha_channel_only_if_it_is_transparent():
    assert main(["net.csv", "-o", "opaque.png", "--dpi", "40"]) == 0
    with rc_context({"savefig.transparent": True}):
        assert main(["net.csv", "-o", "clear.png", "--dpi", "40"]) == 0
    clear = imread("clear.png")
    assert clear[0, 0, 3] == 0
    assert imread("opaque.png").shape == (*clear.shape[:2], 3)


def test_several_files_are_a_sequence(tmp_path):
    assert main(["karate.graphml", "sample:karate", "-o", "out.html", "-o", "out.csv"]) == 0
    assert (tmp_path / "out.html").read_text().count('"xy":') == 2
    first, second = (columns(f"out-{k}.csv", "x", "y") for k in (1, 2))
    assert np.abs(first - second).mean() < 0.15


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("gone.csv -o out.csv", "gone.csv: No such file"),
        ("net.csv -o out.jpg", "must end in one of"),
        ("net.csv -o gone/out.csv", "folder that exists"),
        ("net.csv -o net.csv", "would replace an input"),
        ("net.csv -o out.csv --format gml", "net.csv, line "),
        ("net.csv -o out.csv --centrality fame", "'fame'"),
        ("net.csv -o out.csv --color fame", "'fame'"),
        ("net.csv -o out.csv --focus nobody", "'nobody'"),
        ("net.csv -o out.csv --smoothness -1", "smoothness"),
        ("net.csv -o out.csv --method lle --smoothness 1", "needs --method mds"),
    ],
)
def test_one_clear_message_and_the_old_file_whole(tmp_path, capsys, command, message):
    (tmp_path / "out.csv").write_text("old")
    assert main([*command.split(), "-q"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("ccembed: error: ")
    assert message in line
    assert (tmp_path / "out.csv").read_text() == "old"


@pytest.mark.parametrize(
    ("given", "command"),
    [
        ("a-1.csv", "a-1.csv net.csv"),
        ("a-2.csv", "net.csv a-2.csv"),
        ("a-10.csv", "net.csv " * 9 + "a-10.csv"),
        ("a-2.csv", "a-2.csv --time year"),
        ("a-2.csv", "a-2.csv --without b"),
        ("a.csv", "net.csv --node-table a.csv"),
        ("a-1.csv", "net.csv net.csv --node-table a-1.csv"),
        ("a.csv", "folder/../a.csv"),
    ],
)
def test_no_output_replaces_an_input_even_once_it_is_numbered(tmp_path, capsys, given, command):
    (tmp_path / "folder").mkdir()
    content = "from,to,year\na,b,2020\nb,c,2021\nc,x,2021\n"
    (tmp_path / given).write_text(content)
    before = set(tmp_path.iterdir())
    assert main([*command.split(), "-o", "other.csv", "-o", "a.csv"]) == 1
    assert "would replace an input" in capsys.readouterr().err
    assert (tmp_path / given).read_text() == content
    assert set(tmp_path.iterdir()) == before


def test_progress_only_on_a_terminal(capsys, monkeypatch):
    main(["net.csv", "-o", "out.csv"])
    assert "closeness" not in capsys.readouterr().err
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    main(["net.csv", "-o", "out.csv"])
    assert "closeness" in capsys.readouterr().err


def test_as_a_module():
    code = "import runpy; runpy.run_module('sklearn_ccembed', run_name='__main__')"
    assert run_python(code, "--version").startswith("ccembed ")


@pytest.mark.slow
def test_the_style_follows_the_outputs_and_flags_win(tmp_path, capsys):
    def radii(*flags):
        assert main(["sample:les-miserables", "--centrality", "degree", "-o", "a.csv", *flags]) == 0
        return columns("a.csv", "radius").ravel()

    plain = radii()
    assert "--style map" in capsys.readouterr().err
    np.testing.assert_array_equal(
        radii("--style", "map"), map_layout(nx.les_miserables_graph(), "degree").radii
    )
    np.testing.assert_allclose(radii("--style", "map", "--radius", "linear"), plain / plain.max())
    for flags, wedges in (([], True), (["--style", "plain"], False), (["--groups", "none"], False)):
        assert main(["sample:les-miserables", "-o", "a.svg", "--theme", "dark", *flags]) == 0
        assert ("Wedges:" in (tmp_path / "a.svg").read_text()) == wedges


def test_directions_are_followed_or_reported(tmp_path, capsys):
    (tmp_path / "net.dot").write_text("digraph { a -> b -> c; d -> c }")
    for flags, said in (
        ("pagerank --style map", "follows the arrows"),
        ("pagerank", "ignored"),
        ("closeness --directed", "follows"),
    ):
        assert main(f"net.dot -o a.csv --centrality {flags}".split()) == 0
        assert said in capsys.readouterr().err
    expected = nx.closeness_centrality(nx.DiGraph(["ab", "bc", "dc"]))
    np.testing.assert_allclose(columns("a.csv", "centrality").ravel(), list(expected.values()))


def test_time_gives_a_titled_picture_for_each_period(tmp_path, capsys):
    (tmp_path / "log.csv").write_text(
        "day,who,whom\n2020-01-03,a,b\n2020-05-03,b,c\n2021-02-01,c,a\n"
    )
    assert (
        main(["log.csv", "--time", "day", "--window", "year", "--cumulative", "-o", "a.svg"]) == 0
    )
    assert "took the columns 'who', 'whom' for the ends, and left 'day'" in capsys.readouterr().err
    text = (tmp_path / "a-2.svg").read_text()
    assert "up to 2021" in text and "3 edges" in text


@pytest.mark.slow
def test_a_terminal_is_told_of_compiling_once(tmp_path):
    code = (
        "import sys; sys.stderr = sys.stdout; sys.stdout.isatty = lambda: True; "
        "from sklearn_ccembed._cli import main; "
        f"main(['sample:karate', '--method', 'lle', '-o', {str(tmp_path / 'a.csv')!r}])"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    first, later = (
        subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
        for _ in range(2)
    )
    assert (first.count("Compiling"), later.count("Compiling")) == (1, 0)
