"""Rows and cells that programs leave in a table, and that must not pass for nodes."""

import re
import warnings
from collections.abc import Hashable

from ..._base.checks import list_some
from ..listing import FileFault, is_whole
from .advice import Unsettled, Way
from .edges import TOTAL
from .profiles import is_blank, is_quantity, respelled
from .rows import SHEET_ERROR, Row

_EXPONENT = re.compile(r"\d(\.\d+)?[eE]\+\d+")
# A spreadsheet keeps six digits of a number that has twelve or more.
_ROUNDED = re.compile(r"\d([.,]\d{1,5})?E\+(1[1-9]|[2-9]\d)")
SAMPLE_ROWS = 1000  # So many rows show what a column holds.
_FEW_NUMBERS = 3  # With no more numbered nodes than this, "NA" may be a name like any other.
# Up to this many words among numbered nodes, and this share of all, may be slips.
_MOST_SLIPS = 2
_SLIP_SHARE = 0.1
_KEEP_IT: list[Way] = [{"format": "edgelist"}]


def filled_cells(rows: list[list[str]], column: int) -> list[str]:
    return [cells[column] for cells in rows if len(cells) > column and cells[column]]


def are_quantities(cells: list[str]) -> bool:
    """Tell whether the cells hold numbers or times, and nothing else but gaps."""
    return {is_quantity(cell) for cell in cells if not is_blank(cell)} == {True}


def check_totals(rows: list[Row]) -> None:
    line, (label, *rest) = rows[-1]
    like_totals = TOTAL.fullmatch(label) and all(is_quantity(x) or is_blank(x) for x in rest)
    if like_totals and not any(label in cells for _, cells in rows[:-1]):
        cause = f"the last row, {list_some(rows[-1].cells)}, looks like totals. Remove it"
        raise Unsettled(cause, _KEEP_IT, line)


def check_not_metis(rows: list[Row]) -> None:
    """METIS counts nodes and edges in its first row, and then lists each edge from both ends."""
    top = rows[0].cells
    if not 2 <= len(top) <= 4 or not all(is_whole(cell) for cell in top[:2]):
        return
    n_nodes, n_edges = map(int, top[:2])
    if len(rows) > n_nodes + 1 or all(len(row.cells) in (2, len(top)) for row in rows):
        return
    sizes = {2 * n_edges}
    if len(top) > 2:  # Edges, nodes or both have weights.
        sizes = {per_edge * n_edges + extra for per_edge in (2, 4) for extra in (0, n_nodes)}
    if sum(len(row.cells) for row in rows[1:]) in sizes:
        raise FileFault("this is a METIS file, which is not read. Export it as CSV or GraphML")


def check_units(rows: list[Row]) -> None:
    """The row below the header must not be more of it: words over numbers, that never recur."""
    line, top = rows[0]
    words = {k: cell for k, cell in enumerate(top) if not is_blank(cell)}
    given = set(words.values())
    below = [cells for _, cells in rows[1:SAMPLE_ROWS]]
    over_numbers = not any(map(is_quantity, given)) and any(
        are_quantities(filled_cells(below, k)) for k in words
    )
    if not words or (over_numbers and all(given.isdisjoint(cells) for _, cells in rows[1:])):
        cause = f"the row below the header, {list_some(top)}, looks like units or a second header"
        raise Unsettled(f"{cause}. Remove it", _KEEP_IT, line)


def _is_spoilt_number(text: str) -> bool:
    return is_blank(text) or bool(_EXPONENT.fullmatch(text)) or text.lower() in ("inf", "infinity")


def are_numbered(labels: set[str]) -> bool:
    """Tell whether the nodes are numbers, so that a word such as "NA" among them names none."""
    given = {respelled(label) for label in labels if not is_blank(label)}
    return len(given) > _FEW_NUMBERS and all(map(str.isdigit, given))


def check_labels(nodes: list[Hashable], rows: list[Row]) -> None:
    """No node is an error, or a rounded id. Among numbers, none is "NaN" or has an exponent."""
    texts = [node for node in nodes if isinstance(node, str) and not node.isdigit()]
    odd = [x for x in texts if SHEET_ERROR.fullmatch(x) or _ROUNDED.fullmatch(x)]
    if len(nodes) - len(texts) > _FEW_NUMBERS and all(map(_is_spoilt_number, texts)):
        odd = texts
    if odd:
        raise Unsettled(
            f"a node's name must not be a missing value, a spreadsheet's error or a number that "
            f"it has rounded, but these are: {list_some(odd)}. Correct them, or remove their rows",
            _KEEP_IT,
            next((line for line, cells in rows if odd[0] in cells), None),
        )
    if texts and len(texts) <= min(_MOST_SLIPS, _SLIP_SHARE * len(nodes)):
        warnings.warn(
            f"The nodes are numbers, but for {list_some(texts)}, so all are read as text. If that "
            "is a slip, correct it.",
            stacklevel=6,
        )
