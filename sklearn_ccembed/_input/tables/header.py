"""Which rows of a table are titles, and whether the next is a header."""

import re
import warnings
from collections import Counter
from itertools import chain

import numpy as np

from ..._base.checks import list_some
from ..._base.text import n_leading_alike
from ..listing import Listing
from .advice import Unsettled
from .headings import endpoint_columns, names_a_date, names_a_key, paired_columns
from .leftovers import SAMPLE_ROWS, are_quantities, filled_cells
from .numbers import is_number, without_unit
from .profiles import MARKS, Profile, is_blank, is_quantity
from .roles import is_gap, reads_as_number
from .rows import SPACES, Row

_TITLE_ROWS = 10  # A header that names the ends is looked for in so many rows.
_SAMPLE_COLUMNS = 50
_USUAL_ROWS = 10  # So many rows show what is usual, and so what is unusual in the first.
_USUAL_SHARE = 0.97  # Then two names that both lack it come once in a thousand files.
_CLASS_SIZE = 5  # Values that each come this often are classes.
# Fewer numbers than these often rise in equal steps, or rise at all, by chance.
_MIN_EQUAL_STEPS = 3
_MIN_RISING = 6


def without_margin(rows: list[Row]) -> list[Row]:
    """Drop empty columns on the left."""
    while rows and not any(row.cells[0] for row in rows):
        rows = [Row(line, cells[1:]) for line, cells in rows]
    return rows


def without_titles(rows: list[Row]) -> list[Row]:
    """Drop the leading rows that hold one cell, unless that is all there is."""
    start = next((k for k, row in enumerate(rows) if len(list(filter(None, row.cells))) > 1), 0)
    return without_margin(rows[start:])


def split_header(
    rows: list[Row], listing: Listing, delimiter: str | None
) -> tuple[list[str], list[Row]]:
    """The header, which is empty if there is none, and the rows below it."""
    has_header = listing.options.header
    columns = listing.request.columns
    for k, (_, cells) in enumerate(rows[:_TITLE_ROWS] if has_header is not False else ()):
        if _names_ends(cells, columns) and _fits(cells, rows[k + 1 : k + 2]):
            above = [row for row in rows[:k] if len(row.cells) == len(cells) and all(row.cells)]
            if above and delimiter != SPACES:
                title = f"was taken for a title: {list_some(above[0].cells)}"
                warnings.warn(f"Line {above[0].line}, above the header, {title}.", stacklevel=5)
            return cells, rows[k + 1 :]
    body = without_titles(rows)
    if not (_is_header(body) if has_header is None else has_header):
        # With no header below it, a single word may as well be half an edge.
        titles = rows[: len(rows) - len(body)]
        return [], body if all(" " in "".join(row.cells) for row in titles) else rows
    line, header = body[0]
    if columns is None and not _fits(header, body[1:2]):
        cause = f"the header, {list_some(header)}, does not fit the rows below it"
        raise Unsettled(cause, [{"skip_rows": line}], line)
    return header, body[1:]


def heads_features(rows: list[Row]) -> bool:
    """A feature table's header has text above a number, or numbers that name the columns."""
    top = rows[0].cells
    below = [row.cells for row in rows[1:SAMPLE_ROWS]]
    counted = [cell for cell in top if cell]
    if len(counted) > 2 and counted == [str(number) for number in range(len(counted))]:
        return True
    words = [k for k, cell in enumerate(top) if not (_is_amount(cell) or is_gap(cell))]
    if any(_is_amount(cell) for k in words for cell in filled_cells(below[:_USUAL_ROWS], k)):
        return True
    labels = filled_cells(below, 0)
    are_names = len(set(labels)) == len(below) > 1 and not any(map(is_number, labels))
    if are_names and (not top[0] or names_a_key(top[0])):
        return True  # The corner of a table, above its labels.
    # Years, doses or wavelengths form a series, and the measurements below them do not.
    for is_series in (_are_years, _are_evenly_spaced, _are_rising):
        if is_series(_numbers_in(top)):
            n_alike = sum(is_series(_numbers_in(cells)) for cells in below)
            if not n_alike and (below or is_series is _are_years):
                return True
    return False


def _is_amount(cell: str) -> bool:
    return is_number(without_unit(cell)[0])


def _numbers_in(cells: list[str]) -> np.ndarray:
    plain = (cell.replace(",", ".") for cell in cells if is_number(cell))
    return np.array([float(cell) for cell in plain if reads_as_number(cell)])


def _is_monotonic(numbers: np.ndarray) -> bool:
    steps = np.diff(numbers)
    return len(steps) > 0 and bool(np.all(steps > 0) or np.all(steps < 0))


def _are_years(numbers: np.ndarray) -> bool:
    return _is_monotonic(numbers) and all(names_a_date(f"{number:g}") for number in numbers)


