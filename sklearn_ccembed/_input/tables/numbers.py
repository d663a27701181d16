"""Numbers as people write them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ..listing import FileFault, is_whole, option
from .profiles import is_blank

_NUMBER = re.compile(r"[-+\u2212]?(\d[\d.,'\u00a0\u202f]*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
# "1,234" and "1.234" could each be a fraction, or over a thousand.
_EITHER = re.compile(r"[-+\u2212]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(_\d{3})+(\.\d*)?")
_AMOUNT = re.compile(r"([-+\u2212]?)\s*([$€£¥₹]?)\s*(.*?)\s*([$€£¥₹%]?)", re.DOTALL)
_MAX_AMOUNT_LENGTH = 40


def without_unit(text: str) -> tuple[str, str]:
    """Part an amount such as "-$5" or "12 %" into its number and its sign of currency or share."""
    text = text.strip()
    if text.startswith("(") and text.endswith(")") and re.search("[$€£¥₹]", text):
        text = f"-{text[1:-1]}"  # As accountants write a debt.
    match = _AMOUNT.fullmatch(text) if len(text) <= _MAX_AMOUNT_LENGTH else None
    if match is None:
        return text, ""
    sign, before, number, after = match.groups()
    if not (before or after):
        return text, ""
    return sign + number.replace(" ", "\u00a0"), before + after


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def parse_numbers(
    cells: Sequence[Any], lines: Sequence[int | None], decimal: str | None
) -> list[float | None]:
    """Read a column of numbers, with None for blanks. All of them share one decimal mark."""
    decimal = decimal or _decimal_mark(cells, lines)
    thousands_mark = "," if decimal == "." else "."
    group = re.compile(f"['\u00a0\u202f{thousands_mark}]")
    values: list[float | None] = []
    for cell, line in zip(cells, lines):
        if cell is None or (isinstance(cell, str) and is_blank(cell.strip())):
            values.append(None)
            continue
        plain = cell
        if isinstance(cell, str) and is_number(cell.strip()):
            plain = group.sub("_", cell.strip()).replace(",", ".").replace("\u2212", "-")
        try:
            if isinstance(plain, str) and "_" in plain and not _GROUPED.fullmatch(plain):
                raise ValueError(plain)
            values.append(float(plain))
        except (TypeError, ValueError, OverflowError):
            raise FileFault(
                f"{repr(cell)[:60]} is not a number with {decimal!r} as its decimal mark. Correct "
                f"it, or set {option('decimal')}",
                line,
            ) from None
    return values


def _decimal_mark(cells: Sequence[Any], lines: Sequence[int | None]) -> str:
    """The mark that the first telling cell shows."""
    unsure = None
    for cell, line in zip(cells, lines):
        if not (isinstance(cell, str) and is_number(cell)):
            continue
        marks = re.findall("[.,]", cell)
        if marks and not _EITHER.fullmatch(cell):
            last = marks[-1]
            if marks.count(last) > 1:  # A mark that repeats groups the thousands.
                return {".": ",", ",": "."}[last]
            return last
        if "," in cell and unsure is None:
            unsure = (cell, line)
    if unsure:
        raise FileFault(
            f"the comma in {unsure[0]!r} could mark decimals or thousands. Settle it with "
            f"{option('decimal', repr(','))} or decimal='.'",
            unsure[1],
        )
    return "."


def typed_column(cells: Sequence[Any], decimal: str | None) -> list[Any]:
    """Turn a column of text into numbers if all of it is; codes such as "007" stay text."""
    distinct = list(dict.fromkeys(cells))
    given = [cell for cell in distinct if cell is not None and not is_blank(cell)]
    values: list[Any] = [cell or None for cell in distinct]
    if given and all(map(is_whole, given)):
        values = [int(cell) if is_whole(cell) else None for cell in distinct]
    elif given and all(is_number(cell) and not re.match(r"0\d", cell) for cell in given):
        with suppress(FileFault):  # Dates or versions, say. As text, nothing is lost.
            values = list(parse_numbers(distinct, [None] * len(distinct), decimal))
    value_of = dict(zip(distinct, values))
    return [value_of[cell] for cell in cells]
