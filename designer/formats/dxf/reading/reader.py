"""Reads a DXF or DWG file."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ezdxf.document import Drawing as Document

from designer.formats.dxf.reading.drawing import Drawing
from designer.formats.dxf.reading.dwg import dwg_as_dxf, is_dwg
from designer.formats.dxf.reading.flattening import flatten
from designer.formats.dxf.reading.limits import MAX_BYTES
from designer.formats.dxf.reading.opening import open_document
from designer.formats.reading import blaming, read_bytes
from solvers.errors import InputError
from solvers.progress import Progress, stage


def read_drawing(
    path: Path, progress: Progress, prepare: Callable[[Document], None] | None = None
) -> Drawing:
    """`prepare` may change the document before it is flattened."""
    data = read_bytes(path, MAX_BYTES)
    with blaming(path), without_garbage_collection():
        if is_dwg(data):
            data = dwg_as_dxf(data, progress)
        document, repaired = open_document(data, stage(progress, 0, 0.8))
        if prepare:
            prepare(document)
        drawing = flatten(document, stage(progress, 0.8, 1))
        if repaired:
            drawing.notes.append("The file is damaged or cut short, so parts may be missing.")
        if not drawing.strokes:
            raise InputError(" ".join(["the drawing holds no lines.", *drawing.notes]))
    drawing.name = path.stem
    return drawing


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """An import makes millions of objects that stay alive; searching them for cycles is slow."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
