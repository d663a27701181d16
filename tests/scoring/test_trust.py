"""Scores that no few pairs decide, and the figures that tell how far to trust a picture."""

import pickle

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.spatial.distance import pdist, squareform
from scipy.stats import spearmanr
from sklearn.datasets import load_iris, load_wine
from sklearn.decomposition import PCA
from sklearn.manifold import Isomap, trustworthiness
from sklearn.metrics import pairwise_distances
from sklearn.model_selection import GridSearchCV, StratifiedKFold, cross_val_score
from sklearn.neighbors import KNeighborsClassifier, NearestNeighbors
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler, scale

import sklearn_ccembed as cc
from sklearn_ccembed import metrics
from tests.helpers import hops, plain_stress

WINE, KINDS = load_wine(return_X_y=True)
WINE = scale(WINE)
FLAT = PCA(2).fit_transform(WINE)


def quick(**options):
    return cc.CentralityMDS(n_init=1, untangle=False, random_state=0, **options)


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "correlation", "precomputed"])
@pytest.mark.parametrize(("n_copies", "offset"), [(1, 1e-9), (5, 0), (5, 1e-3), (178, 1e-4)])
def test_near_copies_do_not_decide_the_stress(metric, n_copies, offset):
    rng = np.random.default_rng(0)
    copies = WINE[:n_copies] + offset * rng.standard_normal((n_copies, 13))
    drawn = FLAT[:n_copies] + 0.1 * rng.standard_normal((n_copies, 2))
    read = pairwise_distances if metric == "precomputed" else np.asarray
    before = metrics.normalized_stress(read(WINE), FLAT, metric=metric)
    more = read(np.vstack((WINE, copies)))
    after = metrics.normalized_stress(more, np.vstack((FLAT, drawn)), metric=metric)
    assert after == pytest.approx(before, abs=0.01)


def test_nor_the_score_of_new_rows_in_a_matrix():
    model = quick(metric="precomputed").fit(pairwise_distances(WINE[::2]))
    new = pairwise_distances(WINE[1::2], WINE[::2])
    near = new.copy()
    near[0, :2] = 1e-12, 1e-3
    assert model.score(near) == pytest.approx(model.score(new), abs=0.01)


def test_ordinary_tables_hops_and_short_edges_keep_the_plain_formula():
    assert metrics.normalized_stress(WINE, FLAT) == pytest.approx(
        plain_stress(squareform(pdist(WINE)), FLAT)
    )
    path = nx.path_graph(178)
    assert metrics.normalized_stress(hops(path), FLAT, metric="precomputed") == pytest.approx(
        plain_stress(hops(path), FLAT)
    )
    nx.set_edge_attributes(path, {edge: 1 if edge[0] else 1e-3 for edge in path.edges}, "km")
    assert metrics.normalized_stress(cc.as_network(path, length="km"), FLAT) == pytest.approx(
        plain_stress(nx.floyd_warshall_numpy(path, weight="km"), FLAT)
    )


def test_ties_give_chance_a_half():
    rng = np.random.default_rng(0)
    words = (rng.random((300, 30)) < 0.05).astype(float)
    for X in (words, nx.star_graph(299)):
        table = metrics.compare(X, {"chance": rng.random((300, 2))})
        assert table.loc["chance", "trustworthiness"] == pytest.approx(0.5, abs=0.03)
        assert table.loc["chance", "recall"] == pytest.approx(10 / 299, abs=0.015)


@pytest.mark.parametrize(
    "options", [{"metric": "cosine", "n_neighbors": 4}, {"metric": "precomputed"}]
)
@pytest.mark.parametrize("name", [name for name in metrics.__all__ if name.endswith("_scorer")])
def test_an_estimator_and_its_layout_score_alike(name, options):
    X = pairwise_distances(WINE) if options["metric"] == "precomputed" else WINE
    model = quick(**options).fit(X)
    scorer = getattr(metrics, name)
    assert scorer(model.layout_, X) == pytest.approx(scorer(model, X))


def test_node_stress_is_the_formula(karate):
    model = quick().fit(karate)
    true = hops(karate) + np.diag([np.nan] * 34)
    ratios = squareform(pdist(model.embedding_)) / true
    best_scale = np.nansum(ratios) / np.nansum(ratios**2)
    expected = np.nanmean((best_scale * ratios - 1) ** 2, axis=1)
    np.testing.assert_allclose(metrics.node_stress(karate, model.embedding_), expected)
    assert expected.mean() == pytest.approx(model.stress_)
    by_name, by_values = (cc.plot_embedding(model, color=color) for color in ("stress", expected))
    np.testing.assert_allclose(*(ax.collections[-1].get_facecolor() for ax in (by_name, by_values)))


