"""
One parameter at a time
=======================

The pictures of :doc:`/parameters`, which explains them in this order.
"""

from typing import Any

import matplotlib.pyplot as plt
import networkx as nx

import sklearn_ccembed as cc

graph = nx.les_miserables_graph()
for number, members in enumerate(nx.community.louvain_communities(graph, seed=0)):
    nx.set_node_attributes(graph, dict.fromkeys(members, number), "community")


def compare(cls: type, name: str, values: list[Any], color: Any = None, **fixed: Any) -> None:
    figure = plt.figure(figsize=(3.4 * len(values), 3.8), layout="constrained")
    for k, value in enumerate(values, 1):
        fit = cls(random_state=0, **fixed, **{name: value}).fit(graph)
        flat = fit.n_components == 2
        ax = figure.add_subplot(1, len(values), k, projection=None if flat else "3d")
        cc.plot_embedding(fit, ax, color=color, labels=False, colorbar=False)
        ax.set_title(f"{name}={value!r}\nstress {fit.stress_:.3f}", fontsize=9)
    plt.show()


focus = cc.FocusCentrality("Cosette")
compare(cc.CentralityMDS, "centrality", ["closeness", "betweenness", "core_number", focus])
radii = ["linear", "exponential", "rank", "fitted", cc.LinearRadius(inner=1)]
compare(cc.CentralityMDS, "radius", radii, centrality="degree")
names = ["shortest_path", "commute_time", "shared_neighbors", "adjacency"]
compare(cc.CentralityMDS, "dissimilarity", names)

compare(cc.CentralityMDS, "groups", [None, "community"], color="community")
compare(cc.CentralityMDS, "min_separation", [None, 0.05, 0.09], centrality="betweenness")
compare(cc.CentralityLLE, "n_components", [2, 3])

compare(cc.CentralityMDS, "smoothness", [0, 1, 10, 100])
compare(cc.CentralityMDS, "weight_power", [0, 1, 2, 4])
compare(cc.CentralityMDS, "untangle", [False, True])
compare(cc.CentralityMDS, "rescale", [True, False], radius=cc.LinearRadius(outer=6))
compare(cc.CentralityMDS, "constraint", ["sphere", "ball"], centrality="betweenness")
compare(cc.CentralityMDS, "center", [False, True], smoothness=100)
compare(cc.CentralityMDS, "n_pivots", [3, 10, 40], solver="pivot")
compare(cc.CentralityMDS, "n_init", [1, 10], init="random")
compare(cc.CentralityMDS, "max_iter", [1, 5, 100], init="random", tol=0, untangle=False)

compare(cc.CentralityLLE, "n_hops", [1, 2, 3])
compare(cc.CentralityLLE, "reg", [1e-4, 0.1, 1])
compare(cc.CentralityLLE, "spread", [True, False])
