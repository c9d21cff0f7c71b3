"""The three ways in which this project uses numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from solvers.compiled.caching import KernelCache
from solvers.compiled.deferred import RoutineCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Floating point may be reordered, so that loops vectorise, but infinity keeps its meaning.
_ARITHMETIC = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "arcp", "nsz"}}


def kernel(function: Function) -> Function:
    """An entry point that Python calls: cached on disk, and run without the GIL."""
    dispatcher = numba.njit(nogil=True, **_ARITHMETIC)(function)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def routine(function: Function) -> Function:
    """A step of a kernel. It cannot allocate arrays, and so pays for no reference counting."""
    return cast(
        Function,
        register_jitable(_nrt=False, pipeline_class=RoutineCompiler, **_ARITHMETIC)(function),
    )


def inlined(function: Function) -> Function:
    """A `routine` of the innermost loop, copied into its callers.

    Numba compiles a function once for each of these decorators that its callers have.
    """
    return cast(
        Function,
        register_jitable(
            _nrt=False, pipeline_class=RoutineCompiler, forceinline=True, **_ARITHMETIC
        )(function),
    )
