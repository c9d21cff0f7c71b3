"""The commands of `floorwright`, one to a module, and what they all share."""

import sys

DONE = 0
NOT_VALID = 1
BAD_INPUT = 2
# As a shell reports them.
INTERRUPTED = 130
PIPE_CLOSED = 141


def complain(message: str) -> None:
    print(f"floorwright: {message}", file=sys.stderr)
