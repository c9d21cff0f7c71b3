"""Starting another Python that runs this same copy of the code."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any


def start_python(code: str, *arguments: str, **options: Any) -> subprocess.Popen[bytes]:
    """It is silent, and shows no console on Windows. `options` are those of `Popen`."""
    path = os.pathsep.join(filter(None, [str(Path(__file__).parents[1]), os.getenv("PYTHONPATH")]))
    silent: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    return subprocess.Popen(
        # -P keeps the user's current folder from shadowing our packages.
        [sys.executable, "-P", "-c", code, *arguments],
        env={**os.environ, "PYTHONPATH": path},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        **(silent | options),
    )
