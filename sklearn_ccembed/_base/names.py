"""The words that options take. The command lists them without importing what they stand for."""

CENTRALITY_NAMES = (
    "degree", "closeness", "betweenness", "harmonic", "eigenvector", "pagerank", "markov",
    "core_number", "in_degree", "out_degree", "authority", "hub", "katz", "density", "bridge",
    "participation", "effective_size",
)  # fmt: skip
DISSIMILARITY_NAMES = ("shortest_path", "commute_time", "shared_neighbors", "adjacency")
RADIUS_NAMES = ("linear", "exponential", "rank", "log", "auto", "fitted")
FORMATS = (
    "edgelist", "matrix", "adjlist", "graphml", "gexf", "xgmml", "gml", "pajek", "mtx", "sif",
    "dot", "gdf", "dl", "json", "cyjs", "cx",
)  # fmt: skip
REPEATS = ("closest", "sum", "mean", "count")
MISSING = ("auto", "drop", "median", "refuse")
PARTS = ("ranking", "legend", "ties", "caption")
STYLES = ("map", "plain")
EDGE_STYLES = ("auto", "straight", "bundled", "backbone")
THEME_NAMES = ("light", "dark")
