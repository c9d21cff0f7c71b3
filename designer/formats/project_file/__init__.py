"""The `.floor` file: a project as readable JSON. docs/project-file.md describes every key."""

import os
from pathlib import Path

from designer.formats.atomic import replacing
from designer.formats.file_names import DRAWING_SUFFIXES, PICTURE_SUFFIXES
from designer.formats.project_file import decoding, encoding, limits, text
from designer.formats.project_file.validation import validate
from designer.formats.reading import blaming, read_bytes
from designer.formats.tables import SUFFIXES as TABLE_SUFFIXES
from solvers.errors import InputError
from solvers.model import Project

__all__ = ["EXTENSION", "dumps", "load", "loads", "save", "validate"]

EXTENSION = ".floor"
_IMPORTED = (*DRAWING_SUFFIXES, *PICTURE_SUFFIXES, *TABLE_SUFFIXES)


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project file. Raises `InputError` with the cause and the place if it is bad."""
    data = read_bytes(Path(path), limits.MAX_BYTES)
    with blaming(path):
        if Path(path).suffix.lower() in _IMPORTED and b"{" not in data[:16]:
            raise InputError("not a Floorwright project; floorwright import makes one of it")
        return loads(data)


def save(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a project file. If that fails, or it could not be opened again, the old one stays."""
    with blaming(f"cannot save {path}"):
        validate(project)
        data = dumps(project)
        limits.check_size(data)
    with replacing(path) as spare:
        spare.write_bytes(data)


def loads(data: bytes) -> Project:
    project = decoding.project_from(text.parse(data))
    validate(project)
    decoding.check_flexible_sizes(project)
    return _in_step(project)


def dumps(project: Project) -> bytes:
    return text.render(encoding.document_of(_in_step(project)))


def _in_step(project: Project) -> Project:
    from solvers.geometry.doors import with_doors_in_step  # the start screen does without shapely

    return with_doors_in_step(project)
