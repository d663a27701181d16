"""read_network: finds a file's format, runs its reader and builds the Network."""

import os
import re
import unicodedata
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .._base.checks import list_some
from .._base.types import FilePath
from .._network.build import attribute_columns, build_network, weight_request
from .._network.network import Network
from .dot import read_dot
from .gml import read_gml
from .listing import FileFault, Listing, Options, is_whole
from .matrices import read_matrix_market
from .node_link import read_node_link
from .numbers import parse_numbers
from .pajek import read_pajek
from .rows import Table, sheet_table, text_table
from .sif import read_sif
from .tables import read_node_table, read_table
from .unpack import decode, is_workbook, read_bytes
from .xml_graphs import read_xml_graph

_READERS: dict[str, Callable[[str, Listing], None]] = {
    "graphml": read_xml_graph,
    "gexf": read_xml_graph,
    "gml": read_gml,
    "pajek": read_pajek,
    "mtx": read_matrix_market,
    "sif": read_sif,
    "dot": read_dot,
    "json": read_node_link,
}
FORMATS = ("edgelist", "matrix", *_READERS)
_SUFFIXES = {name: name for name in _READERS} | {"gv": "dot", "paj": "pajek", "xml": "graphml"}
_OPENINGS = {
    "graphml": r"<(\?xml|!--|!doctype|graphml|gexf)",
    "json": r'\{\s*"',
    "pajek": r"\*(vertices|network)\b",
    "gml": r'(creator\s+"|graph\s*\[)',
    "dot": r'(strict\s+)?(di)?graph\s*("[^"]*"|\w+)?\s*\{',
}
_COMMENTS = re.compile(r"(\s+|(#|%|//)[^\n]*|/\*.*?\*/)*+", re.DOTALL)


def read_network(
    path: FilePath,
    *,
    format: str | None = None,
    length: str | bool | None = None,
    strength: str | bool | None = None,
    node_table: FilePath | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: tuple[str | int, str | int] | None = None,
    comments: str | None = None,
    skip_rows: int = 0,
    decimal: str | None = None,
    sheet: str | None = None,
    member: str | None = None,
    max_bytes: int | None = None,
) -> Network:
    """Read a network from a file, plain or in gzip, bzip2 or zip.

    Most files need no option. Where one is ambiguous, the error names the option that settles it.
    :ref:`files` has the rules for each format, and the limits.

    Parameters
    ----------
    path : str or path
        The file.
    format : str, optional
        "edgelist", "matrix" (both as text or xlsx), "graphml", "gexf", "gml", "pajek", "mtx",
        "sif", "dot" or "json". By default it follows from the contents and the suffix.
    length, strength : str or True, optional
        The edge attribute or column that holds weights, as in :func:`as_network`. True takes a
        matrix's values, the only other column of a list, or the attribute "weight" or "value".
    node_table : str or path, optional
        A table with a header, one column of nodes and any others of their attributes.
    encoding : str, optional
        Needed only if the text is not UTF-8, UTF-16 or marked.
    delimiter : str, optional
        One character; " " stands for any run of blanks.
    header : bool, optional
        Whether the first row names the columns.
    columns : pair of str or int, optional
        The columns that hold the ends of the edges, by name or by number from 0.
    comments : str, optional
        What a comment line starts with; "" for none. By default "#", "%" and "//".
    skip_rows : int, default=0
        Lines to pass over at the top.
    decimal : {".", ","}, optional
        The decimal mark.
    sheet : str, optional
        The sheet of a workbook that has several.
    member : str, optional
        The file of a zip that holds several.
    max_bytes : int, optional
        Replaces the limits on the size of the file and of its unpacked contents.

    Returns
    -------
    Network
        Labels are ints if all are plain whole numbers, and text otherwise.

    Raises
    ------
    ValueError
        With the file's name, the line and the cause, if the file is broken or ambiguous.
    """
    kind, weight = weight_request(length, strength)
    options = Options(format, delimiter, header, columns, comments, skip_rows, decimal, sheet)
    _check_options(options)
    listing = Listing(weight)
    with faults_of(path):
        data, name = read_bytes(Path(path), member, max_bytes)
        _read_edges(data, name, encoding, options, listing)
    if node_table is not None:
        with faults_of(node_table):
            data, _ = read_bytes(Path(node_table), None, max_bytes)
            read_node_table(_node_rows(data, encoding, comments), options, listing)
    with faults_of(path):
        return network_of(listing, kind, decimal)


