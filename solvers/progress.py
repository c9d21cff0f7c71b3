"""How long work tells of its progress."""

from collections.abc import Callable

# Gets the share that is done and what is being done. It may raise `Cancelled` to end the work.
Progress = Callable[[float, str], None]


def no_progress(share: float, text: str) -> None:
    """The progress of work that nobody watches."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Reports one step of a longer piece of work."""
    return lambda share, text: progress(start + share * (end - start), text)
