"""How long work tells of its progress."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")

_POLL_SECONDS = 0.05

# Gets the share that is done and what is being done. It may raise `Cancelled` to end the work.
Progress = Callable[[float, str], None]


def no_progress(share: float, text: str) -> None:
    """The progress of work that nobody watches."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Reports one step of a longer piece of work."""
    return lambda share, text: progress(start + share * (end - start), text)


# Routers and tables are built on demand, many calls below whoever waits for them. So they report
# to their thread's watcher, and not to an argument.


@dataclass
class _Task:
    text: str
    start: float
    end: float
    share: float


_watcher: ContextVar[Progress] = ContextVar("watcher", default=no_progress)
_task: ContextVar[_Task | None] = ContextVar("task", default=None)


@contextmanager
def watched_by(progress: Progress) -> Iterator[None]:
    """`progress` hears of every `task` on this thread, and may cancel it."""
    token = _watcher.set(progress)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def task(text: str = "", start: float = 0.0, end: float = 1.0) -> Iterator[None]:
    """Work that may be cancelled at any `checkpoint`.

    One without a `text` is the part of the enclosing task from `start` to `end`.
    """
    outer = _task.get()
    if outer and not text:
        text, length = outer.text, outer.end - outer.start
        start, end = outer.start + start * length, outer.start + end * length
    token = _task.set(_Task(text, start, end, start) if text else None)
    try:
        yield
    finally:
        _task.reset(token)


def checkpoint(share: float = 0.0) -> None:
    """Tell the watcher that at least this share of the current task is done."""
    if now := _task.get():
        now.share = max(now.share, now.start + share * (now.end - now.start))
        _watcher.get()(now.share, now.text)


@contextmanager
def cancellable_hold(lock: "threading.Lock | threading.RLock") -> Iterator[None]:
    """Hold a lock. The wait for it has checkpoints."""
    while not lock.acquire(timeout=_POLL_SECONDS):
        checkpoint()
    try:
        yield
    finally:
        lock.release()


def tracked(items: Iterable[Item]) -> Iterator[Item]:
    """The items of a loop that makes up the current task, with a checkpoint before each."""
    listed = list(items)
    for done, item in enumerate(listed):
        checkpoint(done / len(listed))
        yield item
