"""The commands of `floorwright`, one to a module, and what they all share."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

DONE = 0
NOT_VALID = 1
BAD_INPUT = 2
# As a shell reports them.
INTERRUPTED = 130
PIPE_CLOSED = 141


def complain(message: str) -> None:
    print(f"floorwright: {message}", file=sys.stderr)


@contextmanager
def ending_at_interrupt() -> Iterator[None]:
    """Ctrl+C ends the process at once. For imports, which make a traceback of the exception."""

    def end(number: int, frame: object) -> None:
        try:
            complain("interrupted")
        finally:
            os._exit(INTERRUPTED)

    before = None
    with suppress(ValueError):  # only the main thread hears signals
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            before = signal.signal(signal.SIGINT, end)
    try:
        yield
    finally:
        if before:
            signal.signal(signal.SIGINT, before)
