"""Machine instructions that kernels need and that numba has no words for."""

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, cast

import numpy as np

from .kernels import Function, Kernel

if TYPE_CHECKING:
    from llvmlite.ir import IRBuilder, Value

    # From the addresses of the rows to a truth value.
    Emit = Callable[[IRBuilder, Sequence[Value]], Value]

ROW_WIDTH = 32  # As many 16-bit numbers as fill a cache line.


class _RowIntrinsic(Kernel):
    """A function of an array and one or two of its rows. Its body runs only without the JIT."""

    def __init__(self, function: Callable[..., object], emit: "Emit") -> None:
        super().__init__(function)
        self._emit = emit

    @functools.cached_property
    def for_kernels(self) -> Callable[..., object]:
        from llvmlite import ir
        from numba import types
        from numba.core.base import BaseContext
        from numba.core.typing import Signature
        from numba.extending import intrinsic

        def emit(
            context: BaseContext,
            builder: ir.IRBuilder,
            signature: Signature,
            args: Sequence[ir.Value],
        ) -> ir.Value:
            array = context.make_array(signature.args[0])(context, builder, args[0])
            start = builder.bitcast(array.data, ir.IntType(8).as_pointer())
            stride = builder.extract_value(array.strides, 0)
            rows = (
                context.cast(builder, row, kind, types.intp)
                for row, kind in zip(args[1:], signature.args[1:])
            )
            return self._emit(builder, [builder.gep(start, [builder.mul(r, stride)]) for r in rows])

        return intrinsic(
            (lambda _, array, row: (types.boolean(array, row), emit))
            if self._function.__code__.co_argcount == 2
            else (lambda _, array, row, other: (types.boolean(array, row, other), emit))
        )


def _emitted_by(emit: "Emit") -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        return cast(Function, _RowIntrinsic(function, emit))

    return decorate


def _emit_prefetch(builder: "IRBuilder", rows: "Sequence[Value]") -> "Value":
    from llvmlite import ir

    byte = rows[0].type
    word = ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
    function = builder.module.declare_intrinsic("llvm.prefetch", [byte], kind)
    builder.call(function, [rows[0], word(0), word(3), word(1)])
    return ir.IntType(1)(0)


@_emitted_by(_emit_prefetch)
def prefetch(array: object, row: object) -> None:
    """Start loading that row. Any row is safe to ask for.

    At a million nodes the coordinates outgrow the caches, and waiting for each neighbour's would
    take most of the time.
    """


def _emit_relax(builder: "IRBuilder", rows: "Sequence[Value]") -> "Value":
    from llvmlite import ir

    vector = ir.VectorType(ir.IntType(16), ROW_WIDTH)
    bits = ir.IntType(ROW_WIDTH)
    there, here = (builder.bitcast(row, vector.as_pointer()) for row in rows)
    old = builder.load(there, align=2)
    new = builder.add(builder.load(here, align=2), ir.Constant(vector, [1] * ROW_WIDTH))
    shorter = builder.icmp_unsigned("<", new, old)
    builder.store(builder.select(shorter, new, old), there, align=2)
    return builder.icmp_unsigned("!=", builder.bitcast(shorter, bits), bits(0))


@_emitted_by(_emit_relax)
def relax(hops: np.ndarray, row: np.uint32, other: np.uint32) -> bool:
    """Lower a row of ROW_WIDTH uint16 to one more than another; tell whether any entry fell.

    numba's own loop over so short a row takes three times as long.
    """
    shorter = hops[other] + 1 < hops[row]
    hops[row, shorter] = hops[other, shorter] + 1
    return bool(shorter.any())
