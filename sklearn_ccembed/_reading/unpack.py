"""From a path to text: size limits, compression and encodings."""

import bz2
import codecs
import gzip
import io
import re
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import IO

from .._base.checks import list_some
from .listing import FileFault, option

MAX_BYTES = 2**30
# Real networks pack to a tenth or a twentieth. Anything may unpack to the first size.
_ALWAYS_ALLOWED, _MAX_RATIO = 2**26, 200
_MAX_LAYERS = 3

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile)


def read_bytes(path: Path, member: str | None, max_bytes: int | None) -> tuple[bytes, str]:
    """Return the unpacked contents and their own name. A workbook is checked but stays packed."""
    limit = max_bytes or MAX_BYTES
    if path.stat().st_size > limit:
        raise _too_large(limit)
    with path.open("rb") as stream:
        data, name = _read_up_to(stream, limit), path.name
    if max_bytes is None:
        limit = min(limit, max(_ALWAYS_ALLOWED, _MAX_RATIO * len(data)))
    try:
        for _ in range(_MAX_LAYERS + 1):
            if data.startswith(b"\x1f\x8b"):
                data = _read_up_to(gzip.GzipFile(fileobj=io.BytesIO(data)), limit)
            elif re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", data):
                data = _read_up_to(bz2.BZ2File(io.BytesIO(data)), limit)
            elif data.startswith(_ZIP):
                with zipfile.ZipFile(io.BytesIO(data)) as archive:
                    if "xl/workbook.xml" in archive.namelist():
                        _check_workbook(archive, limit)
                        return data, name
                    name = _choose_member(archive, member)
                    data = _read_member(archive, name, limit)
                continue
            else:
                return data, PurePosixPath(name).name
            name = re.sub(r"\.(gz|gzip|bz2)$", "", name, flags=re.IGNORECASE)
    except FileFault:
        raise
    except _DAMAGE as error:
        raise FileFault(f"the archive is damaged, cut short or encrypted ({error})") from error
    raise FileFault(f"archives are nested deeper than the limit of {_MAX_LAYERS}")


def is_workbook(data: bytes) -> bool:
    """Tell a workbook from text, in what read_bytes returned."""
    return data.startswith(_ZIP)


def _too_large(limit: int) -> FileFault:
    return FileFault(
        f"the file is, or unpacks to, more than the size limit of {limit:,} bytes. If you trust "
        f"it, raise {option('max_bytes')}"
    )


def _read_up_to(stream: IO[bytes] | io.BufferedIOBase, limit: int) -> bytes:
    blocks, size = [], 0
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


def _choose_member(archive: zipfile.ZipFile, member: str | None) -> str:
    names = [name for name in archive.namelist() if not name.endswith("/")]
    if member is None:
        beside = re.compile(r"(^|/)(__MACOSX/|\.|readme|licen[cs]e|meta\.)", re.IGNORECASE)
        chosen = [name for name in names if not beside.search(name)]
    else:
        chosen = [name for name in names if member in (name, PurePosixPath(name).name)]
    if len(chosen) != 1:
        raise FileFault(
            f"one file of the zip must be chosen, and it holds {list_some(names, 10) or 'none'}. "
            f"Name it with {option('member')}"
        )
    return chosen[0]


def _check_workbook(archive: zipfile.ZipFile, limit: int) -> None:
    if sum(info.file_size for info in archive.infolist()) > limit:
        raise _too_large(limit)
    for name in archive.namelist():
        if b"<!ENTITY" in _read_member(archive, name, limit).replace(b"\0", b""):
            raise FileFault(f"{name} defines an XML entity, and entities are not expanded")


def decode(data: bytes, encoding: str | None) -> str:
    """Return text whose lines end in a line feed. A code page is never guessed."""
    encoding = encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError as error:
        raise FileFault(f"{encoding!r} is no known encoding. Set {option('encoding')}") from error
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        if b"\0" in data[:4096] and encoding == "utf-8":
            raise _not_text() from error
        raise FileFault(
            f"the bytes {data[max(start - 8, 0) : start + 8]!r} are not valid {encoding}. Name "
            f"the file's code page with {option('encoding', repr('cp1252'))}, or save it as UTF-8",
            len(data[: start + 1].splitlines()),
        ) from error
    if "\0" in text:
        raise _not_text()
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _not_text() -> FileFault:
    return FileFault(
        "this is not a text file, nor xlsx, gzip, bzip2 or zip. Export the network as CSV or "
        f"GraphML, or, if it is text, set {option('encoding')}"
    )


def _marked_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte in each separator and Latin letter.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 8 * min(even, odd) and max(even, odd) > len(data[:4096]) / 32:
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared else "utf-8"
