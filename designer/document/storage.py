"""Opening and saving, with a fingerprint that tells when another program has changed the file."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from designer.formats import project_file
from solvers.model import Project


@dataclass(frozen=True)
class Stored:
    """A project, the file that it belongs to, and that file's fingerprint when last seen."""

    project: Project
    path: Path | None = None
    fingerprint: str | None = None


def read(path: Path) -> Stored:
    # Taken first, so that a change made while reading is noticed too.
    seen = fingerprint(path)
    return Stored(project_file.load(path), path, seen)


def write(project: Project, path: Path) -> Stored:
    project_file.save(project, path)
    return Stored(project, path, fingerprint(path))


def fingerprint(path: Path) -> str | None:
    """None if there is no file to read."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
