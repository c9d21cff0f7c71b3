"""Compiling a method's kernels before its clock starts.

Compiling holds the GIL and cannot be interrupted, so the first compilation runs in processes of
its own. They fill the cache, from which this process then loads.
"""

import pkgutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from solvers.cache import cache_folder, digest
from solvers.processes import start_python

PACKAGE = Path(__file__).parent.parent
PROCESSES = 2
# Roughly what one step takes. It only shapes the progress bar.
SECONDS_A_STEP = 8.0

_loaded: set[str] = set()


def warm_up(steps: Sequence[str], carry_on: Callable[[float], bool] = lambda share: True) -> None:
    """Run each "module:function" once. `carry_on` hears of the progress, and may end it."""
    cold = [step for step in steps if step not in _loaded and not _is_cached(step)]
    if cold and not _compile_apart(cold, carry_on):
        return
    for step in steps:
        if step not in _loaded and carry_on(1.0):
            pkgutil.resolve_name(step)()
            _loaded.add(step)
            if marker := _marker(step):
                with suppress(OSError):  # a full disk only costs the next start some time
                    marker.touch()


def _is_cached(step: str) -> bool:
    marker = _marker(step)
    # Without a cache, another process could hand nothing over.
    return marker is None or marker.exists()


def _marker(step: str) -> Path | None:
    folder = cache_folder()
    return folder / f"{_release()}-{step.replace(':', '.')}" if folder else None


@cache
def _release() -> str:
    return f"{digest(PACKAGE.rglob('*.py'))}-{version('numba')}-{sys.implementation.cache_tag}"


def _compile_apart(steps: list[str], carry_on: Callable[[float], bool]) -> bool:
    """Whether it ran to the end. A step that fails here fails again, visibly, when it is loaded."""
    waiting, running = list(steps), dict[subprocess.Popen[bytes], float]()
    try:
        while waiting or running:
            if waiting and len(running) < PROCESSES:
                running[_launch(waiting.pop(0))] = time.monotonic()
            running = {process: t for process, t in running.items() if process.poll() is None}
            ages = [time.monotonic() - started for started in running.values()]
            left = len(waiting) + sum(SECONDS_A_STEP / (SECONDS_A_STEP + age) for age in ages)
            if not carry_on(1 - left / len(steps)):
                return False
            time.sleep(0.03)
        return True
    finally:
        for process in running:
            process.kill()
            process.wait()


def _launch(step: str) -> subprocess.Popen[bytes]:
    # Collecting garbage takes a fifth of the compiler's time, and the process ends soon.
    code = "import gc, pkgutil, sys; gc.disable(); pkgutil.resolve_name(sys.argv[1])()"
    return start_python(code, step)
