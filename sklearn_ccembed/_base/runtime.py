"""How kernels are compiled, spread over workers and reported on."""

import functools
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeVar, cast

from joblib import Parallel, delayed, effective_n_jobs
from joblib.parallel import get_active_backend

from .checks import import_extra

if TYPE_CHECKING:
    from tqdm import tqdm

S = TypeVar("S")
T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[..., object])

_waiting_for_compiler: list[Callable[[], None]] = []
_binding = threading.Lock()
_helpers: ContextVar[tuple[ThreadPoolExecutor, int] | None] = ContextVar("helpers", default=None)
_bar_class: ContextVar["type[tqdm] | None"] = ContextVar("bar_class", default=None)


class Kernel:
    """A function that numba compiles when it is first called, so that import stays quick."""

    def __init__(self, function: Callable[..., object], **options: object) -> None:
        functools.update_wrapper(self, function)
        self._function = function
        self._options = options
        self._dispatcher: Callable[..., object] | None = None

    def __call__(self, *args: object) -> object:
        if self._dispatcher is not None:
            return self._dispatcher(*args)
        with _binding:
            dispatcher = self.bind()
        return dispatcher(*args)

    def bind(self) -> Callable[..., object]:
        if self._dispatcher is None:
            import numba

            if _waiting_for_compiler:
                _listen_to_compiler()
            # numba can only call its own dispatchers, so put them in place of the callees.
            namespace = self._function.__globals__
            for name in self._function.__code__.co_names:
                if isinstance(namespace.get(name), Kernel):
                    namespace[name] = namespace[name].bind()
            jit = functools.partial(numba.njit, nogil=True, error_model="numpy", **self._options)
            try:
                self._dispatcher = jit(cache=True)(self._function)
            except RuntimeError:  # No folder is writable: compile in every process.
                self._dispatcher = jit()(self._function)
        return self._dispatcher


def announce_compiling(callback: Callable[[], None]) -> None:
    """Call back once, if and when numba finds a kernel missing from its cache."""
    _waiting_for_compiler[:] = [callback]


def _listen_to_compiler() -> None:
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, _: object) -> None:
            while waiting:
                waiting.pop()()

        def on_end(self, _: object) -> None: ...

    waiting = [_waiting_for_compiler.pop()]
    event.register("numba:compile", Listener())


def kernel(function: Function) -> Function:
    """Mark a serial, cached kernel that releases the GIL.

    A kernel may call kernels of its own file only: numba's cache watches no other. It cannot
    allocate arrays: going without numba's reference counts makes it quicker to compile and to run.
    """
    return cast(Function, Kernel(function, _nrt=False))


def allocating_kernel(function: Function) -> Function:
    """Mark a kernel that makes arrays of its own."""
    return cast(Function, Kernel(function))


def fast_kernel(function: Function) -> Function:
    """Mark a leaf kernel whose input is finite, so that its loops may be vectorised."""
    # Not all of fastmath: its estimated roots and quotients are slower than the true ones.
    freedoms = {"reassoc", "contract", "nsz", "nnan", "ninf"}
    # Inlined, or a caller would round one way when just compiled and another from the cache.
    return cast(Function, Kernel(function, _nrt=False, fastmath=freedoms, forceinline=True))


@contextmanager
def show_progress(verbose: int) -> Iterator[None]:
    """Give every stage inside the block a progress bar, if verbose."""
    bar = import_extra("tqdm.auto", "progress", "verbose").tqdm if verbose else None
    token = _bar_class.set(bar)
    try:
        yield
    finally:
        _bar_class.reset(token)


def quietly(function: Callable[..., T], *args: object) -> T:
    """Call a function whose stages are too many to get a bar each."""
    with show_progress(False):
        return function(*args)


def progress(steps: Iterable[T], stage: str, total: int | None = None) -> Iterable[T]:
    """Wrap the steps of one stage in a progress bar, if one is wanted."""
    bar = _bar_class.get()
    return steps if bar is None else bar(steps, desc=stage, total=total)


def run_tasks(
    function: Callable[..., T], tasks: Sequence[tuple[object, ...]], n_jobs: int | None, stage: str
) -> Iterator[T]:
    """Yield the function's result for each tuple of arguments, in order.

    Tasks run on threads unless the caller chose another joblib back end. They must not depend
    on n_jobs, and should be short, since Ctrl-C is only seen between them.
    """
    # Resolved first, since joblib forgets a configured n_jobs when it is asked to prefer threads.
    workers = 1 if len(tasks) <= 1 else effective_n_jobs(n_jobs)
    if workers == 1:
        results: Iterable[T] = (function(*task) for task in tasks)
    elif getattr(get_active_backend(prefer="threads")[0], "uses_threads", False):
        results = _on_threads(function, tasks, workers)
    else:
        try:
            parallel = Parallel(n_jobs=workers, return_as="generator")
        except ValueError:  # The multiprocessing back end only gives a whole list.
            parallel = Parallel(n_jobs=workers)
        results = parallel(delayed(function)(*task) for task in tasks)
    yield from progress(results, stage, len(tasks))


def _on_threads(
    function: Callable[..., T], tasks: Sequence[tuple[object, ...]], workers: int
) -> Iterator[T]:
    """joblib's own threads are polled, which adds 10 to 20 ms to each stage."""
    pool = ThreadPoolExecutor(workers)
    try:
        yield from pool.map(lambda task: function(*task), tasks)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def helper_threads(n_jobs: int | None) -> Iterator[None]:
    """Keep threads at hand for side_by_side, whose steps are too short to start new ones."""
    count = effective_n_jobs(n_jobs) - 1
    with ThreadPoolExecutor(max(count, 1)) as pool:
        token = _helpers.set((pool, count) if count else None)
        try:
            yield
        finally:
            _helpers.reset(token)


def side_by_side(function: Callable[[S], T], items: Sequence[S]) -> list[T]:
    """The function's result for each item. No call may write what another one reads.

    The first runs on the caller's thread, under its progress bars and joblib settings.
    """
    helpers = _helpers.get()
    if helpers is None or len(items) < 2:
        return [function(item) for item in items]
    results: dict[int, T] = {}
    waiting = deque(range(1, len(items)))

    def work() -> None:
        while True:
            try:
                k = waiting.popleft()
            except IndexError:
                return
            results[k] = function(items[k])

    pool, count = helpers
    others = [pool.submit(work) for _ in range(min(count, len(items) - 1))]
    token = _helpers.set(None)
    try:
        results[0] = function(items[0])
        work()
    finally:
        _helpers.reset(token)
        waiting.clear()
    for other in others:
        other.result()
    return [results[k] for k in range(len(items))]


def chunks(n: int, size: float) -> list[slice]:
    """Cut range(n) into slices of at most the given size."""
    step = max(1, int(size))
    return [slice(start, min(start + step, n)) for start in range(0, n, step)]
