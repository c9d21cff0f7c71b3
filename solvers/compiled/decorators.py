"""The three ways in which this project uses numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from solvers.cache import cache_folder, source_digest
from solvers.compiled.deferred import RoutineCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Floating point may be reordered, so that loops vectorise, but infinity keeps its meaning.
_ARITHMETIC = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "arcp", "nsz"}}


def kernel(function: Function) -> Function:
    """An entry point that Python calls: cached on disk, and run without the GIL."""
    folder = cache_folder()
    if folder is None:
        return cast(Function, numba.njit(nogil=True, **_ARITHMETIC)(function))
    # Numba notices edits to the kernel's own file only, so the folder's name covers the rest.
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder / source_digest(function.__module__))
    try:
        return cast(Function, numba.njit(nogil=True, cache=True, **_ARITHMETIC)(function))
    finally:
        numba.config.CACHE_DIR = usual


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
