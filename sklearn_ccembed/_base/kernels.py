"""How kernels are compiled, and where the compiled code is kept."""

import functools
import hashlib
import multiprocessing
import os
import pickle
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., object])

# compiler.py builds on the inside of numba, which any release may change. It serves up to this.
NEWEST_KNOWN_NUMBA = (0, 68)
# Compiling is announced once it has taken this long in all.
_LONG_SECONDS = 0.5

_binding = threading.Lock()
_held_over_fork = ExitStack()


def _wait_for_compiler() -> None:
    """A child has only the thread that forked, so a lock that another held would never open."""
    _held_over_fork.enter_context(_binding)
    # numba holds this one while it compiles a kernel, or loads one from the cache.
    compiler = getattr(sys.modules.get("numba.core.compiler_lock"), "global_compiler_lock", None)
    if compiler is not None:
        _held_over_fork.enter_context(compiler)


def _release_compiler() -> None:
    _held_over_fork.pop_all().close()


if hasattr(os, "register_at_fork"):  # Windows has no fork.
    os.register_at_fork(
        before=_wait_for_compiler,
        after_in_parent=_release_compiler,
        after_in_child=_release_compiler,
    )


class Kernel:
    """A function that numba compiles when it is first called, so that import stays quick."""

    def __init__(self, function: Callable[..., object], **options: object) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._options = options
        self._dispatcher: Callable[..., object] | None = None

    def __call__(self, *args: object) -> object:
        if self._dispatcher is None:
            with _binding:
                self._dispatcher = self.for_python
        return self._dispatcher(*args)

    @functools.cached_property
    def for_python(self) -> Callable[..., object]:
        """numba's dispatcher, with its cache outside the package.

        By itself numba caches beside the source. pip knows nothing of those files, so they would
        outlive an uninstall, and their folders would hide the next install.
        """
        from numba import config

        if vars(config)["DISABLE_JIT"]:
            return self._function
        if _knows_numba():
            from .compiler import Dispatcher

            dispatcher = Dispatcher(self._linked(), self._options, _notice.add)
        else:
            dispatcher = self._plain_dispatcher()
        # With no home, or none to write in, every process compiles.
        with suppress(OSError, RuntimeError), _caching_in(self.fingerprint):
            dispatcher.enable_caching()
        return dispatcher

    @functools.cached_property
    def for_kernels(self) -> Callable[..., object]:
        """What another kernel calls in place of this one."""
        if not _knows_numba():
            return self._plain_dispatcher()
        from .compiler import inlined

        return inlined(self._linked(), self._options)

    @functools.cached_property
    def fingerprint(self) -> str:
        """A name that changes with any source or constant that goes into the compiled code."""
        here = Path(__file__)
        sources = (Path(self._function.__code__.co_filename), here, here.with_name("compiler.py"))
        digest = hashlib.sha256(b"".join(map(_contents, sources)))
        for value in self._globals().values():
            if isinstance(value, Kernel):
                digest.update(value.fingerprint.encode())
            elif not isinstance(value, ModuleType):  # numba freezes its value into the code.
                digest.update(pickle.dumps(value))
        return digest.hexdigest()[:16]

    def _plain_dispatcher(self) -> Any:
        """By numba's public interface alone, which takes longer to compile."""
        from numba import njit

        options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "forceinline": True}
        options.update(self._options)
        return njit(**options)(self._linked())

    def _globals(self) -> dict[str, object]:
        """The globals that the function names."""
        namespace = self._function.__globals__
        names = _names_in(self._function.__code__)
        return {name: namespace[name] for name in names if name in namespace}

    def _linked(self) -> Callable[..., object]:
        """A copy of the function, in which the kernels that it calls are known to numba."""
        namespace = dict(self._function.__globals__)
        for name, value in self._globals().items():
            if isinstance(value, Kernel):
                namespace[name] = value.for_kernels
        return FunctionType(self._function.__code__, namespace)


def _knows_numba() -> bool:
    from numba import version_info

    return version_info.short <= NEWEST_KNOWN_NUMBA


@contextmanager
def _caching_in(name: str) -> Iterator[None]:
    """Have numba make its caches in a folder of that name. Raises OSError if it is read-only."""
    from numba import config

    settings = vars(config)
    chosen_by_user = settings["CACHE_DIR"]
    folder = Path(chosen_by_user or _user_cache()) / "sklearn-ccembed" / name
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    settings["CACHE_DIR"] = str(folder)
    try:
        yield
    finally:
        settings["CACHE_DIR"] = chosen_by_user


def _names_in(code: CodeType) -> Iterator[str]:
    """The names in a function's code, and in the comprehensions and functions inside it."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _user_cache() -> Path:
    """The folder that the operating system sets aside for the user's caches."""
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local")
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Caches"
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")


@functools.cache
def _contents(source: Path) -> bytes:
    return source.read_bytes()


class _Notice:
    """Tells a person who is waiting, once, that the time goes into compiling."""

    def __init__(self) -> None:
        self.is_wanted = True
        self._seconds = 0.0

    def add(self, seconds: float) -> None:
        """Count the time that one kernel took to compile."""
        was_short = self._seconds < _LONG_SECONDS
        self._seconds += seconds
        if was_short and self._seconds >= _LONG_SECONDS and self.is_wanted and _is_watched():
            print("Compiling, which only the first run needs ...", file=sys.stderr, flush=True)


_notice = _Notice()


def announce_compiling(is_wanted: bool) -> None:
    """Choose whether a long compilation says so in a terminal or notebook. By default it does."""
    _notice.is_wanted = is_wanted


def _is_watched() -> bool:
    """Whether stderr is a terminal or a notebook's cell, and this process is no worker."""
    if sys.stderr is None or multiprocessing.parent_process() is not None:
        return False
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


def kernel(function: Function) -> Function:
    """Mark a serial, cached kernel that releases the GIL.

    The kernels that it calls are inlined, and take their arguments by position. A branch on
    whether an argument is None is not even compiled. A kernel cannot allocate arrays: going
    without numba's reference counts makes it quicker to compile and to run.
    """
    return cast(Function, Kernel(function, _nrt=False))


def allocating_kernel(function: Function) -> Function:
    """Mark a kernel that makes arrays of its own."""
    return cast(Function, Kernel(function))


def fast_kernel(function: Function) -> Function:
    """Mark a leaf kernel whose input is finite, so that its loops may be vectorised."""
    # Not all of fastmath: its estimated roots and quotients are slower than the true ones.
    freedoms = {"reassoc", "contract", "nsz", "nnan", "ninf"}
    return cast(Function, Kernel(function, _nrt=False, fastmath=freedoms))
