"""What a release could run and store, today's code can run and open."""

import io
import os
import pickle
import subprocess
import sys
import tarfile

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sklearn_ccembed as cc
from tests.helpers import ROOT, edge_set
from tests.release import store

pytestmark = pytest.mark.slow

# One commit for each format version.
RELEASES = ["1352f4c", "4186590", "fcc2784"]
FITS = ["pipeline", *(f"Centrality{m} {X}" for m in ("MDS", "LLE") for X in ("graph", "table"))]


def run(folder, *arguments):
    env = os.environ | {"PYTHONPATH": str(folder)}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-4000:]
    return done.stdout


@pytest.fixture(scope="module", params=RELEASES)
def release(request, tmp_path_factory):
    """A folder with the released tree, and with what store.py made with it."""
    try:
        archive = subprocess.check_output(["git", "archive", request.param], cwd=ROOT)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"needs commit {request.param} from git history, which an sdist does not have")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extraction_filter = getattr(tarfile, "data_filter", None)
        tar.extractall(folder)
    assert run(folder, store.__file__, str(folder)).startswith(str(folder))
    return folder


@pytest.fixture
def stored(release):
    return pickle.loads((release / "stored.pickle").read_bytes())


def test_the_pinned_api_only_gains_lines(release):
    old, new = (
        (root / "tests/public_api.txt").read_text().splitlines() for root in (release, ROOT)
    )
    assert not set(old) - set(new)


def test_the_releases_own_tests_of_public_behaviour_pass(release):
    patterns = [
        "estimators/test_new_nodes.py",
        "network/test_convert.py",
        "measures/test_*.py",
        "files/test_write.py",
        "writing/test_*.py",
        "test_layout.py",
    ]
    tests = [
        path
        for pattern in patterns
        for path in (release / "tests").glob(pattern)
        if "sklearn_ccembed._" not in path.read_text("utf-8")
    ]
    # What a release refused, and is now taken.
    since_taken = ["-k", "not rows_of_a_network_cannot_be_split_off"]
    # Imported first, so that the released tree beside those tests is not taken for the package.
    code = (
        f"import sys; sys.path.insert(0, {str(ROOT)!r}); import sklearn_ccembed, pytest; "
        "del sys.path[0]; sys.exit(pytest.main(sys.argv[1:]))"
    )
    assert " passed" in run(release, "-c", code, "-q", *since_taken, *map(str, tests))


def assert_placed_alike(now, then, by_closeness_of_rows):
    """A new row's closeness was its neighbours', and is now its own. Its direction stays."""
    radii = [np.linalg.norm(positions, axis=1, keepdims=True) for positions in (now, then)]
    if by_closeness_of_rows:
        assert np.corrcoef(*map(np.ravel, radii))[0, 1] > 0.9
        now, then = now * radii[1], then * radii[0]
    np.testing.assert_allclose(now, then, atol=1e-9)


@pytest.mark.parametrize("name", FITS)
def test_an_old_pickle_transforms_plots_and_starts_warm(stored, name):
    fit, placed = stored[name]
    last = fit[-1] if name == "pipeline" else fit
    old, new = store.tables() if "table" in name else (store.graph(), store.grown())
    assert_placed_alike(fit.transform(new), placed, "table" in name)
    layout = last.layout_
    np.testing.assert_array_equal(layout.positions, last.embedding_)
    if "graph" in name:
        assert layout.groups.tolist() == list(nx.get_node_attributes(old, "club").values())
    points = cc.plot_embedding(fit).collections[-1].get_offsets()
    assert set(map(tuple, points)) == set(map(tuple, layout.positions))
    plt.close("all")
    assert last.stress_ == pickle.loads(pickle.dumps(last)).stress_

    last.set_params(warm_start=True, random_state=7)
    moves = np.linalg.norm(fit.fit_transform(layout.network) - layout.positions, axis=1)
    assert np.median(moves) < 0.15 * layout.scale.outer


def test_old_networks_keep_weights_attributes_and_measures(stored):
    graph = store.graph()
    lengths = nx.floyd_warshall_numpy(graph)
    np.testing.assert_allclose(cc.ShortestPathDistance().transform(stored["network"]), lengths)
    assert stored["network"].node_attributes["paid"][:4] == [None, True, False, None]
    assert np.asarray(stored["measured"]).shape == (34, 34)
    assert cc.CentralityLLE().fit(stored["measured"]).layout_.centrality_name == "betweenness"


@pytest.mark.parametrize("suffix", ["csv", "graphml", "gexf"])
@pytest.mark.parametrize("name", ["flat", "solid"])
def test_old_layout_files_open_whole(release, stored, name, suffix):
    fit = stored["solid"] if name == "solid" else stored["CentralityMDS graph"][0]
    layout, network = cc.read_layout(release / f"{name}.{suffix}"), fit.layout_.network
    assert layout.network.nodes == fit.nodes_
    np.testing.assert_allclose(layout.positions, fit.embedding_, atol=1e-12)
    np.testing.assert_array_equal(layout.radii, fit.radii_)
    np.testing.assert_array_equal(layout.centrality, fit.centrality_)
    if suffix != "csv":
        assert edge_set(layout.network) == edge_set(network)
        np.testing.assert_array_equal(layout.network, network)
        assert layout.network.node_attributes == network.node_attributes
    assert len(cc.plot_embedding(layout).lines) > 2
    plt.close("all")


