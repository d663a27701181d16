"""
The radius maps
===============

The paper names two maps from centrality to radius, a line and an exponential. With a skewed
centrality such as betweenness both leave most nodes near the rim; ranks spread them out.
"""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

from sklearn_ccembed import CentralityMDS, plot_embedding

graph = nx.les_miserables_graph()
_, axes = plt.subplots(2, 3, figsize=(11, 6), height_ratios=[1, 2], layout="constrained")
for (top, bottom), radius in zip(axes.T, ("linear", "exponential", "rank")):
    fit = CentralityMDS(centrality="betweenness", radius=radius, random_state=0).fit(graph)
    order = np.argsort(fit.centrality_)
    top.plot(fit.centrality_[order], fit.radii_[order], ".-")
    top.set(title=radius, xlabel="betweenness", ylabel="radius")
    plot_embedding(fit, bottom, labels=False, colorbar=False)
plt.show()