def _are_evenly_spaced(numbers: np.ndarray) -> bool:
    """In equal steps, or by equal factors."""
    if len(numbers) < _MIN_EQUAL_STEPS or not _is_monotonic(numbers):
        return False
    by_factors = numbers.min() > 0 and np.allclose(np.diff(np.log(numbers), 2), 0)
    return bool(by_factors or np.allclose(np.diff(numbers, 2), 0))


def _are_rising(numbers: np.ndarray) -> bool:
    return len(numbers) >= _MIN_RISING and _is_monotonic(numbers)


def _fits(header: list[str], rows: list[Row]) -> bool:
    return all(len(header) >= len(row.cells) for row in rows) or bool(endpoint_columns(header))


def _names_ends(cells: list[str], columns: tuple[str | int, str | int] | None) -> bool:
    if columns is not None and all(isinstance(c, str) for c in columns):
        return {str(c).lower() for c in columns} <= {cell.lower() for cell in cells}
    return endpoint_columns(cells) is not None


def _is_header(rows: list[Row]) -> bool:
    """Tell whether the first row is unlike those below it. The surest sign comes first."""
    line, top = rows[0]
    below = [row.cells for row in rows[1:]]
    sample = below[:SAMPLE_ROWS]
    places = range(min(len(top), _SAMPLE_COLUMNS))
    columns = [filled_cells(sample, k) for k in places]
    nodes = {cell for cells in below for cell in cells[:2]}
    if len(top) < 2 or top[-1].startswith("{"):
        return False
    if top == [str(k) for k in range(len(top))] and below:
        # Either what pandas writes for columns without names, or the edge from 0 to 1.
        return not any(map(is_number, nodes))
    if not top[0] and all(columns) and len(set(columns[0])) == len(sample):
        return True  # The corner of a table, above its labels.
    if any(map(is_quantity, top)):
        return _names_events(top, columns)
    # Words over numbers are a header, unless they are nodes.
    over_numbers = [k for k in places if are_quantities(columns[k]) and not is_blank(top[k])]
    if nodes & set(top[:2]):
        return any(k > 1 for k in over_numbers)
    if over_numbers or not top[0]:
        return True
    values = set(chain.from_iterable(below))
    if values & set(top):
        return False
    if below and (names_a_key(top[0]) or _names_a_pair(top, values) or _is_unusual(top, columns)):
        return True
    if _names_events(top, columns):
        return True
    cause = f"the first row, {list_some(top)}, could be a header or an edge"
    raise Unsettled(cause, [{"header": True}, {"header": False}], line)


def _names_events(top: list[str], columns: list[list[str]]) -> bool:
    """Events are named by words, numbers or dates, over a body that never has such values."""
    if len(top) < 3 or len(columns[0]) < 2:
        return False
    marks = set(MARKS)
    for column in map(Profile, filter(None, columns[1:])):
        if not (column.values <= MARKS or column.worded_marks):
            return _has_dates_over_counts(top, columns)
        marks |= column.values
    return marks.isdisjoint(top)


def _has_dates_over_counts(top: list[str], columns: list[list[str]]) -> bool:
    """Over counts a header takes years or dates, and a first cell that is no node."""
    has_corner = not is_quantity(top[0]) and top[0] not in columns[0]
    last = [cell for cells in columns[-2:] for cell in cells]
    over_counts = are_quantities(last) and not any(map(names_a_date, last))
    return has_corner and all(map(names_a_date, top[-2:])) and over_counts


def _names_a_pair(top: list[str], values: set[str]) -> bool:
    """Names such as "user1" and "user2" are a header, unless the nodes are named that way too."""
    pairs = [(top[i].lower(), top[j].lower()) for i, j in paired_columns(top)]
    stems = [pair[0][: n_leading_alike(pair)] for pair in pairs]
    return any(not stem or not any(x.lower().startswith(stem) for x in values) for stem in stems)


def _is_unusual(top: list[str], columns: list[list[str]]) -> bool:
    # An edge does not lack what nearly every other name has: a digit, or a capital.
    names = columns[0] + columns[1]
    lacked = [mark for mark in (r"\d", r"^[A-Z]") if not any(re.search(mark, x) for x in top)]
    n_marked = max((sum(bool(re.search(mark, x)) for x in names) for mark in lacked), default=0)
    lacks_mark = n_marked >= _USUAL_SHARE * len(names)
    # A column of a few classes, each of which comes often, has none that comes only at its top.
    classes = [Counter(cells) for cells in columns[2:] if len(cells) >= _USUAL_ROWS]
    is_own_class = any(min(counts.values()) >= _CLASS_SIZE for counts in classes)
    return is_own_class or (lacks_mark and len(columns[0]) >= _USUAL_ROWS)
