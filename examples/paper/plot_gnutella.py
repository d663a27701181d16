"""
Two snapshots of Gnutella
=========================

CC-LLE by degree, on shared neighbours. The paper's runs took 1,684 s and 5,639 s.
"""

import copy
import time

import matplotlib.pyplot as plt
import numpy as np
from baselines import draw, paper_lle

from sklearn_ccembed import CentralityLLE
from sklearn_ccembed.datasets import fetch_gnutella

_, axes = plt.subplots(2, 2, figsize=(10, 10), layout="constrained")
for column, day in zip(axes.T, (4, 24)):
    network = fetch_gnutella(day)
    print(f"August {day}: median degree {np.median(network.adjacency.sum(axis=1)):g}")
    for ax, name, fit in zip(column, ("paper", "default"), (paper_lle(), CentralityLLE())):
        fit.set_params(centrality="degree", dissimilarity="shared_neighbors", random_state=0)
        fit.fit(network)  # The first fit may compile.
        fresh = copy.deepcopy(network)  # A copy has kept none of that fit's measures.
        start = time.perf_counter()
        positions = fit.fit_transform(fresh)
        title = f"August {day}, {name}, {time.perf_counter() - start:.2f} s"
        draw(ax, network, positions, fit, title, edges=False)
plt.show()
