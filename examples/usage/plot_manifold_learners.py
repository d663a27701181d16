"""
Beside scikit-learn's manifold learners
=======================================

Both estimators on two feature tables, with MDS, Isomap, LLE, spectral embedding and t-SNE. Radial
error is the mean distance from the rings of closeness, once a layout is centred on the most central
row and scaled to fit. The others do not aim at it, and ours pay for it in the other figures.
"""

import time
import warnings

import matplotlib.pyplot as plt
from sklearn import manifold
from sklearn.datasets import load_digits, make_s_curve
from sklearn.model_selection import GridSearchCV

from sklearn_ccembed import CentralityLLE, CentralityMDS, WholeGraph
from sklearn_ccembed.metrics import normalized_stress, radial_error

warnings.simplefilter("ignore", FutureWarning)
digits, labels = load_digits(return_X_y=True)

# %%
# ``score`` is minus the stress. To tune for neighbourhoods instead, score on trustworthiness.
search = GridSearchCV(
    CentralityMDS(random_state=0),
    {"smoothness": [0, 10, 50, 250]},
    cv=WholeGraph(),
    scoring=lambda fit, X, y=None: manifold.trustworthiness(X, fit.transform(X)),
).fit(digits)
print(search.best_params_, search.cv_results_["mean_test_score"].round(3))

# %%
learners = {
    "CentralityMDS": CentralityMDS(random_state=0),
    f"CentralityMDS, λ = {search.best_params_['smoothness']}": search.best_estimator_,
    "CentralityLLE": CentralityLLE(random_state=0),
    "MDS": manifold.MDS(n_init=1, random_state=0),
    "Isomap": manifold.Isomap(n_neighbors=10),
    "LLE": manifold.LocallyLinearEmbedding(n_neighbors=10, random_state=0),
    "Spectral": manifold.SpectralEmbedding(n_neighbors=10, random_state=0),
    "t-SNE": manifold.TSNE(random_state=0),
}
tables = {
    "Digits": (digits, labels, "tab10"),
    "S-curve": (*make_s_curve(1000, random_state=0), None),
}
for title, (X, colors, cmap) in tables.items():
    radii = CentralityLLE().fit(X).radii_
    figure, axes = plt.subplots(2, 4, figsize=(13, 7.5), layout="constrained")
    figure.suptitle(title)
    for ax, (name, learner) in zip(axes.flat, learners.items()):
        start = time.perf_counter()
        points = learner.fit_transform(X)
        seconds = time.perf_counter() - start
        centred = points - points[radii.argmin()]
        figures = (
            f"stress {normalized_stress(X, points):.3f}, "
            f"trustworthiness {manifold.trustworthiness(X, points):.3f}",
            f"radial error {radial_error(radii, centred, rescale=True):.3f}",
            f"{seconds:.2f} s",
        )
        print(f"{title:8} {name:24}", *figures, sep="  ")
        ax.scatter(*points.T, c=colors, cmap=cmap, s=5, linewidths=0)
        ax.set_title("{}\n{}\n{}, {}".format(name, *figures), fontsize=9)
        ax.set_aspect("equal", adjustable="datalim")
        ax.set_axis_off()
plt.show()
