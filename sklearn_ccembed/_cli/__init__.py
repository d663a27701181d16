"""The ccembed command."""

import atexit
import gc
import warnings
from collections.abc import Sequence

from .arguments import build_parser
from .console import forgiving_console
from .messages import say, warn


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    with forgiving_console(owns_process=argv is None):
        return _exit_status(argv)


def _exit_status(argv: Sequence[str] | None) -> int:
    args = build_parser().parse_args(argv)
    if argv is None:
        # The process is ours. Imports and tables make many objects, which live until it ends:
        # searching them for cycles would take a fifth of a short run.
        gc.set_threshold(1_000_000)
        atexit.register(gc.freeze)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: warn(message)
        try:
            from .run import run  # Only now: --help and a wrong flag need none of it.

            run(args)
        except KeyboardInterrupt:
            say("ccembed: interrupted")
            return 130
        except OSError as error:
            named = error.filename and error.strerror
            say(f"ccembed: error: {f'{error.filename}: {error.strerror}' if named else error}")
            return 1
        except Exception as error:
            say(f"ccembed: error: {str(error) or type(error).__name__}")
            return 1
    return 0
