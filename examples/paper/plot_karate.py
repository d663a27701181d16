"""
The karate club
===============

Zachary's 34 club members by betweenness: the paper's two algorithms, and our defaults.
"""

import matplotlib.pyplot as plt
import networkx as nx
from baselines import draw, paper_lle, paper_mds

from sklearn_ccembed import CentralityLLE, CentralityMDS, as_network

network = as_network(nx.karate_club_graph())
estimators = {
    "CC-MDS, paper": paper_mds(),
    "CC-LLE, paper": paper_lle(),
    "CentralityMDS": CentralityMDS(random_state=0),
    "CentralityLLE": CentralityLLE(random_state=0),
}
_, axes = plt.subplots(2, 2, figsize=(8, 8), layout="constrained")
for ax, (name, fit) in zip(axes.flat, estimators.items()):
    draw(ax, network, fit.set_params(centrality="betweenness").fit_transform(network), fit, name)
plt.show()
