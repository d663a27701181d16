"""Store what users can store. Run with a released package on the path, by test_promises.py."""

import pickle
import sys
from pathlib import Path

import cloudpickle
import networkx as nx
import numpy as np
from sklearn.datasets import load_iris
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc


def graph():
    result = nx.relabel_nodes(
        nx.karate_club_graph(), {0: "=Mr. Hi", 33: "John A."} | {k: f"m{k}" for k in range(1, 33)}
    )
    nx.set_node_attributes(result, {"m1": True, "m2": False}, "paid")
    return result


def grown():
    return nx.Graph([*graph().edges, ("m5", "newcomer")])


def tables():
    X = load_iris().data
    return X[::2], X[1::2]


def directed_graph():
    result = nx.DiGraph(nx.gnp_random_graph(40, 0.1, seed=0, directed=True))
    nx.set_edge_attributes(result, {edge: 1 + sum(edge) % 3 for edge in result.edges}, "w")
    return result


def store_maps(folder):
    """What format 2 added: Layouts, Communities, directed Networks and maps."""
    directed = cc.as_network(directed_graph(), strength="w")
    random = nx.gnm_random_graph(300, 900, seed=0)
    layouts = {
        "communities": cc.map_layout(graph(), "degree"),
        "clubs": cc.map_layout(graph(), "betweenness", groups="club"),
        "chance": cc.map_layout(random, "degree"),
        "forced": cc.map_layout(random, "degree", groups="communities"),
        "directed": cc.map_layout(directed, "pagerank", groups=None),
    }
    fit = cc.CentralityMDS(radius="auto", groups=cc.Communities(), random_state=0).fit(graph())
    stored = {
        "layouts": layouts,
        "frames": {name: layout.to_frame().to_dict("list") for name, layout in layouts.items()},
        "clusterer": cc.Communities(resolution=1.2).fit(graph()),
        "directed": directed,
        "ranked": cc.PageRankCentrality(directed=True).fit_transform(directed),
        "fit": (fit, fit.layout_),
    }
    (folder / "maps.pickle").write_bytes(pickle.dumps(stored))
    for name, layout in layouts.items():
        for suffix in ("graphml", "gexf"):
            cc.write_layout(layout, folder / f"{name}.{suffix}")


def sheet():
    return np.random.default_rng(0).random((400, 2))


def periods():
    edges = [(a, b, {"year": 2018 + (a + b) % 2}) for a, b in nx.karate_club_graph().edges]
    return cc.split_by_time(nx.Graph(edges), "year")


def store_format_3(folder):
    """What format 3 added: CentralityMap, resampling, bridges, periods and maps of tables."""
    table, new_rows = tables()
    resampled = cc.ResampledCentrality("degree", n_resamples=20, random_state=0)
    settings = {
        "map": ({}, graph(), grown()),
        "resampled": ({"centrality": resampled}, graph(), graph()),
        "bridges": ({"centrality": "participation"}, graph(), grown()),
        "function": ({"radius": np.cos, "groups": "club"}, graph(), grown()),
        "table": ({"centrality": "density"}, table, new_rows),
        "sheet": ({}, sheet(), sheet()[:9] + 0.01),
    }
    fits = {}
    for name, (parameters, old, new) in settings.items():
        fit = cc.CentralityMap(random_state=0, **parameters).fit(old)
        fits[name] = fit, new, fit.transform(new), fit.layout_, fit.layout_.explain()
    states = cc.embed_sequence(cc.CentralityMap(centrality="degree", random_state=0), periods())
    stored = {
        "fits": fits,
        "states": [(state, state.layout_) for state in states],
        "resampled": resampled.fit(graph()),
        "sampled": cc.BetweennessCentrality(n_sources=5).fit_transform(graph()),
        "rings": cc.LogRadius().fit([1, 2, 40]),
        "parts": (states[0].layout_.scale, states[0].layout_.wedges),
        "methods": cloudpickle.dumps((states[0].transform, resampled.transform)),
    }
    (folder / "format_3.pickle").write_bytes(pickle.dumps(stored))
    for suffix in ("graphml", "gexf"):
        for name in ("resampled", "table"):
            cc.write_layout(fits[name][0], folder / f"{name}.{suffix}")


def main(folder):
    network, (table, new_rows) = cc.as_network(graph(), strength="weight"), tables()
    steps = cc.BetweennessCentrality(), cc.CommuteTimeDistance(), cc.CentralityMDS(random_state=0)
    fits = {"pipeline": (make_pipeline(*steps).fit(network), grown())}
    for cls in (cc.CentralityMDS, cc.CentralityLLE):
        fit = cls(centrality="degree", radius="exponential", groups="club", random_state=0)
        fits[f"{cls.__name__} graph"] = fit.fit(network), grown()
        fits[f"{cls.__name__} table"] = cls(random_state=0).fit(table), new_rows
    stored = {name: (fit, fit.transform(X)) for name, (fit, X) in fits.items()}
    stored["network"] = cc.as_network(graph(), length="weight")
    stored["measured"] = cc.ShortestPathDistance().transform(steps[0].transform(network))
    stored["solid"] = cc.CentralityLLE(3).fit(stored["network"])
    (folder / "stored.pickle").write_bytes(pickle.dumps(stored))
    for suffix in ("csv", "graphml", "gexf"):
        cc.write_layout(fits["CentralityMDS graph"][0], folder / f"flat.{suffix}")
        cc.write_layout(stored["solid"], folder / f"solid.{suffix}")
    if hasattr(cc, "map_layout"):
        store_maps(folder)
    if hasattr(cc, "CentralityMap"):
        store_format_3(folder)
    print(cc.__file__)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
