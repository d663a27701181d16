"""Names along the rim stay over their arcs, and only those in a crowded stretch are cut."""

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from sklearn_ccembed._drawing.captions import Arc
from sklearn_ccembed._drawing.picture.placing import Crowd, Room
from sklearn_ccembed._drawing.picture.rim import write_along_rim

RADIUS = 100
# Each arc has room for about half of its name.
CROWD = [(k / 4, (k + 1) / 4, f"{letter}bcdefghijkl") for k, letter in enumerate("ABCDE", 4)]


def write(wedges):
    """The texts, the angles at which each starts and stops, and the names that were cut."""
    figure = Figure(dpi=72)
    renderer = FigureCanvasAgg(figure).get_renderer()
    ax = figure.add_subplot()
    arcs = [Arc(start, stop, np.ones(4), name, 0, None) for start, stop, name in wedges]
    labels = [ax.annotate("", (0, 0), fontsize=6) for _ in arcs]
    frame = np.array([0.0, 0, 300, 300])
    room = Room(frame, np.empty((0, 3)), Crowd(np.empty((0, 2)), frame))
    places, cut = write_along_rim(labels, arcs, np.full(2, 150), RADIUS, room, renderer)
    angles = [np.arctan2(place.box[1] - 150, place.box[0] - 150) for place in places]
    ends = []
    for label, angle in zip(labels, angles):
        label.set_rotation(0)
        half = label.get_window_extent(renderer).width / (2 * RADIUS)
        ends.append((angle - half, angle + half))
    return [label.get_text() for label in labels], ends, cut


def test_a_name_far_from_the_crowded_stretch_stays_whole():
    texts, _, cut = write([*CROWD, (4, 4.2, "Cardiomyopathy")])
    assert texts[-1] == "Cardiomyopathy"
    assert cut
    assert "Cardiomyopathy" not in cut


def test_names_in_a_crowded_stretch_stay_by_their_arcs():
    _, ends, _ = write(CROWD)
    for (first, last), (start, stop, _) in zip(ends, CROWD):
        assert min(last, stop) - max(first, start) > (stop - start) / 4
