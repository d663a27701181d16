"""
Maps of the paper's networks
============================

Co-authors have communities, Gnutella has none, and the tube is drawn by its lines.
"""

import matplotlib.pyplot as plt

from sklearn_ccembed import datasets, draw

draw(datasets.fetch_ca_grqc(), "betweenness")

# %%
draw(datasets.fetch_gnutella(4), "pagerank")

# %%
draw(datasets.fetch_london_tube(), "closeness", edge_color="line")
plt.show()
