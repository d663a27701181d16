"""Standard output and error that cannot end a run, whatever is printed and whoever reads it."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

from .messages import warn


class _Console:
    """A text stream that escapes what its encoding lacks, and falls silent once a write fails.

    Python has None for a stream that was closed before it started.
    """

    def __init__(self, stream: TextIO | None) -> None:
        self.stream = stream
        self.failure: OSError | None = None

    def write(self, text: str) -> int:
        if self.stream is None or self.failure is not None:
            return len(text)
        encoding = getattr(self.stream, "encoding", None) or "utf-8"
        try:
            self.stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
            self.stream.flush()
        except OSError as error:
            self.failure = error
        return len(text)

    def flush(self) -> None:
        """Each write has been flushed."""

    def isatty(self) -> bool:
        return self.stream is not None and self.stream.isatty()

    def __getattr__(self, name: str) -> Any:
        """A progress bar asks for the encoding, and for the terminal's width by its descriptor."""
        return getattr(self.stream, name)

    def discard_unwritten(self) -> None:
        """Python would try the buffer again as it exits, and then exit with an error."""
        if self.failure is not None:
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self.fileno())


@contextmanager
def forgiving_console(owns_process: bool) -> Iterator[None]:
    """Guard every print inside the block, including those of libraries."""
    out = _Console(sys.stdout)
    err = _Console(sys.stderr)
    with redirect_stdout(cast(TextIO, out)), redirect_stderr(cast(TextIO, err)):
        try:
            yield
        finally:
            # A reader such as head closes the pipe because it has seen enough.
            if out.failure is not None and not isinstance(out.failure, BrokenPipeError):
                warn(f"Standard output is incomplete: {out.failure.strerror or out.failure}.")
            if owns_process:
                out.discard_unwritten()
                err.discard_unwritten()
