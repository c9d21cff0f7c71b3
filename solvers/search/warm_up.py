"""Compiling a method's kernels before its clock starts.

Compiling holds the GIL and cannot be interrupted, so it runs in child processes. They fill the
cache, from which this process then loads. A step is a "module:function" that calls some kernels.
Whether it needs compiling is found by running it with the compiler forbidden.
"""

import gc
import pkgutil
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from solvers import cache
from solvers.processes import start_child

PROCESSES = 2
POLL_SECONDS = 0.03
# Roughly what one step takes. It only shapes the progress bar.
SECONDS_A_STEP = 8.0

_loaded: set[str] = set()
# Two threads that enter one package by different modules can find each other's half done.
_loading = threading.Lock()


def warm_up(
    steps: Sequence[str],
    carry_on: Callable[[float], bool] = lambda share: True,
    in_background: bool = False,
) -> None:
    """Run each step once. While some are compiled, `carry_on` hears the share, and may end it.

    Threads may ask at once, and share the children. Work `in_background` gives way to all other.
    """
    cold = [step for step in steps if not _loads_from_cache(step)]
    # Without a folder, another process could hand nothing over.
    if cold and cache.cache_folder():
        with _compilers.working_on(Request(cold, in_background)):
            while left := _compilers.work_left(cold):
                if not carry_on(1 - left / len(cold)):
                    return
                time.sleep(POLL_SECONDS)
    # A step that failed in its child fails again here, visibly.
    for step in cold:
        _load(step)


def _loads_from_cache(step: str) -> bool:
    try:
        with cache.cached_only():
            _load(step)
    except cache.NotCached:
        return False
    return True


def _load(step: str) -> None:
    if step not in _loaded:
        with _loading:
            pkgutil.resolve_name(step)()
            _loaded.add(step)


@dataclass(eq=False)
class Request:
    steps: Sequence[str]
    in_background: bool


class Compilation(NamedTuple):
    process: subprocess.Popen[bytes]
    started: float


class CompilerPool:
    """The children of all requests. One that no request needs any more is ended."""

    def __init__(self) -> None:
        self._requests: list[Request] = []
        self._children: dict[str, Compilation] = {}
        self._lock = threading.Lock()

    @contextmanager
    def working_on(self, request: Request) -> Iterator[None]:
        cache.prune()
        with self._lock:
            self._requests.append(request)
        try:
            yield
        finally:
            with self._lock:
                self._requests.remove(request)
                for step in self._children.keys() - {s for r in self._requests for s in r.steps}:
                    process = self._children.pop(step).process
                    process.kill()
                    process.wait()

    def work_left(self, steps: Sequence[str]) -> float:
        """Start what there is room for, and estimate how many of these steps remain."""
        with self._lock:
            urgent = [s for r in self._requests if not r.in_background for s in r.steps]
            self._start(urgent or [s for r in self._requests for s in r.steps], not urgent)
            return sum(map(self._share_left, steps))

    def _start(self, steps: list[str], low_priority: bool) -> None:
        """Only the children of these steps take up room, so a search never waits for others."""
        for step in steps:
            busy = [s for s in self._children.keys() & steps if self._share_left(s)]
            if step not in self._children and len(busy) < PROCESSES:
                process = start_child(
                    f"{__name__}:compile_step",
                    step,
                    variables={cache.CACHE_VARIABLE: str(cache.cache_folder())},
                    low_priority=low_priority,
                )
                self._children[step] = Compilation(process, time.monotonic())

    def _share_left(self, step: str) -> float:
        if (child := self._children.get(step)) is None:
            return 1.0
        age = time.monotonic() - child.started
        return SECONDS_A_STEP / (SECONDS_A_STEP + age) if child.process.poll() is None else 0.0


_compilers = CompilerPool()


def compile_step(step: str) -> None:
    """The child's work."""
    gc.disable()  # collecting takes a fifth of the compiler's time, and the process ends soon
    pkgutil.resolve_name(step)()
