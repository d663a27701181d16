"""What the command says."""

import sys
from argparse import Namespace

from .._base.text import printable


def say(text: str) -> None:
    # Messages quote files, whose control characters a terminal would act on.
    print(printable(text), file=sys.stderr)


def warn(message: object) -> None:
    say(f"ccembed: warning: {message}")


def report(args: Namespace, text: str) -> None:
    if not args.quiet:
        say(text)
