"""How work is spread over threads and workers, and reported on."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, TypeVar

from joblib import Parallel, delayed, effective_n_jobs
from joblib.parallel import get_active_backend
from threadpoolctl import ThreadpoolController

from .checks import import_extra

if TYPE_CHECKING:
    from tqdm import tqdm

S = TypeVar("S")
T = TypeVar("T")

_pool: ContextVar[tuple[ThreadPoolExecutor, int] | None] = ContextVar("pool", default=None)
_bar_class: ContextVar["type[tqdm] | None"] = ContextVar("bar_class", default=None)
_blas_is_held = threading.Lock()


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
def thread_pool(n_jobs: int | None) -> Iterator[None]:
    """Keep threads at hand for map_on_threads, whose steps are too short to start new ones."""
    count = effective_n_jobs(n_jobs) - 1
    with ThreadPoolExecutor(max(count, 1)) as pool:
        token = _pool.set((pool, count) if count else None)
        try:
            yield
        finally:
            _pool.reset(token)


def map_on_threads(function: Callable[[S], T], items: Sequence[S]) -> list[T]:
    """The function's result for each item. No call may write what another one reads.

    The first runs on the caller's thread, under its progress bars and joblib settings.
    """
    threads = _pool.get()
    if threads is None or len(items) < 2:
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

    pool, count = threads
    others = [pool.submit(work) for _ in range(min(count, len(items) - 1))]
    token = _pool.set(None)
    try:
        results[0] = function(items[0])
        work()
    finally:
        _pool.reset(token)
        waiting.clear()
    for other in others:
        other.result()
    return [results[k] for k in range(len(items))]


def chunks(n: int, size: float) -> list[slice]:
    """Cut range(n) into slices of at most the given size."""
    step = max(1, int(size))
    return [slice(start, min(start + step, n)) for start in range(0, n, step)]


@cache
def _blas_libraries() -> ThreadpoolController:
    """Finding them takes longer than the fit of a small graph."""
    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Hold BLAS to one thread, for small matrices that our threads share out among themselves.

    The limit is the whole process's. Only the first of several fits at a time sets and lifts it,
    since a later one would take that limit for the caller's, and leave it behind.
    """
    if not _blas_is_held.acquire(blocking=False):
        yield
        return
    try:
        with _blas_libraries().limit(limits=1, user_api="blas"):
            yield
    finally:
        _blas_is_held.release()
