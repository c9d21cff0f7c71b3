r"""Tries an unpacked package as a user would, in an empty folder and with an empty cache.

python .ci/bundle/trial.py /opt/floorwright/floorwright
python .ci/bundle/trial.py $PWD/.ci/wine run 'C:\Floorwright\floorwright.exe'
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SAMPLES = Path(__file__).resolve().parents[2] / "samples"
# How each export begins.
EXPORTS = {
    "dxf": b"SECTION",
    "svg": b"<svg",
    "png": b"PNG",
    "pdf": b"%PDF",
    "xlsx": b"PK",
    "csv": b",",
    "glb": b"glTF",
}
STEPS = (
    "--version",
    "demo",
    "solve floorwright-demo.floor -o solved.floor --seconds 3",
    "evaluate solved.floor",
    *(f"export solved.floor -o out.{suffix}" for suffix in EXPORTS),
    "import out.dxf -o from-dxf.floor",
    "import out.pdf -o from-pdf.floor",
    "import facilities.csv flow-list.csv -o from-tables.floor",
    # Its solver talks to a child process through pipes.
    "solve small.floor -o exact.floor --method exact --seconds 60",
)
SMALL = """{"format": "floorwright", "version": 1, "units": "m", "metric": "rectilinear",
"floor": {"outline": [[0, 0], [9, 0], [9, 9], [0, 9]]},
"facilities": [{"id": "a", "size": [2, 2]}, {"id": "b", "size": [3, 2]}],
"flows": [{"from": "a", "to": "b", "amount": 1}]}"""


def main(program: list[str], folder: Path) -> None:
    shutil.copytree(SAMPLES / "tables", folder, dirs_exist_ok=True)
    (folder / "small.floor").write_text(SMALL)
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    own = {"FLOORWRIGHT_CACHE": "cache", "FLOORWRIGHT_HOME": "home"}
    for step in STEPS:
        # The demo stays in the terminal only without a display.
        platform = {"QT_QPA_PLATFORM": "offscreen"} if step == "demo" else {}
        started = time.monotonic()
        command = [*program, *step.split()]
        run = subprocess.run(
            command, cwd=folder, env=kept | own | platform, capture_output=True, timeout=1200
        )
        print(f"{time.monotonic() - started:6.1f} s  {step}", flush=True)
        if run.returncode:
            raise SystemExit((run.stdout + run.stderr).decode(errors="replace") or "It failed.")
    for suffix, mark in EXPORTS.items():
        if mark not in (folder / f"out.{suffix}").read_bytes()[:300]:
            raise SystemExit(f"out.{suffix} is not of that format.")
    if not any(folder.glob("cache/*.kernel")):
        raise SystemExit("No compiled kernel was kept.")
    print("All worked.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="Größe ") as temporary:
        main(sys.argv[1:], Path(temporary))
