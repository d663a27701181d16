"""
Run times
=========

From graph to coordinates, by closeness, with compiling left out. CA-GrQc is cut to its largest
component, since Brandes and Pich's layout needs a connected graph.
"""

import copy
import time

import matplotlib.pyplot as plt
import networkx as nx
from baselines import flexible_radial, largest_component, paper_lle, paper_mds

import sklearn_ccembed as cc
from sklearn_ccembed.datasets import fetch_ca_grqc, fetch_london_tube

networks = {
    "karate": cc.as_network(nx.karate_club_graph()),
    "tube": fetch_london_tube(),
    "CA-GrQc": largest_component(fetch_ca_grqc()),
}


def brandes_and_pich(network: cc.Network) -> None:
    closeness = cc.ClosenessCentrality().compute(network)
    diameter = cc.ShortestPathDistance().compute(network, [closeness.argmin()]).max()
    flexible_radial(network, cc.LinearRadius().fit_transform(closeness, diameter=diameter))


methods = {
    "CC-MDS, paper": paper_mds().fit,
    "CC-LLE, paper": paper_lle().fit,
    "Brandes and Pich": brandes_and_pich,
    "CentralityMDS": cc.CentralityMDS(random_state=0).fit,
    "CentralityLLE": cc.CentralityLLE(random_state=0).fit,
}
_, ax = plt.subplots(layout="constrained")
for name, method in methods.items():
    seconds = {}
    for key, network in 2 * list(networks.items()):
        fresh = copy.deepcopy(network)  # A copy has kept no measures of earlier fits.
        start = time.perf_counter()
        method(fresh)
        seconds[key] = time.perf_counter() - start
    ax.semilogy(list(seconds), list(seconds.values()), "o-", label=name)
    print(f"{name}:", ", ".join(f"{key} {value:.3f} s" for key, value in seconds.items()))
ax.set_ylabel("seconds")
ax.legend()
plt.show()
