"""What the user asks of a picture or a page."""

from typing import NamedTuple, TypeAlias

from .._base.types import NodeValues
from .colors import ColorLike, ColorMapLike
from .names import LabelsLike

ColorSource: TypeAlias = ColorLike | NodeValues | None
SizeSource: TypeAlias = float | str | NodeValues | None

# Sizes in a Scene are in points, as drawn on a disc of this radius.
DISC_POINTS = 225.0


class Style(NamedTuple):
    """The arguments of plot_embedding, which describes them."""

    color: ColorSource = None
    size: SizeSource = None
    labels: LabelsLike = "auto"
    edges: bool | str = True
    rings: bool = True
    cmap: ColorMapLike = "viridis"
