"""
Centrality histograms
=====================

The paper's four histograms, with 50 bins. The peak near zero in CA-GrQc is its small components.
"""

import matplotlib.pyplot as plt

import sklearn_ccembed as cc
from sklearn_ccembed.datasets import fetch_ca_grqc, fetch_gnutella, fetch_london_tube

cases = {
    "Tube, betweenness": (fetch_london_tube(), cc.BetweennessCentrality()),
    "CA-GrQc, closeness": (fetch_ca_grqc(), cc.ClosenessCentrality()),
    "Gnutella-04, degree": (fetch_gnutella(4), cc.DegreeCentrality()),
    "Gnutella-24, degree": (fetch_gnutella(24), cc.DegreeCentrality()),
}
_, axes = plt.subplots(2, 2, figsize=(9, 6), layout="constrained")
for ax, (name, (network, measure)) in zip(axes.flat, cases.items()):
    values = measure.compute(network)
    ax.hist(values, bins=50, log=True)
    ax.set(title=name, ylabel="nodes")
    ax.locator_params(axis="x", nbins=5)
    print(f"{name}: {(values > values.max() / 2).sum():,} nodes pass half the maximum")
plt.show()
