"""read_network: finds a file's format, runs its reader and builds the Network."""

import gc
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from .._base.checks import list_some
from .._base.limits import OverLimit
from .._base.names import FORMATS
from .._base.types import FilePath
from .._network.build import Request
from .._network.container import Network
from .assemble import network_of
from .formats.catalogue import HEAD_SIZE, READERS, find_format, refuse_by_name
from .formats.parquet import is_parquet, parquet_table, read_parquet
from .formats.sheets import node_sheet, read_workbook
from .listing import FileFault, Listing, Options, option
from .tables.advice import TableFault
from .tables.files import read_text_table
from .tables.node_tables import read_node_table
from .tables.rows import Table, text_table
from .text import decode
from .unpack import is_workbook, unpack

# KONECT and SNAP say what they hold in their first line, and put the ends first.
_DECLARATION = re.compile(r"%\s*(bip|asym|sym)\b|#\s*(directed|undirected) graph", re.IGNORECASE)


def read_network(
    path: FilePath,
    *,
    format: str | None = None,
    length: str | bool | None = None,
    strength: str | bool | None = None,
    directed: bool | None = None,
    bipartite: bool = False,
    repeats: str | None = None,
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
    """Read a network from a file, plain or in gzip, bzip2, xz, zip or tar.

    Most files need no option. Where one is ambiguous, the error names the option that settles it.
    :ref:`files` has the rules for each format, and the limits.

    Parameters
    ----------
    path : str or path
        The file.
    format : str, optional
        "edgelist", "matrix", "adjlist" (each as text or xlsx), "graphml", "gexf", "xgmml", "gml",
        "pajek", "mtx", "sif", "dot", "gdf", "dl", "json", "cyjs" or "cx".
        By default it follows from the contents and the suffix.
    length, strength : str or True, optional
        The edge attribute or column that holds weights, as in :func:`as_network`. True takes a
        matrix's values, the only other column of a list, or the attribute "weight" or "value".
    directed, bipartite, repeats : optional
        As in :func:`as_network`.
    node_table : str or path, optional
        A table with a header, one column of nodes and any others of their attributes.
    encoding : str, optional
        By default UTF-8 or UTF-16; else a legacy code page is detected, and named in a warning.
    delimiter : str, optional
        One character; " " stands for any run of blanks.
    header : bool, optional
        Whether the first row names the columns.
    columns : pair of str or int, optional
        The columns that hold the ends of the edges, by name or by number from 0. A row with an
        empty end gives its other end as a node, and no edge.
    comments : str, optional
        What a comment line starts with; "" for none. By default "#", "%" and "//".
    skip_rows : int, default=0
        Lines to pass over at the top.
    decimal : {".", ","}, optional
        The decimal mark.
    sheet : str, optional
        The sheet of a workbook that has several.
    member : str, optional
        The file of an archive, or the network of a Pajek, DL, DOT or JSON file that has several.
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

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from sklearn_ccembed import read_network
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "edges.csv")
    ...     _ = path.write_text("source,target,calls\\nAna,Bo,3\\nBo,Cy,1\\n")
    ...     network = read_network(path, strength="calls")
    >>> network.nodes, network.n_edges
    (['Ana', 'Bo', 'Cy'], 2)
    """
    request = Request.checked((length, strength), directed, bipartite, repeats, columns)
    options = Options(
        format=format,
        delimiter=delimiter,
        header=header,
        comments=comments,
        skip_rows=skip_rows,
        decimal=decimal,
        sheet=sheet,
        member=member,
    )
    check_options(options)
    listing = Listing(request, options)
    with faults_of(path), _collector_paused():
        data, name, packed_nodes = unpack(Path(path), member, max_bytes)
        listing.size = len(data)
        if is_workbook(data):
            read_workbook(data, listing, with_nodes=node_table is None and packed_nodes is None)
        else:
            _read_edges(data, name, encoding, listing)
        if node_table is None and packed_nodes is not None:
            try:
                read_node_table(_node_rows(packed_nodes, encoding, listing), listing)
            except FileFault as fault:
                raise FileFault(
                    f"in its table of nodes, {fault}. Read the edges alone with "
                    f"{option('member')}, or set {option('node_table')}"
                ) from fault
    if node_table is not None:
        with faults_of(node_table):
            data = unpack(Path(node_table), None, max_bytes).data
            read_node_table(_node_rows(data, encoding, listing), listing)
    with faults_of(path):
        return network_of(listing)


def check_options(options: Options) -> None:
    def refusal(name: str, rule: str) -> ValueError:
        return ValueError(f"{name} must be {rule}, but got {getattr(options, name)!r}.")

    if options.format not in (None, *FORMATS):
        raise refusal("format", f"one of {list_some(FORMATS, 20)}")
    if options.delimiter is not None and not re.fullmatch(r'[^"\r\n\w\\\]\[^]', options.delimiter):
        raise refusal("delimiter", "one character that is no letter, quote or bracket")
    if options.header not in (None, True, False):
        raise refusal("header", "True, False or None")
    if not isinstance(options.skip_rows, int) or options.skip_rows < 0:
        raise refusal("skip_rows", "0 or more")
    if options.decimal not in (None, ".", ","):
        raise refusal("decimal", "'.' or ','")


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A reader makes millions of objects, which the garbage collector would search many times."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@contextmanager
def faults_of(path: FilePath) -> Iterator[None]:
    """Turn a reader's fault into a ValueError that names the file and the line."""
    try:
        yield
    except (TableFault, OverLimit) as fault:
        where = f", line {fault.line}" if fault.line else ""
        raise ValueError(f"{os.fspath(path)}{where}: {fault}.") from fault.__cause__


def _read_edges(data: bytes, name: str, encoding: str | None, listing: Listing) -> None:
    options = listing.options
    if is_parquet(data):
        return read_parquet(data, listing)
    if options.format is None:
        refuse_by_name(data, name)
    text = decode(data, encoding)
    format = options.format or find_format(text[:HEAD_SIZE], name)
    if format in READERS:
        return READERS[format](text, listing)
    if format == "adjlist" and options.format is None:  # As networkx writes it.
        options = replace(
            options, format=format, header=bool(options.header), comments=options.comments or "#"
        )
        listing.options = options
    kind = None
    if declaration := _DECLARATION.match(text):
        kind = (declaration[1] or declaration[2]).lower()
    listing.directed = kind in ("asym", "directed")
    read_text_table(text, listing, kind)


def _node_rows(data: bytes, encoding: str | None, listing: Listing) -> Table:
    options = Options(comments=listing.options.comments)
    if is_parquet(data):
        return parquet_table(data, listing.rows)
    if is_workbook(data):
        return node_sheet(data, options)
    # Netzschleuder writes its header as a comment.
    text = re.sub(r"\A# ?(?=(index|id|node|name) *[,\t])", "", decode(data, encoding))
    return text_table(text, options)