def test_sampled_node_stress_reaches_every_component(monkeypatch):
    graph = nx.disjoint_union_all([nx.grid_2d_graph(20, 20)] + [nx.cycle_graph(3)] * 9)
    positions = quick().fit_transform(graph)
    exact = metrics.node_stress(graph, positions)
    monkeypatch.setattr("sklearn_ccembed._measures.stress.ALL_PAIRS_NODES", 100)
    monkeypatch.setattr("sklearn_ccembed._measures.stress.SAMPLED_SOURCES", 100)
    sampled = metrics.node_stress(graph, positions)
    assert sampled.min() > 0 and 0.8 < spearmanr(exact, sampled)[0] < 1


def test_ring_cost_agrees_with_a_general_solver():
    graph = nx.florentine_families_graph()
    model = quick(centrality="betweenness").fit(graph)
    true = hops(graph)
    starts = np.random.default_rng(0).standard_normal((6, 30))
    free = min(minimize(lambda x: plain_stress(true, x.reshape(-1, 2)), x).fun for x in starts)
    assert metrics.ring_cost(model) == pytest.approx(model.stress_ / free, rel=0.05)


@pytest.mark.parametrize("X", [WINE, nx.grid_2d_graph(15, 15)], ids=["table", "graph"])
def test_ring_cost_by_pivots_is_near_that_by_all_pairs(X, monkeypatch):
    model = quick(centrality="betweenness").fit(X)
    exact = metrics.ring_cost(model)
    monkeypatch.setattr("sklearn_ccembed.metrics._ring_cost._ALL_PAIRS_NODES", 100)
    assert 1.1 < metrics.ring_cost(model) == pytest.approx(exact, rel=0.15)


@pytest.mark.parametrize("function", [metrics.ring_cost, cc.plot_shepard])
def test_a_precomputed_matrix_must_be_given_again(function):
    matrix = pairwise_distances(WINE)
    model = quick(metric="precomputed").fit(matrix)
    with pytest.raises(ValueError, match="Give the input as X"):
        function(model)
    assert function(model, X=matrix)


def test_a_shepard_diagram_shows_the_pairs():
    X = WINE[:40]
    model = quick().fit(X)
    true, drawn = np.transpose(cc.plot_shepard(model).collections[0].get_offsets())
    order = np.argsort(true)
    np.testing.assert_allclose(true[order], np.sort(pdist(X)))
    assert np.mean((drawn / true - 1) ** 2) == pytest.approx(model.stress_)


def test_compare_agrees_with_scikit_learn_and_scipy():
    table = metrics.compare(WINE, {"PCA": PCA(2), "given": FLAT}, KINDS)
    true, drawn = (NearestNeighbors(n_neighbors=10).fit(X).kneighbors()[1] for X in (WINE, FLAT))
    folds = StratifiedKFold(5, shuffle=True, random_state=0)
    expected = {
        "stress": plain_stress(squareform(pdist(WINE)), FLAT),
        "trustworthiness": trustworthiness(WINE, FLAT, n_neighbors=10),
        "recall": np.mean([len(set(a) & set(b)) for a, b in zip(true, drawn)]) / 10,
        "spearman": spearmanr(pdist(WINE), pdist(FLAT))[0],
        "accuracy": cross_val_score(KNeighborsClassifier(10), FLAT, KINDS, cv=folds).mean(),
    }
    for name in table.index:
        assert table.loc[name].drop("seconds").to_dict() == pytest.approx(expected)
    assert table["seconds"].isna().tolist() == [False, True]
    np.testing.assert_allclose(table.attrs["positions"]["PCA"], FLAT)


def test_a_sampled_spearman_is_near_the_exact_one(monkeypatch):
    monkeypatch.setattr("sklearn_ccembed.metrics._compare._SPEARMAN_PAIRS", 5000)
    sampled = metrics.compare(WINE, {"PCA": FLAT})["spearman"].item()
    assert 0 < abs(sampled - spearmanr(pdist(WINE), pdist(FLAT))[0]) < 0.02


def test_compare_gives_others_a_graph_as_they_need_it(karate):
    isomap = Isomap(metric="precomputed", n_neighbors=33)
    learners = {"ours": quick(), "paths": isomap, "rows": PCA(2), "solid": PCA(3)}
    table = metrics.compare(karate, learners | {"dict": nx.circular_layout(karate)})
    expected = {
        "ours": quick().fit_transform(karate),
        "paths": isomap.fit_transform(hops(karate)),
        "rows": PCA(2).fit_transform(nx.to_numpy_array(karate, weight=None)),
    }
    for name, positions in expected.items():
        assert table.loc[name, "stress"] == pytest.approx(plain_stress(hops(karate), positions))
    assert table.loc["ours", "crossings"] == metrics.edge_crossings(karate, expected["ours"])
    assert np.isnan(table.loc["solid", "crossings"]) and not hasattr(learners["ours"], "embedding_")


