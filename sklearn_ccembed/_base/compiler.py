"""Everything that reaches into numba's compiler. It is imported when the first kernel is called."""

import functools
import gc
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from numba import types
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, Flags, compile_extra
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher, cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

_OPTIONS = {"nopython": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class Dispatcher(CPUDispatcher):
    """A kernel as Python calls it. on_compiled is told the seconds that each compilation took."""

    def __init__(
        self,
        function: Callable[..., object],
        options: dict[str, object],
        on_compiled: Callable[[float], None],
    ) -> None:
        super().__init__(
            function, targetoptions=_OPTIONS | options | {"nogil": True}, pipeline_class=_Pipeline
        )
        self._on_compiled = on_compiled

    def enable_caching(self) -> None:
        self._cache = _Cache(self.py_func)

    def compile(self, sig: Any) -> Any:
        with global_compiler_lock, _no_garbage_collection():
            start = time.perf_counter()
            misses = self.stats.cache_misses.total()
            entry_point = super().compile(sig)
            if self.stats.cache_misses.total() > misses:
                self._on_compiled(time.perf_counter() - start)
        return entry_point


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """The compiler makes so many objects that searching them for garbage adds an eighth."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Cache(FunctionCache):
    """A cache whose failure only means compiling again."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):  # The disk is full, or a damaged index could not be replaced.
            super().save_overload(sig, data)


class _Library(JITCodeLibrary):
    """LLVM code that is optimised as a whole. numba would first take each function alone."""

    def _optimize_functions(self, ll_module: Any) -> None:
        ll_module.data_layout = str(self.codegen.target_data)


class _InlinedLibrary(_Library):
    """LLVM code that is only ever linked into a caller's, and is optimised and assembled there."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _RememberedTyping:
    """numba's typing context, which would work out the type of each `a[i]` anew in every round."""

    def __init__(self, context: Any) -> None:
        self._context = context
        self._signatures: dict[object, Any] = {}

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        call = (function, tuple(arguments), tuple(dict(keywords).items()))
        if call not in self._signatures:
            signature = self._context.resolve_function_type(function, arguments, keywords)
            self._signatures[call] = signature
        return self._signatures[call]


class _Pipeline(Compiler):
    """numba's compiler, less the work that it would do twice."""

    def __init__(self, typing: Any, target: Any, library: Any, *rest: Any) -> None:
        if library is None:
            library = _Library(target.codegen(), "kernel")
            library.enable_object_caching()
        super().__init__(_RememberedTyping(typing), target, library, *rest)


def inlined(function: Callable[..., object], options: dict[str, object]) -> Callable[..., object]:
    """A kernel as other kernels call it: a function that numba knows how to inline.

    With a dispatcher of its own, each would be optimised and assembled once alone and once more in
    every caller, and get a wrapper for Python. That adds a third to a first fit.
    """

    @functools.cache
    def compiled(arguments: tuple[types.Type, ...]) -> Any:
        flags: Any = Flags()
        cpu_target.options.parse_as_flags(flags, _OPTIONS | options | {"forceinline": True})
        flags.no_compile = True
        flags.no_cpython_wrapper = True
        target = cpu_target.target_context
        library = _InlinedLibrary(target.codegen(), function.__qualname__)
        return compile_extra(
            cpu_target.typing_context,
            target,
            function,
            arguments,
            None,
            flags,
            {},
            library,
            _Pipeline,
        )

    class Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: Any, keywords: Any) -> Any:
            if keywords:
                raise TypeError(f"Pass the arguments of {function.__name__} by position.")
            return compiled(tuple(map(types.unliteral, arguments))).signature

    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = compiled(signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal(builder, result.fndesc, signature, values)

    infer_global(function, types.Function(Typing))
    lower_builtin(function, types.VarArg(types.Any))(call)
    return function
