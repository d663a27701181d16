"""
A search that finds a better picture
====================================

The pictures and the figures of :doc:`/pipelines`, which explains them in this order.
"""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

import sklearn_ccembed as cc
from sklearn_ccembed import metrics

network = cc.as_network(nx.les_miserables_graph())


def side_by_side(height=5.5):
    return plt.subplots(1, 2, figsize=(11, height), layout="constrained")[1]


def stress_and_crossings(model):
    positions = model.transform(network)
    return metrics.normalized_stress(network, positions), metrics.edge_crossings(network, positions)


# %%
# What each parameter does
# ------------------------
# Each line gives the mean over five seeds, and their range.

trials = [
    cc.CentralityMDS(),
    *(cc.CentralityMDS(radius=name) for name in ("rank", "exponential", "log", "fitted")),
    *(cc.CentralityMDS(smoothness=value) for value in (1, 10)),
    *(cc.CentralityMDS(tol=value) for value in (1e-2, 1e-6)),
    *(cc.CentralityLLE(n_hops=value) for value in (1, 2)),
]
for model in trials:
    name = repr(model)
    model.set_params(centrality="betweenness")
    fits = (model.set_params(random_state=seed).fit(network) for seed in range(5))
    stress, crossings = np.transpose([stress_and_crossings(fit) for fit in fits])
    print(
        f"{name:36} stress {stress.mean():.3f} ({np.ptp(stress):.3f}), "
        f"crossings {crossings.mean():4.0f} ({np.ptp(crossings):.0f})"
    )

# %%
# Before and after a search
# -------------------------

pipeline = make_pipeline(cc.BetweennessCentrality(), cc.CentralityMDS(random_state=0))
grid = {"centralitymds__radius": ["linear", "log", "fitted"]}
search = GridSearchCV(pipeline, grid, cv=cc.WholeGraph()).fit(network)
models = {"Before": pipeline.fit(network), "After": search.best_estimator_}

for ax, (name, model) in zip(side_by_side(), models.items()):
    cc.plot_embedding(model, ax, colorbar=False)
    stress, crossings = stress_and_crossings(model)
    ax.set_title(f"{name}: {model[-1].radius} rings\nstress {stress:.3f}, {crossings:,} crossings")
plt.show()

# %%
# Fewer crossings for a little stress
# -----------------------------------

grid = {
    "centralitymds__radius": ["linear", "fitted"],
    "centralitymds__smoothness": [0, 0.3, 1, 3, 10],
}
scoring = {"stress": metrics.normalized_stress_scorer, "crossings": metrics.edge_crossings_scorer}
refit = metrics.best_within("crossings", of="stress", share=0.1)
trade = GridSearchCV(pipeline, grid, cv=cc.WholeGraph(), scoring=scoring, refit=refit)
cc.plot_search(trade.fit(network))
plt.show()

# %%
# How far to trust the pictures
# -----------------------------

for ax, (name, model) in zip(side_by_side(height=4.5), models.items()):
    cc.plot_shepard(model, ax)
    ax.set_ylim(0, 5)
    ax.set_title(f"{name}: ring cost {metrics.ring_cost(model):.2f}")
plt.show()

# %%

cc.plot_embedding(search, color="stress")
plt.show()
