"""
Beside UMAP, t-SNE and other manifold learners
==============================================

Our three estimators on two feature tables, with UMAP, t-SNE, PaCMAP, Isomap and MDS. None is tuned,
but Isomap gets 12 neighbours for its default of 5, and MDS one start. The example needs
``pip install pandas umap-learn pacmap``. :func:`~sklearn_ccembed.metrics.compare` fits the learners
and gives the first three scores. Higher is better in every score but the last:

- *Accuracy*: how often the 10 nearest points in the picture give a row's class.
- *Trust*: whether those 10 are truly near (trustworthiness).
- *Spearman*: how well all distances in the picture rank as those in the table do.
- *Radial error*: the mean distance from the rings of closeness, over the outer radius, once the
  picture is centred on the most central row and scaled to fit. Only our estimators aim at it.
"""

import logging
import warnings

import matplotlib.pyplot as plt
import numpy as np
from pacmap import PaCMAP
from sklearn.datasets import load_digits, make_swiss_roll
from sklearn.manifold import MDS, TSNE, Isomap
from umap import UMAP

from sklearn_ccembed import CentralityLLE, CentralityMap, CentralityMDS
from sklearn_ccembed.metrics import compare, radial_error

N_ROWS = 1000
warnings.simplefilter("ignore", FutureWarning)
logging.getLogger("pacmap").setLevel(logging.ERROR)  # It remarks on every seed.


def make_learners():
    return {
        "CentralityMap": CentralityMap(random_state=0),
        "CentralityMDS": CentralityMDS(random_state=0),
        "CentralityLLE": CentralityLLE(random_state=0),
        "UMAP": UMAP(random_state=0, n_jobs=1),
        "t-SNE": TSNE(random_state=0),
        "PaCMAP": PaCMAP(random_state=0),
        "Isomap": Isomap(n_neighbors=12),
        "MDS": MDS(n_init=1, random_state=0),
    }


def show(title, X, classes, cmap):
    learners = make_learners()
    table = compare(X, learners, classes)
    print(table.round(3).to_string())
    closeness_rings = CentralityLLE().fit(X).radii_
    figure, axes = plt.subplots(2, 4, figsize=(13, 7.5), layout="constrained")
    figure.suptitle(title)
    for ax, (name, scores) in zip(axes.flat, table.iterrows()):
        points = np.array(table.attrs["positions"][name])
        if name.startswith("Centrality"):
            radii = learners[name].fit(X).radii_  # A map spaces its rings otherwise.
        else:
            radii = closeness_rings
            points -= points[radii.argmin()]
        off_rings = radial_error(radii, points, rescale=True)
        ax.scatter(*points.T, c=classes, cmap=cmap, s=6, linewidths=0)
        ax.set_title(
            f"{name}, {scores.seconds:.1f} s\n"
            f"accuracy {scores.accuracy:.3f}, trust {scores.trustworthiness:.3f}\n"
            f"Spearman {scores.spearman:.3f}, radial error {off_rings:.3f}",
            fontsize=9,
        )
        ax.set_aspect("equal", adjustable="datalim")
        ax.set_axis_off()


# %%
# Several of the learners compile at their first call. That is left out of the times.
digits, labels = load_digits(return_X_y=True)
for learner in make_learners().values():
    learner.fit_transform(digits[:200])

# %%
# Clusters
# --------
# UMAP, t-SNE and PaCMAP part the classes best, and t-SNE keeps the nearest rows best. Choose one of
# them if that is all you need. ``CentralityMap`` is one or two points of accuracy behind. It keeps
# the large distances as well as t-SNE and better than the other two, and a row's distance from the
# centre is its closeness. MDS keeps the distances best of all and mixes the classes, as Isomap and
# ``CentralityMDS`` do. ``CentralityLLE`` lies between them and the map.
show("Digits", digits[:N_ROWS], labels[:N_ROWS], "tab10")

# %%
# A sheet
# -------
# The classes are tenths of the roll's length. Isomap wins: it unrolls the sheet most evenly, in the
# least time. ``CentralityMap`` and ``CentralityMDS`` come close, though the second crowds the
# middle, and ``CentralityLLE`` pinches it. UMAP, t-SNE and PaCMAP show clumps or tears that are not
# in the data. MDS has the best Spearman only because it does not unroll the sheet.
roll, along = make_swiss_roll(N_ROWS, random_state=0)
tenths = np.digitize(along, np.quantile(along, np.linspace(0.1, 0.9, 9)))
show("Swiss roll", roll, tenths, "viridis")
plt.show()
