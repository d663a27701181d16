from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D


def outline(text):
    """The upright box round a slanted name on the rim is mostly empty."""
    slant = text.get_rotation()
    x, y = Text.get_window_extent(text).corners().mean(axis=0)
    text.set_rotation(0)
    width, height = Text.get_window_extent(text).size
    text.set_rotation(slant)
    to_place = Affine2D().translate(-0.5, -0.5).scale(width, height).rotate_deg(slant)
    return Path.unit_rectangle().transformed(to_place.translate(x, y))
