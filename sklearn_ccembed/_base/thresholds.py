"""The thresholds that decide between kinds of picture, each with its reason.

Those that only set how hard a solver works are in ``_fit/budgets.py``.
"""

# Whether communities are real. ``_graph/structure.py`` defines the figures, and
# ``_graph/description.py`` says why less than the whole cost need be repaid.

# Communities are real if they repay 1 - SMALL_GRAPH_ALLOWANCE / sqrt(nodes) of their cost. Those
# of random graphs repay up to 0.85 at a thousand nodes, but only about 0.5 at thirty.
SMALL_GRAPH_ALLOWANCE = 1.8
# They must always repay this much, since tiny random graphs vary widely. The karate club has 0.74.
LEAST_REPAID = 0.7
# Elongation is the mean path length over that of a random graph. Below the first value a graph is
# a small world, and no mesh. From the second on, its boundaries need a clear contrast. Between
# them the need rises evenly from none, since social networks reach 1.3 with a contrast of 2.5.
SMALL_WORLD_ELONGATION = 1.15
LONG_ELONGATION = 1.8
# Lattices and roads have a contrast of 1 to 2, the nearest neighbours of evenly spread points 3 to
# 4, and rings of cliques 5 or more.
CLEAR_CONTRAST = 4.4
# A mesh has no hubs. The spread of its degrees is at most the first share of their mean, as for
# railways and points in a plane. The need falls to none at the second, which power grids pass.
MOST_MESH_VARIATION = 0.5
HUB_VARIATION = 0.65
# Where shortcuts are left out, the seams of a rewired ring lattice have a contrast of 1.5 to 3.4.
CLEAR_SEAM_CONTRAST = 3.5
# A network without real communities is called a tree if more than this share of its linked nodes
# lie on branches, where one edge cuts them off. Railways and power grids have a third to 0.45.
MOST_ON_BRANCHES = 0.5
# A component is sizeable if it has this many nodes, and this share of those of the largest.
LEAST_COMPONENT_NODES = 6
LEAST_COMPONENT_SHARE = 0.1
# Sizeable components are groups if they hold more than this share of the linked nodes. The
# fragments of a sparse random graph come in all sizes, and the sizeable ones hold up to 0.6.
LEAST_IN_SIZEABLE_COMPONENTS = 0.8
# Real communities at resolution 1 give way to others only if those save this many more nats, both
# in all and for each node. Less would merge the well-known groups of small social networks.
CLEARLY_BETTER_NATS = 60.0
CLEARLY_BETTER_NATS_PER_NODE = 0.15
# A table has clusters if gaps part more than this share of its rows from the largest. Fewer are the
# outliers of one cloud. ``_graph/gaps.py`` says what a gap is.
LEAST_SHARE_PARTED = 0.03

# Wedges

# In a smaller network every node is named, and wedges would only cost room.
LEAST_NODES_FOR_WEDGES = 12
# No more names fit round the rim, and no more colours can be told apart.
MOST_WEDGES = 20
# With a smaller share of the nodes, a community's wedge would be too thin for its name.
SMALL_COMMUNITY_SHARE = 0.01
# Linked small communities join their neighbours until they hold no more than this share of the
# nodes, so that the grey wedge does not hide a large part of a connected network.
MOST_IN_SMALL_COMMUNITIES = 0.08

# So many nodes stand in a map's ranking, and none of them in the grey wedge.
N_RANKED = 10
# So many of the most central nodes can have the largest markers, and get room to be told apart.
N_LEADERS = 30
# A largest component that holds the leaders is what the map is about. All others together then
# count for at most this share of the nodes.
MOST_MINOR_SHARE = 0.12

# The solver

# Up to this many nodes stress is cheap. Past it, a small world is a blur either way, and LLE is
# quicker.
MOST_NODES_FOR_STRESS = 2000
# A small world of N nodes is about log2(N) steps deep, or less. Meshes, roads and railways are more
# than this many times as deep, and have a shape that is worth keeping.
THIN_DEPTH = 2
# Among fewer rows, most pairs are neighbours, and neighbour embedding would pull all onto one ray.
LEAST_ROWS_FOR_EMBEDDING = 25

# Edges

# Self-loops are drawn up to this many nodes. Among more they would cover their neighbours.
MOST_NODES_FOR_LOOPS = 100
# Straight edges are a hairball once they add up to this many outer radii,
MOST_INK = 450
# and each is crossed more than this often.
MOST_CROSSINGS_PER_EDGE = 4
# Wedges whose modularity is below this hold hardly more edges than chance would put in them.
# Arbitrary groups have about 0, and the weak communities of a food web nearly 0.2.
LEAST_WEDGE_MODULARITY = 0.1
# A network is dense if more than this share of its pairs of nodes are tied. Bundles would give it
# limbs, and a backbone would hide most of it. Journals, food webs and nervous systems have 0.05 to
# 0.25, and air routes, co-authors and the characters of a novel less than 0.01.
DENSE_SHARE_OF_PAIRS = 0.02
# Without wedges, more edges than this shade the disc evenly, and take far longer than a backbone.
MOST_SHADED_EDGES = 6000
# A network is light if it has no more than this many edges for each node, and in all. Its straight
# edges can be followed, whereas bundles or a backbone would make it look like a tree.
MOST_LIGHT_EDGES_PER_NODE = 3
MOST_LIGHT_EDGES = 6000
# More edges than this take too long to bundle, and are thinned first.
MOST_BUNDLED_EDGES = 200_000
# A backbone keeps about one edge for each node, so thinning a sparser network would gain little.
LEAST_EDGES_PER_NODE_TO_THIN = 1.5
