"""Numba's cache of a kernel, kept in `solvers.cache`.

Numba's own cache misses an edit to a routine in another file, starts afresh when the sources are
moved, and runs a damaged file as machine code.
"""

import pickle
import sys
from collections.abc import Callable
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from solvers import cache

_VERSIONS = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__


class KernelCache(NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        self._sources = cache.source_digest(function.__module__)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        if content := cache.read(self._key(sig, target_context.codegen())):
            return CompileResult._rebuild(target_context, *pickle.loads(content))
        if not cache.may_compile.get():
            raise cache.NotCached(self._name)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        # Such globals are addresses, which hold only in this process.
        if not cres.library.has_dynamic_globals:
            cache.write(self._key(sig, cres.codegen), serialize.dumps(cres._reduce()))

    def _key(self, signature: Any, codegen: Any) -> str:
        """The magic tuple names the system, the processor and its features."""
        return repr((self._name, str(signature), self._sources, _VERSIONS, codegen.magic_tuple()))
