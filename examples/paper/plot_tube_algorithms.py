"""
The tube: four algorithms, three centralities
=============================================

The first four rows are the paper's figure: its two algorithms on commute times, Brandes and Pich's
radial layout, and a spring embedding. The last two are our defaults.
"""

import matplotlib.pyplot as plt
from baselines import draw, flexible_radial, hop_radius, paper_lle, paper_mds, spring

from sklearn_ccembed import CentralityLLE, CentralityMDS
from sklearn_ccembed.datasets import fetch_london_tube

tube = fetch_london_tube()
paper = dict(dissimilarity="commute_time", radius=hop_radius(tube))
_, axes = plt.subplots(6, 3, figsize=(11, 20), layout="constrained")
for column, centrality in zip(axes.T, ("betweenness", "closeness", "degree")):
    ours = CentralityMDS(centrality=centrality, random_state=0).fit(tube)
    layouts = {
        "CC-MDS, paper": paper_mds(centrality=centrality, **paper).fit_transform(tube),
        "CC-LLE, paper": paper_lle(centrality=centrality, **paper).fit_transform(tube),
        "Brandes and Pich": flexible_radial(tube, ours.radii_),
        "Spring": spring(tube),
        "CentralityMDS": ours.embedding_,
        "CentralityLLE": CentralityLLE(centrality=centrality, random_state=0).fit_transform(tube),
    }
    for ax, (name, positions) in zip(column, layouts.items()):
        draw(ax, tube, positions, ours, f"{name}, {centrality}")
plt.show()
