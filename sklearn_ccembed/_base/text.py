"""Users' text, made fit for files and messages."""

import re
from collections.abc import Iterable, Sequence
from itertools import takewhile

_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def printable(text: object) -> str:
    """Text with the characters that XML cannot hold, such as controls, spelled as escapes."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], str(text))


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def n_leading_alike(sequences: Iterable[Sequence[object]]) -> int:
    """The length of the start that all the sequences have in common."""
    alike = takewhile(lambda items: len(set(items)) == 1, zip(*sequences))
    return len(list(alike))
