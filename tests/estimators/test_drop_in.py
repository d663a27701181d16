"""Calls that users of scikit-learn expect to work."""

import threading

import joblib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform
from sklearn.datasets import load_iris
from sklearn.manifold import Isomap
from sklearn.neighbors import KNeighborsTransformer
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc
from sklearn_ccembed._base.atomic import replacing
from sklearn_ccembed._base.checks import _group_limits
from sklearn_ccembed._base.runtime import run_tasks
from sklearn_ccembed.metrics import normalized_stress
from tests.helpers import plain_stress, run_python

X = np.random.default_rng(0).standard_normal((60, 3)) * [1, 5, 25]


def test_edges_that_are_taken_for_features_get_a_warning(karate, recwarn):
    cc.CentralityLLE().fit((load_iris().data[:, :2] * 10).astype(int))
    assert not recwarn
    for table in (np.array(karate.edges), nx.to_pandas_edgelist(karate, "u", "v")):
        with pytest.warns(UserWarning, match="looks like a list of edges"):
            assert len(cc.CentralityLLE().fit(table).nodes_) == 78


def test_a_pipeline_keeps_the_index_and_names_its_columns():
    table = pd.DataFrame(X, [f"r{k}" for k in range(60)], [*"abc"])
    pipe = make_pipeline(cc.DegreeCentrality(), cc.CentralityMDS()).set_output(transform="pandas")
    assert pipe.fit_transform(table).index.equals(table.index)
    assert pipe.transform(table[:5]).index.equals(table.index[:5])
    assert pipe.get_feature_names_out().tolist() == ["centralitymds0", "centralitymds1"]


@pytest.mark.parametrize("metric", ["seuclidean", "mahalanobis"])
def test_metrics_that_take_their_scale_from_the_table(Estimator, metric):
    fit = Estimator(metric=metric).fit(X)
    assert fit.stress_ == pytest.approx(plain_stress(squareform(pdist(X, metric)), fit.embedding_))
    assert fit.transform(X[:3] + 0.01).shape == (3, 2)


def test_a_graph_of_neighbours_is_read_as_isomap_reads_it(Estimator):
    pipe = make_pipeline(KNeighborsTransformer(n_neighbors=8), Estimator(metric="precomputed")).fit(
        X
    )
    paths = Isomap(n_neighbors=8).fit(X).dist_matrix_
    assert pipe[-1].stress_ == pytest.approx(
        normalized_stress(paths, pipe[-1].embedding_, metric="precomputed")
    )
    moved = pipe.transform(X[::-1] + 1e-4) - pipe[-1].embedding_[::-1]
    assert np.abs(moved).max() < 0.01 * pipe[-1].radii_.max()


def test_joblibs_configuration_is_followed():
    both = threading.Barrier(2, timeout=60)
    with joblib.parallel_config(n_jobs=2):
        assert sorted(run_tasks(both.wait, [(), ()], None, "")) == [0, 1]
    network = cc.as_network(nx.barabasi_albert_graph(700, 2, seed=0))
    expected = cc.BetweennessCentrality().compute(network)
    with joblib.parallel_config(backend="multiprocessing", n_jobs=2):
        np.testing.assert_array_equal(cc.BetweennessCentrality().compute(network), expected)


@pytest.mark.slow
def test_without_compiling():
    code = (
        "import networkx as nx, sklearn_ccembed as cc; graph = nx.florentine_families_graph()\n"
        "cc.map_layout(graph, 'betweenness', groups='communities')\n"
        "print(cc.CentralityMDS(n_init=1).fit(graph).stress_)"
    )
    assert 0 < float(run_python(code, NUMBA_DISABLE_JIT="1")) < 0.15


@pytest.mark.parametrize(
    "graph", [nx.karate_club_graph(), nx.les_miserables_graph(), nx.balanced_tree(3, 4)]
)
def test_lle_keeps_the_orientation_of_its_start(graph):
    start = cc.CentralityLLE(random_state=0).fit_transform(graph) @ [[0.6, 0.8], [0.8, -0.6]]
    found = cc.CentralityLLE(init=dict(zip(graph, start))).fit_transform(graph)
    left, _, right = np.linalg.svd(found.T @ start)
    np.testing.assert_allclose(left @ right, np.eye(2), atol=1e-6)


def test_an_output_that_cannot_be_replaced_is_named(tmp_path):
    (tmp_path / "out.csv").mkdir()
    with pytest.raises(OSError) as caught, replacing(tmp_path / "out.csv"):
        pass
    assert "out.csv" in str(caught.value) and ".part" not in str(caught.value)


def test_the_limit_of_a_nested_control_group(tmp_path):
    (tmp_path / "outer/inner").mkdir(parents=True)
    (tmp_path / "outer/memory.max").write_text("4096\n")
    (tmp_path / "outer/inner/memory.max").write_text("max\n")
    (tmp_path / "own").write_text("0::/outer/inner\n")
    assert _group_limits(tmp_path / "own", tmp_path) == [4096]