CAPTIONS = {
    "communities": "(number of neighbours), highest at the centre, where dots are larger; "
    "unevenly spaced. Wedges: 4 communities, each named",
    "clubs": "Wedges: club;",
    "chance": "where dots are larger. Edges: ",
    "forced": "inside their wedge. Its communities are little better than chance.",
    "directed": "directions followed. Rings: directed pagerank",
}


@pytest.fixture
def maps(release):
    if not (release / "maps.pickle").exists():
        pytest.skip("this release had no maps")
    return pickle.loads((release / "maps.pickle").read_bytes())


@pytest.mark.parametrize("kind", ["pickle", "graphml", "gexf"])
@pytest.mark.parametrize("name", CAPTIONS)
def test_old_maps_open_whole_and_say_what_they_said(release, maps, name, kind):
    pickled = maps["layouts"][name]
    layout = pickled if kind == "pickle" else cc.read_layout(release / f"{name}.{kind}")
    expected = pd.DataFrame(maps["frames"][name])
    pd.testing.assert_frame_equal(layout.to_frame(), expected, check_like=True)
    assert (layout.style, layout.wedges, layout.scale) == ("map", pickled.wedges, pickled.scale)
    assert layout.network.directed == (name == "directed")
    np.testing.assert_array_equal(layout.network, pickled.network)
    texts = " ".join(text.get_text() for text in cc.plot_embedding(layout).texts)
    plt.close("all")
    assert CAPTIONS[name] in " ".join(texts.split())
    assert ("chance would give" in layout.explain()) == (name == "communities")
    assert ("little better than chance" in layout.explain()) == (name in ("chance", "forced"))
    assert "Version and seed: this layout does not record them." in layout.explain()


def test_old_directed_networks_keep_their_arcs(maps):
    expected = nx.pagerank(store.directed_graph(), weight="w", tol=1e-12, max_iter=1000)
    again = cc.PageRankCentrality(directed=True).transform(maps["directed"])
    for network in (again, maps["ranked"]):
        np.testing.assert_allclose(np.ravel(network), list(expected.values()), rtol=1e-5)


def test_old_communities_keep_their_labels_and_wedges(maps):
    labels = maps["clusterer"].labels_.copy()
    np.testing.assert_array_equal(maps["clusterer"].fit_predict(store.graph()), labels)
    fit, layout = maps["fit"]
    assert (fit.layout_.wedges, fit.layout_.scale) == (layout.wedges, layout.scale)
    assert fit.layout_.explain() == layout.explain()
    # A warm start keeps the scale, where a fresh fit would stretch the smaller graph's to the rim.
    smaller = nx.complete_graph(list(store.graph())[:20])
    warm = fit.set_params(warm_start=True).fit(smaller).layout_.scale
    assert warm.low == layout.scale.low < fit.centrality_.min()


@pytest.fixture
def format_3(release):
    if not (release / "format_3.pickle").exists():
        pytest.skip("this release had no CentralityMap")
    return pickle.loads((release / "format_3.pickle").read_bytes())


@pytest.mark.parametrize("name", ["map", "resampled", "bridges", "function", "table", "sheet"])
def test_an_old_map_estimator_places_explains_and_starts_warm(format_3, name):
    old, new, placed, layout, explanation = format_3["fits"][name]
    for fit in (old, pickle.loads(pickle.dumps(old))):
        assert_placed_alike(fit.transform(new), placed, name == "sheet")
        assert (fit.layout_.wedges, fit.layout_.scale) == (layout.wedges, layout.scale)
        pd.testing.assert_frame_equal(fit.layout_.to_frame(), layout.to_frame())
        for line in explanation.splitlines():
            assert line in fit.layout_.explain() and line in layout.explain()
    old.set_params(warm_start=True).fit(layout.network)
    np.testing.assert_allclose(old.centrality_, layout.centrality, atol=1e-9)
    # A new fit gives the rim less of the radius than that release did.
    np.testing.assert_allclose(old.radii_, layout.radii, atol=0.02)


@pytest.mark.parametrize("suffix", ["graphml", "gexf"])
@pytest.mark.parametrize("name", ["resampled", "table"])
def test_old_files_keep_rank_intervals_and_tables(release, format_3, name, suffix):
    pickled = format_3["fits"][name][3]
    layout = cc.read_layout(release / f"{name}.{suffix}")
    np.testing.assert_array_equal(layout.rank_interval, pickled.rank_interval)
    np.testing.assert_allclose(layout.positions, pickled.positions, atol=1e-12)
    assert layout.explain() == pickled.explain()


def test_old_states_keep_their_titles_and_their_shared_rings(format_3):
    states = format_3["states"]
    assert [fit.layout_.network.title for fit, _ in states] == ["2018", "2019"]
    assert all(fit.layout_.scale == layout.scale for fit, layout in states)


def test_old_transformers_keep_what_they_found(format_3):
    assert format_3["resampled"].rank_interval_.shape == (34, 2)
    assert cc.CentralityLLE().fit(format_3["sampled"]).layout_.to_frame().attrs["sampled"]
    np.testing.assert_allclose(format_3["rings"].transform([1, 40]), [1, 0])


def test_old_parts_of_layouts_and_bound_methods_open(format_3):
    layout = format_3["states"][0][1]
    assert pickle.loads(pickle.dumps(format_3["parts"])) == (layout.scale, layout.wedges)
    place, measure = pickle.loads(format_3["methods"])
    np.testing.assert_array_equal(place(layout.network), layout.positions)
    assert measure(store.graph()).shape == (34, 1)
