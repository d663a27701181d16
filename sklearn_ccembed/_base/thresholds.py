"""The thresholds that decide between kinds of picture, each with its reason.

Those that judge communities are in ``_graph/communities``, and those that choose the edges in
``_result/edges.py``. Those that only set how hard a solver works are in ``_fit/budgets.py``.
"""

# A table has clusters if gaps part more than this share of its rows from the largest. Fewer are the
# outliers of one cloud. ``communities/gaps.py`` says what a gap is.
LEAST_SHARE_PARTED = 0.03

# Wedges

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
