"""How functions become machine code, and random numbers for them."""

from solvers.compiled.decorators import inlined, kernel, routine

__all__ = ["inlined", "kernel", "routine"]
