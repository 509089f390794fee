"""The doubles of one vector register, which kernels compute with as if they were one number.

The lanes are neighbouring sections or connectors of a beam. Left to itself the compiler vectorises
only the loop over one section's lamellae, and then spends as long on adding up its lanes. A
function that uses `select` in place of `if` compiles both for numbers and for lanes. A sum must
start from `lanes(0.0)`, since numba types a variable by its first value.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias, cast

import numpy as np
from llvmlite import binding, ir
from numba import config, types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AttributeTemplate, signature
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
)

from composite_fe.arrays import FloatArray, IntArray

# Without AVX-512, eight lanes would overflow the registers, and be slower than four.
WIDTH = 8 if "+avx512f" in (config.CPU_FEATURES or binding.get_host_cpu_features().flatten()) else 4
# To a type checker, lanes are the number that they stand for.
Lanes: TypeAlias = float
Mask: TypeAlias = bool

_DOUBLE, _INTEGER, _WORD = ir.DoubleType(), ir.IntType(64), ir.IntType(32)
_VECTOR = ir.VectorType(_DOUBLE, WIDTH)


class _LanesType(types.Type):  # type: ignore[misc]
    def can_convert_from(self, _typing: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Float) else None


class _MaskType(types.Type):  # type: ignore[misc]
    pass


class _ViewType(types.Type):  # type: ignore[misc]
    """A record of `block_dtype`, whose fields are read as lanes, or as one lane's numbers."""

    def __init__(self, record: Any, element: Any) -> None:
        self.record, self.element = record, element
        super().__init__(f"View({record._code}, {element})")


_LANES, _MASK = _LanesType("Lanes"), _MaskType("Mask")


def _represent(numba_type: type, representation: Any) -> None:
    register_model(numba_type)(lambda by, of: models.PrimitiveModel(by, of, representation))


_represent(_LanesType, _VECTOR)
_represent(_MaskType, ir.VectorType(ir.IntType(1), WIDTH))
_represent(_ViewType, _DOUBLE.as_pointer())


def _joined(builder: Any, numbers: list[Any]) -> Any:
    vector = ir.Constant(_VECTOR, None)
    for lane, number in enumerate(numbers):
        vector = builder.insert_element(vector, number, _WORD(lane))
    return vector


@lower_cast(types.Float, _LANES)  # type: ignore[untyped-decorator]
def _broadcast(_context: Any, builder: Any, _source: Any, _target: Any, number: Any) -> Any:
    return _joined(builder, [number] * WIDTH)


def _define(function: Any, result: Any, operands: tuple[Any, ...], emit: Any) -> None:
    """Let `function` take lanes. `emit(builder, *values)` gives its instructions."""

    def typed(*given: Any) -> Any:
        pairs = list(zip(map(types.unliteral, given), operands, strict=True))
        fits = all(
            one == wanted or (one, wanted) == (types.float64, _LANES) for one, wanted in pairs
        )
        return signature(result, *operands) if fits and {_LANES, _MASK} & set(given) else None

    typers = {1: lambda a: typed(a), 2: lambda a, b: typed(a, b), 3: lambda a, b, c: typed(a, b, c)}
    type_callable(function)(lambda _typing: typers[len(operands)])
    lower_builtin(function, *operands)(lambda _c, builder, _s, values: emit(builder, *values))


def _instruction(name: str, *first: str) -> Any:
    return lambda builder, *values: getattr(builder, name)(*first, *values)


def _llvm_function(name: str) -> Any:
    def emit(builder: Any, value: Any) -> Any:
        kind, full_name = ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.{name}.v{WIDTH}f64"
        return builder.call(
            cgutils.get_or_insert_function(builder.module, kind, full_name), [value]
        )

    return emit


def _chooser(comparison: str) -> Any:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(comparison, a, b), a, b)


def select(condition: Mask, chosen: Lanes, other: Lanes) -> Lanes:
    """`chosen if condition else other`, lane by lane."""
    return chosen if condition else other


def any_lane(condition: Mask) -> bool:
    """Whether the condition holds in any lane."""
    return condition


def lanes(number: float) -> Lanes:
    """The same number in every lane."""
    return number


def lane(values: Lanes, index: int) -> float:
    """One of the lanes."""
    return values


def total(values: Lanes) -> float:
    """The sum of the lanes."""
    return values


def largest(values: Lanes) -> float:
    """The largest of the lanes."""
    return values


