"""Compiling a kernel's routines only as part of that kernel.

Numba optimises every function together with all that it calls, and turns it into machine code,
though a routine is never called from outside. With many small functions that repeats the work at
every level of calls, and takes most of the time. Here a routine stops at LLVM's intermediate code.
"""

from typing import Any

import llvmlite.binding as llvm
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _UnoptimisedLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        """Numba writes each function's environment to a global, so those alone must exist."""
        names = [
            each.name for each in self._final_module.global_variables if "NumbaEnv" in each.name
        ]
        stub = llvm.parse_assembly(
            "\n".join(f'@"{name}" = common global ptr null' for name in names)
        )
        self._codegen._add_module(stub)
        self._codegen._engine.finalize_object()
        self._finalized = True


class RoutineCompiler(Compiler):
    def __init__(self, typing: Any, target: Any, library: Any, *arguments: Any) -> None:
        super().__init__(typing, target, library, *arguments)
        self.state.library = _UnoptimisedLibrary(self.state.targetctx.codegen(), "routine")
