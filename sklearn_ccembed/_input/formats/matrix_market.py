"""Matrix Market: sparse entries by their coordinates, or a dense matrix column by column."""

import math
import re
from collections.abc import Hashable, Iterator, Sequence

from ..._base.checks import list_some
from ..listing import FileFault, Listing, check_declared_nodes, count_of, is_digits, option
from ..tables.edges import apart

_FIELDS = ("pattern", "integer", "real", "double", "unsigned-integer")

_Line = tuple[int, list[str]]  # A line's number, and its words.


def read_matrix_market(text: str, listing: Listing) -> None:
    """Read a square matrix, or one of two modes. Nodes are numbered from 1, as in the file."""
    layout, field, symmetry = _banner(text)
    is_sparse = layout == "coordinate"
    two_modes = listing.request.bipartite and symmetry == "general"
    lines = _content_lines(text)
    line, size = _size_line(text, lines, is_sparse, two_modes)
    n_rows = count_of(size[0], "nodes", line)
    n_columns = count_of(size[1], "nodes", line)
    check_declared_nodes(n_rows + n_columns if two_modes else n_rows, two_modes, line)
    if is_sparse:
        expected = count_of(size[2], "entries", line)
    else:
        expected = _n_dense_values(n_rows, n_columns, symmetry)
        lines = _with_places(lines, n_rows, n_columns, symmetry)

    sources, targets = _add_nodes(n_rows, n_columns, two_modes, listing)
    listing.is_matrix = symmetry == "general"
    listing.default_weight = 1
    found = 0
    for found, (line, words) in enumerate(lines, 1):
        row, column, value = _entry(words, (n_rows, n_columns), field, line)
        if found > expected:
            raise FileFault(f"{expected} entries are declared, but more follow", line)
        if value:
            attributes = {"weight": value} if words[2:] else {}
            listing.add_edge(sources[row - 1], targets[column - 1], attributes, line)
    if found < expected:
        raise FileFault(f"{expected} entries are declared, but the file ends after {found}", line)
    if not listing.is_matrix:  # Only one triangle is stored.
        listing.mutual = list(range(listing.n_edges))


def _banner(text: str) -> list[str]:
    """The layout, the field and the symmetry, from the first line."""
    words = text.lstrip()[:200].partition("\n")[0].lower().split()
    if len(words) != 5 or words[0].lstrip("%") != "matrixmarket" or words[1] != "matrix":
        raise FileFault(
            "the first line must be like '%%MatrixMarket matrix coordinate real general'", 1
        )
    layout, field = words[2:4]
    if layout not in ("coordinate", "array") or field not in _FIELDS:
        raise FileFault(f"a matrix of the kind '{layout} {field}' cannot be read as a network", 1)
    # Some collections write "unsymmetric" or "asymmetric" for the format's own word.
    symmetry = re.sub("^(un|a|non-?)symmetric$", "general", words[4])
    return [layout, field, symmetry]


def _content_lines(text: str) -> Iterator[_Line]:
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if words and not words[0].startswith("%"):
            yield number, words


def _size_line(text: str, lines: Iterator[_Line], is_sparse: bool, two_modes: bool) -> _Line:
    """The numbers of rows and of columns, and for a sparse matrix that of entries."""
    in_comment = _size_in_comment(text) if is_sparse else None
    line, size = in_comment or next(lines, (1, []))
    n_words = 3 if is_sparse else 2
    if len(size) != n_words or (size[0] != size[1] and not two_modes):
        raise FileFault(
            f"the size must be that of a square matrix, but is {list_some(size)}. For one mode by "
            f"another, set {option('bipartite', 'True')}",
            line,
        )
    return line, size


def _size_in_comment(text: str) -> _Line | None:
    """Network Repository puts the size in the last comment. The entries must then agree."""
    head = re.match(r"\s*+(%[^\n]*+\s*+)*+", text)
    comments = head[0].rstrip().split("\n") if head else [""]
    size = comments[-1].lstrip("% ").split()
    if len(size) != 3 or not all(map(is_digits, size)):
        return None
    if size[0] != size[1]:  # The number of entries comes first.
        size = [*size[1:], size[0]]
    n_entries = sum(1 for _ in _content_lines(text))
    if size[2] != str(n_entries):
        return None
    return len(comments), size


def _n_dense_values(n_rows: int, n_columns: int, symmetry: str) -> int:
    if symmetry == "general":
        return n_rows * n_columns
    if symmetry == "skew-symmetric":  # The diagonal is zero, and is left out.
        return n_rows * (n_rows - 1) // 2
    return n_rows * (n_rows + 1) // 2


def _with_places(
    lines: Iterator[_Line], n_rows: int, n_columns: int, symmetry: str
) -> Iterator[_Line]:
    """Put the row and column before each value of a dense matrix, which comes by columns."""
    first_row = {"general": -n_columns, "skew-symmetric": 1}.get(symmetry, 0)  # From the diagonal.
    places = (
        (row, column)
        for column in range(1, n_columns + 1)
        for row in range(max(1, column + first_row), n_rows + 1)
    )
    for line, words in lines:
        row, column = next(places, (1, 1))  # The caller reports a value too many.
        yield line, [str(row), str(column), *words]


def _add_nodes(
    n_rows: int, n_columns: int, two_modes: bool, listing: Listing
) -> tuple[Sequence[Hashable], Sequence[Hashable]]:
    """List the nodes, and return the labels of the rows and those of the columns."""
    listing.labels_are_text = False
    numbers = range(1, n_rows + 1)
    if not two_modes:
        listing.rows = dict(zip(numbers, range(n_rows)))
        return numbers, numbers
    sources, targets = apart(numbers, range(1, n_columns + 1))
    listing.rows = {node: row for row, node in enumerate(sources + targets)}
    listing.set_modes(n_rows)
    return sources, targets


def _entry(
    words: list[str], shape: tuple[int, int], field: str, line: int
) -> tuple[int, int, float]:
    try:
        row = int(words[0])
        column = int(words[1])
        value = 1.0
        if words[2:] or field != "pattern":
            value = float(re.sub("[dD]", "e", words[2]))  # Fortran writes exponents with a D.
        is_inside = 0 < row <= shape[0] and 0 < column <= shape[1]
        if is_inside and len(words) <= 3 and not math.isnan(value):
            return row, column, value
    except (ValueError, IndexError):
        pass
    rule = f"an entry is a row and a column from 1 to {shape[0]}"
    if field != "pattern":
        rule += " and a number"
    raise FileFault(f"{rule}, not {list_some(words)}", line)
