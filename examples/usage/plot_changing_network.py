"""
A network that changes
======================

A network grows by preferential attachment. Fresh fits may swap or turn branches from one state
to the next; in a sequence each colour keeps its direction.
``write_html(fits, "growth.html")`` would play it.
"""

import matplotlib.pyplot as plt
import networkx as nx

from sklearn_ccembed import CentralityMDS, embed_sequence, plot_embedding

whole = nx.barabasi_albert_graph(90, 1, seed=3)
graphs = [whole.subgraph(range(n)) for n in (60, 70, 80, 90)]
branch = {node: [*nx.shortest_path(whole, 0, node), 0][1] % 10 for node in whole}

rows = {
    "fresh": [CentralityMDS(random_state=0).fit(graph) for graph in graphs],
    "sequence": embed_sequence(CentralityMDS(random_state=0), graphs),
}
_, axes = plt.subplots(2, 4, figsize=(12, 6.5), layout="constrained")
for row, (name, fits) in zip(axes, rows.items()):
    for ax, fit in zip(row, fits):
        plot_embedding(fit, ax, color=branch, labels=False, colorbar=False)
        ax.set_title(f"{name}, {len(fit.nodes_)} nodes, stress {fit.stress_:.3f}", fontsize=9)
plt.show()