def _check_options(options: Options) -> None:
    pair = options.columns
    rules = {
        "format": (options.format in (None, *FORMATS), f"one of {list_some(FORMATS, 10)}"),
        "delimiter": (
            options.delimiter is None or re.fullmatch(r'[^"\r\n\w\\\]\[^]', options.delimiter),
            "one character that is no letter, quote or bracket",
        ),
        "header": (options.header in (None, True, False), "True, False or None"),
        "columns": (
            pair is None or (isinstance(pair, tuple | list) and len(pair) == 2),
            "a pair of names or numbers",
        ),
        "skip_rows": (isinstance(options.skip_rows, int) and options.skip_rows >= 0, "0 or more"),
        "decimal": (options.decimal in (None, ".", ","), "'.' or ','"),
    }
    for name, (holds, rule) in rules.items():
        if not holds:
            raise ValueError(f"{name} must be {rule}, but got {getattr(options, name)!r}.")


@contextmanager
def faults_of(path: FilePath) -> Iterator[None]:
    try:
        yield
    except FileFault as fault:
        where = f", line {fault.line}" if fault.line else ""
        raise ValueError(f"{os.fspath(path)}{where}: {fault}.") from fault.__cause__


def _read_edges(
    data: bytes, name: str, encoding: str | None, options: Options, listing: Listing
) -> None:
    if is_workbook(data):
        return read_table(sheet_table(data, options, "edges"), options, listing, False)
    text = decode(data, encoding)
    format = options.format or _find_format(text[:65536], name)
    if format in _READERS:
        return _READERS[format](text, listing)
    bipartite = re.match(r"%\s*bip\b", text) is not None
    read_table(text_table(text, options), options, listing, bipartite)


def _node_rows(data: bytes, encoding: str | None, comments: str | None) -> Table:
    options = Options(comments=comments)
    if is_workbook(data):
        return sheet_table(data, options, "nodes")
    return text_table(decode(data, encoding), options)


def _find_format(head: str, name: str) -> str | None:
    if re.match(r"\s*%+matrixmarket", head, re.IGNORECASE):
        return "mtx"
    opening = _COMMENTS.sub("", head, count=1)
    for format, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return format
    return _SUFFIXES.get(name.rpartition(".")[2].lower())


def network_of(listing: Listing, kind: str | None, decimal: str | None) -> Network:
    nodes: list[Any] = list(listing.rows)
    if not nodes:
        raise FileFault("the network is empty: it lists no node")
    if listing.labels_are_text and all(map(is_whole, nodes)):
        nodes = list(map(int, nodes))
    else:
        _warn_of_look_alikes(nodes)
    weights = None if kind is None else _weights(listing, nodes, kind, decimal)
    records = (listing.attributes.get(row, {}) for row in range(len(nodes)))
    attributes = attribute_columns(records, len(nodes)) if listing.attributes else None
    return build_network(nodes, listing.sources, listing.targets, weights, kind, attributes)


def _warn_of_look_alikes(nodes: list[Any]) -> None:
    """Names may truly differ by an invisible detail, so they are not merged, but it is rare."""
    seen: dict[str, str] = {}
    for name in (node for node in nodes if isinstance(node, str)):
        plain = " ".join(unicodedata.normalize("NFKC", name).split()).removesuffix(".0")
        if seen.setdefault(plain, name) != name:
            return warnings.warn(
                f"The names {seen[plain]!a} and {name!a} look alike, but are read as two nodes. "
                "If they are one, spell them the same.",
                stacklevel=4,
            )


def _weights(listing: Listing, nodes: list[Any], kind: str, decimal: str | None) -> list[Any]:
    if listing.weights and all(weight is None for weight in listing.weights):
        raise FileFault(
            f"{kind}={listing.weight!r} names no values. The edges have: "
            f"{list_some(listing.edge_attribute_names, 10) or 'no attribute'}"
        )
    weights = parse_numbers(listing.weights, listing.lines, decimal)
    for weight, source, target, line in zip(
        weights, listing.sources, listing.targets, listing.lines
    ):
        allowed = weight is not None and (
            1e-300 < weight < 1e300 or (weight, kind) == (0, "strength")
        )
        if source != target and not allowed:
            raise FileFault(
                f"an edge's {kind} must be finite and positive, not negative, but is "
                f"{'missing' if weight is None else weight} from {nodes[source]!r} to "
                f"{nodes[target]!r}. Correct it, or leave {kind} out",
                line,
            )
    return weights