def _any(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(WIDTH)
    return builder.icmp_unsigned("!=", builder.bitcast(mask, bits), bits(0))


def _reducer(combine: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        while half := vector.type.count // 2:
            picks = [
                ir.Constant(ir.VectorType(_WORD, half), [*range(start, start + half)])
                for start in (0, half)
            ]
            vector = combine(builder, *(builder.shuffle_vector(vector, vector, p) for p in picks))
        return builder.extract_element(vector, _WORD(0))

    return emit


_PAIR = (_LANES, _LANES)
for _name, _emitted in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _operator in (_name, f"i{_name}"):
        _define(getattr(operator, _operator), _LANES, _PAIR, _instruction(_emitted))
for _name, _emitted in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
    _define(getattr(operator, _name), _MASK, _PAIR, _instruction("fcmp_ordered", _emitted))
_define(operator.neg, _LANES, (_LANES,), _instruction("fneg"))
_define(abs, _LANES, (_LANES,), _llvm_function("fabs"))
_define(math.sqrt, _LANES, (_LANES,), _llvm_function("sqrt"))
_define(min, _LANES, _PAIR, _chooser("<"))
_define(max, _LANES, _PAIR, _chooser(">"))
_define(select, _LANES, (_MASK, *_PAIR), _instruction("select"))
_define(any_lane, types.boolean, (_MASK,), _any)
_define(lane, types.float64, (_LANES, types.intp), _instruction("extract_element"))
_define(total, types.float64, (_LANES,), _reducer(_instruction("fadd")))
_define(largest, types.float64, (_LANES,), _reducer(_chooser(">")))
type_callable(lanes)(lambda _typing: lambda number: signature(_LANES, _LANES))
lower_builtin(lanes, _LANES)(lambda _c, _b, _s, values: values[0])
# A number is its own only lane.
type_callable(lane)(lambda _typing: lambda a, _: a if a == types.float64 else None)
type_callable(total)(lambda _typing: lambda a: a if a == types.float64 else None)
lower_builtin(lane, types.float64, types.Integer)(lambda _c, _b, _s, values: values[0])
lower_builtin(total, types.float64)(lambda _c, _b, _s, values: values[0])
_NUMBERS = (types.boolean, types.float64, types.float64)
type_callable(select)(
    lambda _typing: lambda a, b, c: _NUMBERS[1] if (a, b, c) == _NUMBERS else None
)
lower_builtin(select, *_NUMBERS)(lambda _c, builder, _s, values: builder.select(*values))


_WORDS, _INTEGERS = ir.VectorType(_WORD, WIDTH), ir.VectorType(_INTEGER, WIDTH)


def _each(number: float, kind: Any = _VECTOR) -> Any:
    return ir.Constant(kind, [number] * WIDTH)


_FRACTION_BITS = _each(52, _INTEGERS)


def _series(builder: Any, x: Any, coefficients: list[float]) -> Any:
    value = _each(coefficients[-1])
    for coefficient in coefficients[-2::-1]:
        value = builder.fadd(builder.fmul(value, x), _each(coefficient))
    return value


def _log(builder: Any, value: Any) -> Any:
    """Of a positive normal number 2^k m, with m between √½ and √2, by the series of artanh."""
    bits, least = builder.bitcast(value, _INTEGERS), int(np.sqrt(0.5).view(np.int64))
    k = builder.ashr(builder.sub(bits, _each(least, _INTEGERS)), _FRACTION_BITS)
    m = builder.bitcast(builder.sub(bits, builder.shl(k, _FRACTION_BITS)), _VECTOR)
    z = builder.fdiv(builder.fsub(m, _each(1.0)), builder.fadd(m, _each(1.0)))
    artanh = _series(builder, builder.fmul(z, z), [2 / n for n in range(1, 15, 2)])
    whole = builder.fmul(builder.sitofp(builder.trunc(k, _WORDS), _VECTOR), _each(math.log(2)))
    return builder.fadd(whole, builder.fmul(z, artanh))


def _exp(builder: Any, value: Any) -> Any:
    """Of a number that is held within ±700."""
    value = _chooser("<")(builder, _chooser(">")(builder, value, _each(-700.0)), _each(700.0))
    bits = builder.fmul(value, _each(1 / math.log(2)))
    whole = _llvm_function("rint")(builder, bits)
    taylor = [math.log(2) ** n / math.factorial(n) for n in range(12)]
    rest = builder.bitcast(_series(builder, builder.fsub(bits, whole), taylor), _INTEGERS)
    shift = builder.shl(builder.sext(builder.fptosi(whole, _WORDS), _INTEGERS), _FRACTION_BITS)
    return builder.bitcast(builder.add(rest, shift), _VECTOR)


# To 12 digits; libm has no lanes.
_define(math.exp, _LANES, (_LANES,), _exp)
_define(operator.pow, _LANES, _PAIR, lambda by, a, b: _exp(by, by.fmul(b, _log(by, a))))


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    """Of an entry of a contiguous array, counted through all its axes."""
    return builder.gep(context.make_array(kind)(context, builder, array).data, [index])


def _read(builder: Any, address: Any, element: Any) -> Any:
    if element == _LANES:
        address = builder.bitcast(address, _VECTOR.as_pointer())
    return builder.load(address, align=8)


def _write(builder: Any, address: Any, value: Any) -> None:
    builder.store(value, builder.bitcast(address, value.type.as_pointer()), align=8)


def _load_like(_typing: Any, array: Any, _start: Any, like: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return _read(builder, _address(context, builder, array, *values[:2]), like)

    return like(array, types.intp, like), generate


def _load(_typing: Any, array: Any, _start: Any) -> Any:
    return _LANES(array, types.intp), _load_like(_typing, array, _start, _LANES)[1]


def _store(_typing: Any, array: Any, _start: Any, stored: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        _write(builder, _address(context, builder, array, *values[:2]), values[2])
        return context.get_dummy_value()

    return types.none(array, types.intp, stored), generate


def _gather(_typing: Any, array: Any, indices: Any, _start: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        first = _address(context, builder, indices, *values[1:])
        picks = [builder.load(builder.gep(first, [_INTEGER(lane)])) for lane in range(WIDTH)]
        places = [_address(context, builder, array, values[0], pick) for pick in picks]
        return _joined(builder, [builder.load(place) for place in places])

    return _LANES(array, indices, types.intp), generate


def _viewer(element: Any) -> Any:
    def view(_typing: Any, records: Any, _index: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            block, lane = values[1], _INTEGER(0)
            if element != _LANES:
                block, lane = (
                    part(block, _INTEGER(WIDTH)) for part in (builder.udiv, builder.urem)
                )
            record = _address(context, builder, records, values[0], block)
            return builder.gep(builder.bitcast(record, _DOUBLE.as_pointer()), [lane])

        return _ViewType(records.dtype, element)(records, types.intp), generate

    return intrinsic(view)


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _ViewType

    def generic_resolve(self, view: Any, name: str) -> Any:
        return view.element if name in view.record.fields else None


def _field(builder: Any, view: Any, address: Any, name: str) -> Any:
    return builder.gep(address, [_INTEGER(view.record.offset(name) // 8)])


@lower_getattr_generic(_ViewType)  # type: ignore[untyped-decorator]
def _get(_context: Any, builder: Any, view: Any, address: Any, name: str) -> Any:
    return _read(builder, _field(builder, view, address, name), view.element)


@lower_setattr_generic(_ViewType)  # type: ignore[untyped-decorator]
def _set(context: Any, builder: Any, given: Any, values: Any, name: str) -> None:
    view, kind = given.args
    value = context.cast(builder, values[1], kind, view.element)
    _write(builder, _field(builder, view, values[0], name), value)


def block_dtype(fields: str) -> np.dtype[np.void]:
    """Of records with a value for each lane in each of the named fields."""
    return np.dtype([(name, "f8", (WIDTH,)) for name in fields.split()], align=True)


# The entries from `start` on, of a contiguous array as if it were flat; or those at `indices`.
load = cast(Callable[[FloatArray, int], Lanes], intrinsic(_load))
# Lanes or one number, as the last argument is.
load_like = cast(Callable[[FloatArray, int, Lanes], Lanes], intrinsic(_load_like))
store = cast(Callable[[FloatArray, int, Lanes], None], intrinsic(_store))
gather = cast(Callable[[FloatArray, IntArray, int], Lanes], intrinsic(_gather))
# In an array of `block_dtype`: a whole block, or one lane counted through all blocks.
block_at = cast(Callable[[Any, int], Any], _viewer(_LANES))
lane_at = cast(Callable[[Any, int], Any], _viewer(types.float64))
