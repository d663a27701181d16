"""What has been computed for a Network, so that the candidates of a search can share it."""

import io
import pickle
import threading
import zlib
from collections.abc import Callable, Hashable
from types import FunctionType
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

# Room for two of the largest matrices that are computed unasked: commute times among 5,000 nodes.
MAX_BYTES = 2**29
# Roughly what a result costs beside its arrays. It bounds the number of tiny ones.
_ENTRY_BYTES = 2**12


class Work:
    """Results by key. When they pass MAX_BYTES, those that were used longest ago go."""

    def __init__(self) -> None:
        self._results: dict[Hashable, tuple[Any, int]] = {}
        self._n_bytes = 0
        self._lock = threading.Lock()

    def __deepcopy__(self, memo: object) -> "Work":
        return Work()

    def result(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The result under that key, which no caller may change."""
        with self._lock:
            if key in self._results:
                self._results[key] = self._results.pop(key)  # To the end of the queue.
                return self._results[key][0]
        value = compute()
        size = _ENTRY_BYTES + _bytes_in(value)
        with self._lock:
            # One that is larger would push out all the rest.
            if size <= MAX_BYTES // 2 and key not in self._results:
                self._results[key] = value, size
                self._n_bytes += size
            while self._n_bytes > MAX_BYTES:
                self._n_bytes -= self._results.pop(next(iter(self._results)))[1]
        return value


def _bytes_in(value: object) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    if isinstance(value, tuple | list):
        return sum(map(_bytes_in, value))
    return sum(map(_bytes_in, getattr(value, "__dict__", {}).values()))


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        # A pickle has only a function's name, and in a notebook that soon means another one.
        if isinstance(value, FunctionType) and value.__module__ == "__main__":
            raise pickle.PicklingError(value.__name__)
        return NotImplemented


def checksum(*values: object) -> tuple[int, ...] | None:
    """It changes with anything that the values hold. None if that cannot be told."""
    file = io.BytesIO()
    arrays: list[pickle.PickleBuffer] = []  # These are read in place.
    try:
        _Pickler(file, protocol=5, buffer_callback=arrays.append).dump(values)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return tuple(zlib.crc32(part) for part in (file.getbuffer(), *(a.raw() for a in arrays)))
