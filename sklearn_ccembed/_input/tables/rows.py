"""Delimited text and worksheets, as rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..listing import FileFault, Options
from .advice import Unsettled
from .headings import endpoint_columns, paired_columns
from .numbers import is_number
from .profiles import FEW_ROWS

SPACES = " "
_DELIMITERS = ("\t", ";", ",", "|", SPACES)
_SAMPLE = 200
_WORD = re.compile(r'"((?:[^"]|"")*)"(?=[ \t]|$)|(\{.*\}$|[^ \t]+)')
_NUMBERS = re.compile(r"[0-9][-+.0-9 \t]*")
SHEET_ERROR = re.compile(r"#(N/A|(REF|DIV/0|VALUE|NUM|NULL|SPILL|CALC)!|NAME\?)")
PLAIN_COMMENT = re.compile(r"(#|%|//)([ \t#%/]|$)")


class Row(NamedTuple):
    line: int
    cells: list[str]  # Stripped, and without empty cells at the end.


class Table(NamedTuple):
    rows: list[Row]
    delimiter: str | None


def columns_of_rows(rows: list[Row], width: int) -> list[list[str]]:
    """The first columns, with empty cells where a row is short."""
    return [[cells[k] if k < len(cells) else "" for _, cells in rows] for k in range(width)]


def split_words(line: str) -> list[str]:
    """Split at blanks, keeping together what stands in double quotes or, at the end, in braces."""
    if '"' not in line and "{" not in line:
        return [word for word in line.replace("\t", " ").split(" ") if word]
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line.rstrip())]


def text_table(text: str, options: Options, named: Sequence[str] = ()) -> Table:
    """named are the columns that the user asks for, which may show a comment to be the header."""
    if text.startswith("```"):  # Copied from Markdown, with its fence.
        text = re.sub(r"(?m)^```\w*$", "", text)
    lines = text.split("\n")
    first = options.skip_rows
    delimiter = options.delimiter
    if first < len(lines) and (declared := re.fullmatch(r'"?sep=(.)"?[,;\t]*', lines[first])):
        first += 1
        delimiter = delimiter or declared[1]
    marks = (
        ("#", "%", "//") if options.comments is None else tuple(filter(None, [options.comments]))
    )
    if delimiter is None:
        content = (x for x in islice(lines, first, None) if x.strip())
        sample = list(islice((x for x in content if not x.lstrip().startswith(marks)), _SAMPLE))
        delimiter = _find_delimiter(sample or [x for x in lines[first : first + _SAMPLE] if x])
    if options.format == "adjlist" and delimiter == SPACES and "#" in marks:
        # networkx ends a line at any "#". Unless comments are named, "#ai" may be a hashtag.
        comment = re.compile(r"(?<=\S)[ \t]*#.*" if options.comments else r"(?<=\S)[ \t]+#(\s.*|$)")
        lines = [line if '"' in line else comment.sub("", line) for line in lines]
    skipped: list[tuple[int, str]] = []
    rows = list(_split(lines, first, delimiter, marks, skipped))
    if delimiter == "\t":
        rows = _with_blanks_as_tabs(rows)
    may_hide_header = options.comments is None and options.header is not False
    if may_hide_header and (header := _header_in(skipped, rows, delimiter, named)):
        rows = [header, *rows]
        skipped = [(number, line) for number, line in skipped if number > header.line]
    if options.comments is None:
        rows = _weigh_comments(rows, skipped, delimiter)
    if options.header is not False and _lacks_corner(rows, lines):
        rows[0] = Row(rows[0].line, ["", *rows[0].cells])
    return Table(rows, delimiter)


def _lacks_corner(rows: list[Row], lines: list[str]) -> bool:
    """R's write.table names each row, in quotes or from 1 on, and has no heading for the names."""
    body = rows[1:_SAMPLE]
    if not body or not all(len(row.cells) == len(rows[0].cells) + 1 > 2 for row in body):
        return False
    labels = [row.cells[0] for row in body]
    quoted = all(lines[row.line - 1].startswith('"') for row in rows[:_SAMPLE])
    numbered = len(body) >= FEW_ROWS and labels == [str(k + 1) for k in range(len(body))]
    # Edges from each numbered node are numbered too, but their weights are no nodes.
    ends_follow = len({row.cells[1] for row in body} & {row.cells[2] for row in body}) > 1
    named = not any(cell[:1].isdigit() for cell in rows[0].cells)
    unquoted = numbered and named and ends_follow
    # Rows of numbers, each after its name, are no edges.
    counts = not any(map(is_number, labels)) and all(
        is_number(cell) for row in body for cell in row.cells[1:]
    )
    is_grid = counts and named and len(rows[0].cells) > 2
    return len(set(labels)) == len(labels) and (quoted or unquoted or is_grid)


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return split_words(line)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]


def _find_delimiter(sample: list[str]) -> str:
    """The first delimiter that cuts nearly as many lines in two or more as any other does."""
    # What stands in quotes or brackets parts nothing.
    sample = [re.sub(r'"[^"]*"|\[[^][]*\]', "x", line[:10_000]) for line in sample]
    scores = {
        delimiter: sum(len(_cells(line.strip(" "), delimiter)) > 1 for line in sample)
        for delimiter in _DELIMITERS
    }
    # Names hold blanks all the time, and titles do too: any other delimiter goes first.
    scores[SPACES] = (scores[SPACES] + 1) // 2
    best = max(_DELIMITERS, key=scores.__getitem__)
    if best == ",":
        with_decimals = re.compile(r"\s*[^\s,]+\s+[^\s,]+(\s+[-+]?\d+(,\d+)?)+\s*")
        if all(with_decimals.fullmatch(line[:1000]) for line in sample if "," in line):
            return SPACES
    # Numbers parted by blanks and tabs alike, as in KONECT files.
    if best == "\t" and all(re.fullmatch(r"[-+.\de]+([ \t][-+.\de]+)+\s*", x) for x in sample):
        return SPACES
    return best


