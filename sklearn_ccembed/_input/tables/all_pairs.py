"""Tables that list every pair of nodes, with a column that marks the edges."""

import re
import warnings
from collections.abc import Hashable

import numpy as np

from ..._base.checks import list_some
from ..._base.text import plural
from ..._network.build import Parts, Request
from .advice import Unsettled
from .profiles import (
    EDGE_WORDS,
    FEW_ROWS,
    NEARLY_ALL,
    Cells,
    Profile,
    cell_text,
    is_blank,
    is_no_edge,
    is_quantity,
    no_edges,
)

_EDGE = EDGE_WORDS | {"1", "1.0"}
_MOST_SLIPS = 2  # A column with more words than this among its numbers marks no edges.
_FEW_PAIRS = 3  # Fewer pairs than this, or no more rows, are all there are by chance.
_CODE = re.compile(r"-?\d(\.0)?")


def marked_edges(parts: Parts, request: Request) -> Parts:
    """Where every pair is listed, and one column plainly marks the edges, keep only those."""
    columns = parts.edge_attributes
    if request.kind or not columns or not _lists_every_pair(parts):
        return parts
    _warn_of_dotted_names(parts.nodes)
    is_loop = parts.ends[:, 0] == parts.ends[:, 1]
    markers = [name for name in columns if _could_mark_edges(name, columns[name], is_loop)]
    if not markers:
        return parts
    if len(markers) > 1 and request.columns is None:
        cause = f"every pair is listed, and each of {list_some(markers)} could say which are edges"
        raise Unsettled(cause, [{"strength": name} for name in markers[:FEW_ROWS]])
    name = markers[0]
    absent = no_edges(columns[name])
    rows = f"{plural(int(absent.sum()), 'row')} where {name!r} says no edge"
    # Beside a measurement of every pair, a column of 0, 1, 2, ... may as well be a code.
    given = _given(columns[name]) - _EDGE
    is_code = bool(given) and all(map(_CODE.fullmatch, given))
    measurements = (_is_measurement(Profile(columns[other])) for other in columns if other != name)
    if len(markers) > 1 or (is_code and any(measurements)):
        warnings.warn(
            f"Every pair is listed, and all rows are kept as edges. To leave out the {rows}, set "
            f"strength={name!r} (--strength).",
            stacklevel=2,
        )
        return parts
    warnings.warn(
        f"Every pair is listed: left out {rows}. To keep them, set format='edgelist' (--format "
        "edgelist) for a file, or leave that column out of a table in memory.",
        stacklevel=2,
    )
    return parts.with_edges(np.flatnonzero(~absent))


def _is_measurement(column: Profile) -> bool:
    """Numbers that vary, but for a few slips, and that neither count the rows nor date them."""
    mostly_numbers = 2 * sum(map(is_quantity, column.values)) > len(column.values) > 1
    dates = column.like_time or (column.is_measure and not column.numeric)
    return mostly_numbers and not dates and not column.rises


def _lists_every_pair(parts: Parts) -> bool:
    """Tell whether nearly every source is listed with nearly every target, one way or the other."""
    sources, targets = parts.ends.T.astype(np.int64)
    n = len(parts.nodes)
    # One misspelt name must not hide it, so the count leaves out nodes that are listed only once.
    usual = (np.bincount(parts.ends.ravel(), minlength=n) > 1)[parts.ends].all(axis=1)
    left = np.unique(sources[usual])
    right = np.unique(targets[usual])
    both = len(np.intersect1d(left, right))
    possible = len(left) * len(right) - both * (both + 1) // 2
    least = max(NEARLY_ALL * possible, _FEW_PAIRS)
    if min(len(left), len(right)) < 2 or len(sources) < max(least, _FEW_PAIRS + 1):
        return False
    keys = np.minimum(sources, targets) * n + np.maximum(sources, targets)
    pairs = keys[usual & (sources != targets)]
    return 2 * len(pairs) >= len(sources) and len(np.unique(pairs)) >= least


def _warn_of_dotted_names(nodes: list[Hashable]) -> None:
    """R rewrites the names of a matrix's columns, but not those of its rows."""
    names = {node for node in nodes if isinstance(node, str)}
    dotted = {name: re.sub(r"[^\w.]", ".", re.sub(r"^(?=\d)", "X", name)) for name in names}
    if twins := sorted(pair for pair in dotted.items() if pair[0] != pair[1] in names):
        warnings.warn(
            f"These names look alike, but are read as two nodes each: {list_some(twins, 3)}. If R "
            "changed them, read the matrix there with check.names=FALSE.",
            stacklevel=2,
        )


def _given(cells: Cells) -> set[str]:
    return {text for text in {cell_text(cell).lower() for cell in cells} if not is_no_edge(text)}


def _could_mark_edges(name: Hashable, cells: Cells, is_loop: np.ndarray) -> bool:
    """Tell whether a column could say which pairs are edges. Refuse one that nearly could."""
    absent = no_edges(cells)
    if not absent[~is_loop].any() or absent.all():
        return False
    given = _given(cells)
    odd = {x for x in given - _EDGE if not x.lstrip("+-.")[:1].isdigit()}
    if absent.sum() == 1:  # One 0 among many numbers is where a count starts, and a blank is a gap.
        return not odd and len(given) <= 2 and not is_blank(cell_text(cells[int(absent.argmax())]))
    if 0 < len(odd) <= _MOST_SLIPS and odd != given:
        raise Unsettled(
            f"every pair of nodes is listed, and {name!r} seems to say which are edges, but it "
            f"holds {list_some(sorted(odd))}. Correct that",
            [{"format": "edgelist"}],
        )
    return not odd
