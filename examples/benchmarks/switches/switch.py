"""How a pass is switched off, and the stand-ins that many passes share."""

import importlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple
from unittest import mock

from .figures import cpu_seconds


class Switch(NamedTuple):
    """A pass, and the evidence for it."""

    target: str  # The function or constant that makes the pass, as a path inside the package.
    stand_in: Any  # What takes its place to switch the pass off.
    figure: Callable[..., float]  # Takes a graph, a seed and the options. Less is better.
    graphs: tuple[str, ...]  # Keys of GRAPHS, or files among the real networks.
    options: dict[str, Any] | None = None

    @property
    def is_timed(self) -> bool:
        return self.figure is cpu_seconds


def original(target: str) -> Any:
    """The function or constant at a path inside the package."""
    path, name = target.rsplit(".", 1)
    return getattr(importlib.import_module(f"sklearn_ccembed.{path}"), name)


@contextmanager
def switched_off(switch: Switch) -> Iterator[None]:
    """Put the stand-in in the target's place, in every module of the package that has it bound."""
    name = switch.target.rpartition(".")[2]
    target = original(switch.target)
    stand_in = switch.stand_in
    if isinstance(stand_in, CalledWith):
        stand_in = stand_in.around(target)
    with ExitStack() as stack:
        for module_name, module in list(sys.modules.items()):
            if module_name.startswith("sklearn_ccembed.") and vars(module).get(name) is target:
                stack.enter_context(mock.patch.object(module, name, stand_in))
        yield


def first_argument(first: Any, *_: Any, **__: Any) -> Any:
    return first


def second_argument(_: Any, second: Any, *__: Any, **___: Any) -> Any:
    return second


def nothing(*_: Any, **__: Any) -> None:
    return None


class CalledWith:
    """A stand-in that is the target itself, with some of its arguments overruled."""

    def __init__(self, **fixed: Any) -> None:
        self.fixed = fixed

    def around(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def stand_in(*args: Any, **kwargs: Any) -> Any:
            given = inspect.signature(function).bind(*args, **kwargs).arguments
            return function(**given | self.fixed)

        return stand_in
