"""
A feature table in a Pipeline
=============================

The estimators also take a table with one row for each sample, as t-SNE does. This tutorial draws
handwritten digits, tunes the picture with a grid search, places new rows in it, and compares it
with those of other learners. It needs the ``plot`` and ``tables`` extras.
"""

# %%
# Draw the table
# --------------
#
# Each row of scikit-learn's digits is an image of 8 by 8 pixels. We take 600 rows, and hold 200
# more back for later. :func:`~sklearn_ccembed.draw` joins each row to its 10 nearest rows, and
# draws the map of that graph. The known digits, ``y``, only colour the points.

import matplotlib.pyplot as plt
import numpy as np
from scipy.stats import spearmanr
from sklearn.datasets import load_digits
from sklearn.decomposition import PCA
from sklearn.manifold import TSNE, Isomap, trustworthiness
from sklearn.model_selection import GridSearchCV, train_test_split
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline

import sklearn_ccembed as cc

X, X_new, y, y_new = train_test_split(
    *load_digits(return_X_y=True), train_size=600, test_size=200, random_state=0
)
ax = cc.draw(X, color=y, cmap="tab10")

# %%
# The grey arcs mark the wedges, which are the clusters that the map found without seeing ``y``.
# They largely follow the digits, though the 1s fall into several. The number beside an arc is not
# a digit, but the number of the wedge's most central row. The rings show closeness, so the rows
# near the centre are those that lie nearest to all the others.
#
# Choose what the centre means
# ----------------------------
#
# With ``"density"``, a row is central if its nearest rows are very near. Typical digits then stand
# at the centre, and odd ones on the rim.

layout = cc.map_layout(X, "density")
ax = cc.plot_embedding(layout, color=y, cmap="tab10")

# %%
# The images themselves show what that means.

by_radius = np.argsort(layout.radii)
ends = {"Nearest the centre": by_radius[:10], "On the rim": by_radius[-10:]}
_, axes = plt.subplots(2, 1, figsize=(8, 2.4), layout="constrained")
for ax, (title, rows) in zip(axes, ends.items()):
    ax.imshow(np.hstack(X[rows].reshape(-1, 8, 8)), cmap="gray_r")
    ax.set_title(title)
    ax.set_axis_off()

# %%
# Tune a Pipeline
# ---------------
#
# :class:`~sklearn_ccembed.CentralityMap` is the estimator behind ``draw``. Here it follows PCA, and
# a grid search tries the settings of both steps. We are choosing one picture of these rows, so
# :class:`~sklearn_ccembed.WholeGraph` makes the search fit and score on all of them.
#
# The score is trustworthiness, which asks whether the rows that are drawn together are truly near
# each other. It needs no labels. :func:`~sklearn_ccembed.metrics.trustworthiness_scorer` would
# compare the picture with the input of the last step, which here changes with PCA's setting. So we
# write a scorer that compares every candidate with the same pixels.


def trust_in_pixels(pipeline, X, y=None):
    return trustworthiness(X, pipeline["map"].embedding_, n_neighbors=10)


pipeline = Pipeline(
    [
        ("pca", PCA(svd_solver="full")),
        ("map", cc.CentralityMap(centrality="density", random_state=0)),
    ]
)
grid = {"pca__n_components": [4, 30], "map__n_neighbors": [5, 15]}
search = GridSearchCV(pipeline, grid, cv=cc.WholeGraph(), scoring=trust_in_pixels).fit(X)
results = search.cv_results_
for settings, score in zip(results["params"], results["mean_test_score"]):
    print(f"{score:.3f}", settings)

# %%
# :func:`~sklearn_ccembed.plot_embedding` takes the search itself, and draws its best layout.
# Clusters with no gap in density between them share a wedge, so a wedge may hold several digits.

ax = cc.plot_embedding(search, color=y, cmap="tab10")

# %%
# Place new rows
# --------------
#
# ``transform`` puts each new row in the direction of its nearest fitted rows, and moves none of
# those. A classifier that sees only the two coordinates shows how well they land.

best = search.best_estimator_["map"]
xy = best.embedding_
xy_new = search.transform(X_new)
accuracy = KNeighborsClassifier().fit(xy, y).score(xy_new, y_new)

_, ax = plt.subplots(figsize=(6, 6), layout="constrained")
ax.scatter(*xy.T, c=y, cmap="tab10", s=12, alpha=0.3, linewidths=0)
ax.scatter(*xy_new.T, c=y_new, cmap="tab10", s=30, edgecolors="black", linewidths=0.6)
ax.set_title(f"The new rows are outlined. {accuracy:.0%} are classified correctly.")
ax.set_aspect("equal")
ax.set_axis_off()

# %%
# Compare it with other learners
# ------------------------------
#
# :func:`~sklearn_ccembed.metrics.compare` scores any learners on the same rows. It fits those that
# are estimators, and takes our tuned map as it stands.

learners = {
    "CentralityMap": xy,
    "t-SNE": TSNE(random_state=0),
    "Isomap": Isomap(n_neighbors=12),
    "PCA": PCA(2, svd_solver="full"),
}
table = cc.metrics.compare(X, learners, y)
print(table.drop(columns="seconds").round(2).to_string())

# %%
# Each title gives two scores. The first is trustworthiness. The second is the rank correlation
# between a row's density and its nearness to the densest row, which the map puts at the centre.

density = best.centrality_
_, axes = plt.subplots(2, 2, figsize=(9, 9), layout="constrained")
for ax, (name, trust) in zip(axes.flat, table["trustworthiness"].items()):
    points = np.array(table.attrs["positions"][name])
    distances = np.linalg.norm(points - points[density.argmax()], axis=1)
    radial = spearmanr(density, -distances).statistic
    ax.scatter(*points.T, c=y, cmap="tab10", s=12, linewidths=0)
    ax.set_title(f"{name}\ntrustworthiness {trust:.2f}, order of density {radial:.2f}")
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
plt.show()

# %%
# t-SNE keeps neighbours best, since it is free to put a row anywhere. The map gives up a little of
# that, and in return a row's distance from the centre tells how typical it is.
#
# Next, :doc:`/tables` and :doc:`/pipelines` describe tables and tuning in full, and
# :ref:`sphx_glr_auto_examples_usage_plot_manifold_learners.py` adds UMAP and PaCMAP.
