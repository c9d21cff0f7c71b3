"""SIMD for kernels: sixteen 32-bit floats as one value.

The loops here are too short for the compiler to vectorise well by itself. Lanes take `+ - * /`,
`abs`, `min` and `max`, also with a plain number on one side, and LLVM fits them to whatever
vector registers the processor has. Offsets count elements of a C-contiguous array, as if it
were flat, and are not checked.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from solvers.compiled import inlined

LANES = 16
# To a type checker, lanes behave like a number.
Lanes = float
Singles = NDArray[np.float32]

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_INDICES = ir.VectorType(ir.IntType(32), LANES)


class LanesType(types.Type):
    pass


_TYPE = LanesType("lanes")
register_model(LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def padded(count: int) -> int:
    """The least multiple of `LANES` that holds `count` elements."""
    return -(-count // LANES) * LANES


def aligned(*shape: int) -> Singles:
    """Zeros that start on a cache line."""
    size = int(np.prod(shape))
    raw = np.zeros(size + LANES, np.float32)
    start = -raw.ctypes.data // 4 % LANES
    return raw[start : start + size].reshape(shape)


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments of a call, with plain numbers repeated in every lane."""
    vectors = []
    for kind, value in zip(signature.args, values, strict=True):
        if kind != _TYPE:
            single = context.cast(builder, value, kind, types.float32)
            first = builder.insert_element(_VECTOR(None), single, ir.IntType(32)(0))
            value = builder.shuffle_vector(first, first, _INDICES(None))
        vectors.append(value)
    return vectors


def _emitting(emit: Callable[..., Any]) -> Callable[..., Any]:
    return lambda context, builder, signature, values: emit(
        builder, *_vectors(context, builder, signature, values)
    )


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, vector: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f32")
        return builder.call(function, [vector])

    return emit


def _select(builder: Any, low: Any, high: Any, then: Any, otherwise: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", low, high), then, otherwise)


def _define(function: Any, emit: Callable[..., Any]) -> None:
    def result(first: Any, second: Any) -> Any:
        return _TYPE if _TYPE in (first, second) else None

    type_callable(function)(lambda context: result)
    for kinds in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(function, *kinds)(_emitting(emit))


for _functions, _emit in (
    ((operator.add, operator.iadd), ir.IRBuilder.fadd),
    ((operator.sub, operator.isub), ir.IRBuilder.fsub),
    ((operator.mul, operator.imul), ir.IRBuilder.fmul),
    ((operator.truediv,), ir.IRBuilder.fdiv),
    ((min,), lambda builder, a, b: _select(builder, a, b, a, b)),
    ((max,), lambda builder, a, b: _select(builder, b, a, a, b)),
):
    for _function in _functions:
        _define(_function, _emit)
type_callable(abs)(lambda context: lambda value: _TYPE if value == _TYPE else None)
lower_builtin(abs, LanesType)(_emitting(_llvm("fabs")))


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), _VECTOR.as_pointer())


@intrinsic
def load(typing: Any, array: Any, offset: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _TYPE(array, types.intp), emit


@intrinsic
def store(typing: Any, array: Any, offset: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return types.none(array, types.intp, _TYPE), emit


@intrinsic
def broadcast(typing: Any, number: Any) -> Any:
    """A number in every lane."""
    return _TYPE(number), _emitting(lambda builder, vector: vector)


@intrinsic
def sqrt(typing: Any, lanes: Any) -> Any:
    return _TYPE(_TYPE), _emitting(_llvm("sqrt"))


@intrinsic
def if_less(typing: Any, low: Any, high: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then if low < high else otherwise`."""
    return _TYPE(low, high, then, otherwise), _emitting(_select)


@intrinsic
def total(typing: Any, lanes: Any) -> Any:
    def emit(builder: Any, vector: Any) -> Any:
        for step in (8, 4, 2, 1):
            partners = _INDICES([lane ^ step for lane in range(LANES)])
            vector = builder.fadd(vector, builder.shuffle_vector(vector, vector, partners))
        return builder.extract_element(vector, ir.IntType(32)(0))

    return types.float32(_TYPE), _emitting(emit)


@inlined
def copy(source: NDArray[Any], target: NDArray[Any]) -> None:
    """Of arrays of 32-bit elements whose size is `padded`."""
    for offset in range(0, source.size, LANES):
        store(target, offset, load(source, offset))
