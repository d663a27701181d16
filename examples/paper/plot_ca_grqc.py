"""
The co-authors of CA-GrQc
=========================

All 5,242 authors by closeness, on shortest paths and without edges, as in the paper. The outer ring
holds the 354 small components.
"""

import matplotlib.pyplot as plt
from baselines import draw, paper_lle, paper_mds

from sklearn_ccembed import CentralityLLE, CentralityMDS
from sklearn_ccembed.datasets import fetch_ca_grqc

network = fetch_ca_grqc()
estimators = {
    "CC-MDS, paper": paper_mds(max_iter=30),
    "CC-LLE, paper": paper_lle(),
    "CentralityMDS": CentralityMDS(random_state=0),
    "CentralityLLE": CentralityLLE(random_state=0),
}
_, axes = plt.subplots(2, 2, figsize=(10, 10), layout="constrained")
for ax, (name, fit) in zip(axes.flat, estimators.items()):
    draw(ax, network, fit.fit_transform(network), fit, name, edges=False)
plt.show()
