"""Warnings for the flags that can have no effect on a run."""

import warnings
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from .._input.formats.catalogue import HEAD_SIZE, READERS, find_format
from .._input.formats.parquet import is_parquet
from .._input.text import decode
from .._input.unpack import is_workbook, unpack
from .arguments import PICTURES, SAMPLES, build_parser
from .messages import warn

_OF_EDGES = {"edge_color", "edge_width", "edge_labels", "arrows"}
_OF_PICTURES = {"dpi", "width", "parts"}
_OF_DRAWINGS = _OF_EDGES | {
    "color", "size", "labels", "names", "highlight", "no_edges", "edges", "limits", "font_size",
    "theme", "title",
}  # fmt: skip

_OF_ANY_FILE = {"format", "node_table", "decimal", "max_bytes"}
_OF_ROWS = {"header", "comments", "skip_rows"}
_OF_NODE_TABLES = {"encoding", "comments"}
_OF_READING = _OF_ANY_FILE | _OF_ROWS | {"columns", "encoding", "delimiter", "sheet", "member"}
_FORMATS_WITH_MEMBERS = ("pajek", "dl", "dot", "json", "cyjs", "cx")


def warn_of_idle_flags(args: Namespace, n_states: int) -> None:
    """A warning and no error, since one script may give the same flags to many runs."""
    parser = build_parser()
    given = [flag for flag, value in vars(args).items() if value != parser.get_default(flag)]
    for flags, reason in _idle_flags(args, n_states, set(given)):
        idle = [_as_typed(args, flag) for flag in given if flag in flags]
        if idle:
            warn(f"{', '.join(idle)} {'have' if idle[1:] else 'has'} no effect {reason}.")
        given = [flag for flag in given if flag not in flags]


def _as_typed(args: Namespace, flag: str) -> str:
    prefix = "--no-" if getattr(args, flag) is False else "--"
    return prefix + flag.replace("_", "-")


def _idle_flags(args: Namespace, n_states: int, given: set[str]) -> Iterator[tuple[set[str], str]]:
    """Each set of flags that this run does not look at, with the reason."""
    suffixes = {Path(name).suffix.lower() for name in args.output}
    has_picture = not suffixes.isdisjoint(PICTURES)
    has_page = ".html" in suffixes
    if not has_picture and not has_page:
        flags = _OF_DRAWINGS - _styles_with_another_use(args)
        yield flags, "without a picture or a page. Add -o picture.png or -o page.html"
    if not has_picture:
        yield _OF_PICTURES, "without a picture. Add -o picture.png"
    if args.no_edges:
        yield {"edges", *_OF_EDGES}, "with --no-edges"
    if n_states == 1:
        yield {"stability"}, "on one network. Give several files, or --time"
    if given & (_OF_READING - _OF_ANY_FILE) or set(args.files) <= set(SAMPLES):
        kinds, used = zip(*(_kind_of_input(name, args) for name in args.files))
        yield _OF_READING.difference(*used), f"on {' or '.join(dict.fromkeys(kinds))}"


def _styles_with_another_use(args: Namespace) -> set[str]:
    if args.features is not None:  # A column that is shown is no feature.
        return {"color", "size", "names"}
    if args.focus or args.without or args.key_players:
        return {"names"}
    return set()


def _kind_of_input(name: str, args: Namespace) -> tuple[str, set[str]]:
    """What to call it, and the flags that its reader looks at."""
    if name in SAMPLES:
        return "a sample", set()
    if not Path(name).is_file():  # It cannot be read a second time.
        return "a pipe", _OF_READING
    data, inner_name, packed_nodes = unpack(Path(name), args.member, args.max_bytes)
    used = set(_OF_ANY_FILE)
    if args.member and PurePosixPath(args.member).name.startswith(inner_name):
        used.add("member")
    if args.node_table or packed_nodes:
        used |= _OF_NODE_TABLES
    if is_workbook(data):
        return "a workbook", used | _OF_ROWS | {"columns", "sheet"}
    if is_parquet(data):
        return "a Parquet file", used | {"columns"}
    used.add("encoding")
    format = args.format or find_format(_head(data, args.encoding), inner_name)
    if format not in READERS or args.features is not None:
        return "a text table", used | _OF_ROWS | {"columns", "delimiter"}
    if format in _FORMATS_WITH_MEMBERS:
        used.add("member")
    return f"a file in the format {format}", used


def _head(data: bytes, encoding: str | None) -> str:
    with warnings.catch_warnings(action="ignore"):  # The reader has named the code page.
        return decode(data, encoding)[:HEAD_SIZE]