def _split(
    lines: list[str],
    first: int,
    delimiter: str,
    marks: tuple[str, ...],
    skipped: list[tuple[int, str]],
) -> Iterator[Row]:
    numbered = enumerate(islice(lines, first, None), first + 1)
    for number, line in numbered:
        if line.lstrip().startswith(marks) and not SHEET_ERROR.match(line):
            skipped.append((number, line.strip()))
            continue
        if delimiter == SPACES and _NUMBERS.fullmatch(line):  # As in the largest files.
            yield Row(number, line.split())
            continue
        if delimiter == SPACES:
            cells = split_words(line)
            if "#" in marks and "#" in cells[2:]:
                cells = cells[: cells.index("#", 2)]
            if '"' in line and any(w.startswith('"') and w.count('"') == 1 for w in cells):
                raise FileFault("a quote is opened but not closed", number)
        elif '"' in line:
            cells = _quoted_cells(line, numbered, delimiter, number)
        else:
            cells = line.split(delimiter)
        if row := trimmed(number, cells):
            yield row


def _with_blanks_as_tabs(rows: list[Row]) -> list[Row]:
    """Mend lines where someone typed a blank for the tab, if no name in the file holds a blank."""
    first = next((k for k, row in enumerate(rows) if len(row.cells) > 1), len(rows))
    odd = [k for k in range(first, len(rows)) if len(rows[k].cells) == 1]
    if odd and not any(" " in "".join(cells) for _, cells in rows[first + 1 :] if cells[1:]):
        for k in odd:
            words = split_words(rows[k].cells[0])
            if len(words) == len(rows[first].cells):
                rows[k] = Row(rows[k].line, words)
    return rows


def _quoted_cells(
    line: str, following: Iterator[tuple[int, str]], delimiter: str, number: int
) -> list[str]:
    def record() -> Iterator[str]:
        # Blanks after a closing quote are padding, which the strict reader would refuse.
        yield re.sub(f'(?<=[^"{delimiter} ]") +(?=[{delimiter}]|$)', "", line) + "\n"
        yield from (text + "\n" for _, text in following)

    try:
        return next(csv.reader(record(), delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise FileFault(
            f"a quoted cell is not closed properly ({error}). A quote inside one is doubled", number
        ) from error


def trimmed(number: int, cells: list[str]) -> Row | None:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, cells) if cells else None


def _uncommented(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in _cells(line.lstrip("#%/ \t"), delimiter)]


def _header_in(
    skipped: list[tuple[int, str]], rows: list[Row], delimiter: str, named: Sequence[str]
) -> Row | None:
    """The comment above the rows that has the named columns, or that pairs numbered ends."""
    if not rows:
        return None
    wanted = {name.lower() for name in named}
    top = rows[0].cells
    # Columns without a header have these names too.
    by_place = all(name == "weight" or name.isdigit() for name in wanted)
    is_sought = not by_place and not wanted <= {cell.lower() for cell in top}
    above = [(number, line) for number, line in skipped if number < rows[0].line]
    for number, line in reversed(above):
        bare = _uncommented(line, delimiter)
        for cells in (bare, [cell.strip() for cell in _cells(line, delimiter)]):
            if len(cells) < len(top) or not wanted <= {cell.lower() for cell in cells}:
                continue
            fits = len(cells) == len(top)
            if is_sought and (fits or delimiter != SPACES):
                return Row(number, cells)
            heads_numbers = fits and top[0].isdigit() and not PLAIN_COMMENT.match(line)
            are_names = len(cells) > 2 and not any(map(is_number, cells))
            if heads_numbers and are_names and paired_columns(cells):
                return Row(number, cells)
    return None


def _weigh_comments(rows: list[Row], skipped: list[tuple[int, str]], delimiter: str) -> list[Row]:
    """Take a header out of a comment, and refuse comments that may be rows, such as hashtags."""
    widths = Counter(len(row.cells) for row in rows[:_SAMPLE])
    numbered = bool(rows) and all(row.cells[0].isdigit() for row in rows[1:_SAMPLE] or rows)
    for number, line in skipped:
        cells = _uncommented(line, delimiter)
        if len(cells) < 2 or (rows and len(cells) not in widths):
            continue
        is_above = bool(rows) and number < rows[0].line
        is_doubtful = not PLAIN_COMMENT.match(line) and not numbered
        heads_pairs = is_above and is_doubtful and len(cells) > 2 and paired_columns(cells)
        if endpoint_columns(cells) or heads_pairs:
            if is_above and not endpoint_columns(rows[0].cells):
                rows = [Row(number, cells), *rows]
        elif is_doubtful:
            raise Unsettled(
                f"{line[:60]!r} could be a comment, or a row whose first name starts with "
                f"{line[0]!r}",
                [{"comments": line[0]}, {"comments": ""}],
                number,
            )
    return rows
