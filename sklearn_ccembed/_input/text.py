"""From bytes to text."""

import codecs
import re
import warnings

from .code_pages import detect_code_page
from .listing import FileFault, option

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_SNIFFED_BYTES = 4096  # Zero bytes, which mark UTF-16 or binary data, are looked for in so many.


def decode(data: bytes, encoding: str | None) -> str:
    """Return text whose lines end in a line feed."""
    encoding = encoding or _marked_encoding(data) or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError as error:
        raise FileFault(f"{encoding!r} is no known encoding. Set {option('encoding')}") from error
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        if b"\0" in data[:_SNIFFED_BYTES] and encoding == "utf-8":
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
        "this is not a text file, nor xlsx, Parquet or an archive. Export the network as CSV or "
        f"GraphML, or, if it is text, set {option('encoding')}"
    )


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte in each separator and Latin letter.
    head = data[:_SNIFFED_BYTES]
    even = head[0::2].count(0)
    odd = head[1::2].count(0)
    on_one_side = max(even, odd) > 8 * min(even, odd)
    frequent = max(even, odd) > len(head) / 32
    if on_one_side and frequent:
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _DECLARED.match(data)
    return declared[1].decode() if declared else None


def _unmarked_encoding(data: bytes) -> str:
    """UTF-8, unless the bytes are not, and read as words in a legacy code page."""
    if data.isascii() or b"\0" in data:
        return "utf-8"
    text = data.decode("utf-8", "surrogateescape")
    broken = len(re.findall("[\udc80-\udcff]", text))
    # A few bad bytes among good ones are damage, and no code page would mend them.
    if broken <= len(re.findall("[^\0-\x7f\udc80-\udcff]", text)):
        return "utf-8"
    best, example = detect_code_page(data)
    warnings.warn(
        f"The file is not UTF-8, and was read as {best}, which gives {example[:40]!r}. If that is "
        f"wrong, set {option('encoding')}.",
        stacklevel=5,
    )
    return best
