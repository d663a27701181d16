"""Today's pickles name only public classes, and hold a format number and plain data."""

import copy
import io
import pickle

import networkx as nx
import numpy as np
import pytest
from sklearn.model_selection import GridSearchCV
from sklearn.preprocessing import FunctionTransformer

import sklearn_ccembed as cc
from tests.release import store


def a_map(X=None, **parameters):
    X = store.graph() if X is None else X
    return cc.CentralityMap(random_state=0, **parameters).fit(X)


def a_search():
    scoring = cc.metrics.edge_crossings_scorer
    search = GridSearchCV(cc.CentralityLLE(), {"n_hops": [1]}, cv=cc.WholeGraph(), scoring=scoring)
    return search.fit(cc.as_network(store.graph()))


RESAMPLED = cc.ResampledCentrality("degree", n_resamples=5, random_state=0)
STORED = {
    "map": a_map,
    "bridges": lambda: a_map(centrality="participation"),
    "function": lambda: a_map(radius=np.cos, groups="club"),
    "resampled": lambda: a_map(centrality=RESAMPLED),
    "sheet": lambda: a_map(store.sheet()),
    "layout": lambda: a_map(centrality=RESAMPLED).layout_,
    "states": lambda: cc.embed_sequence(cc.CentralityLLE(), store.periods()),
    "directed": lambda: cc.as_network(store.directed_graph(), strength="w"),
    "centrality": lambda: cc.BetweennessCentrality(n_sources=5).fit_transform(store.graph()),
    "dissimilarity": lambda: cc.CommuteTimeDistance().fit_transform(store.graph()),
    "communities": lambda: cc.Communities().fit(store.graph()),
    "search": a_search,
    "function step": lambda: FunctionTransformer(cc.as_network),
}


def load_and_list(data):
    named = set()

    class Lister(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}.{name}")
            return super().find_class(module, name)

    return Lister(io.BytesIO(data)).load(), named


@pytest.mark.parametrize("name", STORED)
def test_a_pickle_names_nothing_private(name):
    loaded, named = load_and_list(pickle.dumps(STORED[name]()))
    ours = {name for name in named if name.startswith("sklearn_ccembed")}
    assert ours and not [name for name in ours if "._" in name]
    assert load_and_list(pickle.dumps(loaded))[1] == named


@pytest.mark.parametrize("protocol", [0, 2, pickle.HIGHEST_PROTOCOL])
@pytest.mark.parametrize("name", ["map", "bridges", "function"])
def test_a_fit_comes_back_whole(name, protocol):
    fit = STORED[name]()
    again = pickle.loads(pickle.dumps(fit, protocol))
    np.testing.assert_array_equal(again.transform(store.grown()), fit.transform(store.grown()))
    assert again.layout_.explain() == fit.layout_.explain()
    assert (again.layout_.wedges, again.layout_.scale) == (fit.layout_.wedges, fit.layout_.scale)


@pytest.mark.parametrize("again", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_layout_stays_read_only(again):
    assert not again(a_map().layout_).positions.flags.writeable


def test_a_later_format_is_refused():
    network = cc.as_network(nx.path_graph(3))
    state = network.__getstate__()
    network.__setstate__(state)
    with pytest.raises(ValueError, match="has format 5. Upgrade"):
        network.__setstate__(state | {"_format": 5})
