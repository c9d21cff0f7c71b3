"""The start of the frozen programs: the command, the windowed editor, and their children."""

import sys
from pathlib import Path

CHILD_FLAG = "--run-as-child"

if sys.argv[1:2] == [CHILD_FLAG]:
    from solvers.processes import run_child

    run_child(sys.argv[2:])
else:
    from designer.__main__ import console, windowed
    from solvers import processes

    # Always the console program: the other would show a dialog if a child failed.
    program = Path(sys.executable)
    processes.CHILD_COMMAND = (str(program.with_stem("floorwright")), CHILD_FLAG)
    sys.exit(windowed() if program.stem.lower() == "floorwright-editor" else console())
