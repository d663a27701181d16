"""
The tube: smoothness
====================

The penalty on long edges at the paper's four values of λ: above with its algorithm, below with our
defaults. Untangling is off, to show the penalty alone.
"""

import matplotlib.pyplot as plt
from baselines import draw, hop_radius, paper_mds

from sklearn_ccembed import CentralityMDS
from sklearn_ccembed.datasets import fetch_london_tube

tube = fetch_london_tube()
estimators = {
    "paper": paper_mds(dissimilarity="commute_time", radius=hop_radius(tube)),
    "default": CentralityMDS(untangle=False, random_state=0),
}
_, axes = plt.subplots(2, 4, figsize=(13, 7), layout="constrained")
for row, (name, fit) in zip(axes, estimators.items()):
    for ax, smoothness in zip(row, (0, 1, 100, 10_000)):
        fit.set_params(centrality="betweenness", smoothness=smoothness)
        draw(ax, tube, fit.fit_transform(tube), fit, f"{name}, λ = {smoothness:,}")
plt.show()
