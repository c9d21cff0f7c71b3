"""Converts DWG to DXF with ACadSharp.

It runs in a child process, which can be cancelled, and whose crash is only a message.
"""

import re
import subprocess
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

from designer.formats.dxf.reading import limits
from designer.formats.reading import read_bytes
from solvers.errors import InputError
from solvers.processes import start_child
from solvers.progress import Progress

_ADVICE = (
    "Open it in your CAD program and use Save As with the type DXF (in AutoCAD, type DXFOUT), "
    "or convert it with the free ODA File Converter. Then import the DXF"
)
_OLDEST_VERSION = b"AC1014"


def is_dwg(data: bytes) -> bool:
    return bool(re.match(rb"AC(1\d{3}|[12]\.\d)", data))


def dwg_as_dxf(data: bytes, progress: Progress) -> bytes:
    if data[:6] < _OLDEST_VERSION or not data[:6].isalnum():
        raise InputError(f"this DWG file is older than AutoCAD 14, and cannot be read. {_ADVICE}")
    if not find_spec("acadsharp_native"):
        raise InputError(f"the DWG converter is not available for this computer. {_ADVICE}")
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "drawing.dwg"), Path(folder, "drawing.dxf")
        source.write_bytes(data)
        if not _finishes(start_child(f"{__name__}:convert", str(source), str(target)), progress):
            raise InputError(f"the DWG file is damaged, or could not be converted. {_ADVICE}")
        if target.stat().st_size > limits.MAX_BYTES:
            raise InputError(
                f"as DXF, the drawing is larger than the limit of {limits.MAX_BYTES >> 20} MB"
            )
        return read_bytes(target, limits.MAX_BYTES)


def convert(source: str, target: str) -> None:
    """The child's work."""
    from acadsharp import native

    runtime = native.load()
    runtime.write(runtime.read(source), target)


def _finishes(process: subprocess.Popen[bytes], progress: Progress) -> bool:
    """Whether the process succeeds within the time limit. It never outlives the call."""
    deadline = time.monotonic() + limits.MAX_CONVERSION_SECONDS
    try:
        while time.monotonic() < deadline:
            progress(0.0, "Converting the DWG file")
            try:
                return process.wait(0.05) == 0
            except subprocess.TimeoutExpired:
                continue
        return False
    finally:
        process.kill()
        process.wait()
