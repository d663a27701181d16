"""
A model's score as the radius
=============================

UMAP and t-SNE keep neighbours better than we do, but in their pictures a point's place says nothing
about a model. Here the distance from the centre is a score of your choice. This tutorial draws an
anomaly score and a classifier's confidence, each beside UMAP. It needs ``pip install umap-learn``.
"""

# %%
# Anomalies among new rows
# ------------------------
#
# We fit a map to images of the digits 0 to 4. Its ``centrality`` is a model that scores how usual a
# row is. The map clones that model and fits it to the same rows. Higher scores lie nearer the
# centre.

import warnings

import matplotlib.pyplot as plt
import numpy as np
from sklearn.datasets import load_digits
from sklearn.frozen import FrozenEstimator
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import train_test_split
from sklearn.neighbors import LocalOutlierFactor
from umap import UMAP

import sklearn_ccembed as cc

warnings.simplefilter("ignore", FutureWarning)  # UMAP announces new defaults.

X, y = load_digits(return_X_y=True)
X = X / 16
known, usual = train_test_split(X[y < 5], test_size=80, random_state=0)
strange = X[y >= 5][:40]

detector = LocalOutlierFactor(novelty=True)
model = cc.CentralityMap(centrality=detector, radius="linear", random_state=0).fit(known)

# %%
# Now 80 new images of those digits arrive, and 40 of the digits 5 to 9, which the map has never
# seen. ``transform`` scores each new row, and puts it on the ring of that score. A row that is
# stranger than any fitted one goes on the rim. We colour both pictures by the same score.

new = np.vstack((usual, strange))
is_strange = np.arange(len(new)) >= len(usual)
scores = detector.fit(known).score_samples(new)
umap = UMAP(random_state=0, n_jobs=1).fit(known)
colours = {
    "vmin": model.centrality_.min(),
    "vmax": model.centrality_.max(),
    "ec": "black",
    "lw": 0.4,
}

figure, axes = plt.subplots(1, 2, figsize=(12, 6), layout="constrained")
for ax, learner in zip(axes, (model, umap)):
    ax.scatter(*learner.embedding_.T, s=8, color="lightgrey", label="fitted")
    points = learner.transform(new)
    for rows, marker, label in (
        (~is_strange, "o", "new, 0 to 4"),
        (is_strange, "^", "new, 5 to 9"),
    ):
        dots = ax.scatter(*points[rows].T, c=scores[rows], marker=marker, label=label, **colours)
    ax.set(title=type(learner).__name__, aspect="equal")
    ax.set_axis_off()
axes[0].add_patch(plt.Circle((0, 0), 1, fill=False, color="grey", ls=":", zorder=0))
figure.colorbar(dots, ax=axes, shrink=0.6, extend="min", label="how usual the row is")
legend = figure.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=3)
for handle in legend.legend_handles[1:]:
    handle.set(array=None, facecolor="white")

# %%
# In the map, the strange digits lie far out, in the direction of the digit that they resemble most.
# UMAP puts most of them inside that digit's cluster, where only their colour gives them away.
#
# A classifier's doubts
# ---------------------
#
# Of a classifier, the map takes the largest probability, so sure rows lie at the centre and
# doubtful ones near the rim. A model is too sure of the rows that it learnt from, so we fit it to
# one half of the digits and draw the other. ``FrozenEstimator`` keeps the map from fitting it
# again.

X_train, X_test, y_train, y_test = train_test_split(X, y, test_size=0.5, random_state=0)
classifier = LogisticRegression(max_iter=1000).fit(X_train, y_train)
predicted = classifier.predict(X_test)
is_wrong = predicted != y_test

doubts = cc.map_layout(X_test, FrozenEstimator(classifier), groups=predicted, radius="linear")
figure, axes = plt.subplots(1, 2, figsize=(13, 6.5), layout="constrained")
cc.plot_embedding(doubts, axes[0], color="centrality", size=14)
points = UMAP(random_state=0, n_jobs=1).fit_transform(X_test)
axes[1].scatter(*points.T, c=doubts.centrality, s=14, lw=0)
axes[1].set(title="UMAP", aspect="equal")
axes[1].set_axis_off()
for ax, positions in zip(axes, (doubts.positions, points)):
    ax.scatter(*positions[is_wrong].T, s=70, fc="none", ec="red", zorder=5, label="wrong")
axes[1].legend(loc="lower left")
plt.show()

# %%
# Each wedge holds the rows that the classifier takes for one digit, and its mistakes are circled.
# Most lie in the outer half, so the picture shows which rows to check first, and which digits are
# in doubt. In UMAP the same mistakes lie within and between the clusters.
#
# A function or a DataFrame's column can be the score too: see :doc:`/scores`.
