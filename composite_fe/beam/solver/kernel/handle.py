"""Hand the solver's arrays from function to function by one pointer.

numba spreads a tuple of arrays into a hundred and more arguments. LLVM then inlines every call to
save passing them, and compiling takes minutes.
"""

from collections.abc import Callable
from typing import Any, NewType, cast

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from composite_fe.beam.solver.kernel.layout import Mesh, Sample, Work

Solver = NewType("Solver", int)
Parts = tuple[Mesh, Sample, Work]


def _handle_of(_typing: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        slot = cgutils.alloca_once_value(builder, arguments[0])
        return builder.bitcast(slot, context.get_value_type(signature.return_type))

    return types.CPointer(value)(value), generate


def _put_sample(_typing: Any, pointer: Any, _sample: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        slot = builder.bitcast(arguments[0], context.get_value_type(pointer.dtype).as_pointer())
        builder.store(arguments[1], cgutils.gep_inbounds(builder, slot, 0, 1))
        return context.get_dummy_value()

    return types.none(pointer, pointer.dtype[1]), generate


def _parts(_typing: Any, pointer: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        slot_type = context.get_value_type(pointer.dtype).as_pointer()
        return builder.load(builder.bitcast(arguments[0], slot_type))

    return pointer.dtype(pointer), generate


# A handle lives on its maker's stack and counts no references: never use these in an `entry`.
handle_of = cast(Callable[[Parts], Solver], intrinsic(_handle_of))
put_sample = cast(Callable[[Solver, Sample], None], intrinsic(_put_sample))
parts = cast(Callable[[Solver], Parts], intrinsic(_parts))
