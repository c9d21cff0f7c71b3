"""Child processes that run a function of this same copy of the code, and end with their parent.

A frozen program sets its own `CHILD_COMMAND`, which must hand the arguments to `run_child`.
"""

import os
import pkgutil
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

# -P keeps the user's current folder from shadowing our packages.
CHILD_COMMAND = (sys.executable, "-P", "-m", "solvers.processes")
_POLL_SECONDS = 0.2
_LOW_PRIORITY = 10


def start_child(
    function: str,
    *arguments: str,
    variables: Mapping[str, str] | None = None,
    low_priority: bool = False,
    **options: Any,
) -> subprocess.Popen[bytes]:
    """Call "module:function" with the arguments, silently and without a console.

    `variables` are added to its environment, and `options` are those of `Popen`.
    """
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[1]), os.getenv("PYTHONPATH")]))
    silent: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    flags = getattr(subprocess, "CREATE_NO_WINDOW", 0)
    flags |= getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0) * low_priority
    return subprocess.Popen(
        [*CHILD_COMMAND, str(os.getpid()), str(_LOW_PRIORITY * low_priority), function, *arguments],
        env={**os.environ, **(variables or {}), "PYTHONPATH": path},
        creationflags=flags,
        start_new_session=True,  # Ctrl+C in a terminal is for the parent, which may keep its work
        **(silent | options),
    )


def run_child(command_line: Sequence[str]) -> None:
    parent, niceness, function, *arguments = command_line
    if hasattr(os, "nice"):
        os.nice(int(niceness))
    threading.Thread(target=_end_with, args=(int(parent),), daemon=True).start()
    pkgutil.resolve_name(function)(*arguments)


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end its children, so they watch it."""
    if sys.platform == "win32":
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
        finally:
            os._exit(1)
    else:
        # An orphan gets another parent. A launcher may stand between, so both are watched.
        first = os.getppid()
        while os.getppid() == first and _exists(parent):
            time.sleep(_POLL_SECONDS)
        os._exit(1)


def _exists(process: int) -> bool:
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True


if __name__ == "__main__":
    run_child(sys.argv[1:])
