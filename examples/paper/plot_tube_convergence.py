"""
The tube: cost by sweep
=======================

How far the cost still is above its value after 600 sweeps. The paper reports convergence after
about 150 sweeps, and after 30 with λ = 10,000.
"""

import matplotlib.pyplot as plt
import numpy as np
from baselines import hop_radius, paper_mds

from sklearn_ccembed import CentralityMDS
from sklearn_ccembed.datasets import fetch_london_tube

tube = fetch_london_tube()
paper = dict(dissimilarity="commute_time", radius=hop_radius(tube))
estimators = {
    "paper, λ = 0": paper_mds(**paper),
    "paper, λ = 10,000": paper_mds(smoothness=10_000, **paper),
    "default, after its start": CentralityMDS(random_state=0),
}
_, ax = plt.subplots(layout="constrained")
for name, fit in estimators.items():
    losses = fit.set_params(centrality="betweenness", max_iter=600, tol=0).fit(tube).loss_curve_
    excess = losses[:300] / losses[-1] - 1
    ax.semilogy(np.arange(1, 301), np.maximum(excess, 1e-9), label=name)
    within, rise = np.argmax(losses < 1.001 * losses[-1]) + 1, np.diff(losses).max() / losses[-1]
    print(f"{name}: within 0.1% after {within} sweeps; the largest relative step up is {rise:.0e}")
ax.set(xlabel="sweep", ylabel="cost above the final cost, as a share of it")
ax.legend()
plt.show()
