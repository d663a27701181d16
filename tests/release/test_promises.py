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
import pytest

import sklearn_ccembed as cc
from tests.helpers import ROOT, edge_set
from tests.release import store

# One commit for each format version.
RELEASES = ["1352f4c"]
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
    tests = [
        "estimators/test_new_nodes.py",
        "network/test_convert.py",
        "measures",
        "files/test_write.py",
    ]
    # Imported first, so that the released tree beside those tests is not taken for the package.
    code = (
        f"import sys; sys.path.insert(0, {str(ROOT)!r}); import sklearn_ccembed, pytest; "
        "del sys.path[0]; sys.exit(pytest.main(sys.argv[1:]))"
    )
    assert " passed" in run(release, "-c", code, "-q", *(f"tests/{name}" for name in tests))


@pytest.mark.parametrize("name", FITS)
def test_an_old_pickle_transforms_plots_and_starts_warm(stored, name):
    fit, placed = stored[name]
    last = fit[-1] if name == "pipeline" else fit
    old, new = store.tables() if "table" in name else (store.graph(), store.grown())
    np.testing.assert_allclose(fit.transform(new), placed, atol=1e-9)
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
