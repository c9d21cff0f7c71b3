"""Opening and saving with a fingerprint that reveals outside changes, and the user's folder."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

import platformdirs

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


def user_folder() -> Path:
    """For settings, the own library and recovery files. It may not exist yet."""
    named = os.environ.get("FLOORWRIGHT_HOME")
    return Path(named) if named else platformdirs.user_data_path("floorwright", appauthor=False)