@pytest.mark.parametrize(
    ("learners", "y", "message"),
    [
        ([PCA(2)], None, "must map names"),
        ({"short": FLAT[:9]}, None, "learner 'short'"),
        ({"PCA": FLAT}, KINDS[:9], "one class for each"),
        ({"PCA": FLAT}, WINE[:, 0], "Bin them"),
    ],
)
def test_compare_refuses_bad_arguments(learners, y, message):
    with pytest.raises(ValueError, match=message):
        metrics.compare(WINE, learners, y)


RESULTS = {
    "mean_test_stress": np.array([-1, np.nan, -1.04, -1.02, -1.06]),
    "mean_test_crossings": np.array([-90, -1, -70, -70, -50]),
}


@pytest.mark.parametrize(("share", "chosen"), [(0, 0), (0.05, 3), (0.061, 4)])
def test_best_within_gives_up_no_more_than_its_share(share, chosen):
    rule = pickle.loads(pickle.dumps(metrics.best_within("crossings", share=share)))
    assert rule(RESULTS) == chosen


def test_best_within_refuses_bad_arguments():
    with pytest.raises(ValueError, match="has 'stress', 'crossings'"):
        metrics.best_within("recall")(RESULTS)
    with pytest.raises(ValueError, match="share must"):
        metrics.best_within("crossings", share=-1)
    with pytest.raises(ValueError, match="two names"):
        metrics.best_within("stress")


def test_plot_search_shows_the_front_and_the_choice():
    scoring = {
        "crossings": metrics.edge_crossings_scorer,
        "stress": metrics.normalized_stress_scorer,
    }
    grid = {"smoothness": [0, 3, 300], "radius": ["linear", "fitted"]}
    rule = metrics.best_within("crossings", share=0.2)
    search = GridSearchCV(quick(), grid, scoring=scoring, refit=rule, cv=cc.WholeGraph())
    ax = cc.plot_search(search.fit(cc.as_network(nx.les_miserables_graph())))
    points = -np.column_stack(
        [search.cv_results_[f"mean_test_{x}"] for x in ("stress", "crossings")]
    )
    front = {tuple(p) for p in points if not np.all(points < p, axis=1).any()}
    (line,) = (line for line in ax.lines if line.get_label() == "front")
    assert set(map(tuple, line.get_xydata())) == front and len(front) < 6
    np.testing.assert_array_equal(ax.collections[0].get_offsets(), points[[search.best_index_]])


def test_plot_search_shows_one_score_against_the_parameters():
    model = quick(centrality=cc.DegreeCentrality())
    grid = {"smoothness": [9, 0, 1], "metric": ["euclidean", "cosine"]}
    search = GridSearchCV(model, grid, cv=cc.WholeGraph()).fit(load_iris().data)
    ax = cc.plot_search(search)
    scores = -search.cv_results_["mean_test_score"]
    lines = {line.get_label(): line.get_xydata() for line in ax.lines}
    np.testing.assert_allclose(lines["metric=cosine"], np.transpose([[0, 1, 9], scores[[4, 5, 3]]]))
    assert not any(text.get_parse_math() for text in ax.get_legend().get_texts())
    with pytest.raises(TypeError, match="Fit it first"):
        cc.plot_search(GridSearchCV(model, grid))


def test_a_few_new_rows_are_scored_against_the_fitted_ones():
    model = quick().fit(WINE[::2])
    new = WINE[1::2]
    parts = new[:9], new[:10]
    among_themselves = [-metrics.normalized_stress(x, model.transform(x)) for x in parts]
    assert model.score(new[:2]) < -0.05
    assert model.score(new[:9]) != among_themselves[0]
    assert model.score(new[:10]) == among_themselves[1]


def test_the_input_goes_through_the_pipeline():
    raw = load_wine().data
    pipe = make_pipeline(StandardScaler(), quick()).fit(raw)
    assert metrics.ring_cost(pipe, X=raw) == pytest.approx(metrics.ring_cost(pipe))


def test_layout_files_keep_the_metric_or_ask_for_the_input(karate, tmp_path):
    model = quick(metric="cosine").fit(WINE)
    cc.write_layout(model, tmp_path / "a.graphml")
    layout = cc.read_layout(tmp_path / "a.graphml")
    assert metrics.normalized_stress(WINE, layout) == pytest.approx(model.stress_)
    named = metrics.normalized_stress(WINE, layout, metric="euclidean")
    assert named == pytest.approx(metrics.normalized_stress(WINE, model.embedding_))
    cc.write_layout(quick().fit(karate), tmp_path / "a.csv")
    with pytest.raises(ValueError, match="a CSV file no edges"):
        metrics.ring_cost(cc.read_layout(tmp_path / "a.csv"))
