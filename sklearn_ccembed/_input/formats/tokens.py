"""A tokenizer for the formats that are not line by line."""

import re
from collections.abc import Iterator
from typing import NamedTuple


class Token(NamedTuple):
    kind: str
    text: str
    line: int


def tokenize(text: str, pattern: re.Pattern[str]) -> Iterator[Token]:
    """Yield the matches of the pattern's named groups but "skip", and last an "end" token."""
    line = 1
    for match in pattern.finditer(text):
        if match.lastgroup != "skip":
            yield Token(str(match.lastgroup), match[0], line)
        line += match[0].count("\n")
    yield Token("end", "the end of the file", line - text.endswith("\n"))
