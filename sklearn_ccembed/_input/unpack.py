"""From a path to bytes: size limits, compression and archives."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from .._base.checks import list_some
from .listing import FileFault, not_read, option

MAX_BYTES = 2**30
# Real networks pack to a tenth or a twentieth. Anything may unpack to the first size.
_ALWAYS_ALLOWED = 2**26
_MAX_RATIO = 200
_MAX_LAYERS = 3

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    zipfile.BadZipFile,
    lzma.LZMAError,
    tarfile.TarError,
)
_STREAMS: dict[bytes, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    rb"\x1f\x8b": lambda stream: gzip.GzipFile(fileobj=stream),
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.BZ2File,
    rb"\xfd7zXZ\0": lzma.LZMAFile,
}
_BESIDE = re.compile(r"(^|/)(__MACOSX/|\.[^/]|readme|licen[cs]e|meta\.|gprops\.)", re.IGNORECASE)
_EDGES = re.compile(r"edge|link|ties|^out\.", re.IGNORECASE)
_NODES = re.compile(r"(?<![a-z])(nodes?|vertices|nodelist)\.(csv|tsv|txt)$", re.IGNORECASE)
_DOCUMENTS = re.compile(r"\.(md|rst|rtf|pdf|docx?|html?|bib|png|jpe?g|gif|svg)$", re.IGNORECASE)
_GRAPHS = re.compile(
    r"\.(gml|graphml|gexf|xgmml|net|paj|mtx|gdf|dl|dot|gv|sif|cx2?|cyjs)$", re.IGNORECASE
)
_NOT_READ = {
    "an OpenDocument file": r"^META-INF/manifest\.xml$",
    "a Gephi project": r"^Project_xml$",
    "a Cytoscape session": r"^CytoscapeSession[^/]*/",
}


class Unpacked(NamedTuple):
    data: bytes
    name: str
    node_table: bytes | None = None  # That an archive holds beside its edges.


def unpack(path: Path, member: str | None, max_bytes: int | None) -> Unpacked:
    """Return the unpacked contents and their own name. A workbook is checked but stays packed."""
    limit = max_bytes or MAX_BYTES
    if path.stat().st_size > limit:
        raise _too_large(limit)
    with path.open("rb") as stream:
        data = _read_up_to(stream, limit)
    name = path.name
    node_table = None
    if max_bytes is None:
        limit = min(limit, max(_ALWAYS_ALLOWED, _MAX_RATIO * len(data)))
    try:
        for _ in range(_MAX_LAYERS + 1):
            if stream_type := _compression_of(data):
                data = _read_up_to(stream_type(io.BytesIO(data)), limit)
                name = re.sub(r"\.(gz|gzip|bz2|xz)$", "", name, flags=re.IGNORECASE)
            elif data.startswith(_ZIP):
                with zipfile.ZipFile(io.BytesIO(data)) as archive:
                    if "xl/workbook.xml" in archive.namelist():
                        _check_workbook(archive, limit)
                        return Unpacked(data, name)
                    data, name, node_table = _from_zip(archive, member, limit)
            elif data[257:263] in (b"ustar\0", b"ustar "):
                data, name, node_table = _from_tar(data, member, limit)
            else:
                return Unpacked(data, PurePosixPath(name).name, node_table)
    except FileFault:
        raise
    except _DAMAGE as error:
        raise FileFault(f"the archive is damaged, cut short or encrypted ({error})") from error
    raise FileFault(f"archives are nested deeper than the limit of {_MAX_LAYERS}")


def _compression_of(data: bytes) -> Callable[[io.BytesIO], io.BufferedIOBase] | None:
    for opening, stream_type in _STREAMS.items():
        if re.match(opening, data):
            return stream_type
    return None


def _from_zip(archive: zipfile.ZipFile, member: str | None, limit: int) -> Unpacked:
    names = [name for name in archive.namelist() if not name.endswith("/")]
    edges, nodes = _choose_members(names, member)
    contents = _read_member(archive, edges, limit)
    if nodes is None:
        return Unpacked(contents, edges)
    return Unpacked(contents, edges, _read_member(archive, nodes, limit))


def _from_tar(data: bytes, member: str | None, limit: int) -> Unpacked:
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        files = {}
        for entry in archive:
            file = archive.extractfile(entry) if entry.isreg() else None
            if file:
                files[entry.name] = file
        edges, nodes = _choose_members(list(files), member)
        contents = _read_up_to(files[edges], limit)
        if nodes is None:
            return Unpacked(contents, edges)
        return Unpacked(contents, edges, _read_up_to(files[nodes], limit))


def is_workbook(data: bytes) -> bool:
    """Tell a workbook from text, in what unpack returned."""
    return data.startswith(_ZIP)


def _too_large(limit: int) -> FileFault:
    return FileFault(
        f"the file is, or unpacks to, more than the size limit of {limit:,} bytes. If you trust "
        f"it, raise {option('max_bytes')}"
    )


def _read_up_to(stream: IO[bytes] | io.BufferedIOBase, limit: int) -> bytes:
    blocks = []
    size = 0
    while block := stream.read(2**22):
        blocks.append(block)
        size += len(block)
        if size > limit:
            raise _too_large(limit)
    return b"".join(blocks)


def _read_member(archive: zipfile.ZipFile, name: str, limit: int) -> bytes:
    if archive.getinfo(name).file_size > limit:
        raise _too_large(limit)
    stream: IO[bytes]
    with archive.open(name) as stream:
        return _read_up_to(stream, limit)


def _choose_members(names: list[str], member: str | None) -> tuple[str, str | None]:
    """The file of edges, and the table of nodes if one clearly goes with it."""
    for what, mark in _NOT_READ.items():
        if any(re.search(mark, name) for name in names):
            raise not_read(what)
    nodes = []
    if member is None:
        chosen = [name for name in names if not _BESIDE.search(name)]
        if len(chosen) > 1:
            nodes = [name for name in chosen if _NODES.search(PurePosixPath(name).name)]
            chosen = [name for name in chosen if name not in nodes]
        if len(chosen) > 1:
            chosen = _likeliest(chosen)
    else:
        chosen = [name for name in names if member in (name, PurePosixPath(name).name)]
    if len(chosen) != 1:
        raise FileFault(
            "one file of the archive must be chosen, and it holds "
            f"{list_some(names, 10) or 'none'}. "
            f"Name it with {option('member')}"
        )
    return chosen[0], nodes[0] if len(nodes) == 1 else None


def _likeliest(names: list[str]) -> list[str]:
    """The files that are named for edges, or else those that do not just describe the network."""
    names = [name for name in names if not _DOCUMENTS.search(name)]
    named = [name for name in names if _EDGES.search(PurePosixPath(name).name)]
    if len(named) == 1:
        return named
    # Plain text may be a list of edges, but beside a file that can only be a graph it is prose.
    others = [name for name in names if not name.lower().endswith(".txt")]
    if others and all(_GRAPHS.search(name) for name in others):
        return others
    return names


def _check_workbook(archive: zipfile.ZipFile, limit: int) -> None:
    if sum(info.file_size for info in archive.infolist()) > limit:
        raise _too_large(limit)
    for name in archive.namelist():
        if b"<!ENTITY" in _read_member(archive, name, limit).replace(b"\0", b""):
            raise FileFault(f"{name} defines an XML entity, and entities are not expanded")
